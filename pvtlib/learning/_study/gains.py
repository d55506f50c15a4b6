"""What each input that the user has added is worth, on unseen oils."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
from sklearn.base import clone

from pvtlib.learning._methods.residual import ResidualRegressor
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.folds import Design

_MOST_OILS_FOR_REPEATS = 500  # with more, one repeat is steady enough, and much quicker


class Gain(NamedTuple):
    """One learner's error with every input, and when it is trained again without one of them.

    `low` and `high` are the ends of the 95 % interval on the difference.
    """

    method: str
    without: float
    with_it: float
    low: float
    high: float

    @property
    def is_clear(self) -> bool:
        return self.low > 0


def gains(
    problem: Problem,
    learners: Mapping[str, Any],
    ranked: Iterable[str],
    comparison: Comparison,
    design: Design,
    progress: Callable[[str], None],
) -> dict[str, Gain]:
    """By input, for the best `ranked` of the `learners`, on the comparison's own folds."""
    target = problem.target
    method = next((key for key in ranked if key in learners), "")
    if not method or not target.added:
        return {}
    if problem.n_oils > _MOST_OILS_FOR_REPEATS:
        design = design._replace(repeats=1)
    lessened = {}
    for name in target.added:
        rest = target.with_added(other for other in target.added if other != name)
        if rest.inputs:
            lessened[name] = clone(learners[method]).set_params(property_key=rest)
        else:
            lessened[name] = ResidualRegressor(target, None, None)  # a constant
    progress("leaving out each added input")
    without = design.held_out(lessened, problem.X, problem.y, problem.oils)
    found, with_all = {}, comparison.held_out[method][: design.repeats]
    for name, held_out in without.items():
        pair = replace(comparison, held_out={"without": held_out, "with": with_all})
        pair = pair if design.never_fitted is None else pair._only(~design.never_fitted)
        _, low, high = pair.difference("without", "with")
        found[name] = Gain(method, pair.errors["without"], pair.errors["with"], low, high)
    return found


def gains_table(study: Any) -> pd.DataFrame:
    heading = study._measure.heading
    columns = [
        "Learner",
        f"Without it, {heading}",
        f"With it, {heading}",
        "Gain",
        "Low",
        "High",
    ]
    rows = {
        name: [study.name(g.method), g.without, g.with_it, g.without - g.with_it, g.low, g.high]
        for name, g in study.gains.items()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Input")
