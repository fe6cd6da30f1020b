"""A reversible guard that keeps a spreadsheet from running a name as a formula.

A name that would start a formula gets a leading apostrophe. So does one that looks guarded already,
which is what makes the guard exact. A plain negative number is no formula, and stays as it is.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

_FORMULA = re.compile(r"'*(?!-[0-9]+(?:\.[0-9]+)?\Z)(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_SIGNS = "=+-@＝＋－＠\t\r\n"


def protect(name: str) -> str:
    return "'" + name if _FORMULA.match(name) else name


def unprotect(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def protect_all(names: Sequence[str]) -> Sequence[str]:
    joined = "".join(names)
    return list(map(protect, names)) if any(sign in joined for sign in _SIGNS) else names
