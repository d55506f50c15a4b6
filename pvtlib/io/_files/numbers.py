"""Numbers as people type them: decimal points or commas, grouped thousands, marks for missing."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtlib._shared.arrays import Array, Mask
from pvtlib.io._files.grid import UNCALCULATED, Cell

_MISSING = {
    "",
    "-",
    "--",
    "–",
    "—",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "nan",
    "null",
    "none",
    "n.a",
    "n.d.",
    "nd",
    "---",
    "n/d",
    "s/d",
    "#n/d",
    "н/д",
    "#н/д",
}
_EXPONENT = r"(?:[eE][+-]?\d+)?"
_PLAIN = re.compile(rf"[+-]?(?:\d+(?:\.\d*)?|\.\d+){_EXPONENT}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_SPACE_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[\s'’]\d{3})+(?:\.\d*)?")
_NUMBER_LIKE = re.compile(r"\s*[-+−－.,．，]*\d")
_WITH_A_UNIT = re.compile(r"\s*+([+-]?\d[\d.,\s]*+(?:[eE][+-]?\d+)?+)\s*+((?:°|[^\W\d_]).*)")
_CELLS_SAMPLED = 50_000
_SAME_NUMBER = 1e-12  # relative; a spreadsheet keeps 15 digits
_ASCII = str.maketrans("−－．，", "--.,")
_SWAP_MARKS = str.maketrans(",.", ".,")


@dataclass(frozen=True)
class NumberStyle:
    decimal_comma: bool = False
    grouping: bool = True  # off where the file leaves open whether 1,630 is 1630 or 1.63

    def parse(self, cell: Cell) -> float | None:
        """The number; NaN for a missing one; None for text that is not a number."""
        if not isinstance(cell, str) or (not self.decimal_comma and _PLAIN.fullmatch(cell)):
            return float(cell)
        text = cell.strip().translate(_ASCII)
        if text.lower() in _MISSING:
            return math.nan
        # 5.77e-06 can be read only one way, and turns up in files that use commas otherwise.
        if self.decimal_comma and not (_PLAIN.fullmatch(text) and "e" in text.lower()):
            text = text.translate(_SWAP_MARKS)
        if _PLAIN.fullmatch(text):
            return float(text)
        if _SPACE_GROUPED.fullmatch(text) or (self.grouping and _GROUPED.fullmatch(text)):
            return float(re.sub(r"[,\s'’]", "", text))
        return None

    def parse_many(self, cells: NDArray[np.object_]) -> tuple[Array, Mask]:
        """The numbers, with NaN for the rest, and which cells are not numbers."""
        places, distinct = pd.factorize(cells)
        parsed = list(map(self.parse, distinct))
        unreadable = np.array([value is None for value in parsed], bool)
        return np.array(parsed, float)[places], unreadable[places]


def detect_style(cells: Iterable[Cell]) -> NumberStyle:
    """Decide by the cells that can be read only one way, such as 0,75 and 26.6."""
    points = commas = 0
    with_point, with_comma = NumberStyle(), NumberStyle(decimal_comma=True)
    marked = (cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell))
    for cell, times in Counter(islice(marked, _CELLS_SAMPLED)).items():
        number = split_unit(cell)[0]
        point, comma = with_point.parse(number) is not None, with_comma.parse(number) is not None
        points += times * (point and not comma)
        commas += times * (comma and not point)
    return NumberStyle(decimal_comma=commas > points, grouping=bool(points) != bool(commas))


def merge_near_equals(columns: list[pd.Series]) -> list[pd.Series]:
    """Numbers that differ only by a spreadsheet's rounding all become the shortest of them, so that
    later comparisons can be exact. 1 is among them, as it marks a reference volume."""
    distinct = np.unique(np.concatenate([[1.0], *columns]))
    distinct = distinct[np.isfinite(distinct)]
    is_close = np.diff(distinct) <= _SAME_NUMBER * np.abs(distinct[1:])
    if not is_close.any():
        return columns
    sets = pd.Series(np.r_[0, np.cumsum(~is_close)], distinct)
    sets = sets[sets.duplicated(keep=False)]
    by_length = sets[sorted(sets.index.tolist(), key=lambda number: len(repr(number)))]
    shortest = by_length.index.to_series().groupby(by_length).transform("first")
    return [column.map(shortest).fillna(column) for column in columns]


def is_number(cell: Cell) -> bool:
    """In either style. Every row is asked, so the common answers come first."""
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return True
    if not _NUMBER_LIKE.match(cell):
        return False
    values = (NumberStyle(decimal_comma).parse(cell) for decimal_comma in (True, False))
    return any(value is not None and not math.isnan(value) for value in values)


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """The number and the text after it, as in "88 °C"; or else the cell and ""."""
    found = _WITH_A_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    return (found[1], found[2].strip()) if found else (cell, "")


def not_a_number(header: str, cell: Cell) -> str:
    if cell == UNCALCULATED:
        return f"{header} is a formula with no stored result"
    fault = "whose comma or point is unclear in this file" if is_number(cell) else "not a number"
    return f"{header} is {str(cell)[:40]!r}, {fault}"
