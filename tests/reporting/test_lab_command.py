"""What `pvtlib lab` prepares. tests/installed starts the real JupyterLab."""

import sys

import nbformat
from nbformat.sign import NotebookNotary

from pvtlib.cli import main


def is_trusted(path):
    notary = NotebookNotary()
    try:
        return notary.check_signature(nbformat.read(path, 4))
    finally:
        notary.store.close()


def test_it_makes_a_workbook_once_and_keeps_the_users_edits(launches, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notebooks").mkdir()  # somebody else's
    start = tmp_path / "workbook" / "notebooks" / "start_here.ipynb"
    assert main(["lab", "--no-browser"]) == 0
    assert is_trusted(start)
    assert not list((tmp_path / "notebooks").iterdir())
    assert "--no-browser" in launches[0]

    start.write_bytes(edited := start.read_bytes().replace(b"guided_start(", b"print("))
    monkeypatch.chdir(tmp_path / "workbook")
    assert main(["lab"]) == 0
    assert start.read_bytes() == edited
    assert not is_trusted(start)
    assert all(f"--ServerApp.root_dir={start.parents[1].resolve()}" in o for o in launches)


def test_a_form_that_was_saved_is_not_shown_dead_at_the_next_launch(launches, tmp_path):
    assert main(["lab", str(tmp_path)]) == 0
    notebook = nbformat.read(start := tmp_path / "notebooks" / "start_here.ipynb", 4)
    view = {"application/vnd.jupyter.widget-view+json": {"model_id": "gone"}}
    notebook.cells[3].outputs = [nbformat.v4.new_output("execute_result", view)]
    notebook.cells[3].execution_count = 7
    nbformat.write(notebook, start)
    assert main(["lab", str(tmp_path)]) == 0
    assert "widget-view" not in start.read_text(encoding="utf-8")
    assert "run-all-cells" in nbformat.read(start, 4).cells[1].outputs[0].data["text/html"]
    assert is_trusted(start)
    start.write_text("{ damaged")
    assert main(["lab", str(tmp_path)]) == 0


def test_an_older_copy_gains_the_guided_start_and_nothing_else(launches, tmp_path):
    (tmp_path / "notebooks").mkdir()
    assert main(["lab", str(tmp_path)]) == 0
    assert [path.name for path in tmp_path.rglob("*.*")] == ["start_here.ipynb"]
    assert launches[0][1].endswith("/notebooks/start_here.ipynb")


def test_root_is_told_the_command_that_works(launches, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("os.geteuid", lambda: 0, raising=False)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", lambda options: sys.exit(1))
    assert main(["lab", str(tmp_path)]) == 2
    assert 'make lab LAB_FLAGS="--allow-root --no-browser"' in capsys.readouterr().err
