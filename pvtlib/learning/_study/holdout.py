"""A study's methods, scored on a second table that played no part in it."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.result import Result
from pvtlib._shared.same_oil import separator_repeats
from pvtlib._shared.text import count, row_list
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._problems.fields import name_keys, with_standard_labels
from pvtlib.learning._problems.oils import oil_groups
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.lineup import lineup_for
from pvtlib.learning._validation.ranking import Ranking
from pvtlib.learning._validation.scores import best_first, scores_table

_ROUNDED, _FEWEST_COLUMNS = 0.015, 4  # so many numbers do not agree so well by chance


@dataclass(frozen=True, repr=False)
class HeldOutTest(Result):
    """What `PropertyStudy.test` returns.

    Attributes:
        problem: the rows of the second table that are scored
        scores: by method, best first
        coverage: by method that has an interval, the per cent of the rows that it holds
        in_both: the rows that are not scored, since the study had their oils
        warnings: on those rows, and on any others that may be of a studied oil
    """

    study: Any
    problem: Problem
    estimates: dict[str, Array]
    scores: dict[str, Any]
    coverage: dict[str, float]
    in_both: pd.Index
    warnings: list[str]

    @cached_property
    def _ranking(self) -> Ranking:
        return lineup_for(self.problem).ranking

    def table(self) -> pd.DataFrame:
        """Each method's errors on the second table, beside the error that the study gave it."""
        study, measure = self.study, self.study._measure
        table = scores_table(self.scores, self.problem.property.column)
        stated = [measure.of(study._all_scores[method]) for method in table.index]
        table.insert(1, f"In the study, {measure.heading}", stated)
        return table.assign(**{"In the interval %": pd.Series(self.coverage)}).rename(study.name)

    def finding(self) -> str:
        study, choice, best = self.study, self.study.recommended, next(iter(self.scores))
        error, opening = study._measure.text, f"On the test table's {self.problem.size}"
        if choice not in self.scores:
            return f"{opening}, the recommended model cannot be scored: it lacks an input."
        text = f"{opening}, the recommended model errs by {error(self.scores[choice])}"
        if choice in self.coverage:
            text += f", and its 90 % interval holds {self.coverage[choice]:.0f} %"
        if rows := self._ranking._gross_rows():
            sound = self._ranking._without_gross(self.estimates)
            return (
                f"{text}. But check {row_list(rows)} there for a mistyped number. On the other "
                f"rows it errs by {error(sound[choice])}, and the best is "
                f"{study.name(next(iter(sound)))}."
            )
        if best == choice:
            return f"{text}. No method does better there."
        return f"{text}. The best there is {study.name(best)}, at {error(self.scores[best])}."

    _heading = finding

    def to_dict(self) -> dict[str, Any]:
        sound = self._ranking._without_gross(self.estimates)
        methods = {
            method: asdict(scores)
            | {"coverage_pct": self.coverage.get(method)}
            | self._ranking._sound_entry(sound[method])
            for method, scores in self.scores.items()
        }
        size: dict[str, Any] = {"rows": len(self.problem.y), "oils": self.problem.n_oils}
        size["gross_error_rows"] = self._ranking._gross_rows()
        return size | {"rows_in_both": self.in_both.tolist(), "methods": methods}


def held_out_test(study: Any, table: pd.DataFrame) -> HeldOutTest:
    whole = study.problem._on(table)
    if study.problem.target.is_positive and (whole.y <= 0).any():
        raise InputError(f"{whole.property.column} is always positive in the study, but not here.")
    in_both = _in_both(study.problem, whole)
    if in_both.all():
        raise InputError("Every oil of the test table is in the study's table too.")
    problem, estimates, lacking = whole._only(~in_both), {}, []
    for method in study._all_scores:
        estimator = study._estimator(method)
        if set(as_method(estimator)._columns(study.problem.X)) <= set(problem.X):
            columns = problem.X.columns.intersection(study.problem.X.columns)
            estimates[method] = estimator.predict(problem.X[columns])
        else:
            lacking.append(study.name(method))
    oils = problem.oils if problem.weighs_oils_equally else None
    scores = best_first(problem.y, estimates, oils, study._measure)
    with_interval = (m for m in scores if m in study.models and study.interval(m) != "none")
    coverage = {method: study.models[method]._coverage(problem) for method in with_interval}
    texts = _overlap_warnings(whole.X.index[in_both], _same_names(study.problem, problem))
    texts += [f"The test table lacks an input of {', '.join(lacking)}."] if lacking else []
    return HeldOutTest(study, problem, estimates, scores, coverage, whole.X.index[in_both], texts)


def _overlap_warnings(by_numbers: pd.Index, by_name: pd.Index) -> list[str]:
    texts = []
    if len(by_numbers):
        texts.append(
            f"Oils are in both tables, so {count(len(by_numbers), 'row')} of the test table "
            f"cannot test anything, and are not scored: {row_list(by_numbers)}."
        )
    if len(by_name):
        texts.append(
            f"Names are in both tables, with other numbers: {row_list(by_name)} of the test table. "
            "They are scored. If they are the same oils, remove them: they flatter a fitted method."
        )
    return texts


def _in_both(studied: Problem, tested: Problem) -> Mask:
    """The tested rows that the rules for folds would put with a studied oil, or that repeat one
    after rounding."""
    tables = []
    for mark, problem in (("studied ", studied), ("tested ", tested)):
        rows = with_standard_labels(problem.table.loc[problem.X.index])
        names = {n: name_keys(rows[n]) for n in rows.columns.intersection(["sample", "well"])}
        tables.append(rows.assign(**{n: k.mask(k != "", mark + k) for n, k in names.items()}))
    both = pd.concat(tables, ignore_index=True)
    ours, theirs = np.split(oil_groups(both), [len(studied.y)])
    found = np.isin(theirs, ours) | _nearly_equal(studied, tested)
    if len(separator_repeats(studied.table)):  # however many new oils the second table has
        firsts = separator_repeats(both.drop(columns="well", errors="ignore"), however_few=True)
        found |= firsts.reindex(both.index[len(ours) :]).to_numpy() < len(ours)
    return np.isin(tested.oils, tested.oils[found])


def _nearly_equal(studied: Problem, tested: Problem) -> Mask:
    inputs = [name for name in studied.target.inputs if name in studied.X]
    ours, theirs = (np.column_stack([p.X[inputs], p.y]) for p in (studied, tested))
    ours, theirs = (np.arcsinh(1e9 * np.nan_to_num(rows)) for rows in (ours, theirs))  # ≈ ln
    tolerance = _ROUNDED if ours.shape[1] >= _FEWEST_COLUMNS else 1e-9
    return KDTree(ours).query(theirs, p=np.inf)[0] <= tolerance


def _same_names(studied: Problem, tested: Problem) -> pd.Index:
    """Plain numbers are no evidence, since most tables count their rows from 1."""
    ours, theirs = (with_standard_labels(p.table.loc[p.X.index]) for p in (studied, tested))
    found = np.zeros(len(theirs), bool)
    for label in {"sample", "well"} & set(ours) & set(theirs):
        names = name_keys(theirs[label])
        found |= names.isin(name_keys(ours[label])) & ~names.str.fullmatch(r"[\d.]*")
    return theirs.index[found]
