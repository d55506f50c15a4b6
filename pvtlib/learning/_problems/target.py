"""What is estimated, from which inputs, and the correlations that there are for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.correlations import Correlation, catalog, curve_shapes
from pvtlib.errors import unknown_name
from pvtlib.quantities import CURVES, QUANTITIES, Curve, Property, Quantity, get_property

# Whether a property rises (1) or falls (-1) with an input, in every oil.
TRENDS = {
    "pb": {"rsb_scf_stb": 1, "temperature_f": 1, "gas_gravity": -1, "api": -1},
    "rs": {"pressure_psia": 1, "temperature_f": -1, "gas_gravity": 1, "api": 1},
    "bob": {"rsb_scf_stb": 1, "temperature_f": 1},
    "mu_od": {"temperature_f": -1, "api": -1},
    "mu_ob": {"rsb_scf_stb": -1, "temperature_f": -1, "api": -1},
}


@dataclass(frozen=True, eq=False, repr=False)
class Target:
    """A property with its correlations. An estimator takes one wherever it takes a property's key.

    The correlations are those that the catalog held when it was made, and go with it to any other
    process.

    Attributes:
        sides: for a curve, the target on each side of the bubble point, whose correlations are the
            shapes there
    """

    property: Property
    correlations: Mapping[str, Correlation] = field(default_factory=dict)
    sides: Mapping[str, "Target"] = field(default_factory=dict)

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
        return list(self.property.features)

    def quantity_of(self, name: str) -> Quantity:
        """Of an input. One that is no standard column may have any value."""
        return QUANTITIES.get(name) or Quantity(name, name, "fraction", -math.inf)

    def correlation(self, method: str) -> Correlation:
        """By its key. For a side of a curve, "" is the default shape."""
        method = method or curve_shapes.DEFAULTS.get(self.key, "")
        if method not in self.correlations:
            raise unknown_name(f"{self.key} correlation", method, self.correlations)
        return self.correlations[method]


def as_target(asked: str | Property | Target) -> Target:
    """A key that also names a curve, such as "bo", means the property at or above Pb."""
    if isinstance(asked, Target):
        return asked
    found = get_property(asked) if isinstance(asked, str) else asked
    if isinstance(found, Curve):
        return Target(found, sides={side: as_target(key) for side, key in found.branches.items()})
    if found.key in curve_shapes.DEFAULTS:
        return Target(found, curve_shapes.shapes(found.key))
    return Target(found, catalog.correlations(found.key))


def as_curve_target(asked: str | Target) -> Target:
    return asked if isinstance(asked, Target) else as_target(get_curve(asked))


def get_curve(key: str) -> Curve:
    if key not in CURVES:
        raise unknown_name("curve", key, CURVES)
    return CURVES[key]


def swelling(volume_factors: Array) -> Array:
    """The error of a volume factor grows as this does."""
    return np.sqrt(np.log(np.maximum(volume_factors, 1)) + 0.01)
