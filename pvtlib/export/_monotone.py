"""Whether a curve turns back, as a loop of formulas. Such a curve gives no answer."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pvtlib._shared.tracing.nodes import Loop
from pvtlib._shared.tracing.symbols import repeated
from pvtlib.correlations.compressibility import mattar
from pvtlib.quantities import Curve
from pvtlib.units import ATMOSPHERE_PSIA

_INTERVALS, _ROUNDING = 20, 1e-9


def turns_back(shape: Any, curve: Curve, side: str, known: Mapping[str, Any]) -> Any:
    """On the pressures that `CurveRegressor.turns_back` tries. Above the bubble point they end at
    this row's own, since a row of a sheet knows no other."""
    if side == "above" and getattr(shape, "method_", "") == mattar.key:
        return np.False_  # its co is always positive, and checking would take 10,000 columns
    pressure, pb = known["pressure_psia"], known["pb_psia"]
    low, high = (ATMOSPHERE_PSIA, pb) if side == "below" else (pb, pressure)

    def advance(going: Any, wrong: Any, count: Any, last: Any) -> list[Any]:
        value = shape.predict(
            {**known, "pressure_psia": low + (high - low) * (count / _INTERVALS) ** 2}
        )
        step = curve.slopes[side == "above"] * (value - last)
        wrong = np.where((count == 0) | (step >= -_ROUNDING * np.abs(value)), 0, 1)
        return [(wrong == 0) & (count < _INTERVALS), wrong, count + 1, value]

    is_on_this_side = pressure < pb if side == "below" else pressure > pb
    return repeated(advance, [is_on_this_side, 0, 0, 0], Loop(_INTERVALS + 1)) > 0
