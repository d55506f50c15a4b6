"""Units that a table gives outside its heading: in the cells, in a column, or in a line of text."""

import re
from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from pvtlib._shared.notes import Note
from pvtlib.io._files.grid import Measure
from pvtlib.io._files.numbers import is_number, split_unit
from pvtlib.io._headers.assignment import unknown_unit
from pvtlib.io._headers.layout import Layout
from pvtlib.io._headers.oil_columns import EASILY_MISTAKEN, OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column, agrees, may_be_unit, recognise
from pvtlib.io._headers.terms import UNIT_WORDS, words

_ROWS_SAMPLED = 1000
# As in "pressures in psig", but not "separator at 100 psig".
_MENTION = re.compile(r"(?:\b(?:in|en|em|to|в)\s|[(\[:=,–])\s*((?:deg\.? |° )?[^\s,;)\]]+)", re.I)


def with_stated_unit(
    layout: Layout, column: Column, told: Collection[str], problems: list[ReadingProblem]
) -> Column:
    """`told` are the columns whose unit the user gave, which is final."""
    name = column.name
    if not OILS.units(name) or column.unknown_unit or name in told:
        return column
    texts, where = _in_the_cells(layout, column), "its cells"
    if not texts:
        texts, where = _in_a_column(layout, column)
    if not texts:
        if column.unit is None:
            problems += _mentions(layout, column)
        return column
    units = {text: OILS.typed_unit(name, text) if text else column.unit for text in sorted(texts)}
    if unknown := [text for text, unit in units.items() if text and not unit]:
        column = replace(column, unit=None, unknown_unit=unknown[0])
        problems.append(unknown_unit(OILS, column))
        return column
    stated = [unit for unit in (column.unit, *units.values()) if unit]
    unit = min(stated, key=lambda unit: unit.ambiguous)
    if None in units.values() or not all(agrees(other, unit) for other in stated):
        names = dict.fromkeys([*(u.name for u in stated), *["none"] * (None in units.values())])
        text = Note(
            f"column {column.header!r} has more than one unit ({', '.join(names)}), by {where}",
            flags=f". Convert it to one or, if all its values are in one, give --unit {name}=UNIT",
        )
        problems.append(ReadingProblem(text, units={name: "UNIT"}))
    elif unit != column.unit:
        return replace(column, unit=unit).assuming(f"{unit.name}, by {where}")
    return column


def _in_the_cells(layout: Layout, column: Column) -> set[str]:
    """Typed after most numbers, or shown by the cells' format. "" stands for a bare number."""
    cells = layout.cells[:, column.position]
    sample = [cell for cell in cells[:_ROWS_SAMPLED] if cell != ""]
    is_typed = sum(may_be_unit(split_unit(cell)[1]) for cell in sample) > len(sample) / 2
    if not (is_typed or layout.sheet):
        return set()
    texts = {cell.unit if isinstance(cell, Measure) else "" for cell in cells if is_number(cell)}
    texts |= {split_unit(cell)[1] for cell in cells if is_typed} - {""}
    texts = {text for text in texts if not text or may_be_unit(text)}
    return texts if any(texts) else set()


def _in_a_column(layout: Layout, column: Column) -> tuple[set[str], str]:
    """One headed "Pb unit", "Unit" beside it, or "Pressure unit", in that order."""
    own, found = recognise(OILS, 0, column.header), []
    for position, header in enumerate(layout.headers):
        rest = [word for word in words(header) if word not in UNIT_WORDS]
        if rest == words(header) or position == column.position:
            continue
        other = recognise(OILS, 0, " ".join(rest))
        texts = {str(cell).strip() for cell in pd.unique(layout.cells[:, position])}
        texts = set(filter(words, texts))
        if rest == words(column.header) or (other and own and other.name == own.name):
            found.append((0, header, texts))
        elif not rest and position == column.position + 1:
            # It may be a unit of rock, such as C or D.
            suits = any(OILS.typed_unit(column.name, text) for text in texts)
            if suits and all(map(may_be_unit, texts)):
                found.append((1, header, texts))
        elif other and other.terms == {OILS.dimensions[column.name]} and column.unit is None:
            found.append((2, header, texts))
    _, header, texts = min(found, default=(0, "", set()))
    return texts, f"column {header!r}"


def _mentions(layout: Layout, column: Column) -> list[ReadingProblem]:
    """A title or footnote may be about something else, so the user is asked."""
    name = column.name
    if OILS.dimensions[name] not in EASILY_MISTAKEN:
        return []
    mentioned = {
        unit.name: line
        for line in layout.remarks
        for text in _MENTION.findall(line)
        if (len(text.rstrip(".")) > 2 or text[0] in "°º℃") and (unit := OILS.typed_unit(name, text))
    }
    if not mentioned or OILS.units(name)[0].name in mentioned:
        return []
    likely, line = next(iter(mentioned.items()))
    text = Note(
        f"column {column.header!r} has no unit, but the file says {line[:80]!r}",
        flags=f". Put the unit in the header, or give --unit {name}=UNIT",
    )
    return [ReadingProblem(text, units={name: likely})]
