"""A laboratory report repeated by the equation of state, and the two compared."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.lab_report import LabReport, SeparatorTest
from pvtlib._shared.result import Result
from pvtlib.eos._characterisation import characterise
from pvtlib.eos._equilibrium import Saturation, flash, saturation_point
from pvtlib.eos._experiments import AT_PRESSURES, swelling_test
from pvtlib.eos._fluid import Fluid
from pvtlib.eos._lazy_table import LazyTable
from pvtlib.eos._separation import oil_products, separate
from pvtlib.errors import InputError
from pvtlib.units import ATMOSPHERE_PSIA, SCF_PER_LBMOL, shown_unit

_SETTINGS = {
    "swelling": ("added_scf_stb", "added_mol_pct"),
    "separator_test": ("pressure_psia", "temperature_f"),
}
_VOLUMES = {"constant_composition": "relative_volume", "differential_liberation": "bo_rb_stb"}
_OF_THE_GAS = ("z", "bg_ft3_scf", "gas_gravity", "gas_viscosity_cp", "methane_pct")
_GAS_IS_FREED = ("differential_liberation", "constant_volume_depletion", "viscosity")
_SAME_PRESSURE = 0.999
_LEAST_RANGE_PSI = 500
_DEFAULT_STAGES = 8


class Series(NamedTuple):
    """One measured column beside ours. Blanks, and zeros that hold by definition, are left out.

    `test` is the number of a separator test other than the chosen one, and otherwise 0.
    """

    experiment: str
    quantity: str
    pressure_psia: Array
    measured: Array
    simulated: Array
    test: int = 0

    @property
    def key(self) -> tuple[str, str]:
        """Its row in a table of errors, such as ("separator_totals_2", "api")."""
        return self.experiment + (f"_{self.test}" if self.test else ""), self.quantity

    @property
    def errors(self) -> Array:
        """In per cent, or in points for what is itself a percentage. No value counts as zero."""
        gap = np.where(np.isnan(self.simulated), 0, self.simulated) - self.measured
        return gap if self.quantity.endswith("_pct") else 100 * gap / self.measured

    @property
    def mean_error(self) -> float:
        return float(np.abs(self.errors).mean())


@dataclass(frozen=True, repr=False)
class Simulation(Result):
    """`tables`, `separator_totals` and `other_separator_tests` mirror the report's, row for row,
    with more columns."""

    fluid: Fluid
    report: LabReport
    bleed: float
    saturation: Saturation
    tables: dict[str, pd.DataFrame]
    separator_totals: dict[str, float]
    other_separator_tests: dict[int, SeparatorTest] = field(default_factory=dict)

    def series(self) -> Iterator[Series]:
        report, saturation = self.report, self.saturation.pressure_psia

        def single(
            experiment: str, quantity: str, measured: float, ours: float, test: int = 0
        ) -> Series:
            pressures, given, found = np.array([[np.nan], [measured], [ours]])
            return Series(experiment, quantity, pressures, given, found, test)

        if report.saturation_pressure_psia:
            yield single("saturation", "pressure_psia", report.saturation_pressure_psia, saturation)
        for name, table in report.tables.items():
            yield from self._columns(name, table, self.tables[name])
        if compressibilities := self._compressibilities():
            yield single("undersaturated", "co_per_psi", *compressibilities)
        for quantity, measured in report.separator_totals.items():
            yield single("separator_totals", quantity, measured, self.separator_totals[quantity])
        for number, run in self.other_separator_tests.items():
            test = report.other_separator_tests[number]
            yield from self._columns("separator_test", test.stages, run.stages, number)
            for quantity, measured in test.totals.items():
                yield single("separator_totals", quantity, measured, run.totals[quantity], number)
        if (
            density := report.residual_oil_density_g_cc
        ) and "differential_liberation" in report.tables:
            name = "residual_oil_density_g_cc"
            ours = self.tables["differential_liberation"].attrs[name]
            yield single("differential_liberation", name, density, ours)

    def _columns(
        self, name: str, table: pd.DataFrame, run: pd.DataFrame, test: int = 0
    ) -> Iterator[Series]:
        pressures = np.asarray(run["pressure_psia"])
        settings = _SETTINGS.get(name, ["pressure_psia"])
        for quantity in (column for column in table if column not in settings):
            measured, ours = np.asarray(table[quantity]), np.asarray(run[quantity])
            rows = measured > 0
            if quantity in _OF_THE_GAS and name in _GAS_IS_FREED:
                # An oil frees no gas at its bubble point: what is printed there is extrapolated.
                rows &= (pressures < self._highest_with_gas_psia()) | self._is_gas()
            if rows.any():
                yield Series(name, quantity, pressures[rows], measured[rows], ours[rows], test)

    def _highest_with_gas_psia(self) -> float:
        return _SAME_PRESSURE * (self.report.saturation_pressure_psia or np.inf)

    def _is_gas(self) -> bool:
        return (self.report.saturation_kind or self.saturation.kind) == "dew"

    def _compressibilities(self) -> tuple[float, float] | None:
        """An oil's mean above its bubble point, measured and ours. It is lost among the volumes,
        which change by only a few per cent, so it is compared on its own."""
        pb = self.report.saturation_pressure_psia
        for name, column in _VOLUMES.items():
            table = self.report.tables.get(name, {})
            if pb and column in table and self.saturation.kind == "bubble":
                pressures, given = np.asarray(table["pressure_psia"]), np.asarray(table[column])
                rows = (pressures > _SAME_PRESSURE * pb) & ~np.isnan(given)
                if rows.sum() > 1 and np.ptp(pressures := pressures[rows]) > _LEAST_RANGE_PSI:
                    # Raised if need be, so that a model with too high a bubble point stays oil.
                    raised = pressures + max(self.saturation.pressure_psia - pressures[-1], 0)
                    states = (flash(self.fluid, self.report.temperature_f, p) for p in raised)
                    volumes = given[rows], [state.volume_ft3_lbmol for state in states]
                    measured, ours = (-np.polyfit(pressures, np.log(v), 1)[0] for v in volumes)
                    return (measured, ours) if measured > 0 else None
        return None

    def errors(self) -> pd.DataFrame:
        """For each measured quantity: its points, their mean absolute error, and how many have no
        simulated value, as when the model has no gas at that pressure. Those count as 100 %."""
        rows = {
            s.key: (len(s.measured), s.mean_error, np.isnan(s.simulated).sum())
            for s in self.series()
        }
        index = pd.MultiIndex.from_tuples(list(rows), names=["experiment", "quantity"])
        return pd.DataFrame(list(rows.values()), index, ["points", "error", "no_value"])

    def table(self) -> pd.DataFrame:
        """`errors`, and the error of each quantity's worst point."""
        return self.errors().assign(worst=[np.abs(s.errors).max() for s in self.series()])

    def describe(self, units: str = "field") -> str:
        """The saturation point beside the measured one, in words."""
        point, measured = self.saturation, self.report.saturation_pressure_psia
        p, t = (shown_unit(dimension, units) for dimension in ("pressure", "temperature"))
        text = (
            f"{point.kind} point {p.from_field(point.pressure_psia):.1f} {p.name} at "
            f"{t.from_field(self.report.temperature_f):.4g} {t.name}"
        )
        if measured:
            miss = 100 * (point.pressure_psia / measured - 1)
            kind = self.report.saturation_kind
            other = f"a {kind} point of " if kind not in ("", point.kind) else ""
            text += f" (measured {other}{p.from_field(measured):.1f}, {miss:+z.2f} %)"
        return text

    def _heading(self) -> str:
        return f"{self.report.name}: {self.describe()}"

    def to_dict(self) -> dict[str, Any]:
        errors: dict[str, dict[str, Any]] = {}
        for s in self.series():
            key = "mean_error_points" if s.quantity.endswith("_pct") else "aape_pct"
            entry = {"n": len(s.measured), key: s.mean_error}
            errors.setdefault(s.key[0], {})[s.quantity] = entry
        return {
            "name": self.report.name,
            "equation": self.fluid.equation,
            "temperature_f": self.report.temperature_f,
            "saturation_pressure_psia": self.saturation.pressure_psia,
            "saturation_kind": self.saturation.kind,
            **{name: records(table) for name, table in self.tables.items()},
            "separator_totals": self.separator_totals,
            "chosen_separator_test": self.report.chosen_separator_test,
            "other_separator_tests": separator_records(self.other_separator_tests),
            "errors": errors,
        }


_Whole = TypeVar("_Whole", LabReport, Simulation)


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """For JSON, which has null and no NaN."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def separator_records(tests: Mapping[int, SeparatorTest]) -> list[dict[str, Any]]:
    return [
        {"number": number, "stages": records(test.stages), "totals": dict(test.totals)}
        for number, test in tests.items()
    ]


def simulate(report: LabReport, fluid: Fluid | None = None, *, bleed: float = 0.0) -> Simulation:
    """Repeat each experiment of a laboratory report, at its measured conditions.

    If the report has no liberation of an oil, or no depletion of a gas, one is run in even steps.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.
    fluid : Fluid, optional
        By default, the untuned fluid of the report's composition.
    bleed : float, optional
        As for `differential_liberation`.

    Returns
    -------
    Simulation
        The `saturation` point, and `tables` with the same rows as the report's, in field units.

    Examples
    --------
    >>> from pvtlib import eos, io
    >>> eos.simulate(io.read_lab_report("niger_delta")).saturation.kind
    'bubble'
    """
    fluid = fluid or characterise(report.composition, equation=report.equation)
    result = with_tables(repeat_measured(report, fluid, bleed), LazyTable.frame)
    point, t = result.saturation, report.temperature_f
    steps = np.linspace(point.pressure_psia, ATMOSPHERE_PSIA, _DEFAULT_STAGES + 1)
    depletions = result.tables.keys() & {"differential_liberation", "constant_volume_depletion"}
    if point.pressure_psia > 2 * ATMOSPHERE_PSIA and not depletions:
        is_gas = point.kind == "dew"
        name = "constant_volume_depletion" if is_gas else "differential_liberation"
        result.tables[name] = AT_PRESSURES[name](fluid, t, steps[:-1] if is_gas else steps).frame()
    return result


def with_tables(whole: _Whole, change: Callable[[Any], Any]) -> _Whole:
    """With every table, those of the separator tests too, passed through `change`."""
    tables = {name: change(table) for name, table in whole.tables.items()}
    tests = {n: replace(t, stages=change(t.stages)) for n, t in whole.other_separator_tests.items()}
    return replace(whole, tables=tables, other_separator_tests=tests)


def repeat_measured(report: LabReport, fluid: Fluid, bleed: float) -> Simulation:
    """Its tables are `LazyTable`s, as the report's may be."""
    report.require_temperature()
    t, tables = report.temperature_f, {}
    point = saturation_point(fluid, t)
    if point.kind == "dew" and "differential_liberation" in report.tables:
        raise InputError(
            f"At {t:g} °F the fluid has a dew point, at {point.pressure_psia:.5g} psia, but a "
            "differential liberation is of an oil. Check the composition and the temperature."
        )
    tests = {n: _separated(fluid, t, test) for n, test in report.separator_tests.items()}
    totals = dict.fromkeys(report.separator_totals, 0.0)
    for name, measured in report.tables.items():
        if name == "separator_test":
            chosen = tests.pop(report.chosen_separator_test)
            tables[name], totals = chosen.stages, dict(chosen.totals)
        elif name == "swelling":
            tables[name] = LazyTable.of(
                swelling_test(fluid, t, _added(fluid, measured), report.swelling_gas)
            )
        else:
            options = {"bleed": bleed} if name == "differential_liberation" else {}
            tables[name] = AT_PRESSURES[name](fluid, t, measured["pressure_psia"], **options)
    return Simulation(fluid, report, bleed, point, tables, totals, tests)


def _added(fluid: Fluid, swelling: pd.DataFrame) -> pd.Series:
    """In scf/STB."""
    if "added_scf_stb" in swelling:
        return swelling["added_scf_stb"]
    moles = swelling["added_mol_pct"] / (100 - swelling["added_mol_pct"])
    return moles * SCF_PER_LBMOL / oil_products(fluid, fluid.z, ()).oil_stb


def _separated(fluid: Fluid, temperature_f: float, test: SeparatorTest) -> SeparatorTest:
    stages, totals = separate(fluid, temperature_f, test.conditions)
    totals = {name: value for name, value in totals.items() if np.isfinite(value)}
    return SeparatorTest(stages, dict.fromkeys(test.totals, 0.0) | totals)
