"""The six error statistics of Tyrakis (2016), section 4.1, and the error in logarithms."""

from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array, Indices
from pvtlib.errors import InputError
from pvtlib.learning._problems.errors import differences, percent_errors
from pvtlib.learning._problems.oils import number_oils, oil_weights
from pvtlib.quantities import quantity_of


@dataclass(frozen=True)
class Scores:
    """Errors are (estimate / measured - 1) in per cent.

    `sd_pct` is the thesis's: taken about zero, so it includes the bias. `n_impossible` counts
    estimates that are missing, zero or negative. A statistic that one row cannot give is None.

    `log_error` is the mean of |ln(estimate / measured)|, in which an impossible estimate counts as
    tenfold wrong. Unlike the AAPE it does not reward guessing low, which matters for viscosity.

    `rmse` and `mae` are in the measurement's unit, and `r` is Pearson's correlation.
    """

    aape_pct: float
    ape_pct: float
    min_pct: float
    max_pct: float
    sd_pct: float | None
    r2: float | None
    n: int
    n_impossible: int
    log_error: float | None = None
    rmse: float | None = None
    mae: float | None = None
    r: float | None = None


@dataclass(frozen=True)
class AbsoluteScores:
    """For a target that is not always positive. Errors are estimate - measured, in its own unit.

    `n_impossible` counts the estimates that are missing. Each counts as wrong by the whole range of
    the measurements.
    """

    mae: float
    bias: float
    min_error: float
    max_error: float
    rmse: float
    r2: float | None
    n: int
    n_impossible: int
    r: float | None = None


class Measure(NamedTuple):
    """The average error by which methods are compared, and how it is written."""

    key: str  # the field of the scores
    short: str
    unit: str
    gap_unit: str  # of the difference between two
    form: str
    errors: Callable[[Any, Any], Array]

    @property
    def heading(self) -> str:
        return self.short + self.unit

    def named(self, qualifier: str) -> str:
        """A key in metrics.json, such as aape_new_field_pct."""
        return f"{self.short.lower()}_{qualifier}{'_pct' if self.unit else ''}"

    def of(self, scores: Any) -> float:
        return getattr(scores, self.key)

    def number(self, value: float) -> str:
        is_long = self.form.endswith("g") and 100 <= abs(value) < 1e7  # and needs no exponent
        return format(value, "z.0f" if is_long else f"z{self.form}")

    def text(self, scores: Any) -> str:
        return self.number(self.of(scores)) + (self.unit or f" ({self.short})")


RELATIVE = Measure("aape_pct", "AAPE", " %", " points", ".2f", percent_errors)
ABSOLUTE = Measure("mae", "MAE", "", "", ".3g", differences)


def measure_for(is_positive: bool) -> Measure:
    return RELATIVE if is_positive else ABSOLUTE


def scores_table(scores: Mapping[str, Any], column: str = "") -> pd.DataFrame:
    """If the `column` that was scored is a viscosity, the log error stands beside the AAPE."""
    is_absolute = any(isinstance(s, AbsoluteScores) for s in scores.values())
    headings = ["AAPE %", "Bias %", "Min %", "Max %", "SD %", "r²"]
    headings = ["MAE", "Bias", "Min", "Max", "RMSE", "r²"] if is_absolute else headings
    rows = {name: astuple(s)[: len(headings)] for name, s in scores.items()}
    table = pd.DataFrame.from_dict(rows, "index", float, headings).rename_axis("Method")
    if not is_absolute and quantity_of(column).dimension == "viscosity":
        table.insert(1, "Log error", [s.log_error for s in scores.values()])
    return table.assign(Failed=[s.n_impossible for s in scores.values()])


def score(measured: ArrayLike, estimated: ArrayLike, oils: ArrayLike | None = None) -> Scores:
    """Score one set of estimates, or the repeats of a cross-validation (a row for each).

    Given each row's oil, every oil weighs the same however many rows it has.

    Parameters
    ----------
    measured : array
        The measurements, all positive.
    estimated : array
        An estimate of each, in the same unit.
    oils : array, optional
        A label for each row's oil.

    Returns
    -------
    Scores
        The AAPE, the bias and the other statistics.

    Examples
    --------
    >>> score([100, 200], [110, 190]).aape_pct
    7.5
    """
    truth, repeats = np.asarray(measured, dtype=float), np.atleast_2d(np.asarray(estimated, float))
    if truth.ndim != 1 or truth.size == 0 or repeats.shape[1:] != truth.shape:
        raise InputError("Scoring needs one estimate for each of one or more measurements.")
    if not (np.isfinite(truth) & (truth > 0)).all():
        raise InputError("Scoring needs measurements that are all present and positive.")
    errors, n = percent_errors(truth, repeats), truth.size
    weights = None if oils is None else oil_weights(number_oils(oils, n))

    def mean(values: Array) -> float:
        if weights is None:
            return float(values.mean())
        return float(np.average(np.atleast_2d(values).mean(axis=0), weights=weights))

    misses, spread = errors / 100 * truth, truth - mean(truth)
    squared_misses, variance = mean(misses**2), mean(spread**2)
    is_possible = np.isfinite(repeats) & (repeats > 0)
    return Scores(
        aape_pct=_tidy(mean(np.abs(errors))),
        ape_pct=_tidy(mean(errors)),
        min_pct=_tidy(np.abs(errors).min()),
        max_pct=_tidy(np.abs(errors).max()),
        sd_pct=_tidy(np.sqrt(mean(errors**2) * n / (n - 1))) if n > 1 else None,
        r2=_tidy(1 - squared_misses / variance) if np.ptp(truth) > 0 else None,
        n=n,
        n_impossible=int((~is_possible).any(axis=0).sum()),
        log_error=_tidy(mean(np.abs(np.log(np.where(is_possible, repeats / truth, 10))))),
        rmse=_tidy(np.sqrt(squared_misses)),
        mae=_tidy(mean(np.abs(misses))),
        r=_pearson(variance, mean(spread * misses), squared_misses - mean(misses) ** 2),
    )


def _pearson(variance: float, covariance: float, variance_of_misses: float) -> float | None:
    """From the measurements' variance, and their covariance with the misses."""
    of_estimates = variance + 2 * covariance + variance_of_misses
    if variance <= 0 or of_estimates <= 1e-12 * variance:
        return None
    return _tidy(np.clip((variance + covariance) / np.sqrt(variance * of_estimates), -1, 1))


def absolute_score(measured: Array, estimated: Array) -> AbsoluteScores:
    errors = np.atleast_2d(differences(measured, estimated))
    sizes, squares = np.abs(errors), (errors**2).mean()
    figures = sizes.mean(), errors.mean(), sizes.min(), sizes.max(), np.sqrt(squares)
    mae, bias, least, most, rmse = map(_tidy, figures)
    r2 = _tidy(1 - squares / measured.var()) if np.ptp(measured) > 0 else None
    missing = int((~np.isfinite(np.atleast_2d(estimated))).any(axis=0).sum())
    r = _pearson(measured.var(), ((measured - measured.mean()) * errors).mean(), errors.var())
    return AbsoluteScores(mae, bias, least, most, rmse, r2, len(measured), missing, r)


def average_error(measured: Array, estimated: Array, measure: Measure) -> float:
    return _tidy(np.abs(measure.errors(measured, estimated)).mean())


def best_first(
    measured: Array,
    estimates: Mapping[str, Array],
    oils: Indices | None = None,
    measure: Measure = RELATIVE,
) -> dict[str, Any]:
    scores = {
        method: score(measured, values, oils)
        if measure == RELATIVE
        else absolute_score(measured, values)
        for method, values in estimates.items()
    }
    return dict(sorted(scores.items(), key=lambda item: measure.of(item[1])))


def aape(measured: ArrayLike, estimated: ArrayLike) -> float:
    """The average absolute per cent error: the mean of ``100 * abs(estimate / measured - 1)``.

    Parameters
    ----------
    measured : array
        The measurements, all positive.
    estimated : array
        An estimate of each, in the same unit.

    Returns
    -------
    float
        In per cent.

    Examples
    --------
    >>> aape([100, 200], [110, 190])
    7.5
    """
    return score(measured, estimated).aape_pct


def aape_table(
    measured: ArrayLike, estimates: pd.DataFrame | Mapping[str, ArrayLike], groups: Any = None
) -> pd.DataFrame:
    """A column for each method's AAPE, and a row for each of the `groups`, then "All".

    Parameters
    ----------
    measured : array
        The measurements, all positive.
    estimates : DataFrame or dict
        By method, an estimate of each.
    groups : array, optional
        A label for each row, such as its region.

    Returns
    -------
    DataFrame
        In per cent.

    Examples
    --------
    >>> aape_table([100, 200], {"mine": [110, 190]}, ["north", "south"])["mine"].to_dict()
    {'north': 10.0, 'south': 5.0, 'All': 7.5}
    """
    truth, labels = np.asarray(measured, float), np.asarray([] if groups is None else groups)
    subsets = {name: labels == name for name in pd.unique(labels).tolist()} | {"All": truth > 0}
    return pd.DataFrame(
        {
            method: {
                n: aape(truth[rows], np.asarray(values)[..., rows]) for n, rows in subsets.items()
            }
            for method, values in estimates.items()
        }
    )


def _tidy(value: float) -> float:
    return float(f"{value:.10g}")
