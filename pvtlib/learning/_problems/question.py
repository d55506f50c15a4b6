"""A user's own target, inputs and formulas, checked against their table."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.columns import require_columns
from pvtlib._shared.notes import Kind, Note
from pvtlib._shared.text import identifier
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError, unknown_name
from pvtlib.learning._problems.formula import Formula
from pvtlib.learning._problems.target import Target
from pvtlib.quantities import PLAUSIBLE, Property

_WAYS = {"rises": 1, "falls": -1}
_SAME = 1 - 1e-9  # the correlation of two columns that differ only in their unit
_CLEAR = 3  # standard errors
_ALL_BUT_EQUAL = 0.995
_FEWEST_TO_COMPARE, _FEWEST_TO_RANK = 5, 20


def numbers_in(table: pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """The table with these columns as floats, and with NaN for what is not finite."""
    converted = {}
    for name in columns:
        if name not in table:
            if name in PLAUSIBLE:
                require_columns(table, [name], "The study")
            error = unknown_name("column", name, map(str, table))
            raise InputError(f"{error} To take another from a file, use read_oils(keep=...).")
        if not isinstance(table[name], pd.Series):
            raise InputError(f"Several columns are called {name!r}. Rename all but one.")
        values = pd.to_numeric(table[name], errors="coerce").astype(float)
        is_text = values.isna() & table[name].notna()
        if name in ("sample", "well") or is_text.any():
            first = table[name][is_text | ~is_text.any()].iloc[0]
            raise InputError(f"The column {name!r} holds text, such as {first!r}, not numbers.")
        converted[name] = values.where(np.isfinite(values))
    return table.assign(**converted)


def parsed_formulas(
    formulas: Iterable[str | Formula | Correlation], columns: Collection[str]
) -> dict[str, Formula | Correlation]:
    """By key: formula, formula_2 and so on, for those that are text."""
    found: dict[str, Formula | Correlation] = {}
    for number, formula in enumerate(as_list(formulas), 1):
        if not isinstance(formula, Formula | Correlation):
            formula = Formula.parse(formula, columns, f"formula_{number}".removesuffix("_1"))
        if formula.key in found:
            raise InputError(f"Two formulas have the key {formula.key!r}. Give one another.")
        found[formula.key] = formula
    return found


def as_list(given: Any) -> list[Any]:
    """One name, or one formula, is not a list of letters."""
    return [given] if isinstance(given, str | Formula | Correlation) else list(given)


def is_meant_for(formula: Formula | Correlation, asked: Property) -> bool:
    """Whether its left side, if it has one, names this target."""
    if isinstance(formula, Correlation):
        return formula.property.key == asked.key
    names = (asked.key, asked.column, asked.quantity.symbol)
    return not formula.estimates or identifier(formula.estimates) in map(identifier, names)


def asking(
    target: Target,
    table: pd.DataFrame,
    inputs: Iterable[str],
    formulas: Iterable[str | Formula | Correlation],
) -> Target:
    """The target with these inputs and formulas. The columns of a formula are inputs too."""
    asked = target.property
    own = parsed_formulas(formulas, [*dict.fromkeys([*map(str, table), *asked.features])])
    names = as_list(inputs)
    for formula in own.values():
        if not is_meant_for(formula, asked):
            raise InputError(f"{formula.name} estimates something else, and not {asked.column}.")
        names += formula.inputs if isinstance(formula, Formula) else formula.needs()
    if asked.column in names:
        raise InputError(f"{asked.column} is to be estimated, so it cannot be an input too.")
    if target.is_own and not names:
        raise InputError(f"To estimate {asked.column}, give one or more inputs, or a formula.")
    added = [name for name in dict.fromkeys(names) if name not in asked.features]
    return replace(target.with_added(added), formulas={**target.formulas, **own})


def with_trends(target: Target, trends: Mapping[str, str]) -> Target:
    inputs = {target.property.table_column(name): name for name in target.inputs}
    stated = {}
    for column, word in trends.items():
        if column not in inputs:
            raise InputError(
                f"{column!r} has a trend, but is no input of {target.property.column}. The inputs "
                f"are {', '.join(inputs)}."
            )
        if word not in _WAYS:
            raise InputError(f"The trend of {column} must be rises or falls, not {word!r}.")
        if target.trends.get(inputs[column]) == -_WAYS[word]:
            raise InputError(
                f"It cannot be that {target.quantity.symbol} {word} with {column}: in every oil it "
                "moves the other way."
            )
        stated[inputs[column]] = _WAYS[word]
    return replace(target, stated_trends=stated)


def screened(target: Target, X: pd.DataFrame, rows: pd.DataFrame) -> tuple[Target, list[str]]:
    """The target without an input that it has twice, and notes on the inputs.

    `rows` are those of the table that are scored, and X their inputs.
    """
    asked, kept, notes = target.property, list[str](), list[str]()
    for name in [*target.added, *([asked.column] if target.is_own else [])]:
        if len(values := rows[name]) > 1 and values.nunique() == 1:
            raise InputError(
                f"The column {name!r} is constant: it is {values.iloc[0]:g} in all "
                f"{len(values)} usable rows, so it can neither explain nor be explained."
            )
    for name in target.added:
        others = [other for other in (*asked.features, *kept) if other in X]
        if twin := next((other for other in others if _is_same(X[name], X[other])), ""):
            if name in target.stated_trends:
                raise InputError(f"{name} is an input already, as {twin}. Give that its trend.")
            notes.append(f"{name} is not added, since it is an input already, as {twin}")
            continue
        kept.append(name)
        if _all_but_equals(X[name], rows[asked.column]):
            text = (
                f"The input {name} all but equals {asked.column}, or follows it almost exactly. If "
                "it was worked out from it, or is unknown for a new oil, the errors mean nothing"
            )
            notes.append(Note(text, Kind.WARNING))
        elif any(_is_same(X[name], rows[other]) for other in asked.withheld if other in rows):
            text = (
                f"Laboratories work out {name} and {asked.column} from one another, so that input "
                "flatters every method that reads it"
            )
            notes.append(Note(text, Kind.WARNING))
    return target.with_added(kept), notes


def trend_doubts(target: Target, X: pd.DataFrame, y: Array) -> list[str]:
    """A warning on each stated trend that a straight line through all the inputs clearly denies."""
    doubts, spare = list[str](), len(y) - len(target.inputs) - 1
    for name in target.stated_trends if spare > 2 else ():
        others = np.column_stack([np.ones(len(y)), X[target.inputs].drop(columns=name)])
        pair = np.column_stack([X[name], y])
        own, measured = (pair - others @ np.linalg.lstsq(others, pair, rcond=None)[0]).T
        with np.errstate(all="ignore"):
            agreement = target.stated_trends[name] * np.corrcoef(own, measured)[0, 1]
            is_denied = agreement * np.sqrt(spare / (1 - agreement**2 + 1e-12)) < -_CLEAR
        if is_denied:
            text = (
                f"In these rows {target.property.column} moves against the trend that you stated "
                f"for {name}. The searched equation keeps your trend, and will pay for it"
            )
            doubts.append(Note(text, Kind.WARNING))
    return doubts


def _correlation(first: pd.Series, second: pd.Series) -> float:
    with np.errstate(all="ignore"):
        return abs(first.corr(second, min_periods=_FEWEST_TO_COMPARE))


def _is_same(first: pd.Series, second: pd.Series) -> bool:
    return _correlation(first, second) > _SAME


def _all_but_equals(values: pd.Series, measured: pd.Series) -> bool:
    """Their ranks show it even through a curved formula, or beside a typing error."""
    ranked = _correlation(values.rank(), measured.rank()) if len(values) >= _FEWEST_TO_RANK else 0
    return _correlation(values, measured) > _ALL_BUT_EQUAL or ranked > _ALL_BUT_EQUAL
