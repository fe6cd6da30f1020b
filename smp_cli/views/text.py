"""Users' text on a terminal: shown, never obeyed."""

from __future__ import annotations

import io
import re
from typing import TextIO

# Control codes, and the marks that reverse the direction of what follows.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def neutral(text: str, keep: str = "") -> str:
    """The text with control codes spelled out, in the form that JSON also reads."""
    return _CONTROL.sub(lambda found: found[0] if found[0] in keep else f"\\u{ord(found[0]):04x}", text)


class NeutralStream(io.StringIO):
    """Passes a CSV or JSON document on to a terminal, with only its line ends left active."""

    def __init__(self, terminal: TextIO) -> None:
        super().__init__()
        self._terminal = terminal

    def write(self, text: str) -> int:
        return self._terminal.write(neutral(text, keep="\n"))
