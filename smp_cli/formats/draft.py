"""What a format's reader hands over: nodes and edges as the file has them, before the policy."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

MISSING_WEIGHTS = "Gave the weight 1 to {} that had none."


@dataclass
class Draft:
    #: Distinct names, in any order unless `in_name_order`.
    names: Sequence[str]
    #: The ends of each edge, as indices into `names`.
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None = None
    directed: bool = False
    #: The line of an edge, given its index. It is called only to word an error, so it may be slow.
    line_of: Callable[[int], int | None] = lambda edge: None
    attributes: dict[str, Sequence[str | None]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    reading: dict[str, str] = field(default_factory=dict)
    keys: Sequence[Hashable] | None = None
    in_name_order: bool = False
    #: The edges are a matrix's entries, of which a symmetric one is expected to hold each twice.
    from_matrix: bool = False

    def as_matrix(self) -> Draft:
        """Mark the edges as the entries of a matrix. A matrix of zeros and ones is unweighted."""
        self.from_matrix = True
        if self.weights is not None and (self.weights == 1).all():
            self.weights = None
        return self

    def name_sides(self, left: Iterable[object], right: Iterable[object]) -> None:
        """Name the two sides of a bipartite graph whose file numbers each side on its own."""
        self.names = [f"L{name}" for name in left] + [f"R{name}" for name in right]
        self.in_name_order = False
        self.notes.append("The graph is bipartite; its two sides are named L1, L2... and R1, R2...")
