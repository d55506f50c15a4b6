"""What the columns of a laboratory report are called in figures and tables."""

from pvtlib.units import Unit, shown_unit

EXPERIMENT_NAMES = {
    "saturation": "Saturation",
    "undersaturated": "Above the bubble point",
    "differential_liberation": "Differential liberation",
    "constant_composition": "Constant composition expansion",
    "constant_volume_depletion": "Constant volume depletion",
    "separator_test": "Separator stages",
    "separator_totals": "Separator totals",
    "swelling": "Swelling",
    "viscosity": "Viscosity",
}
# The label, and the digits after the point.
COLUMN_LABELS = {
    "pressure_psia": ("pressure (psia)", 0),
    "temperature_f": ("T (°F)", 0),
    "added_scf_stb": ("gas added (scf/STB)", 0),
    "added_mol_pct": ("gas added (mol %)", 1),
    "swelling_factor": ("swelling factor", 4),
    "bo_rb_stb": ("Bo (rb/STB)", 3),
    "bob_rb_stb": ("Bob (rb/STB)", 3),
    "rs_scf_stb": ("Rs (scf/STB)", 0),
    "liberated_scf_stb": ("liberated gas (scf/STB)", 0),
    "gor_scf_stb": ("GOR (scf/STB)", 0),
    "relative_volume": ("relative volume", 4),
    "liquid_pct": ("liquid (% of volume)", 2),
    "produced_pct": ("produced (mol %)", 2),
    "co_per_psi": ("mean co (1/psi)", 8),
    "methane_pct": ("methane (mol %)", 1),
    "z": ("Z", 3),
    "bg_ft3_scf": ("Bg (ft³/scf)", 5),
    "oil_density_g_cc": ("oil density (g/cc)", 4),
    "density_g_cc": ("density (g/cc)", 4),
    "residual_oil_density_g_cc": ("residual oil density (g/cc)", 4),
    "api": ("oil gravity (°API)", 1),
    "gas_gravity": ("gas gravity (air = 1)", 3),
    "oil_viscosity_cp": ("oil viscosity (cP)", 3),
    "gas_viscosity_cp": ("gas viscosity (cP)", 4),
}
# For each field unit: its dimension, and how many more digits its metric unit needs.
_CONVERTED = {
    "(psia)": ("pressure", 1),
    "(°F)": ("temperature", 1),
    "(scf/STB)": ("gas_oil_ratio", 1),
    "(rb/STB)": ("volume_factor", 0),
    "(1/psi)": ("compressibility", -1),
    "(ft³/scf)": ("gas_volume_factor", 0),
    "(g/cc)": ("lab_density", -3),
}


def _shown(column: str, system: str) -> tuple[str, int, Unit | None]:
    text, digits = COLUMN_LABELS[column]
    name, _, ending = text.rpartition(" ")
    if system == "field" or ending not in _CONVERTED:
        return text, digits, None
    dimension, more = _CONVERTED[ending]
    unit = shown_unit(dimension, system)
    return f"{name} ({unit.name})", digits + more, unit


def experiment_name(key: str) -> str:
    """The key of a further separator test ends in its number, as separator_totals_2 does."""
    stem, _, test = key.rpartition("_")
    return f"{EXPERIMENT_NAMES[stem]}, test {test}" if test.isdigit() else EXPERIMENT_NAMES[key]


def label(column: str, system: str = "field") -> str:
    return _shown(column, system)[0]


def number(column: str, value: float, system: str = "field") -> str:
    _, digits, unit = _shown(column, system)
    return "" if value != value else f"{unit.from_field(value) if unit else value:z.{digits}f}"
