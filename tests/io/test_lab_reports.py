import json
from pathlib import Path

import pandas as pd
import pytest

from pvtlib import InputError, tables
from pvtlib._shared.components import standard_name
from pvtlib.cli import main
from pvtlib.io import read_lab_report
from pvtlib.lab import check_report

CASES = Path(__file__).parent / "cases"
FLUID = "temperature: 200 degF\ncomposition: c.csv\ndifferential_liberation: dl.csv\n"
COMPOSITION = "Component,Mol %,MW,SG\nMethane,40,,\ni-C4,10,,\nC7+,50,220,0.85\nTotal,100,,\n"
LIBERATION = """\
Pressure (psig),Rsd (scf/STB),Bod,Oil density (g/cc),Z
2500,600,1.4,0.7,
1000,300,1.25,0.74,0.9
0,0,1.06,0.8,
"""


@pytest.fixture
def fluid(save):
    def write(text=FLUID, composition=COMPOSITION, liberation=LIBERATION, separator=""):
        for name, content in (("c", composition), ("dl", liberation), ("s", separator)):
            save(content, f"{name}.csv")
        return save(text + ("separator_test: s.csv" if separator else ""), "oil.yaml")

    return write


@pytest.mark.parametrize(
    "typed",
    [
        LIBERATION.replace(",", ";").replace(".", ",").encode("utf-16"),
        "Differential liberation at 200 F\n\n" + LIBERATION.replace("2500", "Pb = 2500"),
        LIBERATION.replace("2500", '"2,500"') + "0,0,1.000,0.85,\n",
        "P,Rs,Bo,Density,Z "
        "factor\npsig,scf/STB,rb/STB,kg/m3,\natm,0,1.06,800,0\n1000,300,1.25,740,0.9\n2500,600,1.4,700,-\n",
    ],
)
def test_a_liberation_as_people_save_it(fluid, typed):
    clean, other = (read_lab_report(fluid(liberation=text)) for text in (LIBERATION, typed))
    assert other.saturation_pressure_psia == pytest.approx(2514.696)
    both = (r.tables["differential_liberation"].reset_index(drop=True) for r in (clean, other))
    pd.testing.assert_frame_equal(*both)


def test_a_separator_test_by_stages_gives_its_totals(fluid):
    stages = "Pressure (psig),Temperature (F),GOR,Bofb,API\n100,75,500,,\n0,75,50,1.35,38\n"
    totals = read_lab_report(fluid(separator=stages)).separator_totals
    assert totals == {"gor_scf_stb": 550, "bob_rb_stb": 1.35, "api": 38}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (
            {"text": FLUID.replace(" degF", "")},
            "temperature is 200. Write a number and then its unit",
        ),
        ({"text": FLUID + "viscosty: v.csv"}, "Did you mean 'viscosity'"),
        ({"text": FLUID + "temperature: 90 degC"}, "temperature is given twice"),
        ({"text": FLUID.replace("dl.csv", "gone.csv")}, "gone.csv: there is no such file"),
        ({"liberation": LIBERATION.replace("1.25", "l.25")}, "dl.csv: row 3: Bod is 'l.25'"),
        ({"liberation": LIBERATION.replace("psig", "psi")}, "row 4.*whether it is gauge"),
        ({"liberation": LIBERATION.replace("1000", "2600")}, "row 3 is not below"),
        (
            {"liberation": LIBERATION.replace("(psig)", "(ft)")},
            "unknown unit 'ft'.*units: {pressure_psia",
        ),
    ],
)
def test_a_fault_in_a_report_is_named(fluid, files, cause):
    with pytest.raises(InputError, match=cause):
        read_lab_report(fluid(**files))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Methane", "Kryptonite", "Unknown component 'Kryptonite'"),
        ("40", "20", "sums to 80"),
        ("220", "", "C7+ has no molecular weight"),
        ("40,,\ni-C4,10,,\nC7+,50", "99,,\ni-C4,1,,\nC7+,0", "no saturation point"),
    ],
)
def test_simulate_names_a_bad_composition(fluid, capsys, old, new, cause):
    assert main(["simulate", str(fluid(composition=COMPOSITION.replace(old, new)))]) == 2
    assert cause in capsys.readouterr().err


def test_simulate_prints_json_at_the_measured_pressures_and_saves(fluid, tmp_path, capsys):
    assert (
        main(["simulate", str(fluid()), "--tune", "--json", "--save", str(tmp_path / "t.json")])
        == 0
    )
    result = json.loads(capsys.readouterr().out)
    assert result["saturation_pressure_psia"] == pytest.approx(2514.7, rel=0.001)
    assert [round(row["pressure_psia"]) for row in result["differential_liberation"]] == [
        2515,
        1015,
        15,
    ]
    assert main(["simulate", str(tmp_path / "t.json")]) == 0
    assert "bubble point 2514" in capsys.readouterr().out


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_fluid_file_in_any_encoding_of_windows(save, encoding):
    report = read_lab_report(save("name: Åsgard\ntemperature: 100 °C".encode(encoding), "a.yaml"))
    assert (report.name, report.temperature_f) == ("Åsgard", pytest.approx(212))


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("report.pdf", b"%PDF-1.7\n\xe2\xe3", "a PDF"),
        ("pvt.inc", (CASES / "deck_table.inc").read_bytes(), "a simulator's deck or table"),
        ("CASE.DATA", b"RUNSPEC -- first\r\nOIL\r\n", "a simulator's deck or table"),
        ("report.xlsx", (CASES / "merged.xlsx").read_bytes(), "a table or a document"),
    ],
    ids=["pdf", "table", "deck", "workbook"],
)
def test_what_is_no_fluid_file_is_named(save, name, content, kind):
    with pytest.raises(InputError, match=f"{name} is {kind}, and a fluid file is needed"):
        read_lab_report(save(content, name))


def test_short_names_of_components():
    names = read_lab_report(CASES / "footnotes" / "names.yaml").composition["component"]
    assert list(map(standard_name, names[4:6])) == ["methylcyclopentane", "methylcyclohexane"]
    others = {"C-Hexane": "cyclohexane", "Me-Cyclopentane": "methylcyclopentane"}
    assert {name: standard_name(name) for name in others} == others


def test_an_rs_of_zero_above_the_bubble_point_is_a_blank():
    report = read_lab_report(CASES / "zeros" / "oil.yaml")
    rs = report.tables["differential_liberation"]["rs_scf_stb"]
    assert (rs.isna().tolist(), rs.iloc[-1]) == ([True] * 2 + [False] * 4, 0)
    assert "fail" not in [check.verdict for check in check_report(report)]


@pytest.mark.parametrize("name", ["oil.yaml", "cured.yaml"])
def test_of_two_footnoted_gors_the_stock_tanks_is_read(name):
    report = read_lab_report(CASES / "footnotes" / name)
    assert report.separator_totals == {"gor_scf_stb": 520 + 130, "bob_rb_stb": 1.375}
    table = tables.from_lab_report(report)
    assert table.original_oil["rs_scf_stb"] == pytest.approx(650)
    # Its gas gravity comes from the measured density, which so proves nothing.
    assert "was measured (" not in " ".join(table.notes)


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("GOR (2)", r"'GOR \(1\)' and 'GOR \(2\)' could both be"),
        ("GOR Rsfb (Sm3/Sm3)", r"'GOR \(1\)' and 'GOR Rsfb .* disagree"),
    ],
)
def test_two_gors_that_cannot_be_told_apart_are_asked_about(fluid, second, cause):
    stages = f"P (psig),T (F),GOR (1),{second}\n500,100,473,520\n0,60,130,130\n"
    with pytest.raises(InputError, match=cause):
        read_lab_report(fluid(separator=stages))


@pytest.mark.parametrize("totals", [("", 650), (650, "")])
def test_a_total_gor_is_not_taken_for_each_stages(fluid, totals):
    stages = "P (psig),T (F),GOR,Total GOR\n500,100,520,{}\n0,60,130,{}\n".format(*totals)
    assert read_lab_report(fluid(separator=stages)).separator_totals == {"gor_scf_stb": 650}


def test_the_default_separator_test_is_not_one_that_lost_a_column(fluid, save):
    stages = "P (psig),T (F),{},{}\n100,75,{},\n0,75,50,{}\n".format
    save(stages("GOR", "Shrunk", 400, 1.2), "a.csv")
    save(stages("Freed", "Bofb", 400, 1.2), "b.csv")
    save(stages("GOR", "Bofb", 500, 1.35), "whole.csv")
    report = read_lab_report(fluid(FLUID + "separator_test: [a.csv, b.csv, whole.csv]"))
    assert report.chosen_separator_test == 3
