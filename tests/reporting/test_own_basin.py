"""The publications' notebooks on a reader's own oils, made here from known equations."""

import numpy as np
import pandas as pd
import pytest

from pvtlib import InputError
from pvtlib.correlations import bubble_point, compressibility, volume_factor
from pvtlib.reporting import own_oils


@pytest.fixture
def wells():
    drawn = np.random.default_rng(0).uniform([100, 0.7, 25, 90], [900, 1.1, 45, 220], (24, 4))
    return pd.DataFrame(drawn, columns=["rsb_scf_stb", "gas_gravity", "api", "temperature_f"])


def scatter(count, size):
    return np.random.default_rng(1).lognormal(0, size, count)


def test_options_for_a_table_are_not_ignored_without_one():
    assert own_oils("", {}, {}, "", {}) is None
    with pytest.raises(InputError, match="Give data too"):
        own_oils("", {}, {"pb_psia": "barg"}, "", {})


@pytest.mark.slow
def test_aut_finds_a_basins_power_laws_despite_a_constant_input(run, wells):
    rs, gas = wells["rsb_scf_stb"], wells["gas_gravity"]
    table = wells.drop(columns="temperature_f").assign(
        Psat=9 * rs**0.8 / gas**1.2 * scatter(24, 0.003) / 14.5038,
        mu_ob_cp=40 / rs**0.6 * scatter(24, 0.003),
    )
    reading = {"columns": {"pb_psia": "Psat"}, "units": {"pb_psia": "bara"}}
    names = run("aut", data=table, constants={"temperature_f": 180}, **reading)
    exponents, results = names["pb_terms"]["exponent"], names["metrics"]["results"]
    assert exponents[["rsb_scf_stb", "gas_gravity"]].tolist() == pytest.approx([0.8, -1.2], 0.02)
    assert "temperature_f" not in exponents
    assert results["pb stepwise AAPE %, unseen oils"] < 1
    assert results["mu_ob AAPE %"]["Power law (unseen oils)"] < 1
    assert "your 24 rows of 24 oils" in names["metrics"]["summary"][0]


@pytest.mark.slow
def test_illinois_finds_a_basins_slope_and_counts_a_gas_beyond_the_pole(run, wells):
    table = wells.assign(gas_tc_f=np.linspace(0, 100, 24), pressure_psia=4500.0)
    table["pb_psia"] = bubble_point.illinois.evaluate(table, {"a1": 50})
    table["co_per_psi"] = 1.2 * compressibility.illinois.evaluate(table)
    table.loc[0, "gas_tc_f"] = -80
    metrics = run("illinois", data=table)["metrics"]
    pb, co = (metrics["results"][f"{key} AAPE %, your oils"] for key in ("pb", "co"))
    assert metrics["results"]["Your slope of Eq. 1"] == pytest.approx(50)
    assert pb["New slope (unseen oils)"] == pytest.approx(100 / 24)
    assert "Eq. 1 has no answer at 1 of your 24 rows." in metrics["summary"]
    assert co["Illinois"] == pytest.approx(100 * (1 - 1 / 1.2))
    assert co["Refit (unseen oils)"] < 1


@pytest.mark.slow
def test_an_oil_has_no_say_in_its_own_slope(run):
    names = run("illinois", data="gas_analyses")
    X, y, oils = (getattr(names["basin"]["pb"], name) for name in ("X", "y", "oils"))
    own = oils == np.bincount(oils).argmax()
    changed = names["slope_left_out"](X, y * (1 + own), oils)
    before = names["own_estimates"]["pb"]["New slope (unseen oils)"]
    assert own.sum() == 3
    assert changed[own] == pytest.approx(before[own])
    assert (changed[~own] > before[~own]).all()


@pytest.mark.slow
@pytest.mark.parametrize("count", [4, 24])
def test_liquid_z_is_scored_on_any_basin_and_refitted_on_ten_oils(run, wells, count):
    table = wells.assign(pb_psia=bubble_point.standing.evaluate(wells) * scatter(24, 0.1))
    table["bob_rb_stb"] = volume_factor.liquid_z.evaluate(table) / 0.97
    table.loc[0, "pb_psia"] = np.nan
    metrics = run("liquid_z", data=table[:count])["metrics"]
    assert f"your {count - 1} rows" in metrics["summary"][0]
    assert metrics["results"]["bob AAPE %"]["Liquid Z"] == pytest.approx(3)
    refitted = metrics["results"].get("Refit AAPE %, unseen oils")
    assert refitted is None if count < 10 else refitted < 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("notebook", "data", "cause"),
    [
        ("aut", "gas_analyses", "needs 10 distinct oils, and gas_analyses.csv has 7 rows"),
        ("illinois", "malaysia", "Eq. 1 needs a bubble point .* with a gas analysis"),
        ("liquid_z", "gas_analyses", "missing: bob_rb_stb"),
    ],
)
def test_a_table_that_lacks_something_is_told_what(run, notebook, data, cause):
    with pytest.raises(InputError, match=cause):
        run(notebook, data=data)


@pytest.mark.slow
def test_pvt_expert_counts_its_condensates_and_scores_every_other_unseen_fluid(run):
    names = run("pvt_expert", ("rng.uniform(18, 70,", "rng.uniform(2, 50,"), count=200)
    fluids, results = pd.read_csv("results/fluids.csv"), names["metrics"]["results"]
    failed, unseen = fluids["Reason"].notna(), fluids["unseen"].eq(True)
    assert (len(fluids), results["fluids"]["failed"]) == (200, failed.sum())
    # The usual rule of thumb: a fluid with over 12.5 % of C7+ is an oil.
    assert fluids["C7+"][failed].median() < 12.5 < fluids["C7+"][~failed].median()
    assert fluids["pb_psia"].isna().equals(failed)
    assert set(names["seen"].index) == set(fluids.index[~failed & ~unseen])
    by_hand = names["estimate"]("Pb", names["drawn"][unseen])["ANN"] / fluids["pb_psia"][unseen]
    assert results["AAPE %, unseen oils"]["Pb"]["ANN"] == pytest.approx(
        100 * (by_hand - 1).abs().mean()
    )
