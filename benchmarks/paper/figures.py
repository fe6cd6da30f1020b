"""The curves of a sweep, one panel for each score."""

from __future__ import annotations

from itertools import cycle
from pathlib import Path

import numpy as np

from smp_cli.views.plots.canvas import INK, PALETTE, drawing

from .methods import Result
from .sweeps import Sweep
from .tables import SCORE_TITLES


def draw_sweep(sweep: Sweep, results: np.ndarray, path: Path) -> None:
    """Baselines are dashed. A sweep with one score also shows one standard deviation either way."""
    with drawing(path, "png", (3 + 4 * len(sweep.scores), 3.9), dpi=80) as canvas:
        figure = canvas.figure
        figure.set_layout_engine("constrained")
        figure.suptitle(sweep.title, weight="bold")
        panels = figure.subplots(1, len(sweep.scores), squeeze=False)[0]
        for axes, score in zip(panels, sweep.scores, strict=True):
            by_method = results[..., Result._fields.index(score)].transpose(2, 0, 1)
            for method, values, colour, marker in zip(
                sweep.methods, by_method, cycle((INK, *PALETTE)), cycle("os^vDPX<>*h")
            ):
                axes.errorbar(
                    sweep.values,
                    values.mean(axis=1),
                    values.std(axis=1) if len(sweep.scores) == 1 else None,
                    label=method.label,
                    color=colour,
                    marker=marker,
                    markersize=4,
                    linestyle="-" if method.settings else "--",
                    linewidth=1.2,
                    capsize=2,
                )
            axes.set(xlabel=sweep.parameter, ylabel=SCORE_TITLES[score], ylim=(-0.03, 1.05))
            axes.grid(color="#E8E8E8")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
