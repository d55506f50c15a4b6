"""Every method on unseen oils, and the choice of one that keeps the physical trends."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array
from pvtlib.learning._methods.held import HeldRegressor
from pvtlib.learning._methods.names import HELD
from pvtlib.learning._study.lineup import Lineup
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.folds import Design
from pvtlib.learning._validation.trends import ANY_TREND, breaks_near_the_oils

# Per cent of the points at and between the oils. A few always break at a step in a correlation.
_TOLERATED, TOLERATED_WHEN_HELD = 1.0, 3.0


class Contest:
    """Cross-validates the `fitted` methods beside the lineup's fixed ones, and chooses.

    Attributes:
        fitted: by method, what to fit; with the held methods and the inverse that were added
        estimators: every method, ready to predict
        held_out: the estimates of unseen oils, with those of each further refit
        comparison: on every row, gross errors too
    """

    def __init__(
        self,
        lineup: Lineup,
        fitted: Mapping[str, Any],
        design: Design,
        progress: Callable[[str], None],
    ) -> None:
        self.lineup, self.design, self.fitted = lineup, design, dict(fitted)
        problem, self.estimators = lineup.problem, lineup.fixed()
        self.held_out: dict[str, Array] = {
            key: np.tile(fixed.predict(problem.X), (design.repeats, 1))
            for key, fixed in self.estimators.items()
        }
        self.complexity = lineup.complexity(fitted)
        self.held_out |= design.held_out(fitted, problem.X, problem.y, problem.oils, None, progress)
        progress("fitting on all oils")
        self.estimators |= {key: lineup.fit(method) for key, method in fitted.items()}
        self.breaks: dict[str, dict[str, float]] = {}
        self.comparison = self._compared()

    def choose(self, may_hold: bool = True) -> str:
        """A method that would be chosen but breaks a trend is held to the trends, and tried again.
        It then gives way only to a better one. If none keeps them, the choice is among all."""
        if not self.lineup.problem.target.trends:
            return self._choice(())
        tried: list[str] = []
        while may_hold and (choice := self._choice(tuple(tried))) not in tried:
            if not self._breaks_trends(choice):
                break
            tried.append(choice)
            if not choice.endswith(HELD):
                held = HeldRegressor(self.fitted.get(choice) or self.estimators[choice])
                self.add(choice + HELD, held, self.lineup.fit(held), self.complexity[choice])
        choice = self._choice(tuple(filter(self._breaks_trends, self.estimators)))
        mended = [key + HELD for key in tried[:1] if key + HELD not in self.comparison.barred]
        errors = self.comparison._only(~self.lineup.ranking.gross).errors
        return min([choice, *mended], key=errors.__getitem__)

    def add(self, key: str, method: Any, estimator: Any, complexity: int) -> None:
        """A further method, with its fit to all the oils."""
        problem = self.lineup.problem
        self.fitted[key], self.estimators[key] = method, estimator
        self.complexity[key] = complexity
        self.held_out |= self.design.held_out({key: method}, problem.X, problem.y, problem.oils)
        self.comparison = self._compared()

    def _breaks_trends(self, key: str) -> bool:
        if key not in self.breaks:
            self.breaks[key] = breaks_near_the_oils(self.estimators[key], self.lineup.sound)
        tolerated = TOLERATED_WHEN_HELD if key.endswith(HELD) else _TOLERATED
        return self.breaks[key][ANY_TREND] > tolerated

    def _choice(self, barred: tuple[str, ...]) -> str:
        barred = barred if len(barred) < len(self.estimators) else ()
        self.comparison = replace(self.comparison, barred=barred)
        return self.comparison._only(~self.lineup.ranking.gross).recommended

    def _compared(self) -> Comparison:
        problem = self.lineup.problem
        return Comparison(
            problem.y,
            problem.oils,
            {key: self.held_out[key] for key in self.estimators},
            dict(self.complexity),
            self.design.seed,
            problem.weighs_oils_equally,
            problem.property.column,
            problem.target.is_positive,
            # The short equation is given beside the recommendation, and must not make that worse.
            on_error_alone=("equation",),
            to_overrule=self.lineup.to_overrule(),
        )
