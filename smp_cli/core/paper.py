"""The search as printed: Algorithm 1 for each K in turn. K-rank differs only in its weights."""

from __future__ import annotations

from .network import Network
from .prototypes import Partition, Seeds, iterate
from .search import Choice, best_by, score

#: Without --k-max, the search ends this far past its best K, or at twice that K if that is further.
PATIENCE = 10


class PaperSearch:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.run = network.run
        self.run.progress("Similarity")
        self.seeds = Seeds(network.adjacency, network.similarity, self.run.settings.init or "top", self.run)

    def fixed(self, k: int) -> Partition:
        self.run.progress(f"Iterating with K = {k}")
        return iterate(self.network.adjacency, self.network.similarity, self.seeds.partition(k), self.run)

    def choose(self, k_min: int, k_max: int) -> Choice:
        settings = self.run.settings
        criterion = "max-min" if settings.criterion == "auto" else settings.criterion
        candidates = []
        for k in range(k_min, k_max + 1):
            candidates.append(score(self.network, self.fixed(k)))
            best = best_by(criterion, candidates)
            if settings.k_max is None and k >= best.scores.k + max(PATIENCE, best.scores.k):
                break
        return Choice(best, candidates, criterion)
