"""Which way a property moves with each input, and the oils at which an estimate moves otherwise."""

from collections.abc import Callable, Mapping

import numpy as np

from pvtlib._shared.arrays import Array, Mask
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


def wrong_ways(
    estimate: Callable[[dict[str, Array]], Array],
    columns: Mapping[str, Array],
    trends: Mapping[str, int],
) -> Mask:
    """The rows at which 1 % more of some input moves the estimate against its trend."""
    tied = [name for other, name in _MOVES_WITH.items() if other in columns]
    ways = {name: way for name, way in trends.items() if name in columns and name not in tied}
    if RECOMBINED_PB in columns:  # it moves with the others, whose own trends then mean nothing
        ways = {RECOMBINED_PB: 1}
    count = len(next(iter(columns.values())))
    stacked = {
        name: np.tile(values, 1 + len(ways)).astype(float) for name, values in columns.items()
    }
    for place, name in enumerate(ways, 1):
        values = columns[name]
        size = values if (values > 0).all() else values.std()
        stacked[name][place * count : (place + 1) * count] += _STEP * size
    here, *moved = np.reshape(estimate(stacked), (-1, count))
    with np.errstate(invalid="ignore"):
        changes = (np.reshape(moved, (-1, count)) - here) * np.reshape([*ways.values()], (-1, 1))
    return (changes < -_ROUNDING * np.abs(here)).any(axis=0)
