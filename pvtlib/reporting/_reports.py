"""Building a report's folder, which changes only once the whole report is ready."""

import json
import os
import shutil
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self

from pvtlib._shared.files import draft_folder, refuse_to_overwrite, write_text
from pvtlib._shared.workbook import WORKBOOK
from pvtlib.errors import InputError
from pvtlib.reporting._kernel import Kernel, WorkbookKernel
from pvtlib.reporting._notebooks import execute_in, title_of
from pvtlib.reporting._progress import Progress

FILE_PARAMETERS = ("data", "fluid", "others", "model")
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
    """Write report.html, report.ipynb and what the notebook saves; return its metrics.

    Parameters:
        progress: hears how far the work has come; `ProgressBar` shows it in a terminal
        cores: the most that the notebook should use, if it is to leave some for others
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
                metrics = _metrics(draft)
                _publish(draft, out, inputs)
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


def _metrics(folder: Path) -> dict[str, Any]:
    try:
        content = json.loads((folder / "metrics.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def _publish(draft: Path, out: Path, inputs: list[Path]) -> None:
    moves = {path: out / path.relative_to(draft) for path in draft.rglob("*") if path.is_file()}
    # An earlier report's models must not pass for this one's. Other files are the user's own.
    earlier = _metrics(out).get("models") or []
    stale = [p for p in out.glob("models/**/*.json") if p.relative_to(out).as_posix() in earlier]
    for target in moves.values():
        refuse_to_overwrite(target, *inputs)
        if target.is_dir():
            raise InputError(f"{target} is a folder, and the report needs that name.")
    _all_or_nothing({**dict.fromkeys(stale), **{new: old for old, new in moves.items()}}, out)


def _all_or_nothing(changes: Mapping[Path, Path | None], out: Path) -> None:
    """Move each source onto its target, or delete a target that has none. If one cannot be
    changed, as on Windows while Excel has it open, the others are put back."""
    folders = {folder for target in changes for folder in target.parents if not folder.exists()}
    changed: list[Path] = []
    with draft_folder(out) as spare:
        copies = {path: spare / str(i) for i, path in enumerate(changes) if path.exists()}
        try:
            for target, copy in copies.items():
                shutil.copy2(target, copy)
            for target, source in changes.items():
                changed.append(target)
                if source:
                    target.parent.mkdir(parents=True, exist_ok=True)
                    source.replace(target)
                else:
                    target.unlink()
        except BaseException as error:
            for path in changed:
                with suppress(OSError):  # the locked one, which has not changed
                    copies[path].replace(path) if path in copies else path.unlink()
            for folder in sorted(folders, reverse=True):
                with suppress(OSError):
                    folder.rmdir()
            if not isinstance(error, OSError):
                raise
            raise InputError(
                f"{target} cannot be written: {error.strerror}. If another program, such as "
                f"Excel, has it open, close it and run again. Nothing in {out} has changed."
            ) from None
