"""Tables of an oil that gives off no gas, for a deck of oil and water."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Kind, Note
from pvtlib.correlations._oil_curves import OneOil
from pvtlib.tables._black_oil import (
    GAS_COLUMNS,
    OIL_COLUMNS,
    BlackOil,
    noting_warnings,
    pressure_grid,
    water_and_densities,
    water_note,
    with_branches,
)
from pvtlib.tables._from_models import BasinModels
from pvtlib.tables._from_report import _shrinkage, _thickening
from pvtlib.tables._well_test_checks import check_well_test
from pvtlib.units import (
    ATMOSPHERE_PSIA,
    FT3_PER_BBL,
    STANDARD_F,
    dead_oil_density_g_cc,
    oil_gravity,
)

if TYPE_CHECKING:
    from pvtlib.learning import Model

_ANY_GAS_GRAVITY = 0.8  # the correlations and DENSITY ask for one, though there is no gas
_ANY_PB_PSIA = 100  # low enough to leave the range of pressures at its default


def without_free_gas(table: BlackOil) -> BlackOil:
    """The original oil above its bubble point, to be written as PVDO.

    Its gas stays dissolved, so the gas's mass is added to the oil's surface density.

    Parameters
    ----------
    table : BlackOil
        The live oil's table.

    Returns
    -------
    BlackOil
        The table, in field units, with no gas rows. It does not hold below the bubble point.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> tables.without_free_gas(table).is_dead
    True
    """
    if table.is_dead:
        return table
    rs, pb = table.original_oil[["rs_scf_stb", "pressure_psia"]]
    oil = table.oil[table.oil["rs_scf_stb"] == rs].assign(rs_scf_stb=0.0)
    mass = table.densities.oil + table.densities.gas * rs / FT3_PER_BBL
    note = (
        f"PVDO is the oil with {rs:.6g} scf/STB of gas in solution, and holds only while the "
        f"pressure stays above {pb:.6g} psia. The oil's DENSITY includes that gas, so that its "
        "density in the reservoir is right: do not add RSCONST."
    )
    return replace(
        table,
        oil=oil.reset_index(drop=True),
        gas=table.gas.iloc[:0],
        densities=table.densities._replace(oil=float(mass)),
        notes=(*table.notes, Note(note, Kind.LIMIT)),
    )


@noting_warnings
def from_dead_oil(
    api: float,
    temperature_f: float,
    *,
    mu_od_cp: float | None = None,
    methods: Mapping[str, str] | None = None,
    models: Sequence["Model"] = (),
    highest_psia: float | None = None,
    salinity_ppm: float = 0.0,
) -> BlackOil:
    """A table for a stock-tank oil at the reservoir's temperature, to be written as PVDO.

    Parameters
    ----------
    api : float
        The stock-tank oil's gravity, °API.
    temperature_f : float
        The reservoir's temperature, °F.
    mu_od_cp : float, optional
        Its measured viscosity at that temperature and one atmosphere, cP.
    methods, models : optional
        As for `from_well_test`. Of the models, only one of mu_od is used.
    highest_psia : float, optional
        The table's highest pressure, psia. By default it is chosen to suit the fluid.
    salinity_ppm : float, optional
        The water's salinity, ppm of NaCl by weight.

    Returns
    -------
    BlackOil
        The table, in field units, with no gas rows.

    Examples
    --------
    >>> from pvtlib import tables
    >>> tables.from_dead_oil(api=18, temperature_f=120, mu_od_cp=150).is_dead
    True
    """
    known = {"api": api, "temperature_f": temperature_f}
    if mu_od_cp is not None:
        known["mu_od_cp"] = mu_od_cp
    check_well_test(known)
    oil = OneOil(known | {"gas_gravity": _ANY_GAS_GRAVITY}, methods or {})
    source = "measured"
    if mu_od_cp is None and (found := BasinModels(models, ()).anchor("mu_od", known)):
        oil.known["mu_od_cp"], source = found
    elif mu_od_cp is None:
        oil.settle("mu_od")
        source = oil.chosen["mu_od"].name if "mu_od" in oil.chosen else "the consensus"
    viscosity = oil.known["mu_od_cp"]
    bo = dead_oil_density_g_cc(api, STANDARD_F) / dead_oil_density_g_cc(api, temperature_f)
    rows = with_branches(
        pd.DataFrame([[0, ATMOSPHERE_PSIA, bo, viscosity]], columns=OIL_COLUMNS),
        pressure_grid(_ANY_PB_PSIA, highest_psia).top,
        lambda rs, mu, p: (np.exp(-_shrinkage(oil, rs, p)), _thickening(oil, mu, p)),
    )
    notes = [
        f"An oil without gas: {api:g} API, {temperature_f:g} °F.",
        f"μod: {viscosity:.6g} cP, {source}.",
        f"Bo at one atmosphere by ASTM D1250, and under pressure by {oil.shape_name('bo_above')}; "
        f"viscosity under pressure by {oil.shape_name('mu_o_above')}.",
        water_note(salinity_ppm),
    ]
    unused = [m.property_key for m in models if m.property_key != "mu_od" or mu_od_cp]
    if unused:
        text = f"Saved models not used for an oil without gas: {', '.join(unused)}."
        notes.append(Note(text, Kind.UNUSED_MODEL))
    water, densities = water_and_densities(
        ATMOSPHERE_PSIA, temperature_f, salinity_ppm, oil_gravity(api), _ANY_GAS_GRAVITY
    )
    no_gas = pd.DataFrame(columns=GAS_COLUMNS, dtype=float)
    return BlackOil(rows, no_gas, water, densities, ATMOSPHERE_PSIA, tuple(notes))
