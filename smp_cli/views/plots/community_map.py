"""A large graph as a map of its communities."""

from __future__ import annotations

import numpy as np
from matplotlib.collections import PolyCollection

from ...core.results import Detection
from .canvas import FAINT, INK, PALETTE, UNPLACED, Canvas
from .discs import lay_out_discs
from .page import Page, symbol, text_colour

#: Only the largest communities are drawn, since more would be smaller than a pixel or two.
MOST_DISCS = 5_000
MOST_LINKS = 150


def draw_map(canvas: Canvas, detection: Detection) -> None:
    table, shown = detection.nodes, min(detection.k, MOST_DISCS)
    group = np.select([table.community == 0, table.community > shown], [shown, -1], table.community - 1)
    discs = lay_out_discs(detection.graph.adjacency, group, shown)
    page = Page(canvas, detection, discs)
    about_links = _draw_links(page)
    # Even the smallest community gets a dot that can be seen.
    page.circles(discs.centres, np.maximum(discs.radii, 0.7 / page.scale), facecolors=discs.colours, zorder=2)

    symbols, sizes = [], np.bincount(group[group >= 0])
    turned = np.zeros(len(sizes))
    for role, fill in [("outlier", INK), ("bridge", "white")]:
        chosen = (table.role == role) & (table.community > 0)
        shares = np.bincount(group[chosen & (group >= 0)], minlength=len(sizes)) / sizes
        _draw_arcs(page, turned, shares, fill)
        turned += shares
        symbols.append(symbol(f"share of {role}s ({chosen.sum():,} in all)", "s", fill, INK))
    if len(sizes) > shown:
        symbols.append(symbol(f"no community ({sizes[-1]:,})", "o", UNPLACED))
    _write_labels(page, shown)

    lines = ["Each disc is a community; its area is", "its number of nodes.", *about_links]
    lines += [f"Only the {shown:,} largest are drawn."] if shown < detection.k else []
    lines += ["Colours repeat."] if shown > len(PALETTE) else []
    page.key(symbols, "\n".join(lines))


def _draw_links(page: Page) -> list[str]:
    """Draw the links between discs that say most, and return the lines of text that explain them."""
    links, centres = page.discs.links.tocoo(), page.discs.centres
    chosen = np.flatnonzero(links.row < links.col)
    explanation = ["A line's width is the weight between two."] if len(chosen) else []
    if len(chosen) > MOST_LINKS:
        # Weight alone would pick the largest communities, and suggest a core where there is none.
        outward = page.discs.links.sum(axis=1)
        by_chance = outward[links.row[chosen]] * outward[links.col[chosen]] / outward.sum()
        chosen = chosen[links.data[chosen] >= 2 * by_chance]
        explanation = ["Lines are the heaviest links with at least", "twice the weight that chance gives."]
    heaviest = chosen[np.argsort(-links.data[chosen], kind="stable")[:MOST_LINKS]]
    widest = float(np.clip(40 / np.sqrt(len(centres)), 0.7, 8))
    starts, ends = centres[links.row[heaviest]], centres[links.col[heaviest]]
    page.lines(
        starts, ends, colors=FAINT, linewidths=0.1 + widest * links.data[heaviest], alpha=0.5, zorder=1
    )
    return explanation


def _draw_arcs(page: Page, starts: np.ndarray, shares: np.ndarray, fill: str) -> None:
    """Fill a share of each disc's rim, clockwise from the top. The middle stays free for the label."""
    some = shares > 0
    angles = 2 * np.pi * (starts[some, None] + shares[some, None] * np.linspace(0, 1, 32))
    rim = page.discs.radii[some, None, None] * np.stack([np.sin(angles), np.cos(angles)], axis=2)
    outlines = page.discs.centres[some, None] + np.concatenate([0.94 * rim, 0.7 * rim[:, ::-1]], axis=1)
    page.axes.add_collection(
        PolyCollection(list(outlines), facecolors=fill, linewidths=0, zorder=3), autolim=False
    )


def _write_labels(page: Page, shown: int) -> None:
    """Number the discs that are wide enough, and add the top prototype where it also fits."""
    for disc, community in enumerate(page.detection.communities[:shown]):
        width, centre = 2 * page.discs.radii[disc] * page.scale, page.discs.centres[disc]
        number, size = str(community.community), float(np.clip(width / 4, 6, 12))
        if width < 0.7 * size * len(number) + 3:
            break
        colour = text_colour(page.discs.colours[disc])
        name = "".join(page.canvas.plain(prototype.node) for prototype in community.prototypes[:1])
        if width > max(44, 7.5 * len(name)):
            step = np.array([0, 6.5 / page.scale])
            page.label(name, centre - step, 8, color=colour)
            centre = centre + step
        page.label(number, centre, size, color=colour, weight="bold")
