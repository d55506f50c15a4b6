"""The interval and the domain of a model whose own oils are too few to set them."""

from dataclasses import replace
from typing import Any

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.adapted import AdaptedRegressor
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._validation.intervals import observed_width, student_width

_FEWEST_FOR_OWN_INTERVAL = 20


def adapts(estimator: Any) -> bool:
    """Whether it is the calibrated median, perhaps held to the trends or inverted."""
    for wrapped in ("bubble_point_", "estimator_"):
        estimator = getattr(estimator, wrapped, estimator)
    return isinstance(estimator, AdaptedRegressor)


def with_student_interval(model: Model, problem: Problem, held_out: Array) -> Model:
    """Where the gross errors leave too few oils for the usual one."""
    width = student_width(model._misses(problem, held_out), problem.oils)
    return replace(model, log_half_width=width)


def with_bundled_interval(
    model: Model, bundled: Model, problem: Problem, held_out: Array, oils: int
) -> Model:
    """A few oils may widen the bundled model's interval, but cannot narrow it."""
    if model.log_half_width is not None and oils >= _FEWEST_FOR_OWN_INTERVAL:
        return model
    own = observed_width(model._misses(problem, held_out))
    return replace(model, log_half_width=max(own, bundled.log_half_width or 0))


def with_bundled_domain(model: Model, bundled: Model, problem: Problem) -> Model:
    """It holds wherever the bundled model does, since its interval widens away from these oils."""
    domain = {
        name: (min(low, bundled.domain[name][0]), max(high, bundled.domain[name][1]))
        for name, (low, high) in model.domain.items()
        if name in bundled.domain
    }
    cloud = bundled.cloud and bundled.cloud.around(problem.X)
    stand_ins = bundled.stand_ins if model.method == "bundled" else {}
    if model.largest_estimate and bundled.largest_estimate:
        largest = max(model.largest_estimate, bundled.largest_estimate)
        model = replace(model, largest_estimate=largest)
    return replace(model, domain=model.domain | domain, cloud=cloud, stand_ins=stand_ins)
