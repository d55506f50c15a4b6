"""From a composition to a fluid, with the few adjustments that tuning may make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.components import pure_components
from pvtlib.eos import _fractions as fractions
from pvtlib.eos._composition import Composition, Entry, read_entries
from pvtlib.eos._fluid import CONSTANTS, OMEGAS, Fluid, liquid_volumes
from pvtlib.errors import InputError, unknown_name
from pvtlib.units import ATMOSPHERE_PSIA, GAS_CONSTANT, RANKINE_OFFSET, STANDARD_F, WATER_LB_FT3

SPLITS = 5
MIDDLE = ("C2", "C3", "iC4", "nC4", "iC5", "nC5")
_STANDARD_R = STANDARD_F + RANKINE_OFFSET
# Customary values for Peng-Robinson: with C1, C2, C3, and anything heavier.
_KIJ = {
    "N2": (0.025, 0.010, 0.090, 0.110),
    "CO2": (0.105, 0.130, 0.125, 0.115),
    "H2S": (0.070, 0.085, 0.080, 0.060),
}
_KIJ_WITH_H2S = {"N2": 0.130, "CO2": 0.135}
_NOT_HYDROCARBONS = (*_KIJ, "He", "H2")


@dataclass(frozen=True)
class Adjustments:
    """Factors on the heavy fractions' constants, and steps added to the rest."""

    plus_molecular_weight: float = 1.0
    heavy_gravity: float = 1.0
    heavy_tc: float = 1.0
    heavy_pc: float = 1.0
    methane_kij: float = 0.0
    nitrogen_kij: float = 0.0
    co2_kij: float = 0.0
    methane_shift: float = 0.0
    heavy_vc: float = 1.0
    heavy_omega: float = 1.0
    middle_shift: float = 0.0


def characterise(
    composition: Composition, *, equation: str = "pr78", splits: int = SPLITS, shape: float = 1.0
) -> Fluid:
    """Make a fluid for the equation of state from its composition.

    Parameters
    ----------
    composition : dict or DataFrame
        Mole fractions or per cents, by the names that laboratories use; or a report's
        `composition`. A heavy fraction's value may be (amount, molecular weight, specific gravity).
        A plus fraction needs the first two.
    equation : str, optional
        "pr78" or "pr76" (Peng-Robinson), "srk" (Soave) or "rk" (Redlich-Kwong).
    splits : int, optional
        The number of parts into which the plus fraction is split, from 1 to 40.
    shape : float, optional
        The shape of the gamma distribution that splits it, from 0.3 to 10. 1 is exponential.

    Returns
    -------
    Fluid
        Its `table()` lists each component's constants.

    Examples
    --------
    >>> characterise({"methane": 45, "n-Butane": 15, "C7+": (40, 220, 0.85)}, splits=2).names
    ('C1', 'nC4', 'C7+ 1', 'C7+ 2')
    """
    if not (1 <= splits <= 40 and 0.3 <= shape <= 10):
        raise InputError("splits must be 1 to 40, and shape 0.3 to 10.")
    return build(read_entries(composition), equation, Adjustments(), splits, shape)


def build(
    entries: Sequence[Entry],
    equation: str,
    change: Adjustments,
    splits: int = SPLITS,
    shape: float = 1.0,
) -> Fluid:
    parts = [part for entry in entries for part in _split(entry, change, splits, shape)]
    names = [part.name.text for part in parts]
    heavy = np.array([part.is_heavy for part in parts])
    z, weight, gravity, *given, own_shift, own_vc = np.array([part[1:9] for part in parts]).T
    constants = np.full((5, len(parts)), np.nan)
    for place in np.flatnonzero(~heavy):
        constants[:, place] = _light_constants(parts[place])
    tc, pc, omega, vc, liquid = constants
    # A fraction meets its gravity, and a light component its saturated liquid at 0.7 Tc.
    t_r = np.where(heavy, _STANDARD_R, 0.7 * tc)
    p_psia = np.where(heavy, ATMOSPHERE_PSIA, pc / 10 ** (1 + omega))
    boiling = fractions.boiling_point_r(weight[heavy], gravity[heavy])
    constants[:3, heavy] = fractions.critical_constants(boiling, gravity[heavy])
    constants[:3] = np.where(np.isnan(given), constants[:3], given)
    # The heavier a fraction, the less is known of it, and the further tuning may move it.
    heaviness = heavy * fractions.heaviness(weight)
    tc *= change.heavy_tc**heaviness
    pc *= change.heavy_pc**heaviness
    omega *= change.heavy_omega**heaviness
    vc[heavy] = fractions.viscosity_volume_ft3_lbmol(weight, gravity)[heavy]
    vc = np.where(np.isnan(own_vc), vc, own_vc) * np.where(heavy, change.heavy_vc, 1)
    liquid[heavy] = (weight / (gravity * change.heavy_gravity * WATER_LB_FT3))[heavy]
    bare = Fluid(names, z, weight, tc, pc, omega, equation=equation)
    unshifted = liquid_volumes(bare, t_r, p_psia)
    if (plus := z * [part.name.kind == "plus" for part in parts]).any():
        # The equation mixes the parts with an excess volume, which the whole does not have.
        x = plus / plus.sum()
        excess = liquid_volumes(bare, _STANDARD_R, ATMOSPHERE_PSIA, x)[0] - x @ unshifted
        liquid[plus > 0] *= 1 - excess / (x @ liquid)
    shift = (unshifted - liquid) / bare._covolume
    denser = heavy * (unshifted / bare._covolume - own_shift) * (1 - 1 / change.heavy_gravity)
    shift = np.where(np.isnan(own_shift), shift, own_shift + denser)
    alike = [behaves_as(part) for part in parts]
    shift += change.methane_shift * (np.array(alike) == "C1")
    shift += change.middle_shift * np.array([name in MIDDLE for name in alike])
    kij = _interactions(alike, heavy, heaviness, change)
    if any(part.kij for part in parts):
        # Tuning's steps are added to the user's values, as they are to the customary ones.
        own, steps = _own_kij(parts), kij - _interactions(alike, heavy, heaviness, Adjustments())
        kij = np.where(np.isnan(own), kij, own + steps)
    return Fluid(
        names, z, weight, tc, pc, omega, shift=shift, vc_ft3_lbmol=vc, kij=kij, equation=equation
    )


def _light_constants(entry: Entry) -> Sequence[float]:
    """Tc, pc, ω, the critical volume, and the saturated liquid's volume at 0.7 Tc."""
    if entry.name.kind == "pure":
        return pure_components()[entry.name.text][1:]
    # Rackett's equation, with the compressibility factor of Yamada and Gunn (1973).
    factor, ideal = 0.29056 - 0.08775 * entry.omega, GAS_CONSTANT * entry.tc_r / entry.pc_psia
    liquid = ideal * factor ** (1 + 0.3 ** (2 / 7))
    return entry.tc_r, entry.pc_psia, entry.omega, factor * ideal, liquid


def behaves_as(entry: Entry) -> str:
    """A light lump takes the kij of the member that is nearest to it in weight."""
    if entry.is_heavy or not entry.name.members:
        return entry.name.text
    pure, weight = pure_components(), entry.molecular_weight
    return min(entry.name.members, key=lambda name: abs(pure[name].molecular_weight - weight))


def _own_kij(parts: Sequence[Entry]) -> Array:
    """NaN where the user gave none. The parts of a split fraction share its values."""
    own = np.array([[dict(a.kij).get(b.listed, np.nan) for b in parts] for a in parts])
    np.fill_diagonal(own, 0)
    return np.where(np.isnan(own), own.T, own)


def _split(entry: Entry, change: Adjustments, splits: int, shape: float) -> list[Entry]:
    if entry.name.kind != "plus":
        return [entry]
    least = fractions.least_molecular_weight(entry.name.carbons)
    weight = max(entry.molecular_weight * change.plus_molecular_weight, least + 1)
    shares, weights, gravities = _parts(weight, entry.specific_gravity, least, splits, shape)
    return [
        entry._replace(
            name=entry.name._replace(text=entry.name.text + (f" {i + 1}" if splits > 1 else "")),
            moles=entry.moles * shares[i],
            molecular_weight=weights[i],
            specific_gravity=gravities[i],
        )
        for i in range(splits)
    ]


@lru_cache  # tuning builds the same parts again and again
def _parts(
    weight: float, gravity: float, least: float, splits: int, shape: float
) -> tuple[Array, Array, Array]:
    shares, weights = fractions.gamma_split(weight, least, splits, shape)
    return shares, weights, fractions.split_gravities(shares, weights, gravity)


@lru_cache
def _customary_matrix(*names: str) -> Array:
    return np.array([[_customary_kij(a, b) for b in names] for a in names])


def _customary_kij(first: str, second: str) -> float:
    for gas, other in ((first, second), (second, first)):
        if gas in _KIJ and other not in _NOT_HYDROCARBONS:
            return _KIJ[gas][("C1", "C2", "C3", other).index(other)]
        if other == "H2S" and gas in _KIJ_WITH_H2S:
            return _KIJ_WITH_H2S[gas]
    return 0.0


def _interactions(
    names: Sequence[str], heavy: Mask, heaviness: Array, change: Adjustments
) -> Array:
    kij = _customary_matrix(*names).copy()
    steps = {
        "C1": heavy * (0.03 + 0.02 * heaviness) * (1 + change.methane_kij / 0.05),
        "N2": heavy * change.nitrogen_kij,
        "CO2": heavy * change.co2_kij,
    }
    for place, name in enumerate(names):
        if name in steps:
            kij[place] += steps[name]
            kij[:, place] += steps[name]
    return kij


def _rebuilt(fluid: Fluid, names: Sequence[str], z: Array, kij: Array, columns: Any) -> Fluid:
    constants = dict(zip((*CONSTANTS, *OMEGAS), columns, strict=True))
    rebuilt = Fluid(names, z, **constants, kij=kij, equation=fluid.equation)
    return rebuilt.with_viscosity(fluid.lbc, fluid.heavy_oil)


def with_gas(fluid: Fluid, gas: Mapping[str, float]) -> tuple[Fluid, Array]:
    """The fluid with a place for each of the gas's components, and the gas in that order."""
    added = characterise(gas, equation=fluid.equation)
    new = [i for i, name in enumerate(added.names) if name not in fluid.names]
    names, n = [*fluid.names, *(added.names[i] for i in new)], len(fluid.names)
    columns = [np.append(getattr(fluid, c), getattr(added, c)[new]) for c in (*CONSTANTS, *OMEGAS)]
    heavy = np.array([name not in pure_components() for name in names])
    kij = _interactions(names, heavy, heavy * 0.5, Adjustments())
    kij[:n, :n] = fluid.kij
    y = np.zeros(len(names))
    y[[names.index(name) for name in added.names]] = added.z
    return _rebuilt(fluid, names, np.append(fluid.z, np.zeros(len(new))), kij, columns), y


def lump(fluid: Fluid, groups: Mapping[str, Sequence[str]]) -> Fluid:
    """Merge components into groups.

    Tc, pc and ω are averaged by mass. Moles, mass and the liquid's volume are conserved.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    groups : dict
        The members of each group, such as {"C4": ["iC4", "nC4"]}. Components that are not named
        stay as they are.

    Returns
    -------
    Fluid
        A new fluid, with fewer components.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.lump(oil, {"light": ["C1", "C3"]}).names[:2]
    ('light', 'C7+ 1')
    """
    owner = {member: group for group, members in groups.items() for member in members}
    for member in owner.keys() - set(fluid.names):
        raise unknown_name("component", member, fluid.names)
    if len(owner) < sum(map(len, groups.values())):
        raise InputError("A component can belong to only one group.")
    owners = [owner.get(name, name) for name in fluid.names]
    names = list(dict.fromkeys(owners))
    member = np.equal.outer(np.array(names), np.array(owners))
    by_moles = member * (fluid.z + 1e-200)
    by_moles /= by_moles.sum(axis=1, keepdims=True)
    weight = by_moles @ fluid.molecular_weight
    by_mass = by_moles * fluid.molecular_weight / weight[:, None]
    criticals = [by_mass @ values for values in (fluid.tc_r, fluid.pc_psia, fluid.omega)]
    kij = np.triu(by_moles @ fluid.kij @ by_moles.T, 1)
    z = member @ fluid.z
    # At a pressure at which even the light components are dense.
    reference = _STANDARD_R, 5000.0
    volumes = liquid_volumes(fluid, *reference) - fluid._translation
    # Averaged as departures, so that the equation's own values stay exactly as they are.
    a, b = (own[0] + by_moles @ (own - own[0]) for own in (fluid.omega_a, fluid.omega_b))
    bare = Fluid(names, z, weight, *criticals, equation=fluid.equation, omega_a=a, omega_b=b)
    shift = (liquid_volumes(bare, *reference) - by_moles @ volumes) / bare._covolume
    columns = [weight, *criticals, shift, by_moles @ fluid.vc_ft3_lbmol, a, b]
    return _rebuilt(fluid, names, z, kij + kij.T, columns)
