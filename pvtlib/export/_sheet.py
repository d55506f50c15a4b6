"""One model's sheet: a row for each oil, with its inputs, its results and folded-away working.

The first row holds the columns' plain names, for programs. Captions above the names put the same
in words, for people.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from pvtlib._shared.tracing.nodes import Node, NotExportable
from pvtlib._shared.tracing.steps import Steps
from pvtlib._shared.xlsx import ROW, Formula, Sheet, Style, column_letter
from pvtlib.errors import InputError
from pvtlib.export._formulas import Formulas
from pvtlib.export._program import Program
from pvtlib.export._words import fitted_range, label
from pvtlib.quantities import NAME_COLUMNS

SPARE_ROWS = 25

_TYPED = Style(fill="FFF4D6", border=True)
_RESULT = Style(fill="E8F1FA", border=True)
_PLAIN = Style(border=True)
_HEADER_FILLS = {_TYPED.fill: "FFD966", _RESULT.fill: "9DC3E6", _PLAIN.fill: "E0E0E0"}
_NUMBER_FORMATS = {"volume_factor": "0.0000", "compressibility": "0.000E+00", "viscosity": "0.000"}
_NUMBER_FORMATS |= dict.fromkeys(("as_typed", "gas_gravity"), "General")
_TRUE_OR_FALSE = '"TRUE";"TRUE";"FALSE"'  # LibreOffice would show 1 or 0
_CAPTION_HEIGHT = 60
_FEWEST_ROWS = 100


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
        texts["note"] = self._note()
        styles = [column.style for column in columns]
        for row in [*self._typed(most_rows), *[{}] * self._spare_rows]:
            cells = (Formula(texts[key]) if key in texts else row.get(key) for key in self._columns)
            sheet.append(cells, styles)
        sheet.fold_away(formulas.working)
        for name in program.inputs:
            optional = f"Optional: {text}." if (text := program.optional.get(name)) else ""
            hint = f"{label(program, name)}. {fitted_range(program, name)} {optional}"
            sheet.hint(list(self._columns).index(name), "Type a number", hint.strip())

    def _layout(self, in_a_study: bool) -> dict[str, _Column]:
        program, quantity = self._program, self._program.target.quantity
        unit = f", {name}" if (name := program.unit(program.target.column)) else ""
        # A single model's sheet shows every digit, since programs read it after saving it as CSV.
        digits = _NUMBER_FORMATS.get(quantity.dimension, "0.0") if in_a_study else "General"
        number = _RESULT._replace(number_format=digits)
        flag = _RESULT._replace(align="center", number_format=_TRUE_OR_FALSE)
        names = {name: _Column(name, "OPTIONAL\nA name", _TYPED) for name in self._names}
        asked = dict.fromkeys(program.inputs, "TYPE HERE") | dict.fromkeys(
            program.optional, "OPTIONAL"
        )
        asked |= dict.fromkeys(program.target.one_of, "Pb OR Rsb")
        typed = _TYPED._replace(number_format="0.0###") if in_a_study else _TYPED
        inputs = {
            name: _Column(
                program.header(name),
                f"{asked[name]}\n{label(program, name)}",
                _TYPED if program.quantity(name).dimension == "as_typed" else typed,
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
            "in_range": ("In range?\nEach input is within its range", flag),
            "in_domain": ("In the domain?\nIf FALSE, take care", flag),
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
        warning = _PLAIN._replace(colour="C00000")
        columns["note"] = _Column(
            program.result_header("note"), "Note\nWhat to watch in this row", warning, 52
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

    def _note(self) -> str:
        """The first thing that is amiss, in words."""
        program, formulas, cells = self._program, self._formulas, self._cells
        required = [name for name in program.inputs if name not in program.optional]
        ranges = {n: [program.shown(n, end) for end in ends] for n, ends in program.ranges.items()}
        outside = "&".join(
            f"IF(AND(ISNUMBER({cells[name]}),OR({cells[name]}<{formulas.text(low)},"
            f'{cells[name]}>{formulas.text(high)})),{_quoted(" " + program.header(name))},"")'
            for name, (low, high) in ranges.items()
        )
        cases = {
            f"ISBLANK({formulas.in_use})": _quoted("Copy a whole row: its working is folded away"),
            f"NOT({formulas.in_use})": '""',
            **{
                f"NOT(ISNUMBER({cells[name]}))": _quoted(
                    f"Type a number for {program.header(name)}"
                )
                for name in required
            },
        }
        if either := program.target.one_of:
            neither = f"COUNT({','.join(cells[name] for name in either)})=0"
            cases[neither] = _quoted(f"Type {' or '.join(map(program.header, either))}")
        if program.target.undersaturated:
            pressure, pb = (formulas.numbers[name] for name in ("pressure_psia", "pb_psia"))
            below = f"AND(ISERROR({cells['pred']}),IFERROR({pressure}<{pb},FALSE))"
            cases[below] = _quoted("The pressure is below the bubble point")
        if formulas.unfinished:
            unsettled = f"AND(ISERROR({cells['pred']}),OR({','.join(formulas.unfinished)}))"
            cases[unsettled] = _quoted("The search did not settle. Use pvtlib predict")
        cases |= {
            f"ISERROR({cells['pred']})": _quoted("No physical answer. Check the inputs and units"),
            f"NOT({cells['in_range']})": f"{_quoted('Outside the range:')}&{outside}",
            f"NOT({cells['in_domain']})": _quoted("An unusual oil for this model. Check the units"),
        }
        for name, value in program.model.stand_ins.items():
            assumed = f"{program.header(name)} is taken as {program.shown(name, value):.3g}"
            cases[f"NOT(ISNUMBER({cells[name]}))"] = _quoted(f"{assumed}, so the interval is wider")
        if anchors := program.target.anchors:
            blank = "&".join(
                f'IF(ISNUMBER({cells[n]}),"",{_quoted(" " + program.header(n))})' for n in anchors
            )
            some = f"COUNT({','.join(cells[name] for name in anchors)})<{len(anchors)}"
            cases[some] = f"{_quoted('Estimated, so the interval is wider:')}&{blank}"
        return (
            "".join(f"IF({test},{text}," for test, text in cases.items()) + '""' + ")" * len(cases)
        )


def _header_style(column: _Column) -> Style:
    return Style(
        bold=True, size=10, fill=_HEADER_FILLS[column.style.fill], border=True, align="center"
    )


def _name(value: Any) -> Any:
    if pd.isna(value):
        return None
    return value if isinstance(value, int | float) else str(value)


def _quoted(text: str) -> str:
    if len(text) > 255 or not text.isprintable():
        raise InputError(f"A sheet cannot show the model's text {text[:40]!r}.")
    return '"' + text.replace('"', '""') + '"'
