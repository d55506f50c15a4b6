"""Learning how a published shape must bend to follow a basin's reduced curves."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays
from pvtlib._shared.tracing.lines import traced_lines
from pvtlib.correlations import Correlation
from pvtlib.learning._methods.base import Learner, Method, State, dump, load_learner
from pvtlib.learning._methods.logarithms import Logarithms
from pvtlib.learning._methods.training import fit_with, training_data
from pvtlib.learning._problems.oils import oil_weights
from pvtlib.learning._problems.stages import Columns, complete, curve_numbers, rows_of
from pvtlib.learning._problems.target import Target, as_curve_target
from pvtlib.quantities import CURVES, WELL_TEST
from pvtlib.units import ATMOSPHERE_PSIA

_FEWEST_TO_LEARN = 6  # oils
_PULL = 0.3  # toward the published shape: a bend of 1 costs a tenth of one oil's usual misfit
_STEPS, _DIFFERENCE = 8, 1e-5


class BentRegressor(Method):
    """One side of a curve: a published shape, bent by an amount that is learnt from oil to oil.

    Below the bubble point the reduced curve s runs from 0 for the dead oil to 1 at Pb; for
    viscosity it is taken in logarithms. It becomes m / (m + (1 - m) exp(-bow)), with
    m = s^exp(bend). The distance to a dead oil that was not measured is multiplied by exp(reach).
    Above the bubble point, ln(value / value at Pb) is multiplied by exp(bend).

    Whatever the learner says, the curve stays monotone and passes through its anchors.

    Parameters:
        learner: any scikit-learn regressor, which learns each oil's bend from the logarithms of
            its well test and Pb, and from any added inputs. None gives every oil the same bend
        method: the shape to bend
        property_key: the side, such as "rs_below"; a `CurveRegressor` sets it

    Attributes:
        bend_, bow_, reach_: those that all the training oils share
        bends_: the least and the greatest bend of a training oil, within which the learner is held
        method_, learner_, features_: as fitted
    """

    _kind = "bent"

    def __init__(
        self, learner: Any = None, method: str = "auto", property_key: str | Target = "rs_below"
    ) -> None:
        self.learner = learner
        self.method = method
        self.property_key = property_key

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        measured, oils = training_data(X, y, groups)
        self._shape = self.target.correlation("" if self.method == "auto" else self.method)
        self.method_ = self._shape.key
        self.features_ = [*WELL_TEST, "pb_psia", *X.columns.intersection(["mu_ob_cp"])]
        self._logs = Logarithms(self.features_, {})
        known = as_arrays(X, X)
        ends, root_weights = self._published(known), np.sqrt(oil_weights(oils))

        def log_errors(bend: Any, bow: float, reach: float) -> Array:
            with np.errstate(all="ignore"):
                ratios = self._bent(known, *ends, bend, bow, reach) / measured
            return np.log(np.clip(np.nan_to_num(ratios), 0.01, 100))

        noise = max(float(np.average(np.abs(log_errors(0, 0, 0)), weights=root_weights**2)), 1e-9)

        def residuals(shared: Array) -> Array:
            errors = log_errors(*shared) / noise  # with a pseudo-Huber loss, so that no slip rules
            return np.r_[
                root_weights * errors * np.sqrt(2 / (1 + np.hypot(1, errors))), _PULL * shared
            ]

        shared = least_squares(residuals, np.zeros(3), method="lm", xtol=1e-6, ftol=1e-8).x
        self.bend_, self.bow_, self.reach_ = shared.tolist()
        if self.property_key == "mu_o_below" and known["has_mu_od"].all():
            # No oil showed how far to reach, so each is estimated again with its μod withheld.
            open_ended = complete(X.drop(columns="mu_od_cp"), as_curve_target("mu_o"))
            rises = [
                np.log(dead / known["mu_ob_cp"])
                for dead in (ends[0], self._published(open_ended)[0])
            ]
            if (rises[1] > 0).all():
                self.reach_ = float(
                    np.average(np.log(rises[0] / rises[1]), weights=root_weights**2)
                )
        self.learner_, self.bends_ = None, (self.bend_, self.bend_)
        if self.learner is None or oils.max() + 1 < _FEWEST_TO_LEARN:
            return self
        curves = curve_numbers(X)
        own, weights = np.zeros(curves.max() + 1), oil_weights(curves) / noise**2
        for _ in range(_STEPS):  # each curve's own bend, by Gauss and Newton's method
            errors, moved = (
                log_errors(shared[0] + own[curves] + d, *shared[1:]) for d in (0, _DIFFERENCE)
            )
            slopes = (moved - errors) / _DIFFERENCE
            gradient = np.bincount(curves, weights * slopes * errors) + _PULL**2 * own
            curvature = np.bincount(curves, weights * slopes**2) + _PULL**2
            own -= np.clip(gradient / curvature, -0.5, 0.5)
        first = np.unique(curves, return_index=True)[1]
        rows, basic = rows_of(known, first), self.features_
        self.features_ = [*basic, *self.target.added]
        self._logs = Logarithms.chosen(rows, self.features_, basic, own)
        self.learner_ = fit_with(self.learner, self._logs.of(rows), own, groups=oils[first])
        self.bends_ = (self.bend_ + float(own.min()), self.bend_ + float(own.max()))
        return self

    def predict(self, X: pd.DataFrame | Columns) -> Array:
        check_is_fitted(self)
        known = {name: np.asarray(X[name], float) for name in X}
        with np.errstate(all="ignore"):
            return self._bent(
                known, *self._published(known), self.bends(known), self.bow_, self.reach_
            )

    def bends(self, X: pd.DataFrame | Columns) -> Array:
        """The bend of each row's oil."""
        logs = self._logs.of(X)
        usable = np.isfinite(logs).all(axis=1)
        bends = np.where(usable, self.bend_, np.nan)
        if self.learner_ is not None and usable.any():
            bends[usable] += np.ravel(self.learner_.predict(logs[usable]))
        return np.clip(bends, *self.bends_)

    def _published(self, known: Columns) -> tuple[Array, Array]:
        """The shape's value for the dead oil, and at the pressure."""
        shape = self._shape
        if self.property_key.endswith("above"):
            return np.array(np.nan), shape.evaluate(known)
        dead = {**known, "pressure_psia": 0 * known["pb_psia"] + ATMOSPHERE_PSIA}
        return shape.evaluate(dead), shape.evaluate(known)

    def _bent(
        self, known: Columns, dead: Array, now: Array, bend: Any, bow: float, reach: float
    ) -> Array:
        key, side = self.property_key.rsplit("_", 1)
        top = known[CURVES[key].anchor]
        if side == "above":
            return top * (now / top) ** np.exp(bend)
        if key == "mu_o":
            dead, now, top = np.log(dead), np.log(now), np.log(top)
        share = np.clip((now - dead) / (top - dead), 0, 1) ** np.exp(bend)
        share = share / (share + (1 - share) * np.exp(-bow))
        if key == "mu_o":
            span = (dead - top) * np.exp(reach * (1 - known["has_mu_od"]))
            return np.exp(top + span * (1 - share))
        return top + (dead - top) * np.exp(reach * (key != "rs")) * (1 - share)

    def _dump(self) -> State:
        return {
            "shape": self.method_,
            "bend": self.bend_,
            "bow": self.bow_,
            "reach": self.reach_,
            "bends": self.bends_,
            **self._logs.dump(),
            "learner": None if self.learner_ is None else dump(self.learner_),
        }

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        bent = cls(None, state["shape"], target)
        bent._shape = target.correlation(state["shape"])
        bent._logs = Logarithms.load(state)
        bent.method_, bent.features_ = bent._shape.key, bent._logs.names
        bent.bend_, bent.bow_, bent.reach_ = (float(state[n]) for n in ("bend", "bow", "reach"))
        least, most = map(float, state["bends"])
        bent.bends_ = least, most
        bent.learner_ = load_learner(state["learner"], len(bent.features_))
        return bent

    def _built_on(self) -> Correlation:
        return self._shape

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        bend, lines = f"{output}_bend", []
        if self.learner_ is not None:
            if isinstance(self.learner_, Learner):
                lines = self.learner_._lines(self._logs.written(names)[1], f"{output}_own")
            if not lines:
                return []
            least, most = self.bends_
            lines.append(f"{bend} = clip({self.bend_!r} + {output}_own, {least!r}, {most!r})")

        def bent(known: Columns) -> Array:
            amount = known[bend] if lines else self.bend_
            return self._bent(known, *self._published(known), amount, self.bow_, self.reach_)

        shape = traced_lines(bent, {**names, bend: bend}, output)
        return shape and [*lines, *shape]
