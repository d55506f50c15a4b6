"""Tables that would flatter a score. Each test also shows that the leak is real."""

import numpy as np
import pandas as pd
import pytest

from pvtlib._shared.same_oil import separator_repeats
from pvtlib.correlations import catalog
from pvtlib.errors import InputError
from pvtlib.learning import aape, compare, fitted_methods, make_problem, rank


def test_separator_tests_are_one_oil(case, quick_study):
    study, new = quick_study(case("separator_repeats"), "bob"), case("separator_repeats_new_oils")
    problem, results = study.problem, study.model().predict(new)
    true = aape(new["bob_rb_stb"], results["bob_pred"])
    assert problem.n_oils == 14 and "separator tests of 14 oils" in study.warnings()[0]
    assert study.scores[study.recommended].aape_pct == pytest.approx(true, rel=0.35)
    assert new["bob_rb_stb"].between(results["bob_low"], results["bob_high"]).mean() > 0.8
    process = {"gp": fitted_methods("bob")["gp"]}
    by_row = compare(process, problem.X, problem.y, np.arange(56), repeats=1)
    assert by_row.errors["gp"] < true / 3


def test_the_order_of_separator_tests_does_not_matter(case):
    assert (
        make_problem(case("separator_repeats").sample(frac=1, random_state=0), "bob").n_oils == 14
    )


def test_oils_that_only_share_a_temperature_are_not_separator_tests(regions, case):
    counts = [make_problem(oils, "pb").n_oils for oils in regions.values()]
    assert sorted(counts) == [45, 57, 93, 201]
    rounded = case("separator_repeats_new_oils").round({"temperature_f": -1})
    for oils in (rounded, regions["malaysia"].assign(temperature_f=200.0)):
        assert separator_repeats(oils).empty


def test_repeats_of_an_unknown_kind_are_warned_of(case, quick_study, malaysia):
    oils = case("separator_repeats")
    hidden = oils.assign(temperature_f=oils["temperature_f"] + np.resize([0, 1, 2, 3], 56) / 10)
    study = quick_study(hidden, "bob")
    assert study.problem.n_oils == 56 and "near neighbours" in " ".join(study.warnings())
    assert study.to_dict()["aape_without_neighbours_pct"] > 2.5
    assert not quick_study(malaysia[::2], "bob").warnings()


def test_pb_is_scored_once_for_each_oil(case):
    oils = case("steps_above_pb")
    scores = rank(oils, "pb").scores["standing"]
    assert (scores.n, scores.aape_pct) == (4, pytest.approx(8.3, abs=0.05))
    by_row = aape(oils["pb_psia"], catalog.get("pb", "standing").evaluate(oils))
    assert by_row == pytest.approx(19.1, abs=0.05)


def viscosities(pressures_above_pb):
    """Six oils whose viscosity rises by 15 % for each 1000 psi."""
    rows = [
        (30 + oil, 0.8, 150 + 9 * oil, 300 + 50 * oil, 2000, 2000 + above, 1 + oil / 10)
        for oil in range(6)
        for above in pressures_above_pb
    ]
    columns = "api gas_gravity temperature_f rsb_scf_stb pb_psia pressure_psia mu_ob_cp"
    table = pd.DataFrame(rows, columns=columns.split(), dtype=float)
    return table.assign(mu_o_cp=table["mu_ob_cp"] * 1.15 ** (table["pressure_psia"] / 1000 - 2))


def test_viscosity_is_not_scored_where_it_is_an_input():
    both, above = viscosities([0, 2000]), viscosities([2000])
    ranking = rank(both, "mu_o")
    assert ranking.scores == rank(above, "mu_o").scores
    assert "Not scored, since at Pb the viscosity is an input: 6 rows" in ranking.problem.notes()
    every_row = aape(both["mu_o_cp"], catalog.get("mu_o", ranking.best).evaluate(both))
    assert every_row == pytest.approx(ranking.scores[ranking.best].aape_pct / 2, rel=0.05)
    with pytest.raises(InputError, match="Every viscosity is at the bubble point"):
        rank(viscosities([0]), "mu_o")


def test_steps_above_pb_give_their_own_saturated_viscosity(case):
    whole = viscosities([250, 500, 750])
    problem = make_problem(whole.drop(columns="mu_ob_cp"), "mu_o")
    assert problem.X["mu_ob_cp"].to_numpy() == pytest.approx(whole["mu_ob_cp"].to_numpy())
    assert rank(case("steps_above_pb"), "mu_o").problem.size == "21 rows (4 distinct oils)"
    with pytest.raises(InputError, match="mu_ob_cp"):  # too far from Pb to be carried down
        make_problem(viscosities([3000, 3100]).drop(columns="mu_ob_cp"), "mu_o")


def test_a_computed_table_is_warned_of(case, regions):
    made = case("made_from_standing")
    assert "100 % of the rows are within 4.5 % of Standing." in rank(made, "pb").warnings()[0]
    made["pb_psia"] = catalog.get("pb", "standing").evaluate(made).round()
    scaled = made.assign(pb_psia=(1.1 * made["pb_psia"]).round())
    assert "Standing times a constant" in rank(scaled, "pb").warnings()[0]
    half = pd.concat([made, regions["malaysia"][:30]], ignore_index=True)
    assert "looks computed" in rank(half, "pb").warnings()[0]
    for oils in regions.values():
        assert not [text for key in ("pb", "rs", "bob") for text in rank(oils, key).warnings()]


def test_a_method_that_is_only_level_claims_no_gain(case, quick_study):
    study = quick_study(case("negative_gain"), repeats=3)
    errors = {method: scores.aape_pct for method, scores in study.scores.items()}
    assert errors[study.recommended] > errors[study.ranking.best]
    for text in (study.finding(), " ".join(study.advice())):
        assert "gain" not in text.replace("against", "")
        assert "level" in text and "kept because" in text


def test_other_wells_or_bubble_points_at_one_temperature_are_other_oils(case):
    oils = case("separator_repeats")
    assert separator_repeats(oils.assign(pb_psia=10 * oils["temperature_f"])).nunique() == 14
    assert separator_repeats(oils.assign(pb_psia=5 * oils["rsb_scf_stb"])).empty
    assert separator_repeats(oils.assign(well=[f"W-{row}" for row in oils.index])).empty
