"""A viscosity above the bubble point, which is scored by its rise from there."""

import numpy as np
import pandas as pd

from pvtlib._shared.same_oil import FINGERPRINT
from pvtlib._shared.text import count
from pvtlib.learning._problems.stages import AT_PB_PSI

_NEAREST_STEPS = 3
_FARTHEST = 2.0  # from Pb to the first step, over the span of the steps that the line goes through


def is_at_bubble_point(table: pd.DataFrame) -> pd.Series:
    return (table["pressure_psia"] - table["pb_psia"]).abs() <= AT_PB_PSI


def with_saturated_viscosity(table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """With μob for each oil that has only steps at or above Pb; and a note, if any needed that."""
    needed = ["pressure_psia", "pb_psia", "mu_o_cp"]
    if not set(needed) <= set(table):
        return table, []
    saturated = table.reindex(columns=["mu_ob_cp"])["mu_ob_cp"].astype(float)
    rows = table[saturated.isna() & (table["pressure_psia"] >= table["pb_psia"] - AT_PB_PSI)]
    rows = rows.dropna(subset=needed).sort_values("pressure_psia")
    marks = ["sample", "well", *FINGERPRINT, "temperature_f", "pb_psia"]
    marks = list(table.columns.intersection(marks))
    rows, found = rows[rows.duplicated(marks, keep=False)], 0
    for _, steps in rows.groupby(marks, dropna=False):
        if value := _at_bubble_point(steps):
            saturated[steps.index] = value
            found += 1
    if not found:
        return table, []
    note = (
        f"μob is not given for {count(found, 'oil')}, so it is read from each one's lowest steps, "
        "carried down to Pb. Only the rise above Pb is scored"
    )
    return table.assign(mu_ob_cp=saturated), [note]


def _at_bubble_point(steps: pd.DataFrame) -> float | None:
    nearest = steps[:_NEAREST_STEPS]
    above = (nearest["pressure_psia"] - nearest["pb_psia"]).to_numpy(float)
    viscosities = nearest["mu_o_cp"].to_numpy(float)
    if above[0] <= AT_PB_PSI:
        return float(viscosities[0])
    if above[0] > _FARTHEST * np.ptp(above):
        return None
    return float(np.exp(np.polyfit(above, np.log(viscosities), 1)[1]))
