"""What an oil's other rows, or a study's other models, add to one of its estimates."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array, Mask
from pvtlib._shared.same_oil import first_alike
from pvtlib.correlations import _one_oil
from pvtlib.learning import CurveModel, Model
from pvtlib.learning._methods.matched import MATCHED, DeadOilRegressor
from pvtlib.learning._models.model import training_domain
from pvtlib.learning._problems.fields import name_keys
from pvtlib.quantities import CURVES


def dead_oil_curves(table: pd.DataFrame) -> Iterator[tuple[Mask, Model]]:
    """The rows and the curve of each named oil that has a blank viscosity, and others at two or
    more temperatures."""
    labels, needed = (
        table.columns.intersection(["sample", "well"]),
        ["api", "temperature_f", "mu_od_cp"],
    )
    if labels.empty or not set(needed) <= set(table):
        return
    measured = table[needed].notna().all(axis=1).to_numpy()
    if measured.all() or not measured.any():
        return
    names = pd.DataFrame({label: name_keys(table[label]).to_numpy() for label in labels})
    oils = first_alike(names.assign(api=table["api"].to_numpy())).to_numpy()
    is_named = (names != "").any(axis=1).to_numpy()
    for oil in np.intersect1d(oils[measured & is_named], oils[~measured]):
        known = table[measured & (oils == oil)]
        if known["temperature_f"].round(2).nunique() > 1:
            curve = DeadOilRegressor().fit(known, known["mu_od_cp"])
            yield oils == oil, Model(MATCHED, curve, training_domain(curve, known), None, {})


def with_own_dead_oil(table: pd.DataFrame) -> pd.DataFrame:
    """With those blanks filled in."""
    for rows, model in list(dead_oil_curves(table)):
        values = table["mu_od_cp"].to_numpy(float, copy=True)
        rows = rows & np.isnan(values)
        values[rows] = model.estimator.predict(table[rows])
        table = table.assign(mu_od_cp=values)
    return table


class _Stiffened(NamedTuple):
    """The default shape above Pb, with co scaled to a study's, as in a simulator's table."""

    shape: Any
    anchor: str
    co: Model

    def predict(self, known: Mapping[str, Array]) -> Array:
        oil = {**known, "pressure_psia": known["pb_psia"] + _one_oil.CO_ABOVE_PB_PSI}
        factor = self.co.estimator.predict(pd.DataFrame(oil)) / _one_oil.co.evaluate(oil)
        return known[self.anchor] * (self.shape.predict(known) / known[self.anchor]) ** factor


def with_studys_co(curve: CurveModel, models: Sequence[Model]) -> CurveModel:
    """A default curve of Bo or density, which above Pb follows the study's co, if it has one."""
    key, co = curve.property_key, next((m for m in models if m.property_key == "co"), None)
    if not co or key not in ("bo", "rho_o") or not set(co.columns) <= set(CURVES[key].features):
        return curve
    estimator = copy.copy(curve.estimator)
    above = _Stiffened(estimator.shapes_["above"], CURVES[key].anchor, co)
    estimator.shapes_ = estimator.shapes_ | {"above": above}
    return replace(curve, estimator=estimator)
