"""Figures. Each function takes a result and an optional `ax`, and returns the matplotlib Axes.

A figure with several panels takes and returns a list of Axes. Change them as you like::

    ax = plots.ranking(comparison)
    ax.set_title("Our basin")
    ax.figure.savefig("ranking.svg")
"""

from pvtlib.plots import fluids
from pvtlib.plots._charts import crossplots, curves, scatter
from pvtlib.plots._oil_curves import oil_curves
from pvtlib.plots._stages import stages
from pvtlib.plots._study import (
    differences,
    estimates,
    importance,
    network,
    ranking,
    residuals,
    responses,
)
from pvtlib.plots._style import legend, log_axis, method_colour, panels
from pvtlib.plots.surrogates import learning_curves, splits, trends

__all__ = [
    "crossplots",
    "curves",
    "differences",
    "estimates",
    "fluids",
    "importance",
    "learning_curves",
    "legend",
    "log_axis",
    "method_colour",
    "network",
    "oil_curves",
    "panels",
    "ranking",
    "residuals",
    "responses",
    "scatter",
    "splits",
    "stages",
    "trends",
]
