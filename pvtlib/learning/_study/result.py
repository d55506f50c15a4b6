"""The result of a study, as numbers, tables and sentences."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.learning._methods.base import as_method, learners
from pvtlib.learning._methods.names import FITTED_NAMES, method_name
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.curve import CurveProblem
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.finding import finding
from pvtlib.learning._study.lineup import FEWEST_OILS, CurveLineup, StartingPoint
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.curve_ranking import CurveRanking
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import Scores

_FEWEST_TO_OVERRULE = 6


@dataclass(frozen=True, repr=False)
class PropertyStudy(Result):
    """What `study_property` returns.

    Attributes:
        ranking: the published correlations
        models: by method, each fitted on all the oils; the recommended one comes first
        comparison: every method on unseen oils; None if there are too few oils
        coefficients: those of the refit, beside the published ones
        aape_after_selection: the error to expect, allowing for the winner's luck
    """

    ranking: Ranking
    models: dict[str, Model]
    comparison: Comparison | None = None
    coefficients: pd.DataFrame = field(default_factory=pd.DataFrame)
    aape_after_selection: float | None = None
    start: StartingPoint | None = None

    _NAMES: ClassVar = FITTED_NAMES
    # Of each method that is built on a correlation, whose name fills the braces.
    _DESCRIPTIONS: ClassVar = {
        "scaled": "{} times a constant",
        "refit": "{} refitted",
        **{kind._key: kind._title + " on {}" for kind in learners()},
    }
    _FIXED: ClassVar = "correlation"
    _FEWEST_TO_FIT: ClassVar = FEWEST_OILS

    @property
    def problem(self) -> Problem:
        return self.ranking.problem

    @property
    def title(self) -> str:
        quantity = self.problem.property.quantity
        return f"{capitalised(quantity.label)}, {quantity.symbol}"

    @property
    def recommended(self) -> str:
        if self.comparison is None:
            return self.ranking.best
        choice, scores = self.comparison.recommended, self.comparison.scores
        if not self.start or self.problem.n_oils >= _FEWEST_TO_OVERRULE:
            return choice
        # One of a dozen correlations often wins on each of so few oils by chance alone.
        return choice if scores[choice].aape_pct < scores["adapted"].aape_pct / 2 else "adapted"

    @cached_property
    def violations(self) -> dict[str, dict[str, float]]:
        return {key: model.violations() for key, model in self.models.items()}

    @property
    def scores(self) -> dict[str, Scores]:
        scores = self.ranking.scores | (self.comparison.scores if self.comparison else {})
        return dict(sorted(scores.items(), key=lambda item: item[1].aape_pct))

    def name(self, method: str) -> str:
        if method in self.problem.correlations:
            return self.problem.name(method)
        return self._NAMES.get(method) or method_name(self.problem.target, method)

    def description(self, method: str) -> str:
        """The name, with what a fitted method is built on."""
        if method == "adapted":
            is_recombined = self.start and self.start.model.method == "recombined"
            return (
                "the recombined gas analysis, calibrated"
                if is_recombined
                else "the bundled model, adapted"
            )
        if method in self._DESCRIPTIONS and (base := self._base_name(method)):
            return self._DESCRIPTIONS[method].format(base)
        return self.name(method)

    def _base_name(self, method: str) -> str:
        base = as_method(self.models[method].estimator)._built_on()
        return base.name if base else ""

    def estimates(self) -> dict[str, Array]:
        """By method, the estimate of each scored row. A fitted method had not seen its oil, and
        has a row of estimates for each repeat."""
        return self.ranking.estimates | (self.comparison.held_out if self.comparison else {})

    def leaders(self, most: int = 4) -> dict[str, Array]:
        """By name, the estimates of unseen oils by the best published correlation, by the
        recommended method, and then by the best of the other fitted ones."""
        estimates = self.estimates()
        others = sorted(self.scores, key=lambda method: method in self.ranking.scores)
        chosen = list(dict.fromkeys([self.ranking.best, self.recommended, *others]))[:most]
        return {self.name(method): estimates[method] for method in chosen}

    def table(self) -> pd.DataFrame:
        """Each method's errors, best first."""
        table, verdicts = self.ranking._table(self.scores, self.estimates()), self.ranking._flaws()
        if self.comparison:
            for method in self.comparison.scores:
                verdicts[method] = self.comparison._verdict(method, self.recommended, self.name)
        verdicts[self.recommended] = "recommended"
        table["Verdict"] = [verdicts.get(method, "") for method in table.index]
        return table.rename(self.name)

    def _heading(self) -> str:
        return f"{self.title}. {self.finding()}"

    def interval(self, method: str) -> str:
        """How far from the model's estimate 90 % of oils lie."""
        return self.models[method]._usual_interval(self.problem)

    def notes(self) -> list[str]:
        """Which rows were scored, and which methods were not."""
        notes, withheld = self.problem.notes(), self.start.rows_withheld if self.start else 0
        if self.start and self.start.model.method == "recombined":
            notes.append("Every row has a gas analysis, so the bundled model is the recombined one")
        if withheld:
            notes.append(
                f"The bundled model was trained again without its {withheld} rows of these oils"
            )
        notes += [
            f"{self.name(m)} is not ranked: {why}" for m, why in self.ranking.not_ranked.items()
        ]
        return [f"{note}." for note in notes]

    def finding(self) -> str:
        """The recommendation and its evidence, in a few sentences."""
        return finding(self)

    def to_dict(self) -> dict[str, Any]:
        content = self.ranking.to_dict()
        methods = {
            key: content["methods"].get(key) or self.ranking._entry(scores, self.estimates()[key])
            for key, scores in self.scores.items()
        }
        if (comparison := self.comparison) is not None:
            references = {"recommended": self.recommended, "best_published": self.ranking.best}
            for key in comparison.scores:
                methods[key]["beaten_by"] = comparison.beaten_by(key)
                for role, other in references.items():
                    methods[key][f"aape_minus_{role}"] = comparison.difference(key, other)._asdict()
        for key, model in self.models.items():
            methods[key]["violations_pct"] = self.violations[key]
            if key not in self.ranking.scores and (base := as_method(model.estimator)._built_on()):
                methods[key]["built_on"] = base.key
        return content | {
            "oils": self.problem.n_oils,
            "trained": "refit" in self.models,
            "bundled_rows_withheld": self.start and self.start.rows_withheld,
            "recommended": self.recommended,
            "best_published": self.ranking.best,
            "aape_after_selection_pct": self.aape_after_selection,
            "methods": methods,
            "coefficients": self.coefficients.to_dict("index"),
        }


@dataclass(frozen=True, repr=False)
class CurveStudy(PropertyStudy):
    """The study of a curve, whose methods have words of their own. Each model is a `CurveModel`."""

    ranking: CurveRanking

    _NAMES: ClassVar = FITTED_NAMES | {
        "paired": "Best shape on each side",
        "scaled": "Constant bend",
    }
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
        return f"{finding(self)} {match.finding()}" if match else finding(self)
