"""What every method has: a form in a model file, an equation, and the columns that it reads."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin

from pvtlib._shared.arrays import Array
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._problems.target import Target, as_target

State = dict[str, Any]
KINDS: dict[str, Any] = {}


class Estimator(RegressorMixin, BaseEstimator):
    """A class that declares a `_kind` can be held in a model file, under that name."""

    _kind: ClassVar[str]

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "_kind" in vars(cls):
            KINDS[cls._kind] = cls

    def _dump(self) -> State:
        """What `fit` found, as plain lists and numbers."""
        raise NotImplementedError


class Learner(Estimator):
    """A plain regressor of arrays. A `ResidualRegressor` or a `BentRegressor` puts it to work."""

    _key: ClassVar[str]  # in a study's results and file names
    _title: ClassVar[str]
    _complexity: ClassVar[float]  # of two methods that are as good, the lower is recommended
    _corrects_a_correlation: ClassVar[bool] = True
    _bends_curves: ClassVar[bool] = False

    @classmethod
    def _load(cls, state: State) -> Self:
        raise NotImplementedError

    def _lines(self, inputs: Sequence[str], output: str) -> list[str]:
        """Python lines that give the output, with every digit. The names of any other steps begin
        with the output's. Empty if they would be too long to read."""
        return []


class Method(Estimator):
    """An estimator of a target from named columns. Its `property_key` may be a `Target`."""

    _asked: Any

    @property
    def property_key(self) -> str:
        return self._asked.key if isinstance(self._asked, Target) else self._asked

    @property_key.setter
    def property_key(self, asked: str | Target) -> None:
        self._asked = asked

    @property
    def target(self) -> Target:
        return as_target(self._asked)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        parameters = super().get_params(deep)
        if "property_key" in parameters and "_asked" in vars(self):
            parameters["property_key"] = self._asked
        return parameters

    def __getstate__(self) -> State:
        """Another process has none of the user's correlations, so they go with the estimator."""
        state = super().__getstate__()
        return state | {"_asked": self.target} if "_asked" in state else state

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        raise NotImplementedError

    def _columns(self, X: pd.DataFrame) -> list[str]:
        """Those of X that it reads, once fitted."""
        return list(self.features_)

    def _built_on(self) -> Correlation | None:
        """The one correlation that it is or corrects, if there is just one."""
        return None

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        """As a learner's `_lines`, in which each input has one of these `names`."""
        return []

    def _equation_inputs(self, X: pd.DataFrame) -> pd.DataFrame:
        """The columns that its equation may read."""
        return X


class _Foreign(Method):
    """The answers for an estimator that is no `Method`, but has a `property_key`."""

    def __init__(self, estimator: Any) -> None:
        self.property_key = estimator.property_key
        self.features_ = getattr(estimator, "features_", [])


def as_method(estimator: Any) -> Method:
    return estimator if isinstance(estimator, Method) else _Foreign(estimator)


def learners() -> list[type[Learner]]:
    """The package's own, simplest first."""
    ours = (k for k in KINDS.values() if issubclass(k, Learner) and _is_ours(k))
    return sorted(ours, key=lambda kind: kind._complexity)


def _is_ours(kind: type) -> bool:
    return kind.__module__.startswith("pvtlib.")


def dump(estimator: Any) -> State:
    ancestors = type(estimator).__mro__
    saved = next((kind for kind in ancestors if "_kind" in vars(kind)), None)
    if saved is None or any(_changes(kind, saved) for kind in ancestors[: ancestors.index(saved)]):
        name = type(getattr(estimator, "regressor", estimator)).__name__
        raise InputError(f"A model file cannot hold a {name}.")
    return {"kind": estimator._kind, **estimator._dump()}


def _changes(subclass: type, saved: type) -> bool:
    """Whether it could predict otherwise than the class as which it would be opened."""
    replaced = (name for name in vars(subclass) if callable(getattr(saved, name, None)))
    # scikit-learn gives every subclass a set_fit_request and such.
    return any(name != "fit" and not name.endswith(("__", "_request")) for name in replaced)


def load_method(state: State, target: Target) -> Any:
    return _kind_of(state, Method)._load(state, target)


def load_learner(state: State | None, inputs: int) -> Any:
    if state is None:
        return None
    learner = _kind_of(state, Learner)._load(state)
    learner.n_features_in_ = inputs
    return learner


def _kind_of(state: State, role: type) -> Any:
    if not issubclass(KINDS.get(state["kind"], object), role):
        raise ValueError(f"no estimator is of the kind {state['kind']!r}")
    return KINDS[state["kind"]]


def as_lists(record: Any) -> State:
    """A named tuple of arrays, for a model file."""
    return {name: np.asarray(value).tolist() for name, value in record._asdict().items()}


def from_lists(record_type: Any, state: State) -> Any:
    return record_type(*(as_array(state[name]) for name in record_type._fields))


def as_array(numbers: Any) -> Array:
    array = np.asarray(numbers, dtype=float)
    if np.isnan(array).any():
        raise ValueError("a number is missing")
    return array
