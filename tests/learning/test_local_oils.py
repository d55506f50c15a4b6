"""What a user's own oils do to the bundled model: its weights, its interval and the advice."""

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

from pvtlib import surrogates
from pvtlib.correlations import catalog
from pvtlib.io import all_oils
from pvtlib.learning import Model, aape, compare, make_problem, oil_groups, study_property
from pvtlib.surrogates._recipes import with_viscosities

QUICK = {"folds": 3, "repeats": 1, "resamples": 2}


def draw(oils, count, seed=0):
    groups = oil_groups(oils)
    chosen = np.random.default_rng(seed).choice(groups.max() + 1, count, replace=False)
    return oils[np.isin(groups, chosen)]


def study(oils, key):
    return study_property(oils, key, start=surrogates.starting_point(oils, key), **QUICK)


def held(model, oils, column):
    _, low, high, _ = model.predict(oils).to_numpy(float).T
    return oils[column].between(low, high)


def test_the_interval_widens_away_from_the_users_oils():
    oils = all_oils()
    local = oils["region"] == "middle_east"
    few = draw(oils[local], 25)
    model = study(few, "pb").models["adapted"]
    assert held(model, oils[~local], "pb_psia").mean() >= 0.8
    assert held(model, oils[local].drop(few.index), "pb_psia").mean() >= 0.85
    own, other = (model.predict(t).eval("pb_high / pb_pred").median() for t in (few, oils[~local]))
    assert own < 1.15 < 1.3 < other


def test_a_users_bob_interval_holds_for_oils_that_swell_much(regions):
    oils, covered = regions["worldwide_tuc"], []
    for half in (0, 1):
        problem, unseen = make_problem(oils[half::2], "bob"), oils[1 - half :: 2]
        adapter, data = surrogates.starting_point(oils, "bob").adapter, (problem.X, problem.y)
        held_out = compare({"a": adapter}, *data, repeats=1).held_out["a"]
        model = Model.of("adapted", adapter.fit(*data), problem, held_out)
        covered += held(model, unseen.query("bob_rb_stb > 2"), "bob_rb_stb").tolist()
    assert np.mean(covered) >= 0.85


def test_eight_oils_move_the_weight_to_the_correlation_that_suits_them(regions):
    oils = regions["middle_east"]
    few = draw(oils, 8)
    result = study(few, "pb")
    shifts = result.models["adapted"].estimator.shifts_
    assert max(shifts, key=shifts.get) == "al_marhoun_1988"  # which was fitted on these oils
    assert not result.comparison.beaten_by(result.recommended)
    rest = oils.drop(few.index)
    assert aape(rest["pb_psia"], result.models[result.recommended].predict(rest)["pb_pred"]) < 5.5


@pytest.mark.parametrize("count", [4, 8])
def test_a_clear_winner_is_recommended_with_the_bundled_interval(malaysia, count):
    few = draw(malaysia.query("api > 31"), count)  # the formula steps the wrong way at 30
    noise = np.exp(np.random.default_rng(0).normal(0, 0.002, len(few)))
    # Kartoatmodjo-Schmidt is no member of the consensus, so adapting cannot find it.
    few = few.assign(pb_psia=catalog.get("pb", "kartoatmodjo_schmidt").evaluate(few) * noise)
    result = study(few, "pb")
    assert result.recommended == "kartoatmodjo_schmidt"
    assert result.finding().startswith("Use Kartoatmodjo-Schmidt: on these")
    assert result.models["kartoatmodjo_schmidt"].log_half_width == result.start.model.log_half_width


def test_a_few_oils_that_scatter_widely_widen_the_interval(malaysia):
    few = draw(malaysia, 8)
    result = study(few.assign(pb_psia=few["pb_psia"] * np.resize([0.5, 2], len(few))), "pb")
    assert result.models["adapted"].log_half_width > 1.5 * result.start.model.log_half_width


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.round({"api": 0}),
        lambda t: t.assign(gas_gravity=1.01 * t["gas_gravity"]),
        lambda t: t.round({"api": 0, "gas_gravity": 2, "rsb_scf_stb": -1}),
        lambda t: t.assign(gas_gravity=0.9 * t["gas_gravity"]),  # as at another separator
    ],
    ids=["api", "gas gravity", "all rounded", "another gas gravity"],
)
def test_bundled_oils_are_recognised_in_disguise(regions, change):
    oils = change(regions["worldwide_tuc"])
    assert surrogates.starting_point(oils, "co") is None
    assert surrogates.starting_point(oils[:30], "co").rows_withheld >= 30


def test_the_bundled_estimates_owe_nothing_to_the_bundled_oils(regions):
    oils = regions["worldwide_tuc"][:100]
    without = surrogates.starting_point(oils, "co").model
    pd.testing.assert_series_equal(
        without.predict(oils)["co_pred"], surrogates.predict(oils, "co")["co_pred"]
    )


def test_an_adapted_viscosity_rises_from_the_bubble_points(malaysia):
    oils = with_viscosities(malaysia)
    rise = surrogates.predict(oils, "mu_o")["mu_o_pred"] / oils["mu_ob_cp"]
    oils["mu_o_cp"] = oils["mu_ob_cp"] * rise**1.5
    few = make_problem(oils[::9], "mu_o")
    adapted = clone(surrogates.starting_point(oils, "mu_o").adapter).fit(few.X, few.y)
    assert aape(oils["mu_o_cp"], adapted.predict(oils)) < 1
    at_pb = adapted.predict(oils.assign(pressure_psia=oils["pb_psia"]))
    np.testing.assert_allclose(at_pb, oils["mu_ob_cp"], rtol=0.01)


@pytest.mark.parametrize("key", ["mu_od", "mu_ob"])
def test_viscosities_adapt_to_a_basin_that_is_twice_as_thick(malaysia, key):
    oils = with_viscosities(malaysia)
    oils = oils.assign(**{f"{key}_cp": 2 * oils[f"{key}_cp"]})
    result = study(draw(oils, 7), key)
    estimates = result.models[result.recommended].predict(oils)[f"{key}_pred"]
    assert aape(oils[f"{key}_cp"], estimates) < 12
