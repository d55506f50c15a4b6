"""A user's own inputs and target, from their file to a new well."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from sklearn.linear_model import LinearRegression

from pvtlib import InputError
from pvtlib.cli import main
from pvtlib.io import read_oils
from pvtlib.learning import (
    Model,
    ResidualRegressor,
    StepwiseRegressor,
    compare,
    load_model,
    make_problem,
    study_property,
)
from pvtlib.regional import RegionalStudy, problems_to_study

WELLS = Path(__file__).parent / "cases" / "own_columns.csv"
NITROGEN, ASPHALTENES = "Nitrogen in gas (mol %)", "Asphaltenes (wt %)"
DEPTH, ONSET = "Top depth (m subsea)", "Onset pressure (psia)"
SHIFT = "Shift (°C)"
ONSET_INPUTS = ["Rsb (scf/STB)", "T (°F)", NITROGEN, ASPHALTENES]
QUICK = {"folds": 3, "repeats": 1, "resamples": 10}


def flags(name, values):
    return [part for value in values for part in (name, value)]


@pytest.fixture(scope="module")
def wells():
    return read_oils(WELLS, keep=[*ONSET_INPUTS, DEPTH, ONSET]).data


@pytest.fixture(scope="module")
def with_nitrogen(wells):
    own = {"Line": LinearRegression()}
    return study_property(wells, "pb", inputs=[NITROGEN, DEPTH], methods=own, **QUICK)


@pytest.fixture(scope="module")
def onset(tmp_path_factory):
    out = tmp_path_factory.mktemp("onset")
    question = ["--target", ONSET, *flags("--input", ONSET_INPUTS)]
    assert main(["analyze", str(WELLS), *question, "--out", str(out)]) == 0
    return out


def shifts(seed):
    """3 x - 5 z, to within a normal error of 0.5: oils to train on, and new ones."""
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.normal(size=(560, 2)), columns=["x", "z"])
    table[SHIFT] = 3 * table["x"] - 5 * table["z"] + rng.normal(0, 0.5, len(table))
    return make_problem(table[:60], target=SHIFT, inputs=["x", "z"]), table[60:]


@pytest.fixture(scope="module")
def signed():
    problem, new = shifts(0)
    return study_property(problem, **QUICK), new


def test_nitrogen_with_its_zeros_is_a_gain_and_depth_is_not(wells, with_nitrogen):
    study = with_nitrogen
    assert (wells[NITROGEN] == 0).any()
    assert (wells[DEPTH] < 0).all()
    assert study.scores[study.ranking.best].aape_pct > 12
    assert study.scores[study.recommended].aape_pct < 4.5
    assert {name: gain.is_clear for name, gain in study.gains.items()} == {
        NITROGEN: True,
        DEPTH: False,
    }
    assert f"{DEPTH} gains nothing" in study.own_findings()[1]


def test_every_learner_reads_the_added_inputs(with_nitrogen):
    reading = {key for key, model in with_nitrogen.models.items() if NITROGEN in model.columns}
    assert reading == {"stepwise", "equation", "gmdh", "gp", "ann", "Line"}


def test_a_row_without_an_added_input_is_left_out_for_the_correlations_too(wells):
    gappy = wells[:30].copy()
    gappy.iloc[:5, gappy.columns.get_loc(NITROGEN)] = np.nan
    study = study_property(gappy, "pb", inputs=[NITROGEN], **QUICK)
    assert {scores.n for scores in study.scores.values()} == {25}
    assert "Left out for want of a usable value: 5 rows." in study.notes()


def test_any_column_is_studied_from_the_command_line(onset):
    (study,) = json.loads((onset / "metrics.json").read_bytes())["properties"].values()
    assert (study["column"], study["inputs"]) == (ONSET, ONSET_INPUTS)
    assert set(study["methods"]) == {"scaled", "stepwise", "equation", "gmdh", "gp", "ann"}
    assert study["methods"][study["recommended"]]["aape_pct"] < 5.5
    assert "is a clear gain" in (onset / "report.html").read_text(encoding="utf-8")
    sheet = openpyxl.load_workbook(onset / "models.xlsx")["onset_pressure_psia"]
    assert set(ONSET_INPUTS) <= {cell.value for cell in sheet[1]}


def test_its_model_finds_the_same_headers_in_another_process(onset, tmp_path):
    typed = pd.read_csv(WELLS)
    typed[ONSET_INPUTS[::-1]].to_csv(tmp_path / "new.csv", index=False, sep=";", decimal=",")
    command = ["predict", "new.csv", "--model", onset, "--out", "out.xlsx", "--units", "metric"]
    subprocess.run([sys.executable, "-m", "pvtlib", *command], cwd=tmp_path, check=True)
    found = pd.read_excel(tmp_path / "out.xlsx").filter(like="onset_pressure_psia_")
    estimate, low, high, _ = found.to_numpy(float).T
    assert np.abs(estimate / typed[ONSET] - 1).mean() < 0.055
    assert 0.85 < ((low < typed[ONSET]) & (typed[ONSET] < high)).mean() < 1


def test_a_new_file_without_one_of_the_headers_is_refused(onset, save, tmp_path, capsys):
    new = save(WELLS.read_text(encoding="utf-8").replace("T (°F)", "T (°C)"))
    assert main(["predict", str(new), "--model", str(onset), "--out", str(tmp_path / "o.csv")]) == 2
    assert "no column is headed 'T (°F)'" in capsys.readouterr().err


def test_a_row_beyond_an_own_input_is_outside_the_domain(onset, wells):
    model = load_model(onset / "models" / "onset_pressure_psia.json")
    typical = wells[ONSET_INPUTS].median()
    rows = pd.DataFrame([typical] * 3).assign(**{NITROGEN: [3, 60, np.nan]})
    results = model.predict(rows)
    assert results.iloc[:, 3].tolist() == [True, False, False]
    assert results.iloc[:, 0].isna().tolist() == [False, False, True]
    assert model.predict(rows[:0]).shape == (0, 4)


def test_a_signed_target_is_scored_by_absolute_error(signed):
    study, _ = signed
    mean_of_a_half_normal = 0.5 * np.sqrt(2 / np.pi)
    assert study.scores[study.recommended].mae == pytest.approx(mean_of_a_half_normal, rel=0.25)
    assert "MAE" in study.table()
    assert "aape" not in json.dumps(study.to_dict())


def test_the_interval_of_a_signed_target_holds_nine_new_oils_in_ten():
    shares = []
    for problem, new in map(shifts, range(20)):
        line = ResidualRegressor(problem.target, StepwiseRegressor())
        held_out = compare({"line": line}, problem.X, problem.y, problem.oils).held_out["line"]
        model = Model.of("line", line.fit(problem.X, problem.y), problem, held_out)
        _, low, high, _ = model.predict(new).to_numpy(float).T
        shares.append(new[SHIFT].between(low, high).mean())
    assert 0.89 < np.mean(shares) < 0.95


def test_the_printed_equations_give_the_estimates(signed, with_nitrogen, wells):
    names = {"log": np.log, "exp": np.exp, "min": np.minimum, "max": np.maximum}
    renamed = wells.rename(
        columns={NITROGEN: "nitrogen_in_gas_mol_pct", DEPTH: "top_depth_m_subsea"}
    )
    for model, table, typed in (
        (signed[0].models["stepwise"], signed[1], signed[1]),
        (signed[0].models["gmdh"], signed[1], signed[1]),
        (signed[0].models["equation"], signed[1], signed[1]),
        (with_nitrogen.models["stepwise"], wells, renamed),
        (with_nitrogen.models["equation"], wells, renamed),
    ):
        exec(model.equation(), values := names | dict(typed))
        written = values[model.equation().splitlines()[-1].split(" = ")[0]]
        np.testing.assert_allclose(written, model.predict(table).iloc[:, 0], 1e-3)


def test_rows_of_one_oil_stay_together_in_a_table_with_no_known_header(save):
    rows = np.random.default_rng(0).uniform(1, 9, (12, 4)).repeat(3, axis=0)
    rows[:, 3] *= np.tile([0.99, 1, 1.01], 12)
    file = save(pd.DataFrame(rows, columns=["Wax", "Resin", "Nickel", "Cloud"]).to_csv(index=False))
    question = {"target": "Cloud", "inputs": ["Wax", "Resin", "Nickel"]}
    _, problems, _ = problems_to_study(read_oils(file, keep=["Cloud"]), **question)
    assert problems["cloud"].size == "36 rows (12 distinct oils)"


@pytest.mark.parametrize("leak", [lambda pb: pb / 14.5, lambda pb: pb.round(-1), np.log])
def test_an_input_that_all_but_equals_the_target_is_warned_of(wells, leak):
    problem = make_problem(wells.assign(other=leak(wells["pb_psia"])), "pb", inputs=["other"])
    assert "other all but equals pb_psia" in problem.warnings()[0]
    assert make_problem(wells, "pb", inputs=[ONSET]).warnings() == []


@pytest.mark.parametrize("name", ["Pb (psia)", "pb_psia"])
def test_a_property_that_is_an_input_is_not_studied(name):
    with pytest.raises(InputError, match="estimated"):
        problems_to_study(read_oils(WELLS), ["pb"], inputs=[name])


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        (["--input", "Operator"], "column 'Operator' holds text"),
        (["--input", "Well"], "holds text"),
        (["--input", "Year"], "'Year' is constant"),
        (["--input", "Blank"], "Blank"),
        (["--input", "Nitrogen"], f"Did you mean '{NITROGEN}'"),
        (["--target", "Year", "--input", "api"], "'Year' is constant"),
        (["--target", ONSET], "give one or more inputs"),
        (["--target", ONSET, "--input", ONSET], "cannot be an input too"),
        (["--target", ONSET, "--target", DEPTH], "one --target"),
        (["--formula", "a * api^b"], "Study one property, or begin the formula"),
        (["--formula", "bob = a * api^b"], "not studied here"),
        (["--property", "pb", "--formula", "a * api^"], "lacks a value"),
        (["--property", "pb", "--formula", "a * asphaltene^b"], "Did you mean asphaltenes_wt_pct"),
        (["--property", "pb", "--formula", "a * pb_psia"], "cannot be an input too"),
    ],
)
def test_a_bad_question_gets_its_cause_and_no_output(question, cause, save, tmp_path, capsys):
    table = pd.read_csv(WELLS).assign(Operator=["North", "South"] * 45, Year=2020, Blank=None)
    file, out = save(table.to_csv(index=False)), tmp_path / "out"
    assert main(["analyze", str(file), "--out", str(out), *question]) == 2
    assert cause in capsys.readouterr().err
    assert not out.exists()


def test_a_cell_that_is_no_number_is_set_aside_and_a_zero_is_not(save):
    file = save("API,H2S (%)\n30,0\n31,trace\n32,-1.5\n33,\n34,2 %\n")
    oils = read_oils(file, keep=["H2S (%)"])
    np.testing.assert_equal(oils.data["H2S (%)"].to_numpy(), [0, np.nan, -1.5, np.nan, 2])
    assert [(f.row, f.column, f.set_aside) for f in oils.findings] == [(3, "H2S (%)", True)]


def test_a_header_stays_text_in_every_output(wells, tmp_path):
    target, given = "=1+1 <b>$x^$</b>/../y", "@A1 \"'] {0}"
    table = wells[:20].rename(columns={ONSET: target, NITROGEN: given})[[target, given, "api"]]
    oils = read_oils(table, keep=[target, given])
    study = study_property(oils.data, target=target, inputs=[given, "api"], **QUICK)
    RegionalStudy(oils, {study.problem.target.key: study}).save(tmp_path)
    assert len(list(tmp_path.glob("models/*.json"))) == 1
    cells = [c for s in openpyxl.load_workbook(tmp_path / "models.xlsx") for row in s for c in row]
    assert {c.data_type for c in cells if target in str(c.value) or given in str(c.value)} == {"s"}


def stepped_oils():
    """15 oils at 6 pressures. Resin and wax are each oil's own, and tell nothing."""
    rng = np.random.default_rng(0)
    oils = pd.DataFrame({"Resin": rng.uniform(1, 9, 15), "Wax": rng.uniform(5, 50, 15)})
    oils = oils.assign(name=list("ABCDEFGHIJKLMNO"), level=rng.lognormal(3, 0.15, 15))
    rows = oils.merge(pd.DataFrame({"Cell": np.arange(1.0, 7)}), how="cross")
    return rows.assign(IFT=rows.pop("level") * rows["Cell"] ** -0.3)


@pytest.mark.parametrize("header", ["Sample", "Well", "Well name", "SAMPLE ID"])
def test_a_dataframe_names_its_oils_as_a_file_does(header):
    table = stepped_oils().rename(columns={"name": header})
    assert make_problem(table, target="IFT", inputs=["Resin", "Cell"]).n_oils == 15


def test_unnamed_steps_are_told_by_inputs_that_stay_together():
    table = stepped_oils().drop(columns="name")
    problem = make_problem(table, target="IFT", inputs=["Resin", "Wax", "Cell"])
    assert problem.n_oils == 15
    assert "same Resin and Wax are taken as one oil" in problem.warnings()[0]
    crossed = make_problem(table, target="IFT", inputs=["Resin", "Cell"])
    assert crossed.n_oils == 90


def test_a_mark_for_missing_is_no_value_unless_others_are_as_low():
    table = pd.DataFrame({"N2": [0, 3, -999.25, 5], "Depth": [-2100, -999, -800, -1500]})
    oils = read_oils(table, keep=["N2", "Depth"])
    assert oils.data["N2"].isna().tolist() == [False, False, True, False]
    assert oils.data["Depth"].notna().all()
    assert ["missing" in finding.reason for finding in oils.findings] == [True]


def test_a_stray_zero_in_a_target_is_a_warning():
    table = stepped_oils().rename(columns={"name": "sample"})
    table.loc[3, "IFT"] = 0
    assert "not measured" in make_problem(table, target="IFT", inputs=["Cell"]).warnings()[0]


def test_a_value_on_an_oils_first_step_holds_for_its_others(tmp_path):
    (path := tmp_path / "steps.csv").write_text(
        "Well,API,Gas gravity,T (F),Pb (psia),Rsb (scf/STB),Wax,P (psia),Rs (scf/STB)\n"
        "A,39.7,0.945,132,793,205,7.2,793,205\nA,,,,,,,634,161\nA,,,,,,,476,118\n"
        "B,35,1.073,162,951,361,0,951,361\nB,,,,,,,761,302\nB,,,,,,,500,210\n"
    )
    assert read_oils(path, keep=["Wax"]).data["Wax"].tolist() == [7.2] * 3 + [0] * 3


def test_a_column_without_a_name_is_refused():
    with pytest.raises(InputError, match="must be text"):
        make_problem(pd.DataFrame(np.ones((12, 3))), target=2, inputs=[0, 1])
