"""A table with its results, written as CSV or as a workbook."""

import csv

import numpy as np
import openpyxl
import pandas as pd

from pvtlib.cli import main
from pvtlib.io import read_oils, write_with_results
from pvtlib.io._output import xlsx_file

TYPED = """sample;Rs scf/STB;gas gravity;API;T degF;serial;depth;=HYPERLINK(1)
=1+1;600;0,8;35;200;007;1200,5;<b>&
12;600;0,8;broken;200;1E5;900;@SUM(A1)
"""


def test_a_csv_keeps_every_cell_whole_and_leaves_a_missing_result_blank(tmp_path):
    remarks = ["a\rb", 'c\n"d", e', "f"]
    table = read_oils(pd.DataFrame({"api": [30, 31, 32], "remark": remarks}))
    results = pd.DataFrame({"x": [np.nan, 1 / 3, 1.5], "flag": [True, False, True]})
    write_with_results(table, results, tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(newline="") as file:
        _, remark, x, flag = zip(*list(csv.reader(file))[1:], strict=True)
    assert (list(remark), x) == (remarks, ("", "0.3333333333333", "1.5"))
    assert flag == ("True", "False", "True")


def test_predict_writes_a_workbook_in_which_text_stays_text(save, tmp_path):
    data, out = str(save(TYPED)), tmp_path / "out.xlsx"
    for name in ("out.csv", "out.xlsx"):
        assert main(["predict", data, "--property", "pb", "--out", str(tmp_path / name)]) == 0
    sheet = openpyxl.load_workbook(out).active
    assert [row[:8] for row in sheet.values] == [
        tuple(TYPED.splitlines()[0].split(";")),
        ("=1+1", 600, 0.8, 35, 200, "007", 1200.5, "<b>&"),
        ("12", 600, 0.8, "broken", 200, "1E5", 900, "@SUM(A1)"),
    ]
    assert "f" not in {cell.data_type for row in sheet for cell in row}
    expected = pd.read_csv(tmp_path / "out.csv").iloc[:, 8:12]
    written = pd.read_excel(out)[expected.columns].apply(pd.to_numeric, errors="coerce")
    np.testing.assert_allclose(written.astype(float), expected.astype(float), rtol=1e-9)


def test_predict_refuses_more_rows_than_a_sheet_has(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(xlsx_file, "MOST_ROWS", 93)
    assert main(["predict", "malaysia", "--property", "pb", "--out", str(tmp_path / "o.xlsx")]) == 2
    assert "holds 92 rows of results, and these have 93" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
