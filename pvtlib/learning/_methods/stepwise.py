"""Stepwise linear regression, which on logarithms gives the AUT paper's power laws."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr
from sklearn.utils.validation import check_is_fitted, validate_data

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Learner, State, as_array


class _Fit(NamedTuple):
    weights: Array  # the intercept comes first
    standard_errors: Array
    p_values: Array
    r2: float
    residual_sd: float


def _least_squares(X: Array, y: Array, columns: list[int]) -> _Fit:
    design = np.column_stack([np.ones(len(y)), X[:, columns]])
    inverse = np.linalg.pinv(design)
    weights, degrees = inverse @ y, max(len(y) - design.shape[1], 1)
    # The floor keeps rounding noise from looking significant after a perfect fit.
    squares = max(((y - design @ weights) ** 2).sum(), 1e-24 * (y @ y), 1e-300)
    errors = np.sqrt(squares / degrees * (inverse**2).sum(axis=1))
    p_values = 2 * stdtr(degrees, -np.abs(weights / errors))
    r2 = 1 - squares / max(y.var() * len(y), squares)
    return _Fit(weights, errors, p_values, float(r2), float(np.sqrt(squares / degrees)))


class StepwiseRegressor(Learner):
    """Linear regression that enters the most significant column, removes any that stops being so,
    and repeats. The p-values treat rows as independent and ignore the selection, so they describe
    the fit and no more.

    Parameters:
        p_enter, p_remove: a column enters below the first p-value, and leaves above the second

    Attributes:
        order_: the columns kept, in their order of entry
        intercept_, coef_: the fit; a column that is left out has a coefficient of 0
        standard_errors_, p_values_: of each coefficient; NaN for a column that is left out
        r2_, residual_sd_: on the training rows
    """

    _kind, _key, _title = "linear", "stepwise", "Stepwise power law"
    _complexity = 3
    _corrects_a_correlation = False

    def __init__(self, p_enter: float = 0.05, p_remove: float = 0.10) -> None:
        self.p_enter = p_enter
        self.p_remove = p_remove

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        if not 0 < self.p_enter <= self.p_remove:
            raise InputError("p_enter must be positive and no larger than p_remove.")
        inputs, target = validate_data(self, X, y, dtype=float, y_numeric=True)
        order: list[int] = []
        for _ in range(4 * inputs.shape[1]):  # entry and removal could cycle
            entrant = self._entrant(inputs, target, order)
            if entrant is None:
                break
            order.append(entrant)
            p_values = _least_squares(inputs, target, order).p_values[1:]
            if p_values.max() > self.p_remove:
                del order[p_values.argmax()]
        fit = _least_squares(inputs, target, order)
        self.order_, self.intercept_ = order, float(fit.weights[0])
        self.r2_, self.residual_sd_ = fit.r2, fit.residual_sd
        self.coef_ = np.zeros(inputs.shape[1])
        self.standard_errors_, self.p_values_ = np.full((2, inputs.shape[1]), np.nan)
        self.coef_[order] = fit.weights[1:]
        self.standard_errors_[order] = fit.standard_errors[1:]
        self.p_values_[order] = fit.p_values[1:]
        return self

    def _entrant(self, X: Array, y: Array, order: list[int]) -> int | None:
        centred = X - X.mean(axis=0)
        fits = {
            column: _least_squares(X, y, [*order, column])
            for column in range(X.shape[1])
            if len(y) > len(order) + 2
            and np.linalg.matrix_rank(centred[:, [*order, column]], tol=1e-9) > len(order)
        }
        best = max(fits, key=lambda column: fits[column].r2, default=None)
        return best if best is not None and fits[best].p_values[-1] < self.p_enter else None

    def predict(self, X: ArrayLike) -> Array:
        check_is_fitted(self)
        return validate_data(self, X, dtype=float, reset=False) @ self.coef_ + self.intercept_

    def _dump(self) -> State:
        return {"intercept": self.intercept_, "slopes": self.coef_.tolist()}

    @classmethod
    def _load(cls, state: State) -> Self:
        line = cls()
        line.intercept_, line.coef_ = float(state["intercept"]), as_array(state["slopes"])
        line.order_ = np.flatnonzero(line.coef_).tolist()
        return line
