"""The best equation that is short enough to print, and what it costs in accuracy."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pvtlib.correlations import Correlation
from pvtlib.learning._methods.equation import MOST_COEFFICIENTS
from pvtlib.learning._study.refits import REFIT
from pvtlib.learning._validation.comparison import Difference
from pvtlib.quantities import RECOMBINED_PB

_MOST_NUMBERS = 2 * MOST_COEFFICIENTS  # with the fixed ones, and those of a formula that it calls


class ShortEquation(NamedTuple):
    """Of those with at most ten coefficients that break no trend, the best on unseen oils.

    Attributes:
        method: its key, for `study.equation` and `study.model`
        expected: the error to expect on a new oil, which allows for its being the best of several
        cost: its error less the recommended method's; None if there are too few oils to say
        among: every method that is as short and as sound
    """

    method: str
    coefficients: int
    error: float
    expected: float | None
    cost: Difference | None
    among: tuple[str, ...]


def short_equation(study: Any) -> ShortEquation | None:
    sizes = {key: size for key in _forms(study) if (size := _size_if_short(study, key))}
    if not sizes:
        return None
    errors = {key: study._measure.of(study._sound_scores[key]) for key in sizes}
    best = min(errors, key=errors.__getitem__)
    if study.comparison is None:
        return ShortEquation(best, sizes[best], errors[best], None, None, tuple(sizes))

    def compared(keys: list[str]) -> Any:
        held_out = {key: np.atleast_2d(study._all_estimates[key]) for key in keys}
        pair = replace(study.comparison, held_out=held_out, complexity=dict.fromkeys(keys, 0))
        return replace(pair, barred=())._only(~study.ranking.gross)

    expected = max(compared([*sizes]).aape_after_selection(), errors[best])
    cost = compared([best, study.recommended]).difference(best, study.recommended)
    return ShortEquation(best, sizes[best], errors[best], expected, cost, tuple(sizes))


def _forms(study: Any) -> list[str]:
    published = [key for key in study.ranking.scores if key not in study.ranking._flaws()]
    fitted = (
        key for key in ("stepwise", "equation", *study.problem.formulas) if key in study.models
    )
    return [*published, *fitted, *(REFIT + key for key in study.refits)]


def _size_if_short(study: Any, method: str) -> int:
    estimator, written = study._estimator(method), study.equation(method)
    if not written or written._numbers > _MOST_NUMBERS or study.broken_trends(method):
        return 0
    if any(own.column == RECOMBINED_PB for own in written.inputs):  # an equation of state's result
        return 0
    if method == "stepwise":
        size = 1 + len(estimator.learner_.order_)
    elif method == "equation":
        size = len(estimator.coef_)
    else:  # with those of any correlation that supplies one of its inputs
        form = estimator.correlation_
        sources = form.estimates if isinstance(form, Correlation) else {}
        called = [sources[name] for name in sources if name not in study.problem.X]
        size = len(estimator.coefficients_) + sum(
            len(getattr(c, "coefficients", ())) for c in called
        )
    return (size or written._numbers) if size <= MOST_COEFFICIENTS else 0
