"""The searched equation, the refit of every form, and the choice of a form to build on."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from pvtlib import InputError
from pvtlib.correlations import bubble_point
from pvtlib.learning import (
    EquationRegressor,
    RefitRegressor,
    ResidualRegressor,
    compare,
    make_problem,
    study_property,
)
from pvtlib.learning._methods.term_search import Regression

QUICK = {"folds": 3, "repeats": 1, "resamples": 10}
WAYS = {
    "pb": {"rsb_scf_stb": 1, "temperature_f": 1, "gas_gravity": -1, "api": -1},
    "bob": {"rsb_scf_stb": 1, "temperature_f": 1},
    "co": {"rsb_scf_stb": 1, "temperature_f": 1, "pressure_psia": -1},
}


def assert_trends(estimator, X, ways):
    for name, way in ways.items():
        for factor in (1.001, 1.03):
            moved = estimator.predict(X.assign(**{name: X[name] * factor}))
            assert (way * (moved - estimator.predict(X)) > 0).all(), name


@pytest.mark.parametrize(
    ("region", "key", "limit"),
    [
        *zip(
            ("malaysia", "middle_east", "north_sea", "worldwide_tuc"),
            ["pb"] * 4,
            (8.4, 4.7, 13.4, 8.6),
            strict=True,
        ),
        *zip(
            ("malaysia", "middle_east", "north_sea", "worldwide_tuc"),
            ["bob"] * 4,
            (1.59, 0.82, 3.09, 2.35),
            strict=True,
        ),
        ("worldwide_tuc", "co", 15),
    ],
)
def test_it_is_short_accurate_and_physical_in_every_region(regions, region, key, limit):
    problem = make_problem(regions[region], key)
    X, y, oils = problem.X, problem.y, problem.oils
    assert compare({"it": EquationRegressor(key)}, X, y, oils).errors["it"] < limit
    equation = EquationRegressor(key).fit(X, y, oils)
    assert len(equation.coef_) <= 10
    assert_trends(equation, X, WAYS[key])
    anywhere = (
        X.min().to_numpy()
        + np.random.default_rng(0).beta(0.3, 0.3, (3000, X.shape[1]))
        * (X.max() - X.min()).to_numpy()
    )
    assert_trends(equation, pd.DataFrame(anywhere, columns=X.columns), WAYS[key])


def test_it_finds_the_terms_of_a_known_equation():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.uniform(1, 9, (80, 3)), columns=["u", "v", "noise"])

    def truth(t):
        return np.exp(1 + 0.7 * np.log(t["u"]) * (1 - 0.4 * np.log(t["v"])) + 0.5 * np.log(t["v"]))

    table["y"] = truth(table) * rng.lognormal(0, 0.002, 80)
    problem = make_problem(table, target="y", inputs=["u", "v", "noise"])
    new = pd.DataFrame(rng.uniform(2, 8, (50, 3)), columns=["u", "v", "noise"])
    fitted = EquationRegressor(problem.target).fit(problem.X, problem.y, problem.oils)
    np.testing.assert_allclose(fitted.predict(new), truth(new), rtol=0.005)


def test_a_stated_trend_is_kept_even_against_the_data():
    wax = np.linspace(-3, 3, 40)
    table = pd.DataFrame({"Wax": wax, "Shift": (wax + 1) ** 2 - 3})
    steps = {}
    for name, trends in {"free": {}, "held": {"Wax": "rises"}}.items():
        problem = make_problem(table, target="Shift", inputs=["Wax"], trends=trends)
        fitted = EquationRegressor(problem.target).fit(problem.X, problem.y, problem.oils)
        steps[name] = np.diff(fitted.predict(table))
        assert not problem.warnings()
    denied = make_problem(table, target="Shift", inputs=["Wax"], trends={"Wax": "falls"})
    assert "moves against the trend" in denied.warnings()[0]
    assert steps["free"].min() < 0 < steps["held"].min()


@pytest.mark.parametrize(
    ("trends", "message"),
    [
        ({"Wax": "rises"}, "is no input"),
        ({"api": "up"}, "rises or falls"),
        ({"api": "rises"}, "the other way"),
    ],
)
def test_a_bad_trend_is_refused(malaysia, trends, message):
    with pytest.raises(InputError, match=message):
        make_problem(malaysia, "pb", trends=trends)


def test_oils_at_one_temperature_borrow_its_effect_from_the_correlations(malaysia):
    X = make_problem(malaysia[:15], "pb").X.assign(temperature_f=200.0)
    fitted = EquationRegressor("pb").fit(X, bubble_point.standing.evaluate(X))
    rise = fitted.predict(X.assign(temperature_f=210.0)) / fitted.predict(X)
    assert rise == pytest.approx(10 ** (0.00091 * 10), abs=0.015)  # Standing's


def test_volume_factors_next_to_one_are_not_raised(malaysia):
    X = make_problem(malaysia, "bob").X
    X = X.assign(rsb_scf_stb=X["rsb_scf_stb"] / 200, temperature_f=60 + X["temperature_f"] / 100)
    y = 1 + 4e-4 * (X["rsb_scf_stb"] + X["temperature_f"] - 60).to_numpy()
    assert y.max() < 1.005
    assert np.abs(EquationRegressor("bob").fit(X, y).predict(X) - y).mean() < 2e-4


@pytest.fixture
def regression():
    rng = np.random.default_rng(1)
    terms = np.column_stack([np.ones(30), rng.normal(size=(30, 4))])
    oils = rng.permutation(np.repeat(np.arange(12), [1, 2, 3, 4] * 3))
    slopes = np.array([[0, 2, 0, 1, 0], [0, 0, -3, 0, 1]], float)
    return Regression(
        terms,
        rng.normal(size=30),
        rng.uniform(0.5, 2, 30),
        oils,
        np.ones(30),
        [slopes],
        [set()] * 5,
    )


def test_the_search_leaves_out_whole_oils(regression):
    def by_refitting(columns):
        A, y, w, total = regression.terms[:, columns], regression.values, regression.precisions, 0
        for oil in range(12):
            seen = regression.oils != oil
            fit = np.linalg.lstsq(A[seen] * w[seen, None], (y * w)[seen], rcond=None)[0]
            total += np.abs(A[~seen] @ fit - y[~seen]).sum()
        return total

    own, with_each = regression._errors_with((0, 1), regression.precisions)
    assert own == pytest.approx(by_refitting([0, 1]))
    assert with_each[2:] == pytest.approx([by_refitting([0, 1, term]) for term in (2, 3, 4)])


def test_the_held_fit_is_scipys(regression):
    A, y, w = regression.terms, regression.values, regression.precisions
    held = {"type": "ineq", "fun": lambda c: regression.slopes[0] @ c - 1}
    found = minimize(
        lambda c: ((w * (A @ c - y)) ** 2).sum(), np.zeros(5), constraints=held, tol=1e-12
    )
    assert regression._fits((0, 1, 2, 3, 4), w, regression.slopes)[1] == pytest.approx(
        found.x, abs=1e-5
    )


def test_the_automatic_choice_passes_over_a_form_with_a_wrong_trend(malaysia):
    X = make_problem(malaysia, "pb").X
    y = bubble_point.dokla_osman.evaluate(X)  # whose Pb falls with T
    for estimator in (RefitRegressor("pb"), ResidualRegressor("pb")):
        assert_trends(estimator.fit(X, y), X, WAYS["pb"])
    assert RefitRegressor("pb", "dokla_osman").fit(X, y).method_ == "dokla_osman"


@pytest.fixture(scope="module")
def study(regions):
    return study_property(regions["north_sea"], "pb", baseline=["glaso", "standing"], **QUICK)


def test_every_form_is_refitted_on_the_studys_own_folds(study):
    problem, record = study.problem, study.to_dict()["refits"]
    assert set(record) == set(study.ranking.scores)
    alone = {key: RefitRegressor("pb", key) for key in ("lasater", "aut")}
    errors = compare(alone, problem.X, problem.y, problem.oils, folds=3, repeats=1).errors
    assert {key: record[key]["aape_pct"] for key in alone} == pytest.approx(errors)
    assert record["dokla_osman"]["published_broken_trends_pct"] == 100
    assert (record["standing"]["broken_trends_pct"], record["standing"]["n_coefficients"]) == (0, 5)


def test_a_second_baseline_is_compared_too_and_any_refit_is_a_model(study):
    assert study.models["refit"].estimator.method_ == "glaso"
    assert study.models["refit_standing"].estimator.method_ == "standing"
    assert "Standing refitted" in study.table().index
    assert (
        study.model("refit_aut").estimator.coefficients_
        == study.refits["aut"].estimator.coefficients_
    )
    with pytest.raises(InputError, match="refit_aut"):
        study.model("refit_aux")


def test_the_short_equation_is_the_best_of_those_that_are_short_and_sound(study):
    record, short = study.to_dict(), study.short_equation
    sound = [
        refit["aape_pct"]
        for refit in record["refits"].values()
        if refit["n_coefficients"] <= 10 and not refit["broken_trends_pct"]
    ]
    assert short.error == min(record["methods"]["equation"]["aape_pct"], *sound)
    assert short.expected >= short.error
    assert_trends(study.model(short.method).estimator, study.problem.X, WAYS["pb"])


def test_a_gmdh_that_found_nothing_says_so(malaysia):
    noise = np.random.default_rng(0).lognormal(0, 0.05, len(malaysia))
    table = malaysia.assign(pb_psia=bubble_point.standing.evaluate(malaysia) * noise)
    study = study_property(table, "pb", baseline="standing", **QUICK)
    assert "GMDH (found nothing)" in study.table().index
    assert study.description("gmdh").startswith("Standing times a constant")


def test_a_copy_with_another_model_does_not_print_the_old_ones_equation(study):
    before = study.equation("refit").python
    copy = replace(study, models=study.models | {"refit": study.models["refit_standing"]})
    assert copy.equation("refit").python == study.equation("refit_standing").python != before
