"""Imports point down, and notebooks use only public names."""

import ast
import re
from pathlib import Path

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "pvtlib"
MAY_DRAW_OR_PRINT = {"cli", "_commands", "reporting", "plots"}


def imported(tree, package=()):
    """The dotted name of everything that is imported."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else ()
            source = ".".join(filter(None, [*above, node.module]))
            yield from (f"{source}.{alias.name}" for alias in node.names)


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def modules():
    for path in sorted(PACKAGE.rglob("*.py")):
        place = path.relative_to(ROOT)
        tree = ast.parse(path.read_text(encoding="utf-8"))
        owner = place.with_suffix("").parts[1]
        yield place, owner, tree, list(imported(tree, place.parent.parts))


def test_imports_keep_the_contracts_in_pyproject(monkeypatch):
    linter = pytest.importorskip("importlinter.cli")
    monkeypatch.chdir(ROOT)
    assert linter.lint_imports(no_cache=True) == 0


def test_nothing_below_plots_draws_or_prints():
    faults = []
    for place, owner, tree, names in modules():
        calls = [ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call)]
        used = [name for name in names if re.match(r"matplotlib|IPython|ipywidgets", name)]
        used += [call for call in calls if re.match(r"print$|sys\.std(out|err)", call)]
        if used and owner not in MAY_DRAW_OR_PRINT:
            faults.append(f"{place}: {used}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_uses_no_private_name_and_no_report_class(path):
    from pvtlib.reporting import _RELEASED

    cells = (cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")
    tree = ast.parse("".join(map(TransformerManager().transform_cell, cells)))
    names = [part for name in imported(tree) for part in name.split(".")]
    names += [node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
    assert not [name for name in names if is_private(name) or name in _RELEASED]
