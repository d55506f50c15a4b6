"""Flashes and saturation points, in field units."""

import math
import warnings
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._kernels import cubic
from pvtlib.eos._kernels import flash as _flash
from pvtlib.eos._kernels import saturation as _saturation
from pvtlib.eos._viscosity import viscosity_cp
from pvtlib.errors import ConvergenceWarning, InputError, ThirdPhaseWarning
from pvtlib.units import AIR_MOLECULAR_WEIGHT, GAS_CONSTANT, RANKINE_OFFSET, WATER_LB_FT3

_COLDEST_F, _HOTTEST_F, _HIGHEST_PSIA = -400, 2000, 1e6
_THIRD_PHASE = "the equation wants a third phase, and the result is the best pair that was found"


class Phase(NamedTuple):
    """`cubic_z` is the equation's root. `z` and the volumes include the volume shifts."""

    fluid: Fluid
    composition: Array
    temperature_f: float
    pressure_psia: float
    cubic_z: float

    @property
    def _ideal_volume(self) -> float:
        return GAS_CONSTANT * (self.temperature_f + RANKINE_OFFSET) / self.pressure_psia

    @property
    def volume_ft3_lbmol(self) -> float:
        return self.cubic_z * self._ideal_volume - float(self.composition @ self.fluid._translation)

    @property
    def z(self) -> float:
        return self.volume_ft3_lbmol / self._ideal_volume

    @property
    def molecular_weight(self) -> float:
        return float(self.composition @ self.fluid.molecular_weight)

    @property
    def gas_gravity(self) -> float:
        return self.molecular_weight / AIR_MOLECULAR_WEIGHT

    @property
    def density_g_cc(self) -> float:
        return self.molecular_weight / self.volume_ft3_lbmol / WATER_LB_FT3

    @property
    def viscosity_cp(self) -> float:
        t_r = self.temperature_f + RANKINE_OFFSET
        return viscosity_cp(self.fluid, self.composition, t_r, self.volume_ft3_lbmol)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"mole_fraction": self.composition}, self.fluid.names)

    def __repr__(self) -> str:
        return f"<Phase of {self.density_g_cc:.4g} g/cc and Z {self.z:.4g}>"


class Flash(NamedTuple):
    """A single phase is both `liquid` and `vapour`, and its `vapour_fraction` is 0 or 1.

    Of two phases the vapour is the less tightly packed, even if it is a second liquid.
    """

    vapour_fraction: float
    liquid: Phase
    vapour: Phase

    @property
    def phases(self) -> int:
        return 1 if self.liquid is self.vapour else 2

    @property
    def volume_ft3_lbmol(self) -> float:
        share = self.vapour_fraction
        return (1 - share) * self.liquid.volume_ft3_lbmol + share * self.vapour.volume_ft3_lbmol

    def table(self) -> pd.DataFrame:
        """Each component's mole fraction in the two phases."""
        columns = {"liquid": self.liquid.composition, "vapour": self.vapour.composition}
        return pd.DataFrame(columns, self.liquid.fluid.names)


class Saturation(NamedTuple):
    """`kind` is "bubble" or "dew". `incipient` is the first bubble or drop."""

    pressure_psia: float
    kind: str
    feed: Phase
    incipient: Phase

    def table(self) -> pd.DataFrame:
        """Each component's mole fraction in the two phases."""
        columns = {"feed": self.feed.composition, "incipient": self.incipient.composition}
        return pd.DataFrame(columns, self.feed.fluid.names)


def _rankine(temperature_f: float) -> float:
    if not _COLDEST_F < temperature_f < _HOTTEST_F:
        raise InputError(
            f"temperature_f must lie between {_COLDEST_F} and {_HOTTEST_F}, not {temperature_f}."
        )
    return float(temperature_f) + RANKINE_OFFSET


def flash(fluid: Fluid, temperature_f: float, pressure_psia: float) -> Flash:
    """Split a fluid into liquid and vapour at one temperature and pressure.

    A tangent-plane test first decides whether it splits at all.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The temperature, °F.
    pressure_psia : float
        The pressure, psia.

    Returns
    -------
    Flash
        The number of `phases`, the `vapour_fraction` by moles, and the `liquid` and `vapour`, each
        with its composition, density and viscosity.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> round(eos.flash(oil, temperature_f=200, pressure_psia=1000).vapour_fraction, 2)
    0.38
    """
    return flash_of(fluid, fluid.z, temperature_f, pressure_psia)


def flash_of(fluid: Fluid, z: Array, temperature_f: float, pressure_psia: float) -> Flash:
    """For mole fractions that need no checking."""
    if not 0 < pressure_psia < _HIGHEST_PSIA:
        raise InputError(f"pressure_psia must be positive and under 1e6, not {pressure_psia}.")
    result = _flash.flash(*fluid._model, z, _rankine(temperature_f), float(pressure_psia))
    status, share, z_liquid, z_vapour = result[: _flash.COMPOSITIONS].tolist()
    if status != _flash.CONVERGED:
        where = f"At {temperature_f:g} °F and {pressure_psia:g} psia"
        if status == _flash.FAILED:
            raise InputError(f"{where} the flash does not converge.")
        warnings.warn(f"{where} {_THIRD_PHASE}.", ThirdPhaseWarning, stacklevel=3)
    middle = _flash.COMPOSITIONS + len(z)
    liquid = Phase(
        fluid, result[_flash.COMPOSITIONS : middle], temperature_f, pressure_psia, z_liquid
    )
    if z_liquid == z_vapour:
        return Flash(share, liquid, liquid)
    return Flash(
        share, liquid, Phase(fluid, result[middle:], temperature_f, pressure_psia, z_vapour)
    )


def single_phase(like: Phase, pressure_psia: float, root: int) -> Phase:
    """The same composition at another pressure, on the chosen root, whether or not it is stable."""
    x = like.composition.copy()
    x.flags.writeable = False
    mixture, present, _ = cubic.prepare(*like.fluid._model, x, _rankine(like.temperature_f))
    scratch = np.empty((2, len(present)))
    factor = cubic.fugacity(mixture, present, float(pressure_psia), scratch[0], scratch[1], root)[0]
    return like._replace(pressure_psia=pressure_psia, cubic_z=factor)


def flash_many(
    fluid: Fluid, temperature_f: ArrayLike, pressure_psia: ArrayLike, *, threads: int = 1
) -> pd.DataFrame:
    """Flash a fluid at many conditions, much faster than one at a time.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f, pressure_psia : float or array
        In °F and psia. One number serves for every row.
    threads : int, optional
        The number of processor cores to use.

    Returns
    -------
    DataFrame
        A row for each condition: the phases, the vapour fraction, each phase's Z and density, and
        the mole fractions x_NAME and y_NAME. A row that is impossible or does not converge is NaN,
        with a warning.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.flash_many(oil, 200, [1000, 5000])["vapour_fraction"].round(2).tolist()
    [0.38, 0.0]
    """
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}.")
    conditions = np.broadcast_arrays(
        np.asarray(temperature_f, float), np.asarray(pressure_psia, float)
    )
    t_f, p = (np.ravel(values) for values in conditions)
    usable = (t_f > _COLDEST_F) & (t_f < _HOTTEST_F) & (p > 0) & (p < _HIGHEST_PSIA)
    found = np.empty((usable.sum(), _flash.COMPOSITIONS + 2 * len(fluid.z)))
    # More pieces than threads, since some conditions take far longer than others.
    pieces = (
        np.array_split(v, 8 * threads) for v in (t_f[usable] + RANKINE_OFFSET, p[usable], found)
    )
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda *piece: _flash.flash_many(*fluid._model, fluid.z, *piece), *pieces))
    results = np.full((len(p), found.shape[1]), np.nan)
    results[usable] = found
    status = results[:, _flash.STATUS].copy()
    results[status == _flash.FAILED] = np.nan
    for rows, category, fault in (
        (~usable | (status == _flash.FAILED), ConvergenceWarning, "there is no result"),
        (status == _flash.THIRD_PHASE, ThirdPhaseWarning, _THIRD_PHASE),
    ):
        if rows.any():
            warnings.warn(
                f"At {rows.sum()} of {len(p)} conditions {fault}.", category, stacklevel=2
            )
    return _tabulate(fluid, t_f, p, results)


def _tabulate(fluid: Fluid, t_f: Array, p: Array, results: Array) -> pd.DataFrame:
    factors = results[:, _flash.Z_LIQUID], results[:, _flash.Z_VAPOUR]
    compositions = np.split(results[:, _flash.COMPOSITIONS :], 2, axis=1)
    columns = {
        "temperature_f": t_f,
        "pressure_psia": p,
        "phases": 1 + np.sign(np.abs(factors[0] - factors[1])),
        "vapour_fraction": results[:, _flash.VAPOUR_FRACTION],
    }
    with np.errstate(all="ignore"):
        ideal = GAS_CONSTANT * (t_f + RANKINE_OFFSET) / p
        for name, factor, x in zip(("liquid", "vapour"), factors, compositions, strict=True):
            volume = factor * ideal - np.einsum("ij,j", x, fluid._translation)
            columns[f"{name}_z"] = volume / ideal
            mass = np.einsum("ij,j", x, fluid.molecular_weight)
            columns[f"{name}_density_g_cc"] = mass / volume / WATER_LB_FT3
    for letter, x in zip("xy", compositions, strict=True):
        columns |= {f"{letter}_{name}": x[:, i] for i, name in enumerate(fluid.names)}
    return pd.DataFrame(columns, copy=False)


def saturation_point(fluid: Fluid, temperature_f: float, *, lower: bool = False) -> Saturation:
    """The bubble or dew point at a temperature, whichever the fluid has.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    lower : bool, optional
        Give the lowest pressure with two phases, in place of the highest.

    Returns
    -------
    Saturation
        Its `pressure_psia`, its `kind` ("bubble" or "dew"), and the two phases.

    Examples
    --------
    >>> from pvtlib import eos
    >>> gas = eos.characterise({"C1": 80, "C3": 13, "C7+": (7, 140, 0.78)})
    >>> eos.saturation_point(gas, temperature_f=200).kind
    'dew'
    """
    result = _saturation.saturation(
        *fluid._model, fluid.z, _rankine(temperature_f), -1.0 if lower else 1.0
    )
    kind, pressure, z_feed, z_new = result[: _saturation.COMPOSITION].tolist()
    if kind > _saturation.DEW or math.isnan(pressure):
        causes: dict[float, str] = {
            _saturation.ALWAYS_ONE_PHASE: "it is one phase at every pressure, as a gas above its "
            "cricondentherm is. Check the temperature and the heavy fractions",
            _saturation.NEVER_ONE_PHASE: "it still has two phases at "
            f"{_saturation.HIGHEST_PSIA:.0f} psia, as an oil with more gas or CO2 than it can "
            "dissolve has",
        }
        cause = causes.get(kind, "the search does not converge")
        raise InputError(f"The fluid has no saturation point at {temperature_f:g} °F: {cause}.")
    return Saturation(
        pressure,
        "bubble" if kind == _saturation.BUBBLE else "dew",
        Phase(fluid, fluid.z, temperature_f, pressure, z_feed),
        Phase(fluid, result[_saturation.COMPOSITION :], temperature_f, pressure, z_new),
    )


def bubble_point(fluid: Fluid, temperature_f: float) -> float:
    """The bubble point of a fluid. It is an error if the fluid has a dew point instead.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.

    Returns
    -------
    float
        The pressure, psia.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> round(eos.bubble_point(oil, temperature_f=200), -1)
    2930.0
    """
    return _of_kind("bubble", saturation_point(fluid, temperature_f))


def dew_point(fluid: Fluid, temperature_f: float, *, lower: bool = False) -> float:
    """The dew point of a gas. It is an error if the fluid has a bubble point instead.

    Parameters
    ----------
    fluid : Fluid
        From `characterise`, or the `fluid` of a tuning or of `load_fluid`.
    temperature_f : float
        The reservoir's temperature, °F.
    lower : bool, optional
        Give the dew point at low pressure, in place of a condensate's retrograde one.

    Returns
    -------
    float
        The pressure, psia.

    Examples
    --------
    >>> from pvtlib import eos
    >>> gas = eos.characterise({"C1": 80, "C3": 13, "C7+": (7, 140, 0.78)})
    >>> round(eos.dew_point(gas, temperature_f=200), -1)
    4880.0
    """
    return _of_kind("dew", saturation_point(fluid, temperature_f, lower=lower))


def _of_kind(kind: str, point: Saturation) -> float:
    if point.kind != kind:
        raise InputError(
            f"At {point.feed.temperature_f:g} °F the fluid has a {point.kind} point, at "
            f"{point.pressure_psia:.5g} psia, and not a {kind} point."
        )
    return point.pressure_psia
