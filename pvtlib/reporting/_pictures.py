"""A figure as a PNG or as an SVG."""

import base64
import io
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import Image
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from PIL import Image as Bitmap

from pvtlib.reporting import _html as html

# Text stays text, so that it can be edited; and the same figure gives the same file.
_SVG: dict[Any, Any] = {"svg.fonttype": "none", "svg.hashsalt": "pvtlib"}
_DRAWN = WeakKeyDictionary[Figure, bytes]()  # empty if only as a PNG


def picture(drawn: Any, description: str = "") -> Image:
    """A figure, or the figure of an Axes, as a small PNG. It is closed, but can still be saved."""
    figure, reduced = drawn.figure, io.BytesIO()
    plt.close(figure)
    # Straight from the canvas, since `savefig` would lay the figure out in a pass of its own.
    canvas, figure.dpi = FigureCanvasAgg(figure), 130
    canvas.draw()
    _DRAWN[figure] = b""
    _with_palette(np.asarray(canvas.buffer_rgba())).save(reduced, format="png")
    return Image(reduced.getvalue(), alt=description, width=round(100 * figure.get_figwidth()))


def svg(drawn: Any) -> bytes:
    """Of a figure, of an Axes or of a list of them. One that is unchanged since it was shown is not
    laid out again, which takes longer than drawing it."""
    figure, content = _figure(drawn), io.BytesIO()
    is_unchanged = figure in _DRAWN and not figure.stale
    if is_unchanged and _DRAWN[figure]:
        return _DRAWN[figure]
    plt.close(figure)
    engine = figure.get_layout_engine()
    if is_unchanged:
        figure.set_layout_engine("none")
    with plt.rc_context(_SVG):
        FigureCanvasSVG(figure).print_svg(content, metadata={"Date": None, "Creator": None})
    figure.set_layout_engine(engine)
    _DRAWN[figure], figure.stale = content.getvalue(), False
    return _DRAWN[figure]


def inline(drawn: Any, description: str) -> html.Html:
    """A figure that can stand within other markup."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg(drawn)).decode()}"
    width = str(round(100 * _figure(drawn).get_figwidth()))
    return html.Html(
        html.tag("img", src=source, alt=description, width=width).removesuffix("</img>")
    )


def _figure(drawn: Any) -> Figure:
    return np.ravel(np.array(drawn, object))[0].figure


def _with_palette(rgba: np.ndarray) -> Bitmap.Image:
    """A third of the size, which keeps notebooks light. Only the distinct colours are reduced,
    since they are few beside the pixels."""
    pixels = rgba.view(np.uint32)[..., 0]
    is_ink = pixels != 0xFFFFFFFF
    is_ink[0, 0] = True  # so that even a blank figure has a colour to reduce
    colours, places = np.unique(pixels[is_ink], return_inverse=True)
    strip = Bitmap.fromarray(colours.view(np.uint8).reshape(1, -1, 4)[..., :3])
    strip = strip.quantize(255, Bitmap.Quantize.MAXCOVERAGE)
    indices = np.zeros(pixels.shape, np.uint8)
    indices[is_ink] = 1 + np.asarray(strip)[0, places]
    bitmap = Bitmap.fromarray(indices)
    bitmap.putpalette([255, 255, 255, *(strip.getpalette() or [])[: 3 * 255]])
    return bitmap
