"""A differential liberation per stock-tank barrel, as a reservoir model needs it."""

import warnings

import pandas as pd

from pvtlib._shared.lab_report import LabReport, SideBySide
from pvtlib.errors import InputError, unknown_name
from pvtlib.lab._volumes import bo_by_interpolation, bo_by_ratio
from pvtlib.units import is_atmospheric

METHODS = ("al_marhoun", "amyx")


def saturated_stages(report: LabReport) -> pd.DataFrame:
    """The liberation's rows that have Bo and Rs, from the bubble point down.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.

    Returns
    -------
    DataFrame
        pressure_psia, bo_rb_stb, rs_scf_stb and the other measured columns, on the differential
        basis.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> round(lab.saturated_stages(report)["pressure_psia"].iloc[0])
    6157
    """
    table, pb = report.tables.get("differential_liberation"), report.saturation_pressure_psia
    if table is None or not pb or not {"bo_rb_stb", "rs_scf_stb"} <= set(table):
        raise InputError("This needs a differential liberation with Bo and Rs.")
    stages = table[table["pressure_psia"] < 1.002 * pb].copy()
    stages.loc[
        is_atmospheric(stages["pressure_psia"]) & stages["rs_scf_stb"].isna(), "rs_scf_stb"
    ] = 0
    stages = stages.dropna(subset=["bo_rb_stb", "rs_scf_stb"])
    # A row just above the bubble point, with the same Rs, is undersaturated.
    stages = stages[
        stages["pressure_psia"]
        <= min(stages["pressure_psia"], key=lambda p: abs(p - pb), default=0)
    ]
    if len(stages) < 2 or stages["pressure_psia"].iloc[0] < 0.998 * pb:
        raise InputError(
            "The liberation needs Bo and Rs at the bubble point, and at a stage below."
        )
    return stages


def to_separator_basis(report: LabReport, method: str = "al_marhoun") -> pd.DataFrame:
    """Convert a differential liberation's Bo and Rs to the basis of the separator test.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.
    method : str, optional
        "al_marhoun" (2003), the default, needs the atmospheric stage. "amyx" is the traditional
        shift (Eqs. 3-3 and 3-4 of Whitson, 1998), which can give a negative Rs and a Bo under 1 at
        low pressure.

    Returns
    -------
    DataFrame
        pressure_psia, bo_rb_stb and rs_scf_stb at each stage. At the bubble point they are the
        separator test's.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> round(lab.to_separator_basis(report)["rs_scf_stb"].iloc[0])
    1245
    """
    if method not in METHODS:
        raise unknown_name("conversion", method, METHODS)
    stages, totals = saturated_stages(report), report.separator_totals
    if not {"bob_rb_stb", "gor_scf_stb"} <= set(totals):
        raise InputError("This needs a separator test with its Bob and its total GOR.")
    bod, rsd = stages["bo_rb_stb"].to_numpy(), stages["rs_scf_stb"].to_numpy()
    bob, rsb = totals["bob_rb_stb"], totals["gor_scf_stb"]
    if method == "amyx":
        bo, rs = bo_by_ratio(bod, bob), rsb - (rsd[0] - rsd) * bob / bod[0]
    elif is_atmospheric(stages["pressure_psia"].iloc[-1]):
        bo, rs = bo_by_interpolation(bod, bob), rsb * rsd / rsd[0]
    else:
        raise InputError("Al-Marhoun's conversion needs the liberation's atmospheric stage.")
    return pd.DataFrame(
        {"pressure_psia": stages["pressure_psia"].to_numpy(), "bo_rb_stb": bo, "rs_scf_stb": rs}
    )


def compare_conversions(report: LabReport) -> SideBySide:
    """The liberation's Bo and Rs as measured, and by each conversion that the report allows.

    A warning says what the others lack.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.

    Returns
    -------
    SideBySide
        A table of pressure_psia, bo_rb_stb and rs_scf_stb under the name of each conversion.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> list(lab.compare_conversions(report))
    ['differential, as measured', 'Amyx and Dake', 'Al-Marhoun']
    """
    found = SideBySide()
    try:
        stages = saturated_stages(report)
        found["differential, as measured"] = stages[["pressure_psia", "bo_rb_stb", "rs_scf_stb"]]
        found["Amyx and Dake"] = to_separator_basis(report, "amyx")
        found["Al-Marhoun"] = to_separator_basis(report, "al_marhoun")
    except InputError as error:
        warnings.warn(str(error), stacklevel=2)
    return found
