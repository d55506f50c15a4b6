"""The command that adds estimates to each row of a table."""

import warnings
from argparse import Namespace
from collections.abc import Sequence

import pandas as pd

from pvtlib import surrogates
from pvtlib._commands._messages import ANALYSIS_NOT_USED, tell
from pvtlib._commands._ranking_lines import curve_lines, field_lines
from pvtlib._commands.oils import _about, _read_for, _tell_left_out, _with_own_columns
from pvtlib._shared.files import names_a_workbook, refuse_to_overwrite
from pvtlib._shared.restating import system_of_columns
from pvtlib._shared.text import row_list
from pvtlib._shared.workbook import locate_data
from pvtlib.errors import InputError, unknown_name
from pvtlib.io import OilTable, write_with_results
from pvtlib.lab import Screening
from pvtlib.learning import Model, has_gas_analysis, load_model, model_files
from pvtlib.quantities import CURVES, PROPERTIES, RECOMBINED_PB, Property, get_property
from pvtlib.surrogates._prediction import Part, in_order, parts, uses
from pvtlib.units import shown_unit

_IN_ORDER = ("pb", "rs", "bob", "rho_ob", "mu_od", "mu_ob", "bo", "co", "mu_o", "rho_o")


def predict(arguments: Namespace) -> int:
    files = model_files(arguments.model) if arguments.model else []
    models = list(map(load_model, files))
    named = _named(arguments, models)
    names_a_workbook(arguments.out)  # refuses the name of any other spreadsheet
    refuse_to_overwrite(arguments.out, *filter(None, [locate_data(arguments.data), *files]))
    needs = [name for asked in named.values() for name in asked.needs]
    table, doubts = _read_for(arguments, needs, [m for m in models if m.property_key in named])
    for model in models:
        table = _with_own_columns(table, model)
    results, lines = [], []
    for asked in (named or _possible(table, models)).values():
        with _about(arguments, table, asked.needs):
            found = parts(table.data, asked.key, models)
        is_own = any(m.property_key == asked.key for m in models)
        is_own = is_own or any(uses(part.model, models) for part in found)
        if named and models and not is_own:
            keys = ", ".join(other.property_key for other in models)
            raise InputError(f"{arguments.model} predicts {keys}, not {asked.key}.")
        with _about(arguments, table, found[0].model.target.property.needs):
            own = _estimates(table, asked.key, models, found, doubts)
        own, line = _in_units(own, asked, arguments.units, table)
        results.append(own)
        lines.append(line + (" It is the bundled model's." if models and not is_own else ""))
    write_with_results(table, pd.concat(results, axis=1), arguments.out)
    print(*(f"{arguments.out}: {line}" for line in lines), sep="\n")
    return 0


def _named(arguments: Namespace, models: Sequence[Model]) -> dict[str, Property]:
    """The properties that were named, or else that of the only model."""
    known = {model.property_key: model.target.property for model in models}
    headers = {own.column: key for key, own in known.items() if key not in PROPERTIES | CURVES}
    named = {}
    for typed in (name for text in arguments.property for name in _split(text, headers)):
        key = headers.get(typed, typed)
        if models and key not in (*known, *PROPERTIES, *CURVES):
            raise unknown_name("property", key, known)
        named[key] = known.get(key) or get_property(key)
    return named or (known if len(known) == 1 else {})


def _split(text: str, headers: dict[str, str]) -> list[str]:
    return [text] if text in headers else [name.strip() for name in text.split(",")]


def _possible(table: OilTable, models: Sequence[Model]) -> dict[str, Property]:
    """Every property for which the table has the columns."""
    wanted = {key: get_property(key) for key in _IN_ORDER}
    wanted |= {model.property_key: model.target.property for model in models}
    found, refusals = {}, {}
    for key, asked in wanted.items():
        try:
            with warnings.catch_warnings(action="ignore"):
                surrogates.predict(table.data[:1000], key, models)
            found[key] = asked
        except InputError as error:
            refusals[key] = error
    if not found:
        raise InputError(f"{table.name}: nothing can be estimated. {refusals['pb']}")
    if refusals:
        tell(f"Not estimated, for want of a column: {', '.join(refusals)}. --property says which.")
    return found


def _estimates(
    table: OilTable, key: str, models: Sequence[Model], found: list[Part], doubts: Screening
) -> pd.DataFrame:
    """With a column of notes, and one on the field, if there is anything to say."""
    for part in (part for part in found if part.model.property_key == key):
        tell(*curve_lines(part.model, part.table, bool(models)))
    with warnings.catch_warnings(record=True) as caught:
        results = surrogates.predict(table.data, key, models)
    tell(*(warning.message for warning in caught))
    model = found[-1].model
    is_analysed = key == "pb" and "y_c1" in table.data
    if is_analysed and uses(model, models) and RECOMBINED_PB not in model.domain:
        tell("This model does not recombine the gas analysis. Without --model, predict does.")
    if key in CURVES and (has_gas_analysis(table.data) & _lacks_pb(table.data)).any():
        tell(ANALYSIS_NOT_USED)
    results.loc[doubts.doubted_inputs(key), f"{key}_in_domain"] = False
    answered = results[f"{key}_pred"].notna()
    read = [
        name for part in found for name in (*part.model.target.property.needs, *part.model.columns)
    ]
    read = [name for name in dict.fromkeys(read) if name in table.data]
    _tell_left_out(table, table.left_out(results.index[answered], read))
    if results[f"{key}_low"][answered].isna().any():
        tell("This model has no interval: it was tested on too few oils, or failed on too many.")
    remarks = in_order(found, [_remarks(part, results[part.rows]) for part in found], key)
    remarks = remarks.fillna("").where(answered, "")
    return results.join(remarks.loc[:, (remarks != "").any()])


def _lacks_pb(oils: pd.DataFrame) -> pd.Series:
    return oils.reindex(columns=["pb_psia"])["pb_psia"].isna()


def _remarks(part: Part, results: pd.DataFrame) -> pd.DataFrame:
    model, oils = part.model, part.table
    key, remarks = model.property_key, pd.DataFrame(index=oils.index)
    is_wide = model._unusually_wide(oils, results)
    if key == "rs" and not model.target.sides and {"pressure_psia", "rsb_scf_stb"} <= set(oils):
        is_given = oils[["pressure_psia", "rsb_scf_stb"]].notna().all(axis=1)
        remarks["rs_note"] = model.notes(oils).mask(is_given, "Rsb from Pb, not the given Rsb")
    elif model.method == "matched" and not model.training:
        remarks[f"{key}_note"] = "on a curve through this oil's measured viscosities"
    elif model.stand_ins or model.target.property.anchors or is_wide.any():
        notes = model.notes(oils)
        notes[is_wide] = (notes[is_wide] + "; the interval is unusually wide").str.lstrip("; ")
        remarks[notes.name] = notes
    if is_wide.any():
        tell(f"The interval of {key} is unusually wide for {row_list(oils.index[is_wide])}.")
    if fields := model._knows_fields():
        kinds = remarks[f"{key}_interval"] = model.intervals_used(oils)
        tell(*field_lines(kinds, fields, model.training.get("for_a_new_field")))
    return remarks


def _in_units(
    results: pd.DataFrame, asked: Property, units: str, table: OilTable
) -> tuple[pd.DataFrame, str]:
    """The results as they are written, and a line on them."""
    key, dimension = asked.key, asked.quantity.dimension
    answered, inside = results[f"{key}_pred"].notna(), results[f"{key}_in_domain"]
    unit, suffix = shown_unit(dimension, units), ""
    if units != "field" and unit.name:  # a name never changes its unit
        values, suffix = list(results.columns[:3]), f"_{unit.in_a_name}"
        results[values] = unit.from_field(results[values])
        results = results.rename(columns={name: name + suffix for name in values})
    elif unit.name != shown_unit(dimension, "metric").name and _is_metric(table):
        results[f"{key}_unit"] = unit.name
        tell(f"The table is metric, but {key}_pred is in {unit.name}. --units metric changes that.")
    in_unit = unit.name or f"the unit of {asked.column!r}"
    return results, (
        f"{key}_pred{suffix}, in {in_unit}, for {answered.sum()} of {len(results)} rows; "
        f"{(answered & ~inside).sum()} of those lie outside the model's domain."
    )


def _is_metric(table: OilTable) -> bool:
    units = ((column.name, column.unit.name) for column in table.columns if column.unit)
    return system_of_columns(units) == "metric"
