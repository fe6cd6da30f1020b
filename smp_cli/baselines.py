"""The methods that SMP is compared with, from igraph, seeded and using the edge weights."""

from __future__ import annotations

import random
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array, triu

from .core.errors import SettingsError, SmpError
from .extras import require_extra

# Each takes an igraph graph, its weights or None, and K or None. Other settings are igraph's defaults.
_METHODS: dict[str, Callable[[Any, list[float] | None, int | None], Any]] = {
    "louvain": lambda graph, weights, k: graph.community_multilevel(weights),
    "leading-eigenvector": lambda graph, weights, k: graph.community_leading_eigenvector(k, weights),
    "label-propagation": lambda graph, weights, k: graph.community_label_propagation(weights),
    "infomap": lambda graph, weights, k: graph.community_infomap(weights),
    "leiden": lambda graph, weights, k: graph.community_leiden("modularity", weights),
}
BASELINES = tuple(_METHODS)
#: The baselines that can be told K. Leading eigenvector takes it as a ceiling.
TAKES_K = ("leading-eigenvector",)


def run_baseline(name: str, adjacency: csr_array, seed: int, k: int | None = None) -> np.ndarray:
    """One label from 0 for each node. `k` is ignored by the methods that are not in `TAKES_K`."""
    if name not in _METHODS:
        raise SettingsError(f"There is no baseline {name!r}. Choose from {', '.join(BASELINES)}.")
    igraph = require_extra("igraph", "compare")
    upper = triu(adjacency, 1, format="coo")
    graph = igraph.Graph(adjacency.shape[0], zip(upper.row.tolist(), upper.col.tolist(), strict=True))
    weights = None
    if upper.nnz and upper.data.min() < upper.data.max():
        # Scaled, as SMP scales them, so that the unit of the weights upsets no tolerance.
        weights = (upper.data / upper.data.max()).tolist()
    igraph.set_random_number_generator(random.Random(seed))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            return np.array(_METHODS[name](graph, weights, k).membership, np.int32)
    except igraph.InternalError as error:
        raise SmpError(f"igraph failed ({str(error).strip()}).") from error
    finally:
        igraph.set_random_number_generator(random)
