"""`read_graph` and `as_graph`: anything that holds a graph, to a `Graph`."""

from __future__ import annotations

import os
import sys
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import issparse

from ..core.errors import SmpError
from ..core.graph import Graph
from .draft import Draft
from .messages import file_error
from .options import ReadOptions
from .policy import apply_policy


def load(path: Any, data: bytes | None) -> str:
    try:
        if data is None:
            data = sys.stdin.buffer.read() if path == "-" else open(path, "rb").read()
        return data.decode("utf-8-sig")
    except (OSError, ValueError) as error:
        raise file_error(str(path), str(error)) from None


def read_graph(
    path: Any, options: ReadOptions | None = None, *, data: bytes | None = None, **overrides: Any
) -> Graph:
    options = replace(options or ReadOptions(), **overrides)
    text = load(path, data)
    if "graph [" in text or "graph\n[" in text:
        import networkx
        from .objects import from_networkx

        head, _, tail = text.partition("[")
        draft = from_networkx(networkx.parse_gml(head + "[ multigraph 1" + tail))
        draft.keys = None
    else:
        rows = [
            r for line in text.splitlines() if (r := line.replace(",", " ").split()) and r[0][0] not in "#%"
        ]
        if rows and rows[0][0].lower() == "source":
            del rows[0]
        if any(len(r) < 2 for r in rows):
            raise file_error(str(path), "a row has one column.")
        index: dict[str, int] = {}
        ends = [np.array([index.setdefault(r[side], len(index)) for r in rows], np.int32) for side in (0, 1)]
        weights = np.array([float(r[2]) for r in rows]) if rows and len(rows[0]) > 2 else None
        draft = Draft(list(index), ends[0], ends[1], weights)
    return apply_policy(draft, str(path), options)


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
