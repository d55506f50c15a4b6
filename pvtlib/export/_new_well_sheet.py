"""The sheet on which a new well is typed once, and every property of a study appears.

Each property has a row, with its own working folded away to the right.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pvtlib._shared.tracing.nodes import leaf, node
from pvtlib._shared.xlsx import ROW, Formula, Sheet, Style, column_letter
from pvtlib.export._constants import Constants, Held
from pvtlib.export._formulas import Formulas
from pvtlib.export._program import Program, trace
from pvtlib.export._row_notes import RowNote, any_of, note_formula, row_notes
from pvtlib.export._sheet import FLAG, NOTE, TYPED, number_style, results_of
from pvtlib.export._words import label
from pvtlib.learning._problems.fields import KNOWN_FIELD
from pvtlib.quantities import PROPERTIES, WELL_TEST

# The values at the bubble point. Each may rest only on those before it, so no formula is circular.
_IN_ORDER = ("pb", "rs", "bob", "mu_od", "mu_ob", "rho_ob")
_BUNDLED = ("pb", "bob", "mu_od", "mu_ob")
_WIDTHS = {
    "Property": 52,
    "Estimate": 14,
    "90 % low": 14,
    "90 % high": 14,
    "In the domain?": 15,
    "Note": 66,
}
_RESULTS = ("pred", "low", "high", "in_domain", "note")
_HEADING = Style(bold=True, fill="E0E0E0", border=True)
_LABEL, _ADVICE = Style(border=True), Style(colour="666666")


def write_new_well(
    sheet: Sheet, title: str, models: Sequence[Held], oils: pd.DataFrame, constants: Constants
) -> None:
    """`oils` are those that were studied, whose medians stand in the cells as an example."""
    models = sorted([*models, *_bundled_for(models, constants)], key=_place)
    sheet.widths = list(_WIDTHS.values())
    sheet.paragraph(f"A new well, by the models for {title}", Style(bold=True, size=16))
    sheet.paragraph(
        "Type your well over the example in the yellow cells, and read the estimates in the blue. "
        "If you cannot type, click Enable Editing. The sheet About gives each model's error."
    )
    well = _Well(sheet)
    well.ask([held.program for held in models], oils)
    sheet.append()
    sheet.append(_WIDTHS, [_HEADING] * len(_WIDTHS))
    for held in models:
        well.answer(held)


def _at_bubble_point(program: Program) -> bool:
    return program.target.key in _IN_ORDER and not program.target.anchors


def _place(held: Held) -> int:
    program = held.program
    return _IN_ORDER.index(program.target.key) if _at_bubble_point(program) else len(_IN_ORDER)


def _bundled_for(models: Sequence[Held], constants: Constants) -> list[Held]:
    """For each value at the bubble point that a model needs, and that the study cannot give."""
    programs = [held.program for held in models]
    # Rsb from a Pb that was itself estimated from Rsb, by another model, would mean nothing.
    needed = {name for p in programs if p.target.key != "rs" for name in _wanted(p)}
    needed -= {program.target.column for program in programs}
    lacking = [key for key in _BUNDLED if PROPERTIES[key].column in needed]
    return [constants.hold(trace(key, programs[0].units), f"bundled {key}") for key in lacking]


def _wanted(program: Program) -> list[str]:
    """The inputs for which an estimate is better than a blank. A curve makes its own estimates."""
    if program.target.anchors:
        return []
    guards = ["pb_psia"] if program.target.undersaturated else []
    return [name for name in program.inputs if name not in program.optional or name in guards]


class _Well:
    """Where each typed value and each estimate stands, and what it holds in the example."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._typed: dict[str, tuple[str, float]] = {}
        self._estimated: dict[str, tuple[str, float]] = {}

    def ask(self, programs: Sequence[Program], oils: pd.DataFrame) -> None:
        sheet = self._sheet
        sheet.append(["Your well", "Value"], [_HEADING] * 2)
        readers = {name: program for program in programs for name in program.inputs}
        required = _required(programs)
        first = [name for name in (*WELL_TEST, "pressure_psia") if name in readers]
        for name in sorted(dict.fromkeys([*first, *readers]), key=lambda n: n not in required):
            if name == KNOWN_FIELD:
                continue
            program, value, advice = readers[name], math.nan, "optional: if it was measured"
            if name in required:
                value, advice = _example(program, name, oils), "needed"
            if name == "pressure_psia":
                advice = "for the properties at a pressure"
            cells = [label(program, name), value, f"{program.header(name)}, {advice}"]
            sheet.append(cells, [_LABEL, TYPED, _ADVICE])
            sheet.hint(1, "Type a number", label(program, name), only_last_row=True)
            self._typed[name] = f"$B${len(sheet)}", value
        if fields := sorted({name for p in programs for name in p.model._knows_fields()}):
            advice = "optional: in a field that was not studied, or none, the interval is wider"
            sheet.append(["Field", None, advice], [_LABEL, TYPED, _ADVICE], folded=fields)
            sheet.offer(1, _folded(len(fields)))
            self._typed[KNOWN_FIELD] = f"$B${len(sheet)}", 0.0

    def answer(self, held: Held) -> None:
        program, fields = held.program, held.program.model._knows_fields()
        cells, example, notes = self._inputs(held)
        formulas = Formulas(held.steps, cells, held.fixed, "TRUE()", len(_WIDTHS) + len(fields))
        inputs = {name: np.array([value]) for name, value in example.items()}
        ((stored, working),) = results_of(program, notes, formulas, inputs)
        texts = {key: formulas.text(result) for key, result in program.results.items()}
        texts["note"] = note_formula(notes, formulas)
        words = label(program, program.target.column)
        if program.model.method == "bundled" and _at_bubble_point(program):
            words += " (bundled model)"
        number = number_style(program)
        self._sheet.append(
            [words, *(Formula(texts[key], stored[key]) for key in _RESULTS)],
            [_LABEL, number._replace(bold=True), number, number, FLAG, NOTE],
            folded=[*fields, *map(Formula, formulas.working, working)],
        )
        if _at_bubble_point(program):
            self._estimated[program.target.column] = f"$B${len(self._sheet)}", stored["pred"]

    def _inputs(self, held: Held) -> tuple[dict[str, str], dict[str, float], list[RowNote]]:
        """Each input's formula and its value in the example; and the row's notes."""
        program, blanks = held.program, {}
        cells = {name: self._typed[name][0] for name in program.inputs}
        example = {name: self._typed[name][1] for name in program.inputs}
        for name in (name for name in _wanted(program) if name in self._estimated):
            (typed, value), (estimate, estimated) = self._typed[name], self._estimated[name]
            as_typed = f"{name}, as typed"
            cells |= {name: f"IF(ISBLANK({typed}),{estimate},{typed})", as_typed: typed}
            example |= {name: estimated if math.isnan(value) else value, as_typed: value}
            blanks[program.header(name)] = node("isnan", leaf("input", as_typed))
        if fields := program.model._knows_fields():
            is_named = f"UPPER({_folded(len(fields))})=UPPER(TRIM({cells[KNOWN_FIELD]}))"
            cells[KNOWN_FIELD] = f"MIN(SUMPRODUCT(1*({is_named})),1)"
        notes = row_notes(program, held.steps)
        if blanks:
            text = "The interval leaves out the error of the estimated"
            notes.append(RowNote(any_of(blanks.values()), text, blanks))
        return cells, example, notes


def _required(programs: Sequence[Program]) -> set[str]:
    """The inputs that no earlier row estimates."""
    required, estimated = set[str](), set[str]()
    for program in programs:
        required |= {name for name in program.inputs if name not in program.optional} - estimated
        required |= {"rsb_scf_stb"} & {*program.target.one_of}
        estimated |= {program.target.column} if _at_bubble_point(program) else set()
    return required


def _example(program: Program, name: str, oils: pd.DataFrame) -> float:
    median = oils[name].median() if name in oils else math.nan
    return float(f"{program.shown(name, median):.3g}")


def _folded(count: int) -> str:
    """The first folded cells of a row."""
    first = len(_WIDTHS)
    return f"${column_letter(first)}${ROW}:${column_letter(first + count - 1)}${ROW}"
