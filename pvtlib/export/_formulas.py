"""A program as the formulas of one row of a sheet."""

import re
from collections.abc import Callable
from typing import Any

from pvtlib._shared.tracing.nodes import Node, NotExportable, leaf
from pvtlib._shared.tracing.operations import SHEET, written
from pvtlib._shared.tracing.steps import Steps, halves
from pvtlib._shared.tracing.values import InPass
from pvtlib._shared.xlsx import MOST_COLUMNS, ROW, column_letter

_LONGEST_FORMULA = 8192
_GAP = re.compile("\1(\\d+)\1")


class Formulas:
    """`working` goes in the columns from `first` on. A step is blank unless `in_use` is true.
    `contents` says what each of those columns holds, for `calculated`.

    `inputs` has each input's cell, and `fixed` refers to a coefficient or a column of a table.
    """

    def __init__(
        self,
        steps: Steps,
        inputs: dict[str, str],
        fixed: Callable[[Node], str],
        in_use: str,
        first: int,
    ) -> None:
        self._steps, self._fixed, self._first = steps, fixed, first
        self._cells: dict[Node, str] = {}
        self.working: list[str] = []
        self.contents: list[Any] = []
        self.in_use = self._place(in_use, True)
        # A blank cell would otherwise count as zero.
        self._numbers = {
            name: self._place(
                self.if_in_use(f"IF(ISNUMBER({cell}),{cell},NA())"), leaf("input", name)
            )
            for name, cell in inputs.items()
        }
        self._unfinished: dict[Node, str] = {}  # whether each search ran out of passes
        for step in steps.main:
            if step.operation == "loop":
                self._cells[step] = self._unrolled(step)
            else:
                self._cells[step] = self._place(self.if_in_use(self.text(step, define=True)), step)

    def if_in_use(self, formula: str) -> str:
        return f'IF({self.in_use},{formula},"")'

    def text(self, value: Any, define: bool = False) -> str:
        return written(value, SHEET, self._name, define=define)

    def _name(self, item: Node) -> str | None:
        if item.operation == "input":
            return self._numbers[item.detail]
        if item.operation == "unfinished":
            return self._unfinished[item.arguments[0]]
        if item.operation in ("coefficient", "column"):
            return self._fixed(item)
        return _gap(item.detail) if item.operation == "state" else self._cells.get(item)

    def _place(self, formula: str, content: Any) -> str:
        """Put it in the next column, and return its cell."""
        if len(formula) > _LONGEST_FORMULA or self._first + len(self.working) >= MOST_COLUMNS:
            raise NotExportable("it is larger than a sheet allows")
        self.working.append(formula)
        self.contents.append(content)
        return self._cell(len(self.working) - 1)

    def _cell(self, place: int) -> str:
        return f"{column_letter(self._first + place)}{ROW}"

    def _unrolled(self, loop: Node) -> str:
        """A pass is written once, with numbered gaps for the state and for its own steps.

        Passes after the last one needed are blank, so they cost no time.
        """
        start, following = halves(loop)
        body = self._steps.loops[loop.detail]
        self._cells |= {step: _gap(number) for number, step in enumerate(body, len(start))}
        once_over = dict.fromkeys(body, '""') | {following[0]: "FALSE", following[1]: _gap(1)}
        formulas = [
            _GAP.split(f"IF({_gap(0)},{self.text(step, define=True)},{once_over[step]})")
            for step in body
        ]
        handed_on = [_GAP.split(self.text(value)) for value in following]
        going = self._place(f"IF({self.in_use},{self.text(start[0])},FALSE)", start[0])
        state = [going, *map(self.text, start[1:])]
        for number in range(loop.detail.passes):
            cells = [*state, *(self._cell(len(self.working) + n) for n in range(len(body)))]
            for step, parts in zip(body, formulas, strict=True):
                self._place(_filled(parts, cells), InPass(step, number))
            state = [_filled(parts, cells) for parts in handed_on]
        self._unfinished[loop] = state[0]
        return state[1]


def _gap(number: int) -> str:
    return f"\1{number}\1"


def _filled(parts: list[str], cells: list[str]) -> str:
    return "".join(cells[int(part)] if place % 2 else part for place, part in enumerate(parts))
