"""Interaction coefficients: a matrix or its triangle, a list of pairs, or a mapping."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from pvtlib._shared.components import standard_name
from pvtlib._shared.files import read_bytes
from pvtlib._shared.lab_report import KIJ
from pvtlib.errors import InputError, unknown_name
from pvtlib.io._files.grid import Cell
from pvtlib.io._files.numbers import detect_style, is_number
from pvtlib.io._headers.layout import candidate_grids

Pair = tuple[Any, Any, Cell]


def pairs_in_mapping(entry: dict[Any, Any]) -> list[Pair]:
    if not all(isinstance(row, dict) for row in entry.values()):
        raise InputError("kij must be a file's name, or pairs such as {C1: {C7+: 0.04}}.")
    return [(a, b, str(value)) for a, row in entry.items() for b, value in row.items()]


def pairs_in_file(path: Path, sheet: str | None, notes: list[str]) -> list[Pair]:
    grids = candidate_grids(read_bytes(path), sheet, notes)
    if len(grids) > 1:
        raise InputError(f"kij: {path.name} has several sheets. Write {{file: ..., sheet: NAME}}.")
    (grid,) = grids.values()
    grid.refuse_if_cut()
    typed = [[c.strip() if isinstance(c, str) else c for c in row] for row in grid]
    rows = [row for row in typed if sum(cell != "" for cell in row) > 1]
    if len(rows) < 2 and not (rows and is_number(rows[0][-1])):
        raise InputError(f"kij: {path.name} needs the components across its top and down its side.")
    if all(len(row) > 2 and row[1] and not is_number(row[1]) and not any(row[3:]) for row in rows):
        return [(a, b, value) for a, b, value, *_ in rows[0 if is_number(rows[0][2]) else 1 :]]
    return list(_matrix(rows, path.name))


def _matrix(rows: list[list[Cell]], file: str) -> Iterator[Pair]:
    header, *body = rows
    for name, *cells in body:
        if any(cell != "" for cell in cells[len(header) - 1 :]):
            raise InputError(f"kij: in {file}, the row of {name} is longer than the header.")
        yield from ((name, b, c) for b, c in zip(header[1:], cells, strict=False) if c != "")


def with_kij(composition: pd.DataFrame, pairs: list[Pair], notes: list[str]) -> pd.DataFrame:
    """With a column for each component that has a value, NaN where a pair has none."""
    if composition.empty:
        raise InputError("kij needs a composition.")
    names = [standard_name(text) for text in composition["component"]]
    style, given = detect_style(cell for *_, cell in pairs), dict[tuple[str, str], float]()
    for *typed, cell in pairs:
        a, b = (standard_name(str(text)) for text in typed)
        for name in {a, b} - set(names):
            raise unknown_name("component in kij:", name, names)
        value = style.parse(cell)
        if value is None or abs(value) >= 1 or (a == b and abs(value) > 0):
            raise InputError(
                f"the kij of {a} with {b} is {cell!r}. It must lie between -1 and 1, and be 0 for "
                "a component with itself."
            )
        if a == b or math.isnan(value):
            continue
        if (earlier := given.setdefault((a, b), value)) != value:
            # A triangle may be filled up with zeros.
            if earlier and value:
                raise InputError(f"the kij of {a} with {b} is both {earlier:g} and {value:g}.")
            value = earlier or value
        given[a, b] = given[b, a] = value
    if lacking := (len(names) * (len(names) - 1) - len(given)) // 2:
        notes.append(f"{lacking} pairs of components have no kij, and keep the usual values")
    columns = {KIJ + b: [given.get((a, b), math.nan) for a in names] for b in names}
    own = pd.DataFrame(columns, composition.index).dropna(axis=1, how="all")
    return pd.concat([composition, own], axis=1)
