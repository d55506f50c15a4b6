"""The record of a calculation: each value as an operation on earlier ones."""

import math
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError


class NotExportable(InputError):
    """The model cannot be written as formulas. `reason` says why, and ends a sentence."""

    def __init__(self, reason: str) -> None:
        super().__init__(
            f"This model cannot be written as formulas: {reason}. Use it with `pvtlib predict` "
            "or in Python, or export another from models/alternatives/."
        )
        self.reason = reason


@dataclass(frozen=True, eq=False)
class Table:
    """Fitted numbers that a formula sums over, such as a Gaussian process's training oils."""

    headers: list[str]
    values: Array


@dataclass(frozen=True, eq=False)
class Loop:
    """A sheet has room for so many `passes`. If it `is_last_resort`, running out loses a result."""

    passes: int
    is_last_resort: bool = False


class Node:
    """An operation on nodes and plain numbers. Make one with `node` or `leaf`.

    A leaf has no arguments, and its `detail` says which input, coefficient, table column or state
    of a loop it is. A node has a `table` if it has a value for each row of that table, and a `loop`
    if it changes from one pass of that loop to the next.
    """

    __slots__ = (
        "__weakref__",
        "arguments",
        "detail",
        "infinite_if",
        "is_logical",
        "loop",
        "operation",
        "table",
    )

    def __init__(self, operation: str, arguments: tuple[Any, ...] = (), detail: Any = None) -> None:
        self.operation, self.arguments, self.detail = operation, arguments, detail
        self.infinite_if: Any = False
        self.is_logical: bool = operation.startswith(_LOGICAL) or (
            operation == "where"
            and any(getattr(a, "is_logical", type(a) is bool) for a in arguments[1:])
        )
        self.table: Table | None = None
        self.loop: Loop | None = None
        for argument in arguments:
            if isinstance(argument, Node):
                if argument.loop and self.loop not in (None, argument.loop):
                    raise NotExportable("it has one search inside another")
                self.table, self.loop = argument.table or self.table, argument.loop or self.loop

    # With these, NumPy's own sums and matrix products work on arrays of nodes.
    def __add__(self, other: Any) -> Any:
        return node("add", self, other)

    def __mul__(self, other: Any) -> Any:
        return node("multiply", self, other)

    def __truediv__(self, other: Any) -> Any:
        return node("divide", self, other)

    __radd__, __rmul__ = __add__, __mul__


_MADE: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()
# Arguments that leave the other one as it is, and those that settle the result.
_NEUTRAL = {"add": 0.0, "multiply": 1.0, "logical_and": True, "logical_or": False}
_NEUTRAL |= {"minimum": math.inf, "maximum": -math.inf}
_NEUTRAL_SECOND = {"subtract": 0.0, "divide": 1.0, "power": 1.0}
_LOGICAL = ("logical", "less", "greater", "equal", "isnan", "isfinite", "unfinished")
_TAKE_LOGICAL = {"where", "logical_and", "logical_or", "logical_not"}
_DECISIVE = {"logical_and": False, "logical_or": True}


def node(operation: str, *given: Any) -> Any:
    """A plain number if the result is one. The same operation twice gives the same node."""
    arguments = tuple(map(_plain, given))
    if operation not in _TAKE_LOGICAL and any(getattr(a, "is_logical", 0) for a in arguments):
        # To Excel both TRUE and FALSE are greater than any number.
        arguments = tuple(
            node("where", a, 1, 0) if getattr(a, "is_logical", 0) else a for a in arguments
        )
    if (simpler := _simplified(operation, arguments)) is not None:
        return simpler
    key = (operation, *[a if type(a) is Node else repr(a) for a in arguments])
    if (made := _MADE.get(key)) is None:
        made = _MADE[key] = Node(operation, arguments)
        made.infinite_if = len(arguments) == 2 and _infinite_if(operation, *arguments)
    if operation == "divide" and (infinite := getattr(arguments[1], "infinite_if", False)):
        guarded = node("where", infinite, node("multiply", arguments[0], 0), made)
        guarded.infinite_if = made.infinite_if
        return guarded
    return made


def _simplified(operation: str, arguments: tuple[Any, ...]) -> Any:
    """The result, if it needs no new node; otherwise None."""
    is_node = [type(argument) is Node for argument in arguments]
    if operation == "where" and not is_node[0]:
        return arguments[1] if arguments[0] else arguments[2]
    if not any(is_node):
        if operation == "round":
            return round(arguments[0], int(arguments[1]))
        with np.errstate(all="ignore"):
            whole = operation == "median"
            return _plain(getattr(np, operation)(*([arguments] if whole else arguments)))
    if len(arguments) != 2 or all(is_node):
        return None
    symbol, number = arguments if is_node[0] else arguments[::-1]
    if number == _NEUTRAL.get(operation) or (
        is_node[0] and number == _NEUTRAL_SECOND.get(operation)
    ):
        return symbol
    if number == _DECISIVE.get(operation):
        return _DECISIVE[operation]
    return False if operation == "greater" and arguments[1] == math.inf else None


def _infinite_if(operation: str, a: Any, b: Any) -> Any:
    """A sheet has an error where NumPy has infinity. That matters in x / (1 + Rs**-1.5), which is 0
    for a dead oil; so a negative power of zero is followed until something is divided by it."""
    first, second = getattr(a, "infinite_if", False), getattr(b, "infinite_if", False)
    if operation == "power":
        is_named = isinstance(b, Node) and b.operation == "coefficient"
        if isinstance(exponent := b.detail[1] if is_named else b, Node):
            return False
        return node("equal", a, 0) if exponent < 0 else first
    if operation not in ("add", "subtract", "multiply", "divide"):
        return False
    result = False
    for infinite, other in ((first, b), (operation != "divide" and second, a)):
        if infinite:
            least = -1 if operation in ("add", "subtract") else 0  # infinity times 0 is NaN
            stays = node("greater", node("absolute", other), least)
            result = node("logical_or", result, node("logical_and", infinite, stays))
    return result


def leaf(kind: str, detail: Any, table: Table | None = None, loop: Loop | None = None) -> Node:
    made = Node(kind, (), detail)
    made.table, made.loop = table, loop
    return made


def _plain(value: Any) -> Any:
    if type(value) in (Node, float):
        return value
    return bool(value) if isinstance(value, bool | np.bool_) else float(value)
