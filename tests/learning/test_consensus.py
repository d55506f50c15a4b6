"""The consensus, the bundled models that are built on it, and their intervals."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pvtlib import InputError, surrogates
from pvtlib.cli import main
from pvtlib.correlations import bubble_point, catalog
from pvtlib.io import all_oils
from pvtlib.learning import ConsensusRegressor, consensus_members
from pvtlib.publications import aut
from pvtlib.quantities import PROPERTIES
from pvtlib.surrogates._recipes import with_viscosities

OIL = {"rsb_scf_stb": 600.0, "gas_gravity": 0.8, "api": 35.0, "temperature_f": 200.0}


def oil(**changes):
    return pd.DataFrame(OIL | changes, range(max(map(np.size, [0, *changes.values()]))))


def half_widths(results):
    return np.log(results.iloc[:, 2] / results.iloc[:, 0]).to_numpy()


def test_the_estimate_is_the_median_of_its_members():
    # Peers give 2434, 2698, 2757 and 2486 psia for these four.
    members = ["standing", "lasater", "glaso", "valko_mccain"]
    odd, even = (ConsensusRegressor("pb", members=m).fit() for m in (members[:3], members))
    assert odd.predict(oil()) == pytest.approx(2698, rel=1e-3)
    assert even.predict(oil()) == pytest.approx(np.sqrt(2486 * 2698), rel=1e-3)
    assert odd.agreement(oil()).spread == pytest.approx(np.log(2757 / 2434) / 3, rel=1e-2)


def test_a_member_with_no_answer_counts_as_the_lowest():
    lean = oil(rsb_scf_stb=30.0)
    assert bubble_point.petrosky_farshad.evaluate(lean) < 0
    three = ConsensusRegressor("pb", members=["petrosky_farshad", "standing", "lasater"]).fit()
    lower = min(bubble_point.standing.evaluate(lean), bubble_point.lasater.evaluate(lean))
    assert three.predict(lean) == pytest.approx(lower)
    two = ConsensusRegressor("pb", members=["petrosky_farshad", "standing"]).fit()
    assert np.isnan(two.predict(lean))


def test_members_follow_from_their_declarations():
    # A further input; a Pb that falls with temperature; a misprint; no temperature at all.
    assert not {"illinois", "dokla_osman"} & set(consensus_members("pb"))
    assert not {"sulaimon_as_printed", "sulaimon", "liquid_z"} & set(consensus_members("bob"))
    assert "liquid_z" in consensus_members("bob", [*OIL, "pb_psia"])
    for key in PROPERTIES:
        members = [catalog.get(key, method) for method in consensus_members(key)]
        assert len({member.family for member in members}) == len(members) > 1
        assert not any(member.made_for for member in members)
    with pytest.raises(InputError, match="gas_tc_f"):
        ConsensusRegressor("pb", members=["illinois"]).fit()


@pytest.mark.parametrize("key", PROPERTIES)
def test_every_property_has_an_estimate_inside_its_interval(key):
    results = surrogates.predict(oil(pb_psia=2500.0, pressure_psia=3500.0, mu_ob_cp=0.6), key)
    estimate, low, high, in_domain = results.iloc[0]
    assert 0 < low < estimate < high and in_domain


def test_the_models_meet_at_the_bubble_point():
    at_pb = oil(pb_psia=2500.0, pressure_psia=2500.0, mu_ob_cp=0.6)
    bo, bob, mu_o = (surrogates.predict(at_pb, key).iloc[0, 0] for key in ("bo", "bob", "mu_o"))
    assert bo == pytest.approx(bob)
    assert mu_o == pytest.approx(0.6, rel=0.01)


def test_rs_inverts_pb_far_beyond_the_bundled_oils():
    rng = np.random.default_rng(0)
    oils = oil(
        rsb_scf_stb=np.exp(rng.uniform(np.log(5), np.log(5000), 500)),
        api=rng.uniform(12, 55, 500),
        gas_gravity=rng.uniform(0.6, 1.5, 500),
    )
    pb = surrogates.predict(oils, "pb")["pb_pred"]
    rs = surrogates.predict(oils.assign(pb_psia=pb), "rs")["rs_pred"]
    np.testing.assert_allclose(rs, oils["rsb_scf_stb"], rtol=1e-9)


@pytest.mark.parametrize("name", ["pb", "rs", "bob", "bob_with_pb"])
def test_intervals_hold_in_every_left_out_region_and_every_third(name):
    validation = surrogates.validate(name, all_oils(), repeats=1)
    assert validation.table()["coverage %"].min() >= 80
    assert min(validation.thirds.values()) >= 80


def test_the_interval_widens_where_the_members_disagree():
    oils, model = all_oils(), surrogates.bundled_model("pb")
    order = np.argsort(model.estimator.agreement(oils).spread)
    widths = half_widths(model.predict(oils))[order]
    assert (np.diff(widths) > -1e-12).all() and widths[-1] > 2 * widths[0]


def test_the_stated_interval_holds_the_measured_saturated_viscosities():
    measured = aut.viscosity_oils()
    results = surrogates.predict(measured, "mu_ob")
    assert measured["mu_ob_cp"].between(results["mu_ob_low"], results["mu_ob_high"]).all()


def test_a_measured_dead_oil_viscosity_is_used_where_there_is_one():
    oils = oil(mu_od_cp=[4.0, np.nan, 2.0]).set_axis(["b", "a", "b"])
    results = surrogates.predict(oils, "mu_ob")
    assert results.index.tolist() == ["b", "a", "b"]
    thick, unknown, thin = results["mu_ob_pred"]
    assert thick > thin and 0.549 < thin < 0.719  # between Beggs-Robinson's and Aziz's
    assert unknown == surrogates.predict(oil(), "mu_ob").iloc[0, 0]


@pytest.mark.parametrize("key", ["pb", "rs", "bob", "co"])
def test_a_row_with_no_gas_gravity_gets_a_wider_interval_that_holds(key):
    oils = all_oils().dropna(subset=PROPERTIES[key].column)
    model = surrogates.bundled_model(key)
    with pytest.warns(UserWarning, match="no gas gravity"):
        results = model.predict(oils.drop(columns="gas_gravity"))
    known = model.predict(oils.assign(**model.stand_ins))
    np.testing.assert_array_equal(results.iloc[:, 0], known.iloc[:, 0])
    assert (half_widths(results) > 1.2 * half_widths(known)).all()
    held = oils[PROPERTIES[key].column].between(results.iloc[:, 1], results.iloc[:, 2])
    assert held.groupby(oils["region"]).mean().min() >= 0.85


def test_predict_notes_the_rows_with_no_gas_gravity(save, tmp_path):
    data, out = save("API,Gas gravity,T,GOR\n35,0.8,200,600\n35,,200,600\n"), tmp_path / "o.csv"
    assert main(["predict", str(data), "--property", "pb", "--out", str(out)]) == 0
    results = pd.read_csv(out)
    assert results["pb_pred"].notna().all()
    assert results["pb_note"].str.contains("no gas gravity", na=False).tolist() == [False, True]


@pytest.mark.parametrize("key", ["pb", "bob"])
def test_kelvin_and_cubic_metres_are_outside_the_domain(key):
    oils = oil(temperature_f=[330.0, 166.0, 330.0], rsb_scf_stb=[75.3, 423.0, 1500.0])
    assert surrogates.predict(oils, key)[f"{key}_in_domain"].tolist() == [False, True, True]


def test_a_volatile_oil_is_outside_the_domain_of_pb():
    oils = all_oils().query("rsb_scf_stb > 2216")
    assert not surrogates.predict(oils, "pb")["pb_in_domain"].any()


def test_an_rs_beyond_the_domain_of_pb_is_flagged():
    oils = all_oils()
    rs, _, _, in_domain = surrogates.bundled_model("rs").predict(oils).to_numpy(float).T
    high = (oils["pb_psia"] > 4000).to_numpy()
    far_too_large = high & (rs > 2 * oils["rsb_scf_stb"])
    assert far_too_large.any() and not in_domain[far_too_large].any()
    back = surrogates.predict(oils.assign(rsb_scf_stb=rs)[high], "pb")
    assert back["pb_in_domain"].tolist() == in_domain[high].tolist()
    assert in_domain[high].any()


def test_blocks_change_nothing_and_an_empty_table_is_answered(monkeypatch):
    oils = with_viscosities(all_oils())[:50].assign(gas_gravity=[0.8, np.nan] * 25)
    with warnings.catch_warnings(action="ignore"):
        whole = surrogates.predict(oils, "rs")
        monkeypatch.setattr("pvtlib.learning._models.model._ROWS_AT_ONCE", 7)
        pd.testing.assert_frame_equal(surrogates.predict(oils, "rs"), whole, check_exact=True)
    assert surrogates.predict(oils[:0], "rs").shape == (0, 4)


@pytest.mark.parametrize("key", ["pb", "bob"])
def test_one_suspect_temperature_does_not_stretch_the_domain(key):
    """Worldwide oil 5 is printed at 376 °F, and the next hottest is at 338."""
    assert surrogates.bundled_model(key).domain["temperature_f"][1] == pytest.approx(338, abs=0.1)
