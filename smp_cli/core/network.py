"""A graph as the methods see it: no names, and weights that have no unit."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from .criteria import Fit, inside_weight
from .max_min import Unrelated
from .run import Run
from .similarity import Similarity, build_similarity
from .sparse import per_entry, reduce_rows, row_sums, subgraph, with_data


class Network:
    """One or more whole components without isolated nodes, and what is computed on them only once."""

    def __init__(self, adjacency: csr_array, run: Run, related: csr_array | None = None) -> None:
        self.adjacency = adjacency
        self.run = run
        self.related = related
        self.nodes: int = adjacency.shape[0]
        self.edges: int = adjacency.nnz // 2

    @cached_property
    def strength(self) -> np.ndarray:
        return row_sums(self.adjacency)

    @cached_property
    def similarity(self) -> Similarity:
        return build_similarity(self.adjacency, self.run)

    @cached_property
    def unrelated(self) -> Unrelated:
        return Unrelated(self.adjacency, self.related, self.run)

    def part(self, nodes: np.ndarray) -> Network:
        """The network of some whole components."""
        if len(nodes) == self.nodes:
            return self
        related = None if self.related is None else self.related[nodes][:, nodes]
        return Network(subgraph(self.adjacency, nodes), self.run, related)

    def fit(self, labels: np.ndarray) -> Fit:
        volumes = np.bincount(labels, self.strength)
        total = volumes.sum()
        inside = inside_weight(self.adjacency, labels) / total if len(volumes) > 1 else 1.0
        return Fit(float(inside), float(np.square(volumes / total).sum()), np.bincount(labels), self.edges)


def unit_weights(adjacency: csr_array, component: np.ndarray) -> csr_array:
    """Scale each component's weights to mean 1.

    Single precision drops the rounding error that the file's unit left in the last digits.
    """
    if adjacency.data.min() == adjacency.data.max():
        return with_data(adjacency, np.ones(adjacency.nnz, np.float32))
    heaviest = np.zeros(component.max() + 1)
    np.maximum.at(heaviest, component, reduce_rows(np.maximum, adjacency.data, adjacency.indptr))
    data = adjacency.data / per_entry(adjacency, heaviest[component])
    entries = np.maximum(np.bincount(component, np.diff(adjacency.indptr)), 1)
    mean = np.bincount(component, reduce_rows(np.add, data, adjacency.indptr)) / entries
    data /= per_entry(adjacency, mean[component])
    # The floor keeps products of a few weights above single precision's underflow.
    return with_data(adjacency, np.maximum(data, 1e-12).astype(np.float32))
