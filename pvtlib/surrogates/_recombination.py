"""The bundled model of Pb for an oil whose gas was analysed. docs/gas-analysis.md describes it."""

import warnings
from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Kind, kind_of
from pvtlib._shared.workbook import WORKBOOK
from pvtlib.errors import ImpossibleValueWarning
from pvtlib.io import read_oils
from pvtlib.learning import (
    CorrelationRegressor,
    Model,
    aape,
    has_gas_analysis,
    make_problem,
    recombination_notes,
    with_gas_analysis,
)
from pvtlib.learning._validation.intervals import log_misses, student_width
from pvtlib.quantities import RECOMBINED_PB, WELL_TEST

_NOT_HYDROCARBONS = ["y_n2", "y_co2", "y_h2s"]
_ROUNDING = 1e-3


@cache
def recombination_model() -> Model:
    """Peng-Robinson's bubble point of the recombined fluid, with an interval and a domain.

    Nothing is fitted. The interval is Student's, from the errors on the bundled analyses, with one
    degree of freedom for each field. It allows for a molecular weight that is only estimated.
    """
    table = read_oils(WORKBOOK / "data" / "gas_analyses.csv").data
    problem = make_problem(table, "pb")
    estimated = with_gas_analysis(table.drop(columns="oil_molecular_weight"))[RECOMBINED_PB]
    half_width = student_width(log_misses(problem.y, estimated.to_numpy()), problem.oils)
    sweet = pd.DataFrame(0.0, [0], _NOT_HYDROCARBONS)  # less of these is no further risk
    tested = pd.concat([problem.table, estimated.to_frame(), sweet])
    tested = tested[[RECOMBINED_PB, *WELL_TEST, *_NOT_HYDROCARBONS]]
    domain = {
        name: (float(values.min() * (1 - _ROUNDING)), float(values.max() * (1 + _ROUNDING)))
        for name, values in tested.items()
    }
    estimator = CorrelationRegressor("pb", "recombined").fit(problem.X, problem.y)
    error = aape(problem.y, problem.X[RECOMBINED_PB])
    training = {"rows": len(problem.y), "oils": problem.n_oils, "aape_pct": error}
    return Model("recombined", estimator, domain, half_width, training)


def suits_recombination(table: pd.DataFrame) -> bool:
    """Whether every row on which Pb is scored has a recombined fluid with a bubble point."""
    if not has_gas_analysis(table).any():
        return False
    inputs = make_problem(table, "pb").X
    return RECOMBINED_PB in inputs and bool((inputs[RECOMBINED_PB] > 0).all())


def predict_with_analyses(
    table: pd.DataFrame, otherwise: Callable[[pd.DataFrame], pd.DataFrame]
) -> pd.DataFrame:
    """Pb by recombination where a row allows it, else `otherwise`; pb_method says which."""
    index, table = table.index, table.reset_index(drop=True)
    analysed = has_gas_analysis(table)
    if "gas_gravity" in table:
        table = table.assign(gas_gravity=table["gas_gravity"].mask(analysed))
    table = with_gas_analysis(table)
    used, failed = table[RECOMBINED_PB] > 0, table[RECOMBINED_PB] == 0
    parts = []
    if used.any():
        # Without y_c1 the rows are not recombined a second time.
        results = recombination_model().predict(table[used].drop(columns="y_c1"))
        parts.append(results.assign(pb_method="gas analysis"))
    if not used.all():
        results = otherwise(table[~used])
        results["pb_in_domain"] &= ~failed[~used]
        parts.append(
            results.assign(pb_method=np.where(results["pb_pred"].isna(), "", "correlations"))
        )
    if used.any():
        tested = recombination_model().training
        warnings.warn(
            f"In {used.sum()} of {len(table)} rows Pb comes from the gas analysis, and not from "
            f"gas gravity: see pb_method. That method was tested on only {tested['rows']} samples "
            f"of {tested['oils']} fields, so its interval is wide and its domain is small.",
            stacklevel=3,
        )
    for note in recombination_notes(table):
        has_failed = kind_of(note) == Kind.NO_BUBBLE_POINT
        fate = ". Those rows get the correlations' estimate, marked out of domain" * has_failed
        warnings.warn(
            f"{note}{fate}.", ImpossibleValueWarning if has_failed else None, stacklevel=3
        )
    return pd.concat(parts).sort_index().set_axis(index)
