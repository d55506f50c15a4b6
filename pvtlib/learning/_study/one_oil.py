"""A table of one oil is matched, since there is no other oil to learn from."""

from typing import Any, NamedTuple

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.matched import DeadOilRegressor
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._problems.stages import is_anchored
from pvtlib.learning._validation.ranking import Ranking


class Matched(NamedTuple):
    """`left_out` has each row's estimate by a match that was made without it."""

    estimator: Any
    left_out: Array


def matched(ranking: Ranking) -> Matched | None:
    problem = ranking.problem
    if problem.property.key == "mu_od" and problem.n_oils == 1:
        return _of_a_dead_oil(problem)
    match = getattr(ranking, "match", None)
    if not match or not is_anchored(problem.X, match.curve).all():
        return None
    return Matched(match.estimator(), match._left_out()[problem.X.index].to_numpy())


def _of_a_dead_oil(problem: Problem) -> Matched | None:
    X, y, temperatures = problem.X, problem.y, problem.X["temperature_f"].round(2)
    if temperatures.nunique() < 2:
        return None
    left_out = np.empty(len(y))
    for rows in ((temperatures == own).to_numpy() for own in temperatures.unique()):
        left_out[rows] = DeadOilRegressor().fit(X[~rows], y[~rows]).predict(X[rows])
    return Matched(DeadOilRegressor().fit(X, y), left_out)
