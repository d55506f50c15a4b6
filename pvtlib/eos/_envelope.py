"""The phase envelope, from saturation points that each pass the stability test."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from pvtlib._shared.result import Result
from pvtlib.eos._equilibrium import Saturation, saturation_point
from pvtlib.eos._fluid import Fluid
from pvtlib.errors import InputError
from pvtlib.units import RANKINE_OFFSET

Point = tuple[float, float]
_BELOW_MEAN_TC = 0.9
_COLDEST_F = -390


@dataclass(frozen=True, repr=False)
class Envelope(Result):
    """Each named point is (°F, psia), or None if it lies outside the range that was traced.

    `curve` has temperature_f, pressure_psia and kind, over the top and back along the foot.
    """

    curve: pd.DataFrame
    cricondentherm: Point
    cricondenbar: Point | None
    critical_point: Point | None

    def table(self) -> pd.DataFrame:
        """The named points."""
        points = {name: at for name, at in vars(self).items() if isinstance(at, tuple)}
        return pd.DataFrame(points, ["temperature_f", "pressure_psia"]).T


def phase_envelope(fluid: Fluid, coldest_f: float | None = None, points: int = 80) -> Envelope:
    """Trace a fluid's bubble and dew points against temperature.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    coldest_f : float, optional
        Where to start, °F. By default at 0 °F, or as much colder as is needed to show the
        cricondenbar and the critical point of a gas.
    points : int, optional
        How finely to trace it: more points give a smoother curve.

    Returns
    -------
    Envelope
        The `curve`; and the `cricondentherm`, `cricondenbar` and `critical_point`, each as (°F,
        psia).

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> temperature_f, pressure_psia = eos.phase_envelope(oil).cricondenbar
    >>> round(pressure_psia, -2)
    3300.0
    """
    if coldest_f is not None:
        return _trace(fluid, coldest_f, points)
    # A mixture's critical point lies above the mean of its components' critical temperatures.
    mean_tc_r = float(fluid.z @ fluid.tc_r)
    coldest_f = min(0, max(_BELOW_MEAN_TC * mean_tc_r - RANKINE_OFFSET, _COLDEST_F))
    return _trace(fluid, coldest_f, points)


def _trace(fluid: Fluid, coldest_f: float, points: int) -> Envelope:
    def top(t: float, lower: bool = False) -> Saturation | None:
        try:
            return saturation_point(fluid, t, lower=lower)
        except InputError:
            return None

    def pressure(t: float) -> float:
        return point.pressure_psia if (point := top(t)) else 0

    def kind(t: float) -> str:
        return point.kind if (point := top(t)) else ""

    hottest = min(fluid.tc_r[fluid.z > 0].max() - RANKINE_OFFSET + 1, 1990)
    if hottest <= coldest_f or not top(coldest_f, lower=True):
        raise InputError(f"The fluid has no two-phase region above {coldest_f:g} °F.")
    nose = _last(lambda t: top(t, lower=True) is not None, coldest_f, hottest)
    # Closer together toward the nose, where the curve turns.
    temperatures = nose - (nose - coldest_f) * np.linspace(1, 0, points) ** 2
    upper = [(t, point) for t in temperatures if (point := top(t))]
    lower = [(t, point) for t in temperatures[::-1] if (point := top(t, lower=True))]
    curve = pd.DataFrame(
        [(t, point.pressure_psia, point.kind) for t, point in upper + lower],
        columns=["temperature_f", "pressure_psia", "kind"],
    )
    critical = cricondenbar = None
    for (t, point), (warmer, following) in pairwise(upper):
        if (point.kind, following.kind) == ("bubble", "dew"):
            at = _last(lambda t: kind(t) == "bubble", t, warmer)
            critical = at, pressure(at)
    peak = int(np.argmax([point.pressure_psia for _, point in upper] or [0]))
    if peak:
        bounds = upper[peak - 1][0], upper[min(peak + 1, len(upper) - 1)][0]
        at = float(minimize_scalar(lambda t: -pressure(t), bounds=bounds).x)
        cricondenbar = at, pressure(at)
    return Envelope(curve, (nose, pressure(nose)), cricondenbar, critical)


def _last(holds: Callable[[float], bool], low: float, high: float) -> float:
    while high - low > 1e-3:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return float(low)
