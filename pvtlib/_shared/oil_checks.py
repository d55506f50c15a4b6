"""The checks of one oil, whether it is a row of a table or a few typed values."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Finding
from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.units import UNITS, WATER_LB_FT3, Unit, oil_gravity

_DENSEST_LIVE_OIL = 1.03  # of its stock-tank oil: cold, and saturated with CO2
_ORDERED_PAIRS = (
    (
        "pressure_psia",
        "pb_psia",
        "the pressure is below the bubble point, so the row is not used for undersaturated "
        "properties; check that its gas-oil ratio is the one at the bubble point",
    ),
    ("bob_rb_stb", "bo_rb_stb", "Bo is larger than Bob"),
    ("mu_od_cp", "mu_ob_cp", "the saturated oil is more viscous than the dead oil"),
)


def unit_to_quote(name: str, typed: Unit | None) -> Unit:
    """The unit that a value was typed in, unless only the oil's density could convert it back."""
    return typed if typed and not typed.needs_density else UNITS[QUANTITIES[name].dimension][0]


def beyond_limits(
    value: float, name: str, label: str, typed: Unit | None = None
) -> tuple[str, bool]:
    """What is odd about a value in field units, if anything, and whether no oil could have it.

    The words are in the unit that it was `typed` in.
    """
    lowest, low, high, highest = PLAUSIBLE[name]
    if low <= value <= high:
        return "", False
    if value == 0 and lowest > 0:
        return f"{label} is 0; leave a missing value blank", True
    unit = unit_to_quote(name, typed)
    shown = unit.from_field(np.float64(value))
    # A volume factor is the same number in every unit, and a gas gravity has none.
    is_a_ratio = QUANTITIES[name].dimension in ("gas_gravity", "volume_factor")
    ending = "" if is_a_ratio else f" {unit.name}"
    stated = f"{label} is {shown:g}{ending}"

    def span(*ends: float) -> str:
        rounded = (float(f"{end:.4g}") for end in sorted(map(unit.from_field, ends)))
        return " to ".join(f"{end:g}" for end in rounded) + ending

    if lowest <= value <= highest:
        return f"{stated}, outside the usual {span(low, high)}", False
    if shown < 0 < unit.from_field(lowest):
        return f"{stated}, but cannot be negative", True
    if name == "gas_gravity" and value < lowest:
        return f"{stated}, lighter than methane", True
    return f"{stated}; an oil has {span(lowest, highest)}", True


def check_rows(numbers: pd.DataFrame, are_steps: bool = False) -> Iterator[Finding]:
    for larger, smaller, reason in _ORDERED_PAIRS[are_steps:]:  # steps are meant to go below Pb
        if larger in numbers and smaller in numbers:
            for row in numbers.index[numbers[larger] < numbers[smaller]]:
                yield Finding(row, larger, reason, False)
    if {"rho_ob_lb_ft3", "api"} <= set(numbers):
        ratios = numbers["rho_ob_lb_ft3"] / (WATER_LB_FT3 * oil_gravity(numbers["api"]))
        for row, ratio in ratios[ratios > 1].items():
            reason = f"the live oil is {100 * (ratio - 1):.1f} % denser than its stock-tank oil"
            yield Finding(row, "rho_ob_lb_ft3", reason, ratio > _DENSEST_LIVE_OIL)
