"""Fitting a fluid to its laboratory report. docs/tuning.md gives the reasons."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from pvtlib._shared.arrays import Array
from pvtlib._shared.lab_labels import experiment_name, label
from pvtlib._shared.lab_report import LabReport, SideBySide
from pvtlib._shared.result import Result
from pvtlib.eos._characterisation import MIDDLE, behaves_as
from pvtlib.eos._composition import Entry, read_entries
from pvtlib.eos._doubts import doubts
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._lazy_table import LazyTable
from pvtlib.eos._parameters import HEAVY_OIL, PARAMETERS, VISCOUS, Parameter, Values, fit
from pvtlib.eos._simulation import Simulation, repeat_measured, simulate, with_tables
from pvtlib.eos._trial_fluids import TrialFluids
from pvtlib.eos._weights import checked_weights, co_error, misses, targets, weight
from pvtlib.errors import InputError, ThirdPhaseWarning, TuningWarning, unknown_name

_SETTINGS = ("parameters", "weights")
_LIBERATION = "differential_liberation"
_SIGNIFICANT_SHARE = 0.02
_CURVE_POINTS = 3  # the fewest viscosities that show a curve's shape
_POOR_CO_PCT = 15
_CO_MARGIN_PCT = 0.5  # under the limit, since a steep penalty still lets a little through
_CO_PENALTY = 10  # for each per cent over it
_HEAVY_OIL_CP, _POOR_VISCOSITY_PCT = 10, 5


@dataclass(frozen=True, repr=False)
class Tuning(Result):
    """`parameters` has each one's label, start, value and bounds, and whether it is on one.
    `weights` holds those that were given."""

    before: Simulation
    after: Simulation
    parameters: pd.DataFrame
    weights: Mapping[str, float] = field(default_factory=dict)
    _left_out: dict[str, pd.DataFrame] = field(default_factory=dict, init=False, compare=False)

    @property
    def fluid(self) -> Fluid:
        return self.after.fluid

    @cached_property
    def doubts(self) -> list[str]:
        """Reasons to distrust the fit, in sentences."""
        return list(doubts(self.before, self.after, self.parameters, self.weights))

    def table(self) -> pd.DataFrame:
        return self.parameters[["label", "start", "value", "low", "high", "on_bound"]]

    def errors(self) -> pd.DataFrame:
        """Mean and worst absolute errors on the points tuned to, in per cent (in points for a
        percentage). A point that is `missing`, as where the model has no gas, counts as 100 %."""
        names = {"error": "mean", "worst": "worst", "no_value": "missing"}
        runs = {"untuned": self.before.table(), "tuned": self.after.table()}
        table = pd.concat(
            {k: v[list(names)].rename(columns=names) for k, v in runs.items()}, axis=1
        )
        table.insert(0, ("", "points"), runs["tuned"]["points"])
        return table.rename(experiment_name, level=0).rename(label, level=1)

    def compare(self, experiment: str) -> SideBySide:
        """One experiment as measured, untuned and tuned, side by side.

        Parameters
        ----------
        experiment : str
            A key of the report's `tables`, such as "differential_liberation".

        Returns
        -------
        SideBySide
            A table for each source, in field units. `plots.fluids.experiment` draws it.

        Examples
        --------
        >>> from pvtlib import eos, io
        >>> tuning = eos.tune(io.read_lab_report("niger_delta"))
        >>> list(tuning.compare("differential_liberation"))
        ['measured', 'untuned', 'tuned']
        """
        if experiment not in self.after.report.tables:
            raise unknown_name("measured experiment", experiment, self.after.report.tables)
        return SideBySide(
            measured=self.after.report.tables[experiment].reset_index(drop=True),
            untuned=self.before.tables[experiment],
            tuned=self.after.tables[experiment],
        )

    def separator_totals(self) -> pd.DataFrame:
        """The measured totals of the separator test, beside ours."""
        measured = self.after.report.separator_totals
        rows = [measured, self.before.separator_totals, self.after.separator_totals]
        return pd.DataFrame(rows, ["measured", "untuned", "tuned"], list(measured))

    def describe(self) -> str:
        before, after = self.before.describe(), self.after.describe()
        return f"{self.after.report.name}. Untuned: {before}. Tuned: {after}."

    def _heading(self) -> str:
        return " ".join([self.describe(), *self.doubts])

    def to_dict(self) -> dict[str, Any]:
        before = self.before.to_dict()
        return {
            "parameters": self.parameters.to_dict("index"),
            "weights": dict(self.weights),
            "doubts": self.doubts,
            "before": {key: before[key] for key in ("saturation_pressure_psia", "errors")},
        }


def tune(
    report: LabReport,
    parameters: Sequence[str] | None = None,
    *,
    weights: Mapping[str, float] | None = None,
) -> Tuning:
    """Fit the equation of state to a laboratory report. docs/tuning.md gives the method.

    `parameters` and `weights` take precedence over those under `tuning:` in the fluid file.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.
    parameters : list of str, optional
        Those to move. By default, every one that the measurements bear on.
    weights : dict, optional
        Factors on the default weights, by quantity or by experiment, such as {"co": 2,
        "separator_test": 0}.

    Returns
    -------
    Tuning
        The tuned `fluid`, its `parameters`, and the simulations `before` and `after`. Each of its
        `doubts` is also given as a `TuningWarning`.

    Examples
    --------
    >>> from pvtlib import eos, io
    >>> tuning = eos.tune(io.read_lab_report("niger_delta"))
    >>> round(tuning.after.saturation.pressure_psia)
    3749
    """
    for key in report.tuning.keys() - set(_SETTINGS):
        raise unknown_name("key under tuning:", key, _SETTINGS)
    weights = checked_weights(report.tuning.get("weights") or {}) | checked_weights(weights or {})
    chosen = report.tuning.get("parameters") if parameters is None else parameters
    tuning = fitted(report, None if chosen is None else _checked_names(chosen), weights)
    for doubt in tuning.doubts:
        warnings.warn(doubt, TuningWarning, stacklevel=2)
    return tuning


def _checked_names(chosen: Any) -> list[str]:
    if isinstance(chosen, str | Mapping) or not np.iterable(chosen):
        raise InputError("The tuning's parameters are a list, such as [methane_kij, heavy_tc].")
    for name in chosen:
        if not isinstance(name, str) or name not in PARAMETERS:
            raise unknown_name("tuning parameter", name, PARAMETERS)
    return list(dict.fromkeys(chosen))


def fitted(report: LabReport, chosen: Sequence[str] | None, weights: Mapping[str, float]) -> Tuning:
    entries, before = read_entries(report.composition), _untuned(report)
    if not any(weight(series, weights) for series in targets(before)):
        raise InputError(
            "There is nothing to tune to. Give a saturation_pressure or a measured table"
            f"{', with a weight above 0' if weights else ''}."
        )
    names = _relevant(entries, before, weights) if chosen is None else chosen
    values: Values = {}
    trials, plain = TrialFluids(entries, report), with_tables(report, LazyTable.of)

    def run(trial: Values, lab: LabReport) -> Simulation:
        settings = values | trial
        return repeat_measured(lab, trials.fluid(settings), settings.get("bleed", 0.0))

    # Viscosity has no effect on the rest, so it is fitted last and alone.
    phases = replace(plain, tables={k: t for k, t in plain.tables.items() if k != "viscosity"})
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ThirdPhaseWarning)  # the final run still gives it
        if moved := [name for name in names if name not in VISCOUS]:
            values |= _fit_phases(moved, run, phases, weights, before)
        if moved := [name for name in names if name in VISCOUS]:
            tables = {k: t for k, t in plain.tables.items() if "oil_viscosity_cp" in t}
            flows = replace(plain, tables=tables, separator_totals={})
            values |= _fit_viscosity(moved, lambda trial: run(trial, flows), weights, not chosen)
    after = simulate(report, trials.fluid(values), bleed=values.get("bleed", 0.0))
    table = pd.DataFrame([PARAMETERS[name] for name in values], list(values), Parameter._fields)
    table = table.drop(columns="spread").assign(value=list(values.values()))
    margin = np.minimum(table["value"] - table["low"], table["high"] - table["value"])
    on_bound = margin < 0.01 * (table["high"] - table["low"])
    return Tuning(before, after, table.assign(on_bound=on_bound), weights)


def _untuned(report: LabReport) -> Simulation:
    """A volatile oil may start as a condensate. Its liberation then has no simulated values."""
    if _LIBERATION not in report.tables:
        return simulate(report)
    rest = simulate(
        replace(report, tables={k: t for k, t in report.tables.items() if k != _LIBERATION})
    )
    if rest.saturation.kind == "bubble":
        return simulate(report, rest.fluid)
    measured = report.tables[_LIBERATION].reset_index(drop=True)
    blank = measured[["pressure_psia"]].reindex(columns=measured.columns)
    blank.attrs["residual_oil_density_g_cc"] = np.nan
    return replace(rest, report=report, tables={**rest.tables, _LIBERATION: blank})


def _fit_phases(
    names: Sequence[str],
    run: Callable[[Values, LabReport], Simulation],
    report: LabReport,
    weights: Mapping[str, float],
    untuned: Simulation,
) -> Values:
    # co is one measurement among many, so a volatile oil's fit may worsen it to suit the rest.
    co_limit = max(co_error(untuned), _POOR_CO_PCT)
    guards_co = co_error(untuned) > 0 and "co" not in weights

    def attempt(lab: LabReport, guess: Values | None = None) -> Values:
        def within_co_limit(trial: Values) -> Array:
            simulation = run(trial, lab)
            excess = max(co_error(simulation) - co_limit + _CO_MARGIN_PCT, 0)
            return np.append(misses(simulation, weights, viscous=False), _CO_PENALTY * excess)

        found = fit(names, lambda trial: misses(run(trial, lab), weights, viscous=False), guess)
        if guards_co and co_error(run(found, lab)) > co_limit:
            return fit(names, within_co_limit, found)
        return found

    if untuned.saturation.kind == "dew" and _LIBERATION in report.tables:
        point = replace(report, tables={}, separator_totals={}, saturation_kind="bubble")
        if run(as_oil := attempt(point), point).saturation.kind == "dew":
            raise InputError(
                "A differential liberation is of an oil, but this fluid has a dew point, and "
                "tuning cannot give it a bubble point. Check the composition and the temperature."
            )
        return attempt(report, as_oil)
    found = attempt(report)
    if report.saturation_kind and run(found, report).saturation.kind != report.saturation_kind:
        # The measured kind of point is out of reach, so fit its pressure alone, and warn.
        return attempt(replace(report, saturation_kind=""))
    return found


def _fit_viscosity(
    names: Sequence[str],
    run: Callable[[Values], Simulation],
    weights: Mapping[str, float],
    may_add: bool,
) -> Values:
    """The heavy-oil term is added only where the polynomial fails and the term halves its error,
    since other programs do not have it."""

    def attempt(moved: Sequence[str]) -> tuple[Values, float]:
        values = fit(moved, lambda trial: misses(run(trial), weights, viscous=True))
        errors = [s.errors for s in targets(run(values)) if s.quantity == "oil_viscosity_cp"]
        return values, float(np.abs(np.concatenate(errors or [np.zeros(1)])).mean())

    values, error = attempt(names)
    measured = _viscosities(run({}), weights)
    is_heavy = len(measured) >= _CURVE_POINTS and max(measured) > _HEAVY_OIL_CP
    if may_add and is_heavy and error > _POOR_VISCOSITY_PCT:
        steeper, smaller = attempt(["heavy_vc", *HEAVY_OIL])
        return steeper if smaller < error / 2 else values
    return values


def _viscosities(simulation: Simulation, weights: Mapping[str, float]) -> list[float]:
    return [
        value
        for series in targets(simulation)
        if series.quantity == "oil_viscosity_cp" and weight(series, weights)
        for value in series.measured
    ]


def _relevant(
    entries: Sequence[Entry], untuned: Simulation, weights: Mapping[str, float]
) -> list[str]:
    moles: Values = {}
    for entry in entries:
        moles[behaves_as(entry)] = moles.get(behaves_as(entry), 0) + entry.moles
    kinds, tables = {entry.name.kind for entry in entries}, untuned.report.tables
    if not any(entry.is_heavy for entry in entries):
        raise InputError("The fluid has no heavy fraction, such as C7+, so nothing can be tuned.")
    quantities = {series.quantity for series in targets(untuned) if weight(series, weights)}
    has_volumes, has_methane = bool(tables.keys() - {"viscosity"}), moles.get("C1", 0) > 0
    has_co, viscosities = "co_per_psi" in quantities, len(_viscosities(untuned, weights))
    is_other_kind = untuned.report.saturation_kind not in ("", untuned.saturation.kind)
    wanted = {
        "methane_kij": has_methane,
        "nitrogen_kij": moles.get("N2", 0) > _SIGNIFICANT_SHARE,
        "co2_kij": moles.get("CO2", 0) > _SIGNIFICANT_SHARE or "swelling" in tables,
        "heavy_tc": True,
        "heavy_pc": True,
        "plus_molecular_weight": (has_volumes or is_other_kind) and "plus" in kinds,
        "heavy_gravity": has_volumes,
        "methane_shift": bool(quantities & {"z", "bg_ft3_scf"}) and has_methane,
        "middle_shift": has_co and any(moles.get(name) for name in MIDDLE),
        "bleed": _LIBERATION in tables,
        "heavy_vc": viscosities > 0,
        "lbc_level": viscosities >= _CURVE_POINTS,
        "lbc_slope": viscosities >= _CURVE_POINTS,
    }
    return [name for name in PARAMETERS if wanted.get(name)]
