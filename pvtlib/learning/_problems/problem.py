"""The rows and columns of a table on which one property is scored, the same for every method."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.columns import require_columns
from pvtlib._shared.text import count
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._problems.gas_analysis import recombination_notes, with_gas_analysis
from pvtlib.learning._problems.oils import number_oils, oil_groups, oil_weights
from pvtlib.learning._problems.target import Target, as_target
from pvtlib.quantities import CURVES, RECOMBINED_PB, Property


@dataclass(frozen=True)
class Problem:
    """The rows on which a property is scored: inputs `X`, measurements `y`, and each row's oil.

    `X` holds the inputs under the formulas' own names, and never the property itself.
    `repeats` labels the rows that only repeat their oil's value at another pressure step.
    `target` is the property with its correlations, for an estimator to take.
    """

    property: Property
    table: pd.DataFrame
    X: pd.DataFrame
    y: Array
    repeats: pd.Index = field(default_factory=lambda: pd.Index([]), kw_only=True)
    target: Target = field(default=None, kw_only=True)  # type: ignore[assignment]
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
        # Grouped on the whole table: a row without this property can still link two that have it.
        groups = pd.Series(oil_groups(self.table), self.table.index)
        return number_oils(groups[self.X.index], len(self.y))

    @cached_property
    def n_oils(self) -> int:
        return int(self.oils.max()) + 1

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

    def name(self, method: str) -> str:
        """Of one of the `correlations`."""
        return self.correlations[method].name

    def notes(self) -> list[str]:
        """Which rows are scored, and what is assumed about them."""
        return [f"Every method is scored on the same {self.size}", *self._gaps()]

    def _gaps(self) -> list[str]:
        left_out = len(self.table) - len(self.y) - len(self.unscored)
        lacking = f"Left out for want of a usable value: {count(left_out, 'row')}"
        return [*self.stand_ins, lacking] if left_out else self.stand_ins

    @cached_property
    def stand_ins(self) -> list[str]:
        """Which inputs are estimated because the rows do not all have them."""
        return [
            f"{correlation.name} takes {name} from {source.name}"
            for correlation in self.correlations.values()
            for name, source in correlation.estimates.items()
            if name not in self.X
        ] + (recombination_notes(self.table.loc[self.X.index]) if RECOMBINED_PB in self.X else [])


def make_problem(table: pd.DataFrame, property_key: str) -> Problem:
    """Take every row that has the property and its basic inputs.

    A further column, such as Pb for liquid Z, is used only if all those rows have it.
    """
    asked = as_target(property_key)
    if (target := asked.property) in CURVES.values():
        raise InputError(f"{property_key} is a curve against pressure: use make_curve_problem.")
    table = table if table.index.is_unique else table.reset_index(drop=True)
    table = with_gas_analysis(table, bubble_points=property_key == "pb")
    needed = [target.column, *target.needs]
    require_columns(table, needed, f"Scoring {property_key}")
    rows = table[table[needed].notna().all(axis=1) & ~below_bubble_point(table, target)]
    if rows.empty:
        above = " at or above the bubble point" if target.undersaturated else ""
        raise InputError(f"No row{above} has a usable value in all of {', '.join(needed)}.")
    inputs = {
        name: rows[column]
        for name in _possible_inputs(asked)
        if (column := target.table_column(name)) in rows and rows[column].notna().all()
    }
    X, y = pd.DataFrame(inputs), rows[target.column].to_numpy(float)
    again = np.zeros(len(y), bool)
    if not target.undersaturated and _has_stages(table):
        again = X.assign(y=y, sample=rows["sample"]).duplicated().to_numpy()
    return Problem(target, table, X[~again], y[~again], repeats=X.index[again], target=asked)


def _has_stages(table: pd.DataFrame) -> bool:
    """Whether it is a table of pressure steps that go below the bubble point."""
    if not {"basis", "sample", "pressure_psia", "pb_psia"} <= set(table):
        return False
    return bool((table["pressure_psia"] < table["pb_psia"] - 1).any())


def _possible_inputs(target: Target) -> list[str]:
    names = list(target.inputs)
    for correlation in target.correlations.values():
        names += [*correlation.needs(), *correlation.inputs, *correlation.optional_inputs]
    barred = (target.property.column, *target.property.withheld)
    return [name for name in dict.fromkeys(names) if name not in barred]


def below_bubble_point(table: pd.DataFrame, target: Property) -> Mask:
    """The rows for which an undersaturated property has no meaning."""
    if target.undersaturated and {"pressure_psia", "pb_psia"} <= set(table):
        return (table["pressure_psia"] < table["pb_psia"]).to_numpy()
    return np.zeros(len(table), bool)
