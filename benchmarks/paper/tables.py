"""A sweep's table, and putting tables into a page between marker comments."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..markdown import markdown_table
from .methods import Result
from .sweeps import Sweep

SCORE_TITLES = {"nmi": "NMI", "accuracy": "Accuracy"}


def sweep_table(sweep: Sweep, results: np.ndarray) -> str:
    """Mean NMI, with its standard deviation where it is the only score and the paper gives one too."""
    nmi = results[..., Result._fields.index("nmi")]
    cells = np.char.mod("%.3f", nmi.mean(axis=1).T)
    if len(sweep.scores) == 1:
        cells = np.char.add(cells, np.char.mod(" ±%.2f", nmi.std(axis=1).T))
    header = [f"NMI, {sweep.parameter} =", *(f"{value:g}" for value in sweep.values)]
    rows = [[method.label, *row] for method, row in zip(sweep.methods, cells, strict=True)]
    return f"{markdown_table(header, rows)}\n\nGraphs for each value: {sweep.repeats}."


def write_section(page: Path, name: str, text: str) -> None:
    """Replace what stands between a section's markers. A page without them gets the section at its end."""
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    section = f"{begin}\n{text}\n{end}"
    old = page.read_text("utf-8") if page.exists() else "# The paper's experiments\n"
    new, found = re.subn(f"{re.escape(begin)}.*?{re.escape(end)}", lambda _: section, old, flags=re.DOTALL)
    page.write_text(new if found else f"{old}\n## {name}\n\n{section}\n", "utf-8", newline="\n")
