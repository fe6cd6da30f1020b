from dataclasses import replace

import networkx as nx
import numpy as np
from sklearn.metrics import normalized_mutual_info_score

from benchmarks.generators import adjacency, girvan_newman
from benchmarks.paper import published, real
from benchmarks.paper.__main__ import ROOT, run_experiments
from benchmarks.paper.sweeps import SWEEPS, run_sweep
from benchmarks.paper.tables import write_section
from smp_cli import detect


def test_a_sweep_keeps_values_repeats_and_methods_apart():
    sweep = replace(SWEEPS[0], values=(8, 9), repeats=2, methods=SWEEPS[0].methods[:2])
    results = run_sweep(sweep)
    edges, truth = girvan_newman(8, seed=1)
    found = detect(adjacency(edges, 128), 4, method="paper", similarity="jaccard").nodes.community
    assert results.shape == (2, 2, 2, 3)
    assert np.isclose(results[0, 1, 1, 0], normalized_mutual_info_score(truth, found))


def test_a_run_writes_tables_and_figures_with_and_without_the_networks(tmp_path, monkeypatch):
    monkeypatch.setattr(real, "BASELINE_SEEDS", 1)
    graph = nx.barbell_graph(6, 0)
    nx.set_node_attributes(graph, {node: node // 6 for node in graph}, "gt")
    for stem in published.NETWORKS.values():
        nx.write_gml(graph, tmp_path / f"{stem}.gml")
    run_experiments((), tmp_path, tmp_path)
    run_experiments((replace(SWEEPS[2], values=(14,), repeats=1),), None, tmp_path)
    page = (tmp_path / "paper.md").read_text("utf-8")
    assert "| paper, true K | 1.0000 (1.0000) | 1.0000 (0.9235) |" in page
    assert "| leiden | 1.000 |" in page
    assert (tmp_path / "figures" / "paper-girvan-newman.png").read_bytes().startswith(b"\x89PNG")


def test_a_section_is_replaced_and_the_prose_is_kept(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before\n<!-- begin a -->\nold\n<!-- end a -->\nAfter\n")
    write_section(page, "a", r"new \1")
    assert page.read_text() == "Before\n<!-- begin a -->\nnew \\1\n<!-- end a -->\nAfter\n"


def test_the_manual_has_a_place_for_every_section():
    page = (ROOT / "docs" / "paper.md").read_text("utf-8")
    for name in ["karate", "networks", "versions", *(sweep.name for sweep in SWEEPS)]:
        assert page.count(f"<!-- begin {name} -->") == page.count(f"<!-- end {name} -->") == 1
