"""How much each measurement counts in tuning. docs/tuning.md gives the reasons."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib._shared.lab_report import EXPERIMENTS
from pvtlib.eos._simulation import Series, Simulation
from pvtlib.errors import InputError, unknown_name
from pvtlib.units import NEARLY_ATMOSPHERIC_PSIA

# Each quantity's name among the weights, and what a good laboratory achieves: in per cent, or in
# points for a percentage.
UNCERTAINTY = {
    "pressure_psia": ("psat", 2.0),
    "gor_scf_stb": ("gor", 1.5),
    "bob_rb_stb": ("bob", 0.7),
    "api": ("api", 3.0),
    "oil_density_g_cc": ("density", 1.0),
    "density_g_cc": ("density", 1.0),
    "residual_oil_density_g_cc": ("density", 1.0),
    "co_per_psi": ("co", 5.0),
    "bo_rb_stb": ("bo", 0.7),
    "rs_scf_stb": ("rs", 1.5),
    "liberated_scf_stb": ("rs", 3.0),
    "z": ("z", 0.7),
    "bg_ft3_scf": ("z", 2.0),
    "gas_gravity": ("gas_gravity", 4.0),
    "relative_volume": ("relative_volume", 0.5),
    "liquid_pct": ("liquid", 0.5),
    "produced_pct": ("produced", 1.0),
    "oil_viscosity_cp": ("viscosity", 3.0),
}
WEIGHT_NAMES = tuple(dict.fromkeys([*(name for name, _ in UNCERTAINTY.values()), *EXPERIMENTS]))
# Reserves are calculated from these single values, which long columns would otherwise outweigh.
_BOOKED_WEIGHT = 3
_BOOKED = ("gor_scf_stb", "bob_rb_stb", "api", "co_per_psi")
_SATURATED_DENSITIES = ("oil_density_g_cc", "density_g_cc")
_STAGE_GOR_UNCERTAINTY = 5.0  # the last stages give little gas
_SATURATION_UNCERTAINTY = 0.03  # tighter than any laboratory's, so that it is met almost exactly
_ATMOSPHERIC_WEIGHT = 0.1
_MOST_POINTS = 6  # the errors along a long column are not independent
_REDUNDANT = {"liberated_scf_stb": "rs_scf_stb", "bg_ft3_scf": "z"}
# The least gap in ln molecular weight between a fluid and its first drop or bubble, and its scale.
_CLEAR_OF_CRITICAL, _KIND_UNCERTAINTY = 0.02, 0.002
_HEAVIEST_WEIGHT = 1000


def checked_weights(weights: object) -> dict[str, float]:
    if not isinstance(weights, Mapping):
        raise InputError("The tuning's weights are names with numbers, such as {gor: 2, co: 0}.")
    checked = {}
    for name, typed in weights.items():
        if name not in WEIGHT_NAMES:
            raise unknown_name("tuning weight", name, WEIGHT_NAMES)
        try:
            checked[name] = math.nan if isinstance(typed, bool) else float(typed)
        except (TypeError, ValueError):
            checked[name] = math.nan
        if not 0 <= checked[name] <= _HEAVIEST_WEIGHT:
            raise InputError(
                f"The weight of {name} is {typed!r}. Give a number from 0 (ignore it) to "
                f"{_HEAVIEST_WEIGHT}; 1 is the default."
            )
    return checked


def _is_stage_gor(series: Series) -> bool:
    return series.quantity == "gor_scf_stb" and series.experiment == "separator_test"


def is_booked(series: Series) -> bool:
    return series.quantity in _BOOKED and not _is_stage_gor(series)


def uncertainty(series: Series) -> float:
    return _STAGE_GOR_UNCERTAINTY if _is_stage_gor(series) else UNCERTAINTY[series.quantity][1]


def weight_names(series: Series) -> set[str]:
    """The weights that apply to it: its quantity's and its experiment's."""
    is_separator = series.experiment.startswith("separator")
    return {
        UNCERTAINTY[series.quantity][0],
        "separator_test" if is_separator else series.experiment,
    }


def weight(series: Series, weights: Mapping[str, float]) -> float:
    return math.prod(weights.get(name, 1.0) for name in weight_names(series))


def targets(simulation: Simulation) -> Iterator[Series]:
    """What can be tuned to. A column that only restates another is left out."""
    every = list(simulation.series())
    present = {series[:2] for series in every}
    for series in every:
        restates = (series.experiment, _REDUNDANT.get(series.quantity)) in present
        if series.quantity in UNCERTAINTY and not restates:
            yield series


def misses(simulation: Simulation, weights: Mapping[str, float], viscous: bool) -> Array:
    """The residuals, of the oil's viscosity or of everything else."""
    report, point = simulation.report, simulation.saturation
    # Several separator tests share the weight of one, since their errors are not independent.
    shared = max(len(report.separator_tests), 1) ** -0.5
    found = [
        weight(series, weights)
        * (shared if series.experiment.startswith("separator") else 1)
        * _scaled(series, report.saturation_pressure_psia or np.nan)
        for series in targets(simulation)
        if (series.quantity == "oil_viscosity_cp") == viscous
    ]
    if report.saturation_kind and not viscous:
        # This passes smoothly through zero at the critical point, where the kind changes.
        heavier = np.log(point.incipient.molecular_weight / point.feed.molecular_weight)
        clear = heavier if report.saturation_kind == "dew" else -heavier
        found.append(np.array([max(_CLEAR_OF_CRITICAL - clear, 0) / _KIND_UNCERTAINTY]))
    return np.concatenate([[], *found])


def co_error(simulation: Simulation) -> float:
    """In per cent; 0 if none was measured."""
    return sum(s.mean_error for s in simulation.series() if s.quantity == "co_per_psi")


def _scaled(series: Series, saturation_psia: float) -> Array:
    if series.experiment == "saturation":
        return 100 * np.log(series.simulated / series.measured) / _SATURATION_UNCERTAINTY
    errors = series.errors
    if series.quantity == "oil_viscosity_cp":  # it may start a hundred times too low
        errors = 100 * np.log(series.simulated / series.measured)
    scaled = errors / uncertainty(series) * (_BOOKED_WEIGHT if is_booked(series) else 1)
    if series.experiment != "swelling":
        # A gas that has not yet appeared is the saturation pressure's fault, and counted there.
        scaled = np.where(np.isnan(series.simulated), 0, scaled)
    if series.quantity == "relative_volume":
        scaled = scaled / np.maximum(series.measured, 1)
    shares = np.full(len(scaled), np.sqrt(min(1, _MOST_POINTS / len(scaled))))
    if series.quantity in _SATURATED_DENSITIES and series.experiment != "swelling":
        is_saturated = np.abs(series.pressure_psia / saturation_psia - 1) < 0.002
        scaled, shares[is_saturated] = np.where(is_saturated, _BOOKED_WEIGHT, 1) * scaled, 1
    if series.experiment == "differential_liberation":
        shares[series.pressure_psia < NEARLY_ATMOSPHERIC_PSIA] *= _ATMOSPHERIC_WEIGHT
    # Pseudo-Huber: one wrong measurement counts linearly, not squared.
    return shares * scaled * np.sqrt(2 / (1 + np.sqrt(1 + (scaled / 2) ** 2)))
