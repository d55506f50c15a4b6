"""The rows and columns of a table on which one property is scored, the same for every method."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.columns import require_columns
from pvtlib._shared.notes import Kind, Note, kind_of
from pvtlib._shared.same_oil import first_alike, separator_repeats
from pvtlib._shared.text import count
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._problems.fields import field_column, fields_of_oils
from pvtlib.learning._problems.formula import Formula
from pvtlib.learning._problems.gas_analysis import recombination_notes, with_gas_analysis
from pvtlib.learning._problems.oils import (
    marks_of_an_oil,
    number_oils,
    oil_groups,
    oil_weights,
    with_equal_rows_joined,
)
from pvtlib.learning._problems.question import (
    as_list,
    asking,
    numbers_in,
    screened,
    trend_doubts,
    with_trends,
)
from pvtlib.learning._problems.target import OwnColumn, Target, as_target
from pvtlib.learning._problems.undersaturated import is_at_bubble_point, with_saturated_viscosity
from pvtlib.quantities import RECOMBINED_PB, Curve, Property

_INPUTS_OF_AN_OIL = 3  # so many are not all equal by chance
_RARE = 0.1


@dataclass(frozen=True)
class Problem:
    """The rows on which a property is scored: inputs `X`, measurements `y`, and each row's oil.

    `X` holds the inputs under the formulas' own names, and never the property itself.
    `repeats` labels the rows that only repeat a value: their oil's at another pressure step, or
    an input, as μo at the bubble point does.
    `target` is the property with its inputs and correlations, for an estimator to take.
    `remarks` are on the inputs that the user has added.
    """

    property: Property
    table: pd.DataFrame
    X: pd.DataFrame
    y: Array
    repeats: pd.Index = field(default_factory=lambda: pd.Index([]), kw_only=True)
    target: Target = field(default=None, kw_only=True)  # type: ignore[assignment]
    remarks: tuple[str, ...] = field(default=(), kw_only=True)
    weighs_oils_equally: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.target is None or self.target.property != self.property:
            object.__setattr__(self, "target", as_target(self.property))

    def __repr__(self) -> str:
        return f"Problem: {self.property.key} from {', '.join(self.X)}, on {self.size}"

    @cached_property
    def size(self) -> str:
        return f"{count(len(self.y), 'row')} ({count(self.n_oils, 'distinct oil')})"

    @cached_property
    def oils(self) -> Indices:
        if not self.target.is_own:
            return self._known_oils
        # Such a table may have no name or API to tell an oil by.
        columns = self._marks or list(self.X)
        if not self._marks and len(columns) < _INPUTS_OF_AN_OIL:
            columns.append(self.property.column)
        return with_equal_rows_joined(self._known_oils, self.table.loc[self.X.index, columns])

    @cached_property
    def _known_oils(self) -> Indices:
        # Grouped on the whole table: a row without this property can still link two that have it.
        groups = pd.Series(oil_groups(self.table), self.table.index)
        return number_oils(groups[self.X.index], len(self.y))

    @cached_property
    def _marks(self) -> list[str]:
        """The inputs that tell an oil, if most rows would otherwise each count as one."""
        is_unknown = self.target.is_own and self._known_oils.max() >= len(self.y) / 2
        return marks_of_an_oil(self.X) if is_unknown else []

    @cached_property
    def n_oils(self) -> int:
        return int(self.oils.max()) + 1

    @cached_property
    def fields(self) -> pd.Series:
        """Each row's field, or empty text."""
        return fields_of_oils(field_column(self.table.loc[self.X.index]), self.oils)

    @cached_property
    def field_names(self) -> list[str]:
        return sorted(set(self.fields) - {""})

    def _only(self, rows: Mask) -> Self:
        """With these of its rows, which keep their oils and fields."""
        if rows.all():
            return self
        part = replace(self, X=self.X[rows], y=self.y[rows])
        vars(part).update(oils=pd.factorize(self.oils[rows])[0], fields=self.fields[rows])
        return part

    def _of_bubble_points(self) -> "Problem | None":
        """Pb from the well test, on those of these rows that have both."""
        target = as_target("pb").with_added(self.target.added if self.property.key == "rs" else ())
        rows = self.table.reindex(index=self.X.index, columns=[*target.inputs, "pb_psia"]).dropna()
        if rows.empty:
            return None
        X, y = rows[target.inputs].astype(float), rows["pb_psia"].to_numpy(float)
        return Problem(target.property, self.table, X, y, target=target)

    def _on(self, table: pd.DataFrame) -> "Problem":
        """The same question, of another table."""
        table, remarks = _prepared(table, self.property.key)
        require_columns(table, self.target.own_columns, "Testing")
        return _with_rows(self.target, table, remarks)

    @cached_property
    def weights(self) -> Array:
        """Of each row, in every score."""
        return oil_weights(self.oils) if self.weighs_oils_equally else np.ones(len(self.y))

    @cached_property
    def unscored(self) -> pd.Index:
        """The rows of the table that are sound, but are not scored."""
        return self.repeats

    @cached_property
    def correlations(self) -> dict[str, Correlation]:
        """Those that suit these rows."""
        return {key: c for key, c in self.target.correlations.items() if c.suits(self.X)}

    @cached_property
    def formulas(self) -> dict[str, Formula | Correlation]:
        """The user's own, that are to be fitted to these rows."""
        own = self.target.formulas
        return {k: f for k, f in own.items() if isinstance(f, Formula) or f.suits(self.X)}

    def name(self, method: str) -> str:
        """Of one of the `correlations`."""
        return self.correlations[method].name

    def notes(self) -> list[str]:
        """Which rows are scored, and what is assumed about them."""
        return [f"Every method is scored on the same {self.size}", *self._gaps()]

    def _gaps(self) -> list[str]:
        left_out = len(self.table) - len(self.y) - len(self.unscored)
        lacking = f"Left out for want of a usable value: {count(left_out, 'row')}"
        remarks = [text for text in self.remarks if kind_of(text) != Kind.WARNING]
        return [*self.stand_ins, *([lacking] if left_out else []), *remarks]

    def formula_readings(self) -> list[str]:
        """For each typed formula, which names were taken as columns and which as coefficients."""
        return [own.reading() for own in self.formulas.values() if isinstance(own, Formula)]

    def warnings(self) -> list[str]:
        """Of what would spoil the scores, such as an input that gives the answer away."""
        texts = [f"{text}." for text in self.remarks if kind_of(text) == Kind.WARNING]
        if self._marks:
            texts.append(
                f"Rows with the same {' and '.join(self._marks)} are taken as one oil, which "
                f"leaves {self.n_oils}. To be sure, name each row's oil in a column headed Sample."
            )
        if len(tests := separator_repeats(self.table)):
            texts.append(
                f"{len(tests)} rows look like repeated separator tests of {tests.nunique()} oils: "
                "they come in sets with one temperature and nearly one API, gas-oil ratio and gas "
                "gravity. Each set counts as one oil when methods are tested."
            )
        return texts

    @cached_property
    def stand_ins(self) -> list[str]:
        """Which inputs are estimated because the rows do not all have them."""
        return [
            f"{correlation.name} takes {name} from {source.name}"
            for correlation in self.correlations.values()
            for name, source in correlation.estimates.items()
            if name not in self.X
        ] + (recombination_notes(self.table.loc[self.X.index]) if RECOMBINED_PB in self.X else [])


def make_problem(
    table: pd.DataFrame,
    property_key: str = "",
    *,
    target: str = "",
    inputs: Iterable[str] = (),
    formulas: Iterable[str | Formula | Correlation] = (),
    trends: Mapping[str, str] | None = None,
) -> Problem:
    """Take every row that has the property and all its inputs.

    A further column, such as Pb for liquid Z, is used only if all those rows have it.

    Parameters
    ----------
    table
        Oils under the standard columns, such as `read_oils(...).data`, and any of your own.
    property_key
        Such as "pb".
    target
        In place of a property, any numeric column of the table.
    inputs
        Columns to add to the property's basic inputs; for a `target`, all its inputs.
    formulas
        Your own, such as "a * rsb_scf_stb^b". Their columns are inputs too.
    trends
        By input, "rises" or "falls": what the target does as that input rises.

    Returns
    -------
    Problem
        The inputs `X` and measurements `y` in field units, and each row's oil.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> oils = io.read_oils("north_sea").data
    >>> learning.make_problem(oils, "bob").size
    '41 rows (41 distinct oils)'
    """
    inputs = as_list(inputs)
    if bool(property_key) == (target != ""):
        raise InputError("Give either a property, such as pb, or a target column.")
    if unnamed := [name for name in (target, *inputs) if not isinstance(name, str)]:
        raise InputError(f"A column's name must be text, not {unnamed[0]!r}. Rename the columns.")
    base = as_target(OwnColumn.of(target, True) if target else property_key)
    if isinstance(base.property, Curve):
        raise InputError(f"{property_key} is a curve against pressure: use make_curve_problem.")
    table, remarks = _prepared(table, property_key)
    asked = with_trends(asking(base, table, inputs, formulas), trends or {})
    problem = _with_rows(asked, table, [])
    X, y = problem.X, problem.y
    if target:
        asked = replace(asked, property=OwnColumn.of(target, bool((y > 0).all())))
    asked, doubts = screened(asked, X, problem.table.loc[X.index])
    remarks += [*problem.remarks, *doubts, *trend_doubts(asked, X, y)]
    if not asked.is_positive:
        remarks.append(_not_positive_note(target, y))
    return replace(problem, property=asked.property, target=asked, remarks=tuple(remarks))


def _prepared(table: pd.DataFrame, property_key: str) -> tuple[pd.DataFrame, list[str]]:
    """With the columns that follow from others, and any remarks on them."""
    table = table if table.index.is_unique else table.reset_index(drop=True)
    table = with_gas_analysis(table, bubble_points=property_key == "pb")
    return with_saturated_viscosity(table) if property_key == "mu_o" else (table, [])


def _with_rows(target: Target, table: pd.DataFrame, remarks: list[str]) -> Problem:
    asked = target.property
    table = numbers_in(table, [*([asked.column] if target.is_own else []), *target.own_columns])
    rows = _usable_rows(table, target)
    columns = {name: asked.table_column(name) for name in _possible_inputs(target)}
    complete = (n for n, c in columns.items() if c in rows and rows[c].notna().all())
    X = pd.DataFrame({name: rows[columns[name]] for name in complete})
    again = _repeated_at_other_pressures(asked, X, rows)
    if asked.key == "mu_o" and (again := is_at_bubble_point(rows).to_numpy()).any():
        if again.all():
            raise InputError("Every viscosity is at the bubble point. Study mu_ob instead.")
        rows_at_pb = count(again.sum(), "row")
        remarks = [*remarks, f"Not scored, since at Pb the viscosity is an input: {rows_at_pb}"]
    about: dict[str, Any] = {"repeats": X.index[again], "target": target, "remarks": tuple(remarks)}
    return Problem(asked, table, X[~again], rows[asked.column].to_numpy(float)[~again], **about)


def _repeated_at_other_pressures(asked: Property, X: pd.DataFrame, rows: pd.DataFrame) -> Mask:
    """A value at the bubble point stands on every pressure step of its oil, but counts once."""
    if asked.undersaturated or "pressure_psia" not in rows or rows[asked.column].is_unique:
        return np.zeros(len(rows), bool)
    labels = rows.columns.intersection(["sample", asked.column])
    values = pd.concat([X, rows[labels]], axis=1, ignore_index=True).reset_index(drop=True)
    pressures = rows["pressure_psia"].reset_index(drop=True)
    at_several = pressures.groupby(first_alike(values)).transform("nunique") > 1
    return (values.duplicated() & at_several).to_numpy()


def _not_positive_note(target: str, y: Array) -> str:
    text = (
        f"{target} is zero or negative in {count((y <= 0).sum(), 'row')}, so it is scored by "
        "the mean absolute error (MAE), in its own unit"
    )
    if (y <= 0).mean() > _RARE:
        return text
    return Note(f"{text}. If such a value only means 'not measured', blank it", Kind.WARNING)


def _usable_rows(table: pd.DataFrame, target: Target) -> pd.DataFrame:
    asked = target.property
    needed = [asked.column, *target.needs]
    require_columns(table, needed, f"Scoring {target.key}")
    rows = table[table[needed].notna().all(axis=1) & ~below_bubble_point(table, asked)]
    if rows.empty:
        above = " at or above the bubble point" if asked.undersaturated else ""
        raise InputError(f"No row{above} has a usable value in all of {', '.join(needed)}.")
    return rows


def _possible_inputs(target: Target) -> list[str]:
    names = list(target.property.features)
    for correlation in (*target.correlations.values(), *target.formulas.values()):
        if isinstance(correlation, Correlation):
            names += [*correlation.needs(), *correlation.inputs, *correlation.optional_inputs]
    barred = (target.property.column, *target.property.withheld)
    return [*dict.fromkeys([*(name for name in names if name not in barred), *target.own_columns])]


def below_bubble_point(table: pd.DataFrame, target: Property) -> Mask:
    """The rows for which an undersaturated property has no meaning."""
    if target.undersaturated and {"pressure_psia", "pb_psia"} <= set(table):
        return (table["pressure_psia"] < table["pb_psia"]).to_numpy()
    return np.zeros(len(table), bool)
