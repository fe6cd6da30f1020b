"""Truth and partition files."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..core.graph import Graph
from .messages import file_error, listed, quoted
from .read import load
from .spreadsheet import unprotect


@dataclass(frozen=True)
class Labels:
    #: Node name -> label. None for a node that is listed with no label.
    labels: Mapping[str, str | None]
    source: str
    notes: tuple[str, ...] = ()


def read_labels(
    path: Any,
    *,
    data: bytes | None = None,
    layout: str | None = None,
    node_column: str | int | None = None,
    label_column: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> Labels:
    text = load(path, data)
    rows = [
        r for r in (csv.reader(io.StringIO(text)) if "," in text else map(str.split, text.splitlines())) if r
    ]
    return Labels({unprotect(r[0]): r[1] or None for r in rows if r[0] != "node"}, str(path))


def labels_from_attribute(graph: Graph, name: str) -> Labels:
    if name not in graph.attributes:
        raise file_error(
            graph.source, f"no node attribute {quoted(name)}; there are {listed(graph.attributes)}."
        )
    return Labels(dict(zip(graph.names, graph.attributes[name], strict=True)), graph.source)
