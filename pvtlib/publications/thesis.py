"""Tyrakis (2016): its statistics, worked examples and conclusions, and its Table A.1 repaired."""

import warnings

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from pvtlib import lab
from pvtlib._shared.arrays import Array
from pvtlib._shared.text import listed
from pvtlib._shared.workbook import published_table
from pvtlib.correlations import liquid_z, volume_factor, z_factor
from pvtlib.io import REGION_NAMES, all_oils
from pvtlib.learning import aape, aape_table, correlation_estimates
from pvtlib.publications._thesis_statistics import (
    HOT_OIL,
    mattar_as_in_the_thesis,
    statistics_claims,
)
from pvtlib.publications._thesis_statistics import aapes as aapes
from pvtlib.publications._thesis_statistics import oils_of as oils_of
from pvtlib.publications._thesis_statistics import statistics as statistics
from pvtlib.publications.claims import Claim, Claims, conclusion, figures, numbers, unchecked
from pvtlib.quantities import get_property
from pvtlib.units import rankine

_VOLUME = (
    "liquid_z",
    "standing",
    "vazquez_beggs",
    "glaso",
    "al_marhoun_1988",
    "sulaimon_as_printed",
)
_CO = ("vazquez_beggs", "petrosky_farshad", "ahmed", "mattar", "by_densities")
METHODS = {"bob": _VOLUME, "bo": _VOLUME, "co": _CO}  # those that the thesis compares
# Their estimates depend on the well test alone, so they identify an oil in Table B.6.
FINGERPRINT = ("standing", "glaso", "al_marhoun_1988", "sulaimon_as_printed")
MATCH_LB_FT3 = 0.05


def errors(property_key: str, oils: pd.DataFrame, *others: str) -> pd.Series:
    """The AAPE of each method that the thesis compares, and of any `others`, best first.

    Parameters
    ----------
    property_key : str
        A property that the thesis studies: "bob", "bo" or "co".
    oils : DataFrame
        The inputs and the measured property, under the standard column names, in field units.
    *others : str
        The keys of further correlations.

    Returns
    -------
    Series
        The average absolute error in per cent, by method.

    Examples
    --------
    >>> from pvtlib.publications import thesis
    >>> print(round(thesis.errors("bob", thesis.volume_oils())["Standing"], 1))
    2.7
    """
    estimates = correlation_estimates(oils, property_key, (*METHODS[property_key], *others))
    return aape_table(oils[get_property(property_key).column], estimates).loc["All"].sort_values()


def volume_oils() -> pd.DataFrame:
    """The oils of all four regions that have a Bob.

    Returns
    -------
    DataFrame
        The standard columns, in field units, and `region`.

    Examples
    --------
    >>> from pvtlib.publications import thesis
    >>> len(thesis.volume_oils())
    445
    """
    oils = all_oils().dropna(subset="bob_rb_stb").reset_index(drop=True)
    return oils.assign(region=oils["region"].map(REGION_NAMES))


def reduced_conditions(oils: pd.DataFrame) -> tuple[Array, Array]:
    """The pseudo-reduced pressure and temperature of oils at their bubble points.

    Parameters
    ----------
    oils : DataFrame
        api, gas_gravity, temperature_f, rsb_scf_stb and pb_psia of each oil.

    Returns
    -------
    tuple of array
        ppr and Tpr, which have no unit.

    Examples
    --------
    >>> from pvtlib.publications import thesis
    >>> ppr, tpr = thesis.reduced_conditions(thesis.volume_oils())
    >>> tpr[:2].round(2)
    array([0.54, 0.49])
    """
    fluid = (oils[name].to_numpy() for name in ("rsb_scf_stb", "gas_gravity", "api"))
    ppc, tpc = liquid_z.pseudo_criticals(liquid_z.wellstream_molecular_weight(*fluid))
    return oils["pb_psia"].to_numpy() / ppc, rankine(oils["temperature_f"].to_numpy()) / tpc


def bob_by_z_method(oils: pd.DataFrame) -> pd.DataFrame:
    """Bob by the liquid-Z method, with each equation for the Z factor.

    Bob is proportional to Z, so each follows from that of Dranchuk and Abou-Kassem.

    Parameters
    ----------
    oils : DataFrame
        api, gas_gravity, temperature_f, rsb_scf_stb and pb_psia of each oil.

    Returns
    -------
    DataFrame
        A column of Bob for each equation, rb/STB. It is NaN where the equation gives no Z.

    Examples
    --------
    >>> from pvtlib.publications import thesis
    >>> bob = thesis.bob_by_z_method(thesis.volume_oils())
    >>> bob["Dranchuk-Abou-Kassem"][:1].round(2).tolist()
    [1.16]
    """
    conditions, methods = reduced_conditions(oils), z_factor.METHODS.values()
    with warnings.catch_warnings(action="ignore"):  # the method works outside their ranges
        z = pd.DataFrame({m.name: m(*conditions, root="liquid") for m in methods}, oils.index)
    return z.mul(volume_factor.liquid_z.evaluate(oils) / z["Dranchuk-Abou-Kassem"], axis=0)


def repair() -> pd.DataFrame:
    """Table A.1's printed columns, with the repaired ones worked out from them and Table B.6.

    `mismatch` is the greatest gap, in rb/STB, between an oil's four estimates and its row of B.6.
    """
    oils = published_table("worldwide_tuc").drop(
        columns=["bob_rb_stb", "bo_rb_stb", "rho_ob_lb_ft3"]
    )
    b6 = published_table("thesis/table_b6")
    ours = correlation_estimates(oils, "bo", FINGERPRINT).to_numpy()
    gaps = np.abs(ours[:, None] - b6[list(FINGERPRINT)].to_numpy()).max(axis=-1)
    rows, partners = linear_sum_assignment(gaps**2)
    bo = b6["measured"].to_numpy()[partners]
    bob = bo * np.exp(oils["co_per_psi"] * (oils["pressure_psia"] - oils["pb_psia"]))
    mass = liquid_z.live_oil_mass(*oils[["rsb_scf_stb", "gas_gravity", "api"]].to_numpy().T)
    derived, printed = (mass / bob).to_numpy(), oils["rho_ob_as_printed"].to_numpy()
    # The cap stops an oil with no partner from dragging a chain of others off theirs.
    costs = np.minimum(np.abs(derived[:, None] - printed), 2 * MATCH_LB_FT3) ** 2
    nearest = printed[linear_sum_assignment(costs)[1]]
    matched = np.abs(nearest - derived) <= MATCH_LB_FT3
    density = np.where(matched, nearest, derived.round(2))
    return oils.assign(
        mismatch=gaps[rows, partners],
        rho_derived=derived,
        matched=matched,
        moved=np.abs(density - printed) > MATCH_LB_FT3,
        rho_ob_lb_ft3=density,
        bob_rb_stb=mass / density,
        bob_as_printed=mass / printed,
    )


def hot_oil() -> pd.DataFrame:
    """Worldwide oil 5 as printed, at 835.7 °R, and at 635.7: each method's error in Bob, in %."""
    oils = oils_of("worldwide_tuc")
    printed = oils[oils["sample"] == HOT_OIL]
    both = pd.concat([printed, printed.assign(temperature_f=printed["temperature_f"] - 200)])
    both.index = both["temperature_f"].map("{:.0f} °F".format)
    estimates = correlation_estimates(both, "bob", ("standing", "al_marhoun_1992", "liquid_z"))
    return 100 * (estimates.div(both["bob_rb_stb"], axis=0) - 1)


def _hot_oil_claim() -> Claim:
    errors_pct = hot_oil().abs()
    misses = "; at ".join(f"{name} by {listed(row)}" for name, row in errors_pct.iterrows())
    why = (
        "The laboratory's report is not published, but this is probably a misprint of 635.7. "
        f"The oil's Bob is missed at {misses}."
    )
    return unchecked("Table A.1", "Temperature of oil 5, °R", "835.7", why)


def _worked_examples() -> list[Claim]:
    rows, found = published_table("thesis/table_2_3"), []
    labels, separator_bob = rows["pressure_psia"].map("{} psia".format), rows["by_ratio"][0]
    for name, column, convert in (
        ("Amyx and Dake", "by_ratio", lab.bo_by_ratio),
        ("Al-Marhoun", "by_interpolation", lab.bo_by_interpolation),
    ):
        values = figures(labels, rows[column], convert(rows["bod_rb_stb"], separator_bob), 1e-4, 4)
        found.append(numbers("Table 2.3", f"Bo by {name}, rb/STB", values, "0.0001"))
    rows = published_table("thesis/table_2_4").query("pressure_psig in (2500, 2000)")
    co = lab.mean_compressibility_per_psi(rows["pressure_psig"], rows["relative_volume"])
    values = figures(["2500 to 2000 psig"], 19.43, 1e6 * co, 0.01, 2)
    return [
        *found,
        numbers("Table 2.4", "Mean co from 2500 to 2000 psig, 10⁻⁶/psi", values, "0.01"),
    ]


def _conclusions() -> list[Claim]:
    def leads(number: int, what: str, ranked: pd.Series, digits: int, why: str = "") -> Claim:
        holds = what.startswith(ranked.index[0])  # the claim begins with its winner
        return conclusion(f"Conclusion {number}", what, listed(ranked[:3], digits), holds, why)

    won = [
        n for key, n in REGION_NAMES.items() if errors("bob", oils_of(key)).idxmin() == "Liquid Z"
    ]
    printed = published_table("thesis/chapter_4").query("table in (4.21, 4.22, 4.23, 4.24)")
    by_aape, by_sd = (
        (printed.sort_values(name).groupby("region")["method"].first() == "liquid_z").sum()
        for name in ("aape_pct", "sd_pct")
    )
    worldwide, malaysia = oils_of("worldwide_tuc"), errors("bob", oils_of("malaysia"), "sulaimon")
    volatile = errors("bob", oils_of("worldwide_tuc", "Bob > 2"))
    co, bo, oils = errors("co", worldwide), errors("bo", worldwide), repair()
    as_printed = aape(oils["bob_as_printed"], volume_factor.liquid_z.evaluate(oils))
    b5 = published_table("thesis/table_b5")
    wrong_co = (
        "With the wrong derivative of Z in Eq. 3.30c, Mattar's method errs by "
        f"{aape(worldwide['co_per_psi'], mattar_as_in_the_thesis(worldwide)):.1f} %. With Table "
        "B.5's estimates, a few of which it does not give, the method by densities errs by "
        f"{aape(b5['measured'], b5['by_densities']):.1f} %."
    )
    unfitted = volume_oils().query("region != 'Middle East'")
    return [
        conclusion(
            "Conclusion 5",
            "Liquid Z has the lowest Bob error on two of the four data sets",
            f"lowest on {len(won)}: {', '.join(won)}",
            len(won) >= 2,
            f"By AAPE it leads on {by_aape} in the thesis's own tables too. By their "
            f"standard deviation it leads on {by_sd}.",
            f"Al-Marhoun fitted the Middle East rows. On the other {len(unfitted)} together: "
            f"{listed(errors('bob', unfitted)[:2], 2)}.",
        ),
        leads(6, "Liquid Z beats the correlations where Bob exceeds 2", volatile, 1),
        leads(7, "Petrosky-Farshad is the most accurate for co", co, 1, wrong_co),
        leads(8, "Liquid Z beats the five correlations for Bo 500 psi above Pb", bo, 2),
        conclusion(
            "Table 4.24",
            "Sulaimon's equation is the least accurate, even on Malaysian oils",
            listed(malaysia[:3], 2),
            malaysia.drop("Sulaimon as printed").idxmax() == "Sulaimon",
            "Eq. 2.23 has specific gravity for API gravity, and Rsb for Rsb². So read, it errs by "
            f"{malaysia['Sulaimon as printed']:.2f} %.",
        ),
        conclusion(
            "Table A.1",
            "Each density belongs to the oil in its row",
            f"{oils['moved'].sum()} of {len(oils)} belong to other rows",
            not oils["moved"].any(),
            f"The column is in another order. As printed, liquid Z errs by {as_printed:.1f} %.",
        ),
    ]


def claims() -> Claims:
    """What the thesis concludes and prints, each with its verdict."""
    count = figures(["rows"], 202, len(oils_of("worldwide_tuc")), 0.5, 0)
    unread = "The points read from the chart are not published in the thesis."
    others = [
        numbers("Table A.1", "Number of oils", count, "exact", "Row 24 is printed twice."),
        _hot_oil_claim(),
        *_worked_examples(),
        unchecked("Table 2.6", "AAPE of Sulaimon on 39 oils", "0.976", "They are not published."),
        unchecked("Eq. 3.30", "AAPE of DAK against the Standing-Katz chart", "0.486", unread),
    ]
    return Claims([*_conclusions(), *others, *statistics_claims()])
