"""The paper's model of a finished partition: prototype weights, memberships and roles for every node."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
from scipy.sparse import csr_array

from .affinity import Affinity
from .centrality import prototype_weights
from .graph import Graph
from .labels import rank_within
from .network import Network
from .prototypes import model_weights
from .results import ROLES, Community, NodeTable, Prototype
from .roles import MOST_PROTOTYPES, assign_roles, prototype_count
from .sparse import keep_entries, matrix, offsets, one_per_row, per_entry, with_data


def describe(
    graph: Graph, placed: np.ndarray, network: Network, labels: np.ndarray
) -> tuple[NodeTable, tuple[Community, ...], csr_array | None]:
    """`network` holds the nodes `placed` of the graph, and `labels` their communities, largest first."""
    run = network.run
    run.progress("Prototype weights")
    shares = prototype_weights(network.adjacency, labels, run)
    weights = model_weights(shares, labels, run)
    run.progress("Memberships")
    affinity = network.similarity.affinity(labels, weights, keep=run.settings.memberships)

    run.progress("Roles")
    sizes = np.bincount(labels)
    rank = rank_within(labels, shares)
    leading = (rank < prototype_count(sizes)[labels]) & (weights > 0)
    role, score = assign_roles(shares * sizes[labels], leading, affinity)
    # A node similar to nothing belongs wholly to where it stands.
    total = np.where(affinity.total > 0, affinity.total, 1)
    own = np.where(affinity.total > 0, affinity.own, 1)

    def column(values: np.ndarray, unplaced: float | np.ndarray = 0) -> np.ndarray:
        whole = np.full(graph.nodes, unplaced, values.dtype)
        whole[placed] = values
        return whole

    isolated = np.diff(graph.adjacency.indptr) == 0
    unplaced_role = np.where(isolated, ROLES.index("isolated"), ROLES.index("outlier"))
    table = NodeTable(
        node=graph.keys or graph.names,
        community=column(labels + 1),
        prototype_weight=column(weights),
        membership=column(np.minimum(own / total, 1)),
        runner_up=column(affinity.rival + 1),
        runner_up_membership=column(np.minimum(affinity.to_rival / total, 1)),
        role=np.array(ROLES, object)[column(role, unplaced_role)],
        outlier_score=column(score, 1),
        relative_weight=column(weights * sizes[labels]),
    )
    top = np.flatnonzero((rank < MOST_PROTOTYPES) & (weights > 0))
    top = placed[top[np.lexsort((rank[top], labels[top]))]]
    return table, _communities(table, top, sizes), _memberships(affinity, labels, placed, graph.nodes)


def _communities(table: NodeTable, top: np.ndarray, sizes: np.ndarray) -> tuple[Community, ...]:
    names: list[Hashable] = [table.node[node] for node in top.tolist()]
    prototypes = tuple(map(Prototype, names, table.prototype_weight[top].tolist()))
    ends = offsets(np.bincount(table.community[top] - 1)).tolist()
    return tuple(
        Community(index + 1, size, prototypes[ends[index] : ends[index + 1]])
        for index, size in enumerate(sizes.tolist())
    )


def _memberships(affinity: Affinity, labels: np.ndarray, placed: np.ndarray, nodes: int) -> csr_array | None:
    """Eq. 9, with an empty row for each node that has no community."""
    if affinity.full is None:
        return None
    k = affinity.full.shape[1]
    alone = affinity.total <= 0
    shares = with_data(affinity.full, affinity.full.data / per_entry(affinity.full, affinity.total + alone))
    shares = shares + keep_entries(one_per_row(np.ones(len(labels)), labels, k), alone)
    shares.sort_indices()
    counts = np.zeros(nodes, np.int64)
    counts[placed] = np.diff(shares.indptr)
    result = matrix(np.minimum(shares.data, 1), shares.indices, offsets(counts), k)
    result.data.flags.writeable = False
    return result
