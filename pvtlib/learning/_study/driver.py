"""The whole study of one problem: rank, fit, compare, recommend."""

import math
import pickle
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from pvtlib._shared.parallel import processes
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method
from pvtlib.learning._methods.correlation import CorrelationRegressor
from pvtlib.learning._methods.formula import (
    guesses_note,
    has_only_guesses,
    refuse_too_many_coefficients,
)
from pvtlib.learning._methods.matched import MATCHED
from pvtlib.learning._methods.names import HELD, INVERSE, PLAIN_NAMES, method_names
from pvtlib.learning._problems.curve import problem_for
from pvtlib.learning._problems.formula import Formula
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._problems.question import as_list
from pvtlib.learning._study.contest import Contest
from pvtlib.learning._study.curve_result import CurveStudy
from pvtlib.learning._study.fields import new_field
from pvtlib.learning._study.gains import gains
from pvtlib.learning._study.inverses import inverses
from pvtlib.learning._study.lineup import (
    FEWEST_OILS,
    CurveLineup,
    Lineup,
    StartingPoint,
    lineup_for,
)
from pvtlib.learning._study.one_oil import matched
from pvtlib.learning._study.refits import refits_of
from pvtlib.learning._study.result import PropertyStudy
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.neighbours import without_neighbours
from pvtlib.learning._validation.ranking import Ranking

_RESULTS: dict[type, type[PropertyStudy]] = {Lineup: PropertyStudy, CurveLineup: CurveStudy}


def rank(table: pd.DataFrame | Problem, property_key: str = "") -> Ranking:
    """Rank the catalog on a table with the standard columns, such as `read_oils(...).data`.

    If the table measures the property below the bubble point, the result is a `CurveRanking`.
    In place of the table and the key, you may give a problem from `make_problem`.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.
    property_key : str
        Such as "pb" or "bob".

    Returns
    -------
    Ranking
        Its `best` is a correlation's key, and `table()` has each one's errors in per cent.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> oils = io.read_oils("north_sea").data
    >>> learning.rank(oils, "pb").best
    'glaso'
    """
    return lineup_for(_problem(table, property_key)).ranking


def _problem(table: pd.DataFrame | Problem, *question: Any) -> Problem:
    if not isinstance(table, Problem):
        return problem_for(table, *question)
    if question[0] not in ("", table.property.key) or any(question[1:]):
        raise InputError(
            "A problem has its own target, inputs, formulas and trends: give no others."
        )
    return table


def study_property(
    table: pd.DataFrame | Problem,
    property_key: str = "",
    *,
    target: str = "",
    inputs: Sequence[str] = (),
    formulas: Sequence[str | Formula | Correlation] = (),
    trends: Mapping[str, str] | None = None,
    methods: Mapping[str, Any] | None = None,
    baseline: str | Sequence[str] = "auto",
    robust: bool = False,
    folds: int = 5,
    repeats: int = 3,
    resamples: int = 200,
    seed: int = 0,
    jobs: int = 1,
    start: StartingPoint | None = None,
    bubble_point: PropertyStudy | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> PropertyStudy:
    """Compare every method on unseen oils, recommend one, then fit each on all the oils.

    If the table measures the property below the bubble point, the result is a `CurveStudy`.

    Parameters
    ----------
    table
        Oils under the standard columns, such as `read_oils(...).data`; or a problem from
        `make_problem`, which holds the next five as well.
    property_key
        Such as "pb".
    target
        In place of a property, any numeric column of the table.
    inputs
        Columns to add to the property's basic inputs; for a `target`, all its inputs.
    formulas
        Your own, such as "a * rsb_scf_stb^b". Their columns are inputs too.
    trends
        By input, "rises" or "falls", for the searched equation and the choice to keep.
    methods
        Your own scikit-learn regressors, by name. They get the same inputs as the other learners,
        and count as less simple than the built-in methods.
    baseline
        The correlation or formula to build on; "auto" lets each training fold choose. Of several,
        the first is built on, and the refits of the others are compared too.
    robust
        Discount outliers in the refit and in the formulas.
    folds, repeats, seed
        Of the cross-validation.
    resamples
        Of the bootstrap that gives the coefficients' intervals.
    jobs
        Processes for the fits, or 0 for one on each core; the results are the same.
    start
        `surrogates.starting_point(table, property_key)` adds the bundled model and its adaptation
        to the methods, as the report does.
    bubble_point
        For "rs", the study of Pb on the same table. The recommended Rs is the inverse of its
        recommended model. Without it, and unless you give formulas or methods of your own, that
        model is chosen here first.

    Returns
    -------
    PropertyStudy
        Its `finding()` says what to use, `table()` has the errors, and `model()` predicts.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> oils = io.read_oils("north_sea").data
    >>> study = learning.study_property(oils[:8], "pb")
    >>> study.model().columns
    ['rsb_scf_stb', 'gas_gravity', 'api', 'temperature_f']
    """
    limits = {"folds": (folds, 2), "repeats": (repeats, 1), "seed": (seed, 0), "jobs": (jobs, 0)}
    for name, (value, least) in limits.items():
        if value < least:
            raise InputError(f"{name} must be at least {least}, not {value}.")
    problem = _problem(table, property_key, target, inputs, formulas, trends)
    problem = _with_guesses_as_formulas(problem)
    for text in problem.warnings():
        warnings.warn(text, stacklevel=2)
    design = Design(folds, repeats, seed)
    if problem.n_oils < FEWEST_OILS:
        design = Design(problem.n_oils, 1, seed)  # each oil is left out in turn
    _check_size(problem, design)
    first, *others = dict.fromkeys(as_list(baseline) or ["auto"])
    settings = {"baseline": first, "further_refits": [key for key in others if key != "auto"]}
    lineup = lineup_for(problem, robust=robust, seed=seed, start=start, **settings)
    design = design._replace(never_fitted=lineup.ranking.gross)
    fitted = lineup.fitted() | _own_methods(methods or {}, lineup)
    if not fitted:
        return _only_ranked(lineup)
    for key in problem.correlations.keys() & {*fitted, "bundled", INVERSE}:
        raise InputError(f"A correlation cannot be called {key}: a fitted method has that name.")
    with processes(jobs if _can_travel(problem, jobs) else 1, len(problem.table)):
        contest = Contest(lineup, fitted, design, progress)
        is_users = bool(methods or problem.formulas)
        if (
            problem.property.key == "rs"
            and not problem.target.sides
            and (bubble_point or not is_users)
        ):
            choice, for_new_field = inverses(contest, bubble_point)
            own_choice = contest.choose(may_hold=not choice)
            study = _chosen(contest, choice or own_choice, for_new_field, progress)
            study = replace(study, _inverts=bool(choice))
        else:
            study = _chosen(contest, contest.choose(), "", progress)
        study = _with_further_checks(study, contest, resamples, progress)
        is_checked = study._inverts and bubble_point  # in the study of Pb
        if is_checked or study.recommended not in contest.fitted:
            return study
        apart = without_neighbours(contest.fitted[study.recommended], lineup.sound, design)
        return replace(study, _without_neighbours=apart)


def _only_ranked(lineup: Lineup) -> PropertyStudy:
    ranking, best = lineup.ranking, lineup.ranking.best
    model = lineup.model(best, lineup.fixed()[best], ranking.estimates[best])
    study = _RESULTS[type(lineup)](ranking, {best: model})
    if not (match := matched(ranking)):
        return study
    study = replace(study, _matched=match.left_out)
    models = {MATCHED: lineup.model(MATCHED, match.estimator, match.left_out), best: model}
    # A dead oil's curve meets its measurements, which no correlation does.
    errors = {key: study.scores[key].aape_pct for key in models}
    choice = min(errors, key=errors.__getitem__) if lineup.problem.target.sides else MATCHED
    return replace(study, models={choice: models[choice]} | models, _choice=choice)


def _chosen(
    contest: Contest, choice: str, for_new_field: str, progress: Callable[[str], None]
) -> PropertyStudy:
    """With a model of the choice, the best correlation and every fitted method."""
    lineup = contest.lineup
    if lineup.sound.field_names:
        progress("leaving out each field")
    about: dict[str, Any] = {
        "start": lineup.start,
        "new_field": new_field(contest, choice, for_new_field),
    }
    about |= {"_design": contest.design, "_choice": choice, "_breaks": contest.breaks}
    study = _RESULTS[type(lineup)](lineup.ranking, {}, contest.comparison, **about)
    for_new_field = study.new_field.recommended if study.new_field else ""
    for key in filter(None, [choice, lineup.ranking.best, for_new_field, *contest.fitted]):
        if key not in study.models:
            study.models[key] = study._model_of(key, contest.estimators[key], lineup)
    return study


def _with_further_checks(
    study: PropertyStudy, contest: Contest, resamples: int, progress: Callable[[str], None]
) -> PropertyStudy:
    problem, fitted, design = study.problem, contest.fitted, contest.design
    if "scaled" not in fitted:  # nothing was trained, but only adapted
        return study
    found: dict[str, Any] = {"aape_after_selection": study._expected_error()}
    learners = _learners(fitted, study)
    found["gains"] = gains(problem, learners, study.scores, contest.comparison, design, progress)
    if "refit" in fitted:
        progress("bootstrapping the coefficients")
        refit = study.models["refit"].estimator
        found["coefficients"] = contest.lineup.coefficients(refit, resamples)
        found["refits"] = refits_of(problem, getattr(refit, "refits_", {}), contest.held_out)
    return replace(study, **found)


def _with_guesses_as_formulas(problem: Problem) -> Problem:
    """A user's correlation whose values are only starting guesses is fitted, and is not ranked."""
    target = problem.target
    own = {key: c for key, c in problem.correlations.items() if key in target.correlations}
    guesses = {key: c for key, c in own.items() if has_only_guesses(c, problem.X, problem.y)}
    for correlation in guesses.values():
        warnings.warn(guesses_note(correlation), stacklevel=3)
    formulas = {**target.formulas, **guesses}
    if not formulas.keys() & target.correlations:
        return problem
    published = {key: c for key, c in target.correlations.items() if key not in formulas}
    return replace(problem, target=replace(target, correlations=published, formulas=formulas))


def _check_size(problem: Problem, design: Design) -> None:
    oils = problem.n_oils
    for formula in problem.formulas.values():
        refuse_too_many_coefficients(formula, oils)
        if oils >= FEWEST_OILS:
            fewest = oils - math.ceil(oils / design.folds)
            refuse_too_many_coefficients(formula, fewest, "a training fold")
    if problem.target.is_own and oils < FEWEST_OILS:
        raise InputError(
            f"A study of {problem.property.column} needs {FEWEST_OILS} oils to train and test on, "
            f"and there are {problem.size}."
        )


def _learners(fitted: Mapping[str, Any], study: PropertyStudy) -> dict[str, Any]:
    """The methods that learn from whichever inputs their target has."""
    added, found = study.problem.target.added, {}
    for key, method in fitted.items():
        is_bound = isinstance(method, Method) and "property_key" in method.get_params(deep=False)
        is_bound = is_bound and not getattr(method, "features", None)
        is_learner = key != "scaled" and not isinstance(method, CorrelationRegressor)
        if is_bound and is_learner and set(added) <= set(study.models[key].domain):
            found[key] = method
    return found


def _own_methods(methods: Mapping[str, Any], lineup: Lineup) -> dict[str, Any]:
    problem, own = lineup.problem, {}
    built_in = method_names(problem.target) | {k: problem.name(k) for k in problem.correlations}
    for name, regressor in methods.items():
        if name.endswith(HELD) or name in (*built_in, *built_in.values(), *PLAIN_NAMES.values()):
            raise InputError(f"A built-in method is called {name!r}. Give yours another name.")
        if isinstance(regressor, type) or not hasattr(regressor, "predict"):
            raise InputError(f"{name!r} must be a regressor, such as RandomForestRegressor().")
        own[name] = lineup.enlisted(name, regressor)
    if (untrained := [*own, *problem.formulas]) and problem.n_oils < FEWEST_OILS:
        message = f"Not trained, since that needs {FEWEST_OILS} oils: {', '.join(untrained)}."
        warnings.warn(message, stacklevel=3)
        return {}
    return own


def _can_travel(problem: Problem, jobs: int) -> bool:
    """Whether other processes can be sent the user's correlations. One that holds an open file or
    calls a compiled library may not allow it."""
    try:
        return jobs == 1 or bool(pickle.dumps(problem.target))
    except (pickle.PicklingError, AttributeError, TypeError, ValueError) as error:
        warnings.warn(
            f"The fits use one process, for a correlation of yours: {error}", stacklevel=3
        )
        return False
