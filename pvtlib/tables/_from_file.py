"""Tables from a fluid file or a saved fluid."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from pvtlib._shared.files import refuse_to_overwrite
from pvtlib._shared.fluid_sources import holds_model
from pvtlib._shared.lab_labels import label
from pvtlib._shared.lab_report import LabReport
from pvtlib.errors import InputError, TuningWarning
from pvtlib.tables._black_oil import BlackOil, noting_warnings
from pvtlib.tables._densities import with_density_check
from pvtlib.tables._from_fluid import from_fluid
from pvtlib.tables._from_report import from_lab_report

if TYPE_CHECKING:
    from pvtlib.eos import SavedFluid, Simulation


def from_file(
    source: str | Path,
    *,
    as_measured: bool = False,
    wet_gas: bool = True,
    separator_test: int | None = None,
    temperature_f: float | None = None,
    parameters: Sequence[str] | None = None,
    weights: Mapping[str, float] | None = None,
    output: Path | None = None,
    on_note: Callable[[str], object] = lambda note: None,
    **options: Any,
) -> BlackOil:
    """A black-oil table from a fluid file, a saved fluid or an Eclipse 300 file.

    A saved fluid is used as it is. A fluid file is tuned first, unless it has no composition or is
    wanted `as_measured`. The tuning's doubts become the table's.

    Parameters
    ----------
    source : str or Path
        The file, or a bundled fluid's name.
    as_measured : bool, optional
        Use the laboratory's own stages, as `from_lab_report` does, and no equation of state.
    wet_gas : bool, optional
        As for `from_fluid`.
    separator_test : int, optional
        Which of several separator tests to use, counting from 1.
    temperature_f : float, optional
        The reservoir's temperature, °F, for a fluid with no measurements.
    parameters, weights : optional
        For `eos.tune`.
    output : Path, optional
        Where the table will be written. It is refused if it is one of the source's own files.
    on_note : function, optional
        Is called with each note on the reading; `print` will do.
    **options
        For `from_fluid` or `from_lab_report`, such as `salinity_ppm`.

    Returns
    -------
    BlackOil
        The table, in field units.

    Examples
    --------
    >>> from pvtlib import tables
    >>> round(tables.from_file("niger_delta", as_measured=True).saturation_pressure_psia)
    3749
    """
    choices: dict[str, Any] = {"separator_test": separator_test, "temperature_f": temperature_f}
    if holds_model(source):
        from pvtlib import eos  # numba is slow to import

        report, saved = eos.open_fluid(source, **choices)
    else:
        from pvtlib.io import read_lab_report  # a well test need not wait for the readers

        report, saved = read_lab_report(source).with_choices(**choices), None
    if output:
        refuse_to_overwrite(Path(output), Path(source), *report.files)
    for note in report.notes:
        on_note(note)
    as_measured = as_measured or (report.composition.empty and not saved)
    is_tuned = not (as_measured or saved) and bool(report.saturation_pressure_psia or report.tables)
    if (parameters or weights) and not is_tuned:
        raise InputError(
            "Weights and parameters are for tuning, which needs a fluid file with a composition "
            "and measurements. A saved fluid is used as it is."
        )
    if as_measured:
        return from_lab_report(report, **options)
    tuning = {"parameters": parameters, "weights": weights} if is_tuned else None
    return _from_model(report, saved, tuning, options | {"wet_gas": wet_gas})


@noting_warnings
def _from_model(
    report: LabReport,
    saved: "SavedFluid | None",
    tuning: dict[str, Any] | None,
    options: dict[str, Any],
) -> BlackOil:
    from pvtlib import eos

    run, notes, errors = None, list[str](), pd.Series(dtype=float)
    if tuning:
        run = eos.tune(report, **tuning).after
    elif saved and (report.saturation_pressure_psia or report.tables):
        run = saved.simulate()
        for doubt in (saved.tuning or {}).get("doubts", ()):
            warnings.warn(doubt, TuningWarning, stacklevel=2)
    if run:
        fluid, errors = run.fluid, run.errors()["error"]
        # Reserves rest on the chosen separator test, so the other tests are not averaged with it.
        experiments = errors.index.get_level_values("experiment")
        errors = errors[~experiments.str.match("separator_test|separator_totals_")]
        errors = errors.groupby(level="quantity", sort=False).mean()
    elif saved:
        fluid = saved.fluid
    else:  # not simulated, since a dry gas has no saturation point to start from
        fluid = eos.characterise(report.composition, equation=report.equation)
    listed = ", ".join(
        f"{label(name).split(' (')[0]} {error:.1f}" for name, error in errors.items()
    )
    fit = f"Its mean errors against the report, in per cent or points: {listed}."
    if "oil_viscosity_cp" not in errors:
        notes.append("Its viscosities are untuned, and may be off by a factor of two.")
    notes.insert(0, fit if listed else "The fluid is not tuned to any measurement.")
    if saved and report.composition.empty:
        notes = ["The model is used as it was imported.", *(f"{n}." for n in report.notes)]
    note = " ".join([f"{report.name}.", *notes])
    table = from_fluid(fluid, report.temperature_f, report.separator_stages, note=note, **options)
    if run and not table.oil.empty:
        table = _with_measured_co(table, run)
    return with_density_check(table, report)


def _with_measured_co(table: BlackOil, run: "Simulation") -> BlackOil:
    """A cubic equation can seldom meet co with the rest, and it alone sets how fast an
    undersaturated reservoir's pressure falls."""
    co = next((series for series in run.series() if series.quantity == "co_per_psi"), None)
    if co is None:
        return table
    factor = float(co.measured[0] / co.simulated[0])
    bo = table.oil["bo_rb_stb"]
    saturated = bo.groupby(table.oil["rs_scf_stb"]).transform("first")
    oil = table.oil.assign(bo_rb_stb=saturated * (bo / saturated) ** factor)
    note = f"Above Pb: the equation's co times {factor:.2f}, to meet the measured co."
    return replace(table, oil=oil, notes=(*table.notes, note))
