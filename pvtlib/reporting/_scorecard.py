"""The verdicts on published claims, from the form in which metrics.json stores them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from urllib.parse import quote

import pandas as pd
from IPython.display import display

from pvtlib.publications.claims import DIFFERS, VERDICTS, Claim
from pvtlib.reporting import _html as html
from pvtlib.reporting._show import show

Stored = Mapping[str, Any]


def tally(claims: Sequence[Claim]) -> str:
    """How many claims got each verdict, in a sentence.

    Parameters
    ----------
    claims : list of Claim
        From the `claims` function of a module in `pvtlib.publications`.

    Returns
    -------
    str
        The sentence.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> from pvtlib.publications import aut
    >>> reporting.tally(aut.claims())  # doctest: +ELLIPSIS
    'Of ... claims, we reproduce ..., differ on ... and cannot check ...'
    """
    counts = Counter(claim.verdict for claim in claims)
    return "Of {} claims, we reproduce {}, differ on {} and cannot check {}.".format(
        len(claims), *(counts[verdict] for verdict in VERDICTS)
    )


def show_verdicts(claims: Sequence[Claim]) -> None:
    """Show each claim of a publication, with its printed value, ours and the verdict.

    Parameters
    ----------
    claims : list of Claim
        From the `claims` function of a module in `pvtlib.publications`.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> from pvtlib.publications import aut
    >>> reporting.show_verdicts(aut.claims())  # doctest: +SKIP
    """
    display(html.join(html.paragraph(tally(claims)), verdicts([c.to_dict() for c in claims])))


def show_printed(
    claims: Sequence[Claim],
    measured: pd.Series | None = None,
    *,
    claims_as_rows: bool = False,
    **options: Any,
) -> None:
    """Show each printed number beside ours, marked where it differs, with the causes below.

    Parameters
    ----------
    claims : list of Claim
        Those with the same subject share a pair of columns.
    measured : Series, optional
        A named column to set before them, with a value for each row.
    claims_as_rows : bool, optional
        Give each claim a row instead.
    **options
        For `show`, such as `fold`.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> from pvtlib.publications import aut
    >>> reporting.show_printed(aut.claims())  # doctest: +SKIP
    """
    rows: dict[str, dict[tuple[str, str], object]] = {}
    for claim in claims:
        for figure in claim.figures:
            row, column = (figure.label, claim.what)[:: -1 if claims_as_rows else 1]
            ours = html.tag("mark", figure.our_text) if figure.differs else figure.our_text
            cells = {(column, "printed"): figure.printed_text, (column, "ours"): ours}
            rows.setdefault(row, {}).update(cells)
    table = pd.DataFrame(list(rows.values()), list(rows), dtype=object)
    if measured is not None:
        table.insert(0, str(measured.name), measured.to_numpy())
    causes = {c.why: "; ".join(d.what for d in claims if d.why == c.why) for c in claims if c.why}
    show(table, [html.tag("small", f"{what}: {why}") for why, what in causes.items()], **options)


def claims_table(claims: Iterable[Stored]) -> html.Html:
    def small(text: str) -> html.Html:
        return html.join(html.Html("<br>"), html.tag("small", text)) if text else html.join()

    rows = [
        (
            html.unbroken(claim["where"]),
            html.join(claim["what"], small(claim["detail"])),
            claim["printed"],
            claim["ours"],
            html.join(
                html.tag("mark" if claim["verdict"] == DIFFERS else "span", claim["verdict"]),
                small(claim["tolerance"] and f"Tolerance: {claim['tolerance']}."),
                small(claim["why"]),
            ),
        )
        for claim in claims
    ]
    return html.table(["Where", "Claim", "Printed", "Ours", "Verdict"], rows, range(5))


def verdicts(claims: Sequence[Stored]) -> html.Html:
    """The conclusions in view, and the many numbers folded."""
    parts = []
    if conclusions := [claim for claim in claims if claim["is_conclusion"]]:
        parts.append(claims_table(conclusions))
    for verdict in VERDICTS:
        if rest := [c for c in claims if c["verdict"] == verdict and not c["is_conclusion"]]:
            summary = f"{verdict.capitalize()}: {len(rest)} more"
            parts.append(html.folded(summary, claims_table(rest)))
    return html.join(*parts)


def scorecard(reports: Mapping[str, Sequence[Stored]]) -> html.Html:
    rows = [
        (
            html.tag("a", name, href=f"{quote(name)}/report.html"),
            *(sum(claim["verdict"] == verdict for claim in claims) for verdict in VERDICTS),
        )
        for name, claims in reports.items()
    ]
    return html.join(
        html.paragraph(
            "A claim is a conclusion, or a row or column of a printed table. It can be checked if "
            "we can work out the same quantity for the same oils. It is then reproduced if every "
            "value in it is met within the stated tolerance, and otherwise it differs."
        ),
        html.table(["Report", *map(str.capitalize, VERDICTS)], rows),
        *(html.join(html.tag("h3", name), verdicts(claims)) for name, claims in reports.items()),
    )
