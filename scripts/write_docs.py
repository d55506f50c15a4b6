"""Write the generated parts of the manual, and draw the README's figure."""

from pathlib import Path

from pvtlib import plots
from pvtlib._shared.files import write_text
from pvtlib.correlations import Correlation, catalog
from pvtlib.correlations._help import public_module
from pvtlib.io import read_oils
from pvtlib.learning import study_property
from pvtlib.quantities import PROPERTIES, QUANTITIES
from pvtlib.reporting._pictures import picture
from pvtlib.surrogates import starting_point

DOCS = Path(__file__).parents[1] / "docs"

_INTRODUCTION = """\
# Correlations

<!-- Written from the catalog by `make refresh`. -->

γg is gas gravity (air = 1), γo stock-tank oil gravity (water = 1), T the temperature in °F and TR
in °R; log is to base 10. The [glossary](glossary.md) has the other symbols. For a method's
inputs, their units and a checked example, run `help(bubble_point.standing)` in Python.
[Using the library](library.md) covers calling them.
[How the equations were checked](equation-checks.md)
gives the references for each. A range is that of the authors' data. Where we could not establish
it, it is *unknown*: the method then never warns, which is no sign that it suits your oil.
"""


def _row(correlation: Correlation) -> str:
    ranges = "<br>".join(
        f"{QUANTITIES[name].symbol} {low:g} to {high:g}"
        for name, (low, high) in correlation.ranges.items()
    )
    ranges = ranges or ("any" if correlation.range_is_known else "unknown")
    ranges += "".join(
        f"<br>**Only for {QUANTITIES[name].symbol} up to {high:g}**"
        for name, (_, high) in correlation.made_for.items()
    )
    values = ", ".join(f"{name} = {value}" for name, value in correlation.coefficients.items())
    paragraphs = [*correlation.equation.split("\n\n"), values, f"*{correlation.citation}*"]
    text = "<br>".join(" ".join(paragraph.split()) for paragraph in paragraphs if paragraph)
    return f"| `{correlation.key}` | {text} | {ranges} |"


def correlations_page() -> str:
    lines = [_INTRODUCTION]
    for key, target in PROPERTIES.items():
        entries = [
            c for c in catalog.correlations(key).values() if c.__module__.startswith("pvtlib")
        ]
        lines += [
            f"## `{key}`: {target.quantity.label}, {target.quantity.unit}\n",
            f"Module `{public_module(entries[0])}`.\n",
            "| Method | Equation, coefficients and source | Range, field units |\n|---|---|---|",
            *map(_row, entries),
            "",
        ]
    return "\n".join(lines)


if __name__ == "__main__":
    write_text(DOCS / "correlations.md", correlations_page())
    oils = read_oils("malaysia").data
    figure = plots.ranking(study_property(oils, "pb", start=starting_point(oils, "pb")))
    (DOCS / "malaysia_pb.png").write_bytes(picture(figure, "").data)
