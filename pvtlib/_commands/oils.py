"""The commands on a table of oils."""

import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from pvtlib._commands._messages import tell
from pvtlib._commands._ranking_lines import curve_lines, field_lines, ranking_lines
from pvtlib._commands._reading_lines import (
    cure_text,
    finding_lines,
    in_order,
    reading_lines,
    refusal_text,
)
from pvtlib._shared.files import refuse_to_overwrite, to_json
from pvtlib._shared.text import row_list
from pvtlib._shared.workbook import locate_data
from pvtlib.errors import InputError, unknown_name
from pvtlib.io import Finding, OilTable, Preview, preview_oils, write_findings, write_with_results
from pvtlib.lab import Screening, screen_oils, steps_to_separator_basis
from pvtlib.quantities import CURVES, PROPERTIES, QUANTITIES, RECOMBINED_PB, Property, get_property
from pvtlib.units import shown_unit

if TYPE_CHECKING:
    from pandas import DataFrame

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
        others = [
            *(models if isinstance(models, list) else [models]),
            getattr(arguments, "out", None),
        ]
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


def _to_predict(arguments: Namespace, models: list["Model"]) -> Property:
    """The property that was named, or else that of the only model."""
    known = {model.property_key: model.target.property for model in models}
    for key, asked in known.items():
        is_own_header = key not in PROPERTIES | CURVES and arguments.property == asked.column
        if arguments.property == key or is_own_header:
            return asked
    if arguments.property:
        if models and arguments.property not in PROPERTIES | CURVES:
            raise unknown_name("property", arguments.property, known)
        return get_property(arguments.property)
    if len(known) == 1:
        return next(iter(known.values()))
    if known:
        raise InputError(f"{arguments.model} predicts {', '.join(known)}. Choose with --property.")
    raise InputError("Give --property, such as pb, or a --model that `pvtlib analyze` wrote.")


def _read_for(
    arguments: Namespace, needs: Sequence[str], models: Sequence["Model"]
) -> tuple[OilTable, Screening]:
    """With those of the user's own columns that the models cannot do without."""
    own = [name for model in models for name in model._own_columns() if name in model.columns]
    return _read(arguments, needs, own)


def _with_own_columns(table: OilTable, model: "Model") -> OilTable:
    """Those that help a curve to estimate its anchors, if the table has them."""
    return table.keeping(name for name in model._own_columns() if name in table.headers)


def _with_remarks(results: "DataFrame", model: "Model", oils: "DataFrame") -> "DataFrame":
    """With a column of notes, and one on the field, if there is anything to say."""
    key = model.property_key
    answered = results[f"{key}_pred"].notna()
    is_wide = model._unusually_wide(oils, results)
    if model.stand_ins or model.target.property.anchors or is_wide.any():
        notes = model.notes(oils).where(answered, "")
        notes[is_wide] = (notes[is_wide] + "; the interval is unusually wide").str.lstrip("; ")
        results = results.join(notes) if notes.any() else results
    if is_wide.any():
        tell(f"The interval is unusually wide for {row_list(oils.index[is_wide])}.")
    if fields := model._knows_fields():
        kinds = model.intervals_used(oils).where(answered, "")
        results = results.join(kinds)
        tell(*field_lines(kinds, fields, model.training.get("for_a_new_field")))
    return results


def predict(arguments: Namespace) -> int:
    from pvtlib import surrogates
    from pvtlib.learning import load_model, model_files

    files = model_files(arguments.model) if arguments.model else []
    models = list(map(load_model, files))
    asked = _to_predict(arguments, models)
    key = asked.key
    if arguments.out.suffix.lower() in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise InputError(f"{arguments.out}: predict writes CSV or xlsx. Give --out such a name.")
    refuse_to_overwrite(arguments.out, *filter(None, [locate_data(arguments.data), *files]))
    if arguments.findings and arguments.findings.resolve() == arguments.out.resolve():
        raise InputError("--findings and --out name the same file.")
    table, doubts = _read_for(arguments, asked.needs, [m for m in models if m.property_key == key])
    if not (model := surrogates.model_for(table.data, key, models)):
        keys = ", ".join(other.property_key for other in models)
        raise InputError(f"{arguments.model} predicts {keys}, not {key}.")
    target = model.target.property
    table = _with_own_columns(table, model)
    tell(*curve_lines(model, table.data, bool(models)))
    with _about(arguments, table, target.needs), warnings.catch_warnings(record=True) as caught:
        results = (
            model.predict(table.data) if arguments.model else surrogates.predict(table.data, key)
        )
    tell(*(warning.message for warning in caught))
    if (
        arguments.model
        and key == "pb"
        and "y_c1" in table.data
        and RECOMBINED_PB not in model.domain
    ):
        tell("This model does not recombine the gas analysis. Without --model, predict does.")
    results.loc[doubts.doubted_inputs(key), f"{key}_in_domain"] = False
    answered, inside = results[f"{key}_pred"].notna(), results[f"{key}_in_domain"]
    results = _with_remarks(results, model, table.data)
    _tell_left_out(
        table,
        table.left_out(
            results.index[answered],
            [name for name in dict.fromkeys([*target.needs, *model.columns]) if name in table.data],
        ),
    )
    unit, suffix = shown_unit(target.quantity.dimension, arguments.units), ""
    if arguments.units != "field" and unit.name:  # a name never changes its unit
        values, suffix = list(results.columns[:3]), f"_{unit.in_a_name}"
        results[values] = unit.from_field(results[values])
        results = results.rename(columns={name: name + suffix for name in values})
    write_with_results(table, results, arguments.out)
    if results.iloc[:, 1][answered].isna().any():
        tell("This model has no interval: it was tested on too few oils, or failed on too many.")
    in_unit = unit.name or f"the unit of {target.column!r}"
    print(
        f"{arguments.out}: {key}_pred{suffix}, in {in_unit}, for {answered.sum()} of "
        f"{len(results)} rows; {(answered & ~inside).sum()} of those lie "
        "outside the model's domain."
    )
    return 0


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
