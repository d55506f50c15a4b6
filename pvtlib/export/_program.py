"""A model's whole prediction, recorded, with the names and units of its inputs and results."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.tracing.nodes import NotExportable
from pvtlib._shared.tracing.symbols import Symbols, one, symbol
from pvtlib.errors import unknown_name
from pvtlib.export._prediction import predicted
from pvtlib.export._symbol_table import SymbolTable
from pvtlib.learning import Model
from pvtlib.quantities import CURVES, QUANTITIES, RECOMBINED_PB, Property, Quantity
from pvtlib.surrogates import BETTER_INFORMED, RECIPES, bundled_curve, bundled_model
from pvtlib.units import shown_unit

_NUMBERS = ("pred", "low", "high")


@dataclass(frozen=True)
class Program:
    """The inputs are columns of a table of oils. Those that are `optional` may be blank.

    `results` has the nodes of pred, low, high, in_range and in_domain.
    """

    model: Model
    inputs: list[str]
    optional: dict[str, str]  # what each does, in words
    results: dict[str, Any]
    units: str

    @property
    def target(self) -> Property:
        return self.model.target.property

    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """Of the training oils, by column and in field units."""
        return {self.target.table_column(name): ends for name, ends in self.model.domain.items()}

    def inputs_of(self, oils: pd.DataFrame) -> pd.DataFrame:
        """What `Model.predict` would take from a table."""
        return self.model._prepared(oils).reindex(columns=self.inputs).astype(float)

    def unit(self, column: str) -> str:
        """Empty if there is none."""
        dimension = self.quantity(column).dimension
        return "" if dimension == "gas_gravity" else shown_unit(dimension, self.units).name

    def quantity(self, column: str) -> Quantity:
        is_target = column == self.target.column
        return self.target.quantity if is_target else self.model.target.quantity_of(column)

    def shown(self, column: str, values: Any) -> Any:
        """Field values in the export's units."""
        return _shown(column, values, self.units)

    def header(self, column: str) -> str:
        """A name never changes its unit, so pb_psia becomes pb_bara."""
        if column not in QUANTITIES:
            return column
        field, own = (shown_unit(QUANTITIES[column].dimension, s) for s in ("field", self.units))
        stem = column.removesuffix(f"_{field.in_a_name}")
        return column if own is field else f"{stem}_{own.in_a_name}"

    def result_header(self, result: str) -> str:
        """As `pvtlib predict` names it."""
        name = f"{self.target.key}_{result}"
        unit = shown_unit(self.target.quantity.dimension, self.units).in_a_name
        return f"{name}_{unit}" if unit and self.units != "field" and result in _NUMBERS else name


def trace(model: Model | str, units: str = "field") -> Program:
    """A name is that of a bundled model. Raises `NotExportable` for what formulas cannot hold."""
    column, better = BETTER_INFORMED.get(model, ("", "")) if isinstance(model, str) else ("", "")
    model = _bundled(model) if isinstance(model, str) else model
    if RECOMBINED_PB in model.domain:
        raise NotExportable("it solves an equation of state for each gas analysis")
    optional = model._optional_inputs(partial(_shown, units=units))
    optional |= {column: "a measured value improves the estimate"} if better else {}
    inputs = list(dict.fromkeys([*model.columns, *optional]))
    table = SymbolTable({name: _in_field_units(name, units) for name in inputs})
    try:
        results = predicted(model, table)
        if better:
            informed = predicted(bundled_model(better), table)
            results = {n: np.where(table[column] > 0, informed[n], v) for n, v in results.items()}
    except (AttributeError, TypeError) as error:  # a user's formula may do anything to an array
        raise NotExportable(f"its formula does what a sheet cannot ({error})") from error
    finally:
        Symbols.asked.clear()
        Symbols.loops.clear()
    results |= {
        name: _shown(model.target.property.column, results[name], units) for name in _NUMBERS
    }
    return Program(model, inputs, optional, {n: one(v) for n, v in results.items()}, units)


def _bundled(name: str) -> Model:
    curves = {f"{key}_curve": key for key in CURVES}
    if name in curves or name == "rho_o":  # which is always a curve
        return bundled_curve(curves.get(name, name))
    if name not in RECIPES:
        raise unknown_name("model file or bundled model", name, [*RECIPES, *curves])
    return bundled_model(name)


def _shown(column: str, values: Any, units: str) -> Any:
    if column not in QUANTITIES:
        return values
    return shown_unit(QUANTITIES[column].dimension, units).from_field(values)


def _in_field_units(name: str, units: str) -> Any:
    typed = symbol("input", name)
    if name not in QUANTITIES:
        return typed
    return shown_unit(QUANTITIES[name].dimension, units).to_field(typed)
