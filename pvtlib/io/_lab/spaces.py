"""A laboratory's table as text whose columns are parted by spaces, as copied from a report."""

import itertools
import re
from functools import cache

from pvtlib.errors import InputError
from pvtlib.io._files.grid import Grid, grid_of
from pvtlib.io._files.numbers import is_number
from pvtlib.io._headers.recognition import recognise
from pvtlib.io._headers.vocabulary import Vocabulary

Span = tuple[int, int]

_WORD = re.compile(r"\S+?(?: ?\([^()]*\)| ?\[[^\[\]]*\])+(?!\S)|\S+")  # with its unit or mark
_PHRASE = re.compile(r"\S+(?: \S+)*")
_OTHER_SEPARATOR = re.compile(r"[;|\t]|,\s|\s,|,$")
_LONGEST_LINE = 400
_MOST_WORDS = 40


def _is_value(word: str) -> bool:
    """As 285 is, and 285 (Pdew)."""
    return is_number(re.split(r"[(\[*]", word)[0].strip())


def _holds_data(line: str) -> bool:
    found = _WORD.findall(line)
    numbers = sum(map(_is_value, found))
    return len(found) > 1 and 3 * numbers >= len(found) and not _OTHER_SEPARATOR.search(line)


def spaced_grid(text: str, vocabulary: Vocabulary) -> Grid | None:
    """None if the text has another separator."""
    lines = [line.rstrip() for line in text.splitlines()]
    if max(map(len, lines), default=0) > _LONGEST_LINE:
        return None
    data = {n: _cells(line) for n, line in enumerate(lines) if _holds_data(line)}
    if not data or 2 * len(data) <= sum(bool(re.search(r"\d", line)) for line in lines[2:]):
        return None
    width = max(map(len, data.values()))
    first_full = min(n for n, cells in data.items() if len(cells) == width)
    heading = max((n for n in range(first_full) if lines[n] and n not in data), default=-1)
    data = {n: cells for n, cells in data.items() if n > heading}  # a title may end in a number
    full = [cells for cells in data.values() if len(cells) == width]
    columns = [(min(c)[0], max(end for _, end in c)) for c in zip(*full, strict=True)]
    is_aligned = all(a[1] < b[0] for a, b in itertools.pairwise(columns))
    is_aligned &= any("  " in lines[n].strip() for n in data)
    rows = []
    for n, line in enumerate(lines):
        spans = data.get(n) or [found.span() for found in _PHRASE.finditer(line)]
        cells = [line[start:end] for start, end in spans]
        if len(cells) == width or not cells:
            rows.append(cells)
        elif n not in data and (headers := _headers(line, width, vocabulary)):
            rows.append(headers)
        elif n not in data and len(cells) > width:
            raise InputError(f"row {n + 1} has more headers than any row has values.")
        elif is_aligned and (placed := _placed(cells, spans, columns)):
            rows.append(placed)
        elif n in data and "component" not in vocabulary.aliases:
            raise InputError(
                f"row {n + 1} has {len(cells)} of {width} values, and its spaces do not show which "
                "are missing. Put a - for each, or save the table as CSV."
            )
        else:
            rows.append(cells if n in data or len(_WORD.findall(line)) != width else line.split())
    return grid_of(rows)


def _cells(line: str) -> list[Span]:
    """The words before the first number are one name, as in Carbon dioxide."""
    found = list(_WORD.finditer(line))
    first = next(i for i, word in enumerate(found) if _is_value(word[0]))
    spans = [word.span() for word in found]
    if first > 1 and not re.match(r"\d", found[0][0]):
        spans[:first] = [(spans[0][0], spans[first - 1][1])]
    return spans


def _placed(cells: list[str], spans: list[Span], columns: list[Span]) -> list[str] | None:
    """Each cell under the column that it overlaps most, or is nearest to."""
    row = [""] * len(columns)
    for cell, (start, end) in zip(cells, spans, strict=True):
        overlaps = [min(end, right) - max(start, left) for left, right in columns]
        if row[place := overlaps.index(max(overlaps))]:
            return None
        row[place] = cell
    return row


def _headers(line: str, width: int, vocabulary: Vocabulary) -> list[str] | None:
    """The words of a line, cut into as many known headers as can be."""
    found = _WORD.findall(line)

    @cache
    def best(start: int, count: int) -> tuple[int, tuple[str, ...]]:
        if not count:
            return 0, ()
        ways = []
        for end in range(start + 1 if count > 1 else len(found), len(found) - count + 2):
            header = " ".join(found[start:end])
            column, (known, rest) = recognise(vocabulary, 0, header), best(end, count - 1)
            ways.append((known + bool(column and not column.unknown_unit), (header, *rest)))
        return max(ways, key=lambda way: way[0])

    if not width <= len(found) <= _MOST_WORDS:
        return None
    known, headers = best(0, width)
    return list(headers) if known == width or (known > 1 and len(found) == width) else None
