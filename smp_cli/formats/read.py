"""`read_graph` and `as_graph`: anything that holds a graph, to a `Graph`."""

from __future__ import annotations

import os
import sys
from dataclasses import replace
from typing import Any

from scipy.sparse import issparse

from ..core.errors import SmpError
from ..core.graph import Graph
from .content import Path, load, source_name
from .dispatch import read_draft
from .options import ReadOptions
from .policy import apply_policy


def read_graph(
    path: Path, options: ReadOptions | None = None, *, data: bytes | None = None, **overrides: Any
) -> Graph:
    """Read a graph file of any supported format; `-` is standard input.

    `overrides` are fields of `ReadOptions`, and override `options`. With `data`, those bytes are the file's
    content and `path` is only its name.
    """
    options = replace(options or ReadOptions(), **overrides)
    draft = read_draft(load(path, data, options.encoding), options)
    return apply_policy(draft, source_name(path), options)


def as_graph(graph: Any) -> Graph:
    """A `Graph` from a path, a `Graph`, a networkx graph or a SciPy sparse matrix."""
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | os.PathLike):
        return read_graph(graph)
    from . import objects

    if issparse(graph):
        return apply_policy(objects.from_sparse(graph), objects.MATRIX, ReadOptions())
    # Whoever holds a networkx graph has imported networkx.
    if (networkx := sys.modules.get("networkx")) and isinstance(graph, networkx.Graph):
        return apply_policy(objects.from_networkx(graph), objects.NETWORKX, ReadOptions())
    kind = type(graph).__name__
    raise SmpError(f"A graph is a path, a networkx graph or a SciPy sparse matrix, not a {kind}.")
