"""What every result promises, for every method and kind of graph."""

import dataclasses

import networkx as nx
import numpy as np
import pytest

import smp_cli
from smp_cli.core.results import ROLES
from smp_cli.core.settings import CENTRALITIES, METHODS, SIMILARITIES
from tests.core.graphs import small_random

GRAPHS = {
    "one edge": nx.path_graph(2),
    "clique": nx.complete_graph(7),
    "ring": nx.cycle_graph(12),
    "star": nx.star_graph(9),
    "path": nx.path_graph(9),
    "bipartite": nx.complete_bipartite_graph(3, 5),
    "components": nx.disjoint_union_all([nx.complete_graph(6), nx.cycle_graph(5), nx.path_graph(2)]),
    "isolated nodes": nx.disjoint_union(nx.empty_graph(3), nx.barbell_graph(4, 0)),
    "wild weights": nx.Graph((n, (n + 1) % 7, {"weight": 10.0 ** (100 * n - 300)}) for n in range(7)),
    "random": small_random(1),
}


def check(result, graph):
    nodes = result.nodes
    assert sorted(nodes.node) == sorted(graph)
    sizes = np.bincount(nodes.community)[1:]
    assert len(sizes) == result.k
    assert sizes.min() > 0
    assert sizes.tolist() == sorted(sizes, reverse=True) == [one.size for one in result.communities]
    assert np.bincount(nodes.community, nodes.prototype_weight)[1:] == pytest.approx(1)
    for column in (nodes.prototype_weight, nodes.membership, nodes.runner_up_membership, nodes.outlier_score):
        assert ((column >= 0) & (column <= 1)).all()
    assert np.isfinite(result.quality).all()
    if result.memberships is not None:
        assert result.memberships.sum(axis=1) == pytest.approx((nodes.community > 0) * 1.0, abs=1e-5)
    component = {node: min(part) for part in nx.connected_components(graph) for node in part}
    assert len({(row.community, component[row.node]) for row in nodes if row.community}) == result.k
    for row in nodes:
        assert row.role in ROLES
        assert (row.role == "isolated") == (graph.degree(row.node) == 0)
        assert row.runner_up != row.community or row.community is None
        assert row.community or row.role in ("isolated", "outlier")
    assert len({row.community for row in nodes if row.role == "prototype"}) == result.k


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", GRAPHS)
def test_every_k(name, method):
    graph = GRAPHS[name]
    connected = len(graph) - nx.number_of_isolates(graph)
    check(smp_cli.detect(graph, method=method, memberships=True), graph)
    for k in {1, 2, connected // 2, connected - 1, connected}:
        result = smp_cli.detect(graph, k, method=method, memberships=True)
        assert result.k == k
        check(result, graph)
    with pytest.raises(smp_cli.SmpError, match=f"--k {connected} or less"):
        smp_cli.detect(graph, connected + 1, method=method)


@pytest.mark.parametrize("name", GRAPHS)
def test_every_option(name):
    variations = [{"similarity": value} for value in SIMILARITIES[1:]]
    variations += [{"centrality": value} for value in CENTRALITIES[1:]]
    variations += [{"init": "spread"}, {"steps": 1}, {"steps": 300}, {"criterion": "modularity"}]
    for options in variations:
        for method in ("smp", "paper"):
            check(smp_cli.detect(GRAPHS[name], method=method, memberships=True, **options), GRAPHS[name])


@pytest.mark.parametrize("seed", range(40))
def test_random_graphs_with_random_bounds(seed):
    generator = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(int(generator.integers(8, 60)), int(generator.integers(6, 70)), seed)
    method = METHODS[seed % 3]
    k_min, k_max = sorted(generator.integers(1, 5, 2).tolist())
    result = smp_cli.detect(graph, method=method, k_min=k_min, k_max=k_max)
    check(result, graph)
    assert k_min <= result.k <= k_max
    choice = smp_cli.choose_k(graph, method=method, k_min=k_min, k_max=k_max)
    assert choice.best_k == result.k
    assert result.k in [row.k for row in choice.candidates]
    assert all(k_min <= row.k <= k_max for row in choice.candidates)


@pytest.mark.parametrize("name", ["one edge", "clique", "star"])
@pytest.mark.parametrize("method", METHODS)
def test_a_graph_without_parts_is_one_community(name, method):
    assert smp_cli.detect(GRAPHS[name], method=method).k == 1


def test_a_graph_without_edges_is_refused():
    with pytest.raises(smp_cli.SmpError, match="no edges"):
        smp_cli.detect(nx.empty_graph(3))


def test_results_are_immutable():
    result = smp_cli.detect(GRAPHS["random"])
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.k = 1
    with pytest.raises(ValueError, match="read-only"):
        result.nodes.community[0] = 9


@pytest.mark.parametrize(
    "options",
    [{"k": 0}, {"k": 2.5}, {"k": 2, "k_max": 4}, {"k_min": 3, "k_max": 2}, {"method": "x"}, {"seed": -1}],
)
def test_wrong_settings_name_their_flag(options):
    with pytest.raises(smp_cli.SettingsError, match="--"):
        smp_cli.detect(GRAPHS["ring"], **options)
