"""One column of a table of oils, as numbers in field units."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.notes import Finding, Note
from pvtlib.io._files.grid import Cell
from pvtlib.io._files.numbers import NumberStyle, not_a_number, split_unit
from pvtlib.io._headers.oil_columns import EASILY_MISTAKEN, OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column, agrees
from pvtlib.io._headers.terms import words
from pvtlib.io._oils.checks import check_limits
from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.units import UNITS, WATER_LB_FT3, dead_oil_density_g_cc, oil_gravity, unit_named

_UNITLESS = ("gas_gravity", "volume_factor", "molecular_weight")
_FIELD = re.compile("psi|scf|°[FR]")


def parse_column(
    typed: pd.Series, column: Column, style: NumberStyle
) -> tuple[pd.Series, Column, list[Finding]]:
    """The numbers as typed, and the cells that are not numbers."""
    values, unreadable = style.parse_many(typed.to_numpy())
    if unreadable.any() and column.unit:
        bare = {cell: _without_unit(column, cell) for cell in typed[unreadable].unique()}
        typed = typed.mask(unreadable, typed[unreadable].map(bare))
        values, unreadable = style.parse_many(typed.to_numpy())
    if unreadable.any() and not (style.grouping or style.decimal_comma):
        readings = [
            NumberStyle(comma).parse_many(typed.to_numpy()[unreadable]) for comma in (False, True)
        ]
        usual = [is_usual(numbers, column) for numbers, _ in readings]
        if sum(usual) == 1:
            values[unreadable], unreadable[unreadable.copy()] = readings[usual.index(True)]
            column = column.assuming(
                f"commas mark {'thousands' if usual[0] else 'decimals'}, by its values"
            )
    return (
        pd.Series(values, typed.index),
        column,
        [
            Finding(row, column.name, not_a_number(column.header, cell), True)
            for row, cell in typed[unreadable].items()
        ],
    )


def _without_unit(column: Column, cell: Cell) -> Cell:
    """A cell may repeat its column's unit."""
    number, text = split_unit(cell)
    unit = OILS.typed_unit(column.name, text)
    return number if unit and column.unit and agrees(unit, column.unit) else cell


def is_usual(numbers: Array, column: Column) -> bool:
    unit = column.unit or UNITS[QUANTITIES[column.name].dimension][0]
    _, low, high, _ = PLAUSIBLE[column.name]
    return bool(low <= pd.Series(unit.to_field(numbers[numbers > 0])).median() <= high)


def to_field_units(
    typed: pd.Series,
    column: Column,
    unreadable: list[Finding],
    known: pd.DataFrame,
    problems: list[ReadingProblem],
) -> tuple[pd.Series, Column, list[Finding]]:
    """With what no oil has set aside. If that is most of the column, its unit is in doubt.

    `known` are the other columns, for a unit that needs the oil's density.
    """
    column = _settle_unit(column, typed)
    assert column.unit is not None
    unit, name, unconverted = column.unit, column.name, []
    # A zero stands for missing, so it must not gain an offset; but a separator can be at 0 psig.
    zero = (typed == 0) & (not name.startswith(("separator_p", "separator_t", "gas_tc")))
    with np.errstate(divide="ignore"):
        values = pd.Series(unit.to_field(typed.to_numpy()), typed.index).mask(zero, 0)
    if unit.needs_density:
        density, source = _density_g_cc(name, known)
        reason = f"{column.header} is in {unit.name}, and cannot be converted without {source}"
        lacking = values.index[values.notna() & density.isna()]
        unconverted = [Finding(row, name, reason, True) for row in lacking]
        values = values * density
        column = column.assuming(f"converted from {unit.name} with {source}")
    found = [*unreadable, *check_limits(values, column)]
    rejected = [finding for finding in found if finding.set_aside]
    if len(rejected) - zero.sum() > max(1, (len(unreadable) + typed.count()) / 2):
        problems.append(_wrong_unit(typed, column, rejected[0]))
    aside = values.index.isin([finding.row for finding in rejected])
    return values.mask(aside), column, found + unconverted


def _density_g_cc(name: str, known: pd.DataFrame) -> tuple[pd.Series, str]:
    known = known.reindex(columns=["api", "temperature_f", "rho_ob_lb_ft3", "rho_o_lb_ft3"])
    if name == "mu_od_cp":
        density = dead_oil_density_g_cc(known["api"], known["temperature_f"])
        return density, "the density at that temperature, from the API"
    if name == "mu_ob_cp":
        return known["rho_ob_lb_ft3"] / WATER_LB_FT3, "the density at the bubble point"
    if name == "mu_o_cp":
        return known["rho_o_lb_ft3"] / WATER_LB_FT3, "the density at that pressure"
    return oil_gravity(known["api"]), "the stock-tank oil's density"


def _wrong_unit(typed: pd.Series, column: Column, first: Finding) -> ReadingProblem:
    assert column.unit is not None
    name, numbers = column.name, typed.to_numpy()
    text = (
        f"most of column {column.header!r} cannot be {name} in {column.unit.name} "
        f"(row {first.row}: {first.reason})"
    )
    flags = f". Correct it, give --unit {name}=UNIT, or skip the column with --column {name}="
    fitting = {
        unit.name: None
        for unit in OILS.units(name)
        if unit.name != column.unit.name and is_usual(numbers, replace(column, unit=unit))
    }
    if not fitting:
        return ReadingProblem(Note(text, flags=flags), columns={name: ""})
    flags += f" (its values would suit {', '.join(fitting)})"
    return ReadingProblem(Note(text, flags=flags), units={name: next(iter(fitting))})


def _settle_unit(column: Column, values: pd.Series) -> Column:
    dimension, terms = QUANTITIES[column.name].dimension, column.terms
    header = "".join(words(column.header))
    is_density = dimension == "oil_gravity" and (
        "dens" in header or bool(terms & {"density", "mass"})
    )
    is_api = "api" in header
    if (
        is_density
        and not is_api
        and not terms & {"tank", "dead", "residual", "standard", "specific"}
    ):
        column = column.assuming("of the stock-tank oil, not the live oil")
    if column.unit is not None:
        return column.assuming("absolute, not gauge") if column.unit.ambiguous else column
    unit, why = UNITS[dimension][0], "as no unit is given"
    if dimension == "density" or (dimension == "oil_gravity" and not is_api):
        middle = values[values > 0].median()
        light = "g/cc" if dimension == "density" else "specific gravity"
        name = light if middle < 1.2 else "kg/m³" if middle > 300 else "lb/ft³" * is_density
        if name:
            unit, why = unit_named(dimension, name), "by its values"
    elif dimension in (*_UNITLESS, "oil_gravity"):
        return replace(column, unit=unit)
    elif "kinematic" in terms:
        unit = next(unit for unit in OILS.units(column.name) if unit.needs_density)
    return replace(column, unit=unit).assuming(f"{unit.name}, {why}")


def doubting_field_units(settled: list[Column], typed: list[Column]) -> list[Column]:
    """In a metric table, the field unit is a poor guess for a column that shows none."""
    differing = [c for c in typed if OILS.dimensions.get(c.name) in EASILY_MISTAKEN]
    metric = [c.header for c in differing if c.unit and not _FIELD.search(c.unit.name)]
    bare = {c.position for c in differing if c.unit is None and metric}
    return [
        c.assuming(
            Note(f"but {metric[0]!r} is metric, so check this", flags=f" (--unit {c.name}=UNIT)")
        )
        if c.position in bare
        else c
        for c in settled
    ]
