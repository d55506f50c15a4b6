"""A typed formula: how it is read, that it is never executed, and how it is fitted."""

import math
import pickle
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

from pvtlib import InputError, learning
from pvtlib.cli import main
from pvtlib.correlations import catalog
from pvtlib.io import read_oils
from pvtlib.learning import Formula, FormulaRegressor, RefitRegressor, make_problem, study_property
from pvtlib.quantities import WELL_TEST

POWER_LAW = "a * rsb_scf_stb^b * gas_gravity^c * api^d * temperature_f^e"
COLUMNS = [*WELL_TEST, "N2 (mol %)"]
QUICK = {"folds": 3, "repeats": 1, "resamples": 10}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-api^2", -900),
        ("api * 2^3^2", 30 * 512),
        ("api^-1 + api ** 0.5", 1 / 30 + math.sqrt(30)),
        ("api / 2 / 3 - 1 - 2", 2),
        ("2 × [api − 1e1] ÷ .5", 80),
        ("LN(api) + log(api) + log10(api)", 2 * math.log(30) + math.log10(30)),
        ("max(api, 50, 40) * min(api, 2) + abs(-api)", 130),
        ("pb = a * api + b; a=2, b=-1e1", 50),
        ("'N2 (mol %)' + n2_mol_pct + `N2 (mol %)`", 12),
        ("lambda * api; lambda=2", 60),
    ],
)
def test_a_formula_means_what_it_does_on_paper(text, value):
    table = {"api": np.array([30.0]), "N2 (mol %)": np.array([4.0])}
    assert Formula.parse(text, COLUMNS).evaluate(table) == pytest.approx([value])


def test_it_says_which_names_are_columns():
    assert Formula.parse("k * api^n * exp(c1 * n2_mol_pct)", COLUMNS).reading() == (
        "Formula is k * api^n * exp(c1 * n2_mol_pct). Columns: api, n2_mol_pct (N2 (mol %)). "
        "Coefficients: k, n, c1."
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("a * (api + 1", "brackets do not match"),
        ("a * api +", "lacks a value"),
        ("2 api", "is missing between 2 and api"),
        ("a (api + 1)", "a is not a function"),
        ("0,5 * api", "decimals with a point"),
        ("exp * api", "exp is a function"),
        ("a + b", "names no column"),
        ("a * api; b=2", "b has a starting value, but is not in it"),
        ("a * api; api=2", "is a column"),
        ("a * api; a=two", "not a starting value"),
        ("a * api; a=1, a=2", "two starting values"),
        ("a * 'Wax'", "Wax"),
        ("a * rsb_scf_sbt^b", "Did you mean rsb_scf_stb"),
        ("a * gas_gravty^b", "Did you mean gas_gravity"),
        ("a * Rs^b * api", "Did you mean rsb_scf_stb"),
        ("a * T^b * api", "Did you mean temperature_f"),
        ("a * temp^b * api", "Did you mean temperature_f"),
        ("a * api + b * N2", "Did you mean n2_mol_pct"),
        ("a * api + b * co2", "co2, which is not a column"),
        ("a * api * mu_od_cp", "mu_od_cp, which is not a column"),
        ("(" * 5000 + "api" + ")" * 5000, "over 300 names and signs"),
    ],
    ids=lambda value: value[:30],
)
def test_a_broken_formula_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Formula.parse(text, COLUMNS)


@pytest.mark.parametrize(
    "text", ["open('made', 'w') + api", "api.__class__", "[api for api in api]", "api if a else b"]
)
def test_python_is_not_executed(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError):
        Formula.parse(text, COLUMNS)
    assert not list(tmp_path.iterdir())


@given(st.lists(st.sampled_from([*"ab2(),;=+-*/^'. ", "api", "exp", "max", "**"]), max_size=12))
def test_any_text_is_a_formula_or_a_clear_error(parts):
    try:
        formula = Formula.parse(" ".join(["api", *parts]), COLUMNS)
    except InputError:
        return
    assert pickle.loads(pickle.dumps(formula)).evaluate({"api": np.ones(3)}).shape == (3,)


@pytest.mark.parametrize("starts", ["", "; a=-500, b=3, c=2, d=5, e=-4"])
def test_a_power_law_equals_the_regression_in_logarithms_from_any_start(malaysia, starts):
    logs = np.log(malaysia[["rsb_scf_stb", "gas_gravity", "api", "temperature_f"]])
    design = np.column_stack([np.ones(len(logs)), logs])
    expected = np.linalg.lstsq(design, np.log(malaysia["pb_psia"]), rcond=None)[0]
    fit = FormulaRegressor("pb", POWER_LAW + starts).fit(malaysia, malaysia["pb_psia"])
    a, *exponents = fit.coefficients_.values()
    assert [np.log(a), *exponents] == pytest.approx(expected, rel=1e-4)


def test_standings_form_is_recovered_from_all_ones(malaysia):
    text = "a * ((rsb_scf_stb / gas_gravity)^b * 10^(c * temperature_f - d * api) - e)"
    fit = FormulaRegressor("pb", text).fit(
        malaysia, catalog.get("pb", "standing").evaluate(malaysia)
    )
    printed = {"a": 18.2, "b": 0.83, "c": 0.00091, "d": 0.0125, "e": 1.4}
    assert fit.coefficients_ == pytest.approx(printed, rel=1e-3)


def test_the_intervals_are_scipys(malaysia):
    oils = malaysia.drop_duplicates("rsb_scf_stb")
    X, y = oils[list(WELL_TEST)], oils["pb_psia"]
    fit = FormulaRegressor("pb", "a * rsb_scf_stb^b").fit(X, y)
    table = fit.coefficient_table(X, y, np.arange(len(y)))
    _, spread = curve_fit(lambda x, a, b: np.log(a * x**b), X["rsb_scf_stb"], np.log(y), [10, 1])
    student = 1.663  # for 90 %, with about 85 degrees of freedom
    reach = (table["high"] - table["fitted"]).to_numpy()
    assert reach == pytest.approx(student * np.sqrt(spread.diagonal()), rel=0.01)


def test_coefficients_that_trade_off_are_named(malaysia):
    study = study_property(malaysia[::3], "pb", formulas="a * b * rsb_scf_stb^c", **QUICK)
    assert study.formula_coefficients["formula"]["determined"].tolist() == [False, False, True]
    assert "do not determine a, b." in study.own_findings()[0]


def test_a_fit_that_fails_says_so(malaysia):
    with pytest.raises(InputError, match=r"fit of Formula failed.*no value for 93 of 93 rows"):
        FormulaRegressor("pb", "a * log(-api)").fit(malaysia, malaysia["pb_psia"])


@pytest.mark.parametrize(("oils", "where"), [(4, "the table"), (10, "a training fold")])
def test_more_coefficients_than_oils_are_refused(malaysia, oils, where):
    text = " + ".join(f"c{power} * api^{power}" for power in range(8))
    with pytest.raises(InputError, match=f"has 8 coefficients, and {where} has"):
        study_property(malaysia[:oils], "pb", formulas=[text])


@pytest.mark.slow
def test_the_students_formula_on_malaysia_with_one_job_or_two(malaysia):
    formulas = [f"{POWER_LAW} + f", POWER_LAW]
    one, two = (study_property(malaysia, "pb", formulas=formulas, jobs=n) for n in (1, 2))
    assert one.to_dict() == two.to_dict()
    assert one.scores["formula"].aape_pct <= 9.8
    assert one.models["formula"].estimator.coefficients_["d"] < 0  # Pb falls as API rises
    assert one.to_dict()["methods"]["formula_2"]["formula"] == POWER_LAW


@pytest.mark.parametrize("published", [False, True])
def test_a_function_of_guesses_is_fitted_as_a_typed_formula_is(malaysia, monkeypatch, published):
    monkeypatch.setattr(catalog, "_CATALOG", dict(catalog._CATALOG))

    @catalog.register("pb", "Mine", "A test", published=published)
    def mine(rsb_scf_stb, gas_gravity, api, temperature_f, *, a=1, b=1, c=1, d=1, e=1):
        return a * rsb_scf_stb**b * gas_gravity**c * api**d * temperature_f**e

    oils = malaysia[::3]
    with pytest.warns(UserWarning, match="starting guesses") if published else nullcontext():
        study = study_property(oils, "pb", formulas=[POWER_LAW], **QUICK)
        refit = RefitRegressor("pb", "mine").fit(oils, oils["pb_psia"])
    assert "mine" not in study.ranking.scores
    assert study.scores["mine"].aape_pct == pytest.approx(study.scores["formula"].aape_pct, 1e-4)
    typed = study.models["formula"].estimator.coefficients_
    assert refit.coefficients_ == pytest.approx(typed, rel=1e-3)


def test_a_formula_is_scored_on_oils_that_it_has_not_seen():
    rng = np.random.default_rng(0)
    noise = pd.DataFrame(
        rng.normal(size=(20, 9)), columns=[*(f"in_{c}" for c in "abcdefgh"), "out"]
    )
    text = " + ".join(f"k{place} * {name}" for place, name in enumerate(noise.columns[:-1]))
    study = study_property(noise, target="out", formulas=[text], **QUICK)
    assert study.scores["formula"].mae > study.scores["scaled"].mae
    assert study.recommended == "scaled"


def test_a_formula_fitted_by_hand_is_saved_with_its_own_column(malaysia, tmp_path):
    oils = malaysia.assign(wax=np.linspace(-3, 3, len(malaysia)))
    text = "a * rsb_scf_stb^b + c * wax"
    problem = learning.make_problem(oils, "pb", inputs=["wax"])
    fit = FormulaRegressor("pb", text).fit(problem.X, problem.y)
    learning.save_model(learning.Model.of("mine", fit, problem, problem.y), tmp_path / "m.json")
    model = learning.load_model(tmp_path / "m.json")
    a, b, c = fit.coefficients_.values()
    expected = a * oils["rsb_scf_stb"] ** b + c * oils["wax"]
    assert model.predict(oils)["pb_pred"].to_numpy() == pytest.approx(expected.to_numpy())
    oils.to_csv(new := tmp_path / "new.csv", index=False)
    arguments = ["predict", new, "--model", tmp_path / "m.json", "--out", tmp_path / "out.csv"]
    assert main(list(map(str, arguments))) == 0
    assert pd.read_csv(tmp_path / "out.csv")["pb_pred"].tolist() == pytest.approx(list(expected))


@pytest.mark.parametrize("name", ["C1", "C7", "Tf", "gama_g", "n2_pct"])
def test_a_short_name_of_a_column_is_no_coefficient(name):
    columns = ["api", "gas_gravity", "temperature_f", "C1 (mol %)", "C7+ (mol %)", "N2 (mol %)"]
    with pytest.raises(InputError, match="not a column"):
        Formula.parse(f"a * api^b * {name}", columns)
    assert "const" in Formula.parse("const * api^c1", [*columns, "Onset (psia)"]).coefficients


@pytest.mark.parametrize(("left", "value"), [("ln(pb)", np.exp(3)), ("log10(pb_psia)", 1000)])
def test_the_left_side_may_be_a_logarithm(left, value):
    formula = Formula.parse(f"{left} = a + api", ["api"])
    assert formula.estimates.startswith("pb")
    assert formula.evaluate({"api": 2.0}) == pytest.approx(value)


def test_the_factor_of_a_power_law_has_a_certain_sign():
    problem = make_problem(read_oils("north_sea").data, "pb")
    fit = FormulaRegressor("pb", "a * rsb_scf_stb^b * api^c * temperature_f^d")
    table = fit.fit(problem.X, problem.y).coefficient_table(problem.X, problem.y)
    assert table.loc["a", "high"] > 2 * table.loc["a", "fitted"]
    assert table.loc["a", "low"] > 0
