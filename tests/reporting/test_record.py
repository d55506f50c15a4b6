"""Every report says what it takes to repeat it."""

import hashlib
import html
import json
import re
from pathlib import Path

import nbformat
import pytest

from pvtlib import __version__
from pvtlib.io import read_lab_report, read_oils
from pvtlib.learning import load_models
from pvtlib.reporting import _show, save_metrics, start_page
from pvtlib.reporting._batch import read_parameter_file
from pvtlib.reporting._parameters import declared_in
from pvtlib.surrogates import bundled_model

ROOT = Path(__file__).parents[2]
REPORTS = sorted({read_parameter_file(path)[0] for path in ROOT.glob("papermill_params/*.yaml")})


def checksum(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("path", REPORTS, ids=lambda path: path.stem)
def test_every_bundled_report_shows_its_data_parameters_and_version(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    outputs = [o.get("data", {}).get("text/html", "") for cell in cells for o in cell.outputs]
    page = html.unescape(re.sub("<[^>]+>", " ", " ".join(outputs)))
    source = next(cell.source for cell in cells if "parameters" in cell.metadata.get("tags", []))
    assert re.search(r"SHA-256: +[0-9a-f]{64}", page)
    assert f"pvtlib {__version__}" in page
    assert str(ROOT) not in page
    shown = set(re.findall(r"(\w+) = ", page.rpartition("Parameters:")[2]))
    names = set(declared_in(source)) - {"out"}
    assert names & {"seed"} <= shown
    assert path.stem == "regional_study" or names <= shown  # it lists those that bear on a result
    for name, stored in re.findall(r"(\S+\.(?:csv|yaml)) +(?:SHA-256: +)?([0-9a-f]{64})", page):
        assert checksum(ROOT / "data" / name) == stored


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Runs a notebook's opening, its work and its end, and gives its metrics and its page."""
    monkeypatch.setattr("warnings.showwarning", None)  # `start_page` sets its own
    monkeypatch.setattr("pvtlib.reporting._page._record", None)
    monkeypatch.setattr("pvtlib._shared.inputs._log", None)

    def run(work, **parameters):
        shown = []
        monkeypatch.setattr(_show, "display", shown.append)
        parameters["out"] = str(tmp_path / "out")
        names = {"__annotations__": dict.fromkeys(parameters, object), **parameters}
        start_page(names)
        work(names)
        save_metrics(tmp_path / "out", ["A finding."])
        text, page = (tmp_path / "out" / "metrics.json").read_text(), "".join(shown)
        assert tmp_path.name not in text + page
        metrics = json.loads(text)
        assert metrics["input"]["sha256"] in page
        return metrics, page

    return run


def test_the_table_is_the_input_whatever_else_is_read(report, save, malaysia):
    def work(names):
        read_oils("north_sea")
        read_oils(names["data"])
        names["seed"] = "reused by a later cell"

    file = save(malaysia.to_csv(index=False))
    metrics, page = report(work, data=str(file), seed=3, note="<b>")
    assert (metrics["input"]["name"], metrics["input"]["sha256"]) == ("oils.csv", checksum(file))
    assert [entry["name"] for entry in metrics["input"]["files"]] == ["north_sea.csv", "oils.csv"]
    assert metrics["parameters"] == {"data": "oils.csv", "seed": 3, "note": "<b>"}
    assert "<b>" not in page


def test_a_dataframe_has_the_checksum_of_its_csv_file(report, save, malaysia):
    metrics, _ = report(lambda names: read_oils(names["data"]), data=malaysia)
    file = save(malaysia.to_csv(index=False, lineterminator="\n"))
    assert metrics["input"]["sha256"] == checksum(file) == read_oils(malaysia).sha256
    assert metrics["parameters"] == {"data": "table"}


def test_a_fluids_checksum_covers_the_tables_that_its_file_names(report, save):
    fluid, found = save("temperature: 200 degF\ncomposition: c.csv", "oil.yaml"), set()
    for weight in (200, 201):
        table = save(f"Component,Mol %,MW\nC1,40,\nC7+,60,{weight}\n", "c.csv")
        metrics, _ = report(lambda names: read_lab_report(names["fluid"]), fluid=str(fluid))
        lines = "".join(sorted(f"{checksum(file)}\n" for file in (fluid, table)))
        assert metrics["input"]["sha256"] == hashlib.sha256(lines.encode()).hexdigest()
        found.add(metrics["input"]["sha256"])
    assert (len(found), metrics["input"]["name"]) == (2, "oil.yaml and 1 more file")


def test_a_model_file_is_an_input_and_so_is_a_file_read_by_other_means(report, save):
    model, own = ROOT / "tests" / "fixtures" / "format_1" / "pb_refit.json", save("a\n1\n")
    metrics, _ = report(lambda names: load_models(names["model"]), model=model, own=own)
    assert metrics["input"]["files"] == [
        {"name": file.name, "sha256": checksum(file)} for file in (model, own)
    ]


def test_with_no_data_file_the_parameters_are_the_input(report):
    bundled_model.cache_clear()
    first, again, other = (report(lambda _: bundled_model("pb"), api=v)[0] for v in (30, 30, 31))
    assert first["input"] == again["input"] != other["input"]
    assert (first["input"]["name"], first["input"]["files"]) == ("the parameters", [])


def test_cells_that_are_run_again_leave_no_stale_record(report):
    def parameters_again(names):
        names["__annotations__"] |= {"api": float, "out": str}
        names["api"] = 40

    assert report(parameters_again, api=30)[0]["parameters"] == {"api": 40}
    assert report(start_page, api=30)[0]["parameters"] == {"api": 30}
