"""A user's own notebooks under `pvtlib run`, in one batch, and its index."""

import json
from contextlib import chdir
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from pvtlib import InputError
from pvtlib.reporting import find_notebook, run_reports

PARAMETERS = """%matplotlib inline
!echo hello
cutoff = 5
span: tuple[float, float] = (0, 1)
wells: list[str] | None = None
model = "linear"
"""
PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, {}]);"
WIDGET = """import ipywidgets, matplotlib.pyplot as plt
@ipywidgets.interact(api=(10, 50))
def draw(api=30):
    print("API times depth:", api * depth)
    plt.plot([1, api])
    plt.show()"""
SAVE = """import json, pathlib
pathlib.Path(out, "metrics.json").write_text(json.dumps({"summary": "<b>Fine", "claims": [1]}))
print(out)"""


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def notebook(*cells, **metadata):
    return nbformat.writes(new_notebook(cells=list(cells), metadata=metadata))


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    files = {
        "oils.csv": "api\n35",
        "notebooks/mine.ipynb": notebook(
            new_markdown_cell("# My <i> study"),
            code(PARAMETERS, "parameters"),
            code("print(cutoff + 1, span, wells, model, open('oils.csv').read().split())"),
            code(PLOT.format(2)),
            code(PLOT.format(0), "index-figure"),
        ),
        "papermill_params/bare.ipynb": notebook(code("print(depth * 2)"), code(WIDGET)),
        "papermill_params/saving.ipynb": notebook(
            code("out = 'results'", "parameters"), code(SAVE), pvtlib={"group": "start here"}
        ),
        "papermill_params/damaged.ipynb": "[]",
        "papermill_params/a.yaml": "notebook: damaged.ipynb",
        "papermill_params/b.yaml": "notebook: mine\ncutoff: 1e5\nspan: [1, 2]\nmodel: cubic",
        "papermill_params/c.yaml": "# title: Deep\n# group: The publications\n"
        "notebook: bare.ipynb\ndepth: 21",
        "papermill_params/d.yaml": "notebook: saving",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    with chdir(folder):
        outcomes = run_reports([Path("papermill_params")], Path("reports"))
    assert [outcome.name for outcome in outcomes if outcome.error] == ["a"]
    return folder / "reports"


def read(page):
    return BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")


def test_they_get_their_parameters_and_read_relative_paths(reports):
    assert "100001.0 [1, 2] None cubic ['api', '35']" in read(reports / "b/report.html").text
    assert read(reports / "c/report.html").select_one(".output pre").text.strip() == "42"


def test_a_widget_leaves_its_first_result_and_a_note(reports):
    page = read(reports / "c/report.html")
    assert "API times depth: 630" in page.text
    assert "work only in JupyterLab" in page.text
    assert len(page.select("img")) == 1


def test_what_is_saved_in_out_joins_the_report(reports):
    assert json.loads((reports / "d/metrics.json").read_text())["claims"] == [1]
    assert ".draft" not in (reports / "d/report.ipynb").read_text()


def test_the_index_has_groups_titles_figures_and_failures(reports):
    index = read(reports / "index.html")
    headings = [heading.text for heading in index.select("h2, h3 a")]
    assert headings == ["Start here", "d", "Your data", "My <i> study", "The publications", "Deep"]
    assert [picture["src"] for picture in index.select("img")] == [
        read(reports / "b/report.html").select("img")[1]["src"],
        read(reports / "c/report.html").img["src"],
    ]
    assert index.li.text == "<b>Fine"
    assert "Failed" in index.blockquote.text


def test_a_process_that_dies_costs_only_its_own_report(save, tmp_path):
    save(notebook(code("import os; os._exit(1)")), "a.ipynb")
    save(notebook(code("1")), "b.ipynb")
    files = [save(f"notebook: {name}", f"{name}.yaml") for name in "ab"]
    first, second = run_reports(files, tmp_path)
    assert "ran out of memory" in str(first.error)
    assert second.error is None
    assert "b/report.html" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_a_stray_file_does_not_replace_a_bundled_notebook_unless_named_by_its_path(save, tmp_path):
    stray = save("", "aut.ipynb")
    assert find_notebook("aut", tmp_path) == find_notebook("aut") != stray
    assert find_notebook("aut.ipynb", tmp_path) == stray
    with pytest.raises(InputError, match="Did you mean 'aut'"):
        find_notebook("auto", tmp_path)
