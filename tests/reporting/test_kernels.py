"""Starting kernels, and what is said when one dies."""

import asyncio
import os
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from pathlib import Path
from queue import Empty

import nbformat
import pytest
from jupyter_client.channels import AsyncZMQSocketChannel
from nbformat.v4 import new_code_cell, new_notebook

from pvtlib._shared.compiling import COMPILING
from pvtlib.reporting import NotebookError, Progress, build_report, run_reports
from pvtlib.reporting._kernel import _ShellChannel
from pvtlib.reporting._notebooks import execute

STARTS = int(os.environ.get("PVTLIB_KERNEL_STARTS", 4))
IN_WORKERS = "import joblib; joblib.Parallel(2)(joblib.delayed(abs)(n) for n in range(4))"


@pytest.fixture
def notebook(save):
    def write(*sources, name="mine.ipynb"):
        return save(nbformat.writes(new_notebook(cells=list(map(new_code_cell, sources)))), name)

    return write


def test_kernels_start_four_at_a_time_and_no_port_is_chosen_for_them(
    notebook, tmp_path, monkeypatch
):
    """A port that we chose could be taken before the kernel bound it."""
    path = notebook("6 * 7")
    execute(path, {}, tmp_path)
    monkeypatch.setattr(socket.socket, "bind", lambda *_: pytest.fail("a port was chosen"))
    if os.name == "nt":  # where every event loop binds one for itself
        monkeypatch.undo()
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: execute(path, {}, tmp_path), range(STARTS)))
    assert [r.cells[0].outputs[0].data["text/plain"] for r in results] == ["42"] * STARTS


def test_a_kernel_that_cannot_start_has_its_last_words_shown(notebook, save, tmp_path, monkeypatch):
    save("raise ImportError('DLL load failed')", "zmq.py")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    words = r"(?s)mine.ipynb could not start: .* status 1. Its last words.*DLL load failed"
    with pytest.raises(NotebookError, match=words):
        build_report(notebook("1"), {}, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_report_can_be_stopped(notebook, tmp_path):
    class Impatient(Progress):
        def update(self, done, step):
            if step == "asleep":
                self.stop.set()

    path = notebook("import time; print('asleep', flush=True); time.sleep(600)")
    with pytest.raises(NotebookError, match="was stopped"):
        build_report(path, {}, tmp_path / "out", progress=Impatient())
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("earlier", ["", IN_WORKERS], ids=["alone", "with workers"])
def test_a_file_that_a_cell_leaves_open_is_whole(notebook, tmp_path, earlier):
    path = notebook(earlier, "file = open(out + '/left.txt', 'w'); file.write('whole')")
    content = nbformat.read(path, 4)
    content.cells.insert(0, new_code_cell("out = ''", metadata={"tags": ["parameters"]}))
    nbformat.write(content, path)
    build_report(path, {}, tmp_path / "out")
    assert (tmp_path / "out" / "left.txt").read_text() == "whole"


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /dev/shm and /proc")
@pytest.mark.parametrize("ending", ["", "1 / 0"], ids=["finished", "failed"])
def test_a_kernel_leaves_no_process_and_no_shared_memory(notebook, tmp_path, ending):
    def left():
        programs = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if (process / "cwd").resolve(strict=True) == tmp_path.resolve():
                    programs.append(process)
        return [*programs, *Path("/dev/shm").glob(f"*[-_]{(tmp_path / 'pid').read_text()}[-_]*")]

    start = "import os, pathlib; pathlib.Path('pid').write_text(str(os.getpid()))"
    helper = "import subprocess; helper = subprocess.Popen(['sleep', '600'])"
    with pytest.raises(NotebookError, match="ZeroDivision") if ending else nullcontext():
        execute(notebook(start, helper, IN_WORKERS, ending), {}, tmp_path)
    deadline = time.monotonic() + 30
    while left() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not left()


def test_compiling_is_told_once_and_is_not_stored(notebook, save, tmp_path, monkeypatch):
    class Listener(Progress):
        def note(self, text):
            notes.append(text)

    notes = []
    # What a cell compiles is kept in IPython's cache, where a second run would find it.
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    path = notebook(
        "import numba; numba.njit(lambda: 1)()",  # somebody else's
        "from pvtlib.eos._kernels import compiled\n"
        "for _ in range(2):\n"
        "    def one(): return 1\n"
        "    one.__module__ = 'pvtlib.eos._kernels.flash'\n"
        "    compiled(one)()",
    )
    build_report(path, {}, tmp_path / "out", progress=Listener())
    assert notes == [COMPILING]
    stored = nbformat.read(tmp_path / "out" / "report.ipynb", 4)
    assert [len(cell.outputs) for cell in stored.cells] == [1, 0]


def test_reports_side_by_side_share_the_cores(notebook, save, tmp_path, monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    monkeypatch.delenv("LOKY_MAX_CPU_COUNT", raising=False)
    notebook("import joblib; joblib.cpu_count()")
    files = [save("notebook: mine", f"{name}.yaml") for name in "ab"]
    for outcome in run_reports(files, tmp_path):
        assert outcome.cells[-1].outputs[0].data["text/plain"] == "1"


def test_a_reply_is_found_though_its_arrival_did_not_wake_us(monkeypatch):
    looks = []

    async def get_msg(self, timeout=None):
        assert timeout is not None  # this wait would never end
        looks.append(timeout)
        if len(looks) == 1:
            raise Empty
        return "reply"

    monkeypatch.setattr(AsyncZMQSocketChannel, "get_msg", get_msg)
    assert asyncio.run(_ShellChannel.__new__(_ShellChannel).get_msg()) == "reply"
