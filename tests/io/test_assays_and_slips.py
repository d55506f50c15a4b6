"""Assays, footnotes, misspelt headers and a spreadsheet's last digit."""

from pathlib import Path

import pandas as pd
import pytest

from pvtlib.io import preview_oils, read_oils

CASES = Path(__file__).parent / "cases"


def test_a_last_digit_does_not_cost_an_oil_its_gas_gravity():
    data = read_oils(CASES / "gravity_last_digit.csv").data
    assert data["gas_gravity"].tolist() == [g for g in (1.106, 1.096, 0.921, 0.911) for _ in "1234"]


@pytest.mark.parametrize("direction", [1, -1])
def test_a_last_digit_changes_nothing_in_any_column(direction):
    steps = pd.DataFrame({"P (psia)": [3500, 2800, 1200, 14.7], "Rs": [700, 700, 345, 0]})
    steps = steps.assign(Pb=2800, api=33, gas_gravity=0.82, T=190).astype(float)
    clean = read_oils(steps)
    for column in steps:
        noisy = steps.copy()
        noisy.loc[1, column] *= 1 + direction * 1e-14
        table = read_oils(noisy)
        pd.testing.assert_frame_equal(table.data, clean.data, rtol=1e-13)
        assert table.findings == clean.findings


def test_a_misspelt_header_is_offered_and_then_read():
    path = CASES / "misspelt_temperature.csv"
    (problem,) = preview_oils(path, needs=["temperature_f"]).problems
    assert problem.flags == ["--column", "temperature_f=Temprerature, °F"]
    data = read_oils(path, columns=problem.columns).data
    assert data["temperature_f"].tolist() == [110, 205, 150, 240, 175]


@pytest.mark.parametrize(
    ("header", "value", "flag"),
    [("BHT (°C)", 90, "--column"), ("Depth (ft)", 200, "--set"), ("Depth", 8000, "--set")],
)
def test_one_value_for_all_is_advised_only_if_no_unused_column_fits(header, value, flag):
    table = pd.DataFrame({"api": [30], header: value})
    (problem,) = preview_oils(table, needs=["temperature_f"]).problems
    assert (problem.flags[0], header in problem.text) == (flag, flag == "--column")


def test_an_assay_gives_a_row_for_each_viscosity():
    data = read_oils(CASES / "assay_by_temperature.csv").data
    assert data["sample"].tolist() == [
        n for n in ("Alder", "Birch", "Cedar", "Damson") for _ in "12"
    ]
    assert data["temperature_f"].tolist() == [77, 113] * 4
    # 31.2 °API is 0.869 g/cc at 60 °F, and a crude loses about 0.0007 g/cc for each °C.
    assert data["mu_od_cp"].tolist()[:2] == pytest.approx([13.1 * 0.862, 7.0 * 0.848], rel=0.002)


@pytest.mark.parametrize(
    "form",
    ["Viscosity @ {} °F, cP", "Viscosity (cP at {}F)", "visc_{}f_cp", "Viscosidad a {} ºF (cP)"],
)
def test_an_assays_headers_and_gaps(form):
    table = pd.DataFrame({"API": [20, 30], form.format(100): [90, None], form.format(140): [30, 5]})
    assert read_oils(table).data.to_numpy().tolist() == [[20, 100, 90], [20, 140, 30], [30, 140, 5]]


def test_a_viscosimeters_temperature_is_never_the_reservoirs():
    table = pd.DataFrame({"API": [30], "Rsb": 500, "Viscosity at 40C (cP)": 9})
    assert list(read_oils(table).data) == ["api", "rsb_scf_stb"]


def test_kilograms_per_litre():
    api = read_oils(CASES / "kg_per_litre.csv").data["api"]
    assert api.tolist() == pytest.approx([141.5 / sg - 131.5 for sg in (0.869, 0.918, 0.830)])


@pytest.mark.parametrize(
    "header", ["Pb (1) (bara)", "Pb (bara) [2]", "Pb⁽³⁾, bara", "Pb, bara (B)"]
)
def test_a_footnotes_mark_is_no_unit(header):
    table = read_oils(pd.DataFrame({"T (C)": [100], header: 100}))
    assert table.data.iloc[0].tolist() == pytest.approx([212, 1450.377])
    assert ["footnote" in " ".join(c.assumptions) for c in table.columns] == [False, True]
