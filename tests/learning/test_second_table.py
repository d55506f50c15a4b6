"""Scoring a study, or its saved models, on oils that played no part in it."""

import json

import pandas as pd
import pytest

from pvtlib.cli import main
from pvtlib.correlations import catalog
from pvtlib.errors import InputError
from pvtlib.io import read_oils
from pvtlib.learning import aape, make_problem, study_property
from pvtlib.regional import RegionalStudy, read_test_oils


@pytest.fixture(scope="module")
def halves(regions):
    oils = regions["malaysia"]
    return oils[::3], oils[1::3]


@pytest.fixture(scope="module")
def study(halves, quick_study):
    return quick_study(halves[0])


def test_every_method_is_scored_on_the_second_table(study, halves):
    unseen = halves[1]
    tested = study.test(unseen)
    assert set(tested.scores) == set(study.scores) | {f"refit_{key}" for key in study.refits}
    standing = aape(unseen["pb_psia"], catalog.get("pb", "standing").evaluate(unseen))
    assert tested.scores["standing"].aape_pct == pytest.approx(standing)
    values, low, high, _ = study.model("gp").predict(unseen).to_numpy(float).T
    assert tested.scores["gp"].aape_pct == pytest.approx(aape(unseen["pb_psia"], values))
    assert tested.coverage["gp"] == pytest.approx(100 * unseen["pb_psia"].between(low, high).mean())
    assert not tested.warnings and "31 rows" in repr(tested)


@pytest.mark.parametrize(
    "disguise",
    [
        lambda oils: oils.assign(sample="other"),
        lambda oils: oils.round({"api": 0, "gas_gravity": 2}).assign(pb_psia=oils["pb_psia"] + 3),
        lambda oils: oils.assign(temperature_f=100.0, pb_psia=0.9 * oils["pb_psia"]),
    ],
    ids=["renamed", "rounded", "at another temperature"],
)
def test_an_oil_that_is_in_both_tables_is_named_and_not_scored(study, halves, disguise):
    again = disguise(halves[0][:3])
    tested = study.test(pd.concat([halves[1], again]))
    assert tested.in_both.tolist() == again.index.tolist()
    assert "in both tables" in tested.warnings[0]
    assert tested.scores == study.test(halves[1]).scores
    with pytest.raises(InputError, match="Every oil of the test table"):
        study.test(again)


def test_a_shared_name_is_warned_of(halves):
    named = [
        oils[:8].assign(well=[f"{side}-{n}" for n in range(8)])
        for side, oils in zip("AB", halves, strict=True)
    ]
    named[1].loc[named[1].index[0], "well"] = "a-3"
    tested = study_property(named[0], "pb").test(named[1])
    assert len(tested.problem.y) == 8 and "Names are in both tables" in tested.warnings[0]


def test_a_curve_is_tested_too():
    stages = read_oils("liberations").data
    is_last = stages["well"] == stages["well"].iloc[0]
    tested = study_property(stages[~is_last], "bo", repeats=1).test(stages[is_last])
    assert tested.problem.n_oils == 1 and 0 < next(iter(tested.scores.values())).aape_pct < 3


def test_the_second_table_takes_those_settings_that_apply_to_it(halves, save):
    first = halves[0].rename(columns={"pb_psia": "Sat"}).assign(Block="A")
    second = halves[1].rename(columns={"pb_psia": "Sat"})
    settings = {"columns": {"pb": "Sat", "field": "Block"}, "units": {"pb_psia": "psig"}}
    studied = read_oils(path := save(first.to_csv(index=False)), **settings)
    tested = read_test_oils(save(second.to_csv(index=False), "b.csv"), studied, **settings)
    assert tested.data["pb_psia"].to_numpy() == pytest.approx(second["Sat"] + 14.696, abs=0.01)
    with pytest.raises(InputError, match="the study's own"):
        read_test_oils(path, studied, **settings)


def test_the_results_are_saved_and_rank_agrees(study, halves, save, tmp_path, capsys):
    first, second = (save(oils.to_csv(index=False), f"{n}.csv") for n, oils in enumerate(halves))
    out = tmp_path / "study"
    RegionalStudy(read_oils(first), {"pb": study}, test_oils=read_oils(second)).save(out)
    tested = json.loads((out / "metrics.json").read_text())["properties"]["pb"]["test"]
    assert len(pd.read_csv(out / "test_estimates.csv")) == tested["rows"] == 31

    def ranked(table):
        assert main(["rank", str(table), "--property", "pb", "--model", str(out), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    found = ranked(second)
    model, wanted = found["methods"][f"{out}/models/pb.json"], tested["methods"][study.recommended]
    assert model["aape_pct"] == pytest.approx(wanted["aape_pct"])
    assert model["coverage_pct"] == pytest.approx(wanted["coverage_pct"])
    assert "standing" in found["methods"] and not found["warnings"]
    assert "is flattered" in ranked(first)["warnings"][0]
    both = save(pd.concat(halves).to_csv(index=False), "both.csv")
    assert "is flattered" in ranked(both)["warnings"][0]
    assert main(["rank", str(second), "--property", "bob", "--model", str(out)]) == 2
    assert "predicts pb, not bob" in capsys.readouterr().err


def test_a_slip_in_the_second_table_is_named(study, halves):
    wrong = halves[1].copy()
    wrong.loc[wrong.index[4], "pb_psia"] *= 0.1
    tested, rest = study.test(wrong), study.test(wrong.drop(wrong.index[4]))
    assert f"check row {wrong.index[4]}" in tested.finding()
    assert f"errs by {rest.scores[study.recommended].aape_pct:.2f} %" in tested.finding()


@pytest.mark.filterwarnings("ignore:.*separator tests")
def test_another_separator_test_of_a_studied_oil_is_found_among_many_new_oils(case):
    tests = case("separator_repeats")
    second = pd.concat([tests[3::4][:4], case("separator_repeats_new_oils")], ignore_index=True)
    tested = study_property(tests.drop(tests.index[3::4])[:12], "bob").test(second)
    assert set(range(4)) <= set(tested.in_both) and len(tested.in_both) < 8


def test_a_unit_in_the_second_tables_own_header_wins(halves, save):
    first = halves[0].assign(pb_psia=halves[0]["pb_psia"] * 6.895).rename(columns={"pb_psia": "Pb"})
    studied = read_oils(save(first.to_csv(index=False)), units={"pb": "kPa"})
    second = save(halves[1].to_csv(index=False), "b.csv")
    tested = read_test_oils(second, studied, units={"pb": "kPa"})
    assert tested.data["pb_psia"].tolist() == halves[1]["pb_psia"].tolist()
    lacking = save(halves[1].drop(columns="pb_psia").to_csv(index=False), "c.csv")
    with pytest.raises(InputError, match=r"c\.csv.*pb_psia"):
        read_test_oils(lacking, studied, problems=[make_problem(studied.data, "pb")])
