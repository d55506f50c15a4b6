"""Reasons to distrust a tuning, in sentences."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from pvtlib._shared.components import identify
from pvtlib._shared.lab_labels import experiment_name, label
from pvtlib.eos._simulation import Series, Simulation
from pvtlib.eos._weights import is_booked, targets, uncertainty, weight, weight_names
from pvtlib.lab import check_report

_POOR_SATURATION = 0.005
_POOR_UNCERTAINTIES = 3
_CONSTANTS = {
    "tc_r": "Tc",
    "pc_psia": "Pc",
    "omega": "acentric factor",
    "shift": "volume shift",
    "vc_ft3_lbmol": "critical volume",
    "kij": "kij",
}


def doubts(
    before: Simulation, after: Simulation, parameters: pd.DataFrame, weights: Mapping[str, float]
) -> Iterator[str]:
    report, point = after.report, after.saturation
    measured = report.saturation_pressure_psia
    if measured and abs(point.pressure_psia / measured - 1) > _POOR_SATURATION:
        yield "The tuning could not reach the measured saturation pressure."
    if report.saturation_kind and point.kind != report.saturation_kind:
        yield (
            f"A {report.saturation_kind} point was measured, and the tuning could not reach one: "
            f"the fluid has a {point.kind} point. Check the composition and the temperature."
        )
    # A bleed of 0 or 1 is a real procedure, so these bounds need no warning.
    if bound := [name for name in parameters.query("on_bound").index if name != "bleed"]:
        yield (
            f"On a bound: {', '.join(bound)}. The composition and the measurements may disagree."
        )
    yield from _poor_matches(before, after, weights)
    for check in check_report(report):
        if check.verdict == "fail":
            yield f"The tuning rests on a report that fails a check. {check.name}: {check.reason}"
    yield from _moved_constants(before, after)
    used = {name for series in targets(after) for name in weight_names(series)}
    if unused := [name for name in weights if name not in used]:
        yield f"The report has no measurement for these weights to act on: {', '.join(unused)}."


def _named(series: Series) -> str:
    quantity = label(series.quantity).split(" (")[0]
    if series.experiment == "viscosity":
        return quantity
    return f"{quantity} ({experiment_name(series.key[0]).lower()})"


def _poor_matches(
    before: Simulation, after: Simulation, weights: Mapping[str, float]
) -> Iterator[str]:
    """Clearly worse is by half, and by more than the measurement's own uncertainty."""
    untuned, worse, poor = {s.key: s.mean_error for s in targets(before)}, [], []
    for series in targets(after):
        now, was = series.mean_error, untuned.get(series.key, np.inf)
        unit = "points" if series.quantity.endswith("_pct") else "%"
        is_key = is_booked(series) or series.quantity == "oil_viscosity_cp"
        if now > max(1.5 * was, was + uncertainty(series)):
            worse.append(f"{_named(series)} from {was:.1f} to {now:.1f} {unit}")
        elif is_key and weight(series, weights) and now > _POOR_UNCERTAINTIES * uncertainty(series):
            poor.append(f"{_named(series)} by {now:.1f} {unit}")
    if worse:
        yield (
            f"Tuning raised the mean error of {'; '.join(worse)}. Give that more weight if it "
            "matters to you."
        )
    if poor:
        yield f"The tuned fluid still misses {'; '.join(poor)}."


def _moved_constants(before: Simulation, after: Simulation) -> Iterator[str]:
    places, moved = {name: place for place, name in enumerate(after.fluid.names)}, {}
    for constant, given in after.report.given_constants.items():
        was, now = (getattr(run.fluid, constant) for run in (before, after))
        for typed in given:
            name = identify(typed)
            place = places.get(typed.strip(), places.get(name.text if name else ""))
            if place is not None and not np.allclose(was[place], now[place], 1e-4, 1e-6):
                moved[constant, typed] = True
    if moved:
        constants, components = (dict.fromkeys(names) for names in zip(*moved, strict=True))
        yield (
            f"Tuning changed the {', '.join(_CONSTANTS[name] for name in constants)} that you gave "
            f"for {', '.join(components)}. To keep them, name the parameters that may move."
        )
