"""The separator tests in a table: one train of stages, several trains, or a test in each row."""

import itertools
import re

import numpy as np
import pandas as pd

from pvtlib._shared.lab_report import SeparatorTest
from pvtlib.errors import InputError
from pvtlib.units import ATMOSPHERE_PSIA, STANDARD_F, is_atmospheric

LAYOUTS = ("stages", "tests")
_STAGE = ["pressure_psia", "temperature_f", "gor_scf_stb", "gas_gravity"]
_TANK = ["tank_temperature_f", "tank_gor_scf_stb"]
_COLUMNS = [*_STAGE, *_TANK, "rs_scf_stb", "bo_rb_stb", "api", "total_gor_scf_stb"]
_ALIKE = 0.7  # the totals of one oil differ less than this between tests; a train's stages, more
_API_BETWEEN_TESTS = 4
_STAGE_VOLUME_FACTOR = 0.98, 2  # barrels of a stage's oil in a stock-tank barrel


def separator_tests(
    table: pd.DataFrame, saturation: float | None, rows_are: str, notes: list[str]
) -> list[SeparatorTest]:
    """`rows_are` is one of `LAYOUTS`, or empty if the values are to tell."""
    headers, labels = table.attrs["headers"], table.get("test")
    table = table.reindex(columns=_COLUMNS)
    highest = 0.98 * (saturation or np.inf)
    if labels is not None:
        names = labels.mask(labels == "").ffill().fillna("")
        trains = [rows for _, rows in table.groupby(names, sort=False)]
    elif rows_are == "tests" or (not rows_are and _is_a_test_in_each_row(table, highest)):
        trains = [table.iloc[[place]] for place in range(len(table))]
    else:
        trains = _trains(table)
    if rows_are == "tests" or len(trains) == len(table) > 1:
        trains = [_with_totals(rows, headers, notes) if len(rows) == 1 else rows for rows in trains]
    trains = [_on_stock_tank_basis(rows, highest, headers, notes) for rows in trains]
    return [_test(rows, highest, notes) for rows in trains]


def usual_choice(tests: list[SeparatorTest]) -> tuple[int, str]:
    """The number of the test that leaves the most oil, and how that was seen.

    A table needs both totals, so a test that lacks one, as when a column was not read, comes last.
    """
    reasons = {"bob_rb_stb": "has the least Bob", "gor_scf_stb": "has the least GOR"}
    counts = [len(reasons.keys() & test.totals.keys()) for test in tests]
    fullest = {n: test.totals for n, test in enumerate(tests, 1) if counts[n - 1] == max(counts)}
    among = " of those with the most totals" if len(fullest) < len(tests) else ""
    for total, reason in reasons.items():
        if all(total in totals for totals in fullest.values()):
            return min(fullest, key=lambda n: fullest[n][total]), reason + among
    return min(fullest), "is the first" + among


def _is_a_test_in_each_row(table: pd.DataFrame, highest_psia: float) -> bool:
    if len(table) < 2 or (table["pressure_psia"] > highest_psia).any():
        return False
    gor = table["total_gor_scf_stb"].fillna(table["gor_scf_stb"]).fillna(table["rs_scf_stb"])
    api, shrinkage = table["api"], table["bo_rb_stb"] - 1
    # A train ends in one oil. Tests give slightly different ones, whatever their separators' GORs.
    has_own_oil = api.notna().all() and 0 < api.max() - api.min() < _API_BETWEEN_TESTS
    if has_own_oil or table["tank_gor_scf_stb"].count() == len(table):
        gor = table["total_gor_scf_stb"]
    given = [values.dropna() for values in (gor, shrinkage) if values.notna().any()]
    if not all(len(values) > 1 and values.min() > _ALIKE * values.max() for values in given):
        return False
    if table[["api", "bo_rb_stb", "total_gor_scf_stb", "tank_gor_scf_stb"]].notna().all().any():
        return True
    if given and not (table["pressure_psia"].diff()[1:] < 0).all():
        raise InputError(
            "separator_test: is each row a test of its own, or a stage of one test? Write "
            "`separator_test: {file: ..., rows: tests}`, or `rows: stages`."
        )
    return False


def _trains(table: pd.DataFrame) -> list[pd.DataFrame]:
    """A rise in pressure starts another test, if the one before is complete."""
    steps = table["pressure_psia"].diff()
    if (steps[1:] > 0).all():
        return [table[::-1]]
    trains = [rows for _, rows in table.groupby((steps >= 0).cumsum())]
    for before, after in itertools.pairwise(trains):
        has_tank = is_atmospheric(before["pressure_psia"].iloc[-1]) or before["api"].notna().any()
        if not has_tank or (len(after) == 1 and after[["api", "bo_rb_stb"]].isna().all(axis=None)):
            raise InputError(
                f"separator_test: the pressure in row {after.index[0]} is not below the one before "
                "it. If another test starts there, number the tests in a column headed Test."
            )
    return trains


def _with_totals(row: pd.DataFrame, headers: dict[str, str], notes: list[str]) -> pd.DataFrame:
    """A test in one row. Its GOR is the whole test's, unless the headers say otherwise."""
    gor = row["gor_scf_stb"].fillna(row["rs_scf_stb"])
    header = headers.get("gor_scf_stb") or headers.get("rs_scf_stb", "")
    has_parts = {"total_gor_scf_stb", "tank_gor_scf_stb"} & headers.keys()
    row = row.assign(gor_scf_stb=gor, rs_scf_stb=np.nan)
    if "tank_temperature_f" not in headers:
        # A laboratory that prints one temperature has held both vessels at it.
        row = row.assign(tank_temperature_f=row["temperature_f"])
        notes.append("each test's stock tank is taken to be as warm as its separator")
    if has_parts or not header or re.search(r"(?i)sep|stage", header):
        return row
    notes.append(f"each row is a separator test, and {header!r} was read as its total GOR")
    return row.assign(total_gor_scf_stb=gor, gor_scf_stb=np.nan)


def _on_stock_tank_basis(
    train: pd.DataFrame, highest_psia: float, headers: dict[str, str], notes: list[str]
) -> pd.DataFrame:
    """Rsfb may be printed for each stage, beside a GOR that is per barrel of that stage's oil.

    A total, running or repeated, would not end lower than it began.
    """
    is_stage = train["pressure_psia"] <= highest_psia
    per_stb, plain = train["total_gor_scf_stb"][is_stage], train["gor_scf_stb"][is_stage]
    if per_stb.empty or per_stb.isna().any() or not 0 < per_stb.iloc[-1] < per_stb.iloc[0]:
        return train
    note = f"{headers['total_gor_scf_stb']!r} was read as each stage's gas per stock-tank barrel"
    if plain.notna().any():
        if not (per_stb / plain).dropna().between(*_STAGE_VOLUME_FACTOR).all():
            raise InputError(
                f"separator_test: {headers['gor_scf_stb']!r} and {headers['total_gor_scf_stb']!r} "
                "disagree. Name the one that has each stage's gas per stock-tank barrel, as in "
                "`separator_test: {file: ..., columns: {gor_scf_stb: HEADER, "
                "total_gor_scf_stb: ''}}`."
            )
        note += f", in place of {headers['gor_scf_stb']!r}"
    notes.append(note)
    train = train.copy()
    train.loc[is_stage, "gor_scf_stb"], train.loc[is_stage, "total_gor_scf_stb"] = per_stb, np.nan
    return train


def _test(table: pd.DataFrame, highest_psia: float, notes: list[str]) -> SeparatorTest:
    """A row at the saturation pressure holds totals alone."""
    for row in table.index[table["pressure_psia"].diff() >= 0]:
        raise InputError(
            f"separator_test: the pressure in row {row} is not below the one before it."
        )
    is_feed = table["pressure_psia"] > highest_psia
    feed, stages = table[is_feed].max(), table[~is_feed].copy()
    if stages.empty or not is_atmospheric(stages["pressure_psia"].iloc[-1]):
        tank_f, tank_gor = table[_TANK].max()
        if np.isnan(tank_f):
            tank_f = STANDARD_F
            notes.append("the separator test has no stock-tank row, so one at 60 °F is assumed")
        stages.loc[0, _STAGE[:3]] = ATMOSPHERE_PSIA, tank_f, tank_gor
    elif table[_TANK].notna().any(axis=None):
        notes.append(
            "a separator test has a stock-tank row, so its stock-tank columns are not used"
        )
    for row in stages.index[stages["temperature_f"].isna()]:
        raise InputError(f"separator_test: the stage in row {row} has no temperature.")
    volumes = stages["bo_rb_stb"].dropna()
    # Among the stages, a lone volume factor is the whole test's; several are each stage's own.
    lone = volumes.iloc[0] if len(volumes) == 1 and np.isnan(feed["bo_rb_stb"]) else np.nan
    if stages["gor_scf_stb"].isna().all() and stages["rs_scf_stb"].iloc[-1] > 0:
        stages["gor_scf_stb"] = stages["rs_scf_stb"]
        notes.append(
            "the separator test's Rs does not end at 0, so it was read as each stage's gas"
        )
    if len(volumes) > 1 and np.isnan(feed["bo_rb_stb"]):
        notes.append(
            "the separator stages' own volume factors are not used. Give the whole test's in a "
            "row at the saturation pressure"
        )
    totals = pd.Series(
        {
            "gor_scf_stb": feed[["rs_scf_stb", "gor_scf_stb"]].max(),
            "bob_rb_stb": feed["bo_rb_stb"],
            "api": table["api"].ffill().iloc[-1],
            "gas_gravity": feed["gas_gravity"],
        }
    ).fillna({"gor_scf_stb": table["total_gor_scf_stb"].max(), "bob_rb_stb": lone})
    totals = totals.fillna({"gor_scf_stb": stages["gor_scf_stb"].sum(skipna=False)})
    return SeparatorTest(stages[_STAGE].dropna(axis=1, how="all"), totals.dropna().to_dict())
