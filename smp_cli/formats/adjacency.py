"""Edges to a symmetric CSR matrix, with the same bits whatever order the edges come in.

Each edge is packed into one integer, (row, column), because sorting integers is several times quicker
than SciPy's conversion from coordinates.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

#: Two directions have equal weights up to this share, since a computed matrix is symmetric only to rounding.
_ROUNDING = 1e-12


def merge_unweighted(sources: np.ndarray, targets: np.ndarray, size: int) -> tuple[csr_array, bool]:
    """The matrix of ones, and whether each edge was listed exactly once in each direction."""
    bits, count = size.bit_length(), len(sources)
    keys = np.empty(2 * count, np.int64)
    _pack(sources, targets, bits, keys[:count])
    _pack(targets, sources, bits, keys[count:])
    keys.sort()
    first = _starts_a_run(keys)
    if not first.all():
        keys = keys[first]
    mirrored = len(keys) == count and np.array_equal(keys, np.sort(_pack(sources, targets, bits)))
    return _matrix(keys, np.ones(len(keys)), size), mirrored


def merge_weighted(
    sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, size: int
) -> tuple[csr_array, bool]:
    """The matrix of summed weights, and whether every edge was mirrored and so taken once."""
    bits = size.bit_length()
    keys, order = _sort(_pack(np.minimum(sources, targets), np.maximum(sources, targets), bits))
    weights = weights[order]
    first = _starts_a_run(keys)
    mirrored = False
    if not first.all():
        upward = (sources < targets)[order]
        if np.array_equal(keys[upward], keys[~upward]):
            one_way = keys[upward]
            there, back = _sum_runs(one_way, weights[upward]), _sum_runs(one_way, weights[~upward])
            mirrored = bool(np.isfinite(there).all() and np.allclose(there, back, rtol=_ROUNDING, atol=0))
        weights = np.maximum(there, back) if mirrored else _sum_runs(keys, weights)
        keys = keys[first]
    del order
    upper = _matrix(keys, weights, size)
    return upper + upper.T.tocsr(), mirrored


def _pack(rows: np.ndarray, columns: np.ndarray, bits: int, out: np.ndarray | None = None) -> np.ndarray:
    keys = np.left_shift(rows, bits, dtype=np.int64, out=out)
    keys |= columns
    return keys


def _sort(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The sorted keys and their old places. The places ride in the low bits where there is room."""
    spare = len(keys).bit_length()
    if int(keys.max()).bit_length() + spare > 64:
        order = np.argsort(keys)
        return keys[order], order
    packed = keys.view(np.uint64)
    packed <<= spare
    packed |= np.arange(len(keys), dtype=np.uint32)
    packed.sort()
    order = (packed & ((1 << spare) - 1)).view(np.int64)
    packed >>= spare
    return keys, order


def _starts_a_run(keys: np.ndarray) -> np.ndarray:
    first = np.ones(len(keys), bool)
    np.not_equal(keys[1:], keys[:-1], out=first[1:])
    return first


def _sum_runs(keys: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """One sum for each run of equal keys. Three or more terms are sorted, as their order shows in the sum."""
    starts = np.flatnonzero(_starts_a_run(keys))
    lengths = np.diff(starts, append=len(keys))
    if len(long := np.flatnonzero(np.repeat(lengths > 2, lengths))):
        weights = weights.copy()
        weights[long] = weights[long][np.lexsort((weights[long], keys[long]))]
    return np.add.reduceat(weights, starts)


def _matrix(keys: np.ndarray, weights: np.ndarray, size: int) -> csr_array:
    bits = size.bit_length()
    pointers = np.searchsorted(keys, np.arange(size + 1, dtype=np.int64) << bits).astype(np.int32)
    columns = keys.astype(np.int32)
    columns &= (1 << bits) - 1
    return csr_array((weights, columns, pointers), shape=(size, size))
