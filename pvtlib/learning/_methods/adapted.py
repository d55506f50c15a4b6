"""Calibrating a finished model to a few local oils."""

import copy
from itertools import product
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import lapack
from scipy.special import softmax
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State, as_method, dump, load_method
from pvtlib.learning._methods.consensus import ConsensusRegressor
from pvtlib.learning._methods.kernels import Expansion, Term
from pvtlib.learning._methods.training import training_data
from pvtlib.learning._problems.target import Target, swelling


class _Prior(NamedTuple):
    """What is expected of a new basin before its oils are seen."""

    shares: tuple[tuple[float, float, float], ...]  # of its error: an offset, a trend and scatter
    length: float  # of the trend, in standard deviations of an input
    freedoms: tuple[float, ...]  # how far the members' weights may move together
    trust: float  # in how well each assumption fits


_USUAL = _Prior(((0.6, 0.75, 0.3), (0.65, 0.4, 0.65), (0.15, 0.25, 0.95)), 2.0, (0.0, 1.0), 1.0)
# A volume's correlations err little more than the laboratory does, so a few oils show mostly noise.
_CAUTIOUS = _Prior(((0.4, 0.75, 0.4), (0.15, 0.25, 0.95)), 1.5, (0.5,), 0.5)
_MOST_FOR_CAUTION = 30  # oils
_SIZES = (0.25, 0.5, 1.0, 2.0)  # of the basin's error, over the usual one
_CONSENSUS_CHANCE = 0.5  # that the median suits a basin better than any one member does
_WILD = 3.0
_MOST_ROWS = 600
_LEAST_INPUT = 1e-3  # a dead oil's Rs of 0 has no logarithm
_LEAST_SCALE = 0.02


class _Correction(NamedTuple):
    constant: float
    weights: Array  # of the trend, for each row
    shifts: Array  # for each member


class _Basin(NamedTuple):
    """The local rows: the base's log `misses`, its members' `deviations`, and the `trend`."""

    misses: Array
    deviations: Array
    trend: Array
    error: float
    prior: _Prior

    def correction(self, scatter: Array, judge_rows: bool = False) -> tuple[_Correction, Array]:
        """The mean correction over every assumption, each weighted by how well it fits.

        With `judge_rows`, also how far each row is from what the others predict for it.
        """
        count = self.deviations.shape[1]
        # A column for the base's own misses, and one for each member's.
        candidates = np.column_stack([self.misses, self.misses[:, None] - self.deviations])
        chances = np.log([_CONSENSUS_CHANCE, *[(1 - _CONSENSUS_CHANCE) / max(count, 1)] * count])
        alike = self.deviations @ self.deviations.T
        evidences, solutions, variances, diagonals = [], [], [], []
        for shares, freedom, size in product(self.prior.shares, self.prior.freedoms, _SIZES):
            offset, smooth, noise = (size * self.error * np.array(shares)) ** 2
            free = freedom**2 / max(count, 1)
            covariance = offset + smooth * self.trend + free * alike + noise * scatter
            lower = lapack.dpotrf(covariance, lower=1)[0]
            solved = lapack.dpotrs(lower, candidates, lower=1)[0]
            fits = -(candidates * solved).sum(axis=0) / 2 - np.log(lower.diagonal()).sum()
            evidences.append(self.prior.trust * fits + chances)
            solutions.append(solved)
            variances.append((offset, smooth, free))
            if judge_rows:
                diagonals.append(lapack.dpotri(lower, lower=1)[0].diagonal())
        posterior = softmax(evidences)
        weighted = np.einsum("hrc,hc->hr", solutions, posterior)
        by_offset, by_trend, by_members = np.transpose(variances) @ weighted
        shifts = posterior.sum(axis=0)[1:] + by_members @ self.deviations
        surprises = np.abs((weighted / diagonals).sum(axis=0)) if judge_rows else np.empty(0)
        return _Correction(float(by_offset.sum()), by_trend, shifts), surprises

    def cautious_correction(self, scatter: Array) -> _Correction:
        """Halfway to a second fit, in which a surprising row counts for less."""
        first, surprises = self.correction(scatter, judge_rows=True)
        inflation = np.maximum(1, surprises / max(1.4826 * np.median(surprises), 1e-12))
        second, _ = self.correction(scatter * np.outer(inflation, inflation))
        return _Correction(
            (first.constant + second.constant) / 2,
            (first.weights + second.weights) / 2,
            (first.shifts + second.shifts) / 2,
        )


class AdaptedRegressor(Method):
    """A finished model, left as it is, times a smooth correction fitted to a few local oils.

    A few oils cannot show how much of their error is a bias and how much is scatter. So several
    corrections are fitted, one for each likely mixture, and averaged by how well they fit. If the
    model is a consensus, the oils also move the weights between its correlations.

    Parameters:
        base: a fitted estimator, such as `bundled_model("pb").estimator`
        error: the base's usual log error in a new basin
        spreads: the standard deviation of each input's logarithm, by column

    Attributes:
        features_: the columns that the correction reads
        correction_: the correction's logarithm, as a function of those columns' logarithms
        shifts_: by member of a consensus, how much of its distance from the median is added
    """

    _kind = "adapted"

    def __init__(
        self, base: Any = None, error: float = 0.15, spreads: dict[str, float] | None = None
    ) -> None:
        self.base = base
        self.error = error
        self.spreads = spreads

    @property
    def _asked(self) -> Target:
        return as_method(self.base).target

    def __sklearn_clone__(self) -> Self:
        """Cloning would strip `base` of its fit."""
        return type(self)(self.base, self.error, copy.copy(self.spreads))

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        measured, oils = training_data(X, y, groups, fewest_oils=1)
        self.features_ = list(self.spreads or {})
        (base, deviations), logs = self._base(X), self._logs(X)
        with np.errstate(all="ignore"):
            scale = np.maximum(self._scale(X, base), _LEAST_SCALE)
            misses = np.log(measured / base) / scale
        rows = np.flatnonzero(np.isfinite(misses) & np.isfinite(logs).all(axis=1))
        if not rows.size:
            raise InputError("The model to adapt has no answer for any of these oils.")
        rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_ROWS)).astype(int)]
        # One mistyped value among three must not move the model far.
        middle = np.median(np.append(misses[rows], 0))
        misses = np.clip(misses[rows], middle - _WILD * self.error, middle + _WILD * self.error)
        dimension = self.target.quantity.dimension
        cautious = dimension in ("volume_factor", "density") and oils.max() < _MOST_FOR_CAUTION
        prior = _CAUTIOUS if cautious else _USUAL
        term = Term(1.0, prior.length * np.array(list((self.spreads or {}).values())), False)
        trend = term.between(logs[rows], logs[rows])
        basin = _Basin(misses, deviations[rows] / scale[rows, None], trend, self.error, prior)
        scatter = (np.equal.outer(oils[rows], oils[rows]) + np.eye(len(rows))) / 2
        found = basin.cautious_correction(scatter) if cautious else basin.correction(scatter)[0]
        self.correction_ = Expansion(found.constant, (term,), logs[rows], found.weights)
        members = self.base.members_ if deviations.size else []
        self.shifts_ = dict(zip(members, found.shifts.tolist(), strict=True))
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        check_is_fitted(self)
        base, deviations = self._base(X)
        with np.errstate(all="ignore"):
            correction = self.correction_(self._logs(X)) * self._scale(X, base)
            if self.shifts_:
                correction += (deviations * list(self.shifts_.values())).sum(axis=1)
            return base * np.exp(correction)

    def _base(self, X: pd.DataFrame) -> tuple[Array, Array]:
        """Its estimates and, if it is a consensus, each member's log distance from them."""
        if not isinstance(self.base, ConsensusRegressor):
            return self.base.predict(X), np.empty((len(X), 0))
        median, deviations = self.base.agreement(X)
        return np.exp(median), deviations

    def _scale(self, X: pd.DataFrame, base: Array) -> Array:
        """What the correction is in proportion to."""
        key = self.property_key
        if isinstance(self.base, ConsensusRegressor):
            if key == "mu_o":  # only the rise is corrected, so that μo is still μob at Pb
                return np.log(base / X["mu_ob_cp"].to_numpy(float))
            key = "bob" if key == "bo" else key
        return swelling(base) if key == "bob" else np.ones_like(base)

    def _logs(self, X: pd.DataFrame) -> Array:
        inputs = X[self.features_].to_numpy(float)
        if isinstance(self.base, ConsensusRegressor):
            inputs = np.maximum(inputs, _LEAST_INPUT)
        with np.errstate(all="ignore"):
            return np.log(inputs)

    def _dump(self) -> State:
        return {
            "base": dump(self.base),
            "features": self.features_,
            "correction": self.correction_.dump(),
            "shifts": self.shifts_,
        }

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        adapted = cls(load_method(state["base"], target))
        adapted.features_ = list(state["features"])
        adapted.correction_ = Expansion.load(state["correction"])
        adapted.shifts_ = {key: float(shift) for key, shift in state.get("shifts", {}).items()}
        if adapted.shifts_ and list(adapted.shifts_) != adapted.base.members_:
            raise ValueError("the shifts do not match the members of the consensus")
        return adapted

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return self.features_ + as_method(self.base)._columns(X)
