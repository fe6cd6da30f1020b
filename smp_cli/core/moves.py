"""Local moves: nodes join the neighbouring community that raises modularity most, many at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from .labels import compact, count
from .run import Run
from .sparse import matrix, offsets, one_per_row, per_entry, reduce_rows, spans

#: Nodes of one batch move at once, blind to each other; more batches cost more calls but collide less.
BATCHES = 4
MOST_SWEEPS = 24


class Level(NamedTuple):
    """A graph whose nodes may stand for groups. Edges inside a group count in its strength only."""

    adjacency: csr_array
    strength: np.ndarray
    #: Resolution / total strength, for each node, so that one level can hold many separate problems.
    penalty: np.ndarray


def local_moves(
    level: Level,
    labels: np.ndarray,
    generator: np.random.Generator,
    run: Run,
    sweeps: int = MOST_SWEEPS,
    keep_k: bool = False,
) -> np.ndarray:
    """Sweep until no node gains. With `keep_k`, no community is founded and none is emptied."""
    mover = _Mover(level, labels, run, keep_k)
    for _ in range(sweeps):
        nodes = np.flatnonzero(mover.unsettled)
        if not len(nodes):
            break
        mover.begin_sweep()
        batch_of = generator.integers(0, BATCHES, len(nodes), np.int8)
        for batch in range(BATCHES):
            mover.move(nodes[batch_of == batch])
    return compact(mover.labels)


class _Mover:
    def __init__(self, level: Level, labels: np.ndarray, run: Run, keep_k: bool) -> None:
        self.level, self.labels, self.run, self.keep_k = level, labels, run, keep_k
        self.degree = np.diff(level.adjacency.indptr)
        self.pull = (level.strength * level.penalty).astype(np.float32)
        self.unsettled = self.degree > 0

    def begin_sweep(self) -> None:
        """Renumber, which keeps the tables small, and leave room for new communities."""
        self.labels = compact(self.labels)
        self.next_label = count(self.labels)
        self.width = self.next_label if self.keep_k else self.next_label + min(len(self.labels), 4096)
        self.volume = np.bincount(self.labels, self.level.strength, self.width)
        self.identity = one_per_row(np.ones(self.width, np.float32), np.arange(self.width), self.width)

    def move(self, nodes: np.ndarray) -> None:
        if not len(nodes):
            return
        self.unsettled[nodes] = False
        volume = self.volume.astype(np.float32)
        blocks = spans(offsets(self.degree[nodes]))
        proposals = self.run.map(lambda rows: self._propose(nodes[rows], volume), blocks)
        movers, targets, stirred = map(np.concatenate, zip(*proposals, strict=True))
        self.unsettled[stirred] = True

        founders = np.flatnonzero(targets < 0)[: self.width - self.next_label]
        targets[founders] = self.next_label + np.arange(len(founders))
        self.next_label += len(founders)
        allowed = targets >= 0
        if self.keep_k:
            leaving = np.bincount(self.labels[movers], minlength=self.width)
            allowed &= (leaving < np.bincount(self.labels))[self.labels[movers]]
        movers, targets = movers[allowed], targets[allowed]
        np.subtract.at(self.volume, self.labels[movers], self.level.strength[movers])
        np.add.at(self.volume, targets, self.level.strength[movers])
        self.labels[movers] = targets

    def _propose(self, nodes: np.ndarray, volume: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The nodes that gain, where to (-1: on their own), and the neighbours that must look again."""
        rows = self.level.adjacency[nodes]
        around = self.labels.take(rows.indices)
        links = matrix(rows.data, around, rows.indptr, self.width) @ self.identity
        own, pull = self.labels[nodes], self.pull[nodes]
        strength = self.level.strength[nodes]

        gain = links.data - per_entry(links, pull) * volume.take(links.indices)
        stay = -pull * (self.volume[own] - strength)
        home = np.flatnonzero(links.indices == per_entry(links, own))
        stay[np.searchsorted(links.indptr, home, "right") - 1] += links.data[home]
        gain[home] = -np.inf
        best = reduce_rows(np.maximum, gain, links.indptr)
        moves = (best if self.keep_k else np.maximum(best, 0)) > stay + 1e-5 * strength

        winners = np.flatnonzero(gain == per_entry(links, np.where(moves, best, np.inf)))
        movers = np.flatnonzero(moves)
        targets = links.indices[winners[np.searchsorted(winners, links.indptr[movers])]]
        if not self.keep_k:
            targets[best[movers] < 0] = -1
        # Neighbours already in the target only get happier, unless they are moving at this moment too.
        own[movers] = targets
        stirred = rows.indices[per_entry(rows, moves) & (around != per_entry(rows, own))]
        return nodes[movers], targets, np.concatenate((stirred, nodes[movers]))
