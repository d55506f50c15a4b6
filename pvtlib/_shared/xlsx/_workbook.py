"""A workbook's sheets, packed into one file."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any
from xml.sax.saxutils import quoteattr

from pvtlib._shared.xlsx._sheet import Sheet
from pvtlib._shared.xlsx._styles import Style, style_sheet
from pvtlib._shared.xlsx._xml import MAIN, RELATION, SCHEMAS, listed

_TYPE = "application/vnd.openxmlformats-"
_HEADER = Style(bold=True, border=True, fill="EDEDED")
_RESULT_HEADER = _HEADER._replace(fill="BDD7EE")


class Workbook:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._styles = {Style(): 0}

    def add(self, name: str) -> Sheet:
        self.sheets.append(Sheet(name, self._styles))
        return self.sheets[-1]

    def add_table(
        self, name: str, headers: Sequence[str], rows: Iterable[Iterable[Any]], results: int = 0
    ) -> Sheet:
        """A sheet of plain rows. The last `results` of its headers are coloured apart."""
        sheet = self.add(name)
        sheet.widths, sheet.frozen = [min(max(12, len(text) + 3), 40) for text in headers], (1, 0)
        sheet.append(headers, [_HEADER] * (len(headers) - results) + [_RESULT_HEADER] * results)
        for row in rows:
            sheet.append(row)
        return sheet

    def content(self) -> bytes:
        """The same workbook always gives the same bytes."""
        sheets = {f"worksheets/sheet{n}.xml": s for n, s in enumerate(self.sheets, 1)}
        kinds = dict.fromkeys(sheets, "worksheet") | {"styles.xml": "styles"}
        names = [
            f'<sheet name={quoteattr(sheet.name)} sheetId="{n}" r:id="rId{n}"/>'
            for n, sheet in enumerate(self.sheets, 1)
        ]
        types = "".join(
            f'<Override PartName="/xl/{part}" '
            f'ContentType="{_TYPE}officedocument.spreadsheetml.{kind}+xml"/>'
            for part, kind in ({"workbook.xml": "sheet.main"} | kinds).items()
        )
        drawn = {}
        for n, sheet in enumerate(self.sheets, 1):
            if drawing := sheet.drawing():
                part = f"drawings/drawing{n}.xml"
                drawn[f"xl/{part}"] = drawing
                drawn[f"xl/worksheets/_rels/sheet{n}.xml.rels"] = _relations(
                    {f"../{part}": "drawing"}
                )
                types += f'<Override PartName="/xl/{part}" '
                types += f'ContentType="{_TYPE}officedocument.drawing+xml"/>'
        parts = {
            "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
            "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
            "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{RELATION}">'
            f"<bookViews><workbookView/></bookViews>{listed('sheets', names)}"
            '<calcPr fullCalcOnLoad="1"/></workbook>',
            "xl/_rels/workbook.xml.rels": _relations(kinds),
            "xl/styles.xml": style_sheet(list(self._styles)),
            **{f"xl/{part}": sheet.xml() for part, sheet in sheets.items()},
            **drawn,
        }
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, text in parts.items():
                text = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{text}'
                archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 1)
        return buffer.getvalue()


def _relations(kinds: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{RELATION}/{kind}" Target="{part}"/>'
        for n, (part, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{links}</Relationships>'
