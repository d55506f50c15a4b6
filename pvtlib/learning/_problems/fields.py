"""The field, reservoir or region that each row comes from."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Indices
from pvtlib.io._headers.oil_columns import OILS, field_position
from pvtlib.io._headers.recognition import recognise
from pvtlib.quantities import NAME_COLUMNS

KNOWN_FIELD = "known_field"  # a column that is 1 for an oil of a field that a model was fitted on
_NO_NAME = ["", "-", "n/a", "na", "nan", "none", "unknown"]


def with_standard_labels(table: pd.DataFrame) -> pd.DataFrame:
    """A DataFrame that has not been through the reader may head its names "Well" or "Region"."""
    kinds = enumerate(table.dtypes.items())
    headers = {place: str(header) for place, (header, kind) in kinds if kind.kind != "f"}
    for place, header in headers.items():
        column = recognise(OILS, place, header)
        if column and column.name in NAME_COLUMNS and column.name not in table:
            table = table.assign(**{column.name: table.iloc[:, place]})
    if "field" not in table and (field := field_position(headers)) is not None:
        table = table.assign(field=table.iloc[:, field])
    return table


def name_keys(names: pd.Series) -> pd.Series:
    """Names as they are compared: without regard to case or spaces. Empty where there is none."""
    codes, distinct = pd.factorize(names, use_na_sentinel=False)
    keys = [" ".join(str(name).split()).casefold() if pd.notna(name) else "" for name in distinct]
    keys = ["" if key in _NO_NAME else key for key in keys]
    return pd.Series(pd.Index(keys, object)[codes], names.index, object)


def field_column(table: pd.DataFrame) -> pd.Series:
    """As it was typed; empty text if the table has none."""
    return with_standard_labels(table).get("field", pd.Series("", table.index, object))


def with_known_field(table: pd.DataFrame, studied: Collection[str]) -> pd.DataFrame:
    """With KNOWN_FIELD: 1 or 0, or NaN where no field is given. A table may bring its own."""
    keys = name_keys(field_column(table))
    is_known = keys.isin(name_keys(pd.Series(list(studied), dtype=object))).astype(float)
    stated = pd.to_numeric(table.get(KNOWN_FIELD, np.nan), errors="coerce")
    return table.assign(**{KNOWN_FIELD: is_known.where(keys != "", stated)})


def fields_of_oils(typed: pd.Series, oils: Indices) -> pd.Series:
    """Each row's field, in one spelling, or empty text. An oil lies in one field, so that leaving
    a field out leaves its oils out whole."""
    keys = name_keys(typed)
    spellings = typed.astype(str).str.strip().groupby(keys).min()
    of_oil = keys[keys != ""].groupby(oils[keys != ""]).min()
    names = {oil: spellings[key] for oil, key in of_oil.items()}
    return pd.Series([names.get(oil, "") for oil in oils], typed.index, object)
