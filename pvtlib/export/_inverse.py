"""The search for the Rs at which a bubble-point model gives the pressure, as a loop of formulas.

It takes the steps that `InverseRegressor` takes, so that it finds the same root if there are
several: secants from Standing's Rs and, if those fail or an older model never took them,
Chandrupatla's (1997) method over the whole range of Rs.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pvtlib._shared.tracing.nodes import Loop
from pvtlib._shared.tracing.symbols import repeated
from pvtlib.correlations import solution_gas
from pvtlib.export._symbol_table import SymbolTable

_LOW, _HIGH = math.log(0.01), math.log(30_000.0)  # of Rs
_CLOSE, _NARROW = 1e-12, 1e-10  # in ln Pb, and in ln Rs
_USUAL_SLOPE, _SLOPES, _CLOSE_FOR_A_SECANT = 0.8, (0.1, 5.0), 1e-10
# A sheet has no loops, so each pass takes columns of its own. Among thousands of random oils the
# secants needed at most 7 passes, and the other method 8 or 9 as a rule and at most 23.
_SECANT_PASSES, _BRACKET_PASSES, _PASSES_AFTER_SECANTS = 12, 32, 16


def inverse(estimator: Any, X: SymbolTable) -> Any:
    fluid, bubble_point = X[estimator._fluid], estimator.bubble_point_

    def miss(log_rs: Any) -> Any:
        pb = bubble_point.predict(fluid.assign(rsb_scf_stb=np.exp(log_rs)))
        return np.log(pb / X["pressure_psia"])

    if estimator._by_secants:
        guess = np.log(solution_gas.standing.evaluate(X))
        rs = _by_secants(miss, guess)
        rs = rs + _by_bracket(miss, (rs == 0) & np.isfinite(guess), _PASSES_AFTER_SECANTS)
    else:
        rs = _by_bracket(miss, np.isfinite(X["pressure_psia"]), _BRACKET_PASSES)
    return np.where(rs > 0, rs, np.nan)


def _by_secants(miss: Callable[[Any], Any], guess: Any) -> Any:
    """Rs, or 0 if it is not found. x is the trial ln Rs and f its miss; x1 and f1 came before."""

    def advance(going: Any, rs: Any, x: Any, x1: Any, f1: Any) -> list[Any]:
        f = miss(x)
        slope = np.where(f1 == 0, _USUAL_SLOPE, np.clip((f - f1) / (x - x1), *_SLOPES))
        trial, is_close = x - f / slope, np.abs(f) < _CLOSE_FOR_A_SECANT
        found = is_close & (trial >= _LOW) & (trial <= _HIGH)
        return [~is_close & np.isfinite(trial), np.where(found, np.exp(trial), 0), trial, x, f]

    start = [np.isfinite(guess), 0, np.clip(guess, _LOW, _HIGH), 0, 0]
    return repeated(advance, start, Loop(_SECANT_PASSES))


def _by_bracket(miss: Callable[[Any], Any], wanted: Any, passes: int) -> Any:
    """As `_by_secants`. The root lies between x1 and x2, and the first two passes try the ends."""

    def advance(going: Any, rs: Any, x: Any, x1: Any, f1: Any, x2: Any, f2: Any) -> list[Any]:
        f = miss(x)
        same_side = f * f1 > 0
        x3, f3 = np.where(same_side, x1, x2), np.where(same_side, f1, f2)
        x2, f2 = np.where(same_side, x2, x1), np.where(same_side, f2, f1)
        is_narrow = np.abs(x2 - x) < _NARROW  # also when both ends miss on the same side
        found = (np.abs(f) <= _CLOSE) | (is_narrow & (f * f2 < 0))
        is_over = found | is_narrow | (np.isnan(f) & np.isnan(f2))
        trial = np.where(x == _HIGH, _LOW, x + _share(x, f, x2, f2, x3, f3) * (x2 - x))
        return [~is_over, np.where(found, np.exp(x), 0), trial, x, f, x2, f2]

    # The last three values only keep those two passes free of a division by zero.
    return repeated(
        advance, [wanted, 0, _HIGH, _LOW, 0, _LOW - 1, 1], Loop(passes, is_last_resort=True)
    )


def _share(x1: Any, f1: Any, x2: Any, f2: Any, x3: Any, f3: Any) -> Any:
    """How far to go from x1 to x2: along a parabola where that is safe, and else half way."""
    xi, phi = (x1 - x2) / (x3 - x2), (f1 - f2) / (f3 - f2)
    parabola = f1 / (f1 - f2) * f3 / (f3 - f2)
    parabola -= (x3 - x1) / (x2 - x1) * f1 / (f3 - f1) * f2 / (f2 - f3)
    share = np.where((1 - np.sqrt(1 - xi) < phi) & (phi < np.sqrt(xi)), parabola, 0.5)
    least = _CLOSE / 2 / np.abs(x2 - x1)
    return np.clip(share, least, 1 - least)
