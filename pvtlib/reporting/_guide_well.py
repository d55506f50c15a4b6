"""The guided start's last step: a new well's values, curves and deck."""

import warnings
from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
import pandas as pd

from pvtlib._shared.text import capitalised
from pvtlib.errors import InputError
from pvtlib.learning import Model
from pvtlib.plots._intervals import curves_with_intervals
from pvtlib.quantities import QUANTITIES, Curve, quantity_of
from pvtlib.reporting import _guide_text as text
from pvtlib.reporting import _html as html
from pvtlib.reporting._guide_numbers import number_in, shown, unit_of
from pvtlib.reporting._guide_widgets import AUTO, described, words
from pvtlib.reporting._new_well import NewWell, Values, inputs_for, is_of_oils
from pvtlib.reporting._pictures import inline

_NEW_FIELD = "another field"
_HEADERS = ("Property", "Unit", "Estimate", "90 % interval", "Note")
_CAPTION = (
    "Shaded: the 90 % interval. Dotted: outside the model's domain. Upright line: the bubble point."
)


class WellForm(widgets.VBox):
    """`models` are a study's, or none. `typed` keeps each box's text for the next such form."""

    def __init__(self, models: Sequence[Model], units: str, typed: dict[str, str]) -> None:
        self.models, self.units, self.typed = models, units, typed
        self.needed, self.optional = inputs_for(models)
        fields = sorted({name for model in models for name in model._knows_fields()})
        options = [(_NEW_FIELD, ""), *((name, name) for name in fields)]
        self.field = widgets.Dropdown(options=options, layout=AUTO).add_class("pvt-well-field")
        self.answer = words()
        self.field.observe(lambda _: self._forget_answer(), "value")
        button = widgets.Button(description="Estimate this well", button_style="primary")
        button.layout = {"width": "12em", "margin": "1em 2px"}
        button.on_click(lambda _: self.estimate())
        field = [widgets.VBox([words("Field"), self.field])] if fields else []
        advice = "These are optional. The curves and the deck pass through a measured value:"
        parts = [_grid([*map(self._box, self.needed), *field])]
        if self.optional:
            parts += [words(html.paragraph(advice)), _grid(list(map(self._box, self.optional)))]
        super().__init__([*parts, button, self.answer])

    def _box(self, name: str) -> widgets.VBox:
        def keep(change: Any) -> None:
            self.typed[name] = change.new
            self._forget_answer()

        box = widgets.Text(self.typed.get(name, ""), layout=AUTO).add_class(f"pvt-well-{name}")
        box.observe(keep, "value")
        label = "reservoir pressure" if name == "pressure_psia" else quantity_of(name).label
        unit = "air = 1" if name == "gas_gravity" else unit_of(name, self.units)
        return widgets.VBox([words(f"{capitalised(label)} ({unit})" if unit else label), box])

    def _forget_answer(self) -> None:
        self.answer.value = ""

    def estimate(self) -> None:
        """A part that fails is explained, and does not take the others with it."""
        said, parts = list[str](), list[html.Html]()
        try:
            well = NewWell(self._known(), self.models)
        except InputError as error:
            self.answer.value = str(text.warnings([error]))
            return
        steps = [_values, _at_pressure, _curves, _deck] if is_of_oils(self.models) else [_values]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            for part in steps:
                try:
                    parts.append(part(well, self.units))
                except Exception as error:  # JupyterLab would hide it
                    said.append(described(error))
        said += [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
        notes = text.warnings(dict.fromkeys(said), self.units)
        self.answer.value = str(html.join(notes, *parts))

    def _known(self) -> dict[str, Any]:
        typed = {name: self.typed.get(name, "").strip() for name in (*self.needed, *self.optional)}
        if lacking := [quantity_of(name).label for name in self.needed if not typed[name]]:
            raise InputError(f"Type the well's {', '.join(lacking)}.")
        known = {name: number_in(name, value, self.units) for name, value in typed.items() if value}
        return known | ({"field": self.field.value} if self.field.value else {})


def _grid(boxes: list[widgets.Widget]) -> widgets.GridBox:
    columns = "repeat(auto-fill, 190px)"
    return widgets.GridBox(
        boxes, layout={"grid_template_columns": columns, "align_items": "flex-end"}
    )


def _values(well: NewWell, units: str) -> html.Html:
    return _table(well, well.values, units)


def _at_pressure(well: NewWell, units: str) -> html.Html:
    if not (values := well.at_its_pressure()):
        return html.join()
    pressure = shown("pressure_psia", well.known["pressure_psia"], units)
    heading = html.paragraph(f"At {pressure:.5g} {unit_of('pressure_psia', units)}:")
    return html.join(heading, _table(well, values, units))


def _table(well: NewWell, values: Values, units: str) -> html.Html:
    rows = []
    for target, found in values.items():
        column = target.column
        label = target.label if isinstance(target, Curve) else target.quantity.label
        if column in QUANTITIES:
            label = capitalised(text.with_symbol(column, label))
        if found is None:
            cells = [_number(column, well.known[column], units), "", "measured"]
        else:
            value, low, high = (_number(column, found[end], units) for end in found.index[:3])
            interval = f"{low} to {high}" if low and high else "none"
            cells = [value, interval, _note(found)] if value else ["", "", "no physical answer"]
        rows.append([label, unit_of(column, units), *cells])
    return html.table(_HEADERS, rows, text_columns=(0, 1, 4))


def _note(found: pd.Series) -> str:
    if not found["in_domain"]:
        return "outside the model's domain: take care"
    symbols = ", ".join(quantity_of(name).symbol for name in found.get("estimated", ()))
    return f"the interval leaves out the error of {symbols}" if symbols else ""


def _number(column: str, value: float, units: str) -> str:
    """To four figures, with an exponent only if it is small."""
    value = shown(column, value, units)
    return "" if pd.isna(value) else format(value, ".0f" if abs(value) >= 999.95 else "#.4g")


def _curves(well: NewWell, units: str) -> html.Html:
    axes = curves_with_intervals(well.curves, well.pb_psia, units=units)
    picture = inline(axes, "Rs, Bo, viscosity and density against pressure")
    return html.join(picture, html.paragraph(html.tag("em", _CAPTION)))


def _deck(well: NewWell, units: str) -> html.Html:
    link = text.download("Download the deck", f"new_well_{units}.inc", well.deck(units).encode())
    return html.paragraph(link, f"An include file for Eclipse or OPM Flow, in {units} units.")
