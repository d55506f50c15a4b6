"""Reading a table of oils as far as it can be read, and gathering what stands in the way."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from pvtlib._shared.files import read_bytes
from pvtlib._shared.inputs import FRAME_NAME, log_frame, sha256
from pvtlib._shared.workbook import locate_data
from pvtlib.errors import InputError
from pvtlib.io._files.grid import Grid, frame_grid
from pvtlib.io._files.numbers import NumberStyle, is_number
from pvtlib.io._headers.assignment import propose, with_a_unit
from pvtlib.io._headers.heading import texts_of
from pvtlib.io._headers.layout import Layout, NoHeadersError, candidate_grids, find_table
from pvtlib.io._headers.oil_columns import MARK, OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column, known_names, recognise
from pvtlib.io._oils.assays import with_a_row_for_each_temperature
from pvtlib.io._oils.composition import find_components
from pvtlib.io._oils.constants import Constants, parse_constants
from pvtlib.io._oils.interpretation import interpret
from pvtlib.io._oils.marks import find_mark_column
from pvtlib.io._oils.own_columns import own_name
from pvtlib.io._oils.rows import sort_rows
from pvtlib.io._oils.stated_units import with_stated_unit
from pvtlib.io._oils.steps import Reading


@dataclass
class Attempt:
    """`reading` is None if the table's values could not be reached."""

    name: str
    sha256: str
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    cells: pd.DataFrame = field(default_factory=pd.DataFrame)
    columns: list[Column] = field(default_factory=list)
    reading: Reading | None = None
    style: NumberStyle = field(default_factory=NumberStyle)
    notes: list[str] = field(default_factory=list)
    problems: list[ReadingProblem] = field(default_factory=list)


def attempt_reading(
    source: str | Path | pd.DataFrame,
    columns: Mapping[str, str],
    units: Mapping[str, str],
    sheet: str | None,
    constants: Mapping[str, float | str],
    own: Sequence[str] = (),
    recognise_own: bool = True,
) -> Attempt:
    """Raises only if the file cannot be opened.

    `own` are headers that the user has asked for, which help to find the table.
    """
    if isinstance(source, pd.DataFrame):
        content, attempt = b"", Attempt(FRAME_NAME, log_frame(source))
    else:
        path = locate_data(source)
        content = read_bytes(path)
        attempt = Attempt(path.name, sha256(content))
    given = parse_constants(constants, attempt.problems)
    try:
        if isinstance(source, pd.DataFrame):
            grids = {attempt.name: frame_grid(source)}
        else:
            grids = candidate_grids(content, sheet, attempt.notes)
            attempt.sheets = list(filter(None, grids))
        layout = _find_layout(attempt, grids, columns, own)
        if "temperature_f" not in given:
            layout = with_a_row_for_each_temperature(layout, columns, own, attempt.notes)
        attempt.sheet = layout.sheet if attempt.sheets else ""
        unread = () if recognise_own else own
        attempt.columns = _assign(attempt, layout, columns, units, given, unread)
        attempt.cells, findings = sort_rows(layout, attempt.columns, attempt.notes)
        del content, grids, layout  # the cells are all in the frame now
        readable = [column for column in attempt.columns if not column.unknown_unit]
        if readable or own:
            attempt.reading, attempt.style = interpret(
                attempt.cells, findings, readable, given, attempt.notes, attempt.problems
            )
        elif not attempt.problems:
            raise InputError("every known column is skipped.")
    except InputError as error:
        attempt.problems.append(ReadingProblem(str(error)))
    return attempt


def _find_layout(
    attempt: Attempt, grids: Mapping[str, Grid], chosen: Mapping[str, str], own: Sequence[str]
) -> Layout:
    # A header's unit may stand in a row of its own.
    hints = {f"own {text}": text for header in own for text in (header, header.rpartition(" (")[0])}
    try:
        return find_table(OILS, grids, {**chosen, **hints}, attempt.notes)
    except NoHeadersError as error:
        # The first of the fullest rows is shown as the header, for the user to choose from.
        rows = (texts_of(row) for grid in grids.values() for row in grid.top())
        headers = max(([*filter(None, row)] for row in rows), key=len, default=[])
        try:
            layout = find_table(OILS, grids, {str(i): text for i, text in enumerate(headers)}, [])
        except InputError:
            raise error from None
        is_by_place = any(header.startswith("#") for header in chosen.values())
        if not (is_by_place or own) or any(map(is_number, headers)):
            attempt.problems.append(ReadingProblem(str(error)))
        return layout


def _assign(
    attempt: Attempt,
    layout: Layout,
    chosen: Mapping[str, str],
    units: Mapping[str, str],
    constants: Constants,
    unread: Sequence[str],
) -> list[Column]:
    headers, marks = ["" if own_name(text) in unread else text for text in layout.headers], []
    if "pressure_psia" in known_names(OILS, headers, chosen) and MARK not in chosen:
        meanings = {i: recognise(OILS, i, text) for i, text in enumerate(headers)}
        free = [
            i
            for i, column in meanings.items()
            if headers[i] not in chosen.values() and (not column or column.name == "pb_psia")
        ]
        if (position := find_mark_column(layout, free)) is not None:
            mark = Column(position, headers[position], MARK)
            marks, headers[position] = [mark.assuming("it marks the row of the bubble point")], ""
    columns = propose(OILS, headers, chosen, units, attempt.problems, constants) + marks
    told = set()
    for typed in units:
        with suppress(InputError):  # which is among the problems already
            told.add(with_a_unit(OILS, typed, {column.name: column for column in columns}))
    columns = [with_stated_unit(layout, column, told, attempt.problems) for column in columns]
    if chosen.get("gas_tc_f") != "":
        columns += find_components(headers, {c.position for c in columns}, attempt.notes)
    return columns
