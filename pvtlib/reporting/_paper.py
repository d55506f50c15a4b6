"""What a paper takes from a study, beside its tables: the figures, and every equation."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pvtlib._shared.text import capitalised
from pvtlib.learning import PropertyStudy
from pvtlib.learning._equations.latex import escaped
from pvtlib.learning._methods.correlation import CorrelationRegressor
from pvtlib.reporting import _html as html
from pvtlib.reporting._equations import typeset
from pvtlib.reporting._pictures import svg

_IN_EVERY_LATEX = re.compile("[\n -~\xa0-\xff]")
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{amsmath}
\setlength{\textwidth}{18cm}\setlength{\oddsidemargin}{-1cm}
\setlength{\textheight}{24cm}\setlength{\topmargin}{-2cm}
\setlength{\parindent}{0pt}\raggedright\allowdisplaybreaks"""
_ABOUT = (
    "Each equation is within 0.1 % of its model, as it is rounded here. A range is that of the "
    "authors' oils for a published correlation, and of these oils for anything fitted."
)


def paper_files(
    studies: Mapping[str, PropertyStudy], figures: Mapping[str, Any]
) -> dict[str, bytes]:
    """A paper's figures and equations, as `files` for `RegionalStudy.save`.

    Parameters
    ----------
    studies : dict of PropertyStudy
        The studies, by property.
    figures : dict
        Each figure's Axes, by its name.

    Returns
    -------
    dict of bytes
        The content of figures/NAME.svg for each figure, of equations.html and of equations.tex.

    Examples
    --------
    >>> from pvtlib import plots, reporting
    >>> list(reporting.paper_files({}, {"mine": plots.scatter([300, 600], [1400, 2400])}))
    ['figures/mine.svg', 'equations.html', 'equations.tex']
    """
    files = {f"figures/{name}.svg": svg(drawn) for name, drawn in figures.items()}
    page, latex = [html.tag("h1", "Equations"), html.paragraph(_ABOUT)], []
    for study in studies.values():
        page.append(html.tag("h2", study.title))
        latex.append(rf"\section*{{{escaped(study.title)}}}")
        for title, method in _titles(study):
            if written := study.equation(method):
                page += [html.tag("h3", title), typeset(written)]
                latex.append(rf"\subsection*{{{escaped(title)}}}")
                latex.append(written.latex.replace("{aligned}", "{align*}"))  # which breaks pages
                latex.append(written.legend(latex=True))
            elif isinstance(estimator := study._estimator(method), CorrelationRegressor):
                page += [html.tag("h3", title), _in_words(estimator)]
    files["equations.html"] = html.page("Equations: PVT workbook", html.join(*page)).encode()
    files["equations.tex"] = _document("\n\n".join(latex)).encode()
    return files


def _document(body: str) -> str:
    """pdfLaTeX stops at a letter that it has no font for, so it is told to print a ? for one."""
    foreign = sorted({ord(letter) for letter in body if not _IN_EVERY_LATEX.match(letter)})
    marks = "".join(rf"\DeclareUnicodeCharacter{{{code:04X}}}{{?}}" for code in foreign)
    marks = marks and rf"\ifdefined\DeclareUnicodeCharacter{marks}\fi"
    return "\n".join([_PREAMBLE, marks, r"\begin{document}", "", body, "", "\\end{document}\n"])


def _titles(study: PropertyStudy) -> Iterator[tuple[str, str]]:
    scores, measure = study._all_scores, study._measure
    for method in sorted(scores, key=lambda method: measure.of(scores[method])):
        if method == "refit" and study.refits:  # whichever form it chose is here by its own name
            continue
        error = f"{measure.short} {measure.number(measure.of(scores[method]))}{measure.unit}"
        yield f"{capitalised(study.description(method))}: {error}", method


def _in_words(estimator: Any) -> html.Html:
    """A correlation that is solved by iteration has no closed form."""
    values = ", ".join(f"{name} = {value:.8g}" for name, value in estimator.coefficients_.items())
    note = "It has no closed form. `pvtlib export` writes it for Excel or Python."
    return html.join(*map(html.paragraph, (estimator.correlation_.equation, values, note)))
