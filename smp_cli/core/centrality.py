"""Centralities inside each community, and the prototype weights made from them (Eq. 7)."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array

from .errors import SmpError
from .labels import extremes
from .reach import pack, two_hop_sums
from .run import Run
from .sparse import binary, inside_edges, over_neighbours, row_sums

DAMPING = 0.85
#: Closeness is quadratic: entries x community size above this would run for hours.
CLOSENESS_WORK = 5e10


def prototype_weights(adjacency: csr_array, labels: np.ndarray, run: Run) -> np.ndarray:
    """Each node's share of its community's centrality. Where that sums to 0, the shares are equal."""
    measure = {"esc": esc, "pagerank": pagerank, "degree": degree, "closeness": closeness}
    values = measure[run.settings.centrality](inside_edges(adjacency, labels, run), labels, run)
    values = np.where(np.bincount(labels, values)[labels] > 1e-9, values, 1.0)
    return values / np.bincount(labels, values)[labels]


def esc(inside: csr_array, labels: np.ndarray, run: Run) -> np.ndarray:
    """Evidential semi-local centrality (Gao et al. 2013), as docs/method.md reconstructs it.

    Degree and strength each put mass on "high" and "low"; Dempster's rule combines them. The net belief is
    summed over two hops, then over all walks of two steps.
    """
    degrees = degree(inside, labels, run)
    share = _share_at_most(labels, degrees.astype(np.int64))
    degree_high, degree_low = _masses(labels, degrees)
    degree_high, degree_low = share * degree_high, (1 - share) * degree_low
    strength_high, strength_low = _masses(labels, row_sums(inside))
    degree_unsure, strength_unsure = 1 - degree_high - degree_low, 1 - strength_high - strength_low

    high = degree_high * (strength_high + strength_unsure) + degree_unsure * strength_high
    low = degree_low * (strength_low + strength_unsure) + degree_unsure * strength_low
    belief = (high - low) / (1 - degree_high * strength_low - degree_low * strength_high)
    belief += np.abs(extremes(labels, belief)[0])

    pattern = binary(inside, np.float64)
    return pattern @ (pattern @ two_hop_sums(inside, labels, belief, run))


def _masses(labels: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    least, greatest = extremes(labels, values)
    width = greatest - least + 0.3
    return (values - least) / width, (greatest - values) / width


def _share_at_most(labels: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    _, kind, repeats = np.unique(
        labels.astype(np.int64) * (degrees.max() + 1) + degrees, return_inverse=True, return_counts=True
    )
    sizes = np.bincount(labels)
    return (np.cumsum(repeats)[kind] - (np.cumsum(sizes) - sizes)[labels]) / sizes[labels]


def degree(inside: csr_array, labels: np.ndarray, run: Run) -> np.ndarray:
    """The number of neighbours, whatever the weights."""
    return np.diff(inside.indptr).astype(np.float64)


def pagerank(inside: csr_array, labels: np.ndarray, run: Run) -> np.ndarray:
    """Weighted PageRank, up to a factor in each community."""
    inside = inside.astype(np.float64)
    strength = row_sums(inside)
    outflow = DAMPING / np.where(strength > 0, strength, np.inf)
    rank = np.ones(len(labels))
    while True:
        previous, rank = rank, 1 + inside @ (rank * outflow)
        if (rank - previous <= 1e-9 * rank).all():
            return rank


def closeness(inside: csr_array, labels: np.ndarray, run: Run) -> np.ndarray:
    """Closeness in hops, scaled by the share of nodes within reach (Wasserman and Faust 1994)."""
    if np.bincount(labels)[labels] @ np.diff(inside.indptr).astype(np.float64) > CLOSENESS_WORK:
        raise SmpError(
            f"--centrality closeness needs all distances among {np.bincount(labels).max():,} nodes, "
            "which is too many. Use --centrality esc, pagerank or degree."
        )
    reached, distance = np.zeros(len(labels)), np.zeros(len(labels))
    for nodes, packed in pack(inside, labels):
        for pattern, _, seen in packed.words():
            rows, hops = nodes[: len(seen)], 1
            while (fresh := over_neighbours(np.bitwise_or, pattern, seen) ^ seen).any():
                found = np.bitwise_count(fresh).astype(np.float64)
                reached[rows] += found
                distance[rows] += hops * found
                seen, hops = seen | fresh, hops + 1
    return reached**2 / np.maximum(distance, 1)
