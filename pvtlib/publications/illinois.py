"""The measurements of Sim (1993), and what he prints and concludes, checked."""

import pandas as pd
from scipy.optimize import newton

from pvtlib._shared.arrays import Array
from pvtlib._shared.text import listed
from pvtlib._shared.workbook import published_table
from pvtlib.correlations import Correlation, bubble_point, catalog, density, gas_composition
from pvtlib.learning import aape, aape_table, correlation_estimates
from pvtlib.publications.claims import (
    Claim,
    Claims,
    conclusion,
    figures,
    numbers,
    unchecked,
    within_pct,
)
from pvtlib.quantities import GAS_COMPONENTS, get_property
from pvtlib.units import ATMOSPHERE_PSIA, WATER_LB_FT3

CLASSICAL = ("standing", "lasater", "vazquez_beggs")
# A `freedom` that lets a refit ignore Sim's values. He fitted them to all three fields, so leaning
# on them would use the field that is left out.
NO_PULL = 1e4
_GRAVITY = "Sim does not print the gas gravity that he used; we use the field's flash gas."
_LASATER = f"{_GRAVITY} For Lasater's charts we use Beggs's fits."


def table(name: str) -> pd.DataFrame:
    """A printed table, completed with each row's oil, its conditions and its pressures in psia.

    Parameters
    ----------
    name : str
        A table of Sim (1993), such as "table_5": the name of a file in data/illinois.

    Returns
    -------
    DataFrame
        The table, with the unit in each column's name.

    Examples
    --------
    >>> from pvtlib.publications import illinois
    >>> "pb_psia" in illinois.table("table_5")
    True
    """
    rows = published_table(f"illinois/{name}")
    for other, keys in (("steps", ["field", "pb_psig"]), ("fields", ["field"])):
        known = published_table(f"illinois/{other}")
        if "rsb_scf_stb" not in rows or other == "fields":
            rows = rows.merge(known[[*keys, *known.columns.difference(rows.columns)]], "left", keys)
    if name == "table_6":
        rows["temperature_f"] = 150
    if name == "table_7_co2":
        rows["gas_gravity"] = 44.01 / 28.964
    if "pb_psig" not in rows:
        return rows.assign(pressure_psia=rows["pressure_psig"] + ATMOSPHERE_PSIA)
    absolute = rows["pb_psig"] + ATMOSPHERE_PSIA
    return rows.assign(pb_psia=absolute, pressure_psia=absolute)


def flash_gas_oils() -> pd.DataFrame:
    """The samples whose whole solution gas was analysed, with its own Tcm and gravity.

    Returns
    -------
    DataFrame
        A row for each sample, in field units, with its gas in mole per cent.

    Examples
    --------
    >>> from pvtlib.publications import illinois
    >>> "gas_tc_f" in illinois.flash_gas_oils()
    True
    """
    oils = table("flash_gases")
    gas = {name: oils[name] for name in GAS_COMPONENTS if name in oils}
    return oils.assign(
        gas_tc_f=gas_composition.pseudo_critical_temperature_f(gas),
        gas_gravity=gas_composition.gas_gravity(gas),
    )


def in_fitted_range(oils: pd.DataFrame) -> pd.Series:
    """Which rows have a bubble point at least as high as the lowest that Eq. 1 was fitted to.

    Parameters
    ----------
    oils : DataFrame
        Oils with the column pb_psig, as `table` gives them.

    Returns
    -------
    Series
        True or False for each row.

    Examples
    --------
    >>> from pvtlib.publications import illinois
    >>> bool(illinois.in_fitted_range(illinois.table("table_5")).all())
    True
    """
    return oils["pb_psig"] >= published_table("illinois/table_5")["pb_psig"].min()


def bubble_points(oils: pd.DataFrame) -> pd.DataFrame:
    """Eq. 1 and the methods that Sim compares it with, in psia.

    Lasater is corrected by Glasø's factor, for the flash gas of the field's richest sample.

    Parameters
    ----------
    oils : DataFrame
        Sim's own oils, as `table` gives them.

    Returns
    -------
    DataFrame
        A column of bubble points for each method, psia.

    Examples
    --------
    >>> from pvtlib.publications import illinois
    >>> round(illinois.bubble_points(illinois.table("table_5"))["Standing"].iloc[0])
    1016
    """
    gases = published_table("illinois/flash_gases").groupby("field").first().loc[oils["field"]]
    gas = {name: gases[name].to_numpy() for name in GAS_COMPONENTS if name in gases}
    conditions = oils["api"].to_numpy(), oils["temperature_f"].to_numpy()
    estimates = correlation_estimates(oils, "pb", ("illinois", *CLASSICAL))
    factor = gas_composition.non_hydrocarbon_factor(gas, *conditions)
    return estimates.assign(**{"Lasater, corrected": estimates["Lasater"] * factor})


def figure_5_abscissa(oils: pd.DataFrame) -> Array:
    """Sim's Eq. 1 without its slope: the horizontal axis of his Figure 5.

    Parameters
    ----------
    oils : DataFrame
        Eq. 1's inputs, under the standard column names, in field units.

    Returns
    -------
    array
        The value which, times the slope of 65.23, is the bubble point in psig.

    Examples
    --------
    >>> from pvtlib.publications import illinois
    >>> illinois.figure_5_abscissa(illinois.table("table_5"))[:2].round(1)
    array([22.7, 15. ])
    """
    return bubble_point.illinois.evaluate(oils, {"a1": 1}) - ATMOSPHERE_PSIA


def implied(name: str, method: Correlation, oils: pd.DataFrame, offset: float = 0) -> pd.Series:
    """The value of one input at which a method gives each row's printed estimate, plus `offset`."""

    def miss(value: float, oil: pd.Series) -> float:
        return float(method.evaluate({**oil, name: value})) - oil[method.key] - offset

    return oils.apply(lambda oil: newton(miss, oil[name], args=(oil,), tol=1e-4), axis=1)


def implied_mccullum_rs() -> pd.Series:
    """The Rs that Sim's three closed formulas imply for McCullum at 65 psig, printed as 164.5."""
    columns = (7, "bob", "standing"), (7, "bob", "vazquez_beggs"), (9, "mu_ob", "beggs_robinson")
    found = {}
    for number, key, name in columns:
        method, row = catalog.get(key, name), table(f"table_{number}").query("pb_psig == 65")
        found[f"Table {number}, {method.name}"] = implied("rsb_scf_stb", method, row).item()
    return pd.Series(found, name="implied Rs, scf/STB")


def _labels(oils: pd.DataFrame) -> pd.Series:
    return oils["field"] + oils["rsb_scf_stb"].map(", Rs {:.0f}".format)


def _column(number: str, key: str, name: str, pct: float, digits: int, **words: str) -> Claim:
    """A printed column, which has the method's key for its name, against the method."""
    oils, method = table(f"table_{number}"), catalog.get(key, name)
    where, quantity = f"Table {number.replace('_co2', ', CO2')}", method.property.quantity
    what, values = f"{quantity.symbol} by {method.name}, {quantity.unit}", method.evaluate(oils)
    return within_pct(
        where, what, _labels(oils), oils[name], values, pct=pct, digits=digits, **words
    )


def _appendix_g() -> list[Claim]:
    gas, oil = published_table("illinois/appendix_g"), table("table_5").iloc[0]
    tcm = gas["tc_f"] @ gas["mol_pct"] / 100
    fraction = gas_composition.gas_mole_fraction(
        *oil[["rsb_scf_stb", "api", "oil_molecular_weight"]]
    )
    psig = bubble_point.illinois.evaluate({**oil, "gas_tc_f": tcm}) - ATMOSPHERE_PSIA
    steps = (
        ("Mole fraction of gas", 0.4311, fraction, 4),
        ("Tcm with Sim's critical temperatures, °F", -13.66, tcm, 2),
        ("Pb by Eq. 1, psig", 1480, psig, 0),
    )
    return [
        within_pct("Appendix G", what, ["Energy, Rs 419"], printed, ours, pct=0.1, digits=digits)
        for what, printed, ours, digits in steps
    ]


def _equation_1(number: str) -> list[Claim]:
    """The fields whose inputs are all printed, then Zeigler."""
    oils, method = table(f"table_{number}"), bubble_point.illinois
    printed, zeigler = oils[oils["field"] != "Zeigler"], oils[oils["field"] == "Zeigler"]
    weights = implied("oil_molecular_weight", method, zeigler, ATMOSPHERE_PSIA)
    weight = (
        "Zeigler's oil molecular weight is not printed. Ours, from Tables B-1 and B-2, is "
        f"{zeigler['oil_molecular_weight'].mean():.0f}, and the three printed rows imply "
        f"{weights.min():.0f} to {weights.max():.0f}."
    )
    found = []
    for rows, why in (
        (printed, "For Energy and McCullum, the cause is unknown."),
        (zeigler, weight),
    ):
        values = _labels(rows), rows["illinois"], method.evaluate(rows) - ATMOSPHERE_PSIA
        what = "Pb by Eq. 1, psig"
        found.append(within_pct(f"Table {number}", what, *values, pct=1, digits=0, why=why))
    return found


def _bubble_points() -> list[Claim]:
    def classical(number: str) -> list[Claim]:
        notes = {name: _LASATER if name == "lasater" else _GRAVITY for name in CLASSICAL}
        return [_column(number, "pb", name, 1, 0, note=note) for name, note in notes.items()]

    copied = "Sim does not print the data behind it, and our catalog copies its range from here."
    names = [catalog.get("pb", key).name for key in CLASSICAL]
    found = [unchecked("Table 1", f"Range of {name}", "see the table", copied) for name in names]

    oils, what = table("table_2"), "Pb by Lasater corrected for non-hydrocarbons, psia"
    values = _labels(oils), oils["lasater_corrected"], bubble_points(oils)["Lasater, corrected"]
    note = f"{_LASATER} Sim's correction, from Smith and others, is not printed; we use Glasø's."
    found += [*classical("2"), within_pct("Table 2", what, *values, pct=1, digits=0, note=note)]

    oils, what = table("table_5"), "Tcm, against Eq. 3 on the flash gases of the appendixes, °F"
    both = oils.merge(flash_gas_oils(), on=["field", "rsb_scf_stb"], suffixes=("", "_gas"))
    tcm = figures(_labels(both), both["gas_tc_f"], both["gas_tc_f_gas"], 2, 1)
    note = "Sim does not say which gases he used."
    found += [*_equation_1("5"), numbers("Table 5", what, tcm, "2 °F", note=note)]

    abscissa, what = figure_5_abscissa(oils), "The least-squares slope of Eq. 1"
    slope = abscissa @ oils["pb_psig"] / (abscissa @ abscissa)
    note = "The figure's points are not listed; ours are those of Table 5."
    found.append(within_pct("Figure 5", what, [""], 65.23, slope, pct=1, digits=2, note=note))
    return [*found, *_equation_1("6"), *classical("6")]


def _other_properties() -> list[Claim]:
    rs = implied_mccullum_rs()
    other_rs = (
        "McCullum's row for Rs 164 was worked with another Rs: three columns of Tables 7 and 9 "
        f"imply {rs.min():.0f} to {rs.max():.0f} scf/STB. For any other row, the cause is unknown."
    )
    volumes = ("standing", "vazquez_beggs")
    found = [_column("7", "bob", name, 0.5, 3, why=other_rs, note=_GRAVITY) for name in volumes]

    oils = table("table_7_co2")
    deviation = 100 * (catalog.get("bob", "standing").evaluate(oils) / oils["bob_rb_stb"] - 1)
    deviations = figures(_labels(oils), oils["standing_deviation_pct"], deviation, 1, 0)
    found += [
        _column(
            "7_co2", "bob", "standing", 0.5, 3, why="The printed column repeats the measurement."
        ),
        numbers("Table 7, CO2", "Standing's deviation, %", deviations, "1 point"),
        _column("7_co2", "bob", "vazquez_beggs", 0.5, 3),
    ]

    oils = table("table_8")
    labels = _labels(oils) + oils["pressure_psig"].map(", {} psig".format)
    for key, gap in (("illinois", 0.05), ("vazquez_beggs", 0.15)):
        method = catalog.get("co", key)
        values = figures(labels, 1e6 * oils[key], 1e6 * method.evaluate(oils), gap, 2)
        negative = sum(figure.ours < 0 for figure in values)
        note = f"The formula is negative in {negative} rows." if negative else ""
        found.append(
            numbers("Table 8", f"co by {method.name}, 10⁻⁶/psi", values, f"{gap}", note=note)
        )

    oils, charts = table("table_10"), "For the charts we use Standing's fits."
    katz = (
        "ρob by Katz, g/cc",
        _labels(oils),
        oils["katz"],
        density.katz.evaluate(oils) / WATER_LB_FT3,
    )
    return [
        *found,
        _column("9", "mu_ob", "chew_connally", 2, 2, note=charts),
        _column("9", "mu_ob", "beggs_robinson", 2, 2, why=other_rs),
        within_pct("Table 10", *katz, pct=1, digits=3, note=f"{charts} {_GRAVITY}"),
    ]


def _conclusions() -> list[Claim]:
    def ranked(oils: pd.DataFrame, key: str, *methods: str) -> pd.Series:
        estimates = correlation_estimates(oils, key, methods)
        return aape_table(oils[get_property(key).column], estimates).loc["All"].sort_values()

    def beats(what: str, oils: pd.DataFrame, key: str, *methods: str, note: str = "") -> Claim:
        errors = ranked(oils, key, *methods)
        holds = errors.index[0] == catalog.get(key, methods[0]).name
        return conclusion("Summary", what, listed(errors), holds, note=note)

    oils, pb = table("table_10"), ("pb", "illinois", *CLASSICAL)
    katz = aape(oils["rho_ob_g_cc"] * WATER_LB_FT3, density.katz.evaluate(oils))
    bob, viscosity = (
        ("bob", "vazquez_beggs", "standing"),
        ("mu_ob", "beggs_robinson", "chew_connally"),
    )
    analysed = flash_gas_oils()
    usual = analysed[in_fitted_range(analysed)]
    without_lowest = (
        f"One sample, at {analysed['pb_psig'].min()} psig, lies far below those that Sim fitted. "
        f"On the other {len(usual)}: {listed(ranked(usual, *pb))}."
    )
    unmeasured = "Nothing was measured above 98 °F; the reference is Sim's equation of state."
    return [
        beats(
            "Eq. 1 beats the classical bubble points, given Table 5's Tcm", table("table_5"), *pb
        ),
        beats(
            "Eq. 1 beats them given the measured gas analyses", analysed, *pb, note=without_lowest
        ),
        beats(
            "Eq. 4 beats Vazquez-Beggs for co", table("table_8"), "co", "illinois", "vazquez_beggs"
        ),
        beats("Vazquez-Beggs beats Standing for Bo under CO2", table("table_7_co2"), *bob),
        beats("Beggs-Robinson beats Chew-Connally for viscosity", table("table_9"), *viscosity),
        conclusion("Summary", "Katz's density is close (within 2 %)", f"{katz:.1f} %", katz < 2),
        unchecked("Table 6", "Eq. 1 holds up to 150 °F", "yes", unmeasured),
    ]


def claims() -> Claims:
    """What Sim concludes and prints, each with its verdict. `illinois_eos` has his simulations."""
    return Claims([*_conclusions(), *_appendix_g(), *_bubble_points(), *_other_properties()])
