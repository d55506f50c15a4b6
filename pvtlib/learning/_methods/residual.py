"""Learning, in logarithms, what a correlation gets wrong."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Learner, Method, State, dump, load_learner, load_method
from pvtlib.learning._methods.correlation import candidates, published
from pvtlib.learning._methods.stepwise import StepwiseRegressor
from pvtlib.learning._methods.training import fit_with, training_data
from pvtlib.learning._problems.errors import percent_errors, robust_spread
from pvtlib.learning._problems.target import Target

_WILD = 5  # robust standard deviations


class ResidualRegressor(Method):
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

    _kind = "residual"

    def __init__(
        self,
        property_key: str | Target = "pb",
        learner: Any = None,
        baseline: str | Method | None = "auto",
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
        self.features_ = list(self.features or self.target.inputs)
        logs = self._log_inputs(X)
        if not np.isfinite(logs).all():
            raise InputError(f"{', '.join(self.features_)} must be present and positive.")
        if isinstance(self.baseline, Method):
            self._build_on(fit_with(self.baseline, X, measured, groups=oils, regions=regions))
        else:
            self._build_on(self._choose_baseline(X, measured))
        baseline = self._baseline_values(X)
        usable = baseline > 0  # elsewhere there is no logarithm to learn
        if not usable.any():
            raise InputError(f"{self.baseline_} has no physical answer for any of these oils.")
        self.factor_ = _median_factor(measured, baseline) if regions is None else 1.0
        residuals = np.log(measured[usable] / (self.factor_ * baseline[usable]))
        if self.baseline_ is not None and (limit := _WILD * robust_spread(residuals)) > 0:
            # One typing error, or a baseline near zero, would otherwise rule a squared loss.
            residuals = np.clip(residuals, -limit, limit)
        self.learner_ = None
        if self.learner is not None:
            places = None if regions is None else np.asarray(regions)[usable]
            self.learner_ = fit_with(
                self.learner, logs[usable], residuals, groups=oils[usable], regions=places
            )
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

    def _build_on(self, baseline: str | Method | None) -> None:
        self.baseline_ = baseline
        self._base = published(self.target, baseline) if isinstance(baseline, str) else baseline

    def _baseline_values(self, X: pd.DataFrame) -> Array:
        return np.ones(len(X)) if self._base is None else self._base.predict(X)

    def _choose_baseline(self, X: pd.DataFrame, measured: Array) -> str | None:
        if not isinstance(self.baseline, str):
            return None
        errors, columns = {}, as_arrays(X)
        for correlation in candidates(self.target, self.baseline, X):
            values = correlation.evaluate(columns)
            corrected = values * _median_factor(measured, values)
            errors[correlation.key] = np.abs(percent_errors(measured, corrected)).mean()
        return min(errors, key=errors.__getitem__)

    def _dump(self) -> State:
        baseline = self.baseline_
        return {
            "baseline": dump(baseline) if isinstance(baseline, Method) else baseline,
            "factor": self.factor_,
            "features": self.features_,
            "learner": None if self.learner_ is None else dump(self.learner_),
        }

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        baseline = state["baseline"]
        if isinstance(baseline, dict):
            baseline = load_method(baseline, target)
        residual = cls(target, baseline=baseline)
        residual._build_on(baseline)
        residual.factor_, residual.features_ = float(state["factor"]), list(state["features"])
        residual.learner_ = load_learner(state["learner"], len(residual.features_))
        return residual

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return self.features_ + ([] if self._base is None else self._base._columns(X))

    def _built_on(self) -> Correlation | None:
        return None if self._base is None else self._base._built_on()

    def _equation(self) -> str:
        asked, learner = self.target.property, self.learner_
        names = list(map(asked.table_column, self.features_))
        base = ""
        if self._base is not None:
            correlation = self._built_on()
            base = f" * {correlation.key if correlation else self._base._kind}"
        if isinstance(learner, StepwiseRegressor):  # a line in logarithms is a power law
            powers = "".join(f" * {names[i]}**{learner.coef_[i]:.8g}" for i in learner.order_)
            return f"{asked.column} = {self.factor_ * np.exp(learner.intercept_):.8g}{base}{powers}"
        scaled = f"{asked.column} = {self.factor_:.8g}{base}"
        if learner is None:
            return scaled
        logs = [f"log({name})" for name in names]
        lines = learner._lines(logs, "r") if isinstance(learner, Learner) else ""
        return f"{lines}\n{scaled} * exp(r)" if lines else ""


def _median_factor(measured: Array, baseline: Array) -> float:
    usable = baseline > 0
    return float(np.median(measured[usable] / baseline[usable])) if usable.any() else 1.0
