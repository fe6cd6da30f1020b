"""One disc for each community: where it lies and which colour it gets."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from .canvas import PALETTE, UNPLACED

#: The room kept around a disc, as a share of its radius, so that the links between neighbours show.
MARGIN = 0.22


@dataclass(frozen=True, eq=False)
class Discs:
    """Disc c - 1 is community c. If some nodes have no community, a last, grey disc holds them."""

    centres: np.ndarray
    #: The area of a disc is proportional to its number of nodes.
    radii: np.ndarray
    colours: np.ndarray
    #: The weight of the edges between each two discs.
    links: csr_array


def lay_out_discs(adjacency: csr_array, group: np.ndarray, communities: int) -> Discs:
    """`group` is each node's disc, or -1 to leave the node out. Discs from `communities` on are grey."""
    drawn = np.flatnonzero(group >= 0)
    members = csr_array((np.ones(len(drawn)), (drawn, group[drawn])), shape=(len(group), group.max() + 1))
    links = (members.T.tocsr() @ adjacency @ members).tocoo()
    links.data[links.row == links.col] = 0
    links.eliminate_zeros()
    links.data /= links.data.max(initial=0) or 1
    links = links.tocsr()
    radii = np.sqrt(np.bincount(group[drawn]))
    centres = _pack(links, radii * (1 + MARGIN) + 0.4)
    colours = np.full(len(radii), UNPLACED)
    colours[:communities] = np.array(PALETTE)[_colour(centres[:communities], radii[:communities])]
    return Discs(centres, radii, colours, links)


def _pack(links: csr_array, radii: np.ndarray) -> np.ndarray:
    """Grow a map from the first disc, adding each at the free spot nearest to the discs it is linked to.

    The disc most tied to those already placed goes next. Unlinked discs come last and settle around
    the rest. Spots lie on a grid, for which the distance to the nearest disc is kept.
    """
    count = len(radii)
    reach = max(1.5 * np.sqrt(np.square(radii).sum()), radii.max() + 2 * np.sort(radii)[-2:][0])
    ticks = np.linspace(-reach, reach, int(np.clip(8 * np.sqrt(count), 300, 500)) | 1, dtype=np.float32)
    room = np.full((len(ticks), len(ticks)), np.inf, np.float32)
    centres, waiting = np.zeros((count, 2)), np.ones(count, bool)
    ties, pull, pull_weight = np.zeros(count), np.zeros((count, 2)), np.zeros(count)
    for _ in range(count):
        disc = int(np.where(waiting, ties, -1).argmax())
        waiting[disc] = False
        # Drawn halfway to the middle, which keeps chains of communities from running off the page.
        x, y = (pull[disc] / (2 * pull_weight[disc] or 1)).astype(np.float32)
        distance = np.square(ticks - x)[:, None] + np.square(ticks - y) * np.float32(1.05)
        distance[room < radii[disc]] = np.inf
        spot = distance.argmin() if np.isfinite(distance.min()) else room.argmax()
        centres[disc] = ticks[list(np.unravel_index(spot, room.shape))]

        horizon = radii[disc] + radii[waiting].max(initial=0)
        rows, columns = (slice(*np.searchsorted(ticks, [at - horizon, at + horizon])) for at in centres[disc])
        gap = np.hypot(ticks[rows, None] - centres[disc, 0], ticks[columns] - centres[disc, 1]) - radii[disc]
        room[rows, columns] = np.minimum(room[rows, columns], gap)

        entries = slice(links.indptr[disc], links.indptr[disc + 1])
        neighbours, weights = links.indices[entries], links.data[entries]
        ties[neighbours] += weights
        # Squared, so that one strong link outweighs many stray edges.
        pull[neighbours] += np.outer(weights**2, centres[disc])
        pull_weight[neighbours] += weights**2
    return centres


def _colour(centres: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Once the palette runs out, each disc takes the colour that is farthest from it."""
    chosen = np.zeros(len(radii), int)
    nearest = np.full((len(PALETTE), len(radii)), np.inf)
    for disc, centre in enumerate(centres):
        chosen[disc] = colour = nearest[:, disc].argmax()
        nearest[colour] = np.minimum(nearest[colour], np.hypot(*(centres - centre).T) - radii[disc])
    return chosen
