"""Taking named columns from a table."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from pvtlib._shared.notes import Note
from pvtlib.errors import InputError
from pvtlib.quantities import QUANTITIES, RECOMBINED_PB


def require_columns(table: pd.DataFrame, columns: Iterable[str], purpose: str) -> None:
    if RECOMBINED_PB in (columns := list(columns)) and RECOMBINED_PB not in table:
        raise InputError(
            f"{purpose} needs a gas analysis, and no row has one. Add the solution gas's mole "
            "fractions, in columns such as y_n2, y_c1, y_c2 and y_c3."
        )
    missing = [
        f"{name} ({QUANTITIES[name].label})" if name in QUANTITIES else name
        for name in columns
        if name not in table
    ]
    if missing:
        text = f"{purpose} needs a column that is missing: {', '.join(missing)}."
        raise InputError(Note(text, flags=" Add it, or point to it with --column NAME=HEADER."))


def as_arrays(table: pd.DataFrame, names: Iterable[str] | None = None) -> dict[str, Any]:
    """For many correlations in turn: taking a column from pandas costs more than a formula.
    Columns that are named come as floats, and by default all come as they are."""
    if names is None:
        return {name: column.to_numpy() for name, column in table.items()}
    return {name: table[name].to_numpy(float) for name in names}
