"""Figures of one fluid: its experiments, its phase envelope, its checks and its tables."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import pandas as pd
from matplotlib.axes import Axes

from pvtlib._shared.lab_labels import label
from pvtlib._shared.lab_report import LabReport, SideBySide
from pvtlib.plots._charts import curves
from pvtlib.plots._style import GREY, PALETTE, Panels, legend, log_axis, panels_for
from pvtlib.units import FT3_PER_BBL

if TYPE_CHECKING:
    from pvtlib.eos import Envelope
    from pvtlib.tables import BlackOil

__all__ = ["check_curves", "envelopes", "experiment", "gas_table", "oil_table", "separator_scan"]

_PRESSURE = label("pressure_psia")
_CHECK_AXES = {
    "Hoffman plot": ("Hoffman's factor F", "log (K p), p in psia"),
    "Y function": (_PRESSURE, "Y"),
    "Compressibility": (_PRESSURE, "co (1/psi)"),
    "Z factor": (_PRESSURE, "Z"),
    "Depletion balance": (_PRESSURE, "liquid density (g/cc)"),
}


def experiment(runs: SideBySide, ax: Panels = None) -> list[Axes]:
    """Draw one experiment from several sources, with a curve for each.

    Parameters
    ----------
    runs : SideBySide
        From `Tuning.compare` or `lab.compare_conversions`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.

    Returns
    -------
    list of Axes
        A panel for each quantity, in field units.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> from pvtlib.plots import fluids
    >>> axes = fluids.experiment(lab.compare_conversions(report))
    """
    if not (count := len(runs.quantities)):
        return []
    axes = panels_for(ax, count, 3.2, 2 if count == 4 else min(count, 3))
    for panel, column in zip(axes, runs.quantities, strict=True):
        # The gas of the last, bled stage would squeeze the rest out of sight.
        lowest = 16 if column.startswith(("gas", "bg", "z")) else 0
        lines = {
            name: rows[rows["pressure_psia"] > lowest].set_index(runs.setting)[column]
            for name, rows in runs.items()
            if column in rows
        }
        curves(lines, panel, xlabel=label(runs.setting), ylabel=label(column))
    legend(axes[0], inside=ax is not None)
    return axes


def envelopes(
    found: "Envelope | Mapping[str, Envelope]",
    report: LabReport | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw phase envelopes, and the critical point of the last.

    Parameters
    ----------
    found : Envelope or dict
        From `eos.phase_envelope`; or several, by name.
    report : LabReport, optional
        A report whose measured saturation point is to be marked.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel, in °F and psia.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> from pvtlib.plots import fluids
    >>> ax = fluids.envelopes(eos.phase_envelope(oil))
    """
    named = found if isinstance(found, Mapping) else {"envelope": found}
    lines = {name: e.curve.set_index("temperature_f")["pressure_psia"] for name, e in named.items()}
    if report and report.saturation_pressure_psia:
        lines["measured"] = pd.Series({report.temperature_f: report.saturation_pressure_psia})
    (panel,) = panels_for(ax, 1)
    curves(lines, panel, xlabel="temperature (°F)", ylabel=_PRESSURE)
    if critical := [*named.values()][-1].critical_point:
        panel.plot(*critical, "D", color=PALETTE[0], label="critical point")
    legend(panel, inside=ax is not None)
    return panel


def separator_scan(scan: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Bob against the first separator's pressure, with a line at the best one.

    Parameters
    ----------
    scan : DataFrame
        From `eos.separator_scan`.
    ax : Axes, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    Axes
        The panel, in psia and rb/STB.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> from pvtlib.plots import fluids
    >>> ax = fluids.separator_scan(eos.separator_scan(oil, 200, 80))
    """
    (panel,) = panels_for(ax, 1)
    panel.axvline(scan["is_best"].idxmax(), color=GREY, ls=":")
    across = "first separator's pressure (psia)"
    return curves(scan[["bob_rb_stb"]], panel, xlabel=across, ylabel="saturated volume (rb/STB)")


def check_curves(found: Mapping[str, pd.DataFrame], ax: Panels = None) -> list[Axes]:
    """Draw the points behind the checks of a laboratory report.

    Parameters
    ----------
    found : dict of DataFrame
        From `lab.check_curves`.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.

    Returns
    -------
    list of Axes
        A panel for each check, in field units.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> from pvtlib.plots import fluids
    >>> axes = fluids.check_curves(lab.check_curves(report))
    """
    if not found:
        return []
    axes = panels_for(ax, len(found), 3.4)
    for panel, (name, rows) in zip(axes, found.items(), strict=True):
        across, up = _CHECK_AXES[name]
        curves(rows.filter(["measured", "expected"]), panel, title=name, xlabel=across, ylabel=up)
        for f, row in rows.iterrows() if "name" in rows else ():
            if row["name"] in ("N2", "C1", "C2", "C3", "nC4", "C6", "C9"):
                panel.annotate(
                    row["name"], (f, row["measured"]), (5, -9), textcoords="offset points"
                )
        panel.margins(0.1)
        panel.locator_params(axis="x", nbins=4)
    legend(axes[0], inside=ax is not None)
    return axes


def oil_table(table: "BlackOil", ax: Panels = None) -> list[Axes]:
    """Rs, Bo and viscosity: the saturated curve, and an undersaturated branch for each Rs.

    Parameters
    ----------
    table : BlackOil
        From `tables.from_well_test`, say.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.

    Returns
    -------
    list of Axes
        Three panels, in field units; or none, if the table has no oil.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> from pvtlib.plots import fluids
    >>> axes = fluids.oil_table(table)
    """
    if table.oil.empty:
        return []
    axes, pb = panels_for(ax, 3, 3.4), table.saturation_pressure_psia
    oil, rs = table.oil.set_index("pressure_psia"), table.original_oil["rs_scf_stb"]
    saturated = table.saturated_oil.set_index("pressure_psia")
    titles = map(label, ("rs_scf_stb", "bo_rb_stb", "oil_viscosity_cp"))
    for panel, column, title in zip(axes, oil, titles, strict=True):
        for _, branch in oil.groupby("rs_scf_stb"):
            panel.plot(branch[column], color="0.75", lw=0.6)
        panel.plot(oil[column][oil["rs_scf_stb"] == rs], "k", label="the original oil, compressed")
        panel.plot(saturated[column].loc[:pb], color=PALETTE[0], label="saturated")
        panel.plot(saturated[column].loc[pb:], "--", color=PALETTE[0], label="extrapolated")
        panel.set(xlabel=_PRESSURE, ylabel=title)
        panel.locator_params(axis="x", nbins=4)
    legend(axes[0], inside=ax is not None)
    return axes


def gas_table(table: "BlackOil", ax: Panels = None) -> list[Axes]:
    """The saturated gas's Bg and viscosity and, if it is wet, its Rv.

    Parameters
    ----------
    table : BlackOil
        From `tables.from_well_test`, say.
    ax : list of Axes, optional
        Where to draw, one for each panel. By default, in a new figure.

    Returns
    -------
    list of Axes
        A panel for each, in field units.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> from pvtlib.plots import fluids
    >>> axes = fluids.gas_table(table)
    """
    gas = table.saturated_gas.set_index("pressure_psia")
    lines = {
        "Bg (rb/Mscf)": 1000 / FT3_PER_BBL * gas["bg_ft3_scf"],
        label("gas_viscosity_cp"): gas["viscosity_cp"],
    } | ({"Rv (STB/MMscf)": gas["rv_stb_mmscf"]} if table.is_wet else {})
    axes = panels_for(ax, len(lines))
    for panel, (name, values) in zip(axes, lines.items(), strict=True):
        curves({name: values}, panel, xlabel=_PRESSURE, ylabel=name).locator_params("x", nbins=4)
    log_axis(axes[0], "y")
    return axes
