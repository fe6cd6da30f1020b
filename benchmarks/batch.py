"""Graphs per second on a folder of small graphs: `smp detect` beside a shell loop over igraph's Leiden.

python -m benchmarks.batch [--graphs 1000] [--nodes 200]

Each figure is the wall time of whole processes, from files to files. The graphs are LFR with mu 0.3, a mean
degree of 10, a largest degree of 30 and communities of 20 to 50.
"""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from .generators import lfr

_LEIDEN = """
import sys
# igraph imports these when it finds them. Leiden needs neither, and most of the loop's time would go there.
sys.modules["matplotlib"] = sys.modules["numpy"] = None
import igraph
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False)
found = graph.community_leiden(objective_function="modularity")
sys.stdout.writelines(f"{node},{community}\\n" for node, community in enumerate(found.membership))
"""
_LOOP = 'for file in "$3"/*.txt; do "$1" -c "$2" "$file" > "$4/${file##*/}.csv" || exit; done'


def timed(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - start


def time_smp(graphs: Path, out: Path, jobs: int, count: int) -> float:
    options = ["--out-dir", str(out), "--jobs", str(jobs), "--quiet"]
    seconds = timed([sys.executable, "-m", "smp_cli", "detect", graphs, *options])
    with open(out / "summary.csv", newline="", encoding="utf-8") as stream:
        if (done := sum(row["status"] == "ok" for row in csv.DictReader(stream))) != count:
            raise SystemExit(f"smp finished {done} of {count} graphs.")
    return seconds


def measure(folder: Path, count: int, nodes: int) -> dict[str, float]:
    """Seconds by run; the first is the one that the others are set against."""
    graphs, leiden = folder / "graphs", folder / "leiden"
    graphs.mkdir()
    leiden.mkdir()
    for seed in range(count):
        np.savetxt(graphs / f"lfr_{seed}.txt", lfr(nodes, 10, 30, 20, 50, 0.3, seed)[0], fmt="%d")
    loop: list[str | Path] = ["sh", "-c", _LOOP, "sh", sys.executable, _LEIDEN, graphs, leiden]
    return {
        "`smp detect --jobs 1`": time_smp(graphs, folder / "one", 1, count),
        "`smp detect --jobs 2`": time_smp(graphs, folder / "two", 2, count),
        "The same again, nothing changed": time_smp(graphs, folder / "two", 2, count),
        "Shell loop, igraph's Leiden once per file": timed(loop),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--graphs", type=int, default=1000, help="how many graphs (default: 1000)")
    parser.add_argument("--nodes", type=int, default=200, help="nodes in each, at least 100 (default: 200)")
    arguments = parser.parse_args()
    if arguments.graphs < 1 or arguments.nodes < 100:
        parser.error("--graphs must be at least 1, and --nodes at least 100")
    with tempfile.TemporaryDirectory() as folder:
        times = measure(Path(folder), arguments.graphs, arguments.nodes)

    one_job = next(iter(times.values()))
    print(f"{arguments.graphs:,} LFR graphs of {arguments.nodes:,} nodes\n")
    print("| Run | Seconds | Graphs per second | Speed against one job |\n|---|---:|---:|---:|")
    for name, seconds in times.items():
        print(f"| {name} | {seconds:.2f} | {arguments.graphs / seconds:,.1f} | {one_job / seconds:.2f} |")


if __name__ == "__main__":
    main()
