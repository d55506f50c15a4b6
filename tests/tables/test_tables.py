import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pvtlib import InputError, RangeWarning, eos, tables
from pvtlib.cli import main
from pvtlib.correlations import bubble_point, volume_factor
from pvtlib.io import read_lab_report

OIL = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
FLAGS = ["--api", "35", "--gas-gravity", "0.8", "--temperature-f", "200", "--rsb", "600"]
pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.RangeWarning")


def at_saturation(table):
    rows = table.saturated_oil
    return rows[rows["pressure_psia"] == table.saturation_pressure_psia].iloc[0]


@pytest.mark.slow
@pytest.mark.parametrize("methods", [{}, {"pb": "standing", "rs": "velarde", "bob": "standing"}])
def test_500_oils_give_a_valid_table_or_a_named_refusal(methods):
    rng, refused = np.random.default_rng(0), {True: [], False: []}
    for _ in range(500):
        oil = dict(zip(OIL, rng.uniform([10, 0.6, 80, 20], [55, 1.5, 320, 3000]), strict=True))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            bubble_point.__dict__[methods.get("pb", "valko_mccain")](**oil)
            volume_factor.__dict__[methods.get("bob", "al_marhoun_1992")](**oil)
        try:
            tables.eclipse_text(
                tables.from_well_test(**oil, methods=methods), rng.choice(["field", "metric"])
            )
        except InputError as error:
            assert any(cause in str(error) for cause in ("psia", "bara", "Bob is"))
            refused[not caught].append(True)
        else:
            refused[not caught].append(False)
    assert np.mean(refused[True]) < 0.02
    assert np.mean(refused[True] + refused[False]) < 0.02


def test_the_curves_pass_through_what_was_measured():
    known = {"pb_psia": 2000, "bob_rb_stb": 1.42, "mu_ob_cp": 0.5, "mu_od_cp": 2.5}
    table = tables.from_well_test(**OIL, **known, highest_psia=9000)
    assert at_saturation(table).tolist() == pytest.approx([600, 2000, 1.42, 0.5])
    assert table.oil.iloc[0][["rs_scf_stb", "pressure_psia", "viscosity_cp"]].tolist() == [
        0,
        14.696,
        2.5,
    ]
    assert table.saturated_oil["pressure_psia"].max() > 9000


def test_standings_table_has_standings_values():
    table = tables.from_well_test(
        **OIL, methods={"pb": "standing", "rs": "inverse", "bob": "standing", "co": "vazquez_beggs"}
    )
    pb, bob = bubble_point.standing(**OIL), volume_factor.standing(**OIL)
    branch = table.oil.query("rs_scf_stb == 600")
    exponent = (5 * 600 + 17.2 * 200 - 1180 * 0.8 + 12.61 * 35 - 1433) / 1e5  # Whitson, Eq. 4-15
    np.testing.assert_allclose(
        branch["bo_rb_stb"], bob * (pb / branch["pressure_psia"]) ** exponent, 1e-5
    )
    halfway = table.saturated_oil.iloc[10]
    assert bubble_point.standing(**OIL | {"rsb_scf_stb": halfway["rs_scf_stb"]}) == pytest.approx(
        halfway["pressure_psia"], 1e-3
    )


def test_velarde_gives_no_negative_rs():
    table = tables.from_well_test(45, 1.0, 200, 2500, pb_psia=6000, methods={"rs": "velarde"})
    rows = table.saturated_oil
    assert np.interp(1000, rows["pressure_psia"], rows["rs_scf_stb"]) > 0
    assert not tables.table_faults(table)


def test_standing_at_9000_scf_warns():
    with pytest.warns(RangeWarning, match="Standing.*rsb_scf_stb"):
        table = tables.from_well_test(50, 0.9, 200, 9000, methods={"pb": "standing"})
    assert any(note.startswith("Warning: Standing") for note in table.notes)


def spoilt(table, part, column, row, factor):
    rows = getattr(table, part).copy()
    rows.loc[row, column] *= factor
    return replace(table, **{part: rows})


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (("oil", "viscosity_cp", 4, np.nan), "not a positive number"),
        (("oil", "viscosity_cp", 4, -1), "not a positive number"),
        (("oil", "pressure_psia", 45, 0.5), "the bubble point does not rise"),
        (("oil", "pressure_psia", 0, 3), "does not reach down"),
        (("oil", "bo_rb_stb", 2, 1.1), "undersaturated Bo does not fall"),
        (("oil", "bo_rb_stb", 135, 1.15), "oil's total compressibility"),
        (("gas", "bg_ft3_scf", 10, 2), "Bg does not fall"),
        (("gas", "viscosity_cp", 10, 2), "gas's viscosity falls"),
    ],
)
def test_a_faulty_table_is_not_written(tmp_path, change, fault):
    with pytest.raises(InputError, match=fault):
        tables.write_table(spoilt(tables.from_well_test(**OIL), *change), tmp_path / "t.inc")
    assert not list(tmp_path.iterdir())


def test_a_step_that_rounding_would_flatten_is_refused():
    table = tables.from_well_test(**OIL)
    rows = table.oil.copy()
    rows.loc[1, "bo_rb_stb"] = rows.loc[0, "bo_rb_stb"] - 1e-12
    assert not tables.table_faults(replace(table, oil=rows))
    with pytest.raises(InputError, match="does not fall"):
        tables.eclipse_text(replace(table, oil=rows))


def test_a_lab_table_has_the_measured_values():
    table = tables.from_lab_report(read_lab_report("north_sea_oil"))
    assert at_saturation(table).tolist() == pytest.approx(
        [221.8 * 5.614583, 424.5 * 14.503774, 1.640, 0.292]
    )
    branch = table.oil[table.oil["rs_scf_stb"] == at_saturation(table)["rs_scf_stb"]]
    at_530_bar = [
        np.interp(7687, branch["pressure_psia"], branch[c]) for c in ("bo_rb_stb", "viscosity_cp")
    ]
    assert at_530_bar == pytest.approx([1.640 * 0.9773, 0.321], rel=0.005)
    assert np.interp(2945.7, table.gas["pressure_psia"], table.gas["bg_ft3_scf"]) == pytest.approx(
        6.28e-3, 0.02
    )


def test_zeiglers_measurements_are_refused():
    with pytest.raises(InputError, match="total compressibility is not positive between 403"):
        tables.eclipse_text(tables.from_lab_report(read_lab_report("zeigler")))


@pytest.mark.parametrize("seed", range(12))
def test_fluids_from_heavy_oil_to_condensate_give_valid_tables(seed):
    rng, methane = np.random.default_rng(seed), 10 + 6.5 * seed
    middle = rng.uniform(0.15, 0.5) * (100 - methane)
    plus = 100 - methane - middle, 380 - 21 * seed
    fluid = eos.characterise({"C1": methane, "C2": middle / 2, "nC4": middle / 2, "C7+": plus})
    t, stages = rng.uniform(150, 300), [(rng.uniform(100, 600), 100)]
    table = tables.from_fluid(fluid, t, stages)
    assert not tables.table_faults(table)
    test = eos.separator_test(fluid, t, stages)
    if eos.saturation_point(fluid, t).kind == "bubble":
        assert at_saturation(table)["bo_rb_stb"] == pytest.approx(test.bob_rb_stb)
    else:
        assert table.saturated_gas["rv_stb_mmscf"].iloc[-1] == pytest.approx(1e6 / test.gor_scf_stb)


def test_the_csv_is_in_the_simulators_units(tmp_path):
    assert main(["table", *FLAGS, "--pb", "2500", "--out", str(tmp_path / "t.csv")]) == 0
    rows = pd.read_csv(tmp_path / "t.csv").set_index(["keyword", "p (psia)"])
    assert rows["Rs (Mscf/STB)"]["PVTO", 2500].item() == 0.6
    assert rows["Bg (rb/Mscf)"]["PVDG", 14.696].item() == pytest.approx(
        5.035 * 659.67 / 14.696, 0.005
    )


def test_a_users_text_stays_in_the_comment():
    report = replace(read_lab_report("north_sea_oil"), name="'; /\nEND\r\x0cPVTO \u2028 Ærø")
    header = tables.eclipse_text(tables.from_lab_report(report)).split("\n\nFILEUNIT\n")[0]
    assert "'; / END" in header and header.isascii()
    assert all(line.startswith("--") for line in header.splitlines())


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (FLAGS[:6], "needs --rsb"),
        ([*FLAGS, "--fluid", "niger_delta"], "one source"),
        ([*FLAGS[:7], "-5"], "--rsb is -5"),
        ([*FLAGS[:7], "nan"], "--rsb is set to 'nan'"),
        ([*FLAGS[:7], "30", "--bob", "1.01"], "even the dead oil has"),
        ([*FLAGS, "--co2", "0.9"], "at least as heavy as methane"),
        ([*FLAGS, "--salinity-ppm", "390000"], "at most"),
        ([*FLAGS, "--method", "pb=illinois"], "gas_tc_f"),
    ],
)
def test_table_names_what_is_wrong(tmp_path, capsys, flags, cause):
    assert main(["table", *flags, "--out", str(tmp_path / "t.inc")]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
