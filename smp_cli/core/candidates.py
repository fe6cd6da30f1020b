"""The partitions found for one connected graph, and the choice among them."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple, Protocol

from .criteria import Fit
from .dependence import nestedness
from .errors import SmpError
from .merging import absorb_small
from .network import Network
from .prototypes import Partition
from .results import Candidate


class Found:
    """A partition that respects --min-size, with its scores."""

    def __init__(self, network: Network, partition: Partition, fit: Fit | None = None) -> None:
        least = network.run.settings.min_size
        if least > 1:
            labels = absorb_small(network.level(1), partition.labels, least, network.run)
            partition, fit = partition._replace(labels=labels), None
        self.network, self.partition, self.labels = network, partition, partition.labels
        self.fit = fit or network.fit(self.labels)
        self.k = self.fit.k

    @cached_property
    def max_min_modularity(self) -> float:
        return self.fit.modularity - self.network.unrelated.modularity(self.labels) if self.k > 1 else 0.0

    @cached_property
    def discount(self) -> float:
        """How many edges count as one. It takes at most half of this partition's evidence."""
        if self.fit.evidence <= 0:
            return 1.0
        ceiling = self.fit.gain / (self.fit.cost + self.fit.evidence / 2)
        return min(1 + nestedness(self.network, self.labels), ceiling)


class Judge(NamedTuple):
    criterion: str
    discount: float
    weak_evidence: bool

    def evidence(self, found: Found) -> float:
        return found.fit.gain / self.discount - found.fit.cost

    def rank(self, found: Found) -> tuple[float, int]:
        """Higher is better; of equals, the one with fewer communities."""
        if self.criterion == "evidence":
            return round(self.evidence(found), 6), -found.k
        value = found.fit.modularity if self.criterion == "modularity" else found.max_min_modularity
        return round(value, 9), -found.k


def judge_of(found: list[Found]) -> Judge:
    """The criterion that the settings and the evidence call for."""
    settings = found[0].network.run.settings
    likeliest = max(found, key=lambda one: one.fit.evidence)
    weak = likeliest.fit.evidence <= 0
    criterion = settings.criterion
    if criterion == "auto":
        by_max_min = weak or settings.method != "smp" or settings.related is not None
        criterion = "max-min" if by_max_min else "evidence"
    return Judge(criterion, likeliest.discount, weak)


class Choice(NamedTuple):
    best: Found
    considered: list[Found]
    judge: Judge

    def table(self) -> list[Candidate]:
        """The best partition of each K, in order of K."""
        best_of = {one.k: one for one in sorted(self.considered, key=self.judge.rank)}
        return [
            Candidate(k, one.fit.modularity, one.max_min_modularity, self.judge.evidence(one))
            for k, one in sorted(best_of.items())
        ]


def choose_among(found: list[Found], judge: Judge, k_min: int, k_max: int) -> Choice:
    considered = [one for one in found if k_min <= one.k <= k_max]
    if not considered:
        raise SmpError("No partition found meets both --k-min and --min-size. Lower one of them.")
    return Choice(max(considered, key=judge.rank), considered, judge)


class Search(Protocol):
    """A method's way of partitioning one connected graph."""

    network: Network

    def fixed(self, k: int) -> Partition:
        """The best partition found with exactly `k` communities, whatever their sizes."""

    def choose(self, k_min: int, k_max: int) -> Choice:
        """The candidates within the bounds, and the best of them."""
