"""The commands on a table of oils."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from pvtlib._commands._messages import tell
from pvtlib._commands._ranking_lines import ranking_lines
from pvtlib._commands._reading_lines import (
    cure_text,
    finding_lines,
    in_order,
    reading_lines,
    refusal_text,
)
from pvtlib._shared.files import refuse_to_overwrite, to_json
from pvtlib._shared.workbook import locate_data
from pvtlib.errors import InputError
from pvtlib.io import Finding, OilTable, Preview, preview_oils, write_findings
from pvtlib.lab import Screening, screen_oils, steps_to_separator_basis
from pvtlib.quantities import QUANTITIES, get_property

if TYPE_CHECKING:
    from pvtlib.learning import Model

_MOST_FINDINGS_IN_JSON = 1000


@contextmanager
def _about(arguments: Namespace, table: OilTable, needs: Sequence[str]) -> Iterator[None]:
    """Name the table in an error, and end with the command that gives what it lacks."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{table.name}: {error}{_cure(arguments, table, needs)}") from None


def _preview(arguments: Namespace, needs: Sequence[str], keep: Sequence[str] = ()) -> Preview:
    return preview_oils(
        arguments.data,
        columns=dict(arguments.column),
        units=dict(arguments.unit),
        sheet=arguments.sheet,
        constants=dict(arguments.set),
        needs=needs,
        keep=keep,
    )


def _cure(arguments: Namespace, table: OilTable, needs: Sequence[str]) -> str:
    """The command that gives those of `needs` that the table lacks."""
    if set(needs) <= set(table.data):
        return ""
    own = [column.name for column in table.columns if column.name not in QUANTITIES and column.unit]
    return cure_text(_preview(arguments, needs, own).problems, arguments.argv)


def _read(
    arguments: Namespace,
    needs: Sequence[str] = (),
    keep: Sequence[str] = (),
    widened: Callable[[OilTable], OilTable] = lambda table: table,
) -> tuple[OilTable, Screening]:
    """The table and all that is doubtful in it, which is also told. If it is refused, the
    message also names those of `needs` that it lacks. `widened` takes further columns."""
    if arguments.findings:
        models = getattr(arguments, "model", None)
        out = getattr(arguments, "out", None)
        if out and arguments.findings.resolve() == out.resolve():
            raise InputError("--findings and --out name the same file.")
        others = [*(models if isinstance(models, list) else [models]), out]
        refuse_to_overwrite(arguments.findings, locate_data(arguments.data), *filter(None, others))
    preview = _preview(arguments, needs, keep)
    if (table := preview.oils) is None:
        raise InputError(refusal_text(preview.name, preview.problems, arguments.argv))
    table = widened(table)
    screened = screen_oils(table.data)
    doubts = screened._replace(findings=in_order([*table.findings, *screened.findings]))
    notes = reading_lines(table, getattr(arguments, "units", "field"))
    lines = [*notes, *finding_lines(doubts.findings), *doubts.warnings]
    tell(*(f"{table.name}: {line}" for line in lines))
    if arguments.findings:
        write_findings(doubts.findings, arguments.findings)
    return table, doubts


def _tell_left_out(table: OilTable, left_out: list[Finding]) -> list[Finding]:
    """Those whose reason has not been told already."""
    told = {(finding.row, finding.reason) for finding in table.findings} if left_out else set()
    new = [finding for finding in left_out if (finding.row, finding.reason) not in told]
    tell(*(f"{table.name}: {line}" for line in finding_lines(new, "left out")))
    return new


def rank(arguments: Namespace) -> int:
    from pvtlib import learning
    from pvtlib._commands._saved_models import saved_models, score_models
    from pvtlib.learning._problems.curve import property_for

    key, asked = arguments.property, get_property(arguments.property)
    saved = saved_models(arguments.model, key)
    table, doubts = _read_for(arguments, [asked.column, *asked.needs], list(saved.values()))
    data, notes = (table.data, []) if arguments.keep_basis else steps_to_separator_basis(table.data)
    tell(*(f"{table.name}: {note}" for note in notes))
    target = property_for(data, key)
    needs = [target.column, *target.needs]
    with _about(arguments, table, needs):
        ranking = learning.rank(data, key)
        scored = score_models(saved, ranking, table.sha256)
    left_out = table.left_out(ranking.problem.X.index.union(ranking.problem.unscored), needs)
    unexplained = _tell_left_out(table, left_out)
    odd = ranking.findings(doubts.findings)
    tell(*(f"{table.name}: {line}" for line in finding_lines(odd)))
    cautions = [*ranking.warnings(), *scored.warnings]
    tell(*cautions, *ranking.problem.stand_ins)
    findings = in_order([*doubts.findings, *odd])
    if arguments.findings:
        write_findings(in_order([*findings, *unexplained]), arguments.findings)
    if arguments.json:
        account = {
            "rows_left_out": len(left_out),
            "left_out": [
                {"row": f.row, "reason": f.reason} for f in left_out[:_MOST_FINDINGS_IN_JSON]
            ],
            "warnings": [*doubts.warnings, *cautions],
            "n_findings": len(findings),
            "findings": [asdict(finding) for finding in findings[:_MOST_FINDINGS_IN_JSON]],
        }
        content: dict[str, Any] = ranking.to_dict() | account
        content["methods"] = scored.among(content["methods"])
        print(to_json(content), end="")
        return 0
    print(*ranking_lines(ranking, len(left_out), scored.among), sep="\n")
    return 0


def _read_for(
    arguments: Namespace, needs: Sequence[str], models: Sequence["Model"]
) -> tuple[OilTable, Screening]:
    """With those of the user's own columns that the models cannot do without."""
    own = [name for model in models for name in model._own_columns() if name in model.columns]
    return _read(arguments, needs, own)


def _with_own_columns(table: OilTable, model: "Model") -> OilTable:
    """Those that help a curve to estimate its anchors, if the table has them."""
    return table.keeping(name for name in model._own_columns() if name in table.headers)


def export(arguments: Namespace) -> int:
    from pvtlib.export import export_model
    from pvtlib.learning import has_gas_analysis, load_model

    name, oils = str(arguments.model), None
    is_a_name = name.isidentifier() and not arguments.model.is_file()
    model = name if is_a_name else load_model(arguments.model)
    refuse_to_overwrite(arguments.out, arguments.model, locate_data(arguments.data or ""))
    if arguments.data:
        table = _read_for(arguments, (), [] if isinstance(model, str) else [model])[0]
        oils = (table if isinstance(model, str) else _with_own_columns(table, model)).data
    export_model(model, arguments.out, oils, arguments.units)
    if is_a_name and name == "pb" and oils is not None and has_gas_analysis(oils).any():
        tell("No sheet can recombine a gas analysis, so these rows differ from `pvtlib predict`.")
    if arguments.data and arguments.out.suffix.lower() == ".py":
        tell("--data is not used: it fills a sheet's rows, and a Python file has none.")
    print(arguments.out)
    return 0
