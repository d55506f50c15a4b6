"""A report's folder changes as a whole, and its files are ordinary ones."""

import os
import stat
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from pvtlib import InputError
from pvtlib._shared.publishing import publish
from pvtlib.cli import main
from pvtlib.reporting import build_report

EARLIER = {
    "metrics.json": '{"models": ["models/pb.json", "models/rs.json"]}',
    "models/pb.json": "old",
    "models/rs.json": "stale",
    "models.xlsx": "old",
    "report.html": "old",
    "notes.txt": "the user's",
}
NEW = ["metrics.json", "models/pb.json", "models/more/bob.json", "models.xlsx", "report.html"]


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def contents(folder):
    return {path: path.is_file() and path.read_text() for path in folder.rglob("*")}


def lock(monkeypatch, locked, error):
    """As Windows does for a file that is open: it cannot be replaced, moved or deleted."""
    for name in ("replace", "unlink"):

        def guarded(*paths, original=getattr(Path, name)):  # noqa: B008
            if locked in paths:
                raise error
            return original(*paths)

        monkeypatch.setattr(Path, name, guarded)


@pytest.mark.parametrize("name", [name for name in EARLIER if name != "notes.txt"])
def test_a_locked_file_is_named_and_the_folder_stays_as_it_was(tmp_path, monkeypatch, name):
    out, draft = fill(tmp_path / "out", EARLIER), fill(tmp_path / "new", dict.fromkeys(NEW, "new"))
    before = contents(out)
    lock(monkeypatch, out / name, PermissionError(13, "Access is denied"))
    with pytest.raises(InputError, match=f"{Path(name).name} cannot be written.*close it"):
        publish(draft, out, [])
    assert contents(out) == before


def test_an_interrupt_at_the_last_moment_leaves_it_too(tmp_path, monkeypatch):
    out, draft = fill(tmp_path / "out", EARLIER), fill(tmp_path / "new", dict.fromkeys(NEW, "new"))
    before, replace, calls = contents(out), Path.replace, []

    def interrupted(*paths):
        calls.append(replace(*paths))
        if len(calls) == len(NEW):
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        publish(draft, out, [])
    assert contents(out) == before


@pytest.mark.skipif(os.name != "posix", reason="it reads Unix modes")
def test_everything_is_made_with_ordinary_permissions(save, tmp_path):
    """On Windows a file keeps the permissions of the folder that it was made in."""
    cells = [
        new_code_cell("out = ''", metadata={"tags": ["parameters"]}),
        new_code_cell("import os; os.mkdir(out + '/a'); open(out + '/a/b', 'w').close()"),
        new_code_cell("oct(os.stat(out).st_mode & 0o777)"),
    ]
    path = save(nbformat.writes(new_notebook(cells=cells)), "mine.ipynb")
    earlier = os.umask(0o022)
    try:
        build_report(path, {}, tmp_path / "made" / "report")
        assert main(["init", str(tmp_path / "made" / "workbook")]) == 0
    finally:
        os.umask(earlier)
    assert "0o755" in (tmp_path / "made" / "report" / "report.ipynb").read_text()
    modes = {(p.is_dir(), stat.S_IMODE(p.stat().st_mode)) for p in tmp_path.glob("made/**/*")}
    assert modes == {(True, 0o755), (False, 0o644)}
