"""The note on a row of a sheet: the first thing that is amiss, in words."""

from collections.abc import Iterable, Mapping
from functools import partial, reduce
from typing import Any, NamedTuple

from pvtlib._shared.arrays import Array
from pvtlib._shared.tracing.nodes import leaf, node
from pvtlib._shared.tracing.steps import Steps
from pvtlib.errors import InputError
from pvtlib.export._formulas import Formulas
from pvtlib.export._program import Program

_both, _either = partial(node, "logical_and"), partial(node, "logical_or")


class RowNote(NamedTuple):
    """If `test` holds, the note is `text`, followed by each of `names` whose own test holds."""

    test: Any
    text: str
    names: Mapping[str, Any] = {}


def any_of(tests: Iterable[Any]) -> Any:
    return reduce(_either, tests)


def row_notes(program: Program, steps: Steps) -> list[RowNote]:
    """The most serious comes first."""
    target, results, header = program.target, program.results, program.header
    given = {name: leaf("input", name) for name in program.inputs}
    blank = {name: node("isnan", value) for name, value in given.items()}
    failed = node("isnan", results["pred"])
    required = [name for name in program.inputs if name not in program.optional]
    notes = [RowNote(blank[name], f"Type a number for {header(name)}") for name in required]
    if target.one_of:
        neither = reduce(_both, (blank[name] for name in target.one_of))
        notes.append(RowNote(neither, f"Type {' or '.join(map(header, target.one_of))}"))
    if target.undersaturated:
        below = node("less", given["pressure_psia"], given["pb_psia"])
        notes.append(RowNote(_both(failed, below), "The pressure is below the bubble point"))
    searches = [s for s in steps.main if s.operation == "loop" and s.detail.is_last_resort]
    if searches:
        ran_out = any_of(node("unfinished", search) for search in searches)
        text = "The search did not settle. Use pvtlib predict"
        notes.append(RowNote(_both(failed, ran_out), text))
    outside = {
        header(name): _either(
            node("less", given[name], program.shown(name, low)),
            node("greater", given[name], program.shown(name, high)),
        )
        for name, (low, high) in program.ranges.items()
    }
    unusual = node("logical_not", results["in_domain"])
    notes += [
        RowNote(failed, "No physical answer. Check the inputs and units"),
        RowNote(node("logical_not", results["in_range"]), "Outside the range:", outside),
        RowNote(unusual, "An unusual oil for this model. Check the units"),
    ]
    for name, value in program.model.stand_ins.items():
        assumed = f"{header(name)} is taken as {program.shown(name, value):.3g}"
        notes.append(RowNote(blank[name], f"{assumed}, so the interval is wider"))
    if anchors := {header(name): blank[name] for name in target.anchors}:
        some = any_of(anchors.values())
        notes.append(RowNote(some, "Estimated, so the interval is wider:", anchors))
    return notes


def note_formula(notes: list[RowNote], formulas: Formulas) -> str:
    formula = '""'
    for note in reversed(notes):
        names = (f'IF({formulas.text(t)},{_quoted(" " + n)},"")' for n, t in note.names.items())
        text = "&".join([_quoted(note.text), *names])
        formula = f"IF({formulas.text(note.test)},{text},{formula})"
    uncopied = _quoted("Copy a whole row: its working is folded away")
    return f"IF(ISBLANK({formulas.in_use}),{uncopied},{formulas.if_in_use(formula)})"


def note_in_row(notes: list[RowNote], holds: Mapping[Any, Array], row: int) -> str:
    """What the formula gives. `holds` has each test's result in every row."""
    for note in notes:
        if holds[note.test][row]:
            names = (name for name, test in note.names.items() if holds[test][row])
            return " ".join([note.text, *names])
    return ""


def _quoted(text: str) -> str:
    if len(text) > 255 or not text.isprintable():
        raise InputError(f"A sheet cannot show the model's text {text[:40]!r}.")
    return '"' + text.replace('"', '""') + '"'
