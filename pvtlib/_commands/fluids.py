"""The commands on one fluid."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pvtlib._commands._messages import tell
from pvtlib._shared.files import refuse_to_overwrite, to_json
from pvtlib._shared.fluid_sources import holds_model
from pvtlib._shared.lab_labels import COLUMN_LABELS, experiment_name, label, number
from pvtlib._shared.notes import Kind, kind_of
from pvtlib.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from pvtlib.eos import Simulation, Tuning
    from pvtlib.tables import BlackOil

_WELL_TEST = ("api", "gas_gravity", "temperature_f", "rsb")
_MEASURED = {"pb": "pb_psia", "bob": "bob_rb_stb", "mu_ob": "mu_ob_cp", "mu_od": "mu_od_cp"}
_INERTS = {"n2": "y_n2", "co2": "y_co2", "h2s": "y_h2s"}
_NOTES_TO_TELL = (Kind.FAILED_CHECK, Kind.UNUSED_MODEL, Kind.REPAIR)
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
    choices = _choices(arguments)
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


def _choices(arguments: Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("temperature_f", "separator_test")}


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

    of_well_test = (*_WELL_TEST, *_MEASURED, *_INERTS, *_SEPARATOR, "method", "model")
    used = [name for name in of_well_test if getattr(arguments, name) not in (None, [])]
    if arguments.fluid and "temperature_f" in used:
        used.remove("temperature_f")  # an imported model may have none
    sources = [name for name in ("fluid", "lab_report") if getattr(arguments, name)]
    if len(sources) + bool(used) > 1:
        raise InputError(
            f"A table has one source, so these cannot go together: {_flags(sources + used)}."
        )
    options = {"highest_psia": arguments.max_pressure_psia, "salinity_ppm": arguments.salinity_ppm}
    if not arguments.fluid and (given := _tuning_flags(arguments)):
        raise InputError(f"{given} is for tuning an equation of state, and needs --fluid.")
    if sources:
        options |= _tuning_options(arguments)
        options |= {"as_measured": not arguments.fluid, "wet_gas": not arguments.dry_gas}
        options |= _choices(arguments)
        source = arguments.fluid or arguments.lab_report
        result = tables.from_file(source, output=arguments.out, on_note=tell, **options)
    elif arguments.separator_test is not None:
        raise InputError("--separator-test chooses from a report. Give --fluid or --lab-report.")
    else:
        result = _of_well_test(arguments, options)
    tables.write_table(result, arguments.out, arguments.units)
    tell(*(note for note in result.notes if kind_of(note) in _NOTES_TO_TELL))
    keywords = f"{'PVTG' if result.is_wet else 'PVDG'}, PVTW and DENSITY in {arguments.units} units"
    if result.oil.empty:
        print(f"{arguments.out}: {keywords}; the gas drops no liquid, so there is no PVTO.")
    else:
        saturation = result.saturation_pressure_psia
        print(f"{arguments.out}: PVTO, {keywords}; saturated at {saturation:.1f} psia.")
    return 0


def _of_well_test(arguments: Namespace, options: dict[str, Any]) -> "BlackOil":
    from pvtlib import tables
    from pvtlib.correlations.separator import correct_separator_test

    if missing := [name for name in _WELL_TEST if getattr(arguments, name) is None]:
        raise InputError(f"A table needs {_flags(missing)}; or else --fluid or --lab-report.")
    api, gravity, temperature, rsb = (getattr(arguments, name) for name in _WELL_TEST)
    separator = [value for name in _SEPARATOR if (value := getattr(arguments, name)) is not None]
    if len(separator) == 1:
        raise InputError(f"Give both of {_flags(_SEPARATOR)}, or neither.")
    if separator:
        rsb, gravity, *_ = correct_separator_test(rsb, gravity, api, *separator)
        tell(
            f"With the stock tank's gas, Rsb is {rsb:.1f} scf/STB and the gas gravity "
            f"{gravity:.3f}."
        )
    if arguments.model:
        from pvtlib.learning import load_model, model_files

        files = [file for path in arguments.model for file in model_files(path)]
        options["models"] = list(map(load_model, files))
        refuse_to_overwrite(arguments.out, *files)
    for flag, name in (_MEASURED | _INERTS).items():
        if getattr(arguments, flag) is not None:
            options[name] = getattr(arguments, flag)
    return tables.from_well_test(
        api, gravity, temperature, rsb, methods=dict(arguments.method), **options
    )
