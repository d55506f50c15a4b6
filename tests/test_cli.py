import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup

from pvtlib.cli import main

ROOT = Path(__file__).parents[1]
MALAYSIA = ROOT / "data" / "malaysia.csv"
MODEL = ROOT / "tests" / "fixtures" / "format_1" / "pb_refit.json"
FEW = "".join(MALAYSIA.read_text().splitlines(keepends=True)[:7])


@pytest.fixture
def pvtlib(capsys):
    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    """The main job, in a process whose registered python3 kernel is useless."""
    folder = tmp_path_factory.mktemp("études {1}")
    kernel = folder / "kernels" / "python3" / "kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text('{"argv": ["false"], "display_name": "Other", "language": "python"}')
    result = subprocess.run(
        [sys.executable, "-m", "pvtlib", "analyze", MALAYSIA, "--out", "out", "--json"],
        cwd=folder,
        env=os.environ | {"JUPYTER_PATH": str(folder)},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    return folder / "out", json.loads(result.stdout), result.stderr


def test_analyze_writes_its_files_and_shows_progress(analysis):
    out, metrics, progress = analysis
    assert {p.name for p in out.iterdir()} == {
        "report.html",
        "report.ipynb",
        "metrics.json",
        "models",
        "models.xlsx",
        "figures",
        "equations.html",
        "equations.tex",
        *(f"{name}.csv" for name in ("estimates", "statistics", "refits")),
        *(f"{key}_ann_weights.csv" for key in ("pb", "rs", "bob")),
    }
    assert {p.name for p in out.glob("models/*.json")} == {"pb.json", "rs.json", "bob.json"}
    assert json.loads((out / "metrics.json").read_text()) == metrics
    assert metrics["input"]["sha256"] == hashlib.sha256(MALAYSIA.read_bytes()).hexdigest()
    assert metrics["parameters"]["seed"] == 0
    assert "scikit-learn" in metrics["versions"]
    assert re.fullmatch(r"(\d\d % done, .*\n){3}", progress)
    assert "cross-validation" in progress
    nbformat.validate(nbformat.read(out / "report.ipynb", 4))


@pytest.mark.parametrize(("key", "standing"), [("pb", 11.8), ("bob", 2.31)])
def test_the_refit_and_the_surrogates_beat_standing_in_malaysia(analysis, key, standing):
    methods = analysis[1]["properties"][key]["methods"]
    assert methods["standing"]["aape_pct"] == pytest.approx(standing, abs=0.02)
    assert {"refit", "gmdh", "gp", "ann", "adapted"} <= set(methods["standing"]["beaten_by"])
    assert {method["n"] for method in methods.values()} == {93}


def test_the_report_leads_with_the_recommendation_and_stands_alone(analysis):
    page = (analysis[0] / "report.html").read_text(encoding="utf-8")
    assert re.search("<h[23].*?>(.*?)<", page)[1].startswith("Recommendation")
    lead, rest = page.split("How the table was read</h2>")
    assert (lead.count("<img"), lead.count("<math"), lead.count("<strong>Use ")) == (3, 3, 3)
    assert rest.count("<img") == 9
    words = BeautifulSoup(re.sub(r"(?s)<div class=.input.>.*?</pre>", "", page), "html.parser").text
    assert not re.search(
        "(?i)bundled|(?<!_)adapted|allowing for|skipped|trained again|next cell", words
    )
    assert not re.search(r"<script|https?://|RegionalReport|Warning", page)


def test_predict_works_on_the_result(analysis, pvtlib, save, tmp_path):
    oils = pd.read_csv(MALAYSIA)
    data, out = save(oils.drop(columns="pb_psia").to_csv(index=False)), tmp_path / "new" / "pb.csv"
    model = analysis[0] / "models" / "pb.json"
    assert pvtlib("predict", data, "--property", "pb", "--model", model, "--out", out)[0] == 0
    results = pd.read_csv(out)
    pd.testing.assert_frame_equal(results.iloc[:, :-4], oils.drop(columns="pb_psia"))
    assert list(results)[-4:] == ["pb_pred", "pb_low", "pb_high", "pb_in_domain"]
    assert oils["pb_psia"].between(results["pb_low"], results["pb_high"]).mean() > 0.85
    assert results["pb_in_domain"].all()


def test_rank_prints_json_alone(pvtlib):
    status, out, _ = pvtlib("rank", MALAYSIA, "--property", "pb", "--json")
    ranking = json.loads(out)
    assert (status, ranking["rows"], ranking["methods"]["standing"]["n"]) == (0, 93, 93)
    assert ranking["methods"]["standing"]["aape_pct"] == pytest.approx(11.8, abs=0.02)


@pytest.mark.parametrize("command", ["rank", "analyze"])
@pytest.mark.parametrize(
    ("content", "cause"),
    [("", "the file is empty"), (FEW.replace("gas_gravity", "colour"), "missing: gas_gravity")],
    ids=["empty", "missing column"],
)
def test_an_unusable_file_is_status_2_and_writes_nothing(pvtlib, save, command, content, cause):
    data = save(content)
    options = ["--property", "pb"] if command == "rank" else ["--out", data.parent / "out"]
    status, out, err = pvtlib(command, data, *options)
    assert (status, out) == (2, "")
    assert re.match(f"pvtlib: error: oils.csv: .*{cause}", err.splitlines()[-1])
    assert list(data.parent.iterdir()) == [data]


@pytest.mark.parametrize(("cell", "why"), [("lost", "'lost', not a number"), ("-142", "negative")])
def test_a_bad_gor_is_named_and_the_rest_are_ranked(pvtlib, save, cell, why):
    status, out, err = pvtlib("rank", save(FEW.replace("142", cell)), "--property", "pb", "--json")
    assert (status, json.loads(out)["rows"]) == (0, 5)
    assert re.fullmatch(f"oils.csv: row 3 set aside: rsb_scf_stb is .*{why}\n", err)


def test_predict_keeps_bad_rows_and_keeps_text_as_text(pvtlib, save, tmp_path):
    data = save("well;API;γg;T;GOR\n=1+1;35,5;0,8;200;600\n007;35;0,8;200;-600\n")
    out = tmp_path / "out.csv"
    assert pvtlib("predict", data, "--property", "pb", "--model", MODEL, "--out", out)[0] == 0
    results = pd.read_csv(out, dtype={"well": str})
    assert results[["well", "API", "GOR"]].to_numpy().tolist() == [
        ["'=1+1", 35.5, 600],
        ["007", 35, -600],
    ]
    assert results["pb_pred"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("key", "out", "cause"),
    [
        ("pb", "oils.csv", "overwritten"),
        ("bob", "b.csv", "predicts pb"),
        ("bp", "b.csv", "Unknown"),
    ],
)
def test_predict_refuses(pvtlib, save, key, out, cause):
    data = save(FEW)
    status, _, err = pvtlib(
        "predict", data, "--property", key, "--model", MODEL, "--out", data.parent / out
    )
    assert status == 2
    assert cause in err
    assert data.read_text() == FEW


@pytest.mark.slow
def test_few_oils_are_ranked_and_a_second_run_is_safe(pvtlib, save, tmp_path):
    hostile = FEW.replace("\n2,", "\n<script>alert(1)</script>,").replace("142", "<b>")
    data, out = save(hostile, "<i>oils.csv" if os.name == "posix" else "oils.csv"), tmp_path / "out"
    status, printed, _ = pvtlib("analyze", data, "--out", out)
    page = (out / "report.html").read_text(encoding="utf-8")
    assert status == 0
    assert "Calibrated to the others, it errs on each of the 5 by" in printed
    assert "&lt;script&gt;" in page
    assert not re.search("<script|<b>|<i>", page)

    (out / "models" / "mine.json").write_text("{}")
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    assert pvtlib("analyze", data, "--out", out, "--folds", "1")[0] == 2
    assert {path: path.read_bytes() for path in out.rglob("*") if path.is_file()} == before

    assert pvtlib("analyze", data, "--out", out, "--property", "pb")[0] == 0
    assert {path.name for path in out.glob("models/*.json")} == {"pb.json", "mine.json"}


def test_the_command_that_a_refusal_offers_cures_it(pvtlib, malaysia, save):
    oils = malaysia.rename(columns={"pb_psia": "Pb"}).assign(Psat=2000, co=12).drop(columns="api")
    status, _, told = pvtlib("rank", save(oils.to_csv(index=False)), "--property", "pb")
    assert (status, "3 problems" in told) == (2, True)
    cure = shlex.split(told.split("and run: ")[-1].replace("VALUE", "35"), posix=os.name != "nt")
    status, out, _ = pvtlib(*cure[1:])
    assert (status, "93 rows scored" in out) == (0, True)


def test_rank_explains_rows_left_out_and_keeps_its_columns_apart(pvtlib, save):
    data = save("API,Dead oil viscosity\n8,0.06\n30,\n")
    _, out, told = pvtlib("rank", data, "--property", "mu_od", "--set", "T=60")
    assert "row 3 left out: it has no mu_od_cp" in told
    rows = [line.split() for line in out.splitlines()[2:] if "not ranked" not in line]
    assert {len(row) for row in rows} == {6}  # with the log error, for a viscosity
    assert float(rows[-1][1]) > 1e6
