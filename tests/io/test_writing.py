"""Results are written with the digits that Python's `repr` gives them."""

import numpy as np
import pytest

from pvtlib.io._float_texts import float_texts

RANDOM = np.random.default_rng(0)
EDGES = np.concatenate([10.0 ** np.arange(-6, 18), 2.0 ** np.arange(-20, 60)])


@pytest.mark.parametrize(
    "values",
    [
        RANDOM.uniform(500, 6000, 20_000),
        10 ** RANDOM.uniform(-6, 18, 20_000),
        np.concatenate([(10 ** RANDOM.uniform(-4, 9, 1000)).round(n) for n in range(14)]),
        RANDOM.integers(1, 2**40, 20_000) / 2.0 ** RANDOM.integers(0, 40, 20_000),
        np.concatenate([np.nextafter(EDGES, 0), EDGES, np.nextafter(EDGES, np.inf)]),
        np.array([np.inf, -np.inf, 0.0, -0.0, -1.5, 5e-324]),
        np.array([]),
    ],
    ids=["pressures", "any size", "rounded", "ties", "edges", "special", "none"],
)
def test_floats_are_spelled_as_by_repr(values):
    assert float_texts(values) == list(map(repr, values.tolist()))


def test_a_missing_result_is_blank():
    assert float_texts(np.array([np.nan, 0.1])) == ["", "0.1"]
