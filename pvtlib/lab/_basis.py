"""A table of stacked liberations, per stock-tank barrel wherever a separator test allows."""

from typing import NamedTuple

import pandas as pd

from pvtlib._shared.text import count
from pvtlib.units import is_atmospheric

_TEST = ["separator_rsb_scf_stb", "separator_bob_rb_stb"]
_VOLUMES = ["pressure_psia", "pb_psia", "rs_scf_stb", "rsb_scf_stb", "bo_rb_stb", "bob_rb_stb"]
_MOST_NAMED = 5


class Converted(NamedTuple):
    """The table, and sentences on which oils were converted and which could not be."""

    data: pd.DataFrame
    notes: list[str]

    def table(self) -> pd.DataFrame:
        return self.data


def steps_to_separator_basis(table: pd.DataFrame) -> Converted:
    """Convert Rs and Bo of each oil that is on the differential basis and has a separator test.

    This is Al-Marhoun's (2003) conversion, as in `to_separator_basis`: Rs is scaled to the test's
    Rsb, and Bo is stretched from the dead oil's to the test's Bob. Above the bubble point, and for
    an oil with no atmospheric stage, Bo is scaled by the ratio of the two Bob.

    Parameters
    ----------
    table : DataFrame
        Pressure steps in field units, such as `io.read_oils(file).data`.

    Returns
    -------
    Converted
        The converted table as `data`, and `notes` on which oils were converted.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> steps = io.read_oils("liberations").data
    >>> lab.steps_to_separator_basis(steps).data["basis"].iloc[0]
    'separator'
    """
    if not {"basis", "sample"} <= set(table):
        return Converted(table, [])
    rows = table.reindex(columns=[*_TEST, *_VOLUMES]).astype(float)
    pressure, pb, rs, rsb, bo, bob = (rows[name] for name in _VOLUMES)
    new_rsb, new_bob = (rows[name] for name in _TEST)
    oil = table["sample"].to_numpy()
    has_rs, has_bo = (
        v.notna().groupby(oil).transform("any") for v in (rs.fillna(rsb), bo.fillna(bob))
    )
    dead = bo.where(is_atmospheric(pressure)).groupby(oil).transform("mean")
    is_tested = rows[_TEST].notna().any(axis=1)
    is_differential = table["basis"] == "differential"
    can = is_differential & is_tested
    can &= (~has_rs | (new_rsb / rsb).notna()) & (~has_bo | (new_bob / bob).notna())
    stretched = dead + (bo - dead) * (new_bob - dead) / (bob - dead)
    is_stretched = (pressure < pb) & (dead < bob) & (dead < new_bob)
    converted = {
        "rs_scf_stb": rs / rsb * new_rsb,
        "rsb_scf_stb": new_rsb,
        "bo_rb_stb": stretched.where(is_stretched, bo / bob * new_bob),
        "bob_rb_stb": new_bob,
        "basis": "separator",
    }
    data = table.assign(**{n: table[n].mask(can, v) for n, v in converted.items() if n in table})
    groups = {
        "Rs and Bo are converted from the differential basis to the separator test's for {}.": can,
        "Rs and Bo stay on the differential basis, which usually overstates both, for {}: a "
        "conversion needs Rsb and Bob from both tests.": is_differential & ~can & (has_rs | has_bo),
        "The separator test is not used for {}, whose basis is unknown. If the stages are a "
        "liberation's, give --set basis=differential.": is_tested & (table["basis"] == "unknown"),
    }
    notes = []
    for text, chosen in groups.items():
        if names := list(dict.fromkeys(map(str, table["sample"][chosen]))):
            listed = "; ".join(names) if len(names) <= _MOST_NAMED else count(len(names), "oil")
            notes.append(text.format(listed))
    return Converted(data, notes)
