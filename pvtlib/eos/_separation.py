"""Taking a fluid through separators to the stock tank."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from pvtlib._shared.arrays import Array
from pvtlib._shared.result import Result
from pvtlib.eos._equilibrium import Phase, flash_of, saturation_point
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._lazy_table import LazyTable
from pvtlib.errors import InputError
from pvtlib.units import (
    AIR_MOLECULAR_WEIGHT,
    ATMOSPHERE_PSIA,
    FT3_PER_BBL,
    NEARLY_ATMOSPHERIC_PSIA,
    SCF_PER_LBMOL,
    STANDARD_F,
    api_gravity,
    is_atmospheric,
)

Stage = tuple[float, float]  # psia and °F
Stages = Sequence[Stage]
STOCK_TANK = (ATMOSPHERE_PSIA, STANDARD_F)


class Step(NamedTuple):
    """What one lbmol of the original fluid leaves at a stage. `gas` is None if none comes off."""

    oil_moles: float
    oil: Phase
    gas_moles: float
    gas: Phase | None

    @property
    def oil_bbl(self) -> float:
        return self.oil_moles * self.oil.volume_ft3_lbmol / FT3_PER_BBL


def liberate(fluid: Fluid, z: Array, stages: Stages) -> list[Step]:
    """Flash at each stage in turn, and carry only the oil on."""
    steps, moles = [], 1.0
    for pressure, temperature in stages:
        state = flash_of(fluid, z, temperature, pressure)
        # A single phase is taken for oil unless it is plainly a gas.
        is_gas = state.vapour_fraction == 1 and state.vapour.density_g_cc < 0.2
        share = state.vapour_fraction if state.phases == 2 else float(is_gas)
        gas = state.vapour if share and moles else None
        steps.append(Step(moles * (1 - share), state.liquid, moles * share, gas))
        moles, z = steps[-1].oil_moles, _read_only(state.liquid.composition)
    return steps


def _read_only(z: Array) -> Array:
    z.flags.writeable = False  # as a fluid's is, so that one compiled flash serves both
    return z


class Products(NamedTuple):
    """From one lbmol of a fluid."""

    steps: list[Step]
    oil_stb: float
    oil_gravity: float
    gas_scf: float
    gas_gravity: float


def surface_products(fluid: Fluid, z: Array, stages: Stages) -> Products:
    """The stock tank is added unless the last stage is atmospheric."""
    train = [(float(p), float(t)) for p, t in stages]
    if any(later[0] >= earlier[0] for earlier, later in pairwise(train)):
        raise InputError("Each separator's pressure must be below that of the one before.")
    if not train or not is_atmospheric(train[-1][0]):
        train.append(STOCK_TANK)
    steps = liberate(fluid, _read_only(z), train)
    last = steps[-1]
    cooled = flash_of(fluid, _read_only(last.oil.composition), STANDARD_F, ATMOSPHERE_PSIA).liquid
    gas = sum(step.gas_moles for step in steps)
    mass = sum(step.gas_moles * step.gas.molecular_weight for step in steps if step.gas)
    return Products(
        steps,
        last.oil_moles * cooled.volume_ft3_lbmol / FT3_PER_BBL,
        cooled.density_g_cc,
        gas * SCF_PER_LBMOL,
        mass / gas / AIR_MOLECULAR_WEIGHT if gas else np.nan,
    )


def oil_products(fluid: Fluid, z: Array, stages: Stages) -> Products:
    products = surface_products(fluid, z, stages)
    if not products.oil_stb:
        raise InputError("The fluid leaves no oil at atmospheric pressure, so it has no Bo or GOR.")
    return products


@dataclass(frozen=True, repr=False)
class Separation(Result):
    """`stages` has each one's gas, and the gas and volume of its oil, per stock-tank barrel."""

    stages: pd.DataFrame
    gor_scf_stb: float
    bob_rb_stb: float
    api: float
    gas_gravity: float

    def table(self) -> pd.DataFrame:
        return self.stages

    def _heading(self) -> str:
        return f"GOR {self.gor_scf_stb:.0f} scf/STB, Bob {self.bob_rb_stb:.3f}, {self.api:.1f} °API"


def separator_test(fluid: Fluid, temperature_f: float, stages: Stages = ()) -> Separation:
    """Take a fluid from its saturation point through separators to the stock tank.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    stages : list of tuple, optional
        (psia, °F) of each separator before the stock tank. By default there is none.

    Returns
    -------
    Separation
        The totals gor_scf_stb, bob_rb_stb, api and gas_gravity, and a table of the `stages`.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> round(eos.separator_test(oil, 200, [(115, 80)]).gor_scf_stb, -1)
    690.0
    """
    table, totals = separate(fluid, temperature_f, stages)
    return Separation(table.frame(), **totals)


def separate(
    fluid: Fluid, temperature_f: float, stages: Stages
) -> tuple[LazyTable, dict[str, float]]:
    volume = saturation_point(fluid, temperature_f).feed.volume_ft3_lbmol / FT3_PER_BBL
    products = oil_products(fluid, fluid.z, stages)
    steps, stb = products.steps, products.oil_stb
    gor = np.array([step.gas_moles for step in steps]) * SCF_PER_LBMOL / stb
    table = LazyTable(
        {
            "pressure_psia": [step.oil.pressure_psia for step in steps],
            "temperature_f": [step.oil.temperature_f for step in steps],
            "gor_scf_stb": gor,
            "rs_scf_stb": remaining(gor),
            "bo_rb_stb": [step.oil_bbl / stb for step in steps],
            "gas_gravity": [step.gas.gas_gravity if step.gas else np.nan for step in steps],
        }
    )
    return table, {
        "gor_scf_stb": products.gas_scf / stb,
        "bob_rb_stb": volume / stb,
        "api": api_gravity(products.oil_gravity),
        "gas_gravity": products.gas_gravity,
    }


def remaining(released: Array) -> Array:
    """For each stage, what all the later ones release."""
    return np.append(np.cumsum(released[:0:-1])[::-1], 0.0)


def optimum_separator_pressure(
    fluid: Fluid, separator_temperature_f: float, later_stages: Stages = ()
) -> float:
    """The first separator's pressure that leaves the most oil in the stock tank.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    separator_temperature_f : float
        The first separator's temperature, °F.
    later_stages : list of tuple, optional
        (psia, °F) of any further separators before the stock tank.

    Returns
    -------
    float
        The pressure, psia.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> round(eos.optimum_separator_pressure(oil, 80), -1)
    150.0
    """

    def loss(log_pressure: float) -> float:
        first = (float(np.exp(log_pressure)), separator_temperature_f)
        return -oil_products(fluid, fluid.z, [first, *later_stages]).oil_stb

    low = 1.01 * max([NEARLY_ATMOSPHERIC_PSIA, *(pressure for pressure, _ in later_stages)])
    high = saturation_point(fluid, separator_temperature_f).pressure_psia
    if high <= low:
        raise InputError("The fluid gives off no gas above the next stage's pressure.")
    grid = np.linspace(np.log(low), np.log(high), 15)
    best = int(np.argmin([loss(value) for value in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(np.exp(minimize_scalar(loss, bounds=bounds).x))


def separator_scan(
    fluid: Fluid, temperature_f: float, separator_temperature_f: float
) -> pd.DataFrame:
    """Try one separator before the tank at a range of pressures, on both sides of the best.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    separator_temperature_f : float
        The separator's temperature, °F.

    Returns
    -------
    DataFrame
        gor_scf_stb, bob_rb_stb, api and gas_gravity, by the separator's pressure in psia. `is_best`
        marks the pressure that leaves the most oil.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> print(round(eos.separator_scan(oil, 200, 80)["bob_rb_stb"].min(), 2))
    1.39
    """
    best = optimum_separator_pressure(fluid, separator_temperature_f)
    pressures = [p for step in range(-8, 9) if (p := best * 1.25**step) > 16 or not step]
    tests = [
        separator_test(fluid, temperature_f, [(p, separator_temperature_f)]) for p in pressures
    ]
    rows = pd.DataFrame(map(vars, tests), pd.Index(pressures, name="pressure_psia"))
    return rows.drop(columns="stages").assign(is_best=rows.index == best)
