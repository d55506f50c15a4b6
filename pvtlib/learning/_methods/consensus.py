"""The median of the published correlations, and how far they disagree."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib._shared.tracing.lines import traced_lines
from pvtlib.correlations import Correlation, _one_oil, catalog, curve_shapes
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State
from pvtlib.learning._methods.correlation import member_lines
from pvtlib.learning._problems.target import Target
from pvtlib.learning._problems.trends import TRENDS, UNDERSATURATED_TRENDS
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
_STEPS = 101


def consensus_members(property_key: str, features: Iterable[str] | None = None) -> list[str]:
    """The correlations that need only these inputs, are no misprint, and suit an ordinary oil.

    A set that is made for some oils only is left out, and a family counts once. So is one that
    you have registered, since every model file names these members and must open anywhere.

    Parameters
    ----------
    property_key : str
        Such as "pb" or "bob".
    features : list of str, optional
        The columns that are known; by default the property's basic inputs.

    Returns
    -------
    list of str
        The correlations' keys.

    Examples
    --------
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
    # Vazquez's viscosity is level with μob at one pressure, so μo is not screened.
    trends = (TRENDS | {"co": UNDERSATURATED_TRENDS["co"]}).get(key, {})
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
    """In logarithms: the estimate, which is the members' `median` or starts from it; and a column
    of `deviations` from it for each member."""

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
        of_one_oil: whether it agrees with the other defaults, as the bundled models do. Pb then
            leans to Valkó-McCain's, μob comes from the default μod, density from the mass balance
            and Bo from the integral of co, which stays finite without gas

    Attributes:
        features_, members_: as given or chosen
    """

    _kind = "consensus"

    def __init__(
        self,
        property_key: str | Target = "pb",
        features: Sequence[str] | None = None,
        members: Sequence[str] | None = None,
        of_one_oil: bool = False,
    ) -> None:
        self.property_key = property_key
        self.features = features
        self.members = members
        self.of_one_oil = of_one_oil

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
        return np.exp(self._logs(X)[0])

    def agreement(self, X: pd.DataFrame) -> Agreement:
        """The estimate, and each member's distance from it, which counts only up to a limit."""
        (estimate, logs), limit = self._logs(X), _FARTHEST.get(self.target.quantity.dimension, 0.7)
        return Agreement(estimate, np.clip(logs.T - estimate[:, None], -limit, limit))

    def _logs(self, X: pd.DataFrame) -> tuple[Array, Array]:
        """Of the estimate, and of each member."""
        require_columns(X, self.features_, "This model")
        oil = as_arrays(X, self.features_)
        logs = _one_oil.member_logs(self._members, oil)
        with np.errstate(all="ignore"):
            estimate = _one_oil.log_median(logs)
            estimate = self._of_one_oil(estimate, oil) if self.of_one_oil else estimate
        return np.where(np.isnan(sum(oil.values())), np.nan, estimate), logs

    def _of_one_oil(self, median: Array, oil: dict[str, Array]) -> Array:
        if (key := self.property_key) == "pb":
            return _one_oil.toward_valko_mccain(median, oil)
        if key == "rho_ob":
            return np.log(_one_oil.rho_ob.evaluate(oil | {"pb_psia": oil["pressure_psia"]}))
        if key == "bo":
            oil = oil | {"bob_rb_stb": _one_oil.bob_with_pb.evaluate(oil)}
            return np.log(curve_shapes._shaped("bo_above", _one_oil.co, oil))
        return np.log(getattr(_one_oil, key).evaluate(oil)) if key in ("mu_ob", "co") else median

    def _dump(self) -> State:
        state = {"features": self.features_, "members": self.members_}
        return state | {"of_one_oil": self.of_one_oil}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        if not state["members"] or not state["features"]:
            raise ValueError("a consensus has no members, or no inputs")
        return cls(
            target, list(state["features"]), list(state["members"]), bool(state.get("of_one_oil"))
        ).fit()

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        inputs = {name: names[name] for name in self.features_}
        lines, logs = member_lines(self._members, inputs, output)
        median = f"median({', '.join(logs)})"
        if not self.of_one_oil:
            return lines and [*lines, f"{output} = exp({median})"]
        if self.property_key != "pb":
            return []

        def leaning(oil: Mapping[str, Any]) -> Array:
            return np.exp(_one_oil.toward_valko_mccain(oil["median"], oil))

        last = traced_lines(leaning, inputs | {"median": f"{output}_median"}, output)
        return lines and last and [*lines, f"{output}_median = {median}", *last]
