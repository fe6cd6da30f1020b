"""Where each node sits in its community's disc."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from .discs import Discs

ROUNDS = 8
#: Seats are shared out exactly among this many nodes at most; more are first halved along an axis.
_EXACT = 200
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def seat_nodes(adjacency: csr_array, group: np.ndarray, weights: np.ndarray, discs: Discs) -> np.ndarray:
    """An x and a y for each node. Seats are evenly spaced, so no node hides another.

    The heaviest nodes start in the middle. Then each asks for the mean position of its neighbours, and the
    seats are shared out again, which turns bridges towards the communities that they join.
    """
    order = np.lexsort((-weights, group))
    members = np.split(order, np.cumsum(np.bincount(group))[:-1])
    home, radius = discs.centres[group], discs.radii[group]
    offsets = np.zeros((len(group), 2))
    for nodes in members:
        offsets[nodes] = _sunflower(len(nodes))

    edges = adjacency.tocoo()
    here, there = edges.row, edges.col
    degrees = np.bincount(here, minlength=len(group))
    for _ in range(ROUNDS):
        towards = (home + offsets)[there] - home[here]
        # A neighbour in another disc pulls from just beyond the rim, however far away it is.
        towards /= np.maximum(np.hypot(*towards.T) / (1.5 * radius[here]), 1)[:, None]
        # A little of a node's own position stops two neighbours from swapping seats for ever.
        wanted = 0.5 * offsets
        np.add.at(wanted, here, towards)
        wanted /= degrees[:, None] + 0.5
        for nodes in members:
            offsets[nodes] = _share_out(offsets[nodes], wanted[nodes])
    return home + offsets


def _sunflower(count: int) -> np.ndarray:
    """Evenly spread points in a disc of radius sqrt(count), from the middle outwards."""
    index = np.arange(count)
    points = np.sqrt(index + 0.5) * np.exp(1j * _GOLDEN_ANGLE * index)
    points = 0.92 * (points - points.mean())
    return np.column_stack([points.real, points.imag])


def _share_out(seats: np.ndarray, wanted: np.ndarray, axis: int = 0) -> np.ndarray:
    """The seats, reordered so that each lies near the position wanted."""
    if len(seats) <= _EXACT:
        return seats[linear_sum_assignment(cdist(wanted, seats, "sqeuclidean"))[1]]
    shared = np.empty_like(seats)
    halves = (np.array_split(np.argsort(points[:, axis], kind="stable"), 2) for points in (seats, wanted))
    for these_seats, these_nodes in zip(*halves, strict=True):
        shared[these_nodes] = _share_out(seats[these_seats], wanted[these_nodes], 1 - axis)
    return shared
