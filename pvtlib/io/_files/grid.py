"""A grid of cells, before any of them has a meaning, and how large one may be."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtlib.errors import InputError

Cell = str | float
Row = tuple[Cell, ...]
Cells = NDArray[np.object_]

MOST_ROWS = 2_000_000
MOST_COLUMNS = 1000
MOST_CELLS = 40_000_000
HEADING_ROWS = 50  # titles, header and units
UNCALCULATED = "#NO RESULT"  # stands for a formula whose result was not saved
_ROWS_AT_ONCE = 200


class Percent(float):
    """A number that its cell shows as per cent: 0.05 is seen as 5 %."""


class Measure(float):
    """A number whose cell's format writes a unit after it: 88 is seen as 88 °C."""

    unit = ""

    @classmethod
    def of(cls, number: float, unit: str) -> float:
        """The number itself, unless the text could be a unit."""
        if not any(map(str.isalpha, unit)):
            return number
        measure = cls(number)
        measure.unit = unit.strip()
        return measure

    def __str__(self) -> str:
        return repr(float(self)).removesuffix(".0")


class Merge(NamedTuple):
    """The places, from 0, of cells that show the value of the first."""

    rows: range
    columns: range


@dataclass(eq=False)
class Grid:
    """Rows of cells, padded with blanks. `widths` says how many cells each row came with.

    A sheet may merge some, and hide rows and columns, which go by their numbers from 1. One that
    `is_cut` has more columns than the limit, and is refused if it turns out to hold the table.
    """

    cells: Cells
    widths: NDArray[np.int64]
    merges: Sequence[Merge] = ()
    hidden: Sequence[int] = ()
    hidden_columns: Sequence[int] = ()
    is_cut: bool = False

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, row: int) -> Row:
        return tuple(self.cells[row, : self.widths[row]])

    def __iter__(self) -> Iterator[Row]:
        return map(self.__getitem__, range(len(self)))

    def top(self) -> list[Row]:
        """The rows among which a heading is looked for."""
        return list(islice(self, HEADING_ROWS))

    def put(self, row: int, column: int, cell: Cell) -> None:
        height, width = self.cells.shape
        if row >= height or column >= width:
            check_size(*(shape := (max(height, row + 1), max(width, column + 1))))
            self.cells, old = np.full(shape, "", object), self.cells
            self.cells[:height, :width] = old
            self.widths = np.pad(self.widths, (0, len(self) - height))
        self.cells[row, column], self.widths[row] = cell, max(self.widths[row], column + 1)

    def at(self, row: int, column: int) -> Cell:
        return self.cells[row, column] if row < len(self) and column < self.widths[row] else ""

    def refuse_if_cut(self) -> None:
        if self.is_cut:
            check_size(columns=MOST_COLUMNS + 1)

    def transposed(self) -> "Grid":
        check_size(*self.cells.T.shape)
        merges = [Merge(columns, rows) for rows, columns in self.merges]
        return Grid(self.cells.T.copy(), np.full(self.cells.shape[1], len(self)), merges)


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for size, most, noun in (
        (rows - HEADING_ROWS, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (max(cells, rows * columns), MOST_CELLS, "cells"),
    ):
        if size > most:
            raise InputError(f"it is over the limit of {most:,} {noun}. Split it into parts.")


def mapped(function: Callable[[Cell], Any], cells: Cells, kind: type = object) -> NDArray[Any]:
    """The function of each cell. It is called once for each value, since a long column has few."""
    places, distinct = pd.factorize(cells)
    return np.array([*map(function, distinct)], kind)[places]


def stripped(cells: Cells) -> Cells:
    """Each cell as text, without the spaces around it."""
    return np.fromiter(map(str.strip, map(str, cells)), object, len(cells))


def grid_of(rows: Iterable[Sequence[Cell]]) -> Grid:
    """The size is checked as the rows come, so that a huge file is refused before it is read."""
    rest, blocks, widths, widest = iter(rows), [], list[int](), 0
    while block := list(islice(rest, _ROWS_AT_ONCE)):
        if max(map(len, block)) > MOST_COLUMNS:
            block = [_without_empty_edge(r) if len(r) > MOST_COLUMNS else r for r in block]
        widths += map(len, block)
        widest = max(widest, *map(len, block))
        check_size(len(widths), widest)
        blocks.append(np.fromiter(chain.from_iterable(block), object))
    lengths, cells = np.array(widths, np.int64), np.full((len(widths), widest), "", object)
    if blocks:
        cells[np.arange(widest) < lengths[:, None]] = np.concatenate(blocks)
    return Grid(cells, lengths)


def sheet_grid(rows: Iterable[Iterable[Any]]) -> Grid:
    """Without the blank cells to the right and below, which a format may carry to the edge."""
    is_cut = False

    def filled() -> Iterator[Sequence[Cell]]:
        nonlocal is_cut
        given = 0
        for place, values in enumerate(rows):
            if place >= MOST_ROWS:
                check_size(place + 1)
            row = _without_empty_edge(tuple(map(_cell, values))) if values else ()
            if len(row) > MOST_COLUMNS:
                is_cut, row = True, _without_empty_edge(row[:MOST_COLUMNS])
            if row:
                yield from repeat((), place - given)
                yield row
                given = place + 1

    grid = grid_of(filled())
    grid.is_cut = is_cut
    return grid


def frame_grid(frame: pd.DataFrame) -> Grid:
    check_size(*frame.shape)
    # An index of well names says which rows are one oil.
    if named := [name for name in frame.index.names if name is not None and name not in frame]:
        frame = frame.reset_index(named)
    rows = chain([map(str, frame.columns)], frame.itertuples(index=False, name=None))
    return grid_of(tuple(map(_cell, row)) for row in rows)


def _without_empty_edge(row: Sequence[Cell]) -> Sequence[Cell]:
    beyond = row[MOST_COLUMNS:]
    end = len(row) - len(beyond) if beyond.count("") == len(beyond) else len(row)
    while end and row[end - 1] == "":
        end -= 1
    return row[:end]


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value if value == value else ""
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    return str(value)
