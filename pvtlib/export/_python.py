"""A program as the source of a Python file that needs no package."""

import inspect
import keyword
import re
import textwrap
from typing import Any

from pvtlib._shared.text import identifier
from pvtlib._shared.tracing.nodes import Node, Table
from pvtlib._shared.tracing.operations import PYTHON, constant, written
from pvtlib._shared.tracing.steps import Steps, halves, steps_to
from pvtlib.errors import InputError
from pvtlib.export import _arithmetic
from pvtlib.export._program import Program
from pvtlib.export._words import description

_MOST_PASSES = 200
_ANNOTATION = re.compile(r": (Callable\[\[.*?\], float\]|float( \| None)?)| -> float")
_TAKEN = re.compile(
    r"math|statistics|predict|min|max|abs|sum|round|int|float|range|list|map|any|(_|step_|TABLE_).*"
)


def python_source(program: Program) -> str:
    results = {program.result_header(n): v for n, v in program.results.items() if n != "in_range"}
    steps = steps_to(results.values())
    inputs = [_python_name(program.header(name)) for name in program.inputs]
    function = _python_name(program.header(program.target.column))
    names = [*inputs, *map(_python_name, steps.coefficients)]
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(f"Two of the model's inputs or coefficients would both be called {name}.")
    pairs = zip(program.inputs, inputs, strict=True)
    required = [own for name, own in pairs if name not in program.optional]
    last = max(map(inputs.index, required))
    # An optional input before a required one is left out by giving None.
    signature = ", ".join(name + "=None" * (place > last) for place, name in enumerate(inputs))
    estimate = next(iter(results))
    about = "\n".join(re.sub(r'["\\\x00-\x1f]', " ", line) for line in description(program))
    body = [
        '"""The estimate, its 90 % interval, and whether the oil is like the training oils."""',
        *(f"{name} = _number({name})" for name in inputs),
        *(
            f"{_python_name(n)} = {constant(value, PYTHON)}"
            for n, value in steps.coefficients.items()
        ),
        *_Writer(program, steps).lines(results),
    ]
    parts = [
        f"def {function}({signature}):\n"
        '    """The estimate alone. NaN where there is no physical answer."""\n'
        f'    return predict({", ".join(inputs)})["{estimate}"]',
        f"def predict({signature}):\n" + textwrap.indent("\n".join(body), "    "),
    ]
    for name, helper in inspect.getmembers(_arithmetic, inspect.isfunction):
        if re.search(rf"\b{name}\(", parts[1]):
            source = _ANNOTATION.sub("", inspect.getsource(helper))  # for any Python 3
            parts.append(source.replace(" = math.log)", "=math.log)").rstrip())
    for number, table in enumerate(steps.tables, 1):
        rows = "".join(f"    {tuple(row)},\n" for row in table.values.tolist())
        parts.append(f"# {', '.join(table.headers)}\nTABLE_{number} = (\n{rows})")
    imports = "import math" + "\nimport statistics" * ("statistics." in parts[1])
    return "\n\n\n".join([f'"""{about}\n"""\n\n{imports}', *parts]) + "\n"


def _python_name(name: str) -> str:
    """A model file may come from anyone, and none of its text may become code."""
    is_plain = name.isidentifier() and name.isascii() and not keyword.iskeyword(name)
    name = name if is_plain else identifier(name)
    return f"x_{name}" if _TAKEN.fullmatch(name) else name


class _Writer:
    def __init__(self, program: Program, steps: Steps) -> None:
        self._program, self._steps, self._names = program, steps, dict[Node, str]()

    def lines(self, results: dict[str, Any]) -> list[str]:
        lines = self._assignments(self._steps.main)
        pairs = (f'    "{name}": {self._text(value)},' for name, value in results.items())
        return [*lines, "return {", *pairs, "}"]

    def _assignments(self, steps: list[Node]) -> list[str]:
        lines = []
        for step in steps:
            if step.operation == "loop":
                lines += self._loop(step)
            formula = "_state[1]" if step.operation == "loop" else self._text(step, define=True)
            self._names[step] = f"step_{len(self._names) + 1}"
            lines.append(f"{self._names[step]} = {formula}")
        return lines

    def _loop(self, loop: Node) -> list[str]:
        start, following = halves(loop)
        body = self._assignments(self._steps.loops[loop.detail])
        body += [f"_state = [{', '.join(map(self._text, following))}]"]
        passes = _MOST_PASSES if loop.detail.is_last_resort else loop.detail.passes
        return [
            f"_state = [{', '.join(map(self._text, start))}]",
            f"for _ in range({passes}):",
            *(f"    {line}" for line in ["if not _state[0]:", "    break", *body]),
        ]

    def _text(self, value: Any, define: bool = False) -> str:
        return written(value, PYTHON, self._name, self._rows, define)

    def _name(self, item: Node) -> str | None:
        if item.operation == "input":
            return _python_name(self._program.header(item.detail))
        if item.operation == "coefficient":
            return _python_name(item.detail[0])
        if item.operation in ("column", "state"):
            return f"_{'row' if item.table else 'state'}[{item.detail}]"
        return self._names.get(item)

    def _rows(self, table: Table) -> str:
        return f"for _row in TABLE_{self._steps.tables.index(table) + 1}"
