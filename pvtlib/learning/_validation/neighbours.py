"""Whether a method's score rests on having been trained on oils that are nearly the one tested."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import fcluster, linkage

from pvtlib._shared.arrays import Array, Indices
from pvtlib.learning._methods.logarithms import Logarithms
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._validation.folds import Design

_FEWEST_OILS, _MOST_OILS = 20, 3000
_OILS_IN_A_CLUSTER, _FEWEST_CLUSTERS = 6, 5


def without_neighbours(estimator: Any, problem: Problem, design: Design) -> Array | None:
    """Each row's estimate when the oils that are most like it are held out too. None if the oils
    are too few for that to mean much, or too many to cluster."""
    if not _FEWEST_OILS <= problem.n_oils <= _MOST_OILS:
        return None
    once = design._replace(repeats=1, never_fitted=None)
    found = once.held_out({"": estimator}, problem.X, problem.y, problem.oils, _clusters(problem))
    return found[""]


def _clusters(problem: Problem) -> Indices:
    names = [n for n in problem.target.inputs if n in problem.X and problem.X[n].notna().all()]
    inputs = Logarithms.wherever_possible(problem.X, names, basic=()).of(problem.X)
    means = pd.DataFrame(inputs).groupby(problem.oils).mean()
    oils = means / means.std().where(means.std() > 1e-9, np.inf)
    count = max(_FEWEST_CLUSTERS, problem.n_oils // _OILS_IN_A_CLUSTER)
    clusters = fcluster(linkage(oils, "ward"), count, "maxclust") - 1
    return clusters[problem.oils] if clusters.max() else problem.oils
