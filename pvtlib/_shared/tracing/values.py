"""What a sheet will calculate from a recording, for many rows at once.

NaN stands for a sheet's error value, which is also what it has in place of infinity.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib._shared.tracing.nodes import Node
from pvtlib._shared.tracing.operations import SHEET_INFINITY
from pvtlib._shared.tracing.steps import halves, in_order

_NUMBERS_AT_ONCE = 5_000_000
_BLANK = np.array(None)


class InPass(NamedTuple):
    """A step of a loop, in the pass of this number. It is None in a row whose search is over."""

    step: Node
    number: int


def calculated(results: Sequence[Any], inputs: Mapping[str, Array]) -> list[Array]:
    """Each result, as an array that is as long as the inputs. A loop's steps need the loop too."""
    order = in_order([result for result in results if isinstance(result, Node)])[0]
    in_passes = {result for result in results if isinstance(result, InPass)}
    rows = len(next(iter(inputs.values())))
    numbers_in_a_row = sum(len(item.table.values) if item.table else 1 for item in order)
    at_once = max(1, _NUMBERS_AT_ONCE // max(1, numbers_in_a_row))
    blocks = []
    for start in range(0, rows, at_once):
        some = {name: values[start : start + at_once] for name, values in inputs.items()}
        block, size = _Block(some, order, in_passes), (min(at_once, rows - start), 1)
        blocks.append([np.broadcast_to(block.value(result), size)[:, 0] for result in results])
    return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]


class _Block:
    """A value has a row for each oil, and a column for each row of any table that it runs over."""

    def __init__(self, inputs: Mapping[str, Array], order: list[Node], kept: set[InPass]) -> None:
        self._inputs, self._order = inputs, order
        self._values: dict[Node | InPass, Any] = dict.fromkeys(kept)
        self._kept_steps = {each.step for each in kept}
        self._state: list[Any] = []
        self._unfinished: dict[Node, Any] = {}
        with np.errstate(all="ignore"):
            self._calculate([item for item in order if not item.loop])

    def value(self, item: Any) -> Any:
        if isinstance(item, Node | InPass):
            return self._values[item]
        return item if isinstance(item, bool) else np.clip(item, -SHEET_INFINITY, SHEET_INFINITY)

    def _calculate(self, items: list[Node]) -> None:
        for item in items:
            self._values[item] = self._operated(item) if item.arguments else self._leaf(item)

    def _leaf(self, item: Node) -> Any:
        if item.table:
            return item.table.values[None, :, item.detail]
        if item.operation == "input":
            return self._inputs[item.detail][:, None]
        if item.operation == "state":
            return self._state[item.detail]
        return item.detail[1]  # a coefficient

    def _operated(self, item: Node) -> Any:
        if item.operation == "loop":
            return self._searched(item)
        if item.operation == "unfinished":
            return self._unfinished[item.arguments[0]]
        arguments = list(map(self.value, item.arguments))
        if item.operation == "total":
            result = arguments[0].sum(axis=1, keepdims=True)
        elif item.operation == "median":
            result = np.median(np.broadcast_arrays(*arguments), axis=0)
        elif item.operation == "round":
            result = np.round(arguments[0], int(arguments[1]))
        else:
            result = getattr(np, item.operation)(*arguments)
        if item.operation == "power":  # to NumPy, NaN**0 and 1**NaN are 1
            result = np.where(np.isnan(arguments[0] + arguments[1]), np.nan, result)
        return result if item.is_logical else np.where(np.isinf(result), np.nan, result)

    def _searched(self, loop: Node) -> Any:
        """The state begins with whether a row's search goes on, and then its result."""
        start, following = halves(loop)
        body = [item for item in self._order if item.loop is loop.detail]
        self._state = list(map(self.value, start))
        for number in range(loop.detail.passes):
            if np.any(going := self._state[0]):
                self._calculate(body)
                for step in self._kept_steps.intersection(body):
                    self._values[InPass(step, number)] = np.where(going, self.value(step), _BLANK)
                pairs = zip(following, self._state, strict=True)
                self._state = [np.where(going, self.value(new), old) for new, old in pairs]
            for step, value in zip(
                following[:2], self._state, strict=False
            ):  # handed on to the end
                self._values[InPass(step, number)] = value
        self._unfinished[loop] = self._state[0]
        return self._state[1]
