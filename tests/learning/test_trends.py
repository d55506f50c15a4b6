"""The recommended model keeps the physical trends, and Rs is the inverse of Pb."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pvtlib.io import read_oils
from pvtlib.learning import (
    HeldRegressor,
    aape,
    fitted_methods,
    load_model,
    make_problem,
    save_model,
    study_property,
)
from pvtlib.surrogates import starting_point

PB_TRENDS = {"rsb_scf_stb": 1, "temperature_f": 1, "gas_gravity": -1, "api": -1}


def share_broken(estimator, X, trends=PB_TRENDS):
    here = estimator.predict(X)
    steps = [
        way * (estimator.predict(X.assign(**{n: X[n] * 1.01})) - here) for n, way in trends.items()
    ]
    return (np.min(steps, axis=0) < 0).mean()


@pytest.fixture(scope="module")
def north_sea(regions, quick_study):
    return quick_study(regions["north_sea"], repeats=3)


def test_holding_mends_the_trends_at_unseen_oils_for_little(case):
    oils = case("five_fields")  # whose fields' own factors look like wrong trends
    seen, unseen = make_problem(oils[::2], "pb"), make_problem(oils[1::2], "pb")
    free = starting_point(oils, "pb").adapter.fit(seen.X, seen.y)
    held = HeldRegressor(free).fit(seen.X, seen.y)
    assert share_broken(held, unseen.X) < 0.1 < 0.3 < share_broken(free, unseen.X)
    assert aape(unseen.y, held.predict(unseen.X)) < aape(unseen.y, free.predict(unseen.X)) + 1.5


def test_a_method_that_keeps_the_trends_is_left_as_it_is(malaysia):
    problem = make_problem(malaysia, "pb")
    held = HeldRegressor(fitted_methods("pb")["scaled"]).fit(problem.X, problem.y)
    assert (held.predict(problem.X) == held.estimator_.predict(problem.X)).all()


def test_data_that_deny_a_trend_are_told_with_the_price(north_sea):
    free, held = (north_sea.scores[key].aape_pct for key in ("adapted", "adapted_held"))
    assert north_sea.recommended == "adapted_held"
    assert north_sea.broken_trends("adapted_held") <= 3 < 20 < north_sea.broken_trends("adapted")
    assert "These data go against the rule that Pb" in north_sea.finding()
    assert f"Keeping them costs {held - free:.2f} points" in north_sea.finding()
    assert north_sea.table().loc["Calibrated median", "Verdict"] == "breaks a trend"


def test_breaks_are_counted_between_the_oils_too(malaysia):
    # Vazquez-Beggs steps at 30 °API, which none of these oils is near.
    oils = malaysia.assign(api=np.resize([27.0, 33.0], 93))[:4]
    study = study_property(oils, "pb")
    estimator = study.model("vazquez_beggs").estimator
    assert share_broken(estimator, study.problem.X) == 0 < study.broken_trends("vazquez_beggs")


def test_a_stated_trend_holds_a_target_that_changes_sign(tmp_path):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"x": rng.uniform(-3, 3, 60), "z": rng.uniform(1, 2, 60)})
    table["y"] = table["x"] + 1.4 * np.sin(2 * table["x"]) + rng.normal(0, 0.05, 60)
    question = {"target": "y", "inputs": ["x", "z"], "trends": {"x": "rises"}}
    study = study_property(table, repeats=1, **question)
    save_model(study.model(), tmp_path / "y.json")
    line = pd.DataFrame({"x": np.linspace(-2.8, 2.8, 40), "z": 1.5})
    held, free = (
        m.predict(line)["y_pred"] for m in (load_model(tmp_path / "y.json"), study.model("gp"))
    )
    assert (held.cummax() - held).max() < 0.02 < 0.5 < (free.cummax() - free).max()


def round_trip(pb_model, rs_model, oils):
    pb = pb_model.predict(oils)["pb_pred"]
    return np.abs(rs_model.predict(oils.assign(pb_psia=pb))["rs_pred"] / oils["rsb_scf_stb"] - 1)


@pytest.mark.parametrize("is_given", [True, False])
def test_rs_is_the_inverse_of_pb(north_sea, quick_study, tmp_path, is_given):
    oils = north_sea.problem.table
    study = quick_study(oils, "rs", **{"bubble_point": north_sea} if is_given else {"repeats": 3})
    save_model(study.model(), tmp_path / "rs.json")
    assert round_trip(north_sea.model(), load_model(tmp_path / "rs.json"), oils).max() < 1e-6
    assert round_trip(north_sea.model(), study.model("gp"), oils).max() > 0.05
    gassy = oils.assign(pb_psia=oils["pb_psia"].clip(lower=6000))
    with warnings.catch_warnings(action="ignore"):  # some can hold no such gas
        rs, _, _, in_domain = load_model(tmp_path / "rs.json").predict(gassy).to_numpy(float).T
    assert (beyond := rs > oils["rsb_scf_stb"].max()).any() and not in_domain[beyond].any()


def test_the_inverse_reads_an_added_input(tmp_path):
    oils = pd.read_csv(Path(__file__).parent / "cases" / "own_columns.csv")[:40]
    names = [
        "well",
        "api",
        "gas_gravity",
        "temperature_f",
        "rsb_scf_stb",
        "n2",
        "a",
        "b",
        "pb_psia",
    ]
    oils = oils.iloc[:, :9].set_axis(names, axis=1)
    settings = {"inputs": ["n2"], "repeats": 1, "resamples": 5}
    pb = study_property(oils, "pb", **settings)
    save_model(
        study_property(oils, "rs", bubble_point=pb, **settings).model(), tmp_path / "rs.json"
    )
    inverse = load_model(tmp_path / "rs.json")
    assert "n2" in inverse.columns
    assert round_trip(pb.model(), inverse, oils).max(skipna=False) < 1e-6


def test_the_range_of_the_intervals_is_given_and_a_wide_one_is_noted(north_sea):
    results = north_sea.model().predict(north_sea.problem.table)
    above = 100 * (results["pb_high"] / results["pb_pred"] - 1)
    text = " ".join(north_sea.advice())
    assert f"+{above.min():.1f} %" in text and f"+{above.max():.1f} %" in text
    odd = north_sea.problem.table[:2].assign(rsb_scf_stb=[700, 8], gas_gravity=[0.9, 1.7])
    model = north_sea.model()
    assert model._unusually_wide(odd, model.predict(odd))[1]
    assert model._unusually_wide(north_sea.problem.table, results).mean() < 0.1


def test_a_pb_from_a_gas_analysis_is_said_to_have_no_inverse(quick_study):
    oils = read_oils(Path(__file__).parents[2] / "data" / "gas_analyses.csv").data
    study = quick_study(oils, "rs", bubble_point=quick_study(oils))
    assert "not the inverse" in study.finding() and quick_study(oils, "rs").models
