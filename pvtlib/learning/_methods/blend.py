"""A weighted geometric mean of published correlations."""

from collections.abc import Mapping
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import nnls
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State
from pvtlib.learning._methods.correlation import candidates, columns_read, member_lines
from pvtlib.learning._methods.training import training_data
from pvtlib.learning._problems.oils import number_oils, oil_weights
from pvtlib.learning._problems.target import Target

_WEIGHT_DOUBT = 0.15
_OILS_PER_REGION = 3


def _log_limit(target: Target) -> float:
    """How far, in logarithms, a member may lie from the members' median."""
    return 0.15 if target.quantity.dimension in ("volume_factor", "density") else 0.7


class BlendRegressor(Method):
    """A weighted geometric mean of correlations, by a fit that discounts outliers.

    A member that strays far from the others, or has no answer, is held near their median. If `fit`
    is given `regions`, each counts as a few oils, however many it has: which correlation is best
    differs between basins.

    Parameters:
        property_key: such as "pb"
        shares: the weights to lean toward, by method; by default equal, for all of the package's
            own that need only the basic inputs

    Attributes:
        weights_: by method; none is negative, and they sum to 1
    """

    _kind = "blend"

    def __init__(
        self, property_key: str | Target = "pb", shares: Mapping[str, float] | None = None
    ) -> None:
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
        # A user's correlation would keep the model's file from opening anywhere else.
        shares = self.shares or {
            c.key: 1 for c in candidates(self.target, "auto", X) if c.is_bundled
        }
        if min(shares.values()) <= 0:
            raise InputError("Every share of a blend must be positive.")
        start = np.array(list(shares.values()), float) / sum(shares.values())
        self._members = list(map(self.target.correlation, shares))
        logs = self._member_logs(X)
        row_weights = oil_weights(oils)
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
        columns = as_arrays(X)
        values = np.array([member.evaluate(columns) for member in self._members]).T
        if self.property_key == "bob":
            values = np.maximum(values, 1)  # a warm, live oil shrinks on its way to the tank
        logs = np.log(np.where(values > 0, values, 1e-300))
        middle, limit = np.median(logs, axis=1, keepdims=True), _log_limit(self.target)
        return np.where(middle > -300, np.clip(logs, middle - limit, middle + limit), np.nan)

    def _dump(self) -> State:
        return {"weights": self.weights_}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        blend = cls(target)
        blend.weights_ = {key: float(weight) for key, weight in state["weights"].items()}
        blend._members = list(map(target.correlation, blend.weights_))
        return blend

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return [name for member in self._members for name in columns_read(member, X)]

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        lines, logs = member_lines(self._members, names, output)
        middle, limit = f"{output}_middle", _log_limit(self.target)
        terms = [
            f"{weight!r} * clip({log}, {middle} - {limit}, {middle} + {limit})"
            for log, weight in zip(logs, self.weights_.values(), strict=False)
            if weight > 1e-12
        ]
        median = f"{middle} = median({', '.join(logs)})"
        return lines and [*lines, median, f"{output} = exp({' + '.join(terms)})"]
