"""What turns a bare formula into a correlation: broadcasting, range warnings and guards."""

import functools
import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib.correlations._help import Example, OnDemand, help_text, meaning, plain_signature
from pvtlib.correlations._inputs import broadcast, extremes, floats, shared_index
from pvtlib.correlations._one_point import OnePoint, possible
from pvtlib.correlations._sources import MANUAL, Ranges
from pvtlib.errors import ImpossibleValueWarning, InputError, RangeWarning, unknown_name
from pvtlib.quantities import QUANTITIES, Property, get_property

Formula = Callable[..., Array]
# From a formula's inputs: further limits of validity in words, and the rows that break each.
Limits = Callable[..., Mapping[str, Any]]


# By property and method. `catalog` is the public way to read it and to add to it.
DECLARED: dict[tuple[str, str], "Correlation"] = {}


def _declared(property_key: str, method: str) -> "Correlation":
    return DECLARED[property_key, method]


@dataclass(frozen=True)
class InputEstimate:
    """A formula for an input that is not itself a property in the catalog."""

    name: str
    formula: Formula

    def needs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.formula).parameters)

    def evaluate(self, table: Any) -> Array:
        return self.formula(*(floats(table[name]) for name in self.needs()))


class Correlation:
    """A formula with its coefficients, range of validity and citation.

    The formula's ordinary parameters are its inputs, and its keyword-only parameters are its
    coefficients. Inputs that default to None are optional, and are given all together or not
    at all. `estimates` names the correlations that stand in for inputs that a table lacks.
    A `misprint` is ranked, but never recommended or built on. `no_answer` says where and why
    the formula has none. `equation` is the formula's own docstring, and `help()` adds the rest.

    `ranges` are the authors' own; with none, the range is unknown unless the formula is `exact`.
    `made_for` bounds the oils on which it may be used at all, such as a heavy-oil set's API.
    Correlations of one `family` restate the same data, and an average should count them once.
    An Rs formula that `inverts_pb` is the Pb formula of the same key, solved for Rs.

    A formula is not `published` if a coefficient has no value, or if you say that the values are
    only guesses. It is then fitted from the data alone, and is neither ranked nor used as it is.
    """

    __doc__ = OnDemand(lambda c: help_text(c, c.result, c.coefficients), __doc__)
    __signature__ = OnDemand(lambda c: plain_signature(c.formula))
    __name__: str

    def __init__(
        self,
        formula: Formula,
        property_key: str | Property,
        name: str,
        citation: str,
        ranges: Ranges,
        estimates: Mapping[str, "Correlation | InputEstimate"],
        misprint: bool,
        no_answer: str = "",
        example: Example | None = None,
        result: str = "",
        *,
        made_for: Ranges | None = None,
        family: str = "",
        inverts_pb: bool = False,
        exact: bool = False,
        limits: Limits | None = None,
        published: bool = True,
    ) -> None:
        functools.update_wrapper(self, formula, ("__module__", "__name__", "__qualname__"), ())
        self.formula = formula
        self.key = formula.__name__
        self.equation = inspect.cleandoc(formula.__doc__ or "")
        self.property = (
            get_property(property_key) if isinstance(property_key, str) else property_key
        )
        self.name = name
        self.citation = citation
        self.ranges = dict(ranges)
        self.estimates = dict(estimates)
        self.misprint = misprint
        self.no_answer = no_answer
        self.example = example
        self.made_for = dict(made_for or {})
        self.family = family or self.key
        self.inverts_pb = inverts_pb
        self.is_bundled = str(formula.__module__).startswith("pvtlib.")
        self.source: Correlation | None = None  # of a curve's shape: what it is made from
        self.range_is_known = bool(ranges) or exact
        self.result = result or meaning(self.property.column)
        self._limits = limits
        self._signature = inspect.signature(formula)
        parameters = self._signature.parameters.values()
        defaults = {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}
        unknown = [name for name, value in defaults.items() if value is inspect.Parameter.empty]
        self.coefficients: dict[str, float] = defaults | dict.fromkeys(unknown, 1.0)
        self.published = published and not unknown
        inputs = [p for p in parameters if p.kind is not p.KEYWORD_ONLY]
        self.inputs = tuple(p.name for p in inputs if p.default is not None)
        self.optional_inputs = tuple(p.name for p in inputs if p.default is None)
        ranged = (*self.inputs, *self.optional_inputs, self.property.column)
        for quantity in {*self.ranges, *self.made_for} - set(ranged):
            raise unknown_name(f"quantity in the ranges of {name}:", quantity, ranged)

    # These three are made on first use, to keep the import short.
    @functools.cached_property
    def _one_point(self) -> OnePoint:
        return OnePoint(self.formula, self.inputs, self.optional_inputs, self.property, self.ranges)

    @functools.cached_property
    def _places(self) -> Callable[..., dict[str, int]]:
        return functools.cache(self._bind)

    @functools.cached_property
    def _range_texts(self) -> dict[str, str]:
        return {name: f"{name} {low:g} to {high:g}" for name, (low, high) in self.ranges.items()}

    def __get__(self, instance: Any, owner: Any = None) -> "Correlation":
        """With this, `help()`, doctest and Sphinx take it for a function."""
        return self

    def __deepcopy__(self, memo: Any) -> "Correlation":
        return self

    def __reduce__(self) -> str | tuple[Any, ...]:
        """Another process has the package's own correlations, but a user's must be sent whole."""
        if not self.is_bundled:
            from joblib import wrap_non_picklable_objects  # too slow to load for every caller

            made_on_first_use = ("_one_point", "_places")
            state = {k: v for k, v in vars(self).items() if k not in made_on_first_use}
            by_value = wrap_non_picklable_objects(self.formula, keep_wrapper=False)
            state |= {"formula": by_value, "__wrapped__": by_value}
            return object.__new__, (Correlation,), state
        return (_declared, (self.property.key, self.key)) if self.property.key else self.key

    def __repr__(self) -> str:
        return f"<Correlation {self.property.key}/{self.key}>"

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """A float for scalars, a Series if any input is one, otherwise an array."""
        if found := self._one_point.evaluate(args, kwargs):
            value, in_range = found
            if not in_range or self._limits:
                self._warn_of_one_point(self._one_point.by_name(args, kwargs), value)
            return value
        values_given = (*args, *kwargs.values())
        places = self._places(len(args), *kwargs)
        given = {name: values_given[place] for name, place in places.items()}
        coefficients = {name: given.pop(name) for name in self.coefficients if name in given}
        for name in self.optional_inputs:
            if given.get(name) is None:
                given.pop(name, None)
        if 0 < len(given.keys() & self.optional_inputs) < len(self.optional_inputs):
            raise InputError(f"{self.name} needs {' and '.join(self.optional_inputs)} together.")
        index = shared_index(given)
        inputs = broadcast(given)
        with np.errstate(all="ignore"):
            values = np.asarray(self.formula(**inputs, **coefficients), dtype=float)
        ends = {name: extremes(x) for name, x in {self.property.column: values, **inputs}.items()}
        if not self._needs_no_guard(inputs, values, ends):
            values = self._guard(inputs, values)
        self._warn_outside_range(inputs, values, ends)
        if values.ndim == 0:
            return float(values)
        return values if index is None else pd.Series(values, index, name=self.property.column)

    def _bind(self, positional: int, *keywords: str) -> dict[str, int]:
        """Where each argument stands in a call of this form."""
        named = {name: place for place, name in enumerate(keywords, positional)}
        return self._signature.bind(*range(positional), **named).arguments

    def needs(self) -> tuple[str, ...]:
        """The columns without which `evaluate` cannot run."""
        columns: list[str] = []
        for name in self.inputs:
            columns += self.estimates[name].needs() if name in self.estimates else [name]
        return tuple(dict.fromkeys(columns))

    def suits(self, table: Any) -> bool:
        """Whether the table has the columns that it needs, and only oils that it was made for."""
        return all(name in table for name in self.needs()) and not any(
            np.any((floats(table[name]) < low) | (floats(table[name]) > high))
            for name, (low, high) in self.made_for.items()
        )

    def gather(self, table: Any) -> dict[str, Array]:
        """The formula's inputs, taken from a DataFrame or a mapping, or else estimated."""
        inputs = {}
        for name in self.inputs:
            if name in table:
                inputs[name] = floats(table[name])
            elif name in self.estimates:
                inputs[name] = self.estimates[name].evaluate(table)
            else:
                raise InputError(f"{self.name} needs the column {name}.")
        if all(name in table for name in self.optional_inputs):
            inputs |= {name: floats(table[name]) for name in self.optional_inputs}
        return inputs

    def evaluate(self, table: Any, coefficients: Mapping[str, float] | None = None) -> Array:
        """The formula's unguarded values, for scoring: a negative pressure counts as an error."""
        if not (coefficients or self.published):
            raise InputError(f"{self.name} has no published coefficients. Fit it first.")
        with np.errstate(all="ignore"):
            return self.formula(**self.gather(table), **(coefficients or {}))

    def outside_range(self, inputs: Mapping[str, Array], values: Array) -> dict[str, Mask]:
        """For each quantity with a published range, the rows beyond it."""
        known = {self.property.column: values, **inputs}
        return {
            name: (known[name] < low) | (known[name] > high)
            for name, (low, high) in self.ranges.items()
            if name in known
        }

    def _needs_no_guard(self, inputs: dict[str, Array], values: Array, ends: Ranges) -> bool:
        """Whether the extremes alone show that no row is missing or impossible."""
        if self.property.undersaturated or self.property.column in inputs:
            return False
        # The guard also gives a result the inputs' shape, and memory of its own.
        if any(values.shape != x.shape or np.may_share_memory(values, x) for x in inputs.values()):
            return False
        for name, (least, most) in ends.items():
            floor, ceiling = possible(name)
            if not floor <= least <= most <= ceiling:
                return False
        return True

    def _guard(self, inputs: dict[str, Array], values: Array) -> Array:
        faults = {
            f"{name} is physically impossible": QUANTITIES[name].impossible(column)
            for name, column in inputs.items()
            if name in QUANTITIES
        }
        if self.property.undersaturated and {"pressure_psia", "pb_psia"} <= inputs.keys():
            faults["pressure_psia is below pb_psia"] = inputs["pressure_psia"] < inputs["pb_psia"]
        bad_input = np.any(list(faults.values()), axis=0)
        missing = np.any([np.isnan(column) for column in inputs.values()], axis=0)
        no_answer = self.property.quantity.impossible(values) | np.isnan(values)
        cause = f"the formula has no physical answer {self.no_answer}".strip()
        faults[cause] = no_answer & ~missing & ~bad_input
        bad = bad_input | (no_answer & ~missing)
        causes = "; ".join(cause for cause, rows in faults.items() if rows.any())
        if causes and values.ndim == 0:
            shown = ", ".join(f"{name}={float(value):g}" for name, value in inputs.items())
            raise InputError(f"{self.name}: {causes} ({shown}).")
        if causes:
            message = f"{self.name}: {bad.sum()} of {bad.size} values are NaN: {causes}."
            warnings.warn(message, ImpossibleValueWarning, stacklevel=3)
        return np.where(bad | missing, np.nan, values)

    def _warn_outside_range(self, inputs: dict[str, Array], values: Array, ends: Ranges) -> None:
        known = {self.property.column: values, **inputs}
        # For speed, a column whose extremes are in range is not read again.
        beyond = {
            self._range_texts[name]: (known[name] < low) | (known[name] > high)
            for name, (low, high) in self.ranges.items()
            if name in known and not low <= ends[name][0] <= ends[name][1] <= high
        }
        beyond |= self._limits(**inputs) if self._limits else {}
        answered = ~np.isnan(values) if beyond else False
        if broken := {text: rows for text, x in beyond.items() if (rows := x & answered).any()}:
            count = np.count_nonzero(functools.reduce(np.logical_or, broken.values()))
            self._warn(int(count), values.size, broken)

    def _warn_of_one_point(self, inputs: dict[str, Any], value: float) -> None:
        known = {self.property.column: value, **inputs}
        broken = [
            self._range_texts[name]
            for name, (low, high) in self.ranges.items()
            if name in known and not low <= known[name] <= high
        ]
        if self._limits:
            broken += [text for text, is_broken in self._limits(**inputs).items() if is_broken]
        if broken:
            self._warn(1, 1, broken)

    def _warn(self, count: int, size: int, broken: Iterable[str]) -> None:
        warnings.warn(
            f"{self.name}: {count} of {size} values lie outside its range of validity "
            f"({', '.join(broken)}).",
            RangeWarning,
            stacklevel=4,
        )


def guarded(
    name: str,
    result: str,
    example: Example,
    ranges: Ranges | None = None,
    no_answer: str = "",
    signed: bool = False,
    exact: bool = False,
    limits: Limits | None = None,
) -> Callable[[Formula], Correlation]:
    """A correlation's broadcasting and guards, for a formula that is not ranked in the catalog."""
    unranked = Property("", "signed_result" if signed else "result", ())
    return lambda formula: Correlation(
        formula,
        unranked,
        name,
        MANUAL,
        ranges or {},
        {},
        False,
        no_answer,
        example,
        result,
        exact=exact,
        limits=limits,
    )
