"""How often a model breaks the trends and limits that every oil obeys."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.columns import as_arrays
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._problems.trends import TRENDS, wrong_ways
from pvtlib.quantities import QUANTITIES, RECOMBINED_PB

_GRID_POINTS = 6561
_CURVE_POINTS = 60
_ROUNDING = 1e-9


def broken_at_the_oils(estimator: Any, problem: Problem) -> float | None:
    """The per cent of the rows at which it moves the wrong way with some input."""
    if not (trends := problem.target.trends):
        return None
    columns = as_arrays(
        problem.X, dict.fromkeys(as_method(estimator)._columns(problem.X) or problem.X)
    )
    wrong = wrong_ways(lambda X: estimator.predict(pd.DataFrame(X)), columns, trends)
    return float(100 * wrong.mean())


def trend_curves(fitted: Mapping[str, Any], problem: Problem) -> dict[str, pd.DataFrame]:
    """For each input, every method's estimates as it moves from the median oil."""
    X, inputs, median = problem.X, problem.target.inputs, problem.X.median()
    low, high = X.quantile(0.005), X.quantile(0.995)
    lines = {name: np.linspace(low[name], high[name], _CURVE_POINTS) for name in inputs}
    oils = pd.concat(pd.DataFrame({**median, name: line}) for name, line in lines.items())
    oils = oils.reset_index(drop=True)
    values = {m: np.reshape(e.predict(oils.copy()), (len(inputs), -1)) for m, e in fitted.items()}
    return {
        name: pd.DataFrame({method: own[place] for method, own in values.items()}, line)
        for place, (name, line) in enumerate(lines.items())
    }


def violations(estimator: Any, domain: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    """For each rule, the per cent of a grid over the domain that breaks it; and "any" rule.

    The grid is the whole box of the inputs' ranges, with corners where no real oil lies. A point
    that the model declines breaks no rule, and is counted under "no answer". An input that
    the user has added is held at the middle of its range.
    """
    target = as_method(estimator).target
    if target.is_own:  # no rule is known
        return {}
    key, symbol = target.key, target.quantity.symbol
    held = {name: sum(ends) / 2 for name, ends in domain.items() if name in target.own_columns}
    domain = {name: ends for name, ends in domain.items() if name not in held}
    if not domain:
        return {}
    steps = max(3, round(_GRID_POINTS ** (1 / len(domain))))
    axes = [
        (np.geomspace if low > 0 and high > 10 * low else np.linspace)(low, high, steps)
        for low, high in domain.values()
    ]
    mesh = np.meshgrid(*axes, indexing="ij")
    grid = pd.DataFrame(held | {name: x.ravel() for name, x in zip(domain, mesh, strict=True)})
    values = estimator.predict(grid).reshape(mesh[0].shape)
    broken = (
        {f"{symbol} is at least 1": values < 1}
        if key == "bob"
        else {f"{symbol} is positive": values <= 0}
    )
    # The recombined Pb moves with the other inputs, so on the grid their trends mean nothing.
    trends = {RECOMBINED_PB: 1} if RECOMBINED_PB in domain else TRENDS.get(key, {})
    for axis, name in enumerate(domain):
        if way := trends.get(name):
            wrong = way * np.diff(values, axis=axis) < -_ROUNDING * np.abs(
                np.delete(values, 0, axis)
            )
            rule = f"{symbol} {'rises' if way > 0 else 'falls'} with {QUANTITIES[name].symbol}"
            # Each point answers for the step after it, and the last for the step before.
            broken[rule] = np.concatenate([wrong, np.take(wrong, [-1], axis)], axis)
    broken["any"] = np.any(list(broken.values()), axis=0)
    broken["no answer"] = np.isnan(values)
    return {rule: float(100 * points.mean()) for rule, points in broken.items()}
