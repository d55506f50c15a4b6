"""The cells of a text file, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from pvtlib.errors import InputError
from pvtlib.io._grid import Grid, check_size, grid_of

_SAMPLE = 50_000
_SEPARATORS = ";\t|,"
_END = "end of file"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RUSSIAN, _IBERIAN = "давлен|плотност|вязкост|температур|скважин", "presión|pressão|óleo|específic"
# A file does not name its code page, but only the right one makes words of its headers.
_OTHER_CODE_PAGES = {
    "cp1251": ("Windows-1251", _RUSSIAN),
    "cp866": ("DOS Cyrillic", _RUSSIAN),
    "cp850": ("DOS Latin", _IBERIAN),
    "mac_roman": ("Mac Roman", _IBERIAN),
}
_AS_WINDOWS = "pvtlib-as-windows-1252"


def _as_windows(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WINDOWS, _as_windows)


def read_text(content: bytes, notes: list[str]) -> Grid:
    encoding = _encoding(content, notes)

    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(content), encoding, _AS_WINDOWS, newline="")

    sample = lines().read(_SAMPLE)
    if "\0" in sample:
        raise InputError("it is neither text nor an Excel workbook. Save it as xlsx or CSV.")
    if not sample.strip():
        raise InputError("the file is empty. It needs a header row and a row for each oil.")
    try:
        separator = max(_SEPARATORS, key=lambda separator: _agreement(sample, separator))
        check_size(max(map(content.count, b"\r\n")), cells=content.count(separator.encode()))
        # A sentinel row shows whether an open quotation mark swallowed the end of the file.
        typed = (line.rstrip("\x1a") for line in lines()) if b"\x1a" in content else lines()
        grid = grid_of(_rows(chain(typed, [_END]), separator), all_text=True)
    except csv.Error as error:
        raise InputError(f"it is not valid CSV ({error}). Look for an unclosed quote.") from None
    if grid[-1] != (_END,):
        raise InputError(f"row {len(grid)} opens a quotation mark that is never closed.")
    return Grid(grid.cells[:-1], grid.widths[:-1])


def decoded(content: bytes) -> str:
    return content.decode(_encoding(content, []), _AS_WINDOWS)


def _rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _agreement(sample: str, separator: str) -> tuple[int, int]:
    """The right separator cuts the most rows into the same number of cells."""
    rows = _rows(io.StringIO(sample, newline=""), separator)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _encoding(content: bytes, notes: list[str]) -> str:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        stream = io.TextIOWrapper(io.BytesIO(content), "utf-8")
        while stream.read(_SAMPLE):
            pass
    except UnicodeDecodeError:
        for name, (title, telltales) in _OTHER_CODE_PAGES.items():
            if re.search(telltales, content[:_SAMPLE].decode(name, "replace").lower()):
                notes.append(f"The file's text is not UTF-8, and was read as {title}.")
                return name
        notes.append("The file's text is not all UTF-8, so the rest was read as Windows-1252.")
    return "utf-8-sig"
