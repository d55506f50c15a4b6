"""Refitting a correlation's coefficients, pulled toward the published ones."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays
from pvtlib._shared.parallel import run_all
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._methods.correlation import CorrelationRegressor, breaks_a_trend, candidates
from pvtlib.learning._methods.formula import FormulaRegressor, guesses_note, has_only_guesses
from pvtlib.learning._methods.training import training_data
from pvtlib.learning._problems.errors import log_errors
from pvtlib.learning._problems.oils import resample_oils
from pvtlib.learning._problems.target import Target

_FREEDOMS = (0.3, 1.0, 3.0)
_LARGEST_RELATIVE_SD = 0.25
_DIFFERENCE = 1e-6
_MOST_ITERATIONS, _TOLERANCE = 200, 1e-5
_ROWS_AT_ONCE = 2500  # more would overflow the processor's cache


@cache
def _differences(count: int) -> Array:
    """No move, and then a small one of each coefficient."""
    return _DIFFERENCE * np.eye(count + 1, count, -1)


@dataclass(frozen=True)
class _Objective:
    """Log errors as a function of the moves: each coefficient's change in units of `steps`."""

    correlation: Correlation
    inputs: dict[str, Array]
    measured: Array
    steps: Array
    noise: float
    robust: bool
    weights: Array | None = None

    @cached_property
    def _published(self) -> Array:
        return np.array(list(self.correlation.coefficients.values()))

    def coefficients(self, moves: Array) -> dict[str, Any]:
        """For a matrix of moves, each coefficient is a column that broadcasts against the rows."""
        values = self._published + self.steps * moves
        columns = values.tolist() if moves.ndim == 1 else values.T[..., None]
        return dict(zip(self.correlation.coefficients, columns, strict=True))

    def log_errors(self, moves: Array) -> Array:
        with np.errstate(all="ignore"):
            estimates = self.correlation.formula(**self.inputs, **self.coefficients(moves))
            ratio = estimates / self.measured
        return log_errors(ratio)

    def linearised(self, moves: Array) -> tuple[Array, Array]:
        """For each row of moves, the log errors and their slopes (coefficients by rows)."""
        count, size = moves.shape
        moved = (moves[:, None] + _differences(size)).reshape(-1, size)
        errors = self.log_errors(moved).reshape(count, size + 1, -1)
        return errors[:, 0], (errors[:, 1:] - errors[:, :1]) / _DIFFERENCE

    def solve(
        self, freedoms: Array, copies: Array | float = 1, centres: Array | float = 0
    ) -> Array:
        """A row of moves for each freedom, by Levenberg and Marquardt's method. The fits advance
        together, since a formula costs about as much for many coefficients as for one set.
        Each fit may have its own `copies` of each row of data, and `centres` of its prior."""
        count, size = len(freedoms), len(self.steps)
        copies = copies if self.weights is None else copies * self.weights
        copies = np.broadcast_to(copies, (count, len(self.measured)))
        centres, prior_precision = (
            np.broadcast_to(centres, (count, size)),
            freedoms[:, None] ** -2.0,
        )
        identity = np.eye(size)

        def expand(
            moves: Array, copies: Array, centres: Array, prior_precision: Array
        ) -> list[Array]:
            """The moves with their cost, its gradient and its approximate curvature."""
            errors, slopes = self.linearised(moves)
            errors, slopes, offsets = errors / self.noise, slopes / self.noise, moves - centres
            losses, weights = errors**2, copies
            if self.robust:  # pseudo-Huber loss, on the data alone
                losses, weights = 2 * np.hypot(1, errors) - 2, weights / np.hypot(1, errors)
            weighted = slopes * weights[:, None]
            return [
                moves,
                (copies * losses).sum(axis=1) + (prior_precision * offsets**2).sum(axis=1),
                (weighted @ errors[..., None])[..., 0] + prior_precision * offsets,
                weighted @ slopes.transpose(0, 2, 1) + prior_precision[:, None] * identity,
            ]

        solved, damping, fits = np.empty((count, size)), np.full(count, 0.1), np.arange(count)
        given = [copies, centres, prior_precision]
        best = expand(np.zeros((count, size)), *given)
        for _ in range(_MOST_ITERATIONS):
            moves, cost, gradient, curvature = best
            damped = curvature + damping[:, None, None] * identity
            found = expand(moves - np.linalg.solve(damped, gradient[..., None])[..., 0], *given)
            gain = cost - found[1]
            if (failed := ~(gain > 0)).any():
                for new, old in zip(found, best, strict=True):
                    new[failed] = old[failed]
            best, damping = found, damping * np.where(failed, 8, 0.3)
            solved[fits] = best[0]
            if not (going := np.abs(gain) > _TOLERANCE * best[1]).any():
                break
            if not going.all():
                best, given = ([part[going] for part in parts] for parts in (best, given))
                fits, damping = fits[going], damping[going]
        return solved

    def information(self, slopes: Array, n_oils: int) -> Array:
        """JᵀJ, discounted because repeated rows of an oil are not independent evidence."""
        weights = np.ones(len(self.measured)) if self.weights is None else self.weights
        return slopes * weights @ slopes.swapaxes(-1, -2) * n_oils / weights.sum()

    def log_evidence(self, moves: Array, freedoms: Array, n_oils: int) -> Array:
        """Laplace's approximation to the marginal likelihood, at each solution.

        It rewards a close fit, and charges for every move and every coefficient that was free to
        move. With few oils it chooses far more steadily than an inner cross-validation does.
        """
        errors, slopes = self.linearised(moves)
        strengths = np.abs(np.linalg.eigvalsh(self.information(slopes, n_oils)))
        strengths *= freedoms[:, None] ** 2
        effective_count = (strengths / (strengths + self.noise**2)).sum(axis=1)
        spare = np.maximum(n_oils - effective_count, 0.5)
        scatter = _sd(errors, self.weights) * np.sqrt(n_oils / spare)
        misfit = n_oils * np.log(scatter) - effective_count / 2
        complexity = np.log1p(strengths / scatter[:, None] ** 2).sum(axis=1) / 2
        return -misfit - complexity - (moves**2).sum(axis=1) / freedoms**2 / 2


def _sd(errors: Array, weights: Array | None = None) -> Any:
    """The normal standard deviation that the mean absolute error implies; never zero."""
    return np.maximum(1.2533 * np.average(np.abs(errors), -1, weights), 1e-6)


def _objective(
    correlation: Correlation, X: Any, y: Array, robust: bool, weights: Array | None = None
) -> _Objective:
    """Size each step so that alone it shifts the estimates by about the formula's own error."""
    inputs = correlation.gather(X)
    if not correlation.coefficients:
        raise InputError(f"{correlation.name} has no coefficients to refit.")
    for name, values in inputs.items():
        if np.isnan(values).any():
            raise InputError(f"{name} has missing values. Refit on the complete rows.")
    # A coefficient published as 0 has no size of its own to be measured against.
    sizes = np.array([abs(value) or 1.0 for value in correlation.coefficients.values()])
    relative = _Objective(correlation, inputs, y, sizes, 1, robust)
    (errors,), (slopes,) = relative.linearised(np.zeros((1, len(sizes))))
    total = _sd(errors, weights)
    centre = np.median(errors) if weights is None else np.average(errors, weights=weights)
    noise = max(_sd(errors - centre, weights), total / 10)
    leverage = np.sqrt(np.average(slopes**2, axis=1, weights=weights))
    steps = sizes * total / np.maximum(leverage, total / _LARGEST_RELATIVE_SD)
    return _Objective(correlation, inputs, y, steps, noise, robust, weights)


class RefitRegressor(CorrelationRegressor):
    """A correlation refitted by least squares on log error, pulled toward its published values.

    One of your own that has no published values is fitted as `FormulaRegressor` fits it.

    Parameters:
        property_key, method: such as "pb" and "standing"; "auto" takes the formula with the
            greatest marginal likelihood on the training rows, of those that break no trend there
        freedom: how weak the pull is (the width of a Gaussian prior), or "auto". At 1, a
            coefficient is expected to move by what would alone shift the estimates by the published
            formula's error, and by at most a quarter of its value
        robust: let gross errors count linearly rather than squared
        random_state: the seed of `coefficient_table`
        also: the keys of further formulas to refit, which take no part in the choice

    Attributes:
        method_, freedom_: those that were chosen
        coefficients_: the refitted values, by name
        refits_: by key, a fitted estimator for each of `also`
    """

    def __init__(
        self,
        property_key: str | Target = "pb",
        method: str = "auto",
        freedom: float | str = "auto",
        robust: bool = False,
        random_state: int = 0,
        also: Sequence[str] = (),
    ) -> None:
        super().__init__(property_key, method)
        self.freedom = freedom
        self.robust = robust
        self.random_state = random_state
        self.also = also

    def fit(
        self,
        X: pd.DataFrame,
        y: ArrayLike,
        groups: ArrayLike | None = None,
        sample_weight: ArrayLike | None = None,
    ) -> Self:
        measured, oils = training_data(X, y, groups)
        weights = None if sample_weight is None else np.asarray(sample_weight, float)
        if self.freedom != "auto" and (isinstance(self.freedom, str) or not self.freedom > 0):
            raise InputError(f'freedom must be "auto" or a positive number, not {self.freedom!r}.')
        freedoms = np.array(_FREEDOMS if self.freedom == "auto" else [self.freedom], float)
        formulas = candidates(self.target, self.method, X)
        self._free, self.refits_ = None, dict[str, RefitRegressor]()
        if self.method != "auto" and weights is None and self._is_unpublished(X, measured):
            free = FormulaRegressor(self.target, formulas[0], self.robust, self.random_state)
            self._free, self.freedom_ = free.fit(X, measured, oils), math.inf
            return self._use(formulas[0], free.coefficients_)
        formulas = [c for c in formulas if c.coefficients] or formulas
        refits, evidence, columns = {}, {}, as_arrays(X)
        for correlation in dict.fromkeys([*formulas, *map(self.target.correlation, self.also)]):
            objective = _objective(correlation, columns, measured, self.robust, weights)
            moves = objective.solve(freedoms)
            evidences = objective.log_evidence(moves, freedoms, oils.max() + 1)
            best, key = evidences.argmax(), correlation.key
            own = RefitRegressor(self.target, key, self.freedom, self.robust, self.random_state)
            own._free, own.freedom_ = None, float(freedoms[best])
            refits[key] = own._use(correlation, objective.coefficients(moves[best]))
            evidence[key] = evidences[best]
        self.refits_ = {key: refits[key] for key in self.also}
        ranked = [refits[c.key] for c in sorted(formulas, key=lambda c: -evidence[c.key])]
        sound = (
            own
            for own in ranked
            if not breaks_a_trend(self.target, own.correlation_, columns, own.coefficients_)
        )
        chosen = next(sound, ranked[0])
        self.freedom_ = chosen.freedom_
        return self._use(chosen.correlation_, chosen.coefficients_)

    def _is_unpublished(self, X: pd.DataFrame, measured: Array) -> bool:
        if self.method in self.target.formulas:
            return True
        if is_guess := has_only_guesses(named := self.target.correlation(self.method), X, measured):
            warnings.warn(guesses_note(named), stacklevel=3)
        return is_guess

    def coefficient_table(
        self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None, resamples: int = 200
    ) -> pd.DataFrame:
        """Published and refitted values with 90 % bootstrap intervals, given the training data.

        Each resample of oils also draws the prior's centre from the prior. Otherwise a
        coefficient that the data say nothing about would get the narrowest interval of all. The
        looser priors take their turns too, since a tight one predicts well but biases the values.
        `determined` is False where the data do not even halve the prior's width.
        """
        check_is_fitted(self)
        if self._free:
            table = self._free.coefficient_table(X, y, groups).rename(columns={"fitted": "refit"})
            return table.reindex(columns=["published", *table])
        measured, oils = training_data(X, y, groups)
        correlation = self.correlation_
        objective = _objective(correlation, X, measured, self.robust)
        rng, size = np.random.default_rng(self.random_state), len(objective.steps)
        looser = [freedom for freedom in _FREEDOMS if freedom > self.freedom_]
        freedoms = np.resize([self.freedom_, *looser], resamples)
        drawn = [(resample_oils(oils, rng), rng.normal(0, freedom, size)) for freedom in freedoms]
        copies, centres = map(np.array, zip(*drawn, strict=True))
        batches = min(resamples, 1 + resamples * len(measured) // _ROWS_AT_ONCE)
        jobs = zip(*(np.array_split(v, batches) for v in (freedoms, copies, centres)), strict=True)
        draws = pd.DataFrame(map(objective.coefficients, np.vstack(run_all(objective.solve, jobs))))
        table = pd.DataFrame({"published": correlation.coefficients, "refit": self.coefficients_})
        table["low"], table["high"] = draws.quantile(0.05), draws.quantile(0.95)
        moves = (table["refit"] - table["published"]).to_numpy() / objective.steps
        (slopes,) = objective.linearised(moves[None])[1]
        information = objective.information(slopes, oils.max() + 1) / objective.noise**2
        posterior = np.diag(np.linalg.inv(information + np.eye(size) / self.freedom_**2))
        table["determined"] = np.sqrt(posterior) < self.freedom_ / 2
        return table
