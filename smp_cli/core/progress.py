"""How long computations report where they are."""

from collections.abc import Callable

#: Called with the name of each phase as it begins.
Progress = Callable[[str], None]


def silent(phase: str) -> None:
    """Report nothing."""
