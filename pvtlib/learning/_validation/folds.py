"""Estimates of the rows that a fit has not seen."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.columns import as_arrays
from pvtlib._shared.parallel import run_all
from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._problems.oils import oil_folds


class Design(NamedTuple):
    """Repeated cross-validation by oil. The same design always deals the same folds."""

    folds: int
    repeats: int
    seed: int

    def held_out(
        self,
        estimators: Mapping[str, Any],
        X: pd.DataFrame,
        y: Array,
        oils: Indices,
        progress: Callable[[str], None],
    ) -> dict[str, Array]:
        """For each method, a row of estimates for each repeat."""
        held_out = defaultdict[str, Array](lambda: np.empty((self.repeats, len(y))))
        rng = np.random.default_rng(self.seed)
        for repeat in range(self.repeats):
            progress(f"cross-validation, repeat {repeat + 1} of {self.repeats}")
            masks = list(oil_folds(oils, self.folds, rng))
            for key, values in cross_predict(estimators, X, y, oils, masks).items():
                held_out[key][repeat] = values
        return dict(held_out)


def cross_predict(
    estimators: Mapping[str, Any],
    X: pd.DataFrame,
    y: Array,
    oils: Indices,
    folds: Sequence[Mask],
    regions: Indices | None = None,
) -> dict[str, Array]:
    """With `regions`, the fits are given them, and so are the estimates.

    The further formulas of a `RefitRegressor` come under its own key and theirs, as in refit_glaso.
    """
    tables = [(X[~fold], X[fold]) for fold in folds]
    held_out = defaultdict[str, Array](lambda: np.full(len(y), np.nan))
    pairs = list(product(estimators, range(len(folds))))
    jobs = ((estimators[key], *tables[i], y, oils, folds[i], regions) for key, i in pairs)
    for (key, i), found in zip(pairs, run_all(_one_fold, jobs), strict=True):
        for ending, values in found.items():
            held_out[key + ending if ending else key][folds[i]] = values
    return dict(held_out)


def _one_fold(
    estimator: Any,
    seen: pd.DataFrame,
    unseen: pd.DataFrame,
    y: Array,
    oils: Indices,
    fold: Mask,
    regions: Indices | None,
) -> dict[str, Array]:
    labels = {"groups": oils[~fold], "regions": None if regions is None else regions[~fold]}
    # Copies, since a user's regressor may change its input.
    fitted = fit_with(estimator, seen.copy(), y[~fold], **labels)
    known = {} if regions is None else {"regions": regions[fold]}
    found, further = {"": fitted.predict(unseen.copy(), **known)}, getattr(fitted, "refits_", {})
    columns = as_arrays(unseen) if further else {}
    return found | {f"_{key}": refit.predict(columns) for key, refit in further.items()}
