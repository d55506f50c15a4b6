"""The columns that a gas analysis adds to a table, for methods to take as they take any other."""

import warnings

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Kind, Note
from pvtlib.correlations import gas_composition
from pvtlib.errors import ImpossibleValueWarning
from pvtlib.quantities import GAS_COMPONENTS, RECOMBINED_PB, mole_fraction_column

_COLUMNS = {mole_fraction_column(name): name for name in GAS_COMPONENTS}
_OIL = ["rsb_scf_stb", "api", "temperature_f"]


def has_gas_analysis(table: pd.DataFrame) -> pd.Series:
    """Whether each row gives the composition of its solution gas, in y_c1, y_c2 and so on."""
    if not {"y_c1", "y_c2"} <= set(table):
        return pd.Series(False, table.index)
    amounts = table[table.columns.intersection(list(_COLUMNS))]
    # A blank is none of that component, if the others make up the whole.
    total = amounts.sum(axis=1)
    return amounts.notna().all(axis=1) | total.between(0.97, 1.03) | total.between(97, 103)


def with_gas_analysis(table: pd.DataFrame, bubble_points: bool = True) -> pd.DataFrame:
    """The table with what its gas analyses give: Tcm and gas gravity where they are blank and, if
    `bubble_points`, `eos_pb_psia`.

    That is the recombined fluid's bubble point: NaN where an input is missing, and 0 where the
    fluid has none, so that the row still counts against the method when it is scored.
    """
    if not (analysed := has_gas_analysis(table).to_numpy()).any():
        return gas_composition.with_gas_tc(table)
    amounts = table.reindex(columns=list(_COLUMNS)).astype(float).fillna(0)
    amounts.loc[~analysed] = np.nan
    gas = gas_composition.normalised({name: amounts[c] for c, name in _COLUMNS.items()})
    known = table.reindex(columns=[*_OIL, "oil_molecular_weight", "gas_gravity"]).astype(float)
    gravity = known["gas_gravity"].where(
        known["gas_gravity"].notna(), gas_composition.gas_gravity(gas)
    )
    fractions = {column: gas[name] for column, name in _COLUMNS.items()}
    table = gas_composition.with_gas_tc(table.assign(**fractions, gas_gravity=gravity))
    if not bubble_points:
        return table
    from pvtlib.eos import recombined_bubble_point  # slow to load, so only for an analysis

    oil = known[[*_OIL, "oil_molecular_weight"]].to_numpy().T
    with warnings.catch_warnings(action="ignore", category=ImpossibleValueWarning):
        pressures = recombined_bubble_point(gas, *oil)
    is_complete = analysed & known[_OIL].notna().all(axis=1).to_numpy()
    return table.assign(**{RECOMBINED_PB: np.where(is_complete, np.nan_to_num(pressures), np.nan)})


def recombination_notes(table: pd.DataFrame) -> list[str]:
    """What was assumed, and what failed, in these rows of `with_gas_analysis`."""
    rows = table[table[RECOMBINED_PB].notna()]
    notes = []
    if estimated := rows.reindex(columns=["oil_molecular_weight"]).isna().to_numpy().sum():
        notes.append(
            f"The recombination takes the oil's molecular weight from its API in {estimated} of "
            f"{len(rows)} analysed rows"
        )
    if failed := (rows[RECOMBINED_PB] == 0).sum():
        text = (
            f"The recombined fluid has no bubble point in {failed} of {len(rows)} analysed rows: "
            "it is a gas condensate, or its oil cannot dissolve its gas"
        )
        notes.append(Note(text, Kind.NO_BUBBLE_POINT))
    return notes
