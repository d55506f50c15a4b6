"""A PVT region for each row of a table of oils."""

import warnings
from typing import Any

import pandas as pd

from pvtlib._shared.columns import require_columns
from pvtlib.errors import InputError, RangeWarning
from pvtlib.quantities import NAME_COLUMNS, QUANTITIES, WELL_TEST
from pvtlib.tables._black_oil import BlackOil
from pvtlib.tables._dead_oil import from_dead_oil, without_free_gas
from pvtlib.tables._from_well_test import MEASURED, from_well_test

_OF_A_DEAD_OIL = ("api", "temperature_f")


def inputs_of(given: Any, dead_oil: bool) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What a table needs, and what more it can use, where these names are `given`."""
    if dead_oil and "rsb_scf_stb" not in given:
        return _OF_A_DEAD_OIL, ("mu_od_cp",)
    return WELL_TEST, MEASURED


def from_values(values: dict[str, Any], dead_oil: bool, **options: Any) -> BlackOil:
    """Of one oil, from those of `inputs_of` that it has."""
    if dead_oil and "rsb_scf_stb" not in values:
        return from_dead_oil(**values, **options)
    table = from_well_test(**values, **options)
    return without_free_gas(table) if dead_oil else table


def from_oils(oils: pd.DataFrame, *, dead_oil: bool = False, **options: Any) -> dict[str, BlackOil]:
    """A black-oil table for each row, which `write_table` writes as the PVT regions of one deck.

    Parameters
    ----------
    oils : DataFrame
        In field units, such as `io.read_oils(file).data`. Each row needs a well test, and its table
        passes through any Pb, Bob, μob and μod that it has. The pressure steps of one oil make one
        table.
    dead_oil : bool, optional
        For PVDO: `without_free_gas` of each, or `from_dead_oil` if there is no column of Rsb.
    **options
        For `from_well_test`, such as `models` and `salinity_ppm`.

    Returns
    -------
    dict of BlackOil
        The tables in the rows' order, under each row's number and name.

    Examples
    --------
    >>> from pvtlib import io, tables
    >>> len(tables.from_oils(io.read_oils("malaysia").data[:2]))
    2
    """
    needed, optional = inputs_of(oils, dead_oil)
    require_columns(oils, needed, "A simulator's table")
    if oils.empty:
        raise InputError("There is no oil to make a table of.")
    regions = {}
    for number, row in _one_row_each(oils).iterrows():
        names = [row[name] for name in NAME_COLUMNS if pd.notna(row.get(name)) and row[name] != ""]
        title = ", ".join([f"row {number}", *(repr(str(name)) for name in names)])
        if title in regions:
            raise InputError(f"Two oils are {title}. Give each row its own index.")
        values = row.reindex([*needed, *optional]).dropna().astype(float).to_dict()
        # To pass over a row would give every later region another's number.
        if lacking := [QUANTITIES[name].symbol for name in needed if name not in values]:
            raise InputError(f"{title} has no {', '.join(lacking)}. Complete or remove the row.")
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                regions[title] = from_values(values, dead_oil, **options)
        except InputError as error:
            raise InputError(f"{title}: {error}") from None
        for warning in caught:
            warnings.warn(f"{title}: {warning.message}", warning.category, stacklevel=2)
    return regions


def _one_row_each(oils: pd.DataFrame) -> pd.DataFrame:
    if not {"basis", "sample", "pressure_psia"} <= set(oils):
        return oils
    if (oils["basis"] == "differential").any():
        warnings.warn(
            "Rsb and Bob are a liberation's, per barrel of residual oil. A simulator needs them "
            "per stock-tank barrel, which is usually less.",
            RangeWarning,
            stacklevel=3,
        )
    names = oils["sample"]
    whole = oils.fillna(oils.groupby(names).transform("first"))
    return whole[~names.duplicated() & (names != "")]
