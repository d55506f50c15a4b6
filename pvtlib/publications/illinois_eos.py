"""Sim's (1993) equation-of-state tables, redone from his fractions and his flash gases.

Each table has the measurement, Sim's value (sim_...) and ours (our_...).
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from pvtlib import eos
from pvtlib._shared.lab_report import LabReport, SideBySide
from pvtlib._shared.workbook import published_table
from pvtlib.io import read_lab_report
from pvtlib.learning import aape
from pvtlib.publications.claims import Claim, conclusion, within_pct
from pvtlib.units import ATMOSPHERE_PSIA, FT3_PER_BBL, SCF_PER_LBMOL, STANDARD_F

FIELDS = ("Energy", "McCullum", "Zeigler")
_RICH_SAMPLE_PSIG = 1600
_ROUNDS = 4
_UNTOLD = "Sim does not print his tuned constants, so ours is another fit to the same data."
_SOURCES = {"measured": "", "Sim": "sim_", "ours": "our_"}
_VOLUMES = ["rs_scf_stb", "bo_rb_stb", "oil_density_g_cc"]
_TITLES = {
    "pb_psig": "Pb (psig)",
    "mol_pct": "mol %",
    "eos_1": "tuned to the dead oil (cP)",
    "eos_2": "tuned to the live oil (cP)",
}


def _row_names(table: pd.DataFrame) -> pd.Series:
    keys = table.filter(regex="^field|^(pb|stage|pressure)_psig").astype(str)
    return keys.agg(" ".join, axis=1) + " psig"


def three_ways(table: pd.DataFrame) -> pd.DataFrame:
    """One of the tables, with the measured value, Sim's and ours under each quantity."""
    names = [name.removeprefix("our_") for name in table if name.startswith("our_")]
    columns = {(_TITLES.get(n, n), who): table[p + n] for n in names for who, p in _SOURCES.items()}
    rows = _row_names(table).str.replace("flash psig", "flash") + " " + table.get("component", "")
    return pd.DataFrame(columns).set_axis(rows.str.strip().tolist())


def recombined(report: LabReport) -> LabReport:
    """The report of one of the `FIELDS`, with a composition made from its measured flash.

    The gas that the flash gave off is mixed, at the measured gas-oil ratio, with a stock-tank oil.
    That oil has Table B-1's three heavy fractions, and the light ends that are in equilibrium with
    the gas. The gas's hexanes join the lightest fraction.

    Parameters
    ----------
    report : LabReport
        The bundled report "energy", "mccullum" or "zeigler".

    Returns
    -------
    LabReport
        The same report with the new composition, in mole per cent.

    Examples
    --------
    >>> from pvtlib import io
    >>> from pvtlib.publications import illinois_eos
    >>> round(illinois_eos.recombined(io.read_lab_report("energy")).composition["moles"].sum())
    100
    """
    printed = eos.characterise(report.composition, equation=report.equation)
    gases = published_table("illinois/flash_gases").groupby("field").first()
    gas = gases.rename(columns={"C6": "F-1"}).loc[report.name].reindex(printed.names)
    y = gas.astype(float).fillna(0).to_numpy() / gas.sum()
    is_heavy, fluid = np.char.startswith(printed.names, "F"), printed
    heavy = is_heavy * printed.z / (is_heavy @ printed.z)
    for _ in range(_ROUNDS):  # the K values hardly depend on the composition
        tank = eos.flash(fluid, STANDARD_F, ATMOSPHERE_PSIA)
        light = ~is_heavy * y * tank.liquid.composition / tank.vapour.composition
        scf = report.separator_totals["gor_scf_stb"] * tank.liquid.volume_ft3_lbmol / FT3_PER_BBL
        moles = light + (1 - light.sum()) * heavy + scf / SCF_PER_LBMOL * y
        fluid = printed.with_composition(moles / moles.sum())
    return replace(report, composition=report.composition.assign(moles=100 * fluid.z))


class IllinoisEos:
    """From a tuning for each of the `FIELDS`: by default, ours of the `recombined` report."""

    def __init__(
        self, equation: str = "pr78", tunings: Mapping[str, eos.Tuning] | None = None
    ) -> None:
        reports = (replace(read_lab_report(field.lower()), equation=equation) for field in FIELDS)
        self.tunings = tunings or {r.name: eos.tune(recombined(r)) for r in reports}

    def _saturated(self, field: str, psig: float) -> eos.Saturation:
        temperature_f = self.tunings[field].after.report.temperature_f
        return eos.saturation_point(self.oil(field, psig), temperature_f)

    def oil(self, field: str, psig: float) -> eos.Fluid:
        """What the liberation leaves at this pressure; or Energy's richer sample, not tuned to."""
        oil, report = self.tunings[field].fluid, self.tunings[field].after.report
        if psig == _RICH_SAMPLE_PSIG:
            return oil.with_composition(published_table("illinois/table_b1")["Energy sample 2"])
        for p in report.tables["differential_liberation"]["pressure_psia"]:
            if p > psig + ATMOSPHERE_PSIA - 1:
                oil = oil.with_composition(
                    eos.flash(oil, report.temperature_f, p).liquid.composition
                )
        return oil

    def _stock_tank(self, field: str) -> eos.Flash:
        return eos.flash(self.tunings[field].fluid, STANDARD_F, ATMOSPHERE_PSIA)

    def parameters(self) -> pd.DataFrame:
        """The tuned parameters of each field."""
        tables = {field: t.parameters.set_index("label") for field, t in self.tunings.items()}
        return pd.DataFrame({f: table["value"] for f, table in tables.items()}).rename_axis("")

    def doubts(self) -> list[str]:
        """For each field, how Table B-1 misses the measured gas, and the tuning's doubts."""
        found = []
        for field, tuning in self.tunings.items():
            printed = read_lab_report(field.lower())
            ours = eos.simulate(replace(printed, equation=tuning.fluid.equation)).separator_totals
            found.append(
                f"{field}: Table B-1's composition gives a flash GOR of {ours['gor_scf_stb']:.0f} "
                f"scf/STB, and {printed.separator_totals['gor_scf_stb']:.0f} was measured. "
                + " ".join(tuning.doubts)
            )
        return found

    def table_3(self) -> pd.DataFrame:
        """Sim flashes the oil of each stage, so his Rs and Bo are per stock-tank barrel."""
        table, rows = published_table("illinois/table_3"), []
        for field, psig in zip(table["field"], table["pb_psig"], strict=True):
            oil = self._saturated(field, psig).feed
            flashed = eos.separator_test(oil.fluid, oil.temperature_f)
            pb = oil.pressure_psia - ATMOSPHERE_PSIA
            rows.append((pb, flashed.gor_scf_stb, flashed.bob_rb_stb, oil.density_g_cc))
        return table.join(pd.DataFrame(rows, columns=["pb_psig", *_VOLUMES]).add_prefix("our_"))

    def table_4(self) -> pd.DataFrame:
        """CO2 in McCullum's stock-tank oil: a prediction, since no CO2 data were tuned to."""
        table, tuned = published_table("illinois/table_4"), self.tunings["McCullum"].after
        dead = tuned.fluid.with_composition(self._stock_tank("McCullum").liquid.composition)
        curve = eos.swelling_test(dead, tuned.report.temperature_f, np.arange(0, 2500, 10)).dropna()
        psig = curve["pressure_psia"] - ATMOSPHERE_PSIA
        for name, ours in curve.rename(columns={"added_scf_stb": "rs_scf_stb"})[_VOLUMES].items():
            table[f"our_{name}"] = np.interp(table["pressure_psig"], psig, ours, right=np.nan)
        return table

    def swelling(self) -> SideBySide:
        """Table 4 as three curves."""
        table = self.table_4()
        table = three_ways(table).set_axis(
            table["pressure_psig"].rename("pressure_psia") + ATMOSPHERE_PSIA
        )
        return SideBySide({who: table.xs(who, axis=1, level=1).reset_index() for who in _SOURCES})

    def table_6(self, temperature_f: float = 150) -> pd.DataFrame:
        """The measured bubble point is the reservoir's, and Sim's is at 150 °F."""
        table = published_table("illinois/table_6")[["field", "pb_psig", "eos"]]
        points = (eos.bubble_point(self.oil(f, p), temperature_f) for f, p, _ in table.to_numpy())
        ours = [psia - ATMOSPHERE_PSIA for psia in points]
        return table.rename(columns={"eos": "sim_pb_psig"}).assign(our_pb_psig=ours)

    def table_9(self) -> pd.DataFrame:
        """As Sim does: (1) is tuned to the dead oil's viscosity, and (2) to the live oil's."""
        table = published_table("illinois/table_9_eos")
        measured = table.pop("oil_viscosity_cp")

        def viscosity(factor: float, field: str, psig: float = 0, less: float = 0) -> float:
            """By the published polynomial, with one factor on the heavy critical volumes."""
            oil, tuning = self.oil(field, psig), self.tunings[field]
            constants = oil.table().assign(vc_ft3_lbmol=tuning.before.fluid.vc_ft3_lbmol)
            constants.loc[oil.molecular_weight > 90, "vc_ft3_lbmol"] *= factor
            scaled = eos.Fluid(oil.names, **constants, kij=oil.kij, equation=oil.equation)
            point = eos.saturation_point(scaled, tuning.after.report.temperature_f)
            return point.feed.viscosity_cp - less

        dead = table.assign(cp=measured).query("pb_psig == 0").set_index("field")["cp"]
        factors = {field: brentq(viscosity, 0.5, 2, (field, 0, dead[field])) for field in FIELDS}
        points = table[["field", "pb_psig"]].to_numpy()
        return table.assign(
            eos_1=measured,
            eos_2=measured,
            our_eos_1=[viscosity(factors[field], field, psig) for field, psig in points],
            our_eos_2=[self._saturated(field, psig).feed.viscosity_cp for field, psig in points],
        )

    def table_b3(self) -> pd.DataFrame:
        """The flash gases went into the `recombined` fluids. The stages' gases are predictions."""
        table, ours = published_table("illinois/table_b3", ["stage_psig"]), []
        for field, stage, component, *_ in table.to_numpy():
            if stage == "flash":
                ours.append(self._stock_tank(field).table()["vapour"][component])
            else:
                stages = self.tunings[field].after.tables["differential_liberation"]
                nearest = (stages["pressure_psia"] - ATMOSPHERE_PSIA - float(stage)).abs().idxmin()
                ours.append(stages[f"y_{component}"][nearest])
        return table.assign(our_mol_pct=100 * np.array(ours))

    def describe(self) -> list[str]:
        """How Table 3 is met, in sentences."""
        live = self.table_3().query("pb_psig > 0")
        rich = live.loc[live["pb_psig"].idxmax()]
        errors = (aape(live[k], live[who + k]) for k in _VOLUMES[:2] for who in ("our_", "sim_"))
        return [
            "On Table 3, our fluids err on average by {:.1f} % in Rs (Sim's by {:.1f} %) and by "
            "{:.1f} % in Bo ({:.1f} %). Both were fitted to most of those rows.".format(*errors),
            "For Energy's richer sample, which we do not tune to, we predict a bubble point of "
            f"{rich['our_pb_psig']:.0f} psig; {rich['pb_psig']:.0f} was measured.",
        ]

    def claims(self) -> list[Claim]:
        live, viscous = (table.query("pb_psig > 0") for table in (self.table_3(), self.table_9()))
        co2, hot = self.table_4().dropna().query("rs_scf_stb > 0"), self.table_6()
        methane = self.table_b3().query("component == 'C1'")
        his, ours = (aape(co2["rs_scf_stb"], co2[f"{who}_rs_scf_stb"]) for who in ("sim", "our"))
        worst = 100 * (co2["our_rs_scf_stb"] / co2["rs_scf_stb"] - 1).abs().max()
        on_dead, on_live = (aape(viscous[k], viscous[f"our_{k}"]) for k in ("eos_1", "eos_2"))
        psia = hot.filter(like="pb_psig") + ATMOSPHERE_PSIA
        cold = [self._saturated(field, psig).pressure_psia for field, psig, *_ in hot.to_numpy()]
        rise = 100 * (psia["our_pb_psig"] / cold - 1)
        his_rise = 100 * (psia["sim_pb_psig"] / psia["pb_psig"] - 1)

        def beside(where: str, what: str, rows: pd.DataFrame, column: str, digits: int) -> Claim:
            values = _row_names(rows), rows[f"sim_{column}"], rows[f"our_{column}"]
            pct = 1.5 if digits == 3 else 5
            return within_pct(where, what, *values, pct=pct, digits=digits, note=_UNTOLD)

        return [
            conclusion(
                "Table 4",
                "The tuned equation predicts CO2's solubility (we ask for a mean error under 15 %)",
                f"a mean of {ours:.0f} % ({worst:.0f} % at worst), and Sim's {his:.0f} %, up to "
                f"{co2['pressure_psig'].max()} psig",
                ours < 15,
                note="We use our default kij for CO2. Sim does not print his.",
            ),
            conclusion(
                "Table 6",
                "The bubble point changes little up to 150 °F (we ask for 20 %)",
                f"it rises by {rise.min():.0f} to {rise.max():.0f} %",
                rise.abs().max() < 20,
                f"Sim's own values are {his_rise.min():.0f} to {his_rise.max():.0f} % above the "
                "measured ones.",
            ),
            conclusion(
                "Table 9",
                "Tuning to the live oil's viscosity beats tuning to the dead oil's",
                f"mean errors of {on_live:.0f} % (on the points tuned to) against {on_dead:.0f} %",
                on_live < on_dead,
            ),
            beside("Table 3", "Sim's Rs, scf/STB", live, "rs_scf_stb", 0),
            beside("Table 3", "Sim's Bo, rb/STB", live, "bo_rb_stb", 3),
            beside("Table 3", "Sim's density, g/cc", live, "oil_density_g_cc", 3),
            beside("Table 4", "Sim's CO2 solubility, scf/STB", co2, "rs_scf_stb", 0),
            beside("Table 6", "Sim's Pb at 150 °F, psig", hot, "pb_psig", 0),
            beside("Table 9", "Sim's viscosity tuned to live oil, cP", viscous, "eos_2", 2),
            beside("Table B-3", "Sim's methane in the gas, mol %", methane, "mol_pct", 1),
        ]
