"""Saved models, scored on the rows on which `rank` scores the correlations."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pvtlib.errors import InputError
from pvtlib.learning import CurveModel, Model, Problem, Ranking, load_model, model_files, score


class Scored(NamedTuple):
    """`entries` are by the model's file, and have the form of a correlation's."""

    entries: dict[str, dict[str, Any]]
    warnings: list[str]

    def among(self, methods: dict[str, Any]) -> dict[str, Any]:
        """These correlations and the models, best first."""
        if not self.entries:
            return methods
        return dict(sorted((methods | self.entries).items(), key=lambda m: m[1]["aape_pct"]))


def saved_models(paths: Sequence[Path], key: str) -> dict[str, Model]:
    """Those of this property, by their files."""
    found: dict[str, Model] = {}
    for path in paths:
        models = {file.as_posix(): load_model(file) for file in model_files(path)}
        if not (own := {file: m for file, m in models.items() if m.property_key == key}):
            keys = ", ".join(model.property_key for model in models.values())
            raise InputError(f"{path} predicts {keys}, not {key}.")
        found |= own
    return found


def score_models(models: Mapping[str, Model], ranking: Ranking, sha256: str) -> Scored:
    problem, scored = ranking.problem, Scored({}, [])
    for file, model in models.items():
        if problem.target.sides and not isinstance(model, CurveModel):
            raise InputError(f"its rows are a curve through the bubble point, and {file} is not.")
        with warnings.catch_warnings(action="ignore"):  # a row with no answer is counted instead
            results = model.predict(problem.table).loc[problem.X.index]
        values, *_, in_domain = results.to_numpy(float).T
        oils = problem.oils if problem.weighs_oils_equally else None
        entry = ranking._entry(score(problem.y, values, oils), values)
        entry |= ranking._sound_entry(ranking._without_gross({file: values})[file])
        entry["n_outside_range"] = int((in_domain == 0).sum())
        entry["coverage_pct"] = model._coverage(problem) if model.log_half_width else None
        scored.entries[file] = entry
        if model.training.get("sha256") == sha256 or _has_its_oils(model, problem):
            scored.warnings.append(
                f"{file} was made from this table, or from oils that are in it. Its score is "
                "flattered, and is not that of a new oil."
            )
    return scored


def _has_its_oils(model: Model, problem: Problem) -> bool:
    """A file keeps no oils, but the ends of its domain are the values of some of them."""
    ends = [(name, end) for name, pair in model.domain.items() for end in pair if name in problem.X]
    found = [np.isclose(problem.X[name], end, rtol=1e-6, atol=0).any() for name, end in ends]
    return len(found) > 4 and sum(found) >= 0.75 * len(found)
