"""The fast path for tables whose nodes are plain whole numbers: bytes to arrays, with no Python per row.

It takes only what it would read exactly as `edge_list` does, and gives up on anything else: `007`, a sign, a
quote, a row of another width.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from .draft import Draft
from .lines import block_end, with_line_feeds
from .options import WHITE_SPACE
from .table import Table

Arrays = tuple[np.ndarray, np.ndarray, np.ndarray | None]

#: Characters at a time. The arrays of one block then stay in the processor's cache.
_BLOCK = 2**19
_PADDING = "0" * 24
_LONGEST_ID, _LONGEST_WEIGHT = 19, 32
_ZEROS = 0x3030303030303030
# Of eight bytes that end at a cell's end, the last n.
_LAST_BYTES = np.array([2**64 - 2 ** (64 - 8 * n) for n in range(9)], np.uint64)


def read_integer_columns(table: Table, source: int, target: int, weight: int | None) -> Arrays | None:
    """The ids in two columns and the weights in a third, or None if the general path must read them."""
    widths = {len(row) for row in table.sample}
    if len(widths) != 1 or max(source, target, weight or 0) >= min(widths) or table.row_widths:
        return None
    if table.delimiter not in " \t,;|":
        return None
    parts = []
    for block in _blocks(table):
        part = _read_block(block, table.delimiter, min(widths), source, target, weight)
        if part is None and (block := _tidied(block, table.delimiter)):
            part = _read_block(block, table.delimiter, min(widths), source, target, weight)
            if part is None:
                return None
        if part is not None:
            parts.append(part)
    sources, targets = (np.concatenate([part[side] for part in parts]) for side in (0, 1))
    return sources, targets, None if weight is None else np.concatenate([part[2] for part in parts])


def number_nodes(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray | None) -> Draft:
    """Replace ids, which may have gaps, by their ranks."""
    largest = int(max(sources.max(), targets.max()))
    if largest < 8 * len(sources) + 2**16:
        present = np.zeros(largest + 1, bool)
        present[sources] = present[targets] = True
        ids = np.flatnonzero(present)
        if ids[-1] - ids[0] + 1 == len(ids):
            sources, targets = (
                side.astype(np.int32, copy=False) - int(ids[0]) for side in (sources, targets)
            )
        else:
            rank = np.cumsum(present, dtype=np.int32) - 1
            sources, targets = rank[sources], rank[targets]
    else:
        sides = [np.unique(side.astype(np.uint64), return_inverse=True) for side in (sources, targets)]
        ids = np.union1d(sides[0][0], sides[1][0])
        sources, targets = (np.searchsorted(ids, seen).astype(np.int32)[place] for seen, place in sides)
    return Draft(list(map(str, ids.tolist())), sources, targets, weights, in_name_order=True)


def _blocks(table: Table) -> Iterator[str]:
    text, offset = table.content.text, table.offset
    while offset < len(text):
        end = block_end(text, offset, table.content.source, _BLOCK)
        block = with_line_feeds(text[offset:end])
        yield block if block.endswith("\n") else block + "\n"
        offset = end


def _tidied(block: str, delimiter: str) -> str:
    """The block without comments, blank lines and padding."""
    block = "\n" + block
    if "#" in block or "%" in block:
        block = re.sub(r"\n *[#%][^\n]*", "", block)
    if delimiter == WHITE_SPACE:
        block = block.replace("\t", " ")
    padded = [("  ", " "), (" \n", "\n"), ("\n ", "\n"), ("\n\n", "\n")]
    if delimiter != WHITE_SPACE:
        padded += [(delimiter + " ", delimiter), (" " + delimiter, delimiter)]
    for long, short in padded:
        while long in block:
            block = block.replace(long, short)
    return block[1:]


def _read_block(
    block: str, delimiter: str, width: int, source: int, target: int, weight: int | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    if not block.isascii() or any(sign in block for sign in '"#%'):
        return None
    data = (_PADDING + block + "0" * _LONGEST_WEIGHT).encode()
    codes = np.frombuffer(data, np.uint8)
    separators = codes <= ord(" ")
    if delimiter > " ":
        separators |= codes == ord(delimiter)
    ends = np.flatnonzero(separators)
    if len(ends) % width:
        return None
    found = codes[ends].reshape(-1, width)
    between = found[:, :-1] == ord(delimiter)
    lengths = np.diff(ends, prepend=len(_PADDING) - 1) - 1
    if delimiter == WHITE_SPACE:
        between |= found[:, :-1] == ord("\t")
    if (
        not between.all()
        or (found[:, -1] != ord("\n")).any()
        or (delimiter == WHITE_SPACE and not lengths.all())
    ):
        return None

    sides = [_integers(data, ends[column::width], lengths[column::width]) for column in (source, target)]
    weights = np.empty(0) if weight is None else _reals(data, ends[weight::width], lengths[weight::width])
    if sides[0] is None or sides[1] is None or weights is None:
        return None
    return sides[0], sides[1], weights


def _integers(data: bytes, ends: np.ndarray, lengths: np.ndarray) -> np.ndarray | None:
    """The cells as numbers, if each is the one plain spelling of its number."""
    longest = int(lengths.max())
    if longest > _LONGEST_ID or not lengths.all():
        return None
    if ((np.frombuffer(data, np.uint8)[ends - lengths] == ord("0")) & (lengths > 1)).any():
        return None
    values = _digits(data, ends, lengths)
    return values if values is None or longest > 9 else values.astype(np.uint32)


def _digits(data: bytes, ends: np.ndarray, lengths: np.ndarray) -> np.ndarray | None:
    """Parse eight digits at once: load them as one word, then add neighbours in pairs, fours and eights."""
    words = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    values = np.zeros(len(ends), np.uint64)
    for done in range(0, int(lengths.max()), 8):
        word = words[ends - (done + 8)]
        word ^= _ZEROS
        word &= _LAST_BYTES.take(lengths - done, mode="clip")
        if ((word + 0x7676767676767676) & 0x8080808080808080).any():  # Some byte is above 9.
            return None
        for shift, mask in ((8, 0x00FF00FF00FF00FF), (16, 0x0000FFFF0000FFFF), (32, 0xFFFFFFFF)):
            word *= (10 ** (shift // 8) << shift) + 1
            word >>= shift
            word &= mask
        word *= 10**done
        values += word
    return values


def _reals(data: bytes, ends: np.ndarray, lengths: np.ndarray) -> np.ndarray | None:
    longest = int(lengths.max())
    if longest > _LONGEST_WEIGHT or not lengths.all() or b"_" in data:
        return None
    if longest <= 15 and (values := _short_decimals(data, ends, lengths)) is not None:
        return values
    cells = np.ndarray((len(data) - longest + 1,), f"S{longest}", data, strides=(1,))[ends - lengths]
    cells.view(np.uint8).reshape(-1, longest)[...] *= np.arange(longest) < lengths[:, None]
    try:
        return np.fromiter(map(float, cells.tolist()), np.float64, len(cells))
    except ValueError:
        return None


def _short_decimals(data: bytes, ends: np.ndarray, lengths: np.ndarray) -> np.ndarray | None:
    """Up to 15 digits and a power of ten are exact as floats, so their quotient is what `float` gives."""
    points = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("."))
    starts = ends - lengths
    if len(points) != len(ends) or ((points < starts) | (points >= ends)).any():
        points = np.minimum(np.append(points, len(data))[np.searchsorted(points, starts)], ends)
    places = np.maximum(ends - points - 1, 0)
    whole, fraction = _digits(data, points, points - starts), _digits(data, ends, places)
    if whole is None or fraction is None or not (points - starts + places).all():
        return None
    scale = np.array([float(10**power) for power in range(16)])[places]
    return (whole * scale + fraction) / scale
