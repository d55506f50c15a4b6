"""A study's estimates and their statistics, as a paper's tables."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Mask
from pvtlib.learning._validation.scores import absolute_score, score

_HEAVY, _LIGHT = 22.3, 31.1  # °API


def estimates_table(study: Any) -> pd.DataFrame:
    problem = study.problem
    repeats = max(len(np.atleast_2d(values)) for values in study._all_estimates.values())
    rows = problem.table.loc[problem.X.index]
    names = {name: rows[name].to_numpy() for name in ("sample", "well") if name in rows}
    names |= {"field": problem.fields.to_numpy()} if problem.field_names else {}
    names |= {"gross_error": study.ranking.gross} if study.ranking.gross.any() else {}
    about = pd.DataFrame({"row": rows.index, **names, "oil": problem.oils + 1})
    table = pd.concat([about.assign(repeat=n + 1, measured=problem.y) for n in range(repeats)])
    shape = repeats, len(problem.y)
    estimates = {k: np.broadcast_to(v, shape).ravel() for k, v in study._all_estimates.items()}
    return pd.concat([table.reset_index(drop=True), pd.DataFrame(estimates)], axis=1)


def statistics_table(study: Any) -> pd.DataFrame:
    problem, records = study.problem, []
    classes = [({"api_class": name}, rows) for name, rows in _api_classes(problem).items()]
    if problem.field_names:
        classes = [(labels | {"field": "all"}, rows) for labels, rows in classes]
        for name in problem.field_names:
            classes.append(({"api_class": "all", "field": name}, problem.fields.to_numpy() == name))
    for method, unseen in study._all_estimates.items():
        estimates = {"unseen": unseen}
        if study._is_fitted(method):
            estimates["training"] = study._estimator(method).predict(problem.X.copy())
        for oils, values in estimates.items():
            for labels, rows in classes:
                measured, estimated = problem.y[rows], np.asarray(values)[..., rows]
                scores: Any
                if problem.target.is_positive:
                    equal = problem.oils[rows] if problem.weighs_oils_equally else None
                    scores = score(measured, estimated, equal)
                else:
                    scores = absolute_score(measured, estimated)
                about = {"method": method, "name": study.name(method), "oils": oils}
                records.append(about | labels | asdict(scores))
    return pd.DataFrame(records)


def _api_classes(problem: Any) -> dict[str, Mask]:
    """Those that have any row."""
    api = problem.table.reindex(index=problem.X.index, columns=["api"])["api"].to_numpy(float)
    classes = {
        "all": np.full(len(api), True),
        f"heavy (under {_HEAVY})": api < _HEAVY,
        f"medium ({_HEAVY} to {_LIGHT})": (api >= _HEAVY) & (api <= _LIGHT),
        f"light (over {_LIGHT})": api > _LIGHT,
    }
    return {name: rows for name, rows in classes.items() if rows.any()}
