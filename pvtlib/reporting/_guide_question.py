"""The guided start's controls for a user's own target, inputs and formulas."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets

from pvtlib.io import Preview
from pvtlib.io._files.numbers import is_number
from pvtlib.io._oils.own_columns import own_name
from pvtlib.quantities import NAME_COLUMNS, WELL_TEST
from pvtlib.reporting import _html as html
from pvtlib.reporting._choices import Choices
from pvtlib.reporting._guide_widgets import AUTO, words

_EXAMPLE = "a * rsb_scf_stb^b * gas_gravity^c * api^d * temperature_f^e"


def question_form(choices: Choices, preview: Preview, watch: Callable[..., Any]) -> widgets.Widget:
    """Folded away until it is needed. `watch` ties a control to an action."""
    asked = choices.question
    target, inputs = asked["target"], asked["inputs"]
    # One that the table no longer has stays on offer, so that it can be taken back.
    headers = list(dict.fromkeys([*_numeric_headers(preview), *filter(None, [target, *inputs])]))
    options = [("the usual properties", ""), *((header, header) for header in headers)]
    picker = widgets.Dropdown(options=options, value=target, layout=AUTO)

    given = [target] if target else [c.header for c in preview.columns if c.name in WELL_TEST]
    boxes = []
    for place, header in enumerate(headers):
        if header in inputs or header not in map(own_name, given):
            box = widgets.Checkbox(header in inputs, indent=False, layout={"width": "2em"})
            watch(box, partial(choices.set_input, header), f"input-{place}")
            boxes.append(widgets.HBox([box, widgets.Label(header)], layout={"margin": "0 1em 0 0"}))

    typed = widgets.Textarea("\n".join(asked["formulas"]), placeholder=_EXAMPLE, rows=2)
    typed.continuous_update, typed.layout.width = False, "98%"
    parts = [
        widgets.HBox([_said("Estimate"), watch(picker, choices.set_target, "target")]),
        _said("From these columns:" if target else "Learn from these columns too:"),
        widgets.Box(boxes, layout={"flex_flow": "row wrap"}),
        _said(
            "Formulas to fit, one on each line. Name a column as the table above does, or by its "
            "header in quotes. Any other name is a coefficient."
        ),
        watch(typed, choices.set_formulas, "formulas"),
    ]
    is_open = any(asked.values()) or not any(column.name for column in preview.columns)
    return widgets.Accordion(
        [widgets.VBox(parts)],
        titles=["Your own target, inputs or formula"],
        selected_index=0 if is_open else None,
    )


def _said(text: str) -> widgets.HTML:
    return words(html.paragraph(text))


def _numeric_headers(preview: Preview) -> list[str]:
    """Of the columns whose first cells are blank, or have a number among them."""
    headers = []
    for place, column in enumerate(preview.columns):
        texts = [str(cell).strip() for cell in preview.cells.iloc[:, place].dropna()]
        is_numeric = not any(texts) or any(is_number(text.rstrip("% ")) for text in texts)
        if is_numeric and column.header.strip() and column.name not in NAME_COLUMNS:
            headers.append(own_name(column.header))
    return headers
