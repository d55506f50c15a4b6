"""Building a report's folder, which changes only once the whole report is ready."""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self

from pvtlib._shared.files import draft_folder, write_text
from pvtlib._shared.publishing import metrics_in, publish
from pvtlib._shared.workbook import WORKBOOK
from pvtlib.errors import InputError
from pvtlib.reporting._kernel import Kernel, WorkbookKernel
from pvtlib.reporting._notebooks import execute_in, title_of
from pvtlib.reporting._progress import Progress

FILE_PARAMETERS = ("data", "fluid", "others", "model", "test")
_CORE_LIMITS = ("LOKY_MAX_CPU_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def with_files(parameters: Mapping[str, Any], change: Callable[[str], str]) -> dict[str, Any]:
    """The parameters, with each file name that they hold passed through `change`."""

    def changed(value: Any) -> Any:
        if isinstance(value, list):
            return [changed(item) for item in value]
        return change(value) if value and isinstance(value, str) else value

    return {k: changed(v) if k in FILE_PARAMETERS else v for k, v in parameters.items()}


def build_report(
    notebook: Path,
    parameters: Mapping[str, Any],
    out: Path,
    *,
    progress: Progress | None = None,
    cores: int | None = None,
) -> dict[str, Any]:
    """Run a notebook, and write report.html, report.ipynb and whatever it saves.

    Parameters
    ----------
    notebook : Path
        The notebook's file: see `find_notebook`.
    parameters : dict
        Values for the variables of its parameters cell.
    out : Path
        The folder to write. It changes only once the whole report is ready.
    progress : Progress, optional
        Is told how far the work has come. A `ProgressBar` shows that in a terminal.
    cores : int, optional
        The most processor cores that the notebook should use.

    Returns
    -------
    dict
        The content of its metrics.json.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pvtlib import reporting
    >>> notebook = reporting.find_notebook("regional_study")
    >>> reporting.build_report(notebook, {"data": "malaysia"}, Path("study"))  # doctest: +SKIP
    """
    with ReportBuilder(cores) as builder:
        return builder.build(notebook, parameters, out, progress=progress)


class ReportBuilder:
    """For a `with` block that builds several reports, in one thread.

    The bundled notebooks take turns in one kernel, which saves each some seconds of loading. Any
    other gets a new kernel. `cores` is as for `build_report`.
    """

    def __init__(self, cores: int | None = None) -> None:
        limits = dict.fromkeys(_CORE_LIMITS, str(cores)) if cores else {}
        self._limits = {name: value for name, value in limits.items() if name not in os.environ}
        self._idle: WorkbookKernel | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: Any) -> None:
        if kernel := self._take_idle():
            kernel.__exit__(*error)

    def warm_up(self) -> None:
        """Start the kernel now, in the background, if there is other work to do first."""
        self._idle = self._idle or WorkbookKernel(self._limits)

    def build(
        self,
        notebook: Path,
        parameters: Mapping[str, Any],
        out: Path,
        *,
        progress: Progress | None = None,
    ) -> dict[str, Any]:
        """As `build_report`."""
        if "out" in parameters:
            raise InputError(
                "Parameter 'out' is for plain papermill. Here, --out names the folder."
            )
        inputs = [notebook]

        def absolute(name: str) -> str:
            if not Path(name).is_file():  # such as the name of something bundled
                return name
            inputs.append(Path(name).resolve())
            return str(inputs[-1])

        parameters = with_files(parameters, absolute)
        progress = progress or Progress()
        is_new = not os.path.lexists(out)
        try:
            with draft_folder(out) as draft:
                self._fill(draft, notebook, parameters, out.resolve().name, progress)
                metrics = metrics_in(draft)
                publish(draft, out, inputs)
        except BaseException:
            if is_new:
                with suppress(OSError):
                    out.rmdir()
            raise
        progress.update(1, "done")
        return metrics

    def _fill(
        self, draft: Path, notebook: Path, parameters: dict[str, Any], name: str, progress: Progress
    ) -> None:
        def run(kernel: Kernel, out: str) -> Any:
            given = parameters | {"out": out}
            return execute_in(kernel, notebook, given, progress, _prepare_the_page)

        def write() -> None:
            _write_report(executed, title_of(executed, parameters) or name, draft)

        if notebook.parent != WORKBOOK / "notebooks":
            # It runs where papermill would run it, so that its relative paths hold.
            with Kernel(Path.cwd(), self._limits, progress.stop) as own:
                executed = run(own, draft.as_posix())
            write()
            return
        with ExitStack() as ending:  # a kernel in which something failed is not used again
            kernel = ending.enter_context(self._take_idle() or WorkbookKernel(self._limits))
            kernel.stop = progress.stop
            executed = run(kernel, ".")
            if kernel.hand_over(draft, meanwhile=write):
                self._idle = kernel
                ending.pop_all()

    def _take_idle(self) -> WorkbookKernel | None:
        kernel, self._idle = self._idle, None
        return kernel


def _prepare_the_page() -> None:
    """Loads and compiles what makes the page, by making a small one."""
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

    from pvtlib.reporting._notebook_page import to_html

    cells = [new_markdown_cell("## A\n- *b* $c$"), new_code_cell("d = 1")]
    language = {"name": "python", "pygments_lexer": "ipython3"}
    to_html(new_notebook(cells=cells, metadata={"language_info": language}), "")


def _write_report(executed: Any, title: str, draft: Path) -> None:
    import nbformat

    from pvtlib.reporting._notebook_page import to_html

    text = json.dumps(executed)
    for spelling in (draft.as_posix(), str(draft)):  # the draft's name means nothing afterwards
        text = text.replace(json.dumps(spelling)[1:-1], ".")
    executed = nbformat.from_dict(json.loads(text))
    write_text(draft / "report.ipynb", nbformat.writes(executed) + "\n")
    write_text(draft / "report.html", to_html(executed, f"{title}: PVT workbook"))
