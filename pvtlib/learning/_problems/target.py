"""What is estimated, from which inputs, and the correlations that there are for it."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib._shared.text import identifier
from pvtlib.correlations import Correlation, catalog, curve_shapes
from pvtlib.errors import unknown_name
from pvtlib.learning._problems.formula import Formula
from pvtlib.learning._problems.trends import TRENDS, UNDERSATURATED_TRENDS
from pvtlib.quantities import (
    CURVES,
    PROPERTIES,
    QUANTITIES,
    Curve,
    Property,
    Quantity,
    get_property,
    quantity_of,
)

_LONGEST_KEY = 60
_RESERVED = re.compile(
    r"about|constants|history|con|prn|aux|nul|(com|lpt)\d"
)  # by sheets or Windows


@dataclass(frozen=True)
class OwnColumn(Property):
    """Any column that a user wants estimated. It has no correlations and no basic inputs."""

    is_positive: bool = True

    @classmethod
    def of(cls, column: str, is_positive: bool) -> Self:
        key = identifier(column)[:_LONGEST_KEY].rstrip("_")
        is_taken = key in (*PROPERTIES, *CURVES, *curve_shapes.DEFAULTS) or _RESERVED.fullmatch(key)
        return cls(f"{key}_column" if is_taken else key, column, (), is_positive=is_positive)

    @property
    def quantity(self) -> Quantity:
        floor = 0 if self.is_positive else -math.inf
        return replace(quantity_of(self.column), floor=floor, floor_is_possible=False)


@dataclass(frozen=True, eq=False, repr=False)
class Target:
    """What is estimated, and from what. An estimator takes one wherever it takes a property's key.

    The correlations are those that the catalog held when it was made, and go with it to any other
    process.

    Attributes:
        sides: for a curve, the target on each side of the bubble point, whose correlations are the
            shapes there
        added: the columns that the user has added to the property's basic inputs
        formulas: by key, the user's formulas that have no published values
        stated_trends: by input, 1 if the user says that the target rises with it, and else -1
    """

    property: Property
    correlations: Mapping[str, Correlation] = field(default_factory=dict)
    sides: Mapping[str, "Target"] = field(default_factory=dict)
    added: tuple[str, ...] = ()
    formulas: Mapping[str, Formula | Correlation] = field(default_factory=dict)
    stated_trends: Mapping[str, int] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Target {self.key}>"

    def __deepcopy__(self, memo: Any) -> "Target":
        return self

    @cached_property
    def key(self) -> str:
        return self.property.key

    @cached_property
    def quantity(self) -> Quantity:
        return self.property.quantity

    @cached_property
    def inputs(self) -> list[str]:
        """What every learner reads."""
        return [*self.property.features, *self.added]

    @cached_property
    def own_columns(self) -> list[str]:
        """The added inputs, and any others that a typed formula names."""
        typed = (f for f in self.formulas.values() if isinstance(f, Formula))
        names = dict.fromkeys([*self.added, *(name for f in typed for name in f.inputs)])
        return [name for name in names if name not in self.property.features]

    @cached_property
    def needs(self) -> list[str]:
        """The columns that a row must have for every method to estimate it."""
        return list(dict.fromkeys([*self.property.needs, *self.own_columns]))

    @cached_property
    def trends(self) -> dict[str, int]:
        """By input, 1 if the target rises with it, and -1 if it falls."""
        known = {} if self.sides else (TRENDS | UNDERSATURATED_TRENDS).get(self.key, {})
        return {**known, **self.stated_trends}

    @cached_property
    def is_own(self) -> bool:
        return isinstance(self.property, OwnColumn)

    @cached_property
    def is_positive(self) -> bool:
        """If so, errors are relative and methods work in logarithms."""
        return not isinstance(self.property, OwnColumn) or self.property.is_positive

    def with_added(self, added: Iterable[str]) -> "Target":
        added = tuple(added)
        sides = {side: own.with_added(added) for side, own in self.sides.items()}
        return replace(self, added=added, sides=sides)

    def quantity_of(self, name: str) -> Quantity:
        """Of an input."""
        is_standard = name in QUANTITIES and name not in self.own_columns
        return QUANTITIES[name] if is_standard else quantity_of(name)

    def correlation(self, method: str) -> Any:
        """By its key. For a side of a curve, "" is the default shape."""
        method = method or curve_shapes.DEFAULTS.get(self.key, "")
        if method in self.formulas:
            return self.formulas[method]
        if method not in self.correlations:
            known = [*self.correlations, *self.formulas]
            raise unknown_name(f"{self.key} correlation", method, known)
        return self.correlations[method]


def as_target(asked: str | Property | Target) -> Target:
    """A key that also names a curve, such as "bo", means the property at or above Pb."""
    if isinstance(asked, Target):
        return asked
    found = get_property(asked) if isinstance(asked, str) else asked
    if isinstance(found, OwnColumn):
        return Target(found)
    if isinstance(found, Curve):
        return Target(found, sides={side: as_target(key) for side, key in found.branches.items()})
    if found.key in curve_shapes.DEFAULTS:
        return Target(found, curve_shapes.shapes(found.key))
    unpublished = catalog.correlations(found.key, published=False)
    return Target(found, catalog.correlations(found.key), formulas=unpublished)


def as_curve_target(asked: str | Target) -> Target:
    return asked if isinstance(asked, Target) else as_target(get_curve(asked))


def get_curve(key: str) -> Curve:
    if key not in CURVES:
        raise unknown_name("curve", key, CURVES)
    return CURVES[key]


def swelling(volume_factors: Array) -> Array:
    """The error of a volume factor grows as this does."""
    return np.sqrt(np.log(np.maximum(volume_factors, 1)) + 0.01)
