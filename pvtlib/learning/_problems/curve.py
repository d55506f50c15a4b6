"""The stages on which a curve is scored, and when a table means a curve at all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Mask
from pvtlib._shared.text import count
from pvtlib.correlations import Correlation
from pvtlib.errors import InputError
from pvtlib.learning._problems.gas_analysis import with_gas_analysis
from pvtlib.learning._problems.problem import Problem, make_problem
from pvtlib.learning._problems.question import asking, numbers_in, screened
from pvtlib.learning._problems.stages import (
    AT_PB_PSI,
    curve_inputs,
    curve_numbers,
    has_curve_inputs,
    is_anchor,
    require_curve_columns,
    suits,
)
from pvtlib.learning._problems.target import Target, as_target, get_curve
from pvtlib.quantities import CURVES, QUANTITIES, Curve, Property, get_property

ABOVE = "above_"  # starts the key of a method that differs from the default only above Pb
_SHARE_BELOW = 0.2  # with fewer, rows below Pb are slips in a table of undersaturated oils


def is_curve(table: pd.DataFrame, property_key: str) -> bool:
    """Whether the table measures this property below the bubble point, so that it is a curve.

    Otherwise "rs" means Rsb, and "bo" and "mu_o" the undersaturated oil. "rho_o" is always a curve.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.
    property_key : str
        Such as "pb" or "bob".

    Returns
    -------
    bool
        True if `rank` and `study_property` would work on a curve.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> stages = io.read_oils("liberations").data
    >>> learning.is_curve(stages, "bo")
    True
    """
    if property_key not in CURVES or property_key == "rho_o":
        return property_key in CURVES
    rows = table.reindex(columns=["pressure_psia", "pb_psia", CURVES[property_key].column])
    pressure, pb, measured = rows.to_numpy(float).T
    has = (measured > 0) & (pressure > 0)
    if property_key == "rs":
        return bool((has & ~(pressure >= pb - AT_PB_PSI)).any())
    below = (has & (pressure < pb - AT_PB_PSI)).sum()
    return bool(below) and ("basis" in table or below >= _SHARE_BELOW * has.sum())


@dataclass(frozen=True, repr=False)
class CurveProblem(Problem):
    """The stages on which a curve is scored: all that were measured, but for the anchors.

    `X` has NaN for a value at the bubble point that was not measured. `anchors` labels the rows
    of the table that are not scored because the curve passes through them.
    """

    property: Curve
    anchors: pd.Index
    weighs_oils_equally: ClassVar[bool] = True

    @cached_property
    def unscored(self) -> pd.Index:
        return self.anchors

    @cached_property
    def size(self) -> str:
        return f"{count(len(self.y), 'stage')} of {count(self.n_oils, 'distinct oil')}"

    @cached_property
    def sides(self) -> dict[str, Mask]:
        """The rows below the bubble point and above it, for those sides that have any."""
        above = (self.X["pressure_psia"] > self.X["pb_psia"]).to_numpy()
        sides = {"below": ~above, "above": above}
        return {side: sides[side] for side in self.property.branches if sides[side].any()}

    @cached_property
    def shapes(self) -> dict[str, tuple[str, str]]:
        """By method, the side on which it differs from the default curve, and its shape there."""
        methods: dict[str, tuple[str, str]] = {}
        for side, branch in self.target.sides.items():
            for key, shape in branch.correlations.items():
                if shape is branch.correlation(""):
                    methods |= {key: (side, key)} if side == "below" else {}
                elif side in self.sides and suits(shape, self.X):
                    methods[ABOVE * (side == "above") + key] = side, key
        return methods

    @cached_property
    def correlations(self) -> dict[str, Correlation]:
        sides = self.target.sides
        return {m: sides[side].correlation(k) for m, (side, k) in self.shapes.items()}

    @cached_property
    def stand_ins(self) -> list[str]:
        """Which anchors are estimated, and the basis of Rs and Bo."""
        notes = []
        for name in self.property.anchors:
            if oils := len(set(self.oils[self.X[name].isna()])):
                symbol = QUANTITIES[name].symbol
                notes.append(f"{symbol} is estimated for {count(oils, 'oil')} with none measured")
        if self.property.key in ("rs", "bo"):
            notes.append(f"The basis of {self.property.quantity.symbol} is {self.basis}")
        return notes

    @cached_property
    def basis(self) -> str:
        """ "differential", "separator" or "unknown"; or several of these, joined by "and"."""
        bases = self.table.reindex(index=self.X.index, columns=["basis"])["basis"]
        return " and ".join(sorted(set(bases.astype("string").fillna("unknown"))))

    @cached_property
    def default(self) -> str:
        """The method that has the default shape on each side."""
        return next(iter(self.shapes))

    def name(self, method: str) -> str:
        side, _ = self.shapes[method]
        if method == self.default:
            return "Default"
        two_sided = len(self.property.branches) > 1
        return self.correlations[method].name + f", {side} Pb" * two_sided

    def _on(self, table: pd.DataFrame) -> "CurveProblem":
        return _with_stages(self.target, with_gas_analysis(table, bubble_points=False))

    def notes(self) -> list[str]:
        notes = [f"Every method is scored on the same {self.size}, and each oil weighs the same"]
        if anchors := len(self.anchors):
            notes.append(f"Not scored, since the curves pass through them: {count(anchors, 'row')}")
        default = ", and ".join(
            f"{branch.correlation('').name} {side} Pb" for side, branch in self.target.sides.items()
        )
        return [*notes, *self._gaps(), f"The default curve is {default}"]

    def series(self) -> dict[str, pd.DataFrame]:
        """By name, each oil's stages by rising pressure: inputs, "measured" and "anchor"."""
        rows = self.table.loc[self.X.index.union(self.anchors)]
        inputs = curve_inputs(rows, self.target)
        numbers = curve_numbers(inputs)
        names = rows.reindex(columns=["sample", "well"]).astype("string").replace("", pd.NA)
        found: dict[str, pd.DataFrame] = {}
        for number in pd.unique(numbers[rows.index.isin(self.X.index)]):
            own = numbers == number
            name = next(iter(names[own].stack().dropna()), f"oil {len(found) + 1}")
            stages = inputs[own].assign(measured=rows.loc[own, self.property.column])
            stages["anchor"] = stages.index.isin(self.anchors)
            found[name + f" ({len(found) + 1})" * (name in found)] = stages.sort_values(
                "pressure_psia"
            )
        return found


def make_curve_problem(
    table: pd.DataFrame, property_key: str, *, inputs: Iterable[str] = ()
) -> CurveProblem:
    """Take every stage that has the property, the well test and Pb or Rsb, and is no anchor.

    `inputs` are further columns, with one value for each oil, from which to learn its curve's bend.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.
    property_key : str
        "rs", "bo", "mu_o" or "rho_o".
    inputs : list of str, optional
        Further columns.

    Returns
    -------
    CurveProblem
        The stages that are scored, in field units.

    Examples
    --------
    >>> from pvtlib import io, learning
    >>> stages = io.read_oils("liberations").data
    >>> learning.make_curve_problem(stages, "rs").n_oils
    5
    """
    curve = get_curve(property_key)
    table = table if table.index.is_unique else table.reset_index(drop=True)
    table = with_gas_analysis(table, bubble_points=False)
    problem = _with_stages(asking(as_target(curve), table, inputs, ()), table)
    rows = problem.table.loc[problem.X.index]
    target, remarks = screened(problem.target, problem.X, rows)
    X = curve_inputs(problem.table, target).loc[rows.index]
    return replace(problem, X=X, target=target, remarks=tuple(remarks))


def _with_stages(target: Target, table: pd.DataFrame) -> CurveProblem:
    curve = get_curve(target.key)
    table = numbers_in(table, target.added)
    require_curve_columns(table, target, f"Scoring {target.key}", curve.column)
    X, measured = curve_inputs(table, target), table[curve.column].to_numpy(float)
    has = has_curve_inputs(X, target)
    given = has & is_anchor(X, curve) & ~np.isnan(measured)
    scored = has & ~given & (measured > 0)
    if not scored.any():
        raise InputError(
            f"No row has a usable value in all of {', '.join((curve.column, *target.needs))}, and "
            "Pb or Rsb, other than the points that a curve is given, such as the bubble point."
        )
    curves = curve_numbers(X.drop(columns=list(target.added))[scored])
    for name in target.added:
        if X[name][scored].groupby(curves).nunique().max() > 1:
            raise InputError(
                f"{name} changes along a curve, whose inputs must each have one value."
            )
    return CurveProblem(
        curve, table, X[scored], measured[scored], table.index[given], target=target
    )


def property_for(table: pd.DataFrame, property_key: str) -> Property:
    """The one place that decides whether a study is of a curve."""
    return CURVES[property_key] if is_curve(table, property_key) else get_property(property_key)


def problem_for(
    table: pd.DataFrame,
    property_key: str = "",
    target: str = "",
    inputs: Iterable[str] = (),
    formulas: Iterable[Any] = (),
    trends: Mapping[str, str] | None = None,
) -> Problem:
    """As `make_problem`, or `make_curve_problem` where the table measures a curve."""
    if (
        target
        or not property_key
        or not isinstance(curve := property_for(table, property_key), Curve)
    ):
        question: dict[str, Any] = {"inputs": inputs, "formulas": formulas, "trends": trends}
        return make_problem(table, property_key, target=target, **question)
    if trends:
        raise InputError(f"In this table {property_key} is a curve, which takes no trends.")
    if formulas:
        raise InputError(
            f"In this table {property_key} is a curve through the bubble point, which a formula "
            f"cannot be. To fit one to its stages, study {curve.column} as a target."
        )
    return make_curve_problem(table, property_key, inputs=inputs)
