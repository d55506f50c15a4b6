"""Which rows are the same oil, and splits and resamples that keep each oil whole."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from pvtlib._shared.arrays import Array, Indices, Mask
from pvtlib._shared.same_oil import (
    FINGERPRINT,
    first_alike,
    near_repeats,
    pressure_steps,
    separator_repeats,
)
from pvtlib.errors import InputError
from pvtlib.learning._problems.fields import field_column, name_keys, with_standard_labels
from pvtlib.quantities import QUANTITIES

_FEWEST_SETS = 5


def oil_groups(table: pd.DataFrame) -> Indices:
    """Number the oils. The order of the rows does not matter, and in doubt rows are grouped.

    Rows are one oil if they share a sample or well name, or the same API, gas-oil ratio and gas
    gravity; a row that lacks some of the three is matched on the rest. So are the pressure steps
    of one oil, which share an API and a temperature, and a row that one typo would explain.
    Oils with names of their own are not joined by one value, such as two dead oils' API. A name
    that recurs in another field is another oil. Where most of a table comes in sets of rows with
    one temperature and nearly one API, gas-oil ratio and gas gravity, each set is one oil's
    separator tests.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard columns and in field units, such as `io.read_oils(...).data`.

    Returns
    -------
    array
        For each row, its oil's number, from 0.

    Examples
    --------
    >>> wells = pd.DataFrame({"well": ["A", "B", "a ", "C", ""], "api": [30, 35, 31, 30, 35]})
    >>> oil_groups(wells).tolist()
    [0, 1, 0, 2, 1]
    """
    table = with_standard_labels(table.reset_index(drop=True))
    links = [pd.Series(table.index), pressure_steps(table), near_repeats(table)]
    links.append(separator_repeats(table))
    is_named, names_recur = pd.Series(False, table.index), False
    for label in table.columns.intersection(["sample", "well"]):
        names = name_keys(table[label])
        names = names[names != ""]
        is_named[names.index] = True
        if not names.is_unique:
            fields = name_keys(field_column(table))[names.index]
            fields = fields.mask(names.isin(names[fields == ""]), "")  # it may be any of them
            links.append(first_alike(pd.DataFrame({"name": names, "field": fields})))
            names_recur = True
    fingerprints = table[table.columns.intersection(FINGERPRINT)].round(6)
    present, varies = fingerprints.notna(), fingerprints.max() > fingerprints.min()
    for pattern in present.drop_duplicates().to_numpy():
        if not pattern.any():
            continue
        firsts = first_alike(fingerprints.loc[:, pattern].dropna())
        joins = (present == pattern).all(axis=1)
        is_joined = firsts.isin(firsts[joins])
        if pattern.sum() < len(FINGERPRINT) and (pattern & varies).sum() < 2:
            named = table[joins & is_named]
            is_joined &= firsts.isin(firsts[~is_named])
            links += [_repeated_measurements(named)]
            links += [] if names_recur else [_temperature_series(named)]
        links.append(firsts[is_joined])
    return _connected(links, len(table))


def marks_of_an_oil(X: pd.DataFrame) -> list[str]:
    """Two inputs that keep their values together over sets of rows, as an oil's own properties do
    over its pressure steps; or else none. The settings of a test vary independently."""
    counts = X.nunique()
    recurring = [name for name in X if _FEWEST_SETS <= counts[name] <= len(X) / 2]
    for pair in map(list, combinations(recurring, 2)):
        sets = len(X[pair].drop_duplicates())
        if sets <= min(len(X) / 2, 1.25 * counts[pair].max(), 2 * counts[pair].min()):
            return pair
    return []


def with_equal_rows_joined(oils: Indices, rows: pd.DataFrame) -> Indices:
    links = [first_alike(pd.DataFrame(oils)), first_alike(rows.reset_index(drop=True))]
    return _connected(links, len(oils))


def _connected(links: list[pd.Series], rows: int) -> Indices:
    """Number the sets of rows that are linked. A link's index and values are places of rows."""
    edges = pd.concat([link for link in links if len(link)] or links)
    graph = coo_array((np.ones(len(edges)), (edges.index, edges)), shape=(rows, rows))
    return connected_components(graph, directed=False)[1].astype(np.intp)


def _repeated_measurements(rows: pd.DataFrame) -> pd.Series:
    """Rows that are equal in every number, if there are enough numbers to rule out chance."""
    numbers = rows[rows.columns.intersection(list(QUANTITIES))]
    numbers = numbers[numbers.count(axis=1) > 2]
    return first_alike(numbers) if len(numbers) else pd.Series()


def _temperature_series(rows: pd.DataFrame) -> pd.Series:
    """The rows of one API at several temperatures, if the names only tell the rows apart: they are
    plain numbers, or most of the rows come in such series."""
    names = rows[rows.columns.intersection(["sample", "well"])].astype(str)
    are_numbers = all(names[label].str.fullmatch(r"[\d.]*").all() for label in names)
    rows = rows.reindex(columns=["api", "temperature_f"]).dropna().round(6)
    firsts = first_alike(rows[["api"]])
    by_api = rows["temperature_f"].groupby(firsts)
    temperatures = by_api.transform("nunique")
    in_series = (temperatures > 1) & (temperatures == by_api.transform("size"))
    return firsts[(temperatures > 1) & (are_numbers or in_series.mean() >= 0.5)]


def number_oils(groups: ArrayLike | None, rows: int) -> Indices:
    """Groups as 0, 1, 2, ... Without groups, each row is an oil."""
    if groups is None:
        return np.arange(rows)
    labels = np.asarray(groups)
    if labels.shape != (rows,):
        raise InputError(f"groups must hold one label for each of the {rows} rows.")
    return pd.factorize(labels, use_na_sentinel=False)[0]


def oil_weights(oils: Indices) -> Array:
    """For each row, its share of its oil."""
    return 1 / np.bincount(oils)[oils]


def oil_folds(oils: Indices, folds: int, rng: np.random.Generator) -> Iterator[Mask]:
    """Deal the shuffled oils into folds; fewer folds if there are fewer oils."""
    count = int(oils.max()) + 1
    fold_of_row = (rng.permutation(count) % folds)[oils]
    return (fold_of_row == fold for fold in range(min(folds, count)))


def resample_oils(oils: Indices, rng: np.random.Generator) -> Indices:
    """How many times a bootstrap sample of whole oils holds each row."""
    count = int(oils.max()) + 1
    copies = np.bincount(rng.integers(count, size=count), minlength=count)
    return copies[oils]
