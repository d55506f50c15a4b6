"""Showing text, tables and figures in a notebook. A user's text stays text."""

import math
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import DisplayHandle, display
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pvtlib._shared.lab_labels import COLUMN_LABELS, label
from pvtlib.quantities import QUANTITIES
from pvtlib.reporting import _html as html
from pvtlib.reporting._equations import typeset
from pvtlib.reporting._pictures import inline, picture

Digits = int | str | Mapping[Any, int | str] | None


def show(
    *things: Any,
    caption: str = "",
    heading: str = "",
    notes: Iterable[str] = (),
    digits: Digits = None,
    bold_least: bool = False,
    marked: pd.DataFrame | None = None,
    fold: str = "",
    into: DisplayHandle | None = None,
) -> None:
    """Display results in a notebook, in the style of the reports.

    Parameters
    ----------
    *things
        Sentences, lists, named numbers (a dict), tables, results, equations and figures (their
        Axes).
    caption, heading : str, optional
        Words below and above. The caption also describes a figure to a screen reader.
    notes : list of str, optional
        Warnings, set off above the rest.
    digits : int, str or dict, optional
        Digits after the point, or a format such as ".4g"; or a dict of these by column.
    bold_least : bool, optional
        Set the least number of each row in bold.
    marked : DataFrame, optional
        True where a cell is to be highlighted.
    fold : str, optional
        Hide it all behind these words, until they are clicked.
    into : DisplayHandle, optional
        The place that `start_page` keeps for the finding.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> reporting.show({"Pb (psia)": 2434.2}, heading="Standing", digits=0)  # doctest: +SKIP
    """
    parts = [html.tag("h3", heading)] if heading else []
    parts += [html.tag("blockquote", note) for note in notes if note]
    for thing in things:
        first = thing[0] if isinstance(thing, list | tuple | np.ndarray) and len(thing) else thing
        if isinstance(first, Axes | Figure) and (fold or into):
            parts.append(inline(first, caption))
        elif isinstance(first, Axes | Figure):
            display(*([html.join(*parts)] if parts else []), picture(first, caption))
            parts = []
        elif thing is not None:
            parts.append(_markup(thing, digits, bold_least, marked))
    body = html.join(*parts, html.paragraph(html.tag("em", caption)) if caption else "")
    if body:
        (into.update if into else display)(html.folded(fold, body) if fold else body)


def card(heading: str, words: Iterable[str], figure: Any, *below: Any) -> html.Html:
    """For `show`: a few sentences with a small figure beside them, and any other things below.

    Parameters
    ----------
    heading : str
        The card's title.
    words : list of str
        The sentences. The first is set in bold, and the others as a list.
    figure : Axes
        The figure.
    *below
        Anything else that `show` takes.

    Returns
    -------
    Html
        The card, to give to `show`.

    Examples
    --------
    >>> from pvtlib import plots, reporting
    >>> figure = plots.scatter([300, 600], [1400, 2400])
    >>> result = reporting.card("Bubble point", ["It rises with Rsb."], figure)
    """
    first, *rest = words
    text = html.tag(
        "div", html.paragraph(html.tag("strong", first)), html.bullets(rest), style="flex:1 1 340px"
    )
    row = html.tag(
        "div",
        text,
        inline(figure, heading),
        style="display:flex;flex-wrap:wrap;gap:0 20px;align-items:flex-start",
    )
    shown = (as_html(thing) for thing in below if thing is not None)
    return html.tag("section", html.tag("h4", heading), row, *shown, **{"class": "card"})


def as_html(thing: Any, digits: Digits = None) -> html.Html:
    """As `show` would display it."""
    return _markup(thing, digits, False, None)


def _markup(thing: Any, digits: Digits, bold_least: bool, marked: Any) -> html.Html:
    if isinstance(thing, html.Html) or (isinstance(thing, str) and not thing):
        return html.join(thing)
    if hasattr(thing, "latex") and hasattr(thing, "legend"):  # an equation
        return typeset(thing)
    if isinstance(thing, str):
        return html.tag("pre" if "\n" in thing else "p", thing)
    if isinstance(thing, Mapping) and not hasattr(thing, "table"):
        texts = (_cell(v, _form(digits, k) or ".5g") or "no value" for k, v in thing.items())
        return html.bullets(
            html.join(name, ": ", html.tag("strong", text))
            for name, text in zip(thing, texts, strict=True)
        )
    if isinstance(thing, list | tuple) and not hasattr(thing, "table"):
        return html.bullets(thing) if thing else html.join()
    if isinstance(thing, pd.Series):
        thing = thing.to_frame(thing.name or "")
    elif not isinstance(thing, pd.DataFrame):
        if not callable(getattr(thing, "table", None)):
            return html.tag("pre", thing)
        thing = thing.table()
    return _table(thing, digits, bold_least, marked) if len(thing) else html.join()


def _table(frame: pd.DataFrame, digits: Digits, bold_least: bool, marked: Any) -> html.Html:
    """A laboratory's standard columns get their labels. An index that only counts is left out."""
    index = frame.index.to_frame()
    if frame.index.names == [None] and frame.index.dtype.kind == "i":
        index = index.iloc[:, :0]
    count = index.shape[1]
    columns = [*index.items(), *frame.items()]
    cells = [list(_column(values, _form(digits, name))) for name, values in columns]
    emphasis = {"mark": marked is not None and marked.reindex_like(frame).eq(True)}
    if bold_least:
        emphasis["strong"] = frame.eq(frame.min(axis=1, numeric_only=True), axis=0)
    for name, chosen in emphasis.items():
        for row, place in np.argwhere(np.atleast_2d(chosen)):
            cells[count + place][row] = html.tag(name, cells[count + place][row])
    names = [*frame.index.names[:count], *frame.columns]
    headers = [
        [_title(n) for n in name] if isinstance(name, tuple) else [_title(name)] for name in names
    ]
    is_text = [place for place, (_, values) in enumerate(columns) if _is_text(values)]
    above = [header[0] if len(header) > 1 else "" for header in headers]
    return html.table([h[-1] for h in headers], zip(*cells, strict=True), is_text, above)


def _title(name: Any) -> str:
    if name in COLUMN_LABELS:
        return label(name)
    if name in QUANTITIES:
        return f"{QUANTITIES[name].symbol} ({QUANTITIES[name].unit})"
    return "" if name is None else str(name)


def _is_text(values: pd.Series) -> bool:
    """Numbers that are already text, such as "<0.5" and "2.31 %", stay with the numbers."""
    words = values.dropna().astype(str).str.replace(r"</?mark>", "", regex=True)
    return bool(words.str.contains(r"[^\W\d_]{2}").any())


def _form(digits: Digits, name: Any) -> str:
    levels = (name, *name) if isinstance(name, tuple) else (name,)
    if isinstance(digits, Mapping):
        digits = next((digits[level] for level in levels if level in digits), None)
    if digits is None:
        digits = next((COLUMN_LABELS[level][1] for level in levels if level in COLUMN_LABELS), "")
        digits = 2 if str(name).endswith(" %") else digits
    return f".{digits}f" if isinstance(digits, int) else digits


def _column(values: pd.Series, form: str) -> Iterator[object]:
    if not form and values.dtype.kind == "f":
        # The same decimals down a column: enough for three figures of a typical value.
        sizes = values.abs()[np.isfinite(values) & (values != 0)]
        decimals = max(2 - math.floor(math.log10(sizes.median())), 0) if len(sizes) else 0
        form = f".{decimals}f" if decimals < 6 and not sizes.min() < 10.0**-decimals / 20 else ""
    return (_cell(value, form or ".4g") for value in values)


def _cell(value: Any, form: str) -> object:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if value is None or value is pd.NA or (isinstance(value, Real) and not math.isfinite(value)):
        return ""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return format(value, form.replace(".", "z.", 1))
    return html.unbroken(value) if type(value) is str and len(value) < 28 else value
