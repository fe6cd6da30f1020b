"""Rerun the paper's experiments, and write their tables into paper.md and their plots into figures/."""

from __future__ import annotations

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path

from smp_cli import SmpError
from smp_cli.extras import require_extra

from .real import karate_tables, network_files, network_tables, run_network
from .sweeps import QUICK_SWEEPS, SWEEPS, Mapper, Sweep, run_sweep
from .tables import sweep_table, write_section

ROOT = Path(__file__).parents[2]
LIBRARIES = ("igraph", "networkit", "matplotlib")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    add = parser.add_argument
    add(
        "--networks",
        type=Path,
        metavar="DIR",
        help="the folder of football.gml, dolphins.gml and polbooks.gml",
    )
    add("--out", type=Path, metavar="DIR", help="default: docs, or out/paper with --quick")
    add("--quick", action="store_true", help="a few small graphs, to check that everything runs")
    add("--jobs", type=int, metavar="N", default=min(os.cpu_count() or 1, 4), help="default: %(default)s")
    arguments = parser.parse_args()
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1.")
    for path in network_files(arguments.networks).values() if arguments.networks else ():
        if not path.is_file():
            parser.error(f"{path} is missing. Name its folder with --networks, or drop --networks.")
    # A quick run must not replace the manual's tables unless it is told to.
    arguments.out = arguments.out or ROOT / ("out/paper" if arguments.quick else "docs")
    return arguments


def run_experiments(
    sweeps: tuple[Sweep, ...], networks: Path | None, out: Path, mapper: Mapper = map
) -> None:
    from .figures import draw_sweep

    page = out / "paper.md"
    (out / "figures").mkdir(parents=True, exist_ok=True)
    write_section(page, "karate", karate_tables())
    if networks:
        files = network_files(networks)
        results = dict(zip(files, mapper(run_network, files.values()), strict=True))
        write_section(page, "networks", network_tables(results))
    else:
        print("Without --networks, the tables of real networks stay as they are.", file=sys.stderr)
    for sweep in sweeps:
        started = time.perf_counter()
        scores, figure = run_sweep(sweep, mapper), f"figures/paper-{sweep.name}.png"
        draw_sweep(sweep, scores, out / figure)
        write_section(page, sweep.name, f"![{sweep.title}]({figure})\n\n{sweep_table(sweep, scores)}")
        print(f"{sweep.title}: {time.perf_counter() - started:.0f} s", file=sys.stderr)


def main() -> None:
    arguments = parse_arguments()
    for library in LIBRARIES:
        require_extra(library, "benchmarks")
    # Fresh workers read these as they start, so that each keeps to one core.
    os.environ.update(dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"))
    with ProcessPoolExecutor(arguments.jobs, get_context("spawn")) as pool:
        run_experiments(
            QUICK_SWEEPS if arguments.quick else SWEEPS, arguments.networks, arguments.out, pool.map
        )
    versions = ", ".join(f"{name} {version(name)}" for name in ("smp-cli", "numpy", "scipy", *LIBRARIES[:2]))
    write_section(arguments.out / "paper.md", "versions", f"Measured with {versions}.")
    print(f"Wrote {arguments.out / 'paper.md'}", file=sys.stderr)


if __name__ == "__main__":
    try:
        main()
    except (SmpError, OSError) as error:
        sys.exit(f"Error: {error}")
