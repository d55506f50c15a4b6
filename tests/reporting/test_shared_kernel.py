"""The bundled notebooks take turns in one kernel. In a clone, a user may have edited them."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from pvtlib.reporting import NotebookError, ReportBuilder

MEDDLING = """
import warnings, matplotlib
from pvtlib.correlations import catalog

@catalog.register("pb", "Ours", "Internal report", {})
def ours(rsb_scf_stb, *, a=9.0):
    return a * rsb_scf_stb

matplotlib.rcParams["lines.linewidth"] = 9
warnings.simplefilter("ignore")
left_open = open("left.txt", "w")
left_open.write("whole")
"""
LOOKING = """
import json, os, matplotlib
from pvtlib.correlations import bubble_point, catalog

bubble_point.standing(3000, 0.8, 35, 200)  # beyond its range
seen = {
    "variables": "left_open" in globals(),
    "catalog": list(catalog.correlations("pb")),
    "style": {name: str(value) for name, value in matplotlib.rcParams.items()},
    "files": os.listdir(),
}
with open("metrics.json", "w") as file:
    json.dump({"process": os.getpid(), "seen": seen}, file)
"""


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.setattr("pvtlib.reporting._reports.WORKBOOK", tmp_path)
    (tmp_path / "notebooks").mkdir()

    def build_one(name, *sources):
        path = tmp_path / "notebooks" / f"{name}.ipynb"
        nbformat.write(new_notebook(cells=list(map(new_code_cell, sources))), path)
        return builder.build(path, {}, tmp_path / name)

    with ReportBuilder() as builder:
        yield build_one


def test_a_notebook_leaves_no_trace_in_the_next(build, tmp_path):
    before = build("before", LOOKING)
    build("meddling", MEDDLING)
    assert (tmp_path / "meddling" / "left.txt").read_text() == "whole"
    assert build("after", LOOKING) == before
    for name in ("before", "after"):
        cell = nbformat.read(tmp_path / name / "report.ipynb", 4).cells[-1]
        assert cell.execution_count == 1
        assert "outside its range" in cell.outputs[0].text


def test_a_kernel_in_which_a_notebook_failed_is_not_used_again(build, tmp_path):
    before = build("before", LOOKING)
    with pytest.raises(NotebookError, match="code cell 2: ZeroDivisionError"):
        build("failing", MEDDLING, "1 / 0")
    assert not (tmp_path / "failing").exists()
    # The launcher puts off loading this package, which must still be there for those who ask.
    after = build("after", LOOKING, "import scipy.stats; assert scipy.stats.norm.cdf(0) == 0.5")
    assert after["process"] != before["process"]
    assert after["seen"] == before["seen"]
