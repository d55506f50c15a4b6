"""A fitted estimator made safe to use: guarded values, an interval and a domain."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.columns import require_columns
from pvtlib._shared.result import Result
from pvtlib.errors import ImpossibleValueWarning
from pvtlib.learning._equations.equation import Equation, equation_of
from pvtlib.learning._methods.base import as_method
from pvtlib.learning._methods.consensus import Agreement, ConsensusRegressor
from pvtlib.learning._methods.inverse import InverseRegressor
from pvtlib.learning._problems.fields import KNOWN_FIELD, with_known_field
from pvtlib.learning._problems.gas_analysis import with_gas_analysis
from pvtlib.learning._problems.problem import Problem, below_bubble_point
from pvtlib.learning._problems.question import numbers_in
from pvtlib.learning._problems.target import Target
from pvtlib.learning._validation.domain import (
    Ellipsoid,
    metric_looking,
    neighbourhood,
    training_ellipsoid,
    within,
)
from pvtlib.learning._validation.intervals import (
    Widening,
    conformal_width,
    growth,
    in_per_cent,
    limits,
    misses_of,
    student_width,
    swells,
    widening_for,
)
from pvtlib.learning._validation.scores import ABSOLUTE, average_error, measure_for
from pvtlib.learning._validation.trends import violations
from pvtlib.quantities import QUANTITIES, RECOMBINED_PB
from pvtlib.units import ATMOSPHERE_PSIA

_ROWS_AT_ONCE = 20_000
_OILS_TO_ROUND_ON = 200
# With no bundled model to say how wrong a new basin is: about what the four regions show.
_FAR_OVER_OWN = 2.0
UNUSUALLY_WIDE = 3  # times the usual half-width


@dataclass(frozen=True, repr=False)
class Model(Result):
    """A fitted estimator with its 90 % interval, and the oils that it is meant for.

    Attributes:
        domain: each input's range in the training oils, which `training` describes
        log_half_width: of a usual oil's interval; if `interval_grows`, per √(ln B + 0.01). For a
            target that is not always positive it is no logarithm, but in the target's own unit
        cloud: the combinations of inputs that are like the training oils
        widening: how the interval changes from oil to oil
        stand_ins: by input, the value that is assumed for a row that lacks it
        excluded: ranges of inputs that, all together, put a row outside the domain
        fields: those of the training oils. An oil of any other, or of none, gets a wider interval
        largest_estimate: one above it is outside the domain, whatever the inputs
    """

    method: str
    estimator: Any
    domain: dict[str, tuple[float, float]]
    log_half_width: float | None
    training: dict[str, Any]
    cloud: Ellipsoid | None = None
    interval_grows: bool = False
    widening: Widening = field(default_factory=Widening)
    stand_ins: dict[str, float] = field(default_factory=dict)
    excluded: dict[str, tuple[float, float]] = field(default_factory=dict)
    fields: tuple[str, ...] = field(default=(), kw_only=True)
    largest_estimate: float | None = field(default=None, kw_only=True)

    @classmethod
    def of(
        cls,
        method: str,
        fitted: Any,
        problem: Problem,
        held_out: Array,
        elsewhere: "Model | None" = None,
    ) -> Self:
        """From an estimator fitted on all the problem's rows, and its estimates of those rows when
        their oils were left out, such as `comparison.held_out[method]`. These set the interval.

        Away from these oils the interval widens to hold that of `elsewhere`, a bundled model.
        """
        key, y, held_out = problem.property.key, problem.y, np.atleast_2d(held_out)
        measure = measure_for(problem.target.is_positive)
        training: dict[str, Any] = {"rows": len(y), "oils": problem.n_oils}
        training[measure.key] = average_error(y, held_out, measure)
        domain = training_domain(fitted, problem.X)
        X, estimates = problem.X[list(domain)], np.where(held_out[0] > 0, held_out[0], y)
        if elsewhere and elsewhere.widening.applies_to(key, domain):
            widening = elsewhere.widening
        else:
            own = fitted.bubble_point_ if isinstance(fitted, InverseRegressor) else fitted
            own = own if isinstance(own, ConsensusRegressor) else None
            widening = widening_for(key, X, estimates, own)
        model = cls(method, fitted, domain, 1.0, training, None, swells(key), widening)
        misses = misses_of(problem.target, y, held_out, model.half_widths(X, estimates))
        width = conformal_width(misses, problem.oils)
        far = (elsewhere and elsewhere.log_half_width) or _FAR_OVER_OWN * (width or 0)
        return replace(
            model,
            log_half_width=width,
            cloud=training_ellipsoid(X),
            widening=widening._replace(near=neighbourhood(X, problem.n_oils), far_half_width=far),
            excluded=metric_looking(X),
            # Rs is an input of the model that is inverted, and has a range there.
            largest_estimate=float(y.max()) if isinstance(fitted, InverseRegressor) else None,
        )

    def _for_oils(self, problem: Problem) -> Self:
        """Knowing their fields, and how wide an interval is usual among them."""
        if self.log_half_width is None:
            return self
        usual = float(self._half_widths_at(problem).median())
        training = self.training | {"usual_half_width": usual}
        return replace(self, training=training, fields=tuple(problem.field_names))

    def _misses(self, problem: Problem, held_out: Array) -> Array:
        """Each error, in units of `log_half_width`, as if its oil were near the training oils."""
        unit = replace(self, log_half_width=1.0, widening=self.widening._replace(near=None))
        return misses_of(self.target, problem.y, held_out, unit.half_widths(problem.X, problem.y))

    def _with_new_field(self, problem: Problem, held_out: Array) -> Self:
        """A few fields say little of how far the next may be, so each is one degree of freedom."""
        if self.log_half_width is None:
            return self
        misses = self._misses(problem, held_out)
        answered = np.isfinite(misses).all(axis=0)
        fields = pd.factorize(problem.fields)[0][answered]
        width = student_width(misses[:, answered], fields) if answered.any() else None
        return replace(self, widening=self.widening._replace(new_field_half_width=width or 0.0))

    @property
    def property_key(self) -> str:
        return self.estimator.property_key

    @property
    def target(self) -> Target:
        return as_method(self.estimator).target

    @property
    def columns(self) -> list[str]:
        """The columns that it reads. A table must hold them, but for those with `stand_ins`."""
        return list(dict.fromkeys(map(self.target.property.table_column, self.domain)))

    def predict(self, table: pd.DataFrame) -> pd.DataFrame:
        """For each row: KEY_pred, KEY_low and KEY_high (90 %), and KEY_in_domain.

        Values are in field units, but a column of your own keeps its own. A row with an impossible
        input, or a missing one that has no stand-in, gets NaN and is not in the domain.

        If the model knows its `fields`, a row of another field, or of none, gets a wider interval.
        """
        table = self._prepared(table)
        starts = range(0, max(len(table), 1), _ROWS_AT_ONCE)
        results = pd.concat([self._results(table.iloc[i : i + _ROWS_AT_ONCE]) for i in starts])
        answered = results["pred"].notna().to_numpy()
        if refused := (self._has_inputs(table) & ~answered).sum():
            message = f"No physical {self._noun()} exists, by this model, for {refused} of "
            warnings.warn(f"{message}{len(table)} rows.", ImpossibleValueWarning, stacklevel=2)
        if caution := self._caution(table, answered):
            warnings.warn(caution, stacklevel=2)
        return results.add_prefix(f"{self.property_key}_")

    def _prepared(self, table: pd.DataFrame) -> pd.DataFrame:
        """With the columns that follow from others, once it is seen to have those that it needs."""
        table = with_gas_analysis(table, bubble_points=RECOMBINED_PB in self.domain)
        if self.property_key == "rs" and "pb_psia" not in table and "pressure_psia" in table:
            table = table.assign(pb_psia=table["pressure_psia"])  # Rs(p), for a saturated oil
        require_columns(table, self._needed(), f"This {self._noun()} model")
        return self._with_fields(numbers_in(table, self._own_columns()))

    def _knows_fields(self) -> tuple[str, ...]:
        return self.fields

    def _with_fields(self, table: pd.DataFrame) -> pd.DataFrame:
        return with_known_field(table, self._knows_fields()) if self._knows_fields() else table

    def _in_new_field(self, table: pd.DataFrame) -> Mask | None:
        if not self.fields:
            return None
        return ~(table.reindex(columns=[KNOWN_FIELD])[KNOWN_FIELD].to_numpy() > 0)

    def _coverage(self, problem: Problem) -> float:
        """The per cent of these rows whose measurement lies in the interval."""
        results = self._results(self._prepared(problem.table.loc[problem.X.index]))
        is_inside = (results["low"] <= problem.y) & (problem.y <= results["high"])
        return float(100 * np.average(is_inside, weights=problem.weights))

    def _results(self, table: pd.DataFrame) -> pd.DataFrame:
        """The core of `predict`. An export runs it on symbols, so it uses only what they have."""
        X, stood_in = self._inputs(table)
        values, half_widths = self._estimates(X, self._in_new_field(table))
        sound = self.target.quantity.possible(values)
        sound &= ~below_bubble_point(table, self.target.property)
        for name in self.domain:
            sound &= self.target.quantity_of(name).possible(X[name].to_numpy())
        values = np.where(sound, values, np.nan)
        half_widths = half_widths * np.where(stood_in, self.widening.stand_in_factor, 1)
        low, high = limits(self.target, values, half_widths)
        in_domain = self._in_domain(X) & sound
        if self.property_key == "pb":  # such an oil would hold its gas in the stock tank
            in_domain &= values >= ATMOSPHERE_PSIA
        if self.largest_estimate is not None:
            in_domain &= values <= self.largest_estimate
        results = {"pred": values, "low": low, "high": high, "in_domain": in_domain}
        return pd.DataFrame(results, table.index)

    def _in_range(self, table: pd.DataFrame, in_domain: Mask) -> Mask:
        """Whether each input, taken alone, is like the training oils'."""
        return within(self.domain, self._inputs(table)[0])

    def _own_columns(self) -> list[str]:
        """Those that it may read which only the user knows, and which the reader must keep."""
        own = self.target.own_columns
        return [name for name in self.columns if name in own or name not in QUANTITIES]

    def _needed(self) -> list[str]:
        return [column for column in self.columns if column not in self.stand_ins]

    def _has_inputs(self, table: pd.DataFrame) -> Mask:
        return table[self._needed()].notna().all(axis=1).to_numpy()

    def _optional_inputs(self, shown: Callable[[str, float], float]) -> dict[str, str]:
        """What each does, in words. `shown` puts a column's value in the reader's units."""
        optional = {
            name: f"if blank, {shown(name, value):.3g} is assumed and the interval is wider"
            for name, value in self.stand_ins.items()
        }
        if self.target.property.undersaturated and "pb_psia" not in self.columns:
            optional["pb_psia"] = "a pressure below it gets no answer"
        return optional | self._field_input()

    def _field_input(self) -> dict[str, str]:
        words = "1 for an oil of a field that was studied; otherwise the interval is wider"
        return {KNOWN_FIELD: words} if self._knows_fields() else {}

    def _noun(self) -> str:
        return self.property_key

    def _caution(self, table: pd.DataFrame, answered: Mask) -> str:
        lacking = table.reindex(columns=list(self.stand_ins)).isna().any(axis=1)
        assumed = (lacking & answered).sum()
        return f"In {assumed} of {len(table)} rows: {self._note()}." if assumed else ""

    def _usual_interval(self, problem: Problem) -> str:
        """How far from the estimate 90 % of oils lie, for the median one of these."""
        if self.log_half_width is None:
            return "none"
        return self._in_words(float(self._half_widths_at(problem).median()))

    def _half_widths_at(self, problem: Problem) -> pd.Series:
        """As `predict` gives them to these oils in a studied field."""
        estimates = self.estimator.predict(problem.X.copy())
        is_sound = self.target.quantity.possible(estimates)
        widths = self.half_widths(problem.X, np.where(is_sound, estimates, problem.y))
        return pd.Series(widths, problem.X.index)

    def _in_words(self, width: float) -> str:
        return in_per_cent(width) if self.target.is_positive else f"±{ABSOLUTE.number(width)}"

    def intervals_used(self, table: pd.DataFrame) -> pd.Series:
        """For each row, whose interval `predict` gives: that of a "studied field", or the wider one
        of a "new field". Empty text if the model knows no fields."""
        kinds = pd.Series("", table.index)
        if self._knows_fields():
            kinds = self._with_fields(table)[KNOWN_FIELD].map({1: "studied field", 0: "new field"})
        return kinds.fillna("new field (none given)").rename(f"{self.property_key}_interval")

    def _unusually_wide(self, table: pd.DataFrame, results: pd.DataFrame) -> Mask:
        """The rows of `predict` whose interval is far wider than most training oils'."""
        if not (usual := self.training.get("usual_half_width")) or not self.log_half_width:
            return np.zeros(len(results), bool)
        low, high = results.iloc[:, 1:3].to_numpy(float).T
        widths = (np.log(high / low) if self.target.is_positive else high - low) / 2
        if (is_new := self._in_new_field(self._with_fields(table))) is not None:
            there = self.widening.new_field_half_width or self.widening.far_half_width
            usual = usual * np.where(is_new, max(there / self.log_half_width, 1), 1)
        return widths > UNUSUALLY_WIDE * usual

    def notes(self, table: pd.DataFrame) -> pd.Series:
        """For each row, what `predict` assumes about it; empty text if nothing."""
        table = with_gas_analysis(table, bubble_points=False)
        lacking = table.reindex(columns=list(self.stand_ins)).isna().any(axis=1)
        return lacking.map({True: self._note(), False: ""}).rename(f"{self.property_key}_note")

    def half_widths(self, X: pd.DataFrame, estimates: Array) -> Array:
        """h for each row of inputs, where the interval is the estimate times exp(±h); or, for
        a target that is not always positive, the estimate ± h."""
        agreement = self.widening.agreement(self.property_key, X, estimates)
        return self._half_widths(X, estimates, agreement)

    def _half_widths(
        self,
        X: pd.DataFrame,
        estimates: Array,
        agreement: Agreement | None,
        in_new_field: Mask | None = None,
    ) -> Array:
        if self.log_half_width is None:
            return np.full(len(X), np.nan)
        with np.errstate(all="ignore"):
            scale = growth(self.interval_grows, estimates)
            return self.widening.half_widths(
                self.property_key, self.log_half_width, scale, X, estimates, agreement, in_new_field
            )

    def _estimates(self, X: pd.DataFrame, in_new_field: Mask | None) -> tuple[Array, Array]:
        if (consensus := self.widening.consensus) is not None and consensus is self.estimator:
            agreement = consensus.agreement(X)  # so that the members are worked out only once
            values = np.exp(agreement.median)
            return values, self._half_widths(X, values, agreement, in_new_field)
        values = self.estimator.predict(X)
        found = self.widening.agreement(self.property_key, X, values)
        return values, self._half_widths(X, values, found, in_new_field)

    def _inputs(self, table: pd.DataFrame) -> tuple[pd.DataFrame, Mask]:
        """Under the formulas' own names; and the rows in which a stand-in was needed."""
        rows, inputs = table.reindex(columns=self.columns).astype(float), {}
        stood_in = np.zeros(len(table), bool)
        for name in self.domain:
            inputs[name] = rows[self.target.property.table_column(name)].to_numpy()
            if name in self.stand_ins:
                stood_in |= np.isnan(inputs[name])
                inputs[name] = np.where(np.isnan(inputs[name]), self.stand_ins[name], inputs[name])
        return pd.DataFrame(inputs, table.index), stood_in

    def _in_domain(self, X: pd.DataFrame) -> Mask:
        inside = within(self.domain, X)
        if self.cloud:
            inside &= self.cloud.holds(X)
        return inside & ~within(self.excluded, X) if self.excluded else inside

    def _note(self) -> str:
        assumed = (
            f"no {QUANTITIES[n].label}, so {v:.3g} is assumed" for n, v in self.stand_ins.items()
        )
        return f"{'; '.join(assumed)} and the interval is wider"

    def equation(self) -> str:
        """The model as Python lines. Empty if they would be too long, as for a network."""
        return written.python if (written := self.written()) else ""

    def written(self) -> Equation | None:
        """The model with its numbers in, for LaTeX, Excel and Python; None if it is too long."""
        low, high = np.transpose(list(self.domain.values()))
        shares = np.random.default_rng(0).random((_OILS_TO_ROUND_ON, len(low)))
        oils = pd.DataFrame(low + shares * (high - low), columns=list(self.domain))
        return equation_of(self.estimator, oils, self.domain)

    def table(self) -> pd.DataFrame:
        """The range of each input in the training oils."""
        return pd.DataFrame(self.domain, ["low", "high"]).T

    def _heading(self) -> str:
        return f"Model of {self.property_key}: {self.method}, for oils within"

    def violations(self) -> dict[str, float]:
        """For each physical rule, the per cent of a grid over the domain that breaks it."""
        return violations(self.estimator, self.domain)


def training_domain(estimator: Any, X: pd.DataFrame) -> dict[str, tuple[float, float]]:
    """The range of each column of X that the fitted estimator reads."""
    read = as_method(estimator)._columns(X)
    return {name: (float(X[name].min()), float(X[name].max())) for name in read}
