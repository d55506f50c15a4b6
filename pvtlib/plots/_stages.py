"""Measured and estimated curves against pressure, oil by oil."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pvtlib._shared.labels import axis_label, axis_values
from pvtlib.learning import CurveMatch, CurveRanking, CurveRegressor, CurveStudy
from pvtlib.plots._style import GREY, PALETTE, Panels, legend, log_axis, panels_for
from pvtlib.units import ATMOSPHERE_PSIA

Lines = dict[str, tuple[pd.Series, dict[str, Any]]]
_MOST_OILS = 60
_DEFAULT, _BEST = {"color": GREY, "ls": "--"}, {"color": PALETTE[0]}
_POINT = {"color": "black", "ls": "", "marker": "o", "ms": 4}


def stages(
    result: CurveRanking | CurveStudy | CurveMatch, ax: Panels = None, *, units: str = "field"
) -> list[Axes]:
    """A panel for each oil, up to 60: its stages, the default curve, and the best other method.

    Open circles are the anchors, through which the curves pass. A fitted method is drawn at the
    stages alone, as it estimated them without having seen the oil.

    Parameters
    ----------
    result : CurveRanking, CurveStudy or CurveMatch
        A ranking, study or match of pressure steps, from `pvtlib.learning`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.
    units : str, optional
        "field" or "metric".

    Returns
    -------
    list of Axes
        The panels.

    Examples
    --------
    >>> from pvtlib import io, learning, plots
    >>> axes = plots.stages(learning.rank(io.read_oils("liberations").data, "rs"))
    """
    if isinstance(result, CurveMatch):
        curve, series = result.curve, {result.oil: result.stages}
    else:
        curve, series = result.problem.property, result.problem.series()
    shown = dict(list(series.items())[:_MOST_OILS])
    rows = pd.concat(shown)
    grid = pd.concat({name: _finer(own) for name, own in shown.items()})
    measured = _by_pressure(rows, rows["measured"])
    lines: Lines = {
        "default curve": (
            _by_pressure(grid, CurveRegressor.published(curve.key).predict(grid)),
            _DEFAULT,
        ),
        **_best_line(result, rows, grid),
        "measured": (measured.mask(rows["anchor"].to_numpy()), _POINT),
        "anchor": (measured.where(rows["anchor"].to_numpy()), _POINT | {"mfc": "white"}),
    }
    axes, across = _panels(ax, len(shown))
    for panel, (name, own) in zip(axes, shown.items(), strict=True):
        for label, (values, style) in lines.items():
            x = axis_values("pressure_psia", values[name].index.to_numpy(), units)
            panel.plot(
                x, axis_values(curve.column, values[name].to_numpy(), units), label=label, **style
            )
        panel.locator_params(nbins=3 if across > 3 else 5)
        if curve.key == "mu_o" and (ratio := own["measured"].max() / own["measured"].min()) > 10:
            log_axis(panel, "y", np.log10(ratio))
        panel.set_title(name[:32], size=9.5, y=1, parse_math=False)
    for panel in axes[-across:]:
        panel.set_xlabel(axis_label("pressure_psia", units))
    for panel in axes[::across]:
        panel.set_ylabel(axis_label(curve.column, units))
    legend(axes[0], inside=ax is not None)
    return axes


def _panels(ax: Panels, count: int) -> tuple[list[Axes], int]:
    """And how many are in a row."""
    if count <= 9:
        across = count if count <= 4 else 3
        return panels_for(ax, count, 3.2 if count < 3 else 2.6, across), across
    height = 0.5 + 1.7 * -(-count // 5)
    # Fixed margins: fitting them to so many panels would take longer than the study.
    margins = {"left": 0.08, "right": 0.99, "bottom": 0.5 / height, "top": 1 - 0.7 / height}
    spacing = margins | {"wspace": 0.35, "hspace": 0.45}
    return panels_for(ax, count, 2.2, 5, layout="none", gridspec_kw=spacing), 5


def _finer(rows: pd.DataFrame) -> pd.DataFrame:
    """The oil at pressures from one atmosphere to its highest, with its bubble point among them."""
    pb, highest = rows["pb_psia"].iloc[0], rows["pressure_psia"].max()
    spread = ATMOSPHERE_PSIA + (highest - ATMOSPHERE_PSIA) * np.linspace(0, 1, 80) ** 2
    pressures = np.sort(np.r_[spread, np.fmin(pb, highest)])
    return rows.iloc[[0] * len(pressures)].assign(pressure_psia=pressures)


def _by_pressure(rows: pd.DataFrame, values: Any) -> pd.Series:
    return pd.Series(np.asarray(values), [rows.index.get_level_values(0), rows["pressure_psia"]])


def _best_line(
    result: CurveRanking | CurveStudy | CurveMatch, rows: pd.DataFrame, grid: pd.DataFrame
) -> Lines:
    if isinstance(result, CurveMatch):
        lowest = min(rows["pressure_psia"][~rows["anchor"]].min(), grid["pb_psia"].max())
        grid = grid[grid["pressure_psia"] >= lowest]
        return {"best match": (_by_pressure(grid, result.predict(grid["pressure_psia"])), _BEST)}
    problem = result.problem
    if isinstance(result, CurveStudy) and (method := result.recommended) not in problem.shapes:
        unseen = pd.Series(result.estimates()[method][0], problem.X.index)
        values = np.where(rows["anchor"], rows["measured"], unseen.reindex(rows.index.droplevel()))
        return {
            f"{result.name(method)}, with the oil left out": (_by_pressure(rows, values), _BEST)
        }
    ranking = result.ranking if isinstance(result, CurveStudy) else result
    if ranking.best == problem.default:
        return {}
    values = ranking.estimator(ranking.best).predict(grid)
    return {problem.name(ranking.best): (_by_pressure(grid, values), _BEST)}
