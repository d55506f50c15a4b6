"""Any method, with the least correction that makes it keep the physical trends."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import cho_factor, cho_solve, solve_triangular
from scipy.optimize import nnls
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.columns import as_arrays
from pvtlib.correlations import Correlation
from pvtlib.learning._methods.base import Method, State, as_method, dump, load_method
from pvtlib.learning._methods.kernels import Expansion, Term
from pvtlib.learning._methods.logarithms import Logarithms
from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._problems.target import Target
from pvtlib.learning._problems.trends import Columns, applicable, moved, rises, with_small_steps

_LENGTH = 1.5  # of the correction, in standard deviations of an input
_NOISE = 0.2  # its variance at an oil, over that far from any
_MOST_OILS = 300
_AROUND, _REACH = 900, 0.7  # points; and how far, as a share of the way between two oils
# Of the usual slope. One is held just clear of level; and further, if too many other points break.
_MARGINS, _STILL_WRONG = (0.2, 0.4, 0.8), 0.04
_SOFTNESS = 1e-3
_JUMP = 10  # usual slopes. No smooth correction can undo a step between two sets of coefficients
_ROUNDS, _AT_ONCE = 10, 60


class HeldRegressor(Method):
    """A method times exp(g), where g is a Gaussian process that is as near to 0 at the oils as it
    can be, while every slope has the right sign at the oils and at points around them.

    For a target that is not always positive, g is added. The trends are the target's.

    Parameters:
        estimator: the method to hold

    Attributes:
        estimator_: a fitted copy of it
        correction_: g, as a function of the inputs' logarithms
    """

    _kind = "held"

    def __init__(self, estimator: Any = None) -> None:
        self.estimator = estimator

    @property
    def _asked(self) -> Target:
        return as_method(self.estimator).target

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        self.estimator_ = fit_with(self.estimator, X, y, groups=groups)
        target, rng = self.target, np.random.default_rng(1)  # not the points that are counted
        read = list(dict.fromkeys(as_method(self.estimator_)._columns(X) or X))
        oils = as_arrays(X.iloc[np.sort(rng.permutation(len(X))[:_MOST_OILS])], read)
        ways = applicable(target.trends, read)
        inputs = dict.fromkeys([*(name for name in read if name in target.inputs), *ways])
        self._logs = Logarithms.wherever_possible(X, list(inputs), basic=())
        held, fresh = (self._slopes_around(oils, ways, rng) for _ in range(2))
        for margin in _MARGINS:
            self.correction_ = _least_correction(self._logs.of(oils), held, ways, margin)
            slopes = fresh.slopes + rises(self.correction_(fresh.points), ways)
            if ((slopes < 0) & ~fresh.are_jumps()).any(axis=0).mean() <= _STILL_WRONG:
                break
        self._is_corrected = bool(self.correction_.terms)
        return self

    def _slopes_around(
        self, oils: Columns, ways: Mapping[str, int], rng: np.random.Generator
    ) -> "_Slopes":
        rows, start, end = rng.integers(len(next(iter(oils.values()))), size=(3, _AROUND))
        is_between = rng.random(_AROUND) < 0.5  # on the line from one oil to another
        start = np.where(is_between, rows, start)
        shares = np.where(is_between, 1, _REACH) * rng.random(_AROUND)
        around = {n: np.append(x, moved(x, rows, start, end, shares)) for n, x in oils.items()}
        points = with_small_steps(around, ways)
        with np.errstate(all="ignore"):
            values = self.estimator_.predict(pd.DataFrame(points))
            slopes = rises(np.log(values) if self.target.is_positive else values, ways)
        return _Slopes(self._logs.of(points), np.where(np.isfinite(slopes), slopes, np.inf))

    def predict(self, X: pd.DataFrame) -> Array:
        check_is_fitted(self)
        values = self.estimator_.predict(X)
        if not self._is_corrected:
            return values
        with np.errstate(all="ignore"):
            change = self.correction_(self._logs.of(as_arrays(X, self._logs.names)))
            return values * np.exp(change) if self.target.is_positive else values + change

    def _dump(self) -> State:
        state = {"estimator": dump(self.estimator_), "correction": self.correction_.dump()}
        return state | self._logs.dump()

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        held = cls(load_method(state["estimator"], target))
        held.estimator_, held._logs = held.estimator, Logarithms.load(state)
        held.correction_ = Expansion.load(state["correction"])
        held._is_corrected = bool(held.correction_.terms)
        return held

    def _columns(self, X: pd.DataFrame) -> list[str]:
        return as_method(self.estimator_)._columns(X)

    def _built_on(self) -> Correlation | None:
        return as_method(self.estimator_)._built_on()


class _Slopes(NamedTuple):
    """`points` are as `with_small_steps` gives them. `slopes` are a method's there, by input."""

    points: Array
    slopes: Array

    def usual(self) -> Array:
        sizes = np.median(np.where(np.isinf(self.slopes), 0, np.abs(self.slopes)), axis=1)
        return np.maximum(sizes, sizes.max(initial=0) / 10)[:, None] + 1e-300

    def are_jumps(self) -> Mask:
        return self.slopes < -_JUMP * self.usual()


def _least_correction(
    oils: Array, found: _Slopes, ways: Mapping[str, int], margin: float
) -> Expansion:
    """The worst slopes are held first, and then any that are still wrong."""
    (points, slopes), usual = found, found.usual()
    correction = Expansion(0.0, (), oils[:0], np.empty(0))
    shortfalls = np.where(found.are_jumps(), -np.inf, margin * usual - slopes)
    spreads = oils.std(axis=0)
    term = Term(1.0, _LENGTH * np.where(spreads > 1e-9, spreads, 1), False)
    at_oils = cho_factor(term.between(oils, oils) + _NOISE * np.eye(len(oils)))
    held, count, left = np.empty(0, np.intp), slopes.shape[1], shortfalls
    for _ in range(_ROUNDS):
        severity = (left / usual).ravel()
        severity[held] = 0
        worst = np.argsort(-severity)[:_AT_ONCE]
        if not len(worst := worst[severity[worst] > margin]):
            break
        held = np.append(held, worst)
        signs = np.array([*ways.values()])[held // count]
        ends = np.vstack([points[held + count], points[held % count]])
        steps = np.hstack([np.diag(signs), -np.diag(signs)])  # from values at the ends to slopes
        with_oils = term.between(oils, ends) @ steps.T
        explained = cho_solve(at_oils, with_oils)
        covariance = steps @ term.between(ends, ends) @ steps.T - with_oils.T @ explained
        forces = _forces(covariance, shortfalls.ravel()[held])
        weights = np.append(-explained @ forces, steps.T @ forces)
        used = weights != 0
        correction = Expansion(0.0, (term,), np.vstack([oils, ends])[used], weights[used])
        held, left = held[forces > 0], shortfalls - rises(correction(points), ways)
    return correction


def _forces(covariance: Array, shortfalls: Array) -> Array:
    """How hard each slope is pushed, which is never the other way: the dual of the problem."""
    softened = covariance + _SOFTNESS * covariance.diagonal().mean() * np.eye(len(covariance))
    lower = np.linalg.cholesky(softened)
    wanted = solve_triangular(lower, shortfalls, lower=True)
    return nnls(lower.T, wanted, maxiter=100 * len(lower))[0]
