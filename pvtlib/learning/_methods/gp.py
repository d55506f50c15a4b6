"""A Gaussian process that can tell what regions share from what is each one's own."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import cho_factor, cho_solve, lapack, solve_triangular
from scipy.optimize import minimize
from sklearn.utils.validation import check_is_fitted, validate_data

from pvtlib._shared.arrays import Array, Indices
from pvtlib.learning._methods.base import Learner, State
from pvtlib.learning._methods.kernels import Expansion, Term, matern
from pvtlib.learning._problems.oils import number_oils

# Log-normal priors, as the median and the sd of its logarithm, for a target of unit variance. A few
# regions say little about what is shared, so that is held small.
_AMPLITUDES = {
    "shared offset": (0.15, 0.2),
    "shared trend": (0.15, 0.2),
    "local offset": (0.4, 0.7),
    "local trend": (0.3, 1.0),
    "local detail": (0.7, 0.7),
    "oil": (0.3, 1.0),
    "noise": (0.3, 1.0),
}
_LENGTH = (2.5, 0.6)  # in standard deviations of an input
_SHARED_STRETCH = 2.0
_SURPRISE = 2.0  # beyond so many standard deviations, a row's noise is raised
_ITERATIONS = 15


class _Evidence:
    """The posterior of the hyperparameters, given standardised rows.

    The covariance is symmetric, so the kernels are evaluated once for each pair of rows.
    """

    def __init__(self, X: Array, y: Array, oils: Indices, regions: Indices) -> None:
        self.y, self.noise = y, np.ones(len(y))
        first, second = np.triu_indices(len(y), 1)
        self.pairs = first * len(y) + second
        self.gaps = np.stack([(column[first] - column[second]) ** 2 for column in X.T])
        self.region, self.oil = ((g[first] == g[second]).astype(float) for g in (regions, oils))
        medians, self.widths = np.array([*_AMPLITUDES.values(), *[_LENGTH] * X.shape[1]]).T
        self.centre = np.log(medians)

    def __call__(self, logs: Array) -> tuple[float, Array]:
        """Its negative logarithm, and the gradient. Keeps `logs`, `weights` and `precisions`."""
        self.logs = logs.copy()
        variances, scales = np.split(np.exp(2 * logs), [len(_AMPLITUDES)])
        offset, trend, own_offset, own_trend, detail, oil, noise = variances
        squared = (1 / scales) @ self.gaps
        shared, shared_slope = matern(squared / _SHARED_STRETCH**2, rough=False)
        (smooth, smooth_slope), (rough, rough_slope) = matern(squared, False), matern(squared, True)
        local = own_offset + own_trend * smooth + detail * rough
        covariance = np.diag(variances[:-1].sum() + noise * self.noise)
        covariance.ravel()[self.pairs] = (
            offset + trend * shared + self.region * local + oil * self.oil
        )
        # Transposed, the triangle is in the order in which LAPACK works without a copy.
        factor = cho_factor(covariance.T, lower=True, overwrite_a=True, check_finite=False)
        self.weights = cho_solve(factor, self.y, check_finite=False)
        log_determinant = 2 * np.log(factor[0].diagonal()).sum()
        precision = lapack.dpotri(factor[0], lower=1, overwrite_c=1)[0].T
        self.precisions = precision.diagonal()
        by_row = self.precisions - self.weights**2
        by_pair = 2 * (precision - np.outer(self.weights, self.weights)).take(self.pairs)
        in_region = by_pair * self.region
        by_kernel = [by_pair.sum(), by_pair @ shared, in_region.sum()]
        by_kernel += [in_region @ smooth, in_region @ rough, by_pair @ self.oil]
        by_distance = by_pair * shared_slope * (trend / _SHARED_STRETCH**2)
        by_distance += in_region * (own_trend * smooth_slope + detail * rough_slope)
        gradient = np.append(
            variances * [*(by_kernel + by_row.sum()), by_row @ self.noise],
            -(self.gaps @ by_distance) / scales,
        )
        from_prior = (logs - self.centre) / self.widths
        cost = (self.y @ self.weights + log_determinant + from_prior @ from_prior) / 2
        return float(cost), gradient + from_prior / self.widths

    def solve(self) -> Array:
        logs = self.centre
        for iterations in (_ITERATIONS, _ITERATIONS // 4):
            bounds = [(-6, 4)] * len(logs)
            options = {"maxiter": iterations}
            logs = minimize(
                self, logs, jac=True, method="L-BFGS-B", bounds=bounds, options=options
            ).x
            if not np.array_equal(logs, self.logs):  # the last point tried is usually the best
                self(logs)
            if iterations == _ITERATIONS:
                # How far each row is from what the others predict for it.
                surprise = self.weights / np.sqrt(self.precisions)
                self.noise = np.maximum(1, (surprise / _SURPRISE) ** 2)
        return logs


class GPRegressor(Learner):
    """A Gaussian process: a smooth surface through the data, that returns to a constant beyond it.

    It has Matérn kernels with a length for each input, and a random effect for each oil. If `fit`
    is given `regions`, only a small, smooth part is shared, and an unknown region gets that alone.

    Parameters:
        most_rows: above this many rows, a sample carries the fit, so the cost grows only linearly
        random_state: the seed of that sample

    Attributes:
        shared_: the fitted function of the inputs
        regional_: what each region adds to it, by region
    """

    _kind, _key, _title = "gp", "gp", "Gaussian process"
    _complexity = 6

    def __init__(self, most_rows: int = 500, random_state: int = 0) -> None:
        self.most_rows = most_rows
        self.random_state = random_state

    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike,
        groups: ArrayLike | None = None,
        regions: ArrayLike | None = None,
    ) -> Self:
        inputs, target = validate_data(self, X, y, dtype=float, y_numeric=True)
        oils, places = number_oils(groups, len(target)), np.zeros(len(target), np.intp)
        if regions is not None:
            places = number_oils(regions, len(target))
        spread, size = inputs.std(axis=0), float(np.sqrt(np.mean(target**2))) or 1.0
        spread = np.where(np.ptp(inputs, axis=0) > 0, spread, 1.0)
        rank_of_oil = np.random.default_rng(self.random_state).permutation(oils.max() + 1)[oils]
        kept = np.sort(np.argsort(rank_of_oil, kind="stable")[: self.most_rows])
        evidence = _Evidence(inputs[kept] / spread, target[kept] / size, oils[kept], places[kept])
        amplitudes, lengths = np.split(np.exp(evidence.solve()), [len(_AMPLITUDES)])
        offset, trend, own_offset, own_trend, detail = amplitudes[:5] ** 2
        lengths = lengths * spread
        shared: tuple[Term, ...] = (Term(trend, _SHARED_STRETCH * lengths, False),)
        local = (Term(own_trend, lengths, False), Term(detail, lengths, True))
        centres, weights = inputs[kept], size * evidence.weights
        if len(kept) < len(target):
            cross = offset + shared[0].between(inputs, centres)
            own = own_offset + sum(term.between(inputs, centres) for term in local)
            cross += np.equal.outer(places, places[kept]) * own
            weights = _inducing_weights(cross, kept, target, (amplitudes**2).sum())
        self.regional_: dict[object, Expansion] = {}
        if regions is None:
            offset, shared = offset + own_offset, shared + local
        else:
            for label in np.unique(np.asarray(regions)[kept]):
                rows = np.asarray(regions)[kept] == label
                constant = own_offset * weights[rows].sum()
                self.regional_[label] = Expansion(constant, local, centres[rows], weights[rows])
        self.shared_ = Expansion(offset * weights.sum(), shared, centres, weights)
        return self

    def predict(self, X: ArrayLike, regions: ArrayLike | None = None) -> Array:
        check_is_fitted(self)
        inputs = validate_data(self, X, dtype=float, reset=False)
        values = self.shared_(inputs)
        for label, own in self.regional_.items() if regions is not None else ():
            rows = np.asarray(regions) == label
            values[rows] += own(inputs[rows])
        return values

    def _dump(self) -> State:
        return self.shared_.dump()

    @classmethod
    def _load(cls, state: State) -> Self:
        process = cls()
        process.shared_, process.regional_ = Expansion.load(state), {}
        return process


def _inducing_weights(cross: Array, kept: Indices, y: Array, variance: float) -> Array:
    """Snelson and Ghahramani (2006): what the kept rows cannot explain of a row is its noise."""
    lower = np.linalg.cholesky(cross[kept] + 1e-6 * variance * np.eye(len(kept)))
    basis = solve_triangular(lower, cross.T, lower=True)
    weighted = basis / (variance - (basis**2).sum(axis=0))
    solution = np.linalg.solve(np.eye(len(kept)) + weighted @ basis.T, weighted @ y)
    return solve_triangular(lower.T, solution)
