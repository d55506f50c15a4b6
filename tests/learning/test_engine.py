"""A study leaves alone what it is given, and gives the same result in any process."""

import pickle
import threading

import numpy as np
import pytest
from sklearn.compose import TransformedTargetRegressor
from sklearn.model_selection import GridSearchCV, GroupKFold
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from pvtlib import InputError, learning
from pvtlib.correlations import catalog
from pvtlib.io import read_oils
from pvtlib.learning import GMDHRegressor, RefitRegressor, ResidualRegressor, study_property
from pvtlib.quantities import WELL_TEST
from pvtlib.regional import RegionalStudy
from pvtlib.surrogates import starting_point

QUICK = {"folds": 2, "repeats": 1, "resamples": 10}


def test_a_second_study_with_the_same_start_leaves_the_first_alone(malaysia):
    oils, start = malaysia[:6], starting_point(malaysia, "pb")
    model = study_property(oils, "pb", start=start).models["adapted"]
    before = model.predict(oils)
    study_property(oils.assign(pb_psia=1.3 * oils["pb_psia"]), "pb", start=start)
    assert model.predict(oils).equals(before)
    assert not hasattr(start.adapter, "correction_")


def test_saving_removes_another_basins_models_and_nothing_else(regions, tmp_path):
    def save(name, keys):
        oils = read_oils(regions[name][:2])
        RegionalStudy(oils, {key: study_property(oils.data, key) for key in keys}).save(tmp_path)

    save("malaysia", ["pb", "bob"])
    (tmp_path / "models" / "notes.json").write_text("{}")
    save("north_sea", ["pb"])
    assert {path.name for path in tmp_path.glob("models/**/*.json")} == {"pb.json", "notes.json"}


@pytest.fixture
def own_catalog(monkeypatch):
    monkeypatch.setattr(catalog, "_CATALOG", dict(catalog._CATALOG))


@pytest.fixture
def basin(malaysia, own_catalog):
    """Oils that follow a user's correlation, to 1 %."""

    @catalog.register("pb", "Our basin", "A test")
    def our_basin(rsb_scf_stb, gas_gravity, api, temperature_f, *, a=2.0, b=0.6):
        return a * rsb_scf_stb**b * temperature_f / gas_gravity / np.sqrt(api) * (50 / api) ** 3

    oils = malaysia[::4]
    noise = np.random.default_rng(0).lognormal(0, 0.01, len(oils))
    return oils.assign(pb_psia=our_basin.evaluate(oils) * noise)


@pytest.mark.slow
def test_a_users_correlation_reaches_the_workers(basin):
    named = {"By name": RefitRegressor("pb", "our_basin")}
    one, two = (study_property(basin, "pb", methods=named, jobs=n, **QUICK) for n in (1, 2))
    assert two.to_dict() == one.to_dict()
    assert max(two.scores[method].aape_pct for method in ("scaled", "refit", "By name")) < 2


def test_a_users_correlation_and_its_shape_go_with_a_pickled_estimator(malaysia, monkeypatch):
    monkeypatch.setattr(catalog, "_CATALOG", dict(catalog._CATALOG))

    @catalog.register("rs", "Straight", "A test")
    def straight(pressure_psia, *, a=0.25):
        return a * pressure_psia

    sent = pickle.dumps(
        [RefitRegressor("rs", "straight"), learning.CurveRegressor("rs", "straight")]
    )
    monkeypatch.undo()
    refit, curve = pickle.loads(sent)
    X = malaysia.assign(pressure_psia=(malaysia["pb_psia"] + 14.696) / 2)
    assert refit.fit(X, 0.3 * X["pressure_psia"]).coefficients_["a"] == pytest.approx(0.3, 1e-3)
    halfway = X["rsb_scf_stb"].to_numpy() / 2
    assert curve.fit(X, halfway).predict(X) == pytest.approx(halfway)


def test_a_correlation_that_cannot_be_sent_keeps_the_fits_in_one_process(malaysia, own_catalog):
    lock = threading.Lock()

    @catalog.register("pb", "Locked", "A test")
    def locked(rsb_scf_stb):
        with lock:
            return 4 * rsb_scf_stb

    with pytest.warns(UserWarning, match="use one process"):
        assert "locked" in study_property(malaysia[:12], "pb", jobs=2, **QUICK).scores


def test_a_users_correlation_is_only_in_the_files_of_models_built_on_it(basin, tmp_path):
    study, named = study_property(basin, "pb", **QUICK), set()
    for method, model in study.models.items():
        learning.save_model(model, tmp_path / "model.json")
        if "our_basin" in (tmp_path / "model.json").read_text():
            named.add(method)
    assert set(study.models) - named == {"blend", "stepwise", "equation"}


def test_a_subclass_that_predicts_in_its_own_way_is_not_saved_as_its_base(malaysia, tmp_path):
    class Doubled(GMDHRegressor):
        def predict(self, X):
            return 2 * super().predict(X)

    class Raised(RefitRegressor):
        def predict(self, X):
            return 100 + super().predict(X)

    class Shallow(GMDHRegressor):
        def __init__(self):
            super().__init__(max_layers=1)

    problem, path = learning.make_problem(malaysia, "pb"), tmp_path / "model.json"

    def model_of(estimator):
        return learning.Model.of("mine", estimator.fit(problem.X, problem.y), problem, problem.y)

    for name, estimator in {
        "Doubled": ResidualRegressor("pb", Doubled()),
        "Raised": Raised(),
    }.items():
        with pytest.raises(InputError, match=f"cannot hold a {name}"):
            learning.save_model(model_of(estimator), path)
    learning.save_model(model := model_of(ResidualRegressor("pb", Shallow())), path)
    assert learning.load_model(path).predict(malaysia).equals(model.predict(malaysia))


@pytest.mark.parametrize(
    "wrapped",
    [
        lambda search: search,
        lambda search: make_pipeline(StandardScaler(), search),
        lambda search: TransformedTargetRegressor(search, func=np.log, inverse_func=np.exp),
        lambda search: ResidualRegressor("pb", search, "standing"),
    ],
    ids=["alone", "pipeline", "transformed", "residual"],
)
def test_a_search_by_groups_is_given_the_oils(malaysia, wrapped):
    sizes = []

    class Counting(GroupKFold):
        def split(self, X, y=None, groups=None):
            sizes.append((len(groups), len(set(groups))))
            return super().split(X, y, groups)

    oils = malaysia[:20].loc[malaysia.index[:20].repeat(3)]
    search = wrapped(GridSearchCV(KNeighborsRegressor(), {"n_neighbors": [1, 5]}, cv=Counting(2)))
    learning.compare({"m": search}, oils[list(WELL_TEST)], oils["pb_psia"], folds=2, repeats=1)
    assert sizes == [(30, 10), (30, 10)]
