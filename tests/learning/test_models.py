import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pvtlib import ImpossibleValueWarning, InputError
from pvtlib.correlations import catalog
from pvtlib.learning import load_model, save_model, study_property

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "format_1"
VERSION_2 = VERSION_1.with_name("format_2")
VERSION_3 = VERSION_1.with_name("format_3")
QUICK = {"folds": 3, "repeats": 1, "resamples": 10}


@pytest.fixture(scope="module")
def study(regions):
    return study_property(regions["malaysia"], "pb", **QUICK)


def test_every_kind_of_model_reloads_to_identical_predictions(study, regions, tmp_path):
    assert set(study.models) == {
        "valko_mccain",
        "gmdh_held",
        "scaled",
        "blend",
        "stepwise",
        "equation",
        "refit",
        "gmdh",
        "gp",
        "ann",
    }
    for model in study.models.values():
        save_model(model, tmp_path / "model.json")
        loaded = load_model(tmp_path / "model.json")
        oils = regions["north_sea"]
        pd.testing.assert_frame_equal(loaded.predict(oils), model.predict(oils), check_exact=True)


@pytest.mark.parametrize("path", sorted(VERSION_1.glob("*.json")), ids=lambda path: path.stem)
def test_format_1_still_opens_whole(path, tmp_path):
    stored = pd.read_csv(VERSION_1 / "predictions.csv").query("file == @path.name")
    model = load_model(path)
    results = model.predict(stored).drop(columns=f"{model.property_key}_in_domain")
    np.testing.assert_allclose(results, stored[["pred", "low", "high"]], rtol=1e-9)
    assert model.training == json.loads(path.read_text())["training"]


@pytest.mark.filterwarnings("ignore:.*no gas gravity", "ignore::pvtlib.ImpossibleValueWarning")
@pytest.mark.parametrize(
    "table",
    [
        VERSION_1 / "predictions_with_flags.csv",
        VERSION_2 / "predictions.csv",
        VERSION_3 / "predictions.csv",
    ],
    ids="123",
)
def test_stored_models_keep_their_intervals_and_flags_even_if_saved_again(table, tmp_path):
    for name, stored in pd.read_csv(table).groupby("file"):
        model = load_model(table.with_name(name))
        save_model(model, tmp_path / name)
        for results in (model.predict(stored), load_model(tmp_path / name).predict(stored)):
            np.testing.assert_allclose(results.iloc[:, :3], stored[["pred", "low", "high"]], 1e-9)
            assert results.iloc[:, 3].tolist() == stored["in_domain"].tolist()


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("pb_formula", lambda c: c["estimator"].update(text="__import__('os').getcwd()")),
        ("pb_formula", lambda c: c["estimator"].update(text=7)),
        ("pb_formula", lambda c: c["estimator"]["coefficients"].pop("a")),
        ("pb_formula", lambda c: c["estimator"]["columns"].update(api="salinity_ppm")),
        ("pb_formula", lambda c: c["target"]["added_inputs"].append("Wax")),
        ("onset_gp", lambda c: c["estimator"]["floors"].update({"Asphaltenes (wt %)": -1})),
        ("onset_gp", lambda c: c["target"].update(positive=False)),
        ("onset_gp", lambda c: c["target"].update(column=None)),
    ],
)
def test_a_damaged_file_of_format_3_is_refused(save, name, change):
    content = json.loads((VERSION_3 / f"{name}.json").read_bytes())
    change(content)
    with pytest.raises(InputError, match=r"model\.json"):
        load_model(save(json.dumps(content), "model.json"))


@pytest.mark.parametrize(
    "change",
    [
        lambda c: c["estimator"]["base"]["members"].append("mine"),
        lambda c: c["estimator"]["base"].update(members=[]),
        lambda c: c["estimator"]["base"]["features"].pop(),
        lambda c: c["estimator"]["shifts"].pop("standing"),
        lambda c: c["interval"]["widening"].update(usual_spread=0),
        lambda c: c["interval"]["widening"]["near"]["centre"].pop(),
        lambda c: c.update(stand_ins={"salinity_ppm": 1}),
    ],
)
def test_a_damaged_file_of_format_2_is_refused(save, change):
    with pytest.raises(InputError, match=r"damaged|cannot be used"):
        load_model(save(edited(change, VERSION_2 / "pb_adapted.json"), "model.json"))


def edited(change, path=VERSION_1 / "pb_ann.json"):
    content = json.loads(path.read_text())
    change(content)
    return json.dumps(content)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((VERSION_1 / "pb_ann.json").read_text()[:500], "cut short"),
        ('{"weights": []}', "not a pvtlib model"),
        (edited(lambda c: c.update(format_version=99)), "Upgrade"),
        (edited(lambda c: c.pop("domain")), "damaged"),
        (edited(lambda c: c["estimator"].update(factor=float("nan"))), "out of range"),
        (edited(lambda c: c["estimator"].update(baseline="mine")), "Unknown pb correlation"),
        (
            edited(lambda c: c["estimator"]["learner"]["networks"][0]["hidden_bias"].pop()),
            "damaged",
        ),
    ],
    ids=range(7),
)
def test_a_bad_model_file_gets_a_clear_error(save, text, cause):
    with pytest.raises(InputError, match=cause):
        load_model(save(text, "model.json"))


def test_predictions_keep_every_row_and_flag_the_doubtful(study):
    oils = pd.DataFrame(
        {
            "rsb_scf_stb": [600, 3000, np.nan, -5],
            "gas_gravity": 0.8,
            "api": 35,
            "temperature_f": 200,
        }
    )
    with pytest.warns(ImpossibleValueWarning, match="1 of 4"):
        results = study.models["gmdh"].predict(oils)
    assert results["pb_in_domain"].tolist() == [True, False, False, False]
    assert results["pb_pred"].notna().tolist() == [True, True, False, False]
    assert results.at[0, "pb_low"] < results.at[0, "pb_pred"] < results.at[0, "pb_high"]


@pytest.mark.slow
def test_intervals_cover_about_nine_in_ten_oils_that_the_whole_study_never_saw(regions):
    oils, covered = regions["worldwide_tuc"], []
    thirds = np.random.default_rng(0).permutation(len(oils)) % 3
    for third in range(3):
        study = study_property(oils[thirds != third], "pb", **QUICK)
        unseen = oils[thirds == third]
        results = study.models[study.recommended].predict(unseen)
        covered += unseen["pb_psia"].between(results["pb_low"], results["pb_high"]).tolist()
    assert 0.85 < np.mean(covered) < 0.96


def test_the_seed_fixes_the_metrics(study, malaysia):
    assert study_property(malaysia, "pb", **QUICK).to_dict() == study.to_dict()
    assert study_property(malaysia, "pb", **QUICK, seed=1).scores["ann"] != study.scores["ann"]


@pytest.mark.parametrize(
    ("key", "method"), [("mu_od", "beal"), ("mu_ob", "aziz"), ("mu_o", "vazquez")]
)
def test_the_correlation_behind_the_data_is_recommended_unfitted(malaysia, key, method):
    oils = malaysia.assign(pressure_psia=1.5 * malaysia["pb_psia"], mu_ob_cp=30 / malaysia["api"])
    noise = np.exp(np.random.default_rng(0).normal(0, 0.01, 93))
    oils[f"{key}_cp"] = catalog.get(key, method).evaluate(oils) * noise
    study = study_property(oils, key, **QUICK)
    assert study.recommended == method
    np.testing.assert_allclose(
        study.models[method].predict(oils)[f"{key}_pred"] * noise, oils[f"{key}_cp"]
    )


@pytest.mark.parametrize("rows", [1, 9, 10])
def test_ten_oils_are_needed_to_train(malaysia, rows):
    study = study_property(malaysia[:rows], "bob", **QUICK)
    assert study.to_dict()["trained"] == (rows == 10)
    assert study.scores["standing"].n == rows
