"""Modularity and evidence: two criteria that need only the weight inside and the volume of each community."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from .labels import count
from .sparse import per_entry, row_block, row_sums, spans


class Fit(NamedTuple):
    """A partition seen as a degree-corrected planted partition."""

    #: The share of the weight that lies inside communities.
    inside: float
    #: The share expected by chance.
    expected: float
    sizes: np.ndarray
    edges: float

    @property
    def modularity(self) -> float:
        return self.inside - self.expected

    @property
    def gain(self) -> float:
        """The log-likelihood gain over no communities, in nats; 0 unless they hold more than chance."""
        f, e = self.inside, self.expected
        if f <= e or len(self.sizes) == 1:
            return 0.0
        outside = (1 - f) * math.log((1 - f) / (1 - e)) if f < 1 else 0.0
        return self.edges * (f * math.log(f / e) + outside)

    @property
    def cost(self) -> float:
        """The nats needed to write the labels down."""
        nodes, k = int(self.sizes.sum()), len(self.sizes)
        arrangements = _log_factorial(nodes) - sum(map(_log_factorial, self.sizes.tolist()))
        size_lists = _log_factorial(nodes - 1) - _log_factorial(k - 1) - _log_factorial(nodes - k)
        return arrangements + size_lists - _log_factorial(k)

    @property
    def evidence(self) -> float:
        return self.gain - self.cost

    @property
    def resolution(self) -> float:
        """Modularity at this resolution ranks partitions as the likelihood does (Newman 2016)."""
        f, e = min(self.inside, 1 - 0.5 / max(self.edges, 1)), self.expected
        if f <= e + 1e-9:
            return 1.0
        within, between = f / e, (1 - f) / (1 - e)
        return (within - between) / math.log(within / between)


def _log_factorial(number: int) -> float:
    return math.lgamma(number + 1)


def inside_weight(adjacency: csr_array, labels: np.ndarray) -> float:
    """The weight inside communities, counting each edge from both ends."""
    total = 0.0
    for rows in spans(adjacency.indptr):
        block = row_block(adjacency, rows)
        inside = per_entry(block, labels[rows]) == labels.take(block.indices)
        total += float((block.data * inside).sum(dtype=np.float64))
    return total


def modularity(adjacency: csr_array, labels: np.ndarray) -> float:
    """Newman's Q (Eq. 5). A node labelled -1 is a community of its own."""
    labels = np.where(labels < 0, count(labels) + np.cumsum(labels < 0) - 1, labels).astype(np.int32)
    volumes = np.bincount(labels, row_sums(adjacency))
    total = volumes.sum()
    return float(inside_weight(adjacency, labels) / total - np.square(volumes / total).sum()) if total else 0.0
