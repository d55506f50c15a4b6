"""A method's equation with its numbers in, its units and its range."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import as_arrays
from pvtlib._shared.result import Result
from pvtlib._shared.xlsx import column_letter
from pvtlib.learning._equations.arithmetic import Steps, as_python, parsed, result, rounded
from pvtlib.learning._equations.excel import as_excel
from pvtlib.learning._equations.latex import as_latex, escaped
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._problems.column_names import equation_names
from pvtlib.quantities import PLAUSIBLE, QUANTITIES

_DIGITS = (5, 6, 7, 9, 12, 17)
_CLOSE = 2e-4  # on the oils at hand, which leaves room for 0.1 % on others
_MOST_STEPS = 150
# In LaTeX, and in plain text.
_SYMBOLS = {
    "api": (r"\mathrm{API}", "API"),
    "gas_gravity": (r"\gamma_g", "γg"),
    "mu_od_cp": (r"\mu_{od}", "μod"),
    "mu_ob_cp": (r"\mu_{ob}", "μob"),
    "mu_o_cp": (r"\mu_o", "μo"),
    "rho_ob_lb_ft3": (r"\rho_{ob}", "ρob"),
    "rho_o_lb_ft3": (r"\rho_o", "ρo"),
}
_SUBSCRIPTED = re.compile(r"([A-Za-z])([a-z]{0,3})")


class Variable(NamedTuple):
    """`name` is what the Python lines call the `column`. The range is in its `unit`."""

    column: str
    name: str
    latex: str
    symbol: str
    meaning: str
    unit: str
    range: tuple[float, float] | None


@dataclass(frozen=True, repr=False)
class Equation(Result):
    """A model as it can be printed. Its numbers are rounded only so far that it stays within 0.1 %
    of the model. It is in field units, but a column of your own keeps its own.

    Attributes:
        output, inputs: what it gives and takes, each with its unit and range
    """

    output: Variable
    inputs: tuple[Variable, ...]
    _steps: Steps

    @cached_property
    def python(self) -> str:
        """Lines for one oil. They need `log` and `exp` from `math`, and the inputs by name."""
        return as_python(self._steps)

    @cached_property
    def latex(self) -> str:
        """For mathematics mode, with amsmath."""
        symbols = {name: f"u_{{{number}}}" for number, name in enumerate(self._steps, 1)}
        symbols |= {own.name: own.latex for own in (self.output, *self.inputs)}
        return as_latex(self._steps, symbols)

    @cached_property
    def excel(self) -> str:
        """One formula, of the inputs in A2, B2 and so on. Empty if it would be too long."""
        return as_excel(self._steps, self._cells)

    @cached_property
    def _cells(self) -> dict[str, str]:
        return {own.name: f"{column_letter(place)}2" for place, own in enumerate(self.inputs)}

    @cached_property
    def _numbers(self) -> int:
        """How many different ones a reader must copy."""
        parts = (part for tree in self._steps.values() for part in ast.walk(tree))
        return len({part.value for part in parts if isinstance(part, ast.Constant)})

    def legend(self, latex: bool = False) -> str:
        """A sentence that gives each symbol's unit and range."""
        parts, text = [], escaped if latex else str
        for own in (self.output, *self.inputs):
            about = f" in {own.unit}" if own.unit else f", {own.meaning}"
            if own is not self.output:
                about += ", {:.5g} to {:.5g}".format(*own.range) if own.range else ", range unknown"
            parts.append((f"${own.latex}$" if latex else own.symbol) + text(about))
        return "; ".join(parts) + "."

    def table(self) -> pd.DataFrame:
        """Each symbol's meaning, unit and range, its name in Python, and its cell in Excel."""
        cells = self._cells if self.excel else {}
        rows = {
            v.symbol: [v.meaning, v.unit, *(v.range or (None, None)), v.name, cells.get(v.name, "")]
            for v in (self.output, *self.inputs)
        }
        headings = ["Meaning", "Unit", "From", "To", "In Python", "In Excel"]
        return pd.DataFrame.from_dict(rows, "index", columns=headings).rename_axis("Symbol")

    def _heading(self) -> str:
        return self.python


def equation_of(
    estimator: Any, X: pd.DataFrame, ranges: Mapping[str, tuple[float, float]] | None = None
) -> Equation | None:
    """A fitted estimator with its numbers in. None if it cannot be written out, as a Gaussian
    process cannot. The `ranges` of its inputs are by default those of X.

    The rows of X decide how many digits are needed. Lines that do not give the estimator's own
    values for them, as when a subclass predicts in its own way, are never printed.

    Parameters
    ----------
    estimator : regressor
        A fitted one of this package.
    X : DataFrame
        Oils on which the rounded numbers must still give its estimates.
    ranges : dict, optional
        By input, the least and greatest value to print; by default those of X.

    Returns
    -------
    Equation or None
        It has `python`, `latex` and `excel` forms, in field units.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> oils = io.read_oils("north_sea").data
    >>> standing = learning.CorrelationRegressor("pb", "standing").fit(oils, None)
    >>> learning.equation_of(standing, oils.drop(columns="sample")).output.unit
    'psia'
    """
    method = as_method(estimator)
    asked = method.target.property
    given, X = X, method._equation_inputs(X)
    columns = {key: asked.table_column(key) for key in X}
    named = equation_names([asked.column, *columns.values()])
    names, output = {key: named[column] for key, column in columns.items()}, named[asked.column]
    lines = method._equation(names, "_y")
    if not 0 < len(lines) <= _MOST_STEPS:
        return None
    exact = parsed(_with_plain_names(lines, output, set(named.values())))
    estimates = np.asarray(estimator.predict(given), float)
    values = {names[key]: column for key, column in as_arrays(X, X).items()}
    if ranges is None:
        ranges = {key: (np.nanmin(values[n]), np.nanmax(values[n])) for key, n in names.items()}
    rows = np.isfinite(estimates) & ((estimates > 0) | (not method.target.is_positive))
    for digits in _DIGITS:
        steps = {name: rounded(tree, digits) for name, tree in exact.items()}
        if _agree(np.broadcast_to(result(steps, values), rows.shape)[rows], estimates[rows]):
            used = {p.id for t in steps.values() for p in ast.walk(t) if isinstance(p, ast.Name)}
            keys = list({names[key]: key for key in X if names[key] in used}.values())
            own = [column for column in columns.values() if _symbol(column) is None]
            inputs = (_variable(columns[k], names[k], own, ranges.get(k)) for k in keys)
            return Equation(_variable(asked.column, output, [], None), tuple(inputs), steps)
    return None


def _agree(printed: Array, estimates: Array) -> bool:
    return bool((np.abs(printed - estimates) <= _CLOSE * np.abs(estimates)).all())


def _with_plain_names(lines: list[str], output: str, taken: set[str]) -> list[str]:
    """Methods begin their steps' names with an underscore, so that no column can have one. The
    steps are now numbered, as they are in LaTeX."""
    stem = "u"
    while any(re.fullmatch(rf"{stem}\d+", name) for name in taken):
        stem += "u"
    new = {line.split(" = ")[0]: f"{stem}{number}" for number, line in enumerate(lines, 1)}
    new["_y"] = output
    return [re.sub(r"\b_\w+", lambda name: new[name[0]], line) for line in lines]


def _symbol(column: str) -> tuple[str, str] | None:
    if column in _SYMBOLS:
        return _SYMBOLS[column]
    found = _SUBSCRIPTED.fullmatch(QUANTITIES[column].symbol) if column in PLAUSIBLE else None
    return (f"{found[1]}_{{{found[2]}}}" if found[2] else found[1], found[0]) if found else None


def _variable(column: str, name: str, own: list[str], ends: tuple[float, float] | None) -> Variable:
    """A user's `own` inputs are x1, x2 and so on, and their own target is y."""
    number = own.index(column) + 1 if column in own else 0
    symbols = _symbol(column) or ((f"x_{{{number}}}", f"x{number}") if number else ("y", "y"))
    meaning, unit = column, ""
    if column == "has_mu_od":
        meaning = "1 if μod was measured, and else 0"
    elif column in QUANTITIES:
        meaning, unit = QUANTITIES[column].label, QUANTITIES[column].unit
    if column == "gas_gravity":
        meaning, unit = "gas gravity (air = 1)", ""
    elif column in QUANTITIES and not _symbol(column):
        unit = f"{unit} ({meaning})"
    return Variable(column, name, *symbols, meaning, unit, ends)
