"""Which rows of a table are the pressure steps of one oil, and what they tell of that oil.

Nothing is extrapolated.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from pvtlib.io._headers.oil_columns import AT_BUBBLE_POINT, MARK
from pvtlib.units import (
    AIR_MOLECULAR_WEIGHT,
    FT3_PER_BBL,
    SCF_PER_LBMOL,
    WATER_LB_FT3,
    api_gravity,
    is_atmospheric,
)

# An oil has one value of each, so where one changes another oil begins.
OWN_VALUES = ("api", "temperature_f", "pb_psia", *AT_BUBBLE_POINT.values(), "mu_od_cp")
_FEWEST_IN_A_RUN = 3
_MOST_FALLS = 0.25  # of the steps, in which Rs may fall as the pressure rises
_AIR_LB_PER_SCF = AIR_MOLECULAR_WEIGHT / SCF_PER_LBMOL
_SAME_RS = 1e-3  # of Rsb
_LEAST_GAS_WEIGHED = 0.5  # of Rsb


def number_stacked_oils(rows: pd.DataFrame) -> pd.Series | None:
    """The oil of each row, from 0. None if these are separate measurements, and not steps.

    Rows are split by name, by the oils' own values, and where the pressure starts again.
    """
    names = names_of(rows)
    own = rows[rows.columns.intersection(OWN_VALUES)].round(6)
    keys = own.dropna(axis=1).join(names).assign(table=0)
    is_identified = not names.columns.empty or bool({"api", "pb_psia", "rsb_scf_stb"} & set(keys))
    # These may be a stage's or an oil's. If every value recurs, they are the oil's.
    for name in rows.columns.intersection(["gas_gravity", "rs_scf_stb"]):
        with_it = keys.join(rows[name])
        if rows[name].notna().all() and with_it.duplicated(keep=False).all():
            keys = with_it
    groups = keys.groupby(list(keys), sort=False, dropna=False).ngroup()
    if not is_identified:
        groups = (groups != groups.shift()).cumsum()
    if groups.duplicated(keep=False).mean() < 0.5:
        return None
    groups = groups.sort_values(kind="stable")
    rows = rows.loc[groups.index]
    runs = _runs(groups, rows["pressure_psia"])
    if is_identified:
        runs = _rejoined(runs, groups, rows)
    known = own.loc[groups.index].groupby(runs).ffill()
    changes = (known.groupby(runs).diff().abs() > 0).any(axis=1)
    oils = ((runs != runs.shift()) | changes).cumsum().sort_index()
    oils[:] = pd.factorize(oils)[0]
    stages = rows["pressure_psia"].groupby(oils).transform("nunique")
    share = (
        (stages > 1).mean() / 0.5 if is_identified else (stages >= _FEWEST_IN_A_RUN).mean() / 0.8
    )
    if share < 1 or ("rs_scf_stb" in rows and falling_rs(rows, oils).mean() > _MOST_FALLS):
        return None
    return oils


def names_of(rows: pd.DataFrame) -> pd.DataFrame:
    """Each name holds until the next. A column that only numbers the rows names nothing."""
    names = rows[rows.columns.intersection(["sample", "well"])].replace("", np.nan).ffill()
    names = names.dropna(axis=1, how="all")
    return names.loc[:, [not names[name].is_unique for name in names]]


def falling_rs(rows: pd.DataFrame, oils: pd.Series) -> pd.Series:
    """For each stage but an oil's lowest, whether it holds less gas than the stage below."""
    rs = rows.sort_values("pressure_psia")["rs_scf_stb"].dropna()
    below = rs.groupby(oils).shift().dropna()
    return rs[below.index] < 0.99 * below


def _runs(groups: pd.Series, pressures: pd.Series) -> pd.Series:
    """Numbered stretches in which the pressure only falls or only rises."""
    steps = np.sign(pressures.diff()).where(groups == groups.shift()).tolist()
    starts, way = [], 0.0
    for step in steps:
        is_start = math.isnan(step) or step * way < 0
        starts.append(is_start)
        way = 0.0 if is_start else way or step
    return pd.Series(starts, groups.index).cumsum()


def _rejoined(runs: pd.Series, groups: pd.Series, rows: pd.DataFrame) -> pd.Series:
    """An oil stays whole if its rows are in no order, or its runs are parts of one experiment."""
    pressures = rows["pressure_psia"]

    def span(by: pd.Series) -> pd.Series:
        return pressures.groupby(by).transform("max") - pressures.groupby(by).transform("min")

    def summed(values: pd.Series) -> pd.Series:
        return values.where(~runs.duplicated(), 0).groupby(groups).transform("sum")

    sizes = groups.groupby(groups).transform("size")
    is_whole = sizes < _FEWEST_IN_A_RUN * runs.groupby(groups).transform("nunique")
    is_whole |= summed(span(runs)) <= 1.001 * span(groups)
    measured = rows[rows.columns.intersection(list(AT_BUBBLE_POINT))].notna()
    if not measured.columns.empty:
        runs_with = measured.groupby(runs).transform("sum").gt(1).astype(int).apply(summed)
        is_whole |= runs_with.max(axis=1) <= 1
    return runs.mask(is_whole, runs.groupby(groups).transform("first"))


class Derivation(NamedTuple):
    """`values` has each oil for which it can be made, and `how` says how, for all or for each."""

    name: str
    values: pd.Series
    how: str | pd.Series


def derivations(stages: pd.DataFrame, residual_g_cc: pd.Series) -> Iterator[Derivation]:
    """In order of preference. Each must be entered in `stages` before the next is asked for.

    `stages` has the column `oil`, and each oil's rows by falling pressure.
    """
    yield from _bubble_points(stages)
    pressure, pb, rs = stages["pressure_psia"], stages["pb_psia"], stages["rs_scf_stb"]
    for name, saturated in AT_BUBBLE_POINT.items():
        yield Derivation(saturated, _first(stages, name, at_bubble_point(stages)), "at Pb")
    yield Derivation("rsb_scf_stb", _first(stages, "rs_scf_stb", pressure > pb), "above Pb")
    is_dead = is_atmospheric(pressure) & ~(rs > 0.02 * stages["rsb_scf_stb"])
    yield Derivation("mu_od_cp", _first(stages, "mu_o_cp", is_dead), "at one atmosphere")
    yield _gas_gravity(stages)
    yield Derivation("api", api_gravity(residual_g_cc), "from the residual oil at 60 °F")
    yield from _api_by_mass_balance(stages, is_dead)


def at_bubble_point(stages: pd.DataFrame) -> pd.Series:
    """To within the rounding of a pressure."""
    return (stages["pressure_psia"] - stages["pb_psia"]).abs() <= 0.5 + 1e-4 * stages["pb_psia"]


def _first(stages: pd.DataFrame, name: str, where: pd.Series) -> pd.Series:
    return stages[name][where].groupby(stages["oil"]).first().dropna()


def _bubble_points(stages: pd.DataFrame) -> Iterator[Derivation]:
    oil, pressure = stages["oil"], stages["pressure_psia"]
    yield Derivation("pb_psia", _first(stages, "pressure_psia", stages[MARK]), "as marked")
    rs = stages["rs_scf_stb"]
    top = rs.groupby(oil).transform("max")
    rises = rs.groupby(oil).transform("min") < (1 - _SAME_RS) * top
    # A table that stops short of a known Rsb has not reached the bubble point.
    is_full = rises & (rs >= (1 - _SAME_RS) * top) & ~(top < 0.99 * stages["rsb_scf_stb"])
    # If Bo peaks on a row whose Rs is blank, the rows with an Rs miss the bubble point.
    bo = stages["bo_rb_stb"]
    rises &= ~(
        bo.where(rs.isna()).groupby(oil).transform("max")
        > bo.where(rs.notna()).groupby(oil).transform("max")
    )
    lowest = pressure[is_full & rises].groupby(oil).min()
    is_highest = lowest == pressure.groupby(oil).max()[lowest.index]
    how = is_highest.map(
        {False: "where Rs stops rising", True: "the highest pressure, taken as saturated"}
    )
    yield Derivation("pb_psia", lowest, how)
    for name, sign, where in (
        ("bo_rb_stb", 1, "where Bo is largest"),
        ("mu_o_cp", -1, "where the viscosity is least"),
        ("rho_o_lb_ft3", -1, "where the density is least"),
    ):
        values = (sign * stages[name][~rises]).dropna()
        by_oil = values.groupby(oil)
        peak = by_oil.transform("max")
        turns = (peak > by_oil.transform("first")) & (peak > by_oil.transform("last"))
        turns &= (values == peak).groupby(oil).transform("sum") == 1
        at_peak = values.index[turns & (values == peak)]
        yield Derivation("pb_psia", pressure[at_peak].groupby(oil).first(), where)


def _gas_gravity(stages: pd.DataFrame) -> Derivation:
    oil, gravity = stages["oil"], stages["stage_gas_gravity"]
    rs = stages["rs_scf_stb"].mask(
        stages["pressure_psia"] >= stages["pb_psia"], stages["rsb_scf_stb"]
    )
    before = rs.groupby(oil).ffill().groupby(oil).shift().fillna(stages["rsb_scf_stb"])
    released = (before - rs).where(gravity.notna()).clip(lower=0)
    weighed = released.groupby(oil).sum()
    share = weighed / stages["rsb_scf_stb"].groupby(oil).first()
    share = share[share >= _LEAST_GAS_WEIGHED]
    how = share.map(
        lambda part: (
            "from the stages' gases"
            + (
                f", but only the first {100 * part:.0f} % of the gas, so likely too low"
                * (part < 0.995)
            )
        )
    )
    mean = (released * gravity).groupby(oil).sum() / weighed
    return Derivation("gas_gravity", mean[share.index], how)


def _api_by_mass_balance(stages: pd.DataFrame, is_dead: pd.Series) -> Iterator[Derivation]:
    """A stage's oil weighs as much as its residual oil and the gas still in it."""
    oil, rs = stages["oil"], stages["rs_scf_stb"]
    mass = stages["rho_o_lb_ft3"] * stages["bo_rb_stb"]
    residual = mass[is_dead].groupby(oil).last().dropna()
    yield Derivation(
        "api", api_gravity(residual / WATER_LB_FT3), "from the residual oil's density and Bo"
    )
    gravity = stages["stage_gas_gravity"].fillna(stages["gas_gravity"])
    gas = rs * gravity * _AIR_LB_PER_SCF / FT3_PER_BBL
    lowest = (mass - gas).groupby(oil).last().dropna()
    how = "by a mass balance on the lowest stage, as there is no residual oil"
    with np.errstate(divide="ignore"):
        yield Derivation("api", api_gravity(lowest / WATER_LB_FT3), how)
