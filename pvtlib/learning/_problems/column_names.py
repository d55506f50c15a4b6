"""The names by which a formula, or a program, can call a column."""

import keyword
import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from pvtlib._shared.text import identifier
from pvtlib.errors import InputError, unknown_name
from pvtlib.io._headers.oil_columns import AT_BUBBLE_POINT, OILS
from pvtlib.io._headers.recognition import recognise
from pvtlib.quantities import PLAUSIBLE

# Symbols of the literature that no header would be.
_SYMBOLS = dict.fromkeys(("gg", "yg", "γg", "sg", "sgg", "gamma_g"), "gas_gravity")
_SYMBOLS |= dict.fromkeys(("go", "yo", "γo", "sgo", "gamma_o"), "api")
_SYMBOLS |= dict.fromkeys(("tf", "tr", "tk"), "temperature_f")
_LETTERS = {"T": "temperature_f", "P": "pressure_psia"}
_NUMBERED = re.compile(r"[^\W\d_]_?\d+")  # such as a1
_GASES = ("n2", "co2", "h2s")
_FUNCTIONS = ("exp", "log", "log10", "sqrt", "tanh", "abs", "min", "max", "sum", "sorted", "clip")
_ALIKE = 0.75


def column_called(name: str, columns: Collection[str], required: bool = False) -> str:
    """The column of that name or, failing that, of which it is the `identifier`; else empty."""
    if name in columns:
        return name
    found = [column for column in columns if identifier(column) == name]
    if len(name) > 1 and not _NUMBERED.fullmatch(name) and found:
        if len(found) > 1:
            raise InputError(f"{name} could be {' or '.join(map(repr, found))}. Quote the header.")
        return found[0]
    if required:
        raise unknown_name("column", name, columns)
    return ""


def in_an_equation(column: str) -> str:
    return column if column.isidentifier() else identifier(column)


def equation_names(columns: Iterable[str]) -> dict[str, str]:
    """For each column, a name of its own that Python's lines can hold."""
    names: dict[str, str] = {}
    for column in dict.fromkeys(columns):
        is_plain = column.isidentifier() and column.isascii() and not keyword.iskeyword(column)
        name = column if is_plain and column[0] != "_" else identifier(column)
        while name in _FUNCTIONS or name in names.values():
            name += "_"
        names[column] = name
    return names


def refuse_if_like_a_column(name: str, columns: Collection[str]) -> None:
    """A misspelt column would be fitted as a constant, and nothing would show it."""
    if not (meant := _most_like(name, columns)):
        return
    written = in_an_equation(meant)
    cure = f"Did you mean {written}?"
    if meant not in columns:
        cure = f"The table has {', '.join(map(in_an_equation, columns))}."
    raise InputError(
        f"The formula has {name}, which is not a column. {cure} If it is a coefficient, give it a "
        f"starting value: end the formula with '; {name}=1'."
    )


def _most_like(name: str, columns: Collection[str]) -> str:
    lowered = name.casefold()
    spellings = {identifier(column): column for column in reversed(list(columns))}
    if name in PLAUSIBLE:
        return name
    if (gas := lowered.split("_")[0]) in _GASES:
        return next((c for key, c in spellings.items() if gas in key.split("_")), gas.upper())
    if len(name) == 1 or _NUMBERED.fullmatch(name):  # the usual names of coefficients
        begun = (column for column in columns if re.match(rf"{name}[ (+]", column))
        return spellings.get(lowered) or next(begun, _LETTERS.get(name, ""))
    symbols = get_close_matches(lowered, _SYMBOLS, 1, 0.9)
    if known := _SYMBOLS[symbols[0]] if symbols else _as_a_header(name):
        return known if known in columns else AT_BUBBLE_POINT.get(known, known)
    if close := get_close_matches(lowered, spellings, 1, _ALIKE):
        return spellings[close[0]]
    for spelling, column in spellings.items():
        words = spelling.split("_")
        starts = ["_".join(words[:count]) for count in range(1, len(words) + 1)]
        parts = [part for part in starts + words if part[:1] == lowered[0]]
        is_part = spelling.startswith(lowered) or get_close_matches(lowered, parts, 1, 0.8)
        if len(name) > 2 and is_part:
            return column
    return ""


def _as_a_header(name: str) -> str:
    column = recognise(OILS, 0, name)
    return column.name if column and column.name in PLAUSIBLE else ""
