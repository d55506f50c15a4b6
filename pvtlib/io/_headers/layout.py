"""Where the table lies in a file: its sheet, its heading and its rows of data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pvtlib._shared.notes import Note
from pvtlib._shared.text import row_list
from pvtlib.errors import InputError
from pvtlib.io._files.grid import (
    MOST_COLUMNS,
    UNCALCULATED,
    Cell,
    Cells,
    Grid,
    Percent,
    Row,
    mapped,
)
from pvtlib.io._files.numbers import is_number
from pvtlib.io._files.text import read_text
from pvtlib.io._files.workbooks import is_workbook, read_sheets
from pvtlib.io._headers.assignment import propose
from pvtlib.io._headers.groups import disowns
from pvtlib.io._headers.heading import are_units, header_row, read_heading, texts_of, with_unit
from pvtlib.io._headers.recognition import (
    count_quantities,
    is_surely_unit,
    is_unit,
    known_names,
    recognise,
)
from pvtlib.io._headers.vocabulary import Vocabulary

_ROWS_SAMPLED = 1000
_LABEL_COLUMNS = 5  # in which its headers are looked for


@dataclass(frozen=True)
class Layout:
    """`cells` are as wide as `headers`, and `numbers` are their rows' as a spreadsheet shows them.
    The rows in `spilled` have their cells shifted, as when a number holds an unquoted comma. The
    cells of the columns at `shown_as_per_cent` carried a per cent sign."""

    headers: list[str]
    numbers: NDArray[np.int64]
    cells: Cells
    spilled: set[int]
    sheet: str = ""
    remarks: list[str] = field(default_factory=list)  # titles and footnotes
    shown_as_per_cent: set[int] = field(default_factory=set)

    @cached_property
    def rows(self) -> dict[int, Row]:
        """By number, for a short table."""
        return dict(zip(self.numbers.tolist(), map(tuple, self.cells), strict=True))


class NoHeadersError(InputError):
    """No header is known, so the user must say which column is which."""


def candidate_grids(content: bytes, sheet: str | None, notes: list[str]) -> dict[str, Grid]:
    """Each sheet of a workbook by name, or the one grid of a text file."""
    if is_workbook(content):
        return read_sheets(content, sheet)
    if sheet is not None:
        raise InputError("a sheet was named, but this is not an Excel workbook.")
    return {"": read_text(content, notes)}


def find_table(
    vocabulary: Vocabulary,
    grids: Mapping[str, Grid],
    chosen: Mapping[str, str],
    notes: list[str],
    units: Mapping[str, str] | None = None,
) -> Layout:
    """The table under the row that has the most known headers."""
    turned = {sheet: upright(vocabulary, grid, chosen) for sheet, grid in grids.items()}
    found = {sheet: header_row(vocabulary, grid, chosen) for sheet, grid in turned.items()}
    sheet = max(found, key=lambda sheet: found[sheet][0])
    (known, start), grid = found[sheet], turned[sheet]
    for suspect in [grids[sheet]] if known else grids.values():
        suspect.refuse_if_cut()
    if not known:
        cure = vocabulary.column_cure.format(name="NAME", header="HEADER")
        text = f"no row holds headers that are known, such as {vocabulary.example}."
        raise NoHeadersError(Note(text, flags=f" Rename them, or give {cure}."))
    if others := [name for name, (count, _) in found.items() if count > 1 and name != sheet]:
        text = f"Read sheet {sheet!r} alone, not {', '.join(map(repr, others))}"
        notes.append(Note(text, flags=" (--sheet)."))
    if grid is not grids[sheet]:
        notes.append("The table lies on its side, so row 2 below means its second column.")
    _fill_merges(grid)
    headers, headings, end = read_heading(vocabulary, grid, start, chosen)
    is_data = np.arange(len(grid)) >= end
    remarks = [texts_of(grid[place]) for place in range(start)]
    for place in _without_numbers(grid.cells[end:]):
        texts = texts_of(grid[end + place])
        if not any(texts) or _repeats(vocabulary, end + place + 1, texts, headings):
            is_data[end + place] = False
        else:
            _refuse_other_unit(vocabulary, end + place + 1, texts, headers)
            remarks.append(texts)
    if not is_data.any():
        raise InputError("it has a header but no rows of data.")
    numbers, widths = np.flatnonzero(is_data) + 1, grid.widths[is_data]
    headers = headers[: grid.cells.shape[1]]  # a merged one may reach beyond the last cell
    width = max(len(headers), widths.max())
    cells = grid.cells[end:, :width]
    if len(cells) > len(numbers):
        cells = cells[is_data[end:]]
    # A sheet's cells cannot shift.
    spilled = set() if sheet else set(numbers[_spilled(cells, widths, len(headers))].tolist())
    layout = Layout(headers + [""] * (width - len(headers)), numbers, cells, spilled, sheet)
    layout.remarks.extend(text for row in remarks for text in row if " " in text)
    _read_per_cents(vocabulary, layout, chosen, units or {})
    if sheet:
        notes += _unseen(layout, grids[sheet], grid is not grids[sheet])
    return layout


def _without_numbers(cells: Cells) -> list[int]:
    places = np.arange(len(cells))
    for column in cells.T:
        places = places[~mapped(is_number, column[places], bool)]
    return places.tolist()


def _fill_merges(grid: Grid) -> None:
    """A cell merged downwards belongs to each of its rows that has anything else in it."""
    for rows, columns in grid.merges:
        if (cell := grid.at(rows.start, columns.start)) != "":
            for row in range(rows.start + 1, min(rows.stop, len(grid))):
                if any(other != "" for other in grid[row]):
                    grid.put(row, columns.start, cell)


def _read_per_cents(
    vocabulary: Vocabulary, layout: Layout, chosen: Mapping[str, str], units: Mapping[str, str]
) -> None:
    """In a column of per cents, a cell that shows 5 % is 5, though it stores 0.05."""
    if not {"per_cent", "amount"} & set(vocabulary.dimensions.values()):
        return
    for column in propose(vocabulary, layout.headers, chosen, units, []):
        if vocabulary.dimensions.get(column.name) in ("per_cent", "amount"):
            is_fraction = column.unit is not None and column.unit.name == "fraction"
            for place, typed in enumerate(layout.cells[:, column.position]):
                if (cell := as_shown(typed, is_fraction)) is not typed:
                    layout.shown_as_per_cent.add(column.position)
                    layout.cells[place, column.position] = cell


def as_shown(cell: Cell, is_fraction: bool) -> Cell:
    if isinstance(cell, Percent):
        return float(cell if is_fraction else f"{100 * cell:.14g}")
    if isinstance(cell, str) and cell.strip().endswith("%") and not is_fraction:
        return cell.rstrip("% \N{NO-BREAK SPACE}")
    return cell


def _unseen(layout: Layout, grid: Grid, is_turned: bool) -> list[str]:
    """What a look at the sheet would not show."""
    notes = []
    if rows := layout.numbers[(layout.cells == UNCALCULATED).any(axis=1)].tolist():
        notes.append(
            f"Formulas in {row_list(rows)} have no stored result, and read as missing. Open the "
            "workbook in a spreadsheet and save it."
        )
    hidden, columns = (grid.hidden, grid.hidden_columns)[:: -1 if is_turned else 1]
    if rows := sorted({*hidden} & {*layout.numbers.tolist()}):
        notes.append(f"Hidden rows are read like the others: {row_list(rows)}.")
    if headers := [repr(text) for n, text in enumerate(layout.headers, 1) if text and n in columns]:
        notes.append(f"Hidden columns are read like the others: {', '.join(headers)}.")
    return notes


def _spilled(cells: Cells, widths: NDArray[np.int64], width: int) -> list[int]:
    """A number just beyond the header, or in a last column of remarks. A side note is neither."""
    if not (longer := np.flatnonzero(widths > width).tolist()):
        return []
    last = cells[widths == width, width - 1][:_ROWS_SAMPLED]
    ends_in_remarks = sum(map(is_number, last)) < len(last) / 2
    return [
        row
        for row in longer
        if is_number(cells[row, width]) or (ends_in_remarks and is_number(cells[row, width - 1]))
    ]


def _repeats(
    vocabulary: Vocabulary, number: int, texts: list[str], headings: list[list[str]]
) -> bool:
    """Whether the row is the header again. A different header would change what columns mean."""
    if any(_trimmed(texts) == _trimmed(heading) for heading in headings):
        return True
    if len(known_names(vocabulary, texts, {})) > 1 or sum(map(is_unit, texts)) > 1:
        raise InputError(
            f"row {number} starts a table with other headers or units. Keep one table."
        )
    return False


def _refuse_other_unit(
    vocabulary: Vocabulary, number: int, texts: list[str], headers: list[str]
) -> None:
    for header, text in zip(headers, texts, strict=False):
        if is_surely_unit(text) and (column := recognise(vocabulary, 0, header)):
            unit = vocabulary.typed_unit(column.name, text)
            if unit and unit.name != (column.unit or vocabulary.units(column.name)[0]).name:
                raise InputError(
                    f"row {number} gives column {header!r} another unit, {text!r}. Keep to one."
                )


def _trimmed(texts: list[str]) -> str:
    return "\t".join(texts).rstrip().lower()


def upright(vocabulary: Vocabulary, grid: Grid, chosen: Mapping[str, str]) -> Grid:
    """Turned, if its headers run down a column and no row has two."""

    def variety(row: Row) -> int:
        return count_quantities(vocabulary, texts_of(row), chosen)

    if len(grid) > MOST_COLUMNS or any(variety(row) > 1 for row in grid.top()):
        return grid
    columns = [tuple(grid.at(r, c) for r in range(len(grid))) for c in range(_LABEL_COLUMNS)]
    place = max(range(_LABEL_COLUMNS), key=lambda c: variety(columns[c]))
    if variety(columns[place]) < 2:
        return grid
    turned = grid.transposed()
    names = [known_names(vocabulary, [text], chosen) for text in texts_of(columns[place])]
    top = next(row for row, name in enumerate(names) if name) - 1
    if "sample" in vocabulary.aliases and top >= 0 and grid[top][place + 1 :]:
        labels = {name for known in names for name in known} & {"sample", "well"}
        if not labels and not recognise(vocabulary, 0, str(grid.at(top, place))):
            turned.put(place, top, "Sample")  # the row above the quantities names the oils
    _name_sections(vocabulary, turned, place, set(chosen.values()))
    _take_last_units(vocabulary, turned, place)
    return turned


def _name_sections(vocabulary: Vocabulary, turned: Grid, place: int, named: set[str]) -> None:
    """A line without values, such as "Water properties", heads the lines after it."""
    section = ""
    for column, header in enumerate(texts_of(turned[place])):
        if not any(texts_of(tuple(turned.cells[place + 1 :, column]))):
            section = section if recognise(vocabulary, 0, header) else header
        elif header not in named and disowns(vocabulary, section, header):
            turned.put(place, column, f"{section} {header}")


def _take_last_units(vocabulary: Vocabulary, turned: Grid, place: int) -> None:
    """Units that follow the values, as in "Property, Value, Unit", join their headers."""
    headers = texts_of(turned[place])
    rows = [r for r in range(place + 1, len(turned)) if sum(map(is_unit, texts_of(turned[r]))) > 1]
    if len(rows) == 1 and rows[0] > place + 1:
        units = texts_of(turned[rows[0]])
        if are_units(vocabulary, headers, units):
            pairs = zip(headers, units, strict=True)
            turned.cells[place] = [with_unit(vocabulary, *pair) for pair in pairs]
            turned.cells[rows[0]] = ""
