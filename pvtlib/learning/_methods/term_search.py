"""Choosing a few terms of a linear model, and fitting them with slopes of known sign."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import nnls

from pvtlib._shared.arrays import Array, Indices

# Of the models of each size, how many are grown; four times as many are tried. A wider search
# gains only if there are oils enough to judge it by.
_BEAM, _WIDE_BEAM, _OILS_FOR_A_WIDE_BEAM = 3, 5, 100
_GAIN = 1.0  # each further term must lower the error by as much as so many oils have
_DIRECTIONS = 300
_REWEIGHTINGS = 3

Chosen = tuple[int, ...]


@dataclass(frozen=True)
class Regression:
    """`terms` has a column for each candidate, and a row for each of `values`.

    The first rows are measurements of the `oils`. Any others are a prior, and are never left out.

    Attributes:
        precisions: what each row's error is multiplied by
        importance: what turns a measurement's error into that which is scored
        slopes: for each trend, a matrix whose product with the coefficients must be at least 1
        needs: for each term, those that must enter with it
    """

    terms: Array
    values: Array
    precisions: Array
    oils: Indices
    importance: Array
    slopes: Sequence[Array]
    needs: Sequence[set[int]]

    def best_terms(self, required: Chosen, most: int) -> Chosen:
        """By a beam search on the error of oils that are left out, one at a time."""
        weights = self._robust_weights(required, self._fits(required, self.precisions, ())[0])
        error = self._errors_with(required, weights)[0] * self._price_of_length(required)
        best = beam = {required: error * self._price_of_slopes(required, weights)}
        while beam := self._grown(beam, weights, most):
            best = best | beam
        return min(best, key=best.__getitem__)

    def _price_of_length(self, chosen: Chosen) -> float:
        return (1 + _GAIN / self._oil_count) ** len(chosen)

    @cached_property
    def _oil_count(self) -> int:
        return int(self.oils.max()) + 1

    def _grown(self, parents: Iterable[Chosen], weights: Array, most: int) -> dict[Chosen, float]:
        """The best few models with one more term, and their errors with both prices added."""
        free, held = {}, dict[Chosen, float]()
        beam = _WIDE_BEAM if self._oil_count >= _OILS_FOR_A_WIDE_BEAM else _BEAM
        for parent in (parent for parent in parents if len(parent) < most):
            errors = self._errors_with(parent, weights)[1]
            for term in np.argsort(errors)[: 4 * beam].tolist():
                chosen = tuple(sorted({*parent, term, *self.needs[term]}))
                if len(chosen) <= most and np.isfinite(errors[term]):
                    free[chosen] = errors[term] * self._price_of_length(chosen)
        for chosen in sorted(free, key=free.__getitem__)[: 4 * beam]:
            if free[chosen] >= sorted([*held.values(), *[np.inf] * beam])[beam - 1]:
                break  # holding the slopes can only add to an error
            held[chosen] = free[chosen] * self._price_of_slopes(chosen, weights)
        return {chosen: held[chosen] for chosen in sorted(held, key=held.__getitem__)[:beam]}

    def coefficients(self, chosen: Chosen) -> Array:
        """By least squares that discounts outliers."""
        weights = self.precisions
        for _ in range(_REWEIGHTINGS):
            weights = self._robust_weights(chosen, self._fits(chosen, weights, self.slopes)[1])
        return self._fits(chosen, weights, self.slopes)[1]

    def _misses(self, chosen: Chosen, coefficients: Array) -> Array:
        return (self.terms[:, chosen] @ coefficients - self.values)[: len(self.oils)]

    def _robust_weights(self, chosen: Chosen, coefficients: Array) -> Array:
        count, weights = len(self.oils), self.precisions.copy()
        misses = np.abs(self._misses(chosen, coefficients) * weights[:count])
        discounts = 1 / np.sqrt(np.hypot(1, misses / max(np.median(misses), 1e-12)))
        weights[:count] *= discounts / discounts.mean()
        return weights

    def _fits(self, chosen: Chosen, weights: Array, held: Sequence[Array]) -> tuple[Array, Array]:
        """Least squares with the slopes free, and with these `held`. The second is solved as a
        problem of least distance (Lawson and Hanson, 1974, chapter 23)."""
        slopes = np.vstack([np.empty((0, len(chosen))), *(rows[:, chosen] for rows in held)])
        basis, triangle = np.linalg.qr(self.terms[:, chosen] * weights[:, None])
        inverse = np.linalg.inv(triangle)
        free = inverse @ basis.T @ (self.values * weights)
        shortfalls = 1 - slopes @ free
        if not (shortfalls > 0).any():
            return free, free
        system = np.column_stack([slopes @ inverse, shortfalls])
        system /= np.linalg.norm(system, axis=1, keepdims=True)
        wanted = np.eye(len(chosen) + 1)[-1]
        residual = system.T @ nnls(system.T, wanted, maxiter=100 * len(system))[0] - wanted
        return free, free - inverse @ residual[:-1] / residual[-1]

    def _price_of_slopes(self, chosen: Chosen, weights: Array) -> float:
        """The factor by which holding the slopes raises the error of the fit."""
        fits = self._fits(chosen, weights, self._outermost_slopes)
        free, held = (np.abs(self._misses(chosen, fit)) @ self.importance for fit in fits)
        return max(float((held + 1e-12) / (free + 1e-12)), 1.0)

    @cached_property
    def _outermost_slopes(self) -> list[Array]:
        """The rows that lie farthest in some direction. Others seldom bind, so the search, which
        needs only the price of holding them, leaves them out."""
        rng, found = np.random.default_rng(0), []
        for rows in self.slopes:
            varied = rows[:, np.ptp(rows, axis=0) > 0]
            directions = rng.normal(size=(_DIRECTIONS, varied.shape[1])) / varied.std(axis=0)
            found.append(rows[np.unique((directions @ varied.T).argmax(axis=1))])
        return [np.vstack(found)] if found else []

    @cached_property
    def _blocks(self) -> list[Indices]:
        """The oils' rows, as a matrix for each number of rows that an oil has."""
        sizes = np.bincount(self.oils)[self.oils]
        order = np.argsort(self.oils, kind="stable")
        return [order[sizes[order] == size].reshape(-1, size) for size in np.unique(sizes)]

    def _errors_with(self, chosen: Sequence[int], weights: Array) -> tuple[float, Array]:
        """The error on left-out oils of these terms; and of these with each further one.

        No model is fitted again: the errors follow from each oil's block of the hat matrix, to
        which a further term adds a matrix of rank one.
        """
        terms, values = self.terms * weights[:, None], self.values * weights
        basis = np.linalg.qr(terms[:, chosen])[0]
        residuals, new = values - basis @ (basis.T @ values), terms - basis @ (basis.T @ terms)
        sizes = np.linalg.norm(new, axis=0)
        is_new = sizes > 1e-8 * np.linalg.norm(terms, axis=0)
        new /= np.where(is_new, sizes, np.inf)
        gains, own, with_each = residuals @ new, 0.0, np.zeros(len(sizes))
        for rows in self._blocks:
            hat = basis[rows] @ basis[rows].transpose(0, 2, 1)
            undo = np.linalg.inv((1 + 1e-9) * np.eye(rows.shape[1]) - hat)
            misses, effects = undo @ residuals[rows][..., None], undo @ new[rows]
            changed = misses - effects * gains
            spare = np.maximum(1 - (new[rows] * effects).sum(axis=1), 1e-9)
            changed += effects * ((new[rows] * changed).sum(axis=1) / spare)[:, None]
            scale = (self.importance[rows] / weights[rows]).ravel()
            own += scale @ np.abs(misses).ravel()
            with_each += scale @ np.abs(changed).reshape(rows.size, -1)
        return own, np.where(is_new, with_each, np.inf)
