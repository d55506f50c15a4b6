"""The user's weights and parameters, the doubts, the kind of saturation point, and viscosity."""

import json
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvtlib import InputError, TuningWarning, eos, tables
from pvtlib.cli import main
from pvtlib.eos._fluid import LBC
from pvtlib.eos._viscosity import tuned_coefficients
from pvtlib.io import LabReport, read_lab_report

HEAVY = Path(__file__).parents[1] / "tables" / "cases" / "heavy.yaml"
OIL = {"C1": 38, "C2": 8, "C3": 7, "nC4": 5, "nC5": 3, "C6": 4, "C7+": (35, 210, 0.85)}
# Gas 2 of Coats and Smart (SPE 11197), whose dew point was measured at 190 °F.
GAS_2 = {"CO2": 0.69, "H2S": 0.04, "C1": 58.32, "C2": 13.55, "C3": 7.61, "nC4": 4.03, "nC5": 2.41}
GAS_2 |= {"C6": 1.9, "C7+": (11.45, 193, 0.8135)}
RICH = {"N2": 1, "C1": 62.5, "C2": 13, "C3": 6.5, "nC4": 4, "nC5": 2, "C6": 2}
RICH |= {"C7+": (9, 160, 0.815)}
pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.TuningWarning")


def composition(amounts):
    rows = [(name, *np.append(given, [np.nan] * 2)[:3]) for name, given in amounts.items()]
    return pd.DataFrame(
        rows, columns=["component", "moles", "molecular_weight", "specific_gravity"]
    )


@pytest.fixture
def fluid_file(save):
    """An oil whose GOR is 5 % above what its composition gives."""
    save(composition(OIL).set_axis(["Component", "Mol %", "MW", "SG"], axis=1).to_csv(index=False))
    save("Pressure (psig),Temperature (F),GOR (scf/STB)\n0,60,820\n", "flash.csv")
    head = "temperature: 210 degF\nsaturation_pressure: 2600 psia\ncomposition: oils.csv\n"
    return lambda more="": str(save(f"{head}separator_test: flash.csv\n{more}", "oil.yaml"))


def test_weights_mean_the_same_in_the_file_the_command_and_the_call(fluid_file, capsys):
    names = ["methane_kij", "plus_molecular_weight"]
    report = read_lab_report(fluid_file())
    called = eos.tune(report, names, weights={"gor": 0.1})
    flags = ["--tune", "--weight", "gor=0.1", "--parameters", ",".join(names), "--json"]
    assert main(["simulate", fluid_file(), *flags]) == 0
    assert json.loads(capsys.readouterr().out)["tuning"] == called.to_dict()
    filed = read_lab_report(fluid_file(f"tuning: {{weights: {{gor: 0.1}}, parameters: {names}}}"))
    assert eos.tune(filed).to_dict() == called.to_dict()
    overruled = eos.tune(filed, weights={"gor": 1})
    assert overruled.parameters.equals(eos.tune(report, names).parameters)
    light, full = (
        t.after.errors()["error"]["separator_totals"].item() for t in (called, overruled)
    )
    assert full < light / 3


def test_a_weight_of_zero_is_as_if_it_were_not_measured(fluid_file):
    report, names = read_lab_report(fluid_file()), ["methane_kij", "plus_molecular_weight"]
    ignored = eos.tune(report, names, weights={"separator_test": 0})
    absent = eos.tune(replace(report, tables={}, separator_totals={}), names)
    assert ignored.parameters["value"].tolist() == pytest.approx(
        absent.parameters["value"].tolist()
    )


@pytest.mark.parametrize(
    ("setting", "flags", "cause"),
    [
        ("", "--tune --weight gro=2", "Did you mean 'gor'"),
        ("", "--tune --weight gor=-1", "from 0"),
        ("", "--tune --weight gor=nan", "from 0"),
        ("", "--tune --weight gor=high", "from 0"),
        ("", "--tune --weight psat=0 --weight separator_test=0", "a weight above 0"),
        ("", "--tune --parameters heavy_t", "Did you mean 'heavy_tc'"),
        ("", "--weight gor=2", "Add --tune"),
        ("tuning: {weight: {gor: 2}}", "--tune", "Did you mean 'weights'"),
        ("tuning: {weights: [gor]}", "--tune", "names with numbers"),
        ("tuning: {weights: {gor: true}}", "--tune", "from 0"),
        ("tuning: {parameters: heavy_tc}", "--tune", "are a list"),
        ("tuning: {parameters: [[heavy_tc]]}", "--tune", "Unknown tuning parameter"),
    ],
)
def test_a_bad_setting_is_named(fluid_file, capsys, setting, flags, cause):
    assert main(["simulate", fluid_file(setting), *flags.split()]) == 2
    assert cause in capsys.readouterr().err


def test_a_table_says_if_it_cannot_use_the_weights(fluid_file, capsys, tmp_path):
    out = ["--weight", "gor=2", "--out", str(tmp_path / "t.inc")]
    assert main(["table", "--lab-report", fluid_file(), *out]) == 2
    assert "needs --fluid" in capsys.readouterr().err
    warnings.simplefilter("always", TuningWarning)
    assert main(["table", "--fluid", str(HEAVY), *out]) == 0
    assert "no measurement for these weights to act on: gor" in capsys.readouterr().err


def test_a_quantity_made_worse_is_a_warning_in_the_table_too(report):
    options = {"parameters": ["plus_molecular_weight"], "weights": {"separator_test": 0}}
    with pytest.warns(TuningWarning, match=r"raised the mean error of.*GOR \(separator totals\)"):
        table = tables.from_file("niger_delta", **options)
    assert "-- Warning: Tuning raised the mean error" in tables.eclipse_text(table)


def test_a_saved_fluid_keeps_its_doubts(tmp_path):
    impossible = LabReport("", 210, composition(OIL), 9000)
    with pytest.warns(TuningWarning, match="On a bound: methane_kij"):
        eos.save_fluid(eos.tune(impossible, ["methane_kij"]), tmp_path / "oil.json")
    assert "could not reach" in " ".join(tables.from_file(tmp_path / "oil.json").doubts)


def test_a_failed_check_and_a_moved_constant_are_doubts():
    doubts = " ".join(eos.tune(read_lab_report("mccullum"), ["heavy_tc"]).doubts)
    assert "fails a check. Liberation balance" in doubts
    assert "the Tc that you gave for F-1, F-2, F-3" in doubts
    assert "you gave" not in " ".join(eos.tune(read_lab_report("mccullum"), ["bleed"]).doubts)


def test_every_separator_test_is_tuned_to():
    """The chosen test agrees with the untuned fluid, and three others have 4 % more gas."""
    oil, tests = eos.characterise(OIL), {}
    for number, psia in enumerate([65, 115, 215, 315], 1):
        run = eos.separator_test(oil, 210, [(psia, 75)])
        totals = {"gor_scf_stb": run.gor_scf_stb * (1 if number == 1 else 1.04)}
        tests[number] = eos.SeparatorTest(run.stages[["pressure_psia", "temperature_f"]], totals)
    first = tests.pop(1)
    report = LabReport("", 210, composition(OIL), None, {"separator_test": first.stages})
    report = replace(report, separator_totals=first.totals, other_separator_tests=tests)
    tuning = eos.tune(report)
    errors = tuning.errors()["tuned", "mean"]
    assert errors["Separator totals, test 3"].item() < 1 < errors["Separator totals"].item()
    assert "GOR (separator totals) from 0.0 to" in " ".join(tuning.doubts)
    other = eos.tune(report.with_separator_test(3))
    assert other.parameters["value"].tolist() == pytest.approx(
        tuning.parameters["value"].tolist(), abs=1e-4
    )


def test_a_measured_bubble_point_is_met_from_a_dew_point():
    report = LabReport("", 240, composition(RICH), 4500)
    assert eos.tune(report).after.saturation.kind == "dew"
    tuning = eos.tune(replace(report, saturation_kind="bubble"))
    assert tuning.after.saturation[:2] == (pytest.approx(4500, rel=1e-3), "bubble")
    assert not tuning.doubts


def test_a_volatile_oil_that_starts_as_a_condensate_is_tuned_to_its_liberation():
    oil = eos.characterise(RICH | {"C7+": (9, 180, 0.815)})
    pb = eos.bubble_point(oil, 240)
    stages = eos.differential_liberation(oil, 240, [0.8 * pb, 0.5 * pb, 0.2 * pb])
    liberation = {"differential_liberation": stages[["pressure_psia", "bo_rb_stb", "rs_scf_stb"]]}
    tuning = eos.tune(LabReport("", 240, composition(RICH), pb, liberation))
    assert (tuning.before.saturation.kind, tuning.after.saturation.kind) == ("dew", "bubble")
    assert tuning.errors()["tuned", "mean"].max() < 2
    lean = composition({"C1": 95, "C3": 4, "C7+": (1, 120, 0.76)})
    with pytest.raises(InputError, match="cannot give it a bubble point"):
        eos.tune(LabReport("", 150, lean, 2800, liberation))


def test_a_dew_point_out_of_reach_is_said_and_does_not_bend_the_fluid():
    report = LabReport("", 190, composition(GAS_2), 4465, saturation_kind="dew")
    with pytest.warns(TuningWarning, match="A dew point was measured.*has a bubble point"):
        tuning = eos.tune(report)
    assert tuning.after.saturation.pressure_psia == pytest.approx(4465, rel=1e-3)
    assert not tuning.parameters["on_bound"].any()


def test_a_heavy_oils_viscosity_follows_its_gas(tmp_path):
    tuning = eos.tune(read_lab_report(HEAVY))
    runs = tuning.compare("viscosity")
    np.testing.assert_allclose(*(runs[k]["oil_viscosity_cp"] for k in ("tuned", "measured")), 0.05)
    np.testing.assert_allclose(*(runs[k]["gas_viscosity_cp"][3:] for k in runs if "t" in k), 0.01)
    eos.save_fluid(tuning, tmp_path / "oil.json")
    table = tables.from_file(tmp_path / "oil.json")
    assert not tables.table_faults(table)
    assert table.oil["viscosity_cp"][0] == pytest.approx(3000, rel=0.05)
    assert table.original_oil["viscosity_cp"] == pytest.approx(760, rel=0.05)


def test_tuning_the_polynomial_fits_the_oil_and_spares_the_gas():
    report = read_lab_report("north_sea_oil")
    report = replace(report, tables={"viscosity": report.tables["viscosity"]}, separator_totals={})
    full, plain = eos.tune(report), eos.tune(report, ["methane_kij", "heavy_vc"])
    errors = [t.after.errors()["error"]["viscosity", "oil_viscosity_cp"] for t in (full, plain)]
    assert errors[0] < min(2, errors[1]) and full.fluid.heavy_oil is None
    gas = eos.flash(full.fluid, report.temperature_f, 2000).vapour
    published = gas._replace(fluid=full.fluid.with_viscosity(LBC))
    assert gas.viscosity_cp == pytest.approx(published.viscosity_cp, rel=0.01)


@given(st.floats(-0.6, 2), st.floats(-0.5, 2))
def test_the_tuned_polynomial_always_rises(level, slope):
    polynomial = np.polynomial.Polynomial(tuned_coefficients(np.array(LBC), level, slope))
    assert (polynomial.deriv()(np.linspace(0, 30, 3001)) > 0).all()
    assert polynomial(0) == LBC[0]


def test_a_stiff_oils_co_is_not_given_up_and_its_table_meets_it(tmp_path):
    tuning = eos.tune(read_lab_report(Path(__file__).parent / "cases" / "stiff_oil" / "oil.yaml"))
    before, after = (run.errors()["error"] for run in (tuning.before, tuning.after))
    assert after["undersaturated"].item() <= before["undersaturated"].item()
    assert after["saturation"].item() < 0.1
    eos.save_fluid(tuning, tmp_path / "oil.json")
    table = tables.from_file(tmp_path / "oil.json")
    branch = table.oil[table.oil["rs_scf_stb"] == table.original_oil["rs_scf_stb"]]
    bo = np.interp(460 * 14.5038, branch["pressure_psia"], branch["bo_rb_stb"])
    # The expansion's relative volume at 460 bar is 0.9705.
    assert 1 - bo / table.original_oil["bo_rb_stb"] == pytest.approx(0.0295, rel=0.02)
