"""The columns of a laboratory report's tables: their headers, units and possible values."""

from collections.abc import Sequence
from typing import NamedTuple

from pvtlib.io._headers.vocabulary import Meaning, Vocabulary
from pvtlib.units import Unit


class LabColumn(NamedTuple):
    dimension: str
    lowest: float
    highest: float
    aliases: str
    second_choices: str = ""


_GOR = "gor gasoilratio"
COLUMNS = {
    "moles": LabColumn(
        "amount",
        0,
        100,
        "mol mole moles molar z zi molefraction molfraction molepct molpct composition",
        "reservoirfluid reservoiroil wellstream",
    ),
    "separator_gas": LabColumn("amount", 0, 100, "separatorgas sepgas y"),
    "separator_oil": LabColumn("amount", 0, 100, "separatoroil separatorliquid sepoil x"),
    "methane_pct": LabColumn("per_cent", 0, 100, "methane c1"),
    "share": LabColumn("ratio", 0, 1, ""),
    "mass": LabColumn("amount", 0, 100, "wt weight mass massfraction weightfraction"),
    "molecular_weight": LabColumn(
        "molecular_weight", 1, 2000, "mw m molwt molweight moleweight molecularweight molarmass"
    ),
    "specific_gravity": LabColumn(
        "lab_density", 0.03, 1.5, "sg specificgravity γ", "density liquiddensity"
    ),
    "tc_f": LabColumn("temperature", -459, 2000, "tc tcrit criticaltemperature"),
    "pc_psia": LabColumn("pressure", 20, 4000, "pc pcrit criticalpressure"),
    "omega": LabColumn("ratio", -0.5, 3, "omega ω acf acentricfactor acentric"),
    "shift": LabColumn("ratio", -2, 0.99, "s shift volumeshift vshift sshift shiftparameter cb"),
    "vc_ft3_lbmol": LabColumn("molar_volume", 0.5, 300, "vc vcrit criticalvolume"),
    "pressure_psia": LabColumn(
        "pressure", 10, 30_000, "pressure p pres separatorpressure", "saturationpressure psat pb"
    ),
    "temperature_f": LabColumn("temperature", -60, 700, "temperature temp t separatortemperature"),
    "bo_rb_stb": LabColumn(
        "volume_factor",
        0.9,
        20,
        "bo bod bob bofb fvf oilfvf formationvolumefactor oilformationvolumefactor "
        "oilvolumefactor relativeoilvolume",
    ),
    "rs_scf_stb": LabColumn(
        "gas_oil_ratio",
        0,
        500_000,
        "rs rsd solutiongor solutiongas solutiongasoilratio gordissolvedgas dissolvedgas",
        _GOR,
    ),
    "liberated_scf_stb": LabColumn(
        "gas_oil_ratio", 0, 500_000, "liberated liberatedgas gorliberatedgas liberatedgor"
    ),
    "gor_scf_stb": LabColumn(
        "gas_oil_ratio", 0, 500_000, f"{_GOR} evolvedgas stagegor separatorgor"
    ),
    "total_gor_scf_stb": LabColumn("gas_oil_ratio", 0, 500_000, "totalgor totalgasoilratio rsfb"),
    "tank_temperature_f": LabColumn(
        "temperature", -60, 700, "tanktemperature stocktanktemperature"
    ),
    "tank_gor_scf_stb": LabColumn(
        "gas_oil_ratio", 0, 500_000, "tankgor stocktankgor stocktankgasoilratio"
    ),
    "added_scf_stb": LabColumn(
        "gas_oil_ratio",
        0,
        50_000,
        "added addedgas co2added addedco2 gasadded injectedgas gasinjected injectiongas "
        "co2injected injectedco2 solventadded cumulativegasadded cumulativegasinjected",
        f"{_GOR} co2 gas solvent",
    ),
    "added_mol_pct": LabColumn("per_cent", 0, 99, ""),
    "swelling_factor": LabColumn(
        "ratio", 0.9, 20, "swellingfactor swollenvolume sf", "relativevolume"
    ),
    "oil_density_g_cc": LabColumn(
        "lab_density", 0.2, 1.2, "oildensity densityofsaturatedoil liquiddensity ρo rhoo", "density"
    ),
    "density_g_cc": LabColumn("lab_density", 0.01, 1.2, "density oildensity fluiddensity"),
    "z": LabColumn(
        "ratio",
        0.2,
        3,
        "z zfactor gasz gaszfactor compressibilityfactor gascompressibilityfactor deviationfactor "
        "gasdeviationfactor",
    ),
    "bg_ft3_scf": LabColumn("gas_volume_factor", 1e-3, 3, "bg gasfvf gasformationvolumefactor"),
    "expansion_scf_ft3": LabColumn("gas_expansion", 0.3, 1000, "eg expansion gasexpansionfactor"),
    "gas_gravity": LabColumn(
        "gas_gravity", 0.55, 4, "gasgravity gasspecificgravity gassg γg incrementalgasgravity"
    ),
    "oil_viscosity_cp": LabColumn("viscosity", 0.01, 1e6, "oilviscosity muo μo", "viscosity"),
    "gas_viscosity_cp": LabColumn(
        "viscosity",
        0.003,
        0.3,
        "gasviscosity mug μg",
        "calculatedgasviscosity calcgasviscosity gasviscositycalculated",
    ),
    "relative_volume": LabColumn("ratio", 0.3, 500, "relativevolume relvol vr vrel vvsat vvb vvbp"),
    "liquid_pct": LabColumn(
        "per_cent",
        0,
        100,
        "liquid liquidvolume liquiddropout retrogradeliquid relativeliquid "
        "retrogradeliquidvolume liquidsaturation dropout vro",
    ),
    "produced_pct": LabColumn(
        "per_cent",
        0,
        100,
        "produced cumulativeproduced cumulativeproducedfluid wellstreamproduced "
        "cumulativegasproduced cumulativeproducedgas cumgasproduced gasproduced producedgas "
        "cumulativewellstreamproduced cumulativeproduction molesproduced gp",
    ),
    "api": LabColumn(
        "oil_gravity",
        2,
        100,
        "api apigravity stocktankgravity stocktankoilgravity stocktankoildensity oilgravity",
    ),
}

_OIL = "bo_rb_stb oil_density_g_cc"
_GAS = "z gas_gravity gas_viscosity_cp"
# The columns of each table. It must have the first, and at least one other.
TABLES = {
    "composition": "component moles mass molecular_weight specific_gravity tc_f pc_psia omega "
    "shift vc_ft3_lbmol separator_gas separator_oil",
    "differential_liberation": f"pressure_psia {_OIL} rs_scf_stb liberated_scf_stb {_GAS} "
    "bg_ft3_scf expansion_scf_ft3 oil_viscosity_cp",
    "constant_composition": "pressure_psia relative_volume liquid_pct z density_g_cc",
    "constant_volume_depletion": f"pressure_psia liquid_pct produced_pct methane_pct {_GAS}",
    "separator_test": "pressure_psia temperature_f gor_scf_stb rs_scf_stb bo_rb_stb gas_gravity "
    "api total_gor_scf_stb tank_gor_scf_stb tank_temperature_f",
    "swelling": f"added_scf_stb pressure_psia {_OIL} swelling_factor",
    "viscosity": "pressure_psia oil_viscosity_cp gas_viscosity_cp",
}
_LABELS = {
    "composition": {"component": "component components name compound fraction group"},
    "separator_test": {"test": "test testno testnumber separatortest"},
}
# A symbol that says more than the name before it, as in "Gas-Oil Ratio, Rsfb".
_NARROWED = {("gor_scf_stb", "total_gor_scf_stb"), ("rs_scf_stb", "total_gor_scf_stb")}
# A swelling test may give its gas as a share of the moles, which no factor turns into a GOR.
MOLE_SHARES = (
    Unit("mol %", "molpct molepct pct percent"),
    Unit("mole fraction", "fraction", 100),
)


class _LabVocabulary(Vocabulary):
    def meaning(self, parts: Sequence[str]) -> Meaning | None:
        """A symbol may follow the name, as in "Relative Oil Volume, Bod", if both say the same."""
        whole = super().meaning
        if found := whole(parts):
            return found
        for cut in range(1, len(parts)):
            name, symbol = whole(parts[:cut]), whole(parts[cut:])
            if name and symbol and name.name == symbol.name:
                return min(name, symbol, key=lambda meaning: meaning.doubt)
            if name and symbol and (name.name, symbol.name) in _NARROWED:
                return symbol
        return None

    def units(self, name: str) -> tuple[Unit, ...]:
        return super().units(name) + (MOLE_SHARES if name == "added_scf_stb" else ())


def vocabulary(table: str) -> Vocabulary:
    names = TABLES[table].split()
    columns = {name: COLUMNS[name] for name in names if name in COLUMNS}
    return _LabVocabulary(
        _LABELS.get(table, {}) | {name: column.aliases for name, column in columns.items()},
        {name: column.dimension for name, column in columns.items()},
        ", ".join(names[:3]),
        {name: column.second_choices for name, column in columns.items()},
        f"`{table}: {{{{file: ..., columns: {{{{{{name}}: '{{header}}'}}}}}}}}`",
        f"`{table}: {{{{file: ..., units: {{{{{{name}}: UNIT}}}}}}}}`",
    )
