"""Write the files of `sample_graphs/`: `python -m benchmarks.make_samples [FOLDER]`."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Mapping
from itertools import combinations
from pathlib import Path
from typing import Any

import networkx as nx

from .generators import girvan_newman, planted_partition


def karate() -> nx.Graph:
    """Zachary's club as the SMP paper has it: unweighted, nodes 1 to 34, `gt` 1 for the side of node 1."""
    club = nx.karate_club_graph()
    graph = nx.Graph()
    graph.add_nodes_from(
        (node + 1, {"gt": 1 if side == "Mr. Hi" else 2}) for node, side in club.nodes("club")
    )
    # networkx records the club that member 9 joined; the paper puts him on the other side.
    graph.nodes[9]["gt"] = 2
    graph.add_edges_from((first + 1, second + 1) for first, second in club.edges)
    return graph


def noisy_karate() -> nx.Graph:
    """Node 35 joins a marginal member of each side, and 36 a leader of each. Neither has a true side."""
    graph = karate()
    graph.add_edges_from([(35, 18), (35, 27), (36, 1), (36, 33)])
    return graph


def write_gml(path: Path, graph: nx.Graph) -> None:
    """Write a graph, and its label file if its nodes carry `gt`."""
    write_lines(path, nx.generate_gml(graph))
    if truth := nx.get_node_attributes(graph, "gt"):
        write_labels(path, truth)


def write_labels(graph_path: Path, truth: Mapping[Any, Any]) -> None:
    rows = (f"{node},{community}" for node, community in truth.items())
    write_lines(graph_path.with_suffix(".labels.csv"), ["node,community", *rows])


def write_lines(path: Path, lines: Iterable[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="\n")


def write_girvan_newman(path: Path) -> None:
    """White-space pairs of numbers, with no header."""
    edges, labels = girvan_newman(z_in=12, seed=1)
    write_lines(path, (f"{first} {second}" for first, second in (edges + 1).tolist()))
    write_labels(path, dict(enumerate((labels + 1).tolist(), start=1)))


def write_uneven_groups(path: Path) -> None:
    """Comma-separated names, with a header."""
    edges, labels = planted_partition([40, 25, 15, 10], inside=0.5, between=0.02, seed=1)
    names = [f"n{node + 1:02}" for node in range(len(labels))]
    write_lines(path, ["source,target", *(f"{names[first]},{names[second]}" for first, second in edges)])
    write_labels(path, dict(zip(names, (labels + 1).tolist(), strict=True)))


def write_ring_of_cliques(path: Path, cliques: str = "abcdefgh", size: int = 5) -> None:
    """Tab-separated names and weights: heavy edges in each clique, and a light one to the next."""
    lines, truth = ["source\ttarget\tweight"], {}
    for index, letter in enumerate(cliques):
        members = [f"{letter}{number + 1}" for number in range(size)]
        lines += [f"{first}\t{second}\t2" for first, second in combinations(members, 2)]
        lines.append(f"{members[-1]}\t{cliques[(index + 1) % len(cliques)]}1\t0.5")
        truth.update(dict.fromkeys(members, index + 1))
    write_lines(path, lines)
    write_labels(path, truth)


def write_samples(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_gml(folder / "karate.gml", karate())
    write_gml(folder / "karate_noisy.gml", noisy_karate())
    write_gml(folder / "les_miserables.gml", nx.les_miserables_graph())
    write_girvan_newman(folder / "girvan_newman.txt")
    write_uneven_groups(folder / "uneven_groups.csv")
    write_ring_of_cliques(folder / "ring_of_cliques.tsv")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("sample_graphs"))
    write_samples(parser.parse_args().folder)
