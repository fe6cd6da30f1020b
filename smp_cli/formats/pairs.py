from typing import Any

from .read import load


def read_pairs(path: Any) -> list[tuple[str, str]]:
    return [(r[0], r[1]) for line in load(path, None).splitlines() if (r := line.replace(",", " ").split())]
