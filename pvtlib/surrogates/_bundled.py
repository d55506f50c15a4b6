"""Loading the bundled models, and keeping a user's own oils out of them."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Mask
from pvtlib.errors import InputError
from pvtlib.io import all_oils
from pvtlib.learning import (
    AdaptedRegressor,
    InverseRegressor,
    Model,
    Problem,
    StartingPoint,
    is_curve,
    load_model,
    make_problem,
)
from pvtlib.quantities import WELL_TEST, get_property
from pvtlib.surrogates._recipes import (
    BETTER_INFORMED,
    RECIPES,
    STATED_FACTORS,
    calibrated,
    with_viscosities,
)
from pvtlib.surrogates._recombination import (
    recombination_model,
    suits_recombination,
)
from pvtlib.surrogates._same_oils import also_in

MODELS = Path(__file__).parent / "models"
_NORMAL_90 = 1.645
_FEWEST_TRAINING_ROWS = 40
_ERROR_IN_THE_RISE = 0.4  # of ln(μo / μob), as a share of itself


@cache
def bundled_model(name: str) -> Model:
    """A property's key, such as pb or mu_od; or bob_with_pb or mu_ob_with_mu_od.

    Parameters
    ----------
    name : str
        One of `RECIPES`.

    Returns
    -------
    Model
        Its `predict` takes and gives field units.

    Examples
    --------
    >>> bundled_model("mu_od").columns
    ['api', 'temperature_f']
    """
    if name not in RECIPES:
        raise InputError(
            f"No model of {name} is bundled, only of {', '.join(RECIPES)}. Train one with "
            "`pvtlib analyze`, and give it with --model."
        )
    return load_model(MODELS / f"{name}.json")


def starting_point(table: pd.DataFrame, property_key: str) -> StartingPoint | None:
    """For `study_property`: the bundled model, calibrated again without any oil of this table.

    None if no model of the property is bundled, or if too few other oils are left.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.
    property_key : str
        Such as "pb" or "bob".

    Returns
    -------
    StartingPoint or None
        For the `start` of `learning.study_property`.

    Examples
    --------
    >>> from pvtlib import io, surrogates
    >>> oils = io.read_oils("north_sea").data
    >>> surrogates.starting_point(oils, "pb").rows_withheld >= len(oils)
    True
    """
    if property_key not in RECIPES or is_curve(table, property_key):
        return None
    if property_key == "pb" and suits_recombination(table):
        return StartingPoint(recombination_model(), adapter("pb", recombination_model()), 0)
    if property_key in STATED_FACTORS:
        model = bundled_model(_viscosity_model(table, property_key))
        return StartingPoint(model, adapter(property_key, model), 0)
    shared = _shared_rows(table, property_key)
    if (~shared).sum() < _FEWEST_TRAINING_ROWS:
        return None
    model = forward = _without(property_key, shared)
    if property_key == "rs":
        forward = _without("pb", _shared_rows(table, "pb"))
    return StartingPoint(model, adapter(property_key, forward), int(shared.sum()))


def adapter(property_key: str, forward: Model) -> AdaptedRegressor | InverseRegressor:
    """What calibrates `forward`: the property's model, or for Rs that of Pb."""
    assert forward.log_half_width is not None
    error = _ERROR_IN_THE_RISE if property_key == "mu_o" else forward.log_half_width / _NORMAL_90
    spreads = _spreads()
    inputs = [name for name in forward.domain if name in WELL_TEST] or forward.domain
    adapted = AdaptedRegressor(forward.estimator, error, {name: spreads[name] for name in inputs})
    return InverseRegressor(adapted) if property_key == "rs" else adapted


def _viscosity_model(table: pd.DataFrame, key: str) -> str:
    """The one that reads the dead-oil viscosity, if every measured row has it."""
    column, name = BETTER_INFORMED.get(key, (None, key))
    measured = table.reindex(columns=[get_property(key).column]).iloc[:, 0].notna()
    return name if column in table and table[column][measured].notna().all() else key


_training_oils = cache(all_oils)


@cache
def _spreads() -> dict[str, float]:
    """The standard deviation of each input's logarithm."""
    columns = [*WELL_TEST, "pb_psia", "pressure_psia", "mu_ob_cp"]
    return np.log(with_viscosities(_training_oils())[columns]).std().to_dict()


@cache
def _problem(name: str) -> Problem:
    return make_problem(_training_oils(), RECIPES[name].property_key)


def _shared_rows(table: pd.DataFrame, name: str) -> Mask:
    """The problem's rows that belong to an oil of the table."""
    problem = _problem(name)
    found = also_in(table, problem.table.loc[problem.X.index])
    return np.isin(problem.oils, problem.oils[found])


def _without(name: str, rows: Mask) -> Model:
    model, problem = bundled_model(name), _problem(name)
    if not rows.any():
        return model
    return calibrated(model.estimator, problem._only(~rows))
