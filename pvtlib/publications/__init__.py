"""The publications recomputed: their tables beside our values, and a verdict on each claim.

`aut`, `illinois` and `thesis` each have `claims()`. `dl_paper`, `illinois_eos` and `manual_fluids`
judge the equation-of-state studies. `claims` holds the rule that decides every verdict.
"""

import pandas as pd

from pvtlib._shared.workbook import WORKBOOK, published_table
from pvtlib.errors import unknown_name

SOURCES = ("aut", "dl_paper", "illinois", "manual", "thesis")


def printed_tables(source: str) -> dict[str, pd.DataFrame]:
    """The bundled tables of a publication, as it prints them.

    Parameters
    ----------
    source : str
        "aut", "dl_paper", "illinois", "manual" or "thesis".

    Returns
    -------
    dict of DataFrame
        The tables by name. data/README.md gives their units.

    Examples
    --------
    >>> printed_tables("aut")["table_2"]["pb_psia"].tolist()[:3]
    [400, 550, 650]
    """
    if source not in SOURCES:
        raise unknown_name("source", source, SOURCES)
    names = sorted(path.stem for path in (WORKBOOK / "data" / source).glob("*.csv"))
    return {name: published_table(f"{source}/{name}", ["table"]) for name in names}
