"""The rows that head a table: its headers, the groups above or words below them, and its units."""

from collections.abc import Mapping
from itertools import zip_longest
from typing import NamedTuple

from pvtlib.errors import InputError
from pvtlib.io._grid import HEADING_ROWS, Grid, Row
from pvtlib.io._headers import is_unit, known_names, recognise
from pvtlib.io._numbers import is_number
from pvtlib.io._terms import terms_of, words
from pvtlib.io._vocabulary import Vocabulary


class Heading(NamedTuple):
    """`rows` are as they were typed, and the data start at the place `end`."""

    headers: list[str]
    rows: list[list[str]]
    end: int


def texts_of(row: Row) -> list[str]:
    return [str(cell).strip() for cell in row]


def header_row(vocabulary: Vocabulary, grid: Grid, chosen: Mapping[str, str]) -> tuple[int, int]:
    """The most known headers that a row has, and that row's place."""
    counts = [len(known_names(vocabulary, texts_of(row), chosen)) for row in grid.top()]
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def read_heading(
    vocabulary: Vocabulary, grid: Grid, start: int, chosen: Mapping[str, str]
) -> Heading:
    headers = texts_of(grid[start])
    typed, end, named = [headers], start + 1, set(map(str.strip, chosen.values()))
    if start and _are_groups(above := _spread(grid, start - 1), headers):
        headers = _joined(vocabulary, above, headers, headers, named)
    for place in range(end, min(len(grid), start + HEADING_ROWS)):
        if any(map(is_number, grid[place])):
            break
        if not any(texts := texts_of(grid[place])):
            continue
        # A header that is merged downwards fills this row too.
        own = [
            "" if a == b else a
            for a, b in zip_longest(_spread(grid, place), typed[0], fillvalue="")
        ]
        if not any(own):
            break
        is_units = any(map(is_unit, own)) or not words("".join(own))
        if not is_units and (len(typed) > 1 or not _are_header_words(own)):
            break
        typed.append(texts)
        end = place + 1
        if is_units:
            pairs = zip(headers, own + [""] * len(headers), strict=False)
            headers = [_with_unit(vocabulary, *pair) for pair in pairs]
            break
        above = _spread(grid, start)
        headers = _joined(vocabulary, above, own, headers, named)
    return Heading(headers, typed, end)


def _spread(grid: Grid, place: int) -> list[str]:
    """A row, with each merged text under every column that it covers."""
    texts = texts_of(grid[place])
    for rows, columns in grid.merges:
        if place in rows:
            texts += [""] * (columns.stop - len(texts))
            texts[columns.start : columns.stop] = [texts[columns.start]] * len(columns)
    return texts


def _are_groups(above: list[str], headers: list[str]) -> bool:
    """Not a title, which is alone in its row or covers the whole table."""
    over = [a for a, header in zip_longest(above, headers, fillvalue="") if header]
    return len(set(over)) > 1 and sum(map(bool, over)) > 1 and not any(map(is_number, over))


def _are_header_words(texts: list[str]) -> bool:
    """As against an oil with only a name."""
    known = [text for text in texts if len(text) > 1 and terms_of(words(text.split("(")[0]))]
    return len(known) > 1


def _joined(
    vocabulary: Vocabulary, upper: list[str], lower: list[str], plain: list[str], named: set[str]
) -> list[str]:
    """Each header with its other half, where that is understood or tells two headers apart."""
    headers = []
    for top, bottom, alone in zip_longest(upper, lower, plain, fillvalue=""):
        both = f"{top} {bottom}".strip() if top != bottom else top
        is_needed = (
            recognise(vocabulary, 0, both)
            or (bottom and plain is not lower and not recognise(vocabulary, 0, alone))
            or max(upper.count(top) * (plain is not lower), lower.count(bottom)) > 1
            or terms_of(words(top))
            or {"water", "brine"} & set(words(top))
        )
        is_kept = not bottom or (alone in named and plain.count(alone) == 1)
        headers.append(both if is_needed and not is_kept else alone)
    return headers


def _with_unit(vocabulary: Vocabulary, header: str, unit: str) -> str:
    if not words(unit):
        return header
    joined = f"{header} ({unit.strip('()[]')})"
    alone, together = recognise(vocabulary, 0, header), recognise(vocabulary, 0, joined)
    if alone is None or alone.unit is None:
        return joined if together or alone is None else header
    below = vocabulary.find_unit(alone.name, "".join(words(unit)))
    if below and below.name != alone.unit.name:
        raise InputError(f"column {header!r} has another unit, {unit!r}, in the row below it.")
    return header
