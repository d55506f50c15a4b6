"""How often a model breaks the trends and limits that every oil obeys."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.columns import as_arrays
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._problems.target import Target
from pvtlib.learning._problems.trends import TRENDS, applicable, at_and_between, wrong_ways

_GRID_POINTS = 6561
_CURVE_POINTS = 60
ANY_TREND = "any trend"
TOTALS = (ANY_TREND, "any", "no answer")  # the entries that are no one rule
_ROUNDING = 1e-9


def breaks_near_the_oils(estimator: Any, problem: Problem) -> dict[str, float]:
    """As `violations`, at the problem's oils and at points between them."""
    target = problem.target
    if target.is_own and not target.trends:  # no rule is known
        return {}
    read = dict.fromkeys(as_method(estimator)._columns(problem.X) or problem.X)
    points = at_and_between(as_arrays(problem.X, read))
    values = estimator.predict(pd.DataFrame(points))
    wrong = wrong_ways(lambda X: estimator.predict(pd.DataFrame(X)), points, target.trends)
    any_trend = np.any([np.zeros(len(values), bool), *wrong.values()], axis=0)
    shares = _by_rule(target, values, applicable(target.trends, read), wrong)
    return shares | {ANY_TREND: float(100 * any_trend.mean())}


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

    This is for a model that is meant for any basin, or whose oils are not at hand.
    The grid is the whole box of the inputs' ranges, with corners where no real oil lies. A point
    that the model declines breaks no rule, and is counted under "no answer". An input that
    the user has added is held at the middle of its range.
    """
    target = as_method(estimator).target
    held = {name: sum(ends) / 2 for name, ends in domain.items() if name in target.own_columns}
    domain = {name: ends for name, ends in domain.items() if name not in held}
    if target.is_own or not domain:
        return {}
    steps = max(3, round(_GRID_POINTS ** (1 / len(domain))))
    axes = [
        (np.geomspace if low > 0 and high > 10 * low else np.linspace)(low, high, steps)
        for low, high in domain.values()
    ]
    mesh = np.meshgrid(*axes, indexing="ij")
    grid = pd.DataFrame(held | {name: x.ravel() for name, x in zip(domain, mesh, strict=True)})
    values = estimator.predict(grid).reshape(mesh[0].shape)
    ways, wrong = applicable(TRENDS.get(target.key, {}), domain), {}
    for name, way in ways.items():
        axis = list(domain).index(name)
        turns = way * np.diff(values, axis=axis) < -_ROUNDING * np.abs(np.delete(values, 0, axis))
        # Each point answers for the step after it, and the last for the step before.
        wrong[name] = np.concatenate([turns, np.take(turns, [-1], axis)], axis)
    return _by_rule(target, values, ways, wrong)


def _by_rule(
    target: Target, values: Array, ways: Mapping[str, int], wrong: Mapping[str, Mask]
) -> dict[str, float]:
    symbol, broken = target.quantity.symbol, {}
    for name, way in ways.items():
        rule = f"{symbol} {'rises' if way > 0 else 'falls'} with {target.quantity_of(name).symbol}"
        broken[rule] = wrong[name]
    if target.key == "bob":
        broken[f"{symbol} is at least 1"] = values < 1
    elif target.is_positive:
        broken[f"{symbol} is positive"] = values <= 0
    broken["any"] = np.any(list(broken.values()), axis=0)
    broken["no answer"] = np.isnan(values)
    return {rule: float(100 * rows.mean()) for rule, rows in broken.items()}
