"""Smoothing an oil's constant composition expansion. After Whitson (1998), section 3.4.2."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError

_FEWEST_POINTS = 3


@dataclass(frozen=True)
class Expansion:
    """Above Pb, V = (Pb/p)^exponent, so co = exponent / p. Below it, Y = intercept + slope p."""

    pb_psia: float
    exponent: float
    intercept: float
    slope: float

    def relative_volume(self, pressure_psia: ArrayLike) -> Array:
        p = np.asarray(pressure_psia, float)
        two_phase = 1 + (self.pb_psia / p - 1) / (self.intercept + self.slope * p)
        return np.where(p < self.pb_psia, two_phase, (self.pb_psia / p) ** self.exponent)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame([vars(self)])


def y_function(pressure_psia: ArrayLike, relative_volume: ArrayLike, pb_psia: float) -> Array:
    """Y = (Pb/p − 1) / (V − 1), which is nearly straight in p (Eq. 3-2 of Whitson, 1998).

    Parameters
    ----------
    pressure_psia : list or array
        The pressures of a constant composition expansion, psia.
    relative_volume : list or array
        V: the volume at each, divided by that at the bubble point.
    pb_psia : float
        The bubble point, psia.

    Returns
    -------
    array
        Y, which has no unit. It is NaN at and above the bubble point.

    Examples
    --------
    >>> from pvtlib import lab
    >>> lab.y_function([2000, 1000], [1.0, 1.4], pb_psia=2000)
    array([nan, 2.5])
    """
    p, volume = np.asarray(pressure_psia, float), np.asarray(relative_volume, float)
    with np.errstate(all="ignore"):
        return np.where((p < pb_psia) & (volume > 1), (pb_psia / p - 1) / (volume - 1), np.nan)


def smooth_expansion(
    pressure_psia: ArrayLike, relative_volume: ArrayLike, pb_psia: float
) -> Expansion:
    """Fit smooth curves to a constant composition expansion, on both sides of the bubble point.

    Parameters
    ----------
    pressure_psia : list or array
        The pressures, psia: at least three below the bubble point, and one above it.
    relative_volume : list or array
        The volume at each, divided by that at the bubble point.
    pb_psia : float
        The bubble point, psia.

    Returns
    -------
    Expansion
        The fitted constants. Its `relative_volume(pressure_psia)` gives the smooth curve.

    Examples
    --------
    >>> from pvtlib import lab
    >>> fit = lab.smooth_expansion([3000, 1500, 1000, 500], [0.99, 1.12, 1.4, 2.35], pb_psia=2000)
    >>> fit.relative_volume([1200]).round(2)
    array([1.26])
    """
    p, volume = np.asarray(pressure_psia, float), np.asarray(relative_volume, float)
    y, above = y_function(p, volume, pb_psia), p > pb_psia
    below = np.isfinite(y)
    if below.sum() < _FEWEST_POINTS or not above.any():
        raise InputError("Smoothing needs three points below the bubble point and one above it.")
    # Y is ill-determined near Pb, so each point is weighted by what it says about the volume.
    slope, intercept = np.polyfit(p[below], y[below], 1, w=((1 - 1 / volume) / y)[below])
    ratios = np.log(pb_psia / p[above])
    exponent = ratios @ np.log(volume[above]) / (ratios @ ratios)
    return Expansion(pb_psia, float(exponent), float(intercept), float(slope))


def bubble_point_of_expansion(pressure_psia: ArrayLike, relative_volume: ArrayLike) -> float:
    """Find the bubble point from the volumes of a constant composition expansion.

    It is where the single-phase trend meets a straight Y function.

    Parameters
    ----------
    pressure_psia : list or array
        Seven or more pressures, on both sides of the bubble point, psia.
    relative_volume : list or array
        The cell's volume at each, in any one unit.

    Returns
    -------
    float
        The bubble point, psia.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> test = io.read_lab_report("north_sea_oil").tables["constant_composition"]
    >>> round(lab.bubble_point_of_expansion(test["pressure_psia"], test["relative_volume"]), -2)
    6300.0
    """
    order = np.argsort(pressure_psia)
    p, volume = (np.asarray(values, float)[order] for values in (pressure_psia, relative_volume))
    if len(p) < 2 * _FEWEST_POINTS + 1:
        raise InputError("Finding the bubble point needs seven or more points.")

    def misfit(pb: float) -> float:
        near = np.flatnonzero(p > pb)[: _FEWEST_POINTS + 1]
        at_pb = np.exp(np.polyval(np.polyfit(p[near], np.log(volume[near]), 1), pb))
        try:
            smooth = smooth_expansion(p, volume / at_pb, pb).relative_volume(p)
        except InputError:
            return 1e9
        return float(np.abs(smooth * at_pb / volume - 1)[: near[-1] + 1].sum() / (near[-1] + 1))

    low, high = p[_FEWEST_POINTS], p[-2]
    for _ in range(3):  # the misfit has kinks, so a grid is safer than a solver
        grid = np.linspace(low, high, 101)[:-1]
        best = int(np.argmin([misfit(pb) for pb in grid]))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(grid[best])
