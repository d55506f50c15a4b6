"""What each command does. Results go to standard output, and everything else to standard error.

The commands import their own machinery, so that none waits for another's.
"""

import errno
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from pvtlib.errors import InputError

_MODULES = {
    "analysis": ("analyze",),
    "fluids": ("check", "simulate", "table"),
    "oils": ("export", "rank"),
    "prediction": ("predict",),
    "workbook": ("init", "lab", "run"),
}


def run_command(arguments: Namespace) -> int:
    module = next(name for name, commands in _MODULES.items() if arguments.command in commands)
    with _ending_as_on_ctrl_c(), _telling_of_a_full_disk():
        return getattr(import_module(f"{__name__}.{module}"), arguments.command)(arguments)


@contextmanager
def _ending_as_on_ctrl_c() -> Iterator[None]:
    """A closed terminal, or `kill`, would end us at once, and leave workers and drafts behind."""
    endings = [getattr(signal, name) for name in ("SIGHUP", "SIGTERM") if hasattr(signal, name)]
    endings = [one for one in endings if signal.getsignal(one) == signal.SIG_DFL]  # not nohup's
    if threading.current_thread() is not threading.main_thread():
        endings = []

    def handle_with(handler: Any) -> None:
        for ending in endings:
            signal.signal(ending, handler)

    def interrupt(*_: object) -> None:
        handle_with(signal.SIG_IGN)  # a shell sends its own too, which would stop the clean-up
        raise KeyboardInterrupt

    handle_with(interrupt)
    try:
        yield
    finally:
        handle_with(signal.SIG_DFL)


@contextmanager
def _telling_of_a_full_disk() -> Iterator[None]:
    try:
        yield
        print(end="", flush=True)  # the output may be a file on that disk
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        try:
            print(end="", flush=True)
        except OSError:  # or Python would try again as it ends
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise InputError(
            "the disk is full. Free some space for the output and for temporary files."
        ) from None
