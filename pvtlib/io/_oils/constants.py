"""Values that hold for the whole table, and that the user gives beside it."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Note
from pvtlib._shared.oil_checks import beyond_limits
from pvtlib._shared.text import count
from pvtlib.errors import InputError, unknown_name
from pvtlib.io._files.numbers import NumberStyle
from pvtlib.io._headers.assignment import column_name
from pvtlib.io._headers.oil_columns import MARK, OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import recognise
from pvtlib.io._headers.terms import words
from pvtlib.io._headers.vocabulary import spelled_unit
from pvtlib.quantities import QUANTITIES
from pvtlib.units import Unit

BASES = ("differential", "separator", "unknown")
GOR_BASIS, _GOR_BASES = "gor_basis", ("separator", "total")
Constants = dict[str, float | str]


def parse_constants(typed: Mapping[str, float | str], problems: list[ReadingProblem]) -> Constants:
    """Under the standard names and in field units. A value may end in its unit: "88 degC"."""
    constants = Constants()
    for key, value in typed.items():
        try:
            name, parsed = _parse(key, value)
            if constants.setdefault(name, parsed) != parsed:
                raise InputError(f"{name} is set twice.")
        except InputError as error:
            problems.append(ReadingProblem(str(error)))
    return constants


def _parse(key: str, typed: float | str) -> tuple[str, float | str]:
    if words(key) == words(GOR_BASIS):
        if typed not in _GOR_BASES:
            raise unknown_name(GOR_BASIS, typed, _GOR_BASES)
        return GOR_BASIS, typed
    header = recognise(OILS, 0, key)
    unit = header.unit if header else None
    name = header.name if header and unit else column_name(OILS, key)
    if name == "basis" and typed not in BASES:
        raise unknown_name("basis", typed, BASES)
    if name == MARK or name not in OILS.dimensions:
        return name, str(typed)
    units = [u for u in OILS.units(name) if not u.needs_density]
    value, unit = parse_value(key, typed, units, unit)
    reason, is_impossible = beyond_limits(value, name, name, unit)
    if is_impossible:
        raise InputError(f"{reason}.")
    return name, value


def parse_value(
    label: str, typed: float | str, units: Sequence[Unit], implied: Unit | None = None
) -> tuple[float, Unit]:
    """A number that may end in one of `units`: its value in the first of them, and its own unit.

    A bare number is in the `implied` unit, or else in the first.
    """
    match = re.fullmatch(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*([^\d,].*|1/.*)?", str(typed))
    value = NumberStyle().parse(match[1]) if match else None
    if match is None or value is None or not math.isfinite(value):
        raise InputError(f"{label} is set to {typed!r}. Give a number, with a decimal point.")
    # A standard name says the unit that is kept, so the value's own unit comes first.
    unit = spelled_unit(units, "".join(words(match[2]))) if match[2] else implied or units[0]
    if unit is None or unit not in units:
        known = ", ".join(dict.fromkeys(u.name for u in units))
        raise InputError(f"{label} is set to {typed!r}, but its unit must be one of {known}.")
    with np.errstate(divide="ignore"):
        return float(unit.to_field(np.array(value))), unit


def stated(name: str, value: float | str) -> str:
    if isinstance(value, str):
        return value
    quantity = QUANTITIES[name]
    return f"{value:.5g}" + ("" if quantity.dimension == "gas_gravity" else f" {quantity.unit}")


def fill_constants(data: pd.DataFrame, constants: Constants, notes: list[str]) -> None:
    """Where the table has no value of its own. The basis alone overrides the table's."""
    for name, value in constants.items():
        given = f"{name} = {stated(name, value)}"
        if name not in data or name == "basis":
            data[name] = value
            notes.append(f"{given} was set for every row.")
        elif (blank := data[name].isna() | (data[name] == "")).any():
            data.loc[blank, name] = value
            notes.append(f"{given} was set for the {count(blank.sum(), 'row')} without one.")
        else:
            flags = f" To replace them, add --column {name}="
            notes.append(Note(f"{given} is not used, as every row has its own.", flags=flags))
