"""Every method's curve for one oil, each named at its end."""

import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import isotonic_regression

from pvtlib._shared.labels import axis_label, axis_values
from pvtlib.learning._methods.names import FITTED_NAMES
from pvtlib.plots._style import log_axis, method_colour, panels_for
from pvtlib.quantities import PROPERTIES
from pvtlib.surrogates import OilCurves


def oil_curves(result: OilCurves, ax: Axes | None = None) -> Axes:
    """Every correlation's estimate for one oil, as one input is varied.

    A line is dotted outside its method's range. The bundled model's 90 % interval is shaded.

    Parameters
    ----------
    result : OilCurves
        From `surrogates.oil_curves`, which also sets the units.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel.

    Examples
    --------
    >>> from pvtlib import plots, surrogates
    >>> oil = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
    >>> ax = plots.oil_curves(surrogates.oil_curves(oil, "pb", "rsb_scf_stb"))
    """
    (panel,) = panels_for(ax, 1, 4.8)
    table, key, units, ends = result.table(), result.property_key, result.units, {}
    x, column = table.index, PROPERTIES[key].column
    for name, y in table.dropna(axis=1, how="all").items():
        inside, colour = ~result.outside_range[name].to_numpy(), method_colour(name)
        if is_bundled := name == FITTED_NAMES["bundled"]:
            low, high = axis_values(column, result.interval.to_numpy().T, units)
            panel.fill_between(x, low, high, inside, color=colour, alpha=0.15, linewidth=0)
        panel.plot(x, y, ":", x, y.where(inside), "-", color=colour, lw=2.2 if is_bundled else 1)
        ends[name] = y.last_valid_index(), y.dropna().iloc[-1]
    own = axis_values(result.values.index.name, result.at_oil, units)
    panel.axvline(own, color="black", linewidth=0.8, clip_on=False)
    panel.set(xlabel=x.name, ylabel=axis_label(column, units), xlim=x[[0, -1]])
    if key in ("mu_od", "mu_ob"):
        log_axis(panel, "y", 3 if key == "mu_od" else 1)
    _label_ends(panel, ends)
    return panel


def _label_ends(panel: Axes, ends: dict[str, tuple[float, float]]) -> None:
    """Each as near its curve's end as it can be without hiding another."""
    panel.autoscale_view()
    names = sorted(ends, key=lambda name: ends[name][1])
    to_axes = panel.transScale + panel.transLimits
    wanted, gaps = to_axes.transform([ends[n] for n in names])[:, 1], 0.05 * np.arange(len(names))
    heights = np.clip(isotonic_regression(wanted - gaps).x, 0, 1 - gaps[-1]) + gaps
    leader = {"arrowstyle": "-", "color": "0.8", "linewidth": 0.6, "relpos": (0, 0.5)}
    for name, height in zip(names, heights, strict=True):
        label = panel.annotate(name, ends[name], (1.04, height), "data", "axes fraction", leader)
        label.set(color=method_colour(name, "0.25"), size=9, va="center")
