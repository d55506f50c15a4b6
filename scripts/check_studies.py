"""Print the figures that docs/validation.md gives for new fields, slips, few oils and trends.

Each comes from whole studies of the bundled oils, scored on oils that the study never had. It takes
about a quarter of an hour. Name one or more checks to run only those.

python scripts/check_studies.py fields trends few slips
"""

import sys
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pvtlib.io import REGIONS, all_oils, read_oils
from pvtlib.learning import Model, PropertyStudy, aape, make_problem, oil_folds, study_property
from pvtlib.learning._methods.training import fit_with
from pvtlib.surrogates import starting_point

Rows = Iterator[dict[str, Any]]


def _study(oils: pd.DataFrame, key: str = "pb") -> PropertyStudy:
    return study_property(oils, key, start=starting_point(oils, key), resamples=5)


def _draw(region: str, count: int, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """So many whole oils, and the rest."""
    problem = make_problem(oils := read_oils(region).data, "pb")
    drawn = np.isin(problem.oils, np.random.default_rng(seed).permutation(problem.n_oils)[:count])
    return oils[drawn].copy(), oils[~drawn]


def _scored(model: Model, oils: pd.DataFrame) -> dict[str, float]:
    measured = oils[model.target.property.column].dropna()
    values, low, high, _ = model.predict(oils.loc[measured.index]).to_numpy(float).T
    found = {"error": aape(measured, values), "coverage": 100 * measured.between(low, high).mean()}
    return found | {"width": float(np.nanmedian(np.log(high / low)))}


def fields() -> Rows:
    oils = all_oils()
    for key in ("pb", "bob"):
        for region, there in oils.groupby("region"):
            study = _study(oils[oils["region"] != region], key)
            assert study.new_field
            stated = {"stated": study.new_field.comparison.errors[study.recommended]}
            yield {"case": key} | stated | _scored(study.model(), there)


def trends() -> Rows:
    for region in REGIONS:
        for key in ("pb", "bob"):
            study = _study(read_oils(region).data, key)
            problem, error = study.problem, study.scores[study.recommended].aape_pct
            rng = np.random.default_rng(0)
            for fold in (fold for _ in range(3) for fold in oil_folds(problem.oils, 5, rng)):
                seen = problem.X[~fold], problem.y[~fold]
                fitted = fit_with(study.model().estimator, *seen, groups=problem.oils[~fold])
                X = problem.X[fold]
                steps = [
                    way * (fitted.predict(X.assign(**{name: 1.01 * X[name]})) - fitted.predict(X))
                    for name, way in problem.target.trends.items()
                ]
                for is_broken in np.min(steps, axis=0) < 0:
                    case = f"{region} {key} {study.recommended}"
                    yield {"case": case, "error": error, "broken": 100.0 * is_broken}


def few() -> Rows:
    for region in REGIONS:
        for seed in range(100, 125):
            drawn, rest = _draw(region, 10, seed)
            study = _study(drawn)
            chosen, adapted = (_scored(study.model(m), rest)["error"] for m in ("", "adapted"))
            yield {"case": "10 oils", "recommended": chosen, "calibrated": adapted}


def slips() -> Rows:
    for count, regions in ((20, REGIONS), (60, ("malaysia", "worldwide_tuc"))):
        for region, seed in ((region, seed) for region in regions for seed in range(100, 104)):
            (drawn, rest), rng = _draw(region, count, seed), np.random.default_rng(seed)
            clean = _scored(_study(drawn).model(), rest)
            for row in rng.choice(drawn.index, 1 + seed % 2, replace=False):
                drawn.loc[row, rng.choice(["pb_psia", "rsb_scf_stb"])] *= rng.choice([10, 0.1])
            dirty = _scored(_study(drawn).model(), rest)
            rise, factor = dirty["error"] - clean["error"], dirty["width"] / clean["width"]
            yield {"case": f"{count} oils", "rise in error": rise, "times as wide": factor}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for check in (fields, trends, few, slips):
        if check.__name__ in sys.argv[1:] or not sys.argv[1:]:
            figures = pd.DataFrame(check()).groupby("case").agg(["mean", "max"])
            print(check.__name__, figures.round(2).to_string(), sep="\n", flush=True)
