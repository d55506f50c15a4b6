"""The cells of each sheet of an xlsx, xls or ods workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import IO, Any, NamedTuple

from pvtlib._shared.files import MOST_BYTES
from pvtlib._shared.xlsx import MOST_COLUMNS as COLUMNS_OF_A_SHEET
from pvtlib.errors import InputError
from pvtlib.io._files.grid import (
    MOST_COLUMNS,
    UNCALCULATED,
    Grid,
    Measure,
    Merge,
    Percent,
    check_size,
    sheet_grid,
)
from pvtlib.io._files.ods import read_ods

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LIMIT = f"the limit of {MOST_BYTES // 10**6} MB. Save the table alone as CSV, or split it."
# openpyxl tells of these only if it holds the whole workbook in memory.
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ROW = re.compile(rb'row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(
    rb'col (?=[^>]*\bhidden="(?:1|true)")(?=[^>]*\bmin="(\d+)")[^>]*?\bmax="(\d+)"'
)
_FORMULA_ALONE = re.compile(
    rb"<(?:\w+:)?c ([^>]*)><(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</(?:\w+:)?f>)"
    rb"(<v ?/>|<v></v>)?</(?:\w+:)?c>"
)
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_CELL = re.compile(rb"<(?:\w+:)?(?:c|table-cell)[\s/>]")
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")  # a control character, or _ itself
# Strict Open XML differs in little but these namespaces, under which openpyxl finds no sheet.
_STRICT = {
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}
_BLOCK = 1 << 20


class _Sheet(NamedTuple):
    name: str
    is_visible: bool
    read: Callable[[], Grid]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS))


def read_sheets(content: bytes, wanted: str | None) -> dict[str, Grid]:
    """The sheet of that name, or else every visible one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            sheets = _zipped(content) if content.startswith(_ZIP) else _xls(content)
            grids, cells = {}, 0
            for sheet in sheets:
                if sheet.is_visible if wanted is None else sheet.name == wanted:
                    grids[sheet.name] = grid = sheet.read()
                    cells += grid.cells.size + len(grid)
                    cells += sum(min(len(m.rows), len(grid)) * len(m.columns) for m in grid.merges)
                    check_size(cells=cells)
    except (InputError, MemoryError):
        raise
    except Exception:  # the libraries raise all sorts for a damaged file
        raise InputError(
            "it is damaged, password-protected or not a workbook. Save it as xlsx or CSV."
        ) from None
    if wanted is not None and not grids:
        names = ", ".join(sheet.name for sheet in sheets)
        raise InputError(f"it has no sheet {wanted!r}. Its sheets: {names}.")
    if not any(grid.is_cut or (grid.cells != "").any() for grid in grids.values()):
        raise InputError("the workbook is empty. It needs a header row and a row for each oil.")
    # One stored text can fill any number of cells.
    texts = (c for g in grids.values() for c in g.cells.ravel("K") if isinstance(c, str))
    if sum(map(len, texts)) > MOST_BYTES:
        raise InputError(f"its text is over {_LIMIT}")
    return grids


def _zipped(content: bytes) -> list[_Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    # zipfile never unpacks more than a member declares.
    if (size := sum(member.file_size for member in archive.infolist())) > MOST_BYTES:
        raise InputError(f"it unpacks to {size / 1e6:,.0f} MB, over {_LIMIT}")
    names = archive.namelist()
    for name in names:
        if "worksheets/" in name or name == "content.xml":
            _refuse_endless_row(archive.open(name))
    if "xl/workbook.bin" in names:
        raise InputError("it is a binary workbook (xlsb). Save it as xlsx or CSV.")
    if "content.xml" in names:
        sheets = read_ods(archive.open("content.xml"))
        return [_Sheet(name, shown, partial(lambda g: g, grid)) for name, shown, grid in sheets]
    import openpyxl  # slow to import, and most files are CSV

    if "_rels/.rels" in names and any(mark in archive.read("_rels/.rels") for mark in _STRICT):
        content = _with_usual_namespaces(archive)
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return [
        _Sheet(sheet.title, sheet.sheet_state == "visible", partial(_xlsx_grid, archive, sheet))
        for sheet in book.worksheets
    ]


def _refuse_endless_row(part: IO[bytes]) -> None:
    """A row is parsed whole, at some hundred bytes a cell, before its width can be seen."""
    cells = 0
    while block := part.read(_BLOCK):
        _, end, unfinished = block.rpartition(b"row>")
        cells = len(_CELL.findall(unfinished)) + (0 if end else cells)
        if cells > COLUMNS_OF_A_SHEET:
            check_size(columns=cells)


def _with_usual_namespaces(strict: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name in strict.namelist():
            part = strict.read(name)
            for own, usual in _STRICT.items():
                part = part.replace(own, usual)
            archive.writestr(name, part)
    return copy.getvalue()


@cache
def _shown_by(number_format: str | None) -> Callable[[float], float] | None:
    """What a number becomes, if this format says what it measures."""
    typed = number_format or ""
    codes = _LITERAL.sub(lambda literal: " " * len(literal[0]), typed)
    if "%" in codes:
        return Percent
    after = re.search(r"(?:[0#?]|General)([^0#?]*)$", codes.split(";")[0])
    unit = re.sub(r'[_*].|\[.*?\]|["\\]', "", typed[slice(*after.span(1))] if after else "")
    return partial(Measure.of, unit=unit) if unit.strip() else None


def _xlsx_grid(archive: zipfile.ZipFile, sheet: Any) -> Grid:
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    formats: dict[int, Callable[[float], float] | None] = {}

    def value(cell: Any) -> Any:
        if isinstance(cell.value, str) and "_x" in cell.value:
            return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), cell.value)
        if type(cell.value) not in (int, float):
            return cell.value
        if cell._style_id not in formats:
            formats[cell._style_id] = _shown_by(cell.number_format if cell.has_style else "")
        return shown(cell.value) if (shown := formats[cell._style_id]) else cell.value

    sheet.reset_dimensions()  # some programs understate the used range
    grid = sheet_grid(row and map(value, row) for row in sheet.iter_rows())
    uncalculated = []
    merges, hidden, columns = list[Merge](), list[int](), set[int]()
    with archive.open(sheet._worksheet_path) as part:
        for block in _whole_rows(part):
            for text in _MERGE.findall(block):
                left, top, right, bottom = range_boundaries(text.decode())
                merges.append(Merge(range(top - 1, bottom), range(left - 1, right)))
            if b"hidden" in block:
                hidden += map(int, _HIDDEN_ROW.findall(block))
                for first, last in _HIDDEN_COLUMNS.findall(block):
                    columns.update(range(int(first), min(int(last), MOST_COLUMNS) + 1))
            for attributes, empty in _FORMULA_ALONE.findall(block):
                place = re.search(rb'\br="(\w+)"', attributes)
                if place and not (empty and b't="str"' in attributes):  # or its result is ""
                    uncalculated.append(coordinate_to_tuple(place[1].decode()))
    for row, column in reversed(uncalculated):  # the last first, so that the grid grows once
        if column <= MOST_COLUMNS:
            grid.put(row - 1, column - 1, UNCALCULATED)
        else:
            grid.is_cut = True
    grid.merges, grid.hidden, grid.hidden_columns = merges, hidden, sorted(columns)
    return grid


def _whole_rows(part: IO[bytes]) -> Iterator[bytes]:
    """A sheet's XML in blocks that cut no row in two."""
    rest = b""
    while block := part.read(_BLOCK):
        whole, end, tail = block.rpartition(b"row>")
        if end:
            yield rest + whole + end
        rest = tail if end else rest + tail
    yield rest


def _xls(content: bytes) -> list[_Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
    )

    def date(days: float) -> str:
        try:
            return str(xlrd.xldate_as_datetime(days, book.datemode))
        except (OverflowError, ValueError):
            return "#VALUE!"  # as openpyxl has it

    # xlrd gives these as numbers: #N/A would be 42.
    texts: dict[int, Callable[[Any], str]] = {
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.__getitem__,
        xlrd.XL_CELL_BOOLEAN: lambda value: str(bool(value)),
        xlrd.XL_CELL_DATE: date,
    }

    def value(cell: Any) -> Any:
        if cell.ctype != xlrd.XL_CELL_NUMBER:
            return texts[cell.ctype](cell.value) if cell.ctype in texts else cell.value
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if style and (shown := _shown_by(style.format_str)):
            return shown(cell.value)
        return int(cell.value) if cell.value.is_integer() else cell.value  # sample 7, not 7.0

    def read(sheet: Any) -> Grid:
        grid = sheet_grid(map(value, row) for row in sheet.get_rows())
        grid.merges = [Merge(range(*span[:2]), range(*span[2:])) for span in sheet.merged_cells]
        grid.hidden = sorted(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden)
        grid.hidden_columns = [n + 1 for n, info in sheet.colinfo_map.items() if info.hidden]
        return grid

    return [_Sheet(s.name, not s.visibility, partial(read, s)) for s in book.sheets()]
