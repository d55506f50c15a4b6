import json
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the cells, and gives the variables that they leave, with the saved `metrics`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("warnings.showwarning", None)  # the notebook sets its own
    monkeypatch.setattr("pvtlib.reporting._show.picture", lambda ax, _: plt.close(ax.figure))
    plt.switch_backend("agg")

    def run_with(notebook, edit=("", ""), **parameters):
        names = {}
        for cell in nbformat.read(NOTEBOOKS / f"{notebook}.ipynb", 4).cells:
            if cell.cell_type == "code":
                exec(cell.source.replace(*edit), names)
            if "parameters" in cell.metadata.get("tags", []):
                names |= parameters
        return names | {"metrics": json.loads(Path("results", "metrics.json").read_bytes())}

    return run_with
