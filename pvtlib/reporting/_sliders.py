"""Sliders that change an oil, and redraw a figure for it."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from pvtlib._shared.labels import axis_label
from pvtlib.quantities import PROPERTIES, QUANTITIES
from pvtlib.reporting import _html as html
from pvtlib.reporting._pictures import picture
from pvtlib.surrogates import INPUT_RANGES


def oil_sliders(
    draw: Callable[..., Any], oil: dict[str, float], shown: str, against: str
) -> widgets.VBox:
    """Sliders for one oil, above a figure that is drawn again at each change.

    Parameters
    ----------
    draw : function
        `draw(oil, shown, against)` returns a figure's Axes, and then any sentences.
    oil : dict
        The sliders' first values, by standard column name, in field units.
    shown : str
        The property to show first, such as "pb".
    against : str
        The input to vary first, such as "api".

    Returns
    -------
    VBox
        The widget. Leave it as the last line of a notebook's cell.

    Examples
    --------
    >>> from pvtlib import plots, reporting, surrogates
    >>> def draw(*choices): return [plots.oil_curves(surrogates.oil_curves(*choices))]
    >>> oil = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
    >>> sliders = reporting.oil_sliders(draw, oil, "pb", "api")
    """
    look = {"style": {"description_width": "11em"}, "layout": {"width": "30em"}}
    sliders = {}
    for name, (low, high, step) in INPUT_RANGES.items():
        sliders[name] = slider = widgets.FloatSlider(
            oil[name], min=low, max=high, step=step, **look
        )
        slider.description, slider.continuous_update = axis_label(name), False
        slider.readout_format = ".2f" if step < 1 else ".0f"
    properties = {target.quantity.label: key for key, target in PROPERTIES.items()}
    inputs = {QUANTITIES[name].label: name for name in INPUT_RANGES}
    y = widgets.Dropdown(options=properties, value=shown, description="show", **look)
    x = widgets.Dropdown(options=inputs, value=against, description="against", **look)
    image, words = widgets.Image(format="png", layout={"max_width": "960px"}), widgets.HTML()

    def redraw(_: Any = None) -> None:
        x.disabled = y.value == "rs" or PROPERTIES[y.value].undersaturated
        ax, *sentences = draw(oil | {n: s.value for n, s in sliders.items()}, y.value, x.value)
        image.value = picture(ax).data
        words.value = str(html.join(*map(html.paragraph, sentences)))

    for control in (controls := [*sliders.values(), y, x]):
        control.observe(redraw, "value")
    redraw()
    return widgets.VBox([widgets.Box(controls, layout={"flex_flow": "row wrap"}), image, words])
