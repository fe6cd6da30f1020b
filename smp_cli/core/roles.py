"""From weights and memberships to roles: the paper's difference between ignorance and uncertainty."""

from __future__ import annotations

import numpy as np

from .affinity import Affinity
from .results import ROLES

#: A node is light below this share of its community's average prototype weight.
LIGHT = 0.2
#: A node is ambiguous when its lead over the runner-up is below this share of the typical lead.
AMBIGUOUS = 0.25
#: A community names one prototype for every ten members, and at most this many.
MOST_PROTOTYPES = 5


def prototype_count(sizes: np.ndarray) -> np.ndarray:
    return np.minimum(-(-sizes // 10), MOST_PROTOTYPES)


def assign_roles(
    relative_weight: np.ndarray, leading: np.ndarray, affinity: Affinity
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's index into `ROLES`, and its outlier score between 0 and 1.

    Leads are measured against the graph's median lead, as the flatness of memberships depends on the
    similarity and on the graph.
    """
    strongest = np.maximum(affinity.own, affinity.to_rival)
    lead = np.divide(
        affinity.own - affinity.to_rival, strongest, np.ones(len(strongest)), where=strongest > 0
    )
    contested = lead[affinity.rival >= 0]
    typical = max(float(np.median(contested)), 1e-6) if len(contested) else 1.0
    clarity = np.maximum(lead, 0) / typical
    ambiguous, light = clarity < AMBIGUOUS, relative_weight < LIGHT

    role = np.select(
        [leading, ambiguous & light, ambiguous, light],
        [ROLES.index(name) for name in ("prototype", "outlier", "bridge", "peripheral")],
        ROLES.index("member"),
    )
    return role, 1 / (1 + np.hypot(clarity, relative_weight))
