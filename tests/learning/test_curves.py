"""Whole curves against pressure: what is scored, what holds by construction, and what is learnt."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LinearRegression
from sklearn.neighbors import KNeighborsRegressor

from pvtlib import ImpossibleValueWarning, InputError, surrogates, tables
from pvtlib.cli import main
from pvtlib.correlations import catalog, curve_shapes, solution_gas, volume_factor
from pvtlib.io import read_lab_report, read_oils
from pvtlib.lab import steps_to_separator_basis, to_separator_basis
from pvtlib.learning import (
    BentRegressor,
    CurveRegressor,
    compare,
    curve_methods,
    is_curve,
    load_model,
    load_models,
    make_curve_problem,
    match_curve,
    rank,
    save_model,
    score,
    study_property,
)
from pvtlib.quantities import CURVES
from pvtlib.regional import RegionalStudy, properties_to_study

CASES = Path(__file__).parents[1] / "io" / "cases"
FIXTURE = Path(__file__).parents[1] / "fixtures" / "curves_2"
WELL = {"api": 33, "gas_gravity": 0.82, "temperature_f": 190}
ANCHORS = {"pb_psia": 2800, "rsb_scf_stb": 700, "bob_rb_stb": 1.405, "rho_ob_lb_ft3": 43.2}
OIL = WELL | ANCHORS | {"mu_ob_cp": 0.61, "mu_od_cp": 2.1}
pytestmark = pytest.mark.filterwarnings("ignore::pvtlib.RangeWarning")


def basin(oils=12, seed=0, luck=0.0):
    """Oils whose Rs is Rsb pr^n, where n follows the API gravity and each oil's own `luck`."""
    rng, frames = np.random.default_rng(seed), []
    for i in range(oils):
        api, gravity, t, pb = rng.uniform([22, 0.7, 140, 1500], [42, 1.0, 240, 3500])
        rsb, power = pb * api / 140, 22 / api * np.exp(rng.normal(0, luck))
        p = np.r_[1.5 * pb, 1.2 * pb, pb, np.linspace(0.85, 0.1, 6) * pb, 14.696]
        share, excess = np.minimum((p - 14.696) / (pb - 14.696), 1) ** power, np.maximum(p - pb, 0)
        bo = (1.05 + rsb * share / 2000) * np.exp(-1.2e-5 * excess)
        mu = 100 / api * 0.3**share * (1 + 1e-4 * excess)
        oil = {"sample": f"W{i}", "api": api, "gas_gravity": gravity, "temperature_f": t}
        stages = {"pressure_psia": p, "rs_scf_stb": rsb * share, "bo_rb_stb": bo, "mu_o_cp": mu}
        frames.append(pd.DataFrame(oil | stages))
    return read_oils(pd.concat(frames, ignore_index=True))


@pytest.fixture(scope="module")
def region():
    oils = basin()
    keys = ["pb", "rs", "bo", "mu_o"]
    return RegionalStudy(
        oils, {k: study_property(oils.data, k, folds=3, repeats=1, resamples=10) for k in keys}
    )


@pytest.fixture(scope="module")
def folder(region, tmp_path_factory):
    region.save(out := tmp_path_factory.mktemp("study"))
    return out


def at(pressures, **changes):
    oil = {name: value for name, value in (OIL | changes).items() if value is not None}
    return pd.DataFrame(oil | {"pressure_psia": pressures})


def assert_is_a_curve(predict, key):
    curve = CURVES[key]
    below = predict(at(np.linspace(14.696, 2800, 60)))
    above = predict(at(np.linspace(2800, 7000, 30)))
    assert (curve.slopes[0] * np.diff(below) > 0).all()
    assert (np.sign(np.diff(above)) == curve.slopes[1]).all()
    near = predict(at([2799.99, 2800, 2800.01]))
    assert near == pytest.approx([OIL[curve.anchor]] * 3, 1e-4)
    if key in ("rs", "mu_o"):
        assert below[0] == pytest.approx(0 if key == "rs" else 2.1)


@pytest.mark.parametrize("key", CURVES)
def test_the_default_curve_is_monotone_and_passes_through_its_anchors(key):
    assert_is_a_curve(CurveRegressor.published(key).predict, key)


@pytest.mark.parametrize("key", CURVES)
def test_every_shape_meets_the_bubble_point(key):
    known = OIL | {"has_mu_od": 1, "pressure_psia": 2800}
    for branch in CURVES[key].branches.values():
        for shape in curve_shapes.shapes(branch).values():
            assert shape.evaluate(known) == pytest.approx(OIL[CURVES[key].anchor]), shape


def test_the_two_gas_shape_has_its_physical_limits():
    shape, oil = curve_shapes.shape("rs_below", "two_gas"), OIL | {"pressure_psia": 1407.348}
    trace_of_methane = oil | {"gas_gravity": 0.554, "rsb_scf_stb": 1e-6}
    assert shape.evaluate(trace_of_methane, {"stiffness_psi": 1e12}) == pytest.approx(
        0.5e-6
    )  # Henry
    assert shape.evaluate(oil | {"gas_gravity": 1.2}) > shape.evaluate(oil)


def test_velardes_shape_is_velardes_correlation():
    oil = OIL | {"pressure_psia": 1200}
    assert curve_shapes.shape("rs_below", "velarde").evaluate(oil) == pytest.approx(
        solution_gas.velarde(1200, 0.82, 33, 190, 2800, 700)
    )


@pytest.mark.parametrize("key", ["rs", "bo", "mu_o"])
def test_every_fitted_curve_is_monotone_and_survives_its_file(region, key, tmp_path):
    assert {"scaled", "refit", "gmdh", "ann"} <= set(region.studies[key].models)
    for method in region.studies[key].models:
        model = region.model(key, method)
        assert_is_a_curve(model.estimator.predict, key)
        save_model(model, tmp_path / "m.json")
        rows = pd.concat([at([500, 4000]), at([500, 4000], pb_psia=None, bob_rb_stb=None)])
        pd.testing.assert_frame_equal(
            load_model(tmp_path / "m.json").predict(rows), model.predict(rows)
        )


def test_a_stored_curve_keeps_its_predictions():
    expected = pd.read_csv(FIXTURE / "expected.csv")
    for model in load_models(FIXTURE):
        found = model.predict(expected)
        pd.testing.assert_frame_equal(found, expected[list(found)], rtol=1e-9)


def test_a_basins_own_shape_is_learnt(region):
    study, fresh = region.studies["rs"], make_curve_problem(basin(20, seed=1).data, "rs")
    assert study.recommended not in study.ranking.scores
    found = study.models[study.recommended].predict(fresh.X)
    default = CurveRegressor.published("rs").predict(fresh.X)
    assert score(fresh.y, found["rs_pred"]).aape_pct < score(fresh.y, default).aape_pct / 2
    assert pd.Series(fresh.y, found.index).between(found["rs_low"], found["rs_high"]).mean() > 0.75


def test_no_fold_sees_the_oil_that_it_is_scored_on():
    """Each oil has a shape of its own. A learner that memorises oils gains only if folds leak."""
    table = basin(16, luck=0.3).data
    memory = BentRegressor(KNeighborsRegressor(1), "average")
    problem = make_curve_problem(table, "rs")

    def error(groups):
        found = compare(
            {"m": CurveRegressor("rs", memory)}, problem.X, problem.y, groups, repeats=1
        )
        return found.scores["m"].aape_pct

    whole, leaky = error(problem.oils), error(np.arange(len(problem.y)))
    assert leaky < 8 and whole > 2.5 * leaky
    for unnamed in (table, table.drop(columns="sample").sample(frac=1, random_state=0)):
        assert make_curve_problem(unnamed, "rs").n_oils == 16


def test_a_measurement_below_the_bubble_point_is_never_an_input(region):
    table = region.oils.data
    blind = table.drop(columns=["rs_scf_stb", "bo_rb_stb", "mu_o_cp"])
    for key in ("rs", "bo", "mu_o"):
        pd.testing.assert_frame_equal(
            region.model(key).predict(blind), region.model(key).predict(table)
        )


def test_an_oil_weighs_the_same_however_many_stages_it_has():
    table = basin(6, luck=0.2).data
    more = pd.concat([table, *[table[table["sample"] == "W0"]] * 4], ignore_index=True)
    for key in ("rs", "pb"):
        errors = [{m: s.aape_pct for m, s in rank(t, key).scores.items()} for t in (table, more)]
        assert errors[0] == pytest.approx(errors[1])
    for method in ("scaled", "refit", "gmdh"):
        problems = (make_curve_problem(t, "rs") for t in (table, more))
        fits = [curve_methods("rs")[method].fit(p.X, p.y, p.oils) for p in problems]
        assert fits[0].predict(at([900])) == pytest.approx(fits[1].predict(at([900])), 1e-4)


@pytest.mark.parametrize(
    ("key", "pressures"),
    [
        ("rs", [2000, 1200, 400]),
        ("bo", [3500, 2000, 1200, 400, 14.696]),
        ("mu_o", [3500, 2000, 1200, 400]),
    ],
)
def test_anchors_are_never_scored(key, pressures):
    ranking = rank(read_oils(CASES / "one_oil.csv", constants=WELL).data, key)
    assert ranking.problem.X["pressure_psia"].tolist() == pressures
    assert ("Log error" in ranking.table()) == (key == "mu_o")


@pytest.mark.parametrize("key", CURVES)
def test_the_interval_narrows_to_nothing_at_an_anchor(key):
    def widths(rows):
        _, low, high, _ = surrogates.bundled_curve(key).predict(rows).to_numpy(float).T
        return high - low

    far, near, nearer, anchor = widths(at([1500, 2700, 2799, 2800]))
    assert far > near > nearer > anchor == 0
    assert (widths(at([14.696])) == 0) == (key in ("rs", "mu_o"))
    unmeasured = at([1500, 2800], **dict.fromkeys({*ANCHORS, "mu_ob_cp"} - {"rsb_scf_stb"}))
    assert (widths(unmeasured) > [far, 0]).all()


def test_the_well_test_alone_gives_a_curve():
    rows = pd.DataFrame(WELL | {"rsb_scf_stb": 700, "pressure_psia": [15, 1000, 2000, 9000]})
    rs = surrogates.predict(rows, "rs")
    assert rs["rs_pred"][0] == 0 < rs["rs_pred"][1] < rs["rs_pred"][2] < 700
    assert rs.iloc[3, :3].tolist() == [700] * 3
    top = rows.assign(pressure_psia=surrogates.predict(rows, "pb")["pb_pred"])
    assert surrogates.predict(top, "bo")["bo_pred"][0] == pytest.approx(
        surrogates.predict(rows, "bob")["bob_pred"][0]
    )


def test_a_curve_that_turns_back_is_not_given():
    """Vazquez's oil thins again beyond about 18,000 psia."""
    deep = at([30_000, 2000])
    model = surrogates.bundled_curve("mu_o")
    turning = type(model)(
        **vars(model) | {"estimator": CurveRegressor.published("mu_o", above="vazquez")}
    )
    with pytest.warns(ImpossibleValueWarning, match="1 of 2 rows"):
        assert turning.predict(deep)["mu_o_pred"].isna().tolist() == [True, False]


def test_tables_with_no_stage_below_the_bubble_point_mean_what_they_did():
    oils = read_oils("worldwide_tuc").data
    oils.loc[oils.index[0], "pressure_psia"] = 100  # one slip does not make curves of 200 oils
    assert not any(is_curve(oils, key) for key in ("rs", "bo", "mu_o"))
    assert not surrogates.asks_for_curve(oils[1:], "rs")


def test_a_match_finds_a_known_multiplier_and_shift():
    p = np.array([2800, 2200, 1600, 1000, 400.0])
    rs = 1.1 * solution_gas.standing(p, 0.82, 33, 190) + 20
    bo = 0.9 * volume_factor.standing(rs, 0.82, 33, 190) + 0.15
    table = read_oils(pd.DataFrame(WELL | {"p": p, "rs": rs, "bo": bo})).data
    for key, line in (("rs", (1.1, 20)), ("bo", (0.9, 0.15))):
        match = match_curve(table, key)
        best = match.best["below"]
        assert best.method == "standing" and (best.multiplier, best.shift) == pytest.approx(line)
        assert best.left_out.aape_pct < 1e-6 < best.before.aape_pct
        assert match.predict(p) == pytest.approx(table[CURVES[key].column])


def test_a_match_is_scored_on_the_stage_left_out():
    p = np.array([2800, 2200, 1600, 1000.0])
    rs = solution_gas.standing(p, 0.82, 33, 190) * [1, 1, 1, 1.25]
    match = match_curve(read_oils(pd.DataFrame(WELL | {"p": p, "rs": rs})).data, "rs")
    standing = next(m for m in match.matches if m.method == "standing")
    assert standing.left_out.max_pct == pytest.approx(20)  # the others give Standing's own value
    with pytest.raises(InputError, match="Name one of W0, W1"):
        match_curve(basin(2).data, "rs")


def test_liberations_convert_as_their_reports_do():
    table = read_oils("liberations").data
    data, notes = steps_to_separator_basis(table)
    ours = data[data["sample"] == "Niger Delta oil"].dropna(subset="rs_scf_stb")
    expected = to_separator_basis(read_lab_report("niger_delta"))
    np.testing.assert_allclose(ours[list(expected)], expected, 1e-3)
    assert "converted" in notes[0] and set(ours["basis"]) == {"separator"}
    assert set(table["basis"]) == {"differential"}
    untested = steps_to_separator_basis(table.drop(columns="separator_bob_rb_stb"))
    assert untested.data["bo_rb_stb"].equals(table["bo_rb_stb"]) and "stay" in untested.notes[0]


def test_rs_below_the_bubble_point_from_the_command_line(tmp_path, capsys):
    file, out = str(CASES / "rs_below_pb.csv"), tmp_path / "rs.csv"
    assert main(["rank", file, "--property", "rs", "--json"]) == 0
    ranked = json.loads(capsys.readouterr().out)
    assert (ranked["rows"], ranked["rows_left_out"], ranked["curve"]["anchor_rows"]) == (3, 0, 2)
    assert "standing" in ranked["match"]["below"]
    assert main(["predict", file, "--property", "rs", "--out", str(out)]) == 0
    rs = pd.read_csv(out)["rs_pred"]
    assert rs[:2].tolist() == [700, 700] and (rs[1:].diff()[1:] < 0).all()


def test_stacked_liberations_are_two_oils_of_every_curve():
    oils = read_oils(CASES / "stacked_liberations.csv")
    keys, _ = properties_to_study(oils)
    assert {"pb", "bob", *CURVES} <= set(keys)
    assert len(rank(oils.data, "pb").problem.y) == 2
    assert all(study_property(oils.data, key).problem.n_oils == 2 for key in CURVES)


def test_a_users_regressor_learns_the_bend():
    mine = {"line": LinearRegression()}
    study = study_property(basin(10).data, "rs", methods=mine, folds=3, repeats=1)
    assert study.scores["line"].aape_pct < study.scores["scaled"].aape_pct


def test_a_studys_folder_gives_the_table_and_the_predictions(region, folder, tmp_path):
    flags = ["--api", "24", "--gas-gravity", "0.8", "--temperature-f", "190", "--rsb", "400"]
    assert main(["table", *flags, "--model", str(folder), "--out", str(tmp_path / "t.inc")]) == 0
    table = tables.from_well_test(24, 0.8, 190, 400, models=load_models(folder))
    assert table.saturation_pressure_psia == pytest.approx(400 * 140 / 24, 0.05)
    rows = pd.concat([table.saturated_oil[1:16], table.oil.query("rs_scf_stb == 400")])
    oil = at(rows["pressure_psia"], api=24, gas_gravity=0.8, mu_od_cp=None, rsb_scf_stb=400)
    oil = oil.drop(columns=["pb_psia", "bob_rb_stb", "mu_ob_cp"])
    for key, column in (("rs", "rs_scf_stb"), ("bo", "bo_rb_stb"), ("mu_o", "viscosity_cp")):
        np.testing.assert_allclose(rows[column], region.model(key).predict(oil).iloc[:, 0], 1e-6)
    measured = tables.from_well_test(24, 0.8, 190, 400, pb_psia=2300, models=load_models(folder))
    assert any("not used" in note and note.endswith(" pb.") for note in measured.notes)
    oil.to_csv(new := tmp_path / "new.csv", index=False)
    out = str(tmp_path / "out.csv")
    assert (
        main(["predict", str(new), "--property", "rs", "--model", str(folder), "--out", out]) == 0
    )
    np.testing.assert_allclose(pd.read_csv(out)["rs_pred"], rows["rs_scf_stb"], 1e-6)
    assert main(["table", *flags, "--model", str(tmp_path), "--out", str(tmp_path / "t.inc")]) == 2


def test_a_shape_of_ones_own_may_read_a_further_column(monkeypatch):
    monkeypatch.setattr(catalog, "_CATALOG", dict(catalog._CATALOG))

    @catalog.register("rs_below", "Mine", "An example")
    def mine(pressure_psia, pb_psia, rsb_scf_stb, power):
        return rsb_scf_stb * ((pressure_psia - 14.696) / (pb_psia - 14.696)) ** power

    table = basin(3).data
    assert "mine" in rank(table, "rs").not_ranked
    assert rank(table.assign(power=22 / table["api"]), "rs").scores["mine"].aape_pct < 1e-6


def test_a_mean_compressibility_is_not_integrated_again():
    oil = OIL | {"pressure_psia": 5000}
    co = catalog.get("co", "spivey").evaluate(oil)
    found = curve_shapes.shape("bo_above", "spivey").evaluate(oil)
    assert found == pytest.approx(1.405 * np.exp(-co * 2200))


@pytest.mark.parametrize("key", CURVES)
def test_the_default_curve_of_any_oil_is_monotone(key):
    draws = np.random.default_rng(0).uniform(
        [8, 0.56, 70, 10, 100], [58, 1.7, 330, 3000, 8000], (300, 5)
    )
    oils = pd.DataFrame(draws, columns=[*WELL, "rsb_scf_stb", "pb_psia"])
    predict, shares = CurveRegressor.published(key).predict, np.linspace(0, 1, 12)
    below = [
        predict(oils.assign(pressure_psia=14.7 + s * (oils["pb_psia"] - 14.7))) for s in shares
    ]
    above = [predict(oils.assign(pressure_psia=oils["pb_psia"] + s * 12_000)) for s in shares]
    for values, slope in zip((below, above), CURVES[key].slopes, strict=True):
        assert (np.sign(np.diff(values, axis=0)) == slope).all()


def test_the_viscosity_interval_holds_when_the_dead_oil_was_not_measured(region):
    fresh = basin(20, seed=1).data.drop(columns="mu_od_cp").query("pressure_psia < pb_psia")
    for method in region.studies["mu_o"].models:
        found = region.model("mu_o", method).predict(fresh)
        assert fresh["mu_o_cp"].between(found["mu_o_low"], found["mu_o_high"]).mean() > 0.75, method


def test_a_curve_learns_from_an_added_input():
    oils = basin(16, luck=0.3).data
    stage = oils[oils["pressure_psia"].between(20, 0.15 * oils["pb_psia"])].set_index("sample")
    share = (stage["pressure_psia"] - 14.696) / (stage["pb_psia"] - 14.696)
    power = np.log(stage["rs_scf_stb"] / stage["rsb_scf_stb"]) / np.log(share)
    oils["luck"] = oils["sample"].map(np.log(power * stage["api"] / 22))
    study = study_property(oils, "rs", inputs=["luck"], folds=4, repeats=1)
    assert study.gains["luck"].is_clear
    with pytest.raises(InputError, match="changes along a curve"):
        study_property(oils, "rs", inputs=["bo_rb_stb"])
