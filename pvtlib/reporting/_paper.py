"""What a paper takes from a study, beside its tables: the figures, and every equation."""

from collections.abc import Iterator, Mapping
from typing import Any

from pvtlib._shared.text import capitalised
from pvtlib.learning import PropertyStudy
from pvtlib.learning._equations.latex import escaped
from pvtlib.learning._methods.correlation import CorrelationRegressor
from pvtlib.reporting import _html as html
from pvtlib.reporting._equations import typeset
from pvtlib.reporting._pictures import svg

_PREAMBLE = (
    "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n\\begin{document}"
)
_ABOUT = (
    "Each equation is within 0.1 % of its model, as it is rounded here. A range is that of the "
    "authors' oils for a published correlation, and of these oils for anything fitted."
)


def paper_files(
    studies: Mapping[str, PropertyStudy], figures: Mapping[str, Any]
) -> dict[str, bytes]:
    """For `RegionalStudy.save`: figures/NAME.svg for each of the `figures` (their Axes, by name),
    and every equation in equations.html and equations.tex."""
    files = {f"figures/{name}.svg": svg(drawn) for name, drawn in figures.items()}
    page, latex = [html.tag("h1", "Equations"), html.paragraph(_ABOUT)], [_PREAMBLE]
    for study in studies.values():
        page.append(html.tag("h2", study.title))
        latex.append(rf"\section*{{{escaped(study.title)}}}")
        for title, method in _titles(study):
            if written := study.equation(method):
                page += [html.tag("h3", title), typeset(written)]
                latex.append(rf"\subsection*{{{escaped(title)}}}")
                latex.append(f"\\[\n{written.latex}\n\\]\n{written.legend(latex=True)}")
            elif isinstance(estimator := study._estimator(method), CorrelationRegressor):
                page += [html.tag("h3", title), _in_words(estimator)]
    files["equations.html"] = html.page("Equations: PVT workbook", html.join(*page)).encode()
    files["equations.tex"] = "\n\n".join([*latex, "\\end{document}\n"]).encode()
    return files


def _titles(study: PropertyStudy) -> Iterator[tuple[str, str]]:
    scores, measure = study._all_scores, study._measure
    for method in sorted(scores, key=lambda method: measure.of(scores[method])):
        error = f"{measure.short} {measure.number(measure.of(scores[method]))}{measure.unit}"
        yield f"{capitalised(study.description(method))}: {error}", method


def _in_words(estimator: Any) -> html.Html:
    """A correlation that is solved by iteration has no closed form."""
    values = ", ".join(f"{name} = {value:.8g}" for name, value in estimator.coefficients_.items())
    note = "It has no closed form. `pvtlib export` writes it for Excel or Python."
    return html.join(*map(html.paragraph, (estimator.correlation_.equation, values, note)))
