"""Rows that are one oil, for the reader to report and the folds to keep together.

No rule depends on the order of the rows. Each leans toward grouping: two oils in one fold cost a
little training data, but one oil in two folds flatters every score.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtlib._shared.arrays import Array

FINGERPRINT = ["api", "rsb_scf_stb", "gas_gravity"]
_CONDITIONS = ["api", "temperature_f"]
_FEWEST_STEPS = 3
# In a longer table many oils share two values by chance, so that proves nothing.
_MOST_ROWS_TO_LEAN = 10_000
# How far, in logarithms, a step may lie from the straight line through its oil's other steps.
_OFF_THE_CURVE = {"pb_psia": 0.15, "gas_gravity": 0.1}
# How far two separator tests of one oil may differ: in °API, ln Rsb and ln gas gravity.
_BETWEEN_TESTS = (2.2, np.log(1.3), np.log(1.22))
_SAME_PB = 0.02
_MOST_TESTS, _FEWEST_SETS = 12, 3
_ALIKE_BY_CHANCE = 0.15  # more than the share of unrelated pairs of oils that are as close


def first_alike(keys: pd.DataFrame) -> pd.Series:
    """For each row, the label of the first row with the same keys."""
    labels = keys.index.to_series()
    return labels.groupby([keys[name] for name in keys], dropna=False).transform("first")


def _nothing() -> pd.Series:
    return pd.Series([], pd.Index([], np.intp), np.intp)


def pressure_steps(table: pd.DataFrame) -> pd.Series:
    """The rows that look like one oil at several gas-oil ratios, each with the first of them.

    They share an API and a temperature, and have three gas-oil ratios or more. Two are enough if
    the gas gravity is the same, or if most of the table comes in such sets. A further row that
    lies on a set's curve belongs to it, though its API or its temperature differs.
    """
    needed = [*_CONDITIONS, "rsb_scf_stb"]
    if not set(needed) <= set(table):
        return _nothing()
    rows = table.reindex(columns=[*needed, *_OFF_THE_CURVE]).astype(float).dropna(subset=needed)
    rows = rows.round(6)
    firsts = first_alike(rows[_CONDITIONS])
    ratios = rows["rsb_scf_stb"].groupby(firsts).transform("nunique")
    if len(rows) > _MOST_ROWS_TO_LEAN:
        is_step = (ratios >= _FEWEST_STEPS) & _gravity_is_smooth(rows, firsts)
    else:
        is_step = ratios >= (2 if (ratios > 1).mean() >= 0.5 else _FEWEST_STEPS)
    rest = rows.loc[~is_step & (ratios > 1), [*needed, "gas_gravity"]].dropna()
    keys = [*_CONDITIONS, "gas_gravity"]
    rest = rest[rest.duplicated(keys, keep=False)].drop_duplicates()
    steps = firsts[is_step]
    if len(shared := rest.loc[rest.duplicated(keys), keys].drop_duplicates()):
        has = pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(shared))
        steps = pd.concat([steps, first_alike(rows.loc[has, keys])])
    if len(rows) > _MOST_ROWS_TO_LEAN or steps.empty:
        return steps
    return pd.concat([steps, _stray_steps(rows, steps)])


def _gravity_is_smooth(rows: pd.DataFrame, sets: pd.Series) -> pd.Series:
    """Whether a set's gas gravity follows its gas-oil ratio, with at most the turns of a typo."""
    codes = pd.factorize(sets)[0]
    order = _sorting_order(rows["gas_gravity"].fillna(np.inf), rows["rsb_scf_stb"], sets)
    oil, ways = codes[order], np.sign(np.diff(rows["gas_gravity"].to_numpy()[order]))
    is_turn = (ways[1:] * ways[:-1] < 0) & (oil[2:] == oil[:-2])
    sizes = np.bincount(codes)
    turns = np.bincount(oil[2:][is_turn], minlength=len(sizes))
    return pd.Series((turns <= np.minimum(2, (sizes - 4) / 2))[codes], rows.index)


def _sorting_order(*keys: pd.Series) -> NDArray[np.int64]:
    """As `np.lexsort`, but by sorting integers, which is several times as fast."""
    order = places = np.arange(len(keys[0]), dtype=np.int64)
    for key in keys:
        ranks = pd.factorize(key.to_numpy(), sort=True)[0].astype(np.int64)
        order = order[np.sort(ranks[order] << 32 | places) & (2**32 - 1)]
    return order


def _stray_steps(rows: pd.DataFrame, steps: pd.Series) -> pd.Series:
    """For each set, the row nearest to its curve among those with its API or its temperature."""
    others = rows.drop(index=steps.index)
    if others.empty:
        return _nothing()
    conditions, curves = others[_CONDITIONS].to_numpy(), _logarithms(others)
    nearest, firsts = np.ones(len(others)), np.zeros(len(others), steps.dtype)
    own_conditions, own_curves = (
        rows.loc[steps.index, _CONDITIONS].to_numpy(),
        _logarithms(rows.loc[steps.index]),
    )
    for first, places in steps.groupby(steps).indices.items():
        if (shares := (conditions == own_conditions[places[0]]).any(axis=1)).any():
            distance = _distance_from_curve(own_curves[places], curves)
            distance[~shares | np.isnan(distance)] = np.inf
            best = distance.argmin()
            if distance[best] < nearest[best]:
                nearest[best], firsts[best] = distance[best], first
    return pd.Series(firsts, others.index)[nearest < 1]


def _logarithms(rows: pd.DataFrame) -> Array:
    values = rows[["rsb_scf_stb", *_OFF_THE_CURVE]].to_numpy()
    return np.log(np.where(values > 0, values, np.nan))


def _distance_from_curve(steps: Array, others: Array) -> Array:
    """In units of the distance allowed. NaN if there is nothing to compare."""
    distance = np.full(len(others), np.nan)
    for column, allowed in enumerate(_OFF_THE_CURVE.values(), 1):
        x, y = steps[~np.isnan(steps[:, 0] + steps[:, column])][:, [0, column]].T
        if len(set(x)) > 1:
            slope = (x - x.mean()) @ y / (len(x) * x.var())
            line = y.mean() + slope * (others[:, 0] - x.mean())
            distance = np.fmax(distance, np.abs(others[:, column] - line) / allowed)
    return distance


def steps_out_of_order(table: pd.DataFrame, steps: pd.Series) -> pd.Index:
    """Where an oil's gas-oil ratio rises with Pb at every step but one, the row to blame. If it
    could be either of two, both."""
    if "pb_psia" not in table or steps.empty:
        return _nothing().index
    rows = table.loc[steps.index, ["pb_psia", "rsb_scf_stb"]].assign(oil=steps).dropna()
    rows = rows.sort_values(["oil", "pb_psia", "rsb_scf_stb"])
    by_oil = rows.groupby("oil")["rsb_scf_stb"]
    rs, below, above = rows["rsb_scf_stb"], by_oil.shift(1), by_oil.shift(-1)

    def falls(lower: pd.Series, upper: pd.Series) -> pd.Series:
        return upper < 0.99 * lower

    has_one_fall = falls(below, rs).groupby(rows["oil"]).transform("sum") == 1
    is_to_blame = (falls(below, rs) | falls(rs, above)) & ~falls(below, above)
    return rows.index[has_one_fall & is_to_blame & (by_oil.transform("size") >= _FEWEST_STEPS)]


def near_repeats(table: pd.DataFrame) -> pd.Series:
    """Lone rows that match an oil of several rows in two of API, gas-oil ratio and gas gravity, as
    a mistyped row of that oil would; each with that oil's first row. A row may occur twice."""
    if not set(FINGERPRINT) <= set(table) or len(table) > _MOST_ROWS_TO_LEAN:
        return _nothing()
    rows = table[FINGERPRINT].astype(float).round(6).dropna()
    recurs = rows.duplicated(keep=False)
    lone = rows[~recurs].rename_axis("lone").reset_index()
    oils = rows[recurs].drop_duplicates().rename_axis("first").reset_index()
    matches = [_nothing()]
    for mistyped in FINGERPRINT:
        keys = [name for name in FINGERPRINT if name != mistyped]
        if (rows[keys].nunique() > 1).all():  # a value that every row has shows nothing
            # If several oils share the two values, that is common in this table.
            pairs = lone.merge(oils.drop_duplicates(keys, keep=False), on=keys)
            matches.append(pd.Series(pairs["first"].to_numpy(), pairs["lone"].to_numpy()))
    return pd.concat([match for match in matches if len(match)] or matches)


def separator_repeats(table: pd.DataFrame, however_few: bool = False) -> pd.Series:
    """Rows that look like one oil through several separator tests, each with the first of them.

    They share a temperature, and any Pb and well, and differ a little in API, gas-oil ratio and gas
    gravity. Two oils may do so too, so there are none unless most of the table comes in such sets.
    """
    columns = ["temperature_f", *FINGERPRINT]
    if not set(columns) <= set(table) or len(table) > _MOST_ROWS_TO_LEAN:
        return _nothing()
    rows = table[columns].astype(float).round(6)
    rows = rows[(rows[["rsb_scf_stb", "gas_gravity"]] > 0).all(axis=1)].dropna()
    tests = rows.drop_duplicates()
    pb = table.reindex(index=tests.index, columns=["pb_psia"])["pb_psia"].astype(float)
    wells = table.reindex(index=tests.index, columns=["well"])["well"].replace("", np.nan)
    wells = pd.Series(pd.factorize(wells)[0], tests.index, float).replace(-1, np.nan)
    sets, alike, pairs = pd.Series(tests.index, tests.index), 0, 0
    for _, own in tests[tests.duplicated("temperature_f", keep=False)].groupby("temperature_f"):
        if len(own) > _MOST_TESTS**2:  # one reservoir's temperature, given to all its oils
            continue
        values = np.column_stack([own["api"], np.log(own[["rsb_scf_stb", "gas_gravity"]])])
        is_alike = (np.abs(values[:, None] - values) <= _BETWEEN_TESTS).all(axis=2)
        for known, allowed in (
            (np.log(pb[own.index].to_numpy()), _SAME_PB),
            (wells[own.index].to_numpy(), 0),
        ):
            is_alike &= ~(np.abs(known[:, None] - known) > allowed)
        alike, pairs = alike + is_alike.sum() - len(own), pairs + len(own) * (len(own) - 1)
        sets[own.index] = own.index[_first_of_each_set(is_alike)]
    sizes = sets.groupby(sets).transform("size")
    are_repeats = sizes.between(2, _MOST_TESTS)
    is_common = are_repeats.sum() >= len(tests) / 2 and sets[are_repeats].nunique() >= _FEWEST_SETS
    is_common = is_common and alike >= _ALIKE_BY_CHANCE * pairs
    return sets[sizes > 1] if is_common or however_few else _nothing()


def _first_of_each_set(is_linked: NDArray[np.bool_]) -> NDArray[np.intp]:
    """For each row, the first that a chain of links reaches."""
    firsts = np.arange(len(is_linked))
    for _ in is_linked:
        firsts = np.where(is_linked, firsts, len(firsts)).min(axis=1)
    return firsts
