"""Cutting a recorded calculation into named steps."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from pvtlib._shared.tracing.nodes import Node, Table

# The most operations in a step, and the most that are written again to save a step. Short steps are
# easier to read, but a loop or a large model would fill too many columns with them. Both keep a
# formula within Excel's 8192 characters and 64 levels of functions.
_SHORT_STEPS, _LONG_STEPS = (12, 0), (50, 8)
_FEW_OPERATIONS = 1000


@dataclass(frozen=True)
class Steps:
    """`main` is in the order of calculation, and `loops` has the steps of each loop in it."""

    main: list[Node]
    loops: dict[object, list[Node]]
    tables: list[Table]
    coefficients: dict[str, float]


def steps_to(results: Iterable[Any]) -> Steps:
    """A value is a step if it is a result, is used twice or ends a long run, and if it would
    otherwise be worked out again for each pass of a loop or each row of a table."""
    roots = [result for result in results if isinstance(result, Node)]
    order, uses = in_order(roots)
    named, elsewhere = set(roots), _SHORT_STEPS if len(order) < _FEW_OPERATIONS else _LONG_STEPS
    for item in order:
        for argument in _nodes(item):
            if argument.loop is not item.loop or item.operation == "loop" or item.table:
                named.add(argument)
    steps, length = defaultdict[object, list[Node]](list), dict[Node, int]()
    for item in filter(lambda item: item.arguments, order):
        length[item] = 1 + sum(length.get(argument, 0) for argument in _nodes(item))
        longest, most_repeated = _LONG_STEPS if item.loop else elsewhere
        is_long = length[item] > longest or length[item] * (uses[item] - 1) > most_repeated
        if not item.table and (item in named or is_long or item.operation == "loop"):
            steps[item.loop].append(item)
            length[item] = 0
    tables = list(dict.fromkeys(item.table for item in order if item.table))
    coefficients = dict(item.detail for item in order if item.operation == "coefficient")
    return Steps(steps.pop(None, []), dict(steps), tables, coefficients)


def halves(loop: Node) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    """A loop's first state, and the state that follows from a pass."""
    middle = len(loop.arguments) // 2
    return loop.arguments[:middle], loop.arguments[middle:]


def _nodes(item: Node) -> list[Node]:
    return [argument for argument in item.arguments if isinstance(argument, Node)]


def in_order(roots: list[Node]) -> tuple[list[Node], Counter[Node]]:
    """Each node after its arguments, and how often it is used."""
    order, uses, stack = [], Counter[Node](), [(root, False) for root in roots[::-1]]
    while stack:  # an unrolled iteration is too deep for recursion
        item, is_ready = stack.pop()
        if is_ready:
            order.append(item)
            continue
        uses[item] += 1
        if uses[item] == 1:
            stack += [(item, True), *((child, False) for child in _nodes(item)[::-1])]
    return order, uses
