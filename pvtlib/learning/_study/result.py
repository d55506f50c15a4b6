"""The result of a study, as numbers, tables and sentences."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.learning._methods.base import as_method, learners
from pvtlib.learning._methods.names import method_name
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.curve import CurveProblem
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.finding import finding, formula_findings, gain_findings
from pvtlib.learning._study.gains import Gain
from pvtlib.learning._study.lineup import FEWEST_OILS, CurveLineup, StartingPoint
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.curve_ranking import CurveRanking
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import Measure, measure_for

_FEWEST_TO_OVERRULE = 6


@dataclass(frozen=True, repr=False)
class PropertyStudy(Result):
    """What `study_property` returns.

    Attributes:
        ranking: the published correlations
        models: by method, each fitted on all the oils; the recommended one comes first
        comparison: every method on unseen oils; None if there are too few oils
        coefficients: those of the refit, beside the published ones
        aape_after_selection: the error to expect, allowing for the winner's luck. For a target that
            is not always positive it is an MAE, as every error then is
        gains: what each input that the user has added is worth
    """

    ranking: Ranking
    models: dict[str, Model]
    comparison: Comparison | None = None
    coefficients: pd.DataFrame = field(default_factory=pd.DataFrame)
    aape_after_selection: float | None = None
    start: StartingPoint | None = None
    gains: dict[str, Gain] = field(default_factory=dict)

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
        label, symbol = self.problem.target.quantity.label, self.problem.target.quantity.symbol
        return label if label == symbol else f"{capitalised(label)}, {symbol}"

    @property
    def _measure(self) -> Measure:
        return measure_for(self.problem.target.is_positive)

    @cached_property
    def formula_coefficients(self) -> dict[str, pd.DataFrame]:
        """For each of the user's formulas that was fitted, its values with their 90 % intervals."""
        problem = self.problem
        fitted = {key: self.models[key].estimator for key in problem.formulas if key in self.models}
        return {
            k: f.coefficient_table(problem.X, problem.y, problem.oils) for k, f in fitted.items()
        }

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
    def scores(self) -> dict[str, Any]:
        """Each method's `Scores`, or else `AbsoluteScores`, best first."""
        scores = self.ranking.scores | (self.comparison.scores if self.comparison else {})
        return dict(sorted(scores.items(), key=lambda item: self._measure.of(item[1])))

    def name(self, method: str) -> str:
        if method in self.problem.correlations:
            return self.problem.name(method)
        return method_name(self.problem.target, method)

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
        """By name, the estimates of unseen oils by the best published correlation, the
        recommended method, the user's formulas, and then the best of the other fitted ones."""
        estimates = self.estimates()
        others = sorted(self.scores, key=lambda method: method in self.ranking.scores)
        first = filter(None, [self.ranking.best, self.recommended, *self.formula_coefficients])
        chosen = list(dict.fromkeys([*first, *others]))[:most]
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

    def own_findings(self) -> list[str]:
        """A sentence on each input that the user has added, and on each of their formulas."""
        return [*gain_findings(self), *formula_findings(self)]

    def gains_table(self) -> pd.DataFrame:
        """For each added input, the best learner's error on unseen oils without it and with it."""
        heading = self._measure.heading
        columns = [
            "Learner",
            f"Without it, {heading}",
            f"With it, {heading}",
            "Gain",
            "Low",
            "High",
        ]
        rows = {
            name: [self.name(g.method), g.without, g.with_it, g.without - g.with_it, g.low, g.high]
            for name, g in self.gains.items()
        }
        return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Input")

    def to_dict(self) -> dict[str, Any]:
        content, target, error = self.ranking.to_dict(), self.problem.target, self._measure.key
        methods = {
            key: content["methods"].get(key) or self.ranking._entry(scores, self.estimates()[key])
            for key, scores in self.scores.items()
        }
        for key, entry in methods.items():
            entry |= self._against_others(key) | self._about_the_model(key)
        after = "aape_after_selection_pct" if target.is_positive else "mae_after_selection"
        return content | {
            "column": target.property.column,
            "inputs": [target.property.table_column(name) for name in target.inputs],
            "oils": self.problem.n_oils,
            "trained": "scaled" in self.models,
            "bundled_rows_withheld": self.start and self.start.rows_withheld,
            "recommended": self.recommended,
            "best_published": self.ranking.best or None,
            after: self.aape_after_selection,
            "methods": methods,
            "coefficients": _records(self.coefficients),
            "input_gains": {
                name: {
                    "method": g.method,
                    f"{error}_without": g.without,
                    f"{error}_with": g.with_it,
                }
                | {"gain": g.without - g.with_it, "low": g.low, "high": g.high}
                for name, g in self.gains.items()
            },
        }

    def _against_others(self, key: str) -> dict[str, Any]:
        if (comparison := self.comparison) is None or key not in comparison.scores:
            return {}
        entry: dict[str, Any] = {"beaten_by": comparison.beaten_by(key)}
        for role, other in {
            "recommended": self.recommended,
            "best_published": self.ranking.best,
        }.items():
            if other:
                gap = comparison.difference(key, other)._asdict()
                entry[f"{self._measure.short.lower()}_minus_{role}"] = gap
        return entry

    def _about_the_model(self, key: str) -> dict[str, Any]:
        if key not in self.models:
            return {}
        estimator = self.models[key].estimator
        entry: dict[str, Any] = {"violations_pct": self.violations[key]}
        if key in self.formula_coefficients:
            entry["formula"] = estimator.correlation_.equation
            entry["columns"] = self.models[key].columns
            entry["coefficients"] = _records(self.formula_coefficients[key])
            entry["converged"] = bool(estimator.converged_)
        elif key not in self.ranking.scores and (base := as_method(estimator)._built_on()):
            entry["built_on"] = base.key
        return entry


def _records(table: pd.DataFrame) -> dict[str, Any]:
    """As JSON can hold it."""
    return table.astype(object).where(table.notna(), None).to_dict("index")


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
