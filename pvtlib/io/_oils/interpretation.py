"""From a table's cells and the meaning of its columns to checked values in field units."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Finding
from pvtlib._shared.oil_checks import check_rows
from pvtlib.errors import InputError
from pvtlib.io._files.grid import UNCALCULATED, stripped
from pvtlib.io._files.numbers import NumberStyle, detect_style, merge_near_equals
from pvtlib.io._headers.oil_columns import LABELS, MARK, OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column
from pvtlib.io._oils.checks import dropped_digits, pasted_columns, repeated_oils
from pvtlib.io._oils.composition import complete_gas_gravity, read_composition, spread_over_steps
from pvtlib.io._oils.constants import GOR_BASIS, Constants, fill_constants
from pvtlib.io._oils.marks import is_mark, unmarked_pressures
from pvtlib.io._oils.separator_gas import add_tank_gas
from pvtlib.io._oils.steps import Reading, read_steps
from pvtlib.io._oils.values import doubting_field_units, parse_column, to_field_units
from pvtlib.units import ATMOSPHERE_PSIA

DECIMAL_COMMAS = "Commas were read as decimal marks."


def interpret(
    cells: pd.DataFrame,
    findings: list[Finding],
    assigned: list[Column],
    constants: Constants,
    notes: list[str],
    problems: list[ReadingProblem],
) -> tuple[Reading, NumberStyle]:
    """`findings` are the rows that are no oils."""
    constants = dict(constants)
    gor_basis = constants.pop(GOR_BASIS, None)
    oils = cells.drop(index=[finding.row for finding in findings]) if findings else cells
    if oils.empty:
        why = f"; {findings[0]}" if findings else ", since none holds a number"
        raise InputError(f"no row can be read{why}.")
    positions = [column.position for column in assigned if column.name not in LABELS]
    style = detect_style(row[p] for row in oils.to_numpy() for p in positions)
    if style.decimal_comma:
        notes.append(DECIMAL_COMMAS)
    numeric = [column for column in assigned if column.name in OILS.dimensions]
    blank = pd.DataFrame(index=oils.index)
    reading = Reading(blank, blank.copy(), [], findings, notes)
    marked = _read_numbers(reading, oils, numeric, style, constants, problems)
    for column in (column for column in assigned if column.name in LABELS):
        reading.data[column.name] = _labels(oils.iloc[:, column.position], column.name)
        reading.columns.append(column)
    if "field" in reading.data:
        _settle_fields(reading)
    reading.columns = doubting_field_units(reading.columns, assigned)
    reading.columns.sort(key=lambda column: column.position)
    reading.data = reading.data[[column.name for column in reading.columns]]
    if marked.any():
        reading.data[MARK] = marked | reading.data.get(MARK, False)
    if not (are_steps := read_steps(reading, constants)):
        _complete_single_rows(reading, constants)
    if _is_rs_only_rsb(reading.data):
        reading.leave_unread("rs_scf_stb")
    _check(reading, are_steps)
    reading.data = reading.data.drop(columns=MARK, errors="ignore").reindex(cells.index)
    if components := [column for column in assigned if column.name not in OILS.aliases]:
        gases = read_composition(oils, components, style, reading.findings)
        if are_steps and "sample" in reading.data:
            gases = spread_over_steps(gases, reading.data["sample"][oils.index], reading.findings)
        reading.data, reading.columns = reading.data.join(gases), reading.columns + components
        notes.append("The composition was read as that of the solution gas, in moles.")
        complete_gas_gravity(reading.data, gases, reading.findings, notes)
    add_tank_gas(reading, gor_basis, are_steps, problems)
    reading.findings.sort(key=lambda finding: finding.row)
    return reading, style


def _settle_fields(reading: Reading) -> None:
    names = reading.data["field"]
    given = names[names != ""]
    is_a_guess = any(column.name == "field" and column.doubt for column in reading.columns)
    is_a_guess = is_a_guess and given.nunique() >= len(given) / 2  # a field has several oils
    if is_a_guess and all(re.fullmatch(r"\d+[.,]\d+", name) for name in given.unique()):
        reading.leave_unread("field")  # empty, or a measurement such as the reservoir's depth
    elif names.iloc[0] and 1 < len(given) <= len(names) / 3 and given.is_unique:  # as if merged
        reading.data["field"] = names.mask(names == "").ffill()
        reading.notes.append("Each field is named once, so its name was copied to the rows below.")


def _labels(cells: pd.Series, name: str) -> pd.Series:
    if name == MARK:
        return cells.isin([cell for cell in set(cells) if is_mark(cell)])
    texts = stripped(cells.to_numpy())
    texts[texts == UNCALCULATED] = ""
    return pd.Series(texts, cells.index, str)


def _read_numbers(
    reading: Reading,
    oils: pd.DataFrame,
    columns: list[Column],
    style: NumberStyle,
    constants: Constants,
    problems: list[ReadingProblem],
) -> pd.Series:
    """The rows whose pressure is marked as the bubble point."""
    numbers, parsed = reading.data, []
    marked = at_atmosphere = pd.Series(False, oils.index)
    for column in columns:
        typed = oils.iloc[:, column.position]
        if column.name == "pressure_psia":
            typed, marked, at_atmosphere = unmarked_pressures(typed)
        numbers[column.name], column, unreadable = parse_column(typed, column, style)
        reading.zeros[column.name] = numbers[column.name] == 0
        parsed.append((column, unreadable))
    headers = {column.name: column.header for column in columns}
    for name, values in zip(headers, merge_near_equals([numbers[n] for n in headers]), strict=True):
        numbers[name] = values
    _set_aside(numbers, pasted_columns(numbers, headers), reading.findings)
    for column, unreadable in sorted(parsed, key=lambda pair: _needs_density(pair[0])):
        name, known, faults = column.name, numbers, list[ReadingProblem]()
        if _needs_density(column):
            known = numbers.assign(**{key: np.nan for key in constants if key not in numbers})
            known = known.fillna({k: v for k, v in constants.items() if not isinstance(v, str)})
        numbers[name], column, found = to_field_units(
            numbers[name], column, unreadable, known, faults
        )
        if faults and column.terms == {"density"} and column.doubt:
            del numbers[name]  # a bare "Density" that no oil has is that of something else
            continue
        problems += faults
        reading.columns.append(column)
        reading.findings += found
    if at_atmosphere.any():
        numbers.loc[at_atmosphere, "pressure_psia"] = ATMOSPHERE_PSIA
    return marked


def _needs_density(column: Column) -> bool:
    return column.unit.needs_density if column.unit else "kinematic" in column.terms


def _complete_single_rows(reading: Reading, constants: Constants) -> None:
    data = reading.data
    if MARK in data and "pressure_psia" in data and "pb_psia" not in data:
        data["pb_psia"] = data["pressure_psia"].where(data[MARK])
        reading.notes.append("Pb is the pressure of each row that is marked as a bubble point.")
    fill_constants(data, constants, reading.notes)


def _is_rs_only_rsb(data: pd.DataFrame) -> bool:
    """Beside Rsb, an Rs says nothing more unless some row lies below the bubble point."""
    if not {"rs_scf_stb", "rsb_scf_stb", "pb_psia", "pressure_psia"} <= set(data):
        return False
    return bool(data["pb_psia"].notna().all() and (data["pressure_psia"] >= data["pb_psia"]).all())


def _check(reading: Reading, are_steps: bool) -> None:
    data = reading.data
    names = [name for name in data if name in OILS.dimensions]
    _set_aside(data, check_rows(data, are_steps), reading.findings)
    reading.findings += repeated_oils(data[names])
    if not are_steps:
        reading.findings += dropped_digits(data, {c.name: c for c in reading.columns})


def _set_aside(numbers: pd.DataFrame, found: Iterable[Finding], findings: list[Finding]) -> None:
    new = list(found)
    for name in {finding.column for finding in new}:
        numbers.loc[[f.row for f in new if f.set_aside and f.column == name], name] = np.nan
    findings += new
