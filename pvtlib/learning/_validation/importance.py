"""How much a method's estimates of unseen oils rest on each input."""

from typing import Any

import numpy as np
import pandas as pd

from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.scores import measure_for

_SHUFFLES = 10


def importance(
    estimator: Any, problem: Problem, inputs: list[str], design: Design | None
) -> pd.Series:
    """The rise in error when an unseen oil is given another oil's value of one input (Breiman,
    2001). The folds are those of the design's first repeat; without one, nothing is fitted."""
    X, y, errors = problem.X, problem.y, measure_for(problem.target.is_positive).errors
    rng = np.random.default_rng(design.seed if design else 0)
    folds = design.deal(problem.oils)[0] if design else [np.full(len(y), True)]
    estimates = np.empty((1 + len(inputs) * _SHUFFLES, len(y)))
    for fold in folds:
        fitted = estimator
        if design:
            fitted = fit_with(estimator, X[~fold].copy(), y[~fold], groups=problem.oils[~fold])
        copies = {name: np.tile(X[name].to_numpy()[fold], (len(estimates), 1)) for name in X}
        for place, name in enumerate(inputs):
            rows = slice(1 + place * _SHUFFLES, 1 + (place + 1) * _SHUFFLES)
            copies[name][rows] = rng.choice(X[name].to_numpy(), (_SHUFFLES, fold.sum()))
        table = pd.DataFrame({name: values.ravel() for name, values in copies.items()})
        estimates[:, fold] = np.reshape(fitted.predict(table), (len(estimates), -1))
    own, *shuffled = np.abs(errors(y, estimates)).mean(axis=1)
    return pd.Series(np.reshape(shuffled, (-1, _SHUFFLES)).mean(axis=1) - own, inputs)
