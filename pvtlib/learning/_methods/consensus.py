"""The median of the published correlations, and how far they disagree."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib.correlations import Correlation, catalog
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State
from pvtlib.learning._methods.correlation import member_lines
from pvtlib.learning._problems.target import Target
from pvtlib.learning._problems.trends import TRENDS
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


def consensus_members(property_key: str, features: Iterable[str] | None = None) -> list[str]:
    """The correlations that need only these inputs, are no misprint, and suit an ordinary oil.

    A set that is made for some oils only is left out, and a family counts once. So is one that
    you have registered, since every model file names these members and must open anywhere.

    >>> {"standing", "illinois"} & set(consensus_members("pb"))
    {'standing'}
    """
    names = features or get_property(property_key).features
    oil = {name: ORDINARY_OIL[name] for name in names if name in ORDINARY_OIL}
    families: dict[str, str] = {}
    for key, correlation in catalog.correlations(property_key).items():
        general = correlation.is_bundled and not correlation.misprint and not correlation.made_for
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


class ConsensusRegressor(Method):
    """The median, in logarithms, of published correlations: `fit` learns nothing.

    A member with no physical answer counts as the lowest.

    Parameters:
        property_key: such as "pb"
        features: the columns that it reads; by default the property's basic inputs
        members: the methods' keys; by default, `consensus_members` chooses them

    Attributes:
        features_, members_: as given or chosen
    """

    _kind = "consensus"

    def __init__(
        self,
        property_key: str | Target = "pb",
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
        self.features_ = list(self.features or self.target.property.features)
        members = self.members or consensus_members(self.property_key, self.features_)
        self.members_ = list(dict.fromkeys(members))
        if not self.members_:
            raise InputError(f"No {self.property_key} correlation runs on {self.features_}.")
        self._members = list(map(self.target.correlation, self.members_))
        columns = pd.DataFrame(columns=self.features_)
        for member in self._members:
            require_columns(columns, member.needs(), f"The member {member.key}")
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        return np.exp(_median(self._member_logs(X)))

    def agreement(self, X: pd.DataFrame) -> Agreement:
        """The median, and each member's distance from it, which counts only up to a limit."""
        logs, limit = self._member_logs(X), _FARTHEST.get(self.target.quantity.dimension, 0.7)
        median = _median(logs)
        return Agreement(median, np.clip(logs - median[:, None], -limit, limit))

    def _member_logs(self, X: pd.DataFrame) -> Array:
        require_columns(X, self.features_, "This model")
        inputs = as_arrays(X, self.features_)
        values = np.array([member.evaluate(inputs) for member in self._members])
        if self.property_key == "bob":
            values = np.maximum(values, 1)  # a warm, live oil shrinks on its way to the tank
        values[~((values > 0) & (values < np.inf))] = _NO_ANSWER
        values[:, np.isnan(sum(inputs.values()))] = _NO_ANSWER
        return np.ascontiguousarray(np.log(values).T)

    def _dump(self) -> State:
        return {"features": self.features_, "members": self.members_}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        if not state["members"] or not state["features"]:
            raise ValueError("a consensus has no members, or no inputs")
        return cls(target, list(state["features"]), list(state["members"])).fit()

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        inputs = {name: names[name] for name in self.features_}
        lines, logs = member_lines(self._members, inputs, output)
        return lines and [*lines, f"{output} = exp(median({', '.join(logs)}))"]


def _median(logs: Array) -> Array:
    """NaN unless more than half of the members have an answer."""
    ordered, count = np.sort(logs, axis=1), logs.shape[1]
    lower, upper = ordered[:, (count - 1) // 2], ordered[:, count // 2]
    return np.where(lower > np.log(_NO_ANSWER), (lower + upper) / 2, np.nan)
