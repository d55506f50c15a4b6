"""How the methods do in each field, and in a field that they have not seen."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.result import Result
from pvtlib.learning._methods.formula import FormulaRegressor
from pvtlib.learning._study.contest import Contest
from pvtlib.learning._validation.comparison import Comparison

FEWEST_FIELDS = 3
NO_FIELD = "(not given)"


@dataclass(frozen=True, repr=False)
class NewField(Result):
    """Every method, with whole fields left out. Each field weighs the same.

    Attributes:
        rows: those of the problem's rows that have a field, and so are scored
        held_out: by method, the estimate of each such row by a fit that had not seen its field
        comparison: in which each field takes the place of an oil
        gross: of the scored rows, those that play no part in the choice
        in_these_fields: the method that is recommended for the fields that were studied
        required: the method to recommend whatever its error, as Rs must be the inverse of Pb
    """

    rows: Mask
    held_out: dict[str, Array]
    comparison: Comparison
    gross: Mask
    in_these_fields: str
    required: str = ""

    @cached_property
    def _judged(self) -> Comparison:
        return self.comparison._only(~self.gross)

    @cached_property
    def expected(self) -> float:
        """The error of the best of them in a new field, allowing for its being partly lucky."""
        if self.required:
            return self._judged.errors[self.required]
        best = self._judged.errors[self._judged.recommended]
        return max(best, self._judged.aape_after_selection())

    @cached_property
    def recommended(self) -> str:
        """The same as for these fields, unless another is expected to do better."""
        if self.required:
            return self.required
        own = self._judged.errors.get(self.in_these_fields, np.inf)
        return self._judged.recommended if self.expected < own else self.in_these_fields

    def table(self) -> pd.DataFrame:
        """Each method's errors in a new field, best first."""
        return self.comparison.table().drop(columns="Verdict")

    def _heading(self) -> str:
        return f"Errors in a new field, from {self.comparison.oils.max() + 1} left out in turn"


def new_field(contest: Contest, recommended: str, required: str = "") -> NewField | None:
    """None if there are too few fields. A row with no field could be of the one that is left out,
    so it is neither trained on nor scored."""
    lineup = contest.lineup
    if len(lineup.sound.field_names) < FEWEST_FIELDS:
        return None
    rows = (lineup.problem.fields != "").to_numpy()
    problem, gross = lineup.problem._only(rows), lineup.ranking.gross[rows]
    fields = pd.factorize(problem.fields, sort=True)[0]
    design = contest.design._replace(folds=2 * contest.design.folds, repeats=1, never_fitted=gross)
    fewest = min(len(set(problem.oils[~fold & ~gross])) for fold in design.deal(fields)[0])
    methods = {key: method for key, method in contest.fitted.items() if _can_fit(method, fewest)}
    held_out = {k: v[:1, rows] for k, v in contest.held_out.items() if k in lineup.fixed()}
    held_out |= design.held_out(methods, problem.X, problem.y, problem.oils, fields)
    compared = {key: held_out[key] for key in contest.estimators if key in held_out}
    # A few oils' favourite was chosen for their own basin.
    complexity = {key: max(place, 0) for key, place in contest.comparison.complexity.items()}
    changes: dict[str, Any] = {"held_out": compared, "complexity": complexity, "equal_oils": True}
    comparison = replace(contest.comparison, measured=problem.y, oils=fields, **changes)
    return NewField(
        rows, held_out, comparison, gross, recommended, required if required in compared else ""
    )


def _can_fit(method: Any, oils: int) -> bool:
    """A user's formula needs more oils than it has coefficients."""
    for wrapped in ("bubble_point", "estimator"):
        method = getattr(method, wrapped, method)
    formula = method.formula if isinstance(method, FormulaRegressor) else None
    return len(getattr(formula, "coefficients", ())) < oils


def by_field(study: Any, method: str) -> dict[str, dict[str, Any]]:
    """For each field: its oils, and a method's error there, as a studied field and as a new one."""
    problem, measure, new = study.problem, study._measure, study.new_field
    labels = problem.fields.replace("", NO_FIELD).to_numpy()

    def means(estimates: Array, rows: Mask | slice) -> pd.Series:
        errors = np.atleast_2d(np.abs(measure.errors(problem.y[rows], estimates))).mean(axis=0)
        weights = pd.Series(problem.weights[rows])
        return (weights * errors).groupby(labels[rows]).sum() / weights.groupby(labels[rows]).sum()

    columns = {"oils": pd.Series(problem.oils).groupby(labels).nunique()}
    columns[measure.key] = means(study._all_estimates[method], slice(None))
    if new and method in new.held_out:
        columns[measure.named("new_field")] = means(new.held_out[method], new.rows)
    return {
        name: {key: own[name].item() for key, own in columns.items() if name in own}
        for name in columns["oils"].index
    }


def fields_table(study: Any) -> pd.DataFrame:
    if not study.problem.field_names:
        return pd.DataFrame()
    measure, columns = study._measure, dict[str, pd.Series]()
    for_new_field = [study.new_field.recommended] if study.new_field else []
    for method in dict.fromkeys([*study.highlights(), *for_new_field]):
        own, name = pd.DataFrame.from_dict(by_field(study, method), "index"), study.name(method)
        columns |= {"Oils": own["oils"], name: own[measure.key]}
        is_shown = method in (study.recommended, *for_new_field) and study._is_fitted(method)
        if is_shown and measure.named("new_field") in own:
            columns[f"{name}, as a new field"] = own[measure.named("new_field")]
    return pd.DataFrame(columns).rename_axis("Field")
