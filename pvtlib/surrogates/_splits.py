"""Any methods, under several ways of splitting the same rows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from pvtlib._shared.result import Result
from pvtlib.errors import InputError
from pvtlib.learning import Problem, aape, cross_predict, oil_folds, rank
from pvtlib.learning._methods.names import method_name


@dataclass(frozen=True, repr=False)
class SplitComparison(Result):
    """AAPE in per cent, of the `published` correlations (best first) and the `fitted` methods."""

    property_key: str
    published: pd.Series
    fitted: pd.DataFrame

    def table(self) -> pd.DataFrame:
        """The best correlation and then each fitted method, with a column for each split."""
        return pd.concat(
            [pd.DataFrame(dict.fromkeys(self.fitted, self.published[:1])), self.fitted]
        )

    def including(self, name: str, errors: pd.Series) -> Self:
        """With a further method, whose errors by split were measured elsewhere."""
        return replace(self, fitted=self.fitted.T.assign(**{name: errors}).T)


def compare_splits(
    methods: Mapping[str, Any], problem: Problem, splits: Mapping[str, Any], seed: int = 0
) -> SplitComparison:
    """Cross-validate scikit-learn regressors. A split is a label for each row of the problem.

    Rows that share a label stay together. The labels are dealt into 5 folds, so that with 5 or
    fewer each is left out in turn. A split with a single label cannot be made, and gets no column.

    Parameters
    ----------
    methods : dict
        The regressors, by name.
    problem : Problem
        From `learning.make_problem`.
    splits : dict
        By name, the labels.
    seed : int
        Of the folds.

    Returns
    -------
    SplitComparison
        Its `table()` has the AAPE of each method under each split.

    Examples
    --------
    >>> from pvtlib import io, learning, surrogates
    >>> oils = io.read_oils("north_sea").data
    >>> problem, methods = learning.make_problem(oils, "pb"), {"blend": learning.BlendRegressor()}
    >>> list(surrogates.compare_splits(methods, problem, {"by oil": problem.oils}).table())
    ['by oil']
    """
    key, errors = problem.property.key, {}
    for split, labels in splits.items():
        groups, distinct = pd.factorize(np.asarray(labels), use_na_sentinel=False)
        if len(groups) != len(problem.y) or seed < 0:
            raise InputError(f"Give {split!r} {len(problem.y)} labels, and a seed of 0 or more.")
        if len(distinct) > 1:
            folds = list(oil_folds(groups, 5, np.random.default_rng(seed)))
            # A method that tunes itself keeps oils whole, unless the split does not.
            oils = groups if len(distinct) > problem.n_oils else problem.oils
            held_out = cross_predict(methods, problem.X, problem.y, oils, folds)
            errors[split] = {method_name(key, m): aape(problem.y, v) for m, v in held_out.items()}
    scores = rank(problem.table, key).scores
    published = pd.Series({method_name(key, m): s.aape_pct for m, s in scores.items()})
    return SplitComparison(key, published.rename("any split"), pd.DataFrame(errors))
