"""The command that studies a table of oils and builds its report."""

from argparse import Namespace
from typing import Any

from pvtlib._commands._building import building
from pvtlib._commands._messages import tell
from pvtlib._shared.files import to_json
from pvtlib.errors import InputError
from pvtlib.reporting import NotebookError, ReportBuilder, find_notebook


def analyze(arguments: Namespace) -> int:
    with ReportBuilder() as builder:
        builder.warm_up()
        return _analyze(arguments, builder)


def _analyze(arguments: Namespace, builder: ReportBuilder) -> int:
    # Imported here, so that pandas loads while the kernel starts.
    from pvtlib._commands.oils import _cure, _read
    from pvtlib.io import Finding, write_findings
    from pvtlib.quantities import get_property

    needs = [name for key in arguments.property for name in get_property(key).needs]
    table, doubts = _read(arguments, needs)
    parameters = _parameters(arguments, table.name)
    try:
        with building() as progress:
            metrics = builder.build(find_notebook(), parameters, arguments.out, progress=progress)
    except InputError:
        from pvtlib.regional import properties_to_study  # too slow to load for a sound table

        try:
            properties_to_study(table, arguments.property)
        except InputError as error:  # the table is at fault
            raise InputError(f"{error}{_cure(arguments, table, needs)}") from None
        raise
    except NotebookError as error:
        tell(f"pvtlib: error: {error}")
        return 1
    tell(*(text for text in metrics["warnings"] if text not in doubts.warnings))
    if arguments.findings:
        write_findings([Finding(**f) for f in metrics["input"]["findings"]], arguments.findings)
    for key, why in metrics["skipped"].items():
        if key in arguments.property or get_property(key).column in table.data:
            tell(f"{key} is skipped. {why}")
    if arguments.json:
        print(to_json(metrics), end="")
    else:
        print(*metrics["summary"], f"For Excel: {arguments.out / 'models.xlsx'}", sep="\n")
        print(f"Report: {arguments.out / 'report.html'}")
    return 0


def _parameters(arguments: Namespace, title: str) -> dict[str, Any]:
    constants = {name: _number(text) for name, text in arguments.set}
    return {
        "data": arguments.data,
        "title": title,
        "properties": arguments.property,
        "columns": dict(arguments.column),
        "units": dict(arguments.unit),
        "sheet": arguments.sheet or "",
        **({"constants": constants} if constants else {}),
        **({"convert_basis": False} if arguments.keep_basis else {}),
        "result_units": arguments.units,
        "baselines": dict(arguments.baseline),
        **{key: getattr(arguments, key) for key in ("robust", "folds", "repeats", "seed", "jobs")},
    }


def _number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
