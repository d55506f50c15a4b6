"""Separator samples: their K-values and their recombination. After Whitson (1998), chapter 3."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.errors import InputError, unknown_name
from pvtlib.units import FT3_PER_BBL, SCF_PER_LBMOL, WATER_LB_FT3, rankine

# Standing's b (cycle °R) and boiling point (°R): Table 3-23. C6 is the lumped hexanes.
HOFFMAN_CONSTANTS = {
    "N2": (470, 109),
    "CO2": (652, 194),
    "H2S": (1136, 331),
    "C1": (300, 94),
    "C2": (1145, 303),
    "C3": (1799, 416),
    "iC4": (2037, 471),
    "nC4": (2153, 491),
    "iC5": (2368, 542),
    "nC5": (2480, 557),
    "C6": (2738, 610),
    "nC6": (2780, 616),
    "C7": (3068, 669),
    "C8": (3335, 718),
    "C9": (3590, 763),
    "C10": (3828, 805),
}


def watson_factor(molecular_weight: Any, specific_gravity: Any) -> Any:
    """Watson's characterisation factor of a C7+ fraction (Eq. 3-5 of Whitson, 1998).

    Parameters
    ----------
    molecular_weight : float or array
        The fraction's molecular weight, lb/lbmol.
    specific_gravity : float or array
        Its specific gravity (water = 1).

    Returns
    -------
    float or array
        The factor, °R^(1/3). It is higher for a paraffinic oil than for an aromatic one.

    Examples
    --------
    >>> from pvtlib import lab
    >>> round(lab.watson_factor(220, 0.85), 1)
    11.9
    """
    return 4.5579 * molecular_weight**0.15178 * specific_gravity**-0.84573


def standing_k_values(
    components: list[str], pressure_psia: float, temperature_f: float
) -> pd.DataFrame:
    """Standing's K-values at a separator, good to 1000 psia and 200 °F.

    These are Eqs. 3-6 to 3-9 of Whitson (1998).

    Parameters
    ----------
    components : list of str
        Names such as "N2", "C1", "nC4" and "C7+".
    pressure_psia : float
        The pressure, psia.
    temperature_f : float
        The separator's temperature, °F.

    Returns
    -------
    DataFrame
        For each component, Hoffman's factor `f`, and `k`: its mole fraction in the gas over that in
        the oil.

    Examples
    --------
    >>> from pvtlib import lab
    >>> lab.standing_k_values(["C1", "C3"], 300, 100)["k"].round(2).to_dict()
    {'C1': 12.33, 'C3': 0.63}
    """
    carbons = 7.3 + 0.0075 * temperature_f + 0.0016 * pressure_psia
    plus = 1013 + 324 * carbons - 4.256 * carbons**2, 301 + 59.85 * carbons - 0.971 * carbons**2
    known: dict[str, tuple[float, float]] = {**HOFFMAN_CONSTANTS, "C7+": plus}
    for name in set(components) - set(known):
        raise unknown_name("component", name, known)
    b, boiling = np.array([known[name] for name in components]).T
    f, p = b * (1 / boiling - 1 / rankine(temperature_f)), pressure_psia
    log_kp = 1.2 + 4.5e-4 * p + 15e-8 * p**2 + (0.89 - 1.7e-4 * p - 3.5e-8 * p**2) * f
    return pd.DataFrame({"f": f, "k": 10**log_kp / p}, components)


def corrected_field_gor(
    field_gor: Any, field_z: Any, field_gravity: Any, lab_z: Any, lab_gravity: Any
) -> Any:
    """Correct a field GOR for the laboratory's Z factor and gas gravity.

    An orifice's gas rate is proportional to 1 / √(Z γg): see Table 3-12 of Whitson (1998).

    Parameters
    ----------
    field_gor : float or array
        The gas-oil ratio as reported in the field, in any unit.
    field_z, field_gravity : float or array
        The Z factor and gas gravity (air = 1) with which it was worked out.
    lab_z, lab_gravity : float or array
        Those that the laboratory measured, at the same standard pressure.

    Returns
    -------
    float or array
        The corrected ratio, in the unit of `field_gor`.

    Examples
    --------
    >>> from pvtlib import lab
    >>> round(lab.corrected_field_gor(1000, 0.90, 0.70, 0.92, 0.72))
    975
    """
    return field_gor * np.sqrt(field_z * field_gravity / (lab_z * lab_gravity))


def separator_gas_fraction(
    gor_scf_bbl: Any, oil_density_g_cc: Any, oil_molecular_weight: Any
) -> Any:
    """The share of a wellstream's moles that leave the separator as gas.

    This is Eq. 3-11 of Whitson (1998).

    Parameters
    ----------
    gor_scf_bbl : float or array
        The gas-oil ratio, scf per barrel of separator oil, not of stock-tank oil.
    oil_density_g_cc : float or array
        The separator oil's density, g/cc.
    oil_molecular_weight : float or array
        Its molecular weight, lb/lbmol.

    Returns
    -------
    float or array
        A fraction, from 0 to 1.

    Examples
    --------
    >>> from pvtlib import lab
    >>> round(lab.separator_gas_fraction(1000, 0.8, 160), 2)
    0.6
    """
    oil = FT3_PER_BBL * WATER_LB_FT3 * oil_density_g_cc / oil_molecular_weight
    return 1 / (1 + oil * SCF_PER_LBMOL / gor_scf_bbl)


def without_carryover(gas_fraction: float, gor: float, carryover: float) -> tuple[float, float]:
    """Correct a separator test for oil that left with the gas.

    These are Eqs. 3-15 and 3-16 of Whitson (1998).

    Parameters
    ----------
    gas_fraction : float
        The measured share of the wellstream's moles that is gas, from 0 to 1.
    gor : float
        The measured gas-oil ratio, in any unit.
    carryover : float
        The share of the separator oil's moles that left with the gas.

    Returns
    -------
    tuple of float
        The true gas fraction, and the true ratio in the unit of `gor`.

    Examples
    --------
    >>> from pvtlib import lab
    >>> fraction, gor = lab.without_carryover(0.9, 10000, carryover=0.1)
    >>> round(fraction, 3), round(gor)
    (0.889, 8889)
    """
    if not 0 <= carryover < gas_fraction < 1:
        raise InputError("The carryover must be at least 0, and less than the gas fraction.")
    true = (gas_fraction - carryover) / (1 - carryover)
    return true, gor * (1 / gas_fraction - 1) / (1 / true - 1)


def recombine(gas: ArrayLike, oil: ArrayLike, gas_fraction: float) -> Array:
    """The wellstream's composition from separator samples (Eq. 3-10 of Whitson, 1998).

    Parameters
    ----------
    gas, oil : list or array
        The two compositions, in the same order, both in mole fractions or both in per cents.
    gas_fraction : float
        The share of the moles that is gas, from 0 to 1: see `separator_gas_fraction`.

    Returns
    -------
    array
        The composition, in the unit of the samples.

    Examples
    --------
    >>> from pvtlib import lab
    >>> lab.recombine(gas=[90, 10, 0], oil=[10, 20, 70], gas_fraction=0.5)
    array([50., 15., 35.])
    """
    if not 0 <= gas_fraction <= 1:
        raise InputError(f"gas_fraction must lie between 0 and 1, not {gas_fraction}.")
    return gas_fraction * np.asarray(gas, float) + (1 - gas_fraction) * np.asarray(oil, float)
