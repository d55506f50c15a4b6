import json
import re
from pathlib import Path

import numpy as np
import pytest

from pvtlib import InputError, eos
from pvtlib.cli import main
from pvtlib.eos._equations import EQUATIONS
from pvtlib.units import GAS_CONSTANT, PSI_PER_BAR

SPE3 = Path(__file__).parent / "cases" / "spe3.e300"
TEXT = SPE3.read_text(encoding="utf-8")
# Methane and decane, as PVTi lays a file out.
FIELD = """\
ECHO
FILEUNIT
 FIELD /
NCOMPS
-- Number of Components
 2 / two of them
EOS
 SRK
/
CNAMES
 'METHANE'
 'n C10'/
MW
 16.043 1.4228D2 /
OMEGAA
 2* /
TCRIT
 343.08 1111.8 /
PCRIT
 667.8 305.7 /
ZCRIT
 2*0.29 /
ZCRITVIS
 2*0.25 /
ACF
 0.013 0.49 /
TREF
 2*520 /
ZI
 .4 .6 /
RTEMP
 160 /
LBCCOEF
 2* 0.06 /
"""


@pytest.fixture
def load(save):
    return lambda text, **options: eos.load_fluid(save(text, "model.e300"), **options)


def test_spe3_has_the_dew_point_and_the_liquid_that_jutuldarcy_finds():
    model = eos.load_fluid(SPE3)
    assert model.report.temperature_f == pytest.approx(200, abs=1e-3)
    assert eos.dew_point(model.fluid, 200) == pytest.approx(3414, abs=1)
    # Its stages are not known. Steps of 10 bar leave 18.3 %, and a single step leaves 20.2 %.
    steps = np.array([220, 200, 180, 160]) * PSI_PER_BAR
    liquid = eos.constant_volume_depletion(model.fluid, 200, steps)["liquid_pct"].iloc[-1]
    assert liquid == pytest.approx(18.53, abs=0.1)


@pytest.mark.parametrize("name", ["depth_table", "separator_defaults"])
def test_one_oil_by_depth_and_with_its_own_standard_conditions(name):
    model = eos.load_fluid(SPE3.with_stem(name))
    assert eos.bubble_point(model.fluid, 180) == pytest.approx(2077.4, abs=0.1)


@pytest.mark.parametrize("stage", ["2 2* /", "2 /", "2 1* 1.01325 0 0 /"])
def test_a_defaulted_separator_is_at_60_f_and_one_atmosphere(load, stage):
    """These are the defaults in OPM's description of the keyword."""
    text = SPE3.with_stem("separator_defaults").read_text(encoding="utf-8")
    report = load(text.replace("2 2* /", stage)).report
    assert np.ravel(report.separator_stages) == pytest.approx([435.11, 122, 14.696, 60], rel=1e-4)
    assert "174.05 psia, is far from that" in " ".join(report.notes)


def test_bic_runs_row_by_row_below_the_diagonal():
    kij = eos.load_fluid(SPE3).fluid.kij
    assert [kij[1, 0], kij[2, 0], kij[2, 1], kij[3, 0], kij[2, 8]] == [
        0,
        0.13,
        0.036,
        0.135,
        0.1392,
    ]


def test_a_positive_shift_takes_its_share_of_the_covolume_from_the_volume(load):
    plain, shifted = (load(FIELD + text).fluid for text in ("", "SSHIFT\n 0 0.1 /"))
    loss = np.subtract(*(eos.flash(one, 160, 5000).volume_ft3_lbmol for one in (plain, shifted)))
    assert loss == pytest.approx(0.6 * 0.1 * 0.08664 * GAS_CONSTANT * 1111.8 / 305.7, rel=1e-4)


def test_field_units_defaults_and_the_viscositys_own_volumes(load):
    model = load(FIELD)
    fluid = model.fluid
    assert (fluid.names, fluid.equation, model.report.temperature_f) == (
        ("C1", "n C10"),
        "srk",
        160,
    )
    assert [fluid.tc_r[0], fluid.pc_psia[0], fluid.molecular_weight[1]] == [343.08, 667.8, 142.28]
    assert fluid.vc_ft3_lbmol[0] == pytest.approx(0.25 * GAS_CONSTANT * 343.08 / 667.8)
    assert list(fluid.lbc) == [0.1023, 0.023364, 0.06, -0.040758, 0.0093324]
    usual = load(FIELD.split("LBCCOEF")[0]).fluid
    assert eos.flash(fluid, 160, 5000).liquid.viscosity_cp > 1.05 * (
        eos.flash(usual, 160, 5000).liquid.viscosity_cp
    )
    assert list(load(FIELD.replace("FILEUNIT\n FIELD /", "")).fluid.tc_r) == list(fluid.tc_r)


@pytest.mark.parametrize("equation", EQUATIONS)
def test_omegas_enter_the_equation_as_written(equation):
    form, t, p = EQUATIONS[equation], 660.0, 3000.0
    a, b = 1.1 * form.omega_a, 0.93 * form.omega_b
    fluid = eos.Fluid(
        ["x"], [1], [142], [1112], [306], [0.6], equation=equation, omega_a=[a], omega_b=[b]
    )
    alpha = (
        (1 + form.slope(0.6) * (1 - (t / 1112) ** 0.5)) ** 2 if form.slope else (1112 / t) ** 0.5
    )
    a, b = a * alpha * (GAS_CONSTANT * 1112) ** 2 / 306, b * GAS_CONSTANT * 1112 / 306
    v = eos.flash(fluid, t - 459.67, p).volume_ft3_lbmol
    found = GAS_CONSTANT * t / (v - b) - a / (v + form.d1 * b) / (v + form.d2 * b)
    assert found == pytest.approx(p, rel=1e-8)


def test_what_is_passed_over_is_named(load):
    extra = (
        "PRCORR\nTBOIL\n9*300 /\nPARACHOR\n9*99 /\nSSHIFTS\n9*0 /\nPEDERSEN\nSTCOND\n15 1.01325 /"
    )
    model = load(TEXT + extra)
    notes = " ".join(model.report.notes)
    assert all(
        word in notes for word in ("TBOIL", "PARACHOR", "SSHIFTS", "PEDERSEN", "0.19 % smaller")
    )
    assert (model.fluid.equation, eos.load_fluid(SPE3).fluid.equation) == ("pr78", "pr76")


def test_separators_absent_water_and_volumes_in_the_wrong_unit(load):
    model = load(TEXT + "FIELDSEP\n1 40 30 /\n2 20 5 /\n/\nZCRIT\n9*280 /")
    assert np.ravel(model.report.separator_stages) == pytest.approx(
        [435.1, 104, 72.52, 68, 14.696, 60], rel=1e-3
    )
    assert model.fluid.vc_ft3_lbmol[2] == pytest.approx(1.506, rel=1e-3)
    dry = TEXT.replace("CO2 N2", "H2O N2").replace("0.0121 0.0194", "0 0.0315")
    assert load(dry).fluid.names[0] == "N2"
    assert load(dry).fluid.kij[0, 1] == 0.036


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" PR /", " ZJ /", "only PR, SRK, RK"),
        ("METRIC", "FIELD", "its units are FIELD, but its highest PCRIT is 73.82"),
        ("METRIC", "METRIC\nFIELD", "two sets of units"),
        ("METRIC", "THERMEX\n 9*0.001 /", "'THERMEX' is not supported"),
        ("METRIC", "OMEGAA\n9*0.42748 /\nOMEGAB\n9*0.08664 /", "those of Soave"),
        (" 93.3333 /", " 93.3333 /\n 80 /", "several regions"),
        (" 93.3333 /", " 93,3333 /", "decimals with a point"),
        (" 93.3333 /", " 93.3333", "RTEMP has no closing / before CNAMES"),
        (" 3*0 /", " 3*0", "cut short"),
        (" 3*0 /", " 2*0 /", "BIC has 35 values, and needs 36"),
        (" 3*0 /", " 999999999999*0 /", "over 50000 values"),
        (" 0.225 ", " 1* ", "ACF leaves a value out"),
        ("CO2 N2", "H2O N2", "holds water"),
        ("'C7+3'", "C7+ 3", "CNAMES has 10 names"),
        ("ZI\n", "TBOIL\n", "it has no ZI"),
        ("0.6599", "0.1599", "sums to 0.5"),
        ("METRIC", "ZMFVD\n 1000 1 8*0 /", "differs from ZI"),
        ("ZI\n", "ZMFVD\n 1000 1 8*0\n 2000 ", "changes with depth"),
        ("ZI\n", "ZMFVD\n", "ZMFVD has 9 values, and needs 10"),
    ],
)
def test_what_would_change_the_answer_is_refused(load, old, new, message):
    with pytest.raises(InputError, match=f"model.e300: .*{re.escape(message)}"):
        load(TEXT.replace(old, new))


@pytest.mark.parametrize("units", ["metric", "field"])
@pytest.mark.parametrize("equation", EQUATIONS)
def test_a_written_file_reads_back(tmp_path, report, equation, units):
    fluid = eos.characterise(report.composition, equation=equation)
    fluid = fluid.with_viscosity([0.1, 0.03, 0.05, -0.04, 0.01])
    eos.save_fluid(fluid, tmp_path / "oil.e300", temperature_f=232, units=units)
    back = eos.load_fluid(tmp_path / "oil.e300")
    ours, theirs = (eos.saturation_point(one, 232) for one in (fluid, back.fluid))
    assert (back.report.temperature_f, back.fluid.equation) == (pytest.approx(232), equation)
    for name in ("pressure_psia", "density_g_cc", "viscosity_cp"):
        assert getattr(theirs.feed, name) == pytest.approx(getattr(ours.feed, name), rel=1e-8)
    text = (tmp_path / "oil.e300").read_text(encoding="ascii")
    assert max(map(len, text.splitlines())) <= 132
    assert f"FILEUNIT\n{units.upper()} /" in text  # OPM refuses the bare word in PROPS


def test_names_are_kept_apart_and_never_become_keywords(tmp_path):
    names = ["methylcyclopentane", "methylcyclohexane", "a/b --'c", "MW", "2*3"]
    fluid = eos.Fluid(names, [0.2] * 5, [90] * 5, [950] * 5, [500] * 5, [0.2] * 5)
    eos.save_fluid(fluid, tmp_path / "x.e300")
    back = eos.load_fluid(tmp_path / "x.e300").fluid.names
    assert len(back) == 5
    assert max(map(len, back)) <= 8


def test_a_plain_fluid_is_saved_whole_and_asks_for_its_temperature(tmp_path, load):
    fluid = load(FIELD.replace(" 2* /", " 0.43 0.45 /")).fluid
    eos.save_fluid(fluid, tmp_path / "plain.json")
    back = eos.load_fluid(tmp_path / "plain.json")
    assert back.fluid.table().equals(fluid.table())
    assert list(back.fluid.omega_a) == [0.43, 0.45]
    with pytest.raises(InputError, match="no reservoir temperature"):
        back.simulate()
    run = eos.load_fluid(tmp_path / "plain.json", temperature_f=160).simulate()
    assert run.saturation.pressure_psia == eos.bubble_point(fluid, 160)


def test_the_commands_use_an_imported_model_as_it_is(tmp_path, capsys, save):
    copy = str(tmp_path / "copy.e300")
    assert main(["simulate", str(SPE3), "--save", copy, "--save-units", "field", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["saturation_pressure_psia"] == pytest.approx(
        3414, abs=1
    )
    bare = str(save(TEXT.replace("RTEMP\n 93.3333 /", ""), "model.inc"))
    for source in ([copy], [bare, "--temperature-f", "200"]):
        assert main(["table", "--out", str(tmp_path / "pvt.inc"), "--fluid", *source]) == 0
        assert "saturated at 341" in capsys.readouterr().out
    for command, message in (
        (["simulate", copy, "--tune"], "used as it is"),
        (["simulate", bare], "--temperature-f"),
        (["simulate", copy, "--save", copy], "would be overwritten"),
        (["check", copy], "holds no measurements"),
    ):
        assert main(command) != 0
        assert message in capsys.readouterr().err
