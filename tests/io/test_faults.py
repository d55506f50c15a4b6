"""Faults of real compilations, each planted in the Malaysian oils."""

import json

import numpy as np
import pandas as pd
import pytest

from pvtlib._shared.workbook import published_table
from pvtlib.cli import main
from pvtlib.io import REGIONS, read_oils
from pvtlib.lab import screen_oils
from pvtlib.learning import oil_groups

BLOCK = list(range(20, 32))


@pytest.fixture
def run(save, capsys):
    def command(name, oils, *flags):
        path = save(oils.to_csv(index=False))
        assert main([name, str(path), "--property", "pb", *map(str, flags)]) == 0
        return capsys.readouterr()

    return command


@pytest.fixture
def rank(run):
    return lambda oils: json.loads(run("rank", oils, "--json").out)


def rows_with(ranking, words):
    return sorted({f["row"] for f in ranking["findings"] if words in f["reason"]})


@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("order", ["sample", "api", "gas_gravity", "temperature_f", "pb_psia"])
def test_sound_tables_raise_no_alarm_however_they_are_sorted(regions, region, order):
    table = read_oils(regions[region].sort_values(order))
    assert all("outside the usual" in finding.reason for finding in table.findings)
    findings, warnings = screen_oils(table.data)
    # One oil is not sound: at 376 °F, expansion alone would give its Bob of 1.15, with no gas.
    assert {table.data["temperature_f"][finding.row] for finding in findings} <= {376.03}
    assert warnings == []


def in_kelvin(oils):
    oils.loc[BLOCK, "temperature_f"] = (oils["temperature_f"] + 459.67) / 1.8
    oils.loc[BLOCK, "rsb_scf_stb"] /= 5.615
    return oils


def test_metric_rows_are_flagged_and_kept(malaysia, rank):
    ranking = rank(in_kelvin(malaysia))
    assert (rows_with(ranking, "kelvin"), ranking["rows"]) == (BLOCK, 93)


def test_predict_flags_metric_rows_without_a_pb_and_keeps_every_row(malaysia, run, tmp_path):
    oils = in_kelvin(malaysia).drop(columns="pb_psia")
    oils.loc[40, "gas_gravity"] = 0.5
    out, listed = tmp_path / "out.csv", tmp_path / "findings.csv"
    told = run("predict", oils, "--out", out, "--findings", listed).err
    assert "rows 20-31 odd but kept: T and Rsb look like kelvin" in told
    assert "row 40 set aside: gas_gravity is 0.5, lighter than methane" in told
    # The value that is set aside is not used: the row is estimated as one with no gas gravity.
    results = pd.read_csv(out).set_axis(oils.index)
    assert results["pb_pred"].notna().all()
    assert list(results.index[results["pb_note"].str.contains("gas gravity", na=False)]) == [40]
    assert set(pd.read_csv(listed)["row"]) == {*BLOCK, 40}


@pytest.mark.parametrize("column", ["temperature_f", "api", "pb_psia", "gas_gravity"])
def test_zero_is_missing(malaysia, rank, column):
    malaysia.loc[BLOCK, column] = 0
    ranking = rank(malaysia)
    assert (rows_with(ranking, "leave a missing value blank"), ranking["rows"]) == (BLOCK, 81)


def test_a_pasted_block_is_set_aside(malaysia, rank):
    malaysia.loc[BLOCK, "pb_psia"] = malaysia["rsb_scf_stb"]
    ranking = rank(malaysia)
    assert (rows_with(ranking, "pasted"), ranking["rows"]) == (BLOCK, 81)


def test_a_column_pasted_whole_is_never_scored(malaysia, save, capsys):
    path = save(malaysia.assign(gas_gravity=malaysia["bob_rb_stb"]).to_csv(index=False))
    assert main(["rank", str(path), "--property", "pb"]) == 2
    assert (
        "rows 2-94 set aside: gas_gravity and bob_rb_stb hold the same" in capsys.readouterr().err
    )


@pytest.mark.parametrize("column", ["pb_psia", "rsb_scf_stb"])
def test_a_dropped_digit_is_flagged_and_kept(malaysia, rank, column):
    malaysia.loc[50, column] //= 10
    ranking = rank(malaysia)
    assert (rows_with(ranking, "digit"), ranking["rows"]) == ([50], 93)


def test_a_dropped_digit_is_seen_from_its_column_alone():
    table = read_oils(pd.DataFrame({"Pb": [2810, 2850, 283, 2790, 2905, 2840]}))
    assert [(f.row, "digit" in f.reason, f.set_aside) for f in table.findings] == [(4, True, False)]


def test_the_same_oil_twice_is_flagged_and_shares_a_fold(malaysia, rank):
    again = malaysia.loc[[10, 11]].assign(sample=["a", "b"])
    again.loc[11, "pb_psia"] += 15
    oils = pd.concat([malaysia, again])
    ranking = rank(oils)
    assert rows_with(ranking, "of row 10") + rows_with(ranking, "of row 11") == [95, 96]
    assert len(set(oil_groups(oils))) == 93


@pytest.mark.parametrize(("gravities", "shuffled"), [(0.8, True), ([0.8, 0.83, 0.9, 1.1], False)])
def test_pressure_steps_are_flagged_and_share_a_fold(malaysia, rank, gravities, shuffled):
    steps = {"pb_psia": [2500, 1800, 1100, 400], "rsb_scf_stb": [620, 430, 250, 90]}
    steps |= {"sample": list("abcd"), "api": 33.33, "temperature_f": 201, "gas_gravity": gravities}
    oils = pd.concat([malaysia, pd.DataFrame(steps)])
    oils = oils.sample(frac=1, random_state=0) if shuffled else oils
    expected = (2 + np.flatnonzero(oils["api"] == 33.33)).tolist()
    assert rows_with(rank(oils), "pressure steps") == expected
    assert len(set(oil_groups(oils))) == 94


def test_a_live_oil_denser_than_its_stock_tank_oil():
    """At 10 API the stock-tank oil is as dense as water."""
    table = read_oils(pd.DataFrame({"API": 10, "Live oil density (g/cc)": [0.95, 1.01, 1.1]}))
    denser = [(f.row, f.set_aside) for f in table.findings if "denser" in f.reason]
    assert denser == [(3, False), (4, True)]
    assert table.data["rho_ob_lb_ft3"].count() == 2


@pytest.mark.parametrize("column", ["pb_psia", "rsb_scf_stb", "bob_rb_stb"])
def test_a_column_sorted_apart_from_its_rows(malaysia, rank, column):
    ranking = rank(malaysia.assign(**{column: np.sort(malaysia[column])[::-1]}))
    assert "sorted apart from its rows" in ranking["warnings"][0]
    assert ranking["rows"] == 93


def test_the_thesis_misordered_densities_are_noticed():
    oils = published_table("worldwide_tuc")
    printed = oils.assign(rho_ob_lb_ft3=oils["rho_ob_as_printed"])
    assert "ρob scatters" in screen_oils(printed).warnings[0]


def metric_copy(oils):
    return pd.DataFrame(
        {
            "Stock tank oil density (kg/m³)": 141_500 / (oils["api"] + 131.5),
            "γg": oils["gas_gravity"],
            "T (°C)": (oils["temperature_f"] - 32) * 5 / 9,
            "GOR (Sm³/Sm³)": oils["rsb_scf_stb"] * 0.1781076,
            "Pb (barg)": oils["pb_psia"] * 0.06894757 - 1.01325,
        }
    )


def test_a_metric_copy_ranks_as_the_field_one(malaysia, rank):
    field, metric = (
        {key: method["aape_pct"] for key, method in rank(oils)["methods"].items()}
        for oils in (malaysia, metric_copy(malaysia))
    )
    assert list(metric) == list(field)
    assert metric == pytest.approx(field, rel=1e-4)


def test_metric_results_carry_their_unit_in_their_name(malaysia, run, tmp_path):
    for units in ("field", "metric"):
        run("predict", malaysia, "--units", units, "--out", tmp_path / f"{units}.csv")
    field, metric = (pd.read_csv(tmp_path / f"{units}.csv") for units in ("field", "metric"))
    assert list(metric)[-4:] == ["pb_pred_bara", "pb_low_bara", "pb_high_bara", "pb_in_domain"]
    np.testing.assert_allclose(metric["pb_high_bara"], 0.06894757 * field["pb_high"], 1e-6)


def test_a_finding_speaks_in_its_columns_own_unit(save):
    temperatures = [90, 95, 100, 92, 97, 94, 400]
    rows = zip(temperatures, [180, 175, 190, 185, 170, 18, 1873], strict=True)
    text = "T (°C),Psat (barg)\n" + "".join(f"{t},{p}\n" for t, p in rows)
    assert [finding.reason for finding in read_oils(save(text)).findings] == [
        "Psat (barg) is 18 among values near 177.5: a digit may be missing",
        "T (°C) is 400 °C; an oil has -17.22 to 371.1 °C",
        "Psat (barg) is 1873 barg; an oil has -0.3238 to 1378 barg",
    ]
