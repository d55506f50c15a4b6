"""Numbers as the guided start takes and shows them: in the system of units that was chosen."""

import math
from typing import Any

from pvtlib._shared.restating import system_of_columns
from pvtlib.errors import InputError
from pvtlib.io import Preview, ReadingProblem
from pvtlib.io._files.numbers import NumberStyle
from pvtlib.io._oils.constants import parse_constants
from pvtlib.quantities import PLAUSIBLE, quantity_of
from pvtlib.units import shown_unit


def unit_of(column: str, units: str) -> str:
    """Empty for a gas gravity, and for a column of the user's own."""
    dimension = quantity_of(column).dimension
    return "" if dimension == "gas_gravity" else shown_unit(dimension, units).name


def unit_label(column: str, unit: str, units: str) -> str:
    """A volume factor is the same number in both systems, so the reader has one name for it."""
    quantity = quantity_of(column)
    is_either = quantity.dimension == "volume_factor" and unit == quantity.unit
    return unit_of(column, units) if is_either else unit


def shown(column: str, values: Any, units: str) -> Any:
    return shown_unit(quantity_of(column).dimension, units).from_field(values)


def with_unit(column: str, typed: str, units: str) -> str:
    """A bare number is in the unit that the form shows, but a reader would take the field unit."""
    unit = shown_unit(quantity_of(column).dimension, units)
    is_converted = (unit.factor, unit.offset) != (1, 0)
    is_bare = NumberStyle().parse(typed.strip()) is not None
    return f"{typed.strip()} {unit.name}" if is_converted and is_bare else typed


def number_in(column: str, typed: str, units: str) -> float:
    """In field units. The number may end in a unit of its own, as in 18 MPa."""
    value: Any = NumberStyle(grouping=False).parse(typed.strip())
    advice = "a number, with a decimal point"
    if column in PLAUSIBLE:
        given = {column: with_unit(column, typed, units)}
        value = parse_constants(given, list[ReadingProblem]()).get(column)
        low, *_, high = (shown(column, end, units) for end in PLAUSIBLE[column])
        advice += f", from {low:.4g} to {high:.4g} {unit_of(column, units)}".rstrip()
    if value is None or not math.isfinite(value):
        raise InputError(f"The {quantity_of(column).label} is given as {typed!r}. Give {advice}.")
    return value


def system_of(preview: Preview) -> str:
    return system_of_columns((column.name, column.unit) for column in preview.columns)
