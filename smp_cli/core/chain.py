"""A similarity that is a product of sparse matrices, applied without ever being formed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from .affinity import Affinity, from_columns, from_rows
from .labels import count
from .run import Run
from .sparse import (
    keep_entries,
    one_per_row,
    per_entry,
    reduce_rows,
    row_block,
    spans,
    stack_rows,
    times_dense,
    with_data,
)

#: The exact product costs entries x communities for each factor. Past both limits it is pruned.
EXACT_COMMUNITIES = 32
EXACT_WORK = 200_000_000
#: A pruned signal keeps the communities with at least this share of a node's strongest...
KEPT_SHARE = 0.05
#: ...and at most this many.
KEPT_COMMUNITIES = 4


class Chain:
    """S = diag(scale) F_1 ... F_n diag(scale)."""

    def __init__(self, factors: list[csr_array], run: Run, scale: np.ndarray | None = None) -> None:
        self.factors = factors
        self.run = run
        self.dtype = factors[0].dtype
        self.scale = (np.ones(factors[0].shape[0]) if scale is None else scale).astype(self.dtype)

    def times(self, dense: np.ndarray) -> np.ndarray:
        """S @ dense."""
        signal = dense.astype(self.dtype, copy=False) * self.scale[:, None]
        for factor in reversed(self.factors):
            signal = times_dense(factor, signal, self.run)
        signal *= self.scale[:, None]
        return signal

    def column(self, node: int) -> np.ndarray:
        source = np.zeros((len(self.scale), 1))
        source[node] = 1
        return self.times(source)[:, 0]

    def affinity(self, labels: np.ndarray, weights: np.ndarray, keep: bool = False) -> Affinity:
        k = count(labels)
        if k <= EXACT_COMMUNITIES or k * self.factors[0].nnz <= EXACT_WORK:
            return from_columns(self._exact_columns(labels, weights), labels, keep)
        return self._pruned(labels, weights, keep)

    def _exact_columns(self, labels: np.ndarray, weights: np.ndarray) -> Iterator[np.ndarray]:
        k, width = count(labels), max(16, 2**18 // len(labels))
        for first in range(0, k, width):
            block = np.zeros((len(labels), min(width, k - first)), self.dtype)
            members = np.flatnonzero((labels >= first) & (labels < first + width))
            block[members, labels[members] - first] = weights[members]
            yield self.times(block)

    def _pruned(self, labels: np.ndarray, weights: np.ndarray, keep: bool) -> Affinity:
        """Between hops each node keeps its strongest communities. The total needs one vector, so is exact."""
        self.run.approximated(
            f"Signal: between hops each node keeps its {KEPT_COMMUNITIES} strongest communities at most."
        )
        signal = one_per_row((weights * self.scale).astype(self.dtype), labels, count(labels))
        for factor in self.factors[:0:-1]:
            signal = self._pruned_hop(factor, signal, labels)

        def last_hop(rows: slice) -> tuple[np.ndarray, np.ndarray, np.ndarray, csr_array | None]:
            block = row_block(self.factors[0], rows) @ signal
            return *from_rows(block, labels[rows]), block if keep else None

        *columns, blocks = zip(*self.run.map(last_hop, spans(self.factors[0].indptr)), strict=True)
        own, rival, to_rival = map(np.concatenate, columns)
        full = None
        if keep:
            full = stack_rows(list(blocks))
            full = with_data(full, full.data * per_entry(full, self.scale))
        total = self.times(weights[:, None])[:, 0].astype(np.float64)
        return Affinity(own * self.scale, rival, to_rival * self.scale, total, full)

    def _pruned_hop(self, factor: csr_array, signal: csr_array, labels: np.ndarray) -> csr_array:
        def block_of_hop(rows: slice) -> csr_array:
            return _strongest(row_block(factor, rows) @ signal)

        return stack_rows(self.run.map(block_of_hop, spans(factor.indptr)))


def _strongest(block: csr_array) -> csr_array:
    top = reduce_rows(np.maximum, block.data, block.indptr)
    block = keep_entries(block, block.data >= per_entry(block, top * KEPT_SHARE))
    # The bits of a positive float sort as the float does, so one integer sort orders every row.
    bits = block.data.astype(np.float32, copy=False).view(np.int32)
    keys = per_entry(block, np.arange(block.shape[0], dtype=np.int64) << 32) - bits
    rank = np.arange(block.nnz) - per_entry(block, block.indptr[:-1])
    keep = np.zeros(block.nnz, bool)
    keep[np.argsort(keys)[rank < KEPT_COMMUNITIES]] = True
    return keep_entries(block, keep)
