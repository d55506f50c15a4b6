"""Whether fitted methods follow the physics, as one input moves."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pvtlib._shared.result import Result
from pvtlib.learning import Model, Problem
from pvtlib.learning._methods.names import method_name
from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._validation.trends import trend_curves
from pvtlib.surrogates._bundled import bundled_model
from pvtlib.surrogates._recipes import RECIPES


@dataclass(frozen=True, repr=False)
class Trends(Result):
    """`curves` has, for each input, every method's estimates as it moves from the median oil."""

    property_key: str
    curves: dict[str, pd.DataFrame]
    violations: dict[str, dict[str, float]]

    def table(self) -> pd.DataFrame:
        """The per cent of each method's domain that breaks each physical rule, and "any" rule."""
        return pd.DataFrame(self.violations).T


def trends(methods: Mapping[str, Any], problem: Problem) -> Trends:
    """Fit each method on all the rows, and set it beside the bundled model, if there is one.

    Only pvtlib's estimators have a domain to check: put another in a `ResidualRegressor`.

    Parameters
    ----------
    methods : dict
        The regressors, by name.
    problem : Problem
        From `learning.make_problem`.

    Returns
    -------
    Trends
        Its `table()` has the per cent of each domain that breaks each rule.

    Examples
    --------
    >>> from pvtlib import io, learning, surrogates
    >>> oils = io.read_oils("north_sea").data
    >>> list(surrogates.trends({}, learning.make_problem(oils, "pb")).curves)
    ['rsb_scf_stb', 'gas_gravity', 'api', 'temperature_f']
    """
    key, X, y = problem.property.key, problem.X, problem.y
    fitted = {
        method_name(key, m): fit_with(e, X, y, groups=problem.oils) for m, e in methods.items()
    }
    if key in RECIPES:
        fitted[method_name(key, "bundled")] = bundled_model(key).estimator
    # Only the domains are used, so no held-out estimates are needed for an interval.
    models = (Model.of(m, e, problem, y) for m, e in fitted.items() if hasattr(e, "property_key"))
    return Trends(key, trend_curves(fitted, problem), {m.method: m.violations() for m in models})
