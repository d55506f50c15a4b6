"""A fitted curve made safe to use: guarded values, an interval and a domain."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.fitting import require_columns
from pvtlib._shared.intervals import LEVEL, log_half_width
from pvtlib.correlations import curve_shapes
from pvtlib.errors import ImpossibleValueWarning
from pvtlib.learning._bend import BentRegressor
from pvtlib.learning._curve import Columns, CurveRegressor, complete, rows_of
from pvtlib.learning._curve_problem import (
    NEEDED,
    CurveProblem,
    curve_inputs,
    curve_numbers,
    get_curve,
    is_anchored,
)
from pvtlib.learning._gas_analysis import with_gas_analysis
from pvtlib.learning._model import Model
from pvtlib.learning._scoring import oil_weights, score
from pvtlib.quantities import QUANTITIES, WELL_TEST, Curve
from pvtlib.units import ATMOSPHERE_PSIA

# An estimate of μod hardly moves a curve, and ρob follows from Bob.
_MODELLED = {"rsb_scf_stb": "rs", "pb_psia": "pb", "bob_rb_stb": "bob", "mu_ob_cp": "mu_ob"}
_ROWS_AT_ONCE = 10_000
_FEWEST_FOR_AN_INTERVAL = 4  # oils
_MASS_BALANCE = 0.03  # of ln ρob from Bob: the most that the bundled liberations miss it by


def error_scale(estimator: CurveRegressor, known: Columns) -> Array:
    """How a shape's error in ln(value) grows with the distance from the curve's anchors.

    Above the bubble point it is in proportion to the change since Pb. Below, it grows as the root
    of the way gone along the reduced curve, and shrinks again toward a measured dead oil.
    """
    curve = get_curve(estimator.property_key)
    values, top = estimator.at(known), known[curve.anchor]
    with np.errstate(all="ignore"):
        if curve.key == "rs":
            return np.sqrt(np.maximum(np.log(top / values), 0))
        dead = estimator.at({**known, "pressure_psia": np.full(len(top), ATMOSPHERE_PSIA)})
        change, span = np.abs(np.log(values / top)), np.abs(np.log(dead / top))
        to_go = 1 - known.get("has_mu_od", 0) * np.clip(change / span, 0, 1)
        below = np.sqrt(change * span * np.where(to_go < 1e-12, 0, to_go))
    return np.where(known["pressure_psia"] < known["pb_psia"], below, change)


def _half_width(measured: Array, held_out: Array, oils: Indices, scale: Array) -> float | None:
    """With too few oils for a conformal quantile, the root mean square miss times Student's t,
    with a degree of freedom for each oil."""
    if len(set(oils)) < _FEWEST_FOR_AN_INTERVAL:
        return None
    if (width := log_half_width(measured, held_out, oils, scale)) is not None:
        return width
    with np.errstate(all="ignore"):
        squares = ((np.log(held_out / measured) / scale) ** 2).mean(axis=0)
    usual = float(np.sqrt(np.average(squares, weights=oil_weights(oils))))
    return usual * float(stdtrit(len(set(oils)), (1 + LEVEL) / 2)) if np.isfinite(usual) else None


def _open_half_width(fitted: CurveRegressor, problem: CurveProblem) -> float | None:
    """From the same oils with μod withheld, and scored as a stage."""
    stages = pd.concat(problem.series().values())
    known = complete(stages.drop(columns="mu_od_cp"), problem.property)
    scale, values = error_scale(fitted, known), fitted.at(known)
    rows = is_anchored(stages, problem.property) & (known["pressure_psia"] < known["pb_psia"] - 1)
    oils = pd.factorize(curve_numbers(stages.drop(columns=["measured", "anchor"]))[rows])[0]
    return _half_width(stages["measured"].to_numpy()[rows], values[None, rows], oils, scale[rows])


@dataclass(frozen=True, repr=False)
class CurveModel(Model):
    """A curve against pressure with its 90 % interval, which narrows to nothing at an anchor.

    Attributes:
        log_half_width, above_half_width: below and above the bubble point, in units of the
            distance from the anchors
        open_half_width: below the bubble point, for a viscosity with no measured μod to end at
        anchors: models of the values at the bubble point, for oils that lack one. Of several for
            one value, the first whose inputs the oil has is used
    """

    estimator: CurveRegressor
    above_half_width: float | None = None
    anchors: tuple[Model, ...] = ()
    open_half_width: float | None = None

    @classmethod
    def of_curve(
        cls, method: str, fitted: CurveRegressor, problem: CurveProblem, held_out: Array
    ) -> Self:
        """As `Model.of`. The oils whose anchors were measured set the interval."""
        curve, held_out = problem.property, np.atleast_2d(held_out)
        known, widths = complete(problem.X, curve), {}
        scale = error_scale(fitted, known)
        for side, rows in problem.sides.items():
            rows = rows & is_anchored(problem.X, curve) & (scale > 0)
            oils = pd.factorize(problem.oils[rows])[0]
            widths[side] = _half_width(problem.y[rows], held_out[:, rows], oils, scale[rows])
        frame = pd.DataFrame(known)
        domain = {
            n: (float(frame[n].min()), float(frame[n].max())) for n in (*WELL_TEST, "pb_psia")
        }
        highest = frame[["pressure_psia", "pb_psia"]].max(axis=None)
        domain["pressure_psia"] = (ATMOSPHERE_PSIA, float(highest))
        error = score(problem.y, held_out, problem.oils).aape_pct
        size = {"rows": len(problem.y), "oils": problem.n_oils}
        training = {**size, "aape_pct": error, "basis": problem.basis}
        below, above = widths.get("below"), widths.get("above")
        model = cls(method, fitted, domain, below, training, above_half_width=above)
        if curve.key != "mu_o" or below is None:
            return model
        return replace(model, open_half_width=max(below, _open_half_width(fitted, problem) or 0))

    @property
    def curve(self) -> Curve:
        return get_curve(self.property_key)

    @property
    def columns(self) -> list[str]:
        """What a table must hold, besides Pb or Rsb. It may hold any other anchor."""
        return list(NEEDED)

    def with_anchors(self, models: Sequence[Model]) -> Self:
        """With those of the `models` that it can use put before its own."""
        keys = [key for name, key in _MODELLED.items() if name in self.curve.features]
        usable = [m for m in models if m.property_key in keys and not isinstance(m, CurveModel)]
        return replace(self, anchors=(*usable, *self.anchors))

    def predict(self, table: pd.DataFrame) -> pd.DataFrame:
        """For each row, in field units: KEY_pred, KEY_low and KEY_high (90 %), KEY_in_domain.

        An anchor that the row lacks is estimated, and its uncertainty widens the interval. A row
        with a missing or impossible input gets NaN, and so does a curve that is not monotone.
        """
        key, either = self.property_key, ["rsb_scf_stb"] * ("pb_psia" not in table)
        table = with_gas_analysis(table, bubble_points=False)
        require_columns(table, [*NEEDED, *either], f"This {key} curve")
        starts = range(0, max(len(table), 1), _ROWS_AT_ONCE)
        results = pd.concat([self._predict(table.iloc[i : i + _ROWS_AT_ONCE]) for i in starts])
        X = curve_inputs(table, self.curve)
        has = X[list(NEEDED)].notna().all(axis=1) & X[["pb_psia", "rsb_scf_stb"]].notna().any(
            axis=1
        )
        if refused := (has.to_numpy() & results["pred"].isna().to_numpy()).sum():
            message = (
                f"No physical {key} curve exists, by this model, for {refused} of {len(X)} rows."
            )
            warnings.warn(message, ImpossibleValueWarning, stacklevel=2)
        if "mu_od_cp" in X and (unused := (X["mu_od_cp"] <= X["mu_ob_cp"]).sum()):
            message = f"In {unused} rows μod is not above μob, so the curve does not end at it."
            warnings.warn(message, stacklevel=2)
        return results.add_prefix(f"{key}_")

    def notes(self, table: pd.DataFrame) -> pd.Series:
        """For each row, the anchors that `predict` estimates; empty text if none."""
        X, text = curve_inputs(table, self.curve), pd.Series("", table.index)
        for name in dict.fromkeys(("pb_psia", "rsb_scf_stb", self.curve.anchor)):
            text += np.where(X[name].isna(), f"{QUANTITIES[name].symbol}, ", "")
        text = text.str.removesuffix(", ")
        return text.mask(text != "", "estimated: " + text).rename(f"{self.property_key}_note")

    def _predict(self, table: pd.DataFrame) -> pd.DataFrame:
        curve, given = self.curve, curve_inputs(table, self.curve)
        wrong = np.any(
            [QUANTITIES[n].impossible(given[n].to_numpy()) for n in given if n in QUANTITIES], 0
        )
        known, limits, inside = self._anchored(table, given)
        with np.errstate(all="ignore"):
            values = self.estimator.at(known)
            wrong |= ~(values >= 0) | np.isinf(values) | ~np.isfinite([*known.values()]).all(axis=0)
            wrong[~wrong] = self.estimator.turns_back(rows_of(known, ~wrong))
            values = np.where(wrong, np.nan, values)
            low, high = self._interval(known, limits, values)
        if curve.key == "rs":
            known["pressure_psia"] = np.minimum(known["pressure_psia"], known["pb_psia"])
        for name, (least, most) in self.domain.items():
            inside &= (known[name] >= least) & (known[name] <= most)
        columns = {"pred": values, "low": low, "high": high, "in_domain": inside & ~wrong}
        return pd.DataFrame(columns, table.index)

    def _anchored(
        self, table: pd.DataFrame, given: pd.DataFrame
    ) -> tuple[dict[str, Array], dict[str, Array], Mask]:
        """Every input, each anchor's low and high limits, and the rows in the anchors' domain."""
        filled, limits, inside = given.copy(), {}, np.ones(len(given), bool)
        for name, key in _MODELLED.items():
            if name not in given:
                continue
            values = np.tile(given[name].to_numpy(), (3, 1))
            for model in (model for model in self.anchors if model.property_key == key):
                inputs = table.reindex(columns=model.columns).astype(float)
                if "rsb_scf_stb" in inputs:
                    inputs["rsb_scf_stb"] = filled["rsb_scf_stb"].to_numpy()
                if (rows := np.isnan(values[0]) & inputs.notna().all(axis=1).to_numpy()).any():
                    found = model.predict(inputs[rows]).to_numpy(float).T
                    values[:, rows] = found[:3]
                    inside[rows] &= (found[3] > 0) | np.isnan(found[0])
            filled[name], limits[name] = values[0], values[1:]
        known = complete(filled, self.curve)
        if "rho_ob_lb_ft3" in given:  # by mass balance, unless it was measured
            bob, rho = limits.pop("bob_rb_stb"), known["rho_ob_lb_ft3"]
            width = np.hypot(np.log(bob[1] / bob[0]) / 2, _MASS_BALANCE)
            width = np.where(given["rho_ob_lb_ft3"].isna(), width, 0)
            limits["rho_ob_lb_ft3"] = rho * np.exp([-width, width])
        return known, limits, inside

    def _interval(self, known: Columns, limits: Columns, values: Array) -> tuple[Array, Array]:
        """The shape's error and the effect of each estimated anchor, added as squares."""
        widths: list[Any] = [
            np.nan if w is None else w for w in (self.log_half_width, self.above_half_width)
        ]
        if self.open_half_width and self.log_half_width:
            widths[0] = np.where(known["has_mu_od"] > 0, widths[0], self.open_half_width)
        scale = error_scale(self.estimator, known)
        own = np.where(known["pressure_psia"] < known["pb_psia"], *widths) * scale
        squares = np.tile(np.where(scale == 0, 0, own) ** 2, (2, 1))
        for name, ends in limits.items():
            if not (rows := ~(ends[0] == ends[1]) & ~np.isnan(values)).any():
                continue
            moved = [self.estimator.at(rows_of({**known, name: end}, rows)) for end in ends]
            logs = np.log(moved / values[rows])
            squares[:, rows] += np.maximum([-logs.min(axis=0), logs.max(axis=0)], 0) ** 2
        low, high = values * np.exp([[-1], [1]] * np.sqrt(squares))
        least, most = limits[self.curve.anchor]
        if self.curve.slopes[0] > 0:  # no curve passes its value at the bubble point
            high = np.minimum(high, np.maximum(most, values))
        else:
            low = np.maximum(low, np.minimum(least, values))
        return np.where(values == 0, 0, low), np.where(values == 0, 0, high)

    def equation(self) -> str:
        lines = []
        for side, shape in self.estimator.shapes_.items():
            published = curve_shapes.shape(shape.property_key, shape.method_)
            lines.append(f"{side.capitalize()} Pb, by {published.name}: {published.equation}")
            if isinstance(shape, BentRegressor):
                learnt = f" plus a {type(shape.learner_).__name__}'s" * (shape.learner_ is not None)
                others = f", bow {shape.bow_:.6g} and reach {shape.reach_:.6g}" * (side == "below")
                lines.append(f"It is bent with a bend of {shape.bend_:.6g}{learnt}{others}.")
        return "\n".join(lines)

    def _heading(self) -> str:
        return f"Curve of {self.property_key} against pressure: {self.method}, for oils within"

    def violations(self) -> dict[str, float]:
        """The per cent of 256 oils spread over the domain whose curve is not monotone."""
        draws = np.random.default_rng(0).random((len(self.domain), 256))
        ranges = zip(self.domain.items(), draws, strict=True)
        oils = pd.DataFrame({n: low + (high - low) * x for (n, (low, high)), x in ranges})
        wrong = np.zeros(len(oils), bool)
        for pressure in (ATMOSPHERE_PSIA, self.domain["pressure_psia"][1]):
            known = complete(oils.assign(pressure_psia=pressure), self.curve)
            wrong |= self.estimator.turns_back(known)
        return dict.fromkeys(("the curve is monotone", "any"), float(100 * wrong.mean()))
