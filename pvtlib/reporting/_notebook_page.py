"""An executed notebook as one page, with its equations typeset and its code behind a switch."""

import re
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from bs4 import BeautifulSoup
from jinja2 import pass_context
from math_core import LatexToMathML
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from pvtlib.reporting import _html as html

_LEAST_HEADINGS_FOR_CONTENTS = 4
_ONE_AT_A_TIME = Lock()  # reports share the exporter, whose templates are slow to compile
# nbconvert has tidied the markup, and parsing all of it again would take longer than making it.
_LANDMARKS = re.compile(
    r"(<!--.*?-->|<script\b.*?</script>|</?details\b|<h2\b.*?</h2>|<h3\b.*?</h3>)", re.DOTALL
)
# Stricter than nbconvert's, so that "from $5 to $10" stays text.
_INLINE_MATH = r"(?<![$\\])\$(?!\d[^$]*\s\$)(?P<math_inline_tex>(?:[^$`\\]|\\.)+)\$(?!\d)"


class _MathRenderer(IPythonRenderer):
    """MathML, which a browser draws by itself. LaTeX that it cannot read is shown as typed."""

    converter = LatexToMathML(continue_on_error=True)

    def inline_math(self, body: str) -> str:
        return self.converter.convert_with_local_state(body, displaystyle=False)

    def block_math(self, body: str) -> str:
        # As in Jupyter, an equation has a number only if it is given one.
        body = re.sub(r"(\\(?:begin|end)\{(?:equation|align|gather|multline))\}", r"\1*}", body)
        body = re.sub(r"\\tag\{(.*?)\}", r"\\qquad\\text{(\1)}", body)
        return self.converter.convert_with_local_state(body, displaystyle=True)

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")


@pass_context
def _markdown(context: Any, source: str) -> str:
    attachments = context.get("cell", {}).get("attachments")
    renderer = _MathRenderer(escape=False, exclude_anchor_links=True, attachments=attachments)
    parser = MarkdownWithMath(renderer)
    parser.inline.specification["inline_math_tex"] = _INLINE_MATH
    return parser.render(source)


@cache
def _exporter() -> HTMLExporter:
    return HTMLExporter(
        template_name="basic",
        template_file="report.html.j2",
        extra_template_paths=[str(Path(__file__).parent)],
        filters={"markdown2html": _markdown},
        optimistic_validation=True,  # once, and not after each of its steps
    )


def to_html(notebook: Any, title: str) -> str:
    with _ONE_AT_A_TIME:
        body = _exporter().from_notebook_node(notebook)[0]
    return html.page(title, html.Html(_with_contents(body)))


def _with_contents(body: str) -> str:
    """Links to the headings of text and outputs alike, which get their anchors here."""
    pieces, folds = _LANDMARKS.split(body), 0
    places, links, taken = [], [], set()
    for place in range(1, len(pieces), 2):
        folds += pieces[place].startswith("<details") - pieces[place].startswith("</details")
        if folds or not pieces[place].startswith("<h"):
            continue
        heading: Any = BeautifulSoup(pieces[place], "html.parser").contents[0]
        anchor = "-".join(heading.get_text().split())  # as in Jupyter, so that its links work
        while anchor in taken:
            anchor += "-"
        taken.add(anchor)
        heading["id"] = anchor
        pieces[place] = str(heading)
        link = html.tag("a", html.Html(heading.decode_contents()), href=f"#{anchor}")
        links.append(html.tag("li", link, **{"class": heading.name}))
        places.append(place)
    if len(links) >= _LEAST_HEADINGS_FOR_CONTENTS:
        contents = html.tag("nav", html.tag("strong", "Contents"), html.tag("ul", *links))
        pieces.insert(places[0], contents)
    return "".join(pieces)
