"""A user's rows, with results beside them, as a workbook."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from pvtlib._shared.files import write_bytes
from pvtlib._shared.xlsx import MOST_COLUMNS, MOST_ROWS, Workbook
from pvtlib.errors import InputError
from pvtlib.io._files.grid import Cell
from pvtlib.io._files.numbers import NumberStyle
from pvtlib.io._headers.oil_columns import LABELS
from pvtlib.io._oils.table import OilTable

# As numbers, 007, 1E5, +47 and a long serial number would no longer read as they were typed.
_SAFE_AS_NUMBER = re.compile(r"(?=.{1,15}$)-?(0|[1-9][0-9]*)([.,][0-9]+)?")


def write_workbook(table: OilTable, results: pd.DataFrame, path: Path) -> None:
    headers = [*table.cells.columns, *results.columns]
    for count, most, what in (
        (len(results), MOST_ROWS - 1, "rows"),
        (len(headers), MOST_COLUMNS, "columns"),
    ):
        if count > most:
            raise InputError(
                f"{path}: a sheet holds {most:,} {what} of results, and these have {count:,}. "
                "Give --out a .csv name."
            )
    names = {column.position: column.name for column in table.columns}
    columns = [
        _as_stored(cells.tolist(), names.get(place), table.number_style)
        for place, cells in enumerate(table.cells.to_numpy().T)
    ]
    columns += [c.astype(object).where(c.notna(), None).tolist() for _, c in results.items()]
    book = Workbook()
    book.add_table("Estimates", headers, zip(*columns, strict=True), results.shape[1])
    write_bytes(path, book.content())


def write_sheet(
    name: str, headers: Sequence[str], rows: Sequence[Sequence[Any]], path: Path
) -> None:
    if len(rows) >= MOST_ROWS:
        raise InputError(f"{path}: a sheet cannot hold {len(rows):,} rows. Give a .csv name.")
    book = Workbook()
    book.add_table(name, headers, rows)
    write_bytes(path, book.content())


def _as_stored(cells: list[Cell], name: str | None, style: NumberStyle) -> list[Cell]:
    """Numbers become numbers in a quantity's column, and in an unread one that has nothing else."""
    texts = (cell for cell in cells if isinstance(cell, str) and cell)
    if name in LABELS or (name is None and not all(map(_SAFE_AS_NUMBER.fullmatch, texts))):
        return cells

    @lru_cache(20_000)
    def number(cell: Cell) -> Cell:
        # In an unread column nothing tells whether 1,630 is a decimal.
        doubtful = name is None and "," in str(cell) and not style.decimal_comma
        value = None if doubtful else style.parse(cell)
        return value if value is not None and math.isfinite(value) else cell

    return list(map(number, cells))
