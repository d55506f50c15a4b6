"""The workbook of one model. Programs rely on its sheets Oils and About, and on their columns."""

import pandas as pd

from pvtlib._shared.tracing.steps import steps_to
from pvtlib._shared.xlsx import Style, Workbook
from pvtlib.errors import InputError
from pvtlib.export._constants import Constants
from pvtlib.export._program import Program
from pvtlib.export._sheet import SPARE_ROWS, OilSheet
from pvtlib.export._words import HOW_TO_USE, description

_MOST_CELLS = 2_000_000


def model_workbook(program: Program, oils: pd.DataFrame | None) -> bytes:
    """Without oils it has one in the middle of the ranges, and spare rows."""
    spare_rows = 0
    if oils is None or oils.empty:
        oils, spare_rows = pd.DataFrame([_example(program)]), SPARE_ROWS
    steps, constants, book = steps_to(program.results.values()), Constants(), Workbook()
    constants.add_tables(steps, program.target.key)
    # In the order of the formula's declaration, used or not.
    coefficients = getattr(program.model.estimator, "coefficients_", steps.coefficients)
    cells = {name: f"About!$B${row}" for row, name in enumerate(coefficients, 2)}
    sheet = OilSheet(program, steps, constants.references(cells), oils, spare_rows)
    if len(oils) > (most := sheet.rows_within(_MOST_CELLS)):
        raise InputError(
            f"{len(oils)} rows need too many formulas: a sheet of this model can take {most}. "
            "Use `pvtlib predict` for them."
        )
    sheet.write(book.add("Oils"), most)
    about = book.add("About")
    about.widths = [20, 20, 60]
    if coefficients or hasattr(program.model.estimator, "coefficients_"):
        about.append(["Coefficient", "Value"], [Style(bold=True)] * 2)
        for row in [*coefficients.items(), ()]:
            about.append(row)
    for line in [*description(program), *HOW_TO_USE]:
        about.paragraph(line)
    constants.write(book)
    return book.content()


def _example(program: Program) -> dict[str, float]:
    oil = {name: (low + high) / 2 for name, (low, high) in program.ranges.items()}
    if program.target.anchors:  # a curve is shown where it bends
        oil["pressure_psia"] = oil["pb_psia"] / 2
    return oil
