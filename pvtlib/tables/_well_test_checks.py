"""A well test, checked as a row of a table of oils is."""

import math
import warnings
from collections.abc import Mapping

import pandas as pd

from pvtlib._shared.notes import Kind
from pvtlib._shared.oil_checks import beyond_limits, check_rows
from pvtlib.correlations import density
from pvtlib.errors import InputError, RangeWarning
from pvtlib.lab import screen_oils
from pvtlib.quantities import QUANTITIES


def check_well_test(oil: Mapping[str, float]) -> None:
    """What a table would set aside is an error, and what it would flag is a warning."""
    doubts = []
    for name, value in oil.items():
        symbol = QUANTITIES[name].symbol
        if math.isnan(value):
            raise InputError(f"{symbol} is not a number.")
        reason, is_impossible = beyond_limits(value, name, symbol)
        if is_impossible:
            raise InputError(f"{reason}.")
        doubts.append(reason)
    row = pd.DataFrame([oil], dtype=float)
    # Rs and Bo fix the density that a simulator will use.
    implied = {"rho_ob_lb_ft3": density.mass_balance.evaluate(row)} if "bob_rb_stb" in oil else {}
    for finding in [*check_rows(row.assign(**implied)), *screen_oils(row).findings]:
        reason = finding.reason
        if finding.column in implied:
            reason = (
                f"with a Bob of {oil['bob_rb_stb']:.4g} rb/STB and an Rsb of "
                f"{oil['rsb_scf_stb']:.4g} scf/STB, {reason}"
            )
        elif finding.kind == Kind.METRIC_UNITS:
            reason = "T looks like kelvin, and Rsb may be metric too, but both are in field units"
        if finding.set_aside:
            raise InputError(f"No oil has these values: {reason}. Check them, and their units.")
        doubts.append(reason)
    for reason in filter(None, doubts):
        warnings.warn(f"Check the well test: {reason}.", RangeWarning, stacklevel=2)
