"""Tables 4.1 to 4.26 of Tyrakis (2016) recomputed, with the cause of a difference if one shows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.arrays import Array
from pvtlib._shared.workbook import published_table
from pvtlib.correlations import catalog, compressibility, liquid_z, undersaturated_volume
from pvtlib.io import REGION_NAMES, read_oils
from pvtlib.learning import score
from pvtlib.publications.claims import Claim, Claims, Figure, figures, numbers
from pvtlib.quantities import PROPERTIES
from pvtlib.units import ATMOSPHERE_PSIA, GAS_CONSTANT, rankine

# Label, digits, and the tolerance: the larger of so many points and so many per cent. The thesis
# counts one oil twice and rounds its inputs. Its conclusions rest on AAPE, so that is held tightly.
STATISTICS = {
    "aape_pct": ("AAPE %", 2, 0.05, 1),
    "ape_pct": ("Bias %", 2, 0.15, 3),
    "sd_pct": ("SD %", 2, 0.25, 3),
    "min_pct": ("Min %", 2, 0.25, 3),
    "max_pct": ("Max %", 2, 0.25, 3),
    "r2": ("r²", 3, 0.01, 0),
}
TOLERANCE = "AAPE 0.05 points or 1 %; the rest 0.25 points or 3 %; r² 0.01"
# The thesis does not define its classes. These usual limits give its figures.
_CLASSES = {"heavy": (0, 22.3), "medium": (22.3, 31.1), "light": (31.1, np.inf)}
_SEPARATOR = {"separator_pressure_psia": ATMOSPHERE_PSIA, "separator_temperature_f": 60}
_SENSITIVITY = ("4.19", "4.20")
HOT_OIL = "5"  # the worldwide sample whose temperature is probably misprinted
_B5_FAULTS = {
    "mattar": ", which use the wrong derivative (Eq. 3.30c)",
    "by_densities": ", a few of which the method does not give",
    "vazquez_beggs": ", which are not those of the plain formula",
}


@cache
def _region(name: str) -> pd.DataFrame:
    return read_oils(name).data.dropna(subset="bob_rb_stb")


def oils_of(region: str, subset: str = "all") -> pd.DataFrame:
    """A region's oils with a Bob: "all", "heavy", "medium", "light", or such as "Bob > 2"."""
    oils = _region(region)
    if subset in _CLASSES:
        return oils[oils["api"].between(*_CLASSES[subset], inclusive="right")]
    if subset == "all":
        return oils.copy()
    _, side, limit = subset.split()
    return oils[(oils["bob_rb_stb"] > float(limit)) == (side == ">")]


def _estimate(property_key: str, method: str, oils: pd.DataFrame, weight_pct: float = 0) -> Array:
    """Liquid Z is spelt out, for its density and to let the molecular weight be changed."""
    if method != "liquid_z":
        return catalog.get(property_key, method).evaluate(oils)
    fluid = [oils[name].to_numpy() for name in ("rsb_scf_stb", "gas_gravity", "api")]
    weight = liquid_z.wellstream_molecular_weight(*fluid) * (1 + weight_pct / 100)
    conditions = oils["temperature_f"].to_numpy(), oils["pb_psia"].to_numpy()
    density = liquid_z.liquid_state(weight, *conditions).density_lb_ft3
    if property_key == "rho_ob":
        return density
    bob = liquid_z.live_oil_mass(*fluid) / density
    if property_key == "bob":
        return bob
    co = compressibility.petrosky_farshad.evaluate(oils)
    return undersaturated_volume.exponential.evaluate(oils.assign(bob_rb_stb=bob, co_per_psi=co))


def mattar_as_in_the_thesis(oils: pd.DataFrame) -> Array:
    """Eq. 3.43 with Eq. 3.30c, as printed, where ∂Z/∂ρr belongs."""
    fluid = (oils[name].to_numpy() for name in ("rsb_scf_stb", "gas_gravity", "api"))
    weight = liquid_z.wellstream_molecular_weight(*fluid)
    pressure, temperature = oils["pressure_psia"].to_numpy(), oils["temperature_f"].to_numpy()
    ppc, tpc = liquid_z.pseudo_criticals(weight)
    state, tpr = liquid_z.liquid_state(weight, temperature, pressure), rankine(temperature) / tpc
    z = pressure * weight / (state.density_lb_ft3 * GAS_CONSTANT * rankine(temperature))
    density = 0.27 * pressure / (ppc * z * tpr)
    x = 0.721 * density**2
    # Eq. 3.30c has 2 A11 ρ³ for 2 A11 ρ², and is the slope of Z - 0.27 ppr / (ρ Tpr), not of Z.
    misprint = 4 * 0.6134 / tpr**3 * density * np.exp(-x) * x * (density - 1)
    slope = z / (density * pressure * state.compressibility_per_psi) + misprint
    return 1 / (pressure * (1 + density / z * slope))


def _compare(row: Any, measured: Any, estimated: Any) -> list[Figure]:
    ours, result = vars(score(measured, estimated)), []
    for name, (label, digits, points, pct) in STATISTICS.items():
        text = str(getattr(row, name))
        printed = float(text.lstrip("<"))
        tolerance = max(points, abs(printed) * pct / 100)
        result.append(Figure(label, printed, ours[name], tolerance, digits, text.startswith("<")))
    return result


def _explanations(row: Any, oils: pd.DataFrame) -> Iterator[tuple[str, Any, Any]]:
    """Other ways in which the thesis may have got a row: the cause, measurements and estimates."""
    key, measured = row.property, oils[PROPERTIES[row.property].column]
    separated = "an atmospheric separator in Vazquez and Beggs's gravity correction"
    variants = [("", oils)]
    if row.method == "vazquez_beggs":
        variants.append((separated, oils.assign(**_SEPARATOR)))
    if row.region == "north_sea" or (row.region, key) == ("worldwide_tuc", "rho_ob"):
        doubtful = "7" if row.region == "north_sea" else HOT_OIL
        dropped = f"sample {doubtful} left out"
        variants += [
            (f"{cause} and {dropped}".removeprefix(" and "), v[v["sample"] != doubtful])
            for cause, v in variants
        ]
    for cause, variant in variants[1:]:
        yield cause, measured[variant.index], _estimate(key, row.method, variant)
    if row.method == "mattar":
        yield "the wrong derivative, Eq. 3.30c", measured, mattar_as_in_the_thesis(oils)
    if row.region == "worldwide_tuc" and key == "co":
        printed = published_table("thesis/table_b5").set_index(_region(row.region).index)
        cause = "Table B.5's estimates" + _B5_FAULTS.get(row.method, "")
        yield cause, measured, printed.loc[oils.index, row.method]
    if row.region == "worldwide_tuc" and key == "bob":
        printed = published_table("thesis/table_b4").rename(columns={"measured": "bob_rb_stb"})
        if row.subset != "all":
            printed = printed.query(row.subset.replace("Bob", "bob_rb_stb"))
        cause = "Table B.4's estimates, which do not belong to their rows"
        yield cause, printed["bob_rb_stb"], printed[row.method]


def _why(row: Any, oils: pd.DataFrame, ours: list[Figure]) -> str:
    """The cause that meets the first missed statistic, and comes closest on the others."""
    if row.aape_pct < abs(row.ape_pct):
        return "The printed AAPE is smaller than the printed bias, which is impossible."
    missed, causes = [place for place, figure in enumerate(ours) if figure.differs], []
    for cause, measured, estimated in _explanations(row, oils) if missed else ():
        other = _compare(row, measured, estimated)
        if not (met := other[missed[0]]).differs:
            text = f"With {cause}, {met.label.removesuffix(' %')} is {met.our_text}."
            if left := [figure.label.removesuffix(" %") for figure in other if figure.differs]:
                text += f" That does not give the printed {', '.join(left)}."
            causes.append((sum(figure.miss for figure in other), text))
    return min(causes)[1] if causes else ""


@cache
def _recomputed() -> pd.DataFrame:
    """Every printed row, with a `claim` that holds its six statistics beside ours."""
    rows = []
    for row in published_table("thesis/chapter_4", text_columns=["table"]).itertuples():
        oils, target = oils_of(row.region, row.subset), PROPERTIES[row.property]
        change, symbol = row.molecular_weight_change_pct, target.quantity.symbol
        ours = _compare(row, oils[target.column], _estimate(row.property, row.method, oils, change))
        place = REGION_NAMES[row.region] + ("" if row.subset == "all" else f", {row.subset}")
        place = f"{change:+d} %" if row.table in _SENSITIVITY else place
        name = catalog.get("bob" if row.property == "rho_ob" else row.property, row.method).name
        what = f"{symbol} by {name.replace('By densities', 'densities')}: {place}"
        claim = numbers(f"Table {row.table}", what, ours, TOLERANCE, _why(row, oils, ours))
        first = next((figure for figure in ours if figure.differs), ours[0])
        claim = replace(claim, detail=first.label, printed=first.printed_text, ours=first.our_text)
        rows.append((row.table, name, symbol, place, claim))
    return pd.DataFrame(rows, columns=["table", "method", "symbol", "place", "claim"])


def statistics(number: int) -> Claims:
    """The rows of Table 4.`number`, each with its six statistics beside ours."""
    return Claims(_recomputed().loc[lambda rows: rows["table"] == f"4.{number}", "claim"])


def aapes(first: int, last: int) -> Claims:
    """The AAPEs of Tables 4.`first` to 4.`last`, as a claim for each method."""
    rows, found = _recomputed(), Claims()
    chosen = rows[rows["table"].isin([f"4.{number}" for number in range(first, last + 1)])]
    for method, part in chosen.groupby("method", sort=False):
        labels = part["symbol"] + ": " + part["place"]
        values = [
            c.figures[0]._replace(label=n) for n, c in zip(labels, part["claim"], strict=True)
        ]
        found.append(replace(numbers("Chapter 4", method, values, TOLERANCE), why=""))
    return found


def statistics_claims() -> list[Claim]:
    """A row that a later table repeats is one claim, and so is each sensitivity table."""
    rows, result = _recomputed(), []
    varied = rows["table"].isin(_SENSITIVITY)
    for _, same in rows[~varied].groupby(["symbol", "method", "place"], sort=False):
        where = f"Table{'s' if len(same) > 1 else ''} {', '.join(same['table'])}"
        result.append(replace(same["claim"].iloc[0], where=where))
    for (number, symbol), table in rows[varied].groupby(["table", "symbol"]):
        printed, ours = np.transpose([claim.figures[0][1:3] for claim in table["claim"]])
        values = figures(table["place"], printed, ours, 0.05, 2)
        what = f"AAPE of {symbol} as the molecular weight changes"
        result.append(numbers(f"Table {number}", what, values, "0.05 points"))
    return result
