"""Writing a user's rows back out, with results beside them."""

import codecs
import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.files import replacing
from pvtlib._shared.finding import Finding
from pvtlib.errors import InputError
from pvtlib.io._float_texts import float_texts
from pvtlib.io._grid import Cell
from pvtlib.io._numbers import NumberStyle, is_number
from pvtlib.io._oil_columns import LABELS
from pvtlib.io._oil_table import OilTable
from pvtlib.io._xlsx_output import write_workbook

_ROWS_AT_ONCE = 5000
_REMEMBERED_NUMBERS = 20_000
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_MAY_RUN = re.compile(r"\0\s*[-=+@]")


def write_with_results(table: OilTable, results: pd.DataFrame, path: Path) -> None:
    """A workbook if the name ends in .xlsx. Otherwise comma-separated with decimal points, whatever
    the input's style was."""
    for name in results.columns.intersection(table.cells.columns):
        raise InputError(f"{table.name} already has a column {name}. Rename or remove it.")
    if Path(path).suffix.lower() == ".xlsx":
        write_workbook(table, results, Path(path))
        return
    numeric = {column.position for column in table.columns if column.name not in LABELS}
    plain = lru_cache(_REMEMBERED_NUMBERS, typed=True)(partial(_plain, table.number_style))
    cells = table.cells.to_numpy()

    def block(start: int) -> str:
        part = slice(start, start + _ROWS_AT_ONCE)
        typed = (
            _texts(column.tolist(), plain, table.number_style.decimal_comma)
            if i in numeric
            else _texts(column.tolist(), _inert)
            for i, column in enumerate(cells[part].T)
        )
        added = (_results(column) for _, column in results.iloc[part].items())
        return _lines(zip(*typed, *added, strict=True))

    headers = _lines([_texts([*table.cells.columns, *results.columns], _inert)])
    _write(path, [headers, *map(block, range(0, len(cells), _ROWS_AT_ONCE))])


def write_findings(findings: Sequence[Finding], path: Path) -> None:
    rows = ((str(f.row), f.column, str(f.set_aside), _quoted(_inert(f.reason))) for f in findings)
    _write(path, [_lines(chain([("row", "column", "set_aside", "reason")], rows))])


def _write(path: Path, blocks: list[str]) -> None:
    with replacing(path) as file:
        # Without the byte-order mark Excel garbles anything beyond ASCII.
        file.write(b"" if all(map(str.isascii, blocks)) else codecs.BOM_UTF8)
        file.writelines(map(str.encode, blocks))


def _lines(rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(map(",".join, rows)) + "\n"


def _texts(cells: list[Any], written: Callable[[Cell], str], always: bool = False) -> list[str]:
    """Most columns can go out as they came in, and one look at the whole tells which."""
    try:
        whole = "\0" + "\0".join(cells)
    except TypeError:  # a sheet's numbers
        return [_quoted(written(cell)) for cell in cells]
    may_run = any(mark in whole for mark in "-=+@") and _MAY_RUN.search(whole)
    if not (always or may_run or any(mark in whole for mark in ',"\r\n')):
        return cells
    texts = {cell: _quoted(written(cell)) for cell in set(cells)}
    return list(map(texts.__getitem__, cells))


def _results(column: pd.Series) -> list[str]:
    if column.dtype.kind == "f":
        return float_texts(column.to_numpy(float, na_value=np.nan))
    if column.dtype == bool:
        return list(map(("False", "True").__getitem__, column.tolist()))
    texts = list(map(str, column.tolist()))
    for place in np.flatnonzero(column.isna()):
        texts[place] = ""
    return _texts(texts, str)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _plain(style: NumberStyle, cell: Cell) -> str:
    if "," in str(cell) or style.decimal_comma:
        value = style.parse(cell)
        if value is not None and not math.isnan(value):
            return f"{value:.15g}"
    return _inert(cell)


def _inert(cell: Cell) -> str:
    """Keep a spreadsheet from running text as a formula."""
    text = str(cell)
    runs = text.lstrip().startswith(("=", "+", "-", "@")) and text.strip(" -")
    return f"'{text}" if runs and not is_number(cell) else text
