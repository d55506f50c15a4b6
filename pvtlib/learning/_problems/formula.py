"""A user's formula, as typed. It is parsed into a tree of arithmetic, and never executed."""

import ast
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, Self

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.correlations._inputs import floats
from pvtlib.errors import InputError
from pvtlib.learning._problems.column_names import column_called, refuse_if_like_a_column

_MOST_PARTS = 300  # names, numbers and signs
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_OF_ONE = {"exp": np.exp, "ln": np.log, "log": np.log, "log10": np.log10}
_OF_ONE |= {"sqrt": np.sqrt, "abs": np.absolute, "tanh": np.tanh}
_OF_SEVERAL = {"min": np.minimum, "max": np.maximum}
_SIGNS = {"^": "**", "×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "[": "(", "]": ")"}
_SIGNS |= {sign: sign for sign in ("**", *"+-*/(),")}
_QUOTES = "'\"`"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NAME = r"""[^\W\d]\w*|'[^']+'|"[^"]+"|`[^`]+`"""
_TOKEN = re.compile(rf"(?P<number>{_NUMBER})|(?P<name>{_NAME})|(?P<sign>\*\*|\S)")
_LOGARITHM = re.compile(r"(ln|log|log10) ?\((.+)\)", re.IGNORECASE)
_START = re.compile(rf"\s*(\w+)\s*=\s*([-+]?{_NUMBER})\s*")


@dataclass(frozen=True, repr=False)
class Formula(Result):
    """An equation in a table's columns, with coefficients to fit. Make one with `parse`.

    Attributes:
        text: the right side of the equation
        columns: the column that each name in the text stands for
        coefficients: every other name, with its starting value
        key: the method's key in a study
        estimates: the left side of the equation, if it has one
    """

    text: str
    columns: Mapping[str, str]
    coefficients: Mapping[str, float]
    key: str = "formula"
    estimates: str = ""
    _tree: ast.expr = field(init=False, compare=False)
    optional_inputs = ()

    def __post_init__(self) -> None:
        tree, names = _parsed(self.text)
        if set(names) != {*self.columns, *self.coefficients}:
            raise _broken(self.text, "its names are not those of its columns and coefficients")
        object.__setattr__(self, "_tree", tree)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.text, self.columns, self.coefficients, self.key, self.estimates)

    @classmethod
    def parse(cls, text: str, columns: Collection[str], key: str = "formula") -> Self:
        """A name is a column if it is one of `columns`, and otherwise a coefficient.

        A header with spaces goes in quotes, or is written in lower case with underscores.
        Starting values may follow a semicolon, and are 1 if they do not. The functions are exp,
        ln or log, log10, sqrt, abs, tanh, min and max.

        >>> formula = Formula.parse("a * api^b + c * n2_pct; b=-1", ["api", "N2 (%)"])
        >>> formula.inputs, formula.coefficients
        (('api', 'N2 (%)'), {'a': 1.0, 'b': -1.0, 'c': 1.0})
        """
        if not isinstance(text, str):
            raise InputError(f"A formula must be text, such as 'a * api^b', not {text!r}.")
        equation, rest = _split(" ".join(text.split()), ";")
        left, right = _split(equation, "=")
        left, right = (left, right) if right else ("", left)
        if logarithm := _LOGARITHM.fullmatch(left):
            left = logarithm[2].strip()
            right = f"10^({right})" if logarithm[1].lower() == "log10" else f"exp({right})"
        starts, found, coefficients = _starting_values(right, rest), {}, {}
        for name in _parsed(right)[1]:
            if column := column_called(name.strip(_QUOTES), columns, required=name[0] in _QUOTES):
                found[name] = column
                continue
            if name not in starts:
                refuse_if_like_a_column(name, columns)
            coefficients[name] = starts.get(name, 1.0)
        for name in starts.keys() - coefficients:
            fault = "is a column" if name in found else "is not in it"
            raise _broken(right, f"{name} has a starting value, but {fault}")
        if not found:
            raise _broken(right, f"it names no column. The table has {', '.join(columns)}")
        return cls(right, found, coefficients, key, left.strip(_QUOTES))

    @property
    def name(self) -> str:
        return capitalised(self.key.replace("_", " "))

    @property
    def equation(self) -> str:
        return self.text

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.columns.values()))

    def needs(self) -> tuple[str, ...]:
        """As for a correlation: the columns without which `evaluate` cannot run."""
        return self.inputs

    def evaluate(self, table: Any, coefficients: Mapping[str, Any] | None = None) -> Array:
        """Its unguarded values, for the columns of a DataFrame or a mapping."""
        for column in (column for column in self.inputs if column not in table):
            raise InputError(f"{self.name} needs the column {column}.")
        values = {name: floats(table[column]) for name, column in self.columns.items()}
        with np.errstate(all="ignore"):
            return _value(self._tree, values | {**self.coefficients, **(coefficients or {})})

    def reading(self) -> str:
        """Which names were taken as columns, and which as coefficients."""
        columns = (n if n.strip(_QUOTES) == c else f"{n} ({c})" for n, c in self.columns.items())
        text = f"{self.name} is {self.text}. Columns: {', '.join(columns)}. "
        text += f"Coefficients: {', '.join(self.coefficients) or 'none'}."
        has_log = any(isinstance(n, ast.Name) and n.id == "log" for n in ast.walk(self._tree))
        return f"{text} Its log is natural; write log10 for base 10." if has_log else text

    def table(self) -> pd.DataFrame:
        """What each name stands for."""
        meanings = {name: f"the column {column}" for name, column in self.columns.items()}
        meanings |= {n: f"a coefficient, from {v:g}" for n, v in self.coefficients.items()}
        return pd.Series(meanings, name="Taken as").rename_axis("Name").to_frame()

    def _heading(self) -> str:
        return f"{self.name}: {self.text}"


def _broken(text: str, fault: str) -> InputError:
    shown = text if len(text) < 120 else f"{text[:100]}..."
    return InputError(f"The formula {shown!r} cannot be used: {fault}.")


def _split(text: str, sign: str) -> tuple[str, str]:
    """Before and after the first such sign that is not in a quoted header."""
    at = next((t.start() for t in _TOKEN.finditer(text) if t["sign"] == sign), len(text))
    return text[:at].strip(), text[at + 1 :].strip()


def _starting_values(formula: str, text: str) -> dict[str, float]:
    starts = {}
    for part in filter(str.strip, re.split("[,;]", text)):
        if not (found := _START.fullmatch(part)) or not np.isfinite(float(found[2])):
            raise _broken(formula, f"{part.strip()!r} is not a starting value, such as a=2.5")
        if found[1] in starts:
            raise _broken(formula, f"{found[1]} has two starting values")
        starts[found[1]] = float(found[2])
    return starts


def _parsed(text: str) -> tuple[ast.expr, list[str]]:
    """The tree, and its names in order. Python's parser sees only signs, numbers and stand-ins."""
    tokens, words = list(_TOKEN.finditer(text)), []
    if not 0 < len(tokens) <= _MOST_PARTS:
        raise _broken(text, f"it has over {_MOST_PARTS} names and signs" if text else "it is empty")
    for place, token in enumerate(tokens):
        if token["sign"] and token[0] not in _SIGNS:
            raise _broken(text, f"it has {token[0]!r}, and may have only + - * / ^ and brackets")
        if token["number"] and not np.isfinite(float(token[0])):
            raise _broken(text, f"{token[0]} is too large")
        before = tokens[place - 1]
        follows_a_value = place and (not before["sign"] or before[0] in ")]")
        if follows_a_value and (not token["sign"] or (token[0] in "([" and not before["name"])):
            raise _broken(text, f"a sign, such as *, is missing between {before[0]} and {token[0]}")
        if token["name"]:
            words.append(f"name_{place}")
        else:
            words.append(_SIGNS.get(token[0]) or repr(float(token[0])))
    if words.count("(") != words.count(")"):
        raise _broken(text, "its brackets do not match")
    try:
        tree = ast.parse(" ".join(words), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise _broken(text, "a sign or a bracket is out of place, or lacks a value") from None
    called = {id(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)}
    names = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            place = int(node.id.removeprefix("name_"))
            node.id = tokens[place][0]
            if id(node) not in called:
                names[place] = node.id
    for node in ast.walk(tree):
        if fault := _fault(node):
            raise _broken(text, fault)
    for name in {*names.values()} & {*_OF_ONE, *_OF_SEVERAL}:
        raise _broken(text, f"{name} is a function, and needs brackets")
    return tree, list(dict.fromkeys(names[place] for place in sorted(names)))


def _fault(node: ast.AST) -> str:
    """Empty, if the node is plain arithmetic."""
    match node:
        case ast.Call(ast.Name(name), arguments, []) if name.lower() in _OF_ONE:
            return "" if len(arguments) == 1 else f"{name} takes one value"
        case ast.Call(ast.Name(name), arguments, []) if name.lower() in _OF_SEVERAL:
            return "" if len(arguments) > 1 else f"{name} takes two or more values"
        case ast.Call(ast.Name(name), _, []):
            known = ", ".join([*_OF_ONE, *_OF_SEVERAL])
            return f"{name} is not a function. Put * before the bracket, or use one of {known}"
        case ast.Tuple():
            return "a comma or a bracket is out of place. Write decimals with a point"
        case ast.Name() | ast.Constant() | ast.BinOp() | ast.UnaryOp() | ast.Load():
            return ""
    return "" if type(node) in _OPERATORS else "a sign is out of place"


def _value(node: Any, values: Mapping[str, Any]) -> Any:
    match node:
        case ast.Name(name):
            return values[name]
        case ast.BinOp(left, operator, right):
            return _OPERATORS[type(operator)](_value(left, values), _value(right, values))
        case ast.UnaryOp(operator, operand):
            return _OPERATORS[type(operator)](_value(operand, values))
        case ast.Call(ast.Name(name), [argument]):
            return _OF_ONE[name.lower()](_value(argument, values))
        case ast.Call(ast.Name(name), arguments):
            return reduce(_OF_SEVERAL[name.lower()], (_value(a, values) for a in arguments))
    return node.value
