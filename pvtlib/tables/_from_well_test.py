"""Tables from the four numbers of a well test, and whatever else is known at the bubble point."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib.correlations._oil_curves import SHAPED_BY, OneOil
from pvtlib.correlations._one_oil import CO_ABOVE_PB_PSI
from pvtlib.errors import InputError
from pvtlib.quantities import CURVES, PROPERTIES
from pvtlib.tables._black_oil import (
    OIL_COLUMNS,
    BlackOil,
    dry_gas,
    noting_warnings,
    pressure_grid,
    shared_notes,
    water_and_densities,
    with_branches,
)
from pvtlib.tables._extension import extended
from pvtlib.tables._from_models import ANCHORS, BasinModels
from pvtlib.tables._mending import compressible
from pvtlib.tables._well_test_checks import check_well_test
from pvtlib.units import ATMOSPHERE_PSIA, oil_gravity

if TYPE_CHECKING:
    from pvtlib.learning import Model

MEASURED = ("pb_psia", "bob_rb_stb", "mu_ob_cp", "mu_od_cp", "y_n2", "y_co2", "y_h2s")
_ANY_BOB = 10.0


@noting_warnings
def from_well_test(
    api: float,
    gas_gravity: float,
    temperature_f: float,
    rsb_scf_stb: float,
    *,
    pb_psia: float | None = None,
    bob_rb_stb: float | None = None,
    mu_ob_cp: float | None = None,
    mu_od_cp: float | None = None,
    methods: Mapping[str, str] | None = None,
    models: Sequence["Model"] = (),
    highest_psia: float | None = None,
    salinity_ppm: float = 0.0,
    y_n2: float = 0.0,
    y_co2: float = 0.0,
    y_h2s: float = 0.0,
) -> BlackOil:
    """A black-oil table from the four numbers of a well test.

    The values and curves are those that `surrogates.predict` gives, through any measured value.

    Parameters
    ----------
    api : float
        The stock-tank oil's gravity, °API.
    gas_gravity : float
        The gravity of all the solution gas (air = 1).
    temperature_f : float
        The reservoir's temperature, °F.
    rsb_scf_stb : float
        The solution gas-oil ratio at the bubble point, scf/STB.
    pb_psia, bob_rb_stb : float, optional
        The measured bubble point in psia, and the volume factor there in rb/STB.
    mu_ob_cp, mu_od_cp : float, optional
        The measured viscosities of the oil at its bubble point and of the dead oil, cP.
    methods : dict, optional
        Correlations to use in place of the defaults, such as {"pb": "standing", "rs": "velarde"}.
    models : list of Model, optional
        Saved models, such as `learning.load_models(folder)`. A curve gives its shape. Any other
        gives a value at the bubble point, unless that was measured.
    highest_psia : float, optional
        The table's highest pressure, psia. By default it is chosen to suit the fluid.
    salinity_ppm : float, optional
        The water's salinity, ppm of NaCl by weight.
    y_n2, y_co2, y_h2s : float, optional
        Mole fractions in the gas. They affect the gas table alone.

    Returns
    -------
    BlackOil
        The table, in field units. Its `notes` say where each value came from.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> round(table.saturation_pressure_psia)
    2500
    """
    fluid = {"api": api, "gas_gravity": gas_gravity, "temperature_f": temperature_f}
    typed = dict(zip(MEASURED, (pb_psia, bob_rb_stb, mu_ob_cp, mu_od_cp), strict=False))
    known = {"rsb_scf_stb": rsb_scf_stb} | {k: v for k, v in typed.items() if v is not None}
    check_well_test(fluid | known)
    oil = OneOil(fluid | known, methods or {})
    basin = BasinModels(models, list(methods or {}))
    origins, repairs = _settle_anchors(oil, basin), list[str]()
    grid = pressure_grid(oil.known["pb_psia"], highest_psia)
    gas = dry_gas(grid.every, temperature_f, gas_gravity, (y_n2, y_co2, y_h2s))
    _check_ends(oil)
    rs = _side(oil, basin, "rs_below", grid.below)
    along = {"rs_scf_stb": rs} if oil.rs_shape else {}
    bo, viscosity = (_side(oil, basin, b, grid.below, **along) for b in ("bo_below", "mu_o_below"))
    if np.isclose(viscosity[0], oil.known["mu_od_cp"], rtol=1e-12, atol=0):
        viscosity[0] = oil.known["mu_od_cp"]  # to the last digit
    bo = compressible(grid.below, rs, bo, gas, repairs)
    saturated = pd.DataFrame(np.column_stack([rs, grid.below, bo, viscosity]), columns=OIL_COLUMNS)
    stiffness = oil.known["co_per_psi"] / oil.method("co").evaluate(oil.known)

    def compression(rs: float, mu_ob: float, pressures: Array) -> tuple[Array, Array]:
        top = {"rsb_scf_stb": max(rs, 1.0), "pb_psia": pressures[0], "mu_ob_cp": mu_ob}
        shrinking, thickening = (
            _side(oil, basin, branch, pressures, **top) for branch in ("bo_above", "mu_o_above")
        )
        shrinking = (shrinking / shrinking[0]) ** stiffness
        return shrinking, np.maximum.accumulate(thickening / thickening[0])

    names = {key: oil.shape_name(branch) for branch, key in SHAPED_BY.items()} | basin.names
    notes = (
        f"From a well test: {api:g} API, gas gravity {gas_gravity:.4g}, {temperature_f:g} °F, Rsb "
        f"{rsb_scf_stb:.6g} scf/STB.",
        *origins,
        f"Shapes: Rs by {names['rs']}; Bo by {names['bob']}, and above Pb by {names['co']}; "
        f"viscosity by {names['mu_ob']}, and above Pb by {names['mu_o']}.",
        *repairs,
        *basin.check(oil.known),
        *shared_notes(salinity_ppm),
        "Gas: Dranchuk-Abou-Kassem with Sutton's pseudo-criticals, and Lee-Gonzalez-Eakin; N2 "
        f"{y_n2:g}, CO2 {y_co2:g}, H2S {y_h2s:g}.",
    )
    return BlackOil(
        with_branches(extended(saturated, grid.above, gas), grid.top, compression),
        gas,
        *water_and_densities(
            oil.known["pb_psia"], temperature_f, salinity_ppm, oil_gravity(api), gas_gravity
        ),
        oil.known["pb_psia"],
        notes,
    )


def _side(oil: OneOil, basin: BasinModels, branch: str, pressures: Array, **changes: Any) -> Array:
    """One side of a curve: a saved model's, or else the oil's own."""
    key, _, side = branch.rpartition("_")
    values = basin.shape(key, side, pressures, oil.state(**changes))
    values = oil.curve(branch, pressures, **changes) if values is None else values
    return np.r_[values[:-1], oil.known[CURVES[key].anchor]] if side == "below" else values


def _check_ends(oil: OneOil) -> None:
    known = oil.known
    if "mu_od_cp" in oil.measured and known["mu_ob_cp"] >= known["mu_od_cp"]:
        raise InputError(
            f"The live oil's viscosity, {known['mu_ob_cp']:.3g} cP, must be below the dead oil's, "
            f"{known['mu_od_cp']:.3g}."
        )
    dead = float(oil.curve("bo_below", np.array(ATMOSPHERE_PSIA), bob_rb_stb=_ANY_BOB))
    if known["bob_rb_stb"] <= dead and ("bob_rb_stb" in oil.measured or "bob" in oil.chosen):
        raise InputError(
            f"Bob is {known['bob_rb_stb']:.4g} rb/STB, but at this temperature even the dead oil "
            f"has {dead:.4g}."
        )


def _settle_anchors(oil: OneOil, basin: BasinModels) -> list[str]:
    """Complete the oil with each value at the bubble point, and say where each came from."""
    origins, known = [], oil.known
    for key in ANCHORS:
        target, source = PROPERTIES[key], "measured"
        if key == "co":
            known["pressure_psia"] = known["pb_psia"] + CO_ABOVE_PB_PSI
        if target.column not in known:
            if found := basin.anchor(key, known):
                known[target.column], source = found
                # A basin's own viscosity shapes the curve as a measured one does.
                oil.measured |= {target.column} & {"mu_od_cp", "mu_ob_cp"}
            else:
                oil.settle(key)
                source = oil.chosen[key].name if key in oil.chosen else "the consensus"
        if key == "co" and key in basin.names:  # a saved curve of Bo takes its place
            continue
        where = f" at {known['pressure_psia']:.0f} psia" if key == "co" else ""
        origins.append(
            f"{target.quantity.symbol}{where}: {known[target.column]:.6g} {target.quantity.unit}, "
            f"{source}."
        )
    return origins
