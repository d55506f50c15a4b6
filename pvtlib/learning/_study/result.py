"""The result of a study, as numbers, tables and sentences."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.labels import with_symbols
from pvtlib._shared.parallel import processes
from pvtlib._shared.result import Result
from pvtlib._shared.text import capitalised
from pvtlib.errors import unknown_name
from pvtlib.learning._equations.equation import Equation, equation_of
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._methods.matched import MATCHED
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.cautions import cautions, study_warnings
from pvtlib.learning._study.fields import NewField, fields_table
from pvtlib.learning._study.finding import (
    advice,
    finding,
    formula_findings,
    gain_findings,
    short_finding,
)
from pvtlib.learning._study.gains import Gain, gains_table
from pvtlib.learning._study.holdout import HeldOutTest, held_out_test
from pvtlib.learning._study.lineup import FEWEST_OILS, Lineup, StartingPoint, lineup_for
from pvtlib.learning._study.naming import MethodNames
from pvtlib.learning._study.records import study_record
from pvtlib.learning._study.refits import REFIT, Refit, refits_table
from pvtlib.learning._study.short import ShortEquation, short_equation
from pvtlib.learning._study.statistics import estimates_table, statistics_table
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.importance import importance
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import Measure, measure_for, score
from pvtlib.learning._validation.trends import ANY_TREND, breaks_near_the_oils


@dataclass(frozen=True, repr=False)
class PropertyStudy(MethodNames, Result):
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
        new_field: every method with whole fields left out; None with fewer than three fields

    The `scores` are of every row. Those in `ranking.gross` play no part in the fits, the choice,
    `aape_after_selection` or the intervals.
    """

    ranking: Ranking
    models: dict[str, Model]
    comparison: Comparison | None = None
    coefficients: pd.DataFrame = field(default_factory=pd.DataFrame)
    aape_after_selection: float | None = None
    start: StartingPoint | None = None
    gains: dict[str, Gain] = field(default_factory=dict)
    refits: dict[str, Refit] = field(default_factory=dict)
    new_field: NewField | None = None
    _design: Design | None = None
    _choice: str = ""
    _breaks: dict[str, dict[str, float]] = field(default_factory=dict)
    _inverts: bool | None = None  # whether this Rs could be made the inverse of Pb
    _without_neighbours: Array | None = None
    _matched: Array | None = None  # of a table of one oil: each row, by a match made without it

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
        problem = self._sound
        fitted = {key: self.models[key].estimator for key in problem.formulas if key in self.models}
        return {
            k: f.coefficient_table(problem.X, problem.y, problem.oils) for k, f in fitted.items()
        }

    @property
    def recommended(self) -> str:
        return self._choice or (self._judged.recommended if self._judged else self.ranking.best)

    @cached_property
    def _sound(self) -> Problem:
        return self.problem._only(~self.ranking.gross)

    @cached_property
    def _judged(self) -> Comparison | None:
        """The comparison without the gross errors, on which the choice is made."""
        return self.comparison and self.comparison._only(~self.ranking.gross)

    def _expected_error(self) -> float:
        assert self._judged is not None
        if self._inverts:  # it was not chosen by its own error
            return self._judged.errors[self.recommended]
        return self._judged.aape_after_selection()

    @cached_property
    def violations(self) -> dict[str, dict[str, float]]:
        """By model and by physical rule, the per cent of the points at and between these oils
        that break it."""
        return {key: self._violations(key) for key in self.models}

    def _violations(self, method: str) -> dict[str, float]:
        if method not in self._breaks:
            self._breaks[method] = breaks_near_the_oils(self._estimator(method), self._sound)
        return self._breaks[method]

    @property
    def scores(self) -> dict[str, Any]:
        """Each method's `Scores`, or else `AbsoluteScores`, best first."""
        scores = self.ranking.scores | (self.comparison.scores if self.comparison else {})
        sound = self.ranking._sound_scores | (self._judged.scores if self._judged else {})
        if self._matched is not None:
            scores[MATCHED] = sound[MATCHED] = score(self.problem.y, self._matched)
        return {m: scores[m] for m in sorted(scores, key=lambda m: self._measure.of(sound[m]))}

    @cached_property
    def _sound_scores(self) -> dict[str, Any]:
        if self.ranking.gross.any():
            return self.ranking._without_gross(self._all_estimates)
        return self._all_scores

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
        return self._once("model", method, lambda: self._model_of(method, estimator, lineup))

    def _model_of(self, method: str, estimator: Any, lineup: Lineup) -> Model:
        model = lineup.model(method, estimator, self._all_estimates[method])
        if (new := self.new_field) and method in new.held_out:
            return lineup.in_a_new_field(model, new.rows, new.held_out[method])
        return model

    def test(self, table: pd.DataFrame) -> HeldOutTest:
        """Score every method on a second table, such as `read_oils("new wells.csv").data`.

        Nothing is fitted or chosen again. An oil that this study had is not scored.
        """
        return held_out_test(self, table)

    def fields_table(self) -> pd.DataFrame:
        """Each field's average error by the `highlights`, and as a new field. Empty if the table
        names no fields."""
        return fields_table(self)

    def equation(self, method: str = "") -> Equation | None:
        """Any method or refit with its numbers in; by default the recommended one. None for one
        that cannot be written out, such as a Gaussian process."""
        estimator, X = self._estimator(method := method or self.recommended), self._sound.X
        published = self.problem.correlations.get(method)
        ranges = published.ranges if published else None
        return self._once("equation", method, lambda: equation_of(estimator, X, ranges))

    def broken_trends(self, method: str) -> float | None:
        """The per cent of the points at and between these oils at which it moves the wrong way
        with some input. None if no trend is known."""
        return self._violations(method)[ANY_TREND] if self.problem.target.trends else None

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
        design = design and design._replace(never_fitted=None)
        with processes(1, 0):
            return importance(estimator, self._sound, inputs, design)

    def estimates(self) -> dict[str, Array]:
        """By method, the estimate of each scored row. A fitted method had not seen its oil, and
        has a row of estimates for each repeat."""
        own = {} if self._matched is None else {MATCHED: self._matched}
        return self.ranking.estimates | (self.comparison.held_out if self.comparison else own)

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
        if self._judged:
            for method in self._judged.scores:
                verdicts[method] = self._judged._verdict(method, self.recommended, self.name)
        verdicts[self.recommended] = "recommended"
        if self.new_field:
            table.insert(1, "In a new field", pd.Series(self.new_field.comparison.errors))
        if self.problem.target.trends:
            table["Wrong trend %"] = [self.broken_trends(method) for method in table.index]
        table["Verdict"] = [verdicts.get(method, "") for method in table.index]
        return table.rename(self.name)

    def refits_table(self) -> pd.DataFrame:
        """Each correlation as published and refitted, best first: its error on unseen oils, and the
        share of the points near the oils at which it breaks a trend."""
        return refits_table(self)

    def estimates_table(self) -> pd.DataFrame:
        """Each row's estimate by every method that had not seen its oil, in each repeat."""
        return estimates_table(self)

    def statistics(self) -> pd.DataFrame:
        """Every method's scores on unseen oils and on its training oils, also by API and field."""
        return statistics_table(self)

    def _heading(self) -> str:
        return f"{self.title}. {self.finding()}"

    def interval(self, method: str) -> str:
        """How far from the model's estimate 90 % of oils lie."""
        return self.model(method)._usual_interval(self._sound)

    def _half_widths(self) -> pd.Series | None:
        """Of the recommended model's interval at each of these oils."""
        model, problem = self.model(), self._sound
        if model.log_half_width is None or problem.target.sides:
            return None
        return model._half_widths_at(problem).dropna()

    def notes(self) -> list[str]:
        """Which rows were scored, and which methods were not."""
        notes = self.problem.notes()
        if self._is_recombined:
            notes.append("Every row has a gas analysis, so Pb is also found by recombining it")
        notes += [
            f"{self.name(m)} is not ranked: {why}" for m, why in self.ranking.not_ranked.items()
        ]
        return [f"{with_symbols(note)}." for note in notes]

    def finding(self) -> str:
        """The recommendation and its evidence, in a few sentences."""
        return " ".join([finding(self), *cautions(self)])

    def warnings(self) -> list[str]:
        """Of whatever may make these scores look better than they are."""
        return study_warnings(self)

    def advice(self) -> list[str]:
        """What to use and how wrong it is, in plain words."""
        return [*advice(self), *cautions(self)]

    def short_finding(self) -> str:
        """Which the best short equation is, and what it costs. Empty if there is none."""
        return short_finding(self)

    def own_findings(self) -> list[str]:
        """A sentence on each input that the user has added, and on each of their formulas."""
        return [*gain_findings(self), *formula_findings(self)]

    def gains_table(self) -> pd.DataFrame:
        """For each added input, the best learner's error on unseen oils without it and with it."""
        return gains_table(self)

    def to_dict(self) -> dict[str, Any]:
        return study_record(self)
