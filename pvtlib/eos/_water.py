"""Mutual solubility of brine and hydrocarbons, by Søreide and Whitson (1992).

Equation and table numbers are those of Whitson (1998).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib.correlations import brine
from pvtlib.eos._equilibrium import flash
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._kernels import cubic
from pvtlib.errors import InputError
from pvtlib.units import (
    ATMOSPHERE_PSIA,
    FT3_PER_BBL,
    GAS_CONSTANT,
    SCF_PER_LBMOL,
    STANDARD_F,
    WATER_LB_FT3,
    rankine,
)

_WATER_TC_R, _WATER_PC_PSIA = 1165.14, 3208.2
# Table 4-3. Heavier components hardly dissolve, and are kept out of the water.
_ACENTRIC = {"C1": 0.0108, "C2": 0.0998, "C3": 0.1517, "iC4": 0.1931, "nC4": 0.1931}
_IN_HYDROCARBON = {"C1": 0.485, "C2": 0.492, "C3": 0.5525, "iC4": 0.5091, "nC4": 0.5091}
_IN_HYDROCARBON |= {"N2": 0.4778, "CO2": 0.1896}
_SOLUBLE = (*_IN_HYDROCARBON, "H2S")


@dataclass(frozen=True)
class WaterEquilibrium:
    """`dissolved` has mole fractions in the water, salt aside. Barrels are of stock-tank brine."""

    dissolved: dict[str, float]
    water_mole_fraction: float  # in the gas, or in the oil if there is no gas
    rsw_scf_stb: float
    water_lb_mmscf: float
    bw_rb_stb: float
    density_g_cc: float

    def table(self) -> pd.DataFrame:
        return pd.json_normalize(vars(self))


def _kij_in_water(name: str, tr: float, molality: float) -> float:
    c = molality
    if name == "N2":
        return -1.70235 * (1 + 0.025587 * c**0.75) + 0.44338 * (1 + 0.08126 * c**0.75) * tr
    if name == "CO2":
        smooth = -0.31092 * (1 + 0.15587 * c**0.75) + 0.2358 * (1 + 0.17837 * c**0.98) * tr
        return smooth - 21.2566 * np.exp(-6.7222 * tr - c)
    if name == "H2S":
        return -0.20441 + 0.23426 * tr
    if (omega := _ACENTRIC.get(name)) is None:
        return 0.0
    terms = (
        1.112 - 1.7369 * omega**-0.1,
        (1.1001 + 0.836 * omega) * tr,
        (-0.15742 - 1.0988 * omega) * tr**2,
    )
    # The authors' corrected salinity coefficients, not those that Table 4-3 prints.
    return sum(
        (1 + a * c) * term for a, term in zip((0.017407, 0.033516, 0.011478), terms, strict=True)
    )


def _mixture(fluid: Fluid, t: float, molality: float, with_water: list[float]) -> cubic.Mixture:
    """Water comes last."""
    constants, kij, form = fluid._model
    tr = t / _WATER_TC_R
    root_alpha = 1 + 0.453 * (1 - tr * (1 - 0.0103 * molality**1.1)) + 0.0034 * (tr**-3 - 1)
    # The slope with which the ordinary α gives that of Eq. 4-87 at this temperature.
    water = [_WATER_TC_R, _WATER_PC_PSIA, 0.344, (root_alpha - 1) / (1 - tr**0.5)]
    kij = np.pad(kij, (0, 1))
    kij[-1, :-1] = kij[:-1, -1] = with_water
    everything = np.ones(len(kij))
    kij.flags.writeable = everything.flags.writeable = False
    return cubic.prepare(np.column_stack([constants, water]), kij, form, everything, t)[0]


def _phase(mixture: cubic.Mixture, x: Array, p: float, root: int) -> tuple[Array, float]:
    ln_phi = np.empty(len(x))
    return ln_phi, cubic.fugacity(mixture, x, p, ln_phi, np.empty(len(x)), root)[0]


def water_equilibrium(
    fluid: Fluid, temperature_f: float, pressure_psia: float, salinity_ppm: float = 0.0
) -> WaterEquilibrium:
    """The gas that dissolves in brine, and the water in the gas, by Søreide and Whitson's method.

    The brine is in contact with so much of the fluid that the fluid's own composition is unchanged.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The temperature, from 32 to 620 °F.
    pressure_psia : float
        The pressure, psia.
    salinity_ppm : float, optional
        The water's salinity, ppm of NaCl by weight.

    Returns
    -------
    WaterEquilibrium
        rsw_scf_stb, water_lb_mmscf, bw_rb_stb, density_g_cc, and the mole fractions `dissolved`.

    Examples
    --------
    >>> from pvtlib import eos
    >>> gas = eos.characterise({"C1": 80, "C3": 13, "C7+": (7, 140, 0.78)})
    >>> round(eos.water_equilibrium(gas, 200, 5000).rsw_scf_stb)
    20
    """
    if not fluid.equation.startswith("pr"):
        raise InputError("Søreide and Whitson's coefficients are for Peng-Robinson: use pr78.")
    if not 32 < temperature_f < 620:
        raise InputError(f"temperature_f must lie between 32 and 620, not {temperature_f}.")
    gas_free = brine.density_g_cc(pressure_psia, temperature_f, salinity_ppm) * WATER_LB_FT3
    dry = flash(fluid, temperature_f, pressure_psia).vapour.composition
    t, p, molality = (
        rankine(float(temperature_f)),
        float(pressure_psia),
        brine.from_ppm(salinity_ppm, "molality"),
    )
    reduced = dict(zip(fluid.names, t / fluid.tc_r, strict=True))
    sour = {"H2S": 0.19031 - 0.05965 * reduced.get("H2S", 0)}
    aqueous = _mixture(
        fluid, t, molality, [_kij_in_water(n, tr, molality) for n, tr in reduced.items()]
    )
    organic = _mixture(fluid, t, molality, [(_IN_HYDROCARBON | sour).get(n, 0.5) for n in reduced])
    soluble, pure = np.isin(fluid.names, _SOLUBLE), np.append(0 * dry, 1)
    x, wet = pure, 0.0
    for _ in range(500):
        y = np.append((1 - wet) * dry, wet)
        in_water, factor = _phase(aqueous, x, p, cubic.LIQUID)
        ratios = np.exp(np.minimum(_phase(organic, y, p, cubic.STABLEST)[0] - in_water, 300))
        gases = (y * ratios)[:-1] * soluble
        before, x = np.append(x, wet), np.append(gases, 1 - gases.sum())
        wet = x[-1] / ratios[-1]
        if not 0 < wet < 1:
            raise InputError(
                f"At {temperature_f:g} °F and {pressure_psia:g} psia the water boils away."
            )
        if np.abs(np.append(x, wet) - before).max() < 1e-13:
            break
    else:
        raise InputError("The equilibrium with water does not converge.")
    # For one lbmol of water. The equation gives only the volume that the dissolved gas adds.
    moles, salty = x[:-1] / x[-1], brine.WATER_WEIGHT / (1 - 1e-6 * salinity_ppm)
    added = GAS_CONSTANT * t / p * (factor / x[-1] - _phase(aqueous, pure, p, cubic.LIQUID)[1])
    volume = salty / gas_free + added
    standard = salty / (
        brine.density_g_cc(ATMOSPHERE_PSIA, STANDARD_F, salinity_ppm) * WATER_LB_FT3
    )
    return WaterEquilibrium(
        {name: float(share) for name, share in zip(fluid.names, x, strict=False) if share},
        wet,
        moles.sum() * SCF_PER_LBMOL * FT3_PER_BBL / standard,
        1e6 * wet / (1 - wet) * brine.WATER_WEIGHT / SCF_PER_LBMOL,
        volume / standard,
        (salty + moles @ fluid.molecular_weight) / volume / WATER_LB_FT3,
    )
