"""A small graph, node by node."""

from __future__ import annotations

import numpy as np
from scipy.sparse import triu

from ...core.results import Detection
from .canvas import FAINT, INK, PALETTE, UNPLACED, Canvas
from .discs import lay_out_discs
from .page import LISTED, Page, symbol, text_colour
from .seating import seat_nodes

#: Up to this many nodes, all prototypes are named, and so are all other nodes if the names are this short.
NAME_ALL, SHORT_NAME = 130, 3
#: The most communities whose top prototypes are all named, and the most outliers and bridges that are.
NAMED_PROTOTYPES, NAMED_OUTLIERS = 30, 8
_BACKING = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.8}


def draw_nodes(canvas: Canvas, detection: Detection) -> None:
    table, adjacency = detection.nodes, detection.graph.adjacency
    placed = table.community > 0
    group = np.where(placed, table.community - 1, detection.k)
    discs = lay_out_discs(adjacency, group, detection.k)
    page = Page(canvas, detection, discs)
    positions = seat_nodes(adjacency, group, table.prototype_weight, discs)
    page.circles(discs.centres, discs.radii * 1.06 + 0.2, facecolors=discs.colours, alpha=0.13, zorder=0)
    _draw_edges(page, positions, group)

    # Weights sum to 1 in each community, so sizes compare nodes with their own community's heaviest.
    heaviest = np.zeros(len(discs.radii))
    np.maximum.at(heaviest, group, table.prototype_weight)
    share = table.prototype_weight / np.where(heaviest > 0, heaviest, 1)[group]
    widest = min(1.25 * page.scale, 30)
    widths = np.maximum(widest * np.sqrt(0.1 + 0.9 * share), 2)
    fills = discs.colours[group]
    _draw_marks(page, positions, widths, fills)
    _write_names(page, positions, widths, fills)

    symbols = [
        symbol(f"{role} ({(table.role[placed] == role).sum():,})", marker, fill, INK)
        for role, marker, fill in [
            ("prototype", "o", "white"),
            ("bridge", "D", "white"),
            ("outlier", "X", INK),
        ]
    ]
    if not placed.all():
        symbols.append(symbol(f"no community ({(~placed).sum():,})", "o", UNPLACED))
    explanation = "Each disc is a community. A node's area\ngrows with its prototype weight there."
    page.key(symbols, explanation + ("\nColours repeat." if detection.k > len(PALETTE) else ""))


def _draw_edges(page: Page, positions: np.ndarray, group: np.ndarray) -> None:
    edges = triu(page.detection.graph.adjacency, format="coo")
    if not edges.nnz:
        return
    relative = edges.data / edges.data.max()
    widths = np.clip(page.scale / 30, 0.3, 0.9) * np.clip(np.sqrt(relative / relative.mean()), 0.4, 4)
    inside = group[edges.row] == group[edges.col]
    for chosen, colours, ink in [
        (~inside, FAINT, 4),
        (inside, page.discs.colours[group[edges.row[inside]]], 14),
    ]:
        # The more edges there are, the fainter each is, so that they never bury the nodes.
        alpha = float(np.clip(ink / np.sqrt(chosen.sum() + 1), 0.04, 0.6))
        starts, ends = positions[edges.row[chosen]], positions[edges.col[chosen]]
        page.lines(starts, ends, colors=colours, linewidths=widths[chosen], alpha=alpha, zorder=1)


def _draw_marks(page: Page, positions: np.ndarray, widths: np.ndarray, fills: np.ndarray) -> None:
    # Nodes with no community stay plain and grey: as crosses, hundreds of them would be a black blot.
    role = np.where(page.detection.nodes.community > 0, page.detection.nodes.role, "")
    prototype, bridge, outlier = role == "prototype", role == "bridge", role == "outlier"
    outline = float(np.clip(page.scale / 12, 0.45, 1.5))
    for chosen, marker, width, fill, edge, line in [
        (~(prototype | bridge | outlier), "o", widths, fills, "white", outline / 2),
        (prototype, "o", widths, fills, INK, outline),
        (bridge, "D", np.maximum(0.85 * widths, 3), fills, INK, outline),
        (outlier, "X", np.maximum(widths, min(page.scale, 14) + 3), np.full(len(role), INK), "white", 0.4),
    ]:
        if chosen.any():
            x, y = positions[chosen].T
            page.axes.scatter(
                x,
                y,
                width[chosen] ** 2,
                fill[chosen],
                marker=marker,
                edgecolors=edge,
                linewidths=line,
                zorder=3,
            )


def _write_names(page: Page, positions: np.ndarray, widths: np.ndarray, fills: np.ndarray) -> None:
    """Write the labels that matter most first, as later ones give way to them."""
    table, discs, k = page.detection.nodes, page.discs, page.detection.k
    # Among many communities, only those in the key are labelled.
    named, gap = (k, 8) if k <= NAMED_PROTOTYPES else (LISTED, 0)
    for disc in range(named):
        corner = discs.centres[disc] + (discs.radii[disc] * 1.06 + 0.2 + gap / page.scale) * np.array(
            [-0.7, 0.7]
        )
        page.label(f"#{disc + 1}", corner, 10 if k <= NAMED_PROTOTYPES else 8, color=FAINT, style="italic")

    by_weight = np.argsort(-table.prototype_weight, kind="stable")
    numbers, firsts = np.unique(table.community[by_weight], return_index=True)
    leaders = by_weight[firsts[numbers > 0]][:named].tolist()
    worst_first = np.argsort(-table.outlier_score, kind="stable")
    marked = np.isin(table.role, ["outlier", "bridge"])
    odd = worst_first[(marked & (table.community > 0))[worst_first]][:NAMED_OUTLIERS].tolist()
    others = []
    if len(table) <= NAME_ALL:
        short = max(map(len, page.detection.graph.names)) <= SHORT_NAME
        others = by_weight[short | (table.role[by_weight] == "prototype")].tolist()
    for node in dict.fromkeys([*leaders, *odd, *others]):
        name = page.canvas.plain(page.detection.graph.names[node])
        size = 9 if page.scale > 20 else 7.5
        weight = "bold" if node in leaders else "normal"
        if 0.6 * size * len(name) <= widths[node] and table.role[node] != "outlier":
            page.label(name, positions[node], size, color=text_colour(fills[node]), weight=weight)
        else:
            size -= 0 if node in leaders else 1
            page.label(name, positions[node], size, widths[node] / 2 + 1.5, weight=weight, bbox=_BACKING)
