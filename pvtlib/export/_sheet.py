"""One model's sheet: a row for each oil, with its inputs, its results and folded-away working.

The first row holds the columns' plain names, for programs. Captions above the names put the same
in words, for people.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.tracing.nodes import Node, NotExportable
from pvtlib._shared.tracing.steps import Steps
from pvtlib._shared.tracing.values import calculated
from pvtlib._shared.xlsx import ROW, Formula, Sheet, Style, column_letter
from pvtlib.export._formulas import Formulas
from pvtlib.export._program import Program
from pvtlib.export._row_notes import RowNote, note_formula, note_in_row, row_notes
from pvtlib.export._words import fitted_range, label
from pvtlib.quantities import NAME_COLUMNS

SPARE_ROWS = 25

TYPED = Style(fill="FFF4D6", border=True)
_RESULT = Style(fill="E8F1FA", border=True)
_PLAIN = Style(border=True)
_HEADER_FILLS = {TYPED.fill: "FFD966", _RESULT.fill: "9DC3E6", _PLAIN.fill: "E0E0E0"}
_NUMBER_FORMATS = {"volume_factor": "0.0000", "compressibility": "0.000E+00", "viscosity": "0.000"}
_NUMBER_FORMATS |= dict.fromkeys(("as_typed", "gas_gravity"), "General")
_TRUE_OR_FALSE = '"TRUE";"TRUE";"FALSE"'  # LibreOffice would show 1 or 0
FLAG = _RESULT._replace(align="center", number_format=_TRUE_OR_FALSE)
NOTE = _PLAIN._replace(colour="C00000")
_CAPTION_HEIGHT = 60
_FEWEST_ROWS = 100
_WORKING = ""  # a key that no column has


class _Column(NamedTuple):
    name: str
    words: str
    style: Style
    width: float = 16


class OilSheet:
    """`fixed` refers to a coefficient or a table's column. With `spare_rows`, a row is blank until
    something is typed in it. A sheet `in_a_study` also has the measured values."""

    def __init__(
        self,
        program: Program,
        steps: Steps,
        fixed: Callable[[Node], str],
        oils: pd.DataFrame,
        spare_rows: int = 0,
        in_a_study: bool = False,
    ) -> None:
        self._program, self._oils, self._spare_rows = program, oils, spare_rows
        for name in {*program.inputs} & {*program.results, "measured", "note"}:
            raise NotExportable(f"its input {name!r} has the name of a result")
        self._inputs = program.inputs_of(oils)
        self._names = oils.columns.intersection(NAME_COLUMNS).tolist()
        self._columns = self._layout(in_a_study)
        self._cells = {key: f"{column_letter(n)}{ROW}" for n, key in enumerate(self._columns)}
        typed = [self._cells[key] for key in (*self._names, *program.inputs)]
        in_use = f"COUNTA({','.join(typed)})>0" if spare_rows else "TRUE()"
        inputs = {name: self._cells[name] for name in program.inputs}
        self._formulas = Formulas(steps, inputs, fixed, in_use, len(self._columns))
        self._notes = row_notes(program, steps)

    def rows_within(self, cells: int) -> int:
        """How many oils can be written, in about so many cells."""
        return max(cells // (len(self._columns) + len(self._formulas.working)), _FEWEST_ROWS)

    def write(self, sheet: Sheet, most_rows: int) -> None:
        program, formulas, columns = self._program, self._formulas, self._columns.values()
        sheet.widths, sheet.frozen = [column.width for column in columns], (1, 0)
        steps = [f"step {number + 1}" for number in range(len(formulas.working))]
        sheet.append(
            [*(column.name for column in columns), *steps],
            [*map(_header_style, columns), *[Style(bold=True)] * len(steps)],
            height=_CAPTION_HEIGHT + 16,
        )
        for place, column in enumerate(columns):
            sheet.caption(place, column.words.split("\n"), _CAPTION_HEIGHT)
        texts = {key: formulas.if_in_use(formulas.text(v)) for key, v in program.results.items()}
        texts["note"] = note_formula(self._notes, formulas)
        styles = [column.style for column in columns]
        rows = [*self._with_results(self._typed(most_rows)), *[{}] * self._spare_rows]
        for row in rows:
            cells = row | {key: Formula(text, row.get(key, "")) for key, text in texts.items()}
            sheet.append(map(cells.get, self._columns), styles)
        not_in_use = [False]
        sheet.fold_away(formulas.working, [row.get(_WORKING, not_in_use) for row in rows])
        for name in program.inputs:
            optional = f"Optional: {text}." if (text := program.optional.get(name)) else ""
            hint = f"{label(program, name)}. {fitted_range(program, name)} {optional}"
            sheet.hint(list(self._columns).index(name), "Type a number", hint.strip())

    def _layout(self, in_a_study: bool) -> dict[str, _Column]:
        program = self._program
        unit = f", {name}" if (name := program.unit(program.target.column)) else ""
        # A single model's sheet shows every digit, since programs read it after saving it as CSV.
        number = number_style(program) if in_a_study else _RESULT
        names = {name: _Column(name, "OPTIONAL\nA name", TYPED) for name in self._names}
        asked = dict.fromkeys(program.inputs, "TYPE HERE") | dict.fromkeys(
            program.optional, "OPTIONAL"
        )
        asked |= dict.fromkeys(program.target.one_of, "Pb OR Rsb")
        typed = TYPED._replace(number_format="0.0###") if in_a_study else TYPED
        inputs = {
            name: _Column(
                program.header(name),
                f"{asked[name]}\n{label(program, name)}",
                TYPED if program.quantity(name).dimension == "as_typed" else typed,
                max(17, len(program.header(name)) + 3),
            )
            for name in program.inputs
        }
        described = {
            "pred": (
                f"RESULT\n{label(program, program.target.column)}",
                number._replace(bold=True),
            ),
            "low": (f"90 % interval\nLow end{unit}", number),
            "high": (f"90 % interval\nHigh end{unit}", number),
            "in_range": ("In range?\nEach input is within its range", FLAG),
            "in_domain": ("In the domain?\nIf FALSE, take care", FLAG),
        }
        results = {}
        for key, (words, style) in described.items():
            name = program.result_header(key)
            results[key] = _Column(
                name, words, style, max(17 if key == "pred" else 16, len(name) + 3)
            )
        # An input that only guards the result comes after it, so that other columns never move.
        only_guards = program.target.undersaturated and "pb_psia" in program.optional
        guards = {"pb_psia": inputs.pop("pb_psia")} if only_guards else {}
        columns = names | inputs | results | guards
        if in_a_study:
            name, style = program.header(program.target.column), number._replace(fill="")
            columns["measured"] = _Column(name, f"Measured\nYour own value{unit}", style)
        columns["note"] = _Column(
            program.result_header("note"), "Note\nWhat to watch in this row", NOTE, 52
        )
        return columns

    def _typed(self, most_rows: int) -> list[dict[str, Any]]:
        """The user's own values, in the export's units."""
        program, oils = self._program, self._oils[:most_rows]
        values: dict[str, Any] = {name: list(map(_name, oils[name])) for name in self._names}
        values |= {n: program.shown(n, x[:most_rows]).tolist() for n, x in self._inputs.items()}
        if "measured" in self._columns:
            column = program.target.column
            values["measured"] = program.shown(column, oils[column]).tolist()
        return [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]

    def _with_results(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """Each with what its formulas will give, unless it is as blank as a spare row."""
        program = self._program
        typed = pd.DataFrame(rows, columns=[*self._names, *program.inputs])
        inputs = {name: typed[name].to_numpy(float) for name in program.inputs}
        is_blank = (typed.isna() | (typed == "")).all(axis=1)
        found = results_of(program, self._notes, self._formulas, inputs)
        for place, (results, working) in enumerate(found):
            if not (self._spare_rows and is_blank[place]):
                rows[place] |= results | {_WORKING: working}
        return rows


def results_of(
    program: Program, notes: list[RowNote], formulas: Formulas, inputs: Mapping[str, Array]
) -> Iterator[tuple[dict[str, Any], tuple[Any, ...]]]:
    """For each row, what its formulas will give: the results with the note, and the working.

    The working is stored too: LibreOffice would not update a stored result that rests on
    cells which it has never calculated.
    """
    tests = [test for note in notes for test in (note.test, *note.names.values())]
    values = iter(calculated([*program.results.values(), *tests, *formulas.contents], inputs))
    results = {key: next(values) for key in program.results}
    holds = {test: next(values) for test in tests}
    for place, working in enumerate(zip(*(v.tolist() for v in values), strict=True)):
        row = {key: column[place] for key, column in results.items()}
        yield row | {"note": note_in_row(notes, holds, place)}, working


def number_style(program: Program) -> Style:
    """For a result, with as many digits as a reader needs."""
    digits = _NUMBER_FORMATS.get(program.target.quantity.dimension, "0.0")
    return _RESULT._replace(number_format=digits)


def _header_style(column: _Column) -> Style:
    return Style(
        bold=True, size=10, fill=_HEADER_FILLS[column.style.fill], border=True, align="center"
    )


def _name(value: Any) -> Any:
    if pd.isna(value):
        return None
    return value if isinstance(value, int | float) else str(value)
