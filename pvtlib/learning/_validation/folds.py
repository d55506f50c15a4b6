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
    """Repeated cross-validation by oil. The same design always deals the same folds.

    The rows that are `never_fitted` are estimated like any other.
    """

    folds: int
    repeats: int
    seed: int
    never_fitted: Mask | None = None

    def deal(self, groups: Indices) -> list[list[Mask]]:
        """The folds of each repeat."""
        rng = np.random.default_rng(self.seed)
        return [list(oil_folds(groups, self.folds, rng)) for _ in range(self.repeats)]

    def training_rows(self, fold: Mask) -> Mask:
        return ~fold if self.never_fitted is None else ~fold & ~self.never_fitted

    def held_out(
        self,
        estimators: Mapping[str, Any],
        X: pd.DataFrame,
        y: Array,
        oils: Indices,
        groups: Indices | None = None,
        progress: Callable[[str], None] = lambda message: None,
    ) -> dict[str, Array]:
        """For each method, a row of estimates for each repeat. `groups` of oils, such as fields,
        are held out whole."""
        held_out = defaultdict[str, Array](lambda: np.empty((self.repeats, len(y))))
        for repeat, folds in enumerate(self.deal(oils if groups is None else groups)):
            progress(f"cross-validation, repeat {repeat + 1} of {self.repeats}")
            splits = [(self.training_rows(fold), fold) for fold in folds]
            for key, values in _predict_splits(estimators, X, y, oils, splits, None).items():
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
    return _predict_splits(estimators, X, y, oils, [(~fold, fold) for fold in folds], regions)


def _predict_splits(
    estimators: Mapping[str, Any],
    X: pd.DataFrame,
    y: Array,
    oils: Indices,
    splits: Sequence[tuple[Mask, Mask]],
    regions: Indices | None,
) -> dict[str, Array]:
    tables = [(X[training], X[fold]) for training, fold in splits]
    held_out = defaultdict[str, Array](lambda: np.full(len(y), np.nan))
    pairs = list(product(estimators, range(len(splits))))
    jobs = ((estimators[key], *tables[i], y, oils, *splits[i], regions) for key, i in pairs)
    for (key, i), found in zip(pairs, run_all(_one_fold, jobs), strict=True):
        for ending, values in found.items():
            held_out[key + ending if ending else key][splits[i][1]] = values
    return dict(held_out)


def _one_fold(
    estimator: Any,
    seen: pd.DataFrame,
    unseen: pd.DataFrame,
    y: Array,
    oils: Indices,
    training: Mask,
    fold: Mask,
    regions: Indices | None,
) -> dict[str, Array]:
    labels = {"groups": oils[training], "regions": None if regions is None else regions[training]}
    # Copies, since a user's regressor may change its input.
    fitted = fit_with(estimator, seen.copy(), y[training], **labels)
    known = {} if regions is None else {"regions": regions[fold]}
    found, further = {"": fitted.predict(unseen.copy(), **known)}, getattr(fitted, "refits_", {})
    columns = as_arrays(unseen) if further else {}
    return found | {f"_{key}": refit.predict(columns) for key, refit in further.items()}
