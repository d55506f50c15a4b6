"""Pb and Rs are one relation, so a study of Rs recommends the inverse of the model of Pb."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from pvtlib.errors import InputError
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._methods.inverse import InverseRegressor
from pvtlib.learning._methods.names import INVERSE, INVERSE_IN_A_NEW_FIELD
from pvtlib.learning._problems.problem import make_problem
from pvtlib.learning._study.contest import Contest
from pvtlib.learning._study.fields import new_field
from pvtlib.learning._study.lineup import lineup_for
from pvtlib.learning._study.result import PropertyStudy

_SAME = 1e-6


def inverses(of_rs: Contest, study: PropertyStudy | None) -> tuple[str, str]:
    """The methods for these fields and for a new one, added to the contest if need be. Each is
    empty if there is none. Without a `study` of Pb, its models are chosen here."""
    if study is None:
        of_pb = _contest_of_pb(of_rs)
        choice, estimator = of_pb.choose(), of_pb.estimators.__getitem__
        elsewhere, X = new_field(of_pb, choice), of_pb.lineup.sound.X
    elif study.problem.property.key == "pb":
        choice, estimator, elsewhere = study.recommended, study._estimator, study.new_field
        X = study.problem.X
    else:
        raise InputError(f"bubble_point is a study of {study.problem.property.key}, not of pb.")
    here = _inverse(of_rs, choice, estimator(choice), X, INVERSE)
    if not here or not elsewhere or (other := elsewhere.recommended) == choice:
        return here, here
    return here, _inverse(of_rs, other, estimator(other), X, INVERSE_IN_A_NEW_FIELD)


def _contest_of_pb(of_rs: Contest) -> Contest:
    own, start = of_rs.lineup, of_rs.lineup.start
    problem = make_problem(own.problem.table, "pb", inputs=own.problem.target.added)
    if start:
        model = replace(start.model, estimator=start.model.estimator.bubble_point_)
        start = start._replace(model=model, adapter=start.adapter.bubble_point)
    lineup = lineup_for(problem, robust=own.robust, seed=own.seed, start=start)
    design = of_rs.design._replace(never_fitted=lineup.ranking.gross)
    return Contest(lineup, lineup.fitted(), design, lambda message: None)


def _inverse(of_rs: Contest, method: str, forward: Any, of_pb: pd.DataFrame, key: str) -> str:
    """`method` itself, if the method of that name for Rs is already the exact inverse."""
    X, reads = of_rs.lineup.sound.X, as_method(forward)._columns(of_pb)
    if (inverse := InverseRegressor._of(forward, reads, X)) is None:
        return ""
    if method in of_rs.estimators:
        own, exact = of_rs.estimators[method].predict(X), inverse.predict(X)
        if np.allclose(own, exact, rtol=_SAME, atol=0, equal_nan=True):
            return method
    of_rs.add(key, clone(inverse), inverse, max(of_rs.complexity.get(method, 1), 0))
    return key
