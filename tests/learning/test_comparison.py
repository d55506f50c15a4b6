from dataclasses import replace

import numpy as np
import pytest
from sklearn.base import BaseEstimator
from sklearn.neighbors import KNeighborsRegressor

from pvtlib.correlations import bubble_point
from pvtlib.learning import ResidualRegressor, compare, fitted_methods, oil_groups
from pvtlib.learning._validation.comparison import Comparison
from pvtlib.learning._validation.intervals import conformal_width, log_misses

INPUTS = ["rsb_scf_stb", "gas_gravity", "api", "temperature_f"]


def shuffled_between_oils(table, seed):
    """Standing's Pb times another oil's residual: nothing is left to learn but the oil's name."""
    oils, baseline = oil_groups(table), bubble_point.standing.evaluate(table)
    residuals = np.log(table["pb_psia"] / baseline).groupby(oils).mean().to_numpy()
    return baseline * np.exp(np.random.default_rng(seed).permutation(residuals)[oils]), oils


@pytest.mark.parametrize(
    ("region", "seed"), [("middle_east", 0), ("middle_east", 1), ("malaysia", 0)]
)
def test_no_learner_beats_a_constant_when_residuals_are_shuffled(regions, region, seed):
    y, oils = shuffled_between_oils(regions[region], seed)
    methods = fitted_methods("pb", "standing")
    methods["memoriser"] = ResidualRegressor("pb", KNeighborsRegressor(1), "standing")
    result = compare(methods, regions[region][INPUTS], y, oils, repeats=2)
    assert result.beaten_by("scaled") == []
    assert min(s.aape_pct for s in result.scores.values()) > 0.93 * result.scores["scaled"].aape_pct


def test_that_test_does_catch_the_leak_of_a_split_by_row(regions):
    table = regions["middle_east"].loc[regions["middle_east"].index.repeat(3)]
    y, _ = shuffled_between_oils(table, 0)
    result = compare(fitted_methods("pb", "standing"), table[INPUTS], y, range(len(y)), repeats=1)
    assert {"ann", "gmdh"} & set(result.beaten_by("scaled"))


class OilSpy(BaseEstimator):
    """Answers 2 for an oil that it was trained on, and 1 for a new one."""

    def fit(self, X, y):
        self.seen_ = set(map(tuple, X[INPUTS[:3]].to_numpy()))
        return self

    def predict(self, X):
        return [1 + (tuple(oil) in self.seen_) for oil in X[INPUTS[:3]].to_numpy()]


def test_every_row_is_estimated_by_a_model_that_never_saw_its_oil(regions):
    table = regions["middle_east"]
    held_out = compare({"spy": OilSpy()}, table[INPUTS], table["pb_psia"]).held_out["spy"]
    np.testing.assert_array_equal(held_out, np.ones((3, 110)))


def comparison(oils=None, **errors):
    """From relative errors, for methods listed simplest first."""
    rows = len(next(iter(errors.values())))
    held_out = {key: 1 + np.atleast_2d(error) for key, error in errors.items()}
    complexity = {key: place for place, key in enumerate(errors)}
    return Comparison(
        np.ones(rows), np.arange(rows) if oils is None else oils, held_out, complexity
    )


def test_the_simpler_method_stands_until_it_is_clearly_beaten():
    errors = np.random.default_rng(0).uniform(0, 0.2, 60)
    assert comparison(simple=errors, rich=0.98 * errors[::-1]).recommended == "simple"
    assert comparison(simple=errors, rich=0.5 * errors[::-1]).recommended == "rich"


def test_one_wild_error_does_not_shelter_a_bad_method():
    errors = np.random.default_rng(0).uniform(0, 0.2, 100)
    wild = np.append(2 * errors[:0:-1], 50)
    assert comparison(simple=wild, rich=errors).recommended == "rich"


@pytest.mark.slow
@pytest.mark.parametrize("count", [12, 60])
def test_intervals_on_differences_cover_the_truth_when_oils_repeat(count):
    rng, oils = np.random.default_rng(0), np.arange(count).repeat(4)
    covered = []
    for _ in range(300):
        a, b = rng.normal(0, 0.1, (2, count))[:, oils]
        _, low, high = comparison(oils, a=a, b=b).difference("a", "b")
        covered.append(low < 0 < high)
    assert 0.91 < np.mean(covered) < 0.99


def test_the_winners_luck_is_taken_back():
    rng, true_aape = np.random.default_rng(0), 10 * np.sqrt(2 / np.pi)
    winners, adjusted = [], []
    for _ in range(10):
        held_out = {str(i): 1 + rng.normal(0, 0.1, (1, 30)) for i in range(10)}
        result = Comparison(np.ones(30), np.arange(30), held_out, dict.fromkeys(held_out, 0))
        winners.append(result.scores[result.recommended].aape_pct)
        adjusted.append(result.aape_after_selection())
    assert np.mean(winners) < true_aape - 1
    assert np.mean(adjusted) == pytest.approx(true_aape, abs=0.5)


def test_prediction_intervals_count_oils_not_rows():
    # Nineteen oils miss by 0.01 to 0.19; the conformal rank is 0.9 × 20 = 18.
    oils = np.array([0] * 100 + list(range(1, 19)))
    held_out = np.exp(0.01 * (oils + 1))[None]
    assert conformal_width(log_misses(np.ones(118), held_out), oils) == pytest.approx(0.18)
    assert conformal_width(np.zeros(8), np.arange(8)) is None


def test_a_method_judged_on_error_alone_yields_to_a_better_one():
    rng = np.random.default_rng(0)
    first, second = rng.normal(0, 0.1, (2, 1, 20))
    second *= 0.95 * np.abs(first).mean() / np.abs(second).mean()
    held_out = {"short": 1 + first, "long": 1 + second}
    plain = Comparison(np.ones(20), np.arange(20), held_out, {"short": 0, "long": 1})
    assert (plain.beaten_by("short"), plain.recommended) == ([], "short")
    assert replace(plain, on_error_alone=("short",)).recommended == "long"
