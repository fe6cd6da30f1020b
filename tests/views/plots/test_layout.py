import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from benchmarks.generators import adjacency
from smp_cli.views.plots.discs import lay_out_discs
from smp_cli.views.plots.seating import seat_nodes


@pytest.mark.parametrize("sizes", [[1], [450, 2], [300, 300], [9] * 40, [500, 60, 30, *[2] * 200]])
def test_nothing_overlaps_and_every_node_is_in_its_disc(sizes):
    rng = np.random.default_rng(len(sizes))
    group = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    matrix = adjacency(rng.integers(0, len(group), (len(group) // 2, 2)), len(group))
    discs = lay_out_discs(matrix, group, len(sizes))
    gaps = cdist(discs.centres, discs.centres) - discs.radii - discs.radii[:, None]
    assert (gaps[np.triu_indices(len(sizes), 1)] > 0).all()
    positions = seat_nodes(matrix, group, rng.random(len(group)), discs)
    assert (np.hypot(*(positions - discs.centres[group]).T) < discs.radii[group]).all()
    assert (pdist(positions) > 1.25).all()


def test_linked_communities_lie_side_by_side():
    pairs = np.random.default_rng(0).permutation(6).reshape(3, 2)
    edges = np.array([(10 * a + step, 10 * b + step) for a, b in pairs for step in range(5)])
    discs = lay_out_discs(adjacency(edges, 60), np.arange(60) // 10, 6)
    apart = cdist(discs.centres, discs.centres)
    assert apart[pairs[:, 0], pairs[:, 1]].max() < 1.2 * pdist(discs.centres).min()
    assert len(set(discs.colours)) == 6
