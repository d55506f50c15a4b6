"""A Jupyter kernel in this interpreter, which starts reliably and says why if it dies.

Jupyter's manager picks five free ports, lets go of them, and hands them to a kernel that binds them
a second later. Whatever takes one meanwhile, such as another kernel, kills it with "Address already
in use". Here the kernel binds ports of its own choice, and then tells us which.

Registered kernels are ignored, since one may be a `python3` without pvtlib.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from queue import Empty
from threading import Event
from typing import Any, Self

from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_client.channels import AsyncZMQSocketChannel
from jupyter_client.launcher import launch_kernel
from jupyter_core.utils import run_sync

ALREADY_CHECKED = "PVTLIB_PARAMETERS_CHECKED"  # set in the environment of our own kernels
_OPTIONS = ["--log-level=ERROR", "--HistoryManager.hist_file=:memory:"]
_SECONDS_TO_START = 180  # a virus scanner may read every module first
_SECONDS_TO_STOP = 5
_SECONDS_BETWEEN_LOOKS = 0.2
_LAST_LINES = 12


class KernelStartError(RuntimeError):
    """The kernel died, or did not answer, before it had run anything."""


class Kernel:
    """Starts at once and in the background. Setting `stop`, from any thread, kills it.

    `has_kernel`, `client`, `is_alive`, `shutdown_kernel` and `cleanup_resources` are what papermill
    needs of a kernel manager.
    """

    has_kernel = True
    _LAUNCHER = "ipykernel_launcher"
    _ENDS_GENTLY = True  # so that it closes any file that a cell left open

    def __init__(
        self, folder: Path, environment: Mapping[str, str] | None = None, stop: Event | None = None
    ) -> None:
        self._private = tempfile.TemporaryDirectory(prefix="pvtlib-", ignore_cleanup_errors=True)
        self._connection = Path(self._private.name, "connection.json")
        self._log = Path(self._private.name, "log")
        self._client: _Client | None = None
        self.stop = stop or Event()
        with self._log.open("wb") as log:
            self._process = launch_kernel(
                [sys.executable, "-m", self._LAUNCHER, *_OPTIONS, "-f", str(self._connection)],
                stdout=log.fileno(),
                stderr=log.fileno(),
                env={**os.environ, **(environment or {}), ALREADY_CHECKED: "1"},
                cwd=str(folder),
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        try:
            if self._client and self._ENDS_GENTLY and not error:
                self.shutdown_kernel()
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(_SECONDS_TO_STOP)
        finally:
            self._kill()
            if sys.platform != "win32":
                # It led its workers' process group. joblib's cleaner outlives this signal, which
                # lets it free their shared memory.
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGTERM)
            if self._client:
                self._client.stop_channels()
            self._private.cleanup()

    def client(self) -> AsyncKernelClient:
        if self._client:
            return self._client
        deadline = time.monotonic() + _SECONDS_TO_START
        while True:
            with suppress(OSError, ValueError):  # not written yet, or not all of it
                ports = json.loads(self._connection.read_bytes())
                break
            self.check_starting(deadline)
            time.sleep(0.02)
        self._client = _Client(self)
        self._client.load_connection_info(ports)
        return self._client

    def check_starting(self, deadline: float) -> None:
        if not self.is_alive():
            raise KernelStartError(f"Python ended with status {self._process.returncode}")
        if time.monotonic() > deadline:
            raise KernelStartError(f"Python did not answer in {_SECONDS_TO_START} seconds")

    def is_alive(self) -> bool:
        if self.stop.is_set():
            self._kill()
        return self._process.poll() is None

    def shutdown_kernel(self, now: bool = False) -> None:
        """Asks it to end, and does not wait. Jupyter's own request would hang it now and then,
        and always if joblib has workers."""
        if self._client and self._client.channels_running and self.is_alive():
            self._client.execute("get_ipython().ask_exit()", silent=True)

    def cleanup_resources(self) -> None:
        """Left to the end of the `with` block."""

    def last_words(self) -> str:
        """What it wrote outside any cell, as a paragraph to add to an error."""
        lines = self._log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        return "\n  ".join([" Its last words were:", *lines[-_LAST_LINES:]]) if lines else ""

    def _kill(self) -> None:
        self._process.kill()
        self._process.wait()


class WorkbookKernel(Kernel):
    """Runs our own notebooks, one after another, and loads their libraries as it starts.

    It works in a folder of its own, out of reach of a user's modules.
    """

    _LAUNCHER = "pvtlib.reporting._launcher"
    _ENDS_GENTLY = sys.platform == "win32"  # where nothing else would end its workers

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._work = tempfile.TemporaryDirectory(prefix="pvtlib-", ignore_cleanup_errors=True)
        super().__init__(Path(self._work.name), environment)

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        with self._work:
            super().__exit__(error)

    def hand_over(self, draft: Path, meanwhile: Callable[[], None]) -> bool:
        """Moves what the last notebook wrote into `draft`. Says whether another may run here."""
        assert self._client
        wiping = self._client.execute("%wipe_slate", silent=True)
        meanwhile()
        is_clean = run_sync(self._client.went_well)(wiping)
        # Copied, since on Windows a moved file would stay as private as this folder.
        for path in list(Path(self._work.name).iterdir()):
            if path.is_dir():
                shutil.copytree(path, draft / path.name)
                shutil.rmtree(path)
            else:
                shutil.copy(path, draft)
                path.unlink()
        return is_clean


class _ShellChannel(AsyncZMQSocketChannel):
    async def get_msg(self, timeout: float | None = None) -> dict[str, Any]:  # type: ignore[override]
        """An Output widget has us send while we wait, and ZeroMQ may then not wake us for the
        reply. So an endless wait looks again now and then."""
        while timeout is None:
            with suppress(Empty):
                return await super().get_msg(_SECONDS_BETWEEN_LOOKS)
        return await super().get_msg(timeout)


class _Client(AsyncKernelClient):
    """Watches the kernel's process, since a busy kernel can miss a heartbeat."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(shell_channel_class=_ShellChannel)
        self._kernel = kernel

    def start_channels(self, *_: Any, **__: Any) -> None:
        super().start_channels(hb=False)

    async def is_alive(self) -> bool:
        return self._kernel.is_alive()

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Outputs are lost until our subscription to them holds, which the first one proves."""
        deadline = time.monotonic() + _SECONDS_TO_START
        while True:
            self._kernel.check_starting(deadline)
            self.kernel_info()
            with suppress(Empty):
                await self.get_shell_msg(timeout=1)
                await self.get_iopub_msg(timeout=0.2)
                return

    async def went_well(self, request: str) -> bool:
        while self._kernel.is_alive():
            with suppress(Empty):
                reply = await self.get_shell_msg(timeout=1)
                if reply["parent_header"].get("msg_id") == request:
                    return bool(reply["content"]["status"] == "ok")
        return False
