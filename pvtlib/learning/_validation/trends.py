"""How often a model breaks the trends and limits that every oil obeys."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pvtlib.learning._methods.base import as_method
from pvtlib.learning._problems.target import TRENDS
from pvtlib.quantities import QUANTITIES, RECOMBINED_PB

_GRID_POINTS = 6561
_ROUNDING = 1e-9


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
