"""How far an estimate is from a measurement."""

import numpy as np
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array

_SMALLEST_RATIO = 0.1


def percent_errors(measured: ArrayLike, estimated: ArrayLike) -> Array:
    """Where a method gives no number it is 100 % wrong: failing must not drop a hard row.

    Parameters
    ----------
    measured : array
        The measurements, all positive.
    estimated : array
        An estimate of each, in the same unit.

    Returns
    -------
    array
        100 (estimate / measured - 1).

    Examples
    --------
    >>> percent_errors([100, 200], [110, 190]).round(1).tolist()
    [10.0, -5.0]
    """
    estimates = np.asarray(estimated, dtype=float)
    return 100 * (np.where(np.isfinite(estimates), estimates, 0) / np.asarray(measured) - 1)


def differences(measured: ArrayLike, estimated: ArrayLike) -> Array:
    """Where a method gives no number, it is wrong by the whole range of the measurements."""
    truth, estimates = np.asarray(measured, float), np.asarray(estimated, float)
    return np.where(np.isfinite(estimates), estimates - truth, np.ptp(truth))


def log_errors(ratios: Array, largest: float = 1e6) -> Array:
    """ln(estimate / measured), for a fit. It is continued below a tenth, so that a negative
    estimate has an error and a slope."""
    if ratios.min() >= _SMALLEST_RATIO and ratios.max() <= largest:
        return np.log(ratios)
    ratios = np.where(np.isnan(ratios), 0, np.clip(ratios, -largest, largest))
    below = np.minimum(ratios - _SMALLEST_RATIO, 0)
    return np.log(np.maximum(ratios, _SMALLEST_RATIO)) - np.log1p(-below / _SMALLEST_RATIO)


def robust_spread(values: Array) -> float:
    """The standard deviation that the median absolute deviation implies."""
    return float(1.4826 * np.median(np.abs(values - np.median(values))))
