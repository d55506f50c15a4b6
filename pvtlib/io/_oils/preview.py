"""A look at how a table would be read, even one that is refused, and the choices that there are."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from pvtlib._shared.notes import Finding, Note
from pvtlib._shared.result import Result
from pvtlib._shared.text import count
from pvtlib.errors import InputError
from pvtlib.io._headers.assignment import reference
from pvtlib.io._headers.oil_columns import AT_BUBBLE_POINT, MARK, OILS
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column, read_as, recognise
from pvtlib.io._headers.terms import respelled
from pvtlib.io._oils.attempt import Attempt
from pvtlib.io._oils.table import OilTable, reading_of
from pvtlib.io._oils.values import is_usual
from pvtlib.quantities import QUANTITIES, WELL_TEST

_MOST_OFFERED, _ROWS_SAMPLED = 3, 1000
_LABELS = {
    "sample": "sample name",
    "well": "well name",
    "field": "field, reservoir or region",
    "basis": "basis: differential or separator",
    MARK: "mark of the bubble point's row",
}


@dataclass(frozen=True)
class ColumnProposal:
    """`name` is "" for a column that is not used, and `unit` for one that has or shows none.

    To choose otherwise, give `read_oils` `columns={name: reference}` and `units={name: unit}`.
    """

    header: str
    reference: str
    name: str = ""
    unit: str = ""
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class Preview(Result):
    """`cells` are the first rows as typed. `oils` is what `read_oils` gives, or None."""

    name: str
    sheets: list[str]
    sheet: str
    cells: pd.DataFrame
    columns: list[ColumnProposal]
    problems: list[ReadingProblem]
    findings: list[Finding]
    notes: list[str]
    oils: OilTable | None

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def quantity_choices(self) -> dict[str, str]:
        """What a column can be read as: each standard name, with its meaning."""
        return {name: _LABELS.get(name) or QUANTITIES[name].label for name in OILS.aliases}

    def unit_choices(self, name: str) -> list[str]:
        """Of a standard name, with the field unit first."""
        return list(dict.fromkeys(unit.name for unit in OILS.units(name)))

    def table(self) -> pd.DataFrame:
        rows = [(c.header, c.name, c.unit, "; ".join(c.assumptions)) for c in self.columns]
        return pd.DataFrame(rows, columns=["Your column", "Read as", "In", "Assumed"])

    def _heading(self) -> str:
        return " ".join(
            [f"{self.name}: {count(len(self.problems), 'problem')}.", *map(str, self.problems)]
        )


def preview_oils(
    source: str | Path | pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
    constants: Mapping[str, float | str] | None = None,
    needs: Iterable[str] = (),
    rows: int = 10,
    keep: Iterable[str] = (),
) -> Preview:
    """Try to read a table, and list whatever is wrong instead of raising an error.

    Parameters
    ----------
    source, columns, units, sheet, constants
        As for `read_oils`.
    needs : list of str, optional
        Standard names whose absence is to count as a problem too.
    rows : int, optional
        How many rows to keep as they were typed, for showing.
    keep : list of str, optional
        As for `read_oils`.

    Returns
    -------
    Preview
        How each of the `columns` would be read; the `problems`, each with its cure; and the `oils`,
        or None if the table cannot be read.

    Examples
    --------
    >>> preview = preview_oils(pd.DataFrame({"API": [30], "Pb (mmHg)": [9e4]}))
    >>> preview.oils, preview.columns[1].name, preview.problems[0].flags
    (None, 'pb_psia', ['--unit', 'pb_psia=UNIT'])
    """
    try:
        attempt, oils = reading_of(source, columns or {}, units or {}, sheet, constants or {}, keep)
    except InputError as error:
        attempt = Attempt(Path(str(source)).name, "", problems=[ReadingProblem(str(error))])
        oils = None
    reading, headers = attempt.reading, list(attempt.cells.columns)
    read = {c.position: c for c in attempt.columns if c.unknown_unit or not reading}
    read |= {c.position: c for c in (reading.columns if reading else ())}
    proposals = [_proposal(i, headers, read.get(i)) for i in range(len(headers))]
    problems = list(attempt.problems)
    if reading:
        present = {*reading.data, *(column.name for column in read.values())}
        unused = [place for place, header in enumerate(headers) if header and place not in read]
        missing = (name for name in dict.fromkeys(needs) if name not in present)
        problems += (_missing(name, attempt, unused) for name in missing)
    findings = reading.findings if reading else []
    return Preview(
        attempt.name,
        attempt.sheets,
        attempt.sheet,
        attempt.cells.head(rows),
        proposals,
        problems,
        findings,
        attempt.notes,
        oils,
    )


def _missing(name: str, attempt: Attempt, unused: list[int]) -> ReadingProblem:
    """One value for every row is the last resort: it hides a column that was only misread."""
    headers = list(attempt.cells.columns)
    text = f"no column was read as {name} ({QUANTITIES[name].label})."
    for place in unused:
        meant = recognise(OILS, place, respelled(headers[place]))
        if meant and name in (meant.name, AT_BUBBLE_POINT.get(meant.name)):
            header = reference(place, headers)
            flags = f' Give --column "{name}={header}"'
            text += f" Is it {headers[place]!r}?"
            return ReadingProblem(Note(text, flags=flags), columns={name: header})
    fitting = [repr(headers[place]) for place in unused if _could_be(name, attempt, place)]
    if fitting:
        text += f" It could be {' or '.join(fitting[:_MOST_OFFERED])}."
    text += f' Give --column "{name}=HEADER"'
    if name in WELL_TEST:
        text += f", or one value for every row with --set {name}=VALUE"
        if not fitting:
            return ReadingProblem(text, constants={name: "VALUE"})
    return ReadingProblem(text, columns={name: "HEADER"})


def _could_be(name: str, attempt: Attempt, place: int) -> bool:
    """By its unit and its values."""
    if name not in OILS.dimensions:
        return False
    column = read_as(OILS, place, attempt.cells.columns[place], name)
    numbers = attempt.style.parse_many(attempt.cells.iloc[:_ROWS_SAMPLED, place].to_numpy())[0]
    return not column.unknown_unit and is_usual(numbers, column)


def _proposal(position: int, headers: list[str], column: Column | None) -> ColumnProposal:
    proposal = ColumnProposal(headers[position], reference(position, headers))
    if column is None:
        return proposal
    unit = column.unit.name if column.unit else ""
    return replace(proposal, name=column.name, unit=unit, assumptions=column.assumptions)
