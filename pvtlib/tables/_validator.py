"""What a simulator needs of a table. Its parser checks almost none of this."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib.tables._black_oil import GAS_COLUMNS, OIL_COLUMNS, BlackOil
from pvtlib.units import FT3_PER_BBL, is_atmospheric


def table_faults(table: BlackOil) -> list[str]:
    """Check that a table is finite, positive and monotonic, with a positive total compressibility.

    Parameters
    ----------
    table : BlackOil
        The table to check.

    Returns
    -------
    list of str
        A phrase for each fault. It is empty if there is none.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> tables.table_faults(table)
    []
    """
    faults = []
    for name, rows in (("oil", table.oil), ("gas", table.gas)):
        for column, values in rows.items():
            allowed = values >= 0 if column.startswith(("rs", "rv")) else values > 0
            if not (np.isfinite(values) & allowed).all():
                faults.append(f"the {name}'s {column} is not a positive number")
    *water, viscosibility = table.water
    if not all(0 < v < np.inf for v in (*water, *table.densities)) or not np.isfinite(
        viscosibility
    ):
        faults.append("a water property or a surface density is not a positive number")
    if table.oil.empty:
        is_gas_alone = np.isnan(table.saturation_pressure_psia) and not table.is_wet
        return faults or ([*_gas_faults(table)] if is_gas_alone else ["the oil has no rows"])
    if faults or table.is_dead:
        return faults or [*_branch_faults(table)]
    return [*_oil_faults(table), *_branch_faults(table), *_gas_faults(table), *_joint_faults(table)]


def _first(rows: pd.DataFrame, faults: dict[str, Mask]) -> Iterator[str]:
    """Where each fault first occurs. Its mask has an entry for each step from a row to the next."""
    for fault, wrong in faults.items():
        for step in np.flatnonzero(wrong)[:1]:
            low, high = rows["pressure_psia"].iloc[step : step + 2]
            yield f"{fault} between {low:.0f} and {high:.0f} psia"


def _steps(rows: pd.DataFrame, columns: list[str]) -> Array:
    return np.diff(rows[columns], axis=0).T


def _oil_faults(table: BlackOil) -> Iterator[str]:
    saturated = table.saturated_oil
    if len(saturated) < 2 or not is_atmospheric(saturated["pressure_psia"].iloc[0]):
        yield "the oil does not reach down to one atmosphere"
    rs, pressure, bo, viscosity = _steps(saturated, OIL_COLUMNS)
    faults = {
        "Rs does not rise": rs <= 0,
        "the bubble point does not rise": pressure <= 0,
        "the saturated Bo does not rise": bo <= 0,
        "the saturated oil's viscosity rises": viscosity > 0,
    }
    yield from _first(saturated, faults)


def _branch_faults(table: BlackOil) -> Iterator[str]:
    rs, pressure, bo, viscosity = _steps(table.oil, OIL_COLUMNS)
    if not (rs[-1:] == 0).any():
        yield "the highest Rs has no undersaturated rows"
    faults = {
        "the pressure does not rise": (rs == 0) & (pressure <= 0),
        "the undersaturated Bo does not fall": (rs == 0) & (bo >= 0),
        "the undersaturated oil's viscosity falls": (rs == 0) & (viscosity < 0),
    }
    yield from _first(table.oil, faults)


def _gas_faults(table: BlackOil) -> Iterator[str]:
    lowest, highest = table.saturated_gas["pressure_psia"].iloc[[0, -1]]
    if not is_atmospheric(lowest) or highest < table.oil["pressure_psia"].max():
        yield "the gas does not span the oil's pressures"
    pressure, _, _, viscosity = _steps(table.saturated_gas, GAS_COLUMNS)
    faults = {
        "the gas's pressure does not rise": pressure <= 0,
        "the gas's viscosity falls": viscosity < 0,
    }
    yield from _first(table.saturated_gas, faults)
    pressure, rv, bg, _ = _steps(table.gas, GAS_COLUMNS)
    if not table.is_wet:
        yield from _first(table.gas, {"Bg does not fall": bg >= 0})
    elif not (pressure[-1:] == 0).any():
        yield "the highest gas pressure has no undersaturated rows"
    yield from _first(table.gas, {"Rv does not fall within a record": (pressure == 0) & (rv >= 0)})


def _joint_faults(table: BlackOil) -> Iterator[str]:
    """Each step is judged with the other phase at its upper end, which is the stricter."""
    oil, gas = table.saturated_oil, table.saturated_gas

    def at(rows: pd.DataFrame, other: pd.DataFrame, column: str) -> Array:
        pressures = rows["pressure_psia"].to_numpy()[1:]
        if column == "bg_ft3_scf":  # as simulators interpolate it
            return 1 / np.interp(pressures, other["pressure_psia"], FT3_PER_BBL / other[column])
        return np.interp(pressures, other["pressure_psia"], other[column])

    for rows, phase in ((oil, "oil"), (gas, "gas")):
        rs, bo = at(rows, oil, "rs_scf_stb"), at(rows, oil, "bo_rb_stb")
        rv, bg = 1e-6 * at(rows, gas, "rv_stb_mmscf"), at(rows, gas, "bg_ft3_scf")
        if phase == "oil":
            dissolved, swelling = _steps(oil, ["rs_scf_stb", "bo_rb_stb"])
            shrinking = dissolved * (bg - rv * bo) / (1 - rs * rv) - swelling
        else:
            vaporised, swelling = _steps(gas, ["rv_stb_mmscf", "bg_ft3_scf"])
            shrinking = 1e-6 * vaporised * (bo - rs * bg) / (1 - rs * rv) - swelling / FT3_PER_BBL
        negative = f"the {phase}'s total compressibility is not positive"
        yield from _first(rows, {"Rs times Rv reaches 1": rs * rv >= 1, negative: shrinking <= 0})
