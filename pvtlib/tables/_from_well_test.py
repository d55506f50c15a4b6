"""Tables from the four numbers of a well test, and whatever else is known at the bubble point."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError
from pvtlib.quantities import PROPERTIES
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
from pvtlib.tables._oil_curves import OilCurves
from pvtlib.tables._well_test_checks import check_well_test
from pvtlib.units import oil_gravity

if TYPE_CHECKING:
    from pvtlib.learning import Model

MEASURED = ("pb_psia", "bob_rb_stb", "mu_ob_cp", "mu_od_cp", "y_n2", "y_co2", "y_h2s")
_CO_ABOVE_PB_PSI = 500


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
    """The curves take their shape from the correlations, and pass through any measured value.

    `methods` chooses correlations, such as {"pb": "standing", "rs": "velarde"}. Of `models`, such
    as `learning.load_models(folder)`, a curve gives its shape, and any other the value at the
    bubble point that a measurement would. The gas's N2, CO2 and H2S affect the gas table alone.
    """
    fluid = {"api": api, "gas_gravity": gas_gravity, "temperature_f": temperature_f}
    typed = dict(zip(MEASURED, (pb_psia, bob_rb_stb, mu_ob_cp, mu_od_cp), strict=False))
    known = {"rsb_scf_stb": rsb_scf_stb} | {k: v for k, v in typed.items() if v is not None}
    check_well_test(fluid | known)
    curves, given = OilCurves(fluid, methods or {}), set(known)
    basin = BasinModels(models, list(methods or {}))
    origins = _settle_anchors(curves, known, basin)
    grid = pressure_grid(known["pb_psia"], highest_psia)
    gas = dry_gas(grid.every, temperature_f, gas_gravity, (y_n2, y_co2, y_h2s))
    dead_is_known = "mu_od_cp" in given or "mu_od" in basin.points
    if dead_is_known and known["mu_ob_cp"] >= known["mu_od_cp"]:
        raise InputError(
            f"The live oil's viscosity, {known['mu_ob_cp']:.3g} cP, must be below the dead oil's, "
            f"{known['mu_od_cp']:.3g}."
        )
    oil = fluid | known | {"has_mu_od": float(dead_is_known)}
    rs, bo, viscosity = (basin.shape(key, "below", grid.below, oil) for key in ("rs", "bo", "mu_o"))
    if rs is None:
        rs = curves.solution_gas(grid.below, rsb_scf_stb)
    by_correlation = curves.volume_factor(rs, grid.below, known["bob_rb_stb"])  # checks Bob, too
    bo = by_correlation if bo is None else bo
    if viscosity is None:
        viscosity = curves.viscosity(rs, known["mu_od_cp"], known["mu_ob_cp"], dead_is_known)
    bo = curves.compressible(grid.below, rs, bo, gas)
    saturated = pd.DataFrame(np.column_stack([rs, grid.below, bo, viscosity]), columns=OIL_COLUMNS)
    factor = known["co_per_psi"] / curves.at("co", **known)

    def compression(rs: float, mu_ob: float, pressures: Array) -> tuple[Array, Array]:
        branch = oil | {"rsb_scf_stb": max(rs, 1.0), "pb_psia": pressures[0], "mu_ob_cp": mu_ob}
        shrinking, thickening = (basin.shape(k, "above", pressures, branch) for k in ("bo", "mu_o"))
        if shrinking is None:
            shrinking = np.exp(-factor * curves.log_shrinkage(rs, pressures))
        return shrinking, curves.thickening(
            mu_ob, pressures, rs
        ) if thickening is None else thickening

    names = curves.names() | basin.names
    notes = (
        f"From a well test: {api:g} API, gas gravity {gas_gravity:.4g}, {temperature_f:g} °F, Rsb "
        f"{rsb_scf_stb:.6g} scf/STB.",
        *origins,
        f"Shapes: Rs by {names['rs']}; Bo by {names['bob']}, and above Pb by {names['co']}; "
        f"viscosity by {names['mu_ob']}, and above Pb by {names['mu_o']}.",
        *curves.notes,
        *basin.check(oil),
        *shared_notes(salinity_ppm),
        "Gas: Dranchuk-Abou-Kassem with Sutton's pseudo-criticals, and Lee-Gonzalez-Eakin; N2 "
        f"{y_n2:g}, CO2 {y_co2:g}, H2S {y_h2s:g}.",
    )
    return BlackOil(
        with_branches(extended(saturated, grid.above, gas), grid.top, compression),
        gas,
        *water_and_densities(
            known["pb_psia"], temperature_f, salinity_ppm, oil_gravity(api), gas_gravity
        ),
        known["pb_psia"],
        notes,
    )


def _settle_anchors(curves: OilCurves, known: dict[str, float], basin: BasinModels) -> list[str]:
    """Complete `known` with each value at the bubble point, and say where each came from."""
    origins = []
    for key in ANCHORS:
        target, source = PROPERTIES[key], "measured"
        if key == "co":
            known["pressure_psia"] = known["pb_psia"] + _CO_ABOVE_PB_PSI
        if target.column not in known:
            found = basin.anchor(key, curves.fluid | known)
            known[target.column], source = found or (
                curves.checked(key, **known),
                curves.methods[key].name,
            )
        if key == "co" and key in basin.names:  # a saved curve of Bo takes its place
            continue
        where = f" at {known['pressure_psia']:.0f} psia" if key == "co" else ""
        origins.append(
            f"{target.quantity.symbol}{where}: {known[target.column]:.6g} {target.quantity.unit}, "
            f"{source}."
        )
    return origins
