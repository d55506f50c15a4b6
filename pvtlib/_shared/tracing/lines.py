"""A formula's code as lines of arithmetic, with its numbers in."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from pvtlib._shared.tracing.nodes import Node, NotExportable, node
from pvtlib._shared.tracing.steps import in_order
from pvtlib._shared.tracing.symbols import Symbols, one, symbol

_SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "**"}
_SIGNS |= {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "=="}
_FORMS = {name: f"({{}} {sign} {{}})" for name, sign in _SIGNS.items()}
_FORMS |= {name: f"{name}({{}})" for name in ("exp", "log", "log10", "sqrt", "tanh", "median")}
_FORMS |= {
    "negative": "(-{})",
    "absolute": "abs({})",
    "expm1": "(exp({}) - 1)",
    "maximum": "max({}, {})",
    "minimum": "min({}, {})",
    "logical_and": "({} and {})",
    "logical_or": "({} or {})",
    "logical_not": "(not {})",
    "where": "({1} if {0} else {2})",
}
# In operations: the most that a line holds, and that are written twice to save one.
_LONGEST, _MOST_REPEATED = 16, 1
_SUMS = ("add", "subtract")


def traced_lines(
    formula: Callable[[dict[str, Any]], Any], names: Mapping[str, str], output: str
) -> list[str]:
    """Empty if the formula iterates, or does what arithmetic cannot.

    Parameters:
        formula: takes a column for each key of `names`
        names: what each column is called in the lines
        output: what the last line assigns. Any steps before it are called OUTPUT__1 and so on
    """
    try:
        top = one(formula({key: symbol("input", name) for key, name in names.items()}))
        top = _for_ordinary_inputs(top)
    except (NotExportable, AttributeError, TypeError, ValueError):  # a user's may do anything
        return []
    finally:
        Symbols.asked.clear()
        Symbols.loops.clear()
    if not isinstance(top, Node):
        return []
    order, uses = in_order([top])
    if any(item.arguments and item.operation not in _FORMS for item in order):
        return []
    lines, texts, sizes = list[str](), dict[Node, str](), dict[Node, int]()
    # A long sum can be set on several lines as it is.
    added = {part for item in order if item.operation in _SUMS for part in item.arguments[:1]}
    for item in order:
        if not item.arguments:
            texts[item], sizes[item] = item.detail, 0
            continue
        parts = (texts[a] if isinstance(a, Node) else _number(a) for a in item.arguments)
        is_list = item.operation == "median"
        texts[item] = _FORMS[item.operation].format(*([", ".join(parts)] if is_list else parts))
        sizes[item] = 1 + sum(sizes.get(a, 0) for a in item.arguments)
        is_repeated = uses[item] > 1 and sizes[item] > _MOST_REPEATED
        is_long = sizes[item] > _LONGEST and not (item in added and item.operation in _SUMS)
        is_step = is_repeated or is_long or item.operation == "where"
        if is_step and item is not top and not item.is_logical:
            lines.append(f"{output}__{len(lines) + 1} = {texts[item]}")
            texts[item], sizes[item] = f"{output}__{len(lines)}", 0
    return [*lines, f"{output} = {texts[top]}"]


def _for_ordinary_inputs(top: Any) -> Any:
    """Without the branches that only guard against a missing value or an exact zero."""
    plain: dict[Node, Any] = {}
    for item in in_order([top])[0] if isinstance(top, Node) else ():
        arguments = [plain.get(a, a) for a in item.arguments]
        if item.operation in ("isnan", "isfinite"):
            plain[item] = item.operation == "isfinite"
        elif item.operation == "equal" and arguments[1] == 0:
            plain[item] = False
        elif item.operation == "where" and not isinstance(arguments[0], Node):
            plain[item] = node("where", *arguments)
        elif item.operation.startswith("logical"):
            plain[item] = node(item.operation, *arguments)
        elif arguments != list(item.arguments):
            plain[item] = Node(item.operation, tuple(arguments))
    return plain.get(top, top)


def _number(value: float) -> str:
    if math.isnan(value):  # no answer, which is then 0
        return "0.0"
    return f"({max(min(value, 1e300), -1e300)!r})"
