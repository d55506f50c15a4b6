"""One look for every figure, and one colour for each method."""

import re
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from pvtlib.errors import InputError
from pvtlib.learning._methods.names import FITTED_NAMES, PLAIN_NAMES

Panels = Axes | Sequence[Axes] | None
GREY = "#7a7a7a"
# From Okabe and Ito's palette and Tol's, which colour-blind readers can tell apart.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
_METHOD_COLOURS = {
    "scaled": "#56b4e9",
    "bundled": "#332288",
    "adapted": "#e69f00",
    "blend": "#44aa99",
    "gp": "#882255",
    "stepwise": "#cc79a7",
    "equation": "#117733",
    "refit": "#0072b2",
    "gmdh": "#009e73",
    "ann": "#d55e00",
}
_METHOD_COLOURS |= {FITTED_NAMES[key].lower(): colour for key, colour in _METHOD_COLOURS.items()}
_METHOD_COLOURS |= {name.lower(): _METHOD_COLOURS[key] for key, name in PLAIN_NAMES.items()}
_METHOD_COLOURS |= {
    "constant": _METHOD_COLOURS["scaled"],
    "stepwise line": _METHOD_COLOURS["stepwise"],
}
_FORMULA = "#999933"


def method_colour(method: str, default: str = GREY) -> str:
    """The colour that a fitted method has in every figure.

    Parameters
    ----------
    method : str
        Its key or its name.
    default : str, optional
        The colour of any other method, such as a published one. By default, grey.

    Returns
    -------
    str
        A matplotlib colour.

    Examples
    --------
    >>> from pvtlib import plots
    >>> plots.method_colour("standing", default="black")
    'black'
    """
    name = str(method).lower().removesuffix(" (found nothing)")
    name = "refit" if name.startswith("refit_") or name.endswith(" refitted") else name
    return (
        _FORMULA if re.fullmatch(r"formula([ _]\d+)?", name) else _METHOD_COLOURS.get(name, default)
    )


def panels(count: int = 1, height: float = 3.2, rows: int = 1, **options: Any) -> list[Axes]:
    """A new figure as wide as the page, in the style of the reports.

    Parameters
    ----------
    count : int, optional
        The number of panels in each row.
    height : float, optional
        The figure's height, inches.
    rows : int, optional
        The number of rows.
    **options
        For matplotlib's `subplots`, such as `sharey`.

    Returns
    -------
    list of Axes
        The panels, row by row.

    Examples
    --------
    >>> from pvtlib import plots
    >>> left, right = plots.panels(2)
    """
    size: dict[str, Any] = {"figsize": (9.6, height), "layout": "constrained"}
    axes = list(plt.subplots(rows, count, squeeze=False, **(size | options))[1].ravel())
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.spines[:].set_in_layout(False)  # they take no room, and are slow to measure
        panel.tick_params(labelsize=9)
    return axes


def panels_for(
    ax: Panels, count: int, height: float = 3.2, across: int = 0, **options: Any
) -> list[Axes]:
    """The caller's axes, or else `count` new ones, `across` to a row that is `height` high."""
    if ax is not None:
        if len(given := list(np.ravel(np.array(ax, object)))) != count:
            raise InputError(f"This figure has {count} panels, and ax holds {len(given)}.")
        return given
    rows = -(-count // (across or count))
    axes = panels(across or count, 0.5 + rows * (height - 0.5), rows, **options)
    for spare in axes[count:]:
        spare.remove()
    return axes[:count]


def legend(panel: Axes, inside: bool = False) -> None:
    """Add a legend for the lines and points that have a label.

    Parameters
    ----------
    panel : Axes
        The panel whose labels are listed.
    inside : bool, optional
        Put it inside the panel. By default it stands above the whole figure.

    Examples
    --------
    >>> from pvtlib import plots
    >>> (ax,) = plots.panels()
    >>> lines = ax.plot([500, 2000], [1.1, 1.3], label="Bo")
    >>> plots.legend(ax)
    """
    handles, labels = panel.get_legend_handles_labels()
    if labels and inside:
        panel.legend(frameon=False, fontsize=9)
    elif labels:
        across = min(len(labels), 5)
        panel.figure.legend(
            handles, labels, loc="outside upper center", ncols=across, frameon=False
        )


def log_axis(panel: Axes, which: str, decades: float = 3) -> None:
    """Make an axis logarithmic, with plain numbers at its ticks.

    Parameters
    ----------
    panel : Axes
        The panel to change.
    which : str
        "x" or "y".
    decades : float, optional
        The powers of ten that the axis spans. With 2 or fewer, 3, 30 and so on get ticks too.

    Examples
    --------
    >>> from pvtlib import plots
    >>> plots.log_axis(plots.scatter([15, 25, 40], [300, 12, 1.5]), "y")
    """
    panel.set(**{f"{which}scale": "log"})
    axis = panel.xaxis if which == "x" else panel.yaxis
    axis.set_major_locator(LogLocator(subs=(1,) if decades > 2 else (1, 3), numticks=9))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())
