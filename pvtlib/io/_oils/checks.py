"""Values that no oil has, which are set aside; and odd values and slips, which stay in."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Finding, Kind
from pvtlib._shared.oil_checks import beyond_limits, unit_to_quote
from pvtlib._shared.same_oil import first_alike, near_repeats, pressure_steps, steps_out_of_order
from pvtlib.io._headers.recognition import Column
from pvtlib.quantities import PLAUSIBLE, QUANTITIES, WELL_TEST

_PASTED_ROWS = 3  # with different values: too many for chance
_EQUAL_AT_THE_BUBBLE_POINT = (
    {"pressure_psia", "pb_psia"},
    {"bo_rb_stb", "bob_rb_stb"},
    {"rs_scf_stb", "rsb_scf_stb"},
    {"rho_o_lb_ft3", "rho_ob_lb_ft3"},
    {"gas_gravity", "stage_gas_gravity"},
    {"mu_o_cp", "mu_ob_cp"},
    {"mu_o_cp", "mu_od_cp"},
    {"mu_ob_cp", "mu_od_cp"},
    {"temperature_f", "separator_temperature_f"},
)
_STATE = [*WELL_TEST, "pressure_psia"]
_MANY_DIGITS = ("api", "temperature_f", "rsb_scf_stb", "pb_psia", "pressure_psia")
_FEWEST_TO_COMPARE = 6


def check_limits(values: pd.Series, column: Column) -> Iterator[Finding]:
    name = column.name
    _, low, high, _ = PLAUSIBLE[name]
    for row, value in values[(values < low) | (values > high)].items():
        reason, is_impossible = beyond_limits(value, name, column.header, column.unit)
        kind = Kind.OTHER if is_impossible else Kind.UNUSUAL_VALUE
        yield Finding(row, name, reason, is_impossible, kind)


def rows_left_out(
    data: pd.DataFrame, findings: list[Finding], used: pd.Index, needed: list[str]
) -> list[Finding]:
    rest = data.drop(index=used).reindex(
        columns=[*dict.fromkeys([*needed, "pressure_psia", "pb_psia"])]
    )
    reasons = pd.Series("its values give no result", rest.index, object)
    reasons[rest["pressure_psia"] < rest["pb_psia"]] = "its pressure is below the bubble point"
    reasons[rest["pressure_psia"] == rest["pb_psia"]] = "it is the bubble point itself"
    blanks = rest[needed].isna().to_numpy() @ (1 << np.arange(len(needed)))
    for pattern in set(blanks.tolist()) - {0}:
        names = (name for i, name in enumerate(needed) if pattern >> i & 1)
        reasons[blanks == pattern] = f"it has no {', '.join(names)}"
    causes = {f.row: f.reason for f in findings if f.set_aside and f.column in ("", *needed)}
    return [Finding(row, "", causes.get(row, reason), True) for row, reason in reasons.items()]


def pasted_columns(typed: pd.DataFrame, headers: Mapping[str, str]) -> Iterator[Finding]:
    """Both columns are set aside, since either could be the copy."""
    for pair in combinations(typed.columns, 2):
        first, second = (typed[name] for name in pair)
        equal = first == second
        is_test = any(name.startswith(("separator_rsb", "separator_bob")) for name in pair)
        if equal.sum() < _PASTED_ROWS or is_test or set(pair) in _EQUAL_AT_THE_BUBBLE_POINT:
            continue
        runs = (~equal & first.notna() & second.notna()).cumsum()[equal]
        distinct = first[equal].groupby(runs).transform("nunique")
        reason = (
            f"{headers[pair[0]]} and {headers[pair[1]]} hold the same numbers, as if one was "
            "pasted over the other"
        )
        for row in distinct.index[distinct >= _PASTED_ROWS]:
            yield from (Finding(row, name, reason, True) for name in pair)


def repeated_oils(numbers: pd.DataFrame) -> Iterator[Finding]:
    filled = numbers.dropna(how="all")
    if filled.empty:
        return
    firsts = _firsts_of_repeats(filled)
    repeats = firsts[firsts != firsts.index]
    for row, first in repeats.items():
        yield Finding(row, "", f"it repeats the numbers of row {first}", False)
    if set(WELL_TEST) <= set(numbers):
        rest = filled.drop(index=repeats.index).dropna(subset=list(WELL_TEST))
        firsts = _firsts_of_repeats(rest[rest.columns.intersection(_STATE)])
        for row, first in firsts[firsts != firsts.index].items():
            yield Finding(row, "", f"it is the oil of row {first}, with other results", False)
    yield from _doubtful_groups(filled)


def _doubtful_groups(rows: pd.DataFrame) -> Iterator[Finding]:
    steps = pressure_steps(rows)
    for row, first in steps.items():
        reason = (
            f"these may be pressure steps of the oil in row {first}, so they count as one oil "
            "when methods are tested"
        )
        yield Finding(row, "", reason, False)
    for name in ("api", "temperature_f") if len(steps) else ():
        differs = np.abs(rows[name][steps.index].to_numpy() - rows[name][steps].to_numpy()) > 1e-5
        for row, first in steps[differs].items():
            reason = f"it fits the steps of row {first} but for its {QUANTITIES[name].symbol}"
            yield Finding(row, name, f"{reason}, which may be mistyped", False)
    for row in steps_out_of_order(rows, steps):
        reason = "Rs rises with Pb in this oil's other steps, so Rs or Pb may be mistyped here"
        yield Finding(row, "rsb_scf_stb", reason, False)
    for row, first in near_repeats(rows).drop(steps.index, errors="ignore").items():
        reason = (
            f"it has two of the API, Rsb and gas gravity of row {first}, so it counts as that oil "
            "when methods are tested"
        )
        yield Finding(row, "", reason, False)


def _firsts_of_repeats(rows: pd.DataFrame) -> pd.Series:
    """Equal rows have equal weighted sums, so most rows need no comparison."""
    sums = sum(rows[name].fillna(-1) * np.sqrt(2 + place) for place, name in enumerate(rows))
    return first_alike(rows[pd.Series(sums, rows.index).duplicated(keep=False)])


def dropped_digits(numbers: pd.DataFrame, columns: Mapping[str, Column]) -> Iterator[Finding]:
    """A value far below the rest of its column, which ten times would be ordinary."""
    for name in numbers.columns.intersection(_MANY_DIGITS).intersection(list(columns)):
        values = numbers[name].dropna()
        if len(values) < _FEWEST_TO_COMPARE:
            continue
        low, middle, high = np.percentile(values, [25, 50, 75])
        odd = (values < low / 4) & (10 * values).between(low / 1.3, high * 1.3)
        # In a column that ranges widely, small values are ordinary.
        if high < 1.5 * low:
            header, unit = columns[name].header, unit_to_quote(name, columns[name].unit)
            for row, value in unit.from_field(values[odd]).items():
                reason = f"{header} is {value:g} among values near {unit.from_field(middle):.4g}"
                yield Finding(row, name, f"{reason}: a digit may be missing", False)
