"""What a laboratory measured on one fluid, in field units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import pandas as pd

from pvtlib._shared.lab_labels import COLUMN_LABELS
from pvtlib._shared.result import Result
from pvtlib.errors import InputError

EXPERIMENTS = (
    "differential_liberation",
    "constant_composition",
    "constant_volume_depletion",
    "separator_test",
    "swelling",
    "viscosity",
)
# The columns of a composition that hold constants of the equation of state.
GIVEN_CONSTANTS = ("tc_r", "pc_psia", "omega", "shift", "vc_ft3_lbmol")
KIJ = "kij with "  # followed by a component's name, it heads a column of the composition


@dataclass(frozen=True, repr=False)
class SeparatorTest(Result):
    """A row for each stage, and the totals: gor_scf_stb, bob_rb_stb, api and gas_gravity."""

    stages: pd.DataFrame
    totals: Mapping[str, float]

    @property
    def conditions(self) -> list[tuple[float, float]]:
        """(psia, °F) of each stage."""
        return list(zip(self.stages["pressure_psia"], self.stages["temperature_f"], strict=True))

    def table(self) -> pd.DataFrame:
        return self.stages

    def _heading(self) -> str:
        return f"Separator test at {', '.join(f'{p:.4g}' for p, _ in self.conditions)} psia"


@dataclass(frozen=True, repr=False)
class LabReport(Result):
    """`tables` has each experiment by name, under the standard columns of docs/fluids.md.

    `separator_totals` may hold gor_scf_stb, bob_rb_stb, api and gas_gravity. `notes` tells how
    the files were read. `separator_sample` has the conditions of the samples that were recombined.
    `composition` is empty if none was given.

    Of several `separator_tests`, `tables`, `separator_totals` and `separator_stages` have the
    chosen one, from which black-oil tables are made.
    """

    name: str
    temperature_f: float
    composition: pd.DataFrame
    saturation_pressure_psia: float | None = None
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    separator_totals: Mapping[str, float] = field(default_factory=dict)
    residual_oil_density_g_cc: float | None = None
    equation: str = "pr78"
    notes: tuple[str, ...] = ()
    separator_sample: Mapping[str, float] = field(default_factory=dict)
    files: tuple[Path, ...] = ()  # those that it was read from
    saturation_kind: str = ""  # "bubble" or "dew", if the report tells which was measured
    tuning: Mapping[str, Any] = field(default_factory=dict)  # parameters and weights, for `tune`
    chosen_separator_test: int = 1
    other_separator_tests: Mapping[int, SeparatorTest] = field(default_factory=dict)
    swelling_gas: Mapping[str, float] = field(default_factory=dict)  # by component; if empty, CO2

    @property
    def separator_tests(self) -> dict[int, SeparatorTest]:
        """Every test, numbered from 1 in the order of the files."""
        if "separator_test" not in self.tables:
            return {}
        chosen = SeparatorTest(self.tables["separator_test"], self.separator_totals)
        tests = {**self.other_separator_tests, self.chosen_separator_test: chosen}
        return dict(sorted(tests.items()))

    def with_separator_test(self, number: int) -> Self:
        """The same report with another of its separator tests as the chosen one.

        Parameters
        ----------
        number : int
            A key of `separator_tests`, counting from 1.

        Returns
        -------
        LabReport
            A new report, whose `separator_totals` are that test's.

        Examples
        --------
        >>> from pvtlib import io
        >>> io.read_lab_report("north_sea_oil").with_separator_test(1).chosen_separator_test
        1
        """
        others = self.separator_tests
        if number not in list(others) or isinstance(number, bool):
            choice = f"Choose from 1 to {len(others)}" if others else "The report has none"
            raise InputError(f"There is no separator test {number!r}. {choice}.")
        chosen = others.pop(number)
        return replace(
            self,
            tables={**self.tables, "separator_test": chosen.stages},
            separator_totals=chosen.totals,
            chosen_separator_test=int(number),
            other_separator_tests=others,
        )

    def with_choices(
        self, *, temperature_f: float | None = None, separator_test: int | None = None
    ) -> Self:
        """With what the user chose, where that is not None."""
        report = self if separator_test is None else self.with_separator_test(separator_test)
        if temperature_f is None or temperature_f == self.temperature_f:
            return report
        only_separators = all(len(t.columns) == 2 for t in self.tables.values())
        is_measured = self.tables.keys() - {"separator_test"} or not only_separators
        if self.saturation_pressure_psia or self.separator_totals or is_measured:
            raise InputError(
                f"{self.name} was measured at {self.temperature_f:.4g} °F, and cannot be given "
                "another temperature."
            )
        return replace(report, temperature_f=float(temperature_f))

    def require_temperature(self) -> None:
        """A model from elsewhere may come without one."""
        if math.isnan(self.temperature_f):
            raise InputError(
                f"{self.name} has no reservoir temperature (RTEMP). Give --temperature-f, or "
                "temperature_f in Python."
            )

    @property
    def given_constants(self) -> dict[str, list[str]]:
        """The components that came with their own tc_r, pc_psia, omega, shift, vc_ft3_lbmol or
        kij, by the constant's name."""
        table = self.composition
        given = {name: table[name].notna() for name in GIVEN_CONSTANTS if name in table}
        given["kij"] = table.filter(like=KIJ).notna().any(axis=1)
        return {name: list(table["component"][rows]) for name, rows in given.items() if rows.any()}

    @property
    def separator_stages(self) -> list[tuple[float, float]]:
        """(psia, °F) of each stage."""
        test = self.separator_tests.get(self.chosen_separator_test)
        return test.conditions if test else []

    def table(self) -> pd.DataFrame:
        """What was measured: a row for each experiment."""
        others = {f"separator_test_{n}": t.stages for n, t in self.other_separator_tests.items()}
        rows = [(name, len(t), ", ".join(t)) for name, t in {**self.tables, **others}.items()]
        return pd.DataFrame(rows, columns=["experiment", "stages", "columns"])

    def _heading(self) -> str:
        return f"{self.name} at {self.temperature_f:.4g} °F, {len(self.composition)} components"


class SideBySide(Result, dict[str, pd.DataFrame]):
    """One experiment from several sources, by name. The first decides the columns to compare."""

    @property
    def setting(self) -> str:
        """The column that is set at each stage: the pressure, or the gas added."""
        first = next(iter(self.values()))
        return next((c for c in ("added_scf_stb", "added_mol_pct") if c in first), "pressure_psia")

    @property
    def quantities(self) -> list[str]:
        first = next(iter(self.values()))
        settings = (self.setting, "temperature_f", "added_mol_pct")
        return [c for c in COLUMN_LABELS if c in first and c not in settings]

    def table(self) -> pd.DataFrame:
        """A row for each stage and source."""
        if not self:
            return pd.DataFrame()
        rows = pd.concat(self, names=["source"]).reset_index(level=0)
        rows = rows.sort_values(self.setting, ascending=False, kind="stable")
        return rows.set_index([self.setting, "source"])[self.quantities]

    def gaps(self, reference: str) -> pd.DataFrame:
        """The mean absolute gap of each other source from this one. All need the same stages."""
        values = {name: rows[self.quantities].reset_index(drop=True) for name, rows in self.items()}
        truth = values.pop(reference)
        return pd.DataFrame({name: (rows - truth).abs().mean() for name, rows in values.items()}).T
