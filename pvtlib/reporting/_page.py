"""How a notebook opens and closes: its parameters, its warnings, its finding and its metrics."""

import logging
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from IPython import get_ipython
from IPython.display import DisplayHandle, display

from pvtlib._shared.compiling import COMPILE_LOG
from pvtlib._shared.files import to_json, write_text
from pvtlib._shared.provenance import versions
from pvtlib._shared.restating import in_units
from pvtlib.quantities import QUANTITIES
from pvtlib.reporting import _html as html
from pvtlib.reporting._kernel import ALREADY_CHECKED
from pvtlib.reporting._parameters import check_parameters
from pvtlib.reporting._record import Record, plain
from pvtlib.reporting._show import show

_record: Record | None = None  # of the notebook that is running


def start_page(namespace: dict[str, Any]) -> DisplayHandle:
    """Check and record a notebook's parameters, in the cell after them.

    From here on, warnings are shown as notes, and the data that is read is recorded for
    `save_metrics`.

    Parameters
    ----------
    namespace : dict
        The notebook's `globals()`.

    Returns
    -------
    DisplayHandle
        A place at the top of the page for the finding, which `show` fills once it is known.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> finding = reporting.start_page(globals())  # doctest: +SKIP
    >>> reporting.show("Standing suits these oils.", into=finding)  # doctest: +SKIP
    """
    global _record
    names = list(namespace.get("__annotations__", ()))
    if not names and _record and _record.namespace is namespace:  # this cell alone is run again
        names = _record.names
    check_parameters(namespace)
    _record = Record(namespace, names)
    warnings.showwarning = show_note
    if get_ipython() and ALREADY_CHECKED not in os.environ:  # or else the command says it
        COMPILE_LOG.handlers = [_PassingNote()]
    place = DisplayHandle("finding")
    place.display(
        html.paragraph(html.tag("em", "The finding appears here when all cells have run."))
    )
    return place


class _PassingNote(logging.Handler):
    """Shows a message until its cell ends, so that no saved notebook holds it."""

    def emit(self, record: logging.LogRecord) -> None:
        events = get_ipython().events
        place = display(html.tag("blockquote", record.getMessage()), display_id=True)

        def withdraw(_: object) -> None:
            place.update({"text/plain": ""}, raw=True)
            events.unregister("post_run_cell", withdraw)

        events.register("post_run_cell", withdraw)


def show_note(message: object, *_: object, **__: object) -> None:
    """Show a warning in a notebook, set off from the text, and in the page's `result_units`.

    Parameters
    ----------
    message : str or Warning
        What to say. Further arguments are ignored, so that this can serve as
        `warnings.showwarning`.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> reporting.show_note("The gas gravity is assumed.")  # doctest: +SKIP
    """
    is_metric = _record and _record.namespace.get("result_units") == "metric"
    display(
        html.tag("blockquote", in_plain_words(str(message), "metric" if is_metric else "field"))
    )


def in_plain_words(warning: str, units: str = "field") -> str:
    """Rewrite a range warning with symbols and units in place of column names.

    Parameters
    ----------
    warning : str
        The warning's text.
    units : str
        "field" or "metric".

    Returns
    -------
    str
        The text for a reader.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> reporting.in_plain_words("rsb_scf_stb 20 to 1425")
    'Rsb 20 to 1425 scf/STB'
    """
    for name, quantity in QUANTITIES.items():
        unit = "" if quantity.dimension.endswith("gravity") else f" {quantity.unit}"
        warning = re.sub(rf"\b{name} (\S+ to [^\s,)]+)", rf"{quantity.symbol} \1{unit}", warning)
    return in_units(warning.replace("1 of 1 values lie", "this oil lies"), units)


def save_metrics(
    out: str | Path,
    summary: Sequence[str],
    results: Mapping[str, Any] | None = None,
    claims: Iterable[Any] = (),
) -> None:
    """Write metrics.json into a folder. The index of `pvtlib run` quotes its summary and claims.

    After `start_page`, the file and the page also get what it takes to repeat the report: the
    parameters, and the SHA-256 of the data.

    Parameters
    ----------
    out : str or Path
        The folder.
    summary : list of str
        The findings, in sentences.
    results : dict, optional
        Numbers and tables to keep, by name.
    claims : list of Claim, optional
        The claims of a publication that were checked.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> reporting.save_metrics("study", ["Pb is 2434 psia."], {"pb_psia": 2434})
    """
    recorded = _record.to_dict() if _record else {}
    content = {
        "summary": list(summary),
        "results": plain(results or {}),
        "claims": [claim.to_dict() for claim in claims],
        **recorded,
        "versions": versions(),
    }
    write_text(Path(out, "metrics.json"), to_json(content))
    if recorded:
        _show_record(content)


def _show_record(metrics: Mapping[str, Any]) -> None:
    data, parameters = metrics["input"], metrics["parameters"]
    lines = [
        f"Input: {data['name']}",
        f"SHA-256: {data['sha256']}",
        "Parameters: " + ", ".join(f"{name} = {value!r}" for name, value in parameters.items()),
        "Versions: " + ", ".join(f"{name} {v}" for name, v in metrics["versions"].items()),
    ]
    show(lines, heading="To repeat this report")
    if len(data["files"]) > 1:
        files = pd.DataFrame(data["files"]).set_axis(["File", "SHA-256"], axis=1)
        show(files, fold=f"The {len(files)} files that were read")
