"""The changes that a reader makes to the teaching notebook each take one cell."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "refit_and_train.ipynb"
WELLS = Path(__file__).parents[1] / "learning" / "cases" / "own_columns.csv"
OPTIONAL_LINE = r"(?m)^# (?=from sklearn|methods\[|ax\.figure)"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the cells with their optional lines, and gives the variables that they leave."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("warnings.showwarning", None)  # the notebook sets its own
    plt.switch_backend("agg")

    def run_with(**parameters):
        names = {}
        for cell in nbformat.read(NOTEBOOK, 4).cells:
            if cell.cell_type == "code":
                exec(re.sub(OPTIONAL_LINE, "", cell.source), names)
            if "parameters" in cell.metadata.get("tags", []):
                names |= parameters
        by_hand, library = names["growth"].to_numpy().T
        assert by_hand == pytest.approx(library, abs=1e-9)
        assert names["gap"] < 1e-9
        return names

    return run_with


@pytest.mark.slow
def test_a_dataframe_glaso_a_forest_and_an_svg(run, malaysia, tmp_path):
    names = run(data=malaysia[::3], correlation="glaso")
    assert (len(names["y"]), names["refit"].method_) == (31, "glaso")
    assert "Random forest" in (tmp_path / "ranking.svg").read_text(encoding="utf-8")


@pytest.mark.slow
def test_an_added_input_and_a_formula_that_names_another_column(run):
    formula = "a * rsb_scf_stb^b * gas_gravity^c * api^d * exp(e * nitrogen_in_gas_mol_pct)"
    names = run(data=pd.read_csv(WELLS)[:40], inputs=["Asphaltenes (wt %)"], formula=formula)
    assert names["aim"].added == ("Asphaltenes (wt %)", "Nitrogen in gas (mol %)")
    assert max(names["errors"][name] for name in ("Formula", "ANN")) < names["errors"]["Refit"]


@pytest.mark.slow
def test_a_signed_target_with_one_input(run):
    wax = np.linspace(-4, 4, 30)
    table = pd.DataFrame({"Wax": wax, "Shift": 100 * (wax**2 - 5)})
    names = run(data=table, target="Shift", inputs=["Wax"], formula="a * Wax^2 + b")
    assert names["fit"].coefficients_ == pytest.approx({"a": 100, "b": -500})
    assert (names["chosen"], names["measure"]) == ("Formula", "MAE")
