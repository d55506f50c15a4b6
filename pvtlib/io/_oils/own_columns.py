"""Columns that the user asks for by their headers. They are taken as typed, in their own units."""

from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Finding
from pvtlib.errors import InputError
from pvtlib.io._files.grid import Cell
from pvtlib.io._files.numbers import NumberStyle, not_a_number, split_unit
from pvtlib.io._headers.layout import as_shown
from pvtlib.io._headers.recognition import Column
from pvtlib.quantities import PLAUSIBLE, QUANTITIES
from pvtlib.units import UNITS

AS_TYPED = UNITS["as_typed"][0]
_NULLS = (-999, -999.25, -999.99, -9999, -99999)  # unless other values are as low


def own_name(header: str) -> str:
    """On one line, so that it can be typed."""
    return " ".join(header.split())


def locate(name: str, header: str, headers: Sequence[str]) -> Column:
    """The column with that header, which is to be called `name`."""
    names = list(map(own_name, headers))
    if (found := names.count(own_name(header))) > 1:
        raise InputError(f"{found} columns are headed {header!r}. Rename all but one.")
    if name in PLAUSIBLE:
        raise InputError(f"no column was read as {name} ({QUANTITIES[name].label}).")
    if not found:
        longer = [text for text in names if text.casefold().startswith(header.casefold())]
        close = longer or get_close_matches(header, names, 1)
        hint = f"Did you mean {close[0]!r}? " if close else ""
        listed = ", ".join(map(repr, filter(None, names)))
        raise InputError(f"no column is headed {header!r}. {hint}The headers are {listed}.")
    position = names.index(own_name(header))
    return Column(position, headers[position], name, AS_TYPED)


def read_own(
    cells: pd.Series, column: Column, style: NumberStyle
) -> tuple[pd.Series, list[Finding]]:
    """The numbers, and a finding for each other cell. Zero is a value like any other."""
    typed = np.array([_bare(cell, column.header) for cell in cells], object)
    values, unreadable = style.parse_many(typed)
    unreadable |= np.isinf(values)
    findings = [
        Finding(row, column.name, not_a_number(column.header, cell), True)
        for row, cell in cells[unreadable].items()
    ]
    if len(findings) > np.isfinite(values).sum():
        first = findings[0]
        raise InputError(
            f"column {column.header!r} holds text, and not numbers (row {first.row}: "
            f"{first.reason})."
        )
    numbers = pd.Series(values, cells.index).mask(unreadable)
    is_null = numbers.isin(_NULLS) & ~(numbers >= numbers[~numbers.isin(_NULLS)].min())
    findings += [
        Finding(row, column.name, f"{column.header} is {value:g}, a mark for 'missing'", True)
        for row, value in numbers[is_null].items()
    ]
    return numbers.mask(is_null), findings


def given_once(values: pd.Series, oils: pd.Series) -> bool:
    """Whether only the first of each oil's steps has a value."""
    is_later = oils.duplicated() & oils.notna()
    return bool(is_later.any() and values[is_later].isna().all())


def _bare(cell: Cell, header: str) -> Cell:
    """A per cent is the number that the sheet shows, and a cell may repeat its header's unit."""
    number, unit = split_unit(as_shown(cell, is_fraction=False))
    return number if not unit or f"({unit})" in header else cell
