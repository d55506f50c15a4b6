"""A weighted geometric mean of published correlations."""

from collections.abc import Mapping
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import nnls
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.fitting import as_arrays
from pvtlib.correlations import catalog
from pvtlib.errors import InputError
from pvtlib.learning._oils import number_oils
from pvtlib.learning._published import candidates, training_data
from pvtlib.quantities import get_property

_WEIGHT_DOUBT = 0.15
_OILS_PER_REGION = 3


def _log_limit(property_key: str) -> float:
    """How far, in logarithms, a member may lie from the members' median."""
    dimension = get_property(property_key).quantity.dimension
    return 0.15 if dimension in ("volume_factor", "density") else 0.7


class BlendRegressor(RegressorMixin, BaseEstimator):
    """A weighted geometric mean of correlations, by a fit that discounts outliers.

    A member that strays far from the others, or has no answer, is held near their median. If `fit`
    is given `regions`, each counts as a few oils, however many it has: which correlation is best
    differs between basins.

    Parameters:
        property_key: such as "pb"
        shares: the weights to lean toward, by method; by default equal, for all that need only the
            basic inputs

    Attributes:
        weights_: by method; none is negative, and they sum to 1
    """

    def __init__(self, property_key: str = "pb", shares: Mapping[str, float] | None = None) -> None:
        self.property_key = property_key
        self.shares = shares

    def fit(
        self,
        X: pd.DataFrame,
        y: ArrayLike,
        groups: ArrayLike | None = None,
        regions: ArrayLike | None = None,
    ) -> Self:
        measured, oils = training_data(X, y, groups)
        shares = self.shares or {c.key: 1 for c in candidates(self.property_key, "auto", X)}
        if min(shares.values()) <= 0:
            raise InputError("Every share of a blend must be positive.")
        start = np.array(list(shares.values()), float) / sum(shares.values())
        self.weights_ = dict(zip(shares, start.tolist(), strict=True))
        logs = self._member_logs(X)
        row_weights = 1 / np.bincount(oils)[oils]
        if regions is not None:
            places = number_oils(regions, len(measured))
            row_weights = (
                row_weights
                * np.minimum(1, _OILS_PER_REGION / np.bincount(places, row_weights))[places]
            )
        usable = np.isfinite(logs).all(axis=1)
        gaps, weights = (logs - np.log(measured)[:, None])[usable], start
        for _ in range(8 if usable.any() else 0):
            misses = gaps @ weights
            scale = max(1.25 * np.abs(misses).mean(), 1e-6)
            rows = np.sqrt(row_weights[usable] / np.hypot(1, 2 * misses / scale)) / scale
            # The last row holds the sum to 1.
            design = [
                gaps * rows[:, None],
                np.eye(len(start)) / _WEIGHT_DOUBT,
                1e6 * np.ones_like(start),
            ]
            weights = nnls(np.vstack(design), np.r_[0 * rows, start / _WEIGHT_DOUBT, 1e6])[0]
        self.weights_ = dict(zip(shares, (weights / weights.sum()).tolist(), strict=True))
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        check_is_fitted(self)
        return np.exp((self._member_logs(X) * list(self.weights_.values())).sum(axis=1))

    def _member_logs(self, X: pd.DataFrame) -> Array:
        columns, members = as_arrays(X), (catalog.get(self.property_key, k) for k in self.weights_)
        values = np.array([member.evaluate(columns) for member in members]).T
        if self.property_key == "bob":
            values = np.maximum(values, 1)  # a warm, live oil shrinks on its way to the tank
        logs = np.log(np.where(values > 0, values, 1e-300))
        middle, limit = np.median(logs, axis=1, keepdims=True), _log_limit(self.property_key)
        return np.where(middle > -300, np.clip(logs, middle - limit, middle + limit), np.nan)
