"""An equation as LaTeX, which needs only amsmath."""

import ast
import re
from collections.abc import Mapping
from typing import Any, TypeGuard

from pvtlib.learning._equations.arithmetic import Steps, rebuilt

_SUM, _PRODUCT, _FUNCTION, _POWER, _WHOLE = range(5)
_COMPARISONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "="}
_FUNCTIONS = {"log": r"\ln", "log10": r"\log_{10}", "exp": r"\exp", "tanh": r"\tanh"}
_FUNCTIONS |= {"min": r"\min", "max": r"\max", "median": r"\operatorname{median}"}
_WIDEST, _WIDEST_TERM = 68, 78  # letters, as they are printed
_COMMAND = re.compile(r"\\(gamma|times|mu|rho|begin|end|text)|\\")
_MARKUP = re.compile(r"\\(left|right|mathrm|operatorname|frac|,)|[{}^_ ]")
_ESCAPES = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_ESCAPES |= {"<": r"\textless{}", ">": r"\textgreater{}"}
_GREEK = ["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa"]
_GREEK += ["lambda", "mu", "nu", "xi"]
_ESCAPES |= {chr(ord("α") + place): f"$\\{name}$" for place, name in enumerate(_GREEK)}
_ESCAPES |= {"π": r"$\pi$", "ρ": r"$\rho$", "σ": r"$\sigma$", "τ": r"$\tau$", "φ": r"$\phi$"}
_ESCAPES |= {"ω": r"$\omega$", "Δ": r"$\Delta$", "≥": r"$\ge$", "≤": r"$\le$"}
_ESCAPES |= {sign: rf"\{sign}" for sign in "&%$#_{}"}

Text = tuple[str, int]  # with how tightly it holds together


def escaped(text: str) -> str:
    """A user's words, as LaTeX's text."""
    return "".join(_ESCAPES.get(letter, letter) for letter in re.sub(r"\s+", " ", text))


def as_latex(steps: Steps, symbols: Mapping[str, str]) -> str:
    rows: list[str] = []
    symbols = dict(symbols)

    def add_row(left: str, tree: ast.expr) -> None:
        pieces = _pieces(tree, symbols)
        if max(map(_width, pieces)) > _WIDEST_TERM:
            pieces = _pieces(rebuilt(tree, narrowed), symbols)
        first, *rest = _wrapped(pieces)
        rows.extend([f"{left} &= {first}", *(rf"&\quad {line}" for line in rest)])

    def narrowed(tree: Any) -> ast.expr:
        """A line can break within a sum. Of anything else, the widest part gets its own row."""
        while not _is_sum(tree) and _width(_text(tree, symbols)[0]) > _WIDEST_TERM:
            parts = [part for part in ast.iter_child_nodes(tree) if isinstance(part, ast.expr)]
            widest = max(parts[isinstance(tree, ast.Call) :], key=lambda p: len(ast.unparse(p)))
            if isinstance(widest, ast.Name | ast.Constant):
                break
            name = f"_{len(symbols)}"
            symbols[name] = f"v_{{{sum(key.startswith('_') for key in symbols) + 1}}}"
            add_row(symbols[name], widest)
            tree = _replaced(tree, widest, ast.Name(name))
        return tree

    for name, tree in steps.items():
        left = symbols[name]
        while name == next(reversed(steps)) and _is_call(tree, "exp"):
            left, tree = rf"\ln {left}", tree.args[0]  # type: ignore[attr-defined]
        add_row(left, tree)
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _replaced(tree: Any, old: ast.expr, new: ast.expr) -> Any:
    def swapped(value: Any) -> Any:
        return (
            list(map(swapped, value)) if isinstance(value, list) else new if value is old else value
        )

    return type(tree)(**{name: swapped(value) for name, value in ast.iter_fields(tree)})


def _width(text: str) -> int:
    return len(_COMMAND.sub("x", _MARKUP.sub("", text)))


def _is_sum(tree: ast.expr) -> TypeGuard[ast.BinOp]:
    return isinstance(tree, ast.BinOp) and isinstance(tree.op, ast.Add | ast.Sub)


def _is_call(tree: ast.expr, function: str) -> bool:
    return isinstance(tree, ast.Call) and ast.unparse(tree.func) == function


def _pieces(tree: ast.expr, symbols: Mapping[str, str]) -> list[str]:
    """The terms of a sum, between which a line may break."""
    if _is_sum(tree):
        term = _text(ast.BinOp(ast.Name(""), tree.op, tree.right), {**symbols, "": "{}"})[0]
        return [*_pieces(tree.left, symbols), term]
    return [_text(tree, symbols)[0]]


def _wrapped(pieces: list[str]) -> list[str]:
    lines = pieces[:1]
    for piece in pieces[1:]:
        joined = lines[-1] + piece.removeprefix("{}")
        if _width(joined) <= _WIDEST:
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
