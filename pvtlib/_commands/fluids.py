"""The commands on one fluid."""

import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pvtlib._commands._messages import ANALYSIS_NOT_USED, tell
from pvtlib._commands._values import flag_values
from pvtlib._shared.files import names_a_workbook, refuse_to_overwrite, to_json
from pvtlib._shared.fluid_sources import holds_model
from pvtlib._shared.lab_labels import COLUMN_LABELS, experiment_name, label, number
from pvtlib._shared.notes import Kind, kind_of
from pvtlib._shared.restating import in_units
from pvtlib._shared.text import count
from pvtlib._shared.workbook import locate_data
from pvtlib.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from pvtlib.eos import Simulation, Tuning
    from pvtlib.tables import BlackOil

_FLAGS = {
    "api": "--api",
    "gas_gravity": "--gas-gravity",
    "temperature_f": "--temperature",
    "rsb_scf_stb": "--rsb",
}
_OF_ANY_SOURCE = {"pressure_psia": "highest_psia", "salinity_ppm": "salinity_ppm"}
_READING = ("column", "unit", "set", "sheet", "findings")
_NOTES_TO_TELL = (Kind.FAILED_CHECK, Kind.UNUSED_MODEL, Kind.REPAIR, Kind.LIMIT)
_SEPARATOR = ("separator_pressure_psia", "separator_temperature_f")


def simulate(arguments: Namespace) -> int:
    if arguments.json and arguments.units != "field":
        raise InputError("The JSON's keys name their field units. Drop --json or --units.")
    ending = arguments.save and arguments.save.suffix.lower()
    if ending not in (None, ".json", ".e300"):
        raise InputError(
            f"{arguments.save}: a fluid is saved as JSON or for Eclipse 300. Give --save a .json "
            "name, or one that ends in .e300."
        )
    if arguments.save_units and ending != ".e300":
        raise InputError("--save-units is for an Eclipse 300 file. Give --save NAME.e300.")
    choices = _choices(arguments, flag_values(arguments))
    from pvtlib.io import read_lab_report

    # A report is read first, so that a fault in it is told before numba's slow import.
    lab = None if holds_model(arguments.fluid) else read_lab_report(arguments.fluid)
    from pvtlib import eos

    report, saved = (
        (lab.with_choices(**choices), None) if lab else eos.open_fluid(arguments.fluid, **choices)
    )
    if saved and report.composition.empty and (arguments.tune or arguments.equation):
        raise InputError(
            f"{Path(arguments.fluid).name} is a finished model with no measurements, and is used "
            "as it is. Drop --tune and --equation."
        )
    if arguments.save:
        refuse_to_overwrite(arguments.save, Path(arguments.fluid), *report.files)
    if saved and arguments.equation and not arguments.tune:
        raise InputError("A saved fluid has its own equation. Add --tune to fit another.")
    if not arguments.tune and (given := _tuning_flags(arguments)):
        raise InputError(f"{given} is for tuning. Add --tune.")
    tell(*report.notes)
    report = replace(report, equation=arguments.equation or report.equation)
    try:
        tuning = eos.tune(report, **_tuning_options(arguments)) if arguments.tune else None
        run = tuning.after if tuning else saved.simulate() if saved else eos.simulate(report)
    except InputError as error:
        raise InputError(f"{Path(arguments.fluid).name}: {error}") from None
    if arguments.save:
        result = tuning or saved or run
        eos.save_fluid(result, arguments.save, units=arguments.save_units or "metric")
    if arguments.json:
        print(to_json(run.to_dict() | {"tuning": tuning and tuning.to_dict()}), end="")
    else:
        _print_simulation(run, tuning, arguments.units)
    return 0


def _choices(arguments: Namespace, values: Mapping[str, float]) -> dict[str, Any]:
    return {
        "temperature_f": values.get("temperature_f"),
        "separator_test": arguments.separator_test,
    }


def _print_table(
    title: str, table: "pd.DataFrame", totals: Mapping[str, float], units: str
) -> None:
    shown = table[[column for column in table if column in COLUMN_LABELS]]
    formats = {column: partial(number, column, system=units) for column in shown}
    headers = [label(column, units) for column in shown]
    print(f"\n{title}")
    print(shown.to_string(index=False, na_rep="", formatters=formats, header=headers))
    if listed := [f"{label(k, units)} {number(k, v, units)}" for k, v in totals.items()]:
        print(f"Totals: {', '.join(listed)}")


def _tuning_flags(arguments: Namespace) -> str:
    return _flags(name for name in ("weight", "parameters") if getattr(arguments, name))


def _tuning_options(arguments: Namespace) -> dict[str, Any]:
    names = arguments.parameters and arguments.parameters.replace(",", " ").split()
    return {"parameters": names or None, "weights": dict(arguments.weight)}


def _print_simulation(run: "Simulation", tuning: "Tuning | None", units: str) -> None:
    print(f"{run.report.name}: {run.describe(units)}")
    for name, table in run.tables.items():
        title, is_separator = experiment_name(name), name == "separator_test"
        if is_separator and run.other_separator_tests:
            title += f", test {run.report.chosen_separator_test} (chosen)"
        _print_table(title, table, run.separator_totals if is_separator else {}, units)
        for place, test in run.other_separator_tests.items() if is_separator else ():
            _print_table(experiment_name(f"{name}_{place}"), test.stages, test.totals, units)
    errors = run.errors()
    if tuning:
        errors.insert(1, "untuned", tuning.before.errors()["error"])
    if len(errors):
        print("\nMean absolute error, in per cent (in points for a percentage)")
        print(errors.to_string(float_format="{:.2f}".format))
    if tuning:
        print("\nTuned parameters")
        print(tuning.table().drop(columns="label").to_string(float_format="{:.3f}".format))


def check(arguments: Namespace) -> int:
    from pvtlib.io import read_lab_report
    from pvtlib.lab import check_report

    report = read_lab_report(arguments.fluid)
    tell(*report.notes)
    checks = check_report(report)
    if arguments.json:
        print(to_json({"checks": [check._asdict() for check in checks]}), end="")
    else:
        print(*(f"{c.verdict:<12} {c.name}. {c.reason}" for c in checks), sep="\n")
    return 0


def _flags(names: Any) -> str:
    return ", ".join(f"--{name.replace('_', '-')}" for name in names)


def table(arguments: Namespace) -> int:
    from pvtlib import tables

    _check_table_flags(arguments)
    names_a_workbook(arguments.out)  # so that a name is refused before a fluid is tuned
    values = flag_values(arguments)
    options: dict[str, Any] = {
        option: values.pop(name) for name, option in _OF_ANY_SOURCE.items() if name in values
    }
    # Read first, since a message about a column is in that column's own unit.
    oils = _read_oils(arguments) if arguments.data else None
    result: BlackOil | dict[str, BlackOil]
    with _speaking_in(arguments.units) as say:
        if oils is not None:
            options |= _correlation_options(arguments)
            result = tables.from_oils(oils, dead_oil=arguments.dead_oil, **options)
        elif source := arguments.fluid or arguments.lab_report:
            options |= _tuning_options(arguments) | _choices(arguments, values)
            options |= {"as_measured": not arguments.fluid, "wet_gas": not arguments.dry_gas}
            result = tables.from_file(source, output=arguments.out, on_note=say, **options)
            result = tables.without_free_gas(result) if arguments.dead_oil else result
        else:
            result = _of_well_test(arguments, values, options, say)
        tables.write_table(result, arguments.out, arguments.units)
    _print_tables(result, arguments.out, arguments.units)
    return 0


@contextmanager
def _speaking_in(system: str) -> Iterator[Callable[[str], None]]:
    """Errors and warnings are restated in these units, as is what the given function is told."""
    show = warnings.showwarning
    with warnings.catch_warnings():
        warnings.showwarning = lambda text, *rest: show(in_units(str(text), system), *rest)
        try:
            yield lambda line: tell(in_units(line, system))
        except InputError as error:
            raise InputError(in_units(str(error), system)) from None


def _check_table_flags(arguments: Namespace) -> None:
    named = {"--oils": arguments.data, "--fluid": arguments.fluid}
    named["--lab-report"] = arguments.lab_report
    sources = [flag for flag, source in named.items() if source]
    # An imported model may have no temperature.
    shared = [*_OF_ANY_SOURCE, "temperature_f"] if arguments.fluid else _OF_ANY_SOURCE
    used = [flag for name, flag, _ in arguments.values if name not in shared]
    if not arguments.data:
        used += [f"--{name}" for name in ("method", "model") if getattr(arguments, name)]
    if len(sources) + bool(used) > 1:
        hint = " What the oils lack is given with --set." if arguments.data and used else ""
        listed = ", ".join(sources + used)
        raise InputError(f"A table has one source, so these cannot go together: {listed}.{hint}")
    if not arguments.fluid and (given := _tuning_flags(arguments)):
        raise InputError(f"{given} is for tuning an equation of state, and needs --fluid.")
    if not arguments.data and (given := _flags(n for n in _READING if getattr(arguments, n))):
        raise InputError(f"{given} is for reading a table of oils, and needs --oils.")
    if arguments.separator_test is not None and not (arguments.fluid or arguments.lab_report):
        raise InputError("--separator-test chooses from a report. Give --fluid or --lab-report.")
    if arguments.dead_oil and arguments.fluid:
        raise InputError("--dead-oil takes a well test, --oils or --lab-report, and not --fluid.")


def _read_oils(arguments: Namespace) -> "pd.DataFrame":
    from pvtlib._commands.oils import _about, _read
    from pvtlib._shared.columns import require_columns
    from pvtlib.lab import steps_to_separator_basis
    from pvtlib.tables._from_oils import inputs_of

    refuse_to_overwrite(arguments.out, locate_data(arguments.data))
    oils, _ = _read(arguments, inputs_of((), arguments.dead_oil)[0])
    needed, optional = inputs_of(oils.data, arguments.dead_oil)
    with _about(arguments, oils, needed):
        require_columns(oils.data, needed, "A simulator's table")
    no_oils = [finding.row for finding in oils.findings if finding.set_aside and not finding.column]
    data, notes = steps_to_separator_basis(oils.data.drop(index=no_oils))
    if "y_c1" in data and data.reindex(columns=["pb_psia"]).isna().any(axis=None):
        notes.append(ANALYSIS_NOT_USED)
    if "mu_od_cp" in data and data["mu_od_cp"].isna().any():
        from pvtlib.surrogates._own_oil import with_own_dead_oil  # slow to load

        data = with_own_dead_oil(data)
    used = (*needed, *optional, *_SEPARATOR)
    if unused := [repr(c.header) for c in oils.columns if c.unit and c.name not in used]:
        notes.append(f"The tables are not made to pass through {', '.join(unused)}.")
    tell(*(f"{oils.name}: {note}" for note in notes))
    return data


def _correlation_options(arguments: Namespace) -> dict[str, Any]:
    options: dict[str, Any] = {"methods": dict(arguments.method)}
    if arguments.model:
        from pvtlib.learning import load_model, model_files

        files = [file for path in arguments.model for file in model_files(path)]
        options["models"] = list(map(load_model, files))
        refuse_to_overwrite(arguments.out, *files)
    return options


def _of_well_test(
    arguments: Namespace,
    values: dict[str, float],
    options: dict[str, Any],
    say: Callable[[str], None],
) -> "BlackOil":
    from pvtlib.correlations.separator import correct_separator_test
    from pvtlib.tables._from_oils import from_values, inputs_of

    needed, optional = inputs_of(values, arguments.dead_oil)
    if missing := ", ".join(flag for n, flag in _FLAGS.items() if n in needed and n not in values):
        raise InputError(f"A table needs {missing}; or else --oils, --fluid or --lab-report.")
    if "rsb_scf_stb" not in needed and (extra := values.keys() - {*needed, *optional}):
        flags = ", ".join(flag for name, flag, _ in arguments.values if name in extra)
        raise InputError(f"An oil without gas has no use for {flags}. Drop that, or give --rsb.")
    separator = [values.pop(name) for name in _SEPARATOR if name in values]
    if len(separator) == 1:
        raise InputError(
            "Give both of --separator-pressure and --separator-temperature, or neither."
        )
    if separator:
        rsb, gravity, *_ = correct_separator_test(
            values["rsb_scf_stb"], values["gas_gravity"], values["api"], *separator
        )
        values |= {"rsb_scf_stb": rsb, "gas_gravity": gravity}
        say(
            f"With the stock tank's gas, Rsb is {rsb:.1f} scf/STB and the gas gravity "
            f"{gravity:.3f}."
        )
    return from_values(values, arguments.dead_oil, **options, **_correlation_options(arguments))


def _print_tables(result: "BlackOil | dict[str, BlackOil]", path: Path, units: str) -> None:
    from pvtlib.tables._eclipse import keywords_of

    regions = result if isinstance(result, dict) else {"": result}
    for name, one in regions.items():
        told = (in_units(note, units) for note in one.notes if kind_of(note) in _NOTES_TO_TELL)
        tell(*(f"{name}: {note}" if name else note for note in told))
    *keywords, last = keywords_of(one)
    start = f"{path}: {', '.join(keywords)} and {last} in {units} units"
    if isinstance(result, dict):
        print(f"{start}, for {count(len(result), 'region')}.")
        for place, (name, one) in enumerate(result.items(), 1):
            print(f"Region {place}: {name}; {in_units(_state(one), units)}.")
    else:
        print(f"{start}; {in_units(_state(result), units)}.")


def _state(table: "BlackOil") -> str:
    if table.oil.empty:
        return "the gas drops no liquid, so there is no PVTO"
    start = "the oil's rows start" if table.is_dead else "saturated"
    return f"{start} at {table.saturation_pressure_psia:.1f} psia"
