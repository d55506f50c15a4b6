"""The cells of a text file, whatever its encoding and separator."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from pvtlib.errors import InputError
from pvtlib.io._encoding import AS_WINDOWS, encoding_of
from pvtlib.io._grid import Grid, check_size, grid_of

_SAMPLE = 50_000
_SEPARATORS = ";\t|,"
_END = "end of file"


def read_text(content: bytes, notes: list[str]) -> Grid:
    encoding = encoding_of(content, notes)

    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(content), encoding, AS_WINDOWS, newline="")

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


def _rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _agreement(sample: str, separator: str) -> tuple[int, int]:
    """The right separator cuts the most rows into the same number of cells."""
    rows = _rows(io.StringIO(sample, newline=""), separator)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
