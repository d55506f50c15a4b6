"""Learning, in logarithms, what a correlation gets wrong."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array, Indices
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Learner, Method, State, dump, load_learner, load_method
from pvtlib.learning._methods.correlation import breaks_a_trend, candidates, published
from pvtlib.learning._methods.formula import FormulaRegressor
from pvtlib.learning._methods.logarithms import Logarithms, straight_line
from pvtlib.learning._methods.stepwise import StepwiseRegressor
from pvtlib.learning._methods.training import fit_with, require_inputs, training_data
from pvtlib.learning._problems.column_names import in_an_equation
from pvtlib.learning._problems.errors import percent_errors, robust_spread
from pvtlib.learning._problems.target import Target

_WILD = 5  # robust standard deviations


class ResidualRegressor(Method):
    """estimate = baseline × factor × exp(learner(ln inputs)): learns what a correlation misses.

    If `fit` is given `regions`, they go to a baseline and a learner that take them. The factor is
    then left at 1, since a few regions cannot show that a bias is common to all.

    An input that is added to the basic ones may be zero or negative: it is then taken without its
    logarithm, as it also is if that suits the training rows better. For a target that is not always
    positive, estimate = baseline + offset + learner(inputs).

    Parameters:
        property_key: such as "pb", or a problem's `target`
        learner: any scikit-learn regressor; None leaves a constant correction
        baseline: a method's key, or an estimator such as a `BlendRegressor`. "auto" takes the
            correlation that is best on the training rows after a constant correction, of those
            that break no trend there. None learns the property's own logarithm
        features: the learner's columns; by default the target's inputs

    Attributes:
        baseline_, learner_, features_: as chosen and fitted
        factor_: the median of measured / baseline
        offset_: in its place, for a target that is not always positive: that of measured - baseline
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
        target = self.target
        measured, oils = training_data(X, y, groups, is_positive=target.is_positive)
        # A constant correction has no use for an added input.
        basic = target.property.features if self.learner is None else ()
        self.features_ = list(self.features or basic or target.inputs)
        require_inputs(X, self.features_, target.property.features)
        self._build_on(self._fitted_baseline(X, measured, oils, regions))
        baseline = self._baseline_values(X)
        # Without a positive baseline there is no logarithm to learn.
        usable = baseline > 0 if target.is_positive else np.isfinite(baseline)
        if not usable.any():
            raise InputError(f"{self.baseline_} has no physical answer for any of these oils.")
        self.factor_, self.offset_ = 1.0, 0.0
        if target.is_positive:
            self.factor_ = _median_factor(measured, baseline) if regions is None else 1.0
            residuals = np.log(measured[usable] / (self.factor_ * baseline[usable]))
        else:
            self.offset_ = float(np.median((measured - baseline)[usable]))
            residuals = (measured - baseline - self.offset_)[usable]
        rows = {name: values[usable] for name, values in as_arrays(X, self.features_).items()}
        self._logs = Logarithms.chosen(rows, self.features_, target.property.features, residuals)
        self.learner_ = None
        if self.learner is not None:
            inputs = self._logs.of(rows)
            places = None if regions is None else np.asarray(regions)[usable]
            residuals = self._tamed(inputs, residuals)
            self.learner_ = fit_with(
                self.learner, inputs, residuals, groups=oils[usable], regions=places
            )
        return self

    def predict(self, X: pd.DataFrame, regions: ArrayLike | None = None) -> Array:
        check_is_fitted(self)
        require_columns(X, self.features_, "This model")
        inputs = self._logs.of(as_arrays(X, self.features_))
        complete = np.isfinite(inputs).all(axis=1)
        learned = np.where(complete, 0.0, np.nan)
        if self.learner_ is not None and complete.any():
            known = {} if regions is None else {"regions": np.asarray(regions)[complete]}
            learned[complete] = self.learner_.predict(inputs[complete], **known)
        if not self.target.is_positive:
            return self._baseline_values(X) + self.offset_ + learned
        with np.errstate(over="ignore"):
            return self._baseline_values(X) * self.factor_ * np.exp(learned)

    def learner_inputs(self, X: pd.DataFrame) -> pd.DataFrame:
        """What the learner is given for these rows. Each column is headed by its expression."""
        check_is_fitted(self)
        values = self._logs.of(as_arrays(X, self.features_))
        column = self.target.property.table_column
        names = {name: in_an_equation(column(name)) for name in self.features_}
        return pd.DataFrame(values, X.index, self._logs.written(names)[1])

    def _fitted_baseline(
        self, X: pd.DataFrame, measured: Array, oils: Indices, regions: ArrayLike | None
    ) -> str | Method | None:
        baseline, target = self.baseline, self.target
        if isinstance(baseline, str) and baseline in target.formulas:
            baseline = FormulaRegressor(target, target.formulas[baseline])
        if isinstance(baseline, Method):
            return fit_with(baseline, X, measured, groups=oils, regions=regions)
        return None if baseline == "auto" and target.is_own else self._choose_baseline(X, measured)

    def _tamed(self, inputs: Array, residuals: Array) -> Array:
        """One typing error, or a baseline near zero, would otherwise rule a squared loss."""
        if self._base is None:
            return residuals
        # What an added input explains is not wild, however large.
        is_added = [name in self._logs.floors for name in self.features_]
        trend = straight_line(inputs[:, is_added], residuals) if any(is_added) else 0
        limit = _WILD * robust_spread(residuals - trend)
        return np.clip(residuals, trend - limit, trend + limit) if limit > 0 else residuals

    def _build_on(self, baseline: str | Method | None) -> None:
        self.baseline_ = baseline
        self._base = published(self.target, baseline) if isinstance(baseline, str) else baseline

    def _baseline_values(self, X: pd.DataFrame) -> Array:
        if self._base is None:
            return np.ones(len(X)) if self.target.is_positive else np.zeros(len(X))
        return self._base.predict(X)

    def _choose_baseline(self, X: pd.DataFrame, measured: Array) -> str | None:
        if not isinstance(self.baseline, str):
            return None
        errors, columns = {}, as_arrays(X)
        formulas = {c.key: c for c in candidates(self.target, self.baseline, X)}
        for correlation in formulas.values():
            values = correlation.evaluate(columns)
            corrected = values * _median_factor(measured, values)
            errors[correlation.key] = np.abs(percent_errors(measured, corrected)).mean()
        ranked = sorted(errors, key=errors.__getitem__)
        sound = (key for key in ranked if not breaks_a_trend(self.target, formulas[key], columns))
        return next(sound, ranked[0]) if len(ranked) > 1 else ranked[0]

    def _dump(self) -> State:
        baseline = self.baseline_
        return {
            "baseline": dump(baseline) if isinstance(baseline, Method) else baseline,
            "factor": self.factor_,
            "offset": self.offset_,
            **self._logs.dump(),
            "learner": None if self.learner_ is None else dump(self.learner_),
        }

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        baseline = state["baseline"]
        if isinstance(baseline, dict):
            baseline = load_method(baseline, target)
        residual = cls(target, baseline=baseline)
        residual._build_on(baseline)
        residual.factor_, residual.offset_ = float(state["factor"]), float(state.get("offset", 0))
        residual._logs = Logarithms.load(state)
        residual.features_ = residual._logs.names
        residual.learner_ = load_learner(state["learner"], len(residual.features_))
        return residual

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return self.features_ + ([] if self._base is None else self._base._columns(X))

    def _built_on(self) -> Correlation | None:
        return None if self._base is None else self._base._built_on()

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        values, inputs = self._logs.written(names)
        is_positive, learner, lines, terms = self.target.is_positive, self.learner_, [], []
        constant = self.factor_ if is_positive else self.offset_
        if self._base is not None:
            if not (lines := self._base._equation(names, f"{output}_base")):
                return []
            terms.append(f"{output}_base")
        if isinstance(learner, StepwiseRegressor):  # a line in logarithms is a power law
            shift = learner.intercept_
            constant = constant * np.exp(shift) if is_positive else constant + shift
            for i in learner.order_:
                slope, is_plain = float(learner.coef_[i]), self._logs.is_plain(self.features_[i])
                term = f"{slope!r} * {inputs[i]}"
                if is_positive:
                    term = f"exp({term})" if is_plain else f"{values[i]} ** {slope!r}"
                terms.append(term)
        elif learner is not None:
            learned = learner._lines(inputs, f"{output}_r") if isinstance(learner, Learner) else []
            if not learned:
                return []
            lines += learned
            terms.append(f"exp({output}_r)" if is_positive else f"{output}_r")
        whole = (" * " if is_positive else " + ").join([repr(float(constant)), *terms])
        return [*lines, f"{output} = {whole}"]


def _median_factor(measured: Array, baseline: Array) -> float:
    usable = baseline > 0
    return float(np.median(measured[usable] / baseline[usable])) if usable.any() else 1.0
