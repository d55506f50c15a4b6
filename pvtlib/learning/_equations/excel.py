"""An equation as one formula of a spreadsheet."""

import ast
from collections.abc import Mapping
from typing import Any

from pvtlib.learning._equations.arithmetic import Steps

_LONGEST = 1000  # letters; more would be no use to a reader
_SIGNS = {
    ast.Add: ("+", 1),
    ast.Sub: ("-", 1),
    ast.Mult: ("*", 2),
    ast.Div: ("/", 2),
    ast.Pow: ("^", 3),
}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "="}
_FUNCTIONS = {"log": "LN", "clip": "MEDIAN"}
_WHOLE = 4

Text = tuple[str, int]  # with how tightly it holds together


def as_excel(steps: Steps, cells: Mapping[str, str]) -> str:
    """Empty if it is too long for one line."""
    known = {name: (cell, _WHOLE) for name, cell in cells.items()}
    for name, tree in steps.items():
        known[name] = _text(tree, known)
        if len(known[name][0]) > _LONGEST:
            return ""
    return f"={known[name][0]}"


def _text(tree: Any, known: Mapping[str, Text]) -> Text:
    def part(item: ast.expr, least: int = 0) -> str:
        text, strength = _text(item, known)
        return text if strength >= least else f"({text})"

    match tree:
        case ast.Name(name):
            return known[name]
        case ast.BinOp(left, sign, right):
            written, strength = _SIGNS[type(sign)]
            on_the_left = _WHOLE if isinstance(sign, ast.Pow) else strength
            return part(left, on_the_left) + written + part(right, strength + 1), strength
        case ast.UnaryOp(ast.USub(), value):  # to Excel, -x^2 is (-x)^2
            return f"-{part(value, _WHOLE)}", 2
        case ast.UnaryOp(ast.Not(), value):
            return f"NOT({part(value)})", _WHOLE
        case ast.Compare(left, [sign], [right]):
            return part(left) + _COMPARISONS[type(sign)] + part(right), 0
        case ast.BoolOp(sign, tests):
            return f"{type(sign).__name__.upper()}({','.join(map(part, tests))})", _WHOLE
        case ast.IfExp(test, then, otherwise):
            return f"IF({part(test)},{part(then)},{part(otherwise)})", _WHOLE
        case ast.Call(ast.Name(name), values):
            return f"{_FUNCTIONS.get(name, name.upper())}({','.join(map(part, values))})", _WHOLE
    return repr(tree.value).upper(), _WHOLE
