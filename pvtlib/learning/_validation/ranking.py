"""The published correlations, unchanged, scored on the same rows."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.notes import Finding
from pvtlib._shared.result import Result
from pvtlib.correlations import Correlation
from pvtlib.learning._methods.correlation import published
from pvtlib.learning._problems.errors import robust_spread
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._validation.computed import computed_warning
from pvtlib.learning._validation.gross import gross_errors
from pvtlib.learning._validation.scores import Scores, best_first, measure_for, score, scores_table
from pvtlib.quantities import RECOMBINED_PB

_FAR = 4  # robust standard deviations
_FEWEST_ROWS_TO_JUDGE = 8
_ROWS_AT_ONCE = 50_000
_MOST_ROWS_TO_STEER = 10_000  # in a longer table one slip moves nothing


@dataclass(frozen=True, repr=False)
class Ranking(Result):
    """`scores` is ordered best first; `not_ranked` says why a correlation is absent.

    `outside_range` counts the rows beyond the authors' range, and is None where that is unknown.
    """

    problem: Problem
    estimates: dict[str, Array]
    scores: dict[str, Scores]
    outside_range: dict[str, int | None]
    not_ranked: dict[str, str]

    @property
    def best(self) -> str:
        """Empty if there is no correlation, as for a column of the user's own."""
        return next((key for key in self._sound_scores if key not in self._flaws()), "")

    @cached_property
    def gross(self) -> Mask:
        """The scored rows that must hold a slip, such as a value ten times too large. They play no
        part in which correlation is `best`, nor in a study's fits, choice and intervals."""
        problem, key = self.problem, self.problem.property.key
        if len(problem.y) > _MOST_ROWS_TO_STEER:
            return np.zeros(len(problem.y), bool)
        misses = self._log_misses.reindex(problem.X.index).to_numpy() if self.estimates else None
        if key == "pb" or problem.target.is_own or problem.target.sides:
            return gross_errors(problem, misses)
        if (of_pb := problem._of_bubble_points()) is None:
            return gross_errors(problem, misses)
        suspect = problem.X.index.isin(of_pb.X.index[rank_correlations(of_pb).gross])
        return suspect if key == "rs" else gross_errors(problem, misses, suspect)

    def _without_gross(self, estimates: Mapping[str, Array]) -> dict[str, Any]:
        """The scores of these estimates on the other rows, best first."""
        problem = self.problem._only(~self.gross)
        sound = {key: values[..., ~self.gross] for key, values in estimates.items()}
        oils = problem.oils if problem.weighs_oils_equally else None
        return best_first(problem.y, sound, oils, measure_for(problem.target.is_positive))

    @cached_property
    def _sound_scores(self) -> dict[str, Any]:
        return self._without_gross(self.estimates) if self.gross.any() else self.scores

    def _gross_rows(self) -> list[Any]:
        return self.problem.X.index[self.gross].tolist()

    def table(self) -> pd.DataFrame:
        """Each correlation's errors, best first, and how many rows lie beyond its range."""
        return self._table(self.scores, self.estimates).infer_objects().rename(self.problem.name)

    def _table(self, scores: Mapping[str, Scores], estimates: Mapping[str, Array]) -> pd.DataFrame:
        """By key, for these methods and any that a study adds."""
        table = scores_table(scores, self.problem.property.column)
        if self.gross.any():
            measure = measure_for(self.problem.target.is_positive)
            sound = {m: measure.of(s) for m, s in self._without_gross(estimates).items()}
            table.insert(1, "Without gross errors", pd.Series(sound))
        outside = {key: "unknown" if n is None else n for key, n in self.outside_range.items()}
        return (
            table.assign(**{"Out of range": pd.Series(outside, dtype=object)}) if outside else table
        )

    def _entry(self, scores: Scores, estimates: Array) -> dict[str, Any]:
        """One method in `to_dict`."""
        return asdict(scores)

    def _sound_entry(self, sound_scores: Any) -> dict[str, float]:
        measure = measure_for(self.problem.target.is_positive)
        key = measure.named("without_gross_errors")
        return {key: measure.of(sound_scores)} if self.gross.any() else {}

    def _estimator(self, method: str) -> Any:
        return published(self.problem.target, method)

    def _flaws(self) -> dict[str, str]:
        """Why a method that is ranked cannot be recommended."""
        return {key: "a misprint" for key, c in self.problem.correlations.items() if c.misprint}

    def _heading(self) -> str:
        return f"Ranking of {self.problem.property.quantity.symbol} on {self.problem.size}"

    def findings(self, known: Iterable[Finding] = ()) -> list[Finding]:
        """The outliers and gross errors, but for those that a `known` finding already explains."""
        column, symbol = self.problem.property.column, self.problem.property.quantity.symbol
        explained = {finding.row for finding in known if finding.column == column}
        reasons = dict.fromkeys(self._gross_rows(), f"{symbol} is far from what the others imply")
        for row, ratio in self.outliers().items():
            reasons[row] = f"{symbol} is {ratio:.2f} times the correlations' median"
        return [Finding(r, column, why, False) for r, why in reasons.items() if r not in explained]

    def warnings(self) -> list[str]:
        """Of what is wrong with the whole table: a unit, or values that were never measured."""
        return list(
            filter(None, [self.unit_warning(), computed_warning(self.problem, self.estimates)])
        )

    def outliers(self) -> dict[Any, float]:
        """Rows far from what the correlations agree on, with measured / expected. They stay in."""
        misses = self._log_misses
        if len(misses) < _FEWEST_ROWS_TO_JUDGE:
            return {}
        limit = max(_FAR * robust_spread(misses.to_numpy()), 0.05)
        return np.exp(misses[(misses - misses.median()).abs() > limit]).to_dict()

    def unit_warning(self) -> str:
        """Empty, unless the whole table is so far from the correlations that a unit is suspect."""
        factor, target = np.exp(self._log_misses.median()), self.problem.property
        # Viscosity correlations can be wrong by a factor of two with no unit to blame.
        tolerated = 5 if target.quantity.dimension == "viscosity" else 2
        if not abs(np.log(factor)) > np.log(tolerated):
            return ""
        return (
            f"The measured {target.quantity.symbol} is typically {factor:.2g} times what the "
            "correlations give. Check how each column's unit was read."
        )

    @cached_property
    def _log_misses(self) -> pd.Series:
        if not self.estimates:
            return pd.Series(dtype=float)
        estimates, middle = list(self.estimates.values()), np.empty(len(self.problem.y))
        for start in range(0, len(middle), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            block = pd.DataFrame(np.column_stack([values[rows] for values in estimates]))
            middle[rows] = block.where(block > 0).median(axis=1)
        return pd.Series(np.log(self.problem.y / middle), self.problem.X.index).dropna()

    def to_dict(self) -> dict[str, Any]:
        return {
            "property": self.problem.property.key,
            "rows": len(self.problem.y),
            "methods": {
                key: self._entry(scores, self.estimates[key])
                | {"n_outside_range": self.outside_range[key]}
                | self._sound_entry(self._sound_scores[key])
                for key, scores in self.scores.items()
            },
            "gross_error_rows": self._gross_rows(),
            "not_ranked": self.not_ranked,
            "estimated_inputs": self.problem.stand_ins,
        }


def rank_correlations(problem: Problem) -> Ranking:
    estimates, outside = {}, {}
    for key, correlation in problem.correlations.items():
        estimates[key] = correlation.evaluate(problem.X)
        beyond = correlation.outside_range(correlation.gather(problem.X), estimates[key])
        rows = int(np.any(list(beyond.values()), axis=0).sum())
        outside[key] = rows if correlation.range_is_known else None
    scores = best_first(problem.y, estimates)
    not_ranked = {
        key: _why_not(correlation, problem, estimates[next(iter(scores))])
        for key, correlation in problem.target.correlations.items()
        if key not in scores
    }
    for key, formula in problem.target.formulas.items():
        if key not in problem.formulas:
            not_ranked[key] = f"it needs {', '.join(formula.needs())}, in every row"
    return Ranking(problem, estimates, scores, outside, not_ranked)


def _why_not(correlation: Correlation, problem: Problem, leader: Array) -> str:
    lacking = [name for name in correlation.needs() if name not in problem.X]
    names, target = ", ".join(lacking).replace(RECOMBINED_PB, "a gas analysis"), problem.property
    for name, (low, high) in correlation.made_for.items():
        column = problem.table.reindex(index=problem.X.index, columns=[name])[name]
        if others := int(((column < low) | (column > high)).sum()):
            limits = f"from {low:g} up to {high:g}" if low else f"up to {high:g}"
            return f"it is only for {name} {limits}, which rules out {others} of the rows"
    if target.column in lacking:
        return f"it takes the measured {target.quantity.symbol} as an input"
    if set(lacking) & set(target.withheld):
        return f"it needs {names}, from the same experiment as {target.quantity.symbol}"
    extra = problem.table.reindex(index=problem.X.index, columns=lacking)
    has = extra.notna().all(axis=1).to_numpy()
    if not has.any():
        return f"it needs {names}{' or a gas composition' if 'gas_tc_f' in lacking else ''}"
    own = score(problem.y[has], correlation.evaluate(problem.X.join(extra)[has]))
    return (
        f"it needs {names}, which only {has.sum()} of the rows have; on those its AAPE is "
        f"{own.aape_pct:.2f} % and the leader's {score(problem.y[has], leader[has]).aape_pct:.2f} %"
    )
