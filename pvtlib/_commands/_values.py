"""The numbers that `table` and `simulate` take as flags, each of which may end in its unit."""

import warnings
from argparse import Namespace

import numpy as np

from pvtlib._shared.oil_checks import beyond_limits
from pvtlib.errors import InputError
from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.units import UNITS, Unit, shown_unit

_MOLE_FRACTION = (
    Unit("fraction", "fraction"),
    Unit("mol %", "pct percent molpct molepct", 1e-2),
    Unit("ppm", "ppm ppmv", 1e-6),
)
_OWN_UNITS = {
    "salinity_ppm": (Unit("ppm", "ppm ppmw mgkg"), Unit("wt %", "pct percent wtpct", 1e4)),
    **dict.fromkeys(("y_n2", "y_co2", "y_h2s"), _MOLE_FRACTION),
}
_ENDINGS_THAT_NAME_A_UNIT = ("-f", "-psia")


def flag_values(arguments: Namespace) -> dict[str, float]:
    """By their standard names, and in field units."""
    values, bare = dict[str, float](), []
    for name, flag, text in arguments.values:
        value, unit = _parse(name, flag, text)
        if name == "rsb_scf_stb" and value == 0:
            if not arguments.dead_oil:
                raise InputError(f"{flag} is 0. For an oil without gas, add --dead-oil.")
            continue
        if name in PLAUSIBLE:
            reason, is_impossible = beyond_limits(value, name, flag, unit)
            if is_impossible:
                raise InputError(f"{reason}.")
        if name in values:
            warnings.warn(f"{flag} is given more than once, and {text} is used.", stacklevel=2)
        if unit and unit.ambiguous:
            warnings.warn(f"{flag} {text} was read as absolute, not gauge.", stacklevel=2)
        if unit is None and _may_be_meant_in(arguments.units, name, flag):
            bare.append(f"{flag} {text} as {QUANTITIES[name].unit}")
        values[name] = value
    if bare:
        warnings.warn(
            f"--units is for the results, and bare numbers were read in field units: "
            f"{', '.join(bare)}. Give each its unit, as in 95degC, 110Sm3/Sm3 or 180bara.",
            stacklevel=2,
        )
    return values


def _parse(name: str, flag: str, text: str) -> tuple[float, Unit | None]:
    try:
        if np.isfinite(value := float(text)):
            return value, None
    except ValueError:
        pass
    from pvtlib.io._oils.constants import parse_value  # bare numbers need not wait for the readers

    return parse_value(flag, text, _OWN_UNITS.get(name) or UNITS[QUANTITIES[name].dimension])


def _may_be_meant_in(system: str, name: str, flag: str) -> bool:
    """Whether the number would be another in that system. A volume factor's would not."""
    unit = shown_unit(QUANTITIES[name].dimension, system)
    return unit.factor != 1 and not flag.endswith(_ENDINGS_THAT_NAME_A_UNIT)
