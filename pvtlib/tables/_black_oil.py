"""A set of black-oil tables, and the parts that every source shares."""

import functools
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, ParamSpec

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.notes import Kind, Note, kind_of
from pvtlib._shared.result import Result
from pvtlib.correlations import brine, gas
from pvtlib.errors import InputError
from pvtlib.units import (
    AIR_MOLECULAR_WEIGHT,
    ATMOSPHERE_PSIA,
    FT3_PER_BBL,
    SCF_PER_LBMOL,
    STANDARD_F,
    WATER_LB_FT3,
)

OIL_COLUMNS = ["rs_scf_stb", "pressure_psia", "bo_rb_stb", "viscosity_cp"]
GAS_COLUMNS = ["pressure_psia", "rv_stb_mmscf", "bg_ft3_scf", "viscosity_cp"]
_SATURATED_ROWS, _EXTENSION_ROWS, _BRANCH_ROWS = 16, 6, 8
_LOWEST_PB_PSIA, _HIGHEST_PSIA = 20, 25_000

_Arguments = ParamSpec("_Arguments")
# From Rs, the saturated viscosity and the pressures from Pb up, to the ratios of Bo and viscosity.
Compression = Callable[[float, float, Array], tuple[Array, Array]]


class Water(NamedTuple):
    pressure_psia: float
    bw_rb_stb: float
    compressibility_per_psi: float
    viscosity_cp: float
    viscosibility_per_psi: float


class Densities(NamedTuple):
    """At the surface, in lb/ft³."""

    oil: float
    water: float
    gas: float


@dataclass(frozen=True, repr=False)
class BlackOil(Result):
    """In field units. `notes` say how it was made.

    `oil` has rs_scf_stb, pressure_psia, bo_rb_stb and viscosity_cp; each Rs starts with its
    saturated row. `gas` has pressure_psia, rv_stb_mmscf, bg_ft3_scf and viscosity_cp; each pressure
    starts with its saturated row, and a dry gas has no other. A gas that drops no liquid has no
    `oil` rows, and its saturation pressure is NaN. A dead oil has no `gas` rows, and one Rs, of 0.
    """

    oil: pd.DataFrame
    gas: pd.DataFrame
    water: Water
    densities: Densities
    saturation_pressure_psia: float
    notes: tuple[str, ...]

    @property
    def saturated_oil(self) -> pd.DataFrame:
        return self.oil[self.oil["rs_scf_stb"].diff() != 0]

    @property
    def saturated_gas(self) -> pd.DataFrame:
        return self.gas[self.gas["pressure_psia"].diff() != 0]

    @property
    def is_wet(self) -> bool:
        return bool(self.gas["rv_stb_mmscf"].any())

    @property
    def is_dead(self) -> bool:
        return self.gas.empty

    @property
    def original_oil(self) -> pd.Series:
        """The row at the saturation pressure."""
        oil = self.saturated_oil
        if oil.empty:
            raise InputError("The table is of a gas that drops no liquid, so it has no oil.")
        return oil[oil["pressure_psia"] <= self.saturation_pressure_psia].iloc[-1]

    @property
    def live_oil_density_g_cc(self) -> float:
        """At the saturation pressure, as a simulator works it out from Rs, Bo and DENSITY."""
        oil = self.original_oil
        mass = self.densities.oil + self.densities.gas * oil["rs_scf_stb"] / FT3_PER_BBL
        return float(mass / oil["bo_rb_stb"] / WATER_LB_FT3)

    @property
    def doubts(self) -> list[str]:
        """The notes that are warnings or failed checks."""
        return [note for note in self.notes if kind_of(note) in (Kind.WARNING, Kind.FAILED_CHECK)]

    def table(self) -> pd.DataFrame:
        if self.is_dead:
            return self.oil
        return (self.gas if self.oil.empty else self.saturated_oil).reset_index(drop=True)

    def describe(self) -> str:
        if self.oil.empty:
            return "The gas drops no liquid in the reservoir, so the table has no oil."
        if self.is_dead:
            return (
                "The oil gives off no gas. At {pressure_psia:.0f} psia it has Bo {bo_rb_stb:.3f} "
                "rb/STB and a viscosity of {viscosity_cp:.3g} cP."
            ).format(**self.oil.iloc[0])
        return (
            "The oil is saturated at {pressure_psia:.0f} psia, with Rs {rs_scf_stb:.0f} scf/STB, "
            "Bo {bo_rb_stb:.3f} rb/STB and a viscosity of {viscosity_cp:.3g} cP."
        ).format(**self.original_oil)

    _heading = describe


class Grid(NamedTuple):
    """From one atmosphere to saturation, then past the highest asked for, and one more."""

    below: Array
    above: Array
    top: float

    @property
    def every(self) -> Array:
        return np.r_[self.below, self.above, self.top]


def noting_warnings(build: Callable[_Arguments, BlackOil]) -> Callable[_Arguments, BlackOil]:
    """Each warning raised while a table is built is passed on once, and joins its notes."""

    @functools.wraps(build)
    def wrapped(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> BlackOil:
        with warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
            warnings.simplefilter("always")
            table = build(*arguments, **options)
        raised = {str(warning.message): warning.category for warning in caught}
        for text, category in raised.items():
            warnings.warn(text, category, stacklevel=2)
        notes = (*table.notes, *(Note(f"Warning: {text}", Kind.WARNING) for text in raised))
        return replace(table, notes=tuple(dict.fromkeys(notes)))

    return wrapped


def pressure_grid(saturation_psia: float, highest_psia: float | None) -> Grid:
    if not _LOWEST_PB_PSIA <= saturation_psia <= _HIGHEST_PSIA:
        raise InputError(
            f"The saturation pressure is {saturation_psia:.0f} psia, and a table needs "
            f"{_LOWEST_PB_PSIA} to {_HIGHEST_PSIA} psia. Check the gas-oil ratio and the gravities."
        )
    if highest_psia is not None and not ATMOSPHERE_PSIA < highest_psia <= _HIGHEST_PSIA:
        raise InputError(
            f"The highest pressure must be 15 to {_HIGHEST_PSIA} psia, not {highest_psia:g} psia."
        )
    last = max(1.05 * (highest_psia or max(5000, 1.5 * saturation_psia)), 1.1 * saturation_psia)
    # Closer at low pressure, where the curves bend most.
    shares = np.linspace(0, 1, _SATURATED_ROWS) ** 1.5
    below = np.append(
        ATMOSPHERE_PSIA + (saturation_psia - ATMOSPHERE_PSIA) * shares[:-1], saturation_psia
    )
    rows = max(_EXTENSION_ROWS, int(np.log(last / saturation_psia) / 0.25))
    return Grid(below, np.geomspace(saturation_psia, last, rows + 1)[1:], 1.2 * last)


def with_branches(
    saturated: pd.DataFrame, top_psia: float, compression: Compression
) -> pd.DataFrame:
    """Every saturated row, followed by its undersaturated rows up to `top_psia`."""
    branches = []
    for rs, pb, bo, viscosity in saturated[OIL_COLUMNS].to_numpy():
        pressures = pb + (top_psia - pb) * np.linspace(0, 1, _BRANCH_ROWS + 1) ** 1.5
        pressures[-1] = top_psia  # to the last bit, or the gas would end just short of it
        shrinking, thickening = compression(rs, viscosity, pressures)
        branches.append(
            np.column_stack(
                [np.full_like(pressures, rs), pressures, bo * shrinking, viscosity * thickening]
            )
        )
    return pd.DataFrame(np.vstack(branches), columns=OIL_COLUMNS)


def dry_gas(
    pressures: Array,
    temperature_f: float,
    gravity: float,
    inerts: Iterable[float] = (),
    z_factor: Array | float = 1,
) -> pd.DataFrame:
    """By the correlations; `z_factor` scales their Z."""
    inerts = tuple(inerts)
    gas.z(pressures[-1], temperature_f, gravity, *inerts)  # alone, so that a fault is an error
    z = gas.z.formula(pressures, temperature_f, gravity, *inerts) * z_factor
    columns = (
        pressures,
        0 * pressures,
        gas.volume_factor_ft3_scf(pressures, temperature_f, z),
        gas.viscosity_cp.formula(pressures, temperature_f, gravity, z),
    )
    return pd.DataFrame(dict(zip(GAS_COLUMNS, columns, strict=True)))


def water_and_densities(
    pressure_psia: float,
    temperature_f: float,
    salinity_ppm: float,
    oil_gravity: float,
    gas_gravity: float,
) -> tuple[Water, Densities]:
    """The brine holds no gas, as a black-oil model's does not."""
    conditions = pressure_psia, temperature_f, salinity_ppm
    if salinity_ppm > (limit := brine.salt_limit_ppm(temperature_f)):
        raise InputError(f"At {temperature_f:g} °F water holds at most {limit:.0f} ppm of salt.")
    water = Water(
        pressure_psia,
        brine.volume_factor(*conditions),
        float(brine.compressibility_per_psi.formula(*conditions)),
        brine.viscosity_cp(*conditions),
        brine.viscosibility_per_psi(*conditions),
    )
    surface = float(brine.density_g_cc.formula(ATMOSPHERE_PSIA, STANDARD_F, salinity_ppm))
    gas_density = gas_gravity * AIR_MOLECULAR_WEIGHT / SCF_PER_LBMOL
    return water, Densities(oil_gravity * WATER_LB_FT3, surface * WATER_LB_FT3, gas_density)


def shared_notes(salinity_ppm: float) -> tuple[str, ...]:
    return (
        "The saturated oil above the saturation pressure is an extrapolation of its last slopes.",
        water_note(salinity_ppm),
    )


def water_note(salinity_ppm: float) -> str:
    return f"Water: {salinity_ppm:g} ppm NaCl without gas, by Rowe-Chou and Kestin."
