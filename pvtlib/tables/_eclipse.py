"""Writing the tables as Eclipse keywords, CSV or xlsx, once they pass the validator as rounded."""

import textwrap
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from pvtlib import __version__
from pvtlib._shared.files import names_a_workbook, write_bytes, write_text
from pvtlib._shared.restating import in_units
from pvtlib.errors import InputError, unknown_name
from pvtlib.tables._black_oil import BlackOil
from pvtlib.tables._validator import table_faults
from pvtlib.units import FT3_PER_BBL, PSI_PER_BAR, WATER_LB_FT3

Regions = Mapping[str, BlackOil]


class _Unit(NamedTuple):
    name: str
    factor: float = 1.0  # from ours


_SYSTEMS = {
    "field": {
        "pressure_psia": _Unit("psia"),
        "rs_scf_stb": _Unit("Mscf/STB", 1e-3),
        "bo_rb_stb": _Unit("rb/STB"),
        "rv_stb_mmscf": _Unit("STB/Mscf", 1e-3),
        "bg_ft3_scf": _Unit("rb/Mscf", 1000 / FT3_PER_BBL),
        "viscosity_cp": _Unit("cP"),
        "density": _Unit("lb/ft3"),
    },
    "metric": {
        "pressure_psia": _Unit("bara", 1 / PSI_PER_BAR),
        "rs_scf_stb": _Unit("Sm3/Sm3", 1 / FT3_PER_BBL),
        "bo_rb_stb": _Unit("rm3/Sm3"),
        "rv_stb_mmscf": _Unit("Sm3/Sm3", 1e-6 * FT3_PER_BBL),
        "bg_ft3_scf": _Unit("rm3/Sm3"),
        "viscosity_cp": _Unit("cP"),
        "density": _Unit("kg/m3", 1000 / WATER_LB_FT3),
    },
}
_SYMBOLS = {
    "pressure": "p",
    "rs": "Rs",
    "bo": "Bo",
    "rv": "Rv",
    "bg": "Bg",
    "viscosity": "viscosity",
}
_PLAIN = str.maketrans({"°": "deg", "ø": "o", "³": "3", "μ": "mu", "γ": "gamma", "–": "-"})


def _text(value: float) -> str:
    return f"{value:.7g}"


def keywords_of(table: BlackOil) -> list[str]:
    gas = "PVTG" if table.is_wet else "PVDG"
    if table.is_dead:
        return ["PVDO", "PVTW", "DENSITY"]
    return [gas, "PVTW", "DENSITY"] if table.oil.empty else ["PVTO", gas, "PVTW", "DENSITY"]


def _converted(table: BlackOil, units: str) -> dict[str, pd.DataFrame]:
    """Each keyword's rows, rounded, under headers that carry the unit."""
    if units not in _SYSTEMS:
        raise unknown_name("units", units, _SYSTEMS)
    system = _SYSTEMS[units]
    factors = pd.Series({name: unit.factor for name, unit in system.items()})
    oil, gas = (
        (rows * factors[rows.columns]).map(lambda v: float(_text(v)))
        for rows in (table.oil, table.gas)
    )
    if faults := table_faults(
        replace(table, oil=oil / factors[oil.columns], gas=gas / factors[gas.columns])
    ):
        listed = in_units("; ".join(faults), units)
        raise InputError(f"The table would mislead a simulator, so it is not written: {listed}.")
    headers = {c: f"{_SYMBOLS[c.split('_')[0]]} ({system[c].name})" for c in (*oil, *gas)}
    pressure, water = system["pressure_psia"], table.water
    brine = {
        headers["pressure_psia"]: water.pressure_psia * pressure.factor,
        f"Bw ({system['bo_rb_stb'].name})": water.bw_rb_stb,
        f"cw (1/{pressure.name[:3]})": water.compressibility_per_psi / pressure.factor,
        headers["viscosity_cp"]: water.viscosity_cp,
        f"viscosibility (1/{pressure.name[:3]})": water.viscosibility_per_psi / pressure.factor,
    }
    density = system["density"]
    surface = {
        f"{k} ({density.name})": v * density.factor for k, v in table.densities._asdict().items()
    }
    keywords = {
        "PVTO": oil,
        "PVDO": oil.drop(columns="rs_scf_stb"),
        "PVTG": gas,
        "PVDG": gas.drop(columns="rv_stb_mmscf"),
        "PVTW": pd.DataFrame([brine]),
        "DENSITY": pd.DataFrame([surface]),
    }
    return {name: keywords[name].rename(columns=headers) for name in keywords_of(table)}


def _regions(table: BlackOil | Regions) -> Regions:
    """A lone table is one region, with no name."""
    regions = {"": table} if isinstance(table, BlackOil) else table
    if not regions:
        raise InputError("There is no table to write.")
    if len(kinds := {", ".join(keywords_of(one)) for one in regions.values()}) > 1:
        raise InputError(
            f"The regions of a deck need the same keywords, not {' and '.join(sorted(kinds))}."
        )
    return regions


def _by_keyword(regions: Regions, units: str) -> dict[str, dict[int, pd.DataFrame]]:
    """Each keyword's rows, by the number of their region."""
    keywords: dict[str, dict[int, pd.DataFrame]] = {}
    for number, (name, table) in enumerate(regions.items(), 1):
        try:
            for keyword, rows in _converted(table, units).items():
                keywords.setdefault(keyword, {})[number] = rows
        except InputError as error:
            raise InputError(f"{name}: {error}" if name else str(error)) from None
    return keywords


def _header(regions: Regions, units: str) -> list[str]:
    lines = [f"Black-oil tables by pvtlib {__version__}, in {units.upper()} units."]
    size = 0
    for number, (name, table) in enumerate(regions.items(), 1):
        if name:
            lines.append(f"Region {number}: {name}.")
        lines += (in_units(note, units) for note in table.notes)
        branches = table.oil.groupby("rs_scf_stb").size()
        size = max(size, *branches, len(table.saturated_gas), len(table.saturated_oil))
    if table.is_dead:
        phases = "OIL, WATER"
    elif table.oil.empty:
        phases = "WATER, GAS"
    else:
        phases = "OIL, WATER, GAS, DISGAS" + (", VAPOIL" if table.is_wet else "")
    lines.append(f"RUNSPEC needs {phases}, and TABDIMS items 4 and 6 of at least {size}.")
    if len(regions) > 1:
        lines.append(
            f"TABDIMS item 2 must be {len(regions)}. PVTNUM gives each cell its region, and ROCK "
            "needs a record for each."
        )
    return lines


def _comment(note: str) -> list[str]:
    """A user's text cannot end the comment: wrapping leaves no line break or control character."""
    plain = unicodedata.normalize("NFKD", note.translate(_PLAIN))
    kept = "".join(
        c if " " <= c <= "~" else "" if unicodedata.combining(c) else " " if c.isspace() else "?"
        for c in plain
    )
    return textwrap.wrap(kept, 100, initial_indent="-- ", subsequent_indent="--   ")


def _records(name: str, rows: pd.DataFrame) -> Iterator[str]:
    widths = [max(14, len(header) + 2) for header in rows]
    yield "--" + "".join(header.rjust(width) for header, width in zip(rows, widths, strict=True))
    has_records = name in ("PVTO", "PVTG")
    keys = rows.iloc[:, 0]
    starts, ends = keys.diff() != 0, keys.diff(-1) != 0
    for values, is_first, is_last in zip(rows.to_numpy(), starts, ends, strict=True):
        cells = [_text(values[0]) if is_first else "", *map(_text, values[1:])]
        line = "  " + "".join(cell.rjust(width) for cell, width in zip(cells, widths, strict=True))
        yield line + (" /" if has_records and is_last else "")
    yield "/"


def eclipse_text(table: BlackOil | Regions, units: str = "field") -> str:
    """The text of an include file for the PROPS section of an Eclipse or OPM Flow deck.

    Parameters
    ----------
    table : BlackOil or dict
        One table; or several by name, which become the PVT regions of one deck, in their order.
    units : str, optional
        "field" or "metric". It must be the deck's.

    Returns
    -------
    str
        The keywords, under a header that says how they were made.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> "PVTO" in tables.eclipse_text(table, "metric")
    True
    """
    regions = _regions(table)
    keywords = _by_keyword(regions, units)
    lines = [line for note in _header(regions, units) for line in _comment(note)]
    lines += ["\nFILEUNIT", f"  {units.upper()} /"]
    for keyword, by_region in keywords.items():
        lines.append(f"\n{keyword}")
        for number, rows in by_region.items():
            if len(regions) > 1:
                lines.append(f"-- Region {number}")
            lines += _records(keyword, rows)
    return "\n".join(lines) + "\n"


def write_table(table: BlackOil | Regions, path: str | Path, units: str = "field") -> None:
    """Write a black-oil table to a file. A table that has a fault is refused.

    Parameters
    ----------
    table : BlackOil or dict
        One table; or several by name, which become numbered PVT regions.
    path : str or Path
        A .csv name gets one table with a keyword column, and a .xlsx name a sheet for each keyword.
        Any other gets the include file of `eclipse_text`.
    units : str, optional
        "field" or "metric". It must be the deck's.

    Examples
    --------
    >>> from pvtlib import tables
    >>> table = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2500)
    >>> tables.write_table(table, "pvt.inc", units="metric")
    """
    path = Path(path)
    if not names_a_workbook(path) and path.suffix.lower() != ".csv":
        write_text(path, eclipse_text(table, units))
        return
    regions, sheets = _regions(table), {}
    for keyword, by_region in _by_keyword(regions, units).items():
        rows = pd.concat(by_region, names=["region"]).reset_index("region")
        sheets[keyword] = rows.drop(columns="region") if isinstance(table, BlackOil) else rows
    if names_a_workbook(path):
        write_bytes(path, _workbook(sheets, _header(regions, units)))
    else:
        rows = pd.concat(sheets, names=["keyword"]).droplevel(1)
        write_text(path, rows.to_csv(lineterminator="\n", float_format=_text))


def _workbook(sheets: dict[str, pd.DataFrame], notes: list[str]) -> bytes:
    from pvtlib._shared.xlsx import Workbook  # a deck need not wait for it

    book = Workbook()
    for keyword, rows in sheets.items():
        book.add_table(keyword, list(rows), rows.to_numpy().tolist())
    book.add_table("Notes", ["How the tables were made"], ([note] for note in notes))
    return book.content()
