"""The program of a `WorkbookKernel`: a kernel that loads the libraries once, for many notebooks."""

import sys
import warnings
from contextlib import ExitStack
from importlib import import_module
from typing import Any

_UNUSED = ("debugpy", "jedi")  # nobody debugs or types here, and they are slow to load
_NEEDED_BY_ALL = ("pvtlib.plots", "pvtlib.reporting._page", "pvtlib.reporting._show")
_COMPILED = "pvtlib.eos._kernels"  # holds no state, and is slow to load


class _KernelReset:
    """Undoes what a notebook may have done to the results of the next."""

    def __init__(self, shell: Any) -> None:
        self._shell, self._settings = shell, ExitStack()
        self._keep_settings()

    def _keep_settings(self) -> None:
        from matplotlib import rc_context

        self._settings.enter_context(warnings.catch_warnings())
        self._settings.enter_context(rc_context())

    def wipe(self, _: str = "") -> None:
        self._settings.close()
        self._keep_settings()
        # With them go the caches, and any correlation that the notebook added to the catalog.
        for name in list(sys.modules):
            if name.partition(".")[0] == "pvtlib" and not name.startswith(_COMPILED):
                del sys.modules[name]
        self._shell.reset()  # which also closes any file that a cell left open


def main() -> None:
    sys.modules.update(dict.fromkeys(_UNUSED))  # type: ignore[arg-type]
    from ipykernel.kernelapp import IPKernelApp

    app: Any = IPKernelApp.instance()
    app.initialize()
    for name in _NEEDED_BY_ALL:
        import_module(name)
    import_module("matplotlib").get_backend()  # choosing it changes the settings, once
    app.shell.register_magic_function(_KernelReset(app.shell).wipe, magic_name="wipe_slate")
    app.start()


if __name__ == "__main__":
    main()
