"""A curve's inputs at each stage: the pressure, the well test, and the values at Pb."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.columns import require_columns
from pvtlib.correlations import Correlation, catalog
from pvtlib.learning._problems.target import Target
from pvtlib.quantities import Curve
from pvtlib.units import ATMOSPHERE_PSIA, is_atmospheric

AT_PB_PSI = 1.0
Columns = Mapping[str, Any]
# In the order in which they are worked out: each may need those before it.
_ANCHOR_METHODS = {
    "rsb_scf_stb": ("rs", "standing"),
    "pb_psia": ("pb", "valko_mccain"),
    "bob_rb_stb": ("bob", "al_marhoun_1992"),
    "mu_od_cp": ("mu_od", "bergman"),
    "mu_ob_cp": ("mu_ob", "aziz"),
    "rho_ob_lb_ft3": ("rho_ob", "mass_balance"),
}


def require_curve_columns(table: pd.DataFrame, target: Target, purpose: str, *others: str) -> None:
    either = [] if "pb_psia" in table else ["rsb_scf_stb"]
    require_columns(table, [*others, *target.needs, *either], purpose)


def has_curve_inputs(X: pd.DataFrame, target: Target) -> Mask:
    needed, either = X[target.needs], X[list(target.property.one_of)]
    return (needed.notna().all(axis=1) & either.notna().any(axis=1)).to_numpy()


def curve_inputs(table: pd.DataFrame, target: Target) -> pd.DataFrame:
    """The pressure, the well test and the anchors, with NaN for what was not measured.

    With them goes any further column that a shape reads, if every row has it.
    """
    shapes = (shape for side in target.sides.values() for shape in side.correlations.values())
    further = {name for shape in shapes for name in shape.inputs} - set(target.inputs)
    names = [name for name in target.inputs if name != "has_mu_od"]
    names += [name for name in table if name in further and table[name].notna().all()]
    X = table.reindex(columns=names).astype(float)
    pressure = X["pressure_psia"].mask(lambda p: (p > 0) & is_atmospheric(p), ATMOSPHERE_PSIA)
    return X.assign(pressure_psia=pressure)


def is_anchor(X: pd.DataFrame, curve: Curve) -> Mask:
    """The rows whose value the curve is given, or knows without any estimate."""
    pressure, has = X["pressure_psia"], X[curve.anchor].notna()
    given = has & ((pressure - X["pb_psia"]).abs() <= AT_PB_PSI)
    if curve.key == "rs":
        given |= is_atmospheric(pressure) | (has & (pressure > X["pb_psia"]))
    if "mu_od_cp" in X:
        given |= is_atmospheric(pressure) & X["mu_od_cp"].notna()
    return given.to_numpy()


def is_anchored(X: pd.DataFrame, curve: Curve) -> Mask:
    """The rows of oils whose Pb and value there were measured, so that only the shape can err."""
    return X[["pb_psia", curve.anchor]].notna().all(axis=1).to_numpy()


def complete(X: pd.DataFrame, target: Target) -> dict[str, Array]:
    """The shapes' inputs, with a published correlation's value for each anchor that is missing."""
    known = {name: column.to_numpy() for name, column in curve_inputs(X, target).items()}
    measured_dead = ~np.isnan(known.get("mu_od_cp", np.nan))
    for name, method in _ANCHOR_METHODS.items():
        if name in known and np.isnan(known[name]).any():
            estimate = catalog.get(*method).evaluate(known | {"pressure_psia": known["pb_psia"]})
            estimate = np.where(estimate > 0, estimate, np.nan)
            known[name] = np.where(np.isnan(known[name]), estimate, known[name])
    if "mu_od_cp" in known:  # gas thins an oil, so a μod under μob cannot end the curve
        known["has_mu_od"] = 1.0 * measured_dead * (known["mu_od_cp"] > known["mu_ob_cp"])
    return known


def rows_of(known: Columns, rows: Any) -> dict[str, Array]:
    return {name: values[rows] for name, values in known.items()}


def suits(shape: Correlation, X: Any) -> bool:
    """Whether a shape has the columns that it needs, and was made for all these oils."""
    needs = set(shape.needs()) - {"has_mu_od"}
    limits = shape.source.made_for if shape.source else {}
    return needs <= set(X) and not any(
        ((X[name] < low) | (X[name] > high)).any() for name, (low, high) in limits.items()
    )


def curve_numbers(X: pd.DataFrame) -> Indices:
    """Number the curves: rows that differ only in their pressure lie on one."""
    others = [name for name in X if name != "pressure_psia"]
    return X.groupby(others, dropna=False, sort=False).ngroup().to_numpy()
