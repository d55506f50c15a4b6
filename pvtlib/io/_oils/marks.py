"""How a table marks the row of the bubble point: in a column of its own, or in the pressure."""

import re

import pandas as pd

from pvtlib.io._files.grid import Cell
from pvtlib.io._headers.layout import Layout
from pvtlib.io._headers.terms import terms_of, words

_YES = {
    "true",
    "yes",
    "y",
    "x",
    "*",
    "1",
    "si",
    "sí",
    "sim",
    "verdadero",
    "verdadeiro",
    "да",
    "истина",
}
_NO = {"", "-", "false", "no", "n", "0", "não", "nao", "falso", "нет", "ложь"}
_IN_A_PRESSURE = re.compile(
    r"^\s*(?:p\s*(?:b|sat)\s*[=:-]?|\*+)\s*(?=\d)|(?<=\d)\s*(?:[(=]?\s*p(?:b|sat)\s*\)?|\*+)\s*$",
    re.I,
)
_ATMOSPHERE = ("atm", "atm.", "atmospheric", "ambient")
_ROWS_SAMPLED = 1000


def _names_the_bubble_point(text: str) -> bool:
    """Not "BP", which in a cell is more likely a company."""
    return (
        text != "bp"
        and len(text) < 40
        and terms_of(words(text)) in ({"bubble"}, {"bubble", "pressure"})
    )


def is_mark(cell: Cell) -> bool:
    text = str(cell).strip().lower().removesuffix(".0")
    return text in _YES or _names_the_bubble_point(text)


def find_mark_column(layout: Layout, free: list[int]) -> int | None:
    """One headed as the bubble point that holds only yes and no, or any whose cells say "Pb"."""
    sample = layout.cells[:_ROWS_SAMPLED]
    for position in free:
        texts = {str(row[position]).strip().lower().removesuffix(".0") for row in sample}
        parts = [
            w for w in words(layout.headers[position]) if w not in ("is", "flag", "mark", "row")
        ]
        if _names_the_bubble_point(" ".join(parts)):
            if any(map(is_mark, texts)) and all(t in _NO or is_mark(t) for t in texts):
                return position
        elif any(map(_names_the_bubble_point, texts)) and not texts & _YES:
            return position
    return None


def unmarked_pressures(typed: pd.Series) -> tuple[pd.Series, pd.Series, pd.Series]:
    """The cells without a mark such as "2800 (Pb)", which had one, and which say "atm"."""
    texts = [cell for cell in typed.unique() if isinstance(cell, str)]
    plain = {text: _IN_A_PRESSURE.sub("", text) for text in texts if _IN_A_PRESSURE.search(text)}
    at_atmosphere = typed.isin([text for text in texts if text.strip().lower() in _ATMOSPHERE])
    marked = typed.isin(plain)
    return (
        typed.mask(marked, typed[marked].map(plain)).mask(at_atmosphere, ""),
        marked,
        at_atmosphere,
    )
