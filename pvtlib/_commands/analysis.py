"""The command that studies a table of oils and builds its report."""

from argparse import Namespace
from typing import Any

from pvtlib._commands._building import building
from pvtlib._commands._messages import tell
from pvtlib._shared.files import refuse_to_overwrite, to_json
from pvtlib._shared.workbook import locate_data
from pvtlib.errors import InputError
from pvtlib.reporting import NotebookError, ReportBuilder, find_notebook


def analyze(arguments: Namespace) -> int:
    with ReportBuilder() as builder:
        builder.warm_up()
        return _analyze(arguments, builder)


def _analyze(arguments: Namespace, builder: ReportBuilder) -> int:
    # Imported here, so that pandas loads while the kernel starts.
    from pvtlib._commands.oils import _read
    from pvtlib.io import Finding, write_findings
    from pvtlib.quantities import get_property

    needs = [name for key in arguments.property for name in get_property(key).needs]
    if len(dict(arguments.trend)) < len(set(arguments.trend)):
        raise InputError("An input is given two different trends.")
    if len(arguments.target) > 1:
        raise InputError("A study has one --target. Run another for each of the others.")
    problems: dict[str, Any] = {}

    def with_the_formulas_columns(table: Any) -> Any:
        if _question(arguments):
            table, found = _problems(arguments, table, needs)
            problems.update(found)
        return table

    own = [*arguments.target, *arguments.input]
    table, doubts = _read(arguments, needs, own, with_the_formulas_columns)
    if arguments.test:
        _read_test(arguments, table)
    elif arguments.test_sheet:
        raise InputError("--test-sheet is a sheet of the --test file. Give that too.")
    parameters = _parameters(arguments, table.name)
    tell(*(text for problem in problems.values() for text in problem.formula_readings()))
    try:
        with building() as progress:
            metrics = builder.build(find_notebook(), parameters, arguments.out, progress=progress)
    except InputError:
        _problems(arguments, table, needs)  # if the table is at fault, this says how to cure it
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


def _read_test(arguments: Namespace, studied: Any) -> None:
    """So that a fault in it is told before the study, and not after."""
    from pvtlib._commands._reading_lines import finding_lines, reading_lines
    from pvtlib._questions import read_test_oils

    if arguments.findings:
        refuse_to_overwrite(arguments.findings, locate_data(arguments.test))
    settings = {"columns": dict(arguments.column), "units": dict(arguments.unit)}
    oils = read_test_oils(
        arguments.test,
        studied,
        sheet=arguments.test_sheet,
        constants=dict(arguments.set),
        **settings,
    )
    lines = [*reading_lines(oils, arguments.units), *finding_lines(oils.findings)]
    tell(*(f"{oils.name}: {line}" for line in lines))


def _question(arguments: Namespace) -> dict[str, Any]:
    """The parts of it that are given."""
    target = "".join(arguments.target)
    parts = {"target": target, "inputs": arguments.input, "formulas": arguments.formula}
    parts["trends"] = dict(arguments.trend)
    return {name: part for name, part in parts.items() if part}


def _problems(arguments: Namespace, table: Any, needs: list[str]) -> tuple[Any, dict[str, Any]]:
    from pvtlib._commands.oils import _cure
    from pvtlib._questions import problems_to_study  # too slow to load unless it is needed

    try:
        return problems_to_study(table, arguments.property, **_question(arguments))[:2]
    except InputError as error:
        raise InputError(f"{error}{_cure(arguments, table, needs)}") from None


def _parameters(arguments: Namespace, title: str) -> dict[str, Any]:
    constants = {name: _number(text) for name, text in arguments.set}
    return {
        "data": arguments.data,
        "title": title,
        "properties": arguments.property,
        **_question(arguments),
        "columns": dict(arguments.column),
        "units": dict(arguments.unit),
        "sheet": arguments.sheet or "",
        **(
            {"test": arguments.test, "test_sheet": arguments.test_sheet or ""}
            if arguments.test
            else {}
        ),
        **({"constants": constants} if constants else {}),
        **({"convert_basis": False} if arguments.keep_basis else {}),
        "result_units": arguments.units,
        "baselines": _baselines(arguments.baseline),
        **{key: getattr(arguments, key) for key in ("robust", "folds", "repeats", "seed", "jobs")},
    }


def _baselines(pairs: list[tuple[str, str]]) -> dict[str, str | list[str]]:
    by_property = {key: [method for own, method in pairs if own == key] for key, _ in pairs}
    return {key: given if len(given) > 1 else given[0] for key, given in by_property.items()}


def _number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
