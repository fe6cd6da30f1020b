"""The figures printed in the paper, to set ours beside. Nothing is computed from them."""

from collections.abc import Hashable

#: The paper's name for a network -> the name of its GML file, without the extension.
NETWORKS = {"Karate": "karate", "Football": "football", "Dolphins": "dolphins", "Books": "polbooks"}

#: The paper's name for a method -> (NMI, accuracy) on each network above, from its Tables 3 and 4.
SCORES = {
    "SMP": [(1.0, 1.0), (0.9235, 0.9345), (1.0, 1.0), (0.5938, 0.8667)],
    "K-rank": [(1.0, 1.0), (0.9211, 0.9320), (1.0, 1.0), (0.5741, 0.8537)],
    "MMO": [(0.6873, 1.0), (0.8550, 0.8000), (0.4617, 0.9516), (0.5121, 0.7276)],
    "LE": [(0.6552, 1.0), (0.6952, 0.6261), (0.5094, 0.9677), (0.5201, 0.8476)],
    "LP": [(0.8255, 0.9706), (0.9095, 0.9043), (0.8230, 1.0), (0.5485, 0.8476)],
    "InfoMap": [(0.8255, 1.0), (0.8937, 0.9043), (0.5629, 0.9839), (0.4935, 0.7854)],
}

#: Node -> (prototype weight, membership of its own community), from its Table 2.
NOISY_KARATE: dict[Hashable, tuple[float, float]] = {
    "1": (0.1111, 0.5278),
    "34": (0.1028, 0.5344),
    "35": (0.0052, 0.5020),
    "36": (0.0330, 0.5016),
}
