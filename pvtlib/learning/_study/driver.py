"""The whole study of one problem: rank, fit, compare, recommend."""

import pickle
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.parallel import processes
from pvtlib.errors import InputError
from pvtlib.learning._problems.curve import problem_for
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.lineup import (
    FEWEST_OILS,
    CurveLineup,
    Lineup,
    StartingPoint,
    lineup_for,
)
from pvtlib.learning._study.result import CurveStudy, PropertyStudy
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.ranking import Ranking

_RESULTS: dict[type, type[PropertyStudy]] = {Lineup: PropertyStudy, CurveLineup: CurveStudy}


def rank(table: pd.DataFrame, property_key: str) -> Ranking:
    """Rank the catalog on a table with the standard columns, such as `read_oils(...).data`.

    If the table measures the property below the bubble point, the result is a `CurveRanking`.
    """
    return lineup_for(problem_for(table, property_key)).ranking


def study_property(
    table: pd.DataFrame,
    property_key: str,
    *,
    methods: Mapping[str, Any] | None = None,
    baseline: str = "auto",
    robust: bool = False,
    folds: int = 5,
    repeats: int = 3,
    resamples: int = 200,
    seed: int = 0,
    jobs: int = 1,
    start: StartingPoint | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> PropertyStudy:
    """Compare every method on unseen oils, recommend one, then fit each on all the oils.

    If the table measures the property below the bubble point, the result is a `CurveStudy`.

    Parameters:
        table: oils under the standard columns, such as `read_oils(...).data`
        methods: your own scikit-learn regressors, by name. They get the same inputs as the other
            learners, and count as less simple than the built-in methods
        baseline: the correlation to refit and to build on; "auto" lets each training fold choose
        robust: discount outliers in the refit
        folds, repeats, seed: of the cross-validation
        resamples: of the bootstrap that gives the coefficients' intervals
        jobs: processes for the fits, or 0 for one on each core; the results are the same
        start: `surrogates.starting_point(table, property_key)` adds the bundled model and its
            adaptation to the methods, as the report does
    """
    limits = {"folds": (folds, 2), "repeats": (repeats, 1), "seed": (seed, 0), "jobs": (jobs, 0)}
    for name, (value, least) in limits.items():
        if value < least:
            raise InputError(f"{name} must be at least {least}, not {value}.")
    problem = problem_for(table, property_key)
    lineup = lineup_for(problem, baseline, robust, seed, start)
    study_type = _RESULTS[type(lineup)]
    ranking, fixed = lineup.ranking, lineup.fixed()
    fitted = lineup.fitted() | _own_methods(methods or {}, lineup, study_type)
    if not fitted:
        model = lineup.model(ranking.best, fixed[ranking.best], ranking.estimates[ranking.best])
        return study_type(ranking, {ranking.best: model})
    for key in problem.correlations.keys() & {*fitted, "bundled"}:
        raise InputError(f"A correlation cannot be called {key}: a fitted method has that name.")
    design = Design(folds, repeats, seed)
    if problem.n_oils < FEWEST_OILS:
        design = Design(problem.n_oils, 1, seed)  # each oil is left out in turn
    with processes(jobs if _can_travel(problem, jobs) else 1, len(problem.table)):
        comparison = _compare(lineup, fixed, fitted, design, progress)
        study = study_type(ranking, {}, comparison, start=lineup.start)
        progress("fitting on all oils")
        for key in dict.fromkeys([study.recommended, ranking.best, *fitted]):
            study.models[key] = lineup.model(key, (fixed | fitted)[key], comparison.held_out[key])
        if "refit" not in fitted:
            return study
        progress("bootstrapping the coefficients")
        coefficients = lineup.coefficients(study.models["refit"].estimator, resamples)
        after_selection = comparison.aape_after_selection()
    return replace(study, coefficients=coefficients, aape_after_selection=after_selection)


def _compare(
    lineup: Lineup,
    fixed: Mapping[str, Any],
    fitted: Mapping[str, Any],
    design: Design,
    progress: Callable[[str], None],
) -> Comparison:
    problem = lineup.problem
    held_out = {k: np.tile(e.predict(problem.X), (design.repeats, 1)) for k, e in fixed.items()}
    held_out |= design.held_out(fitted, problem.X, problem.y, problem.oils, progress)
    complexity = dict.fromkeys(fixed, 0) | {key: place for place, key in enumerate(fitted, 1)}
    if favourite := lineup.favourite():
        complexity[favourite] = -1
    about = design.seed, problem.weighs_oils_equally, problem.property.column
    return Comparison(problem.y, problem.oils, held_out, complexity, *about)


def _own_methods(
    methods: Mapping[str, Any], lineup: Lineup, study_type: type[PropertyStudy]
) -> dict[str, Any]:
    problem, own = lineup.problem, {}
    built_in = study_type._NAMES | {key: problem.name(key) for key in problem.correlations}
    built_in |= {key: correlation.name for key, correlation in problem.target.correlations.items()}
    for name, regressor in methods.items():
        if name in built_in or name in built_in.values():
            raise InputError(f"A built-in method is called {name!r}. Give yours another name.")
        if isinstance(regressor, type) or not hasattr(regressor, "predict"):
            raise InputError(f"{name!r} must be a regressor, such as RandomForestRegressor().")
        own[name] = lineup.enlisted(name, regressor)
    if own and problem.n_oils < FEWEST_OILS:
        message = f"Not trained, since that needs {FEWEST_OILS} oils: {', '.join(own)}."
        warnings.warn(message, stacklevel=3)
        return {}
    return own


def _can_travel(problem: Problem, jobs: int) -> bool:
    """Whether other processes can be sent the user's correlations. One that holds an open file or
    calls a compiled library may not allow it."""
    try:
        return jobs == 1 or bool(pickle.dumps(problem.target))
    except (pickle.PicklingError, TypeError, ValueError) as error:
        warnings.warn(
            f"The fits use one process, for a correlation of yours: {error}", stacklevel=3
        )
        return False
