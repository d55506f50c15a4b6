"""A whole curve: a shape on each side of the bubble point, through the values there."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import clone
from sklearn.utils.validation import check_is_fitted

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.columns import require_columns
from pvtlib.errors import InputError
from pvtlib.learning._methods.base import Method, State, as_method, dump, load_method
from pvtlib.learning._methods.correlation import CorrelationRegressor, published
from pvtlib.learning._methods.training import fit_with, training_data
from pvtlib.learning._problems.errors import percent_errors
from pvtlib.learning._problems.oils import oil_weights
from pvtlib.learning._problems.stages import (
    Columns,
    complete,
    curve_inputs,
    is_anchor,
    is_anchored,
    rows_of,
    suits,
)
from pvtlib.learning._problems.target import Target, as_curve_target, get_curve
from pvtlib.quantities import Curve
from pvtlib.units import ATMOSPHERE_PSIA

_GRID = np.linspace(0, 1, 21)
_ROUNDING = 1e-9


def turns_back(shape: Any, curve: Curve, side: str, known: Columns) -> Mask:
    """The rows of the oils for which a fitted shape is not monotone on its side, or has a gap.

    Above the bubble point it is followed to the highest pressure among the oil's rows.
    """
    if type(shape) is CorrelationRegressor:
        default = shape.target.correlation("")
        if shape.method_ == default.key and shape.coefficients_ == default.coefficients:
            return np.zeros(len(known["pb_psia"]), bool)  # monotone by its form
    names = [name for name in known if name != "pressure_psia"]
    oils = np.nan_to_num(np.column_stack([known[name] for name in names]))
    _, first, numbers = np.unique(oils, return_index=True, return_inverse=True, axis=0)
    pb, highest = known["pb_psia"][first], np.zeros(len(first))
    np.maximum.at(highest, numbers, known["pressure_psia"])
    low, high = (ATMOSPHERE_PSIA, pb) if side == "below" else (pb, highest)
    grid = {name: np.tile(known[name][first], len(_GRID)) for name in names}
    grid["pressure_psia"] = (low + (high - low) * _GRID[:, None] ** 2).ravel()
    values = shape.predict(grid).reshape(len(_GRID), -1)
    steps = curve.slopes[side == "above"] * np.diff(values, axis=0)
    return ~(steps >= -_ROUNDING * np.abs(values[1:])).all(axis=0)[numbers]


class CurveRegressor(Method):
    """Rs, Bo, viscosity or density at each row's pressure, through the oil's own anchors.

    X holds pressure_psia, gas_gravity, api and temperature_f, and whichever of pb_psia,
    rsb_scf_stb, bob_rb_stb, mu_ob_cp, mu_od_cp and rho_ob_lb_ft3 were measured, with NaN for the
    rest. Published correlations estimate those, and need Pb or Rsb. Shapes are fitted only to oils
    whose anchors were measured, and each oil weighs the same.

    Parameters:
        property_key: "rs", "bo", "mu_o" or "rho_o"
        below, above: the shape on that side of the bubble point. It is a key of
            `curve_shapes.shapes`; "" for the default; "auto" for the best on the training oils;
            or an estimator, such as a `RefitRegressor` or a `BentRegressor`, whose `method` is one
            of those. A side that under two oils measure keeps its published shape

    Attributes:
        shapes_: by side, the fitted estimator
        measured_sides_: the sides on which the training oils have stages
    """

    _kind = "curve"
    is_curve = True
    shapes_: dict[str, Any]
    measured_sides_: list[str]

    def __init__(self, property_key: str | Target = "rs", below: Any = "", above: Any = "") -> None:
        self.property_key = property_key
        self.below = below
        self.above = above

    @property
    def target(self) -> Target:
        return as_curve_target(self._asked)

    @classmethod
    def published(cls, property_key: str | Target, below: str = "", above: str = "") -> Self:
        """With published shapes, by default the default ones. It predicts without being fitted."""
        curve = cls(target := as_curve_target(property_key), below, above)
        curve.shapes_ = {s: published(own, getattr(curve, s)) for s, own in target.sides.items()}
        curve.measured_sides_ = []
        return curve

    def fit(self, X: pd.DataFrame, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        target, curve = self.target, get_curve(self.property_key)
        measured, oils = training_data(X, y, groups, fewest_oils=1)
        require_columns(X, curve.needs, "A curve")
        given, known = curve_inputs(X, target), complete(X, target)
        usable = is_anchored(given, curve) & ~is_anchor(given, curve)
        usable &= np.isfinite(list(known.values())).all(axis=0)
        is_above = known["pressure_psia"] > known["pb_psia"]
        self.shapes_, self.measured_sides_ = {}, []
        for side in curve.branches:
            rows = usable & (is_above == (side == "above"))
            stages = rows_of(known, rows), measured[rows], pd.factorize(oils[rows])[0]
            self.shapes_[side] = self._fit_side(curve, side, *stages)
            self.measured_sides_ += [side] * bool(rows.any())
        return self

    def _fit_side(self, curve: Curve, side: str, known: Columns, y: Array, oils: Indices) -> Any:
        branch, wanted = self.target.sides[side], getattr(self, side)
        method = wanted if isinstance(wanted, str) else wanted.get_params().get("method", "")
        if method == "auto":
            method = _best_shape(branch, curve, side, known, y, oils) if len(y) else ""
        shape = published(branch, method)
        if isinstance(wanted, str) or len(set(oils)) < 2:
            return shape
        if not {"property_key", "method"} <= wanted.get_params().keys():
            raise InputError("To shape a curve with a regressor, wrap it in a BentRegressor.")
        if isinstance(wanted, CorrelationRegressor) and not shape.coefficients_:
            return shape
        asked = branch if isinstance(wanted, Method) else branch.key
        wanted = clone(wanted).set_params(property_key=asked, method=shape.method)
        stages = pd.DataFrame(dict(known))
        fitted = fit_with(wanted, stages, y, groups=oils, sample_weight=oil_weights(oils))
        is_refit = isinstance(fitted, CorrelationRegressor)  # a bend cannot turn a shape back
        return shape if is_refit and turns_back(fitted, curve, side, known).any() else fitted

    def predict(self, X: pd.DataFrame) -> Array:
        require_columns(X, get_curve(self.property_key).needs, "A curve")
        return self.at(complete(X, self.target))

    def at(self, known: Columns) -> Array:
        """The curve, given arrays of the pressure, the well test and every anchor."""
        check_is_fitted(self)
        pressure, pb = known["pressure_psia"], known["pb_psia"]
        top = known[get_curve(self.property_key).anchor]
        values = np.where(np.isnan(pressure + pb), np.nan, top)
        for side, rows in (("below", pressure < pb), ("above", pressure > pb)):
            if side in self.shapes_ and rows.any():
                values[rows] = self.shapes_[side].predict(rows_of(known, rows))
        return values

    def turns_back(self, known: Columns) -> Mask:
        """The rows on a side of a curve that is not monotone."""
        curve, wrong = get_curve(self.property_key), np.zeros(len(known["pb_psia"]), bool)
        pressure, pb = known["pressure_psia"], known["pb_psia"]
        for side, rows in (("below", pressure < pb), ("above", pressure > pb)):
            if side in self.shapes_ and rows.any():
                wrong[rows] = turns_back(self.shapes_[side], curve, side, rows_of(known, rows))
        return wrong

    def _dump(self) -> State:
        shapes = {side: dump(shape) for side, shape in self.shapes_.items()}
        return shapes | {"measured_sides": self.measured_sides_}

    @classmethod
    def _load(cls, state: State, target: Target) -> Self:
        curve = cls(target)
        curve.shapes_ = {side: load_method(state[side], own) for side, own in target.sides.items()}
        curve.measured_sides_ = list(state["measured_sides"])
        return curve

    def _columns(self, X: pd.DataFrame) -> list[str]:
        """The added inputs that a shape has learnt from."""
        read = {name for shape in self.shapes_.values() for name in getattr(shape, "features_", ())}
        return [name for name in self.target.added if name in read]

    def _equation(self, names: Mapping[str, str], output: str) -> list[str]:
        lines, whole = list[str](), names[get_curve(self.property_key).anchor]
        for side, shape in self.shapes_.items():
            if not (own := as_method(shape)._equation(names, f"{output}_{side}")):
                return []
            test = f"pressure_psia {'<' if side == 'below' else '>'} pb_psia"
            lines, whole = lines + own, f"{output}_{side} if {test} else ({whole})"
        return [*lines, f"{output} = {whole}"]

    def _equation_inputs(self, X: pd.DataFrame) -> pd.DataFrame:
        """Every value at the bubble point is an input, measured or not."""
        return pd.DataFrame(dict(complete(X, self.target)))


def _best_shape(
    branch: Target, curve: Curve, side: str, known: Columns, y: Array, oils: Indices
) -> str:
    """The monotone shape with the least error; of equals, the default."""
    weights = oil_weights(oils)
    errors = {
        key: round(float(weights @ np.abs(percent_errors(y, shape.evaluate(known)))), 9)
        for key, shape in branch.correlations.items()
        if not shape.misprint and suits(shape, known)
    }
    monotone = (
        key
        for key in sorted(errors, key=errors.__getitem__)
        if not turns_back(published(branch, key), curve, side, known).any()
    )
    return next(monotone, "")
