"""The tutorials' commands, word for word, and each result that their text quotes."""

import json
import re
import runpy
import shlex
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from pvtlib.cli import main
from pvtlib.units import PSI_PER_BAR

ROOT = Path(__file__).parents[1]


def tutorial(reader):
    return (ROOT / "docs" / f"tutorial-{reader}.md").read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.fixture
def follow(tmp_path, monkeypatch, capsys):
    """Runs a tutorial in a folder that has only the examples. Gives what each command printed."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def run(text):
        printed = []
        for line in "".join(blocks(text, "sh")).splitlines():
            program, *arguments = shlex.split(line)
            assert program == "pvtlib"
            assert main(arguments) == 0, line
            printed.append("".join(capsys.readouterr()))
        for name in re.findall(r"`((?:out|examples)/[^`]*)`", text):
            assert Path(name).exists(), name
        return printed

    return run


def studied(folder):
    return json.loads(Path(folder, "metrics.json").read_text(encoding="utf-8"))["properties"]


def test_the_tables_are_current():
    tables = runpy.run_path(str(ROOT / "scripts" / "write_examples.py"))["tables"]()
    for name, table in tables.items():
        stored = (ROOT / "examples" / name).read_text(encoding="utf-8")
        assert stored == table.to_csv(index=False, lineterminator="\n")
    assert [len(table) for table in tables.values()] == [31, 3, 40, 15]


@pytest.mark.parametrize("reader", ["engineer", "student"])
def test_the_quoted_rows_are_those_of_the_tables(reader):
    tables = [path.read_text(encoding="utf-8") for path in ROOT.glob("examples/*.csv")]
    for rows in blocks(tutorial(reader), "csv"):
        assert any(table.startswith(rows) for table in tables)


@pytest.mark.slow
def test_an_engineer_gets_from_a_spreadsheet_to_a_deck(follow, malaysia):
    text = tutorial("engineer")
    _, predicted, _, _ = follow(text)

    pb, bob = studied("out/basin").values()
    published, recommended = (pb["methods"][pb[key]] for key in ("best_published", "recommended"))
    assert f"errs by about {published['aape_pct']:.0f} % on average" in text
    assert f"recommended model by about {recommended['aape_pct']:.0f} %" in text
    assert f"expect about {pb['aape_after_selection_pct']:.0f} % on a new oil" in text
    assert bob["recommended"] == bob["best_published"]
    assert openpyxl.load_workbook("out/basin/models.xlsx").sheetnames[0] == "New well"

    wells = pd.read_excel("out/new_wells.xlsx")
    assert set(re.findall(r"`(pb_\w+)`", text)) <= set(wells)
    samples = wells["Sample"].str.removeprefix("M-")
    measured = malaysia.set_index("sample")["pb_psia"][samples].to_numpy() / PSI_PER_BAR
    assert "are {:.0f}, {:.0f} and {:.0f} bara".format(*measured) in text
    assert ((wells["pb_low_bara"] < measured) & (measured < wells["pb_high_bara"])).all()
    assert re.search(r"mu_ob_pred.*bundled", predicted)

    for name, count in (("out/pvt.inc", 1), ("out/regions.inc", 3)):
        deck = Path(name).read_text(encoding="ascii")
        assert {"PVTO", "PVDG", "PVTW", "DENSITY"} <= set(deck.splitlines())
        for symbol, column in (("Pb", "pb_pred_bara"), ("Bob", "bob_pred_m3_sm3")):
            values = [float(value) for value in re.findall(rf"-- {symbol}: ([\d.]+)", deck)]
            assert values == pytest.approx(wells[column][:count].tolist(), rel=1e-3)


@pytest.mark.slow
def test_a_student_gets_from_own_columns_to_an_equation(follow):
    ranked, analyzed, _ = follow(tutorial("student"))

    scores = re.findall(r"^\w+ +([\d.]+) +(-?[\d.]+) ", ranked, re.MULTILINE)
    assert scores
    assert all(float(error) > 10 and float(bias) < 0 for error, bias in scores)
    assert "not used: 'Nitrogen" in ranked
    assert "Coefficients: a, b, c, d, e." in analyzed

    pb = studied("out/paper")["pb"]
    formula = pb["methods"]["formula"]
    assert pb["recommended"] == "formula"
    assert formula["aape_pct"] < 5
    assert pb["input_gains"]["Nitrogen in gas (mol %)"]["low"] > 0
    assert formula["coefficients"]["e"]["low"] < 0.03 < formula["coefficients"]["e"]["high"]
    assert pb["test"]["rows"] == 15
    assert Path("out/paper/pb.xlsx").exists()
