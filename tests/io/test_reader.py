import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvtlib import InputError
from pvtlib.io import read_oils
from pvtlib.io._files.numbers import NumberStyle

HEADER = "api,gas_gravity,temperature_f,rsb_scf_stb,pb_psia\n"
ROWS = "26.6,0.704,152,285,1818\n26.9,0.667,146,142,952\n28.9,0.648,161,344,2106\n"
CLEAN = HEADER + ROWS
EXPECTED = pd.read_csv(io.StringIO(CLEAN)).to_numpy()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ",").replace("1818", "1.818"),
        CLEAN.replace("1818", '"1,818"'),
        "Lab results, 1993\n\n" + CLEAN + ",,,,\n",
        CLEAN.replace("\n26.9", "\n" + HEADER + "26.9"),
        "°API,γg,T (°F),GOR,p_sat\n" + ROWS,
        ("API,Gas gravity,T (°F),Rs,Pb\n" + ROWS).encode("cp1252"),
        ("°API,Gas gravity,T (°F),Rs,Pb\n" + ROWS).encode("cp850"),
        ("°API,γg,T (°F),Rs,Pb,").encode() + b"\xe9\n" + ROWS.encode(),
        CLEAN.replace("\n", "\r"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        HEADER + "-,-,-,-,-\n" + ROWS,
        CLEAN + "\nSource: the operator's laboratory\n",
        CLEAN.replace("1818", "1818,,checked in,1993") + ",,,,,,see the memo\n",
        "".join(f",{line.replace(',', ',,', 1)}\n" for line in CLEAN.splitlines()),
        "API,Gas gravity,Temp,Rsd (scf/STB),Pb\n" + ROWS,
        "API,Gas gravity,Temp,Rs,Pb\n,-,°F,scf/STB,psia\n" + ROWS,
        '"API, (-)","Gas Specific Gravity, (-)","Temperature, (F)",'
        '"Solution Gas Oil Ratio, (SCF/STB)","Bubble Point Pressure, (Psi)"\n' + ROWS,
    ],
)
def test_ways_of_saving_give_the_same_numbers(save, content):
    table = read_oils(save(content))
    np.testing.assert_array_equal(table.data[HEADER.strip().split(",")], EXPECTED)
    assert table.findings == []


@pytest.mark.parametrize(
    ("header", "value", "column", "expected"),
    [
        ("Pb (psig)", 1000, "pb_psia", 1014.696),
        ("Pb [bar(a)]", 100, "pb_psia", 1450.377),
        ("pb_barg", 100, "pb_psia", 1465.073),
        ("Pb (MPa)", 10, "pb_psia", 1450.377),
        ("Pb, kPa", 10_000, "pb_psia", 1450.377),
        ("Pb (kgf/cm²)", 100, "pb_psia", 1422.334),
        ("T (°C)", 100, "temperature_f", 212),
        ("T (K)", 373.15, "temperature_f", 212),
        ("T (°R)", 671.67, "temperature_f", 212),
        ("T °R", 671.67, "temperature_f", 212),
        ("T_r", 212, "temperature_f", 212),
        ("GOR (Sm³/Sm³)", 100, "rsb_scf_stb", 561.458),
        ("Rs (Mscf/STB)", 0.6, "rsb_scf_stb", 600),
        ("Oil specific gravity", 1.0, "api", 10),
        ("Oil gravity", 35, "api", 35),
        ("Oil gravity (kg/m3)", 1000, "api", 10),
        ("co (1/bar)", 1.450377e-4, "co_per_psi", 1e-5),
        ("co (10^-6/psi)", 10, "co_per_psi", 1e-5),
        ("Stock-tank oil density", 1000, "api", 10),
        ("Oil density (lb/ft3)", 62.428, "api", 10),
        ("Oil Viscosity, Centipoise", 2, "mu_ob_cp", 2),
        ("Bo", 1.3, "bob_rb_stb", 1.3),
        ("Oil Viscosity (Pa·s)", 0.002, "mu_ob_cp", 2),
        ("Dead oil viscosity (mPa·s)", 2, "mu_od_cp", 2),
        ("Bubble point density (g/cc)", 1, "rho_ob_lb_ft3", 62.428),
    ],
)
def test_units_come_from_the_header(header, value, column, expected):
    table = read_oils(pd.DataFrame({header: [value]}))
    assert table.data[column].item() == pytest.approx(expected, rel=1e-5)


def test_a_row_of_units_is_obeyed(save):
    assert read_oils(save("T,Pb\n°C,bar\n100,100\n")).data.iloc[0].round().tolist() == [212, 1450]


def test_every_assumption_is_recorded():
    columns = read_oils(pd.DataFrame({"Pb (psi)": [2000], "T": [200], "Bo": [1.3]})).columns
    assert [column.assumptions for column in columns] == [
        ("absolute, not gauge",),
        ("°F, as no unit is given",),
        ("at the bubble point, as no pressure is given",),
    ]


def test_the_user_can_settle_columns_and_units():
    frame = pd.DataFrame({"Pb": [1], "Lab (barg)": [100], "Heat": [100], "co": ["?"]})
    chosen = {"pb": "Lab (barg)", "temperature_f": "Heat", "co": ""}
    table = read_oils(frame, columns=chosen, units={"temperature_f": "degC"})
    assert table.data.iloc[0].round().to_dict() == {"pb_psia": 1465, "temperature_f": 212}
    assert table.unread_headers == ["Pb", "co"]


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("-142", "cannot be negative"),
        ("0", "leave a missing value blank"),
        ("about 142", "'about 142', not a number"),
        ("inf", "not a number"),
        ("1,142", "more cells than the header"),
    ],
)
def test_a_bad_cell_is_set_aside_by_row_with_its_reason(save, cell, reason):
    table = read_oils(save(CLEAN.replace("142", cell)))
    (finding,) = table.findings
    assert (finding.row, finding.set_aside) == (3, True)
    assert reason in finding.reason
    assert table.data["rsb_scf_stb"].isna().tolist() == [False, True, False]


def test_a_number_split_in_two_is_seen_behind_a_column_of_remarks(save):
    table = read_oils(
        save("rs,pb,remark\n500,2000,\n1,630,3000,\n600,2100,ok\n700,2200,ok,see memo\n")
    )
    assert [(f.row, f.set_aside) for f in table.findings] == [(3, True)]


def test_an_oil_with_only_a_name_keeps_its_row_but_a_footnote_does_not(save):
    table = read_oils(save("well,api\nA-1,30\nA-2,\n* measured in 1993,\n,n/a\n"))
    assert table.data["well"].tolist() == ["A-1", "A-2", ""]
    assert "row 4" in table.notes[0]


def test_oil_and_gas_gravities_are_told_apart():
    headers = ["Gas Specific Gravity, (-)", "Oil Specific Gravity, (-)"]
    data = read_oils(pd.DataFrame([[0.85, 1.0]], columns=headers)).data
    assert data.iloc[0].to_dict() == {"gas_gravity": 0.85, "api": 10}


def test_a_frame_keeps_the_names_in_its_index_and_is_not_changed():
    frame = pd.DataFrame({"api": [30, None]}, pd.Index(["A", "B"], name="Well"), dtype="Int64")
    before = frame.copy()
    assert read_oils(frame).data.fillna(0).to_numpy().tolist() == [["A", 30], ["B", 0]]
    pd.testing.assert_frame_equal(frame, before)


def test_zero_gauge_pressure_is_not_turned_into_an_atmosphere():
    assert read_oils(pd.DataFrame({"Pb (psig)": [0, 900]})).data["pb_psia"].count() == 1


def test_a_comma_that_could_be_either_mark_is_read_only_if_one_reading_is_usual(save):
    table = read_oils(save("Bob;rsb;mu_od_cp\n1,153;1,630;2\n1,200;500;1,500\n1,250;600;3\n"))
    assert table.data.iloc[0].tolist() == [1.153, 1630, 2]
    assert "commas mark thousands, by its values" in table.columns[1].assumptions
    assert [(f.row, "unclear" in f.reason) for f in table.findings] == [(3, True)]


def test_odd_and_repeated_rows_stay_in_but_a_summary_does_not(save):
    table = read_oils(save("well,api,T\nA,30,200\nB,30,200\nC,31,400\nMean,30.3,267\n"))
    assert [(f.row, f.set_aside) for f in table.findings] == [(3, False), (4, False), (5, True)]
    assert table.data["api"].count() == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEADER, "no rows of data"),
        (ROWS, "no row holds headers"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither text nor"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx"),
        ("Pb,Psat\n1000,2000\n", "'Pb' and 'Psat' could both be pb_psia"),
        ("api,Pb (mmHg)\n30,2000\n", "unknown unit 'mmHg'"),
        ("api,pb_psia\n,bar\n30,200\n", "another unit"),
        ("api,co\n30,12\n31,14\n", "most of column 'co' cannot be"),
        ('well,api\n"A,30\nB,31\n', "row 2 opens a quotation mark"),
        (CLEAN + "Pb,API\n2000,30\n", "row 5 starts a table with other headers"),
    ],
)
def test_an_unusable_file_is_named_with_the_cause(save, content, cause):
    with pytest.raises(InputError, match=f"^oils.csv: .*{cause}"):
        read_oils(save(content))


@given(st.floats(0.001, 1e7).map(lambda number: round(number, 3)))
def test_grouped_numbers_read_back_in_both_styles(number):
    text = f"{number:,.3f}"
    assert NumberStyle().parse(text) == number
    assert (
        NumberStyle(decimal_comma=True).parse(text.translate(str.maketrans(",.", ".,"))) == number
    )
