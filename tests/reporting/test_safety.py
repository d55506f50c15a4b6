"""A user's text stays text, and an interrupted run loses nothing."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import nbformat
import openpyxl
import pandas as pd
import pytest

from pvtlib import InputError
from pvtlib._shared.files import replacing
from pvtlib.cli import main

MODEL = Path(__file__).parents[1] / "fixtures" / "format_1" / "pb_refit.json"
NAMES = ["=1+1", "<script>alert(1)</script>", "'; /", '"""\nimport os', "@SUM(A1)"]


def heed_interrupts():
    """A job in the background inherits an order to ignore them."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def hostile(malaysia, save):
    oils = malaysia[: len(NAMES)].assign(sample=NAMES, bob_rb_stb=NAMES[1:2] + [1.2] * 4)
    oils["temperature_f"] += 250  # odd, so that the report lists each by name
    return save(oils.assign(**{"=HYPERLINK(1)": "x"}).to_csv(index=False))


def test_names_stay_text_in_the_csv_and_the_sheet(hostile, tmp_path):
    out, sheet = tmp_path / "out.csv", tmp_path / "out.xlsx"
    assert main(["predict", str(hostile), "--property", "pb", "--out", str(out)]) == 0
    written = pd.read_csv(out)
    assert written["sample"].tolist() == ["'=1+1", *NAMES[1:4], "'@SUM(A1)"]
    assert "'=HYPERLINK(1)" in written
    assert main(["export", str(MODEL), "--data", str(hostile), "--out", str(sheet)]) == 0
    cells = openpyxl.load_workbook(sheet)["Oils"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]


def test_names_and_parameters_stay_text_in_the_page_and_the_notebook(hostile, save, tmp_path):
    title = NAMES[1] + NAMES[3]
    lines = ["data: oils.csv", "properties: [pb]", "result_units: metric", f"title: {title!r}"]
    file = save("\n".join(lines), "study.yaml")
    assert main(["run", str(file), "--out", str(tmp_path)]) == 0
    page = (tmp_path / "study" / "report.html").read_text(encoding="utf-8")
    cells = nbformat.read(tmp_path / "study" / "report.ipynb", 4).cells
    outputs = (output.get("data", {}) for cell in cells for output in cell.get("outputs", []))
    for markup in (page, "".join(output.get("text/html", "") for output in outputs)):
        assert markup.count("&lt;script&gt;") >= 3
        assert "<script" not in markup
    assert "Range in metric units" in page


@pytest.mark.skipif(os.name != "posix", reason="it signals a process group")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_an_interrupted_run_leaves_the_earlier_report_whole(tmp_path, name):
    for file in ("report.html", "report.ipynb", "metrics.json"):
        (tmp_path / file).write_text("earlier")
    before = contents(tmp_path)
    command = [sys.executable, "-m", "pvtlib", "analyze", "north_sea", "--out", tmp_path]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=heed_interrupts,
    ) as run:
        assert next(line for line in run.stderr if "% done" in line)
        os.killpg(run.pid, getattr(signal, name))
        told = run.stderr.read()
    assert run.returncode != 0
    assert contents(tmp_path) == before
    if name != "SIGKILL":
        assert (run.returncode, "Traceback" in told) == (130, False)
        assert not list(tmp_path.glob(".*"))  # the draft


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such signal")
@pytest.mark.parametrize(("inherited", "status"), [("SIG_DFL", 130), ("SIG_IGN", 0)])
def test_a_closed_terminal_acts_as_ctrl_c_unless_under_nohup(monkeypatch, inherited, status):
    def hang_up(arguments):
        assert signal.getsignal(signal.SIGHUP) != signal.SIG_DFL  # or this would end the tests
        signal.raise_signal(signal.SIGHUP)
        return 0

    monkeypatch.setattr("pvtlib._commands.fluids.check", hang_up)
    monkeypatch.setattr("logging.disable", lambda: None)
    before = signal.signal(signal.SIGHUP, getattr(signal, inherited))
    try:
        assert main(["check", "niger_delta"]) == status
    finally:
        assert signal.signal(signal.SIGHUP, before) == getattr(signal, inherited)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_a_full_disk_gets_a_message():
    command = [sys.executable, "-m", "pvtlib", "check", "niger_delta"]
    with Path("/dev/full").open("w") as full:
        run = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 2
    assert run.stderr.splitlines()[-1].startswith("pvtlib: error: the disk is full.")


def test_a_write_that_fails_leaves_the_earlier_file(save, tmp_path):
    path = save("earlier")
    with pytest.raises(InputError, match="No space left"), replacing(path) as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert contents(tmp_path) == {path: b"earlier"}


def test_the_findings_never_replace_the_data(hostile):
    before = hostile.read_bytes()
    assert main(["rank", str(hostile), "--property", "pb", "--findings", str(hostile)]) == 2
    assert hostile.read_bytes() == before


def test_init_never_replaces_a_copy(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    (tmp_path / "notebooks" / "aut.ipynb").write_text("edited")
    before = contents(tmp_path)
    assert main(["init", str(tmp_path)]) == 2
    assert "already has notebooks" in capsys.readouterr().err
    assert contents(tmp_path) == before
