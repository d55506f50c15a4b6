"""The cells of a text file, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from pvtlib._shared.files import other_format
from pvtlib.errors import InputError
from pvtlib.io._files.grid import Grid, check_size, grid_of

_SAMPLE = 50_000
_SEPARATORS = ";\t|,"
_END = "end of file"
AS_WINDOWS = "pvtlib-as-windows-1252"  # what to do with bytes that are not UTF-8
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RUSSIAN, _IBERIAN = "давлен|плотност|вязкост|температур|скважин", "presión|pressão|óleo|específic"
# Only the right code page makes words of the headers.
_OTHER_CODE_PAGES = {
    "cp1251": ("Windows-1251", _RUSSIAN),
    "cp866": ("DOS Cyrillic", _RUSSIAN),
    "cp850": ("DOS Latin", _IBERIAN),
    "mac_roman": ("Mac Roman", _IBERIAN),
}
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]+")
_WORDS_SAMPLED = 2000
_RUSSIAN_WORD = re.compile(r"[А-ЯЁ]*[а-яё]{2,}|[А-ЯЁ]{3,}")
_COMMONEST, _VOWELS = "оеаинтсрвлк", "аеёиоуыэюя"


def read_text(content: bytes, notes: list[str]) -> Grid:
    encoding = encoding_of(content, notes)

    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(content), encoding, AS_WINDOWS, newline="")

    sample = lines().read(_SAMPLE)
    if kind := other_format(sample.encode()):
        raise InputError(
            f"it is {kind}, whatever its name ends in. Open it in a spreadsheet, or copy its "
            "table into one, and save that as xlsx or CSV."
        )
    if "\0" in sample:
        raise InputError("it is neither text nor an Excel workbook. Save it as xlsx or CSV.")
    if not sample.strip():
        raise InputError("the file is empty. It needs a header row and a row for each oil.")
    try:
        separator = max(_SEPARATORS, key=lambda separator: _agreement(sample, separator))
        check_size(max(map(content.count, b"\r\n")), cells=content.count(separator.encode()))
        # A sentinel row shows whether an open quotation mark swallowed the end of the file.
        typed = (line.rstrip("\x1a") for line in lines()) if b"\x1a" in content else lines()
        grid = grid_of(_rows(chain(typed, [_END]), separator))
    except csv.Error as error:
        raise InputError(f"it is not valid CSV ({error}). Look for an unclosed quote.") from None
    if grid[-1] != (_END,):
        raise InputError(f"row {len(grid)} opens a quotation mark that is never closed.")
    return Grid(grid.cells[:-1], grid.widths[:-1])


def _rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _agreement(sample: str, separator: str) -> tuple[int, int]:
    """The right separator cuts the most rows into the same number of cells."""
    rows = _rows(io.StringIO(sample, newline=""), separator)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _as_windows(error: Any) -> tuple[str, int]:
    """The five bytes that it leaves undefined stay apart, so that different names do."""
    typed = error.object[error.start : error.end]
    return "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in typed), error.end


codecs.register_error(AS_WINDOWS, _as_windows)


def decoded(content: bytes) -> str:
    return content.decode(encoding_of(content, []), AS_WINDOWS)


def encoding_of(content: bytes, notes: list[str]) -> str:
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
        return _code_page(content, notes)
    return "utf-8-sig"


def _code_page(content: bytes, notes: list[str]) -> str:
    for name, (title, telltales) in _OTHER_CODE_PAGES.items():
        if re.search(telltales, content[:_SAMPLE].decode(name, "replace").lower()):
            notes.append(f"The file's text is not UTF-8, and was read as {title}.")
            return name
    runs = [found[0] for found in islice(_BEYOND_ASCII.finditer(content), _WORDS_SAMPLED)]
    cure = "If names look wrong, save it as CSV UTF-8 or as xlsx."
    fitting = [name for name in ("cp1251", "cp866") if _is_russian(runs, name)]
    if len(fitting) == 1:
        title = _OTHER_CODE_PAGES[fitting[0]][0]
        notes.append(f"The file's text is not UTF-8, and was read as {title}. {cure}")
        return fitting[0]
    notes.append(f"The file's text is not all UTF-8, so the rest was read as Windows-1252. {cure}")
    return "utf-8-sig"


def _is_russian(runs: list[bytes], code_page: str) -> bool:
    """Western accents come one or two at a time, and Cyrillic letters in whole words. Those of
    another script, read as Cyrillic, lack the vowels and the common letters of Russian."""
    text = b" ".join(set(runs)).decode(code_page, "replace")
    found = [word for word in re.findall(r"[^\W\d_]{3,}", text) if _RUSSIAN_WORD.fullmatch(word)]
    letters = "".join(found).lower()

    def share(of: str) -> float:
        return sum(map(letters.count, of)) / len(letters)

    is_most = len(letters) > 0.6 * len(text.replace(" ", ""))
    return is_most and share(_COMMONEST) >= 0.55 and 0.25 <= share(_VOWELS) <= 0.6
