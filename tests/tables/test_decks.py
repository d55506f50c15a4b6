"""What `table` takes and writes: units, checks, regions, a dead oil and workbooks."""

import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from pvtlib import InputError, RangeWarning, tables
from pvtlib._shared.restating import in_units
from pvtlib.cli import main
from pvtlib.io import read_oils

CASES = Path(__file__).parent / "cases"
MODEL = Path(__file__).parents[1] / "fixtures" / "format_1" / "pb_refit.json"
GRAVITIES = "--api 35 --gas-gravity 0.8"
FIELD = f"{GRAVITIES} --temperature-f 200 --rsb 600"
METRIC = f"{GRAVITIES} --temperature 95degC --rsb 110Sm3/Sm3"
FIELD_UNIT = re.compile(r"psi|°F|degF|_f\b|scf|STB|lb/ft")
OILS = """Well,API,Gas gravity,T (°C),Rsb (Sm3/Sm3),Psat (bara),Bob,Viscosity at Pb (cP)
=A at 200 °F,35,0.8,95,110,180,1.36,0.6
B,30,0.7,90,80,,,
Average,32.5,0.75,92.5,95,180,1.36,0.6
"""


@pytest.fixture
def run(tmp_path, capsys):
    """Returns the file, or None if the command refused; and all that it printed."""

    def run(flags, *paths, out="table.csv"):
        path = tmp_path / out
        status = main(["table", *flags.split(), *map(str, paths), "--out", str(path)])
        assert (status, path.exists()) in ((0, True), (2, False))
        return (None if status else path), "".join(capsys.readouterr())

    return run


def test_values_in_any_unit_give_the_table_of_their_field_values(run):
    field = (
        "--api 10 --gas-gravity 0.8 --temperature-f 203 --rsb 112.29166 --pb 1450.3774 --mu-ob 30 "
        "--max-pressure-psia 7251.887 --salinity-ppm 35000 --co2 0.02 "
        "--separator-pressure-psia 114.696 --separator-temperature-f 86"
    )
    others = (
        "--api 1000kg/m3 --gas-gravity 0.8 --temperature 95degC --rsb 20Sm3/Sm3 --pb 100bara "
        "--mu-ob 0.03Pa.s --max-pressure 50MPa(a) --salinity 3.5% --co2 2% "
        "--separator-pressure 100psig --separator-temperature 303.15K"
    )
    first, second = (pd.read_csv(run(flags)[0]) for flags in (field, others))
    pd.testing.assert_frame_equal(first, second, rtol=1e-5)


def test_bare_numbers_beside_metric_results_get_a_warning(run):
    path, told = run(f"{FIELD} --pb 2610.68 --bob 1.35 --units metric")
    assert "read in field units: --rsb 600 as scf/STB, --pb 2610.68 as psia." in told
    assert path and "saturated at 180 bara" in told
    assert "warning" not in run(f"{METRIC} --units metric")[1] + run(FIELD)[1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (f"{GRAVITIES} --temperature 95bar --rsb 600", "unit must be one of °F, °R, °C, K"),
        (f"{METRIC} --pb 1873bara", "--pb is 1873 bara; an oil has 0.6895 to 1379 bara"),
        (f"{METRIC} --bob 1,3", "with a decimal point"),
        (f"{GRAVITIES} --temperature 200 --rsb 0", "add --dead-oil"),
        ("--api 18 --temperature 120 --pb 900 --dead-oil", "no use for --pb"),
        ("--fluid niger_delta --dead-oil", "not --fluid"),
        ("--oils malaysia --api 30", "--set"),
        (f"{FIELD} --set api=30", "needs --oils"),
        # (53.06 + 0.01363 × 1200 × 0.8) / 1.12 is 59.06 lb/ft³, against 53.06 in the tank.
        (f"{GRAVITIES} --temperature 200 --rsb 1200 --bob 1.12", "11.3 % denser"),
    ],
)
def test_a_refusal_names_its_cause(run, flags, cause):
    path, told = run(flags)
    assert path is None and cause in told


def test_a_well_test_is_checked_in_python_too():
    with pytest.raises(InputError, match="denser than its stock-tank oil"):
        tables.from_well_test(35, 0.8, 200, 1200, bob_rb_stb=1.12)
    with pytest.warns(RangeWarning, match="may have lost a digit"):
        tables.from_well_test(35, 0.8, 200, 600, pb_psia=240)
    with pytest.warns(RangeWarning) as caught:
        tables.from_well_test(35, 0.8, 368, 110)
    assert any("kelvin" in str(warning.message) for warning in caught)


def test_four_numbers_load_neither_the_readers_nor_scikit_learn(tmp_path):
    program = (
        "import sys; from pvtlib.cli import main; "
        "sys.exit(main(sys.argv[1:]) or 'sklearn' in sys.modules or 'pvtlib.io' in sys.modules)"
    )
    flags = ["table", *FIELD.split(), "--out", "t.inc"]
    subprocess.run([sys.executable, "-c", program, *flags], cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    "flags",
    [
        f"{METRIC} --separator-pressure 10barg --separator-temperature 30degC --dead-oil",
        "--api 60 --gas-gravity 0.9 --temperature 170degC --rsb 900m3/m3 --method pb=standing",
        f"{METRIC} --max-pressure 2000bara",
        f"{METRIC} --bob 1.01",
        "--api 18 --temperature 50degC --dead-oil",
        "--lab-report north_sea_oil",
        "--lab-report zeigler",
        "--fluid north_sea_condensate --dry-gas",
    ],
)
def test_a_metric_user_is_shown_no_field_unit(run, flags):
    path, told = run(f"{flags} --units metric", out="table.inc")
    assert not FIELD_UNIT.findall(told + (path.read_text() if path else ""))


@pytest.mark.parametrize(
    ("field", "metric"),
    [
        ("gravity 0.8, 212 °F, -40 °F", "gravity 0.8, 100 °C, -40 °C"),
        ("between 1450.4 and 2901 psia", "between 100 and 200 bara"),
        ("1e-05 1/psi and 0.85 g/cc", "0.000145 1/bar and 850 kg/m³"),
        ("no answer (api=35, temperature_f=212).", "no answer (api=35, T 100 °C)."),
        ("Sutton's 'W 200 °F', --set temperature_f=190", None),
    ],
)
def test_a_sentence_is_restated(field, metric):
    assert in_units(field, "metric") == (metric or field)


def test_each_row_is_a_region_through_its_own_measurements(run, save):
    path, told = run("--units metric --oils", save(OILS), "--model", MODEL)
    rows = pd.read_csv(path).query("keyword == 'PVTO'").set_index("region")
    columns = ["Rs (Sm3/Sm3)", "p (bara)", "Bo (rm3/Sm3)", "viscosity (cP)"]
    assert [110, 180, 1.36, 0.6] in rows.loc[1, columns].to_numpy().tolist()
    assert set(rows.index) == {1, 2} and "Region 1: row 2, '=A at 200 °F'" in told
    flags = "--api 30 --gas-gravity 0.7 --temperature 90degC --rsb 80Sm3/Sm3 --units metric --model"
    alone = pd.read_csv(run(flags, MODEL)[0]).query("keyword == 'PVTO'")
    assert rows.loc[2, columns].to_numpy() == pytest.approx(alone[columns].to_numpy())


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,30,,90,80,,,", "row 3, 'B' has no gas gravity"),
        ("B,35,0.8,93,214,,1.12,", "row 3, 'B': No oil has these values"),
    ],
)
def test_a_bad_row_stops_the_deck_rather_than_renumber_the_regions(run, save, row, cause):
    path, told = run("--oils", save(OILS.replace("B,30,0.7,90,80,,,", row)))
    assert path is None and cause in told


def test_the_oils_are_never_overwritten(save):
    path = save(OILS)
    assert main(["table", "--oils", str(path), "--out", str(path)]) == 2
    assert path.read_text(encoding="utf-8") == OILS


def test_the_steps_of_an_oil_are_one_region(save):
    steps = "Well,Pressure,Rs,Bo\nA,3000,600,1.34\nA,2400,600,1.35\nA,1200,330,1.23\nA,15,0,1.06\n"
    known = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200}
    (table,) = tables.from_oils(read_oils(save(steps), constants=known).data).values()
    assert table.original_oil.tolist()[:3] == pytest.approx([600, 2400, 1.35])


def test_regions_of_different_kinds_are_refused():
    live = tables.from_well_test(35, 0.8, 200, 600)
    with pytest.raises(InputError, match="same keywords"):
        tables.eclipse_text({"A": live, "B": tables.without_free_gas(live)})


def test_an_undersaturated_pvdo_keeps_the_live_oils_density():
    live = tables.from_well_test(35, 0.8, 200, 600, pb_psia=2300, bob_rb_stb=1.35, mu_ob_cp=0.6)
    dead = tables.without_free_gas(live)
    assert dead.oil.iloc[0].tolist() == pytest.approx([0, 2300, 1.35, 0.6])
    assert dead.densities.oil / 1.35 == pytest.approx(44.1, abs=0.05)  # by the mass balance


def test_an_oil_without_gas_only_expands_with_heat():
    table = tables.from_dead_oil(30, 150, mu_od_cp=7)
    # ASTM D1250: 0.000445 per °F at 30 API, so a volume correction factor of 0.9595.
    assert table.oil.iloc[0].tolist() == pytest.approx([0, 14.696, 1 / 0.9595, 7], rel=2e-4)
    _, pressure, bo, _ = table.oil.iloc[-1]
    assert 3e-6 < (1 - bo * 0.9595) / pressure < 8e-6  # as liquid hydrocarbons have
    assert not tables.table_faults(table) and "no gas" in table.describe()


def test_xlsx_names_get_workbooks(run, save, tmp_path):
    findings = tmp_path / "findings.xlsx"
    oils = save(OILS)
    book, _ = run("--oils", oils, "--findings", findings, out="table.XLSX")
    sheets = pd.read_excel(book, sheet_name=None, engine="openpyxl")
    assert list(sheets) == ["PVTO", "PVDG", "PVTW", "DENSITY", "Notes"]
    rows = pd.read_csv(run("--oils", oils)[0]).query("keyword == 'PVTO'")
    assert sheets["PVTO"].to_numpy() == pytest.approx(rows[sheets["PVTO"].columns].to_numpy())
    header, found = openpyxl.load_workbook(findings)["Findings"].values
    assert header[0] == "row" and found[0] == 4 and found[2] is True


def test_other_spreadsheet_names_are_refused(run, tmp_path):
    assert ".xls cannot be written" in run(FIELD, out="table.xls")[1]
    assert run("--oils", CASES / "three_oils.csv", "--findings", tmp_path / "f.ods")[0] is None
    assert not list(tmp_path.iterdir())
