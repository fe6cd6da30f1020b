"""Seeded graphs with planted communities.

Each generator returns the edges, as an m x 2 array with each edge once, and one label from 0 for each node.
"""

from __future__ import annotations

from itertools import chain

import numpy as np
from scipy.sparse import csr_array

GN_GROUPS, GN_GROUP_SIZE, GN_DEGREE = 4, 32, 16


def lfr(
    nodes: int, mean_degree: int, max_degree: int, min_size: int, max_size: int, mu: float, seed: int
) -> tuple[np.ndarray, np.ndarray]:
    """An LFR graph (Lancichinetti et al. 2008) from NetworKit, with exponents 2 for degrees and 1 for sizes.

    `mu` is the share of each node's edges that leave its community.
    """
    import networkit

    threads = networkit.getMaxNumberOfThreads()
    # On several threads the same seed gives different graphs.
    networkit.setNumberOfThreads(1)
    try:
        networkit.setSeed(seed, False)
        generator = networkit.generators.LFRGenerator(nodes)
        generator.generatePowerlawDegreeSequence(mean_degree, max_degree, -2)
        generator.generatePowerlawCommunitySizeSequence(min_size, max_size, -1)
        generator.setMu(mu)
        graph = generator.generate()
    finally:
        networkit.setNumberOfThreads(threads)
    ends = np.fromiter(chain.from_iterable(graph.iterEdges()), np.int32, 2 * graph.numberOfEdges())
    labels = np.unique(generator.getPartition().getVector(), return_inverse=True)[1]
    return ends.reshape(-1, 2), labels.astype(np.int32)


def girvan_newman(z_in: float, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Four groups of 32 nodes. On average a node has 16 edges, `z_in` of them inside its group."""
    if not 0 <= z_in <= GN_DEGREE:
        raise ValueError(f"z_in must lie between 0 and {GN_DEGREE}, not {z_in}.")
    inside = z_in / (GN_GROUP_SIZE - 1)
    between = (GN_DEGREE - z_in) / ((GN_GROUPS - 1) * GN_GROUP_SIZE)
    return planted_partition([GN_GROUP_SIZE] * GN_GROUPS, inside, between, seed)


def planted_partition(
    sizes: list[int], inside: float, between: float, seed: int
) -> tuple[np.ndarray, np.ndarray]:
    """A small graph whose pairs are joined with one probability inside a group and another between groups."""
    labels = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    pairs = np.column_stack(np.triu_indices(len(labels), 1)).astype(np.int32)
    chance = np.where(labels[pairs[:, 0]] == labels[pairs[:, 1]], inside, between)
    return pairs[np.random.default_rng(seed).random(len(pairs)) < chance], labels


def adjacency(edges: np.ndarray, nodes: int) -> csr_array:
    """The symmetric 0/1 matrix of these edges, without self-loops."""
    first, second = edges[edges[:, 0] != edges[:, 1]].astype(np.int32).T
    rows, columns = np.concatenate([first, second]), np.concatenate([second, first])
    matrix = csr_array((np.ones(len(rows)), (rows, columns)), shape=(nodes, nodes))
    matrix.sum_duplicates()
    matrix.data[:] = 1
    return matrix
