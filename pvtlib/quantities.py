"""The quantities that correlations take and give, and the properties that can be predicted."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pvtlib._shared.arrays import Array, Mask
from pvtlib.errors import unknown_name
from pvtlib.units import RANKINE_OFFSET, UNITS


@dataclass(frozen=True)
class Quantity:
    label: str
    symbol: str
    dimension: str
    floor: float = 0.0
    floor_is_possible: bool = False
    ceiling: float = math.inf

    @property
    def unit(self) -> str:
        return UNITS[self.dimension][0].name

    def impossible(self, values: Array) -> Mask:
        """Where physics forbids the value. NaN is missing, not impossible."""
        too_low = values < self.floor if self.floor_is_possible else values <= self.floor
        return too_low | (values > self.ceiling) | np.isinf(values)

    def possible(self, values: Array) -> Mask:
        """Where the value is neither missing nor impossible."""
        above = values >= self.floor if self.floor_is_possible else values > self.floor
        return above & (values < math.inf if self.ceiling == math.inf else values <= self.ceiling)


GAS_COMPONENTS = ("N2", "CO2", "H2S", "C1", "C2", "C3", "iC4", "nC4", "iC5", "nC5", "C6", "C7")


# Worked out from a row's gas analysis, and then an input like any other.
RECOMBINED_PB = "eos_pb_psia"


def mole_fraction_column(component: str) -> str:
    return f"y_{component.lower()}"


QUANTITIES = {
    "api": Quantity("stock-tank oil gravity", "API", "oil_gravity"),
    "gas_gravity": Quantity("gas gravity", "gas gravity", "gas_gravity"),
    "temperature_f": Quantity("reservoir temperature", "T", "temperature", -RANKINE_OFFSET),
    "rsb_scf_stb": Quantity("solution gas-oil ratio", "Rsb", "gas_oil_ratio", 0, True),
    "pb_psia": Quantity("bubble-point pressure", "Pb", "pressure"),
    "bob_rb_stb": Quantity("bubble-point volume factor", "Bob", "volume_factor"),
    "pressure_psia": Quantity("pressure", "p", "pressure"),
    "co_per_psi": Quantity("undersaturated compressibility", "co", "compressibility"),
    "bo_rb_stb": Quantity("undersaturated volume factor", "Bo", "volume_factor"),
    "mu_od_cp": Quantity("dead-oil viscosity", "μod", "viscosity"),
    "mu_ob_cp": Quantity("saturated viscosity", "μob", "viscosity"),
    "mu_o_cp": Quantity("undersaturated viscosity", "μo", "viscosity"),
    "rho_ob_lb_ft3": Quantity("bubble-point density", "ρob", "density"),
    "rs_scf_stb": Quantity(
        "solution gas-oil ratio at the pressure", "Rs", "gas_oil_ratio", 0, True
    ),
    "rho_o_lb_ft3": Quantity("oil density at the pressure", "ρo", "density"),
    "stage_gas_gravity": Quantity("gravity of a stage's gas", "stage gas gravity", "gas_gravity"),
    "separator_rsb_scf_stb": Quantity("separator test's gas-oil ratio", "Rsfb", "gas_oil_ratio"),
    "separator_bob_rb_stb": Quantity("separator test's volume factor", "Bofb", "volume_factor"),
    "separator_pressure_psia": Quantity("separator pressure", "psep", "pressure"),
    "separator_temperature_f": Quantity(
        "separator temperature", "Tsep", "temperature", -RANKINE_OFFSET
    ),
    "methane_mass_fraction": Quantity("methane mass fraction", "wC1", "fraction", 0, True, 1),
    "ethane_mass_fraction": Quantity("ethane mass fraction", "wC2", "fraction", 0, True, 1),
    "c3_plus_density_lb_ft3": Quantity("propane-plus density", "ρC3+", "density"),
    "gas_tc_f": Quantity("gas pseudo-critical temperature", "Tcm", "temperature", -RANKINE_OFFSET),
    "oil_molecular_weight": Quantity("stock-tank oil molecular weight", "Mo", "molecular_weight"),
    RECOMBINED_PB: Quantity("bubble point of the recombined fluid", "recombined Pb", "pressure"),
    "salinity_ppm": Quantity("salinity by weight", "salinity", "fraction", 0, True, 400_000),
    "result": Quantity("result of an unranked formula", "result", "fraction", 0, True),
    "signed_result": Quantity("result of an unranked formula", "result", "fraction", -math.inf),
    **{
        mole_fraction_column(name): Quantity(f"{name} in the gas", name, "fraction", 0, True, 1)
        for name in GAS_COMPONENTS
    },
}


_VISCOSITY = (0.01, 0.05, 1e5, 1e8)
# lowest possible, lowest usual, highest usual, highest possible
PLAUSIBLE = {
    "api": (2, 8, 65, 150),
    "gas_gravity": (0.55, 0.56, 1.8, 4),  # methane is 0.554
    "temperature_f": (1, 60, 350, 700),
    "rsb_scf_stb": (0.01, 10, 4000, 50_000),
    "pb_psia": (10, 50, 8000, 20_000),
    "bob_rb_stb": (0.9, 1, 3.5, 20),
    "pressure_psia": (1, 14, 20_000, 50_000),
    "co_per_psi": (1e-7, 2e-6, 1e-4, 1e-2),
    "bo_rb_stb": (0.8, 1, 3.5, 20),
    "mu_od_cp": _VISCOSITY,
    "mu_ob_cp": _VISCOSITY,
    "mu_o_cp": _VISCOSITY,
    "rho_ob_lb_ft3": (10, 25, 63, 75),
    "rs_scf_stb": (0.01, 0.01, 4000, 50_000),  # and 0 at one atmosphere
    "rho_o_lb_ft3": (10, 25, 65, 75),
    "stage_gas_gravity": (0.55, 0.55, 3, 4),
    "separator_rsb_scf_stb": (0.01, 10, 4000, 50_000),
    "separator_bob_rb_stb": (0.9, 1, 3.5, 20),
    "separator_pressure_psia": (1, 14, 2000, 10_000),
    "separator_temperature_f": (-60, 30, 250, 500),
    "gas_tc_f": (-235, -120, 200, 300),  # from nitrogen to butane
    "oil_molecular_weight": (70, 100, 600, 1500),
}


def quantity_of(column: str) -> Quantity:
    """A column that the reader does not know is the user's own: it has its own unit, and may have
    any value."""
    if column in PLAUSIBLE:
        return QUANTITIES[column]
    return Quantity(column, column, "as_typed", -math.inf)


@dataclass(frozen=True)
class Property:
    """Something to predict.

    `features` are what every learner sees. `withheld` columns are never inputs when a table is
    scored, because laboratories derive them and the property from one another.
    """

    key: str
    column: str
    features: tuple[str, ...]
    withheld: tuple[str, ...] = ()
    undersaturated: bool = False
    at_bubble_point: bool = False  # its formulas take a pressure, which in a table is Pb
    baseline_extras: tuple[str, ...] = ()  # further columns that a chosen baseline may need

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.column]

    def table_column(self, input_name: str) -> str:
        """The column of a table of oils that supplies a formula's input."""
        return "pb_psia" if self.at_bubble_point and input_name == "pressure_psia" else input_name

    @property
    def needs(self) -> list[str]:
        """The columns that every row must have for an estimate."""
        return list(dict.fromkeys(map(self.table_column, self.features)))

    @property
    def one_of(self) -> tuple[str, ...]:
        """Further columns, of which a row must have at least one."""
        return ()

    @property
    def anchors(self) -> tuple[str, ...]:
        """The columns that are estimated for a row that lacks them."""
        return ()


NAME_COLUMNS = ("field", "sample", "well")
WELL_TEST = ("rsb_scf_stb", "gas_gravity", "api", "temperature_f")
_VOLUMES = ("bob_rb_stb", "bo_rb_stb", "co_per_psi", "rho_ob_lb_ft3")
_PRESSURES = ("pressure_psia", "pb_psia")

PROPERTIES = {
    p.key: p
    for p in (
        Property("pb", "pb_psia", WELL_TEST, baseline_extras=("gas_tc_f", RECOMBINED_PB)),
        Property("rs", "rsb_scf_stb", ("pressure_psia", *WELL_TEST[1:]), at_bubble_point=True),
        Property("bob", "bob_rb_stb", WELL_TEST, _VOLUMES),
        Property("co", "co_per_psi", (*WELL_TEST, "pressure_psia"), _VOLUMES, undersaturated=True),
        Property("bo", "bo_rb_stb", (*WELL_TEST, *_PRESSURES), _VOLUMES, undersaturated=True),
        Property(
            "rho_ob",
            "rho_ob_lb_ft3",
            (*WELL_TEST, "pressure_psia"),
            _VOLUMES,
            at_bubble_point=True,
        ),
        Property("mu_od", "mu_od_cp", ("api", "temperature_f")),
        Property("mu_ob", "mu_ob_cp", ("rsb_scf_stb", "api", "temperature_f")),
        Property("mu_o", "mu_o_cp", ("mu_ob_cp", *_PRESSURES), undersaturated=True),
    )
}


@dataclass(frozen=True)
class Curve(Property):
    """A property at each row's pressure, on either side of the bubble point.

    `anchor` is the column of its value at the bubble point. `slopes` say whether it rises (1),
    falls (-1) or stays (0) with pressure, below the bubble point and above it.
    """

    label: str = ""
    anchor: str = ""
    slopes: tuple[int, int] = (1, 0)

    @property
    def quantity(self) -> Quantity:
        return replace(QUANTITIES[self.column], label=f"{self.label} against pressure")

    @property
    def needs(self) -> list[str]:
        return ["pressure_psia", *WELL_TEST[1:]]

    @property
    def one_of(self) -> tuple[str, ...]:
        return "pb_psia", "rsb_scf_stb"

    @property
    def anchors(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.one_of, self.anchor]))

    @property
    def branches(self) -> dict[str, str]:
        """By side of the bubble point, the key under which the catalog lists its shapes."""
        sides = zip(("below", "above"), self.slopes, strict=True)
        return {side: f"{self.key}_{side}" for side, slope in sides if slope}


def _curve(key: str, column: str, label: str, slopes: tuple[int, int], *anchors: str) -> Curve:
    features = tuple(dict.fromkeys((*_PRESSURES, *WELL_TEST, *anchors)))
    return Curve(key, column, features, label=label, anchor=anchors[0], slopes=slopes)


CURVES = {
    c.key: c
    for c in (
        _curve("rs", "rs_scf_stb", "solution gas-oil ratio", (1, 0), "rsb_scf_stb"),
        _curve("bo", "bo_rb_stb", "volume factor", (1, -1), "bob_rb_stb"),
        _curve("mu_o", "mu_o_cp", "viscosity", (-1, 1), "mu_ob_cp", "mu_od_cp", "has_mu_od"),
        _curve("rho_o", "rho_o_lb_ft3", "density", (-1, 1), "rho_ob_lb_ft3", "bob_rb_stb"),
    )
}
_BRANCHES = {
    key: Property(key, curve.column, curve.features)
    for curve in CURVES.values()
    for key in curve.branches.values()
}


def get_property(key: str) -> Property:
    """Of a key that names a curve too, such as "bo", the property at or above the bubble point."""
    if found := PROPERTIES.get(key) or CURVES.get(key) or _BRANCHES.get(key):
        return found
    raise unknown_name("property", key, PROPERTIES | CURVES)
