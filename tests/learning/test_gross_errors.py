"""A mistyped number stays in the score, and steers nothing."""

import numpy as np
import pandas as pd
import pytest

from pvtlib.learning import Comparison, aape, make_problem, rank


def mistyped(oils, column, factor, places=(3, 11)):
    oils, rows = oils.copy(), oils.index[list(places)]
    oils.loc[rows, column] *= factor
    return oils, list(rows)


@pytest.mark.parametrize("factor", [10, 0.1])
@pytest.mark.parametrize(
    ("key", "column"),
    [("pb", "pb_psia"), ("pb", "rsb_scf_stb"), ("rs", "pb_psia"), ("bob", "rsb_scf_stb")],
)
def test_a_tenfold_slip_is_found(malaysia, key, column, factor):
    oils, rows = mistyped(malaysia[2::4], column, factor)
    assert rank(oils, key).to_dict()["gross_error_rows"] == rows


def test_no_bundled_oil_is_a_gross_error(regions):
    for oils in regions.values():
        assert not any(rank(oils, key).gross.any() for key in ("pb", "rs", "bob"))


def test_a_slip_in_a_column_of_your_own_is_found(malaysia):
    oils = malaysia.assign(onset=malaysia["pb_psia"] * 1.4, depth=-malaysia["pb_psia"])
    for target in ("onset", "depth"):
        question = {"target": target, "inputs": ["rsb_scf_stb", "gas_gravity", "api"]}
        assert not rank(make_problem(oils, **question)).gross.any()
        wrong, rows = mistyped(oils, target, 10)
        assert rank(make_problem(wrong, **question)).to_dict()["gross_error_rows"] == rows


def test_what_an_added_input_explains_is_no_slip(malaysia):
    oils, _ = mistyped(malaysia.assign(n2=np.resize([0.0, 1, 2], 93)), "pb_psia", 1)
    oils.loc[oils.index[:4], "n2"] = 30, 34, 38, 42
    oils["pb_psia"] *= np.exp(0.045 * oils["n2"])
    assert rank(oils, "pb").gross.sum() == 4
    assert not rank(make_problem(oils, "pb", inputs=["n2"])).gross.any()


def test_many_such_rows_are_another_kind_of_oil(malaysia):
    assert not rank(mistyped(malaysia, "pb_psia", 5, range(25))[0], "pb").gross.any()


@pytest.mark.parametrize("column", ["pb_psia", "rsb_scf_stb"])
def test_slips_steer_neither_the_model_nor_its_interval(malaysia, quick_study, column):
    unseen = malaysia.drop(malaysia[2::4].index)
    oils, rows = mistyped(malaysia[2::4], column, 10)
    dirty, clean = quick_study(oils), quick_study(malaysia[2::4])
    errors, widths = [], []
    for study in (dirty, clean):
        values, low, high, _ = study.model().predict(unseen).to_numpy(float).T
        errors.append(aape(unseen["pb_psia"], values))
        widths.append(np.median(np.log(high / low)))
    assert errors[0] < errors[1] + 1 and widths[0] < 1.5 * widths[1]
    record, held_out = dirty.to_dict(), dirty.estimates()[dirty.recommended]
    every_row = record["methods"][dirty.recommended]["aape_pct"]
    assert every_row == pytest.approx(aape(oils["pb_psia"], held_out))
    assert every_row > 1.5 * record["aape_without_gross_errors_pct"]
    assert f"rows {rows[0]}, {rows[1]}" in dirty.finding()
    assert f"{every_row:.2f} % with them" in dirty.finding()
    assert dirty.model().domain["rsb_scf_stb"][1] < 3000
    assert dirty.estimates_table().query("gross_error")["row"].tolist() == rows


def test_a_slip_would_otherwise_choose_the_correlation_that_guesses_lowest(malaysia):
    oils, rows = mistyped(malaysia[2::4], "pb_psia", 0.1)
    ranking = rank(oils, "pb")
    assert next(iter(ranking.scores)) != ranking.best == rank(oils.drop(rows), "pb").best


@pytest.mark.parametrize(("rival", "chosen"), [(1.07, "favourite"), (1.04, "rival")])
def test_a_rival_must_be_far_better_than_the_favourite_of_a_few_oils(rival, chosen):
    estimates = pd.Series({"favourite": 1.1, "simple": 1.09, "rival": rival})
    held_out = {key: np.full((1, 10), value) for key, value in estimates.items()}
    complexity = {"favourite": -1, "simple": 0, "rival": 1}
    comparison = Comparison(np.ones(10), np.arange(10), held_out, complexity, to_overrule=0.5)
    assert "rival" in comparison.beaten_by("favourite") and comparison.recommended == chosen


def test_a_whole_field_that_is_unlike_the_rest_is_no_slip(case):
    oils = case("five_fields")[:51]
    oils.loc[oils["field"] == "Elm", "pb_psia"] *= 5
    assert rank(oils.drop(columns="field"), "pb").gross.sum() == 3
    assert not rank(oils, "pb").gross.any()


@pytest.mark.parametrize("column", ["api", "temperature_f"])
def test_a_lost_digit_in_another_input_is_found(malaysia, column):
    oils, rows = mistyped(malaysia[2::4], column, 0.1)
    assert rank(oils, "bob").to_dict()["gross_error_rows"] == rows
