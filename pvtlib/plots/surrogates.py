"""Figures of how the surrogates fare: by split, with a few local oils, and against the physics."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes

from pvtlib._shared.labels import axis_label, axis_values
from pvtlib.errors import unknown_name
from pvtlib.io import REGION_NAMES
from pvtlib.learning._methods.names import method_name
from pvtlib.plots._charts import curves
from pvtlib.plots._style import GREY, PALETTE, Panels, legend, panels_for
from pvtlib.quantities import PROPERTIES
from pvtlib.surrogates import LearningCurves, SplitComparison, Trends


def splits(comparison: SplitComparison, ax: Axes | None = None) -> Axes:
    """Each method's error under each way of holding oils out.

    The vertical line is the best correlation. An error too large for the axis is drawn at its right
    edge.

    Parameters
    ----------
    comparison : SplitComparison
        From `surrogates.compare_splits`.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel, with the error in per cent.

    Examples
    --------
    >>> from pvtlib import io, learning, plots, surrogates
    >>> problem = learning.make_problem(io.read_oils("north_sea").data, "pb")
    >>> methods = {"refit": learning.RefitRegressor("pb", "standing")}
    >>> ax = plots.splits(surrogates.compare_splits(methods, problem, {"by oil": problem.oils}))
    """
    table, best = comparison.table(), comparison.published.min()
    (panel,) = panels_for(ax, 1, 1 + 0.26 * len(table))
    edge = 1.05 * min(table.max(axis=None), 2.2 * best)
    for split, colour, marker in zip(table, cycle(PALETTE), cycle("osD^v")):
        errors = table[split].clip(upper=edge)
        panel.plot(errors, table.index, marker, c=colour, label=split, alpha=0.8, clip_on=False)
    panel.axvline(best, color=GREY, linewidth=0.8)
    panel.grid(axis="y", color="0.92")
    panel.set(
        xlabel=_error_of(comparison.property_key), xlim=(None, edge), ylim=(len(table) - 0.5, -0.5)
    )
    legend(panel, inside=ax is not None)
    return panel


def learning_curves(result: LearningCurves, ax: Panels = None) -> list[Axes]:
    """The error against the number of local oils, with a panel for each region.

    Parameters
    ----------
    result : LearningCurves
        From `surrogates.learning_curves`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.

    Returns
    -------
    list of Axes
        The panels, with the error in per cent.

    Examples
    --------
    >>> from pvtlib import io, plots, surrogates
    >>> validation = surrogates.validate("bob", io.all_oils(), repeats=1)
    >>> axes = plots.learning_curves(surrogates.learning_curves(validation, [3, 10], draws=2))
    """
    means = result.table()
    regions, limits = means.index.unique("region"), (0, 1.08 * means.max(axis=None))
    axes = panels_for(ax, len(regions), 3, sharey=True)
    for panel, region in zip(axes, regions, strict=True):
        curves(means.loc[region], panel, marker="o", xlabel="local oils", ylim=limits)
        panel.set_title(REGION_NAMES.get(region, region), size=10)
    axes[0].set_ylabel(_error_of(result.property_key))
    legend(axes[0], inside=ax is not None)
    return axes


def trends(result: Trends, ax: Panels = None, *, methods: Sequence[str] = ()) -> list[Axes]:
    """How each method's estimate moves with each input.

    Parameters
    ----------
    result : Trends
        From `surrogates.trends`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.
    methods : list of str, optional
        The keys of those to draw. By default, all.

    Returns
    -------
    list of Axes
        A panel for each input, in field units.

    Examples
    --------
    >>> from pvtlib import io, learning, plots, surrogates
    >>> problem = learning.make_problem(io.read_oils("north_sea").data, "pb")
    >>> methods = {"refit": learning.RefitRegressor("pb", "standing")}
    >>> axes = plots.trends(surrogates.trends(methods, problem))
    """
    key, axes = result.property_key, panels_for(ax, len(result.curves), 2.9, sharey=True)
    names, column = [method_name(key, method) for method in methods], PROPERTIES[key].column
    for panel, (name, table) in zip(axes, result.curves.items(), strict=True):
        for unknown in set(names) - set(table):
            raise unknown_name("method", unknown, list(table))
        curves(axis_values(column, table[names or table.columns]), panel, xlabel=axis_label(name))
    axes[0].set_ylabel(axis_label(column))
    legend(axes[0], inside=ax is not None)
    return axes


def _error_of(property_key: str) -> str:
    return f"AAPE of {PROPERTIES[property_key].quantity.symbol} (%)"
