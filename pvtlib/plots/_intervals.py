"""One oil's curves against pressure, each in its interval."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pvtlib._shared.labels import axis_label, axis_values
from pvtlib.plots._style import GREY, PALETTE, Panels, log_axis, panels_for
from pvtlib.quantities import CURVES


def curves_with_intervals(
    curves: Mapping[str, pd.DataFrame], pb_psia: float, ax: Panels = None, *, units: str = "field"
) -> list[Axes]:
    """A panel for each curve's key. Its table has pred, low, high and in_domain, by pressure."""
    axes = panels_for(ax, len(curves), 2.8, 2)
    for panel, (key, curve) in zip(axes, curves.items(), strict=True):
        column, colour = CURVES[key].column, PALETTE[0]
        x = axis_values("pressure_psia", curve.index.to_numpy(), units)
        y, low, high = axis_values(column, curve[["pred", "low", "high"]].to_numpy(float).T, units)
        panel.fill_between(x, low, high, color=colour, alpha=0.18, linewidth=0)
        panel.plot(x, y, ":", x, np.where(curve["in_domain"], y, np.nan), "-", color=colour)
        panel.axvline(axis_values("pb_psia", pb_psia, units), color=GREY, linewidth=0.8)
        panel.set(xlabel=axis_label("pressure_psia", units), ylabel=axis_label(column, units))
        panel.set_xlim(0, x[-1])
        if key == "mu_o" and (ratio := curve["pred"].max() / curve["pred"].min()) > 10:
            log_axis(panel, "y", np.log10(ratio))
    return axes
