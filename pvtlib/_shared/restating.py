"""Our sentences in the reader's units.

The library works and writes in field units, and a saved fluid stores such sentences. So they are
restated where they are shown. For that, a number must have its unit after it ("2300 psia",
"20 to 25000 psia", "between 400 and 500 psia") or its standard name before it.
"""

import re
from collections.abc import Iterable

from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.units import FT3_PER_BBL, UNITS, Unit, check_system, shown_unit

_METRIC = {
    units[0].name: shown_unit(dimension, "metric")
    for dimension, units in UNITS.items()
    if shown_unit(dimension, "metric") != units[0]
}
_METRIC["STB/MMscf"] = Unit("Sm³ per million Sm³", "", 1 / FT3_PER_BBL)
_NAMES = [name for name in PLAUSIBLE if QUANTITIES[name].unit in _METRIC]
_NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_NUMBERS = rf"(?:between {_NUMBER} and |{_NUMBER} to )?{_NUMBER}"
_AMOUNT = re.compile(
    r"(?<!\w)'[^']*'(?!\w)"  # a user's own words, which are passed over
    rf"|(?P<numbers>{_NUMBERS}) (?P<unit>{'|'.join(map(re.escape, _METRIC))})(?!\w)"
    rf"|(?:(?<=\()|(?<=, ))(?P<name>{'|'.join(_NAMES)})[ =](?P<values>{_NUMBERS})(?=[,)])"
)
_FEWEST_DIGITS, _MOST_DIGITS = 3, 5  # a sixth would show the rounding: 899.999 for 900


def system_of_columns(units: Iterable[tuple[str, str]]) -> str:
    """Given each column's standard name and its unit's: "metric" if most that can tell are."""
    telling = ("pressure", "temperature", "gas_oil_ratio")
    names = [u for n, u in units if u and n in QUANTITIES and QUANTITIES[n].dimension in telling]
    in_field = sum(name.startswith(("psi", "°F", "°R", "scf", "Mscf")) for name in names)
    return "metric" if names and len(names) >= 2 * in_field else "field"


def in_units(text: str, system: str) -> str:
    """
    >>> in_units("Pb is 2610.68 psia at 203 °F (rsb_scf_stb 20 to 1425).", "metric")
    'Pb is 180 bara at 95 °C (Rsb 3.56 to 253.8 Sm³/Sm³).'
    """
    return text if check_system(system) == "field" else _AMOUNT.sub(_restated, text)


def _restated(match: re.Match[str]) -> str:
    if match["unit"]:
        return _converted(match["numbers"], _METRIC[match["unit"]])
    if match["name"]:
        quantity = QUANTITIES[match["name"]]
        return f"{quantity.symbol} {_converted(match['values'], _METRIC[quantity.unit])}"
    return match[0]


def _converted(numbers: str, unit: Unit) -> str:
    """Each number keeps about as many digits as it had."""

    def convert(number: re.Match[str]) -> str:
        digits = len(number[0].partition("e")[0].replace(".", "").lstrip("-0"))
        digits = min(max(digits, _FEWEST_DIGITS), _MOST_DIGITS)
        value = unit.from_field(float(number[0]))
        return f"{float(f'{value:.{digits}g}'):z.10g}"

    return f"{re.sub(_NUMBER, convert, numbers)} {unit.name}"
