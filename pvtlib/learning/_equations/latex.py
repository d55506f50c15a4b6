"""An equation as LaTeX, which needs only amsmath."""

import ast
import re
from collections.abc import Mapping
from typing import Any

from pvtlib.learning._equations.arithmetic import Steps

_SUM, _PRODUCT, _FUNCTION, _POWER, _WHOLE = range(5)
_COMPARISONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "="}
_FUNCTIONS = {"log": r"\ln", "log10": r"\log_{10}", "exp": r"\exp", "tanh": r"\tanh"}
_FUNCTIONS |= {"min": r"\min", "max": r"\max", "median": r"\operatorname{median}"}
_WIDEST = 72  # letters on a line, as they are printed
_MARKUP = re.compile(r"\\(left|right|mathrm|operatorname|frac|,)|[{}^_ ]")
_ESCAPES = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_ESCAPES |= {"<": r"\textless{}", ">": r"\textgreater{}", "μ": r"$\mu$", "ρ": r"$\rho$"}
_ESCAPES |= {sign: rf"\{sign}" for sign in "&%$#_{}"}

Text = tuple[str, int]  # with how tightly it holds together


def escaped(text: str) -> str:
    """A user's words, as LaTeX's text."""
    return "".join(_ESCAPES.get(letter, letter) for letter in " ".join(text.split()))


def as_latex(steps: Steps, symbols: Mapping[str, str]) -> str:
    rows = []
    for name, tree in steps.items():
        left = symbols[name]
        while name == next(reversed(steps)) and _is_call(tree, "exp"):
            left, tree = rf"\ln {left}", tree.args[0]  # type: ignore[attr-defined]
        first, *rest = _wrapped(_pieces(tree, symbols))
        rows += [f"{left} &= {first}", *(rf"&\quad {line}" for line in rest)]
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _is_call(tree: ast.expr, function: str) -> bool:
    return isinstance(tree, ast.Call) and ast.unparse(tree.func) == function


def _pieces(tree: ast.expr, symbols: Mapping[str, str]) -> list[str]:
    """The terms of a sum, between which a line may break."""
    if isinstance(tree, ast.BinOp) and isinstance(tree.op, ast.Add | ast.Sub):
        term = _text(ast.BinOp(ast.Name(""), tree.op, tree.right), {**symbols, "": "{}"})[0]
        return [*_pieces(tree.left, symbols), term]
    return [_text(tree, symbols)[0]]


def _wrapped(pieces: list[str]) -> list[str]:
    lines = pieces[:1]
    for piece in pieces[1:]:
        joined = lines[-1] + piece.removeprefix("{}")
        if len(_MARKUP.sub("", joined).replace("\\gamma", "g")) <= _WIDEST:
            lines[-1] = joined
        else:
            lines.append(piece)
    return lines


def _number(value: float) -> Text:
    digits, _, exponent = repr(value).partition("e")
    if not exponent:
        return digits, _WHOLE
    return rf"{digits} \times 10^{{{int(exponent)}}}".removeprefix(r"1 \times "), _PRODUCT


def _text(tree: Any, symbols: Mapping[str, str]) -> Text:
    def part(item: ast.expr, least: int = _SUM) -> str:
        text, strength = _text(item, symbols)
        return text if strength >= least else rf"\left({text}\right)"

    def factor(item: ast.expr) -> str:
        text = part(item, _PRODUCT)
        return rf"\left({text}\right)" if text.startswith("-") else text

    match tree:
        case ast.Name(name):
            return symbols[name], _WHOLE
        case ast.BinOp(left, ast.Add(), right):
            return f"{part(left)} + {part(right)}", _SUM
        case ast.BinOp(left, ast.Sub(), right):
            return f"{part(left)} - {factor(right)}", _SUM
        case ast.BinOp(left, ast.Mult(), right):
            return _product(part(left, _PRODUCT), factor(right)), _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{part(left)}}}{{{part(right)}}}", _FUNCTION
        case ast.BinOp(left, ast.Pow(), right):
            return f"{part(left, _WHOLE)}^{{{part(right)}}}", _POWER
        case ast.UnaryOp(ast.USub(), value):
            return f"-{factor(value)}", _PRODUCT
        case ast.UnaryOp(ast.Not(), value):
            return rf"\text{{not }}\left({part(value)}\right)", _WHOLE
        case ast.Compare(left, [sign], [right]):
            return f"{part(left)} {_COMPARISONS[type(sign)]} {part(right)}", _PRODUCT
        case ast.BoolOp(sign, tests):
            word = rf" \text{{ {type(sign).__name__.lower()} }} "
            return word.join(part(test, _PRODUCT) for test in tests), _SUM
        case ast.IfExp(test, then, otherwise):
            cases = rf"{part(then)} & \text{{if }} {part(test)} \\ {part(otherwise)}"
            return rf"\begin{{cases}} {cases} & \text{{otherwise}} \end{{cases}}", _SUM
        case ast.Call(ast.Name("sqrt"), [value]):
            return rf"\sqrt{{{part(value)}}}", _POWER
        case ast.Call(ast.Name("abs"), [value]):
            return rf"\left|{part(value)}\right|", _WHOLE
        case ast.Call(ast.Name("clip"), [value, low, high]):
            at_least = rf"\max\left({part(value)}, {part(low)}\right)"
            return rf"\min\left({at_least}, {part(high)}\right)", _FUNCTION
        case ast.Call(ast.Name(name), values):
            inside = ", ".join(map(part, values))
            is_short = all(isinstance(value, ast.Name | ast.Constant) for value in values)
            inside = f"({inside})" if is_short else rf"\left({inside}\right)"
            return _FUNCTIONS[name] + inside, _FUNCTION
    return _number(tree.value)


def _product(first: str, second: str) -> str:
    """Side by side, unless two numbers would then run together."""
    needs_a_sign = second[0].isdigit() or second.startswith(r"\frac")
    return rf"{first} \times {second}" if needs_a_sign else rf"{first} \, {second}"
