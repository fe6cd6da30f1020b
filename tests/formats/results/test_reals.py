import numpy as np
import pytest

from smp_cli.formats.results.reals import spell_reals

CHANCE = np.random.default_rng(0)
POWERS = 10.0 ** np.arange(-120, 8)
VALUES = {
    "any size": 10.0 ** CHANCE.uniform(-120, 8, 50_000),
    "shares": CHANCE.random(50_000),
    "few digits": np.arange(20_000) / 2000,
    "ties": (CHANCE.integers(100_000, 1_000_000, 20_000) + 0.5) / 10.0 ** CHANCE.integers(5, 14, 20_000),
    "near a power of ten": np.outer(POWERS, 1 + np.outer([-1, 1], [0, *POWERS[104:116]]).ravel()),
    "single precision": CHANCE.random(5000).astype(np.float32),
    "odd": np.tile([0, 1, -0.25, 5e-324, 1e300, np.inf, np.nan], 500),
    "few": np.array([0, 0.5, 1e-7]),
}


@pytest.mark.parametrize("kind", VALUES)
def test_each_number_is_spelled_as_python_spells_it(kind):
    values = VALUES[kind]
    cells = spell_reals(values)
    assert cells.shape == values.shape
    spelled = [cell.replace(b"\0", b"").decode() for cell in cells.ravel().tolist()]
    assert spelled == [f"{value:.6g}" for value in values.ravel().tolist()]
