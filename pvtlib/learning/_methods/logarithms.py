"""What a learner is given of each input: its logarithm or, for an added one, perhaps its value."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, Self

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.base import State

_BELOW_THE_LEAST = 0.1


class Logarithms(NamedTuple):
    """`floors` has an entry for each added input. It is None for one that is taken as it is. Any
    other is first raised to its floor, so that a new oil's zero has a logarithm too."""

    names: list[str]
    floors: Mapping[str, float | None]

    @classmethod
    def wherever_possible(cls, X: Any, names: list[str], basic: Collection[str]) -> Self:
        least = {name: float(np.min(X[name])) for name in names if name not in basic}
        floors = {name: float(f"{_BELOW_THE_LEAST * x:.8g}") for name, x in least.items()}
        return cls(names, {name: floor if floor > 0 else None for name, floor in floors.items()})

    @classmethod
    def chosen(cls, X: Any, names: list[str], basic: Collection[str], y: Array) -> Self:
        """An added input is taken in logarithms if it is positive, and if a straight line through
        all the inputs then follows y at least as well."""
        best = cls.wherever_possible(X, names, basic)
        for name in [name for name, floor in best.floors.items() if floor]:
            plain = cls(names, {**best.floors, name: None})
            misfits = [np.std(y - straight_line(trial.of(X), y)) for trial in (best, plain)]
            best = plain if misfits[1] < misfits[0] else best
        return best

    def of(self, X: Any) -> Array:
        """A column for each name. NaN or infinity where a basic input is not positive."""
        columns = []
        for name in self.names:
            values = np.asarray(X[name], float)
            if floor := self.floors.get(name):
                values = np.maximum(values, floor)
            with np.errstate(all="ignore"):
                columns.append(values if self.is_plain(name) else np.log(values))
        return np.array(columns).T

    def is_plain(self, name: str) -> bool:
        return name in self.floors and self.floors[name] is None

    def written(self, symbols: Mapping[str, str]) -> tuple[list[str], list[str]]:
        """In an equation: each one's value, and then what the learner gets of it."""
        values = {
            name: f"max({symbols[name]}, {floor!r})"
            if (floor := self.floors.get(name))
            else symbols[name]
            for name in self.names
        }
        inputs = [x if self.is_plain(name) else f"log({x})" for name, x in values.items()]
        return list(values.values()), inputs

    def dump(self) -> State:
        return {"features": self.names, "floors": dict(self.floors)}

    @classmethod
    def load(cls, state: State) -> Self:
        floors = {n: None if x is None else float(x) for n, x in state.get("floors", {}).items()}
        if any(floor is not None and floor <= 0 for floor in floors.values()):
            raise ValueError("the floor of a logarithm is not positive")
        return cls(list(state["features"]), floors)


def straight_line(inputs: Array, y: Array) -> Array:
    """The least-squares fit to y."""
    centred = inputs - inputs.mean(axis=0)
    centred /= np.where(np.ptp(inputs, axis=0) > 0, centred.std(axis=0), np.inf)
    return y.mean() + centred @ np.linalg.lstsq(centred, y - y.mean(), rcond=None)[0]
