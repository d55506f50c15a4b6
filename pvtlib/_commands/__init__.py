"""What each command does. Results go to standard output, and everything else to standard error.

The commands import their own machinery, so that none waits for another's.
"""

from argparse import Namespace
from importlib import import_module

_MODULES = {
    "analysis": ("analyze",),
    "fluids": ("check", "simulate", "table"),
    "oils": ("export", "predict", "rank"),
    "workbook": ("init", "lab", "run"),
}


def run_command(arguments: Namespace) -> int:
    module = next(name for name, commands in _MODULES.items() if arguments.command in commands)
    return getattr(import_module(f"{__name__}.{module}"), arguments.command)(arguments)
