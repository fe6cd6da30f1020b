"""Many numbers to text at once, spelled exactly as `%.6g` spells each."""

from __future__ import annotations

from functools import cache

import numpy as np

#: Significant digits and not decimals, because a prototype weight in a large community is tiny.
_REAL = "%.6g"
#: A cell is put together from pieces of fixed width, so it holds NUL bytes, which the caller removes.
CELL = np.dtype("S20")
_PIECES = np.dtype([("zeros", "S8"), ("high", "S4"), ("low", "S4"), ("exponent", "S4")])
_POWERS = 100
#: Below this, building the tables takes longer than spelling each number.
_FEW = 2_000


def significant(value: float) -> float:
    return float(_REAL % value)


def spell_reals(values: np.ndarray) -> np.ndarray:
    """An array of `CELL` in the shape of `values`."""
    flat = values.astype(np.float64).ravel()
    cells = np.full(len(flat), b"0", CELL)
    pending = flat != 0
    if len(flat) > _FEW:
        usual = np.flatnonzero((flat > 10.0 ** (2 - _POWERS)) & (flat < 9))
        cells[usual], sure = _from_tables(flat[usual])
        pending[usual[sure]] = False
    cells[pending] = [_REAL % value for value in flat[pending].tolist()]
    return cells.reshape(values.shape)


def _from_tables(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cells, and which of them are surely right: scaling is too rough to round a value near a tie."""
    scales, zeros, highs, lows, exponents = _tables()
    power = np.ceil(-np.log10(values)).astype(np.intp)
    scaled = values * scales[power]
    digits = np.rint(scaled)
    sure = (np.abs(scaled - digits) < 0.4999) & (scaled > 99_999.99) & (digits < 1_000_000)
    high, low = np.divmod(np.where(sure, digits, 0).astype(np.int32), 1000)
    pieces = np.empty(len(values), _PIECES)
    pieces["zeros"], pieces["exponent"], pieces["low"] = zeros[power], exponents[power], lows[low]
    pieces["high"] = highs[4 * high + 2 * ((power == 0) | (power > 4)) + (low == 0)]
    return pieces.view(CELL), sure


@cache
def _tables() -> tuple[np.ndarray, ...]:
    """The first three digits come in four forms: without or with a point, and followed by more or not."""
    powers, triples = range(_POWERS), [f"{number:03}" for number in range(1000)]
    forms = (form for triple in triples for form in (triple, f"{triple[0]}.{triple[1:]}"))
    return (
        np.array([float(10 ** (power + 5)) for power in powers]),
        np.array(["0." + "0" * (power - 1) if 0 < power <= 4 else "" for power in powers], "S8"),
        np.array([text for form in forms for text in (form, form.rstrip("0").rstrip("."))], "S4"),
        np.array([triple.rstrip("0") for triple in triples], "S4"),
        np.array([f"e-{power:02}" if power > 4 else "" for power in powers], "S4"),
    )
