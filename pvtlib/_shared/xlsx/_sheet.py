"""One sheet of a workbook."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, repeat
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from pvtlib._shared.xlsx._styles import Style
from pvtlib._shared.xlsx._xml import MAIN, RELATION, SCHEMAS, clean, listed
from pvtlib.errors import InputError

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_LONGEST_TEXT = 32_767
_EMU_PER_POINT = 12_700  # the unit of a drawing
ROW = "\0"  # stands for the row's number in a formula that is filled down


class Formula(NamedTuple):
    """`result` is shown where nothing is calculated, as in Protected View. NaN is #N/A."""

    text: str
    result: str | bool | float | None


@cache
def column_letter(place: int) -> str:
    """A for 0."""
    return (column_letter(place // 26 - 1) if place >= 26 else "") + chr(65 + place % 26)


class Sheet:
    """Rows are appended in order. Text is always stored as text, even if it begins with =."""

    def __init__(self, name: str, styles: dict[Style, int]) -> None:
        self.name, self._styles = name, styles
        self.widths: list[float] = []
        self.frozen = (0, 0)  # rows, columns
        self._rows: list[str] = []
        self._hints: list[str] = []
        self._captions: list[str] = []
        self._merges: list[str] = []
        self._working: list[str] = []
        self._results: Sequence[Sequence[Any]] = ()
        self._folded = 0  # columns

    def __len__(self) -> int:
        return len(self._rows)

    def append(
        self,
        cells: Iterable[Any] = (),
        styles: Iterable[Style] | None = None,
        height: float = 0,
        folded: Sequence[Any] = (),
    ) -> None:
        """None and NaN leave a cell empty. `folded` cells follow the columns that have a width."""
        row, parts = len(self._rows) + 1, []
        looks: Iterable[Style | None] = styles or repeat(None)
        for place, (cell, style) in enumerate(zip(cells, looks, strict=False)):
            look = f' s="{self._styles.setdefault(style, len(self._styles))}"' if style else ""
            parts.append(f'<c r="{column_letter(place)}{row}"{look}{_content(cell, row)}')
        for place, cell in enumerate(folded, len(self.widths)):
            parts.append(f'<c r="{column_letter(place)}{row}"{_content(cell, row)}')
        self._folded = max(self._folded, len(folded))
        tall = f' ht="{height}" customHeight="1"' if height else ""
        self._rows.append(f'<row r="{row}"{tall}>{"".join(parts)}')

    def paragraph(self, text: str, style: Style | None = None) -> None:
        """A row of text, wrapped across all the columns that have a width."""
        style = (style or Style())._replace(wrap=True, vertical="top")
        lines = math.ceil(len(text) * style.size / 11 / sum(self.widths))
        self.append([text], [style], lines * (style.size + 4) + 2)
        self._merges.append(f"A{len(self)}:{column_letter(len(self.widths) - 1)}{len(self)}")

    def fold_away(self, formulas: Sequence[str], results: Sequence[Sequence[Any]]) -> None:
        """Fill these down every row but the first, in folded columns after those with a width.

        `results` has a list for each of those rows. None, or a list's early end, stores nothing.
        """
        self._working, self._results = list(formulas), results
        self._folded = len(formulas)

    def hint(self, place: int, title: str, text: str, only_last_row: bool = False) -> None:
        """Show this when a cell of the column is selected, and accept only numbers there."""
        letter = column_letter(place)
        cells = f"{letter}{len(self) if only_last_row else 2}:{letter}{len(self)}"
        self._hints.append(
            '<dataValidation type="decimal" operator="greaterThan" allowBlank="1" '
            'showInputMessage="1" showErrorMessage="1" error="Type a number, without its unit." '
            f"promptTitle={quoteattr(clean(title)[:32])} prompt={quoteattr(clean(text)[:255])} "
            f'sqref="{cells}"><formula1>-1E+300</formula1></dataValidation>'
        )

    def offer(self, place: int, cells: str) -> None:
        """Give a cell of the last row a list of what those cells hold. It takes other text too."""
        self._hints.append(
            f'<dataValidation type="list" allowBlank="1" sqref="{column_letter(place)}{len(self)}">'
            f"<formula1>{cells.replace(ROW, str(len(self)))}</formula1></dataValidation>"
        )

    def caption(self, place: int, lines: Sequence[str], height: float) -> None:
        """Words that lie over the top of a column's first cell. They are no part of its value."""
        corners = "".join(
            f"<{end}><col>{column}</col><colOff>0</colOff><row>0</row>"
            f"<rowOff>{round(depth * _EMU_PER_POINT)}</rowOff></{end}>"
            for end, column, depth in (("from", place, 0), ("to", place + 1, height))
        )
        text = "".join(
            f'<a:p><a:pPr algn="ctr"/><a:r><a:rPr lang="en-GB" sz="1000" b="{int(number == 0)}">'
            '<a:solidFill><a:srgbClr val="000000"/></a:solidFill><a:latin typeface="Calibri"/>'
            f"</a:rPr><a:t>{escape(clean(line))}</a:t></a:r></a:p>"
            for number, line in enumerate(lines)
        )
        self._captions.append(
            f'<twoCellAnchor>{corners}<sp><nvSpPr><cNvPr id="{place + 2}" name="Caption {place}"/>'
            '<cNvSpPr txBox="1"/></nvSpPr><spPr><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
            '<a:noFill/><a:ln><a:noFill/></a:ln></spPr><txBody><a:bodyPr wrap="square" lIns="0" '
            f'rIns="0" bIns="0" anchor="t"/>{text}</txBody></sp><clientData/></twoCellAnchor>'
        )

    def drawing(self) -> str:
        """Empty if there are no captions."""
        spaces = f'xmlns="{SCHEMAS}/drawingml/2006/spreadsheetDrawing" '
        spaces += f'xmlns:a="{SCHEMAS}/drawingml/2006/main"'
        return f"<wsDr {spaces}>{''.join(self._captions)}</wsDr>" if self._captions else ""

    def _lines(self) -> Iterable[str]:
        starts, first, rest = [], [], []
        for number, text in enumerate(self._working):
            letter = column_letter(len(self.widths) + number)
            starts.append(f'<c r="{letter}{ROW}"')
            if "!" in text:  # Excel may call a shared formula that names another sheet corrupt
                first.append(f"<f>{escape(text)}</f>")
                rest.append(first[-1])
            else:
                shared = f'<f t="shared" si="{number}"'
                first.append(f'{shared} ref="{letter}2:{letter}{len(self)}">{escape(text)}</f>')
                rest.append(f"{shared}/>")
        for place, row in enumerate(self._rows):
            tail = ""
            if place and self._working:
                results = map(_stored, chain(self._results[place - 1], repeat(None)))
                cells = zip(starts, rest if place > 1 else first, results, strict=False)
                tail = "".join(f"{c}{kind}>{f}{value}</c>" for c, f, (kind, value) in cells)
            yield f"{row}{tail.replace(ROW, str(place + 1))}</row>"

    def xml(self) -> str:
        (rows, columns), shown = self.frozen, len(self.widths)
        corner = "bottomRight" if columns else "bottomLeft"
        pane = (
            f'<pane xSplit="{columns}" ySplit="{rows}" state="frozen" activePane="{corner}" '
            f'topLeftCell="{column_letter(columns)}{rows + 1}"/>'
        )
        widths = [
            f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>'
            for n, width in enumerate(self.widths, 1)
        ]
        if self._folded:
            widths.append(
                f'<col min="{shown + 1}" max="{shown + self._folded}" width="12" '
                'hidden="1" outlineLevel="1"/>'
            )
        last = column_letter(max(shown + self._folded, 1) - 1)
        return (
            f'<worksheet {MAIN}><sheetPr><outlinePr summaryRight="0"/>'
            f'<pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:{last}{len(self) or 1}"/>'
            f'<sheetViews><sheetView workbookViewId="0" showGridLines="{int(not self._merges)}">'
            f"{pane if rows else ''}</sheetView></sheetViews>"
            f'<sheetFormatPr defaultRowHeight="15" outlineLevelCol="{int(bool(self._folded))}"/>'
            f"{listed('cols', widths)}<sheetData>{''.join(self._lines())}</sheetData>"
            + listed("mergeCells", [f'<mergeCell ref="{cells}"/>' for cells in self._merges])
            + listed("dataValidations", self._hints)
            + '<pageSetup orientation="landscape" fitToHeight="0"/>'
            + (f'<drawing xmlns:r="{RELATION}" r:id="rId1"/>' if self._captions else "")
            + "</worksheet>"
        )


def _content(cell: Any, row: int) -> str:
    """The rest of a cell's element."""
    if isinstance(cell, str):
        if len(cell) > _LONGEST_TEXT:
            raise InputError(
                f"The text that begins {cell[:30]!r} is longer than the {_LONGEST_TEXT:,} "
                "characters that a spreadsheet's cell holds. Shorten it."
            )
        text = escape(clean(cell)).replace("\r", "&#13;")
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>' if text else "/>"
    if isinstance(cell, Formula):
        kind, value = _stored(cell.result)
        return f"{kind}><f>{escape(cell.text).replace(ROW, str(row))}</f>{value}</c>"
    if cell is None or not math.isfinite(cell):
        return "/>"
    kind, value = _stored(cell)
    return f"{kind}>{value}</c>"


def _stored(value: Any) -> tuple[str, str]:
    """The attribute that gives its type, and its element."""
    if value is None:
        return "", ""
    if isinstance(value, str):
        return ' t="str"', f"<v>{escape(clean(value))}</v>"
    if isinstance(value, bool | np.bool_):
        return ' t="b"', f"<v>{int(value)}</v>"
    if math.isnan(value):
        return ' t="e"', "<v>#N/A</v>"
    return "", f"<v>{repr(float(value)).removesuffix('.0')}</v>"
