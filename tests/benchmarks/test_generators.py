import numpy as np
import pytest

from benchmarks.generators import adjacency, girvan_newman, lfr


@pytest.mark.parametrize("z_in", [8, 12, 16])
def test_girvan_newman_has_the_degrees_asked_for(z_in):
    graphs = [girvan_newman(z_in, seed) for seed in range(20)]
    inside = [(labels[edges[:, 0]] == labels[edges[:, 1]]).sum() for edges, labels in graphs]
    assert np.mean(inside) / 64 == pytest.approx(z_in, abs=0.2)
    assert np.mean([len(edges) for edges, _ in graphs]) / 64 == pytest.approx(16, abs=0.2)


def test_lfr_is_seeded_and_mixed_as_asked():
    pytest.importorskip("networkit")
    edges, labels = lfr(1000, 20, 50, 20, 100, 0.3, seed=1)
    assert np.array_equal(edges, lfr(1000, 20, 50, 20, 100, 0.3, seed=1)[0])
    assert (labels[edges[:, 0]] != labels[edges[:, 1]]).mean() == pytest.approx(0.3, abs=0.03)


def test_adjacency_is_symmetric_and_simple():
    matrix = adjacency(np.array([[0, 1], [1, 0], [2, 2]]), 3)
    assert matrix.toarray().tolist() == [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
