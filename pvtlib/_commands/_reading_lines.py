"""How a table was read, and what is doubtful in it, as lines for the terminal."""

import os
import shlex
from collections.abc import Iterable, Iterator

from pvtlib._shared.restating import in_units
from pvtlib._shared.text import row_list
from pvtlib.io import Finding, OilTable, ReadingProblem

_MOST_LINES = 20


def reading_lines(table: OilTable, units: str = "field") -> list[str]:
    lines = [in_units(note, units) for note in table.notes]
    for column in table.columns:
        if column.assumptions:
            assumed = "; ".join(column.assumptions)
            lines.append(f"column {column.header!r} was read as {column.name}: {assumed}")
    if table.unread_headers:
        lines.append(f"columns not used: {', '.join(map(repr, table.unread_headers))}")
    return lines


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: (not finding.set_aside, finding.row))


def finding_lines(findings: list[Finding], aside: str = "set aside") -> Iterator[str]:
    """A line for each reason, with its rows."""
    for set_aside, verdict in ((True, aside), (False, "odd but kept")):
        reasons: dict[str, list[int]] = {}
        for finding in findings:
            if finding.set_aside == set_aside:
                reasons.setdefault(finding.reason, []).append(finding.row)
        # A block of rows with one fault matters more than a single row.
        listed = sorted(reasons, key=lambda reason: len(reasons[reason]) == 1)[:_MOST_LINES]
        for reason in listed:
            yield f"{row_list(sorted(set(reasons[reason])))} {verdict}: {reason}"
        if len(listed) < len(reasons):
            count = len({row for rows in reasons.values() for row in rows})
            yield f"{count} rows in all are {verdict} (--findings FILE lists them)"


def refusal_text(name: str, problems: list[ReadingProblem], argv: list[str]) -> str:
    """Every problem, and the user's own command with the cure of each, if each has one."""
    text = f"{name}: {ReadingProblem.listed(problems)}"
    separator = "\n" if len(problems) > 1 else " " if text.endswith(".") else " - "
    return text + cure_text(problems, argv, separator) * all(problem.flags for problem in problems)


def cure_text(problems: list[ReadingProblem], argv: list[str], separator: str = " ") -> str:
    flags = [flag for problem in problems for flag in problem.flags]
    blanks = sorted({word for problem in problems for word in problem.blanks})
    lead = "Check these choices" + f", fill in each {' and '.join(blanks)}" * bool(blanks)
    command = " ".join(map(_quoted, ["pvtlib", *argv, *flags]))
    return f"{separator}{lead}, and run: {command}" * bool(flags)


def _quoted(argument: str) -> str:
    quoted = shlex.quote(argument)
    return f'"{argument}"' if os.name == "nt" and quoted != argument else quoted
