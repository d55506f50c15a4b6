"""The laboratory's experiments at reservoir temperature. Each returns a row for each pressure."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.eos._characterisation import with_gas
from pvtlib.eos._equilibrium import Phase, Saturation, flash, flash_of, saturation_point
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._lazy_table import LazyTable
from pvtlib.eos._separation import (
    Stages,
    Step,
    liberate,
    oil_products,
    remaining,
    surface_products,
)
from pvtlib.errors import InputError
from pvtlib.units import (
    ATMOSPHERE_PSIA,
    FT3_PER_BBL,
    GAS_CONSTANT,
    RANKINE_OFFSET,
    SCF_PER_LBMOL,
    is_atmospheric,
)

_BLEED_STEPS = 8
_SWELLING = ("kind", "pressure_psia", "swelling_factor", "bo_rb_stb", "oil_density_g_cc")


def _falling(pressures_psia: ArrayLike) -> list[float]:
    pressures = np.atleast_1d(np.asarray(pressures_psia, float))
    if (
        pressures.ndim > 1
        or not pressures.size
        or not (pressures > 0).all()
        or (np.diff(pressures) >= 0).any()
    ):
        raise InputError("The pressures must be positive, and fall from each to the next.")
    return pressures.tolist()


def _of(phases: Sequence[Phase | None], attribute: str) -> Array:
    return np.array([getattr(phase, attribute) if phase else np.nan for phase in phases])


def _gas_columns(fluid: Fluid, gases: Sequence[Phase | None]) -> dict[str, Any]:
    blank = np.full(len(fluid.z), np.nan)
    y = np.array([gas.composition if gas else blank for gas in gases])
    return {
        "z": lambda: _of(gases, "z"),
        "bg_ft3_scf": lambda: _of(gases, "volume_ft3_lbmol") / SCF_PER_LBMOL,
        "gas_gravity": lambda: _of(gases, "gas_gravity"),
        "gas_viscosity_cp": lambda: _of(gases, "viscosity_cp"),
        "methane_pct": lambda: 100 * y @ (np.array(fluid.names) == "C1"),
        **{f"y_{name}": y[:, i] for i, name in enumerate(fluid.names)},
    }


def _merged(steps: list[Step]) -> Step:
    """Several steps as one, with their gases mixed at the last one's conditions."""
    last, moles = steps[-1], sum(step.gas_moles for step in steps)
    if last.gas is None:
        return last._replace(gas_moles=moles)
    mixed = np.sum([s.gas_moles * s.gas.composition for s in steps if s.gas], axis=0) / moles
    return last._replace(gas_moles=moles, gas=last.gas._replace(composition=mixed))


def differential_liberation(
    fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike, *, bleed: float = 0.0
) -> pd.DataFrame:
    """Simulate a differential liberation.

    All the gas is removed at each pressure, and last of all at one atmosphere.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    pressures_psia : list or array
        The pressure of each step, psia.
    bleed : float, optional
        Laboratories often bleed the last stage down instead of flashing it, which leaves more oil.
        This is the share, from 0 to 1, of that stage's fall in ln p over which gas is removed as it
        forms.

    Returns
    -------
    DataFrame
        A row for each stage. Bo, Rs and the cumulative liberated gas are per barrel of the residual
        oil at 60 °F, whose density is in `attrs`. The gas columns, y_NAME among them, are NaN where
        no gas comes off.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.differential_liberation(oil, 200, [2000, 1000])["bo_rb_stb"].round(2).tolist()
    [1.34, 1.23]
    """
    return _liberation(fluid, temperature_f, pressures_psia, bleed).frame()


def _liberation(
    fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike, bleed: float = 0.0
) -> LazyTable:
    if not 0 <= bleed <= 1:
        raise InputError(f"bleed must lie between 0 and 1, not {bleed}.")
    pressures = _falling(pressures_psia)
    path = pressures + ([] if is_atmospheric(pressures[-1]) else [ATMOSPHERE_PSIA])
    last, fall = len(path) - 1, bleed * np.arange(1, _BLEED_STEPS) / _BLEED_STEPS
    if last and bleed > 1e-9:
        path[last:last] = path[-2] * (path[-1] / path[-2]) ** fall
    residual = oil_products(fluid, fluid.z, [(p, temperature_f) for p in path])
    steps = [*residual.steps[:last], _merged(residual.steps[last:])]
    gas = np.array([step.gas_moles for step in steps]) * SCF_PER_LBMOL / residual.oil_stb
    steps = steps[: len(pressures)]
    oils = [step.oil for step in steps]
    columns = {
        "pressure_psia": pressures,
        "bo_rb_stb": lambda: [step.oil_bbl / residual.oil_stb for step in steps],
        "rs_scf_stb": lambda: remaining(gas)[: len(steps)],
        "liberated_scf_stb": lambda: np.cumsum(gas)[: len(steps)],
        "oil_density_g_cc": lambda: _of(oils, "density_g_cc"),
        "oil_viscosity_cp": lambda: _of(oils, "viscosity_cp"),
        **_gas_columns(fluid, [step.gas for step in steps]),
    }
    return LazyTable(columns, residual_oil_density_g_cc=residual.oil_gravity)


def constant_composition_expansion(
    fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike
) -> pd.DataFrame:
    """Simulate the expansion of a fluid in a closed cell.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    pressures_psia : list or array
        The pressure of each step, psia.

    Returns
    -------
    DataFrame
        A row for each pressure. Volumes are relative to that at the saturation point, the liquid's
        in per cent. Z and density are those of the whole cell. Compressibility is given for one
        phase, and the Y function for two.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> test = eos.constant_composition_expansion(oil, 200, [4000, 1500])
    >>> test["relative_volume"].round(2).tolist()
    [0.98, 1.39]
    """
    return _expansion(fluid, temperature_f, pressures_psia).frame()


def _expansion(fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike) -> LazyTable:
    pressures, point = np.array(_falling(pressures_psia)), saturation_point(fluid, temperature_f)
    states = [flash(fluid, temperature_f, p) for p in pressures]
    single = [state.liquid if state.phases == 1 else None for state in states]
    volumes = np.array([state.volume_ft3_lbmol for state in states])
    relative = volumes / point.feed.volume_ft3_lbmol
    liquid = np.array([(1 - s.vapour_fraction) * s.liquid.volume_ft3_lbmol for s in states])
    above, is_split = pressures >= point.pressure_psia, np.array([not s for s in single])
    liquid = np.where(is_split, liquid, volumes * (above & (point.kind == "bubble")))

    def compressibility() -> Array:
        squeezed = [
            s and flash(fluid, temperature_f, s.pressure_psia * (1 + 1e-6)).liquid for s in single
        ]
        return (1 - _of(squeezed, "volume_ft3_lbmol") / volumes) / (1e-6 * pressures)

    with np.errstate(all="ignore"):
        y_function = (point.pressure_psia / pressures - 1) / (relative - 1)
    return LazyTable(
        {
            "pressure_psia": pressures,
            "relative_volume": relative,
            "liquid_pct": 100 * liquid / point.feed.volume_ft3_lbmol,
            "z": volumes * pressures / (GAS_CONSTANT * (temperature_f + RANKINE_OFFSET)),
            "density_g_cc": point.feed.density_g_cc / relative,
            "co_per_psi": compressibility,
            "y_function": np.where(is_split, y_function, np.nan),
        }
    )


def constant_volume_depletion(
    fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike
) -> pd.DataFrame:
    """Simulate the depletion of a gas condensate or a volatile oil.

    At each pressure, gas is drawn off until the cell is back at its saturated volume.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    pressures_psia : list or array
        The pressure of each step, psia.

    Returns
    -------
    DataFrame
        A row for each pressure. `liquid_pct` is of the saturated volume, and `produced_pct` of the
        original moles, cumulative.

    Examples
    --------
    >>> from pvtlib import eos
    >>> gas = eos.characterise({"C1": 80, "C3": 13, "C7+": (7, 140, 0.78)})
    >>> eos.constant_volume_depletion(gas, 200, [2500, 1500])["liquid_pct"].round().tolist()
    [19.0, 17.0]
    """
    return _depletion(fluid, temperature_f, pressures_psia).frame()


def _depletion(fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike) -> LazyTable:
    point = saturation_point(fluid, temperature_f)
    steps, rows = deplete(point, _falling(pressures_psia)), []
    for oil_moles, oil, gas_moles, gas in steps:
        oil_volume, moles = oil_moles * oil.volume_ft3_lbmol, oil_moles + gas_moles
        volume = (oil_volume + (gas_moles * gas.volume_ft3_lbmol if gas else 0)) / moles
        liquid = 100 * oil_volume / point.feed.volume_ft3_lbmol
        rows.append(
            (oil.pressure_psia, liquid, 100 * (1 - moles), oil.z * volume / oil.volume_ft3_lbmol)
        )
    names = ("pressure_psia", "liquid_pct", "produced_pct", "two_phase_z")
    columns = dict(zip(names, np.array(rows).T, strict=True))
    return LazyTable(columns | _gas_columns(fluid, [step.gas for step in steps]))


def deplete(point: Saturation, pressures: Sequence[float]) -> list[Step]:
    """What stays in the cell at each pressure, of one lbmol."""
    fluid, cell = point.feed.fluid, point.feed.volume_ft3_lbmol
    steps, moles, z = [], 1.0, fluid.z
    for pressure in pressures:
        state = flash_of(fluid, z, point.feed.temperature_f, pressure)
        is_oil = point.kind == "bubble" and pressure >= point.pressure_psia * (1 - 1e-6)
        oil = moles * (1 - state.vapour_fraction if state.phases == 2 else is_oil)
        room = cell - oil * state.liquid.volume_ft3_lbmol
        if state.phases == 2 and room < -1e-9 * cell:
            raise InputError(f"At {pressure:g} psia the liquid alone overfills the cell.")
        gas = min(moles - oil, max(room, 0) / state.vapour.volume_ft3_lbmol)
        steps.append(Step(oil, state.liquid, gas, state.vapour if gas else None))
        moles = oil + gas
        z = (oil * state.liquid.composition + gas * state.vapour.composition) / moles
        z.flags.writeable = False
    return steps


def swelling_test(
    fluid: Fluid,
    temperature_f: float,
    added_scf_stb: ArrayLike,
    gas: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Add a gas to an oil in steps, and find the saturation point of each mixture.

    Amounts and Bo are per barrel that the original oil leaves in a single flash.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    added_scf_stb : list or array
        The total gas added at each step, scf/STB.
    gas : dict, optional
        Its composition, in mole fractions or per cents. By default it is CO2.

    Returns
    -------
    DataFrame
        A row for each step. Where the gas dissolves at no pressure, the row is NaN and its `kind`
        is "none".

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.swelling_test(oil, 200, [0, 300])["added_mol_pct"].round().tolist()
    [0.0, 19.0]
    """
    added = np.atleast_1d(np.asarray(added_scf_stb, float))
    if not (np.isfinite(added) & (added >= 0)).all():
        raise InputError("added_scf_stb must be zero or positive.")
    fluid, y = with_gas(fluid, gas or {"CO2": 1})
    stb, rows = oil_products(fluid, fluid.z, ()).oil_stb, []
    original = saturation_point(fluid, temperature_f).feed.volume_ft3_lbmol
    for amount in added:
        moles = amount * stb / SCF_PER_LBMOL
        row = {"added_scf_stb": amount, "added_mol_pct": 100 * moles / (1 + moles)}
        try:
            point = saturation_point(
                fluid.with_composition((fluid.z + moles * y) / (1 + moles)), temperature_f
            )
        except InputError:
            rows.append(row | {"kind": "none"})
            continue
        volume = (1 + moles) * point.feed.volume_ft3_lbmol
        results = (point.kind, point.pressure_psia, volume / original, volume / FT3_PER_BBL / stb)
        rows.append(row | dict(zip(_SWELLING, (*results, point.feed.density_g_cc), strict=True)))
    return pd.DataFrame(rows, columns=["added_scf_stb", "added_mol_pct", *_SWELLING])


def composite_liberation(
    fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike, stages: Stages = ()
) -> pd.DataFrame:
    """Dodson's test: the oil of each liberation stage is sent through the separators.

    So Bo and Rs are per stock-tank barrel. The gas is sent too, for its condensate Rv and its dry
    volume factor Bgd (Whitson and Torp, 1983).

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    pressures_psia : list or array
        The pressure of each step, psia.
    stages : list of tuple, optional
        (psia, °F) of each separator before the stock tank. By default there is none.

    Returns
    -------
    DataFrame
        A row for each pressure, with the unit in each column's name.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.composite_liberation(oil, 200, [2000, 1000])["bo_rb_stb"].round(2).tolist()
    [1.3, 1.18]
    """
    steps = liberate(fluid, fluid.z, [(p, temperature_f) for p in _falling(pressures_psia)])
    return pd.DataFrame(black_oil_row(step.oil, step.gas, stages) for step in steps)


def black_oil_row(oil: Phase, gas: Phase | None, stages: Stages) -> dict[str, float]:
    of_oil = oil_products(oil.fluid, oil.composition, stages)
    row = {
        "pressure_psia": oil.pressure_psia,
        "bo_rb_stb": oil.volume_ft3_lbmol / FT3_PER_BBL / of_oil.oil_stb,
        "rs_scf_stb": of_oil.gas_scf / of_oil.oil_stb,
        "oil_viscosity_cp": oil.viscosity_cp,
    }
    values = [np.nan] * 3
    if gas and (of_gas := surface_products(gas.fluid, gas.composition, stages)).gas_scf:
        scf = of_gas.gas_scf
        values = [1e6 * of_gas.oil_stb / scf, gas.volume_ft3_lbmol / scf, gas.viscosity_cp]
    return row | dict(zip(("rv_stb_mmscf", "bgd_ft3_scf", "gas_viscosity_cp"), values, strict=True))


def _viscosities(fluid: Fluid, temperature_f: float, pressures_psia: ArrayLike) -> LazyTable:
    """Of the oil and the gas, along a differential liberation or, for a gas, an expansion."""
    pressures = _falling(pressures_psia)
    if saturation_point(fluid, temperature_f).kind == "dew":
        states = [flash(fluid, temperature_f, p) for p in pressures]
        pairs = [(s.liquid if s.phases == 2 else None, s.vapour) for s in states]
        oils, gases = zip(*pairs, strict=True)
    else:
        steps = liberate(fluid, fluid.z, [(p, temperature_f) for p in pressures])
        oils, gases = zip(*((step.oil, step.gas) for step in steps), strict=True)
    columns = {
        "oil_viscosity_cp": lambda: _of(oils, "viscosity_cp"),
        "gas_viscosity_cp": lambda: _of(gases, "viscosity_cp"),
    }
    return LazyTable({"pressure_psia": pressures, **columns})


AT_PRESSURES: dict[str, Callable[..., LazyTable]] = {
    "differential_liberation": _liberation,
    "constant_composition": _expansion,
    "constant_volume_depletion": _depletion,
    "viscosity": _viscosities,
}
