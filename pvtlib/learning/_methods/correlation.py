"""A catalog correlation as an estimator, and what the estimators built on one share."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Self

import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.tracing.lines import traced_lines
from pvtlib.correlations import Correlation, catalog
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State
from pvtlib.learning._problems.target import Target
from pvtlib.learning._problems.trends import wrong_ways


class CorrelationRegressor(Method):
    """A correlation with its published coefficients: `fit` learns nothing.

    Like the other estimators it returns unguarded values, for scoring. `Model.predict` guards.

    Parameters:
        property_key, method: such as "pb" and "standing"

    Attributes:
        correlation_, method_: the correlation, and its key
        coefficients_: by name
    """

    _kind = "correlation"

    def __init__(self, property_key: str | Target = "pb", method: str = "standing") -> None:
        self.property_key = property_key
        self.method = method

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        if self.method in self.target.formulas:
            raise InputError(f"{self.method} has no published values: use a FormulaRegressor.")
        return self._use(self.target.correlation(self.method))

    def _use(self, correlation: Any, coefficients: Mapping[str, Any] | None = None) -> Self:
        values = coefficients or correlation.coefficients
        self.correlation_, self.method_ = correlation, correlation.key
        self.coefficients_ = {name: values[name] for name in correlation.coefficients}
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        check_is_fitted(self)
        return self.correlation_.evaluate(X, self.coefficients_)

    def _dump(self) -> State:
        return {"correlation": self.method_, "coefficients": self.coefficients_}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        correlation = target.correlation(state["correlation"])
        values = {name: float(state["coefficients"][name]) for name in correlation.coefficients}
        return cls(target, correlation.key)._use(correlation, values)

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return columns_read(self.correlation_, X)

    def _built_on(self) -> Correlation:
        return self.correlation_

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        formula = partial(self.correlation_.evaluate, coefficients=self.coefficients_)
        return traced_lines(formula, names, output)


def member_lines(
    members: Iterable[Correlation], names: Mapping[str, str], output: str
) -> tuple[list[str], list[str]]:
    """The lines of several correlations, and the name of each one's logarithm. There are no lines
    if one of them cannot be written."""
    lines, logs = [], []
    for number, member in enumerate(members):
        if not (own := traced_lines(member.evaluate, names, value := f"{output}_{number}")):
            return [], []
        least = 1 if member.property.key == "bob" else 1e-300
        lines += [*own, f"{value}_log = log(max({value}, {least}))"]
        logs.append(f"{value}_log")
    return lines, logs


def breaks_a_trend(
    target: Target, correlation: Correlation, columns: Mapping[str, Array], values: Any = None
) -> bool:
    """At any of these oils; with these `values` of its coefficients, or else the published ones."""
    if not target.trends:
        return False
    read = {name: columns[name] for name in columns_read(correlation, columns)}
    wrong = wrong_ways(lambda X: correlation.evaluate(X, values), read, target.trends)
    return any(rows.any() for rows in wrong.values())


def published(target: Target, method: str) -> CorrelationRegressor:
    """Ready to predict."""
    correlation = target.correlation(method)
    return CorrelationRegressor(target, correlation.key)._use(correlation)


def correlation_estimates(
    table: pd.DataFrame, property_key: str, methods: Iterable[str]
) -> pd.DataFrame:
    """A column of unguarded estimates for each published method, headed by its name.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.
    property_key : str
        Such as "pb" or "bob".
    methods : list of str
        The correlations' keys.

    Returns
    -------
    DataFrame
        In field units.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> oils = io.read_oils("north_sea").data
    >>> list(learning.correlation_estimates(oils, "pb", ["standing"]))
    ['Standing']
    """
    correlations = (catalog.get(property_key, method) for method in methods)
    return pd.DataFrame({c.name: c.evaluate(table) for c in correlations}, table.index)


def candidates(target: Target, method: str, X: pd.DataFrame) -> list[Correlation]:
    """The named correlation or, for "auto", all that need no more than the basic inputs."""
    if method != "auto":
        return [target.correlation(method)]
    basic = {*target.property.features, *target.property.baseline_extras} & set(X)
    available = target.correlations.values()
    usable = [c for c in available if set(c.needs()) <= basic and c.suits(X) and not c.misprint]
    if not usable:
        raise InputError(f"No {target.key} correlation can run on the columns {list(X)}.")
    return usable


def columns_read(correlation: Any, X: Any) -> list[str]:
    names: list[str] = []
    for name in correlation.inputs:
        names += [name] if name in X else correlation.estimates[name].needs()
    has_optional = set(correlation.optional_inputs) <= set(X)
    return [*names, *correlation.optional_inputs] if has_optional else names
