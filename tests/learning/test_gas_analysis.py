"""Pb from a gas analysis, as a method that is ranked, calibrated, saved and used by predict."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pvtlib import InputError, eos, surrogates
from pvtlib.cli import main
from pvtlib.export import export_model
from pvtlib.io import read_oils
from pvtlib.learning import aape, load_model, rank, save_model, study_property
from pvtlib.regional import RegionalStudy

ROOT = Path(__file__).parents[2]
GAS = ["y_n2", "y_c1", "y_c2", "y_c3"]


@pytest.fixture(scope="module")
def basin():
    """Made-up oils whose Pb is 1.25 times the equation of state's, with 2 % of scatter."""
    rng = np.random.default_rng(0)
    oils = pd.DataFrame(rng.dirichlet([1, 6, 2, 2], 40), columns=GAS)
    oil = rng.uniform([150, 28, 100], [600, 42, 200], (40, 3))
    oils[["rsb_scf_stb", "api", "temperature_f"]] = oil
    gas = dict(zip(("N2", "C1", "C2", "C3"), oils[GAS].to_numpy().T, strict=True))
    pb = eos.recombined_bubble_point(gas, *oil.T)
    return oils.assign(pb_psia=1.25 * pb * rng.lognormal(0, 0.02, 40))


def test_the_bundled_analyses_are_current_and_rank_as_the_docs_say():
    written = runpy.run_path(str(ROOT / "scripts" / "list_gas_analyses.py"))["gas_analyses_csv"]()
    assert (ROOT / "data" / "gas_analyses.csv").read_text("utf-8") == written
    ranking = rank(read_oils("gas_analyses").data, "pb")
    assert (ranking.best, ranking.problem.size) == ("recombined", "7 rows (3 distinct oils)")
    errors = [ranking.scores[key].aape_pct for key in ("recombined", "illinois", "standing")]
    assert errors == pytest.approx([10.1, 57, 117], rel=0.01)


def test_a_row_with_no_bubble_point_counts_against_the_method(basin):
    oils = basin[:10].copy()
    oils.loc[0, "rsb_scf_stb"] = 40_000
    ranking = rank(oils, "pb")
    scores = ranking.scores["recombined"]
    assert (scores.n, scores.n_impossible, scores.max_pct) == (10, 1, 100)
    assert any("no bubble point in 1 of 10" in note for note in ranking.problem.stand_ins)


def test_it_is_not_ranked_on_fewer_rows_than_the_others(basin, malaysia):
    assert rank(malaysia, "pb").not_ranked["recombined"] == "it needs a gas analysis"
    why = rank(pd.concat([basin[:5], malaysia[:9]]), "pb").not_ranked["recombined"]
    assert why.startswith("it needs a gas analysis, which only 5 of the rows have; on those")


@pytest.mark.parametrize("count", [4, 12])
def test_local_oils_calibrate_it_and_the_model_is_saved(basin, tmp_path, count):
    own, new = basin[:count], basin[20:]
    start = surrogates.starting_point(own, "pb")
    study = study_property(own, "pb", start=start, repeats=1, folds=3, resamples=5)
    RegionalStudy(read_oils(own), {"pb": study}).save(tmp_path)
    model = load_model(tmp_path / "models" / "pb.json")
    results = model.predict(new.drop(columns="pb_psia"))
    pd.testing.assert_frame_equal(results, study.models[study.recommended].predict(new))
    assert aape(new["pb_psia"], results["pb_pred"]) < 5 < 15 < study.scores["recombined"].aape_pct
    assert new["pb_psia"].between(results["pb_low"], results["pb_high"]).mean() >= 0.8
    assert study.violations[study.recommended]["any"] == 0
    assert study.description("adapted") == "the recombined gas analysis, calibrated to these oils"
    with pytest.raises(InputError, match="needs a gas analysis"):
        model.predict(new.drop(columns=GAS).assign(gas_gravity=0.9))


@pytest.mark.parametrize("name", ["model.xlsx", "model.py"])
def test_an_export_says_that_it_cannot_hold_an_equation_of_state(tmp_path, name):
    with pytest.raises(InputError, match="equation of state"):
        export_model(surrogates.recombination_model(), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_interval_is_wider_than_seven_samples_alone_suggest(tmp_path):
    """Student's t for 3 degrees of freedom is 2.353, where a normal curve has 1.645."""
    save_model(surrogates.recombination_model(), tmp_path / "pb.json")
    oils = read_oils("gas_analyses").data
    results = load_model(tmp_path / "pb.json").predict(oils.drop(columns="oil_molecular_weight"))
    squares = np.log(results["pb_pred"] / oils["pb_psia"]).pow(2).groupby(oils["well"]).mean()
    expected = np.exp(2.353 * squares.mean() ** 0.5)
    np.testing.assert_allclose(results["pb_high"] / results["pb_pred"], expected, rtol=1e-3)
    assert results["pb_in_domain"].all()


def test_predict_uses_each_rows_analysis_and_says_so(save, tmp_path, capsys):
    text = """api,T,Rs,gas_gravity,N2,C1,C2,C3,H2S
        38,90,200,,5,30,30,35,
        38,90,200,0.7,5,30,30,35,
        38,90,200,0.7,,,,,
        38,90,200,,5,30,15,35,15
        50,200,30000,,0,90,5,5,
        ,90,200,,5,30,30,35,"""
    out = tmp_path / "out.csv"
    assert main(["predict", str(save(text)), "--property", "pb", "--out", str(out)]) == 0
    results, told = pd.read_csv(out), capsys.readouterr().err
    ours, theirs = "gas analysis", "correlations"
    assert results["pb_method"].fillna("").tolist() == [ours, ours, theirs, ours, theirs, ""]
    assert results["pb_in_domain"][[0, 1, 3, 4]].tolist() == [True, True, False, False]
    expected = eos.recombined_bubble_point({"N2": 5, "C1": 30, "C2": 30, "C3": 35}, 200, 38, 90)
    assert results["pb_pred"][:2].tolist() == pytest.approx([expected] * 2)
    for words in (
        "In 3 of 6 rows Pb comes from the gas analysis",
        "only 7 samples of 3 fields",
        "row 3 odd but kept: the gas gravity is 0.7 but the analysis gives 1.06",
        "no bubble point in 1 of 4 analysed rows",
        "molecular weight from its API",
    ):
        assert words in told


def test_a_liberations_stage_gases_are_not_taken_for_its_solution_gas():
    steps = pd.DataFrame({"P": [2800, 2000, 1200, 400], "Rs": [700, 520, 345, 150]})
    constants = {"api": 33, "temperature_f": 190}
    stages = read_oils(steps.assign(C1=[90, 88, 80, 60], C2=[10, 12, 20, 40]), constants=constants)
    assert stages.data["y_c1"].isna().all()
    assert sum("changes from step to step" in f.reason for f in stages.findings) == 4
    once = read_oils(steps.assign(C1=[80, *[None] * 3], C2=[20, *[None] * 3]), constants=constants)
    assert once.data["gas_gravity"].tolist() == pytest.approx([18.85 / 28.97] * 4, rel=1e-3)


def test_a_table_without_an_analysis_does_not_load_the_equation_of_state(tmp_path):
    code = f"""
import sys
from pvtlib.cli import main
main(["rank", "malaysia", "--property", "pb"])
main(["predict", "malaysia", "--property", "pb", "--out", {str(tmp_path / "out.csv")!r}])
assert not {{"numba", "pvtlib.eos"}} & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
