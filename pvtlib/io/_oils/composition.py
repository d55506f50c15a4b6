"""The columns that give the composition of each oil's solution gas."""

import numpy as np
import pandas as pd

from pvtlib._shared.components import pure_components
from pvtlib._shared.notes import Finding
from pvtlib._shared.text import count
from pvtlib.io._files.numbers import NumberStyle
from pvtlib.io._headers.recognition import Column
from pvtlib.io._headers.terms import words
from pvtlib.quantities import mole_fraction_column
from pvtlib.units import AIR_MOLECULAR_WEIGHT, UNITS

_SPELLINGS = {
    "N2": "n2 nitrogen",
    "CO2": "co2 carbondioxide",
    "H2S": "h2s hydrogensulfide hydrogensulphide",
    "C1": "c1 ch4 methane",
    "C2": "c2 c2h6 ethane",
    "C3": "c3 c3h8 propane",
    "iC4": "ic4 isoc4 ibutane isobutane",
    "nC4": "nc4 c4 nbutane butane butanes",
    "iC5": "ic5 isoc5 ipentane isopentane",
    "nC5": "nc5 c5 npentane pentane pentanes",
    "C6": "c6 nc6 hexane hexanes",
    "C7": "c7 nc7 heptane heptanes",
}
_COMPONENT_OF = {text: name for name, texts in _SPELLINGS.items() for text in texts.split()}
_MOLAR_WORDS = {"y", "gas", "plus", "mol", "mole", "pct", "percent", "frac", "fraction"}
_MOST_HEAVY_PCT = 10
_SAME_GRAVITY = 0.1  # as a share of it


def find_components(headers: list[str], taken: set[int], notes: list[str]) -> list[Column]:
    """None without methane and ethane: N2, CO2 and H2S alone are not a composition."""
    columns = []
    for position, header in enumerate(headers):
        name = "".join(word for word in words(header) if word not in _MOLAR_WORDS)
        component = _COMPONENT_OF.get(name) or _COMPONENT_OF.get(name.removeprefix("y"))
        if component and position not in taken:
            columns.append(
                Column(position, header, mole_fraction_column(component), UNITS["fraction"][0])
            )
    names = [column.name for column in columns]
    if not {mole_fraction_column("C1"), mole_fraction_column("C2")} <= set(names):
        return []
    if len(set(names)) < len(names):
        notes.append("The gas composition was not read, because a component has two columns.")
        return []
    return columns


def _amounts(cells: pd.Series) -> np.ndarray:
    """Without the sign that a spreadsheet saves after a per cent."""
    return np.array([c.rstrip("% ") if isinstance(c, str) else c for c in cells], object)


def read_composition(
    oils: pd.DataFrame, columns: list[Column], style: NumberStyle, findings: list[Finding]
) -> pd.DataFrame:
    """Mole fractions. A blank is none of that component, which the row's sum then vouches for."""
    parsed = {c.name: style.parse_many(_amounts(oils.iloc[:, c.position])) for c in columns}
    amounts = pd.DataFrame({name: values for name, (values, _) in parsed.items()}, oils.index)
    has_text = np.any([unreadable for _, unreadable in parsed.values()], axis=0)
    total = amounts.sum(axis=1)
    heavy = 100 * amounts.filter(["y_c6", "y_c7"]).sum(axis=1) / total
    sound = amounts.notna().any(axis=1) | has_text
    for faulty, figures, fault in (
        (has_text, total, "holds text"),
        ((amounts < 0).any(axis=1), total, "has a negative amount"),
        (
            ~(total.between(0.97, 1.03) | total.between(97, 103)),
            total,
            "sums to {:.4g}, not 1 or 100",
        ),
        (
            heavy > _MOST_HEAVY_PCT,
            heavy,
            "is {:.0f} % hexanes and heavier, so it is a reservoir fluid's",
        ),
    ):
        findings += (
            Finding(row, "gas_tc_f", f"the gas composition {fault.format(figure)}", True)
            for row, figure in figures[sound & faulty].items()
        )
        sound &= ~faulty
    return amounts[sound].fillna(0).div(total[sound], axis=0)


def spread_over_steps(
    gases: pd.DataFrame, oils: pd.Series, findings: list[Finding]
) -> pd.DataFrame:
    """An oil's one analysis, on each of its steps. Several are those of the stages' gases."""
    by_oil = gases.reindex(oils.index).groupby(oils)
    varies = (by_oil.transform("max") - by_oil.transform("min") > 1e-9).any(axis=1)
    reason = "the gas composition changes from step to step, so it is not the whole solution gas's"
    findings += (Finding(row, "gas_tc_f", reason, True) for row in gases.index[varies[gases.index]])
    return by_oil.transform("first")[~varies].dropna()


def complete_gas_gravity(
    data: pd.DataFrame, gases: pd.DataFrame, findings: list[Finding], notes: list[str]
) -> None:
    """Fill a blank gas gravity from the analysis, and doubt one that the analysis contradicts."""
    pure = pure_components()
    weights = {
        mole_fraction_column(name): (pure.get(name) or pure[f"n{name}"]).molecular_weight
        for name in _SPELLINGS
    }
    analysed = gases @ pd.Series(weights)[gases.columns] / AIR_MOLECULAR_WEIGHT
    given = data.reindex(columns=["gas_gravity"])["gas_gravity"]
    for row, gravity in analysed[(analysed / given[gases.index] - 1).abs() > _SAME_GRAVITY].items():
        reason = (
            f"the gas gravity is {given[row]:.3g} but the analysis gives {gravity:.3g}: it may be "
            "of the separator gas alone, or in weight per cent"
        )
        findings.append(Finding(row, "gas_gravity", reason, False))
    set_aside = [f.row for f in findings if f.set_aside and f.column == "gas_gravity"]
    if len(blanks := analysed[given[gases.index].isna()].drop(set_aside, errors="ignore")):
        data["gas_gravity"] = given.fillna(blanks)
        notes.append(f"The gas gravity of {count(len(blanks), 'row')} comes from the gas analysis.")
