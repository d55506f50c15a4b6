"""Fitting coefficients of which nothing is known: a wide search, and then least squares."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import fdtri, stdtrit

from pvtlib._shared.arrays import Array
from pvtlib.learning._problems.errors import log_errors, robust_spread

_DRAWS, _STARTS = 200, 4
_SIZES = (-4.0, 2.0)  # of a drawn coefficient, in powers of ten
_MOST_STEPS = 1000
_ROUNDS = ((25, 3), (200, 1), (_MOST_STEPS, 1))  # steps for each fit, and how many fits then go on
_NO_VALUE = 1e3  # the error that stands for it
_STEP = 1e-6
_INDEPENDENT = 1e-6  # the least singular value of slopes that do not merely trade off
_LEVEL = 0.9


class Fit(NamedTuple):
    values: Array
    cost: float
    converged: bool


@dataclass(frozen=True)
class FreeFit:
    """`estimate` takes the coefficients' values, and gives a value for each of `measured`.

    Errors are taken in logarithms if `is_positive`, and else as differences.
    """

    estimate: Callable[[Array], Array]
    measured: Array
    is_positive: bool

    def errors(self, values: Array) -> Array:
        estimates = self.estimate(values)
        with np.errstate(all="ignore"):
            if self.is_positive:
                errors = log_errors(estimates / self.measured, largest=1e100)
            else:
                errors = (estimates - self.measured) / (self.measured.std() or 1)
        return np.where(np.isfinite(estimates), np.clip(errors, -1e50, 1e50), _NO_VALUE)

    def best(self, start: Array, rng: np.random.Generator, robust: bool = False) -> Fit:
        """The given start is one of many, and nothing pulls the result toward it."""
        linear = self._linear_coefficients(start, rng)
        draws = [self._drawn(len(start), rng) for _ in range(_DRAWS if not all(linear) else 0)]
        trials = [self._with_linear_solved(values, linear) for values in (start, *draws)]
        promising = sorted(trials[1:], key=self._cost)[:_STARTS]
        fits = [Fit(values, np.inf, False) for values in (start, trials[0], *promising)]
        for steps, kept in _ROUNDS:
            fits = [fit if fit.converged else self._descend(fit.values, steps) for fit in fits]
            # Of fits that are as good, that from the given start stays first.
            fits = sorted(fits, key=lambda fit: float(f"{fit.cost:.6g}"))[:kept]
        (fit,) = fits
        if robust and (spread := robust_spread(self.errors(fit.values))) > 0:
            return self._descend(fit.values, _MOST_STEPS, loss="soft_l1", f_scale=spread)
        return fit

    def half_widths(self, values: Array, oils: int) -> Array:
        """Of each coefficient's 90 % interval, with the formula taken as linear near the fit, and
        each oil as one measurement. Infinite for one that others can make up for exactly."""
        steps = _STEP * np.diag(np.where(values == 0, 1, np.abs(values)))
        changes = [self.errors(values + step) - self.errors(values - step) for step in steps]
        sizes = np.linalg.norm(changes, axis=1)
        matters = sizes > 1e-13
        _, strengths, directions = np.linalg.svd(
            np.transpose(changes) / np.where(matters, sizes, np.inf), full_matrices=False
        )
        is_free = strengths < _INDEPENDENT
        variances = ((directions[~is_free] / strengths[~is_free, None]) ** 2).sum(axis=0)
        spare = max(oils - len(values), 1)
        scatter = np.sqrt(self._cost(values) / spare)
        slopes = np.where(matters, sizes, 1) / (2 * steps.diagonal())
        widths = stdtrit(spare, (1 + _LEVEL) / 2) * scatter * np.sqrt(variances) / slopes
        trades_off = (np.abs(directions[is_free]) > 1e-3).any(axis=0)
        return np.where(trades_off | ~matters, np.inf, widths)

    def scales_everything(self, values: Array, oils: int) -> list[bool]:
        """For each coefficient, whether the formula would be a constant without it, and so clearly
        worse. Its sign is then certain, however well the exponents can make up for its size."""
        measured, spare = self.measured, max(oils - len(values), 1)
        level = np.exp(np.log(measured).mean()) if self.is_positive else measured.mean()
        flat = replace(self, estimate=lambda _: np.full(len(measured), level))
        freedom = max(len(values) - 1, 1)
        bar = self._cost(values) * (1 + fdtri(freedom, spare, _LEVEL) * freedom / spare)
        without = (self.estimate(values * mask) for mask in 1 - np.eye(len(values)))
        return [bool(flat._cost(values) > bar and (rest == rest[0]).all()) for rest in without]

    def _cost(self, values: Array) -> float:
        return float((self.errors(values) ** 2).sum())

    def _descend(self, values: Array, steps: int, **loss: str | float) -> Fit:
        # In units of each coefficient's own size, which may be 1e-7 beside 1e3.
        sizes = np.where(np.abs(values) > 1e-100, np.abs(values), 1)
        with np.errstate(all="ignore"):
            found = least_squares(
                lambda scaled: self.errors(scaled * sizes),
                values / sizes,
                x_scale="jac",
                max_nfev=steps,
                ftol=1e-9,
                **loss,
            )
        return Fit(found.x * sizes, found.cost, found.status > 0)

    @staticmethod
    def _drawn(count: int, rng: np.random.Generator) -> Array:
        """Half are of the size of an exponent, and the others of any size."""
        any_size = rng.choice([-1, 1], count) * 10 ** rng.uniform(*_SIZES, count)
        return np.where(rng.random(count) < 0.5, rng.normal(0, 0.8, count), any_size)

    def _linear_coefficients(self, start: Array, rng: np.random.Generator) -> list[bool]:
        """A set in which the formula is linear, such as a and c of a * x^b + c."""
        probes = (start, *(rng.uniform(0.1, 0.9, len(start)) * 0.1**n for n in range(5)))
        moderate = (p for p in probes[::-1] if np.isfinite(self.estimate(p)).all())
        linear = [False] * len(start)
        if (probe := next(moderate, None)) is None:
            return linear
        for place in range(len(start)):
            linear[place] = True
            step = rng.uniform(0.5, 1.5, len(start)) * linear
            low, middle, high = (self.estimate(probe + n * step) for n in range(3))
            with np.errstate(all="ignore"):
                is_straight = np.abs(high - 2 * middle + low) <= 1e-9 * np.abs(high - low)
            linear[place] = bool(is_straight.all() and np.isfinite(high).all())
        return linear

    def _with_linear_solved(self, values: Array, linear: list[bool]) -> Array:
        """That brings any start to the size of the measurements."""
        if not any(linear):
            return values
        others = np.where(linear, 0, values)
        weights = 1 / self.measured if self.is_positive else np.ones(len(self.measured))
        with np.errstate(all="ignore"):
            rest = self.estimate(others)
            units = np.eye(len(values))[linear]
            terms = np.transpose(
                [(self.estimate(others + unit) - rest) * weights for unit in units]
            )
            sizes = np.linalg.norm(terms, axis=0)
        if not np.isfinite(sizes).all():
            return values
        sizes[sizes == 0] = 1
        solved = np.linalg.lstsq(terms / sizes, (self.measured - rest) * weights, rcond=None)[0]
        others[linear] = solved / sizes
        return others if np.isfinite(others).all() else values
