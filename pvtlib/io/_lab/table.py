"""One table of a laboratory report. A bad value stops the reading: a stage cannot be set aside."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from pvtlib._shared.files import read_bytes
from pvtlib.errors import InputError
from pvtlib.io._files.grid import Cell
from pvtlib.io._files.numbers import (
    NumberStyle,
    detect_style,
    is_number,
    merge_near_equals,
    not_a_number,
)
from pvtlib.io._files.text import decoded
from pvtlib.io._files.workbooks import is_workbook
from pvtlib.io._headers.assignment import assign, column_name
from pvtlib.io._headers.layout import Layout, candidate_grids, find_table
from pvtlib.io._headers.recognition import Column
from pvtlib.io._headers.terms import words
from pvtlib.io._lab.columns import COLUMNS, MOLE_SHARES, TABLES, vocabulary
from pvtlib.io._lab.spaces import spaced_grid
from pvtlib.units import ATMOSPHERE_PSIA, UNITS

_POINT = (
    r"(p[ _]?(?:b|bp|bub|d|dp|dew|sat)|[bd]\.?p\.?|(?:bubble|dew|sat(?:uration)?)(?:[ -]?p\w+)?)"
)
_SATURATION_MARK = re.compile(
    rf"^\s*{_POINT}\s*[=:-]?\s*(?=\d)|(?<=[\d*])\s*[(\[=]?\s*{_POINT}\s*[)\]]?\s*$|\*+\s*$", re.I
)
_NEXT_STAGE = re.compile(r"^\s*to\s+(?=\d)|(?<=\d)\s+to\s*$", re.I)  # as in "50 to", "0"
_LARGEST_SPACED = 200_000
_MOST_ROWS = 1000
_ATMOSPHERE = ("atm", "atmospheric")
_NO_UNIT_NEEDED = (
    "amount",
    "ratio",
    "gas_gravity",
    "volume_factor",
    "molecular_weight",
    "per_cent",
)


def read_lab_table(
    kind: str,
    path: Path,
    notes: list[str],
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Under the standard names and in their units. The index is the row number in the file.

    `attrs` has each column's header as typed, and the `marks` of a saturation pressure.
    """
    content, own, known = read_bytes(path), list[str](), vocabulary(kind)
    try:
        grids = candidate_grids(content, sheet, own)
        is_text = len(content) < _LARGEST_SPACED and not is_workbook(content)
        if is_text and (spaced := spaced_grid(decoded(content), known)):
            grids = {"": spaced}
        layout = find_table(known, grids, columns or {}, own, units)
        assigned = assign(known, layout.headers, columns or {}, units or {})
        table = _interpret(kind, layout, assigned, own)
        told = {column_name(known, name) for name in units or {}}
        told |= {column.name for column in assigned if column.position in layout.shown_as_per_cent}
        _settle_fractions(kind, table, told, own)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    notes += [f"{path.name}: {note}" for note in own]
    return table


def _interpret(kind: str, layout: Layout, assigned: list[Column], notes: list[str]) -> pd.DataFrame:
    if len(layout.cells) > _MOST_ROWS:
        raise InputError(f"it is over the limit of {_MOST_ROWS} rows for a laboratory's table.")
    key, *others = TABLES[kind].split()
    columns = {column.name: column for column in assigned}
    if key not in columns or len(columns) < 2:
        raise InputError(f"it needs a column for {key}, and one of {', '.join(others)}.")
    read = {column.position for column in assigned}
    unread = [
        text or f"#{i + 1}"
        for i, text in enumerate(layout.headers)
        if i not in read and (text or any(is_number(row[i]) for row in layout.rows.values()))
    ]
    if unread:
        notes.append(f"columns not used: {', '.join(map(repr, unread))}")
    notes += (f"column {c.header!r}: {text}" for c in assigned for text in c.assumptions)
    numeric = [column for column in assigned if column.name in COLUMNS]
    rows = _data_rows(layout, columns[key], numeric, notes)
    style = detect_style(row[column.position] for row in rows.values() for column in numeric)
    table = pd.DataFrame(index=pd.Index(rows, name="row"))
    for column in assigned:
        cells = {number: row[column.position] for number, row in rows.items()}
        if column.name in COLUMNS:
            table[column.name] = _numbers(cells, column, style, notes)
        else:
            table[column.name] = [str(cell).strip() for cell in cells.values()]
    for number in table.index[table[key].isna() | (table[key] == "")]:
        raise InputError(f"row {number} has no {columns[key].header}.")
    if columns[key].unit in MOLE_SHARES:
        table = table.rename(columns={key: "added_mol_pct"})
    table = table.dropna(axis=1, how="all")
    table.attrs["headers"] = {column.name: column.header for column in assigned}
    table.attrs["unitless"] = [column.name for column in numeric if column.unit is None]
    if key == "pressure_psia":
        typed = {n: str(layout.rows[n][columns[key].position]) for n in rows}
        table.attrs["marks"] = [
            (table[key][n], _kind_of_point(mark[1] or mark[2]))
            for n, cell in typed.items()
            if (mark := _SATURATION_MARK.search(cell)) and (mark[1] or mark[2])
        ]
    return table


def _kind_of_point(mark: str) -> str:
    return {"b": "bubble", "d": "dew"}.get(mark.lower().lstrip("p_ ")[0], "")


def _settle_fractions(kind: str, table: pd.DataFrame, told: set[str], notes: list[str]) -> None:
    """A depletion produces far more than 1 % of its gas, but a lean gas may drop less liquid."""
    headers, unitless = table.attrs["headers"], table.attrs.pop("unitless")
    shares = [name for name in ("produced_pct", "methane_pct", "liquid_pct") if name in table]
    scales = set[int]()
    for name in shares:
        is_small = 0 < table[name].max() <= 1 and name not in told
        is_sure = name != "liquid_pct" and (name == "methane_pct" or len(table) > 2)
        if name in unitless and is_small and (is_sure or scales == {100}):
            table[name] *= 100
            scales.add(100)
            notes.append(f"column {headers[name]!r} was read as fractions, as none is over 1")
        elif is_small and (is_sure or (name in unitless and scales != {1})):
            raise InputError(
                f"column {headers[name]!r} has no value over 1. Is it in per cent or in fractions? "
                f"Write `{kind}: {{file: ..., units: {{{name}: fraction}}}}`, or percent."
            )
        elif name in unitless:
            scales.add(1)
            if name not in told:
                notes.append(f"column {headers[name]!r} was read in %, as no unit is given")


def _data_rows(
    layout: Layout, key: Column, numeric: list[Column], notes: list[str]
) -> dict[int, list[Cell]]:
    rows = {}
    for number, typed in layout.rows.items():
        label = "".join(words(str(typed[key.position])))
        if label in ("total", "totals", "sum"):
            if number < max(layout.rows):
                notes.append(f"the rows after the total, in row {number}, are not used")
            break
        if number in layout.spilled:
            raise InputError(f"row {number} has more cells than the header.")
        row = list(typed)
        for column in numeric:
            if isinstance(cell := row[column.position], str):
                row[column.position] = _NEXT_STAGE.sub("", _SATURATION_MARK.sub("", cell))
        filled = sum(bool(str(cell).strip()) for cell in row)
        if any(is_number(row[c.position]) for c in numeric) or (filled > 1 and label):
            rows[number] = row
        elif label != "to":
            notes.append(f"row {number} holds no number, and is not used")
    if not rows:
        raise InputError("it has a header but no rows of data.")
    return rows


def _numbers(
    cells: dict[int, Cell], column: Column, style: NumberStyle, notes: list[str]
) -> pd.Series:
    spec = COLUMNS["added_mol_pct" if column.unit in MOLE_SHARES else column.name]
    values = pd.Series(np.nan, list(cells))
    is_pressure = spec.dimension == "pressure"
    at_atmosphere = [
        n for n, c in cells.items() if is_pressure and str(c).strip().lower() in _ATMOSPHERE
    ]
    for number, cell in cells.items():
        if number not in at_atmosphere:
            if (value := style.parse(cell)) is None:
                raise InputError(f"row {number}: {not_a_number(column.header, cell)}.")
            values[number] = value
    (values,) = merge_near_equals([values])
    unit = column.unit or UNITS[spec.dimension][0]
    if (
        column.unit is None
        and spec.dimension not in _NO_UNIT_NEEDED
        and column.name != "specific_gravity"
    ):
        notes.append(f"column {column.header!r} was read in {unit.name}, as no unit is given")
    elif unit.ambiguous:
        notes.append(f"column {column.header!r} was read as absolute, not gauge")
    if spec.lowest > 0 and not is_pressure:
        values = values.mask(values == 0)  # laboratories print 0 where nothing was measured
    converted = pd.Series(unit.to_field(values.to_numpy()), values.index)
    converted[at_atmosphere] = ATMOSPHERE_PSIA
    for number in converted.index[(converted < spec.lowest) | (converted > spec.highest)]:
        hint = "Check its unit, and whether it is gauge" if is_pressure else "Check its unit"
        raise InputError(
            f"row {number}: {column.header} is {converted[number]:g} "
            f"{UNITS[spec.dimension][0].name}, and must be {spec.lowest:g} to {spec.highest:g}. "
            f"{hint}."
        )
    return converted
