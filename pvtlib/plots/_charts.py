"""General charts of tables: points, curves, and estimates against measurements."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from pvtlib._shared.labels import axis_label, axis_values
from pvtlib.learning._validation.scores import average_error, measure_for
from pvtlib.plots._style import (
    GREY,
    PALETTE,
    Panels,
    legend,
    log_axis,
    method_colour,
    panels_for,
)

_LABEL_WIDTH, _TITLE_WIDTH, _LONGEST_NAME = 30, 26, 18  # letters
_NAMED = 3
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_POINTS = {"color": "black", "marker": "o", "ls": "", "ms": 4.5, "zorder": 3}
_STYLES: dict[str, dict[str, Any]] = {
    "measured": _POINTS,
    "printed": _POINTS,
    "untuned": {"color": GREY, "ls": "--"},
    "tuned": {"color": PALETTE[0]},
}


def scatter(
    x: ArrayLike,
    y: ArrayLike,
    groups: Any = None,
    ax: Axes | None = None,
    *,
    colour: str = GREY,
    limits: tuple[float, float] = (-np.inf, np.inf),
    **settings: Any,
) -> Axes:
    """Draw points, with a colour and a legend entry for each group.

    Parameters
    ----------
    x, y : list or array
        The points, which are drawn as they are.
    groups : list or str, optional
        A label for each point, or one for all.
    ax : Axes, optional
        Where to draw. By default, in a new figure.
    colour : str, optional
        The points' colour, if they are not in several groups.
    limits : tuple of float, optional
        The least and greatest y. A point beyond them is drawn as a triangle at the edge, so that
        none is hidden.
    **settings
        For `Axes.set`, such as `xlabel`.

    Returns
    -------
    Axes
        The panel.

    Examples
    --------
    >>> from pvtlib import plots
    >>> ax = plots.scatter([300, 600], [1400, 2400], ["North", "South"], xlabel="Rsb (scf/STB)")
    """
    (panel,) = panels_for(ax, 1)
    across, up, (low, high) = np.asarray(x, float), np.asarray(y, float), limits
    labels = np.broadcast_to("" if groups is None else np.asarray(groups), across.shape)
    size = 34 if len(across) < 40 else 13
    for name, own in zip(np.unique(labels), cycle(PALETTE)):
        own, rows = own if np.ndim(groups) else colour, labels == name
        inside = rows & (up >= low) & (up <= high)
        panel.scatter(across[inside], up[inside], size, own, alpha=0.75, lw=0, label=name)
        for beyond, edge, mark in ((rows & (up < low), low, "v"), (rows & (up > high), high, "^")):
            if beyond.any():
                panel.scatter(
                    across[beyond], [edge] * beyond.sum(), 26, own, marker=mark, clip_on=False
                )
    panel.set(**settings)
    if ax is None:
        legend(panel)
    return panel


def curves(
    lines: pd.DataFrame | Mapping[str, pd.Series],
    ax: Axes | None = None,
    *,
    marker: str = "",
    **settings: Any,
) -> Axes:
    """A line for each column of a table, or for each Series, against its index.

    Parameters
    ----------
    lines : DataFrame or dict of Series
        The values, which are drawn as they are. One called "measured" or "printed" is drawn as
        points.
    ax : Axes, optional
        Where to draw. By default, in a new figure.
    marker : str, optional
        A matplotlib marker for the lines' points, such as "o".
    **settings
        For `Axes.set`, such as `xlabel`.

    Returns
    -------
    Axes
        The panel.

    Examples
    --------
    >>> import pandas as pd
    >>> from pvtlib import plots
    >>> ax = plots.curves({"Bo": pd.Series({500: 1.1, 2000: 1.3})}, xlabel="pressure (psia)")
    """
    (panel,) = panels_for(ax, 1)
    taken = [_STYLES.get(name, {}).get("color") or method_colour(name) for name in lines]
    looks = zip(cycle([c for c in PALETTE if c not in taken] or PALETTE), cycle(_DASHES))
    for name, values in lines.items():
        if not (style := _STYLES.get(name)):
            colour, dashes = next(looks)
            style = {"color": method_colour(name, colour), "ls": dashes, "marker": marker, "ms": 4}
        panel.plot(values.index, values.to_numpy(), label=name, **style)
    panel.set(**settings)
    if ax is None:
        legend(panel)
    return panel


def crossplots(
    measured: ArrayLike | Mapping[str, ArrayLike],
    estimates: pd.DataFrame | Mapping[str, ArrayLike],
    quantity: str,
    groups: Any = None,
    ax: Panels = None,
    *,
    units: str = "field",
    labels: Sequence[str] = (),
) -> list[Axes]:
    """Estimates against measurements: a panel for each method, titled with its average error.

    Parameters
    ----------
    measured : array or dict
        The measured values, in field units; or a dict of them by method.
    estimates : DataFrame or dict
        Each method's estimates, by its name. Where they have a row for each repeat of a
        cross-validation, the first is drawn.
    quantity : str
        A standard column's name, such as "pb_psia", or else the axes' label.
    groups : list or array, optional
        A label for each point, such as its field, by which it is coloured.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.
    units : str, optional
        "field" or "metric".
    labels : list of str, optional
        A name for each point. The three worst in each panel are then named.

    Returns
    -------
    list of Axes
        The panels.

    Examples
    --------
    >>> from pvtlib import plots
    >>> axes = plots.crossplots([1000, 2000], {"Mine": [1100, 1900]}, "pb_psia")
    >>> axes[0].get_title()
    'Mine: 7.50 %'
    """
    names = list(estimates)
    truths = measured if isinstance(measured, Mapping) else dict.fromkeys(names, measured)
    every = axis_values(quantity, np.concatenate([*map(np.asarray, truths.values())]), units)
    low, high = every.min(), every.max()
    measure = measure_for(all((np.asarray(values) > 0).all() for values in truths.values()))
    is_wide, margin = low > 0 and high / low > 8, 0.15 * ((high - low) or high)
    limits = (low - margin if low <= 0 else max(low - margin, 0), high + margin)
    limits = (low / 2, high * 2) if is_wide else limits
    across = len(names) if len(names) < 6 else 3
    height = min(9 / across, 3.0) + (0.7 if groups is None else 1.0)
    axes = panels_for(ax, len(names), height, across, sharey=True)
    for panel, name in zip(axes, names, strict=True):
        first = np.nan_to_num(np.atleast_2d(np.asarray(estimates[name], float))[0])
        x, y = (axis_values(quantity, np.asarray(v, float), units) for v in (truths[name], first))
        panel.plot(limits, limits, color="black", linewidth=0.8)
        scatter(x, y, groups, panel, colour=method_colour(name), limits=limits)
        if len(labels):
            misses = np.abs(measure.errors(truths[name], first))
            _name_the_worst(panel, x, np.clip(y, *limits), misses, labels)
        if not is_wide:
            panel.locator_params(nbins=4)
        for which in "xy" if is_wide else "":
            log_axis(panel, which, np.log10(4 * high / low))
        panel.set(xlim=limits, ylim=limits, box_aspect=1)
        error = average_error(np.asarray(truths[name]), np.asarray(estimates[name]), measure)
        text = f"{error:.{2 if error < 10 else 1}f} %" if measure.unit else measure.number(error)
        panel.set_title(f"{textwrap.fill(str(name), _TITLE_WIDTH)}: {text}", size=9.5, y=1)
    for panel in axes[-across:]:
        panel.set_xlabel(textwrap.fill(f"measured {axis_label(quantity, units)}", _LABEL_WIDTH))
    for panel in axes[::across]:
        panel.set_ylabel(textwrap.fill(f"estimated {axis_label(quantity, units)}", _LABEL_WIDTH))
    legend(axes[0], inside=ax is not None)
    return axes


def _name_the_worst(panel: Axes, x: Any, y: Any, misses: Any, labels: Sequence[str]) -> None:
    """In the two corners that the diagonal leaves empty, each with a line to its point."""
    worst: dict[str, int] = {}
    for row in np.argsort(-misses)[: 20 * _NAMED]:
        if len(worst) < _NAMED:
            worst.setdefault(str(labels[row]), row)
    above = sorted((n for n, row in worst.items() if y[row] > x[row]), key=lambda n: -y[worst[n]])
    below = sorted((n for n in worst if n not in above), key=lambda n: y[worst[n]])
    places = {name: (0.03, 0.95 - 0.09 * n, "left") for n, name in enumerate(above)}
    places |= {name: (0.97, 0.05 + 0.09 * n, "right") for n, name in enumerate(below)}
    for name, (across, up, side) in places.items():
        panel.annotate(
            name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…",
            (x[worst[name]], y[worst[name]]),
            (across, up),
            textcoords="axes fraction",
            arrowprops={
                "arrowstyle": "-",
                "color": GREY,
                "lw": 0.6,
                "shrinkB": 2,
                "patchA": None,
                "relpos": (side == "left", 0.5),
            },
            ha=side,
            va="center",
            size=8,
            parse_math=False,
            in_layout=False,
        )
