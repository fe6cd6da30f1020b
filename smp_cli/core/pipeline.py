"""From a graph and settings to a result."""

from __future__ import annotations

import numpy as np

from .criteria import modularity
from .describe import describe
from .graph import Graph
from .labels import count, largest_first
from .network import Network, unit_weights
from .paper import PaperSearch
from .progress import Progress
from .results import Detection, KChoice, Quality
from .run import Run
from .search import score
from .settings import Settings


def run_detect(graph: Graph, settings: Settings, progress: Progress) -> Detection:
    with Run(settings, progress) as run:
        placed = np.flatnonzero(graph.component_of == np.bincount(graph.component_of).argmax())
        network = Network(unit_weights(graph.adjacency, graph.component_of), run).part(placed)
        search = PaperSearch(network)
        found = search.choose(1, len(placed)).best.partition if settings.k == "auto" else search.fixed(settings.k)
        labels = largest_first(found.labels)
        table, communities, memberships = describe(graph, placed, network, labels)
        scores = score(network, found).scores
        quality = Quality(modularity(graph.adjacency, table.community - 1), *scores[2:])
        return Detection(
            graph, settings, count(labels), found.ending == "converged", found.iterations, quality,
            communities, table, memberships,
        )


def run_choose_k(graph: Graph, settings: Settings, progress: Progress) -> KChoice:
    with Run(settings, progress) as run:
        placed = np.flatnonzero(graph.component_of == np.bincount(graph.component_of).argmax())
        network = Network(unit_weights(graph.adjacency, graph.component_of), run).part(placed)
        choice = PaperSearch(network).choose(settings.k_min or 1, settings.k_max or len(placed))
        candidates = tuple(one.scores for one in choice.candidates)
        return KChoice(graph, settings, choice.best.scores.k, choice.criterion, candidates)
