"""Writing xlsx workbooks.

openpyxl takes seconds over the hundred thousand formulas of an exported model. Here a formula that
fills a column is stored once, unless it refers to another sheet.
"""

from pvtlib._shared.xlsx._sheet import MOST_COLUMNS, MOST_ROWS, ROW, Formula, Sheet, column_letter
from pvtlib._shared.xlsx._styles import Style
from pvtlib._shared.xlsx._workbook import Workbook

__all__ = [
    "MOST_COLUMNS",
    "MOST_ROWS",
    "ROW",
    "Formula",
    "Sheet",
    "Style",
    "Workbook",
    "column_letter",
]
