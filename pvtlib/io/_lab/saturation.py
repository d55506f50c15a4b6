"""The saturation pressure of a report, and whether it is a bubble or a dew point."""

from collections.abc import Mapping

import pandas as pd

from pvtlib.errors import InputError

KEYS = {"saturation_pressure": "", "bubble_point": "bubble", "dew_point": "dew"}
_SAME = 0.005


def saturation_of(
    scalars: Mapping[str, float], tables: Mapping[str, pd.DataFrame], notes: list[str]
) -> tuple[float | None, str]:
    """What the fluid file states comes first, then a mark such as (Pdew), then the values."""
    stated = [key for key in KEYS if key in scalars]
    if len(stated) > 1:
        raise InputError(f"give only one of {' and '.join(stated)}.")
    marks = [mark for table in tables.values() for mark in table.attrs.pop("marks", ())]
    pressure = scalars[stated[0]] if stated else None
    if pressure is None and (found := [p for p, _ in marks] + _in_the_values(tables)):
        pressure = float(found[0])
        notes.append(f"the saturation pressure, {pressure:.5g} psia, was taken from the tables")
    for marked in {p for p, _ in marks if pressure and abs(p / pressure - 1) > _SAME}:
        notes.append(
            f"a table marks {marked:.5g} psia as saturated, but {pressure:.5g} psia is used"
        )
    told = [kind for kind in (*map(KEYS.get, stated), *(kind for _, kind in marks)) if kind]
    kinds = list(dict.fromkeys(told + _implied(tables)))
    if len(kinds) > 1:
        notes.append(
            f"it is taken for a {kinds[0]} point, though a table tells of a {kinds[1]} point"
        )
    return pressure, kinds[0] if kinds else ""


def _in_the_values(tables: Mapping[str, pd.DataFrame]) -> list[float]:
    found = []
    if "relative_volume" in (expansion := tables.get("constant_composition", ())):
        found += list(expansion["pressure_psia"][expansion["relative_volume"] == 1][-1:])
    if "bo_rb_stb" in (liberation := tables.get("differential_liberation", ())):
        found.append(liberation["pressure_psia"][liberation["bo_rb_stb"].idxmax()])
    if "produced_pct" in (depletion := tables.get("constant_volume_depletion", ())):
        found += list(depletion["pressure_psia"][depletion["produced_pct"] == 0][-1:])
    return found


def _implied(tables: Mapping[str, pd.DataFrame]) -> list[str]:
    """A volatile oil is depleted too, but its cell starts full of liquid."""
    kinds = ["bubble"] if "differential_liberation" in tables else []
    for name in ("constant_volume_depletion", "constant_composition"):
        if "liquid_pct" in tables.get(name, ()):
            first = tables[name]["liquid_pct"].dropna().iloc[0]
            kinds += ["bubble"] if first > 70 else ["dew"] if first < 40 else []
        elif name == "constant_volume_depletion" and name in tables and not kinds:
            kinds.append("dew")
    return kinds
