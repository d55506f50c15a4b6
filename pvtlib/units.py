"""Conversions to the field units that every correlation uses."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvtlib._shared.arrays import Array, Number
from pvtlib.errors import unknown_name

ATMOSPHERE_PSIA = 14.696
NEARLY_ATMOSPHERIC_PSIA = 15.5  # reports round it to 15 psia or 1 bar
RANKINE_OFFSET = 459.67
WATER_LB_FT3 = 62.42796  # 1 g/cc
STANDARD_F = 60.0
GAS_CONSTANT = 10.73146  # psia ft³ / (lbmol °R)
SCF_PER_LBMOL = GAS_CONSTANT * (STANDARD_F + RANKINE_OFFSET) / ATMOSPHERE_PSIA
AIR_MOLECULAR_WEIGHT = 28.964
PSI_PER_BAR = 14.503774
_PSI_PER_KGF_CM2 = 14.223343
FT3_PER_BBL = 5.614583


def oil_gravity(api: Number) -> Number:
    return 141.5 / (api + 131.5)


def api_gravity(specific_gravity: Number) -> Number:
    return 141.5 / specific_gravity - 131.5


def dead_oil_density_g_cc(api: Any, temperature_f: Any) -> Any:
    """At one atmosphere, by the thermal expansion of crude oils in ASTM D1250."""
    at_60_f = 999.016 * oil_gravity(api)  # kg/m³
    expansion = 341.0957 / at_60_f**2 * (temperature_f - STANDARD_F)
    return at_60_f / 1000 * np.exp(-expansion * (1 + 0.8 * expansion))


def rankine(temperature_f: Number) -> Number:
    return temperature_f + RANKINE_OFFSET


def is_atmospheric(pressure_psia: Any) -> Any:
    return pressure_psia < NEARLY_ATMOSPHERIC_PSIA


@dataclass(frozen=True)
class Unit:
    """A unit, the ways people spell it, and its linear map to the field unit."""

    name: str
    spellings: str
    factor: float = 1.0
    offset: float = 0.0
    is_oil_density: bool = False  # the map gives a specific gravity, which becomes API
    ambiguous: bool = False  # the spelling leaves gauge or absolute open
    needs_density: bool = False  # the map's result is still to be multiplied by one, in g/cc

    @property
    def in_a_name(self) -> str:
        """As the end of a column's name, such as sm3_sm3."""
        plain = unicodedata.normalize("NFKC", self.name).lower().replace("1/", "per ")
        return "_".join(re.findall(r"[a-z0-9]+", plain))

    def to_field(self, values: Array) -> Array:
        converted = values * self.factor + self.offset
        return api_gravity(converted) if self.is_oil_density else converted

    def from_field(self, values: Any) -> Any:
        return (
            (oil_gravity(values) if self.is_oil_density else values) - self.offset
        ) / self.factor


_G_CC = (
    "gcc gcm3 gmcc gml grcc grcm3 gmcm3 kgl kglitre kgliter kglitro kglt kgltr kgdm3 tm3 гсм3 тм3"
)
_KG_M3 = "kgm3 kgsm3 gl glitre gliter кгм3"
_LB_FT3 = "lbft3 lbmft3 lbcuft lbmcuft lbsft3 lbcf pcf lbpie3 lbmpie3 lbpc"
_M3_M3 = "m3m3 м3м3"
_NO_UNIT = "dimensionless unitless fraction adim adimensional дед долиед ед"


def _per_pressure(name: str, spellings: str, psi: float, *powers: int) -> list[Unit]:
    """A compressibility's unit, and the same in the powers of ten that reports print."""
    plain = [form.format(s) for s in spellings.split() for form in ("1{}", "per{}", "{}1", "{}")]
    plain += [f"{volumes}{s}" for s in spellings.split() for volumes in ("vv", "volvol")]
    units = [Unit(f"1/{name}", " ".join(plain), 1 / psi)]
    for n in powers:
        scales = (f"1e{n}", f"1e0{n}", f"e{n}", f"10{n}", f"x10{n}", f"x1e{n}")
        scaled = [text for k in scales for s in plain for text in (k + s, s + k)]
        scaled += ["microsip", "microsips"] * (name == "psi" and n == 6)
        units.append(Unit(f"1e-{n}/{name}", " ".join(scaled), 10.0**-n / psi))
    return units


# Spellings are lower case, without accents or punctuation, in English, Spanish, Portuguese and
# Russian. The first unit of a dimension is its field unit.
UNITS: dict[str, tuple[Unit, ...]] = {
    "pressure": (
        Unit("psia", "psia psiabs psiabsolute lpca lppca"),
        Unit("psia", "psi lpc lppc lbin2 lbfin2 lbpg2 lbplg2 lbpulg2", ambiguous=True),
        Unit("psig", "psig psigauge lpcm lppcm", offset=ATMOSPHERE_PSIA),
        Unit("bara", "bara barsa barabs барабс", PSI_PER_BAR),
        Unit("bara", "bar bars бар", PSI_PER_BAR, ambiguous=True),
        Unit("barg", "barg bargauge баризб", PSI_PER_BAR, ATMOSPHERE_PSIA),
        Unit("kPa(a)", "kpaa kpaabs", PSI_PER_BAR / 100),
        Unit("kPa(a)", "kpa кпа", PSI_PER_BAR / 100, ambiguous=True),
        Unit("kPa(g)", "kpag", PSI_PER_BAR / 100, ATMOSPHERE_PSIA),
        Unit("MPa(a)", "mpaa mpaabs мпаабс", PSI_PER_BAR * 10),
        Unit("MPa(a)", "mpa мпа", PSI_PER_BAR * 10, ambiguous=True),
        Unit("MPa(g)", "mpag мпаизб", PSI_PER_BAR * 10, ATMOSPHERE_PSIA),
        Unit("kgf/cm²(a)", "kgfcm2a kgcm2a kgfcm2abs kgcm2abs ата", _PSI_PER_KGF_CM2),
        Unit("kgf/cm²(a)", "kgfcm2 kgcm2 кгссм2 кгсм2", _PSI_PER_KGF_CM2, ambiguous=True),
        Unit(
            "kgf/cm²(g)", "kgfcm2g kgcm2g kgfcm2man kgcm2man ати", _PSI_PER_KGF_CM2, ATMOSPHERE_PSIA
        ),
        Unit("atm(a)", "atma", ATMOSPHERE_PSIA),
        Unit("atm(a)", "atm атм", ATMOSPHERE_PSIA, ambiguous=True),
        Unit("Pa(a)", "paa pa па", PSI_PER_BAR / 1e5),
    ),
    "temperature": (
        Unit("°F", "f degf of fahrenheit degreesf degreef degfahrenheit farenheit gradosf grausf"),
        Unit("°R", "r degr or rankine degreesr", offset=-RANKINE_OFFSET),
        Unit(
            "°C",
            "c degc oc celsius degreesc degreec degcelsius gradosc grausc с ос градс",
            1.8,
            32.0,
        ),
        Unit("K", "k degk kelvin к", 1.8, -RANKINE_OFFSET),
    ),
    "gas_oil_ratio": (
        Unit(
            "scf/STB",
            "scfstb scfbbl scfperstb scfperbbl ft3stb ft3bbl cuftbbl scfresidualbbl "
            "scfb cfb cfbbl cuftstb scfstbo scfbblresidual pcnbn pcsbn "
            "pcbn pcnbf pcbl pcbbl pcsbls pie3bl pie3bls pie3bbl",
        ),
        Unit("Mscf/STB", "mscfstb mscfbbl mcfstb mcfbbl mpcnbn", 1000.0),
        Unit(
            "Sm³/Sm³", f"sm3sm3 {_M3_M3} sm3m3 stdm3stdm3 m3stdm3std scmscm vv volvol", FT3_PER_BBL
        ),
    ),
    "oil_gravity": (
        Unit("°API", "api degapi deg degrees degreesapi oapi gradosapi grados grauapi graus"),
        Unit("specific gravity", "sg specificgravity water1 " + _G_CC, is_oil_density=True),
        Unit("kg/m³", _KG_M3, 1e-3, is_oil_density=True),
        Unit("lb/ft³", _LB_FT3, 1 / WATER_LB_FT3, is_oil_density=True),
    ),
    "gas_gravity": (Unit("air = 1", f"air1 air10 air100 air1000 air aire1 ar1 sg {_NO_UNIT}"),),
    "volume_factor": (
        Unit(
            "rb/STB",
            "rbstb bblstb rbblstb resbblstb bblbbl bblresidualbbl m3sm3 rm3sm3 m3m3std "
            f"volvol vv rbbbl resbblbbl rvbstb bblsstb rbstbo bybn blbn blbl blsbls "
            f"{_M3_M3} {_NO_UNIT}",
        ),
    ),
    "compressibility": (
        *_per_pressure("psi", "psi psia lpc lpca", 1, 6, 5),
        *_per_pressure("bar", "bar бар", PSI_PER_BAR, 6, 5, 4),
        *_per_pressure("kPa", "kpa", PSI_PER_BAR / 100, 6),
        *_per_pressure("MPa", "mpa мпа", PSI_PER_BAR * 10, 4, 3),
        *_per_pressure("Pa", "pa па", PSI_PER_BAR / 1e5),
        *_per_pressure("atm", "atm атм", ATMOSPHERE_PSIA, 5),
        *_per_pressure("(kgf/cm²)", "kgfcm2 kgcm2", _PSI_PER_KGF_CM2, 6, 5),
    ),
    "viscosity": (
        Unit("cP", "cp cps centipoise centipoises mpas mpasec мпас сп спз"),
        Unit("Pa·s", "pas pasec пас", 1000.0),
        Unit("poise", "poise poises", 100.0),
    ),
    "density": (
        Unit("lb/ft³", _LB_FT3),
        Unit("g/cc", _G_CC, WATER_LB_FT3),
        Unit("kg/m³", _KG_M3, WATER_LB_FT3 / 1000),
    ),
    "molecular_weight": (Unit("g/mol", "gmol kgkmol lblbmol lbmlbmol lblbmole ggmol гмоль"),),
    "fraction": (Unit("fraction", "fraction"),),
    "as_typed": (Unit("", ""),),  # a user's own column, which is never converted
    "amount": (Unit("per cent or fraction", "pct percent fraction frac molpct molepct wtpct"),),
    "per_cent": (Unit("%", "pct percent volpct molpct molepct"), Unit("fraction", "fraction", 100)),
    "ratio": (Unit("ratio", "vvsat vvb vvbp vvd vvs vtvb volvol ratio dimensionless pvnrt"),),
    "lab_density": (
        Unit("g/cc", _G_CC + " sg water1"),
        Unit("kg/m³", _KG_M3, 1e-3),
        Unit("lb/ft³", _LB_FT3, 1 / WATER_LB_FT3),
    ),
    "gas_volume_factor": (
        Unit("ft³/scf", "ft3scf cuftscf rcfscf cfscf m3sm3 rm3sm3 m3m3 volvol"),
        Unit("rb/scf", "rbscf bblscf", FT3_PER_BBL),
        Unit("rb/Mscf", "rbmscf bblmscf", FT3_PER_BBL / 1000),
    ),
    "molar_volume": (
        Unit("ft³/lbmol", "ft3lbmol ft3lbmole cuftlbmol"),
        Unit("m³/kmol", "m3kmol m3kgmol m3kgmole lmol", 1000 / WATER_LB_FT3),
        Unit("cm³/mol", "cm3mol ccmol cm3gmol ccgmol", 1 / WATER_LB_FT3),
    ),
    "gas_expansion": (Unit("scf/ft³", "scfft3 scfcuft scfrcf scfcf sm3m3"),),
}

# A table of oils may use these too, since it can tell the density.
DENSITY_UNITS = {
    "viscosity": (
        Unit("cSt", "cst centistoke centistokes mm2s сст мм2с", needs_density=True),
        Unit("m²/s", "m2s м2с", 1e6, needs_density=True),
    ),
    "gas_oil_ratio": (Unit("m³/t", "m3t sm3t m3tonne м3т", FT3_PER_BBL, needs_density=True),),
}


def unit_named(dimension: str, name: str) -> Unit:
    return next(unit for unit in UNITS[dimension] if unit.name == name)


SYSTEMS = ("field", "metric")
_METRIC = {
    "pressure": unit_named("pressure", "bara"),
    "temperature": unit_named("temperature", "°C"),
    "gas_oil_ratio": unit_named("gas_oil_ratio", "Sm³/Sm³"),
    "compressibility": unit_named("compressibility", "1/bar"),
    "density": unit_named("density", "kg/m³"),
    "lab_density": unit_named("lab_density", "kg/m³"),
    "volume_factor": Unit("m³/Sm³", "m3sm3"),
    "gas_volume_factor": Unit("m³/Sm³", "m3sm3"),
}


def check_system(system: str) -> str:
    if system not in SYSTEMS:
        raise unknown_name("system of units", system, SYSTEMS)
    return system


def shown_unit(dimension: str, system: str) -> Unit:
    """The unit in which results are shown."""
    check_system(system)
    return (
        _METRIC[dimension] if system == "metric" and dimension in _METRIC else UNITS[dimension][0]
    )
