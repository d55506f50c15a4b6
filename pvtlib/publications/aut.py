"""The power laws of Khamehchi and others, on their own test oils and on ours."""

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.text import listed
from pvtlib._shared.workbook import published_table
from pvtlib.correlations import bubble_point, catalog, solution_gas
from pvtlib.io import read_lab_report
from pvtlib.learning import aape_table, correlation_estimates
from pvtlib.publications import illinois
from pvtlib.publications.claims import Claims, conclusion, figures, numbers, unchecked
from pvtlib.quantities import get_property
from pvtlib.units import api_gravity

# The paper's own comparators.
METHODS = {
    "pb": ("aut", "standing", "glaso", "al_marhoun_1988"),
    "rs": ("aut", "standing", "petrosky_farshad"),
    "mu_ob": ("aut", "chew_connally", "beggs_robinson"),
}
# Equation, R² and standard error of the estimate, from its section 8.
PRINTED_FITS = {"pb": (11, 0.93, 0.0610), "mu_ob": (12, 0.98, 0.0548), "rs": (13, 0.95, 0.0643)}


def evaluation_oils() -> pd.DataFrame:
    """The 12 test oils of Table 2, each at its bubble point.

    Returns
    -------
    DataFrame
        A row for each oil, under the standard column names, in field units.

    Examples
    --------
    >>> from pvtlib.publications import aut
    >>> len(aut.evaluation_oils())
    12
    """
    return published_table("aut/table_2").assign(pressure_psia=lambda oils: oils["pb_psia"])


def viscosity_oils() -> pd.DataFrame:
    """Measured saturated viscosities, without the dead-oil ones that Eq. 12 could not use.

    Returns
    -------
    DataFrame
        oil, api, temperature_f, rsb_scf_stb and mu_ob_cp; and whether the row is `in_range` for Eq.
        12.

    Examples
    --------
    >>> from pvtlib.publications import aut
    >>> "mu_ob_cp" in aut.viscosity_oils()
    True
    """
    saturated = published_table("bubble_point_viscosities").rename(columns={"sample": "oil"})
    manual = saturated.iloc[0]
    report = read_lab_report("north_sea_oil")
    steps = report.tables["viscosity"].query(
        "15 < pressure_psia <= @report.saturation_pressure_psia"
    )
    liberation = report.tables["differential_liberation"].dropna(subset="rs_scf_stb")[::-1]
    # The two tests have different pressures, and a liberation's Rs is on another basis.
    rsd = np.interp(steps["pressure_psia"], liberation["pressure_psia"], liberation["rs_scf_stb"])
    depleted = pd.DataFrame(
        {**manual, "rsb_scf_stb": manual["rsb_scf_stb"] * rsd / rsd[0]}
        | {"mu_ob_cp": steps["oil_viscosity_cp"]}
    )
    basin = illinois.table("table_9")
    parts = [basin.assign(oil="Illinois, " + basin["field"]), depleted, saturated[1:]]
    columns = ["oil", "api", "temperature_f", "rsb_scf_stb", "mu_ob_cp"]
    oils = pd.concat(parts, ignore_index=True)[columns]
    return oils.assign(in_range=in_range("mu_ob", oils))


def in_range(property_key: str, oils: pd.DataFrame) -> pd.Series:
    """Which rows lie within the ranges of the paper's training oils.

    Parameters
    ----------
    property_key : str
        "pb", "rs" or "mu_ob".
    oils : DataFrame
        The inputs and the measured property, under the standard column names, in field units.

    Returns
    -------
    Series
        True or False for each row.

    Examples
    --------
    >>> from pvtlib.publications import aut
    >>> int(aut.in_range("pb", aut.evaluation_oils()).sum())
    11
    """
    correlation = catalog.get(property_key, "aut")
    measured = oils[correlation.property.column].to_numpy()
    beyond = correlation.outside_range(correlation.gather(oils), measured)
    return pd.Series(~np.any(list(beyond.values()), axis=0), oils.index)


def errors(property_key: str, oils: pd.DataFrame) -> pd.Series:
    """The AAPE of each method that the paper compares, best first.

    Parameters
    ----------
    property_key : str
        "pb", "rs" or "mu_ob".
    oils : DataFrame
        The inputs and the measured property, under the standard column names, in field units.

    Returns
    -------
    Series
        The average absolute error in per cent, by method.

    Examples
    --------
    >>> from pvtlib.publications import aut
    >>> round(aut.errors("pb", aut.evaluation_oils())["Standing"])
    20
    """
    estimates = correlation_estimates(oils, property_key, METHODS[property_key])
    return aape_table(oils[get_property(property_key).column], estimates).loc["All"].sort_values()


def round_trip_pct(oils: pd.DataFrame) -> Array:
    """How far Eq. 13, given the Pb of Eq. 11, is from the Rs that went in.

    Parameters
    ----------
    oils : DataFrame
        api, gas_gravity, temperature_f and rsb_scf_stb of each oil.

    Returns
    -------
    array
        The difference for each oil, per cent.

    Examples
    --------
    >>> from pvtlib.publications import aut
    >>> aut.round_trip_pct(aut.evaluation_oils())[:2].round()
    array([9., 8.])
    """
    returned = solution_gas.aut.evaluate(oils.assign(pressure_psia=bubble_point.aut.evaluate(oils)))
    return 100 * (returned / oils["rsb_scf_stb"].to_numpy() - 1)


def power_laws() -> pd.DataFrame:
    """The factor and exponents of Eqs. 11 and 13, and those of Eq. 11's true inverse.

    Returns
    -------
    DataFrame
        A column for each equation, and a row for its factor and each input's exponent, in field
        units.

    Examples
    --------
    >>> from pvtlib.publications import aut
    >>> print(aut.power_laws().loc["factor", "Eq. 11"])
    107.93
    """
    factor, power, *others = bubble_point.aut.coefficients.values()
    rs_factor, rs_power, *rs_others = solution_gas.aut.coefficients.values()
    inverse = [-other / power for other in others]
    laws = {
        "Eq. 11": [factor, power, np.nan, *others],
        "Eq. 13": [rs_factor, np.nan, rs_power, *rs_others],
        "Eq. 11 solved for Rs": [factor ** (-1 / power), np.nan, 1 / power, *inverse],
    }
    terms = ["factor", "rsb_scf_stb", "pb_psia", "gas_gravity", "temperature_f", "api"]
    return pd.DataFrame(laws, terms)


def claims() -> Claims:
    """What the paper concludes and prints, each with its verdict."""
    oils, viscous = evaluation_oils(), viscosity_oils()
    pb, rs, viscosity = errors("pb", oils), errors("rs", oils), errors("mu_ob", viscous)
    labels = [f"oil {sample}" for sample in oils["sample"]]
    api = figures(labels, oils["api"], api_gravity(oils["oil_gravity"]), 0.06, 1)
    best = "Eq. {} is the most accurate for {} on {}".format
    unlisted = "The paper compares the methods in figures alone."
    elsewhere = (
        f"Their viscosities are not published. On {viscous['oil'].nunique()} other oils: "
        f"{listed(viscosity, 0)}."
    )
    unpublished = "The 94 training oils are not published."
    found = [
        conclusion("Section 9", what, listed(ranked), ranked.index[0] == "AUT", note=unlisted)
        for what, ranked in ((best(11, "Pb", "the 12 test oils"), pb), (best(13, "Rs", "them"), rs))
    ]
    found += [
        unchecked("Section 9", best(12, "viscosity", "them"), "yes", elsewhere),
        numbers("Table 2", "API, from the oil's specific gravity", api, "0.06"),
    ]
    found += [
        unchecked("Section 8", f"R² and standard error of Eq. {n}", f"{r2}, {sd}", unpublished)
        for n, r2, sd in PRINTED_FITS.values()
    ]
    return Claims(found)
