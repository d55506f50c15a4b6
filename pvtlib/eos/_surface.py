"""A fluid's phases along its depletion, in terms of what they give at the surface."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.eos._equilibrium import Phase, Saturation, flash, saturation_point, single_phase
from pvtlib.eos._experiments import black_oil_row, deplete
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._kernels.cubic import LIQUID, VAPOUR
from pvtlib.eos._separation import Stages, Step, liberate, oil_products, surface_products
from pvtlib.errors import InputError
from pvtlib.units import ATMOSPHERE_PSIA, SCF_PER_LBMOL

_ALIKE, _APART = 0.01, 0.1


class Stage(NamedTuple):
    """`row` has the oil's black-oil properties, and its volume over the original fluid's. It is
    empty, and `oil` is None, where a gas holds no liquid that would reach the stock tank."""

    oil: Phase | None
    gas: Phase
    row: dict[str, float]


@dataclass(frozen=True)
class DepletionPath:
    """`point` is None for a gas that is one phase at every pressure."""

    feed: Phase
    point: Saturation | None
    train: Stages

    @property
    def is_critical(self) -> bool:
        """Whether the first bubble or drop can hardly be told from the fluid. If so, `at` moves it
        a little towards that of the next stage."""
        weight = self.point.incipient.molecular_weight if self.point else 0
        return abs(weight / self.feed.molecular_weight - 1) < _ALIKE

    def at(self, rising_psia: Array) -> list[Stage]:
        """The last pressure is the saturation pressure."""
        point, falling = self.point, rising_psia[-2::-1].tolist()
        if point is None:
            return [Stage(None, self.feed, {})] * len(rising_psia)
        fluid, t = point.feed.fluid, point.feed.temperature_f
        if point.kind == "dew":
            steps = [Step(0, point.incipient, 1, point.feed), *deplete(point, falling)]
        else:
            liberated = liberate(fluid, fluid.z, [(p, t) for p in falling])
            steps = [Step(1, point.feed, 0, point.incipient), *liberated]
        if self.is_critical:
            is_dew, first = point.kind == "dew", point.incipient
            later = steps[1].oil if is_dew else steps[1].gas or first
            mixed = first.composition + _APART * (later.composition - first.composition)
            apart = single_phase(first._replace(composition=mixed), point.pressure_psia, LIQUID)
            steps[0] = steps[0]._replace(oil=apart) if is_dew else steps[0]._replace(gas=apart)
        stages, gas = [], point.incipient
        for step in steps:
            gas = step.gas or gas  # where none comes off, the last that did
            if step.gas is step.oil or not self._oil_stb(step.oil):
                stages.append(Stage(None, gas, {}))
            else:
                share = step.oil_moles * step.oil.volume_ft3_lbmol / point.feed.volume_ft3_lbmol
                row = black_oil_row(step.oil, None, self.train) | {"share": share}
                stages.append(Stage(step.oil, gas, row))
        return stages[::-1]

    def _oil_stb(self, phase: Phase) -> float:
        return surface_products(phase.fluid, phase.composition, self.train).oil_stb

    def surface_gravities(self, phase: Phase) -> tuple[float, float]:
        """Of the oil and the gas that this phase gives."""
        products = surface_products(phase.fluid, phase.composition, self.train)
        return products.oil_gravity, products.gas_gravity

    def dead(self, oil: Phase) -> Stage:
        """This oil's stock-tank oil, at the reservoir's temperature and one atmosphere."""
        tank = oil_products(oil.fluid, oil.composition, self.train).steps[-1].oil
        hot = single_phase(tank._replace(temperature_f=oil.temperature_f), ATMOSPHERE_PSIA, LIQUID)
        return Stage(hot, hot, black_oil_row(hot, None, ()) | {"rs_scf_stb": 0.0, "share": 0.0})

    def compressed(self, oil: Phase, pressures: Array) -> tuple[Array, Array]:
        phases = [single_phase(oil, p, LIQUID) for p in pressures]
        volumes, viscosities = np.array([(p.volume_ft3_lbmol, p.viscosity_cp) for p in phases]).T
        return volumes, viscosities

    def gas_row(self, gas: Phase, pressure_psia: float) -> dict[str, float]:
        """The gas at this pressure: as it is, and stripped of its condensate."""
        products = surface_products(gas.fluid, gas.composition, self.train)
        if not products.gas_scf:
            raise InputError(
                f"At {pressure_psia:.0f} psia the reservoir's gas gives no gas at the surface."
            )
        stripped = np.sum(
            [s.gas_moles * s.gas.composition for s in products.steps if s.gas], axis=0
        )
        wet = single_phase(gas, pressure_psia, VAPOUR)
        dry = single_phase(
            gas._replace(composition=stripped / stripped.sum()), pressure_psia, VAPOUR
        )
        return {
            "pressure_psia": pressure_psia,
            "rv": 1e6 * max(products.oil_stb, 0) / products.gas_scf,
            "bgw": wet.volume_ft3_lbmol / SCF_PER_LBMOL,
            "bgd": wet.volume_ft3_lbmol / products.gas_scf,
            "viscosity": wet.viscosity_cp,
            "dry_bg": dry.volume_ft3_lbmol / SCF_PER_LBMOL,
            "dry_viscosity": dry.viscosity_cp,
        }


def _stays_gas(fluid: Fluid, temperature_f: float) -> bool:
    """Whether the fluid is a gas that drops no liquid at any pressure, at this temperature."""
    try:
        saturation_point(fluid, temperature_f)
    except InputError:
        states = [flash(fluid, temperature_f, p) for p in np.geomspace(ATMOSPHERE_PSIA, 2e4, 30)]
        return states[0].vapour.z > 0.9 and all(state.phases == 1 for state in states)
    return False


def depletion_path(fluid: Fluid, temperature_f: float, separators: Stages) -> DepletionPath:
    """Prepare a fluid's depletion, from which `tables.from_fluid` makes its table.

    An oil is liberated differentially, and a gas is depleted at constant volume.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    separators : list of tuple
        (psia, °F) of each separator before the stock tank.

    Returns
    -------
    DepletionPath
        Its `point` is the saturation point, and `at(pressures)` gives the stages.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.depletion_path(oil, 200, [(115, 80)]).point.kind
    'bubble'
    """
    point = None if _stays_gas(fluid, temperature_f) else saturation_point(fluid, temperature_f)
    feed = point.feed if point else flash(fluid, temperature_f, ATMOSPHERE_PSIA).vapour
    steps = surface_products(fluid, fluid.z, separators).steps
    return DepletionPath(feed, point, [(s.oil.pressure_psia, s.oil.temperature_f) for s in steps])
