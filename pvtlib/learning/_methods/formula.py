"""A user's formula, fitted from the data alone."""

from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib._shared.text import count
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import State
from pvtlib.learning._methods.correlation import CorrelationRegressor, columns_read
from pvtlib.learning._methods.least_squares import FreeFit
from pvtlib.learning._methods.training import training_data
from pvtlib.learning._problems.formula import Formula
from pvtlib.learning._problems.target import Target

# How many times too high or too low a published correlation may be, for a whole table.
_FARTHEST = {"viscosity": 5.0}
_FARTHEST_OTHERWISE = 2.0


class FormulaRegressor(CorrelationRegressor):
    """Your own formula, fitted by least squares on log error from many starts, with no pull toward
    any of them. For a target that is not always positive, the errors are differences.

    Parameters:
        property_key: such as "pb", or a problem's `target`
        formula: text such as "a * rsb_scf_stb^b", which `Formula.parse` describes; a `Formula`; or
            a function that was registered in the catalog
        robust: let gross errors count linearly rather than squared
        random_state: the seed of the starts

    Attributes:
        coefficients_: the fitted values, by name
        converged_: False if the fit was still moving when it had to stop
    """

    _kind = "formula"

    def __init__(
        self,
        property_key: str | Target = "pb",
        formula: str | Formula | Correlation = "",
        robust: bool = False,
        random_state: int = 0,
    ) -> None:
        self.property_key = property_key
        self.formula = formula
        self.robust = robust
        self.random_state = random_state

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        measured, oils = training_data(X, y, groups, is_positive=self.target.is_positive)
        formula = self.formula
        if isinstance(formula, str):
            formula = Formula.parse(formula, list(X))
        refuse_too_many_coefficients(formula, len(set(oils)))
        fit, start = (
            self._free_fit(formula, X, measured),
            np.array([*formula.coefficients.values()]),
        )
        values, self.converged_ = start.astype(float), True
        if start.size:
            rng = np.random.default_rng(self.random_state)
            values, _, self.converged_ = fit.best(values, rng, self.robust)
        if (failed := ~np.isfinite(fit.estimate(values))).any():
            raise InputError(
                f"The fit of {formula.name} failed: from every start, it has no value for "
                f"{failed.sum()} of {len(X)} rows, such as row {X.index[failed][0]}. Look for a "
                "logarithm, root or power of zero or of a negative number, or a division by zero. "
                "Otherwise give starting values."
            )
        return self._use(formula, dict(zip(formula.coefficients, values.tolist(), strict=True)))

    def coefficient_table(
        self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None
    ) -> pd.DataFrame:
        """The fitted values with 90 % intervals, given the training data.

        `determined` is False where the interval holds zero, so that not even the sign is known; and
        where other coefficients can make up for any value, in which case there is no interval.
        """
        check_is_fitted(self)
        measured, oils = training_data(X, y, groups, is_positive=self.target.is_positive)
        fitted = pd.Series(self.coefficients_, dtype=float)
        fit = self._free_fit(self.correlation_, X, measured)
        widths = fit.half_widths(fitted.to_numpy(), len(set(oils))) if len(fitted) else np.empty(0)
        reach = np.where(np.isfinite(widths), widths, np.nan)
        low, high = fitted - reach, fitted + reach
        is_factor = np.array(fit.scales_everything(fitted.to_numpy(), len(set(oils))), bool)
        in_logarithms = is_factor & (low * high <= 0)
        with np.errstate(all="ignore"):
            low = low.mask(in_logarithms, fitted * np.exp(-reach / fitted))
            high = high.mask(in_logarithms, fitted * np.exp(reach / fitted))
        columns = {"fitted": fitted, "low": low, "high": high}
        return pd.DataFrame(columns | {"determined": low * high > 0})

    def _free_fit(self, formula: Any, X: pd.DataFrame, measured: Array) -> FreeFit:
        require_columns(X, formula.needs(), formula.name)
        columns = as_arrays(X, columns_read(formula, X))
        for name in (name for name, values in columns.items() if np.isnan(values).any()):
            raise InputError(f"{name} has missing values. Fit on the complete rows.")

        def estimate(values: Array) -> Array:
            return formula.evaluate(columns, dict(zip(formula.coefficients, values, strict=True)))

        return FreeFit(estimate, measured, self.target.is_positive)

    def _dump(self) -> State:
        if not isinstance(formula := self.correlation_, Formula):
            return super()._dump()
        about = {"key": formula.key, "text": formula.text, "columns": dict(formula.columns)}
        return about | {"coefficients": self.coefficients_}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        values = {name: float(value) for name, value in state["coefficients"].items()}
        if "text" in state:
            formula = Formula(state["text"], dict(state["columns"]), values, str(state["key"]))
        else:
            formula = target.correlation(state["correlation"])
        return cls(target, formula)._use(formula, values)


def refuse_too_many_coefficients(
    formula: Formula | Correlation, oils: int, where: str = ""
) -> None:
    if (coefficients := len(formula.coefficients)) >= oils:
        raise InputError(
            f"{formula.name} has {count(coefficients, 'coefficient')}, and {where or 'the table'} "
            f"has {count(oils, 'distinct oil')}. A fit needs more oils than coefficients."
        )


def has_only_guesses(correlation: Any, X: pd.DataFrame, measured: Array) -> bool:
    """Whether a user's correlation was declared with values that cannot be anyone's fit: they are
    all 1, or its estimates are nowhere near the measurements."""
    values = list(correlation.coefficients.values())
    if correlation.is_bundled or not values:
        return False
    if len(values) > 1 and set(values) == {1}:
        return True
    limit = _FARTHEST.get(correlation.property.quantity.dimension, _FARTHEST_OTHERWISE)
    ratio = np.median(np.nan_to_num(correlation.evaluate(X) / measured))
    return not 1 / limit <= ratio <= limit


def guesses_note(correlation: Correlation) -> str:
    return (
        f"The values of {correlation.name} look like starting guesses, so it is fitted with no "
        "pull toward them. Register it with published=False to say so."
    )
