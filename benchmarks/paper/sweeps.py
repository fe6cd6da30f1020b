"""The experiments on generated graphs: some methods, across a range of difficulty."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..generators import adjacency, girvan_newman, lfr
from .methods import CENTRALITIES, LFR_METHODS, METHODS, SIMILARITIES, Method, Result, run_method

#: The built-in `map`, or that of a pool of processes.
Mapper = Callable[..., Iterable[list[Result]]]


@dataclass(frozen=True)
class Sweep:
    #: Names its table and its figure.
    name: str
    title: str
    parameter: str
    values: tuple[float, ...]
    repeats: int
    #: From a value and a seed to edges and planted labels.
    generate: Callable[[float, int], tuple[np.ndarray, np.ndarray]]
    methods: tuple[Method, ...]
    #: The fields of `Result` that the paper shows for it.
    scores: tuple[str, ...] = ("nmi", "accuracy")


def _girvan_newman(name: str, title: str, methods: tuple[Method, ...]) -> Sweep:
    return Sweep(
        name, f"{title} on Girvan-Newman graphs", "Z_in", tuple(range(8, 17)), 20, girvan_newman, methods
    )


def _lfr(nodes: int, degree: int, repeats: int) -> Sweep:
    # The paper gives only the nodes, the mean degree and the exponents. The rest are common choices.
    generate = partial(lfr, nodes, degree, degree * 5 // 2, 20, 100)
    title = f"LFR graphs of {nodes:,} nodes, mean degree {degree}"
    return Sweep(f"lfr-{nodes}", title, "μ", (0.1, 0.3, 0.5, 0.6, 0.7, 0.8), repeats, generate, LFR_METHODS)


SWEEPS = (
    replace(_girvan_newman("similarities", "Similarities", SIMILARITIES), scores=("nmi",)),
    replace(_girvan_newman("centralities", "Centralities", CENTRALITIES), scores=("nmi",)),
    _girvan_newman("girvan-newman", "All methods", METHODS),
    _lfr(1000, 20, repeats=5),
    _lfr(2000, 30, repeats=2),
    _lfr(5000, 30, repeats=1),
)
QUICK_SWEEPS = tuple(replace(sweep, values=sweep.values[::2], repeats=1) for sweep in SWEEPS[:4])


def run_sweep(sweep: Sweep, mapper: Mapper = map) -> np.ndarray:
    """The results by value, repeat, method and field of `Result`. All methods see the same graphs."""
    values, seeds = zip(
        *((value, seed) for value in sweep.values for seed in range(sweep.repeats)), strict=True
    )
    results = list(mapper(partial(_run_graph, sweep), values, seeds))
    return np.reshape(results, (len(sweep.values), sweep.repeats, len(sweep.methods), len(Result._fields)))


def _run_graph(sweep: Sweep, value: float, seed: int) -> list[Result]:
    edges, truth = sweep.generate(value, seed)
    matrix = adjacency(edges, len(truth))
    return [run_method(method, matrix, truth, seed) for method in sweep.methods]
