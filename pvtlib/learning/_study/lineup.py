"""The methods that a study compares, and how each becomes a model: all that depends on what kind of
problem it is."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from sklearn.base import clone

from pvtlib._shared.arrays import Array, Mask
from pvtlib.errors import InputError, unknown_name
from pvtlib.learning._methods.base import Learner, Method, learners
from pvtlib.learning._methods.bend import BentRegressor
from pvtlib.learning._methods.blend import BlendRegressor
from pvtlib.learning._methods.correlation import published
from pvtlib.learning._methods.curve import CurveRegressor
from pvtlib.learning._methods.equation import EquationRegressor
from pvtlib.learning._methods.formula import FormulaRegressor
from pvtlib.learning._methods.names import HELD
from pvtlib.learning._methods.on_inputs import OnInputs
from pvtlib.learning._methods.refit import RefitRegressor
from pvtlib.learning._methods.residual import ResidualRegressor
from pvtlib.learning._methods.training import fit_with
from pvtlib.learning._models.curve_model import CurveModel
from pvtlib.learning._models.model import Model
from pvtlib.learning._problems.curve import CurveProblem
from pvtlib.learning._problems.problem import Problem
from pvtlib.learning._problems.target import Target, as_curve_target, as_target
from pvtlib.learning._study.few_oils import (
    adapts,
    with_bundled_domain,
    with_bundled_interval,
    with_student_interval,
)
from pvtlib.learning._study.refits import REFIT
from pvtlib.learning._validation.curve_ranking import CurveRanking, rank_shapes
from pvtlib.learning._validation.ranking import Ranking, rank_correlations

FEWEST_OILS = 10  # to train a learner
_MOST_TO_ADAPT = 30
# Oils, and the share of the favourite's error that a rival must come under. On so few, one of two
# dozen methods often wins on nearly every oil by chance alone.
_TO_OVERRULE = (10, _MOST_TO_ADAPT), (0.5, 0.8)
_COMPLEXITY = {"adapted": 0.5, "paired": 0.5, "scaled": 1, "formula": 1.5, "blend": 2, "refit": 4}
_COMPLEXITY["equation"] = 3.5
_COMPLEXITY |= {learner._key: learner._complexity for learner in learners()}


class StartingPoint(NamedTuple):
    """A model trained elsewhere, the estimator that adapts it, and how many of its training rows
    were taken out because the table under study has the same oils."""

    model: Model
    adapter: Any
    rows_withheld: int


def fitted_methods(
    property_key: str | Target, baseline: str = "auto", robust: bool = False, seed: int = 0
) -> dict[str, Any]:
    """The methods that learn from the data, simplest first.

    Parameters
    ----------
    property_key : str
        Such as "pb" or "bob".
    baseline : str
        The correlation to build on; "auto" lets each fit choose.
    robust : bool
        Whether the refit discounts outliers.
    seed : int
        Of whatever is random in the fits.

    Returns
    -------
    dict
        Unfitted scikit-learn regressors, by key.

    Examples
    --------
    >>> list(fitted_methods("pb"))[:2]
    ['scaled', 'blend']
    """
    target = as_target(property_key)
    methods: dict[str, Any] = {"scaled": ResidualRegressor(property_key, None, baseline)}
    if target.is_own:  # a constant shows what the inputs are worth
        methods["scaled"] = ResidualRegressor(property_key, None, None)
    else:
        methods["blend"] = BlendRegressor(property_key)
        form = "auto" if baseline in target.formulas else baseline
        methods["refit"] = RefitRegressor(property_key, form, robust=robust, random_state=seed)
    methods["equation"] = EquationRegressor(property_key, random_state=seed)
    for learner in learners():
        base = baseline if learner._corrects_a_correlation else None
        methods[learner._key] = ResidualRegressor(property_key, _seeded(learner, seed), base)
    return _simplest_first(methods)


def curve_methods(
    property_key: str | Target, baseline: str = "auto", robust: bool = False, seed: int = 0
) -> dict[str, CurveRegressor]:
    """The methods that learn a curve from the data, simplest first.

    `baseline` is the shape to build on, on each side that has one of that key.

    Parameters
    ----------
    property_key : str
        "rs", "bo", "mu_o" or "rho_o".
    baseline : str
        The correlation to build on; "auto" lets each fit choose.
    robust : bool
        Whether the refit discounts outliers.
    seed : int
        Of whatever is random in the fits.

    Returns
    -------
    dict
        Unfitted `CurveRegressor` objects, by key.

    Examples
    --------
    >>> list(curve_methods("rs"))[:2]
    ['paired', 'scaled']
    """
    target = as_curve_target(property_key)
    shapes = dict.fromkeys(key for side in target.sides.values() for key in side.correlations)
    if baseline != "auto" and baseline not in shapes:
        raise unknown_name(f"{target.key} shape", baseline, shapes)
    by_side = {}
    for side, branch in target.sides.items():
        shape = baseline if baseline in branch.correlations else "auto"
        by_side[side] = {
            "paired": shape,
            "scaled": BentRegressor(None, shape),
            "refit": RefitRegressor(method=shape, robust=robust, random_state=seed),
        }
        for learner in (learner for learner in learners() if learner._bends_curves):
            by_side[side][learner._key] = BentRegressor(_seeded(learner, seed), shape)
    curves = {
        key: CurveRegressor(target, **{side: own[key] for side, own in by_side.items()})
        for key in by_side["below"]
    }
    return _simplest_first(curves)


def _seeded(kind: type[Learner], seed: int) -> Learner:
    learner = kind()
    return learner.set_params(random_state=seed) if hasattr(learner, "random_state") else learner


def _simplest_first(methods: Mapping[str, Any]) -> dict[str, Any]:
    return {key: methods[key] for key in sorted(methods, key=_COMPLEXITY.__getitem__)}


@dataclass
class Lineup:
    """For a property, or a column of the user's own, with one value in each row."""

    problem: Any
    baseline: str = "auto"
    robust: bool = False
    seed: int = 0
    start: StartingPoint | None = None
    further_refits: Sequence[str] = ()  # forms that join the comparison, each as its own method
    fewest_to_compare: ClassVar[int] = 3  # oils

    def __post_init__(self) -> None:
        problem = self.problem
        if self.start and (problem.n_oils < self.fewest_to_compare or problem.target.is_own):
            self.start = None

    @cached_property
    def ranking(self) -> Ranking:
        return rank_correlations(self.problem)

    @cached_property
    def sound(self) -> Problem:
        """Without the gross errors."""
        return self.problem._only(~self.ranking.gross)

    def fixed(self) -> dict[str, Any]:
        """The methods that learn nothing, and may be recommended."""
        sound = (key for key, c in self.problem.correlations.items() if not c.misprint)
        methods = {key: published(self.problem.target, key) for key in sound}
        return methods | ({"bundled": self.start.model.estimator} if self.start else {})

    def fitted(self) -> dict[str, Any]:
        """Those that there are oils enough to fit, simplest first."""
        target, baseline = self.problem.target, self.baseline
        for key in (key for key in (baseline, *self.further_refits) if key != "auto"):
            if why := self.ranking.not_ranked.get(target.correlation(key).key):
                raise InputError(f"{key} cannot be the baseline: {why}.")
        methods = {"adapted": self.start.adapter} if self.start else {}
        if self.problem.n_oils >= FEWEST_OILS:
            methods |= fitted_methods(target, baseline, self.robust, self.seed)
            if "refit" in methods:
                methods["refit"].set_params(also=self._refittable())
            for key in (key for key in self.further_refits if key not in target.formulas):
                methods[REFIT + key] = RefitRegressor(target, key, "auto", self.robust, self.seed)
            for key, formula in self.problem.formulas.items():
                if key in (*methods, "bundled"):
                    raise InputError(f"A formula cannot be called {key}: a method has that name.")
                methods[key] = FormulaRegressor(target, formula, self.robust, self.seed)
        return methods

    def _refittable(self) -> list[str]:
        forms = self.problem.correlations.items()
        return [key for key, form in forms if form.coefficients and not form.misprint]

    def complexity(self, fitted: Iterable[str]) -> dict[str, int]:
        """Of every method. The user's formulas share a place, and their regressors come last."""
        places, richest = {}, max(_COMPLEXITY.values())
        for count_so_far, key in enumerate(fitted, 1):
            kind = "formula" if key in self.problem.formulas else key
            kind = "refit" if key.removeprefix(REFIT) in self.further_refits else kind
            places[key] = _COMPLEXITY.get(kind, richest + count_so_far)
        order = sorted(set(places.values()))
        complexity = dict.fromkeys(self.fixed(), 0)
        complexity |= {key: 1 + order.index(place) for key, place in places.items()}
        return complexity | ({self.favourite(): -1} if self.favourite() else {})

    def favourite(self) -> str:
        """The method that stands unless it is clearly beaten; empty if there is none."""
        return "adapted" if self.start and self.problem.n_oils <= _MOST_TO_ADAPT else ""

    def to_overrule(self) -> float:
        return float(np.interp(self.problem.n_oils, *_TO_OVERRULE))

    def enlisted(self, name: str, regressor: Any) -> Any:
        """A user's regressor as a method of this study."""
        target = self.problem.target
        if not hasattr(regressor, "property_key"):
            return OnInputs(target, regressor)
        if regressor.property_key != target.key:
            raise InputError(f"{name!r} estimates {regressor.property_key}, not {target.key}.")
        return self._with_added_inputs(regressor)

    def _with_added_inputs(self, method: Any) -> Any:
        target = self.problem.target
        if target.added and isinstance(method, Method) and "property_key" in method.get_params():
            return clone(method).set_params(property_key=target)
        return method

    def model(self, method: str, estimator: Any, held_out: Array) -> Model:
        """Of a fitted estimator. `held_out` has every row of the problem."""
        problem, bundled = self.sound, self.start.model if self.start else None
        held_out, kind = held_out[..., ~self.ranking.gross], method.removesuffix(HELD)
        model = Model.of(method, estimator, problem, held_out, bundled)
        has_few_oils = self.problem.n_oils < FEWEST_OILS
        if bundled and method == "bundled":
            model = replace(model, training=bundled.training)
        if bundled and (has_few_oils or kind in ("bundled", "adapted") or adapts(estimator)):
            model = with_bundled_interval(model, bundled, problem, held_out, self.problem.n_oils)
        elif has_few_oils:
            model = replace(model, log_half_width=None)
        elif model.log_half_width is None and problem.n_oils < FEWEST_OILS:
            model = with_student_interval(model, problem, held_out)
        if bundled and (kind == "bundled" or (self.favourite() and adapts(estimator))):
            model = with_bundled_domain(model, bundled, problem)
        return model._for_oils(problem)

    def in_a_new_field(self, model: Model, rows: Mask, held_out: Array) -> Model:
        """With the interval that these rows' estimates give, each with its field left out."""
        is_sound = ~self.ranking.gross
        problem = self.problem._only(rows & is_sound)
        return model._with_new_field(problem, held_out[..., is_sound[rows]])

    def coefficients(self, refit: Any, resamples: int) -> pd.DataFrame:
        return refit.coefficient_table(self.sound.X, self.sound.y, self.sound.oils, resamples)

    def fit(self, estimator: Any) -> Any:
        return fit_with(estimator, self.sound.X.copy(), self.sound.y, groups=self.sound.oils)


class CurveLineup(Lineup):
    fewest_to_compare = 4

    def __post_init__(self) -> None:
        self.start = None
        if self.further_refits:
            raise InputError(f"The {self.problem.property.key} curve takes only one baseline.")

    @cached_property
    def ranking(self) -> CurveRanking:
        return rank_shapes(self.problem)

    def fixed(self) -> dict[str, Any]:
        return {method: self.ranking.estimator(method) for method in self.ranking.usable}

    def fitted(self) -> dict[str, Any]:
        methods = curve_methods(self.problem.target, self.baseline, self.robust, self.seed)
        if self.problem.n_oils < self.fewest_to_compare:
            return {}
        if len(self.problem.sides) < 2:
            del methods["paired"]
        too_rich = [kind._key for kind in learners()] if self.problem.n_oils < FEWEST_OILS else []
        return {key: method for key, method in methods.items() if key not in too_rich}

    def favourite(self) -> str:
        return self.problem.default  # which was chosen on other oils

    def to_overrule(self) -> float:
        return 1.0

    def enlisted(self, name: str, regressor: Any) -> Any:
        """It learns the bend, as GMDH and the ANN do."""
        target = self.problem.target
        if not hasattr(regressor, "property_key"):
            return CurveRegressor(target, BentRegressor(regressor), BentRegressor(regressor))
        if not isinstance(regressor, CurveRegressor) or regressor.property_key != target.key:
            raise InputError(f"{name!r} does not estimate the {target.key} curve.")
        return self._with_added_inputs(regressor)

    def model(self, method: str, estimator: Any, held_out: Array) -> Model:
        sound: Any = self.sound
        return CurveModel.of_curve(method, estimator, sound, held_out[..., ~self.ranking.gross])

    def coefficients(self, refit: Any, resamples: int) -> pd.DataFrame:
        rows = {}
        for side in refit.measured_sides_:
            shape = refit.shapes_[side]
            for name, value in shape.correlation_.coefficients.items():
                rows[f"{name}, {side} Pb"] = {
                    "published": value,
                    "refit": shape.coefficients_[name],
                }
        return pd.DataFrame.from_dict(rows, "index")


def lineup_for(problem: Problem, **settings: Any) -> Lineup:
    return (CurveLineup if isinstance(problem, CurveProblem) else Lineup)(problem, **settings)
