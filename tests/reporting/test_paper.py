"""A paper's tables, equations and figures, from one parameter file and no code."""

import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from scipy.stats import pearsonr

from pvtlib.cli import main
from pvtlib.io import read_oils
from pvtlib.learning import load_model, study_property
from pvtlib.regional import RegionalStudy

PARAMETERS = """
data: oils.csv
properties: [pb]
baselines: {pb: [standing, glaso]}
result_units: metric
repeats: 2
"""
PSI_PER_BAR = 14.5037738


@pytest.fixture(scope="module")
def paper(tmp_path_factory, regions):
    folder, oils = tmp_path_factory.mktemp("paper"), regions["north_sea"].copy()
    oils.loc[oils.index[7], ["sample", "pb_psia"]] = "=1+$1$", 1.9 * oils["pb_psia"].iloc[7]
    oils.to_csv(folder / "oils.csv", index=False)
    (folder / "paper.yaml").write_text(PARAMETERS)
    assert main(["run", str(folder / "paper.yaml"), "--out", str(folder)]) == 0
    return folder / "paper", oils


def test_the_statistics_follow_from_the_estimates(paper):
    out, oils = paper
    estimates = pd.read_csv(out / "estimates.csv")
    statistics = pd.read_csv(out / "statistics.csv").set_index(["method", "oils", "api_class"])
    study = json.loads((out / "metrics.json").read_bytes())["properties"]["pb"]
    measured, api = estimates["measured"], np.tile(oils["api"], 2)
    assert measured.to_numpy() == pytest.approx(np.tile(oils["pb_psia"], 2) / PSI_PER_BAR)
    assert estimates["sample"][7] == "'=1+$1$"
    for method, entry in (*study["methods"].items(), ("refit_aut", study["refits"]["aut"])):
        misses, row = estimates[method] - measured, statistics.loc[method, "unseen", "all"]
        assert 100 * (misses / measured).abs().mean() == pytest.approx(entry["aape_pct"])
        rmse = np.sqrt((misses**2).mean())
        expected = [rmse, misses.abs().mean(), pearsonr(measured, estimates[method])[0]]
        assert row[["rmse", "mae", "r"]].tolist() == pytest.approx(expected)
        assert entry["rmse"] == pytest.approx(rmse * PSI_PER_BAR)
        light = statistics.loc[method, "unseen", "light (over 31.1)"]
        assert light["mae"] == pytest.approx(misses[api > 31.1].abs().mean())


def test_the_training_errors_are_the_saved_models(paper):
    out, oils = paper
    statistics = pd.read_csv(out / "statistics.csv").query(
        "oils == 'training' and api_class == 'all'"
    )
    (saved,) = out.glob("models/alternatives/pb_refit_glaso.json")
    estimates = load_model(saved).predict(oils)["pb_pred"]
    expected = 100 * (estimates / oils["pb_psia"] - 1).abs().mean()
    assert statistics.set_index("method").loc["refit_glaso", "aape_pct"] == pytest.approx(expected)
    assert "standing" not in set(statistics["method"])


def test_the_figures_name_the_worst_oil_and_the_equations_are_all_there(paper):
    out = paper[0]
    texts = {
        p.stem: "".join(ElementTree.parse(p).getroot().itertext()) for p in out.glob("figures/*")
    }
    assert set(texts) == {"pb_crossplot", "pb_trends", "pb_importance"}
    assert "=1+$1$" in texts["pb_crossplot"]
    assert "T (°C)" in texts["pb_trends"]
    methods = (
        pd.read_csv(out / "statistics.csv")["method"].nunique() - 4
    )  # ANN, GP, calibrated, and the refit again
    assert (out / "equations.html").read_text("utf-8").count("<math") == methods
    assert (out / "equations.tex").read_text("utf-8").count(r"\begin{align*}") == methods


def test_an_input_that_tells_nothing_has_no_importance():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.uniform(1, 5, (40, 2)), columns=["real", "noise"])
    table["y"] = table["real"] ** 2 * rng.lognormal(0, 0.15, 40)
    study = study_property(table, target="y", inputs=["real", "noise"], folds=3, repeats=1)
    rises = study.importance("gp")
    assert rises["real"] > 50 > 5 > abs(rises["noise"])


def test_another_study_removes_the_first_ones_files_but_not_the_users(tmp_path, malaysia):
    oils = read_oils(malaysia[:12])
    (tmp_path / "mine.csv").write_text("x")
    for key in ("pb", "bob"):
        study = study_property(oils.data, key, folds=2, repeats=1, resamples=5)
        RegionalStudy(oils, {key: study}).save(tmp_path, files={f"figures/{key}.svg": b"<svg/>"})
    assert [path.name for path in tmp_path.glob("figures/*")] == ["bob.svg"]
    assert not (tmp_path / "pb_ann_weights.csv").exists()
    assert (tmp_path / "mine.csv").exists()
