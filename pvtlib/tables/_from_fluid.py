"""Tables from an equation of state, by the method of Whitson and Torp (1983)."""

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError, RangeWarning
from pvtlib.tables._black_oil import (
    GAS_COLUMNS,
    OIL_COLUMNS,
    BlackOil,
    Grid,
    noting_warnings,
    pressure_grid,
    shared_notes,
    water_and_densities,
    with_branches,
)
from pvtlib.tables._extension import extended
from pvtlib.tables._mending import changes, falling, mended_oil

if TYPE_CHECKING:
    from pvtlib.eos import DepletionPath, Fluid, Stage

_LEAST_RV = 1e-3  # STB/MMscf: each record needs an Rv above its undersaturated row's 0
_GAS_REFERENCE_PSIA = 3000  # for the water and the spacing of rows, with no saturation pressure
_UNUSED_OIL_GRAVITY = 0.8
_NOTABLE_DROPOUT = 0.02


@noting_warnings
def from_fluid(
    fluid: "Fluid",
    temperature_f: float,
    separator_stages: Sequence[tuple[float, float]] = (),
    *,
    wet_gas: bool = True,
    highest_psia: float | None = None,
    salinity_ppm: float = 0.0,
    note: str = "",
) -> BlackOil:
    """A black-oil table from an equation of state, by Whitson and Torp's (1983) method.

    An oil is liberated, and a gas is depleted. Each stage's oil and gas go through the separators.

    Parameters
    ----------
    fluid : Fluid
        From `eos.characterise`, or the `fluid` of a tuning.
    temperature_f : float
        The reservoir's temperature, °F.
    separator_stages : list of tuple, optional
        (psia, °F) of each separator before the stock tank. By default there is none.
    wet_gas : bool, optional
        If False, the gas is given as PVDG, and its condensate counts as gas. A gas that gives no
        condensate is always given so.
    highest_psia : float, optional
        The table's highest pressure, psia. By default it is chosen to suit the fluid.
    salinity_ppm : float, optional
        The water's salinity, ppm of NaCl by weight.
    note : str, optional
        A sentence for the table's header, on where the fluid came from.

    Returns
    -------
    BlackOil
        The table, in field units. A gas that drops no liquid in the reservoir has no oil rows.

    Examples
    --------
    >>> from pvtlib import eos, tables
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> round(tables.from_fluid(oil, 200, [(115, 80)]).saturation_pressure_psia, -1)
    2930.0
    """
    from pvtlib.eos import depletion_path  # numba is slow to import

    if not 32 <= temperature_f <= 700:
        raise InputError(f"temperature_f must be 32 to 700, not {temperature_f:g}.")
    path = depletion_path(fluid, temperature_f, separator_stages)
    point = path.point
    reference = point.pressure_psia if point else _GAS_REFERENCE_PSIA
    grid = pressure_grid(reference, highest_psia)
    stages = path.at(grid.below)
    gases = [*(stage.gas for stage in stages), *[stages[-1].gas] * (len(grid.above) + 1)]
    columns = pd.DataFrame([path.gas_row(gas, p) for gas, p in zip(gases, grid.every, strict=True)])
    is_oil, condensate = bool(point and point.kind == "bubble"), columns["rv"].iloc[-1]
    oils = [stage for stage in stages if stage.oil]
    train = ", ".join(f"{p:.5g} psia and {t:.4g} °F" for p, t in path.train)
    source = f"From an equation of state ({fluid.equation}) at {temperature_f:.5g} °F"
    notes = [
        *filter(None, [note]),
        f"{source}, by Whitson and Torp's method. Its {point.kind} point is {reference:.6g} psia. "
        f"Separators: {train}."
        if point
        else f"{source}, where the gas drops no liquid at any pressure. Separators: {train}.",
    ]
    if path.is_critical:
        notes.append(
            "The fluid is at its critical point, where oil and gas are alike. The first bubble or "
            "drop is moved a tenth of the way to that of the next row, to keep the two apart."
        )
    oil_gravity, gas_gravity = path.surface_gravities(path.feed)
    if wet_gas and oils and (is_oil or condensate):
        gas = _wet(columns)
        notes.append(
            "At low pressure Rv is held at its least value, and above saturation at its last."
        )
    else:
        gas = _dry(columns, 0 if is_oil else len(stages) - 1, notes)
        if not is_oil:
            gas_gravity = path.feed.gas_gravity
            notes += _without_condensate(condensate, oils)
    if oils:
        oil = _oil(path, oils, gas.drop_duplicates("pressure_psia"), grid, notes)
        if not (is_oil or condensate):
            oil_gravity = path.surface_gravities(oils[len(oils) // 2].oil or path.feed)[0]
    elif is_oil:
        raise InputError("The fluid leaves no oil at atmospheric pressure, so it has no Bo or GOR.")
    else:
        oil = pd.DataFrame(columns=OIL_COLUMNS, dtype=float)
        oil_gravity = oil_gravity if condensate else _UNUSED_OIL_GRAVITY
        notes.append("There is no oil in the reservoir, so the oil's density is not used.")
    return BlackOil(
        oil,
        gas,
        *water_and_densities(reference, temperature_f, salinity_ppm, oil_gravity, gas_gravity),
        reference if oils else np.nan,
        (*notes, *shared_notes(salinity_ppm)[0 if oils else 1 :]),
    )


def _without_condensate(stb_mmscf: float, oils: Sequence["Stage"]) -> list[str]:
    notes = ["The gas gives no liquid at the surface, so it is given as PVDG."]
    if stb_mmscf:
        notes = [
            f"The gas's condensate, {stb_mmscf:.3g} STB/MMscf, counts as gas: Bg and the gas's "
            "density are those of the whole well stream."
        ]
    if oils:
        share = max(stage.row["share"] for stage in oils)
        lost = (
            f"With PVDG no liquid drops out. In the depletion it fills up to {100 * share:.2g} % "
            "of the pore volume."
        )
        if share > _NOTABLE_DROPOUT:
            warnings.warn(lost, RangeWarning, stacklevel=2)
        else:
            notes.append(lost)
    return notes


def _oil(
    path: "DepletionPath", stages: list["Stage"], gas: pd.DataFrame, grid: Grid, notes: list[str]
) -> pd.DataFrame:
    if (lowest := stages[0].oil) and lowest.pressure_psia > grid.below[0]:
        stages = [path.dead(lowest), *stages]
        notes.append(
            f"The liquid evaporates below {lowest.pressure_psia:.0f} psia. The row at one "
            "atmosphere is that of its stock-tank oil."
        )
    rows = pd.DataFrame([stage.row for stage in stages])
    calculated = rows.rename(columns={"oil_viscosity_cp": "viscosity_cp"})[[*OIL_COLUMNS, "share"]]
    saturated = mended_oil(calculated, gas)
    notes += changes("oil", calculated, saturated)
    phases = {rs: stages[row].oil for row, rs in saturated["rs_scf_stb"].items()}

    def compression(rs: float, mu_ob: float, pressures: Array) -> tuple[Array, Array]:
        # The extrapolated rows, which have no composition, compress as the richest oil does.
        phase = phases.get(rs) or stages[-1].oil or path.feed
        volumes, viscosities = path.compressed(phase, pressures)
        return volumes / volumes[0], viscosities / viscosities[0]

    oil = extended(saturated, grid.above, gas)
    if (last := oil["pressure_psia"].iloc[-1]) < grid.above[-1]:
        notes.append(
            f"The fluid is near its critical point, so the saturated oil ends at {last:.0f} psia: "
            "much above it, no oil could differ from the gas. Its last step is nearly level, for a "
            "simulator to extend. The undersaturated oil and the gas cover the whole range."
        )
    return with_branches(oil, grid.top, compression)


def _dry(columns: pd.DataFrame, exact_row: int, notes: list[str]) -> pd.DataFrame:
    calculated = columns.assign(
        rv_stb_mmscf=0.0, bg_ft3_scf=columns["bgw"], viscosity_cp=columns["viscosity"]
    )[GAS_COLUMNS]
    rows = calculated.assign(
        bg_ft3_scf=falling(columns["bgw"].to_numpy(), exact_row),
        viscosity_cp=columns["viscosity"].cummax(),
    )
    notes += changes("gas", calculated, rows)
    return rows


def _wet(columns: pd.DataFrame) -> pd.DataFrame:
    """Hot gas at low pressure carries ever more oil, but a simulator must find one dew point for
    each Rv. So Rv is kept from rising again, and Bg and viscosity are interpolated to it."""
    rv = columns["rv"][::-1].cummin()[::-1]
    share = (rv / columns["rv"]).fillna(0)
    dry = pd.DataFrame(
        {"bg_ft3_scf": columns["dry_bg"], "viscosity_cp": columns["dry_viscosity"].cummax()}
    )
    wet = pd.DataFrame({"bg_ft3_scf": columns["bgd"], "viscosity_cp": columns["viscosity"]})
    saturated = dry + (wet - dry).mul(share, axis=0)
    saturated = saturated.assign(
        rv_stb_mmscf=rv.clip(lower=_LEAST_RV), viscosity_cp=saturated["viscosity_cp"].cummax()
    )
    both = pd.concat([saturated, dry.assign(rv_stb_mmscf=0.0)]).assign(
        pressure_psia=columns["pressure_psia"]
    )
    return both.sort_index(kind="stable")[GAS_COLUMNS].reset_index(drop=True)
