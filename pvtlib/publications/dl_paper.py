"""Igwe and Ujile's HYSYS match of a differential liberation, beside ours."""

import warnings

import pandas as pd

from pvtlib import eos
from pvtlib._shared.workbook import published_table
from pvtlib.errors import TuningWarning
from pvtlib.learning import aape
from pvtlib.publications.claims import Claim, conclusion, unchecked, within_pct
from pvtlib.units import ATMOSPHERE_PSIA, WATER_LB_FT3

_TEST = "differential_liberation"
_COLUMNS = {"Bo": "bo_rb_stb", "Rs": "rs_scf_stb", "Z": "z"}
# The paper compares the liberation alone. It does not say what, if anything, HYSYS was tuned to.
LIBERATION_ALONE = {"separator_test": 0, "co": 0}
_RESERVOIR_PSIA = 6453 + ATMOSPHERE_PSIA


def hysys() -> pd.DataFrame:
    """Igwe and Ujile's Table 5: their liberation by HYSYS, from its own bubble point down.

    Returns
    -------
    DataFrame
        A row for each stage, with the unit in each column's name.

    Examples
    --------
    >>> from pvtlib.publications import dl_paper
    >>> round(dl_paper.hysys()["pressure_psia"].iloc[0])
    3778
    """
    table = published_table("dl_paper/table_5")
    return table.assign(pressure_psia=table.pop("pressure_psig") + ATMOSPHERE_PSIA)


def scores(tuning: eos.Tuning) -> pd.DataFrame:
    """AAPE of each match from the bubble point down; in the last two rows, below it only.

    All but "Untuned" and "Stage left out" are scored on the points that they were tuned to.

    Parameters
    ----------
    tuning : Tuning
        From `eos.tune` of the bundled report "niger_delta".

    Returns
    -------
    DataFrame
        A row for each match, with the error of each quantity in per cent.

    Examples
    --------
    >>> from pvtlib import eos, io
    >>> from pvtlib.publications import dl_paper
    >>> errors = dl_paper.scores(eos.tune(io.read_lab_report("niger_delta")))  # doctest: +SKIP
    """
    report, printed = tuning.after.report, hysys()
    measured = report.tables[_TEST][-len(printed) :]
    gauge = measured["pressure_psia"].iloc[0] - ATMOSPHERE_PSIA

    def score(table: pd.DataFrame, stages: int, pb: float | None = None) -> dict[str, float]:
        errors = {"Pb": aape([gauge], [pb - ATMOSPHERE_PSIA])} if pb else {}
        for symbol, column in _COLUMNS.items():
            truth, ours = (rows[column].to_numpy()[-stages:] for rows in (measured, table))
            errors[symbol] = aape(truth[truth > 0], ours[truth > 0])
        return errors

    moved = [name for name in tuning.parameters.index if name != "bleed"]
    with warnings.catch_warnings(action="ignore", category=TuningWarning):
        runs = {
            "Untuned": tuning.before,
            "Tuned without bleed": eos.tune(report, moved, weights=tuning.weights).after,
            "Tuned": tuning.after,
            "Tuned to the liberation alone": eos.tune(report, weights=LIBERATION_ALONE).after,
        }
    rows = {"HYSYS": score(printed, len(printed), printed["pressure_psia"][0])}
    for name, run in runs.items():
        rows[name] = score(run.tables[_TEST], len(printed), run.saturation.pressure_psia)
    blind = eos.left_out_stages(tuning, _TEST)
    rows["Stage left out"] = score(blind, len(blind))
    rows["HYSYS, those stages"] = score(printed, len(blind))
    return pd.DataFrame(rows).T


def claims(tuning: eos.Tuning, errors: pd.DataFrame | None = None) -> list[Claim]:
    """`errors` are the `scores` of this tuning, if they are at hand."""
    errors, after = scores(tuning) if errors is None else errors, tuning.after
    lost = errors.columns[errors.loc["Tuned"] > errors.loc["HYSYS"]]
    z, harder = errors["Z"].round(2), ["Tuned without bleed", "Stage left out"]
    caveat = "In Z we err by {:.2f} % without the bleed, and by {:.2f} % with a stage left out."
    if z["Tuned"] < z["HYSYS"] <= z[harder].min():
        caveat += " So we beat HYSYS in Z only on the points tuned to, and only with the bleed."

    def listed(name: str) -> str:
        return ", ".join(f"{symbol} {error:.2f} %" for symbol, error in errors.loc[name].items())

    losses = f"We lose to HYSYS in {' and '.join(lost)}. " if len(lost) else ""
    beside = (
        f"{losses}HYSYS errs by {listed('HYSYS')}. {caveat.format(*z[harder])} "
        f"Tuned to the liberation alone, we err by {listed('Tuned to the liberation alone')}."
    )
    pressures = [_RESERVOIR_PSIA, after.saturation.pressure_psia * 1.0001]
    co = eos.constant_composition_expansion(after.fluid, after.report.temperature_f, pressures)
    residual = after.tables[_TEST].attrs["residual_oil_density_g_cc"]
    flashed = tuning.before.separator_totals
    return [
        conclusion(
            "Section 1",
            "HYSYS represents the measurements within 1 %",
            listed("HYSYS"),
            errors.loc["HYSYS"].max() <= 1,
            "By its own Tables 4 and 5, that holds for the bubble point and Z alone.",
        ),
        conclusion(
            "Section 4",
            "A tuned Peng-Robinson equation can match the test (we ask: no mean error above "
            "HYSYS's largest, which the paper accepts)",
            f"mean errors of {listed('Tuned')}, on the points tuned to",
            errors.loc["Tuned"].max() <= errors.loc["HYSYS"].max(),
            note=beside,
        ),
        within_pct(
            "Section 3.3",
            "HYSYS's error in Pb, %",
            [""],
            0.774,
            errors["Pb"]["HYSYS"],
            pct=0.1,
            digits=3,
        ),
        *(
            within_pct(
                "Table 1",
                f"{what}, by the untuned fluid",
                [""],
                printed,
                flashed[key],
                pct=3,
                digits=digits,
            )
            for what, printed, key, digits in (
                ("Single-flash GOR, scf/STB", 1275, "gor_scf_stb", 0),
                ("Single-flash Bob, rb/STB", 1.768, "bob_rb_stb", 3),
            )
        ),
        within_pct(
            "Table 1",
            "co by the tuned fluid, 10⁻⁶/psi",
            ["reservoir pressure", "bubble point"],
            [11.86, 21.86],
            1e6 * co["co_per_psi"],
            pct=10,
            digits=2,
        ),
        within_pct(
            "Table 5",
            "Residual oil density, lb/ft³",
            [""],
            46.3,
            residual * WATER_LB_FT3,
            pct=2,
            digits=1,
            why="The printed oil is lighter than the stock-tank oil of Table 1, 52.2 lb/ft³, "
            "though a hot liberation strips more light ends than a flash.",
        ),
        unchecked(
            "Table 5", "HYSYS's results", "7 rows", "Its fluid and its tuning are not published."
        ),
    ]
