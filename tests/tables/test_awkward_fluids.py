"""Fluids whose own rows a simulator would not take: lean, cold, near-critical or dry."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pvtlib import InputError, RangeWarning, eos, tables
from pvtlib.io import read_lab_report

CASES = Path(__file__).parent / "cases"
SWEEP = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "sweep_tables.py"))
pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.RangeWarning")


def case(name):
    report = read_lab_report(CASES / f"{name}.yaml")
    return eos.characterise(report.composition), report.temperature_f


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("lean", "viscosity is changed by up to 0.4 % at 15 psia"),
        ("cold", "Bo is changed by up to"),
        ("nearly_dry", "The liquid evaporates below"),
        ("rich", "the saturated oil ends at"),
        ("hot", "the saturated oil ends at"),
    ],
)
def test_a_condensate_gets_a_valid_table_that_says_what_was_done(name, said):
    fluid, t = case(name)
    table = tables.from_fluid(fluid, t)
    assert tables.eclipse_text(table) and tables.eclipse_text(table, "metric")
    assert said in " ".join(table.notes)
    dew = table.saturated_gas.set_index("pressure_psia").loc[eos.dew_point(fluid, t)]
    test = eos.separator_test(fluid, t)
    assert dew["rv_stb_mmscf"] == pytest.approx(1e6 / test.gor_scf_stb)
    assert dew["bg_ft3_scf"] == pytest.approx(5.614583 * test.bob_rb_stb / test.gor_scf_stb)


@pytest.mark.parametrize("name", ["lean", "rich", "hot"])
def test_the_table_splits_the_fluid_as_a_flash_does(name):
    """One step below the dew point, the black-oil balance must give the flash's liquid."""
    fluid, t = case(name)
    table = tables.from_fluid(fluid, t)
    (rs, p, bo, _), (_, rv, bg, _) = table.saturated_oil.iloc[14], table.saturated_gas.iloc[14]
    rv, original = 1e-6 * rv, 1e-6 * table.saturated_gas["rv_stb_mmscf"].iloc[15]
    stb = (original - rv) / (1 - rs * rv)
    liquid, gas = stb * bo, (1 - stb * rs) * bg / 5.614583
    state = eos.flash(fluid, t, p)
    flashed = (1 - state.vapour_fraction) * state.liquid.volume_ft3_lbmol / state.volume_ft3_lbmol
    # The surface products of the two phases, taken apart, are not quite those of the whole.
    assert liquid / (liquid + gas) == pytest.approx(flashed, abs=0.005)


def test_a_gas_that_drops_no_liquid_gets_pvdg_alone():
    methane = eos.characterise({"C1": 100})
    table = tables.from_fluid(methane, 200)
    text = tables.eclipse_text(table)
    keywords = [line for line in text.splitlines() if line.isalpha()]
    assert keywords == ["FILEUNIT", "PVDG", "PVTW", "DENSITY"]
    assert "RUNSPEC needs WATER, GAS, and" in text and "no oil" in repr(table)
    # Methane's Z at 200 °F and 3000 psia is 0.94 on the chart of Standing and Katz.
    bg = table.gas.set_index("pressure_psia")["bg_ft3_scf"][3000]
    assert bg == pytest.approx(0.02828 * 0.94 * 659.67 / 3000, rel=0.02)
    assert table.densities.gas == pytest.approx(16.043 / 379.48, rel=1e-3)


def test_an_oils_table_may_not_lack_its_oil():
    table = tables.from_well_test(35, 0.8, 200, 600)
    assert tables.table_faults(replace(table, oil=table.oil[:0])) == ["the oil has no rows"]


def test_a_condensate_as_dry_gas_keeps_its_mass_and_warns_of_its_liquid():
    fluid, t = case("rich")
    with pytest.warns(RangeWarning, match="no liquid drops out.*40 % of the pore volume"):
        table = tables.from_fluid(fluid, t, wet_gas=False)
    assert "\nPVDG" in tables.eclipse_text(table)
    point = eos.saturation_point(fluid, t)
    bg = table.gas.set_index("pressure_psia")["bg_ft3_scf"][point.pressure_psia]
    assert table.densities.gas / bg == pytest.approx(62.37 * point.feed.density_g_cc, rel=1e-3)


@pytest.mark.parametrize("count", [25, pytest.param(120, marks=pytest.mark.slow)])
def test_random_fluids_get_tables_that_keep_the_original_fluid(count):
    found = list(SWEEP["sweep"](count, seed=count))
    made = [pair for pair in found if not isinstance(pair[1], InputError)]
    assert len(made) > 0.99 * count
    for one, table in made:
        if not table.oil.empty and (point := eos.saturation_point(*one[1:3])).kind == "bubble":
            test, oil = eos.separator_test(*one[1:4]), table.original_oil
            assert oil[["rs_scf_stb", "bo_rb_stb"]].tolist() == pytest.approx(
                [test.gor_scf_stb, test.bob_rb_stb]
            )
            assert table.live_oil_density_g_cc == pytest.approx(point.feed.density_g_cc, rel=1e-3)


@pytest.mark.parametrize("has_density", [True, False])
def test_a_missing_gas_gravity_comes_from_the_mass_balance(has_density):
    """The report is simulated, so the right gravity is known: 20 % under the liberation's mean."""
    fluid = eos.characterise({"C1": 38, "C2": 9, "C3": 8, "nC4": 6, "C6": 5, "C7+": (34, 215)})
    pb, test = eos.bubble_point(fluid, 220), eos.separator_test(fluid, 220, [(115, 75)])
    stages = eos.differential_liberation(fluid, 220, np.linspace(pb, 14.696, 9))
    columns = ["pressure_psia", "bo_rb_stb", "rs_scf_stb", "gas_gravity"]
    report = replace(
        read_lab_report("north_sea_oil"),
        temperature_f=220,
        saturation_pressure_psia=pb,
        residual_oil_density_g_cc=stages.attrs["residual_oil_density_g_cc"],
        tables={
            "differential_liberation": stages[columns + ["oil_density_g_cc"] * has_density],
            "separator_test": test.stages[["pressure_psia", "temperature_f", "gor_scf_stb"]],
        },
        separator_totals={k: getattr(test, k) for k in ("gor_scf_stb", "bob_rb_stb", "api")},
    )
    table = tables.from_lab_report(report)
    assert table.densities.gas / 0.07633 == pytest.approx(test.gas_gravity, rel=0.005)
    assert table.live_oil_density_g_cc == pytest.approx(stages["oil_density_g_cc"][0], rel=1e-3)
    assert "by the mass balance" in " ".join(table.notes)


def test_a_table_that_misses_the_measured_density_warns():
    report = read_lab_report("north_sea_oil")
    assert not [d for d in tables.from_lab_report(report).doubts if "density" in d]
    wrong = replace(report, separator_totals={**report.separator_totals, "gas_gravity": 1.1})
    with pytest.warns(RangeWarning, match="was measured.*pressure gradient"):
        tables.from_lab_report(wrong)
