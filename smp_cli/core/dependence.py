"""How far the edges between communities are from independent.

The planted partition spreads a community's outside edges over all the others by chance. In a graph of nested
or overlapping topics they crowd onto a few siblings instead, so many of them say the same thing.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from .coarsening import between_groups
from .labels import count
from .network import Network
from .sparse import binary, per_entry, row_sums


def nestedness(network: Network, labels: np.ndarray) -> float:
    """What one end of an outside edge tells of the other beyond chance, in nats; 0 for a planted partition."""
    k = count(labels)
    if k < 4:
        # With up to three communities, their totals fix every count.
        return 0.0
    links = between_groups(binary(network.adjacency), labels, network.run)
    totals = row_sums(links)
    # Expected counts are products of these, fitted so that the totals match with an empty diagonal.
    activity = totals / np.sqrt(totals.sum())
    for _ in range(30):
        activity = np.sqrt(activity * totals / (activity.sum() - activity))
    expected = per_entry(links, activity) * activity[links.indices]
    information = (links.data * np.log(links.data / expected)).sum()
    return max(0.0, float((information - _by_chance(activity) + k) / totals.sum()))


def _by_chance(activity: np.ndarray) -> float:
    """The information that Poisson counts would show, summed over ordered pairs of communities."""
    logs, repeats = np.unique(np.round(np.log(activity), 1), return_counts=True)
    pairs = np.outer(repeats, repeats) - np.diag(repeats)
    return float((pairs * np.interp(logs[:, None] + logs, *_poisson_information(), left=0)).sum())


@cache
def _poisson_information() -> tuple[np.ndarray, np.ndarray]:
    """E[b ln(b / mean)] against ln(mean). Above the table it is 1/2."""
    log_mean = np.linspace(-25, 3.5, 286)
    counts = np.arange(1.0, 100.0)[:, None]
    log_probability = counts * log_mean - np.exp(log_mean) - np.log(counts).cumsum(axis=0)
    terms = np.exp(np.maximum(log_probability, -100)) * counts * (np.log(counts) - log_mean)
    return log_mean, terms.sum(axis=0)
