"""How the bundled models fare on unseen oils, and in an unseen region."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pvtlib._shared.columns import require_columns
from pvtlib._shared.result import Result
from pvtlib.errors import InputError, unknown_name
from pvtlib.io import REGION_NAMES
from pvtlib.learning import (
    GPRegressor,
    Model,
    Problem,
    ResidualRegressor,
    aape,
    cross_predict,
    make_problem,
    oil_folds,
    rank,
)
from pvtlib.learning._validation.intervals import conformal_width
from pvtlib.surrogates._recipes import (
    RECIPES,
    STATED_FACTORS,
    fit,
    for_any_basin,
    misses,
    train,
)

_THIRDS = ("lowest third", "middle third", "highest third")


@dataclass(frozen=True, repr=False)
class Validation(Result):
    """`without` has, for each region, the model that would be bundled if it had never been seen.

    `thirds` has the coverage, with each region left out, of the oils with the lowest, the middle
    and the highest estimates.
    """

    problem: Problem
    scores: dict[str, tuple[float, float]]
    without: dict[str, Model]
    thirds: dict[str, float] = field(default_factory=dict)

    def table(self) -> pd.DataFrame:
        """The error, and how many measurements the 90 % interval holds, by split and by region."""
        return pd.DataFrame(self.scores, ["AAPE %", "coverage %"]).T.rename(REGION_NAMES)

    def finding(self) -> str:
        """The consensus's error beside the best published correlation's, and its coverage."""
        ranking = rank(self.problem.table, self.problem.property.key)
        published, table = ranking.scores[ranking.best].aape_pct, self.table()
        text = (
            f"{self.problem.property.quantity.symbol}: the bundled consensus errs by "
            f"{table.loc['by oil', 'AAPE %']:.2f} %, and "
            f"{self.problem.correlations[ranking.best].name}, the best correlation on these oils, "
            f"by {published:.2f} %."
        )
        if not self.without:
            return f"{text} There is only one region."
        coverage = table["coverage %"]
        return (
            f"{text} With each region left out, the interval holds "
            f"{coverage['region left out']:.0f} % of the rows, and "
            f"{coverage.drop(['by oil', 'region left out']).min():.0f} % in the worst region."
        )

    def learnt_parts(self) -> pd.DataFrame:
        """The AAPE in each left-out region of the consensus, and of corrections to it that are
        learnt from the other regions. One is kept only if it wins in every region."""
        problem, key = self.problem, self.problem.property.key
        if key == "rs" or not self.without:
            raise InputError("Learnt parts need a validation of pb or bob on two or more regions.")
        consensus = next(iter(self.without.values())).estimator
        labels = problem.table["region"][problem.X.index]
        folds = {region: (labels == region).to_numpy() for region in self.without}
        data = problem.X, problem.y, problem.oils, list(folds.values())
        constant = ResidualRegressor(key, None, consensus)
        surface = ResidualRegressor(key, GPRegressor(), consensus)
        estimates = {"consensus": consensus.predict(problem.X)}
        estimates |= cross_predict({"with a constant factor": constant}, *data)
        estimates |= cross_predict(
            {"with a Gaussian process": surface}, *data, pd.factorize(labels)[0]
        )
        errors = {
            REGION_NAMES.get(region, region): {
                method: aape(problem.y[rows], values[rows]) for method, values in estimates.items()
            }
            for region, rows in (folds | {"all": problem.y > 0}).items()
        }
        return pd.DataFrame(errors)


def validate(name: str, oils: pd.DataFrame, repeats: int = 3, seed: int = 0) -> Validation:
    """Score one of the `RECIPES` in 5 folds by oil, and then with each `region` left out.

    No interval has seen the errors that it is judged on.

    Parameters
    ----------
    name : str
        Such as "pb".
    oils : DataFrame
        With a region column, as `io.all_oils()` has.
    repeats, seed : int
        Of the folds.

    Returns
    -------
    Validation
        Its `table()` has the error and the coverage, in per cent.

    Examples
    --------
    >>> from pvtlib import io
    >>> list(validate("co", io.all_oils(), repeats=1).table())
    ['AAPE %', 'coverage %']
    """
    if name not in RECIPES:
        raise unknown_name("bundled model", name, RECIPES)
    if name in STATED_FACTORS:
        raise InputError(
            f"The interval of {name} is stated, not calibrated. To check it, compare "
            "`surrogates.predict` with your measurements."
        )
    if repeats < 1 or seed < 0:
        raise InputError("Give 1 or more repeats, and a seed of 0 or more.")
    require_columns(oils, ["region"], "Validating a recipe")
    problem, rng = make_problem(oils, RECIPES[name].property_key), np.random.default_rng(seed)
    y, rows, covered = problem.y, problem.table.loc[problem.X.index], []
    # The estimator learns nothing, so only its interval differs from fold to fold.
    estimator = fit(name, problem)
    estimates = estimator.predict(problem.X)
    errors = misses(for_any_basin(estimator, problem, estimates), problem.X, y, estimates)
    for _ in range(repeats):
        for fold in oil_folds(problem.oils, 5, rng):
            width = conformal_width(errors[~fold], problem.oils[~fold]) or errors[~fold].max()
            covered.append(errors[fold] <= width)
    scores = {"by oil": (aape(y, estimates), 100 * np.concatenate(covered).mean())}
    regions = {r: (rows["region"] == r).to_numpy() for r in rows["region"].unique()}
    if len(regions) == 1:
        return Validation(problem, scores, {})
    without = {region: train(name, oils[oils["region"] != region]) for region in regions}
    new = pd.concat(model.predict(rows[regions[region]]) for region, model in without.items())
    estimate, low, high, _ = new.loc[rows.index].to_numpy(float).T
    held = (low <= y) & (y <= high)
    for label, part in {"region left out": y > 0, **regions}.items():
        scores[label] = aape(y[part], estimate[part]), 100 * held[part].mean()
    parts = np.array_split(held[np.argsort(estimate)], len(_THIRDS))
    thirds = {label: float(100 * part.mean()) for label, part in zip(_THIRDS, parts, strict=True)}
    return Validation(problem, scores, without, thirds)
