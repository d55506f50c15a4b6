"""The result of a study, as numbers, tables and sentences."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.parallel import processes
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.errors import unknown_name
from pvtlib.learning._equations.equation import Equation, equation_of
from pvtlib.learning._methods.base import as_method, learners
from pvtlib.learning._methods.names import PLAIN_NAMES, method_name
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.finding import (
    advice,
    finding,
    formula_findings,
    gain_findings,
    short_finding,
)
from pvtlib.learning._study.gains import Gain
from pvtlib.learning._study.lineup import FEWEST_OILS, StartingPoint, lineup_for
from pvtlib.learning._study.records import study_record
from pvtlib.learning._study.refits import REFIT, Refit, refits_table
from pvtlib.learning._study.short import ShortEquation, short_equation
from pvtlib.learning._study.statistics import estimates_table, statistics_table
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.importance import importance
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import Measure, measure_for
from pvtlib.learning._validation.trends import broken_at_the_oils

_FEWEST_TO_OVERRULE = 6


@dataclass(frozen=True, repr=False)
class PropertyStudy(Result):
    """What `study_property` returns.

    Attributes:
        ranking: the published correlations
        models: by method, each fitted on all the oils; the recommended one comes first
        comparison: every method on unseen oils; None if there are too few oils
        coefficients: those of the refit, beside the published ones
        aape_after_selection: the error to expect on a new oil, since a winner is partly lucky. For
            a target that is not always positive it is an MAE, as every error then is
        gains: what each input that the user has added is worth
        refits: by its key, each correlation refitted. As a method, Glasø's is called refit_glaso
    """

    ranking: Ranking
    models: dict[str, Model]
    comparison: Comparison | None = None
    coefficients: pd.DataFrame = field(default_factory=pd.DataFrame)
    aape_after_selection: float | None = None
    start: StartingPoint | None = None
    gains: dict[str, Gain] = field(default_factory=dict)
    refits: dict[str, Refit] = field(default_factory=dict)
    _design: Design | None = None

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

    @cached_property
    def _all_scores(self) -> dict[str, Any]:
        return {REFIT + key: refit.scores for key, refit in self.refits.items()} | self.scores

    @cached_property
    def _all_estimates(self) -> dict[str, Array]:
        return self.estimates() | {REFIT + key: r.held_out for key, r in self.refits.items()}

    def _estimator(self, method: str) -> Any:
        """Fitted on all the oils."""
        if method in self.models:
            return self.models[method].estimator
        if method not in self._all_scores:
            raise unknown_name("method", method, self._all_scores)
        if method not in self.scores:
            return self.refits[method.removeprefix(REFIT)].estimator
        if method == "bundled" and self.start:
            return self.start.model.estimator
        return self.ranking._estimator(method)

    def _is_fitted(self, method: str) -> bool:
        return method not in self.ranking.scores and method != "bundled"

    @cached_property
    def _known(self) -> dict[tuple[str, str], Any]:
        """What is dear to work out for a method. No field, which `replace` would hand to a copy."""
        return {}

    def _once(self, what: str, method: str, work: Callable[[], Any]) -> Any:
        if (what, method) not in self._known:
            self._known[what, method] = work()
        return self._known[what, method]

    def model(self, method: str = "") -> Model:
        """That of any method or refit, ready to save; by default the recommended one."""
        if (method := method or self.recommended) in self.models:
            return self.models[method]
        estimator, lineup = self._estimator(method), lineup_for(self.problem, start=self.start)
        held_out = self._all_estimates[method]
        return self._once("model", method, lambda: lineup.model(method, estimator, held_out))

    def equation(self, method: str = "") -> Equation | None:
        """Any method or refit with its numbers in; by default the recommended one. None for one
        that cannot be written out, such as a Gaussian process."""
        estimator, X = self._estimator(method := method or self.recommended), self.problem.X
        published = self.problem.correlations.get(method)
        ranges = published.ranges if published else None
        return self._once("equation", method, lambda: equation_of(estimator, X, ranges))

    def broken_trends(self, method: str) -> float | None:
        """The per cent of these rows at which it moves the wrong way with some input. None if no
        trend is known."""
        estimator = self._estimator(method)
        return self._once("trends", method, lambda: broken_at_the_oils(estimator, self.problem))

    @cached_property
    def short_equation(self) -> ShortEquation | None:
        """The best of at most ten coefficients: searched for, refitted, published or your own."""
        return short_equation(self)

    def network_weights(self) -> pd.DataFrame:
        """The ANN as a table, as `ANNRegressor.weights` gives it; empty if there is none."""
        network: Any = self.models["ann"].estimator if "ann" in self.models else None
        if not hasattr(network, "learner_inputs"):  # a curve has one for each side
            return pd.DataFrame()
        return network.learner_.weights(list(network.learner_inputs(self.problem.X)))

    def network_equation(self) -> Equation | None:
        """What the ANN's output r corrects: the estimate is this times exp(r), or plus r if the
        target is not always positive."""
        if self.network_weights().empty:
            return None
        base = copy(self.models["ann"].estimator)
        base.learner_ = None
        return equation_of(base, self.problem.X)

    def importance(self, method: str = "") -> pd.Series:
        """By input, how much the error on unseen oils rises when its values are shuffled."""
        estimator = self._estimator(method := method or self.recommended)
        inputs = list(dict.fromkeys(as_method(estimator)._columns(self.problem.X)))
        design = self._design if self._is_fitted(method) else None
        with processes(1, 0):
            return importance(estimator, self.problem, inputs, design)

    def name(self, method: str) -> str:
        if method in self.problem.correlations:
            return self.problem.name(method)
        if method in ("bundled", "adapted") and self._is_recombined:
            return {"bundled": "Recombined gas", "adapted": "Recombined gas, calibrated"}[method]
        name = PLAIN_NAMES.get(method) or method_name(self.problem.target, method)
        return f"{name} (found nothing)" if self._found_nothing(method) else name

    @property
    def _is_recombined(self) -> bool:
        return bool(self.start and self.start.model.method == "recombined")

    def _found_nothing(self, method: str) -> bool:
        """Whether it is a GMDH that grew no neuron, and so is only a constant."""
        if method != "gmdh" or method not in self.models:
            return False
        estimator = self.models[method].estimator
        parts = getattr(estimator, "shapes_", {"": estimator}).values()
        return not any(getattr(getattr(part, "learner_", None), "neurons_", ()) for part in parts)

    def description(self, method: str) -> str:
        """The name, with what a fitted method is built on."""
        if method in ("bundled", "adapted") and self.start:
            what = "the median of the published correlations"
            if self._is_recombined:
                what = "the recombined gas analysis"
            return what if method == "bundled" else f"{what}, calibrated to these oils"
        if method == "equation":
            return "the searched equation"
        if method in self._DESCRIPTIONS and (base := self._base_name(method)):
            if self._found_nothing(method):
                return self._DESCRIPTIONS["scaled"].format(base) + " (GMDH found nothing to add)"
            return self._DESCRIPTIONS[method].format(base)
        return self.name(method)

    def _base_name(self, method: str) -> str:
        base = as_method(self.models[method].estimator)._built_on()
        return base.name if base else ""

    def estimates(self) -> dict[str, Array]:
        """By method, the estimate of each scored row. A fitted method had not seen its oil, and
        has a row of estimates for each repeat."""
        return self.ranking.estimates | (self.comparison.held_out if self.comparison else {})

    def highlights(self) -> list[str]:
        """The recommended method, the best short equation and the best published correlation."""
        short = self.short_equation and self.short_equation.method
        return list(dict.fromkeys(filter(None, [self.recommended, short, self.ranking.best])))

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
        if self.problem.target.trends:
            table["Wrong trend %"] = [self.broken_trends(method) for method in table.index]
        table["Verdict"] = [verdicts.get(method, "") for method in table.index]
        return table.rename(self.name)

    def refits_table(self) -> pd.DataFrame:
        """Each correlation as published and refitted, best first: its error on unseen oils, and the
        share of the rows at which it moves the wrong way with some input."""
        return refits_table(self)

    def estimates_table(self) -> pd.DataFrame:
        """Each row's estimate by every method that had not seen its oil, in each repeat."""
        return estimates_table(self)

    def statistics(self) -> pd.DataFrame:
        """Every method's scores on unseen oils and on its training oils, in all and by API."""
        return statistics_table(self)

    def _heading(self) -> str:
        return f"{self.title}. {self.finding()}"

    def interval(self, method: str) -> str:
        """How far from the model's estimate 90 % of oils lie."""
        return self.model(method)._usual_interval(self.problem)

    def notes(self) -> list[str]:
        """Which rows were scored, and which methods were not."""
        notes = self.problem.notes()
        if self._is_recombined:
            notes.append("Every row has a gas analysis, so Pb is also found by recombining it")
        notes += [
            f"{self.name(m)} is not ranked: {why}" for m, why in self.ranking.not_ranked.items()
        ]
        return [f"{note}." for note in notes]

    def finding(self) -> str:
        """The recommendation and its evidence, in a few sentences."""
        return finding(self)

    def advice(self) -> list[str]:
        """What to use and how wrong it is, in plain words."""
        return advice(self)

    def short_finding(self) -> str:
        """Which the best short equation is, and what it costs. Empty if there is none."""
        return short_finding(self)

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
        return study_record(self)
