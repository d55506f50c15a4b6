"""Handing training data to an estimator."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import clone
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import has_fit_parameter

from pvtlib._shared.arrays import Array, Indices
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib.errors import InputError
from pvtlib.learning._problems.oils import number_oils, oil_groups


def training_data(
    X: pd.DataFrame,
    y: ArrayLike,
    groups: ArrayLike | None,
    fewest_oils: int = 2,
    is_positive: bool = True,
) -> tuple[Array, Indices]:
    """The checked measurements, and the oils: found from X unless they are given."""
    if not isinstance(X, pd.DataFrame):
        raise InputError("X must be a DataFrame with named columns, such as api and gas_gravity.")
    measured = np.asarray(y, dtype=float)
    is_sound = np.isfinite(measured) & ((measured > 0) | (not is_positive))
    if measured.shape != (len(X),) or not is_sound.all():
        what = "positive measurement" if is_positive else "measurement"
        raise InputError(f"y must hold one {what} for each row of X.")
    oils = number_oils(oil_groups(X) if groups is None else groups, len(X))
    if len(set(oils)) < fewest_oils:
        raise InputError("Fitting needs at least two different oils.")
    return measured, oils


def require_inputs(X: pd.DataFrame, names: list[str], basic: Collection[str]) -> None:
    require_columns(X, names, "This model")
    for name, values in as_arrays(X, names).items():
        if not np.isfinite(values).all() or (name in basic and (values <= 0).any()):
            raise InputError(f"{name} must be present{' and positive' if name in basic else ''}.")


def fit_with(estimator: Any, X: Any, y: ArrayLike, **labels: Any) -> Any:
    """Fit a clone, passing on those of `groups` and `regions` that are given and that it takes."""
    fitted = clone(estimator)
    last, path = fitted, ""
    while isinstance(last, Pipeline):
        name, last = last.steps[-1]
        path += f"{name}__"
    given = {k: v for k, v in labels.items() if v is not None and has_fit_parameter(last, k)}
    if labels.get("groups") is not None and "groups" not in given:
        _split_by_oil(fitted, X, y, labels["groups"])
    return fitted.fit(X, y, **{path + name: value for name, value in given.items()})


def _split_by_oil(estimator: Any, X: Any, y: ArrayLike, oils: ArrayLike) -> None:
    """Give its folds to a search that wants groups, such as GridSearchCV(cv=GroupKFold()). That
    reaches one inside any wrapper, which `fit(groups=...)` does not."""
    splitters = {
        name: value
        for name, value in estimator.get_params().items()
        if name.rpartition("__")[2] == "cv"
    }
    for name, splitter in splitters.items():
        is_inner = any(name.startswith(outer[:-2]) for outer in splitters if outer != name)
        if _wants_groups(splitter) and not is_inner:  # an inner one gets other rows
            estimator.set_params(**{name: list(splitter.split(X, y, oils))})


def _wants_groups(splitter: Any) -> bool:
    if hasattr(splitter, "get_metadata_routing"):
        return bool(splitter.get_metadata_routing().consumes("split", ["groups"]))
    return hasattr(splitter, "get_n_splits")
