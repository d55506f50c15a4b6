"""Users hold copies of each release's notebooks and parameter files, which must still run.

The first release's expected results are snapshots of its output, not independent values. Only
what rests on published equations is pinned; of what is tuned or trained, only the names are.
"""

import json
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
import yaml

from pvtlib.reporting._parameters import check_values

FIXTURES = Path(__file__).parents[1] / "fixtures"
NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
SNAPSHOTS = json.loads((FIXTURES / "snapshots_1.json").read_text(encoding="utf-8"))
SMALLER = {
    "north_sea": {"properties": ["pb"], "folds": 3, "repeats": 1},
    "liberations": {"properties": ["pb", "rs"]},
    "surrogates": {"properties": ["bob"], "draws": 1, "jobs": 1},
}
# The snapshot's table is by the correlations that were then the default, as docs/tables.md lists.
FIRST_TABLE = {
    "pb": "valko_mccain",
    "bob": "al_marhoun_1992",
    "co": "mattar",
    "mu_od": "bergman",
    "mu_ob": "aziz",
    "mu_o": "bergman_sutton",
}


def run(notebook, parameters):
    """In this process, which spares a kernel's start and imports."""
    namespace = {}
    for cell in code_of(notebook):
        exec(cell.source, namespace)
        if "parameters" in cell.metadata.get("tags", []):
            namespace |= parameters


def flattened(content, path=""):
    if isinstance(content, dict):
        for key, value in content.items():
            yield f"{path}/{key}", value
            yield from flattened(value, f"{path}/{key}")


def code_of(notebook):
    return [cell for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]


def parameters_of(name, release=1):
    text = (FIXTURES / f"parameters_{release}" / f"{name}.yaml").read_text(encoding="utf-8")
    return yaml.safe_load(text) | SMALLER.get(name, {})


def test_every_released_notebook_has_a_snapshot():
    covered = {parameters_of(name)["notebook"] for name in SNAPSHOTS}
    assert covered == {path.stem for path in FIXTURES.glob("notebooks_1/*.ipynb")}


@pytest.mark.slow
@pytest.mark.parametrize("name", SNAPSHOTS)
def test_a_released_notebook_gives_the_results_of_its_snapshot(name, tmp_path):
    plt.switch_backend("agg")
    parameters, snapshot = parameters_of(name) | {"out": str(tmp_path)}, SNAPSHOTS[name]
    if name == "black_oil_tables":
        parameters["methods"] = FIRST_TABLE
    run(FIXTURES / "notebooks_1" / f"{parameters['notebook']}.ipynb", parameters)
    saved = dict(flattened(json.loads((tmp_path / "metrics.json").read_bytes())))
    assert saved["/summary"]
    assert not set(snapshot["keys"]) - set(saved)
    assert {key: saved[key] for key in snapshot["values"]} == pytest.approx(snapshot["values"])
    assert all((tmp_path / file).stat().st_size for file in snapshot["files"])


@pytest.mark.parametrize(
    "path", sorted(FIXTURES.glob("parameters_*/*.yaml")), ids=lambda p: f"{p.parent.name}-{p.stem}"
)
def test_a_released_parameter_file_suits_todays_notebook(path):
    parameters = yaml.safe_load(path.read_text(encoding="utf-8"))
    cells = code_of(NOTEBOOKS / f"{parameters['notebook']}.ipynb")
    declared = next(c.source for c in cells if "parameters" in c.metadata.get("tags", []))
    assert check_values(declared, parameters) == parameters


def has_changed(name):
    """A copy that equals today's notebook is run as that one is."""
    file = f"{parameters_of(name, 2)['notebook']}.ipynb"
    old, new = code_of(FIXTURES / "notebooks_2" / file), code_of(NOTEBOOKS / file)
    return [cell.source for cell in old] != [cell.source for cell in new]


SECOND_RELEASE = {path.stem for path in FIXTURES.glob("parameters_2/*.yaml")}
SECOND_RELEASE -= {"malaysia", "middle_east", "worldwide_tuc"}  # the same study as north_sea
SECOND_RELEASE -= {"manual_oil", "manual_condensate"}  # as differential_liberation


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(filter(has_changed, SECOND_RELEASE)))
def test_a_notebook_of_the_second_release_runs(name, tmp_path, monkeypatch):
    monkeypatch.setattr("warnings.showwarning", None)  # the notebook sets its own
    plt.switch_backend("agg")
    parameters = parameters_of(name, 2) | {"out": str(tmp_path)}
    run(FIXTURES / "notebooks_2" / f"{parameters['notebook']}.ipynb", parameters)
    metrics = json.loads((tmp_path / "metrics.json").read_bytes())
    assert metrics["summary"]
    assert len(metrics["input"]["sha256"]) == 64
