"""Starts for every scale: a ladder of partitions from fine to coarse."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .coarsening import aggregate, coarsen, regroup, singletons
from .criteria import Fit
from .labels import count
from .moves import Level, local_moves
from .network import Network
from .sparse import gather, per_entry

#: Up to this many edges, each rung is regrouped; up to the next, its nodes are moved; beyond, neither.
REGROUP_EDGES = 40_000
MOVE_EDGES = 250_000


def ladder(network: Network) -> Iterator[tuple[np.ndarray, Fit]]:
    """Each rung joins the communities of the one before at a lower resolution, down to two or one."""
    run, generator = network.run, network.run.random()
    # Modularity at resolution 1 cannot see more than about sqrt(2m) communities, so larger graphs start higher.
    resolution = max(4.0, math.sqrt(2 * network.edges) / 32)
    level = network.level(resolution)
    labels = local_moves(level, singletons(level), generator, run)
    fit = network.fit(labels)
    yield labels, fit
    if network.edges > REGROUP_EDGES:
        run.approximated("Starts: a large graph gets fewer of them, and only the best is fully refined.")

    resolution = max(resolution, fit.resolution)
    groups, joined, best, step = network.level(1), labels, fit.evidence, 1.0
    while count(labels) > 2:
        run.progress(f"Starts (K = {count(labels):,})")
        groups = aggregate(groups, joined, run)
        resolution = min(resolution / step, 0.98 * _first_join(groups))
        joined = coarsen(groups._replace(penalty=groups.penalty * resolution), generator, run)
        labels = joined[labels]
        if network.edges <= MOVE_EDGES:
            # Far below the best evidence a rung cannot win, and only has to lead to the next.
            promising = network.edges <= REGROUP_EDGES and (best <= 0 or fit.evidence > best / 3)
            mend = regroup if promising else local_moves
            joined = labels = mend(network.level(resolution), labels, generator, run)
            groups = network.level(1)
        fit = network.fit(labels)
        yield labels, fit
        best = max(best, fit.evidence)
        step = 1.4 if network.edges <= REGROUP_EDGES else 4.0 if 0 < best > fit.evidence else 2.0


def _first_join(groups: Level) -> float:
    """The highest resolution at which any two groups would join."""
    links = groups.adjacency
    chance = per_entry(links, groups.strength * groups.penalty) * gather(groups.strength, links.indices)
    return float((links.data / chance).max())


def split_to_at_least(network: Network, k: int) -> np.ndarray:
    """A partition finer than the ladder's first rung."""
    resolution, generator = max(8.0, k / 2), network.run.random()
    while resolution < 16 * network.edges:
        level = network.level(resolution)
        labels = local_moves(level, singletons(level), generator, network.run)
        if count(labels) >= k:
            return labels
        resolution *= 4
    return np.arange(network.nodes, dtype=np.int32)
