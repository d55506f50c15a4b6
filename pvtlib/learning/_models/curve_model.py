"""A fitted curve made safe to use: guarded values, an interval and a domain."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, Self

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib.learning._methods.curve import CurveRegressor
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.curve import CurveProblem
from pvtlib.learning._problems.fields import KNOWN_FIELD
from pvtlib.learning._problems.gas_analysis import with_gas_analysis
from pvtlib.learning._problems.question import numbers_in
from pvtlib.learning._problems.stages import (
    Columns,
    complete,
    curve_inputs,
    curve_numbers,
    has_curve_inputs,
    is_anchored,
    require_curve_columns,
    rows_of,
)
from pvtlib.learning._problems.target import get_curve
from pvtlib.learning._validation.intervals import (
    conformal_width,
    curve_growth,
    in_per_cent,
    log_misses,
    student_width,
)
from pvtlib.learning._validation.scores import score
from pvtlib.quantities import QUANTITIES, RECOMBINED_PB, WELL_TEST, Curve
from pvtlib.units import ATMOSPHERE_PSIA

# In the order in which they are estimated. ρob follows from Bob.
_MODELLED = {
    "rsb_scf_stb": "rs",
    "pb_psia": "pb",
    "bob_rb_stb": "bob",
    "mu_od_cp": "mu_od",
    "mu_ob_cp": "mu_ob",
}
_MOVES_WITH_LIVE = "mu_od_is_estimated"
_PASSED_ON = 0.7  # about how much of an error in ln μod reaches ln μob
_FEWEST_FOR_AN_INTERVAL = 4  # oils
_MASS_BALANCE = 0.03  # of ln ρob from Bob: the most that the bundled liberations miss it by


def _half_width(measured: Array, held_out: Array, oils: Indices, scale: Array) -> float | None:
    if len(set(oils)) < _FEWEST_FOR_AN_INTERVAL:
        return None
    misses = log_misses(measured, held_out, scale)
    width = conformal_width(misses, oils)
    return student_width(misses, oils) if width is None else width


def _moved(known: Columns, name: str, value: Array) -> dict[str, Array]:
    changed = {**known, name: value}
    if name == "mu_ob_cp" and _MOVES_WITH_LIVE in known:
        factor = np.where(known[_MOVES_WITH_LIVE] > 0, value / known[name], 1)
        changed["mu_od_cp"] = known["mu_od_cp"] * factor
    return changed


def _open_half_width(fitted: CurveRegressor, problem: CurveProblem) -> float | None:
    """From the same oils with μod withheld, and scored as a stage."""
    stages = pd.concat(problem.series().values())
    known = complete(stages.drop(columns="mu_od_cp"), problem.target)
    scale, values = curve_growth(fitted, known), fitted.at(known)
    rows = is_anchored(stages, problem.property) & (known["pressure_psia"] < known["pb_psia"] - 1)
    oils = curve_numbers(stages.drop(columns=["measured", "anchor"]))[rows]
    return _half_width(stages["measured"].to_numpy()[rows], values[None, rows], oils, scale[rows])


@dataclass(frozen=True, repr=False)
class CurveModel(Model):
    """A curve against pressure with its 90 % interval, which narrows to nothing at an anchor.

    `predict` estimates an anchor that a row lacks, and its uncertainty widens the interval. A curve
    that is not monotone gives NaN.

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
        if (added := fitted._columns(problem.X)) != list(fitted.target.added):
            # A table need not have the inputs that this curve does not read.
            fitted = copy.copy(fitted).set_params(property_key=fitted.target.with_added(added))
        known, widths = complete(problem.X, problem.target), {}
        scale = curve_growth(fitted, known)
        for side, rows in problem.sides.items():
            rows = rows & is_anchored(problem.X, curve) & (scale > 0)
            oils = problem.oils[rows]
            widths[side] = _half_width(problem.y[rows], held_out[:, rows], oils, scale[rows])
        frame = pd.DataFrame(known)
        domain = {
            n: (float(frame[n].min()), float(frame[n].max()))
            for n in (*WELL_TEST, "pb_psia", *added)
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

    def _with_new_field(self, problem: Any, held_out: Array) -> Self:
        """Both sides widen as the one below the bubble point does."""
        rows = problem.sides.get("below", False) & is_anchored(problem.X, self.curve)
        scale = curve_growth(self.estimator, complete(problem.X, problem.target))
        if not self.log_half_width or not (rows := rows & (scale > 0)).any():
            return self
        misses = log_misses(problem.y, held_out, scale)[:, rows]
        width = student_width(misses, pd.factorize(problem.fields)[0][rows]) or 0.0
        widening = self.widening._replace(new_field_half_width=width)
        return replace(self, widening=widening, fields=tuple(problem.field_names))

    def _knows_fields(self) -> tuple[str, ...]:
        return self.fields or next((anchor.fields for anchor in self.anchors if anchor.fields), ())

    @property
    def curve(self) -> Curve:
        return get_curve(self.property_key)

    @property
    def columns(self) -> list[str]:
        """What a table must hold, besides Pb or Rsb. It may hold any other anchor."""
        return list(self.target.needs)

    def with_anchors(self, models: Sequence[Model]) -> Self:
        """With those of the `models` that it can use put before its own."""
        keys = [key for name, key in _MODELLED.items() if name in self.curve.features]
        usable = [m for m in models if m.property_key in keys and not isinstance(m, CurveModel)]
        return replace(self, anchors=(*usable, *self.anchors))

    def _prepared(self, table: pd.DataFrame) -> pd.DataFrame:
        table = with_gas_analysis(table, bubble_points=False)
        require_curve_columns(table, self.target, f"This {self._noun()}")
        return self._with_fields(numbers_in(table, self.target.added))

    def _own_columns(self) -> list[str]:
        of_anchors = (name for anchor in self.anchors for name in anchor._own_columns())
        return list(dict.fromkeys([*self.target.added, *of_anchors]))

    def _has_inputs(self, table: pd.DataFrame) -> Mask:
        return has_curve_inputs(curve_inputs(table, self.target), self.target)

    def _in_range(self, table: pd.DataFrame, in_domain: Mask) -> Mask:
        """An anchor that is left blank is not out of range."""
        outside = [(table[n] < low) | (table[n] > high) for n, (low, high) in self.domain.items()]
        return in_domain | ~reduce(np.logical_or, outside)

    def _optional_inputs(self, shown: Callable[[str, float], float]) -> dict[str, str]:
        anchors = [n for n in self.curve.features if n in QUANTITIES and n not in self.columns]
        usable = (anchor for anchor in self.anchors if RECOMBINED_PB not in anchor.domain)
        others = [n for anchor in usable for n in anchor.columns if n not in self.columns]
        optional = dict.fromkeys([*anchors, *others], "it helps to estimate what is blank")
        optional |= dict.fromkeys(anchors, "if blank, it is estimated")
        either = "Pb or Rsb is needed, and the other is estimated"
        return optional | dict.fromkeys(self.curve.one_of, either) | self._field_input()

    def _noun(self) -> str:
        return f"{self.property_key} curve"

    def _caution(self, table: pd.DataFrame, answered: Mask) -> str:
        X = curve_inputs(table, self.target)
        if "mu_od_cp" in X and (unused := (X["mu_od_cp"] <= X["mu_ob_cp"]).sum()):
            return f"In {unused} rows μod is not above μob, so the curve does not end at it."
        return ""

    def _usual_interval(self, problem: Any) -> str:
        """At the median stage below Pb."""
        if self.log_half_width is None or "below" not in problem.sides:
            return "none"
        known = complete(problem.X[problem.sides["below"]], problem.target)
        growth = float(np.nanmedian(curve_growth(self.estimator, known)))
        return f"{in_per_cent(self.log_half_width * growth)} mid-curve"

    def notes(self, table: pd.DataFrame) -> pd.Series:
        """For each row, the anchors that `predict` estimates; empty text if none."""
        X, text = curve_inputs(table, self.target), pd.Series("", table.index)
        for name in self.curve.anchors:
            text += np.where(X[name].isna(), f"{QUANTITIES[name].symbol}, ", "")
        text = text.str.removesuffix(", ")
        return text.mask(text != "", "estimated: " + text).rename(f"{self.property_key}_note")

    def _results(self, table: pd.DataFrame) -> pd.DataFrame:
        curve, given = self.curve, curve_inputs(table, self.target)
        wrong = np.any(
            [self.target.quantity_of(n).impossible(given[n].to_numpy()) for n in given], 0
        )
        known, limits, inside = self._anchored(table, given)
        with np.errstate(all="ignore"):
            values = self.estimator.at(known)
            wrong |= ~(values >= 0) | np.isinf(values) | ~np.isfinite([*known.values()]).all(axis=0)
            wrong[~wrong] = self.estimator.turns_back(rows_of(known, ~wrong))
            values = np.where(wrong, np.nan, values)
            low, high = self._interval(known, limits, values, self._in_new_field(table))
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
                # The bundled μob already starts from the bundled μod, and allows for its error.
                is_chained = self._is_the_basins("mu_od") or model.method != "bundled"
                passed_on = ["rsb_scf_stb", "mu_od_cp"] if is_chained else ["rsb_scf_stb"]
                for earlier in (e for e in passed_on if e in inputs and e in filled):
                    inputs[earlier] = filled[earlier].to_numpy()
                if (rows := np.isnan(values[0]) & inputs.notna().all(axis=1).to_numpy()).any():
                    if model.fields:
                        inputs[KNOWN_FIELD] = table.reindex(columns=[KNOWN_FIELD])[KNOWN_FIELD]
                    found = model.predict(inputs[rows]).to_numpy(float).T
                    values[:, rows] = found[:3]
                    is_minor = name == "mu_od_cp" and ~given["mu_ob_cp"].isna().to_numpy()[rows]
                    inside[rows] &= (found[3] > 0) | np.isnan(found[0]) | is_minor
            filled[name], limits[name] = values[0], values[1:]
        known = complete(filled, self.target)
        if any(model.property_key == "mu_od" for model in self.anchors):
            self._tie_the_dead_oil(known, limits, given)
        else:
            limits.pop("mu_od_cp", None)
        if "rho_ob_lb_ft3" in given:  # by mass balance, unless it was measured
            bob, rho = limits.pop("bob_rb_stb"), known["rho_ob_lb_ft3"]
            width = np.hypot(np.log(bob[1] / bob[0]) / 2, _MASS_BALANCE)
            width = np.where(given["rho_ob_lb_ft3"].isna(), width, 0)
            limits["rho_ob_lb_ft3"] = rho * np.exp([-width, width])
        return known, limits, inside

    def _is_the_basins(self, key: str) -> bool:
        methods = (model.method for model in self.anchors if model.property_key == key)
        return next(methods, "bundled") != "bundled"

    def _tie_the_dead_oil(
        self, known: dict[str, Array], limits: dict[str, Array], given: pd.DataFrame
    ) -> None:
        """The viscosity ends at an estimated μod, unless only μob is the oil's or the basin's own.
        The two estimates err together, so μod has no limits of its own, but moves with μob."""
        lacks_dead, lacks_live = (given[n].isna().to_numpy() for n in ("mu_od_cp", "mu_ob_cp"))
        dead = limits.pop("mu_od_cp")
        if self._is_the_basins("mu_od"):
            live = limits["mu_ob_cp"]
            width = np.hypot(np.log(live[1] / live[0]), _PASSED_ON * np.log(dead[1] / dead[0])) / 2
            width = np.where(
                lacks_live, np.where(np.isnan(width), np.log(live[1] / live[0]) / 2, width), 0
            )
            limits["mu_ob_cp"] = known["mu_ob_cp"] * np.exp([-width, width])
        else:
            is_open = lacks_dead & (~lacks_live | self._is_the_basins("mu_ob"))
            known["has_mu_od"] = np.where(is_open, 0, known["has_mu_od"])
        known[_MOVES_WITH_LIVE] = 1.0 * lacks_dead

    def _interval(
        self, known: Columns, limits: Columns, values: Array, in_new_field: Mask | None
    ) -> tuple[Array, Array]:
        """The shape's error and the effect of each estimated anchor, added as squares."""
        widths: list[Any] = [
            np.nan if w is None else w for w in (self.log_half_width, self.above_half_width)
        ]
        if self.open_half_width and self.log_half_width:
            widths[0] = np.where(known["has_mu_od"] > 0, widths[0], self.open_half_width)
        scale = curve_growth(self.estimator, known)
        own = np.where(known["pressure_psia"] < known["pb_psia"], *widths) * scale
        if in_new_field is not None and self.log_half_width:
            factor = max(self.widening.new_field_half_width / self.log_half_width, 1)
            own = own * np.where(in_new_field, factor, 1)
        squares = np.tile(np.where(scale == 0, 0, own) ** 2, (2, 1))
        for name, ends in limits.items():
            if not (rows := ~(ends[0] == ends[1]) & ~np.isnan(values)).any():
                continue
            moved = [self.estimator.at(rows_of(_moved(known, name, end), rows)) for end in ends]
            logs = np.log(moved / values[rows])
            squares[:, rows] += np.maximum([-logs.min(axis=0), logs.max(axis=0)], 0) ** 2
        low, high = values * np.exp([[-1], [1]] * np.sqrt(squares))
        least, most = limits[self.curve.anchor]
        if self.curve.slopes[0] > 0:  # no curve passes its value at the bubble point
            high = np.minimum(high, np.maximum(most, values))
        else:
            low = np.maximum(low, np.minimum(least, values))
        return np.where(values == 0, 0, low), np.where(values == 0, 0, high)

    def _heading(self) -> str:
        return f"Curve of {self.property_key} against pressure: {self.method}, for oils within"

    def violations(self) -> dict[str, float]:
        """The per cent of 256 oils spread over the domain whose curve is not monotone."""
        draws = np.random.default_rng(0).random((len(self.domain), 256))
        ranges = zip(self.domain.items(), draws, strict=True)
        oils = pd.DataFrame({n: low + (high - low) * x for (n, (low, high)), x in ranges})
        wrong = np.zeros(len(oils), bool)
        for pressure in (ATMOSPHERE_PSIA, self.domain["pressure_psia"][1]):
            known = complete(oils.assign(pressure_psia=pressure), self.target)
            wrong |= self.estimator.turns_back(known)
        return dict.fromkeys(("the curve is monotone", "any"), float(100 * wrong.mean()))
