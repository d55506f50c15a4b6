"""One comparison for every method: repeated cross-validation by oil, with paired intervals."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, stdtrit

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.result import Result
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._methods.training import training_data
from pvtlib.learning._problems.oils import oil_weights
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.scores import (
    Measure,
    best_first,
    measure_for,
    scores_table,
)

CONFIDENCE = 0.95
_RESAMPLES = 4000
_SELECTION_RESAMPLES = 200
_ROUNDING = 1e-9


class Difference(NamedTuple):
    """One method's AAPE less another's, in percentage points, with its 95 % interval. For a target
    that is not always positive, it is the MAE, in the target's unit."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """`held_out` has, for each method, a row of estimates for each repeat: every one of them made
    by a model that had not seen the oil. Lower `complexity` is simpler. With `equal_oils`, each
    oil weighs the same however many rows it has. `column` names what was measured, if known.
    Unless it `is_positive`, methods are compared by their mean absolute error (MAE). A method in
    `on_error_alone` is never preferred to a better one for being simpler, and one that is `barred`
    is never recommended. A method whose complexity is negative is the favourite: another must
    clearly beat it, and have less than `to_overrule` times its error."""

    measured: Array
    oils: Indices
    held_out: dict[str, Array]
    complexity: dict[str, int]
    seed: int = 0
    equal_oils: bool = False
    column: str = ""
    is_positive: bool = True
    on_error_alone: tuple[str, ...] = ()
    barred: tuple[str, ...] = ()
    to_overrule: float = 1.0

    def _only(self, rows: Mask) -> "Comparison":
        if rows.all():
            return self
        held_out = {key: values[..., rows] for key, values in self.held_out.items()}
        oils = pd.factorize(self.oils[rows])[0]
        return replace(self, measured=self.measured[rows], oils=oils, held_out=held_out)

    @property
    def _measure(self) -> Measure:
        return measure_for(self.is_positive)

    @cached_property
    def _rounding(self) -> float:
        return _ROUNDING * (1 if self.is_positive else float(np.ptp(self.measured)))

    @cached_property
    def errors(self) -> dict[str, float]:
        """Each method's AAPE, or else MAE, best first."""
        return {method: self._measure.of(scores) for method, scores in self.scores.items()}

    @cached_property
    def scores(self) -> dict[str, Any]:
        """Each method's `Scores`, or else `AbsoluteScores`, best first."""
        oils = self.oils if self.equal_oils else None
        return best_first(self.measured, self.held_out, oils, self._measure)

    @cached_property
    def recommended(self) -> str:
        """The simplest method that none clearly beats, and that none as simple outscores."""
        return list(self.held_out)[self._choose(np.arange(len(self._rows)))]

    def table(self) -> pd.DataFrame:
        """Each method's errors on unseen oils, best first, and the best method that beats it."""
        verdicts = [self._verdict(method, self.recommended) for method in self.scores]
        return scores_table(self.scores, self.column).assign(Verdict=verdicts)

    def _verdict(self, method: str, recommended: str, name: Callable[[str], str] = str) -> str:
        if method == recommended:
            return "recommended"
        if method in self.barred:
            return "breaks a trend"
        rivals = self.beaten_by(method)
        return f"beaten by {name(rivals[0])}" if rivals else "not clearly beaten"

    def _heading(self) -> str:
        return f"Comparison on {len(self._rows)} unseen oils"

    def difference(self, method: str, other: str) -> Difference:
        """The first method's AAPE less the other's."""
        gaps = np.sort(self._resampled_errors[method] - self._resampled_errors[other])
        estimate = self.errors[method] - self.errors[other]
        return Difference(estimate, float(gaps[self._tail]), float(gaps[-1 - self._tail]))

    def beaten_by(self, method: str) -> list[str]:
        """The methods whose lead over this one is too large to be chance, best first."""
        own, resampled = self._resampled_errors[method], self._resampled_errors
        return [
            m for m in self.scores if (own - resampled[m] <= self._rounding).sum() <= self._tail
        ]

    def aape_after_selection(self) -> float:
        """The error to expect from following the recommendation: an AAPE, or else an MAE.

        The winner of many comparisons was partly lucky. So the choice is made again on bootstrap
        samples of the oils and scored on the oils left out (Tsamardinos and others, 2018).
        """
        rng, count = np.random.default_rng(self.seed + 1), len(self._rows)
        errors, times = np.zeros(count), np.zeros(count)
        for _ in range(_SELECTION_RESAMPLES):
            drawn = rng.integers(count, size=count)
            left_out = np.bincount(drawn, minlength=count) == 0
            errors += left_out * self._totals[self._choose(drawn)]
            times += left_out
        return float((errors / times).sum() / self._rows.sum())

    @cached_property
    def _rows(self) -> Indices:
        """How many rows each oil counts for."""
        rows = np.bincount(self.oils)
        return np.ones_like(rows) if self.equal_oils else rows

    @cached_property
    def _totals(self) -> Array:
        """Absolute errors summed over each oil's rows: methods by oils."""
        errors = (np.abs(self._measure.errors(self.measured, v)) for v in self.held_out.values())
        weights = oil_weights(self.oils) if self.equal_oils else 1
        return np.array([np.bincount(self.oils, weights * error.mean(axis=0)) for error in errors])

    @cached_property
    def _resamples(self) -> Array:
        """How many times each bootstrap sample draws each oil."""
        count = len(self._rows)
        rng = np.random.default_rng(self.seed)
        return rng.multinomial(count, np.full(count, 1 / count), _RESAMPLES).astype(float)

    @cached_property
    def _resample_blocks(self) -> list[Array]:
        """The first few resamples usually show that a lead is not clear."""
        return np.split(self._resamples, [_RESAMPLES // 8])

    @cached_property
    def _tail(self) -> int:
        """Resamples beyond each end of an interval: fewer than 2.5 %, since plain percentiles
        are too narrow for a few oils (Hesterberg, 2015). A t interval will not do: one wild
        error widens it so much that a hopeless method looks unbeaten."""
        count = len(self._rows)
        reach = np.sqrt(count / (count - 1)) * stdtrit(count - 1, (1 + CONFIDENCE) / 2)
        return int(ndtr(-reach) * _RESAMPLES)

    @cached_property
    def _resampled_errors(self) -> dict[str, Array]:
        aapes = self._totals @ self._resamples.T / (self._resamples @ self._rows)
        return dict(zip(self.held_out, aapes, strict=True))

    def _choose(self, oils: Indices) -> int:
        errors = self._totals[:, oils]
        totals, rounding = errors.sum(axis=1), self._rounding * self._rows[oils].sum()
        keys = list(self.held_out)
        complexity = np.array([self.complexity[key] for key in keys])
        is_open = np.array([key not in self.barred for key in keys])
        is_open |= not is_open.any()

        def is_beaten(place: int, below: float) -> bool:
            rivals = (r for r in np.argsort(totals) if is_open[r] and totals[r] < below)
            return any(self._is_clear(errors[place] - errors[r], rounding) for r in rivals)

        for favourite in np.flatnonzero(is_open & (complexity < 0)).tolist():
            if not is_beaten(favourite, bar := self.to_overrule * totals[favourite]):
                return int(favourite)
            is_open &= totals < bar
        # An erratic method can escape being clearly beaten; that must not promote it.
        outclasses = (totals[:, None] > totals) & (complexity[:, None] >= complexity)
        candidates = is_open & ~outclasses[:, is_open].any(axis=1)
        simplest_first = np.lexsort([totals, complexity])
        choice = simplest_first[0]
        for place in simplest_first[candidates[simplest_first]]:
            if not is_beaten(place, totals[place]):
                choice = place
                if keys[place] not in self.on_error_alone:
                    break
        return int(choice)

    def _is_clear(self, gaps: Array, rounding: float) -> bool:
        """Whether these differences, one for each oil, are positive beyond chance."""
        ties_or_wins = 0
        for resamples in self._resample_blocks:
            ties_or_wins += int(np.count_nonzero(resamples @ gaps <= rounding))
            if ties_or_wins > self._tail:
                return False
        return True


def compare(
    estimators: Mapping[str, Any],
    X: pd.DataFrame,
    y: ArrayLike,
    groups: ArrayLike | None = None,
    *,
    complexity: Mapping[str, int] | None = None,
    folds: int = 5,
    repeats: int = 3,
    seed: int = 0,
    progress: Callable[[str], None] = lambda message: None,
) -> Comparison:
    """Cross-validate scikit-learn regressors on the same folds of whole oils.

    Without `groups` the oils are found from X. Without `complexity`, the estimators are taken to
    be listed simplest first. If they estimate curves, each oil weighs the same. If the target is
    not always positive, they are compared by their mean absolute error.

    Parameters
    ----------
    estimators : dict
        The regressors, by name.
    X, y : DataFrame and array
        The inputs and the measurements, as in a `Problem`.
    groups : array, optional
        A label for each row's oil.
    complexity : dict, optional
        By name, a number that is lower for a simpler method.
    folds, repeats, seed : int
        Of the cross-validation.
    progress : function, optional
        Called with a line of text at each repeat.

    Returns
    -------
    Comparison
        Its `table()` has the errors on unseen oils, and `recommended` names a method.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> oils = io.read_oils("north_sea").data
    >>> problem = learning.make_problem(oils, "pb")
    >>> methods = {"blend": learning.BlendRegressor("pb")}
    >>> learning.compare(methods, problem.X, problem.y, repeats=1).recommended
    'blend'
    """
    if folds < 2 or repeats < 1:
        raise InputError("Cross-validation needs at least 2 folds and 1 repeat.")
    targets = [as_method(e).target for e in estimators.values() if hasattr(e, "property_key")]
    is_positive = targets[0].is_positive if targets else bool((np.asarray(y) > 0).all())
    measured, oils = training_data(X, y, groups, is_positive=is_positive)
    held_out = Design(folds, repeats, seed).held_out(estimators, X, measured, oils, None, progress)
    order = {key: place for place, key in enumerate(estimators)}
    equal_oils = any(target.sides for target in targets)
    column = targets[0].property.column if targets else ""
    about = seed, equal_oils, column, is_positive
    return Comparison(measured, oils, held_out, dict(complexity or order), *about)
