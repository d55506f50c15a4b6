"""Standardisation whose whole state is plain numbers, so that a model file can hold it."""

from typing import NamedTuple, Self

import numpy as np

from pvtlib._shared.arrays import Array


class Scaling(NamedTuple):
    mean: Array
    scale: Array
    low: Array
    high: Array

    @classmethod
    def of(cls, values: Array) -> Self:
        low, high = values.min(axis=0), values.max(axis=0)
        return cls(values.mean(axis=0), np.where(high > low, values.std(axis=0), 1.0), low, high)

    def apply(self, values: Array) -> Array:
        """Standardise, holding values at the edge of the training range rather than beyond it."""
        return (np.clip(values, self.low, self.high) - self.mean) / self.scale

    def undo(self, standardised: Array) -> Array:
        return np.clip(standardised * self.scale + self.mean, self.low, self.high)
