"""A fluid file: the YAML that names a laboratory report's tables."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.components import identify
from pvtlib._shared.files import other_format, read_bytes, read_yaml
from pvtlib._shared.fluid_sources import is_e300
from pvtlib._shared.lab_report import EXPERIMENTS, LabReport, SeparatorTest
from pvtlib._shared.workbook import locate_fluid
from pvtlib.errors import InputError, unknown_name
from pvtlib.io._files.numbers import NumberStyle
from pvtlib.io._files.workbooks import is_workbook
from pvtlib.io._headers.terms import words
from pvtlib.io._lab.columns import COLUMNS
from pvtlib.io._lab.kij import Pair, pairs_in_file, pairs_in_mapping, with_kij
from pvtlib.io._lab.saturation import saturation_of
from pvtlib.io._lab.separators import LAYOUTS, separator_tests, usual_choice
from pvtlib.io._lab.table import read_lab_table
from pvtlib.units import UNITS, is_atmospheric, rankine

_SCALARS = {
    "temperature": "temperature_f",
    "saturation_pressure": "pressure_psia",
    "bubble_point": "pressure_psia",
    "dew_point": "pressure_psia",
    "residual_oil_density": "oil_density_g_cc",
}
# Under separator_sample: each key's name in the report, and the column that it resembles.
_SAMPLE = {
    "pressure": ("pressure_psia", "pressure_psia"),
    "temperature": ("temperature_f", "temperature_f"),
    "gor": ("gor_scf_bbl", "gor_scf_stb"),
    "oil_density": ("oil_density_g_cc", "oil_density_g_cc"),
    "carryover": ("carryover", "share"),
    **{name: (name, "z") for name in ("field_z", "lab_z", "field_gas_gravity", "lab_gas_gravity")},
}
_SETTINGS = ("name", "equation", "separator_sample", "tuning", "chosen_separator_test")
_KEYS = (*_SETTINGS, "composition", "kij", "swelling_gas", *_SCALARS, *EXPERIMENTS)
_TABLE_KEYS: dict[str, type] = {"file": str, "sheet": str, "columns": dict, "units": dict}
_DECK_KEYWORD = re.compile(
    rb"^[ \t]*(RUNSPEC|PROPS|PV[TD][OG]|PVTW|PVCDO|PVCO)[ \t]*(--|\r?$)", re.M
)


def read_lab_report(source: str | Path) -> LabReport:
    """Read a laboratory report: a fluid file, and the tables that it names.

    Parameters
    ----------
    source : str or Path
        A fluid file (docs/fluids.md), or a bundled fluid's name, such as "niger_delta".

    Returns
    -------
    LabReport
        The composition, the temperature and each experiment's table, all in field units.

    Examples
    --------
    >>> round(read_lab_report("niger_delta").saturation_pressure_psia)
    3749
    """
    path = locate_fluid(source)
    _refuse_other_formats(path)
    content = read_yaml(path)
    try:
        for key in content:
            if key not in _KEYS:
                raise unknown_name("key", key, _KEYS)
        content = {key: value for key, value in content.items() if value is not None}
        if "temperature" not in content:
            raise InputError("it has no temperature.")
        return _assemble(path, content)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _refuse_other_formats(path: Path) -> None:
    if is_e300(path):
        raise InputError(
            f"{path.name} is an Eclipse 300 model, which holds no measurements. Open it with "
            "`pvtlib simulate`, `pvtlib table --fluid` or `eos.load_fluid`."
        )
    if not path.is_file():  # a pipe can be read only once
        return
    content = read_bytes(path)
    kind = other_format(content)
    if is_workbook(content) or path.suffix.lower() in (".csv", ".tsv"):
        kind = "a table or a document"
    elif not kind and _DECK_KEYWORD.search(content):
        kind = "a simulator's deck or table"
    if kind:
        raise InputError(
            f"{path.name} is {kind}, and a fluid file is needed: a few lines of YAML, such as "
            "`temperature: 200 degF` and `differential_liberation: dl.csv`, which name a "
            "laboratory report's tables. Save each table as CSV or xlsx, and list it there."
        )


def _assemble(path: Path, content: dict[str, Any]) -> LabReport:
    notes: list[str] = []
    files = [path]

    def read(key: str, entry: object, keys: Mapping[str, type] = _TABLE_KEYS) -> pd.DataFrame:
        file, options = _entry(key, entry, path.parent, keys)
        files.append(file)
        options.pop("rows", None)
        return read_lab_table(key, file, notes, **options)

    scalars = {
        key: _scalar(key, _SCALARS[key], content[key], notes) for key in _SCALARS if key in content
    }
    composition = pd.DataFrame()
    if "composition" in content:
        composition = _composition(read("composition", content["composition"]), notes)
    if "kij" in content:
        composition = with_kij(composition, _kij(content["kij"], path, files, notes), notes)
    tables = {k: read(k, content[k]) for k in EXPERIMENTS if k in content and k != "separator_test"}
    gas = _swelling_gas(content.get("swelling_gas"), tables.get("swelling"), notes)
    residual = scalars.get("residual_oil_density")
    if "differential_liberation" in tables:
        tables["differential_liberation"], cooled = _liberation(tables["differential_liberation"])
        residual = residual or cooled
    for key in tables.keys() - {"swelling"}:
        tables[key] = _falling(key, tables[key])
    listed = content.get("separator_test", [])
    entries = listed if isinstance(listed, list) else [listed]
    separators = [read("separator_test", entry, _TABLE_KEYS | {"rows": str}) for entry in entries]
    named = {f"separator {place}": table for place, table in enumerate(separators)}
    saturation, kind = saturation_of(scalars, tables | named, notes)
    tests = [
        test
        for entry, table in zip(entries, separators, strict=True)
        for test in separator_tests(table, saturation, _rows_are(entry), notes)
    ]
    chosen = _chosen_test(tests, content.get("chosen_separator_test"), notes)
    if tests:
        tables["separator_test"] = tests[0].stages
    for table in (composition, *tables.values(), *(test.stages for test in tests)):
        table.attrs.clear()
    if not isinstance(content.get("tuning", {}), dict):
        raise InputError("tuning must have keys, such as weights and parameters.")
    sample = _sample(content.get("separator_sample", {}), notes)
    return LabReport(
        str(content.get("name", path.stem)),
        scalars["temperature"],
        composition,
        saturation,
        {key: tables[key] for key in EXPERIMENTS if key in tables},
        tests[0].totals if tests else {},
        residual,
        str(content.get("equation", "pr78")),
        tuple(dict.fromkeys(notes)),
        sample,
        tuple(files),
        kind,
        content.get("tuning", {}),
        other_separator_tests=dict(enumerate(tests[1:], 2)),
        swelling_gas=gas,
    ).with_choices(separator_test=chosen)


def _composition(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    if not {"moles", "mass"} & set(table):
        raise InputError("the composition needs a column headed Mol % or Wt %.")
    if "tc_f" in table:
        table["tc_r"] = rankine(table.pop("tc_f"))
    with_gravity = table["component"][
        table.reindex(columns=["specific_gravity"]).notna().any(axis=1)
    ]
    if pure := [name.text for name in map(identify, with_gravity) if name and name.kind == "pure"]:
        notes.append(f"the gravity of a pure component is known, so not read: {', '.join(pure)}")
    return table


def _kij(entry: object, path: Path, files: list[Path], notes: list[str]) -> list[Pair]:
    if isinstance(entry, dict) and "file" not in entry:
        return pairs_in_mapping(entry)
    file, options = _entry("kij", entry, path.parent, {"file": str, "sheet": str})
    files.append(file)
    return pairs_in_file(file, options.get("sheet"), notes)


def _swelling_gas(entry: object, table: pd.DataFrame | None, notes: list[str]) -> dict[str, float]:
    if table is None:
        if entry is not None:
            raise InputError("swelling_gas needs a swelling table.")
        return {}
    if "added_mol_pct" in table:
        notes.append("the swelling test's gas was read as a share of the mixture's moles")
    if entry is None:
        if "co2" not in words(table.attrs["headers"]["added_scf_stb"]):
            notes.append("the swelling test's gas is taken for CO2, as there is no swelling_gas")
        return {}
    if not isinstance(entry, dict) or not all(type(v) in (int, float) for v in entry.values()):
        raise InputError("swelling_gas must be mole per cents, such as {C1: 90, C2: 10}.")
    return {str(name): float(share) for name, share in entry.items()}


def _rows_are(entry: object) -> str:
    if (rows := entry.get("rows", "") if isinstance(entry, dict) else "") not in ("", *LAYOUTS):
        raise unknown_name("value of rows:", rows, LAYOUTS)
    return rows


def _chosen_test(tests: list[SeparatorTest], chosen: Any, notes: list[str]) -> int | None:
    if len(tests) > 1:
        usual, reason = usual_choice(tests)
        pressures = ", ".join(f"{test.conditions[0][0]:.4g} psia" for test in tests)
        notes.append(
            f"there are {len(tests)} separator tests, at {pressures}. Tables use the one that "
            f"--separator-test or chosen_separator_test names, or else test {usual}, which {reason}"
        )
        return usual if chosen is None else chosen
    return chosen


def _sample(entry: object, notes: list[str]) -> dict[str, float]:
    if not isinstance(entry, dict):
        raise InputError(f"separator_sample must have keys such as {', '.join(_SAMPLE)}.")
    for key in entry.keys() - _SAMPLE.keys():
        raise unknown_name("key under separator_sample:", key, _SAMPLE)
    return {_SAMPLE[k][0]: _scalar(k, _SAMPLE[k][1], typed, notes) for k, typed in entry.items()}


def _scalar(key: str, column: str, typed: object, notes: list[str]) -> float:
    spec = COLUMNS[column]
    units = UNITS[spec.dimension]
    match = re.fullmatch(r"\s*([-+\d.,]+)\s*(.*)", str(typed))
    value = NumberStyle().parse(match[1]) if match else None
    spelling = "".join(words(match[2])) if match else ""
    spelling = spelling or ("ratio" if spec.dimension == "ratio" else "")
    unit = next((unit for unit in units if spelling in unit.spellings.split()), None)
    if value is None or unit is None:
        known = ", ".join(dict.fromkeys(unit.name for unit in units))
        raise InputError(f"{key} is {typed!r}. Write a number and then its unit, one of {known}.")
    if unit.ambiguous:
        notes.append(f"{key} was read as absolute, not gauge")
    value = float(unit.to_field(np.array(value)))
    if not spec.lowest <= value <= spec.highest:
        raise InputError(f"{key} must be {spec.lowest:g} to {spec.highest:g} {units[0].name}.")
    return value


def _entry(
    key: str, entry: object, folder: Path, keys: Mapping[str, type]
) -> tuple[Path, dict[str, Any]]:
    options: dict[str, Any] = dict(entry) if isinstance(entry, dict) else {"file": entry}
    for name, value in ({"file": None} | options).items():
        if name not in keys:
            raise unknown_name(f"key under {key}:", name, keys)
        texts = [*value, *value.values()] if isinstance(value, dict) else [value]
        if not isinstance(value, keys[name]) or not all(isinstance(t, str) for t in texts):
            form = "a mapping of names to text" if keys[name] is dict else "a name"
            raise InputError(f"{key}: {name} must be {form}, not {value!r}.")
    return folder / options.pop("file").replace("\\", "/"), options


def _falling(key: str, table: pd.DataFrame) -> pd.DataFrame:
    steps = table["pressure_psia"].diff()[1:]
    if (steps > 0).all():
        return table[::-1]
    for row in steps.index[steps >= 0]:
        raise InputError(f"{key}: the pressure in row {row} is not below the one before it.")
    return table


def _liberation(table: pd.DataFrame) -> tuple[pd.DataFrame, float | None]:
    """Without the customary last row, the residual oil at 60 °F, and with that oil's density."""
    table = _without_zeros_above_pb(table)
    if "expansion_scf_ft3" in table:
        inverse = 1 / table.pop("expansion_scf_ft3")
        table = table.assign(bg_ft3_scf=inverse.fillna(table.get("bg_ft3_scf", np.nan)))
    last = table.iloc[-1]
    if (
        len(table) > 1
        and last.get("bo_rb_stb") == 1
        and is_atmospheric(table["pressure_psia"].iloc[-2:].max())
    ):
        density = last.get("oil_density_g_cc", np.nan)
        return table[:-1], None if np.isnan(density) else float(density)
    return table, None


def _without_zeros_above_pb(table: pd.DataFrame) -> pd.DataFrame:
    """Rs cannot be 0 above a stage that holds gas: laboratories print 0 for no measurement."""
    if "rs_scf_stb" not in table:
        return table
    rs = table["rs_scf_stb"]
    is_above_all_gas = table["pressure_psia"] > table["pressure_psia"][rs > 0].max()
    return table.assign(rs_scf_stb=rs.mask((rs == 0) & is_above_all_gas))
