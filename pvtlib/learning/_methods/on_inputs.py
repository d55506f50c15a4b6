"""A user's own regressor, given the same columns as the other learners."""

from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.base import Method
from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._problems.target import Target


class OnInputs(Method):
    def __init__(self, property_key: str | Target, regressor: Any) -> None:
        self.property_key = property_key
        self.regressor = regressor

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        self.features_ = self.target.inputs
        self.regressor_ = fit_with(self.regressor, X[self.features_], y, groups=groups)
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        inputs, values = X[self.features_], np.full(len(X), np.nan)
        if (complete := np.isfinite(inputs).all(axis=1).to_numpy()).any():
            values[complete] = np.ravel(self.regressor_.predict(inputs[complete]))
        return values
