"""Nodes and their labels as a file lists them, and the rule for a node that has several."""

from __future__ import annotations

from dataclasses import dataclass, field

from .messages import counted


@dataclass
class Memberships:
    labels: dict[str, str | None] = field(default_factory=dict)
    overlapping: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def add(self, node: str, label: str | None) -> None:
        known = self.labels.setdefault(node, label)
        if known is None:
            self.labels[node] = label
        elif label is not None and label != known:
            self.overlapping.add(node)

    def settle_overlaps(self) -> None:
        """A node in several communities gets no label: choosing one would favour some partitions."""
        if self.overlapping:
            self.labels.update(dict.fromkeys(self.overlapping))
            nodes = counted(len(self.overlapping), "node")
            self.notes.append(f"The communities overlap; left {nodes} with several labels unlabelled.")
