"""Learning, in logarithms, what a correlation gets wrong."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.fitting import as_arrays, fit_with, require_columns
from pvtlib.correlations import catalog
from pvtlib.errors import InputError
from pvtlib.learning._blend import BlendRegressor
from pvtlib.learning._consensus import ConsensusRegressor
from pvtlib.learning._published import candidates, robust_spread, training_data
from pvtlib.learning._scoring import percent_errors
from pvtlib.quantities import get_property

_WILD = 5  # robust standard deviations
Combination = BlendRegressor | ConsensusRegressor


class ResidualRegressor(RegressorMixin, BaseEstimator):
    """estimate = baseline × factor × exp(learner(ln inputs)): learns what a correlation misses.

    If `fit` is given `regions`, they go to a baseline and a learner that take them. The factor is
    then left at 1, since a few regions cannot show that a bias is common to all.

    Parameters:
        property_key: such as "pb"
        learner: any scikit-learn regressor; None leaves a constant correction
        baseline: a method's key, a `BlendRegressor` or a `ConsensusRegressor`. "auto" takes the
            correlation that is best on the training rows after a constant correction, and None
            learns the property's own logarithm
        features: the learner's columns; by default the property's basic inputs

    Attributes:
        baseline_, learner_, features_: as chosen and fitted
        factor_: the median of measured / baseline
    """

    def __init__(
        self,
        property_key: str = "pb",
        learner: Any = None,
        baseline: str | Combination | None = "auto",
        features: Sequence[str] | None = None,
    ) -> None:
        self.property_key = property_key
        self.learner = learner
        self.baseline = baseline
        self.features = features

    def fit(
        self,
        X: pd.DataFrame,
        y: ArrayLike,
        groups: ArrayLike | None = None,
        regions: ArrayLike | None = None,
    ) -> Self:
        measured, oils = training_data(X, y, groups)
        self.features_ = list(self.features or get_property(self.property_key).features)
        logs = self._log_inputs(X)
        if not np.isfinite(logs).all():
            raise InputError(f"{', '.join(self.features_)} must be present and positive.")
        self.baseline_: str | Combination | None
        if isinstance(self.baseline, Combination):
            self.baseline_ = fit_with(
                clone(self.baseline), X, measured, groups=oils, regions=regions
            )
        else:
            self.baseline_ = self._choose_baseline(X, measured)
        baseline = self._baseline_values(X)
        usable = baseline > 0  # elsewhere there is no logarithm to learn
        if not usable.any():
            raise InputError(f"{self.baseline_} has no physical answer for any of these oils.")
        self.factor_ = _median_factor(measured, baseline) if regions is None else 1.0
        residuals = np.log(measured[usable] / (self.factor_ * baseline[usable]))
        if self.baseline_ is not None and (limit := _WILD * robust_spread(residuals)) > 0:
            # One typing error, or a baseline near zero, would otherwise rule a squared loss.
            residuals = np.clip(residuals, -limit, limit)
        self.learner_ = None if self.learner is None else clone(self.learner)
        if self.learner_ is not None:
            places = None if regions is None else np.asarray(regions)[usable]
            fit_with(self.learner_, logs[usable], residuals, groups=oils[usable], regions=places)
        return self

    def predict(self, X: pd.DataFrame, regions: ArrayLike | None = None) -> Array:
        check_is_fitted(self)
        logs = self._log_inputs(X)
        complete = np.isfinite(logs).all(axis=1)
        learned = np.where(complete, 0.0, np.nan)
        if self.learner_ is not None and complete.any():
            known = {} if regions is None else {"regions": np.asarray(regions)[complete]}
            learned[complete] = self.learner_.predict(logs[complete], **known)
        return self._baseline_values(X) * self.factor_ * np.exp(learned)

    def _log_inputs(self, X: pd.DataFrame) -> Array:
        require_columns(X, self.features_, "This model")
        with np.errstate(all="ignore"):
            return np.log([X[name].to_numpy(float) for name in self.features_]).T

    def _baseline_values(self, X: pd.DataFrame) -> Array:
        if self.baseline_ is None:
            return np.ones(len(X))
        if isinstance(self.baseline_, Combination):
            return self.baseline_.predict(X)
        return catalog.get(self.property_key, self.baseline_).evaluate(X)

    def _choose_baseline(self, X: pd.DataFrame, measured: Array) -> str | None:
        if not isinstance(self.baseline, str):
            return None
        errors, columns = {}, as_arrays(X)
        for correlation in candidates(self.property_key, self.baseline, X):
            values = correlation.evaluate(columns)
            corrected = values * _median_factor(measured, values)
            errors[correlation.key] = np.abs(percent_errors(measured, corrected)).mean()
        return min(errors, key=errors.__getitem__)


def _median_factor(measured: Array, baseline: Array) -> float:
    usable = baseline > 0
    return float(np.median(measured[usable] / baseline[usable])) if usable.any() else 1.0
