"""How far an estimate is from a measurement."""

import numpy as np
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array


def percent_errors(measured: ArrayLike, estimated: ArrayLike) -> Array:
    """Where a method gives no number it is 100 % wrong: failing must not drop a hard row."""
    estimates = np.asarray(estimated, dtype=float)
    return 100 * (np.where(np.isfinite(estimates), estimates, 0) / np.asarray(measured) - 1)


def robust_spread(values: Array) -> float:
    """The standard deviation that the median absolute deviation implies."""
    return float(1.4826 * np.median(np.abs(values - np.median(values))))
