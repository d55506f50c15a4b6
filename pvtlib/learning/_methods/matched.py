"""What one oil's own measurements give: its curve against pressure, or against temperature."""

from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays
from pvtlib.correlations import _one_oil
from pvtlib.learning._methods.base import Method, State, as_array
from pvtlib.learning._methods.training import training_data
from pvtlib.learning._problems.target import Target, get_curve
from pvtlib.units import ATMOSPHERE_PSIA

MATCHED = "matched"  # the key of either, as a method of a study


def _polyline(x: Any, knots: Array, values: Array) -> Any:
    """Straight between the knots, and beyond the ends: a sum of ramps, which a sheet can hold."""
    slopes = np.diff(values) / np.diff(knots)
    total = values[0] + slopes[0] * (x - knots[0])
    for knot, turn in zip(knots[1:-1], np.diff(slopes), strict=True):
        total = total + turn * np.maximum(x - knot, 0)
    return total


def _load_knots(state: State) -> tuple[Array, Array]:
    knots, values = as_array(state["knots"]), as_array(state["values"])
    if (
        knots.ndim != 1
        or len(knots) < 2
        or knots.shape != values.shape
        or (np.diff(knots) <= 0).any()
    ):
        raise ValueError("the knots of a matched curve do not rise")
    return knots, values


class MatchedShape(Method):
    """One side of a curve, as `values` over that at Pb. Below Pb the `knots` are the share of the
    way from one atmosphere to Pb; above, the pressure over Pb in psi."""

    _kind = "matched"

    def __init__(self, property_key: str | Target, knots: Array, values: Array) -> None:
        self.property_key = property_key
        self.knots = knots
        self.values = values

    def predict(self, X: Any) -> Array:
        key, _, side = self.property_key.rpartition("_")
        pressure, pb = np.asarray(X["pressure_psia"]), np.asarray(X["pb_psia"])
        x = pressure - pb
        if side == "below":
            x = np.clip((pressure - ATMOSPHERE_PSIA) / (pb - ATMOSPHERE_PSIA), 0, 1)
        values = np.asarray(X[get_curve(key).anchor]) * _polyline(x, self.knots, self.values)
        # Another oil may have less to lose than this one's shrinkage.
        return np.where(values >= 1, values, np.nan) if self.property_key == "bo_below" else values

    def _dump(self) -> State:
        return {"knots": self.knots.tolist(), "values": self.values.tolist()}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        return cls(target, *_load_knots(state))


class DeadOilRegressor(Method):
    """One dead oil's viscosity at any temperature, through its measurements.

    Between them and beyond, ln ln(μ + 1) is straight in ln(T + 310), after Bergman and Sutton
    (2009). With one temperature, and for another API, it moves as the correlations' median does.
    """

    _kind = "dead_oil"
    _asked = "mu_od"
    property_key: Any = "mu_od"
    features_ = ("api", "temperature_f")

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        measured, _ = training_data(X, y, groups, fewest_oils=1)
        self.api_ = float(X["api"].median())
        logs = pd.Series(np.log(measured)).groupby(X["temperature_f"].to_numpy().round(2)).mean()
        temperatures, viscosities = logs.index.to_numpy(), np.exp(logs.to_numpy())
        if len(logs) == 1:
            temperatures = temperatures + np.array([0, 50])
            usual = _one_oil.mu_od.evaluate({"api": self.api_, "temperature_f": temperatures})
            viscosities = viscosities * usual / usual[0]
        self.knots_, self.values_ = np.log(temperatures + 310), np.log(np.log1p(viscosities))
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        oil = as_arrays(X, self.features_)
        usual, own = (_one_oil.mu_od.evaluate(oil | api) for api in ({}, {"api": self.api_}))
        with np.errstate(all="ignore"):
            line = _polyline(np.log(oil["temperature_f"] + 310), self.knots_, self.values_)
            is_same_oil = oil["api"] == self.api_
            return (np.exp(np.exp(line)) - 1) * np.where(is_same_oil, 1, usual / own)

    def _dump(self) -> State:
        return {"api": self.api_, "knots": self.knots_.tolist(), "values": self.values_.tolist()}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        if target.key != "mu_od":
            raise ValueError("only μod can be a curve against temperature")
        oil = cls()
        oil.api_, (oil.knots_, oil.values_) = float(state["api"]), _load_knots(state)
        return oil
