"""Tables straight from a laboratory report's measurements."""

import warnings

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.lab_report import LabReport
from pvtlib._shared.notes import Kind, Note
from pvtlib.correlations import gas
from pvtlib.correlations._oil_curves import OneOil
from pvtlib.errors import InputError, RangeWarning
from pvtlib.lab import check_report, saturated_stages, to_separator_basis
from pvtlib.tables._black_oil import (
    BlackOil,
    dry_gas,
    noting_warnings,
    pressure_grid,
    shared_notes,
    water_and_densities,
    with_branches,
)
from pvtlib.tables._densities import stock_tank_api, surface_gas_gravity, with_density_check
from pvtlib.tables._extension import extended
from pvtlib.units import ATMOSPHERE_PSIA, is_atmospheric, oil_gravity

_LEAN_GAS_PSIA = 100
_CONVERSIONS = {"al_marhoun": "Al-Marhoun's method", "amyx": "the shift of Amyx and Dake"}


@noting_warnings
def from_lab_report(
    report: LabReport,
    *,
    conversion: str = "al_marhoun",
    highest_psia: float | None = None,
    salinity_ppm: float = 0.0,
) -> BlackOil:
    """A black-oil table from a laboratory's own measurements, with no equation of state.

    The saturated rows are the liberation's stages, converted to the separator test. The
    correlations fill in what was not measured, scaled to what was.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.
    conversion : str, optional
        "al_marhoun" or "amyx": see `lab.to_separator_basis`.
    highest_psia : float, optional
        The table's highest pressure, psia. By default it is chosen to suit the fluid.
    salinity_ppm : float, optional
        The water's salinity, ppm of NaCl by weight.

    Returns
    -------
    BlackOil
        The table, in field units.

    Examples
    --------
    >>> from pvtlib import io, tables
    >>> round(tables.from_lab_report(io.read_lab_report("niger_delta")).saturation_pressure_psia)
    3749
    """
    notes = [f"From the laboratory report on {report.name}, at {report.temperature_f:.5g} °F."]
    notes += [
        Note(f"Check failed, {c.name}: {c.reason}", Kind.FAILED_CHECK)
        for c in check_report(report)
        if c.verdict == "fail"
    ]
    stages = _stages(report, conversion, notes)
    pressures, rs = stages["pressure_psia"].to_numpy(), stages["rs_scf_stb"].to_numpy()
    pb, api = pressures[-1], stock_tank_api(report)
    gravity, is_from_density = surface_gas_gravity(report, api, stages.iloc[-1], notes)
    fluid = {"api": api, "gas_gravity": gravity, "temperature_f": report.temperature_f}
    oil = OneOil(fluid | {"rsb_scf_stb": rs[-1], "pb_psia": pb}, {})
    oil.settle("mu_od")
    oil.settle("mu_ob")
    grid = pressure_grid(pb, highest_psia)
    measured = _measured(report, "oil_viscosity_cp", "viscosity", "differential_liberation")
    saturated = stages.assign(viscosity_cp=_viscosities(oil, pressures, rs, measured, notes))
    # Between the stages too, so that Bg is well sampled.
    between = grid.every[np.abs(np.log(grid.every[:, None] / pressures)).min(axis=1) > 0.02]
    gases = _gas(report, np.sort(np.r_[pressures, between]), gravity, notes)
    mu_ob, stiffness, thickening = saturated["viscosity_cp"].iloc[-1], 1.0, 1.0
    volumes = _measured(report, "relative_volume", "constant_composition")
    if not (volumes.index > 1.01 * pb).any():
        volumes = _measured(report, "bo_rb_stb", "differential_liberation")
    if (above := volumes[volumes.index > 0.998 * pb]).size > 1:
        stiffness = _scale(
            -np.log(above / above.iloc[0]), _shrinkage(oil, rs[-1], above.index.to_numpy())
        )
    if (above := measured[measured.index > 1.002 * pb]).size:
        thickening = _scale(
            above / mu_ob - 1, _thickening(oil, mu_ob, np.r_[pb, above.index])[1:] - 1
        )
    notes.append(
        f"Above Pb: the consensus co times {stiffness:.2f}, and its rise in "
        f"viscosity times {thickening:.2f}."
    )

    def compression(rs: float, mu_ob: float, pressures: Array) -> tuple[Array, Array]:
        shrinking = np.exp(-stiffness * _shrinkage(oil, rs, pressures))
        return shrinking, 1 + thickening * (_thickening(oil, mu_ob, pressures) - 1)

    table = BlackOil(
        with_branches(extended(saturated, grid.above, gases), grid.top, compression),
        gases,
        *water_and_densities(pb, report.temperature_f, salinity_ppm, oil_gravity(api), gravity),
        pb,
        (*notes, *shared_notes(salinity_ppm)),
    )
    return table if is_from_density else with_density_check(table, report)


def _scale(measured: pd.Series, estimated: Array) -> float:
    return float(measured.to_numpy() @ estimated / (estimated @ estimated))


def _measured(report: LabReport, column: str, *experiments: str) -> pd.Series:
    """By rising pressure, from the first experiment that has it."""
    for name in experiments:
        if column in report.tables.get(name, ()):
            return report.tables[name].set_index("pressure_psia")[column].dropna()[::-1]
    return pd.Series(index=pd.Index([], float), dtype=float)


def _stages(report: LabReport, conversion: str, notes: list[str]) -> pd.DataFrame:
    if "separator_test" in report.tables:
        if conversion == "al_marhoun" and not is_atmospheric(
            saturated_stages(report)["pressure_psia"].min()
        ):
            conversion = "amyx"  # the only one that can do without the last stage
        stages = to_separator_basis(report, conversion)
        notes.append(
            f"The liberation is converted to the separator test by {_CONVERSIONS[conversion]}."
        )
    else:
        stages = saturated_stages(report)[["pressure_psia", "bo_rb_stb", "rs_scf_stb"]]
        warnings.warn(
            "The report has no separator test, so Bo and Rs are per barrel of residual oil. That "
            "usually overstates both.",
            RangeWarning,
            stacklevel=2,
        )
    stages = stages[::-1].reset_index(drop=True)
    kept = stages[(stages["rs_scf_stb"] > 0) & ~is_atmospheric(stages["pressure_psia"])]
    lowest = stages.iloc[0]
    if is_atmospheric(lowest["pressure_psia"]) and abs(lowest["rs_scf_stb"]) < 1e-9:
        dead = lowest["bo_rb_stb"]
    elif len(kept) < 2:
        raise InputError("The liberation needs two stages that hold gas, or its atmospheric stage.")
    else:
        dead = np.polyval(np.polyfit(kept["rs_scf_stb"][:2], kept["bo_rb_stb"][:2], 1), 0)
        notes.append("The oil at one atmosphere is extrapolated to an Rs of 0.")
    first = {"pressure_psia": ATMOSPHERE_PSIA, "bo_rb_stb": dead, "rs_scf_stb": 0.0}
    return pd.concat([pd.DataFrame([first]), kept], ignore_index=True)


def _shrinkage(oil: OneOil, rs: float, pressures: Array) -> Array:
    """∫ co dp from the first pressure, the bubble point."""
    top = {"rsb_scf_stb": max(rs, 1.0), "pb_psia": pressures[0], "bob_rb_stb": 1.0}
    return -np.log(oil.curve("bo_above", pressures, **top))


def _thickening(oil: OneOil, mu_ob: float, pressures: Array) -> Array:
    viscosities = oil.curve("mu_o_above", pressures, pb_psia=pressures[0], mu_ob_cp=mu_ob)
    return np.maximum.accumulate(viscosities / mu_ob)


def _viscosities(
    oil: OneOil, pressures: Array, rs: Array, measured: pd.Series, notes: list[str]
) -> Array:
    estimated = oil.curve("mu_o_below", pressures, rs_scf_stb=rs)
    pb = pressures[-1]
    below = measured[measured.index < 1.002 * pb]
    if below.empty and measured.size:  # carried down from the nearest undersaturated value
        rise = _thickening(oil, measured.iloc[0], np.array([pb, measured.index[0]]))[1]
        below = pd.Series(measured.iloc[0] / rise, [pb])
    if below.empty:
        notes.append(
            "No viscosity was measured: it is by correlations, and may be 30 % or more off."
        )
        return estimated
    ratios = np.log(below / np.interp(below.index, pressures, estimated))
    notes.append(
        f"The saturated viscosity is the default's, scaled to the measured values ({len(below)})."
    )
    return estimated * np.exp(np.interp(pressures, below.index, ratios))


def _gas(
    report: LabReport, pressures: Array, surface_gravity: float, notes: list[str]
) -> pd.DataFrame:
    gravities = _measured(report, "gas_gravity", "differential_liberation")
    # The last stages' gas is heavy, and little of it flows in a reservoir.
    gravity = float(
        np.nan_to_num(gravities[gravities.index > _LEAN_GAS_PSIA].median(), nan=surface_gravity)
    )
    z = _measured(report, "z", "differential_liberation")
    if z.empty:
        bg = _measured(report, "bg_ft3_scf", "differential_liberation")
        z = bg / gas.volume_factor_ft3_scf.formula(bg.index.to_numpy(), report.temperature_f, 1)
    z = z[~is_atmospheric(z.index)]
    ratios = z / gas.z.formula(z.index.to_numpy(), report.temperature_f, gravity) if z.size else z
    notes.append(
        f"Gas of gravity {gravity:.3f}: "
        f"Dranchuk-Abou-Kassem{', scaled through the measured Z' if z.size else ''}, and "
        "Lee-Gonzalez-Eakin."
    )
    factor = np.interp(pressures, np.r_[ATMOSPHERE_PSIA, z.index], np.r_[1, ratios])
    return dry_gas(pressures, report.temperature_f, gravity, z_factor=factor)
