"""The fitted numbers that formulas refer to, side by side on one sheet."""

from collections.abc import Callable, Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

from pvtlib._shared.tracing.nodes import Node, Table
from pvtlib._shared.tracing.steps import Steps, steps_to
from pvtlib._shared.xlsx import Style, Workbook, column_letter
from pvtlib.export._program import Program


class Held(NamedTuple):
    """A program whose fitted numbers have their cells, to which `fixed` refers."""

    program: Program
    steps: Steps
    fixed: Callable[[Node], str]


class Constants:
    def __init__(self) -> None:
        self._columns: list[list[Any]] = []
        self._tables: dict[Table, int] = {}

    def hold(self, program: Program, title: str) -> Held:
        steps = steps_to(program.results.values())
        self.add_tables(steps, title)
        return Held(program, steps, self.references(self.add_coefficients(steps, title)))

    def add_tables(self, steps: Steps, title: str) -> None:
        for table in steps.tables:
            headings = [f"{title}: a row for each training oil, in logarithms"]
            pairs = zip(table.headers, table.values.T.tolist(), strict=True)
            self._tables[table] = self._add(headings, [[name, *values] for name, values in pairs])

    def add_coefficients(self, steps: Steps, title: str) -> dict[str, str]:
        """Each one's cell."""
        if not (values := steps.coefficients):
            return {}
        first = self._add([title], [["Coefficient", *values], ["Value", *values.values()]])
        return {
            n: f"Constants!${column_letter(first + 1)}${row}" for row, n in enumerate(values, 3)
        }

    def _add(self, headings: list[str], columns: list[list[Any]]) -> int:
        first = len(self._columns)
        self._columns += [[top, *cells] for top, cells in zip_longest(headings, columns)] + [[]]
        return first

    def references(self, coefficients: Mapping[str, str]) -> Callable[[Node], str]:
        def fixed(item: Node) -> str:
            if item.table is None:
                return coefficients[item.detail[0]]
            letter = column_letter(self._tables[item.table] + item.detail)
            return f"Constants!${letter}$3:${letter}${len(item.table.values) + 2}"

        return fixed

    def write(self, book: Workbook) -> None:
        if self._columns:
            sheet = book.add("Constants")
            sheet.widths, sheet.frozen = [13] * len(self._columns), (2, 0)
            for row in zip_longest(*self._columns):
                sheet.append(row, [Style(bold=True)] * len(row) if len(sheet) < 2 else None)
