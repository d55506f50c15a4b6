"""Errors and intervals for another oil of the same fields, and for a new field."""

import importlib.util
import json
from io import StringIO

import numpy as np
import pandas as pd
import pytest

from pvtlib import plots
from pvtlib.cli import main
from pvtlib.export import export_model
from pvtlib.io import all_oils, read_oils
from pvtlib.learning import aape, load_model, make_problem, oil_groups, save_model

OILS = "{},API,Gas gravity,T (F),Rsb,Pb (psia)\n{},30,0.8,200,500,2400\n{},35,0.7,180,700,2900\n"


@pytest.fixture(scope="module")
def four(case, quick_study):
    """A study of four fields, and the fifth."""
    oils = case("five_fields")
    return quick_study(oils[oils["field"] != "Cedar"]), oils[oils["field"] == "Cedar"]


@pytest.mark.parametrize("header", ["Field", "Reservoir name", "FORMATION", "Región", "Campo"])
def test_a_field_is_read_under_its_usual_headers(save, header):
    assert read_oils(save(OILS.format(header, "A", "B"))).data["field"].tolist() == ["A", "B"]


def test_any_other_column_can_be_the_field(save):
    path = save(OILS.format("Block", 7, 9))
    assert "field" not in read_oils(path).data
    assert read_oils(path, columns={"field": "Block"}).data["field"].tolist() == ["7", "9"]
    assert "field" not in read_oils(save(OILS.format("Reservoir", 2150.5, 1870.2))).data


def test_a_field_that_heads_its_block_is_copied_down(case, save):
    oils = case("five_fields")
    merged = oils.assign(field=oils["field"].mask(oils["field"].duplicated()))
    assert read_oils(save(merged.to_csv(index=False))).data["field"].equals(oils["field"])


def test_wells_that_are_numbered_anew_in_each_field_are_different_oils(case):
    oils = case("five_fields").assign(well=lambda table: table["well"].str[2:])
    assert oil_groups(oils).max() + 1 == 60
    assert oil_groups(oils.drop(columns="field")).max() + 1 == 12


def test_one_field_in_two_spellings_is_one_field_and_an_oil_is_never_in_two(case):
    oils = case("five_fields")
    oils.loc[2, "field"] = " alder"
    again = oils.loc[[3]].assign(field="Elm", well="X").rename({3: 99})
    problem = make_problem(pd.concat([oils, again]), "pb")
    assert len(problem.field_names) == 5 and problem.fields[[2, 3, 99]].nunique() == 1


def test_both_errors_are_stated(four):
    record = four[0].to_dict()
    # Each field is Standing times its own factor, which no other field can tell of.
    assert record["methods"][record["recommended"]]["aape_pct"] < 9
    assert record["aape_new_field_pct"] > 14
    assert list(record["by_field"]) == ["Alder", "Birch", "Damson", "Elm"]
    each = [own["aape_new_field_pct"] for own in record["by_field"].values()]
    assert record["aape_new_field_pct"] == pytest.approx(np.mean(each))
    assert (
        f"In a new field the model errs by {record['aape_new_field_pct']:.2f} %"
        in four[0].finding()
    )
    assert record["recommended_new_field"] in four[0].models
    json.dumps(record, allow_nan=False)


def test_fields_that_are_dealt_at_random_cost_nothing(case, quick_study):
    oils = case("five_fields")
    study = quick_study(oils.assign(field=np.resize(list("abc"), len(oils))))
    own = study.scores[study.recommended].aape_pct
    assert study.to_dict()["aape_new_field_pct"] < 1.4 * own


def test_a_new_field_or_none_gets_the_wider_interval(four, tmp_path):
    study, cedar = four
    save_model(study.model(), tmp_path / "pb.json")
    model = load_model(tmp_path / "pb.json")
    oil = pd.DataFrame([study.problem.X.median()] * 3).assign(field=["ALDER ", "Cedar", ""])
    results = model.predict(oil)
    known, new, blank = results["pb_high"] / results["pb_low"]
    assert new == blank > 1.3 * known and results["pb_pred"].nunique() == 1
    kinds = ["studied field", "new field", "new field (none given)"]
    assert model.intervals_used(oil).tolist() == kinds
    assert model.predict(oil.drop(columns="field")).iloc[0].equals(results.iloc[1])
    results = model.predict(cedar)
    assert cedar["pb_psia"].between(results["pb_low"], results["pb_high"]).mean() >= 0.85


def test_predict_says_which_interval_it_used(four, tmp_path, capsys):
    study, cedar = four
    save_model(study.model(), tmp_path / "pb.json")
    pd.concat([study.problem.table[:1], cedar[:2]]).to_csv(tmp_path / "in.csv", index=False)
    files = [str(tmp_path / name) for name in ("in.csv", "pb.json", "out.csv")]
    assert main(["predict", files[0], "--model", files[1], "--out", files[2]]) == 0
    written = pd.read_csv(files[2])
    assert written["pb_interval"].tolist() == ["studied field", "new field", "new field"]
    assert written["field"].tolist() == ["Alder", "Cedar", "Cedar"]
    assert "of a new field, is given to 2 rows" in capsys.readouterr().err


def test_an_export_has_both_intervals(four, tmp_path):
    model, oil = four[0].model(), pd.DataFrame([four[0].problem.X.median()])
    export_model(model, tmp_path / "pb.py")
    spec = importlib.util.spec_from_file_location("pb", tmp_path / "pb.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    for known, field in ((1, "Alder"), (None, "")):
        found = module.predict(**oil[model.columns].iloc[0], known_field=known)
        wanted = model.predict(oil.assign(field=field)).iloc[0]
        assert found == pytest.approx(wanted.to_dict(), rel=1e-8)


def test_the_field_is_in_the_tables_and_figures(four):
    study = four[0]
    assert study.estimates_table()["field"].tolist() == study.problem.table["field"].tolist()
    by_field = study.statistics().query("method == 'standing' and field == 'Elm'")
    elm = study.problem.fields == "Elm"
    error = aape(study.problem.y[elm], study.ranking.estimates["standing"][elm])
    assert by_field["aape_pct"].tolist() == [pytest.approx(error)]
    assert study.fields_table()["Oils"].tolist() == [12] * 4
    labels = plots.estimates(study)[0].get_legend_handles_labels()[1]
    assert labels == study.problem.field_names


def test_two_fields_state_no_error_for_a_third_but_widen_for_it(case, quick_study):
    oils = case("five_fields")[:24]
    study = quick_study(oils)
    assert study.to_dict()["aape_new_field_pct"] is None and "takes 3 fields" in study.finding()
    known, new = (study.model().predict(oils.assign(field=f)) for f in ("Alder", "Oak"))
    assert (new["pb_high"] >= known["pb_high"]).all() and (new != known).any(axis=None)


def test_fields_of_one_oil_and_rows_of_no_field_can_be_studied(case, quick_study):
    oils = case("five_fields")[:14].assign(field=["A"] * 10 + ["B", "C", "", ""])
    study = quick_study(oils, formulas=["a * rsb_scf_stb^b * api^c"])
    assert "formula" not in study.new_field.held_out  # two oils cannot fit it
    assert "leaves out 2 rows with no field" in study.finding()
    assert study.fields_table().loc["(not given)", "Oils"] == 2


@pytest.mark.slow
def test_the_stated_error_holds_in_a_region_that_was_left_out(quick_study):
    oils, found = pd.read_csv(StringIO(all_oils()[::2].to_csv(index=False))), []
    for region, there in oils.groupby("region"):
        study = quick_study(oils[oils["region"] != region], folds=3)
        values, low, high, _ = study.model().predict(there).to_numpy(float).T
        stated, measured = study.to_dict()["aape_new_field_pct"], there["pb_psia"]
        found.append([stated, aape(measured, values), measured.between(low, high).mean()])
    stated, true, coverage = np.mean(found, axis=0)
    assert stated == pytest.approx(true, rel=0.15) and coverage >= 0.85
