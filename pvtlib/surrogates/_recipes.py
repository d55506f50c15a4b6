"""What each bundled model is, and how its interval and domain are set."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from pvtlib._shared.arrays import Array, Indices
from pvtlib.correlations import catalog
from pvtlib.correlations._one_oil import member_keys
from pvtlib.learning import (
    ConsensusRegressor,
    InverseRegressor,
    Model,
    Problem,
    make_problem,
)
from pvtlib.learning._models.model import training_domain
from pvtlib.learning._validation.domain import training_ellipsoid
from pvtlib.learning._validation.intervals import log_misses, observed_width
from pvtlib.quantities import WELL_TEST, get_property


def _recipe(key: str, *features: str, members: str = "") -> ConsensusRegressor:
    keys = member_keys(members) if members else None
    is_plain_median = key in ("bob", "mu_od", "mu_o") or "mu_od_cp" in features
    return ConsensusRegressor(key, features or None, keys, of_one_oil=not is_plain_median)


RECIPES: dict[str, Any] = {
    "pb": _recipe("pb", members="pb"),
    "rs": InverseRegressor(_recipe("pb", members="pb")),
    "bob": _recipe("bob", members="bob"),
    "bob_with_pb": _recipe("bob", *WELL_TEST, "pb_psia", members="bob_with_pb"),
    "co": _recipe("co", members="co"),
    "bo": _recipe("bo"),
    "rho_ob": _recipe("rho_ob"),
    "mu_od": _recipe("mu_od", members="mu_od"),
    "mu_ob": _recipe("mu_ob"),
    "mu_ob_with_mu_od": _recipe(
        "mu_ob", "rsb_scf_stb", "api", "temperature_f", "mu_od_cp", members="mu_ob"
    ),
    "mu_o": _recipe("mu_o", members="mu_o"),
}
# By property: a measurement that a row may have, and the model that then uses it.
BETTER_INFORMED = {"bob": ("pb_psia", "bob_with_pb"), "mu_ob": ("mu_od_cp", "mu_ob_with_mu_od")}
# The bundled oils have no viscosities, so these intervals are a judgement: a factor either way.
STATED_FACTORS = {"mu_od": 2.0, "mu_ob": 2.0, "mu_ob_with_mu_od": 1.6, "mu_o": 1.25}
_ONE_REGION = 1.5  # one region cannot show how much worse another may be
_LEAST_FOR_A_STAND_IN = 1.25
_NO_ANSWER = 10.0
# Its 376 °F is probably a misprint for 176. It is scored, but must not stretch a domain.
_SUSPECT = "worldwide_tuc 5"


def fit(name: str, problem: Problem) -> Any:
    return clone(RECIPES[name]).fit(problem.X, problem.y)


def train(name: str, oils: pd.DataFrame) -> Model:
    """The consensus, with the interval and the domain that these oils give it."""
    if name in STATED_FACTORS:
        return _unmeasured(name, oils)
    problem = make_problem(oils, RECIPES[name].property_key)
    return calibrated(fit(name, problem), problem)


def calibrated(estimator: Any, problem: Problem) -> Model:
    """Its interval holds 90 % of every region, and so suits a new basin."""
    regions = pd.factorize(problem.table["region"][problem.X.index])[0]
    estimates = estimator.predict(problem.X)
    model = for_any_basin(estimator, problem, estimates)
    X = problem.X[list(model.domain)]
    width = _width(misses(model, X, problem.y, estimates), regions)
    if problem.property.key == "pb":
        low, high = model.domain["rsb_scf_stb"]
        model.domain["rsb_scf_stb"] = low, _most_gas(estimator, high)
    if model.largest_estimate is not None:
        most = _most_gas(estimator.bubble_point_, model.largest_estimate)
        model = replace(model, largest_estimate=most)
    model.training["left_out"] = "regions" if regions.max() else "oils"
    if "gas_gravity" not in X:
        return replace(model, log_half_width=width)
    stand_ins = {"gas_gravity": round(float(X["gas_gravity"].median()), 2)}
    X = X.assign(**stand_ins)
    without = _width(misses(model, X, problem.y, estimator.predict(X)), regions)
    widening = model.widening._replace(stand_in_factor=max(without / width, _LEAST_FOR_A_STAND_IN))
    return replace(model, log_half_width=width, widening=widening, stand_ins=stand_ins)


def _most_gas(bubble_point: ConsensusRegressor, measured: float) -> float:
    """Beyond the gas-oil ratios that most members were fitted on, Pb rests on one of them."""
    published = _published_range(bubble_point, "rsb_scf_stb")
    return min(measured, published[1]) if published else measured


def for_any_basin(estimator: Any, problem: Problem, estimates: Array) -> Model:
    """With a half-width of 1, which the members' spread alone widens."""
    model = Model.of("bundled", estimator, problem, estimates)
    sound = problem.X.loc[problem.table["sample"][problem.X.index] != _SUSPECT, list(model.domain)]
    model = replace(
        model, domain=training_domain(estimator, sound), cloud=training_ellipsoid(sound)
    )
    widening = model.widening._replace(near=None, far_half_width=0.0)
    return replace(model, log_half_width=1.0, widening=widening)


def misses(model: Model, X: pd.DataFrame, measured: Array, estimates: Array) -> Array:
    """Each row's log error, in units of its half-width."""
    ratios = log_misses(measured, estimates, model.half_widths(X, estimates))
    return np.nan_to_num(ratios, nan=_NO_ANSWER)


def _width(misses: Array, regions: Indices) -> float:
    each = [observed_width(misses[regions == r]) for r in range(regions.max() + 1)]
    return max(each) if len(each) > 1 else _ONE_REGION * each[0]


def with_viscosities(oils: pd.DataFrame) -> pd.DataFrame:
    """The oils at 1.5 times their bubble point, with the consensus viscosities."""
    estimates = {f"{k}_cp": clone(RECIPES[k]).fit().predict(oils) for k in ("mu_od", "mu_ob")}
    return oils.assign(pressure_psia=1.5 * oils["pb_psia"], **estimates)


def _unmeasured(name: str, oils: pd.DataFrame) -> Model:
    """The oils give only the members' usual spread. The domain is the members' own."""
    estimator = clone(RECIPES[name]).fit()
    X = with_viscosities(oils)[estimator.features_]
    estimates = estimator.predict(X)
    problem = Problem(get_property(estimator.property_key), oils, X, estimates)
    model = for_any_basin(estimator, problem, estimates)
    return replace(
        model,
        domain={
            column: _published_range(estimator, column) or model.domain[column] for column in X
        },
        log_half_width=math.log(STATED_FACTORS[name]),
        training={"rows": 0, "oils": 0, "interval": "stated"},
        cloud=None,
    )


def _published_range(consensus: ConsensusRegressor, column: str) -> tuple[float, float] | None:
    """The median of the members' lower limits, and of their upper ones.

    If fewer than three have a range, it spans them.
    """
    members = [catalog.get(consensus.property_key, key) for key in consensus.members_]
    inner = [source for member in members for source in member.estimates.values()]
    ranges = [getattr(method, "ranges", {}).get(column) for method in (*members, *inner)]
    if not (known := list(filter(None, ranges))):
        return None
    low, high = np.median(known, axis=0) if len(known) > 2 else (np.min(known), np.max(known))
    return float(low), float(high)
