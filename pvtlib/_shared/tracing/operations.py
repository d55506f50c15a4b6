"""How each operation is written in a sheet and in Python.

Both follow NumPy where there is no answer. In a sheet an error value plays the part of NaN: it
spreads through arithmetic, and a comparison with it is false. Every function is in Excel 2007.
"""

import math
from collections.abc import Callable
from typing import Any

from pvtlib._shared.tracing.nodes import Node

SHEET, PYTHON = range(2)
SHEET_INFINITY = 1e307
_COMPARISONS = {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">="}
_ARITHMETIC = {"add": ("+", 1), "subtract": ("-", 1), "multiply": ("*", 2), "divide": ("/", 2)}

OPERATIONS = {
    **{name: (f"{{}}{sign}{{}}", f"{{}} {sign} {{}}") for name, (sign, _) in _ARITHMETIC.items()},
    **{
        name: (f"IFERROR({{}}{sign}{{}},FALSE)", f"({{}} {sign} {{}})")
        for name, sign in _COMPARISONS.items()
    },
    "equal": ("IFERROR({}={},FALSE)", "({} == {})"),
    "power": ("POWER({},{})", "_power({}, {})"),
    "negative": ("(-({}))", "(-({}))"),
    "absolute": ("ABS({})", "abs({})"),
    "exp": ("EXP({})", "_exp({})"),
    "expm1": ("(EXP({})-1)", "(_exp({}) - 1)"),
    "log": ("LN({})", "_log({})"),
    "log10": ("LOG10({})", "_log({}, math.log10)"),
    "sqrt": ("SQRT({})", "_power({}, 0.5)"),
    "tanh": ("TANH({})", "math.tanh({})"),
    "maximum": ("MAX({},{})", "_of(max, {}, {})"),
    "minimum": ("MIN({},{})", "_of(min, {}, {})"),
    "median": ("MEDIAN({all})", "_of(statistics.median, {all})"),
    "round": ("ROUND({},{})", "round({}, int({}))"),
    "isnan": ("ISERROR({})", "math.isnan({})"),
    "isfinite": ("ISNUMBER({})", "math.isfinite({})"),
    "logical_and": ("AND({},{})", "({} and {})"),
    "logical_or": ("OR({},{})", "({} or {})"),
    "logical_not": ("NOT({})", "(not {})"),
    "where": ("IF({},{},{})", "({1} if {0} else {2})"),
    # SUMPRODUCT takes whole columns without being entered as an array formula.
    "total": ("SUMPRODUCT({})", "sum({} {rows})"),
}


def written(
    top: Any,
    language: int,
    name: Callable[[Node], str | None],
    rows: Callable[[Any], str] = lambda table: "",
    define: bool = False,
) -> str:
    """The formula of `top`. `name` refers to a leaf or a step, and is None for any other node.

    To `define` a step is to write it out although it has a name. `rows` is Python's `for` clause.
    """

    def text(item: Any, binding: int = 0, spelt_out: bool = False) -> str:
        if not isinstance(item, Node):
            return constant(item, language)
        if not (spelt_out and item.arguments) and (known := name(item)):
            return known
        form = OPERATIONS[item.operation][language]
        if item.operation not in _ARITHMETIC:
            parts = [text(argument) for argument in item.arguments]
            over = rows(item.detail) if item.detail else ""
            return form.format(*parts, all=(",", ", ")[language].join(parts), rows=over)
        (left, right), strength = item.arguments, _ARITHMETIC[item.operation][1]
        may_be_zero = isinstance(right, Node) or not right
        if language == PYTHON and item.operation == "divide" and may_be_zero:
            return f"_divide({text(left)}, {text(right)})"
        # Brackets on the right keep the order of the arithmetic, and so its rounding.
        formula = form.format(text(left, strength), text(right, strength + 1))
        return f"({formula})" if strength < binding else formula

    return text(top, spelt_out=define)


def constant(value: float, language: int) -> str:
    if isinstance(value, bool):
        return (str(value).upper(), str(value))[language]
    if math.isnan(value):
        return ("NA()", "math.nan")[language]
    size = repr(abs(float(value)))
    size = (size.upper().removesuffix(".0"), size)[language]
    size = (f"{SHEET_INFINITY:G}", "math.inf")[language] if math.isinf(value) else size
    return f"(-{size})" if value < 0 else size
