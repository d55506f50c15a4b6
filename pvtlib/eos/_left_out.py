"""How well a tuned fluid predicts a stage that the tuning has not seen."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pvtlib.eos._parameters import VISCOUS
from pvtlib.eos._tuning import Tuning, fitted

_KEY_COLUMNS = ("bo_rb_stb", "rs_scf_stb", "liquid_pct", "produced_pct", "z", "oil_density_g_cc")


def left_out_stages(tuning: Tuning, experiment: str) -> pd.DataFrame:
    """Each stage below the saturation pressure, simulated after tuning again without its values.

    The stage is still run, since the later ones depend on it. The slow result is remembered.

    Parameters
    ----------
    tuning : Tuning
        From `eos.tune`.
    experiment : str
        A key of the report's `tables`, such as "differential_liberation".

    Returns
    -------
    DataFrame
        The simulated values, under the columns of the measured table.

    Examples
    --------
    >>> from pvtlib import eos, io
    >>> tuning = eos.tune(io.read_lab_report("niger_delta"), ["methane_kij"])
    >>> len(eos.left_out_stages(tuning, "differential_liberation"))
    6
    """
    if experiment not in tuning._left_out:
        report, moved, rows = tuning.after.report, list(tuning.parameters.index), {}
        table = tuning.compare(experiment)["measured"]
        if "oil_viscosity_cp" not in table:
            moved = [name for name in moved if name not in VISCOUS]
        below = table["pressure_psia"] < 0.995 * (report.saturation_pressure_psia or np.inf)
        for place in table.index[below]:
            blind = table.copy()
            blind.loc[place, table.columns.drop("pressure_psia")] = np.nan
            without = replace(report, tables={**report.tables, experiment: blind})
            after = fitted(without, moved, tuning.weights).after
            rows[place] = after.tables[experiment].iloc[place][table.columns]
        tuning._left_out[experiment] = pd.DataFrame(rows, table.columns).T
    return tuning._left_out[experiment].copy()


def left_out_errors(tuning: Tuning, experiment: str) -> pd.DataFrame:
    """Each stage's error when the fluid is tuned on it, and when it is left out of the tuning.

    Parameters
    ----------
    tuning : Tuning
        From `eos.tune`.
    experiment : str
        A key of the report's `tables`, such as "differential_liberation".

    Returns
    -------
    DataFrame
        A row for each pressure in psia, and columns "tuned on" and "left out" for each quantity.
        Errors are in per cent, or in points for a quantity that is itself a percentage.

    Examples
    --------
    >>> from pvtlib import eos, io
    >>> tuning = eos.tune(io.read_lab_report("niger_delta"), ["methane_kij"])
    >>> list(eos.left_out_errors(tuning, "differential_liberation")["bo_rb_stb"])
    ['tuned on', 'left out']
    """
    runs, blind, errors = tuning.compare(experiment), left_out_stages(tuning, experiment), {}
    truth = runs["measured"].iloc[blind.index].where(lambda values: values > 0)
    for column in (name for name in _KEY_COLUMNS if name in truth):
        for state, run in (("tuned on", runs["tuned"].iloc[blind.index]), ("left out", blind)):
            gap = run[column].fillna(0).to_numpy() - (measured := truth[column].to_numpy())
            errors[column, state] = gap if column.endswith("_pct") else 100 * gap / measured
    return pd.DataFrame(errors, blind["pressure_psia"])
