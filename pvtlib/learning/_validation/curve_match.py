"""Matching each correlation to one oil's curve, by a multiplier and a shift."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.result import Result
from pvtlib.correlations import Correlation, catalog, curve_shapes
from pvtlib.errors import InputError, unknown_name
from pvtlib.learning._methods.curve import CurveRegressor
from pvtlib.learning._methods.matched import MatchedShape
from pvtlib.learning._problems.curve import CurveProblem, make_curve_problem
from pvtlib.learning._problems.stages import complete, rows_of, suits
from pvtlib.learning._problems.target import as_target
from pvtlib.learning._validation.scores import Scores, score
from pvtlib.quantities import Curve
from pvtlib.units import ATMOSPHERE_PSIA, is_atmospheric

_OWN_EQUATION = {"rs_below", "bo_below", "mu_o_below", "mu_o_above"}
_KNOTS = 20


class Match(NamedTuple):
    """matched = multiplier × correlation + shift, on one side of the bubble point.

    `before` scores the correlation as published. `left_out` scores the match at each stage, when
    it was made without that stage.
    """

    side: str
    method: str
    name: str
    multiplier: float
    shift: float
    before: Scores
    left_out: Scores


@dataclass(frozen=True, repr=False)
class CurveMatch(Result):
    """What `match_curve` returns. `matches` are in order of side, and then best first.

    `stages` are the oil's measurements, and `solution_gas` its measured Rs by pressure.
    """

    curve: Curve
    oil: str
    stages: pd.DataFrame
    solution_gas: pd.Series
    matches: tuple[Match, ...] = ()

    @property
    def best(self) -> dict[str, Match]:
        """For each side of the bubble point that has enough stages."""
        return {side: next(m for m in self.matches if m.side == side) for side in self._sides}

    @property
    def _sides(self) -> list[str]:
        return list(dict.fromkeys(match.side for match in self.matches))

    def table(self) -> pd.DataFrame:
        """Each correlation's match, in field units, and its error before and after."""
        rows = {}
        for m in self.matches:
            row = {
                "Multiplier": m.multiplier,
                "Shift": m.shift,
                "Unmatched AAPE %": m.before.aape_pct,
            }
            row["AAPE %, stage left out"] = m.left_out.aape_pct
            if self.curve.key == "mu_o":
                row["Log error"] = m.left_out.log_error or 0.0
            rows[f"{m.name}, {m.side} Pb"] = row
        return pd.DataFrame.from_dict(rows, "index").rename_axis("Method")

    def _heading(self) -> str:
        return f"Match of {self.curve.quantity.symbol} to {self.oil}"

    def finding(self) -> str:
        unit = self.curve.quantity.unit
        return " ".join(
            f"{side.capitalize()} Pb, {m.name} matches {self.oil} best, times {m.multiplier:.4g} "
            f"{'minus' if m.shift < 0 else 'plus'} {abs(m.shift):.4g} {unit}: it errs by "
            f"{m.left_out.aape_pct:.2f} % at a stage left out."
            for side, m in self.best.items()
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            side: {
                m.method: {
                    "multiplier": m.multiplier,
                    "shift": m.shift,
                    "unmatched_aape_pct": m.before.aape_pct,
                    "aape_pct": m.left_out.aape_pct,
                    "log_error": m.left_out.log_error,
                    "n": m.left_out.n,
                }
                for m in self.matches
                if m.side == side
            }
            for side in self._sides
        }

    def predict(self, pressure_psia: ArrayLike) -> Array:
        """The best match on each side; on a side with too few stages, the default curve.

        A match holds between the stages. Below the lowest, Rs need not fall to 0.
        """
        known = self._at(np.atleast_1d(np.asarray(pressure_psia, float)))
        default = CurveRegressor.published(self.curve.key).at(known)
        values = default.copy()
        above = known["pressure_psia"] > known["pb_psia"]
        for side, m in self.best.items():
            rows = above == (side == "above")
            own = self._published(side, m.method, rows_of(known, rows))
            values[rows] = np.maximum(m.multiplier * own + m.shift, 0)
        return np.where(above, default, values) if self.curve.key == "rs" else values

    def estimator(self) -> CurveRegressor:
        """The best match as a curve that can be saved. It is made monotone, Rs falls to 0 at one
        atmosphere, and the viscosity ends at a measured μod."""
        curve, first = CurveRegressor.published(self.curve.key), self.stages.iloc[0]
        pb, pressures = first["pb_psia"], self.stages["pressure_psia"].to_numpy()
        top, curve.measured_sides_ = self.predict(pb)[0], self._sides
        for side in self._sides:
            if side == "below":
                stages = np.clip((pressures - ATMOSPHERE_PSIA) / (pb - ATMOSPHERE_PSIA), 0, 1)
                knots = np.unique(np.r_[np.linspace(0, 1, _KNOTS) ** 1.5, stages[:_KNOTS]].round(6))
                values = self._down_to_the_dead_oil(
                    ATMOSPHERE_PSIA + knots * (pb - ATMOSPHERE_PSIA)
                )
                way, values = -self.curve.slopes[0], values[::-1]
            else:
                knots = np.linspace(0, pressures.max() - pb, _KNOTS // 4)
                way, values = self.curve.slopes[1], np.r_[top, self.predict(pb + knots[1:])]
            values = way * np.maximum.accumulate(way * values) / top  # outward from Pb
            values = values[::-1] if side == "below" else values
            curve.shapes_[side] = MatchedShape(curve.target.sides[side], knots, values)
        return curve

    def _down_to_the_dead_oil(self, pressures: Array) -> Array:
        """The match, which beneath the lowest stage follows the default curve to its known end."""
        stages, values = self.stages[~self.stages["anchor"]], self.predict(pressures)
        known, lowest = self._at(pressures), stages["pressure_psia"].min()
        if self.curve.key != "rs" and not known.get("has_mu_od", [0])[0]:
            return values
        default = CurveRegressor.published(self.curve.key).at(self._at(np.r_[pressures, lowest]))
        shares = (default[:-1] - default[0]) / (default[-1] - default[0])
        beneath = default[0] + shares * (self.predict(lowest)[0] - default[0])
        return np.where(pressures < lowest, beneath, values)

    def _left_out(self) -> pd.Series:
        """Each stage by the best match without it; by the default curve on a side with no match."""
        pressures = self.stages["pressure_psia"].to_numpy()
        found = CurveRegressor.published(self.curve.key).at(self._at(pressures))
        for side, best in self.best.items():
            rows = self._rows(side)
            values, multipliers, shifts = self._fit(side, best.method)
            found[rows] = multipliers[1:] * values[1:] + shifts[1:]
        return pd.Series(found, self.stages.index)

    def _at(self, pressures: Array) -> dict[str, Array]:
        rows = self.stages.iloc[[0] * len(pressures)].assign(pressure_psia=pressures)
        return complete(rows, as_target(self.curve))

    def _published(self, side: str, method: str, known: dict[str, Array]) -> Array:
        """The correlation's own value, not stretched through the anchors."""
        branch = self.curve.branches[side]
        if not (source := _source(branch, method)):
            return curve_shapes.shape(branch, method).evaluate(known)
        if branch in ("bo_below", "mu_o_below"):
            pressure, measured = known["pressure_psia"], self.solution_gas
            rs = CurveRegressor.published("rs").at(known)
            if len(measured) > 2:
                rs = np.interp(pressure, measured.index, measured)
            known = known | {"rsb_scf_stb": np.maximum(rs, 1e-3), "pb_psia": pressure}
        return source.evaluate(known)

    def _rows(self, side: str) -> Mask:
        pressure = self.stages["pressure_psia"].to_numpy()
        is_above = pressure > self._at(pressure[:1])["pb_psia"][0]
        return ~self.stages["anchor"].to_numpy() & (is_above == (side == "above"))

    def _fit(self, side: str, method: str) -> tuple[Array, Array, Array]:
        """The correlation's values at Pb and then at each stage; and the multipliers and shifts,
        for all the stages and then without each."""
        pressure, y = self.stages[["pressure_psia", "measured"]].to_numpy()[self._rows(side)].T
        known = self._at(np.r_[self._at(pressure[:1])["pb_psia"], pressure])
        values, top = self._published(side, method, known), self.stages[self.curve.anchor].iloc[0]
        weights = (1 - np.eye(len(y) + 1, len(y), -1)) / y**2
        return values, *_lines(values[1:], y, weights, values[0], top)

    def _match(self, side: str) -> Iterator[Match]:
        y = self.stages["measured"].to_numpy()[self._rows(side)]
        if len(y) < 2 + np.isnan(self.stages[self.curve.anchor].iloc[0]):
            return
        for key, shape in curve_shapes.shapes(self.curve.branches[side]).items():
            if shape.misprint or not suits(shape, self.stages):
                continue
            values, multipliers, shifts = self._fit(side, key)
            if np.isfinite(values).all() and multipliers[0] > 0:
                scores = score(y, values[1:]), score(y, multipliers[1:] * values[1:] + shifts[1:])
                yield Match(side, key, shape.name, float(multipliers[0]), float(shifts[0]), *scores)


def _source(branch: str, method: str) -> Correlation | None:
    """None where the correlation gives the property only through a shape, as co gives Bo."""
    source = curve_shapes.source_of(branch, method) if branch in _OWN_EQUATION else None
    return None if source is catalog.get("rs", "velarde") else source


def _lines(x: Array, y: Array, weights: Array, x0: float, y0: float) -> tuple[Array, Array]:
    """Least-squares lines, one for each row of weights: through (x0, y0), unless y0 is NaN."""
    centre_x, centre_y = (
        weights @ v / weights.sum(axis=1) if np.isnan(y0) else np.full(len(weights), at)
        for v, at in ((x, x0), (y, y0))
    )
    dx, dy = x - centre_x[:, None], y - centre_y[:, None]
    with np.errstate(all="ignore"):
        slopes = (weights * dx * dy).sum(axis=1) / (weights * dx**2).sum(axis=1)
    return slopes, centre_y - slopes * centre_x


def match_problem(problem: CurveProblem, oil: str = "") -> CurveMatch:
    """With no `matches` if no side has enough stages."""
    series = problem.series()
    if not oil and len(series) > 1:
        raise InputError(f"A match is to one oil. Name one of {', '.join(series)}.")
    if oil and oil not in series:
        raise unknown_name("oil", oil, series)
    stages = series[oil := oil or next(iter(series))]
    own = ["pb_psia", "api", "gas_gravity", "temperature_f"]
    rows = problem.table.reindex(columns=[*own, "pressure_psia", "rs_scf_stb"])
    rows = rows[(rows[own] == stages[own].iloc[0]).all(axis=1)].dropna()
    first = stages.iloc[0]
    rows = rows[~is_atmospheric(rows["pressure_psia"]) & (rows["pressure_psia"] < first["pb_psia"])]
    ends = pd.Series([0, first["rsb_scf_stb"]], [ATMOSPHERE_PSIA, first["pb_psia"]])
    rs = pd.concat([ends, rows.set_index("pressure_psia")["rs_scf_stb"]]).groupby(level=0).mean()
    found = CurveMatch(problem.property, oil, stages, rs if ends.notna().all() else rs[:0])
    matches = [
        match
        for side in problem.property.branches
        for match in sorted(found._match(side), key=lambda m: m.left_out.aape_pct)
    ]
    return CurveMatch(found.curve, oil, stages, found.solution_gas, tuple(matches))


def match_curve(table: pd.DataFrame, property_key: str, oil: str = "") -> CurveMatch:
    """Match each correlation to one oil's stages, as nodal-analysis packages do.

    The multiplier and the shift are fitted by least squares on relative error, and keep the curve
    through a value that was measured at the bubble point. The correlations of Bo and viscosity are
    given the oil's measured Rs, if it has one below Pb. `oil` names one of several.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.
    property_key : str
        "rs", "bo", "mu_o" or "rho_o".
    oil : str, optional
        Its sample or well name.

    Returns
    -------
    CurveMatch
        Its `table()` has each multiplier and shift, in field units.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> stages = io.read_oils("liberations").data
    >>> list(learning.match_curve(stages, "rs", oil="Norsk Hydro oil").best)
    ['below']
    """
    found = match_problem(make_curve_problem(table, property_key), oil)
    if not found.matches:
        raise InputError(
            f"A match needs two stages of {property_key} on one side of the bubble point, besides "
            f"those that the curve is given, and {found.oil} has fewer."
        )
    return found
