"""The sheets of an OpenDocument spreadsheet, as LibreOffice saves it."""

from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from pvtlib.io._files.grid import (
    MOST_COLUMNS,
    UNCALCULATED,
    Cell,
    Grid,
    Measure,
    Merge,
    Percent,
    Row,
    check_size,
    sheet_grid,
)
from pvtlib.io._files.numbers import split_unit

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}


def read_ods(content: IO[bytes]) -> Iterator[tuple[str, bool, Grid]]:
    """Each sheet's name, whether it is visible, and its cells."""
    hidden_styles, cells, columns = set(), 0, list[bool]()
    rows, merges, hidden, number = list[Row](), list[Merge](), list[int](), 0
    for _, element in iterparse(content):
        if element.tag == f"{_STYLE}style":
            if any(child.get(f"{_TABLE}display") == "false" for child in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-column":
            repeats = min(_count(element, "columns-repeated"), MOST_COLUMNS - len(columns))
            columns += [_is_hidden(element)] * repeats
        elif element.tag == f"{_TABLE}table-row":
            repeats = _count(element, "rows-repeated")
            # Blank rows and cells run on to the sheet's edge, so they are only counted.
            if row := _row(element, number, merges):
                cells += repeats * len(row) + number - len(rows)
                check_size(number + repeats, cells=cells)
                rows += [()] * (number - len(rows)) + [row] * repeats
                if _is_hidden(element):
                    hidden += range(number + 1, number + repeats + 1)
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            grid = sheet_grid(rows)
            grid.merges, grid.hidden = merges, hidden
            grid.hidden_columns = [n for n, is_hidden in enumerate(columns, 1) if is_hidden]
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            yield element.get(f"{_TABLE}name") or "Sheet", is_visible, grid
            rows, merges, hidden, columns, number = [], [], [], [], 0
            element.clear()


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _row(element: Element, number: int, merges: list[Merge]) -> Row:
    row, place = list[Cell](), 0
    for cell in element:
        repeats = _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != "":
            # One cell beyond the limit is enough to show that the sheet is too wide.
            start, end = min(place, MOST_COLUMNS), min(place + repeats, MOST_COLUMNS + 1)
            row[start:] = [""] * (start - len(row)) + [value] * (end - start)
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height * width > 1:
                merges.append(Merge(range(number, number + height), range(place, place + width)))
        place += repeats
    return tuple(row)


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage"):
        number = float(cell.attrib[f"{_OFFICE}value"])
        if kind == "percentage":
            return Percent(number)
        unit = split_unit(_text(cell))[1]
        return Measure.of(int(number) if number.is_integer() else number, unit)
    if kind == "boolean":
        return str(cell.get(f"{_OFFICE}boolean-value") == "true")
    if kind in ("date", "time"):  # shown as 1.5, it would pass for a number
        return cell.get(f"{_OFFICE}{kind}-value", "")
    if cell.find(f"{_TEXT}p") is None and not kind and cell.get(f"{_TABLE}formula"):
        return UNCALCULATED
    return _text(cell)


def _text(cell: Element) -> str:
    lines = cell.findall(f"{_TEXT}p")  # not those of a comment
    for element in cell.iter():
        element.text = _SPACES.get(element.tag, element.text)
    return "\n".join("".join(line.itertext()) for line in lines)
