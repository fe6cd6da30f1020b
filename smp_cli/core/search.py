"""What a search of one connected graph offers, and how its candidates are judged."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from .labels import count
from .network import Network
from .prototypes import Partition
from .results import Candidate

_COLUMN = {"max-min": "max_min_modularity", "modularity": "modularity", "evidence": "evidence"}


class Scored(NamedTuple):
    scores: Candidate
    partition: Partition


class Choice(NamedTuple):
    best: Scored
    #: In order of K, one for each.
    candidates: list[Scored]
    criterion: str
    weak_evidence: bool = False


class Search(Protocol):
    def fixed(self, k: int) -> Partition:
        """The best partition found with exactly `k` communities."""

    def choose(self, k_min: int, k_max: int) -> Choice:
        """The candidates within the bounds, and the best of them."""


def score(network: Network, partition: Partition) -> Scored:
    labels = partition.labels
    fit = network.fit(labels)
    max_min = fit.modularity - network.unrelated.modularity(labels) if labels.any() else 0.0
    return Scored(Candidate(count(labels), fit.modularity, max_min, fit.evidence), partition)


def best_by(criterion: str, candidates: list[Scored]) -> Scored:
    """The highest scorer; of equals, the one with the fewest communities."""
    return max(candidates, key=lambda one: (round(getattr(one.scores, _COLUMN[criterion]), 9), -one.scores.k))
