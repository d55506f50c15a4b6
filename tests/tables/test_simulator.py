"""Every kind of table, parsed by OPM and run through a small depletion."""

import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from pvtlib import tables
from pvtlib.cli import main

MODEL = Path(__file__).parents[1] / "fixtures" / "format_1" / "pb_refit.json"
CASES = Path(__file__).parent / "cases"
WELL_TEST = "--api 35 --gas-gravity 0.8 --temperature-f 200 --rsb 600"
# The flags, and the pressures at the start and at the well, in psia.
SOURCES = {
    "well test": (f"{WELL_TEST} --salinity-ppm 80000", 4000, 900),
    "heavy oil": ("--api 14 --gas-gravity 0.65 --temperature-f 110 --rsb 60", 800, 100),
    "model": (f"{WELL_TEST} --model MODEL --method rs=velarde", 4000, 900),
    "lab report": ("--lab-report north_sea_oil", 7000, 2500),
    "fluid": ("--fluid niger_delta", 5000, 1200),
    "fluid, dry gas": ("--fluid niger_delta --dry-gas", 5000, 1200),
    "condensate": ("--fluid north_sea_condensate", 7000, 2000),
}
RUN = "import sys, opm.simulators as s; sys.exit(s.{}Simulator(sys.argv[1]).run())"


def deck(units, table, start_psia, well_psia, is_gas):
    length, pressure, volume = (1, 1, 1) if units == "field" else (0.3048, 0.06894757, 0.1589873)
    depth, wet = 8000 * length, table.is_wet
    rs_unit = 1e-3 if units == "field" else 0.1781076
    rs = 0 if table.oil.empty else table.original_oil["rs_scf_stb"] * rs_unit
    rv = table.saturated_gas["rv_stb_mmscf"].iloc[-1] * 1e-6 / rs_unit if wet else 0
    return f"""RUNSPEC
DIMENS
 3 1 1 /
OIL
WATER
GAS
DISGAS
{"VAPOIL" if wet else ""}
{units.upper()}
TABDIMS
 1 1 10 60 1 60 /
WELLDIMS
 1 1 1 1 /
START
 1 JAN 2020 /
UNIFOUT
GRID
DX
 3*{500 * length} /
DY
 3*{500 * length} /
DZ
 3*{20 * length} /
TOPS
 3*{depth} /
PORO
 3*0.2 /
PERMX
 3*200 /
PERMY
 3*200 /
PERMZ
 3*200 /
PROPS
INCLUDE
 'table.inc' /
ROCK
 {start_psia * pressure} {4e-6 / pressure} /
SWOF
 0.25 0 1 0
 1 1 0 0 /
SGOF
 0 0 1 0
 0.05 0 0.8 0
 0.75 1 0 0 /
SOLUTION
PRESSURE
 3*{start_psia * pressure} /
SWAT
 3*0.25 /
SGAS
 3*{0.75 if is_gas else 0} /
RS
 3*{rs} /
{f"RV{chr(10)} 3*{rv} /" if wet else ""}
SUMMARY
FPR
SCHEDULE
WELSPECS
 'P' 'G' 1 1 1* 'OIL' /
/
COMPDAT
 'P' 1 1 1 1 'OPEN' 2* {0.5 * length} /
/
WCONPROD
 'P' 'OPEN' 'RESV' 4* {150 * volume} {well_psia * pressure} /
/
TSTEP
 40*20 /
END
"""


def without_oil(text):
    """The same deck for gas and water alone."""
    text = text.replace("OIL\nWATER", "WATER").replace("DISGAS\n", "").replace("'OIL'", "'GAS'")
    curves = "SWFN\n 0.25 0 0\n 1 1 0 /\nSGFN\n 0 0 0\n 0.75 1 0 /\n"
    text = re.sub("SWOF.*(?=SOLUTION)", curves, text, flags=re.S)
    return re.sub("SGAS.*(?=SUMMARY)", "", text, flags=re.S)


def without_gas(text):
    """The same deck for oil and water alone."""
    text = re.sub("SGOF.*(?=SOLUTION)", "", text.replace("GAS\nDISGAS\n", ""), flags=re.S)
    return re.sub("SGAS.*(?=SUMMARY)", "", text, flags=re.S)


@pytest.fixture
def flow(require):
    """Runs a folder's CASE.DATA, in a process of its own, since a bad table can crash it."""
    require(
        find_spec("opm") and find_spec("opm.simulators"), "OPM, which has wheels only for Linux,"
    )

    def run(folder, kind="BlackOil"):
        command = [sys.executable, "-c", RUN.format(kind), "CASE.DATA"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    return run


@pytest.fixture
def deplete(tmp_path, flow, monkeypatch):
    """Runs `pvtlib table`, then OPM Flow. Returns the table, and the final pressure in psia."""
    from opm.io.ecl import ESmry
    from opm.io.ecl_state import EclipseState
    from opm.io.parser import Parser

    written, write = [], tables.write_table
    monkeypatch.setattr(tables, "write_table", lambda *a: (written.append(a[0]), write(*a)))

    def run(flags, units, start, well, is_gas):
        folder = tmp_path / units
        assert main(["table", *flags, "--units", units, "--out", str(folder / "table.inc")]) == 0
        table = written[-1]
        text = deck(units, table, start, well, is_gas)
        (folder / "CASE.DATA").write_text(without_oil(text) if table.oil.empty else text)
        assert EclipseState(Parser().parse(str(folder / "CASE.DATA"))).tables()
        ran = flow(folder, "GasWater" if table.oil.empty else "BlackOil")
        assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-2000:]
        summary = ESmry(str(folder / "CASE.SMSPEC"))
        assert summary["TIME"][-1] == 800
        return table, summary["FPR"][-1] * (1 if units == "field" else 14.503774)

    return run


@pytest.mark.parametrize("source", SOURCES)
def test_field_and_metric_decks_run_to_the_same_pressure(source, deplete):
    flags, start, well = SOURCES[source]
    flags = [str(MODEL) if flag == "MODEL" else flag for flag in flags.split()]
    (table, field), (_, metric) = (
        deplete(flags, units, start, well, source == "condensate") for units in ("field", "metric")
    )
    assert well < field < table.saturation_pressure_psia
    assert metric == pytest.approx(field, rel=0.001)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "start", "is_gas"),
    [
        ("lean.yaml", 3500, True),
        ("cold.yaml", 3000, True),
        ("nearly_dry.yaml", 1800, True),
        ("rich.yaml", 6000, True),
        ("rich.yaml --dry-gas", 6000, True),
        ("hot.yaml", 7000, True),
        ("heavy.yaml", 1200, False),
        ("../../eos/cases/spe3.e300", 4000, True),
        ("../../eos/cases/spe3.yaml", 3800, True),
        ("../../eos/cases/percent_cells.yaml", 7000, True),
        ("../../eos/cases/near_critical.yaml", 5000, False),
        ("../../eos/cases/four_separator_tests.yaml --separator-test 2", 3000, False),
    ],
)
def test_awkward_fluids_deplete_below_their_saturation_pressure(case, start, is_gas, deplete):
    name, *flags = case.split()
    table, final = deplete(["--fluid", str(CASES / name), *flags], "field", start, 300, is_gas)
    assert 300 < final < table.saturation_pressure_psia


def test_a_dry_gas_follows_its_material_balance(deplete, save):
    """At a fixed reservoir rate, the gas in place falls as exp(-produced / pore volume)."""
    save("Component,Mol %\nC1,95\nC2,4\nC3,1\n", "gas.csv")
    fluid = save("temperature: 200 degF\ncomposition: gas.csv\n", "gas.yaml")
    table, final = deplete(["--fluid", str(fluid)], "field", 3000, 300, True)
    start, end = np.interp([3000, final], table.gas["pressure_psia"], 1 / table.gas["bg_ft3_scf"])
    gas_bbl = 3 * 500 * 500 * 20 * 0.2 * 0.75 / 5.614583
    assert end / start == pytest.approx(np.exp(-150 * 800 / gas_bbl), rel=0.02)


def test_two_regions_run_in_their_own_units_and_in_no_others(flow, tmp_path, save):
    from opm.io.parser import Parser

    header, _, *two = (CASES / "three_oils.csv").read_text().splitlines()
    command = ["table", "--oils", str(save("\n".join([header, *two])))]
    command += ["--out", str(tmp_path / "table.inc")]
    path = save((CASES / "two_regions.DATA").read_bytes(), "CASE.DATA")
    assert main(command) == 0
    densities = [record[0].get_raw(0) for record in Parser().parse(str(path))["DENSITY"]]
    assert densities == pytest.approx([62.428 * 141.5 / (131.5 + api) for api in (35, 45)], 1e-5)
    ran = flow(tmp_path)
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-2000:]
    assert main([*command, "--units", "metric"]) == 0
    ran = flow(tmp_path)
    assert ran.returncode and "FILEUNIT" in ran.stdout + ran.stderr


@pytest.mark.parametrize("rsb", ["", "--rsb 600 --gas-gravity 0.8 --pb 2300 --bob 1.35"])
def test_opm_loads_a_pvdo(flow, tmp_path, save, rsb):
    from opm.io.ecl_state import EclipseState
    from opm.io.parser import Parser

    flags = f"--dead-oil --api 35 --temperature 200 --mu-{'ob' if rsb else 'od'} 0.9 {rsb}".split()
    assert main(["table", *flags, "--out", str(tmp_path / "table.inc")]) == 0
    text = deck("field", tables.from_dead_oil(35, 200), 4000, 2500, False)
    path = save(without_gas(text), "CASE.DATA")
    loaded = EclipseState(Parser().parse(str(path))).tables()
    pascals = 6894.757 * (2300 if rsb else 14.696)
    assert loaded.evaluate("PVDO", 0, "MUO", pascals) == pytest.approx(0.9e-3)
