"""One row for each node, streamed a block at a time."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from json.encoder import encode_basestring
from typing import TYPE_CHECKING, Any, TextIO

from .records import text_cell

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from ...core.results import NodeTable

DETECT_FIELDS = (
    *("node", "community", "prototype_weight", "membership"),
    *("runner_up", "runner_up_membership", "role"),
)
OUTLIER_FIELDS = (
    *("node", "community", "role", "outlier_score"),
    *("prototype_weight", "relative_weight", "membership"),
)

#: Significant digits and not decimals, because a prototype weight in a large community is tiny.
_REAL = "%.6g"
_COMMUNITY_FIELDS = ("community", "runner_up")
_TEXT_FIELDS = ("node", "role")
_CELLS_IN_A_BLOCK = 200_000
_PLAIN = re.compile(r"[\w.:/]*")


def significant(value: float) -> float:
    return float(_REAL % value)


def write_nodes_csv(
    stream: TextIO, table: NodeTable, fields: Sequence[str], memberships: csr_array | None = None
) -> None:
    header = [*fields, *_membership_fields(memberships)]
    stream.write(",".join(header) + "\n")
    row = ",".join(map(_placeholder, header)) + "\n"
    for count, cells in _blocks(table, fields, memberships, _csv_names, ""):
        stream.write(row * count % cells)


def write_nodes_json(
    stream: TextIO, table: NodeTable, fields: Sequence[str], memberships: csr_array | None = None
) -> None:
    """A JSON list with one node on each line."""
    pairs = (
        '"role": "%s"' if field == "role" else f'"{field}": {_placeholder(field)}'
        for field in [*fields, *_membership_fields(memberships)]
    )
    row = "\n    {" + ", ".join(pairs) + "}"
    stream.write("[")
    for block, (count, cells) in enumerate(_blocks(table, fields, memberships, _json_names, "null")):
        stream.write(("," if block else "") + ",".join([row] * count) % cells)
    stream.write("\n  ]" if len(table) else "]")


def node_attributes(
    table: NodeTable, fields: Sequence[str], memberships: csr_array | None = None
) -> dict[str, list[Any]]:
    """The columns of the CSV, without the names, for the GML and GraphML writers."""

    def cells(field: str, values: list[Any]) -> list[Any]:
        if field in _COMMUNITY_FIELDS:
            return [value or None for value in values]
        # Most memberships are zero, and all of those share one object.
        return values if field in _TEXT_FIELDS else [significant(value) if value else 0.0 for value in values]

    columns = {field: cells(field, getattr(table, field).tolist()) for field in fields if field != "node"}
    if memberships is not None:
        by_community = memberships.T.tocsr()
        for index, field in enumerate(_membership_fields(memberships)):
            columns[field] = cells(field, by_community[index : index + 1].toarray()[0].tolist())
    return columns


def _blocks(
    table: NodeTable,
    fields: Sequence[str],
    memberships: csr_array | None,
    spell_names: Callable[[Sequence[str]], Sequence[str]],
    no_community: str,
) -> Iterator[tuple[int, tuple[Any, ...]]]:
    """Each block's row count and cells. One `%` over a whole block is far faster than one for each row."""
    width = len(fields) + len(_membership_fields(memberships))
    step = max(1, _CELLS_IN_A_BLOCK // width)
    for start in range(0, len(table), step):
        rows = slice(start, start + step)
        columns: list[Sequence[Any]] = []
        for field in fields:
            values = getattr(table, field)[rows]
            if field == "node":
                columns.append(spell_names(list(map(str, values))))
            elif field in _COMMUNITY_FIELDS and not values.all():
                columns.append([value or no_community for value in values.tolist()])
            else:
                columns.append(values.tolist())
        if memberships is not None:
            columns += memberships[rows].toarray().T.tolist()
        count = len(columns[0])
        cells: list[Any] = [None] * (count * width)
        for position, column in enumerate(columns):
            cells[position::width] = column
        yield count, tuple(cells)


def _placeholder(field: str) -> str:
    return "%s" if field in _TEXT_FIELDS + _COMMUNITY_FIELDS else _REAL


def _membership_fields(memberships: csr_array | None) -> list[str]:
    return [] if memberships is None else [f"u_{index + 1}" for index in range(memberships.shape[1])]


def _csv_names(names: Sequence[str]) -> Sequence[str]:
    return names if _PLAIN.fullmatch("".join(names)) else list(map(text_cell, names))


def _json_names(names: Sequence[str]) -> Sequence[str]:
    return list(map(encode_basestring, names))
