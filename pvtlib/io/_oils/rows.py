"""Which rows of a table are oils, and which are summaries, notes or damaged."""

from itertools import compress, repeat

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pvtlib._shared.notes import Finding
from pvtlib._shared.text import row_list
from pvtlib.io._files.grid import Cells, Row, stripped
from pvtlib.io._files.numbers import NumberStyle, is_number
from pvtlib.io._headers.heading import numbers_the_columns
from pvtlib.io._headers.layout import Layout
from pvtlib.io._headers.oil_columns import LABELS
from pvtlib.io._headers.recognition import Column

_STATISTICS = (
    "total|totals|grand total|subtotal|sum|count|mean|average|avg|median|min|minimum|max|maximum|"
    "std|stdev|st dev|st. dev|std dev|std. dev|std.dev|std. deviation|standard deviation|variance|"
    "skewness|kurtosis|field average|overall average|weighted average|arithmetic mean|"
    "promedio|media|média|mediana|mínimo|máximo|minimo|maximo|valor medio|valor médio|"
    "desviación estándar|desviacion estandar|desviación típica|desvio padrão|"
    "среднее|в среднем|минимум|максимум|мин|макс|итого|всего"
)
_ENDINGS = ("", " value", " values", " значение", " по пласту", " по залежи", " по месторождению")
_SUMMARIES = {name + ending for name in _STATISTICS.split("|") for ending in _ENDINGS}
_SPILLED = "it has more cells than the header, as when a number holds an unquoted comma"
_MOST_WORDS_IN_A_NAME = 3


def sort_rows(
    layout: Layout, columns: list[Column], notes: list[str]
) -> tuple[pd.DataFrame, list[Finding]]:
    """The table's cells without its notes, and the rows of it that are set aside whole."""
    headed = [position for position, header in enumerate(layout.headers) if header]
    labels = {column.position for column in columns if column.name in LABELS}
    numbers, cells = layout.numbers, layout.cells
    findings, remarks = [], []
    firsts, filled = _first_texts(cells, headed)
    names = [stripped(cells[:, position]) for position in sorted(labels - {0})]
    summaries = {place: texts[place] for texts in (*names, firsts) for place in _summaries(texts)}
    doubtful = (filled < 2) | np.isin(numbers, list(layout.spilled)) | (firsts == "1")
    for place in sorted({*np.flatnonzero(doubtful).tolist(), *summaries}):
        number, row = numbers.item(place), tuple(cells[place])
        if label := summaries.get(place):
            findings.append(Finding(number, "", f"{label!r} marks a summary, not an oil", True))
        elif numbers_the_columns(row):
            findings.append(Finding(number, "", "it numbers the columns", True))
        elif number in layout.spilled:
            findings.append(Finding(number, "", _SPILLED, True))
        elif "" in row and _is_note(row, headed, labels):
            remarks.append(number)
    table = pd.DataFrame(cells, pd.Index(numbers, name="row"), layout.headers, object, copy=False)
    if remarks:
        notes.append(f"A note is not an oil, and was passed over: {row_list(remarks)}.")
        table = table.drop(index=remarks)
    return table, findings


def _summaries(texts: Cells) -> list[int]:
    labels = map(str.rstrip, map(str.lower, texts), repeat(" :."))
    return list(compress(range(len(texts)), map(_SUMMARIES.__contains__, labels)))


def _first_texts(cells: Cells, headed: list[int]) -> tuple[Cells, NDArray[np.int64]]:
    """Each row's first text, and how many cells it fills under the headers, counted up to two."""
    firsts, filled = np.full(len(cells), "", object), np.zeros(len(cells), np.int64)
    is_blank = np.ones(len(cells), bool)
    for position, column in enumerate(cells.T):
        rows = np.flatnonzero(filled < 2)
        texts = stripped(column[rows])
        has_text = texts.astype(bool)
        is_first = has_text & is_blank[rows]
        firsts[rows[is_first]], is_blank[rows[is_first]] = texts[is_first], False
        filled[rows] += has_text & (position in headed)
    return firsts, filled


def _is_note(row: Row, headed: list[int], labels: set[int]) -> bool:
    """Nothing under the headers, or one text that is no number, mark for missing or name."""
    filled = [position for position in headed if str(row[position]).strip()]
    if len(filled) != 1 or len(headed) == 1:
        return not filled
    text = str(row[filled[0]]).strip()
    if filled[0] in labels:
        return len(text.split()) > _MOST_WORDS_IN_A_NAME or text[0] in "*#`" or ":" in text
    return not is_number(text) and NumberStyle().parse(text) is None
