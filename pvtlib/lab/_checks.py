"""Every check on a laboratory report, before anyone tunes to it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import pandas as pd

from pvtlib._shared.lab_report import LabReport
from pvtlib.lab import _balance_checks as balances
from pvtlib.lab import _curve_checks as curves
from pvtlib.lab import _sample_checks as samples
from pvtlib.lab._expansion import y_function
from pvtlib.lab._verdicts import SKIPPED, Check, Checks, NoData, Verdict


def check_report(report: LabReport, field_watson_factor: float | None = None) -> Checks:
    """Test whether a laboratory report is consistent. docs/lab-checks.md describes the checks.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.
    field_watson_factor : float, optional
        The usual Watson factor of C7+ in this field, to compare the sample's with.

    Returns
    -------
    Checks
        A list with each check's `name`, `verdict` (pass, doubtful, fail or not checked) and
        `reason`.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> first = lab.check_report(report)[0]
    >>> first.name, first.verdict
    ('Composition sum', 'pass')
    """
    checks: dict[str, Callable[[LabReport], Verdict]] = {
        "Composition sum": samples.composition_sum,
        "Watson factor": partial(samples.watson_factor, field_average=field_watson_factor),
        "Hoffman plot": samples.hoffman_plot,
        "Recombination": samples.recombination,
        "Y function": curves.y_function,
        "Bubble point": curves.bubble_point,
        "Compressibility": curves.compressibility,
        "Liberation balance": balances.liberation_balance,
        "Separator balance": balances.separator_balance,
        "Depletion balance": balances.depletion_balance,
        "Z factor": curves.z_factor,
        "Gas volume factor": curves.gas_volume_factor,
        "Trends": curves.trends,
    }
    results = Checks()
    for name, check in checks.items():
        try:
            results.append(Check(name, *check(report)))
        except NoData as lacking:
            results.append(Check(name, SKIPPED, str(lacking)))
    return results


def check_curves(report: LabReport) -> dict[str, pd.DataFrame]:
    """The points behind the checks of a laboratory report, for `plots.fluids.check_curves`.

    Parameters
    ----------
    report : LabReport
        From `io.read_lab_report`.

    Returns
    -------
    dict of DataFrame
        A table for each check that has a plot and the data for it, by the check's name. Each has
        the `measured` value and, in most, the `expected` one, by pressure in psia or by Hoffman's
        factor.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> report = io.read_lab_report("north_sea_oil")
    >>> list(lab.check_curves(report)["Y function"])
    ['measured', 'expected']
    """
    found = {}

    def keep(check: str, across: pd.Series, **columns: pd.Series) -> None:
        found[check] = pd.DataFrame(columns).set_axis(across).dropna(subset="measured").sort_index()

    with suppress(NoData):
        k = samples.hoffman_points(report).reset_index(names="name")
        keep("Hoffman plot", k["f"], measured=k["measured"], expected=k["standing"], name=k["name"])
    with suppress(NoData):
        table, smooth = curves.oil_expansion(report)
        p, volume = table["pressure_psia"], table["relative_volume"]
        y = y_function(p, volume, smooth.pb_psia)
        keep("Y function", p, measured=y, expected=smooth.intercept + smooth.slope * p)
        steps = -np.log(volume[p >= smooth.pb_psia]).diff() / p.diff()
        middle = p - p.diff() / 2
        keep("Compressibility", middle, measured=steps, expected=smooth.exponent / middle)
    with suppress(NoData):
        z = curves.gas_z(report)
        keep("Z factor", z["pressure_psia"], measured=z["reported"], expected=z["chart"])
    with suppress(NoData):
        liquid = balances.depletion_liquid(report)
        keep("Depletion balance", liquid["pressure_psia"], measured=liquid["density_g_cc"])
    return found
