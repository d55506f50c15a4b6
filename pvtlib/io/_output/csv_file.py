"""Writing a user's rows back out, with results beside them."""

import codecs
import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.files import names_a_workbook, replacing
from pvtlib._shared.notes import Finding
from pvtlib.errors import InputError
from pvtlib.io._files.grid import Cell, Cells, mapped
from pvtlib.io._files.numbers import NumberStyle, is_number
from pvtlib.io._headers.oil_columns import LABELS
from pvtlib.io._oils.table import OilTable
from pvtlib.io._output.xlsx_file import write_sheet, write_workbook

_ROWS_AT_ONCE = 20_000  # keeps the memory small
_RUNS = ("=", "+", "-", "@")  # at the start of a cell, to a spreadsheet
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')  # before Python 3.13, csv.writer misses a lone \r


def write_with_results(table: OilTable, results: pd.DataFrame, path: Path) -> None:
    """Write a table as it was typed, with columns of results added on the right.

    Parameters
    ----------
    table : OilTable
        From `read_oils`.
    results : DataFrame
        A row for each row of `table.data`. The values are written as they are, with no conversion.
    path : Path
        A name that ends in .xlsx gets a workbook. Any other gets CSV with commas and decimal
        points, whatever the input's style was.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pvtlib import io, surrogates
    >>> oils = io.read_oils("north_sea")
    >>> io.write_with_results(oils, surrogates.predict(oils.data, "pb"), Path("estimates.csv"))
    """
    for name in results.columns.intersection(table.cells.columns):
        raise InputError(f"{table.name} already has a column {name}. Rename or remove it.")
    if Path(path).suffix.lower() == ".xlsx":
        write_workbook(table, results, Path(path))
        return
    numeric = {column.position for column in table.columns if column.name not in LABELS}
    with_point = partial(_with_decimal_point, table.number_style)
    blocks = [_lines([_texts([*table.cells.columns, *results.columns], _inert)])]
    for start in range(0, len(results), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        typed = [
            _typed_texts(cells, table.number_style, with_point if position in numeric else _inert)
            for position, cells in enumerate(table.cells.iloc[rows].to_numpy().T)
        ]
        added = [_result_texts(column) for _, column in results.iloc[rows].items()]
        blocks.append(_lines(zip(*typed, *added, strict=True)))
    _write(path, blocks)


def write_findings(findings: Sequence[Finding], path: Path) -> None:
    """Write the doubtful values of a table to a file, with a row for each.

    Parameters
    ----------
    findings : list of Finding
        Such as the `findings` of `read_oils`.
    path : Path
        A name that ends in .xlsx gets a workbook, and any other gets CSV.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pvtlib import io
    >>> io.write_findings(io.read_oils("north_sea").findings, Path("findings.csv"))
    """
    headers = ("row", "column", "set_aside", "reason")
    rows = [(f.row, f.column, bool(f.set_aside), f.reason) for f in findings]
    if names_a_workbook(Path(path)):
        write_sheet("Findings", headers, rows, Path(path))
        return
    quoted = ([_quoted(_inert(str(cell))) for cell in row] for row in rows)
    _write(path, [_lines([headers, *quoted])])


def write_table(table: pd.DataFrame, path: Path) -> None:
    """Without its index."""
    columns = [
        _result_texts(column) if column.dtype.kind in "fi" else _texts(column.fillna(""), _inert)
        for _, column in table.infer_objects().items()
    ]
    _write(path, [_lines([_texts(table.columns, _inert), *zip(*columns, strict=True)])])


def _write(path: Path, blocks: list[str]) -> None:
    with replacing(path) as file:
        # Without the byte-order mark Excel garbles anything beyond ASCII.
        file.write(b"" if all(map(str.isascii, blocks)) else codecs.BOM_UTF8)
        file.writelines(map(str.encode, blocks))


def _lines(rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(map(",".join, rows)) + "\n"


def _typed_texts(cells: Cells, style: NumberStyle, written: Callable[[Cell], str]) -> list[str]:
    """As they were typed, if none can need quotes, a decimal point or a guard."""
    texts = list(map(str, cells.tolist()))
    joined = "".join(texts)
    if style.decimal_comma or any(sign in joined for sign in ',"\r\n'):
        return _texts(cells, written)
    may_run = any(sign in joined for sign in _RUNS) and {t.lstrip()[:1] for t in texts} & {*_RUNS}
    return _texts(cells, written) if may_run else texts


def _texts(cells: ArrayLike, written: Callable[[Cell], str]) -> list[str]:
    return mapped(lambda cell: _quoted(written(cell)), np.asarray(cells, object)).tolist()


def _result_texts(column: pd.Series) -> list[str]:
    if column.dtype.kind == "f":
        texts = list(map("%.13g".__mod__, column.astype(float).tolist()))
        return ["" if text == "nan" else text for text in texts] if column.hasnans else texts
    if column.dtype == bool:
        return list(map(str, column.tolist()))
    return _texts(column.to_numpy(object, na_value=""), str)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _with_decimal_point(style: NumberStyle, cell: Cell) -> str:
    if style.decimal_comma or "," in str(cell):
        value = style.parse(cell)
        if value is not None and not math.isnan(value):
            return f"{value:.15g}"
    return _inert(cell)


def _inert(cell: Cell) -> str:
    """Keep a spreadsheet from running text as a formula."""
    text = str(cell)
    runs = text.lstrip().startswith(_RUNS) and text.strip(" -")
    return f"'{text}" if runs and not is_number(cell) else text
