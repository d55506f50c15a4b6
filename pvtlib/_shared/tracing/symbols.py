"""Symbols that stand in for arrays and tables, so that running NumPy code records it."""

import inspect
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial, partialmethod, reduce
from typing import Any, ClassVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from pvtlib._shared.tracing.nodes import Loop, Node, NotExportable, Table, leaf, node
from pvtlib._shared.tracing.operations import OPERATIONS

_UNROLLED_ITERATIONS = 30
_SAME_AS = {
    "bitwise_and": "logical_and",
    "bitwise_or": "logical_or",
    "invert": "logical_not",
    "float_power": "power",
    "fabs": "absolute",
}
# Those that only move values about, add them and multiply them.
_STRUCTURAL = {
    *("stack", "column_stack", "vstack", "hstack", "concatenate", "broadcast_to", "transpose"),
    *(
        "moveaxis",
        "sum",
        "mean",
        "average",
        "prod",
        "einsum",
        "dot",
        "atleast_1d",
        "take",
        "tile",
        "ravel",
    ),
}


class Symbols(NDArrayOperatorsMixin):
    """An array of nodes for one oil: where the real array has a row for each oil, it has one."""

    is_symbol = True
    # These two last for one recording.
    asked: ClassVar[Counter[Any]] = Counter()
    loops: ClassVar[dict[tuple[Any, ...], "Symbols"]] = {}

    def __init__(self, nodes: Any) -> None:
        self.nodes = np.asarray(nodes, dtype=object)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.nodes.shape

    @property
    def T(self) -> "Symbols":
        return Symbols(self.nodes.T)

    def __len__(self) -> int:
        return len(self.nodes)

    def __iter__(self) -> Iterator["Symbols"]:
        return map(Symbols, self.nodes)

    def __getitem__(self, index: Any) -> "Symbols":
        """A mask of oils keeps the one oil, and assigning through that mask becomes an IF."""
        return Symbols(self.nodes[_split(index)[0]])

    def __setitem__(self, index: Any, values: Any) -> None:
        places, mask = _split(index)
        self.nodes = self.nodes.copy()
        self.nodes[places] = _each("where", mask, values, self.nodes[places]).nodes

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise unsupported("a conversion to a plain array")

    def __bool__(self) -> bool:
        raise unsupported("a Python `if` on its inputs")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *arguments: Any, **options: Any) -> Any:
        name, out = _SAME_AS.get(ufunc.__name__, ufunc.__name__), options.pop("out", [None])[0]
        if method != "__call__" or options:
            raise unsupported(f"{name}.{method}")
        if name == "matmul":
            return Symbols(np.matmul(*map(_bare, arguments)))
        result = _COMPOSED[name](*arguments) if name in _COMPOSED else _each(name, *arguments)
        if isinstance(out, Symbols):  # as in x += y
            out.nodes = result.nodes
            return out
        return result

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        name = function.__name__
        if name in _STRUCTURAL:
            return Symbols(function(*map(_bare, arguments), **options))
        if name in _COMPOSED:
            return _COMPOSED[name](*arguments, **options)
        if options:
            raise unsupported(name)
        return _each(name, *arguments)

    def _as_function(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        return function(self, *arguments, **options)

    sum, mean = partialmethod(_as_function, np.sum), partialmethod(_as_function, np.mean)
    min, max = partialmethod(_as_function, np.min), partialmethod(_as_function, np.max)
    all, clip = partialmethod(_as_function, np.all), partialmethod(_as_function, np.clip)

    def copy(self, *_: Any, **__: Any) -> "Symbols":
        return Symbols(self.nodes)

    to_numpy = astype = copy

    def isna(self) -> Any:
        return np.isnan(self)

    def mask(self, test: Callable[[Any], Any], value: Any) -> Any:
        return np.where(test(self), value, self)

    @staticmethod
    def iterate(advance: Callable[..., Sequence[Any]], start: Sequence[Any]) -> Any:
        """A correlation's iteration, as a loop; or written out, inside another loop."""

        def once(going: Any, *state: Any) -> Sequence[Any]:
            return advance(*state)

        # A pass from fixed symbols tells this iteration from any other, so that none is repeated.
        tried = tuple(map(one, [*start, *advance(*_TRIAL_STATE[: len(start)])]))
        if any(getattr(value, "loop", None) for value in tried):
            for _ in range(_UNROLLED_ITERATIONS):
                start = advance(*start)[1:]
            return start[0]
        if tried not in Symbols.loops:
            Symbols.loops[tried] = repeated(once, [True, *start], Loop(_UNROLLED_ITERATIONS))
        return Symbols.loops[tried].copy()

    def any(self, axis: int | None = None) -> Any:
        """While tracing, any() is true, so that every branch and loop pass is recorded."""
        if axis is not None:
            return np.any(self, axis=axis)
        if not any(isinstance(value, Node) for value in self.nodes.flat):
            return bool(self.nodes.any())
        caller = inspect.currentframe().f_back  # type: ignore[union-attr]
        place = caller, caller and caller.f_lasti
        self.asked[place] += 1
        return self.asked[place] < _UNROLLED_ITERATIONS


def symbol(kind: str, detail: Any, **belongs: Any) -> Any:
    return Symbols([leaf(kind, detail, **belongs)])


def one(values: Any) -> Any:
    """The node, or the plain number, of the one oil."""
    return np.asarray(_bare(values), dtype=object).item()


def table_columns(table: Table) -> list[Any]:
    return [symbol("column", place, table=table) for place in range(len(table.headers))]


def total(values: Any) -> Any:
    """The sum of a value that each row of a table has."""
    result = Node("total", (one(values),))
    result.detail, result.table = result.table, None
    return Symbols([result])


def repeated(advance: Callable[..., Sequence[Any]], start: Sequence[Any], loop: Loop) -> Any:
    """state = advance(*state) until the state's first item is false. The result is its second."""
    state = [symbol("state", place, loop=loop) for place in range(len(start))]
    result = Node("loop", tuple(map(one, [*start, *advance(*state)])), loop)
    result.loop = None
    return Symbols([result])


def unsupported(what: str) -> NotExportable:
    return NotExportable(f"its formula uses {what}")


def as_array(values: Any, *arguments: Any, **options: Any) -> Any:
    """np.array, which NumPy does not let an array's stand-in take over."""
    parts = values if isinstance(values, list | tuple) else [values]
    if any(isinstance(part, Symbols) for part in parts):
        return Symbols(_bare(values))
    return np.array(values, *arguments, **options)


def _split(index: Any) -> tuple[Any, Any]:
    """An index without its mask of symbols, and that mask."""
    parts = index if isinstance(index, tuple) else (index,)
    mask = next((part for part in parts if isinstance(part, Symbols)), True)
    return tuple(slice(None) if isinstance(part, Symbols) else part for part in parts), mask


def _bare(values: Any) -> Any:
    if isinstance(values, list | tuple):
        return type(values)(map(_bare, values))
    return values.nodes if isinstance(values, Symbols) else values


def _each(operation: str, *arguments: Any) -> Any:
    if operation not in OPERATIONS:
        raise unsupported(operation)
    singles = [a.nodes[0] if isinstance(a, Symbols) and a.shape == (1,) else a for a in arguments]
    if all(isinstance(value, Node | float | int) for value in singles):  # usual, and much quicker
        return Symbols([node(operation, *singles)])
    record = np.frompyfunc(partial(node, operation), len(arguments), 1)
    with np.errstate(all="ignore"):
        return Symbols(record(*map(_bare, arguments)))


def _along(
    combine: Callable[[Any], Any], values: Any, axis: int | None = None, keepdims: bool = False
) -> Any:
    if axis is None:
        raise unsupported("a figure taken over all the oils")
    lines = np.moveaxis(values.nodes, axis, -1)
    results = np.array([combine(line) for line in lines.reshape(-1, lines.shape[-1])], object)
    results = results.reshape(lines.shape[:-1])
    return Symbols(np.expand_dims(results, axis) if keepdims else results)


def _folded(operation: str) -> Callable[..., Any]:
    return partial(_along, partial(reduce, partial(node, operation)))


def _clip(values: Any, low: Any, high: Any) -> Any:
    values = values if low is None else np.maximum(values, low)
    return values if high is None else np.minimum(values, high)


def _filled(values: Any, value: float, dtype: Any = None) -> Any:
    return Symbols(np.full(values.shape, float(value)))


def _sort(values: Any, axis: int = -1) -> Any:
    """For values that are never NaN. The k-th smallest is the median of a list that is padded
    with infinities; a sheet's SMALL would need them all in adjoining cells."""

    def in_order(line: Any) -> list[Any]:
        shortfalls = range(len(line) - 1, -len(line), -2)
        return [node("median", *line, *[math.copysign(math.inf, -n)] * abs(n)) for n in shortfalls]

    return Symbols(
        np.apply_along_axis(lambda line: np.array(in_order(line), object), axis, values.nodes)
    )


def _ignoring_nan(choose: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    return np.where(np.isnan(a), b, np.where(np.isnan(b), a, choose(a, b)))


_TRIAL_STATE = [symbol("trial", place) for place in range(8)]
_COMPOSED: dict[str, Callable[..., Any]] = {
    "clip": _clip,
    "full_like": _filled,
    "zeros_like": partial(_filled, value=0),
    "ones_like": partial(_filled, value=1),
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "positive": lambda x: x,
    "hypot": lambda a, b: np.sqrt(a**2 + b**2),
    "log1p": lambda x: np.log(1 + x),
    "log2": lambda x: np.log(x) / math.log(2),
    "not_equal": lambda a, b: ~(a == b),
    "isinf": lambda x: ~np.isfinite(x) & ~np.isnan(x),
    "fmax": partial(_ignoring_nan, np.maximum),
    "fmin": partial(_ignoring_nan, np.minimum),
    "round": lambda x, decimals=0: _each("round", x, decimals),
    "polyval": lambda factors, x: reduce(lambda value, factor: value * x + factor, factors),
    "select": lambda tests, values, default=0: reduce(
        lambda rest, pair: _each("where", *pair, rest),
        [*zip(tests, values, strict=True)][::-1],
        default,
    ),
    "nan_to_num": lambda x, nan=0.0: np.where(np.isnan(x), nan, x),
    "sort": _sort,
    "median": partial(_along, lambda line: node("median", *line)),
    "all": _folded("logical_and"),
    "any": _folded("logical_or"),
    "min": _folded("minimum"),
    "max": _folded("maximum"),
}
