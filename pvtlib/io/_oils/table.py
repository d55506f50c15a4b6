"""The one reader of tables of oils."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from io import BytesIO
from pathlib import Path

import pandas as pd

from pvtlib._shared.files import read_bytes
from pvtlib._shared.notes import Finding
from pvtlib._shared.result import Result
from pvtlib._shared.workbook import REGIONS, WORKBOOK
from pvtlib.errors import InputError
from pvtlib.io._files.numbers import NumberStyle, detect_style
from pvtlib.io._headers.oil_columns import OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column
from pvtlib.io._oils.attempt import Attempt, attempt_reading
from pvtlib.io._oils.checks import rows_left_out
from pvtlib.io._oils.interpretation import DECIMAL_COMMAS
from pvtlib.io._oils.own_columns import AS_TYPED, given_once, locate, own_name, read_own
from pvtlib.quantities import PLAUSIBLE, QUANTITIES, quantity_of
from pvtlib.units import shown_unit

# In a table of pressure steps these are measured below the bubble point too.
_ON_EITHER_SIDE = {
    "bo_rb_stb": "volume factor at the pressure",
    "mu_o_cp": "viscosity at the pressure",
}


@dataclass(frozen=True, repr=False)
class OilTable(Result):
    """A user's table, and an account of how it was read.

    `data` has every row, under the standard column names and in field units, with NaN for what
    is missing or set aside. Its index is the row number that a spreadsheet shows. `cells` has the
    same rows as they were typed.
    """

    name: str
    sha256: str
    data: pd.DataFrame
    cells: pd.DataFrame
    columns: list[Column]
    findings: list[Finding]
    notes: list[str]
    number_style: NumberStyle

    def left_out(self, used: Iterable[int], needed: Iterable[str]) -> list[Finding]:
        """Why each row that is not among `used` could not be, by a job that needs those columns."""
        return rows_left_out(self.data, self.findings, pd.Index(used), list(needed))

    @property
    def unread_headers(self) -> list[str]:
        read = {column.position for column in self.columns}
        return [text for i, text in enumerate(self.cells.columns) if text and i not in read]

    @property
    def headers(self) -> list[str]:
        """As `keeping` takes them."""
        return [own_name(text) for text in self.cells.columns if text.strip()]

    def keeping(self, headers: Iterable[str]) -> "OilTable":
        """With these columns in `data` too, under their headers and in their own units.

        A name that `data` already has, such as "api", is left as it is.
        """
        try:
            return kept(self, {name: name for name in names_to_keep(headers)})
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def table(self, units: str = "field") -> pd.DataFrame:
        """How each column was read, and its range in "field" or "metric" units."""
        rows = []
        for column in self.columns:
            if column.unit is None:
                rows.append([column.header, f"{column.name} name", "", "", None, ""])
                continue
            quantity = (
                quantity_of(column.name) if column.unit == AS_TYPED else QUANTITIES[column.name]
            )
            shown = shown_unit(quantity.dimension, units)
            values = shown.from_field(self.data[column.name])
            unit = "" if quantity.dimension == "gas_gravity" else shown.name
            extent = f"{values.min():.5g} to {values.max():.5g} {unit}" if values.count() else ""
            label = _ON_EITHER_SIDE.get(column.name, quantity.label)
            label = "your own, as typed" if column.unit == AS_TYPED else label
            # A volume factor is one number in both systems, and the reader has one name for it.
            typed = (
                shown.name
                if quantity.dimension == "volume_factor" and column.unit.name == quantity.unit
                else column.unit.name
            )
            reading = [label, typed, "; ".join(column.assumptions)]
            rows.append([column.header, *reading, values.count(), extent])
        headers = ["Your column", "Read as", "In", "Assumed", "Values", f"Range in {units} units"]
        return pd.DataFrame(rows, columns=headers).astype({"Values": "Int64"})

    def _heading(self) -> str:
        return f"{self.name}: {len(self.data)} rows, with {len(self.findings)} findings"


def read_oils(
    source: str | Path | pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    constants: Mapping[str, float | str] | None = None,
    keep: Iterable[str] = (),
) -> OilTable:
    """Read a table of oils, whatever its headers and units. docs/your-data.md has the rules.

    A table of pressure steps gets each oil's name, bubble point and other values on all its rows.
    The result's `notes` say how.

    Parameters
    ----------
    source : str, Path or DataFrame
        A CSV, TSV, xlsx, xls or ods file; a table; or a bundled data set's name, such as
        "malaysia".
    columns : dict, optional
        The header of each standard column that is not recognised, such as {"pb_psia": "Lab value"}.
    units : dict, optional
        The unit of each column whose header does not say, such as {"pb_psia": "barg"}.
    sheet : str, optional
        The workbook's sheet. By default, the visible one with the most known headers.
    constants : dict, optional
        Values that the table lacks, in field units or with a unit, such as {"api": 33,
        "temperature_f": "88 degC"}.
    keep : list of str, optional
        The headers of further columns to put in `data` as they are typed: a study's own target or
        inputs. The table then needs no header that is known.

    Returns
    -------
    OilTable
        Its `data` is a DataFrame under the standard column names, in field units. Its `table()`
        shows how each column was read, and its `findings` list the doubtful values.

    Examples
    --------
    >>> read_oils("malaysia").data.shape
    (93, 7)
    """
    attempt, oils = reading_of(source, columns or {}, units or {}, sheet, constants or {}, keep)
    if oils is None:
        raise InputError(f"{attempt.name}: {ReadingProblem.listed(attempt.problems)}")
    return oils


def reading_of(
    source: str | Path | pd.DataFrame,
    columns: Mapping[str, str],
    units: Mapping[str, str],
    sheet: str | None,
    constants: Mapping[str, float | str],
    keep: Iterable[str],
) -> tuple[Attempt, OilTable | None]:
    """The table is None if the attempt has problems."""
    own = {name: columns.get(name, name) for name in names_to_keep(keep) if name not in PLAUSIBLE}
    standard = {name: header for name, header in columns.items() if name not in own}
    read = partial(attempt_reading, source, standard, units, sheet, constants, [*own.values()])
    attempt = read()
    # The user's own column need not be what its header resembles.
    if attempt.problems and own and not (again := read(recognise_own=False)).problems:
        attempt = again
    if attempt.problems:
        return attempt, None
    try:
        return attempt, kept(_finished(attempt), {n: n for n in names_to_keep(keep)} | own)
    except InputError as error:
        attempt.problems.append(ReadingProblem(str(error)))
        return attempt, None


def names_to_keep(headers: Iterable[str]) -> list[str]:
    return [own_name(text) for text in ([headers] if isinstance(headers, str) else headers) if text]


def kept(oils: OilTable, headers: Mapping[str, str]) -> OilTable:
    """With the column of each header, under its name."""
    typed = list(oils.cells.columns)
    new = [locate(name, header, typed) for name, header in headers.items() if name not in oils.data]
    if not new:
        return oils
    cells = oils.cells.drop(index=[f.row for f in oils.findings if f.set_aside and not f.column])
    numeric = [column.position for column in (*oils.columns, *new) if column.unit]
    style = detect_style(row[position] for row in cells.to_numpy() for position in numeric)
    data, findings, notes = oils.data.copy(), list(oils.findings), list(oils.notes)
    if style.decimal_comma and not oils.number_style.decimal_comma:
        notes.append(DECIMAL_COMMAS)
    for column in new:
        data[column.name], unreadable = read_own(cells.iloc[:, column.position], column, style)
        findings += unreadable
        are_steps = {"basis", "sample"} <= set(data)
        if are_steps and given_once(data[column.name], data["sample"]):
            data[column.name] = data.groupby("sample")[column.name].transform("first")
            notes.append(f"Each oil's {column.name} was copied from its first row to its others.")
    findings.sort(key=lambda finding: finding.row)
    columns = [*oils.columns, *new]
    return replace(
        oils, data=data, columns=columns, findings=findings, notes=notes, number_style=style
    )


def _finished(attempt: Attempt) -> OilTable:
    read = attempt.reading
    assert read is not None
    return OilTable(
        attempt.name,
        attempt.sha256,
        read.data,
        attempt.cells,
        read.columns,
        read.findings,
        read.notes,
        attempt.style,
    )


def all_oils() -> pd.DataFrame:
    """Every bundled oil in one table, with its region.

    Sample numbers repeat from region to region, so each gains its region's name.

    Returns
    -------
    DataFrame
        The standard columns, in field units, and `region`.

    Examples
    --------
    >>> from pvtlib import io
    >>> len(io.all_oils())
    449
    """
    oils = pd.concat(map(_bundled_region, REGIONS), ignore_index=True)
    return oils.assign(sample=oils["region"] + " " + oils["sample"])


def _bundled_region(key: str) -> pd.DataFrame:
    """As `read_oils` gives it. Every study needs these oils, and they have been checked."""
    cells = pd.read_csv(BytesIO(read_bytes(WORKBOOK / "data" / f"{key}.csv")), dtype=str)
    numbers = cells[[name for name in cells if name in OILS.dimensions]].astype(float)
    return cells[["sample"]].join(numbers).assign(region=key)
