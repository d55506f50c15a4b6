"""Building the reports that parameter files describe, and their index."""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from pvtlib._shared.files import ParameterLoader, read_bytes, read_yaml, write_text
from pvtlib._shared.workbook import WORKBOOK
from pvtlib.errors import InputError, unknown_name
from pvtlib.reporting import _html as html
from pvtlib.reporting._notebooks import NotebookError, title_of
from pvtlib.reporting._progress import Progress
from pvtlib.reporting._reports import ReportBuilder, with_files

DEFAULT_NOTEBOOK = "regional_study"
_PARAMETERS = "papermill_params"
_MOST_AT_ONCE = 4  # each takes about 400 MB
# The rough cost of a notebook, where a light one is 1. It orders the work and weighs the progress.
_COSTS = {
    "surrogates": 8,
    "regional_study": 5,
    "differential_liberation": 5,
    "illinois_eos": 5,
    "pvt_expert": 5,
    "liquid_z": 2,
    "refit_and_train": 2,
}


@dataclass(frozen=True)
class Outcome:
    """One report of a run: its folder's name, and its entry in the index or else its error."""

    name: str
    metrics: dict[str, Any] = field(default_factory=dict, repr=False)
    error: Exception | None = None
    title: str = ""
    group: str = ""
    cells: list[Any] = field(default_factory=list, repr=False)


def run_reports(
    files: Sequence[Path], out: Path, *, progress: Progress | None = None
) -> list[Outcome]:
    """Build a report for each parameter file, and an index of them, as `pvtlib run` does.

    One that fails does not stop the others.

    Parameters
    ----------
    files : list of Path
        Parameter files, or folders of them. If it is empty, all the bundled ones.
    out : Path
        The folder to write.
    progress : Progress, optional
        Is told how far the work has come. A `ProgressBar` shows that in a terminal.

    Returns
    -------
    list of Outcome
        What became of each report.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pvtlib import reporting
    >>> reporting.run_reports([Path("paper.yaml")], Path("reports"))  # doctest: +SKIP
    """
    files = [file for path in files or [WORKBOOK / _PARAMETERS] for file in _parameter_files(path)]
    for name, times in Counter(path.stem.casefold() for path in files).items():
        if times > 1:
            raise InputError(
                f"{times} parameter files are called {name}, and would share a folder."
            )
    outcomes = _build_side_by_side(files, out, progress or Progress())
    write_text(out / "index.html", _index(outcomes))
    return outcomes


def _build_side_by_side(files: list[Path], out: Path, progress: Progress) -> list[Outcome]:
    """Threads are enough, since the reports are computed in kernels."""
    from joblib import cpu_count

    # Threads that first import one package at the same time can find it half made.
    for module in ("papermill", "pvtlib.reporting._parameters", "pvtlib.reporting._notebook_page"):
        import_module(module)
    at_once = min(len(files), cpu_count(), _MOST_AT_ONCE)
    cores = cpu_count() // at_once if at_once > 1 else None
    parts: dict[Path, _Part] = {}
    parts |= {path: _Part(path, progress, parts) for path in files}
    # Longest first, so that no core idles at the end.
    order = deque(sorted(files, key=lambda path: -parts[path].cost))
    outcomes: dict[Path, Outcome] = {}

    def work() -> None:
        with ReportBuilder(cores) as builder:
            for path in _taken_from(order):
                outcomes[path] = _build(builder, path, out / path.stem, parts[path])

    with ThreadPoolExecutor(at_once) as pool:
        try:
            workers = [pool.submit(work) for _ in range(at_once)]
            while wait(workers, timeout=0.5).not_done:  # Windows heeds Ctrl-C between waits
                pass
        except BaseException:
            order.clear()
            progress.stop.set()
            raise
    for worker in workers:
        worker.result()
    return [outcomes[path] for path in files]


def _taken_from(queue: deque[Path]) -> Iterator[Path]:
    with suppress(IndexError):
        while True:
            yield queue.popleft()


class _Part(Progress):
    """One report's share in the progress of all."""

    def __init__(self, path: Path, whole: Progress, parts: dict[Path, "_Part"]) -> None:
        super().__init__()
        self.name, self.stop, self._whole, self._parts = path.stem, whole.stop, whole, parts
        self.done: float | None = None
        self.notes: set[str] = set()
        try:
            self.cost = _COSTS.get(read_parameter_file(path)[0].stem, 1)
        except Exception:  # it is told when the report is built
            self.cost = 0

    def update(self, done: float, step: str) -> None:
        self.done, parts = done, self._parts.values()
        share = sum(p.cost * (p.done or 0) for p in parts) / (sum(p.cost for p in parts) or 1)
        running = ", ".join(p.name for p in parts if p.done not in (None, 1))
        count = f"{sum(p.done == 1 for p in parts)} of {len(parts)} reports"
        self._whole.update(share, f"{count}; building {running}" if running else count)

    def note(self, text: str) -> None:
        if not any(text in part.notes for part in self._parts.values()):
            self.notes.add(text)
            self._whole.note(text)


def _parameter_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if not (files := sorted([*path.glob("*.yaml"), *path.glob("*.yml")])):
        raise InputError(f"The folder {path} holds no parameter file (.yaml).")
    return files


def _build(builder: ReportBuilder, path: Path, out: Path, progress: Progress) -> Outcome:
    import nbformat

    try:
        progress.update(0, "starting")
        notebook, parameters = read_parameter_file(path)
        metrics = builder.build(notebook, parameters, out, progress=progress)
        executed = nbformat.read(out / "report.ipynb", 4)
        text = read_bytes(path).decode("utf-8-sig", "replace")
        # In comments, since papermill would take anything else for a parameter.
        given = dict(re.findall(r"^# *(title|group): *(.*\S)", text, re.MULTILINE))
        title = given.get("title") or title_of(executed, parameters) or path.stem
        group = given.get("group") or executed.metadata.get("pvtlib", {}).get("group", "your data")
        return Outcome(path.stem, metrics, None, title, group.lower(), executed.cells)
    except (InputError, NotebookError) as error:
        return Outcome(path.stem, error=error)
    except Exception as error:
        return Outcome(path.stem, error=NotebookError(f"{type(error).__name__}: {error}"))
    finally:
        progress.update(1, "done")


def read_parameter_file(path: Path) -> tuple[Path, dict[str, Any]]:
    def beside(name: str) -> str:
        return str(path.parent / name) if (path.parent / name).is_file() else name

    parameters = with_files(read_yaml(path, ParameterLoader), beside)
    return find_notebook(parameters.get("notebook", DEFAULT_NOTEBOOK), path.parent), parameters


def find_notebook(name: object = DEFAULT_NOTEBOOK, folder: Path | None = None) -> Path:
    """Find a notebook's file. A user's own copy comes before the bundled one.

    Parameters
    ----------
    name : str, optional
        The notebook's name, or a path that ends in .ipynb. By default, "regional_study".
    folder : Path, optional
        The folder of the parameter file that names it.

    Returns
    -------
    Path
        The file.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> reporting.find_notebook("explorer").name
    'explorer.ipynb'
    """
    paths = sorted(WORKBOOK.glob("notebooks/*.ipynb"))
    if folder:
        paths = [*folder.glob("*.ipynb"), *paths]
        if folder.resolve().name == _PARAMETERS:
            paths += sorted(folder.resolve().parent.glob("notebooks/*.ipynb"))
    known = {path.stem: path for path in paths}
    if isinstance(name, str) and name.endswith(".ipynb"):
        places = (Path(folder or "", name), Path(name), known.get(name.removesuffix(".ipynb")))
        return next((place for place in places if place and place.is_file()), places[0])
    if not isinstance(name, str) or name not in known:
        raise unknown_name("notebook", name, known)
    return known[name]


def _index(outcomes: list[Outcome]) -> str:
    from jinja2 import Template

    from pvtlib.reporting._scorecard import scorecard

    source = Path(__file__).with_name("index.html.j2").read_text(encoding="utf-8")
    claims = {o.name: o.metrics["claims"] for o in outcomes if _has_claims(o)}
    template = Template(source, autoescape=True)
    body = template.render(outcomes=outcomes, scorecard=claims and scorecard(claims))
    return html.page("PVT workbook reports", html.Html(body))


def _has_claims(outcome: Outcome) -> bool:
    """A user's notebook may keep something else under that key."""
    from pvtlib.reporting._scorecard import scorecard

    try:
        return bool(outcome.metrics["claims"] and scorecard({"": outcome.metrics["claims"]}))
    except (AttributeError, LookupError, TypeError):
        return False
