"""What a few local oils buy, in a region that the bundled model has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from pvtlib._shared.parallel import run_all
from pvtlib._shared.result import Result
from pvtlib.errors import InputError
from pvtlib.io import REGION_NAMES
from pvtlib.learning import Model, percent_errors, rank
from pvtlib.surrogates._bundled import adapter
from pvtlib.surrogates._recipes import train
from pvtlib.surrogates._validation import Validation

_METHODS = ["bundled", "median shift", "adapted", "picked correlation"]


@dataclass(frozen=True, repr=False)
class LearningCurves(Result):
    """`draws` has the AAPE of each draw of local oils, by region and by their number."""

    property_key: str
    draws: pd.DataFrame

    def table(self) -> pd.DataFrame:
        """The mean AAPE over the draws."""
        return self.draws.groupby(["region", "oils"]).mean()

    def finding(self) -> str:
        """The most harm that calibrating does."""
        change = self.draws.sub(self.draws["bundled"], axis=0).groupby(["region", "oils"])
        region, size = worst = change["adapted"].mean().idxmax()
        there = change.get_group(worst)["adapted"]
        return (
            f"At its worst, with {size} oils of the {REGION_NAMES.get(region, region)} set, "
            f"adapting changes the AAPE by {there.mean():+.2f} points, and that varies between "
            f"draws by ±{there.std(ddof=0):.2f}. A median shift changes it by up to "
            f"{change['median shift'].mean().max():+.2f}."
        )


def learning_curves(
    validation: Validation,
    sizes: Sequence[int] = (3, 5, 10, 20, 30),
    draws: int = 20,
    seed: int = 0,
) -> LearningCurves:
    """Calibrate each left-out region's model to so many of its oils, and score it on the rest.

    The picked correlation is the published one with the least error on those same few oils.

    Parameters
    ----------
    validation : Validation
        From `validate`, on two or more regions.
    sizes : list of int
        The numbers of local oils.
    draws, seed : int
        How many random draws of each size, and their seed.

    Returns
    -------
    LearningCurves
        Its `table()` has the mean AAPE by region and size.

    Examples
    --------
    >>> from pvtlib import io, surrogates
    >>> checked = surrogates.validate("bob", io.all_oils(), repeats=1)
    >>> len(surrogates.learning_curves(checked, sizes=[5], draws=1).table())
    4
    """
    key, oils = validation.problem.property.key, validation.problem.table
    if not validation.without:
        raise InputError("Learning curves need a validation on two or more regions.")
    if min(draws, *sizes) < 1:
        raise InputError(f"draws must be at least 1, as must each size, not {min(draws, *sizes)}.")
    jobs = []
    for region, model in validation.without.items():
        there = oils["region"] == region
        template = adapter(key, train("pb", oils[~there]) if key == "rs" else model)
        jobs.append((model, template, oils[there], sizes, draws, seed))
    curves = pd.concat(run_all(_curve, jobs), keys=list(validation.without), names=["region"])
    return LearningCurves(key, curves)


def _curve(
    model: Model, template: Any, oils: pd.DataFrame, sizes: Sequence[int], draws: int, seed: int
) -> pd.DataFrame:
    ranking, rng, rows = rank(oils, model.property_key), np.random.default_rng(seed), []
    problem = ranking.problem
    X, y, bundled = problem.X, problem.y, model.estimator.predict(problem.X)
    published = [
        v for key, v in ranking.estimates.items() if not problem.correlations[key].misprint
    ]
    published_errors = np.abs(percent_errors(y, published))
    for size in np.repeat([size for size in sizes if size < problem.n_oils], draws):
        local = np.isin(problem.oils, rng.choice(problem.n_oils, size, replace=False))
        estimates = [
            bundled,
            bundled * np.median(y[local] / bundled[local]),
            clone(template).fit(X[local], y[local], problem.oils[local]).predict(X),
            published[published_errors[:, local].mean(axis=1).argmin()],
        ]
        rows.append([size, *np.abs(percent_errors(y, estimates))[:, ~local].mean(axis=1)])
    return pd.DataFrame(rows, columns=["oils", *_METHODS]).set_index("oils")
