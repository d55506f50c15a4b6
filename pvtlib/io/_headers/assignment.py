"""One column of the table for each quantity."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from pvtlib._shared.notes import Note
from pvtlib.errors import InputError, unknown_name
from pvtlib.io._headers.oil_columns import AT_BUBBLE_POINT, OILS, field_position
from pvtlib.io._headers.problems import ReadingProblem
from pvtlib.io._headers.recognition import Column, read_as, recognise
from pvtlib.io._headers.terms import words
from pvtlib.io._headers.vocabulary import Vocabulary
from pvtlib.quantities import PROPERTIES

# Spellings that are too unusual to be read unasked, and what they most likely are.
_LIKELY_UNITS = {"kgms": "Pa·s", "nsm2": "Pa·s", "p": "poise", "gcms": "poise", "cs": "cSt"}
_NO_PRESSURE = "at the bubble point, as no pressure is given"


def assign(
    vocabulary: Vocabulary,
    headers: Sequence[str],
    chosen: Mapping[str, str],
    units: Mapping[str, str],
) -> list[Column]:
    """Honouring the user's own choices of header and unit."""
    problems: list[ReadingProblem] = []
    columns = propose(vocabulary, headers, chosen, units, problems)
    if problems:
        raise InputError(ReadingProblem.listed(problems))
    return columns


def propose(
    vocabulary: Vocabulary,
    headers: Sequence[str],
    chosen: Mapping[str, str],
    units: Mapping[str, str],
    problems: list[ReadingProblem],
    constants: Collection[str] = (),
) -> list[Column]:
    """As `assign`, but it goes on past each problem with the likeliest reading."""
    columns, settled = {}, set()
    for typed, header in chosen.items():
        try:
            settled.add(name := column_name(vocabulary, typed))
            if header:
                own = read_as(vocabulary, *_locate(header, headers), name)
                # "rs" leaves open whether it is at the bubble point or at each pressure.
                columns[name] = replace(own, second_choice=typed == "rs")
        except InputError as error:
            problems.append(ReadingProblem(str(error)))
    taken = {column.position for column in columns.values()}
    free = {i: text for i, text in enumerate(headers) if i not in taken}
    found = [column for i, text in free.items() if (column := recognise(vocabulary, i, text))]
    if vocabulary is OILS:
        found = _in_context(found, settled, {*columns, *constants})
        if (position := field_position(free)) is not None:
            found.append(Column(position, headers[position], "field", doubt=1))
    for name in vocabulary.aliases:
        rivals = [column for column in found if column.name == name]
        if rivals and name not in settled:
            columns[name] = _preferred(vocabulary, rivals, problems)
    for typed, spelling in units.items():
        try:
            name = with_a_unit(vocabulary, typed, columns)
        except InputError as error:
            problems.append(ReadingProblem(str(error)))
            continue
        unit = vocabulary.typed_unit(name, spelling)
        columns[name] = replace(columns[name], unit=unit, unknown_unit="" if unit else spelling)
    problems += (unknown_unit(vocabulary, c) for c in columns.values() if c.unknown_unit)
    return sorted(columns.values(), key=lambda column: column.position)


def column_name(vocabulary: Vocabulary, name: str) -> str:
    column = PROPERTIES[name].column if name in PROPERTIES and vocabulary is OILS else name
    if column not in vocabulary.aliases and (meaning := vocabulary.meaning(words(name))):
        column = "rsb_scf_stb" if vocabulary is OILS and meaning[0] == "rs_scf_stb" else meaning[0]
    if column not in vocabulary.aliases:
        raise unknown_name("column name", name, vocabulary.aliases)
    return column


def reference(position: int, headers: Sequence[str]) -> str:
    """What picks out a column: its header or, if that is blank or repeated, #3 for the third."""
    header = headers[position]
    return header if header and headers.count(header) == 1 else f"#{position + 1}"


def _locate(header: str, headers: Sequence[str]) -> tuple[int, str]:
    positions = [i for i, text in enumerate(headers) if text == header.strip()]
    if not positions and re.fullmatch(r"#[1-9]\d{0,3}", header) and int(header[1:]) <= len(headers):
        positions = [int(header[1:]) - 1]
    if not positions:
        raise unknown_name("header", header, filter(None, headers))
    if len(positions) > 1:
        raise InputError(
            f"{len(positions)} columns are headed {header!r}. Rename all but one, or give its "
            f"number, as in #{positions[0] + 1}."
        )
    return positions[0], headers[positions[0]] or header


def with_a_unit(vocabulary: Vocabulary, typed: str, columns: Mapping[str, Column]) -> str:
    name = column_name(vocabulary, typed)
    twins = AT_BUBBLE_POINT | {saturated: own for own, saturated in AT_BUBBLE_POINT.items()}
    if name not in columns and vocabulary is OILS:
        name = twins.get(name, name) if twins.get(name) in columns else name
    if name not in columns or not vocabulary.units(name):
        raise InputError(f"a unit was given for {name}, but no column was read as that.")
    return name


def _in_context(found: list[Column], settled: set[str], given: set[str]) -> list[Column]:
    """What a header such as Bo or Density means depends on the table's other columns."""
    present = {column.name for column in found if column.name not in settled} | given
    has_pressure = "pressure_psia" in present
    is_differential = any("differential" in column.terms for column in found)
    exact = given | {column.name for column in found if column.doubt < 3}

    def placed(column: Column) -> Column | None:
        name, terms = column.name, column.terms
        saturated = AT_BUBBLE_POINT.get(name, "")
        if name == "rs_scf_stb" or (name == "rho_o_lb_ft3" and "live" in terms):
            if name in settled and name not in given:
                return None
            if has_pressure and (saturated in exact or name in given):
                return column if terms & {"solubility", "solution", "live"} else None
            # If it turns out to change with the pressure, it gets its own name back.
            return replace(column, name=saturated, second_choice=True, doubt=column.doubt + 1)
        if name == "bo_rb_stb" and "specific" in terms and "rs_scf_stb" not in present:
            return None  # a relative volume is Bo in a liberation, but V/Vsat in an expansion
        if has_pressure:
            if is_differential and "flash" in terms and name in ("rsb_scf_stb", "bob_rb_stb"):
                return replace(column, name=f"separator_{name}")
            return column
        if name in ("basis", "stage_gas_gravity"):
            return None
        if name == "rho_o_lb_ft3" and not terms & {"reservoir", "undersaturated"}:
            if "oil" not in terms:
                return None
            stock_tank = read_as(OILS, column.position, column.header, "api")
            return replace(stock_tank, doubt=column.doubt + 1)
        is_kinematic = "kinematic" in terms or (column.unit and column.unit.needs_density)
        if (
            name == "mu_o_cp"
            and is_kinematic
            and not present & {"pb_psia", *AT_BUBBLE_POINT.values(), "rs_scf_stb"}
        ):
            dead = replace(column, name="mu_od_cp", doubt=column.doubt + 3)
            return dead.assuming("of the dead oil, as the table tells of no gas")
        if saturated and saturated not in present and not terms & {"undersaturated", "pressure"}:
            return replace(column, name=saturated).assuming(_NO_PRESSURE)
        return None if name == "rho_o_lb_ft3" else column

    return [column for column in map(placed, found) if column]


def _preferred(
    vocabulary: Vocabulary, rivals: list[Column], problems: list[ReadingProblem]
) -> Column:
    def doubt(column: Column) -> tuple[bool, bool, int]:
        return column.doubt > 0, bool(column.unknown_unit), column.doubt

    first, *others = sorted(rivals, key=doubt)
    if not vocabulary.units(first.name):
        order = vocabulary.aliases[first.name].split()
        listed = [c for text in order for c in rivals if "".join(words(c.header)) == text]
        return listed[0] if listed else first
    tied = [column for column in rivals if doubt(column) == doubt(first)]
    in_units = {column.unit.name: column for column in tied if column.unit}
    if len(in_units) == len(tied) and len({column.terms for column in tied}) == 1 and first.terms:
        # The same header in several units is the same measurement.
        return min(tied, key=lambda column: bool(column.unit and column.unit.needs_density))
    if len(tied) > 1:
        header = first.header if first.header != others[0].header else f"#{first.position + 1}"
        cure = vocabulary.column_cure.format(name=first.name, header=header)
        text = Note(
            f"columns {first.header!r} and {others[0].header!r} could both be {first.name}.",
            flags=f" Choose one with {cure}, or rename the other.",
        )
        problems.append(ReadingProblem(text, columns={first.name: header}))
    return first


def unknown_unit(vocabulary: Vocabulary, column: Column) -> ReadingProblem:
    name = column.name
    known = dict.fromkeys(unit.name for unit in vocabulary.units(name))
    text = Note(
        f"column {column.header!r} has the unknown unit {column.unknown_unit!r}.",
        flags=f" Give {vocabulary.unit_cure.format(name=name)} with one of {', '.join(known)}, "
        f"or skip the column with {vocabulary.column_cure.format(name=name, header='')}",
    )
    likely = _LIKELY_UNITS.get("".join(words(column.unknown_unit)), "")
    return ReadingProblem(text, units={name: likely if likely in known else "UNIT"})
