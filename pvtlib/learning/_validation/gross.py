"""Rows so far from every expectation that a number in them must be mistyped.

They are kept out of the fits, the choice and the interval, and stay in the scores. The rule looks
at no fitted method, so it favours none. docs/validation.md states it.
"""

import math

import numpy as np

from pvtlib._shared.arrays import Array, Mask
from pvtlib.learning._methods.logarithms import Logarithms
from pvtlib.learning._problems.errors import robust_spread
from pvtlib.learning._problems.problem import Problem

# By dimension. Ten times the gas-oil ratio moves Pb about fourfold.
_LEAST_FACTOR = {"volume_factor": 1.25, "density": 1.25, "pressure": 3.0, "compressibility": 3.0}
_USUAL_FACTOR = 4.0
_FAR = 3.5  # robust standard deviations
_EXPLAINED = 0.45  # of the limit: a row that the other oils bring so near is no error
_FEWEST_ROWS = 5
_LOST_DIGIT = 0.17  # of the column's median
_MOST_SHARE = 0.08  # more rows than this are another kind of oil, and not slips


def gross_errors(problem: Problem, misses: Array | None, suspect: Mask | bool = False) -> Mask:
    """`misses` are ln(measured / the correlations' median), if there are any correlations.

    A row whose inputs are `suspect` on other grounds need not be off by the whole factor.
    """
    none, most = np.zeros(len(problem.y), bool), max(2, int(_MOST_SHARE * len(problem.y)))
    if len(problem.y) < _FEWEST_ROWS:
        return none
    y, terms = _linearised(problem)
    has_a_line = not problem.target.sides and len(y) - most >= 2 * terms.shape[1]
    if misses is None:
        if not has_a_line:
            return none
        misses = _off_the_line(terms, y, _best_fitting(terms, y, most))
    least = np.where(suspect, 0, _least_miss(problem))
    found = _is_far(misses, least)
    if found.any():
        found &= ~_is_like_its_field(problem, misses, _EXPLAINED * _least_miss(problem))
    if found.any() and found.sum() <= most and has_a_line:
        found &= _is_far(_off_the_line(terms, y, ~found), least, _EXPLAINED)
    found |= _has_lost_a_digit(problem)
    return found if found.sum() <= most else none


def _is_like_its_field(problem: Problem, misses: Array, within: float) -> Mask:
    """A whole field may be unlike the others, and the error in a new field must count it."""
    alike = np.zeros(len(misses), bool)
    for name in problem.field_names:
        rows = np.flatnonzero((problem.fields == name).to_numpy() & np.isfinite(misses))
        if len(set(problem.oils[rows])) > 1:
            middle = np.median(misses[rows])
            is_odd_field = abs(middle - np.nanmedian(misses)) > within
            alike[rows] = is_odd_field & (np.abs(misses[rows] - middle) < within)
    return alike


def _has_lost_a_digit(problem: Problem) -> Mask:
    """In API or T, which moves no estimate far, but gives the row a long lever on every fit."""
    if "rsb_scf_stb" not in (*problem.X, problem.property.column) or problem.target.is_own:
        return np.zeros(len(problem.y), bool)
    values = problem.X[problem.X.columns.intersection(["api", "temperature_f"])]
    return (values < _LOST_DIGIT * values.median()).any(axis=1).to_numpy()


def _least_miss(problem: Problem) -> float:
    if not problem.target.is_positive:
        return float(np.ptp(np.quantile(problem.y, [0.1, 0.9]))) or math.inf
    if problem.property.key == "rs":  # a curve, whose shapes all run far too low near its foot
        return math.inf
    return math.log(_LEAST_FACTOR.get(problem.target.quantity.dimension, _USUAL_FACTOR))


def _is_far(misses: Array, least: Array, share: float = 1) -> Mask:
    if not (known := misses[np.isfinite(misses)]).size:
        return np.zeros(len(misses), bool)
    limit = np.maximum(least, _FAR * robust_spread(known))
    return np.abs(misses - np.median(known)) > share * limit


def _linearised(problem: Problem) -> tuple[Array, Array]:
    """The target and the terms of a power law."""
    names = [name for name in problem.target.inputs if name in problem.X]
    inputs = Logarithms.wherever_possible(problem.X, names, basic=()).of(problem.X)
    y = np.log(problem.y) if problem.target.is_positive else problem.y
    return y, np.column_stack([np.ones(len(y)), inputs])


def _off_the_line(terms: Array, y: Array, fitted: Mask) -> Array:
    """How far each row lies from the line through the `fitted` rows, itself not among them."""
    solver = np.linalg.pinv(terms[fitted])
    misses = y - terms @ (solver @ y[fitted])
    misses[fitted] /= np.maximum(1 - np.einsum("ij,ji->i", terms[fitted], solver), 0.05)
    return misses


def _best_fitting(terms: Array, y: Array, worst: int) -> Mask:
    """All rows but the worst, which go a few at a time, since one slip can hide another."""
    kept = np.ones(len(y), bool)
    for count in np.unique(np.geomspace(1, worst, 8).round().astype(int)):
        order = np.argsort(-np.abs(_off_the_line(terms, y, kept)))
        kept = ~np.isin(np.arange(len(y)), order[:count])
    return kept
