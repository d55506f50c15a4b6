"""An Eclipse 300 fluid model, read as it is. docs/eclipse-300.md lists the keywords."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pvtlib._shared.arrays import Array
from pvtlib._shared.components import identify
from pvtlib._shared.files import read_bytes
from pvtlib._shared.lab_report import LabReport
from pvtlib.eos._e300_syntax import Record, number, read_keywords
from pvtlib.eos._equations import EQUATIONS
from pvtlib.eos._fluid import LBC, Fluid
from pvtlib.errors import InputError, unknown_name
from pvtlib.units import (
    ATMOSPHERE_PSIA,
    GAS_CONSTANT,
    PSI_PER_BAR,
    RANKINE_OFFSET,
    STANDARD_F,
    WATER_LB_FT3,
    is_atmospheric,
    rankine,
)


class UnitSystem(NamedTuple):
    """What one of its units is in °R, psia and ft³/lbmol, and the zero of its RTEMP in °F."""

    degree: float
    pressure: float
    volume: float
    zero_f: float


UNIT_SYSTEMS = {
    "FIELD": UnitSystem(1, 1, 1, 0),
    "METRIC": UnitSystem(1.8, PSI_PER_BAR, 1000 / WATER_LB_FT3, 32),
    "LAB": UnitSystem(1.8, ATMOSPHERE_PSIA, 1 / WATER_LB_FT3, 32),
    "PVT-M": UnitSystem(1.8, ATMOSPHERE_PSIA, 1000 / WATER_LB_FT3, 32),
}
_VOLUMES = ("VCRITVIS", "ZCRITVIS", "VCRIT", "ZCRIT")  # for the viscosity; the first given counts
_READ = (
    *("FILEUNIT", "NCOMPS", "COMPS", "CNAMES", "EOS", "RTEMP", "RTEMPA", "STCOND", "FIELDSEP"),
    *("ZI", "MW", "TCRIT", "PCRIT", "ACF", "OMEGAA", "OMEGAB", "SSHIFT", "BIC", "LBCCOEF"),
    *("ZMFVD", *_VOLUMES),
)
_SURFACE = "EOS MW TCRIT PCRIT VCRIT ZCRIT ACF OMEGAA OMEGAB SSHIFT BIC TBOIL"
_PASSED_OVER = {
    "which do not enter the flash": "TBOIL PARACHOR TREF DREF HYDRO CALVAL DIFFCOIL DIFFCGAS",
    "which are not of the hydrocarbon model": "DENSITY GRAVITY PVTW ROCK SALINITY",
    "so surface volumes come from the reservoir's constants and may differ from the "
    "simulator's": " ".join(f"{keyword}S" for keyword in _SURFACE.split()),
    "so viscosities are Lohrenz, Bray and Clark's and not the model's own": "PEDERSEN PEDTUNE "
    "PEDTUNER",
}
_STRUCTURE = ("RUNSPEC", "PROPS", "SOLUTION", "ECHO", "NOECHO", "OIL", "GAS", "WATER")
_FLAGS = (*UNIT_SYSTEMS, *_STRUCTURE, "PRCORR", "PEDERSEN")
KEYWORDS = (*_READ, *" ".join(_PASSED_OVER.values()).split())
_EQUATIONS = {"PR": "pr76", "SRK": "srk", "RK": "rk"}
_KNOWN_BY_NAME = ("C1", "C2", "C3", "N2", "CO2", "H2S")  # to the experiments and the brine
_MOST_COMPONENTS = 300
_SAME_FRACTION = 1e-6
_HIGHEST_PC_BAR = 250  # water has 221 bar, and even decane has 305 psia
_CRITICAL_Z = (0.02, 5)  # wide, since tuning the viscosity moves it far


class _Deck:
    def __init__(self, content: bytes) -> None:
        self.found, self.notes = read_keywords(content, _FLAGS, KEYWORDS), list[str]()
        for needed in ("TCRIT", "PCRIT", "ACF", "MW", "ZI"):
            if needed not in self.found and not (needed == "ZI" and "ZMFVD" in self.found):
                raise InputError(f"it has no {needed}. A fluid needs ZI, MW, TCRIT, PCRIT and ACF.")
        counts = [self.numbers(key, 1)[0] for key in ("NCOMPS", "COMPS") if key in self.found]
        count = counts[0] if counts else len(self.record("TCRIT"))
        if len(set(counts)) > 1 or count not in range(1, _MOST_COMPONENTS + 1):
            raise InputError(f"NCOMPS must be one whole number from 1 to {_MOST_COMPONENTS}.")
        self.count = int(count)
        self.units = self._units()

    def record(self, keyword: str) -> Record:
        first, *others = self.found.get(keyword) or [[]]
        if any(other != first for other in others):
            raise InputError(
                f"{keyword} has several sets of values, as for several regions or samples. "
                "Keep one of them in a copy of the file."
            )
        return first

    def numbers(self, keyword: str, count: int, default: ArrayLike = np.nan) -> Array:
        """A list that ends early is refused, since a lost value would move all the later ones."""
        given = np.array([number(keyword, text) for text in self.record(keyword)])
        is_short = 0 < len(given) < count and keyword not in ("LBCCOEF", "STCOND")
        if len(given) > count or is_short:
            raise InputError(f"{keyword} has {len(given)} values, and needs {count}.")
        values = np.append(given, np.full(count - len(given), np.nan))
        values = np.where(np.isnan(values), default, values)
        if np.isnan(values).any():
            raise InputError(f"{keyword} leaves a value out, and it has no default.")
        return values

    def each(self, keyword: str, default: float = np.nan) -> Array:
        return self.numbers(keyword, self.count, default)

    def _units(self) -> UnitSystem:
        named = {name for name in UNIT_SYSTEMS if name in self.found}
        named |= {text.upper() for text in self.record("FILEUNIT") if text}
        for name in named - UNIT_SYSTEMS.keys():
            raise unknown_name("FILEUNIT", name, UNIT_SYSTEMS)
        if len(named) > 1:
            raise InputError(f"it names two sets of units, {' and '.join(sorted(named))}.")
        highest = self.each("PCRIT").max()
        in_psia = highest > _HIGHEST_PC_BAR
        name = named.pop() if named else ""
        if not name:
            name = "FIELD" if in_psia else "METRIC"
            self.notes.append(f"no units are named; by its PCRIT they are {name}")
        elif in_psia != (name == "FIELD"):
            raise InputError(f"its units are {name}, but its highest PCRIT is {highest:g}.")
        return UNIT_SYSTEMS[name]

    def fahrenheit(self, temperature: float) -> float:
        return float(self.units.zero_f + self.units.degree * temperature)


def read_e300(path: Path) -> tuple[Fluid, LabReport]:
    """The report has no measurements: only the temperature (or NaN), separators and notes."""
    content = read_bytes(path)
    try:
        deck = _Deck(content)
        fluid, temperature, tables = _fluid(deck), _temperature_f(deck), _separators(deck)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    for reason, keywords in _PASSED_OVER.items():
        if present := [keyword for keyword in keywords.split() if keyword in deck.found]:
            deck.notes.append(f"passed over: {', '.join(present)}, {reason}")
    notes = tuple(f"{path.name}: {note}" for note in deck.notes)
    report = LabReport(
        path.stem,
        temperature,
        pd.DataFrame(),
        tables=tables,
        equation=fluid.equation,
        notes=notes,
        files=(path,),
    )
    return fluid, report


def _fluid(deck: _Deck) -> Fluid:
    names, equation, z = _names(deck), _equation(deck), _mole_fractions(deck)
    form, units = EQUATIONS[equation], deck.units
    tc, pc = deck.each("TCRIT") * units.degree, deck.each("PCRIT") * units.pressure
    if min(tc.min(), pc.min()) <= 0:
        raise InputError("TCRIT and PCRIT are absolute, and must be positive.")
    columns = {
        "z": z,
        "molecular_weight": deck.each("MW"),
        "tc_r": tc,
        "pc_psia": pc,
        "omega": deck.each("ACF"),
        "shift": deck.each("SSHIFT", 0),
        "omega_a": deck.each("OMEGAA", form.omega_a),
        "omega_b": deck.each("OMEGAB", form.omega_b),
        **_critical_volumes(deck, GAS_CONSTANT * tc / pc),
    }
    _refuse_foreign_omegas(equation, columns["omega_a"], columns["omega_b"])
    # Row by row below the diagonal: k21, k31, k32, k41 and so on.
    kij = np.zeros((deck.count, deck.count))
    kij[np.tril_indices(deck.count, -1)] = deck.numbers("BIC", len(z) * (len(z) - 1) // 2, 0)
    kept = np.array([name.upper() not in ("H2O", "WATER") for name in names])
    if z[~kept].any():
        raise InputError("it holds water, which cannot be a component here. Export it without.")
    if not kept.all():
        deck.notes.append("water is left out, as its ZI is 0")
    return Fluid(
        [name for name, is_kept in zip(names, kept, strict=True) if is_kept],
        **{name: values[kept] for name, values in columns.items()},
        kij=(kij + kij.T)[kept][:, kept],
        equation=equation,
        lbc=deck.numbers("LBCCOEF", len(LBC), LBC),
    )


def _mole_fractions(deck: _Deck) -> Array:
    """ZMFVD has a row for each depth: the depth, and then the fractions there."""
    if "ZMFVD" not in deck.found:
        return deck.each("ZI")
    depths = max(1, round(len(deck.record("ZMFVD")) / (deck.count + 1)))
    rows = deck.numbers("ZMFVD", depths * (deck.count + 1)).reshape(depths, -1)[:, 1:]
    z = deck.each("ZI") if "ZI" in deck.found else rows[0]
    if not np.allclose(rows, z, rtol=0, atol=_SAME_FRACTION):
        raise InputError(
            "ZMFVD changes with depth or differs from ZI, and a fluid has one composition. In a "
            "copy of the file, give the one that you want as ZI, and delete ZMFVD."
        )
    return z


def _names(deck: _Deck) -> list[str]:
    typed = deck.record("CNAMES") or [None] * deck.count
    if len(typed) != deck.count:
        raise InputError(
            f"CNAMES has {len(typed)} names, and needs {deck.count}. Quote a name with a space."
        )
    names = [text or f"F{place}" for place, text in enumerate(typed, 1)]
    for place, known in enumerate(map(identify, list(names))):
        if known and known.text in _KNOWN_BY_NAME and known.text not in names:
            names[place] = known.text
    return names


def _equation(deck: _Deck) -> str:
    typed = " ".join(text.upper() for text in deck.record("EOS") if text) or "PR"
    if typed not in _EQUATIONS:
        raise InputError(f"EOS is {typed[:20]!r}, and only {', '.join(_EQUATIONS)} are supported.")
    if "EOS" not in deck.found:
        deck.notes.append("it has no EOS, so Eclipse's default is used: Peng-Robinson")
    if "PRCORR" in deck.found and typed != "PR":
        deck.notes.append(f"passed over: PRCORR, which does not apply to {typed}")
    return "pr78" if typed == "PR" and "PRCORR" in deck.found else _EQUATIONS[typed]


def _refuse_foreign_omegas(equation: str, omega_a: Array, omega_b: Array) -> None:
    """Some exports name one equation and print the other's constants, which they do not use."""
    other = EQUATIONS["srk" if equation.startswith("pr") else "pr76"]
    if np.allclose([omega_a, omega_b], [[other.omega_a], [other.omega_b]], rtol=1e-3):
        raise InputError(
            f"EOS names {EQUATIONS[equation].name}, but OMEGAA and OMEGAB are those of "
            f"{other.name}. Correct EOS, or delete the two lists."
        )


def _critical_volumes(deck: _Deck, ideal: Array) -> dict[str, Array]:
    given = [keyword for keyword in _VOLUMES if keyword in deck.found]
    if not given:
        deck.notes.append("it has no VCRIT or ZCRIT, so the viscosities rest on estimates of them")
        return {}
    factors = {
        keyword: deck.each(keyword) * (deck.units.volume / ideal if keyword[0] == "V" else 1)
        for keyword in given
    }
    used, (low, high) = given[0], _CRITICAL_Z
    if unlike := [k for k in given if not np.allclose(factors[k], factors[used], rtol=0.01)]:
        deck.notes.append(f"the viscosity uses {used}, and not {', '.join(unlike)}")
    critical_z = factors[used]
    if critical_z.min() > 1000 * low:
        critical_z = critical_z / 1000
        deck.notes.append(f"{used} is 1000 times too large, as if in cm³/mol, and was divided")
    if critical_z.min() < low or critical_z.max() > high:
        raise InputError(f"{used} gives a critical Z outside {low} to {high}. Check its unit.")
    return {"vc_ft3_lbmol": critical_z * ideal}


def _temperature_f(deck: _Deck) -> float:
    given = {deck.numbers(key, 1)[0] for key in ("RTEMP", "RTEMPA") if key in deck.found}
    if len(given) > 1:
        raise InputError("RTEMP and RTEMPA differ. Keep one of them.")
    return deck.fahrenheit(given.pop()) if given else np.nan


def _separators(deck: _Deck) -> dict[str, pd.DataFrame]:
    units = deck.units
    usual = [(STANDARD_F - units.zero_f) / units.degree, ATMOSPHERE_PSIA / units.pressure]
    t, p = deck.numbers("STCOND", 2, usual)
    t_f, psia = deck.fahrenheit(t), p * units.pressure
    if not (t_f > -RANKINE_OFFSET and psia > 0):
        raise InputError("STCOND must be a temperature and then an absolute pressure.")
    larger = 100 * (rankine(t_f) / rankine(STANDARD_F) * ATMOSPHERE_PSIA / psia - 1)
    if not is_atmospheric(psia):
        deck.notes.append(
            f"surface volumes are given at 60 °F and 14.696 psia. Its STCOND, {t_f:.4g} °F and "
            f"{psia:.5g} psia, is far from that, so Rs, Bo and Bg will differ from the simulator's"
        )
    elif abs(t_f - STANDARD_F) > 0.1 or abs(larger) > 0.05:
        deck.notes.append(
            f"surface volumes are given at 60 °F and 14.696 psia. At its STCOND, {t_f:.4g} °F and "
            f"{psia:.5g} psia, a volume of gas is {abs(larger):.2f} % "
            + ("larger" if larger > 0 else "smaller")
        )
    stages = []
    for place, record in enumerate(deck.found.get("FIELDSEP", []), 1):
        values = np.array([number("FIELDSEP", text) for text in [*record, None, None]])
        if values[0] != place:
            raise InputError("the stages of FIELDSEP must be numbered 1, 2, 3 and so on.")
        # The keyword's own defaults, whatever STCOND says.
        values[1:3] = np.where(np.isnan(values[1:3]), usual, values[1:3])
        liquid_to, *others = np.nan_to_num([*values[3:], 0])
        if liquid_to not in (0, place + 1) or any(others):
            raise InputError(
                "FIELDSEP must be a plain train, each stage feeding its oil to the next."
            )
        stages.append((values[2] * units.pressure, deck.fahrenheit(values[1])))
    table = pd.DataFrame(stages, columns=["pressure_psia", "temperature_f"])
    if stages and not is_atmospheric(stages[-1][0]):
        table.loc[len(table)] = ATMOSPHERE_PSIA, STANDARD_F
    return {"separator_test": table} if stages else {}
