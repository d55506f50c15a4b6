"""The workbook of a study: a sheet for a new well, and one for each property's model."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from pvtlib._shared.text import capitalised
from pvtlib._shared.tracing.nodes import NotExportable
from pvtlib._shared.xlsx import Sheet, Style, Workbook
from pvtlib.export._constants import Constants, Held
from pvtlib.export._new_well_sheet import write_new_well
from pvtlib.export._program import trace
from pvtlib.export._sheet import SPARE_ROWS, OilSheet
from pvtlib.export._words import HOW_TO_USE, basis, label
from pvtlib.learning import PropertyStudy
from pvtlib.learning._study.cautions import cautions
from pvtlib.learning._study.lineup import lineup_for

_MOST_CELLS_IN_A_SHEET = 400_000  # so that it is written, and opens, quickly
_LONGEST_SHEET_NAME = 31
_BOLD = Style(bold=True)
_CELL = Style(border=True, wrap=True, vertical="top", align="left")
_COLUMNS = {
    "Sheet": 10,
    "Estimates": 40,
    "Model": 40,
    "Average error on unseen oils, %": 18,
    "90 % of oils within": 22,
    "Spare rows begin at row": 14,
}


def study_workbook(
    studies: Mapping[str, PropertyStudy], title: str, units: str
) -> tuple[bytes, list[str]]:
    """The workbook, and a sentence on each thing that it lacks."""
    book, constants, rows, notes = Workbook(), Constants(), [], list[str]()
    new_well, about = book.add("New well"), book.add("About")
    remarks, models = list[str](), list[Held]()
    for key, study in studies.items():
        oils = _rows(study)
        if not (found := _best_held(study, oils, constants, units, notes)):
            continue
        method, held, sheet = found
        program = held.program
        models.append(held)
        if len(oils) > (most := sheet.rows_within(_MOST_CELLS_IN_A_SHEET)):
            notes.append(
                f"The sheet {key} has only the first {most} of your {len(oils)} rows, so that it "
                "opens quickly. `pvtlib predict` takes them all."
            )
        sheet.write(book.add(key[:_LONGEST_SHEET_NAME]), most)
        remarks += [basis(program)] if basis(program) else []
        remarks += [f"{key}: {text}" for text in cautions(study) if method == study.recommended]
        with_it = replace(study, models=study.models | {method: program.model})
        rows.append(
            [
                key[:_LONGEST_SHEET_NAME],
                label(program, program.target.column),
                capitalised(study.description(method)),
                _error(study, method),
                with_it.interval(method),
                min(len(oils), most) + 2,
            ]
        )
    if models:
        studied = pd.concat([s.problem.table.loc[s.problem.X.index] for s in studies.values()])
        write_new_well(new_well, title, models, studied, constants)
    else:
        book.sheets.remove(new_well)
    _write_about(about, title, rows, notes, remarks)
    constants.write(book)
    return book.content(), notes


def _error(study: PropertyStudy, method: str) -> float | str:
    scores = study.scores[method]
    if study.problem.target.is_positive:
        return scores.aape_pct
    return f"{study._measure.text(scores)} in its own unit, not %"


def _rows(study: PropertyStudy) -> pd.DataFrame:
    """The table that was studied, with a column for names."""
    problem, oils = study.problem, study.problem.table
    if len(problem.repeats):  # a table of pressure steps repeats each oil
        target = problem.property
        shown = ["sample", "well", target.column, *map(target.table_column, problem.X)]
        oils = oils.drop_duplicates(oils.columns.intersection(shown))
    return oils if {"sample", "well"} & set(oils) else oils.assign(sample=None)


def _best_held(
    study: PropertyStudy, oils: pd.DataFrame, constants: Constants, units: str, notes: list[str]
) -> tuple[str, Held, OilSheet] | None:
    """The recommended model or else, by its error, the best one that a sheet can hold."""
    sound = lineup_for(study.problem).fixed()
    others = [method for method in study.scores if method in study.models or method in sound]
    key, refusal = study.problem.property.key, ""
    for method in dict.fromkeys([study.recommended, *others]):
        try:
            held = constants.hold(trace(study.model(method), units), key)
            sheet = OilSheet(*held, oils, SPARE_ROWS, in_a_study=True)
        except NotExportable as error:
            refusal = refusal or (
                f"No sheet can hold the recommended model of {key} ({study.description(method)}), "
                f"because {error.reason}."
            )
            continue
        if refusal:
            own, best = (study._measure.text(study.scores[m]) for m in (method, study.recommended))
            notes.append(
                f"{refusal} In the workbook, the best that can be held takes its place: "
                f"{study.description(method)}, with an average error of {own} against {best}."
            )
        return method, held, sheet
    notes.append(f"{refusal} No other model can be held either, so it has no sheet.")
    return None


def _write_about(
    about: Sheet, title: str, rows: list[list[Any]], notes: list[str], remarks: list[str]
) -> None:
    about.widths = list(_COLUMNS.values())
    about.paragraph(f"Models for {title}", _BOLD._replace(size=16))
    about.paragraph(
        "The sheet New well gives every property of one well. Each property also has a sheet of "
        "its own, which holds your oils, and under them spare rows for many new ones."
    )
    about.append()
    about.append(_COLUMNS, [_CELL._replace(bold=True, fill="E0E0E0")] * len(_COLUMNS), height=32)
    error = _CELL._replace(number_format="0.00")
    for row in rows:
        about.append(row, [_CELL._replace(bold=True), _CELL, _CELL, error, _CELL, _CELL])
    for note in notes:
        about.paragraph(note, _BOLD._replace(colour="C00000"))
    about.append()
    about.paragraph("Good to know", _BOLD._replace(size=12))
    flattered = (
        "A fitted model has seen your oils, so it matches them better than it will match new "
        "ones. Expect the error in the table above."
    )
    replaced = "Running the study again replaces this file. Save your work under another name."
    for line in [flattered, *remarks, *HOW_TO_USE, replaced]:
        about.paragraph(line)
