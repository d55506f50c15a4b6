"""The commands on the workbook as a whole."""

import os
from argparse import Namespace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pvtlib._commands._building import building
from pvtlib._commands._messages import tell
from pvtlib._shared.files import draft_folder, write_bytes, write_text
from pvtlib._shared.workbook import WORKBOOK
from pvtlib.errors import InputError

_FOLDERS = ("notebooks", "papermill_params", "data")
_SUFFIXES = (".ipynb", ".yaml", ".csv", ".md")
_NOT_OURS = {".ipynb_checkpoints", "studies", "results"}  # a user's own work in a clone
_AS_ROOT = (
    "JupyterLab does not start as root unless it is told to. In a container, run\n"
    '  make lab LAB_FLAGS="--allow-root --no-browser"\n'
    "or, without make, add --allow-root --no-browser to `pvtlib lab`."
)
_START = Path("notebooks", "start_here.ipynb")
_WIDGET = "application/vnd.jupyter.widget-view+json"


def _copy_workbook(folder: Path) -> None:
    if taken := [name for name in _FOLDERS if (folder / name).exists()]:
        raise InputError(f"{folder} already has {' and '.join(taken)}. Choose another folder.")
    try:
        with draft_folder(folder) as draft:
            for source in (path for name in _FOLDERS for path in (WORKBOOK / name).rglob("*")):
                place = source.relative_to(WORKBOOK)
                if source.suffix in _SUFFIXES and _NOT_OURS.isdisjoint(place.parts):
                    # Written anew, since a copy would keep an installation's read-only mode.
                    write_bytes(draft / place, source.read_bytes())
            for name in _FOLDERS:
                (draft / name).rename(folder / name)
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be written: {error.strerror}.") from None


def init(arguments: Namespace) -> int:
    _copy_workbook(folder := arguments.folder)
    print(
        f"The workbook is in {folder}. In that folder:",
        "  pvtlib lab                                   the guided start, and the notebooks",
        "  pvtlib run papermill_params --out reports    build their reports",
        "A name such as malaysia means the installed data: give an edited copy by its path.",
        sep="\n",
    )
    return 0


def lab(arguments: Namespace) -> int:
    if not find_spec("jupyterlab"):
        raise InputError(
            "JupyterLab is not installed. Run `make lab`, or `pip install jupyterlab`."
        )
    # A workbook has both, and many other folders have one called notebooks.
    is_in_workbook = all(Path(name).is_dir() for name in _FOLDERS[:2])
    folder = arguments.folder or Path("." if is_in_workbook else "workbook")
    if not (folder / "notebooks").is_dir():
        _copy_workbook(folder)
        tell(f"The notebooks are copied to {folder}, where your work will be kept.")
    _prepare_start(folder / _START)
    # Prefer this environment's kernel to a python3 kernel that the user has registered.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    options = [f"--ServerApp.root_dir={folder.resolve()}"]
    options += [f"--LabApp.default_url=/lab/tree/{_START.as_posix()}"]
    options += [f"--port={arguments.port}"] * bool(arguments.port)
    options += ["--no-browser"] * arguments.no_browser + ["--allow-root"] * arguments.allow_root
    tell("JupyterLab is starting. Leave this window open; Ctrl-C stops it.")

    from jupyterlab.labapp import LabApp

    try:
        LabApp.launch_instance(options)
    except SystemExit as ending:
        # Not told beforehand, since Jupyter's own settings may allow root.
        if (
            ending.code
            and not arguments.allow_root
            and hasattr(os, "geteuid")
            and os.geteuid() == 0
        ):
            raise InputError(_AS_ROOT) from None
        raise
    return 0


def _prepare_start(start: Path) -> None:
    """Without the form that was saved with it, which died with its kernel and would be shown as
    "model not found". Trusted as by `jupyter trust`, or JupyterLab would question its button."""
    import nbformat
    from nbformat.sign import NotebookNotary

    if not start.exists():  # the copy is older than the guided start
        write_bytes(start, (WORKBOOK / _START).read_bytes())
    try:
        notebook, ours = (nbformat.read(path, 4) for path in (start, WORKBOOK / _START))
    except (ValueError, nbformat.ValidationError):  # JupyterLab will say what is wrong with it
        return
    notary = NotebookNotary()
    was_trusted, has_form = notary.check_signature(notebook), False
    for cell in notebook.cells:
        if any(_WIDGET in output.get("data", ()) for output in cell.get("outputs", ())):
            cell.outputs, has_form = [], True
    if has_form:
        write_text(start, nbformat.writes(notebook) + "\n")
    if was_trusted or _content(notebook) == _content(ours):
        notary.sign(notebook)
    notary.store.close()


def _content(notebook: Any) -> list[Any]:
    return [(cell.source, cell.get("outputs")) for cell in notebook.cells]


def run(arguments: Namespace) -> int:
    from pvtlib.reporting import run_reports

    with building() as progress:
        outcomes = run_reports(arguments.files, arguments.out, progress=progress)
    failed = [outcome for outcome in outcomes if outcome.error is not None]
    tell(*(f"pvtlib: error: {outcome.name}: {outcome.error}" for outcome in failed))
    print(f"Index: {arguments.out / 'index.html'}")
    if not failed:
        return 0
    return 2 if all(isinstance(outcome.error, InputError) for outcome in failed) else 1
