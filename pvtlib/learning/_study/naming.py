"""What a study calls its methods, in tables and in sentences."""

from typing import ClassVar

from pvtlib.learning._methods.base import as_method, learners
from pvtlib.learning._methods.names import (
    HELD,
    INVERSE,
    INVERSE_IN_A_NEW_FIELD,
    PLAIN_NAMES,
    method_name,
)
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._study.lineup import StartingPoint


class MethodNames:
    """A part of `PropertyStudy`."""

    models: dict[str, Model]
    start: StartingPoint | None

    # Of each method that is built on a correlation, whose name fills the braces.
    _DESCRIPTIONS: ClassVar = {
        "scaled": "{} times a constant",
        "refit": "{} refitted",
        **{kind._key: kind._title + " on {}" for kind in learners()},
    }

    @property
    def problem(self) -> Problem:
        raise NotImplementedError

    def name(self, method: str) -> str:
        if method.endswith(HELD):
            return f"{self.name(method.removesuffix(HELD))}, held to the trends"
        if method in self.problem.correlations:
            return self.problem.name(method)
        if method in ("bundled", "adapted") and self._is_recombined:
            return {"bundled": "Recombined gas", "adapted": "Recombined gas, calibrated"}[method]
        name = PLAIN_NAMES.get(method) or method_name(self.problem.target, method)
        return f"{name} (found nothing)" if self._found_nothing(method) else name

    @property
    def _is_recombined(self) -> bool:
        return bool(self.start and self.start.model.method == "recombined")

    def _found_nothing(self, method: str) -> bool:
        """Whether it is a GMDH that grew no neuron, and so is only a constant."""
        if method != "gmdh" or method not in self.models:
            return False
        estimator = self.models[method].estimator
        parts = getattr(estimator, "shapes_", {"": estimator}).values()
        return not any(getattr(getattr(part, "learner_", None), "neurons_", ()) for part in parts)

    def description(self, method: str) -> str:
        """The name, with what a fitted method is built on."""
        if method.endswith(HELD):
            free = method.removesuffix(HELD)
            return (
                f"{self.description(free)}{' and' if free == 'adapted' else ','} held to the trends"
            )
        if method == INVERSE_IN_A_NEW_FIELD:
            return "the inverse of the model of Pb for a new field"
        if method == "matched":
            return "the match to this oil"
        if method == INVERSE:
            return "the inverse of the recommended model of Pb"
        if method in ("bundled", "adapted") and self.start:
            what = "the median of the published correlations"
            if self._is_recombined:
                what = "the recombined gas analysis"
            return what if method == "bundled" else f"{what}, calibrated to these oils"
        if method == "equation":
            return "the searched equation"
        if method in self._DESCRIPTIONS and (base := self._base_name(method)):
            if self._found_nothing(method):
                return self._DESCRIPTIONS["scaled"].format(base) + " (GMDH found nothing to add)"
            return self._DESCRIPTIONS[method].format(base)
        return self.name(method)

    def _base_name(self, method: str) -> str:
        base = as_method(self.models[method].estimator)._built_on()
        return base.name if base else ""
