"""The median of the published correlations, and how far they disagree."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin

from pvtlib._shared.arrays import Array
from pvtlib._shared.fitting import as_arrays, require_columns
from pvtlib.correlations import Correlation, catalog
from pvtlib.errors import InputError
from pvtlib.learning._physics import TRENDS
from pvtlib.quantities import get_property

ORDINARY_OIL = {
    "api": 35.0,
    "gas_gravity": 0.8,
    "temperature_f": 175.0,
    "rsb_scf_stb": 600.0,
    "pb_psia": 2500.0,
    "pressure_psia": 3500.0,
    "mu_od_cp": 2.0,
    "mu_ob_cp": 0.7,
}
_FARTHEST = {"volume_factor": 0.15, "density": 0.15, "viscosity": 2.0}
_NO_ANSWER = 1e-300
_STEPS = 101


def farthest_member(property_key: str) -> float:
    """The most, in logarithms, that a member's distance from the median counts for."""
    return _FARTHEST.get(get_property(property_key).quantity.dimension, 0.7)


def consensus_members(property_key: str, features: Iterable[str] | None = None) -> list[str]:
    """The correlations that need only these inputs, are no misprint, and suit an ordinary oil.

    A set that is made for some oils only is left out, and a family counts once.

    >>> {"standing", "illinois"} & set(consensus_members("pb"))
    {'standing'}
    """
    names = features or get_property(property_key).features
    oil = {name: ORDINARY_OIL[name] for name in names if name in ORDINARY_OIL}
    families: dict[str, str] = {}
    for key, correlation in catalog.correlations(property_key).items():
        general = not correlation.misprint and not correlation.made_for
        if general and set(correlation.needs()) <= set(oil) and _suits(correlation, oil):
            families.setdefault(correlation.family, key)
    return list(families.values())


def _suits(correlation: Correlation, oil: dict[str, float]) -> bool:
    """Its published ranges hold the oil, and across them it moves the right way with each input."""
    key = correlation.property.key
    if key == "bo" and (saturated := catalog.correlations("bob").get(correlation.key)):
        return _suits(saturated, oil)  # so that Bo meets Bob at the bubble point
    ranges, value = correlation.ranges, correlation.evaluate(oil)
    if not all(ranges[name][0] <= oil[name] <= ranges[name][1] for name in oil.keys() & ranges):
        return False
    trends = TRENDS.get(key, {})
    if key == "mu_ob" and "mu_od_cp" in oil:  # which carries the effects of API and temperature
        trends = {"rsb_scf_stb": -1, "mu_od_cp": 1}
    for name in trends.keys() & oil:
        if not trends[name] * (correlation.evaluate(oil | {name: 1.01 * oil[name]}) - value) > 0:
            return False
        if name in ranges:  # a step the wrong way between two sets of coefficients would show
            along = correlation.evaluate(oil | {name: np.linspace(*ranges[name], _STEPS)})
            if (trends[name] * np.diff(along) < 0).any():
                return False
    return bool(value > 0)


class Agreement(NamedTuple):
    """In logarithms: the members' `median`, and a column of `deviations` from it for each."""

    median: Array
    deviations: Array

    @property
    def spread(self) -> Array:
        return np.abs(self.deviations).mean(axis=1)


class ConsensusRegressor(RegressorMixin, BaseEstimator):
    """The median, in logarithms, of published correlations: `fit` learns nothing.

    A member with no physical answer counts as the lowest.

    Parameters:
        property_key: such as "pb"
        features: the columns that it reads; by default the property's basic inputs
        members: the methods' keys; by default, `consensus_members` chooses them

    Attributes:
        features_, members_: as given or chosen
    """

    def __init__(
        self,
        property_key: str = "pb",
        features: Sequence[str] | None = None,
        members: Sequence[str] | None = None,
    ) -> None:
        self.property_key = property_key
        self.features = features
        self.members = members

    def fit(
        self,
        X: pd.DataFrame | None = None,
        y: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> Self:
        self.features_ = list(self.features or get_property(self.property_key).features)
        members = self.members or consensus_members(self.property_key, self.features_)
        self.members_ = list(dict.fromkeys(members))
        if not self.members_:
            raise InputError(f"No {self.property_key} correlation runs on {self.features_}.")
        for key in self.members_:
            require_columns(
                pd.DataFrame(columns=self.features_),
                catalog.get(self.property_key, key).needs(),
                f"The member {key}",
            )
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        return np.exp(_median(self._member_logs(X)))

    def agreement(self, X: pd.DataFrame) -> Agreement:
        """The median, and each member's distance from it up to `farthest_member`."""
        logs, limit = self._member_logs(X), farthest_member(self.property_key)
        median = _median(logs)
        return Agreement(median, np.clip(logs - median[:, None], -limit, limit))

    def _member_logs(self, X: pd.DataFrame) -> Array:
        require_columns(X, self.features_, "This model")
        inputs = as_arrays(X, self.features_)
        available = catalog.correlations(self.property_key)
        values = np.array([available[key].evaluate(inputs) for key in self.members_])
        if self.property_key == "bob":
            values = np.maximum(values, 1)  # a warm, live oil shrinks on its way to the tank
        values[~((values > 0) & (values < np.inf))] = _NO_ANSWER
        values[:, np.isnan(sum(inputs.values()))] = _NO_ANSWER
        return np.ascontiguousarray(np.log(values).T)


def _median(logs: Array) -> Array:
    """NaN unless more than half of the members have an answer."""
    ordered, count = np.sort(logs, axis=1), logs.shape[1]
    lower, upper = ordered[:, (count - 1) // 2], ordered[:, count // 2]
    return np.where(lower > np.log(_NO_ANSWER), (lower + upper) / 2, np.nan)
