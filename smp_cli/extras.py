"""Optional packages, imported when they are first needed."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from .core.errors import SmpError


def require_extra(module: str, extra: str) -> ModuleType:
    """Import `module`, or say how to install the extra that brings it."""
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except ImportError as error:
        absent = isinstance(error, ModuleNotFoundError) and (error.name or "").partition(".")[0] == package
        trouble = "is not installed" if absent else f"does not load ({error})"
        raise SmpError(
            f'This needs {package}, which {trouble}. In your clone of smp, run: pip install ".[{extra}]"'
        ) from error
