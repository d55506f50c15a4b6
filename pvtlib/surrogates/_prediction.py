"""Which model each row calls for, and its estimate. A row's depends on its own oil's rows alone."""

import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Mask
from pvtlib._shared.same_oil import first_alike
from pvtlib.learning import CurveModel, Model, has_gas_analysis
from pvtlib.quantities import CURVES, WELL_TEST, get_property
from pvtlib.surrogates._bundled import bundled_model
from pvtlib.surrogates._curves import bundled_curve, with_bundled_anchors
from pvtlib.surrogates._own_oil import dead_oil_curves, with_own_dead_oil, with_studys_co
from pvtlib.surrogates._recipes import BETTER_INFORMED
from pvtlib.surrogates._recombination import predict_with_analyses


class Part(NamedTuple):
    """The `rows` that one model estimates, and the `table` of them that it is given."""

    rows: Mask
    model: Model
    table: pd.DataFrame


def predict(table: pd.DataFrame, property_key: str, models: Sequence[Model] = ()) -> pd.DataFrame:
    """Estimate one property for each row, with the columns that `Model.predict` gives.

    Where a row has them, Bob uses its Pb, density its Bob, and μob its dead-oil viscosity. Pb comes
    from the gas analysis of each row that has one, and `pb_method` then says which. Rs, Bo,
    viscosity and density are those at each row's pressure: see `asks_for_curve`.

    Parameters
    ----------
    table
        Oils under the standard columns and in field units, as `read_oils(...).data` is.
    property_key
        Such as "pb".
    models
        A study's, from `learning.load_models`. What they lack is the bundled models'.

    Returns
    -------
    DataFrame
        KEY_pred, the 90 % interval KEY_low to KEY_high, and KEY_in_domain; in field units.

    Examples
    --------
    >>> from pvtlib import io, surrogates
    >>> oils = io.read_oils("north_sea").data
    >>> list(surrogates.predict(oils, "bob"))
    ['bob_pred', 'bob_low', 'bob_high', 'bob_in_domain']
    """
    is_bundled = all(model.property_key != property_key for model in models)
    if property_key == "pb" and is_bundled and has_gas_analysis(table).any():
        return predict_with_analyses(table, bundled_model("pb").predict)
    found = parts(table, property_key, models)
    results = in_order(found, [part.model.predict(part.table) for part in found], property_key)
    if property_key == "co" and set(WELL_TEST) <= set(table):  # it is far larger below Pb
        with warnings.catch_warnings(action="ignore"):
            results["co_in_domain"] &= ~(table["pressure_psia"] < _known("pb", models, table)).array
    return results


def in_order(found: Sequence[Part], results: Sequence[pd.DataFrame], key: str) -> pd.DataFrame:
    """Each part's results, joined in the order of the table and named for this property."""
    named = [
        own.rename(columns=lambda name, p=part: key + name.removeprefix(p.model.property_key))
        for part, own in zip(found, results, strict=True)
    ]
    if len(named) == 1:
        return named[0]
    places = np.concatenate([np.flatnonzero(part.rows) for part in found])
    return pd.concat(named).iloc[np.argsort(places)]


def parts(table: pd.DataFrame, key: str, models: Sequence[Model]) -> list[Part]:
    own = next((model for model in models if model.property_key == key), None)
    table = with_own_dead_oil(table) if key in ("mu_ob", "mu_o") else table
    found, rest = [], np.ones(len(table), bool)
    for rows, model, changes in _special_rows(table, key, models, own):
        if (rows := rows & rest).any():
            found.append(
                Part(rows, model, (table if rows.all() else table[rows]).assign(**changes))
            )
            rest = rest & ~rows
    if rest.any() or not found:
        others = table if rest.all() else table[rest]
        if key == "rs" and {"pb_psia", "pressure_psia"} <= set(table):  # or else it is saturated
            others = others.assign(pb_psia=others["pb_psia"].fillna(others["pressure_psia"]))
        found.append(Part(rest, own or bundled_model(key), others))
    return found


def _special_rows(
    table: pd.DataFrame, key: str, models: Sequence[Model], own: Model | None
) -> Iterator[tuple[Mask, Model, dict[str, object]]]:
    """Those that the plain model does not take, with their model and any column to change."""
    every, keys = np.ones(len(table), bool), {model.property_key for model in models}
    if key in CURVES:
        yield from _on_a_curve(table, key, models, own)
    elif own and len(models) > 1 and (earlier := _earlier_values(own, table)):
        lacking = ~np.all([_has(table, column) for column in earlier], axis=0)
        yield lacking, own, {c: partial(_known, k, models) for c, k in earlier.items()}
    elif key == "rho_ob" and own is None and "rsb_scf_stb" in table:
        rows = ~_has(table, "pb_psia") | _has(table, "bob_rb_stb") | ("bob" in keys)
        yield rows & _has(table, "gas_gravity"), *_at_bubble_point("rho_o", models)
    elif key == "mu_ob" and own is None and "mu_od" in keys and "gas_gravity" in table:
        yield every & ~_has(table, "mu_od_cp"), *_at_bubble_point("mu_o", models)
    elif key == "mu_od":
        yield from ((rows, model, {}) for rows, model in dead_oil_curves(table))
    if own is None and key in BETTER_INFORMED:
        column, name = BETTER_INFORMED[key]
        yield _has(table, column), bundled_model(name), {}


def _has(table: pd.DataFrame, column: str) -> Mask:
    return table[column].to_numpy(float) > 0 if column in table else np.zeros(len(table), bool)


def _on_a_curve(
    table: pd.DataFrame, key: str, models: Sequence[Model], own: Model | None
) -> Iterator[tuple[Mask, Model, dict[str, object]]]:
    rows = _curve_rows(table, key)
    if isinstance(own, CurveModel):
        yield rows | True, _with_anchors(own, models), {}
    elif own and key != "rs" and len(models) == 1:  # it was given alone, to be used as it is
        return
    else:
        if models and own is None and key == "bo":  # through the study's Bob
            rows = rows | _has(table, "gas_gravity")
        if rows.any() or key == "rho_o":
            yield rows, with_studys_co(bundled_curve(key).with_anchors(models), models), {}


def _with_anchors(curve: CurveModel, models: Sequence[Model]) -> CurveModel:
    return curve if curve.anchors else with_bundled_anchors(curve.with_anchors(models))


def _at_bubble_point(key: str, models: Sequence[Model]) -> tuple[Model, dict[str, object]]:
    """A curve's own estimate of its value there, which rests on the oil's other values."""
    curve = bundled_curve(key).with_anchors(models)
    return curve, {"pressure_psia": partial(_known, "pb", models), CURVES[key].anchor: np.nan}


def _earlier_values(model: Model, table: pd.DataFrame) -> dict[str, str]:
    """By column, the properties that it reads which can be estimated for these rows."""
    keys = {get_property(key).column: key for key in ("pb", "mu_od")}
    wanted = {column: key for column, key in keys.items() if column in model._needed()}
    return {c: key for c, key in wanted.items() if set(get_property(key).needs) <= set(table)}


def _known(key: str, models: Sequence[Model], rows: pd.DataFrame) -> pd.Series:
    """As measured, or else estimated."""
    given = rows.reindex(columns=[get_property(key).column]).iloc[:, 0]
    if given.notna().all():
        return given
    usable = (m for m in models if m.property_key == key and set(m.columns) <= set(rows))
    estimates = next(usable, bundled_model(key)).predict(rows).iloc[:, 0]
    return given.where(given.notna(), estimates.to_numpy())


def asks_for_curve(table: pd.DataFrame, property_key: str) -> bool:
    """Whether an estimate for any of these rows must come from a whole curve.

    For an oil whose every row lies at or above a given Pb, "rs" still means Rsb, unless it has an
    Rs too.
    """
    return property_key in CURVES and (
        property_key == "rho_o" or bool(_curve_rows(table, property_key).any())
    )


def _curve_rows(table: pd.DataFrame, key: str) -> Mask:
    if key == "rho_o" or "pressure_psia" not in table:
        return np.full(len(table), key == "rho_o")
    pressure, pb = table.reindex(columns=["pressure_psia", "pb_psia"]).to_numpy(float).T
    has_pb, has_anchor = pb > 0, _has(table, CURVES[key].anchor)
    if key == "rs":
        wanted = _has(table, "rs_scf_stb")
    else:  # Bo passes through a measured Bob, and the viscosity's own model needs μob
        wanted = has_anchor if key == "bo" else ~has_anchor
    wanted = (wanted | ~has_pb | (pressure < pb - 1)) & (has_pb | _has(table, "rsb_scf_stb"))
    wanted &= ~np.isnan(pressure)
    if key != "rs":
        wanted &= table.reindex(columns=list(WELL_TEST[1:])).notna().all(axis=1).to_numpy()
    if wanted.all() or not wanted.any():
        return wanted
    oils = table.reindex(columns=[*WELL_TEST, "pb_psia"]).reset_index(drop=True)
    oils = first_alike(oils).to_numpy()
    return np.isin(oils, oils[wanted])


def model_for(table: pd.DataFrame, property_key: str, models: Sequence[Model] = ()) -> Model | None:
    """Of a study's `models`, the one that estimates this property for these rows, if any does.

    If any row asks for a curve and the study has none, it is the default curve through the study's
    values at the bubble point. Without `models` it is a bundled one.
    """
    own = next((model for model in models if model.property_key == property_key), None)
    if property_key in CURVES:
        for _, curve, _ in _on_a_curve(table, property_key, models, own):
            is_the_studys = isinstance(own, CurveModel) or uses(curve, models)
            return curve if is_the_studys or not models else own
    return own if models else bundled_model(property_key)


def uses(model: Model, models: Sequence[Model]) -> bool:
    """Whether it is one of them, or takes a value at the bubble point from one."""
    return any(part is own for own in models for part in (model, *getattr(model, "anchors", ())))
