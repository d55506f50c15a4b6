"""Which model a table's rows call for, and the bundled models' estimates of them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pvtlib.learning import CurveModel, Model, has_gas_analysis
from pvtlib.quantities import CURVES, WELL_TEST
from pvtlib.surrogates._bundled import bundled_model
from pvtlib.surrogates._curves import bundled_curve, with_bundled_anchors
from pvtlib.surrogates._recipes import BETTER_INFORMED
from pvtlib.surrogates._recombination import predict_with_analyses


def predict(table: pd.DataFrame, property_key: str) -> pd.DataFrame:
    """As `Model.predict`. Where a row has them, Bob uses its Pb, and μob its dead-oil viscosity.

    Pb comes from the gas analysis of each row that has one, and `pb_method` then says which.
    Rs, Bo, viscosity and density are those at each row's pressure: see `asks_for_curve`.
    """
    if asks_for_curve(table, property_key):
        return bundled_curve(property_key).predict(table)
    model = bundled_model(property_key)
    if property_key == "pb" and has_gas_analysis(table).any():
        return predict_with_analyses(table, model.predict)
    column, name = BETTER_INFORMED.get(property_key, (None, ""))
    if column not in table or not (has := table[column].to_numpy(float) > 0).any():
        return model.predict(table)
    if has.all():
        return bundled_model(name).predict(table)
    results = pd.concat([model.predict(table[~has]), bundled_model(name).predict(table[has])])
    return results.iloc[np.argsort(np.argsort(has, kind="stable"))]


def asks_for_curve(table: pd.DataFrame, property_key: str) -> bool:
    """Whether an estimate for these rows must come from a whole curve.

    If every row lies at or above a given Pb, "rs" still means Rsb, unless the table has an Rs too.
    """
    if property_key not in CURVES or property_key == "rho_o":
        return property_key in CURVES
    curve = CURVES[property_key]
    rows = table.reindex(columns=[*curve.features, "rs_scf_stb"]).astype(float)
    rows = rows[rows["pressure_psia"].notna()]
    has = rows.notna().any()
    if not (has["pb_psia"] or has["rsb_scf_stb"]):
        return False
    if (rows["pressure_psia"] < rows["pb_psia"] - 1).any() or not has["pb_psia"]:
        return property_key == "rs" or has[list(WELL_TEST[1:])].all()
    if property_key == "rs":
        return has["rs_scf_stb"]
    # Bo passes through a measured Bob, and the undersaturated viscosity's own model needs μob.
    is_lacking = rows["pb_psia"].isna().any()
    is_lacking |= has[curve.anchor] if property_key == "bo" else rows[curve.anchor].isna().any()
    return bool(is_lacking and has[list(WELL_TEST[1:])].all())


def model_for(table: pd.DataFrame, property_key: str, models: Sequence[Model] = ()) -> Model | None:
    """Of a study's `models`, the one that estimates this property for these rows, if any does.

    If the rows ask for a curve and the study has none, it is the default curve through the study's
    values at the bubble point. Without `models` it is a bundled one.
    """
    if not models:
        return (bundled_curve if asks_for_curve(table, property_key) else bundled_model)(
            property_key
        )
    own = next((model for model in models if model.property_key == property_key), None)
    if isinstance(own, CurveModel):
        return own if own.anchors else with_bundled_anchors(own.with_anchors(models))
    is_undersaturated = own and property_key != "rs" and len(models) == 1
    if asks_for_curve(table, property_key) and not is_undersaturated:
        curve = bundled_curve(property_key)
        if len((anchored := curve.with_anchors(models)).anchors) > len(curve.anchors):
            return anchored
    return own
