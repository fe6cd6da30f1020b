"""The method, written out literally with loops and networkx, to check the fast core against."""

import math
from itertools import combinations

import networkx as nx
import numpy as np


def scaled(graph):
    graph = graph.copy()
    mean = graph.size("weight") / graph.number_of_edges()
    for _, _, data in graph.edges(data=True):
        data["weight"] = data.get("weight", 1) / mean
    return graph


def within_two_hops(graph, node):
    return set(nx.single_source_shortest_path_length(graph, node, 2))


def esc(graph):
    degree, strength = dict(graph.degree()), dict(graph.degree(weight="weight"))
    belief = {}
    for node in graph:
        share = sum(other <= degree[node] for other in degree.values()) / len(graph)
        bodies = []
        for values, for_high, for_low in [(degree, share, 1 - share), (strength, 1, 1)]:
            least, most = min(values.values()), max(values.values())
            high = for_high * (values[node] - least) / (most - least + 0.3)
            low = for_low * (most - values[node]) / (most - least + 0.3)
            bodies.append({frozenset("h"): high, frozenset("l"): low, frozenset("hl"): 1 - high - low})
        combined = dict.fromkeys(map(frozenset, ["", "h", "l", "hl"]), 0)
        for first, first_mass in bodies[0].items():
            for second, second_mass in bodies[1].items():
                combined[first & second] += first_mass * second_mass
        belief[node] = (combined[frozenset("h")] - combined[frozenset("l")]) / (1 - combined[frozenset()])
    lift = abs(min(belief.values()))
    near = {node: sum(belief[other] + lift for other in within_two_hops(graph, node)) for node in graph}
    return {node: sum(near[far] for middle in graph[node] for far in graph[middle]) for node in graph}


CENTRALITIES = {
    "esc": esc,
    "pagerank": lambda graph: nx.pagerank(graph, tol=1e-13, max_iter=1000),
    "degree": lambda graph: dict(graph.degree()),
    "closeness": nx.closeness_centrality,
}


def weights(graph, labels, centrality):
    """Eq. 7."""
    result = np.zeros(len(graph))
    for community in set(labels):
        values = CENTRALITIES[centrality](graph.subgraph(n for n in graph if labels[n] == community).copy())
        total = sum(values.values())
        for node, value in values.items():
            result[node] = value / total if total > 1e-9 else 1 / len(values)
    return result


def similarity(graph, name, method):
    nodes = range(len(graph))
    looped = nx.to_numpy_array(graph, nodes) + np.eye(len(graph))
    if name == "signal" and method == "smp":
        root = np.sqrt(looped.sum(axis=1))
        rows = np.linalg.matrix_power(looped / np.outer(root, root), 3)
        rows /= np.linalg.norm(rows, axis=1, keepdims=True)
        return rows @ rows.T
    if name == "signal":
        rows = np.linalg.matrix_power(looped, 5)
        rows /= rows.sum(axis=1, keepdims=True)
        return np.array([[math.exp(-((a - b) ** 2).sum() / 0.1) for a in rows] for b in rows])

    def local(a, b):
        common = set(graph[a]) & set(graph[b])
        zhou = sum(1 / graph.degree(node) for node in common)
        jaccard = len(common) / len(set(graph[a]) | set(graph[b]))
        return {"common": len(common), "jaccard": jaccard, "zhou": zhou, "pan": zhou * graph.has_edge(a, b)}

    return np.array([[local(a, b)[name] for a in nodes] for b in nodes], float)


def to_communities(similarities, labels, prototype_weights):
    """Eq. 8."""
    result = np.zeros((len(labels), max(labels) + 1))
    for prototype, community in enumerate(labels):
        result[:, community] += prototype_weights[prototype] * similarities[:, prototype]
    return result


def algorithm_1(graph, k, method, init, centrality):
    """The labels, or None if a community empties or the iterations do not end."""
    similarities, central = similarity(graph, "signal", method), CENTRALITIES[centrality](graph)
    chosen = []
    while len(chosen) < k:
        nearest = similarities[chosen].max(axis=0, initial=0) * (init == "spread")
        left = [node for node in sorted(graph) if node not in chosen]
        chosen.append(max(left, key=lambda node: np.float32(central[node] * (1 - nearest[node]))))
    labels = similarities[chosen].argmax(axis=0).tolist()
    for _ in range(50):
        if len(set(labels)) < k:
            return None
        shares = weights(graph, labels, centrality)
        if method == "k-rank":
            members = [[node for node in sorted(graph) if labels[node] == c] for c in range(k)]
            leaders = [max(group, key=lambda node: np.float32(shares[node])) for group in members]
            shares = np.isin(np.arange(len(graph)), leaders)
        moved = to_communities(similarities, labels, shares).argmax(axis=1).tolist()
        if moved == labels:
            return labels
        labels = moved
    return None


def groups(labels):
    return sorted(np.flatnonzero(np.array(labels) == label).tolist() for label in set(labels))


def max_min_modularity(graph, labels, related=None):
    unrelated = nx.empty_graph(graph.nodes)
    for a, b in combinations(sorted(graph), 2):
        if related is None:
            linked = b in within_two_hops(graph, a)
        else:
            linked = graph.has_edge(a, b) or (a, b) in related or (b, a) in related
        if not linked:
            unrelated.add_edge(a, b)
    q_min = nx.community.modularity(unrelated, groups(labels)) if unrelated.number_of_edges() else 0
    return nx.community.modularity(graph, groups(labels)) - q_min


def evidence(graph, labels):
    parts, total, nodes = groups(labels), graph.size("weight"), len(graph)
    f = sum(graph.subgraph(part).size("weight") for part in parts) / total
    e = sum((nx.volume(graph, part, "weight") / (2 * total)) ** 2 for part in parts)
    gain = graph.number_of_edges() * (f * math.log(f / e) + (1 - f) * math.log((1 - f) / (1 - e)))
    ways = math.factorial(nodes) * math.comb(nodes - 1, len(parts) - 1)
    ways //= math.prod(math.factorial(len(part)) for part in parts)
    return gain - math.log(ways) + math.log(math.factorial(len(parts)))
