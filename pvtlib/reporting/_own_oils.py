"""The reader's own table, in a notebook that otherwise runs on a publication's oils."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pandas as pd

from pvtlib.errors import InputError
from pvtlib.io import OilTable, read_oils
from pvtlib.lab import screen_oils, steps_to_separator_basis
from pvtlib.reporting._show import show


def own_oils(
    data: str | Path | pd.DataFrame,
    columns: Mapping[str, str],
    units: Mapping[str, str],
    sheet: str,
    constants: Mapping[str, float | str],
) -> OilTable | None:
    """Read a table as a regional study does, and show how it was read and what is doubtful.

    Parameters
    ----------
    data : str, Path or DataFrame
        A file, a bundled region's name or a table; or "" for none.
    columns, units, sheet, constants
        As for `io.read_oils`. Give {} or "" where there is nothing to say.

    Returns
    -------
    OilTable or None
        The oils in field units, or None if `data` is "".

    Examples
    --------
    >>> from pvtlib import reporting
    >>> oils = reporting.own_oils("malaysia", {}, {}, "", {})  # doctest: +SKIP
    """
    if isinstance(data, str) and not data:
        if columns or units or sheet or constants:
            raise InputError("columns, units, sheet and constants describe a table. Give data too.")
        return None
    oils = read_oils(data, columns=columns, units=units, sheet=sheet or None, constants=constants)
    converted, conversions = steps_to_separator_basis(oils.data)
    oils = replace(oils, data=converted, notes=[*oils.notes, *conversions])
    screening = screen_oils(oils.data)
    unread = [f"Not used: {', '.join(oils.unread_headers)}."] if oils.unread_headers else []
    heading = f"How {oils.name} was read"
    show(oils.table(), [*oils.notes, *unread], heading=heading, notes=screening.warnings)
    doubts = [str(finding) for finding in (*oils.findings, *screening.findings)]
    show(doubts, fold=f"Doubtful values: {len(doubts)}")
    return oils
