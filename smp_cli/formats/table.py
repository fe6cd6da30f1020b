"""A delimited file, opened: its delimiter, comments, header and rows. Graphs, labels and pairs share it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from ..core.errors import SmpError
from .cells import COMMENT_MARKS, Row, filled_width, split_line, split_rows
from .content import Content
from .delimiters import CANDIDATES, choose_delimiter, possible_delimiters
from .headers import (
    Header,
    Recogniser,
    column_key,
    count_titles,
    find_known_header,
    lacks_index_name,
    looks_like_header,
)
from .lines import line_at, offset_of, split_lines
from .messages import counted, file_error, listed, printable, quoted
from .numerals import SPREADSHEET_ERRORS, is_number, is_numeric, whole_number
from .options import DELIMITER_NAMES, WHITE_SPACE, delimiter_character

SAMPLE_ROWS = 200
_SAMPLE_CELLS = 100_000


@dataclass
class Table:
    content: Content
    delimiter: str
    header: list[str] | None = None
    #: The first rows of data, from which the readers guess.
    sample: list[list[str]] = field(default_factory=list)
    first_line: int = 1
    #: The lines above the data.
    preamble: list[str] = field(default_factory=list)
    #: The rows that were skipped above the table.
    titles: list[Row] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    #: The widths at which a line such as `#python,java` is a row. Empty where nodes are numbers.
    row_widths: frozenset[int] = frozenset()

    @property
    def offset(self) -> int:
        return offset_of(self.content.text, self.first_line)

    @property
    def notes(self) -> list[str]:
        skipped = [f"Skipped {counted(len(self.titles), 'line')} above the table."] if self.titles else []
        return skipped + self.guesses

    @property
    def reading(self) -> dict[str, str]:
        names = {character: name for name, character in DELIMITER_NAMES.items()}
        delimiter = names.get(self.delimiter, printable(self.delimiter))
        return {"delimiter": delimiter, "header": "no" if self.header is None else "yes"}

    def rows(self) -> Iterator[Row]:
        text, source = self.content.text, self.content.source
        rows = split_rows(text, source, self.delimiter, self._is_comment, self.offset, self.first_line)
        # Files joined end to end repeat their header.
        return rows if self.header is None else (row for row in rows if row[1] != self.header)

    def line_of(self, row: int) -> int:
        return next(islice(self.rows(), row, None))[0]

    def error(self, problem: str, line: int | None = None) -> SmpError:
        return file_error(self.content.source, problem, line)

    def values(self, column: int) -> list[str]:
        """The sample's cells in one column, without the empty ones."""
        return [row[column] for row in self.sample if column < len(row) and row[column]]

    def used_columns(self) -> list[int]:
        return sorted({column for row in self.sample for column, cell in enumerate(row) if cell})

    def describe(self, column: int) -> str:
        name = self.header[column] if self.header and column < len(self.header) else ""
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def find_column(self, wanted: str | int, option: str) -> int:
        """A column by its number from 1, or by its name."""
        header, name = self.header or [], str(wanted)
        width = max(map(len, [header, *self.sample]))
        if 1 <= (whole_number(name) or 0) <= width:
            return int(name) - 1
        for names, key in ((header, name), ([column_key(cell) for cell in header], column_key(name))):
            if key and key in names:
                return names.index(key)
        known = f"The columns are {listed(header)}" if header else "No header was found (see --header)"
        raise self.error(f"{option} {quoted(name)} is no column. {known}; numbers run from 1 to {width}.")

    def _is_comment(self, raw: str) -> bool:
        return _is_plain_comment(raw) or len(split_line(raw, self.delimiter)) not in self.row_widths


def open_table(content: Content, delimiter: str | None, header: bool | None, recognise: Recogniser) -> Table:
    hint = re.match(r'"?sep=([^"\r\n])"?[,;\t]*[\r\n]', content.text[:100])
    start = 2 if hint else 1
    chosen = delimiter_character(delimiter) or (hint[1] if hint else None)
    if chosen is None:
        samples = {
            each: _sample(content, each, start, lenient=True) for each in possible_delimiters(content.text)
        }
        unmarked = {each: _unmarked(rows) or rows for each, rows in samples.items()}
        chosen = choose_delimiter(unmarked, lambda cells: recognise(cells, []) == Header.CERTAIN)
    table = Table(content, chosen, first_line=start)
    rows = _without_comments(table, _sample(content, chosen, start), recognise)
    if not rows:
        return table

    known = None if header is False else find_known_header(rows, recognise)
    titles = count_titles(rows) if known is None else known
    table.titles, rows = rows[:titles], rows[titles:]
    table.preamble = split_lines(content.text[: offset_of(content.text, rows[0][0])])
    first, *below = (cells for _, cells in rows)
    commented = None if header is False or known is not None else _commented_header(table, first, recognise)
    if commented:
        table.header = commented
    elif header or known is not None or (header is None and looks_like_header(first, below)):
        table.header = ["", *first] if lacks_index_name(first, below) else first
        unsure = known is None or not (
            recognise(first, below) == Header.CERTAIN or looks_like_header(first, below)
        )
        if table.header is not first:
            table.guesses.append("The header is one cell short, so the first column was taken for row names.")
        elif not header and unsure and table.header[0]:
            table.guesses.append("Took the first row for a header; --no-header reads it as data.")
        after = rows[0][0] + 1 + sum(len(split_lines(cell + ".")) - 1 for cell in first)
        rows = [(after, []), *(row for row in rows[1:] if row[1] != first)]
    table.first_line = rows[0][0]
    table.sample = [cells for _, cells in rows if cells]
    return table


def _sample(content: Content, delimiter: str, start: int, lenient: bool = False) -> list[Row]:
    """The first rows. While `lenient`, a quote left open only ends them: the delimiter may be wrong."""
    rows: list[Row] = []
    cells = 0
    offset = offset_of(content.text, start)
    try:
        for row in split_rows(content.text, content.source, delimiter, _is_plain_comment, offset, start):
            rows.append(row)
            cells += len(row[1])
            if len(rows) == SAMPLE_ROWS or (cells > _SAMPLE_CELLS and len(rows) > 3):
                break
    except SmpError:
        if not lenient:
            raise
    return rows


def _is_plain_comment(raw: str) -> bool:
    """`# text` and `## text` are comments anywhere. `#text` may be a name."""
    return raw[1:2] in ("", " ", "\t", "#", "%", "!")


def _unmarked(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not row[1][0].startswith(COMMENT_MARKS)]


def _without_comments(table: Table, rows: list[Row], recognise: Recogniser) -> list[Row]:
    """Decide whether lines such as `#python java` are rows, and leave out those that are not."""
    plain = [cells for _, cells in _unmarked(rows)]
    if plain and all(is_number(cells[0]) for cells in plain[len(plain) > 1 :]):
        _refuse_spreadsheet_errors(table)
        return _unmarked(rows)
    table.row_widths = frozenset(len(cells) for cells in plain or [c for _, c in rows[-1:]]) - {1}
    cells_below = {cell for _, cells in rows for cell in cells[1:]}
    names = {cell for cells in plain for cell in cells}
    hashtags = not plain or any(cell.startswith(COMMENT_MARKS) for cell in cells_below)
    kept: list[Row] = []
    for line, cells in rows:
        if cells[0].startswith(COMMENT_MARKS):
            if len(cells) not in table.row_widths:
                continue
            alike = hashtags or table.delimiter != WHITE_SPACE or cells[1] in names or is_numeric(cells[-1])
            if not kept and not alike and not recognise(cells, plain):
                table.guesses.append(
                    "Took a line at the top for a comment; if it is data, quote its first name."
                )
                continue
        kept.append((line, cells))
    return kept


def _refuse_spreadsheet_errors(table: Table) -> None:
    """Among numbered nodes, a row that starts with #N/A would pass for a comment."""
    text = table.content.text
    last = text.rfind("#")
    for error in SPREADSHEET_ERRORS:
        place = 0 if text.startswith(error) else text.find("\n" + error, 0, last + len(error))
        if place >= 0:
            raise table.error(
                f"{error} stands where a node should. Mend that cell.", line_at(text, place + 1)
            )


def _commented_header(table: Table, first: list[str], recognise: Recogniser) -> list[str] | None:
    """The last comment above the data, if it names the columns, as in SNAP's and NumPy's files."""
    last = next((raw.strip() for raw in reversed(table.preamble) if raw.strip()), "")
    if not last.startswith(COMMENT_MARKS):
        return None
    for raw in (last.lstrip("#% \t"), last):
        for delimiter in (table.delimiter, *CANDIDATES):
            cells = split_line(raw, delimiter)
            if filled_width(cells) == filled_width(first) and recognise(cells, [first]):
                return cells
    return None
