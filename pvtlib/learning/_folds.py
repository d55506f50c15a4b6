"""Estimates of the rows that a fit has not seen."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.frozen import FrozenEstimator

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.fitting import fit_with
from pvtlib._shared.parallel import run_all
from pvtlib.learning._published import CorrelationRegressor

_LEARN_NOTHING = (CorrelationRegressor, FrozenEstimator)


def cross_predict(
    estimators: Mapping[str, Any],
    X: pd.DataFrame,
    y: Array,
    oils: Indices,
    folds: Sequence[Mask],
    regions: Indices | None = None,
) -> dict[str, Array]:
    """With `regions`, the fits are given them, and so are the estimates."""
    tables = [(X[~fold], X[fold]) for fold in folds]
    held_out = {key: np.full(len(y), np.nan) for key in estimators}
    # What learns nothing gives the same estimates in every fold, so it is asked only once.
    fixed = [k for k, e in estimators.items() if type(e) in _LEARN_NOTHING and regions is None]
    for key in fixed:
        estimates = clone(estimators[key]).fit(X, y).predict(X)
        held_out[key] = np.where(np.any(folds, axis=0), estimates, np.nan)
    pairs = list(product([key for key in estimators if key not in fixed], range(len(folds))))
    jobs = ((estimators[key], *tables[i], y, oils, folds[i], regions) for key, i in pairs)
    for (key, i), values in zip(pairs, run_all(_one_fold, jobs), strict=True):
        held_out[key][folds[i]] = values
    return held_out


def _one_fold(
    estimator: Any,
    seen: pd.DataFrame,
    unseen: pd.DataFrame,
    y: Array,
    oils: Indices,
    fold: Mask,
    regions: Indices | None,
) -> Array:
    labels = {"groups": oils[~fold], "regions": None if regions is None else regions[~fold]}
    # Copies, since a user's regressor may change its input.
    fitted = fit_with(clone(estimator), seen.copy(), y[~fold], **labels)
    return fitted.predict(unseen.copy(), **({} if regions is None else {"regions": regions[fold]}))
