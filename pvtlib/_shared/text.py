"""Small helpers for sentences."""

import keyword
import re
import unicodedata
from collections.abc import Sequence
from numbers import Integral
from typing import Any


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(errors: Any, digits: int = 1) -> str:
    """Errors by name, as in "Standing 11.8 %, Glasø 17.2 %"."""
    return ", ".join(f"{name} {error:.{digits}f} %" for name, error in errors.items())


def row_list(rows: Sequence[int], most_spans: int = 10) -> str:
    """Rising row numbers, as in "rows 2-5, 9"."""
    if not all(isinstance(row, Integral) for row in rows):  # a DataFrame's own labels
        return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:most_spans]))}"
    spans: list[list[int]] = []
    for row in rows:
        if spans and row == spans[-1][1] + 1:
            spans[-1][1] = row
        else:
            spans.append([row, row])
    texts = [str(first) if first == last else f"{first}-{last}" for first, last in spans]
    more = f", ... ({len(rows)} in all)" if len(spans) > most_spans else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(texts[:most_spans])}{more}"


def identifier(header: str) -> str:
    """A name for a formula, a program or a file.

    >>> identifier("Nitrogen in gas (mol %)")
    'nitrogen_in_gas_mol_pct'
    """
    plain = unicodedata.normalize("NFKC", header).lower().replace("%", " pct ")
    name = "_".join(word for word in re.findall(r"[^\W_]+", plain) if f"x{word}".isidentifier())
    return name if name.isidentifier() and not keyword.iskeyword(name) else f"x_{name}"
