"""Sums of Matérn kernels: the fitted form of every Gaussian process here."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.base import State, as_array, as_lists

_PAIRS_AT_ONCE = 15_000  # of a row and a centre; more would overflow the processor's cache


def matern(squared: Array, rough: bool) -> tuple[Array, Array]:
    """Smoothness 1/2 if `rough`, else 3/2; and its slope by the squared distance."""
    r, decay = _decay(squared, rough)
    return (decay, -decay / (2 * r)) if rough else ((1 + r) * decay, -1.5 * decay)


def _decay(squared: Array, rough: bool) -> tuple[Array, Array]:
    r = np.sqrt(squared + 1e-24) if rough else np.sqrt(3 * squared)
    return r, np.exp(-r)


class Term(NamedTuple):
    variance: float
    lengths: Array
    rough: bool

    def between(self, first: Array, second: Array) -> Array:
        squared = cdist(first / self.lengths, second / self.lengths, "sqeuclidean")
        r, decay = _decay(squared, self.rough)
        return self.variance * (decay if self.rough else (1 + r) * decay)


class Expansion(NamedTuple):
    """constant + Σ weights × terms(x, centres). Far from the centres only the constant is left."""

    constant: float
    terms: tuple[Term, ...]
    centres: Array
    weights: Array

    def __call__(self, X: Array) -> Array:
        values = np.full(len(X), self.constant)
        at_once = 1 + _PAIRS_AT_ONCE // (len(self.centres) or 1)
        for start in range(0, len(X), at_once):
            rows = slice(start, start + at_once)
            for term in self.terms:
                values[rows] += (term.between(X[rows], self.centres) * self.weights).sum(axis=1)
        return values

    def dump(self) -> State:
        return as_lists(self._replace(terms=())) | {"terms": list(map(as_lists, self.terms))}

    @classmethod
    def load(cls, state: State) -> "Expansion":
        terms = (
            Term(float(term["variance"]), as_array(term["lengths"]), term["rough"])
            for term in state["terms"]
        )
        centres, weights = as_array(state["centres"]), as_array(state["weights"])
        return cls(float(state["constant"]), tuple(terms), centres, weights.reshape(len(centres)))
