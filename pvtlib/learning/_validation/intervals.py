"""Every 90 % interval: its width, from the errors on unseen oils, and how that changes from oil to
oil. docs/models.md states the rules."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib.learning._methods.consensus import Agreement, ConsensusRegressor, consensus_members
from pvtlib.learning._methods.curve import CurveRegressor
from pvtlib.learning._problems.oils import oil_weights
from pvtlib.learning._problems.stages import Columns
from pvtlib.learning._problems.target import Target, get_curve, swelling
from pvtlib.learning._validation.domain import Ellipsoid
from pvtlib.quantities import PROPERTIES, get_property
from pvtlib.units import ATMOSPHERE_PSIA

LEVEL = 0.9
RS_PER_PB = 1.25  # Pb rises about as Rs to the power 0.8
FULLY_AWAY = 1.3  # times the radius of `near`
_LEAST_SPREAD = 1e-3


def log_misses(measured: Array, estimates: Array, shape: Array | float = 1) -> Array:
    """|ln(estimate / measured)|, in units of the interval's `shape`. NaN for no estimate."""
    with np.errstate(all="ignore"):
        return np.abs(np.log(estimates / measured) / shape)


def misses_of(target: Target, measured: Array, estimates: Array, shape: Array) -> Array:
    """As `log_misses`; or the absolute differences, for a target that is not always positive."""
    if target.is_positive:
        return log_misses(measured, estimates, shape)
    return np.abs(estimates - measured) / shape


def limits(target: Target, estimates: Array, half_widths: Array) -> tuple[Array, Array]:
    """The low and the high end."""
    if not target.is_positive:
        return estimates - half_widths, estimates + half_widths
    with np.errstate(all="ignore"):
        return estimates / np.exp(half_widths), estimates * np.exp(half_widths)


def conformal_width(misses: Array, oils: Indices) -> float | None:
    """The miss that 90 % of unseen oils stay within; None if the oils are too few to tell, or too
    many have no estimate. Every oil has the same weight, however many rows it has.

    `misses` may have a row for each repeat of a cross-validation.
    """
    misses, oils = np.atleast_2d(np.where(np.isnan(misses), np.inf, misses)), pd.factorize(oils)[0]
    weights = np.broadcast_to(oil_weights(oils) / len(misses), misses.shape).ravel()
    order = np.argsort(misses, axis=None)
    oils_to_cover = math.ceil(LEVEL * (len(set(oils)) + 1) - 1e-9)
    place = np.searchsorted(np.cumsum(weights[order]), oils_to_cover - 1e-9)
    return _finite(misses.ravel()[order[place]] if place < misses.size else np.inf)


def student_width(misses: Array, oils: Indices) -> float | None:
    """For too few oils for `conformal_width`: the root mean square miss times Student's t, with a
    degree of freedom for each oil."""
    oils, squares = pd.factorize(oils)[0], (np.atleast_2d(misses) ** 2).mean(axis=0)
    usual = np.sqrt(np.average(squares, weights=oil_weights(oils)))
    return _finite(usual * stdtrit(len(set(oils)), (1 + LEVEL) / 2))


def observed_width(misses: Array) -> float:
    """The miss that 90 % of these estimates stay within, with no allowance for other oils."""
    answered = misses[np.isfinite(misses)]
    return float(np.quantile(answered, LEVEL)) if answered.size else 0.0


def in_per_cent(half_width: float) -> str:
    return f"−{-100 * math.expm1(-half_width):.1f} to +{100 * math.expm1(half_width):.1f} %"


def _finite(width: float) -> float | None:
    return float(width) if np.isfinite(width) else None


class Widening(NamedTuple):
    """What widens an interval: correlations that disagree, and distance from the training oils.

    Attributes:
        consensus: the correlations, which for Rs are those of Pb; None if the model lacks an input
        usual_spread: the spread at which the half-width is the model's `log_half_width`
        near: holds the central training oils; None for a model that is meant for any basin
        far_half_width: takes the place of `log_half_width` for an oil far from `near`
        stand_in_factor: multiplies the half-width of a row for which an input was assumed
        new_field_half_width: the least `log_half_width` for an oil of a field that was not
            studied. If it is 0, such an oil counts as far from `near`
    """

    consensus: ConsensusRegressor | None = None
    usual_spread: float = 1.0
    near: Ellipsoid | None = None
    far_half_width: float = 0.0
    stand_in_factor: float = 1.0
    new_field_half_width: float = 0.0

    def applies_to(self, key: str, columns: Collection[str]) -> bool:
        """Whether a model of this property, with these inputs, has all that the consensus needs."""
        return self.consensus is None or set(self.consensus.features_) <= _known(key, columns)

    def agreement(self, key: str, X: pd.DataFrame, estimates: Array) -> Agreement | None:
        if self.consensus is None:
            return None
        return self.consensus.agreement(X.assign(rsb_scf_stb=estimates) if key == "rs" else X)

    def shape(self, growth: Array, agreement: Agreement | None) -> Array:
        """The half-width in units of `log_half_width`, among the training oils."""
        if agreement is None:
            return growth
        # A fitted model may have an answer where the correlations have none.
        spread = np.nan_to_num(agreement.spread, nan=1.0)
        return np.sqrt((growth**2 + (spread / self.usual_spread) ** 2) / 2)

    def half_widths(
        self,
        key: str,
        width: float,
        growth: Array,
        X: pd.DataFrame,
        estimates: Array,
        agreement: Agreement | None,
        in_new_field: Mask | None = None,
    ) -> Array:
        shape, least = self.shape(growth, agreement), self.new_field_half_width
        is_far = in_new_field if not least else None
        widths = self._by_distance(key, width, shape, X, estimates, agreement, is_far)
        if in_new_field is None or not least:
            return widths
        return np.where(in_new_field, np.maximum(widths, least * shape), widths)

    def _by_distance(
        self,
        key: str,
        width: float,
        shape: Array,
        X: pd.DataFrame,
        estimates: Array,
        agreement: Agreement | None,
        is_far: Mask | None,
    ) -> Array:
        if self.near is None:
            return width * shape
        # What was learnt from the training oils may be wholly wrong elsewhere, so there the
        # interval also reaches across the gap between the estimate and the consensus.
        far = max(self.far_half_width, width) * shape
        if agreement is not None:
            value, scale = (X["pressure_psia"], RS_PER_PB) if key == "rs" else (estimates, 1)
            far += scale * np.nan_to_num(np.abs(np.log(np.asarray(value)) - agreement.median))
        radius = np.sqrt(self.near.squared_distance(X) / self.near.limit)
        away = np.nan_to_num(np.clip((radius - 1) / (FULLY_AWAY - 1), 0, 1), nan=1.0)
        away = away if is_far is None else np.where(is_far, 1.0, away)
        return (1 - away) * width * shape + away * far


def swells(property_key: str) -> bool:
    return property_key in ("bob", "bo")


def growth(grows: bool, estimates: Array) -> Array:
    return swelling(estimates) if grows else np.ones_like(estimates)


def curve_growth(estimator: CurveRegressor, known: Columns) -> Array:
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


def widening_for(
    key: str,
    X: pd.DataFrame,
    estimates: Array,
    consensus: ConsensusRegressor | None = None,
) -> Widening:
    """With the spread that is usual among these oils. X has the columns that the model reads."""
    if consensus is None and (consensus := _usual_consensus(key, list(X))) is None:
        return Widening()
    agreement = Widening(consensus).agreement(key, X, estimates)
    assert agreement is not None
    spreads = agreement.spread / growth(swells(key), estimates)
    if not np.isfinite(spreads).any():
        return Widening()
    return Widening(consensus, max(float(np.nanmedian(spreads)), _LEAST_SPREAD))


def _known(key: str, columns: Collection[str]) -> set[str]:
    if key != "rs":
        return set(columns)
    return {*columns, "rsb_scf_stb"} if "pressure_psia" in columns else set()


def _usual_consensus(key: str, columns: Collection[str]) -> ConsensusRegressor | None:
    if key not in PROPERTIES:
        return None
    target = get_property("pb" if key == "rs" else key)
    members = consensus_members(target.key) if set(target.features) <= _known(key, columns) else []
    return ConsensusRegressor(target.key, members=members).fit() if len(members) > 1 else None
