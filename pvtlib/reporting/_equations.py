"""An equation on a page: typeset, with its units and range, and ready to copy."""

from functools import cache
from typing import Any

from pvtlib.reporting import _html as html


@cache
def _converter() -> Any:
    from math_core import LatexToMathML

    return LatexToMathML(continue_on_error=True)


def typeset(equation: Any) -> html.Html:
    """Its LaTeX holds none of a user's words, so the markup is safe."""
    math = html.Html(_converter().convert_with_local_state(equation.latex, displaystyle=True))
    copies = [html.paragraph("LaTeX"), html.tag("pre", equation.latex)]
    if equation.excel:
        cells = (f"{own.symbol} in {equation._cells[own.name]}" for own in equation.inputs)
        copies += [
            html.paragraph(f"Excel, with {', '.join(cells)}"),
            html.tag("pre", equation.excel),
        ]
    copies += [html.paragraph("Python"), html.tag("pre", equation.python)]
    offer = (
        "Copy it as LaTeX, for Excel or as Python"
        if equation.excel
        else "Copy it as LaTeX or Python"
    )
    legend = html.tag("div", html.tag("small", equation.legend()))
    return html.tag("div", math, legend, html.folded(offer, *copies), **{"class": "equation"})
