"""The rows that head a table: its headers, the groups above or words below them, and its units."""

from collections.abc import Mapping
from itertools import zip_longest
from typing import NamedTuple

from pvtlib.errors import InputError
from pvtlib.io._files.grid import HEADING_ROWS, Grid, Row
from pvtlib.io._files.numbers import NumberStyle, is_number
from pvtlib.io._headers.groups import disowns, joined, over_their_columns
from pvtlib.io._headers.recognition import (
    count_quantities,
    is_surely_unit,
    is_unit,
    known_names,
    may_be_unit,
    recognise,
)
from pvtlib.io._headers.terms import UNIT_WORDS, terms_of, words
from pvtlib.io._headers.vocabulary import Vocabulary
from pvtlib.units import UNITS

_MOST_ROWS_OF_WORDS = 3
_SCALES = {1, 1e-3, 1e-4, 1e-5, 1e-6}  # the numbers that a row of units may hold
_NO_UNIT = {"ratio", *UNITS["gas_gravity"][0].spellings.split()}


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


def numbers_the_columns(row: Row) -> bool:
    """The row 1, 2, 3 that Russian reports, among others, put under their headers."""
    texts = [text.strip("()").removesuffix(".0") for text in texts_of(row) if text]
    return len(texts) > 2 and all(text == str(n) for n, text in enumerate(texts, 1))


def read_heading(
    vocabulary: Vocabulary, grid: Grid, start: int, chosen: Mapping[str, str]
) -> Heading:
    typed, end, named = [texts_of(grid[start])], start + 1, set(map(str.strip, chosen.values()))
    headers, has_units = _under_groups(vocabulary, grid, start, named), False
    for place in range(end, min(len(grid), start + HEADING_ROWS)):
        if not any(texts := texts_of(grid[place])):
            continue
        if numbers_the_columns(grid[place]):
            end = place + 1
            continue
        # A header that is merged downwards fills this row too.
        own = [
            "" if a == b else a
            for a, b in zip_longest(_spread(grid, place), typed[0], fillvalue="")
        ]
        if has_units or not any(own):
            break
        if has_units := are_units(vocabulary, headers, own):
            pairs = zip(headers, own + [""] * len(headers), strict=False)
            headers = [with_unit(vocabulary, *pair) for pair in pairs]
        elif len(typed) < _MOST_ROWS_OF_WORDS and _continues(grid, start, place, own):
            above = [h or s for h, s in zip_longest(headers, _spread(grid, start), fillvalue="")]
            above = over_their_columns(vocabulary, above, own)
            headers = joined(vocabulary, above, own, headers, named)
        else:
            break
        typed.append(texts)
        end = place + 1
    return Heading(headers, typed, end)


def _under_groups(vocabulary: Vocabulary, grid: Grid, start: int, named: set[str]) -> list[str]:
    """The headers, with what the rows above them add: groups, first words or units."""
    headers, is_joined = texts_of(grid[start]), True
    for place in reversed(range(max(0, start - _MOST_ROWS_OF_WORDS), start)):
        above, before = _spread(grid, place), headers
        over = [a for a, header in zip_longest(above, headers, fillvalue="") if header]
        is_words = place == start - 1 or any(terms_of(words(text)) for text in over)
        if is_joined := is_joined and is_words and _are_groups(vocabulary, over, headers):
            tops = over_their_columns(vocabulary, above, headers)
            headers = joined(vocabulary, tops, headers, headers, named)
            if not any(map(is_number, above)):  # a header of one line may stand in the upper row
                pairs = zip(headers, tops, strict=True)
                headers = [header or top * (tops.count(top) == 1) for header, top in pairs]
        if all(map(_suits_a_row_of_units, above)):
            for i, (header, unit) in enumerate(zip(before, above, strict=False)):
                is_as_typed = headers[i] == header and header not in named
                if is_as_typed and _lacks_a_unit(vocabulary, header):
                    headers[i] = with_unit(vocabulary, header, unit * may_be_unit(unit))
        is_joined = is_joined and _are_header_words(over)
    return headers


def _suits_a_row_of_units(text: str) -> bool:
    """Above the headers every cell must, or "Block, C" would pass for one."""
    parts = words(text)
    return parts in ([], ["1"]) or may_be_unit(text) or UNIT_WORDS.issuperset(parts)


def _lacks_a_unit(vocabulary: Vocabulary, header: str) -> bool:
    column = recognise(vocabulary, 0, header)
    return bool(column and not column.unit and vocabulary.units(column.name))


def _are_groups(vocabulary: Vocabulary, over: list[str], headers: list[str]) -> bool:
    """Not a title, which covers the whole table, or is alone and says nothing of its column."""
    if len(set(over)) < 2 or any(map(is_number, over)):
        return False
    (top, header), *others = (p for p in zip(over, filter(None, headers), strict=True) if p[0])
    is_other = any(disowns(vocabulary, top, text) for text in headers)
    says = is_other or recognise(vocabulary, 0, f"{top} {header}")
    return bool(others or (says and not over[0]))


def _spread(grid: Grid, place: int) -> list[str]:
    """A row, with each merged text under every column that it covers."""
    texts = texts_of(grid[place])
    for rows, columns in grid.merges:
        if place in rows:
            texts += [""] * (columns.stop - len(texts))
            texts[columns.start : columns.stop] = [texts[columns.start]] * len(columns)
    return texts


def _continues(grid: Grid, start: int, place: int, texts: list[str]) -> bool:
    is_merged = any(start in rows and place in rows for rows, _ in grid.merges)
    return not any(map(is_number, texts)) and (is_merged or _are_header_words(texts))


def _are_header_words(texts: list[str]) -> bool:
    """As against an oil with only a name."""
    known = [text for text in texts if len(text) > 1 and terms_of(words(text.split("(")[0]))]
    return len(known) > 1


def are_units(vocabulary: Vocabulary, headers: list[str], texts: list[str]) -> bool:
    """Known or not. A row of symbols is not one, though API is a unit too."""
    numbers = [NumberStyle().parse(text) for text in texts if is_number(text)]
    if not _SCALES.issuperset(numbers):
        return False
    others = (text for text in texts if not is_unit(text))
    if count_quantities(vocabulary, others, {}) > 1:
        return False
    if not numbers and (any(map(is_unit, texts)) or not words("".join(texts))):
        return True
    columns = (recognise(vocabulary, 0, header) for header in headers)
    cells = [(c.name, text) for c, text in zip(columns, texts, strict=False) if c and text]
    names = (text for name, text in cells if not vocabulary.units(name) and words(text))
    if not all(UNIT_WORDS & set(words(text)) for text in names):
        return False
    units = [text for name, text in cells if vocabulary.units(name)]
    return any(map(is_surely_unit if numbers else may_be_unit, units))


def with_unit(vocabulary: Vocabulary, header: str, unit: str) -> str:
    if not words(unit) or unit in ("1", "1.0"):
        return header
    both = f"{header} ({unit.strip('()[]')})"
    alone, together = recognise(vocabulary, 0, header), recognise(vocabulary, 0, both)
    if alone is None or alone.unit is None:
        return both if together or alone is None else header
    if below := vocabulary.typed_unit(alone.name, unit):
        is_other = below.name != alone.unit.name
    elif together and together.unit:  # as with "gauge", or a power of ten
        return header if together.unit == alone.unit else both
    else:
        is_other = may_be_unit(unit) and "".join(words(unit)) not in _NO_UNIT
    if is_other:
        raise InputError(f"column {header!r} has another unit, {unit!r}, in the row below it.")
    return header
