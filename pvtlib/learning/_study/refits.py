"""Every published form, refitted and scored on unseen oils."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.refit import RefitRegressor
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._validation.scores import Scores, score

REFIT = "refit_"  # and the form's key, is the key of its refit as a method


class Refit(NamedTuple):
    """One form with its coefficients fitted on all the oils, and how it does on unseen ones."""

    estimator: RefitRegressor
    held_out: Array
    scores: Scores


def refits_of(
    problem: Problem, fitted: Mapping[str, RefitRegressor], held_out: Mapping[str, Array]
) -> dict[str, Refit]:
    """By the form's key, best first."""
    refits = {
        key: Refit(estimator, held_out[REFIT + key], score(problem.y, held_out[REFIT + key]))
        for key, estimator in fitted.items()
    }
    return dict(sorted(refits.items(), key=lambda item: item[1].scores.aape_pct))


def refits_table(study: Any) -> pd.DataFrame:
    rows = {
        study.name(key): [
            key,
            len(refit.estimator.coefficients_),
            study.scores[key].aape_pct,
            refit.scores.aape_pct,
            study.broken_trends(key),
            study.broken_trends(REFIT + key),
        ]
        for key, refit in study.refits.items()
    }
    headings = ["Key", "Coefficients", "Published, AAPE %", "Refitted, AAPE %"]
    headings += ["Published, wrong trend %", "Refitted, wrong trend %"]
    return pd.DataFrame.from_dict(rows, "index", columns=headings).rename_axis("Correlation")


def refit_records(study: Any) -> dict[str, Any]:
    return {
        key: asdict(refit.scores)
        | {
            "published_aape_pct": study.scores[key].aape_pct,
            "n_coefficients": len(refit.estimator.coefficients_),
            "coefficients": refit.estimator.coefficients_,
            "broken_trends_pct": study.broken_trends(REFIT + key),
            "published_broken_trends_pct": study.broken_trends(key),
            "equation": written.python if (written := study.equation(REFIT + key)) else None,
        }
        for key, refit in study.refits.items()
    }
