import dataclasses
import io
import random
from pathlib import Path

import networkx as nx
import pytest
from sklearn import metrics

from smp_cli import Settings, SettingsError, SmpError, detect, evaluate

SAMPLES = Path(__file__).parents[2] / "sample_graphs"
KARATE, SIDES = SAMPLES / "karate.gml", SAMPLES / "karate.labels.csv"
PERFECT = {"nmi": 1, "ami": 1, "ari": 1, "accuracy": 1, "matched_accuracy": 1, "coverage": 1}


def thirds(nodes):
    return {node: index % 3 for index, node in enumerate(nodes)}


def test_detects_then_scores():
    graph = nx.read_gml(KARATE)
    sides = [[node for node, side in graph.nodes("gt") if side == one] for one in (1, 2)]
    result = evaluate(graph=KARATE, truth_attr="gt", settings=Settings(method="paper"))
    assert result.to_dict() == {**PERFECT, "modularity": pytest.approx(nx.community.modularity(graph, sides))}
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.nmi = 0


def test_settings_steer_the_detection():
    assert evaluate(truth=SIDES, graph=KARATE, settings=Settings(k=1)).accuracy == 18 / 34


def test_every_form_of_input(monkeypatch):
    detection = detect(KARATE, 2, method="paper")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SIDES.read_bytes())))
    for partition in (detection, detection.partition, SIDES, str(SIDES), "-"):
        assert evaluate(partition, SIDES).to_dict() == PERFECT
    assert evaluate(SIDES, detection).to_dict() == PERFECT
    assert evaluate(detection, truth_attr="gt").nmi == 1


@pytest.mark.parametrize("seed", range(8))
def test_joins_on_names_whatever_the_order_and_the_gaps(seed):
    rng = random.Random(seed)
    names = [f"n{number}" for number in range(80)]
    partition = {name: rng.randrange(5) for name in rng.sample(names, 70)}
    truth = {name: rng.choice("abc") for name in rng.sample(names, 50)}
    shared = partition.keys() & truth.keys()
    result = evaluate(partition, truth)
    columns = [truth[name] for name in shared], [partition[name] for name in shared]
    assert result.ami == pytest.approx(metrics.adjusted_mutual_info_score(*columns))
    assert result.coverage == len(shared) / len(partition.keys() | truth.keys())
    assert len(result.notes) == 2


def test_partial_truth_reports_its_coverage():
    partition = thirds(range(20))
    result = evaluate(partition, {**thirds(range(10)), 10: None, 11: float("nan")})
    assert (result.nmi, result.coverage) == (1, 0.5)
    assert "10 of 20" in result.notes[0]


def test_nodes_without_a_community_lower_the_scores_and_are_noted():
    truth = thirds(range(12))
    result = evaluate({**truth, 0: None, 1: None, 2: None}, truth)
    assert (result.accuracy, result.matched_accuracy, result.coverage) == (0.75, 0.75, 1)
    assert result.nmi < 1
    assert "No community for 3 of the 12" in result.notes[0]


def test_a_truth_of_one_label_is_noted():
    assert "same label" in evaluate(thirds(range(6)), dict.fromkeys(range(6), "x")).notes[0]


def test_modularity_of_a_partition_that_lacks_nodes():
    graph = nx.les_miserables_graph()
    partition = thirds(list(graph)[2:])
    groups = [{node for node in partition if partition[node] == one} for one in range(3)]
    result = evaluate(partition, partition, graph=graph)
    alone = [{node} for node in list(graph)[:2]]
    assert result.modularity == pytest.approx(nx.community.modularity(graph, groups + alone))
    assert any("lacks 2" in note for note in result.notes)


@pytest.mark.parametrize(
    ("ours", "theirs", "cause"),
    [
        (range(100), range(1, 101), "count from 0"),
        (range(100), range(51, 101), "count from 0"),
        (range(50), range(1, 101), "count from 0"),
        ([n for n in range(100) if n % 7 != 3], [n for n in range(1, 101) if n % 11], "count from 0"),
        (range(9), [f"{n}.0" for n in range(9)], "how a number is written"),
        (range(9), [f"{n:03}" for n in range(9)], "how a number is written"),
        (range(99_990, 100_001), [*range(99_990, 100_000), "1e+05"], "how a number is written"),
        (["Ann", "Bob", "c", "d", "e"], ["ann", "bob", "c", "d", "e"], "only in case"),
        (["New York", "b", "c"], ["New_York", "b", "c"], "spaces"),
        (["Zo\u00eb", "b", "c"], ["Zoe\u0308", "b", "c"], "accents"),
        (range(4), "abcd", "--node-name"),
        ("abcdef", "auvwxy", "same graph"),
    ],
)
def test_names_that_do_not_match_are_diagnosed(ours, theirs, cause):
    for partition, truth in [(ours, theirs), (theirs, ours)]:
        with pytest.raises(SmpError, match=cause):
            evaluate(thirds(partition), thirds(truth))


def test_an_empty_label_confirms_that_the_ids_agree():
    truth = {0: None, **{node: node % 3 for node in range(1, 11)}}
    assert evaluate(thirds(range(10)), truth).nmi == 1


def test_a_truth_with_only_a_spare_node_0_is_scored_with_a_warning():
    result = evaluate(thirds(range(1, 10)), thirds(range(10)))
    assert "node 0" in result.notes[-1]


def test_a_partition_of_another_graph_is_refused():
    with pytest.raises(SmpError, match=r"karate\.gml.*count from 0"):
        evaluate(thirds(range(34)), thirds(range(34)), graph=KARATE)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"truth": SIDES}, SettingsError, "nothing to score"),
        ({"partition": SIDES}, SettingsError, "no truth"),
        ({"partition": "-", "truth": "-"}, SettingsError, "not both"),
        ({"partition": SIDES, "truth_attr": "gt"}, SettingsError, "--graph"),
        ({"graph": KARATE, "truth": SIDES, "truth_attr": "gt"}, SettingsError, "Drop one"),
        ({"partition": [0, 1], "truth": SIDES}, SmpError, "never on their order"),
        ({"partition": {}, "truth": SIDES}, SmpError, "lists no node"),
        ({"partition": {1: 0, "1": 1}, "truth": SIDES}, SmpError, "same name"),
        ({"partition": {1: {0, 1}}, "truth": SIDES}, SmpError, "one label"),
        ({"partition": SIDES, "truth": {1: None}}, SmpError, "no label for any node"),
    ],
)
def test_bad_requests(arguments, error, words):
    with pytest.raises(error, match=words):
        evaluate(**arguments)
