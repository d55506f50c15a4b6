"""Whole tables, laid out as reports and databases have them. Each holds the same oil."""

import pickle
from pathlib import Path

import openpyxl
import pytest

from pvtlib import InputError
from pvtlib.io import preview_oils, read_oils

CASES = Path(__file__).parent / "cases"
# 100 °C is 212 °F, and 100 barg is 1450.377 + 14.696 psia.
OIL = {"api": 33, "temperature_f": 212, "pb_psia": 1465.073}
HEADERS = "Well;API;T (°C);Pb (barg)"
ROW = "A;33;100;100"
NAMES = ["Северная-1", "Южная-12", "Ромашкинское 3"]


def numbers(table):
    (row,) = table.data.select_dtypes("number").dropna(how="all").to_dict("records")
    return row


@pytest.mark.parametrize(
    "lines",
    [
        pytest.param(f"Well;API;T;Pb|;1;°C;barg|{ROW}", id="a 1 among the units"),
        pytest.param(f";°API;°C;barg||Well;API;T;Pb|{ROW}", id="units above a gap"),
        pytest.param(f";;°C;|Well;API;T;Pb (barg)|{ROW}", id="one unit above"),
        pytest.param(f"Well;API;T;Pb|1;2;3;4|;;°C;barg|{ROW}", id="numbered columns"),
        pytest.param(f"{HEADERS}|{ROW}|1;2;3;4", id="numbered again"),
        pytest.param(f"Well;API;T;Pb|;;град. Цельсия;barg|{ROW}", id="units in words"),
        pytest.param(f"N° Pozo;API;T, 0С;Pb (bar) g|{ROW}", id="typed signs"),
        pytest.param("Well;API;T;Pb|A;33;100 °C;100 barg", id="units in the cells"),
        pytest.param("API;T;Unit;Pb;pb_unit|33;100;degC;100;barg", id="columns of units"),
        pytest.param("API;T;Unit;Pb (barg)|33;212;C;100|;;D;", id="a unit of rock"),
        pytest.param("Separator at 5 °C|Well;API;T;Pb (barg)|A;33;212;100", id="a title"),
        pytest.param("Block;C||API;T;Pb (barg)|33;212;100", id="a block's name"),
        pytest.param(f";;Reservoir fluid;|{HEADERS}|{ROW}", id="a centred title"),
        pytest.param(f";;;Data for Standing's and Glaso's fits|{HEADERS}|{ROW}", id="a long one"),
        pytest.param(f"{HEADERS}|NULL;n/a;n/a;n/a|{ROW}", id="no first values"),
        pytest.param(
            f"Well;Oil gravity;Reservoir temperature;Bubble point|;API;T;Pb|;°API;°C;barg|{ROW}",
            id="names, symbols and units",
        ),
        pytest.param(
            f"Well;;;Bubble|;Oil;Reservoir;Point|;Gravity;Temperature;Pressure|;;°C;barg|{ROW}",
            id="four lines",
        ),
        pytest.param(
            "API;Temperatures (°C);;Давление, barg;|;Wellhead;Reservoir;устьевое;насыщения|"
            "33;40;100;20;100",
            id="a group's unit",
        ),
        pytest.param(
            f";;;;Agua;|{HEADERS};Viscosidad (cp);Factor volumétrico|{ROW};0.4;1.03", id="water"
        ),
        pytest.param(f";;;;Gas;|{HEADERS};Z;Viscosity|{ROW};0.9;0.02", id="gas"),
        pytest.param(f";;;;Calculated;|{HEADERS};Rs;Bob|{ROW};300;1.2", id="calculated"),
        pytest.param(
            "Property;A|API;33|T (°C);100|Pb (barg);100|Water properties;|Viscosity (cP);0.4",
            id="sections",
        ),
        pytest.param("Property;Value;Unit|API;33;|T;100;°C|Pb;100;barg", id="units last"),
        pytest.param("Unit;Property;A|1;API;33|°C;T;100|barg;Pb;100", id="units first"),
        pytest.param(
            f"{HEADERS}|{ROW}|Std. Dev.;8;40;60|Среднее значение;30;90;90", id="statistics"
        ),
        pytest.param(f"Field;{HEADERS}|North;{ROW}|North;Average;30;90;90", id="a field's mean"),
    ],
)
def test_every_layout_gives_the_oil_and_nothing_else(save, lines):
    assert numbers(read_oils(save(lines.replace("|", "\n")))) == pytest.approx(OIL)


def test_a_liberation_with_symbols_and_units_in_the_third_line_of_its_heading(save):
    table = read_oils(
        save(
            "Pressure,Solution,Relative,Oil,Gas\n,Gas/Oil Ratio,Oil Volume,Density,Viscosity\n"
            "psig,Rsd,Bod,gm/cc,cP\n2785,700,1.405,0.7,\n1200,345,1.24,0.745,0.015\n"
            "0,0,1.062,0.81,0.012\n"
        )
    )
    oil = table.data.iloc[-1]
    assert oil[["pb_psia", "rsb_scf_stb", "bob_rb_stb"]].tolist() == [2799.696, 700, 1.405]
    assert (oil["basis"], table.unread_headers) == ("differential", ["Gas Viscosity cP"])


def test_a_heading_that_lost_its_merge_still_covers_its_columns(save):
    table = read_oils(save(";Separator conditions;\nAPI;Pressure;Temperature\n33;100;80\n"))
    assert list(table.data) == ["api", "separator_pressure_psia", "separator_temperature_f"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("Well;API;Dead oil viscosity|;;SSU|A;33;40", "unknown unit 'SSU'"),
        (";;mmHg|Well;API;Pb|A;33;9000", "unknown unit 'mmHg'"),
        ("API;Dead oil viscosity (cP)|°API;SSU|33;40", "another unit, 'SSU'"),
        ("API;Pb (atm g)|33;100", "unknown unit"),
        (f"{HEADERS}|{ROW}|;;°F;|B;27;150;100", "row 3 gives column 'T \\(°C\\)' another unit"),
        ("API;T;Unit|33;100;°C|27;150;°F", "more than one unit"),
        ("API;T (°F)|33;100 °C", "more than one unit"),
        ("API;Pb|33;193|Nota: presiones en kg/cm2", "has no unit, but the file says"),
    ],
)
def test_a_unit_in_doubt_stops_the_reading(save, lines, cause):
    with pytest.raises(InputError, match=cause):
        read_oils(save(lines.replace("|", "\n")))


def test_units_in_a_title_are_offered_as_the_cure(save):
    path = save(f"Pressures in barg, temperatures in °C\nWell;API;T;Pb\n{ROW}\n")
    units = {k: v for problem in preview_oils(path).problems for k, v in problem.units.items()}
    assert numbers(read_oils(path, units=units)) == pytest.approx(OIL)


def test_a_missing_unit_in_a_metric_table_is_doubted(save):
    temperature, _ = read_oils(save("T;Pb (MPa)\n88;19\n")).columns
    assert "'Pb (MPa)' is metric" in temperature.assumptions[-1]


def test_compressibility_in_square_centimetres_per_kilogram(save):
    table = read_oils(save("Co (10-6 cm²/kgf);Densidade do gás (ar=1)\n142,23343;0,8\n"))
    assert numbers(table) == pytest.approx({"co_per_psi": 1e-5, "gas_gravity": 0.8})


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_units_in_cell_formats_are_obeyed_and_hidden_columns_told(suffix):
    """The three files are one workbook, as LibreOffice saves it."""
    table = pickle.loads(pickle.dumps(read_oils(CASES / f"unit_formats.{suffix}")))
    assert numbers(table) == pytest.approx(OIL)
    assert table.notes == ["Hidden columns are read like the others: 'API'."]


def test_a_unit_in_the_format_of_only_some_cells_is_not_guessed(tmp_path):
    book = openpyxl.Workbook()
    for row in [["API", "T"], [33, 100], [27, 150]]:
        book.active.append(row)
    book.active["B2"].number_format = '0" °C"'
    book.save(path := tmp_path / "oils.xlsx")
    with pytest.raises(InputError, match=r"more than one unit \(°C, none\)"):
        read_oils(path)
    assert read_oils(path, units={"T": "degC"}).data["temperature_f"].tolist() == [212, 302]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", NAMES), ("cp866", NAMES), ("cp1252", ["Peña-1", "Conceição", "Größe", "Þórsá"])],
)
def test_names_in_a_legacy_code_page_under_english_headers(save, encoding, names):
    text = "Well;API\n" + "".join(f"{name};{30 + i}\n" for i, name in enumerate(names))
    table = read_oils(save(text.encode(encoding)))
    assert table.data["well"].tolist() == names
    assert "save it as CSV UTF-8" in table.notes[0]


def test_garbled_names_stay_apart(save):
    assert read_oils(save(b"Well;API\nA\x8d;30\nA\x8f;31\n")).data["well"].is_unique


def test_a_long_table_keeps_its_cells_in_place_as_its_rows_change_width(save):
    rows = [f"W{n},{20 + n / 100}" + ",,note" * (n == 450) for n in range(700)]
    rows[250:253] = ["", "W251", "Well,API"]
    data = read_oils(save("\n".join(["Well,API", *rows]))).data
    assert len(data) == 698
    assert data.dropna().to_dict("index") == {
        n + 2: {"well": f"W{n}", "api": 20 + n / 100} for n in range(700) if not 250 <= n < 253
    }
