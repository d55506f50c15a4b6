"""Running a notebook in this interpreter."""

import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from threading import Thread
from types import SimpleNamespace
from typing import Any

from pvtlib._shared.compiling import COMPILING
from pvtlib._shared.files import read_bytes
from pvtlib.errors import InputError
from pvtlib.reporting._kernel import Kernel, KernelStartError
from pvtlib.reporting._progress import CellProgress, Progress

_WIDGET = "application/vnd.jupyter.widget-view+json"
_WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
_WIDGET_NOTE = (
    "*The controls here work only in JupyterLab. A report shows their first result, if any.*"
)


class NotebookError(RuntimeError):
    """A notebook failed for a reason other than its input."""


def execute(path: Path, parameters: Mapping[str, Any], folder: Path) -> Any:
    """The notebook, run with `folder` as its working directory."""
    with Kernel(folder) as kernel:
        return execute_in(kernel, path, parameters, Progress())


def execute_in(
    kernel: Kernel,
    path: Path,
    parameters: Mapping[str, Any],
    progress: Progress,
    meanwhile: Callable[[], None] | None = None,
) -> Any:
    """The executed notebook. `meanwhile` is called, in a thread, while the cells run."""
    # Imported here, so that they load while the kernel starts.
    import nbformat
    import papermill
    from nbclient.exceptions import DeadKernelError

    from pvtlib.reporting._parameters import check_values, declared_in

    try:
        notebook = nbformat.reads(read_bytes(path).decode("utf-8-sig"), as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a notebook: {error}") from None
    tagged = (cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", []))
    source = next((cell.source for cell in tagged), "")
    unwanted = {"notebook", "out"} - set(declared_in(source))  # ours, not the user's
    parameters = check_values(source, {k: v for k, v in parameters.items() if k not in unwanted})
    cells, counter = notebook.cells, CellProgress(progress)

    def begin(notebook: Any) -> None:
        nonlocal cells
        cells = notebook.cells  # now with the cell that sets the parameters
        Thread(target=meanwhile).start()

    def heed(text: str) -> None:
        if COMPILING in text:
            progress.note(COMPILING)

    try:
        notebook = papermill.execute_notebook(
            notebook,
            None,
            parameters,
            kernel_name="python3",
            language="python",
            km=kernel,
            progress_bar=False,
            stdout_file=counter,
            stderr_file=SimpleNamespace(write=heed, flush=lambda: None),
            on_notebook_start=begin,
            on_cell_execute=lambda cell, cell_index: counter.start(cells, cell_index),
        )
    except KernelStartError as error:
        raise NotebookError(f"{path.name} could not start: {error}.{kernel.last_words()}") from None
    except DeadKernelError:
        raise NotebookError(
            f"{path.name} was stopped from outside, or ran out of memory.{kernel.last_words()}"
        ) from None
    except papermill.PapermillExecutionError as error:
        if error.ename == InputError.__name__:
            raise InputError(error.evalue) from None
        where = f"{path.name} failed in code cell {error.exec_count}"
        raise NotebookError(f"{where}: {error.ename}: {error.evalue}") from None
    return nbformat.from_dict(_for_keeping(notebook))


def _for_keeping(notebook: Any) -> Any:
    # Timings and local paths would make two runs of the same input differ.
    notebook.metadata.pop("papermill", None)
    widgets = notebook.metadata.pop("widgets", {}).get(_WIDGET_STATE, {}).get("state", {})
    for number, cell in enumerate(notebook.cells):
        if cell.cell_type == "code":
            is_reported = "not-in-report" not in cell.metadata.get("tags", [])
            cell.outputs = list(_without_widgets(cell.outputs, widgets, is_reported))
            for output in (o for o in cell.outputs if o.output_type == "stream"):
                output.text = output.text.replace(f"{COMPILING}\n", "")
            cell.outputs = [o for o in cell.outputs if o.get("text") != ""]
        cell.id = f"cell-{number}"
        cell.metadata = {k: cell.metadata[k] for k in ("tags", "jupyter") if cell.metadata.get(k)}
    return notebook


def _without_widgets(outputs: list[Any], widgets: Any, is_reported: bool) -> Iterator[Any]:
    """A widget dies with its kernel. What it had printed or drawn stays, with a note."""
    from nbformat import from_dict
    from nbformat.v4 import new_output

    def shown_in(model: str) -> Iterator[Any]:
        state = widgets.get(model.removeprefix("IPY_MODEL_"), {}).get("state", {})
        yield from (
            from_dict(o) for o in state.get("outputs", []) if _WIDGET not in o.get("data", {})
        )
        for child in state.get("children", []):
            yield from shown_in(child)

    for output in outputs:
        if _WIDGET not in output.get("data", {}):
            yield output
        elif is_reported:
            yield from shown_in(output.data[_WIDGET]["model_id"])
            yield new_output("display_data", {"text/markdown": _WIDGET_NOTE})


def title_of(notebook: Any, parameters: Mapping[str, Any]) -> str:
    """The `title` parameter, or else the notebook's main heading."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# +(.*\S)", text, re.MULTILINE)
    return str(parameters.get("title") or (heading[1] if heading else ""))
