"""The lines that a method writes, as trees: tidied, rounded, evaluated, and as plain Python.

They hold arithmetic, comparisons, `a if test else b`, and the functions below. Nothing runs them
as code.
"""

import ast
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

Steps = dict[str, ast.expr]

_OPERATIONS: dict[Any, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.float_power,
    ast.USub: np.negative,
    ast.Not: np.logical_not,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    **{name: getattr(np, name) for name in ("exp", "log", "log10", "sqrt", "tanh", "abs", "clip")},
    "min": np.minimum,
    "max": np.maximum,
    "median": lambda *values: np.median(np.broadcast_arrays(*values), axis=0),
}
# With no function but log, exp and Python's own.
_PLAIN = {
    "log10": "log({0}) / log(10)",
    "sqrt": "({0}) ** 0.5",
    "tanh": "1 - 2 / (exp(2 * min({0}, 20)) + 1)",
    "clip": "min(max({0}, {1}), {2})",
}
_AS_PUBLISHED = 8  # a number with no more digits than this was typed, and is not rounded


def parsed(lines: list[str]) -> Steps:
    pairs = (line.split(" = ", 1) for line in lines)
    return {name: ast.parse(text, mode="eval").body for name, text in pairs}


def rebuilt(tree: Any, change: Callable[[Any], ast.expr]) -> ast.expr:
    """A copy, in which `change` has had each part, from the leaves up."""
    match tree:
        case ast.BinOp(left, sign, right):
            tree = ast.BinOp(rebuilt(left, change), sign, rebuilt(right, change))
        case ast.UnaryOp(sign, value):
            tree = ast.UnaryOp(sign, rebuilt(value, change))
        case ast.Call(function, values):
            tree = ast.Call(function, [rebuilt(value, change) for value in values], [])
        case ast.IfExp(test, then, otherwise):
            tree = ast.IfExp(*(rebuilt(part, change) for part in (test, then, otherwise)))
        case ast.Compare(left, signs, [right]):
            tree = ast.Compare(rebuilt(left, change), signs, [rebuilt(right, change)])
        case ast.BoolOp(sign, values):
            tree = ast.BoolOp(sign, [rebuilt(value, change) for value in values])
    return change(tree)


def rounded(tree: ast.expr, digits: int) -> ast.expr:
    """With its numbers to so many significant digits and in front of their products, with no
    brackets within a sum, and with a - b for a + -b."""

    def change(part: Any) -> ast.expr:
        match part:
            case ast.Constant(float(value)):
                value = _to_digits(value, digits)
                return ast.Constant(int(value) if value.is_integer() and value < 1e15 else value)
            case ast.BinOp(left, ast.Add(), ast.BinOp(first, ast.Add() | ast.Sub() as sign, last)):
                return ast.BinOp(change(ast.BinOp(left, ast.Add(), first)), sign, last)
            case ast.BinOp(left, ast.Mult(), right) if _is_number(right) and not _is_number(left):
                return ast.BinOp(right, ast.Mult(), left)
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right) if size := _negated(right):
                return ast.BinOp(left, ast.Sub() if isinstance(sign, ast.Add) else ast.Add(), size)
        return part

    return rebuilt(tree, change)


def _is_number(tree: ast.expr) -> bool:
    return isinstance(_negated(tree) or tree, ast.Constant)


def _to_digits(value: float, digits: int) -> float:
    typed = float(f"{value:.{_AS_PUBLISHED}g}")
    return typed if abs(typed - value) <= 1e-14 * abs(value) else float(f"{value:.{digits}g}")


def _negated(tree: ast.expr) -> ast.expr | None:
    """Of a product that begins with a minus sign, the rest."""
    match tree:
        case ast.UnaryOp(ast.USub(), value):
            return value
        case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right) if size := _negated(left):
            return ast.BinOp(size, sign, right)
    return None


def result(steps: Steps, columns: Mapping[str, Any]) -> Any:
    """The value of the last step."""
    values = dict(columns)
    with np.errstate(all="ignore"):
        for name, tree in steps.items():
            values[name] = _value(tree, values)
    return values[next(reversed(steps))]


def _value(tree: Any, values: Mapping[str, Any]) -> Any:
    match tree:
        case ast.Constant(number):
            return number
        case ast.Name(name):
            return values[name]
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return _OPERATIONS[type(sign)](_value(left, values), _value(right, values))
        case ast.UnaryOp(sign, value):
            return _OPERATIONS[type(sign)](_value(value, values))
        case ast.Call(ast.Name(name), arguments):
            return _OPERATIONS[name](*(_value(argument, values) for argument in arguments))
        case ast.BoolOp(sign, tests):
            return reduce(_OPERATIONS[type(sign)], (_value(test, values) for test in tests))
    return np.where(*(_value(part, values) for part in (tree.test, tree.body, tree.orelse)))


def as_python(steps: Steps) -> str:
    return "\n".join(f"{name} = {ast.unparse(rebuilt(t, _plain))}" for name, t in steps.items())


def _plain(tree: Any) -> ast.expr:
    if not isinstance(tree, ast.Call) or (name := tree.func.id) not in (*_PLAIN, "median"):  # type: ignore[attr-defined]
        return tree
    values = [ast.unparse(value) for value in tree.args]
    if name in _PLAIN:
        return ast.parse(_PLAIN[name].format(*values), mode="eval").body
    ordered, half = f"sorted([{', '.join(values)}])", len(values) // 2
    even = f"sum({ordered}[{half - 1}:{half + 1}]) / 2"
    return ast.parse(f"{ordered}[{half}]" if len(values) % 2 else even, mode="eval").body
