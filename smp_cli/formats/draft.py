"""What a format's reader hands over: nodes and edges as the file has them, before the policy."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np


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
