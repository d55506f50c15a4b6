"""Material balances on a laboratory report's experiments."""

from contextlib import suppress

import pandas as pd

from pvtlib._shared.lab_report import LabReport
from pvtlib.lab._sample_checks import fluid_molecular_weight, methane_share
from pvtlib.lab._verdicts import (
    FAIL,
    NoData,
    Verdict,
    columns,
    judge,
    judge_rows,
    saturation_pressure,
    worst,
)
from pvtlib.units import (
    AIR_MOLECULAR_WEIGHT,
    FT3_PER_BBL,
    GAS_CONSTANT,
    SCF_PER_LBMOL,
    WATER_LB_FT3,
    oil_gravity,
    rankine,
)

# The density, in g/cc of oil, that 1 scf/STB of a gas of gravity 1 adds.
_GAS_MASS = AIR_MOLECULAR_WEIGHT / SCF_PER_LBMOL / FT3_PER_BBL / WATER_LB_FT3
_GAS_GRAVITIES = (0.55, 2.5)
_CONDENSATE_G_CC = (0.4, 0.95)
_ENOUGH_LIQUID_PCT = 4  # with less, the balance is a small difference of large numbers


def liberation_balance(report: LabReport) -> Verdict:
    """From the bubble point down, the oil must lose the mass of its gas."""
    table = columns(
        report, "differential_liberation", "bo_rb_stb", "rs_scf_stb", "oil_density_g_cc"
    )
    mass, rs = table["bo_rb_stb"] * table["oil_density_g_cc"], table["rs_scf_stb"].bfill()
    freed = -rs.diff().fillna(0)
    # Where no gravity is reported, take the possible one that best closes the stage's balance.
    kindest = (-mass.diff() / (_GAS_MASS * freed)).clip(*_GAS_GRAVITIES)
    gravity = table["gas_gravity"].fillna(kindest) if "gas_gravity" in table else kindest
    whole = mass + (_GAS_MASS * freed * gravity).mask(freed == 0, 0).cumsum(skipna=False)
    if whole[freed > 0].isna().all():
        raise NoData("the oil's density or the gas gravity at each liberation stage")
    saturated = whole[freed.cumsum() == 0].dropna().iloc[-1:].mean()
    finding = "Oil and freed gas weigh {:+.1f} % against the bubble point"
    verdicts = [judge_rows(whole / saturated, table, 1, 3, finding)]
    if report.residual_oil_density_g_cc and rs.iloc[-1] == 0 and mass.iloc[-1] > 0:
        miss = 100 * (mass.iloc[-1] / report.residual_oil_density_g_cc - 1)
        verdicts.append(
            judge(miss, 1, 3, f"The last stage weighs {miss:+.1f} % against the residual oil.")
        )
    return worst(verdicts)


def separator_balance(report: LabReport) -> Verdict:
    """Of several tests, each that has the data is checked."""
    verdicts = []
    for number in report.separator_tests if report.other_separator_tests else ():
        with suppress(NoData):
            verdict, finding = _chosen_separator_balance(report.with_separator_test(number))
            verdicts.append((verdict, f"Test {number}: {finding}"))
    return worst(verdicts) if verdicts else _chosen_separator_balance(report)


def _chosen_separator_balance(report: LabReport) -> Verdict:
    totals, verdicts = report.separator_totals, []
    stages = columns(report, "separator_test").reindex(columns=["gor_scf_stb", "gas_gravity"])
    gor = stages["gor_scf_stb"].sum(skipna=False)
    gravity = totals.get("gas_gravity", stages.prod(axis=1, skipna=False).sum(skipna=False) / gor)
    if len(stages) > 1 and gor > 0:
        miss = 100 * (gor / totals["gor_scf_stb"] - 1)
        verdicts.append(judge(miss, 0.5, 2, f"The stages' gas is {miss:+z.1f} % from the total."))
    table = report.tables.get("differential_liberation", pd.DataFrame())
    has_totals = gravity > 0 and {"bob_rb_stb", "gor_scf_stb", "api"} <= set(totals)
    if has_totals and "oil_density_g_cc" in table:
        nearest = (table["pressure_psia"] - saturation_pressure(report)).abs().idxmin()
        density = table["oil_density_g_cc"][nearest]
        mass = oil_gravity(totals["api"]) + _GAS_MASS * totals["gor_scf_stb"] * gravity
        if (miss := 100 * (mass / totals["bob_rb_stb"] / density - 1)) == miss:
            finding = (
                f"Its oil and gas give a bubble-point density {miss:+.1f} % from the liberation's."
            )
            verdicts.append(judge(miss, 1, 3, finding))
    if not verdicts:
        raise NoData(
            "a separator test with Bob, GOR and both gravities, and the bubble-point density"
        )
    return worst(verdicts)


def depletion_liquid(report: LabReport) -> pd.DataFrame:
    """The liquid that a depletion's gas and volumes imply (Whitson and Torp, 1983)."""
    table = columns(
        report, "constant_volume_depletion", "liquid_pct", "produced_pct", "z", "gas_gravity"
    )
    if abs(table["pressure_psia"].iloc[0] / saturation_pressure(report) - 1) > 0.005:
        raise NoData("a depletion that starts at the saturation pressure")
    molar = table["z"] * GAS_CONSTANT * rankine(report.temperature_f) / table["pressure_psia"]
    cell, drawn = molar.iloc[0], table["produced_pct"].fillna(0).diff().fillna(0) / 100
    gas = cell * (1 - table["liquid_pct"] / 100) / molar

    def left(original: float, in_gas: pd.Series) -> pd.Series:
        return original - (drawn * in_gas).mask(drawn == 0, 0).cumsum(skipna=False) - gas * in_gas

    mass = left(fluid_molecular_weight(report), AIR_MOLECULAR_WEIGHT * table["gas_gravity"])
    moles = left(1, pd.Series(1.0, table.index))
    liquid = table[["pressure_psia"]].assign(
        moles=moles, density_g_cc=mass / (cell * table["liquid_pct"] / 100) / WATER_LB_FT3
    )
    if "methane_pct" in table:
        liquid["methane_pct"] = left(methane_share(report), table["methane_pct"]) / moles
    return liquid[table["liquid_pct"] >= _ENOUGH_LIQUID_PCT].dropna(
        subset=["moles", "density_g_cc"]
    )


def depletion_balance(report: LabReport) -> Verdict:
    liquid = depletion_liquid(report)
    if liquid.empty:
        raise NoData(f"a depletion stage with {_ENOUGH_LIQUID_PCT} % of liquid")
    density, (low, high) = liquid["density_g_cc"], _CONDENSATE_G_CC
    outside = 100 * (density / density.clip(low, high) - 1)
    finding = (
        f"It implies a liquid of {density.min():.2f} to {density.max():.2f} g/cc; a condensate "
        f"has {low} to {high}."
    )
    verdicts = [judge(outside.abs().max(), 5, 25, finding, " % beyond")]
    if (liquid["moles"] <= 0).any():
        verdicts.append((FAIL, "More moles are produced or in the gas than the cell ever held."))
    elif "methane_pct" in liquid:
        methane = liquid["methane_pct"]
        finding = f"That liquid holds {methane.min():.0f} to {methane.max():.0f} % methane."
        beyond = (methane - methane.clip(0, 80)).abs().max()
        verdicts.append(judge(beyond, 5, 25, finding, " points beyond 0 to 80"))
    return worst(verdicts)
