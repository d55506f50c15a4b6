"""Copies of fitted estimators whose own methods run on symbols.

So an export follows the estimator's code, and holds no second version of it. The few calls in that
code which insist on real arrays are swapped, in the copy alone. Only the sum over a Gaussian
process's training oils, the root search and the walk along a curve have forms of their own.
"""

import inspect
from functools import cache, partial
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from pvtlib._shared.tracing.nodes import NotExportable, Table
from pvtlib._shared.tracing.symbols import Symbols, as_array, table_columns, total
from pvtlib.export._inverse import inverse
from pvtlib.export._monotone import turns_back
from pvtlib.export._symbol_table import SymbolTable
from pvtlib.learning import InverseRegressor
from pvtlib.learning._problems.target import Target

_PACKAGE = "pvtlib.learning"


class _NumPy(ModuleType):
    """NumPy, but the arrays that it makes can hold symbols."""

    array = asarray = ascontiguousarray = staticmethod(as_array)

    def __getattr__(self, name: str) -> Any:
        own = getattr(np, name)
        if name in ("empty", "full", "ones", "zeros"):
            return lambda *arguments, **options: Symbols(own(*arguments, **options))
        if isinstance(own, np.ufunc) or name in (
            "all",
            "any",
            "max",
            "mean",
            "median",
            "min",
            "sum",
        ):
            return lambda first, *rest, **options: own(as_array(first), *rest, **options)
        return own


def _squared_distance(first: Any, second: Any, metric: str) -> Any:
    assert metric == "sqeuclidean"
    return ((first - second) ** 2).sum(axis=1)


_SWAPPED = {
    "np": _NumPy("numpy"),
    "pd": SimpleNamespace(DataFrame=lambda columns, index: SymbolTable(columns)),
    "turns_back": turns_back,
    "cdist": _squared_distance,
    "validate_data": lambda estimator, X, **_: X,
}
_NAMESPACES: dict[str, dict[str, Any]] = {}


def recording(part: Any) -> Any:
    """A copy of an estimator, or of any part of a model, that takes symbols."""
    kind: Any = type(part)
    if kind in (list, tuple):
        return kind(map(recording, part))
    if kind is dict:
        return {key: recording(value) for key, value in part.items()}
    if hasattr(kind, "predict") and not _is_ours(kind.predict):
        return SimpleNamespace(predict=partial(_refuse, part))
    if isinstance(part, Target) or not any(map(_is_ours, kind.__mro__)):
        return part
    if isinstance(part, tuple):
        copy = _recording_class(kind)(*map(recording, part))
        return _kernel_sum(copy) if hasattr(copy, "centres") else copy
    copy = object.__new__(_recording_class(kind))
    vars(copy).update(recording(vars(part)))
    if isinstance(part, InverseRegressor):
        copy.predict = partial(inverse, copy)
    return copy


def _is_ours(thing: Any) -> bool:
    return getattr(thing, "__module__", "").startswith(_PACKAGE)


def _refuse(estimator: Any, *_: Any, **__: Any) -> Any:
    name = type(getattr(estimator, "regressor", estimator)).__name__
    raise NotExportable(f"it needs a {name}, which only Python can run")


@cache
def _recording_class(kind: type) -> Any:
    members = inspect.getmembers_static(kind, inspect.isfunction)
    return type(kind.__name__, (kind,), {n: _rebound(f) for n, f in members if _is_ours(f)})


def _rebound(function: FunctionType) -> FunctionType:
    """The same code, with `_SWAPPED` in place of its module's names."""
    if (module := function.__globals__["__name__"]) not in _NAMESPACES:
        names = _NAMESPACES[module] = function.__globals__ | _SWAPPED
        names |= {n: _rebound(f) for n, f in names.items() if inspect.isfunction(f) and _is_ours(f)}
    copy = FunctionType(
        function.__code__, _NAMESPACES[module], None, function.__defaults__, function.__closure__
    )
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _kernel_sum(expansion: Any) -> Any:
    """A row of a table for each training oil, so that one formula sums over them all."""
    headers = [f"x{number + 1}" for number in range(expansion.centres.shape[1])]
    values = np.column_stack([expansion.centres, expansion.weights])
    *centre, weight = table_columns(Table([*headers, "weight"], values))

    def value(X: Any) -> Any:
        centres = np.stack(centre, axis=1)
        parts = (total(term.between(X, centres) * weight) for term in expansion.terms)
        return sum(parts, expansion.constant)

    return value
