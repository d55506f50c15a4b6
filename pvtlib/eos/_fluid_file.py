"""Saving and opening fluids: as versioned JSON (docs/fluids.md), or for Eclipse 300."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from pvtlib import __version__
from pvtlib._shared.files import read_versioned, refuse_to_overwrite, to_json, write_text
from pvtlib._shared.fluid_sources import holds_model, is_e300
from pvtlib._shared.lab_report import LabReport, SeparatorTest
from pvtlib._shared.result import Result
from pvtlib.eos._e300_reading import read_e300
from pvtlib.eos._e300_writing import e300_text
from pvtlib.eos._fluid import CONSTANTS, OMEGAS, Fluid
from pvtlib.eos._simulation import Simulation, records, separator_records, simulate
from pvtlib.eos._tuning import Tuning
from pvtlib.errors import InputError
from pvtlib.io import read_lab_report

_FORMAT = "pvtlib-fluid"
_VERSION = 2
_REPORT_SCALARS = ("name", "temperature_f", "saturation_pressure_psia", "residual_oil_density_g_cc")


@dataclass(frozen=True, repr=False)
class SavedFluid(Result):
    """`tuning` is the record of how it was fitted, or None if it was not.

    The `report` of an imported model has only its temperature, and `notes` on the reading.
    """

    fluid: Fluid
    report: LabReport
    bleed: float
    tuning: dict[str, Any] | None

    def simulate(self) -> Simulation:
        return simulate(self.report, self.fluid, bleed=self.bleed)

    def table(self) -> pd.DataFrame:
        return self.fluid.table()


def save_fluid(
    result: Tuning | Simulation | SavedFluid | Fluid,
    path: str | Path,
    *,
    temperature_f: float | None = None,
    units: str = "metric",
) -> None:
    """Write a fluid to a file, which `load_fluid` opens.

    Parameters
    ----------
    result : Tuning, Simulation, SavedFluid or Fluid
        What to save.
    path : str or Path
        A name that ends in .e300 gets Eclipse 300 keywords. Any other gets JSON, which holds the
        measurements too, and needs no other file.
    temperature_f : float, optional
        The reservoir's temperature, °F. A plain `Fluid` has none unless you give it.
    units : str, optional
        "metric" or "field", for an Eclipse 300 file.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.save_fluid(oil, "oil.e300", temperature_f=200, units="field")
    """
    path = Path(path)
    saved = _at(_as_saved(result, path.stem), temperature_f)
    fluid, report = saved.fluid, saved.report
    refuse_to_overwrite(path, *report.files)
    if path.suffix.lower() == ".e300":
        write_text(path, e300_text(fluid, report.name, report.temperature_f, units))
    else:
        write_text(path, to_json(_content(saved)))


def _as_saved(result: Tuning | Simulation | SavedFluid | Fluid, name: str) -> SavedFluid:
    if isinstance(result, Tuning):
        return replace(_as_saved(result.after, name), tuning=result.to_dict())
    if isinstance(result, Simulation):
        return SavedFluid(result.fluid, result.report, result.bleed, None)
    if isinstance(result, Fluid):
        report = LabReport(name, math.nan, pd.DataFrame(), equation=result.equation)
        return SavedFluid(result, report, 0.0, None)
    if not isinstance(result, SavedFluid):
        raise InputError(
            f"A {type(result).__name__} cannot be saved as a fluid. Give a Fluid, or the result of "
            "tune, simulate or load_fluid."
        )
    return result


def _at(saved: SavedFluid, temperature_f: float | None) -> SavedFluid:
    return replace(saved, report=saved.report.with_choices(temperature_f=temperature_f))


def _content(saved: SavedFluid) -> dict[str, Any]:
    fluid, report = saved.fluid, saved.report
    return {
        "format": _FORMAT,
        "format_version": _VERSION,
        "pvtlib": __version__,
        "equation": fluid.equation,
        "components": records(fluid.table().reset_index()),
        "kij": fluid.kij.tolist(),
        "lbc": fluid.lbc.tolist(),
        "heavy_oil": fluid.heavy_oil,
        "bleed": saved.bleed,
        "tuning": saved.tuning,
        "report": {
            **{name: getattr(report, name) for name in _REPORT_SCALARS},
            "temperature_f": None if math.isnan(report.temperature_f) else report.temperature_f,
            "composition": records(report.composition),
            "tables": {name: records(table) for name, table in report.tables.items()},
            "separator_totals": dict(report.separator_totals),
            "separator_sample": dict(report.separator_sample),
            "saturation_kind": report.saturation_kind,
            "tuning": dict(report.tuning),
            "swelling_gas": dict(report.swelling_gas),
            "chosen_separator_test": report.chosen_separator_test,
            "other_separator_tests": separator_records(report.other_separator_tests),
        },
    }


def load_fluid(path: str | Path, *, temperature_f: float | None = None) -> SavedFluid:
    """Open a fluid that `save_fluid` wrote, or an Eclipse 300 file.

    Parameters
    ----------
    path : str or Path
        The file.
    temperature_f : float, optional
        The reservoir's temperature, °F. Only a fluid with no measurements can be given another.

    Returns
    -------
    SavedFluid
        The `fluid`, its `report`, and the record of its `tuning`.

    Examples
    --------
    >>> from pvtlib import eos
    >>> oil = eos.characterise({"C1": 45, "C3": 15, "C7+": (40, 220, 0.85)})
    >>> eos.save_fluid(oil, "oil.json", temperature_f=200)
    >>> eos.load_fluid("oil.json").report.temperature_f
    200.0
    """
    if is_e300(path := Path(path)):
        saved = SavedFluid(*read_e300(path), 0.0, None)
    else:
        hint = "`pvtlib simulate --save` writes them."
        saved = read_versioned(path, _FORMAT, "fluid", hint, {1: _version_1, 2: _version_2})
    return _at(saved, temperature_f)


def open_fluid(
    source: str | Path, *, temperature_f: float | None = None, separator_test: int | None = None
) -> tuple[LabReport, SavedFluid | None]:
    """Open any kind of fluid, as the commands do.

    Parameters
    ----------
    source : str or Path
        A fluid file, a bundled fluid's name, a saved fluid or an Eclipse 300 file.
    temperature_f : float, optional
        The reservoir's temperature, °F, for a fluid with no measurements.
    separator_test : int, optional
        Which of several separator tests to use, counting from 1.

    Returns
    -------
    tuple
        The `LabReport`; and the `SavedFluid`, or None if the file holds no model.

    Examples
    --------
    >>> from pvtlib import eos
    >>> report, saved = eos.open_fluid("niger_delta")
    >>> round(report.temperature_f), saved
    (232, None)
    """
    saved = load_fluid(source) if holds_model(source) else None
    report = saved.report if saved else read_lab_report(source)
    report = report.with_choices(temperature_f=temperature_f, separator_test=separator_test)
    report.require_temperature()
    return report, saved and replace(saved, report=report)


def _version_1(content: dict[str, Any]) -> SavedFluid:
    components, stored = pd.DataFrame(content["components"]), content["report"]
    fluid = Fluid(
        list(components["component"]),
        components["z"],
        **{name: components[name] for name in CONSTANTS},
        **{name: components.get(name) for name in OMEGAS},
        kij=content["kij"],
        equation=content["equation"],
    )
    composition = pd.DataFrame(stored["composition"])
    saturation, residual = (stored[name] and float(stored[name]) for name in _REPORT_SCALARS[2:])
    report = LabReport(
        str(stored["name"]),
        math.nan if stored["temperature_f"] is None else float(stored["temperature_f"]),
        composition.astype(dict.fromkeys(composition.columns.difference(["component"]), float)),
        saturation,
        {name: pd.DataFrame(rows, dtype=float) for name, rows in stored["tables"].items()},
        {name: float(value) for name, value in stored["separator_totals"].items()},
        residual,
        fluid.equation,
        separator_sample=dict(stored.get("separator_sample", {})),
    )
    return SavedFluid(fluid, report, float(content["bleed"]), content["tuning"])


def _version_2(content: dict[str, Any]) -> SavedFluid:
    saved, stored = _version_1(content), content["report"]
    if stored["saturation_kind"] not in ("", "bubble", "dew"):
        raise ValueError("saturation_kind")
    report = replace(
        saved.report,
        saturation_kind=stored["saturation_kind"],
        tuning=dict(stored["tuning"]),
        swelling_gas={name: float(share) for name, share in stored["swelling_gas"].items()},
        chosen_separator_test=int(stored["chosen_separator_test"]),
        other_separator_tests={
            int(test["number"]): SeparatorTest(
                pd.DataFrame(test["stages"], dtype=float),
                {name: float(value) for name, value in test["totals"].items()},
            )
            for test in stored["other_separator_tests"]
        },
    )
    fluid = saved.fluid.with_viscosity(content["lbc"], content["heavy_oil"])
    return replace(saved, fluid=fluid, report=report)
