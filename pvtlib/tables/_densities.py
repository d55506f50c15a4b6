"""The surface densities of a report's table, and the live-oil density that they give."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from pvtlib._shared.lab_report import LabReport
from pvtlib.errors import InputError, RangeWarning
from pvtlib.tables._black_oil import BlackOil
from pvtlib.units import (
    AIR_MOLECULAR_WEIGHT,
    FT3_PER_BBL,
    SCF_PER_LBMOL,
    WATER_LB_FT3,
    api_gravity,
    is_atmospheric,
    oil_gravity,
)

# The g/cc that 1 scf/STB of a gas of gravity 1 adds to a stock-tank barrel.
_GAS_G_CC = AIR_MOLECULAR_WEIGHT / SCF_PER_LBMOL / FT3_PER_BBL / WATER_LB_FT3
_POSSIBLE_GRAVITY = 0.55, 1.8
_DENSITY_TOLERANCE_PCT = 1.5
_WHOLE = 0.98  # of the gas
_DENSITIES = {
    "differential_liberation": "oil_density_g_cc",
    "constant_composition": "density_g_cc",
}


def _residual_density(report: LabReport) -> float:
    last = report.tables["differential_liberation"].iloc[-1]
    if not report.residual_oil_density_g_cc and is_atmospheric(last["pressure_psia"]):
        return float(last.get("oil_density_g_cc", np.nan) * last.get("bo_rb_stb", np.nan))
    return report.residual_oil_density_g_cc or np.nan


def stock_tank_api(report: LabReport) -> float:
    """Of the separator test's oil, or else of the liberation's residual oil."""
    api = report.separator_totals.get("api", api_gravity(_residual_density(report)))
    if np.isnan(api):
        raise InputError(
            "A table needs the stock-tank or residual oil's gravity, and the report has none."
        )
    return float(api)


def _mean_gravity(report: LabReport, experiment: str) -> tuple[float, bool]:
    """Of the stages' gases, and whether nearly all the gas is in that mean."""
    rows = report.tables.get(experiment, pd.DataFrame())
    rows = rows.reindex(columns=["gor_scf_stb", "rs_scf_stb", "gas_gravity"])
    if experiment == "separator_test":
        freed, total = rows["gor_scf_stb"], report.separator_totals.get("gor_scf_stb", 0)
    else:
        freed, total = -rows["rs_scf_stb"].fillna(0).diff().clip(upper=0), rows["rs_scf_stb"].max()
    if not (weight := freed[rows["gas_gravity"].notna()].sum()) > 0:
        return np.nan, False
    return (freed * rows["gas_gravity"]).sum() / weight, weight > _WHOLE * max(total, freed.sum())


def measured_density(report: LabReport) -> float:
    """The oil's at its bubble point, in g/cc; NaN if the report does not have it."""
    pb = report.saturation_pressure_psia or np.nan
    for name, column in _DENSITIES.items():
        rows = report.tables.get(name, pd.DataFrame()).reindex(columns=["pressure_psia", column])
        rows = rows[rows["pressure_psia"].between(0.998 * pb, 1.02 * pb)].dropna()
        if len(rows):
            return float(rows[column].iloc[-1])
    return np.nan


def _liberated_density(report: LabReport) -> float:
    """The same from the mass of the residual oil and of all the gas that left it."""
    gravity, is_whole = _mean_gravity(report, "differential_liberation")
    rows = report.tables["differential_liberation"]
    mass = _residual_density(report) + _GAS_G_CC * gravity * rows["rs_scf_stb"].max()
    return float(mass / rows["bo_rb_stb"].max()) if is_whole else np.nan


def surface_gas_gravity(
    report: LabReport, api: float, oil: pd.Series, notes: list[str]
) -> tuple[float, bool]:
    """The separator test's, or else the one that gives the saturated `oil` its mass; and whether
    it is the latter, after which the oil's density can check nothing.

    A hot liberation strips heavier gas than separators do, so its mean is the last resort.
    """
    separated, is_whole = _mean_gravity(report, "separator_test")
    if "gas_gravity" in report.separator_totals or is_whole:
        return float(report.separator_totals.get("gas_gravity", separated)), False
    density = np.nan_to_num(measured_density(report), nan=_liberated_density(report))
    balanced = (density * oil["bo_rb_stb"] - oil_gravity(api)) / (_GAS_G_CC * oil["rs_scf_stb"])
    if _POSSIBLE_GRAVITY[0] < balanced < _POSSIBLE_GRAVITY[1]:
        notes.append(
            f"The report has no gravity for all the surface gas. It is {balanced:.3f} by the mass "
            f"balance, from the live oil's density of {density:.4f} g/cc, which is therefore "
            "no check on the table."
        )
        return float(balanced), True
    liberated = _mean_gravity(report, "differential_liberation")[0]
    source, gravity = ("liberation", liberated) if np.isnan(separated) else ("separator", separated)
    if np.isnan(gravity):
        raise InputError(
            "A table needs a gas gravity, or a density of the oil at its bubble point that agrees "
            "with its Bo and Rs, and the report has neither."
        )
    warnings.warn(
        f"The mass balance gives no possible gravity for the surface gas, so it is {gravity:.3f}, "
        f"the mean of the {source}'s stages. The live oil's density may be a few per cent off.",
        RangeWarning,
        stacklevel=2,
    )
    return float(gravity), False


def with_density_check(table: BlackOil, report: LabReport) -> BlackOil:
    """Says how well the table returns the measured live-oil density, in a warning if poorly."""
    measured = measured_density(report)
    if table.oil.empty or np.isnan(measured) or "constant_volume_depletion" in report.tables:
        return table
    ours = table.live_oil_density_g_cc
    miss = 100 * (ours / measured - 1)
    note = (
        f"The table gives the oil at its bubble point a density of {ours:.4f} g/cc, and "
        f"{measured:.4f} was measured ({miss:+z.1f} %)."
    )
    if abs(miss) <= _DENSITY_TOLERANCE_PCT:
        return replace(table, notes=(*table.notes, note))
    warnings.warn(f"{note} Its pressure gradient is off by as much.", RangeWarning, stacklevel=2)
    return table
