"""The published correlations, unchanged, scored on the same rows."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.notes import Finding
from pvtlib._shared.result import Result
from pvtlib.correlations import Correlation, catalog
from pvtlib.learning._curve_problem import is_curve
from pvtlib.learning._problem import Problem, make_problem
from pvtlib.learning._published import robust_spread
from pvtlib.learning._scoring import Scores, score, scores_table
from pvtlib.quantities import RECOMBINED_PB

_FAR = 4  # robust standard deviations
_FEWEST_ROWS_TO_JUDGE = 8
_ROWS_AT_ONCE = 50_000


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
        return next(key for key in self.scores if not self.problem.correlations[key].misprint)

    def table(self) -> pd.DataFrame:
        """Each correlation's errors, best first, and how many rows lie beyond its range."""
        table = scores_table(self.scores, self.problem.property.column)
        table["Out of range"] = self._out_of_range()
        return table.rename(lambda key: self.problem.correlations[key].name)

    def _out_of_range(self) -> pd.Series:
        return pd.Series({k: "unknown" if n is None else n for k, n in self.outside_range.items()})

    def _heading(self) -> str:
        return f"Ranking of {self.problem.property.quantity.symbol} on {self.problem.size}"

    def findings(self, known: Iterable[Finding] = ()) -> list[Finding]:
        """The outliers, but for those that a `known` finding already explains."""
        column, symbol = self.problem.property.column, self.problem.property.quantity.symbol
        explained = {finding.row for finding in known if finding.column == column}
        return [
            Finding(row, column, f"{symbol} is {ratio:.2f} times the correlations' median", False)
            for row, ratio in self.outliers().items()
            if row not in explained
        ]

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
                key: asdict(scores) | {"n_outside_range": self.outside_range[key]}
                for key, scores in self.scores.items()
            },
            "not_ranked": self.not_ranked,
            "estimated_inputs": self.problem.stand_ins,
        }


def rank(table: pd.DataFrame, property_key: str) -> Ranking:
    """Rank the catalog on a table with the standard columns, such as `read_oils(...).data`.

    If the table measures the property below the bubble point, the result is a `CurveRanking`.
    """
    if is_curve(table, property_key):
        from pvtlib.learning._curve_ranking import rank_curve  # which builds on this module

        return rank_curve(table, property_key)
    problem = make_problem(table, property_key)
    estimates, outside = {}, {}
    for key, correlation in problem.correlations.items():
        estimates[key] = correlation.evaluate(problem.X)
        beyond = correlation.outside_range(correlation.gather(problem.X), estimates[key])
        rows = int(np.any(list(beyond.values()), axis=0).sum())
        outside[key] = rows if correlation.range_is_known else None
    scores = {key: score(problem.y, values) for key, values in estimates.items()}
    scores = dict(sorted(scores.items(), key=lambda item: item[1].aape_pct))
    not_ranked = {
        key: _why_not(correlation, problem, estimates[next(iter(scores))])
        for key, correlation in catalog.correlations(property_key).items()
        if key not in scores
    }
    return Ranking(problem, estimates, scores, outside, not_ranked)


def _why_not(correlation: Correlation, problem: Problem, leader: Array) -> str:
    lacking = [name for name in correlation.needs() if name not in problem.X]
    names, target = ", ".join(lacking).replace(RECOMBINED_PB, "a gas analysis"), problem.property
    for name, (low, high) in correlation.made_for.items():
        column = problem.table.reindex(index=problem.X.index, columns=[name])[name]
        if others := int(((column < low) | (column > high)).sum()):
            limits = f"{f'from {low:g} ' * bool(low)}up to {high:g}"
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
