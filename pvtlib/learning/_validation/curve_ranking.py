"""The published shapes of a curve, scored on the same stages."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.curve import CurveRegressor
from pvtlib.learning._problems.curve import ABOVE, CurveProblem
from pvtlib.learning._problems.stages import complete, curve_numbers
from pvtlib.learning._validation.curve_match import CurveMatch, match_problem
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import Scores, best_first, score

# A stage that is this many times off every shape is odd.
_ODD = {"rs": 1.5, "mu_o": 1.5, "bo": 1.08, "rho_o": 1.08}


def _curve_of(problem: CurveProblem, method: str) -> CurveRegressor:
    side, key = problem.shapes[method]
    return CurveRegressor.published(problem.target, **{side: key})


def _side_errors(problem: CurveProblem, estimates: Array) -> dict[str, float]:
    """The AAPE on each side of the bubble point."""
    return {
        side: score(problem.y[rows], estimates[..., rows], problem.oils[rows]).aape_pct
        for side, rows in problem.sides.items()
    }


@dataclass(frozen=True, repr=False)
class CurveRanking(Ranking):
    """Each method is the default curve with another shape on one side of the bubble point.

    Every oil weighs the same. `not_monotone` lists the methods whose curve turns back, or has a
    gap, for one of the oils: they are ranked, but never recommended.
    """

    problem: CurveProblem
    not_monotone: tuple[str, ...] = ()

    @property
    def usable(self) -> list[str]:
        """The methods that may be recommended, best first."""
        return [m for m in self._sound_scores if m not in self._flaws()] or [self.problem.default]

    @property
    def best(self) -> str:
        return self.usable[0]

    @cached_property
    def match(self) -> CurveMatch | None:
        """If the table holds one oil, with enough stages: each correlation matched to it."""
        if curve_numbers(self.problem.X).max() > 0:
            return None
        return found if (found := match_problem(self.problem)).matches else None

    def estimator(self, method: str) -> CurveRegressor:
        """A method's curve, ready to predict."""
        return _curve_of(self.problem, method)

    _estimator = estimator

    def _table(self, scores: Mapping[str, Scores], estimates: Mapping[str, Array]) -> pd.DataFrame:
        """With the AAPE below and above Pb, if both were measured."""
        # Any curve through its anchors has a fine r².
        table = super()._table(scores, estimates).drop(columns=["Min %", "SD %", "r²"])
        if len(self.problem.sides) > 1:
            errors = pd.DataFrame([_side_errors(self.problem, estimates[m]) for m in scores])
            for place, side in enumerate(errors, list(table).index("Bias %")):
                table.insert(place, f"{side.capitalize()} Pb %", errors[side].to_numpy())
        return table

    def _entry(self, scores: Scores, estimates: Array) -> dict[str, Any]:
        return asdict(scores) | {"aape_pct_by_side": _side_errors(self.problem, estimates)}

    def _flaws(self) -> dict[str, str]:
        return super()._flaws() | dict.fromkeys(self.not_monotone, "not monotone")

    def outliers(self) -> dict[Any, float]:
        """Stages far from every shape, with measured / the shapes' median. They stay in."""
        estimates, misses = pd.DataFrame(self.estimates, self.problem.X.index), self._log_misses
        nearest = (
            np.log(estimates.where(estimates > 0).div(self.problem.y, axis=0)).abs().min(axis=1)
        )
        return np.exp(
            misses[nearest[misses.index] > np.log(_ODD[self.problem.property.key])]
        ).to_dict()

    def to_dict(self) -> dict[str, Any]:
        content, problem = super().to_dict(), self.problem
        for method, entry in content["methods"].items():
            entry["monotone"] = method not in self.not_monotone
        curve = {"oils": problem.n_oils, "anchor_rows": len(problem.anchors)}
        about = curve | {"basis": problem.basis, "default": problem.default}
        return content | {"curve": about, "match": self.match and self.match.to_dict()}


def rank_shapes(problem: CurveProblem) -> CurveRanking:
    known = complete(problem.X, problem.target)
    estimates, not_monotone = {}, []
    outside: dict[str, int | None] = {}
    for method, (side, _) in problem.shapes.items():
        estimator, source = _curve_of(problem, method), problem.correlations[method].source
        estimates[method] = estimator.at(known)
        if estimator.turns_back(known).any():
            not_monotone.append(method)
        # Below Pb the range of a saturated oil's pressure is a range of Pb.
        oil = known | ({"pressure_psia": known["pb_psia"]} if side == "below" else {})
        beyond = source.outside_range(oil, np.full(len(problem.y), np.nan)) if source else {}
        outside[method] = int(
            (np.any([*beyond.values()], 0) & problem.sides.get(side, False)).sum()
        )
        if not (source and source.range_is_known):
            outside[method] = None
    scores = best_first(problem.y, estimates, problem.oils)
    not_ranked = {
        method: "it is not made for some of these oils, or needs a column that they lack"
        for side in problem.sides
        for key in list(problem.target.sides[side].correlations)[1:]
        if (method := ABOVE * (side == "above") + key) not in scores
    }
    return CurveRanking(problem, estimates, scores, outside, not_ranked, tuple(not_monotone))
