"""Faults in a compilation of oils that only a correlation can show. No row is set aside for one:
a row that the correlations dislike may be true, and dropping it would flatter them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pvtlib._shared.notes import Finding, Kind
from pvtlib.correlations import bubble_point, density, volume_factor
from pvtlib.quantities import QUANTITIES, WELL_TEST
from pvtlib.units import unit_named

# The scatter of each about its correlation, as a standard deviation of logs, in a sound table.
_SCATTER = {"pb_psia": 0.2, "bob_rb_stb": 0.035, "rho_ob_lb_ft3": 0.04}
_KELVIN = (285, 460)
# T, and log Rsb about its trend with T, in the bundled oils; rounded.
_USUAL_F, _SPREAD_F, _USUAL_SCF_STB, _GAS_PER_F, _SPREAD_OF_GAS = 200, 50, 700, 0.008, 0.8
_CLEAR_ODDS = 20
_FEWEST_IN_A_BLOCK, _FEWEST_TO_CORRELATE = 3, 12
_ROWS_SAMPLED = 5000
_METRIC = "T and Rsb look like kelvin and m³/m³, under headers in other units"
_KELVIN_ALONE = "T looks like kelvin, under a header in another unit"
_ODDS_AGAINST_KELVIN_ALONE = 3  # a source in kelvin usually has m³/m³ too


class Screening(NamedTuple):
    """`warnings` are about whole columns."""

    findings: list[Finding]
    warnings: list[str]

    def doubted_inputs(self, property_key: str) -> list[int]:
        """The rows whose inputs to an estimate of this property are suspect.

        A row is not among them for disagreeing with its own measurement of that property.
        """
        is_measured = property_key in ("pb", "rs")
        kinds = [Kind.METRIC_UNITS] if is_measured else [Kind.METRIC_UNITS, Kind.LOST_DIGIT]
        return sorted({finding.row for finding in self.findings if finding.kind in kinds})


def screen_oils(table: pd.DataFrame) -> Screening:
    """Look for rows in metric units, lost digits, and a column sorted apart from its rows.

    Parameters
    ----------
    table : DataFrame
        Oils under the standard column names, in field units, such as `io.read_oils(file).data`.

    Returns
    -------
    Screening
        `findings` on single rows, and `warnings` on whole columns. The table is not changed.

    Examples
    --------
    >>> from pvtlib import io, lab
    >>> lab.screen_oils(io.read_oils("malaysia").data).warnings
    []
    """
    if not {"temperature_f", "rsb_scf_stb"} <= set(table):
        return Screening([], [])
    oils = table.reindex(columns=[*WELL_TEST, *table.columns.intersection(list(_SCATTER))])
    with np.errstate(all="ignore"):
        metric = _in_metric_units(oils)
        findings = [
            Finding(row, "temperature_f", reason, False, Kind.METRIC_UNITS)
            for row, reason in metric.items()
        ]
        oils = oils[~oils.index.isin(metric.index)].dropna(subset=list(WELL_TEST))
        once = oils.drop_duplicates() if "basis" in table else oils  # stages repeat their oil
        if warning := _out_of_step(once.iloc[:: 1 + len(once) // _ROWS_SAMPLED]):
            return Screening(findings, [warning])
        return Screening([*findings, *_lost_digits(oils)], [])


def _misses(oils: pd.DataFrame, column: str) -> pd.Series:
    """log (measured / expected)."""
    if column not in oils:
        return pd.Series(np.nan, oils.index)
    if column == "pb_psia":
        return np.log(oils[column] / bubble_point.valko_mccain.evaluate(oils))
    expected = volume_factor.al_marhoun_1992.evaluate(oils)
    if column == "rho_ob_lb_ft3":
        expected = density.mass_balance.evaluate(oils.assign(bob_rb_stb=expected))
    return np.log(oils[column] / expected)


def _in_metric_units(oils: pd.DataFrame) -> pd.Series:
    """What to say of each row that is far more likely in kelvin, with or without m³/m³."""
    t, rs = oils["temperature_f"], oils["rsb_scf_stb"]
    could_be = t.between(*_KELVIN) & (rs > 0)
    if not could_be.any():
        return pd.Series([], oils.index[:0], str)
    as_read, sound = oils[could_be], oils[~could_be].iloc[:: 1 + len(oils) // _ROWS_SAMPLED]
    in_kelvin = as_read.assign(temperature_f=unit_named("temperature", "K").to_field(t[could_be]))
    in_metric = in_kelvin.assign(
        rsb_scf_stb=unit_named("gas_oil_ratio", "Sm³/Sm³").to_field(rs[could_be])
    )
    both = _log_odds(as_read, in_metric, sound)
    alone = _log_odds(as_read, in_kelvin, sound) - np.log(_ODDS_AGAINST_KELVIN_ALONE)
    odds = np.maximum(both, alone)
    is_clear = odds > np.log(_CLEAR_ODDS)
    # Once the table is known to mix units, flag any row that is likelier to be metric.
    is_mixed = is_clear.sum() >= _FEWEST_IN_A_BLOCK and is_clear.mean() >= 0.5
    for_alone = (alone - both)[odds > 0 if is_mixed else is_clear]
    # The rows probably share a source, so one that is not clear itself goes with the others.
    for_alone = for_alone.where(for_alone.abs() > np.log(_CLEAR_ODDS), for_alone.median())
    return (for_alone > 0).map({True: _KELVIN_ALONE, False: _METRIC})


def _log_odds(as_read: pd.DataFrame, converted: pd.DataFrame, sound: pd.DataFrame) -> pd.Series:
    """That each row is right once converted."""
    # One kelvin spans 1.8 °F, which makes each kelvin value likelier.
    odds = _rarity(as_read) - _rarity(converted) + np.log(1.8)
    for column in ("pb_psia", "bob_rb_stb"):
        usual = _misses(sound, column).dropna()
        bias = usual.median() if len(usual) >= _FEWEST_IN_A_BLOCK else 0
        before, after = (_misfit(rows, column, bias) for rows in (as_read, converted))
        odds += (before - after).fillna(0)
        if column == "pb_psia":
            odds[(before < _misfit_of(2)) & (before < after)] = -np.inf  # it fits as it stands
    return odds


def _rarity(oils: pd.DataFrame) -> pd.Series:
    """Minus the log of how common such a T and Rsb are. Hot oils are deep, and most are gassy."""
    above_usual = oils["temperature_f"] - _USUAL_F
    gas = np.log(oils["rsb_scf_stb"] / _USUAL_SCF_STB) - _GAS_PER_F * above_usual
    # Oils tail off slowly toward little gas, but with much more they are condensates.
    return (above_usual / _SPREAD_F) ** 2 / 2 + np.where(
        gas < 0, _misfit_of(gas / _SPREAD_OF_GAS), (gas / _SPREAD_OF_GAS) ** 2 / 2
    )


def _misfit(oils: pd.DataFrame, column: str, bias: float) -> pd.Series:
    return _misfit_of((_misses(oils, column) - bias) / _SCATTER[column])


def _misfit_of(deviations: Any) -> Any:
    """Minus the log of Student's density (6 degrees of freedom), which allows wild values."""
    return 3.5 * np.log1p(deviations**2 / 6)


def _lost_digits(oils: pd.DataFrame) -> Iterator[Finding]:
    ratios = np.exp(_misses(oils, "pb_psia"))
    if ratios.count() >= _FEWEST_IN_A_BLOCK:
        ratios /= ratios.median()
    for row, ratio in ratios[(ratios < 1 / 4) | (ratios > 4)].items():
        cause = f"{'it' if ratio < 1 else 'Rsb'} may have lost a digit"
        reason = f"Pb is {ratio:.2g} times what its other values imply: {cause}"
        yield Finding(row, "pb_psia", reason, False, Kind.LOST_DIGIT)


def _scatter(oils: pd.DataFrame) -> pd.Series:
    """Of each measured column about its correlation, as a multiple of a sound table's."""
    misses = pd.DataFrame({name: _misses(oils, name) / sound for name, sound in _SCATTER.items()})
    misses = misses.loc[:, misses.count() >= _FEWEST_TO_CORRELATE]
    return (misses.quantile(0.9) - misses.quantile(0.1)) / 2.56  # a normal's sd


def _out_of_step(oils: pd.DataFrame) -> str:
    scatter = _scatter(oils)
    if scatter.empty:
        return ""
    excess, rows = scatter - 1.5 / len(oils) ** 0.5, f"rows {oils.index[0]} to {oils.index[-1]}"
    harms = {}
    for name, values in oils.items():
        # If a column is out of order, the correlations fit better with its median in its place.
        ratios = scatter / _scatter(oils.assign(**{name: values * 0 + values.median()}))
        given = values.dropna()
        is_sorted = given.is_monotonic_increasing or given.is_monotonic_decreasing
        if is_sorted and ratios.min() > 0.95 and ((ratios > 1.05) & (excess > 1.1)).any():
            harms[name] = np.log(ratios).sum()
    if harms:
        symbol = QUANTITIES[max(harms, key=harms.__getitem__)].symbol
        return (
            f"The {symbol} column is in order in {rows}, and does not follow the other columns. "
            "It, or one of them, may have been sorted apart from its rows."
        )
    if excess.max() > 1.8:
        name = excess.idxmax()
        return (
            f"In {rows}, {QUANTITIES[name].symbol} scatters {scatter[name]:.1f} times as widely "
            "about the correlations as is usual. It, or a column that it depends on, may have "
            "been sorted apart from its rows."
        )
    return ""
