"""A fluid as Eclipse 300 keywords. One value on a line, and a comment after each list, suit the
strictest of the programs that read them."""

import math
import re
import warnings
from collections.abc import Iterable, Sequence

import numpy as np

from pvtlib import __version__
from pvtlib._shared.arrays import Array
from pvtlib.eos._e300_reading import KEYWORDS, UNIT_SYSTEMS
from pvtlib.eos._fluid import Fluid
from pvtlib.errors import unknown_name
from pvtlib.units import ATMOSPHERE_PSIA, GAS_CONSTANT, STANDARD_F

_UNIT_NAMES = {"metric": ("C", "K", "bara", "m3/kmol"), "field": ("F", "R", "psia", "ft3/lbmol")}
_LONGEST_NAME = 8
_PER_LINE = 5  # Eclipse reads 132 characters of a line
_PARACHORS = {"N2": 41.0, "CO2": 78.0, "H2S": 80.0}
_NO_HEAVY_OIL = (
    "Eclipse 300 has no keyword for this fluid's heavy-oil viscosity term, so the file gives "
    "lower viscosities than the tuned fluid."
)


def e300_text(fluid: Fluid, name: str, temperature_f: float, units: str) -> str:
    if units not in _UNIT_NAMES:
        raise unknown_name("unit system", units, _UNIT_NAMES)
    system, (degrees, absolute, pressure, volume) = UNIT_SYSTEMS[units.upper()], _UNIT_NAMES[units]
    title = re.sub(r"[^ -~]", "?", name)[:80]
    lines = [f"-- Fluid: {title}", f"-- Written by pvtlib {__version__}"]
    if fluid.heavy_oil:
        warnings.warn(_NO_HEAVY_OIL, stacklevel=3)
        lines.append("-- The fluid's heavy-oil viscosity term is missing: it has no keyword.")

    def add(keyword: str, comment: str, rows: Iterable[str]) -> None:
        *first, last = rows
        lines.extend([f"-- {comment}", keyword, *first, f"{last} /"])

    def each(keyword: str, comment: str, values: Array) -> None:
        add(keyword, comment, (_row([value]) for value in values))

    # A bare METRIC or FIELD is valid only in RUNSPEC, and this file is included in PROPS.
    add("FILEUNIT", "Units", [units.upper()])
    add("NCOMPS", "Number of components", [str(len(fluid.z))])
    add("EOS", "Equation of state", [fluid.equation.upper().rstrip("678")])
    if fluid.equation == "pr78":
        lines.append("PRCORR")
    reservoir, standard = (np.array([temperature_f, STANDARD_F]) - system.zero_f) / system.degree
    if not math.isnan(reservoir):
        add("RTEMP", f"Reservoir temperature ({degrees})", [_row([reservoir])])
    conditions = _row([standard, ATMOSPHERE_PSIA / system.pressure])
    add("STCOND", f"Standard conditions ({degrees}, {pressure})", [conditions])
    add("CNAMES", "Component names", _short_names(fluid.names))
    each("TCRIT", f"Critical temperatures ({absolute})", fluid.tc_r / system.degree)
    each("PCRIT", f"Critical pressures ({pressure})", fluid.pc_psia / system.pressure)
    each("ACF", "Acentric factors", fluid.omega)
    each("OMEGAA", "Omega a", fluid.omega_a)
    each("OMEGAB", "Omega b", fluid.omega_b)
    each("MW", "Molecular weights", fluid.molecular_weight)
    each("TBOIL", f"Boiling points ({absolute}), estimated", _boiling_r(fluid) / system.degree)
    each("VCRIT", f"Critical volumes for viscosity ({volume})", fluid.vc_ft3_lbmol / system.volume)
    critical_z = fluid.vc_ft3_lbmol * fluid.pc_psia / (GAS_CONSTANT * fluid.tc_r)
    each("ZCRIT", "Critical Z factors of those volumes", critical_z)
    each("SSHIFT", "Volume shifts over the covolume", fluid.shift)
    each("PARACHOR", "Parachors, estimated", _parachors(fluid))
    each("ZI", "Mole fractions", fluid.z)
    if triangle := [row[:place] for place, row in enumerate(fluid.kij)][1:]:
        pieces = (row[i : i + _PER_LINE] for row in triangle for i in range(0, len(row), _PER_LINE))
        add("BIC", "Interaction coefficients, the lower triangle", [*map(_row, pieces), ""])
        lines[-1] = "/"
    add("LBCCOEF", "Lohrenz-Bray-Clark viscosity coefficients", [_row(fluid.lbc)])
    return "\n".join([*lines, "-- End of the fluid", ""])


def _row(values: Iterable[float]) -> str:
    return "".join(f"  {value:.12g}" for value in values)


def _short_names(names: Sequence[str]) -> list[str]:
    """Eclipse keeps eight characters, and these need no quotes."""
    short: list[str] = []
    for place, name in enumerate(names, 1):
        text = re.sub(r"[^A-Za-z0-9+-]+|--+", "_", name)
        text = (text if text[:1].isalpha() else f"F{text}")[:_LONGEST_NAME]
        while text.upper() in (*map(str.upper, short), *KEYWORDS):
            text, place = f"{text[:4]}_{place}", place + 1
        short.append(text)
    return short


def _boiling_r(fluid: Fluid) -> Array:
    """Edmister's (1958) acentric factor, solved for the boiling point."""
    return fluid.tc_r / (1 + 3 / 7 * np.log10(fluid.pc_psia / ATMOSPHERE_PSIA) / (1 + fluid.omega))


def _parachors(fluid: Fluid) -> Array:
    """A straight line through the paraffins' values."""
    line = 25.2 + 2.86 * fluid.molecular_weight
    return np.array([_PARACHORS.get(*pair) for pair in zip(fluid.names, line, strict=True)])
