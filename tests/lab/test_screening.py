"""Rows in kelvin and m³/m³, scattered through the bundled oils."""

from pathlib import Path

import pandas as pd
import pytest

from pvtlib.cli import main
from pvtlib.io import read_oils
from pvtlib.lab import screen_oils
from pvtlib.quantities import WELL_TEST

ONE_ROW = {"api": [35], "gas_gravity": [0.8], "temperature_f": [347.6], "rsb_scf_stb": [75.3]}


def suspected(oils):
    return {finding.row for finding in screen_oils(oils).findings if "kelvin" in finding.reason}


def with_metric(oils, rows):
    oils = oils.copy()
    oils.loc[rows, "temperature_f"] = (oils["temperature_f"] + 459.67) / 1.8
    oils.loc[rows, "rsb_scf_stb"] /= 5.6146
    return oils


@pytest.mark.parametrize(("measured", "false_alarms"), [([], 2), (["pb_psia"], 1)])
def test_scattered_rows_are_found_with_few_false_alarms(regions, measured, false_alarms):
    """The figures of docs/your-data.md. Each of the 449 rows is converted once, one in ten at a
    time."""
    tables = [oils[[*WELL_TEST, *measured]] for oils in regions.values()]
    assert sum(len(suspected(oils)) for oils in tables) == false_alarms
    planted = [(oils, oils.index[first::10]) for oils in tables for first in range(10)]
    found = sum(len(suspected(with_metric(oils, rows)) & set(rows)) for oils, rows in planted)
    assert found >= (443 if measured else 448)


def test_one_row_is_found_alone_and_without_a_gas_gravity():
    assert suspected(pd.DataFrame(ONE_ROW)) == {0}
    assert suspected(pd.DataFrame(ONE_ROW).drop(columns="gas_gravity")) == {0}


def test_a_bubble_point_that_fits_clears_a_hot_oil_with_little_gas():
    """Standing gives 620 psia as it is read, and 1740 once it is converted."""
    assert suspected(pd.DataFrame(ONE_ROW).assign(pb_psia=620)) == set()
    assert suspected(pd.DataFrame(ONE_ROW).assign(pb_psia=1740)) == {0}


def test_a_hot_basin_raises_no_alarm():
    hot = {"temperature_f": [290, 300, 315, 330, 345], "rsb_scf_stb": [350, 450, 700, 900, 1500]}
    assert suspected(pd.DataFrame(hot).assign(api=38, gas_gravity=0.85)) == set()


@pytest.mark.parametrize("key", ["pb", "bob"])
def test_predict_calls_no_suspected_row_in_domain(malaysia, save, tmp_path, capsys, key):
    rows = [5, 31, 77]
    oils = with_metric(malaysia[list(WELL_TEST)], rows)
    oils.loc[5] = pd.DataFrame(ONE_ROW).iloc[0]
    path, out = save(oils.to_csv(index=False)), tmp_path / "out.csv"
    assert main(["predict", str(path), "--property", key, "--out", str(out)]) == 0
    results = pd.read_csv(out).set_axis(oils.index)
    assert not results.loc[rows, f"{key}_in_domain"].any()
    assert results[f"{key}_pred"].notna().all()
    assert results[f"{key}_in_domain"].sum() > 80
    assert "rows 5, 31, 77 odd but kept: T and Rsb look like kelvin" in capsys.readouterr().err


def test_a_row_is_not_doubted_for_disagreeing_with_its_own_answer(malaysia):
    malaysia.loc[50, "pb_psia"] /= 10
    screening = screen_oils(malaysia)
    assert (screening.doubted_inputs("pb"), screening.doubted_inputs("bob")) == ([], [50])


def test_kelvin_beside_field_units_is_told_of_t_alone():
    oils = read_oils(Path(__file__).parents[1] / "io" / "cases" / "kelvin_only.csv").data
    told = {finding.row: finding.reason for finding in screen_oils(oils).findings}
    assert list(told) == [18, 19, 20, 21]
    assert all("kelvin" in reason and "Rsb" not in reason for reason in told.values())


@pytest.mark.parametrize(("measured", "least"), [([], 433), (["pb_psia"], 371)])
def test_scattered_rows_in_kelvin_alone_are_found(regions, measured, least):
    found = 0
    for oils in (table[[*WELL_TEST, *measured]] for table in regions.values()):
        for rows in (oils.index[first::10] for first in range(10)):
            changed = with_metric(oils, rows).assign(rsb_scf_stb=oils["rsb_scf_stb"])
            found += len(suspected(changed) & set(rows))
    assert found >= least
