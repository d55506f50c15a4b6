"""Figures of rankings, comparisons, studies and fitted networks."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib._shared.labels import axis_label, axis_values
from pvtlib.errors import InputError
from pvtlib.learning import (
    Comparison,
    GMDHRegressor,
    Problem,
    PropertyStudy,
    Ranking,
)
from pvtlib.learning._validation.scores import RELATIVE, Measure, measure_for
from pvtlib.learning._validation.trends import trend_curves
from pvtlib.plots._charts import crossplots, curves, scatter
from pvtlib.plots._style import GREY, PALETTE, Panels, legend, method_colour, panels_for
from pvtlib.quantities import quantity_of

_WIDEST_ERROR_PCT = 100
_LONGEST_FIELD = 24  # letters
_MOST_INPUTS = 6  # which leaves out a curve's anchors


def _measure(result: Any) -> Measure:
    return getattr(result, "_measure", RELATIVE)


def _errors(result: Any) -> Array:
    return np.array([_measure(result).of(scores) for scores in result.scores.values()])


def _method_rows(result: Any, ax: Axes | None) -> tuple[Axes, list[str], list[str], float]:
    """A panel with a row for each method; their keys and colours; and the largest error to draw."""
    table = result.table()
    (panel,) = panels_for(ax, 1, 0.9 + 0.25 * len(table))
    panel.set_yticks(range(len(table)), table.index, parse_math=False)
    panel.set_ylim(len(table) - 0.4, -0.6)
    for label, verdict in zip(panel.get_yticklabels(), table.get("Verdict", ()), strict=False):
        label.set_fontweight("bold" if verdict == "recommended" else "normal")
    # One hopeless method must not squeeze the rest.
    errors = _errors(result)
    limit = min(errors.max(), 3 * float(np.median(errors)))
    return panel, list(result.scores), [method_colour(key) for key in result.scores], limit


def ranking(result: Ranking | Comparison | PropertyStudy, ax: Axes | None = None) -> Axes:
    """A bar for each method's average error. The recommended method's name is bold.

    Parameters
    ----------
    result : Ranking, Comparison or PropertyStudy
        From `learning.rank`, `learning.compare` or `learning.study_property`.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> ax = plots.ranking(learning.rank(io.read_oils("malaysia").data, "pb"))
    >>> ax.figure.savefig("ranking.png")
    """
    panel, _, colours, limit = _method_rows(result, ax)
    errors, measure = _errors(result), _measure(result)
    bars = panel.barh(range(len(errors)), np.minimum(errors, limit), 0.7, color=colours)
    labels = [measure.number(error) + (" →" if error > limit else "") for error in errors]
    panel.bar_label(bars, labels, padding=3, fontsize=9)
    unit = " (%)" if measure.unit else ""
    panel.set(xlabel=f"average absolute error, {measure.short}{unit}", xlim=(0, 1.18 * limit or 1))
    return panel


def differences(result: Comparison | PropertyStudy, ax: Axes | None = None) -> Axes:
    """How far each method's error lies above the recommended one's, with a 95 % interval.

    Parameters
    ----------
    result : Comparison or PropertyStudy
        From `learning.compare` or `learning.study_property`.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel. A line that crosses zero shows no clear difference.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> study = learning.study_property(io.read_oils("north_sea").data[:12], "pb", repeats=1)
    >>> ax = plots.differences(study)
    """
    comparison = result._judged if isinstance(result, PropertyStudy) else result
    if comparison is None:
        raise InputError("This study has too few oils to compare methods on.")
    panel, methods, colours, limit = _method_rows(result, ax)
    gaps = {m: comparison.difference(m, result.recommended) for m in comparison.scores}
    edge = min(max(gap.high for gap in gaps.values()), limit) * 1.05 or 1
    for method, (estimate, low, high) in gaps.items():
        place, mark = methods.index(method), ">" if estimate > edge else "o"
        panel.plot([low, high], [place, place], color=colours[place], linewidth=2)
        panel.plot(min(estimate, edge), place, mark, color=colours[place], clip_on=False)
    panel.axvline(0, color="black", linewidth=0.8)
    panel.set_xlim(max(min(gap.low for gap in gaps.values()), -edge) - 0.05 * edge, edge)
    measure = _measure(result)
    unit = " (points)" if measure.gap_unit else ""
    panel.set_xlabel(f"{measure.short} above the recommended{unit}, 95 % interval")
    return panel


def residuals(
    problem: Problem, estimates: Mapping[str, ArrayLike], ax: Panels = None, *, units: str = "field"
) -> list[Axes]:
    """Each method's errors against each input. A slope or a curve is a trend that it misses.

    Parameters
    ----------
    problem : Problem
        From `learning.make_problem`, or a study's `problem`.
    estimates : dict
        By method, an estimate for each row of `problem.X`, in field units.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.
    units : str, optional
        "field" or "metric".

    Returns
    -------
    list of Axes
        A panel for each input.

    Examples
    --------
    >>> from pvtlib import correlations, io, learning, plots
    >>> problem = learning.make_problem(io.read_oils("malaysia").data, "pb")
    >>> standing = correlations.bubble_point.standing.evaluate(problem.X)
    >>> axes = plots.residuals(problem, {"Standing": standing})
    """
    target, measure = problem.property, measure_for(problem.target.is_positive)
    # The first repeat alone: a mean over repeats would look better than any one model is.
    errors = {k: np.atleast_2d(measure.errors(problem.y, v))[0] for k, v in estimates.items()}
    reach = np.abs(list(errors.values())).max() * 1.05 or 1
    reach = min(reach, _WIDEST_ERROR_PCT) if measure.unit else reach
    features = [*target.features[:_MOST_INPUTS], *problem.target.added]
    across = len(features) if len(features) <= _MOST_INPUTS and not problem.target.added else 4
    axes = panels_for(ax, len(features), 2.8, min(across, len(features)), sharey=True)
    for panel, feature in zip(axes, features, strict=True):
        x = axis_values(feature, problem.X[feature].to_numpy(), units)
        for (name, error), spare in zip(errors.items(), cycle([GREY, *PALETTE])):
            scatter(
                x, error, name, panel, colour=method_colour(name, spare), limits=(-reach, reach)
            )
        panel.axhline(0, color="black", linewidth=0.8)
        panel.locator_params(axis="x", nbins=4 if across < 6 else 3)
        panel.set_xlabel(textwrap.fill(axis_label(target.table_column(feature), units), 26))
    symbol = "" if problem.target.is_own else f" in {target.quantity.symbol}"
    for panel in axes[::across]:
        panel.set_ylabel(f"error{symbol} (%)" if measure.unit else "estimated − measured")
    legend(axes[0], inside=ax is not None)
    return axes


def estimates(
    study: PropertyStudy, methods: Sequence[str] = (), ax: Panels = None, *, units: str = "field"
) -> list[Axes]:
    """Cross plots of a study's estimates for unseen oils, with the worst oils named.

    Parameters
    ----------
    study : PropertyStudy
        From `learning.study_property`.
    methods : list of str, optional
        Keys of `study.scores`. By default, `study.highlights()`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.
    units : str, optional
        "field" or "metric".

    Returns
    -------
    list of Axes
        A panel for each method.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> study = learning.study_property(io.read_oils("north_sea").data[:12], "pb", repeats=1)
    >>> axes = plots.estimates(study, ["standing", "refit"], units="metric")
    """
    problem, chosen = study.problem, methods or study.highlights()
    rows = problem.table.loc[problem.X.index]
    labels = pd.Series([f"row {row}" for row in rows.index], rows.index)
    for column in (column for column in ("well", "sample") if column in rows):
        names = rows[column].astype("string").fillna("").str.strip()
        names = names.mask(names.str.fullmatch(r"\d+"), f"{column} " + names)
        labels = names.where(names != "", labels)
    values = {study.name(method): study._all_estimates[method] for method in chosen}
    column = problem.property.column
    fields = _most_common(problem.fields) if problem.field_names else None
    axes = crossplots(problem.y, values, column, fields, ax, units=units, labels=labels.tolist())
    if ax is not None and fields is not None:  # in the panel, it would cover the names of the worst
        close: dict[str, Any] = {"fontsize": 8, "columnspacing": 0.4, "handletextpad": 0}
        axes[0].legend(loc="upper center", bbox_to_anchor=(0.4, -0.28), ncols=3, **close)
    return axes


def _most_common(fields: pd.Series) -> pd.Series:
    """As many as there are colours. The names are made safe for a legend."""
    counts = fields[fields != ""].value_counts()
    shown = counts.index[: len(PALETTE) - (len(counts) > len(PALETTE) or (fields == "").any())]
    names = fields.where(fields.isin(shown), "(other)").str[:_LONGEST_FIELD]
    return names.str.replace("$", r"\$").str.lstrip("_")


def responses(
    study: PropertyStudy, methods: Sequence[str] = (), ax: Panels = None, *, units: str = "field"
) -> list[Axes]:
    """Each method's trend against each input, with the others at their medians.

    Parameters
    ----------
    study : PropertyStudy
        From `learning.study_property`.
    methods : list of str, optional
        Keys of `study.scores`. By default, `study.highlights()`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.
    units : str, optional
        "field" or "metric".

    Returns
    -------
    list of Axes
        A panel for each input.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> study = learning.study_property(io.read_oils("north_sea").data[:12], "pb", repeats=1)
    >>> axes = plots.responses(study, ["standing", "refit"])
    """
    asked = study.problem.property
    fitted = {study.name(m): study._estimator(m) for m in methods or study.highlights()}
    tables = trend_curves(fitted, study._sound)
    across = min(len(tables), 4)
    axes = panels_for(ax, len(tables), 2.7, across, sharey=True)
    for panel, (name, table) in zip(axes, tables.items(), strict=True):
        column = asked.table_column(name)
        lines = axis_values(asked.column, table, units)
        lines.index = axis_values(column, table.index.to_numpy(), units)
        curves(lines, panel, xlabel=textwrap.fill(axis_label(column, units), 26))
        panel.locator_params(nbins=4)
    for panel in axes[::across]:
        panel.set_ylabel(textwrap.fill(axis_label(asked.column, units), 26))
    legend(axes[0], inside=ax is not None)
    return axes


def importance(study: PropertyStudy, method: str = "", ax: Axes | None = None) -> Axes:
    """A bar for each input: how much a method's error rises when that input is shuffled.

    Parameters
    ----------
    study : PropertyStudy
        From `learning.study_property`.
    method : str, optional
        A key of `study.scores`. By default, the recommended method.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> study = learning.study_property(io.read_oils("north_sea").data[:12], "pb", repeats=1)
    >>> ax = plots.importance(study)
    """
    rises, measure = study.importance(method).sort_values(), _measure(study)
    (panel,) = panels_for(ax, 1, 0.8 + 0.26 * len(rises))
    columns = map(study.problem.property.table_column, rises.index)
    names = [quantity_of(column).symbol for column in columns]
    panel.set_yticks(range(len(rises)), names, parse_math=False)
    bars = panel.barh(
        range(len(rises)), rises, 0.7, color=method_colour(method or study.recommended)
    )
    panel.bar_label(bars, list(map(measure.number, rises)), padding=3, fontsize=9)
    unit = " (points)" if measure.gap_unit else ""
    panel.set_xlabel(f"rise in {measure.short} on unseen oils when the input is shuffled{unit}")
    panel.margins(x=0.08)
    return panel


def network(gmdh: GMDHRegressor, inputs: list[str], ax: Axes | None = None) -> Axes:
    """Draw a fitted GMDH as a network. The nodes are named as in its `equation`.

    Parameters
    ----------
    gmdh : GMDHRegressor
        The fitted learner.
    inputs : list of str
        The names of its inputs, in order, which stand on the left.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> oils, inputs = io.read_oils("north_sea").data, ["api", "gas_gravity", "rsb_scf_stb"]
    >>> ax = plots.network(learning.GMDHRegressor().fit(oils[inputs], oils["pb_psia"]), inputs)
    """
    (panel,) = panels_for(ax, 1, 3.2)
    places = [(0, -float(row)) for row in range(len(inputs))]
    for left, right, _ in gmdh.neurons_:
        layer = 1 + max(places[left][0], places[right][0])
        height = (places[left][1] + places[right][1]) / 2 - 0.2
        while any(x == layer and abs(y - height) < 0.6 for x, y in places):
            height -= 0.3
        places.append((layer, height))
        for source in (left, right):
            arrow = {"arrowstyle": "->", "color": GREY, "shrinkA": 15, "shrinkB": 15}
            panel.annotate("", places[-1], places[source], arrowprops=arrow)
    for row, name in enumerate(inputs):
        beside: dict[str, Any] = {"textcoords": "offset points", "ha": "right", "va": "center"}
        panel.annotate(name, places[row], (-22, 0), parse_math=False, **beside)
    for i, place in enumerate(places):
        name, fill = (
            (f"z{i + 1}", "0.9") if i < len(inputs) else (f"n{i + 1 - len(inputs)}", "#b8e6d9")
        )
        panel.text(
            *place, name, ha="center", va="center", bbox={"boxstyle": "circle,pad=0.5", "fc": fill}
        )
    across, up = np.array(places).T
    panel.set(xlim=(-0.5, max(across.max(), 2) + 0.5), ylim=(up.min() - 0.5, 0.5))
    panel.set_axis_off()
    return panel
