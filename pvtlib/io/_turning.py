"""A table that lies on its side, with the quantities down a column and an oil in each other."""

from collections.abc import Mapping

from pvtlib.io._grid import MOST_COLUMNS, Grid, Row
from pvtlib.io._groups import disowns
from pvtlib.io._headers import count_quantities, is_unit, known_names, recognise
from pvtlib.io._heading import are_units, texts_of, with_unit
from pvtlib.io._vocabulary import Vocabulary

_LABEL_COLUMNS = 5  # in which its headers are looked for


def upright(vocabulary: Vocabulary, grid: Grid, chosen: Mapping[str, str]) -> Grid:
    """Turned, if its headers run down a column and no row has two."""

    def variety(row: Row) -> int:
        return count_quantities(vocabulary, texts_of(row), chosen)

    if len(grid) > MOST_COLUMNS or any(variety(row) > 1 for row in grid.top()):
        return grid
    columns = [tuple(grid.at(r, c) for r in range(len(grid))) for c in range(_LABEL_COLUMNS)]
    place = max(range(_LABEL_COLUMNS), key=lambda c: variety(columns[c]))
    if variety(columns[place]) < 2:
        return grid
    turned = grid.transposed()
    names = [known_names(vocabulary, [text], chosen) for text in texts_of(columns[place])]
    top = next(row for row, name in enumerate(names) if name) - 1
    if "sample" in vocabulary.aliases and top >= 0 and grid[top][place + 1 :]:
        labels = {name for known in names for name in known} & {"sample", "well"}
        if not labels and not recognise(vocabulary, 0, str(grid.at(top, place))):
            turned.put(place, top, "Sample")  # the row above the quantities names the oils
    _name_sections(vocabulary, turned, place, set(chosen.values()))
    _take_last_units(vocabulary, turned, place)
    return turned


def _name_sections(vocabulary: Vocabulary, turned: Grid, place: int, named: set[str]) -> None:
    """A line without values, such as "Water properties", heads the lines after it."""
    section = ""
    for column, header in enumerate(texts_of(turned[place])):
        if not any(texts_of(tuple(turned.cells[place + 1 :, column]))):
            section = section if recognise(vocabulary, 0, header) else header
        elif header not in named and disowns(vocabulary, section, header):
            turned.put(place, column, f"{section} {header}")


def _take_last_units(vocabulary: Vocabulary, turned: Grid, place: int) -> None:
    """Units that follow the values, as in "Property, Value, Unit", join their headers."""
    headers = texts_of(turned[place])
    rows = [r for r in range(place + 1, len(turned)) if sum(map(is_unit, texts_of(turned[r]))) > 1]
    if len(rows) == 1 and rows[0] > place + 1:
        units = texts_of(turned[rows[0]])
        if are_units(vocabulary, headers, units):
            pairs = zip(headers, units, strict=True)
            turned.cells[place] = [with_unit(vocabulary, *pair) for pair in pairs]
            turned.cells[rows[0]] = ""
