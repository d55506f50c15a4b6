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
    soup = BeautifulSoup(body, "html.parser")
    _add_contents(soup)
    return html.page(title, html.Html(soup))


def _add_contents(soup: BeautifulSoup) -> None:
    """Links to the headings of text and outputs alike, which get their anchors here."""
    headings = soup.select(":is(h2, h3):not(details *)")
    links, taken = [], set()
    for heading in headings:
        anchor = "-".join(heading.get_text().split())  # as in Jupyter, so that its links work
        while anchor in taken:
            anchor += "-"
        taken.add(anchor)
        heading["id"] = anchor
        link = html.tag("a", html.Html(heading.decode_contents()), href=f"#{anchor}")
        links.append(html.tag("li", link, **{"class": heading.name}))
    if len(links) >= _LEAST_HEADINGS_FOR_CONTENTS:
        contents = html.tag("nav", html.tag("strong", "Contents"), html.tag("ul", *links))
        headings[0].insert_before(BeautifulSoup(contents, "html.parser"))
