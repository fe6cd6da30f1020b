"""The Python functions, given what a session of networkx holds."""

import networkx as nx
import pytest

import smp_cli

KARATE = nx.karate_club_graph()
CLUB = dict(KARATE.nodes(data="club"))


def test_a_list_of_sets_is_a_partition():
    sets = [{node for node in CLUB if CLUB[node] == club} for club in ("Mr. Hi", "Officer")]
    assert smp_cli.evaluate(sets, CLUB).matched_accuracy == 1


def test_evaluate_takes_the_options_of_detect():
    assert smp_cli.evaluate(graph=KARATE, truth=CLUB, k=1).accuracy == 0.5
    with pytest.raises(smp_cli.SettingsError, match="k steers a detection"):
        smp_cli.evaluate(CLUB, CLUB, k=1)


def test_compare_takes_the_options_of_detect():
    pytest.importorskip("igraph")
    assert smp_cli.compare(KARATE, k=3).rows[0].k == 3


def test_reading_options_apply_to_objects():
    graph = nx.Graph([(0, 1, {"weight": -2, "calls": 5}), (1, 2, {"weight": 1, "calls": 6})])
    assert smp_cli.read_graph(graph, negative="abs").total_weight == 3
    assert smp_cli.read_graph(graph, weight="calls").total_weight == 11
    assert smp_cli.read_graph(graph, unweighted=True).total_weight == 2
    assert smp_cli.read_graph(nx.to_numpy_array(graph), negative="drop").total_weight == 1
    with pytest.raises(smp_cli.SmpError, match="no edge has the attribute 'minutes'"):
        smp_cli.read_graph(graph, weight="minutes")


def test_an_error_in_a_partition_names_its_own_options(tmp_path):
    (tmp_path / "p.csv").write_text("source,target\n1,2\n")
    with pytest.raises(smp_cli.SmpError, match="--partition-node-column"):
        smp_cli.evaluate(tmp_path / "p.csv", CLUB)
