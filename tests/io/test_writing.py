"""A table with its results, written as CSV or as a workbook."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pvtlib.cli import main
from pvtlib.io import _xlsx_output
from pvtlib.io._float_texts import float_texts

RANDOM = np.random.default_rng(0)
EDGES = np.concatenate([10.0 ** np.arange(-6, 18), 2.0 ** np.arange(-20, 60)])
TYPED = """sample;Rs scf/STB;gas gravity;API;T degF;serial;depth;=HYPERLINK(1)
=1+1;600;0,8;35;200;007;1200,5;<b>&
12;600;0,8;broken;200;1E5;900;@SUM(A1)
"""


@pytest.mark.parametrize(
    "values",
    [
        RANDOM.uniform(500, 6000, 20_000),
        10 ** RANDOM.uniform(-6, 18, 20_000),
        np.concatenate([(10 ** RANDOM.uniform(-4, 9, 1000)).round(n) for n in range(14)]),
        RANDOM.integers(1, 2**40, 20_000) / 2.0 ** RANDOM.integers(0, 40, 20_000),
        np.concatenate([np.nextafter(EDGES, 0), EDGES, np.nextafter(EDGES, np.inf)]),
        np.array([np.inf, -np.inf, 0.0, -0.0, -1.5, 5e-324]),
        np.array([]),
    ],
    ids=["pressures", "any size", "rounded", "ties", "edges", "special", "none"],
)
def test_floats_are_spelled_as_by_repr(values):
    assert float_texts(values) == list(map(repr, values.tolist()))


def test_a_missing_result_is_blank():
    assert float_texts(np.array([np.nan, 0.1])) == ["", "0.1"]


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
    monkeypatch.setattr(_xlsx_output, "MOST_ROWS", 93)
    assert main(["predict", "malaysia", "--property", "pb", "--out", str(tmp_path / "o.xlsx")]) == 2
    assert "holds 92 rows of results, and these have 93" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
