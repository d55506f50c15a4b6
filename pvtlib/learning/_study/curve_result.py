"""The result of a study of a curve."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from pvtlib.learning._methods.base import learners
from pvtlib.learning._problems.curve import CurveProblem
from pvtlib.learning._study.lineup import CurveLineup
from pvtlib.learning._study.result import PropertyStudy
from pvtlib.learning._validation.curve_ranking import CurveRanking


@dataclass(frozen=True, repr=False)
class CurveStudy(PropertyStudy):
    """The study of a curve, whose methods have words of their own. Each model is a `CurveModel`."""

    ranking: CurveRanking

    _DESCRIPTIONS: ClassVar = {
        "paired": "{}",
        "scaled": "{} with a constant bend",
        "refit": "{} refitted",
        **{kind._key: "{} bent by " + kind._title for kind in learners()},
    }
    _FIXED: ClassVar = "shape"
    _FEWEST_TO_FIT: ClassVar = CurveLineup.fewest_to_compare

    @property
    def problem(self) -> CurveProblem:
        return self.ranking.problem

    @cached_property
    def short_equation(self) -> None:
        """A curve has none."""

    def description(self, method: str) -> str:
        is_default = method == self.problem.default
        return "the default curve" if is_default else super().description(method)

    def _base_name(self, method: str) -> str:
        shapes = self.models[method].estimator.shapes_
        names = {side: shapes[side]._built_on().name for side in self.problem.sides}
        if len(shapes) == 1:
            return names["below"]
        return " and ".join(f"{name} {side} Pb" for side, name in names.items())

    def finding(self) -> str:
        match = self.ranking.match
        return f"{super().finding()} {match.finding()}" if match else super().finding()

    def _violations(self, method: str) -> dict[str, float]:
        return self.models[method].violations()
