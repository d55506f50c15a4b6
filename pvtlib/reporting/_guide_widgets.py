"""The small parts from which the guided start's forms are made."""

from typing import Any

import ipywidgets as widgets

from pvtlib.errors import InputError
from pvtlib.reporting import _html as html
from pvtlib.reporting._notebooks import NotebookError

AUTO = {"width": "auto"}
ROW = {"flex_flow": "row wrap", "align_items": "center"}


def words(*parts: object) -> widgets.HTML:
    return widgets.HTML(str(html.join(*parts)))


def step(heading: str, advice: str) -> widgets.HTML:
    return words(html.tag("h3", heading), html.paragraph(advice))


def described(error: Exception) -> str:
    is_ours = isinstance(error, InputError | NotebookError)
    return str(error) if is_ours else f"{type(error).__name__}: {error}"


def within(parents: Any) -> list[Any]:
    return [w for parent in parents for w in (parent, *within(getattr(parent, "children", ())))]


def refill(box: widgets.Box, *children: widgets.Widget) -> None:
    """A widget that is no longer shown stays in memory until it is closed."""
    earlier, box.children = box.children, children
    for widget in within(earlier):
        widget.close()
