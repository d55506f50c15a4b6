"""The default curves with their intervals."""

from dataclasses import replace
from functools import cache

import numpy as np

from pvtlib.correlations import solution_gas
from pvtlib.io import read_oils
from pvtlib.learning import CurveModel, CurveRegressor, make_curve_problem, make_problem
from pvtlib.learning._validation.intervals import observed_width
from pvtlib.quantities import PLAUSIBLE
from pvtlib.surrogates._bundled import bundled_model

_ANCHORS = ("rs", "pb", "bob_with_pb", "bob", "mu_od", "mu_ob_with_mu_od", "mu_ob")


def with_bundled_anchors(model: CurveModel) -> CurveModel:
    """The bundled models estimate whichever values at the bubble point its own cannot."""
    bundled = replace(model, anchors=()).with_anchors(list(map(bundled_model, _ANCHORS))).anchors
    return replace(model, anchors=(*model.anchors, *bundled))


@cache
def bundled_curve(property_key: str) -> CurveModel:
    """The default curve of "rs", "bo", "mu_o" or "rho_o".

    Its errors on the bundled liberations set its interval. Its domain holds those oils and
    Velarde's, on whose shape every curve builds.

    Parameters
    ----------
    property_key : str
        Which of the four.

    Returns
    -------
    CurveModel
        Its `predict` gives the value at each row's pressure, in field units.

    Examples
    --------
    >>> bundled_curve("rs").columns
    ['pressure_psia', 'gas_gravity', 'api', 'temperature_f']
    """
    problem = make_curve_problem(read_oils("liberations").data, property_key)
    estimator = CurveRegressor(property_key).fit(problem.X, problem.y, problem.oils)
    model = CurveModel.of_curve("bundled", estimator, problem, estimator.predict(problem.X))
    ranges = solution_gas.velarde.ranges | {"pressure_psia": PLAUSIBLE["pressure_psia"][1:3]}
    domain = {
        name: (min(low, ranges[name][0]), max(high, ranges[name][1]))
        for name, (low, high) in model.domain.items()
    }
    if property_key in ("bo", "rho_o"):  # above Pb these err as co does, which many more oils test
        co = make_problem(read_oils("worldwide_tuc").data, "co")
        estimates = bundled_model("co").estimator.predict(co.X)
        width = observed_width(np.abs(co.y / estimates - 1))
        model = replace(model, above_half_width=width)
    return with_bundled_anchors(replace(model, domain=domain))
