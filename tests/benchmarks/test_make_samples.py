from pathlib import Path

import networkx as nx
import pytest

from benchmarks.make_samples import write_samples
from smp_cli import evaluate, read_graph

SAMPLES = Path(__file__).parents[2] / "sample_graphs"
GRAPHS = sorted(path for path in SAMPLES.iterdir() if path.suffix != ".md" and ".labels" not in path.name)


def test_the_script_makes_the_committed_samples(tmp_path):
    write_samples(tmp_path)
    assert len(list(tmp_path.iterdir())) == 11
    for path in tmp_path.iterdir():
        assert path.read_text() == (SAMPLES / path.name).read_text(), path.name


@pytest.mark.parametrize("path", GRAPHS, ids=lambda path: path.name)
def test_each_sample_is_as_the_readme_says_and_fits_its_labels(path):
    graph = read_graph(path)
    assert f"| `{path.name}` | {graph.nodes} | {graph.edges} |" in (SAMPLES / "README.md").read_text("utf-8")
    if (labels := path.with_suffix(".labels.csv")).exists():
        assert evaluate(labels, labels, graph=graph).modularity > 0.3


def test_karate_is_the_papers_version():
    graph = nx.read_gml(SAMPLES / "karate_noisy.gml")
    first_side = [int(node) for node, side in graph.nodes("gt") if side == 1]
    assert first_side == [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 17, 18, 20, 22]
    assert (set(graph["35"]), set(graph["36"])) == ({"18", "27"}, {"1", "33"})
    assert not nx.get_edge_attributes(graph, "weight")
