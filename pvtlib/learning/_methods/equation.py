"""A short equation that is searched for, and that follows the physical trends."""

import math
from collections.abc import Mapping
from functools import cache
from itertools import combinations_with_replacement, product
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array, Indices
from pvtlib._shared.columns import as_arrays, require_columns
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State, as_array
from pvtlib.learning._methods.consensus import ConsensusRegressor
from pvtlib.learning._methods.logarithms import Logarithms
from pvtlib.learning._methods.term_search import Regression
from pvtlib.learning._methods.training import require_inputs, training_data
from pvtlib.learning._problems.target import Target

MOST_COEFFICIENTS = 10
# ln ln B is taken of at least this volume. If over this share are smaller, ln B is fitted instead.
_LEAST_VOLUME, _FEW_SMALL_VOLUMES = 1.005, 0.1
_RIDGE = 0.1, 1e-3  # on a standardised term: one that bends the line, and one of the line itself
# The consensus weighs as much as so many oils, and less and less in a table of over so many.
_PRIOR_OILS, _FEW_OILS = 3, 30
# Points around the oils: how many, and how widely they spread and far they reach, in standard
# deviations.
_POINTS, _SPREAD, _REACH = 64, 1.5, 0.5
_LEAST_SPREAD = 0.04  # of a basic input's logarithm
_LEAST_SLOPE = 0.005  # standardised. A slope of zero would take either sign once it is rounded
_MOST_CORNERS, _POINTS_ON_AN_EDGE, _OVERHANG = 256, 65, 0.02


class Term(NamedTuple):
    """The product of some inputs, as `Logarithms` gives them; or, with a `power`, of one input's
    own value raised to it. With no inputs it is 1."""

    inputs: tuple[int, ...]
    power: float = 0

    def of(self, logs: Array) -> Array:
        if self.power:
            return np.exp(self.power * logs[:, self.inputs[0]])
        return math.prod((logs[:, place] for place in self.inputs), start=np.ones(len(logs)))

    def slope(self, logs: Array, place: int) -> Array:
        if place not in self.inputs:
            return np.zeros(len(logs))
        if self.power:
            return self.power * self.of(logs)
        others = list(self.inputs)
        others.remove(place)
        return self.inputs.count(place) * Term(tuple(others)).of(logs)


class EquationRegressor(Method):
    """A power law with a few further terms, in at most ten coefficients.

    The terms are products of two inputs' logarithms, the inputs themselves and their square roots.
    They are chosen by their error on left-out oils. The fit discounts outliers, leans on the median
    of the published correlations when the oils are few, and keeps the sign of every known trend
    throughout the ranges of the inputs.

    The equation is of the target's logarithm; for a volume factor, of the logarithm of that; and
    for a target that is not always positive, of the target itself.

    Parameters:
        property_key: such as "pb", or a problem's `target`, whose `trends` are kept
        most_coefficients: the longest equation to try
        random_state: the seed of the points around the oils

    Attributes:
        features_: the columns that it reads
        terms_, coef_: the terms that were chosen, and their coefficients
    """

    _kind = "equation"

    def __init__(
        self,
        property_key: str | Target = "pb",
        most_coefficients: int = MOST_COEFFICIENTS,
        random_state: int = 0,
    ) -> None:
        self.property_key = property_key
        self.most_coefficients = most_coefficients
        self.random_state = random_state

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        target = self.target
        measured, oils = training_data(X, y, groups, is_positive=target.is_positive)
        self.features_, basic = target.inputs, target.property.features
        require_inputs(X, self.features_, basic)
        held = [i for i, name in enumerate(self.features_) if name in (*basic, *target.trends)]
        if len(held) >= self.most_coefficients:
            raise InputError(
                f"An equation of {self.most_coefficients} coefficients has no room for "
                f"{len(held)} inputs that are basic or have a trend."
            )
        self._logarithms = self._logarithms_for(measured)
        columns, values = as_arrays(X, self.features_), self._linked(measured)
        self._logs = Logarithms.wherever_possible(columns, self.features_, basic)
        if not target.is_positive:
            self._logs = Logarithms.chosen(columns, self.features_, basic, values)
        logs, terms = self._logs.of(columns), self._candidates()
        centre = logs.mean(axis=0)
        regression = self._regression(terms, logs, centre, values, oils)
        required = (0, *(terms.index(Term((place,))) for place in held))
        chosen = regression.best_terms(required, self.most_coefficients)
        self.terms_ = [terms[place] for place in chosen]
        self.coef_ = _uncentred(self.terms_, regression.coefficients(chosen), centre)
        return self

    def predict(self, X: pd.DataFrame) -> Array:
        check_is_fitted(self)
        require_columns(X, self.features_, "This model")
        logs = self._logs.of(as_arrays(X, self.features_))
        with np.errstate(all="ignore"):
            pairs = zip(self.terms_[1:], self.coef_[1:], strict=True)
            values = sum((value * term.of(logs) for term, value in pairs), self.coef_[0])
            for _ in range(self._logarithms):
                values = np.exp(values)
        return np.where(np.isfinite(logs).all(axis=1), values, np.nan)

    def _logarithms_for(self, measured: Array) -> int:
        """How many times the target's is taken."""
        is_volume = self.target.quantity.dimension == "volume_factor"
        if is_volume and (measured < _LEAST_VOLUME).mean() <= _FEW_SMALL_VOLUMES:
            return 2
        return int(self.target.is_positive)

    def _linked(self, values: Array) -> Array:
        if self._logarithms == 2:
            return np.log(np.log(np.maximum(values, _LEAST_VOLUME)))
        return np.log(values) if self._logarithms else values

    def _candidates(self) -> list[Term]:
        places = range(len(self.features_))
        products = (p for size in range(3) for p in combinations_with_replacement(places, size))
        logged = (i for i in places if not self._logs.is_plain(self.features_[i]))
        return [*map(Term, products), *(Term((i,), power) for i in logged for power in (1, 0.5))]

    def _regression(
        self, terms: list[Term], logs: Array, centre: Array, values: Array, oils: Indices
    ) -> Regression:
        """Its rows are the measurements, the consensus around them, and a ridge."""
        rng = np.random.default_rng(self.random_state)
        around = self._around(logs, rng)
        prior = self._consensus(around, logs, values)
        known = np.isfinite(prior)
        points = np.vstack([logs, around[known]]) - centre
        design = np.column_stack([term.of(points) for term in terms])
        sizes = design[: len(logs)].std(axis=0)
        sizes = np.where(sizes > 1e-9 * np.abs(design).max(axis=0), sizes, 1)
        bends = np.array([len(term.inputs) > 1 or term.power > 0 for term in terms])
        ridge = np.diag(sizes * np.where(bends, *_RIDGE))[1:]
        # An error in ln ln B is ln B times as large in ln B, but small volumes are measured better.
        importance = np.exp(values) if self._logarithms == 2 else np.ones(len(values))
        precisions = np.sqrt(importance / np.sqrt(np.bincount(oils)[oils]))
        pull = _PRIOR_OILS * min(1, _FEW_OILS / (oils.max() + 1)) / _POINTS
        return Regression(
            np.vstack([design, ridge]),
            np.r_[values, prior[known], np.zeros(len(ridge))],
            np.r_[precisions / precisions.mean(), [np.sqrt(pull)] * known.sum(), [1] * len(ridge)],
            oils,
            importance,
            self._slopes(terms, logs - centre, around - centre, values),
            [{terms.index(Term((i,))) for i in t.inputs if len(t.inputs) > 1} for t in terms],
        )

    def _around(self, logs: Array, rng: np.random.Generator) -> Array:
        """Made-up oils, spread somewhat more widely than the real ones."""
        is_basic = np.isin(self.features_, self.target.property.features)
        spreads, least = logs.std(axis=0), is_basic * _LEAST_SPREAD
        # Random mixtures of the oils have the oils' own covariance.
        mixed = rng.normal(size=(_POINTS // 2, len(logs))) @ (logs - logs.mean(axis=0))
        mixed /= np.sqrt(len(logs))
        # Each is moved both ways, which shows the effect of an input that the oils never vary.
        apart = np.maximum(spreads / 3, least) * rng.normal(size=mixed.shape)
        offsets = np.vstack([mixed + apart, mixed - apart])
        reach = np.maximum(_REACH * spreads, 2 * least)
        ends = logs.min(axis=0) - reach, logs.max(axis=0) + reach
        return np.clip(logs.mean(axis=0) + _SPREAD * offsets, *ends)

    def _consensus(self, around: Array, logs: Array, values: Array) -> Array:
        """Its values around the oils, shifted to their level. NaN where there is none."""
        if self.target.is_own:
            return np.full(len(around), np.nan)
        basic = self.target.property.features
        oils = pd.DataFrame(np.exp(np.vstack([around, logs])[:, : len(basic)]), columns=basic)
        estimates = self._linked(_consensus_of(self.property_key).predict(oils))
        misses = pd.Series(values - estimates[len(around) :]).dropna()
        return estimates[: len(around)] + (misses.median() if len(misses) else np.nan)

    def _slopes(self, terms: list[Term], oils: Array, around: Array, values: Array) -> list[Array]:
        """For each trend, a row at each point, scaled so that 1 is the least slope allowed."""
        rows = []
        for name, way in self.target.trends.items():
            if name not in self.features_:
                continue
            place = self.features_.index(name)
            spread = around[:, place].std() or 1
            points = np.vstack([oils, around, _edges(oils, place)])
            scale = way * spread / (_LEAST_SLOPE * (values.std() or 1))
            rows.append(scale * np.column_stack([term.slope(points, place) for term in terms]))
        return rows

    def _dump(self) -> State:
        terms = [{"inputs": list(term.inputs), "power": term.power} for term in self.terms_]
        fitted = {"terms": terms, "coefficients": self.coef_.tolist()}
        return {**self._logs.dump(), **fitted, "logarithms": self._logarithms}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        equation = cls(target)
        equation._logs = Logarithms.load(state)
        equation.features_, equation.coef_ = equation._logs.names, as_array(state["coefficients"])
        equation.terms_ = [Term(tuple(t["inputs"]), float(t["power"])) for t in state["terms"]]
        equation._logarithms = state["logarithms"]
        if equation.terms_[:1] != [Term(())] or equation._logarithms not in (0, 1, 2):
            raise ValueError("the equation is of no known form")
        return equation

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        values, logs = self._logs.written(names)
        products = []
        for (inputs, power), coefficient in zip(self.terms_, self.coef_.tolist(), strict=True):
            factors = [logs[place] for place in inputs]
            if power:
                factors = [values[inputs[0]] if power == 1 else f"sqrt({values[inputs[0]]})"]
            elif len(inputs) > len(set(inputs)):
                factors = [f"{factors[0]} ** 2"]
            products.append(" * ".join([repr(coefficient), *factors]))
        depth = self._logarithms
        return [f"{output} = {'exp(' * depth}{' + '.join(products)}{')' * depth}"]


def _edges(oils: Array, place: int) -> Array:
    """Points along the edges of the oils' box that run with one input. Its slope is linear in the
    others, so a sign that holds on those edges holds in the whole box."""
    low, high, count = oils.min(axis=0), oils.max(axis=0), oils.shape[1]
    if 2 ** (count - 1) <= _MOST_CORNERS:
        corners = np.insert(np.array([*product([0, 1], repeat=count - 1)]), place, 0, axis=1)
    else:  # a slope depends on only a few inputs, whose every corner these will include
        corners = np.random.default_rng(0).integers(2, size=(_MOST_CORNERS, count))
    points = np.repeat(np.where(corners, high, low), _POINTS_ON_AN_EDGE, axis=0)
    along = np.linspace(-_OVERHANG, 1 + _OVERHANG, _POINTS_ON_AN_EDGE)
    points[:, place] = np.tile(low[place] + along * (high - low)[place], len(corners))
    return points


@cache
def _consensus_of(property_key: str) -> Any:
    return ConsensusRegressor(property_key).fit()


def _uncentred(terms: list[Term], coefficients: Array, centre: Array) -> Array:
    """The same equation in the inputs themselves, so that it holds no number but these."""
    own = dict.fromkeys(terms, 0.0)
    for term, value in zip(terms, coefficients, strict=True):
        if term.power:
            own[term] += value * np.exp(-term.power * centre[term.inputs[0]])
            continue
        own[term] += value
        if term.inputs:
            own[Term(())] += value * np.prod(-centre[list(term.inputs)])
        if len(term.inputs) == 2:
            for kept, other in (term.inputs, term.inputs[::-1]):
                own[Term((kept,))] -= value * centre[other]
    return np.array(list(own.values()))
