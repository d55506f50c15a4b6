"""Which way a property moves with each input, and the oils at which an estimate moves otherwise."""

from collections.abc import Callable, Collection, Mapping

import numpy as np

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib.quantities import RECOMBINED_PB

# Whether a property rises (1) or falls (-1) with an input, in every oil.
TRENDS = {
    "pb": {"rsb_scf_stb": 1, "temperature_f": 1, "gas_gravity": -1, "api": -1},
    "rs": {"pressure_psia": 1, "temperature_f": -1, "gas_gravity": 1, "api": 1},
    "bob": {"rsb_scf_stb": 1, "temperature_f": 1},
    "mu_od": {"temperature_f": -1, "api": -1},
    "mu_ob": {"rsb_scf_stb": -1, "temperature_f": -1, "api": -1},
}
# These hold only at or above the bubble point, so they are judged at real oils and on no grid.
UNDERSATURATED_TRENDS = {
    "co": {"rsb_scf_stb": 1, "temperature_f": 1, "pressure_psia": -1},
    "bo": {"rsb_scf_stb": 1, "temperature_f": 1, "pressure_psia": -1},
    "rho_ob": {"rsb_scf_stb": -1, "temperature_f": -1, "api": -1},
    "mu_o": {"mu_ob_cp": 1, "pressure_psia": 1},
}
# Where the first is an input too, the second cannot move alone, and has no trend of its own.
_MOVES_WITH = {"oil_molecular_weight": "api", "gas_tc_f": "gas_gravity"}
_STEP, _ROUNDING = 0.01, 1e-9
_MOST_OILS, _BETWEEN = 1000, 400

Columns = Mapping[str, Array]
Estimate = Callable[[dict[str, Array]], Array]


def applicable(trends: Mapping[str, int], names: Collection[str]) -> dict[str, int]:
    """The trends that a model of these inputs must keep."""
    if RECOMBINED_PB in names:  # it moves with the others, whose own trends then mean nothing
        return {RECOMBINED_PB: 1}
    tied = [name for other, name in _MOVES_WITH.items() if other in names]
    return {name: way for name, way in trends.items() if name in names and name not in tied}


def with_small_steps(columns: Columns, names: Collection[str]) -> dict[str, Array]:
    """The rows, and then the same rows again with 1 % more of each of these inputs in turn."""
    count = len(next(iter(columns.values())))
    stacked = {n: np.tile(values, 1 + len(names)).astype(float) for n, values in columns.items()}
    for place, name in enumerate(names, 1):
        values = columns[name]
        size = values if (values > 0).all() else values.std()
        stacked[name][place * count : (place + 1) * count] += _STEP * size
    return stacked


def rises(values: Array, ways: Mapping[str, int]) -> Array:
    """From the values at `with_small_steps`: how far each step goes the right way, by input."""
    here, *moved = np.reshape(values, (1 + len(ways), -1))
    with np.errstate(invalid="ignore"):
        return (np.reshape(moved, (-1, len(here))) - here) * np.reshape([*ways.values()], (-1, 1))


def wrong_ways(estimate: Estimate, columns: Columns, trends: Mapping[str, int]) -> dict[str, Mask]:
    """By input, the rows at which 1 % more of it moves the estimate against its trend."""
    ways = applicable(trends, columns)
    values = estimate(with_small_steps(columns, ways))
    here = np.reshape(values, (1 + len(ways), -1))[0]
    return dict(zip(ways, rises(values, ways) < -_ROUNDING * np.abs(here), strict=True))


def at_and_between(columns: Columns) -> dict[str, Array]:
    """The oils, and points on the lines that join pairs of them."""
    rng, count = np.random.default_rng(0), len(next(iter(columns.values())))
    oils = rng.permutation(count)[:_MOST_OILS]
    (first, second), shares = rng.integers(count, size=(2, _BETWEEN)), rng.random(_BETWEEN)
    return {
        name: np.append(values[oils], moved(values, first, first, second, shares))
        for name, values in columns.items()
    }


def moved(values: Array, rows: Indices, start: Indices, end: Indices, shares: Array) -> Array:
    """These rows' values, each moved by a share of the way from one row to another."""
    if (values > 0).all():
        return values[rows] * (values[end] / values[start]) ** shares
    return np.clip(values[rows] + shares * (values[end] - values[start]), min(values), max(values))
