import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from sklearn.dummy import DummyRegressor
from sklearn.neighbors import KNeighborsRegressor

from pvtlib import InputError, plots, surrogates
from pvtlib.cli import main
from pvtlib.io import all_oils
from pvtlib.learning import (
    CorrelationRegressor,
    load_model,
    make_problem,
    save_model,
    study_property,
)
from pvtlib.learning._validation.trends import violations
from pvtlib.surrogates._recipes import RECIPES, train, with_viscosities

QUICK = {"folds": 3, "repeats": 1, "resamples": 10}
TARGETS = {"pb": 15.4, "bob": 2.10, "co": 17.0}


@pytest.fixture(scope="module")
def oils():
    return all_oils()


@pytest.fixture(scope="module")
def checks(oils):
    return {key: surrogates.validate(key, oils, repeats=1) for key in TARGETS}


@pytest.mark.parametrize("key", TARGETS)
def test_errors_and_coverage_meet_their_targets(checks, key):
    figures = checks[key].table()
    assert figures.loc["by oil", "AAPE %"] <= TARGETS[key]
    assert 86 <= figures.loc["by oil", "coverage %"] <= 94
    if key != "co":
        assert figures["coverage %"].min() >= 80
        assert min(checks[key].thirds.values()) >= 80
        assert "North Sea" in repr(checks[key])
    else:
        assert checks[key].finding().endswith("There is only one region.")


@pytest.mark.parametrize("key", ["pb", "bob"])
def test_adapting_helps_with_ten_oils_and_never_harms_much(checks, key):
    curves = surrogates.learning_curves(checks[key], [3, 10, 30], 30, 0)
    means = curves.table().swaplevel()
    assert f"by {(means['adapted'] - means['bundled']).max():+.2f} points" in curves.finding()
    assert len(plots.learning_curves(curves)) == 4
    assert (means["adapted"] < 1.15 * means["bundled"]).all()
    assert means.loc[10].mean()["adapted"] < 0.95 * means.loc[10].mean().drop("adapted").min()
    overall = means.groupby("oils").mean()
    assert (overall["adapted"] < overall["picked correlation"]).all()


@pytest.mark.parametrize("name", RECIPES)
def test_a_bundled_model_is_current_and_physical(oils, name):
    model, fresh = surrogates.bundled_model(name), train(name, oils)
    assert model.widening.consensus.members_ == fresh.widening.consensus.members_
    table = with_viscosities(oils)
    pd.testing.assert_frame_equal(model.predict(table), fresh.predict(table), rtol=1e-6)
    # Chew and Connally's formula, and its like, turn upward at high gas-oil ratios.
    assert model.violations()["any"] < (4 if name == "mu_ob" else 0.5)


def test_only_random_rows_reward_a_method_that_memorises(malaysia):
    problem = make_problem(pd.concat([malaysia[:20]] * 6, ignore_index=True), "pb")
    splits = {"rows": problem.X.index, "oils": problem.oils, "one label": ["a"] * 120}
    comparison = surrogates.compare_splits({"nearest": KNeighborsRegressor(1)}, problem, splits)
    table = comparison.including("other", pd.Series({"oils": 3.0})).table()
    assert list(table) == ["rows", "oils"]
    assert table.loc["nearest", "rows"] == 0 and table.loc["nearest", "oils"] > 5
    assert table.loc["other"].dropna().to_dict() == {"oils": 3}
    assert (table.iloc[0] == comparison.published.min()).all()
    (ax,) = plots.panels()
    assert plots.splits(comparison, ax) is ax


def test_with_few_labels_each_is_left_out_in_turn(malaysia):
    problem = make_problem(malaysia[:3].assign(pb_psia=[1000, 2000, 4000]), "pb")
    comparison = surrogates.compare_splits({"mean": DummyRegressor()}, problem, {"s": list("abc")})
    # The other two average 3000, 2500 and 1500.
    assert comparison.fitted.loc["mean", "s"] == pytest.approx((200 + 25 + 62.5) / 3)


def test_trends_take_any_regressor_and_leave_it_unfitted(malaysia):
    methods = {"standing": CorrelationRegressor("pb", "standing"), "mean": DummyRegressor()}
    trends = surrogates.trends(methods, make_problem(malaysia, "pb"))
    assert trends.curves["api"]["Standing"].is_monotonic_decreasing
    np.testing.assert_allclose(trends.curves["api"]["mean"], malaysia["pb_psia"].mean())
    assert trends.table()["any"].to_dict() == {"Standing": 0, "Bundled model": 0}
    assert not hasattr(methods["mean"], "constant_")
    assert [len(ax.lines) for ax in plots.trends(trends)] == [3] * 4
    assert [len(ax.lines) for ax in plots.trends(trends, methods=["standing"])] == [1] * 4
    with pytest.raises(InputError, match="Standing"):
        plots.trends(trends, methods=["Standng"])


def test_a_validation_that_cannot_be_made_is_refused(oils, checks):
    problem = checks["pb"].problem
    for call, words in [
        (lambda: surrogates.validate("bg", oils), "bundled model"),
        (lambda: surrogates.validate("mu_od", oils), "stated"),
        (lambda: surrogates.validate("pb", oils.drop(columns="region")), "region"),
        (lambda: surrogates.validate("pb", oils, repeats=0), "1 or more repeats"),
        (lambda: surrogates.learning_curves(checks["co"]), "two or more regions"),
        (lambda: surrogates.learning_curves(checks["pb"], draws=0), "at least 1"),
        (lambda: surrogates.compare_splits({}, problem, {"short": [1, 2]}), "449 labels"),
    ]:
        with pytest.raises(InputError, match=words):
            call()


def test_violations_are_found():
    estimator = CorrelationRegressor("pb", "standing").fit(None, None)
    domain = {
        "rsb_scf_stb": (100, 900),
        "gas_gravity": (0.7, 1),
        "api": (20, 45),
        "temperature_f": (100, 250),
    }
    assert violations(estimator, domain)["any"] == 0
    name = next(name for name, value in estimator.coefficients_.items() if value == 0.00091)
    estimator.coefficients_[name] *= -1
    assert violations(estimator, domain)["Pb rises with T"] == 100


def test_rs_is_the_inverse_of_pb(malaysia):
    pb = surrogates.predict(malaysia, "pb")["pb_pred"]
    at_pressure = malaysia.drop(columns="pb_psia").assign(pressure_psia=pb)
    np.testing.assert_allclose(
        surrogates.predict(at_pressure, "rs")["rs_pred"], malaysia["rsb_scf_stb"]
    )


def test_bob_uses_a_measured_pb_only_where_there_is_one(malaysia):
    partly = malaysia[:2].assign(pb_psia=[np.nan, 2000])
    with_pb, without = (
        surrogates.predict(t, "bob") for t in (partly, partly.drop(columns="pb_psia"))
    )
    assert (with_pb["bob_pred"] == without["bob_pred"]).tolist() == [True, False]
    assert with_pb.notna().all(axis=None)


def test_predict_needs_no_model_and_flags_an_odd_combination(save, tmp_path):
    data, out = save("API,Gas gravity,T,GOR\n35,0.8,200,600\n15,0.8,90,5000\n"), tmp_path / "o.csv"
    assert main(["predict", str(data), "--property", "pb", "--out", str(out)]) == 0
    results = pd.read_csv(out)
    assert results["pb_pred"][0] == pytest.approx(2434, rel=0.1)  # Standing's
    assert results["pb_in_domain"].tolist() == [True, False]
    assert main(["predict", str(data), "--property", "mu_od", "--out", str(out)]) == 0
    assert 1.3 < pd.read_csv(out)["mu_od_pred"][0] < 1.81  # between Beal's and Bergman's


def test_a_users_oils_are_kept_out_even_after_a_change_of_units(regions):
    rounded = regions["north_sea"][:6].copy()
    rounded["rsb_scf_stb"] = (rounded["rsb_scf_stb"] / 5.6146).round(1) * 5.6146
    start = surrogates.starting_point(rounded, "pb")
    assert start.rows_withheld >= 6
    assert start.model.training["rows"] == 449 - start.rows_withheld
    assert surrogates.starting_point(rounded.assign(api=60), "pb").rows_withheld == 0
    assert surrogates.starting_point(regions["worldwide_tuc"], "co") is None


@pytest.mark.parametrize(("key", "count"), [("pb", 3), ("rs", 6), ("bob", 12)])
def test_a_few_oils_adapt_the_bundled_model(malaysia, tmp_path, key, count):
    few = malaysia[::7][:count].assign(api=lambda t: t["api"] + 0.5)
    study = study_property(few, key, start=surrogates.starting_point(few, key), **QUICK)
    model = study.models[study.recommended]
    assert study.recommended in ("adapted", "adapted_held", "inverse")
    save_model(model, tmp_path / "m.json")
    results = load_model(tmp_path / "m.json").predict(malaysia)
    pd.testing.assert_frame_equal(results, model.predict(malaysia), check_exact=True)
    assert results.notna().all(axis=None) and results[f"{key}_in_domain"].all()


def test_an_unknown_bundled_model_is_named():
    with pytest.raises(InputError, match="only of pb, rs"):
        surrogates.bundled_model("bg")


def test_a_dask_cluster_gives_the_same_scores(malaysia):
    alone = study_property(malaysia[:30], "bob", **QUICK).to_dict()
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        with joblib.parallel_config("dask"):
            assert study_property(malaysia[:30], "bob", **QUICK).to_dict() == alone
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > 0
