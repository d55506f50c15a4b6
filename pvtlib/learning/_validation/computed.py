"""Tables that agree with a correlation better than any laboratory does."""

from collections.abc import Mapping

import numpy as np

from pvtlib._shared.arrays import Array, Mask
from pvtlib.learning._problems.problem import Problem

_ROWS_SAMPLED = 5000
_FEWEST_EQUAL, _SHARE_EQUAL = 6, 1 / 3  # oils
# Real oils miss even the correlation that was fitted to them by more, once in every few.
_FEWEST_CLOSE, _SHARE_CLOSE, _WIDE_RANGE = 15, 0.97, 2.0
_CLOSE_OVER_EQUAL = 15


def computed_warning(problem: Problem, estimates: Mapping[str, Array]) -> str:
    """If many rows equal one correlation but for rounding, or all of a varied table lie close."""
    if problem.target.sides:
        return ""
    rows, key = slice(None, None, 1 + len(problem.y) // _ROWS_SAMPLED), problem.property.key
    is_narrow = problem.target.quantity.dimension in ("volume_factor", "density") or key == "mu_o"
    rounding, y = 0.0003 if is_narrow else 0.003, problem.y[rows]
    is_varied = key != "mu_o" and y.max() / y.min() > (1.2 if is_narrow else _WIDE_RANGE)
    for method, values in estimates.items():
        ratios = values[rows] / y
        tests = [(1.0, rounding, _SHARE_EQUAL, _FEWEST_EQUAL)]
        tests.append((float(np.median(ratios)), rounding, _SHARE_EQUAL, _FEWEST_EQUAL))
        if is_varied:
            tests.append((1.0, _CLOSE_OVER_EQUAL * rounding, _SHARE_CLOSE, _FEWEST_CLOSE))
        for factor, tolerance, share, fewest in tests:
            matches = np.abs(ratios - factor) < tolerance * factor
            if matches.mean() >= share and _oils_among(problem, matches) >= fewest:
                name = problem.name(method) + ("" if factor == 1 else " times a constant")
                return (
                    f"{problem.property.quantity.symbol} looks computed, not measured: "
                    f"{100 * matches.mean():.0f} % of the rows are within {100 * tolerance:g} % of "
                    f"{name}. If it was, these errors say nothing of real oils."
                )
    return ""


def _oils_among(problem: Problem, matches: Mask) -> int:
    """In a table so long that it was sampled, the rows will do."""
    return len(set(problem.oils[matches])) if len(matches) == len(problem.y) else int(matches.sum())
