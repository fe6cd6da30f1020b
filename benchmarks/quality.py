"""AMI of SMP, Leiden and Infomap on a folder of labelled networks and on generated graphs.

    python -m benchmarks.quality [DIR]

SMP runs once, with its defaults. The peers are igraph's, with its defaults, as the mean of five seeds.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np

import smp_cli
from smp_cli.baselines import run_baseline

from .cases import GRAPHS_OF_A_KIND, Case, auc, averaged_groups, generated, networks, with_noise
from .markdown import markdown_table

PEERS = ("leiden", "infomap")
SEEDS = 5
HEADER = ["AMI (K)", "True K", "SMP", "Leiden", "Infomap"]


def measure(case: Case) -> np.ndarray:
    """AMI and K, one row for each method."""
    runs = [[smp_cli.detect(case.graph).nodes.community]]
    runs += [[run_baseline(peer, case.graph.adjacency, seed) for seed in range(SEEDS)] for peer in PEERS]
    return np.array([np.mean([(case.ami(labels), case.k(labels)) for labels in run], axis=0) for run in runs])


def cells(results: np.ndarray, with_k: bool = True) -> list[str]:
    scores = [f"{score:.3f}" for score in results[:, 0]]
    best = max(scores, key=float)
    marked = [f"**{score}**" if score == best else score for score in scores]
    return [f"{score} ({k:.0f})" if with_k else score for score, k in zip(marked, results[:, 1], strict=True)]


def network_table(cases: list[Case]) -> str:
    results = np.array([measure(case) for case in cases])
    rows = [
        [case.name, str(case.k(case.truth)), *cells(row)] for case, row in zip(cases, results, strict=True)
    ]
    for name, group in averaged_groups(cases).items():
        rows.append([f"**{name}**", "", *cells(results[group].mean(axis=0), with_k=False)])
    return markdown_table(HEADER, rows)


def generated_table() -> str:
    rows = []
    for name, cases in generated().items():
        true_k = np.mean([case.k(case.truth) for case in cases])
        rows.append([name, f"{true_k:.0f}", *cells(np.mean([measure(case) for case in cases], axis=0))])
    return markdown_table(HEADER, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "networks", type=Path, nargs="?", metavar="DIR", help="GML files with the truth in gt"
    )
    if folder := parser.parse_args().networks:
        print(network_table(networks(folder)), end="\n\n", flush=True)
    print(generated_table(), end="\n\n", flush=True)
    noisy = map(with_noise, range(GRAPHS_OF_A_KIND))
    areas = [auc(smp_cli.detect(case.graph).nodes.outlier_score, case.truth) for case in noisy]
    print(f"AUC of outlier_score: mean {np.mean(areas):.3f}, lowest {min(areas):.3f}.")


if __name__ == "__main__":
    main()
