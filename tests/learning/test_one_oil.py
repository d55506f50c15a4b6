"""One oil gets one answer, from whichever door."""

import importlib.util

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import simpson

from pvtlib import surrogates, tables
from pvtlib._shared.notes import Kind, kind_of
from pvtlib.cli import main
from pvtlib.correlations import catalog
from pvtlib.export import export_model
from pvtlib.io import all_oils, read_oils
from pvtlib.learning import (
    ConsensusRegressor,
    aape,
    consensus_members,
    load_model,
    match_curve,
    save_model,
    study_property,
)

pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.errors.RangeWarning")
COLUMNS = {"rs": "rs_scf_stb", "bo": "bo_rb_stb", "mu_o": "viscosity_cp"}


def random_oils(count, seed=0):
    rng = np.random.default_rng(seed)
    ranges = {"api": (14, 50), "gas_gravity": (0.62, 1.2), "temperature_f": (90, 290)}
    oils = pd.DataFrame({name: rng.uniform(*ends, count) for name, ends in ranges.items()})
    return oils.assign(rsb_scf_stb=np.exp(rng.uniform(np.log(40), np.log(2200), count)))


def values(table, key, models=()):
    return surrogates.predict(table, key, models)[f"{key}_pred"].to_numpy()


def assert_table_is_predicts(oils, models=()):
    """On each oil's saturated rows up to Pb, and on its undersaturated ones."""
    parts = []
    for oil in oils.to_dict("records"):
        table = tables.from_well_test(**oil, models=models)
        rows = table.oil[table.oil["rs_scf_stb"] == oil["rsb_scf_stb"]]
        rows = pd.concat([table.saturated_oil.query("rs_scf_stb < @oil['rsb_scf_stb']"), rows])
        is_repaired = any(kind_of(note) == Kind.REPAIR for note in table.notes)
        parts.append(rows.assign(**oil, is_repaired=is_repaired))
    rows = pd.concat(parts, ignore_index=True)
    for key, column in COLUMNS.items():
        own = rows[~rows["is_repaired"]] if key == "bo" else rows
        found = values(own[[*oils, "pressure_psia"]], key, models)
        assert found == pytest.approx(own[column].to_numpy(), rel=1e-6, abs=1e-6), key
    assert not rows["is_repaired"].all()


def test_the_table_has_predicts_curves():
    assert_table_is_predicts(random_oils(40))


@pytest.mark.parametrize(
    "measured",
    [
        {"pb_psia": 2100},
        {"bob_rb_stb": 1.33},
        {"mu_ob_cp": 0.9},
        {"mu_od_cp": 4.0},
        {"mu_ob_cp": 0.9, "mu_od_cp": 4.0},
    ],
    ids="+".join,
)
def test_both_pass_through_what_was_measured(measured):
    assert_table_is_predicts(random_oils(3).assign(rsb_scf_stb=500.0, **measured))


def test_both_take_a_studys_models(malaysia, quick_study, case):
    models = [quick_study(malaysia[::12], key).model() for key in ("pb", "bob")]
    models.append(study_property(case("three_temperatures"), "mu_od").model())
    assert_table_is_predicts(random_oils(3).assign(rsb_scf_stb=500.0), models)
    oil = random_oils(1)
    live = values(oil.assign(pressure_psia=values(oil, "pb", models)), "mu_o", models)
    assert values(oil, "mu_ob", models) == pytest.approx(live)


def test_the_curves_meet_the_single_values_and_each_other():
    oils = random_oils(60, seed=1)
    pb = values(oils, "pb")
    at_pb, dead = oils.assign(pressure_psia=pb), oils.assign(pressure_psia=14.696)
    assert values(at_pb, "bo") == pytest.approx(values(oils, "bob"))
    assert values(at_pb, "mu_o") == pytest.approx(values(oils, "mu_ob"))
    assert values(dead, "mu_o") == pytest.approx(values(oils, "mu_od"))
    assert values(at_pb, "rho_o") == pytest.approx(values(oils, "rho_ob"))
    assert values(oils.assign(pb_psia=pb), "rs") == pytest.approx(oils["rsb_scf_stb"].to_numpy())
    for share in (0.4, 1, 1.6):
        rows = oils.assign(pressure_psia=share * pb)
        # 350.5 lb in a barrel of water, 0.0764 lb in a cubic foot of air, 5.615 ft³ in a barrel.
        mass = 350.5 * 141.5 / (131.5 + oils["api"]) + 0.0764 * oils["gas_gravity"] * values(
            rows, "rs"
        )
        assert values(rows, "rho_o") == pytest.approx(mass / 5.615 / values(rows, "bo"), rel=1e-3)


@pytest.mark.parametrize("has_pb", [False, True])
def test_bo_above_pb_is_the_integral_of_co(has_pb):
    for _, oil in random_oils(5, seed=2).iterrows():
        rows = pd.DataFrame([oil] * 41)
        pb = values(rows, "pb")
        rows = rows.assign(
            pressure_psia=pb + np.linspace(0, 3000, 41), **{"pb_psia": pb} if has_pb else {}
        )
        bo, integral = values(rows, "bo"), simpson(values(rows, "co"), x=rows["pressure_psia"])
        assert bo[-1] == pytest.approx(bo[0] * np.exp(-integral), rel=5e-4)


def test_the_explorer_and_an_export_give_the_same(tmp_path):
    oil = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
    for key in ("pb", "bob", "mu_od", "mu_ob", "rho_ob"):
        shown = surrogates.oil_estimates(oil, key).values["Bundled model"]
        assert shown == pytest.approx(values(pd.DataFrame([oil]), key)[0])
    for key in COLUMNS:
        drawn = surrogates.oil_curves(oil, key, "api").values["Bundled model"]
        assert drawn.to_numpy() == pytest.approx(
            values(pd.DataFrame(oil | {"pressure_psia": drawn.index}), key)
        )
        export_model(f"{key}_curve", tmp_path / "curve.py")
        spec = importlib.util.spec_from_file_location(key, tmp_path / "curve.py")
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        for pressure, value in drawn[::20].items():
            assert module.predict(pressure_psia=pressure, **oil)[f"{key}_pred"] == pytest.approx(
                value
            )


MEASURED = {"pb_psia": 2400, "bob_rb_stb": 1.3, "mu_ob_cp": 0.8, "mu_od_cp": 3, "rs_scf_stb": 300}
ROWS = st.tuples(
    st.sampled_from([900, 2400, 5400, np.nan]), st.sets(st.sampled_from(list(MEASURED)))
)


@settings(max_examples=12)
@given(st.lists(ROWS, min_size=2, max_size=4), st.randoms(use_true_random=False))
@pytest.mark.filterwarnings("ignore")
def test_no_answer_moves_when_other_oils_are_added_or_shuffled(rows, random):
    oils = random_oils(len(rows)).assign(rsb_scf_stb=500.0, pressure_psia=[p for p, _ in rows])
    for name, value in MEASURED.items():
        oils[name] = [value if name in known else np.nan for _, known in rows]
    shuffled = oils.iloc[random.sample(range(len(oils)), len(oils))]
    for key in ("rs", "bo", "mu_o", "rho_o", "bob", "rho_ob", "mu_ob"):
        together, alone = surrogates.predict(shuffled, key), surrogates.predict(oils[:1], key)
        pd.testing.assert_frame_equal(together.loc[[0]], alone, check_dtype=False)


def test_another_wells_row_changes_nothing(case):
    both = case("other_rows")
    assert values(both, "bo")[0] == values(both[:1], "bo")[0]


def test_pb_leans_to_valko_mccain_as_the_gas_rises():
    oils = random_oils(4).assign(rsb_scf_stb=[300, 1000, 2500, 4000])
    median = ConsensusRegressor("pb").fit().predict(oils)
    theirs = catalog.get("pb", "valko_mccain").evaluate(oils)
    assert values(oils, "pb") == pytest.approx([*np.sqrt(median * theirs)[:2], *theirs[2:]])
    measured = all_oils()
    assert aape(measured["pb_psia"], values(measured, "pb")) <= 12.8


def test_a_pb_below_one_atmosphere_is_flagged():
    oil = pd.DataFrame({"api": [50], "gas_gravity": 1.9, "temperature_f": 90, "rsb_scf_stb": 3})
    pb, _, _, in_domain = surrogates.predict(oil, "pb").iloc[0]
    assert not pb >= 14.7 and not in_domain


def test_the_members_are_those_that_the_rule_picks():
    for name in ("pb", "bob", "bob_with_pb", "co", "mu_od", "mu_ob_with_mu_od", "mu_o"):
        own = surrogates.bundled_model(name).estimator
        assert own.members_ == consensus_members(own.property_key, own.features_)
    assert "ahmed" not in consensus_members("co")


def test_named_methods_give_the_table_of_the_second_release():
    methods = {"pb": "valko_mccain", "bob": "al_marhoun_1992", "co": "mattar"}
    methods |= {"mu_od": "bergman", "mu_ob": "aziz", "mu_o": "bergman_sutton"}
    table = tables.from_well_test(35, 0.8, 200, 600, methods=methods)
    released = [
        [142.14657, 355.0586, 1.14151, 1.36849],
        [600.0, 2486.35606, 1.35891, 0.67345],
        [600.0, 6300.0, 1.3003, 0.9012],
    ]
    assert table.oil.iloc[[36, 135, 143]].to_numpy() == pytest.approx(np.array(released), rel=1e-4)


def test_a_dead_oil_gets_a_curve_through_its_own_viscosities(case, tmp_path):
    oil = case("three_temperatures")
    study = study_property(oil, "mu_od")
    save_model(study.model(), tmp_path / "mu_od.json")
    model = load_model(tmp_path / "mu_od.json")
    assert model.predict(oil)["mu_od_pred"].to_numpy() == pytest.approx([4200, 390, 75])
    assert "left out" in study.finding() and study.scores["matched"].aape_pct > 0
    between = oil[:1].assign(temperature_f=113.0, mu_od_cp=np.nan)  # 45 °C
    assert 1000 < values(pd.concat([oil, between]), "mu_od")[-1] < np.sqrt(4200 * 390)
    assert values(pd.concat([oil, between.assign(well="H2")]), "mu_od")[-1] == values(
        between, "mu_od"
    )


@pytest.mark.parametrize("key", ["rs", "bo", "mu_o"])
def test_a_one_oil_match_is_a_model_like_any_other(key, tmp_path):
    stages = read_oils("liberations").data.query("sample == 'Norsk Hydro oil'")
    save_model(study_property(stages, key).model("matched"), tmp_path / "match.json")
    model, match = load_model(tmp_path / "match.json"), match_curve(stages, key)
    rows = stages.loc[match.stages.index[~match.stages["anchor"]]]
    assert values(rows, key, [model]) == pytest.approx(
        match.predict(rows["pressure_psia"]), rel=0.01
    )
    oil = rows.iloc[0][
        ["api", "gas_gravity", "temperature_f", "rsb_scf_stb", "pb_psia", "bob_rb_stb", "mu_ob_cp"]
    ]
    table = tables.from_well_test(**oil, models=[model])
    assert not tables.table_faults(table) and "a saved matched model" in " ".join(table.notes)
    export_model(model, tmp_path / "match.py")
    assert not tables.table_faults(tables.from_well_test(**oil.drop("mu_ob_cp"), models=[model]))


def test_predict_takes_several_properties_or_gives_all_that_it_can(save, tmp_path, capsys):
    wells = save("Well,API,Gas gravity,T (°C),Rsb (Sm3/Sm3)\nA,35,0.8,95,110\n")

    def written(*flags):
        assert main(["predict", str(wells), "--out", str(tmp_path / "out.csv"), *flags]) == 0
        return pd.read_csv(tmp_path / "out.csv")

    two = written("--property", "pb", "--property", "mu_od")
    assert [name for name in two if name.endswith("_pred")] == ["pb_pred", "mu_od_pred"]
    assert two["pb_unit"][0] == "psia" and "--units metric" in capsys.readouterr().err
    every = written("--units", "metric")
    assert sum("_pred" in name for name in every) == 5
    assert every["pb_pred_bara"][0] == pytest.approx(two["pb_pred"][0] / 14.5038, rel=1e-5)


def test_an_oil_with_next_to_no_gas_is_as_compressible_as_dead_oils_are():
    oils = pd.DataFrame({"api": [12, 35], "gas_gravity": 0.7, "temperature_f": 130})
    co = values(oils.assign(rsb_scf_stb=1.0, pressure_psia=1500), "co")
    assert ((co > 2e-6) & (co < 1e-5)).all()


def test_both_follow_a_studys_co_and_its_viscosity_from_the_dead_oil(regions):
    oils = regions["worldwide_tuc"][::40].assign(mu_od_cp=2.0, mu_ob_cp=0.7)
    pairs = (("co", "petrosky_farshad"), ("mu_ob", "aziz"))
    models = [study_property(oils, key).model(method) for key, method in pairs]
    wells = random_oils(3).assign(rsb_scf_stb=500.0)
    assert_table_is_predicts(wells, models)
    live = catalog.get("mu_ob", "aziz")(values(wells, "mu_od"), 500)
    assert values(wells, "mu_ob", models) == pytest.approx(live)


def test_co_below_the_estimated_bubble_point_is_flagged():
    oil = {"api": 35, "gas_gravity": 0.8, "temperature_f": 200, "rsb_scf_stb": 600}
    results = surrogates.predict(pd.DataFrame(oil | {"pressure_psia": [1500, 3500]}), "co")
    assert results["co_in_domain"].tolist() == [False, True]


def test_a_dead_oils_own_curve_reaches_its_live_viscosity_and_its_deck(case, save, tmp_path):
    oil = case("three_temperatures")
    rows = pd.concat([oil, oil[:1].assign(temperature_f=158.0, mu_od_cp=np.nan)])
    dead = values(rows, "mu_od")[-1]
    live = rows.assign(rsb_scf_stb=60.0)
    assert values(live, "mu_ob")[-1] == pytest.approx(
        values(live[-1:].assign(mu_od_cp=dead), "mu_ob")[0]
    )
    files = str(save(rows.to_csv(index=False))), str(tmp_path / "deck.inc")
    assert main(["table", "--dead-oil", "--oils", files[0], "--out", files[1]]) == 0
    assert f"{dead:.6g} cP" in (tmp_path / "deck.inc").read_text()
