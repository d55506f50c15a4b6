import numpy as np
import pytest
import statsmodels.api as sm
from scipy.optimize import approx_fprime
from scipy.stats import multivariate_normal
from sklearn.gaussian_process.kernels import Matern
from sklearn.model_selection import GroupKFold, cross_val_score
from sklearn.utils import estimator_checks
from sklearn.utils.estimator_checks import parametrize_with_checks

from pvtlib.correlations import bubble_point
from pvtlib.learning import (
    AdaptedRegressor,
    ANNRegressor,
    BlendRegressor,
    CorrelationRegressor,
    GMDHRegressor,
    GPRegressor,
    InverseRegressor,
    RefitRegressor,
    ResidualRegressor,
    StepwiseRegressor,
    oil_groups,
    score,
)
from pvtlib.learning._methods.gp import _Evidence

INPUTS = ["rsb_scf_stb", "gas_gravity", "api", "temperature_f"]


@parametrize_with_checks(
    [GPRegressor(), GMDHRegressor(), StepwiseRegressor(), ANNRegressor(members=2, alphas=(5.0,))]
)
def test_scikit_learn_contract(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    "estimator",
    [
        CorrelationRegressor(),
        RefitRegressor(),
        BlendRegressor(),
        ResidualRegressor("pb", GMDHRegressor()),
    ],
)
def test_the_estimators_on_named_columns_work_in_scikit_learn(malaysia, estimator):
    folds = GroupKFold(3, shuffle=True, random_state=0)
    r2 = cross_val_score(
        estimator, malaysia[INPUTS], malaysia["pb_psia"], groups=oil_groups(malaysia), cv=folds
    )
    assert r2.min() > 0.5


# These need named, physical columns, so every check that feeds a random array does not apply.
@pytest.mark.parametrize(
    "kind",
    [
        CorrelationRegressor,
        RefitRegressor,
        ResidualRegressor,
        BlendRegressor,
        InverseRegressor,
        AdaptedRegressor,
    ],
)
def test_the_rest_of_the_contract_for_estimators_on_named_columns(kind):
    for name in (
        "estimator_cloneable",
        "estimator_repr",
        "no_attributes_set_in_init",
        "parameters_default_constructible",
        "get_params_invariance",
        "set_params",
        "do_not_raise_errors_in_init_or_set_params",
        "mixin_order",
        "valid_tag_types",
    ):
        getattr(estimator_checks, f"check_{name}")(kind.__name__, kind())


def test_the_gaussian_process_keeps_a_regions_offset_from_a_new_region():
    rng, regions = np.random.default_rng(0), np.repeat([0, 1, 2], 60)
    X = rng.normal(size=(180, 2)) + 3 * regions[:, None]
    y = np.array([1, -1, 0])[regions] + rng.normal(0, 0.05, 180)
    gp = GPRegressor().fit(X, y, regions=regions)
    assert gp.predict([[0, 0]], [0]) == pytest.approx(1, abs=0.1)
    assert gp.predict([[0, 0]], [9]) == pytest.approx(0, abs=0.3)


def test_the_gaussian_process_has_the_likelihood_and_the_slopes_of_its_kernels():
    rng, regions, oils = np.random.default_rng(0), np.arange(30) // 10, np.arange(30) // 2
    X, y = rng.normal(size=(30, 2)), rng.normal(size=30)
    evidence = _Evidence(X, y, oils, regions)
    logs = evidence.centre + rng.normal(0, 0.3, 9)

    def cost(logs):
        variances, lengths = np.exp(2 * logs[:7]), np.exp(logs[7:])
        local = [1, Matern(lengths, nu=1.5)(X), Matern(lengths, nu=0.5)(X)]
        parts = [1, Matern(2 * lengths, nu=1.5)(X)]
        parts += [np.equal.outer(regions, regions) * part for part in local]
        parts += [np.equal.outer(oils, oils), np.eye(30)]
        covariance = sum(v * part for v, part in zip(variances, parts, strict=True))
        prior = (((logs - evidence.centre) / evidence.widths) ** 2).sum() / 2
        return prior - multivariate_normal(cov=covariance).logpdf(y) - 15 * np.log(2 * np.pi)

    value, gradient = evidence(logs)
    assert value == pytest.approx(cost(logs))
    assert gradient == pytest.approx(approx_fprime(logs, cost), abs=1e-4)


def test_the_gaussian_process_uses_the_rows_beyond_its_limit():
    X = np.random.default_rng(0).uniform(-2, 2, (3000, 1))
    noisy = np.sin(2 * X[:, 0]) + np.random.default_rng(1).normal(0, 0.5, 3000)
    few, many = (GPRegressor(most_rows=60).fit(X[:n], noisy[:n]) for n in (60, 3000))
    errors = [np.abs(gp.predict(X) - np.sin(2 * X[:, 0])).mean() for gp in (few, many)]
    assert len(many.shared_.centres) == 60
    assert errors[1] < errors[0] / 2


def test_a_blend_finds_the_mixture_behind_the_data(malaysia):
    X = malaysia[INPUTS]
    y = bubble_point.standing.evaluate(X) ** 0.7 * bubble_point.glaso.evaluate(X) ** 0.3
    weights = BlendRegressor("pb", {"standing": 1, "glaso": 1, "aut": 1}).fit(X, y).weights_
    assert weights == pytest.approx({"standing": 0.7, "glaso": 0.3, "aut": 0}, abs=0.01)


def test_stepwise_matches_statsmodels_and_leaves_noise_out(malaysia):
    X = np.column_stack([np.log(malaysia[INPUTS]), np.random.default_rng(1).normal(size=93)])
    y = np.log(malaysia["pb_psia"].to_numpy())
    ours, theirs = StepwiseRegressor().fit(X, y), sm.OLS(y, sm.add_constant(X[:, :4])).fit()
    assert ours.order_[0] == np.abs(np.corrcoef(X.T, y)[-1, :-1]).argmax()
    assert sorted(ours.order_) == [0, 1, 2, 3]
    np.testing.assert_allclose([ours.intercept_, *ours.coef_], [*theirs.params, 0])
    np.testing.assert_allclose(ours.standard_errors_[:4], theirs.bse[1:])
    np.testing.assert_allclose(ours.p_values_[:4], theirs.pvalues[1:], rtol=1e-6)
    assert (ours.r2_, ours.residual_sd_) == pytest.approx((theirs.rsquared, theirs.scale**0.5))


def test_stepwise_removes_a_proxy_once_its_causes_are_in():
    a, b, blur, noise = np.random.default_rng(0).normal(size=(4, 200))
    X, y = np.column_stack([a + b + 0.5 * blur, a, b]), a + b + 0.1 * noise
    assert sorted(StepwiseRegressor().fit(X, y).order_) == [1, 2]


def test_stepwise_on_logarithms_recovers_the_aut_equation(malaysia):
    y = bubble_point.aut.evaluate(malaysia)
    fitted = ResidualRegressor("pb", StepwiseRegressor(), None).fit(malaysia, y)
    np.testing.assert_allclose(fitted.learner_.coef_, [0.9129, -0.666, -1.08, 0.2122])


def two_layer_problem():
    X = np.random.default_rng(0).uniform(-1, 1, (500, 5))
    return X, 2 * X[:, 0] * X[:, 1] + X[:, 2] ** 2 - X[:, 3]


@pytest.mark.parametrize("learner", [GMDHRegressor(), ANNRegressor(hidden=10, max_iter=150)])
def test_learners_find_a_function_that_no_one_neuron_holds(learner):
    X, y = two_layer_problem()
    assert learner.fit(X[:400], y[:400]).score(X[400:], y[400:]) > 0.97


def test_the_printed_gmdh_equation_is_the_model_even_outside_the_data():
    X, y = two_layer_problem()
    gmdh = GMDHRegressor().fit(X, y)
    names = dict(zip("abcde", 3 * X.T, strict=True)) | {"clip": np.clip}
    exec(gmdh.equation("abcde"), names)
    assert len(gmdh.neurons_) > 1
    np.testing.assert_allclose(names["y"], gmdh.predict(3 * X), atol=1e-6)


def test_the_external_criterion_stops_gmdh_on_noise_only_if_it_knows_the_oils():
    grown = {True: 0, False: 0}
    for seed in range(10):
        noise, oils = np.random.default_rng(seed).normal(size=(25, 5)), np.arange(25).repeat(8)
        for by_oil in grown:
            fitted = GMDHRegressor().fit(noise[oils, :4], noise[oils, 4], oils if by_oil else None)
            grown[by_oil] += len(fitted.neurons_)
    assert grown[True] < grown[False] / 3


def test_a_residual_learner_keeps_the_baselines_trend_beyond_its_data(malaysia):
    y = 1.1 * bubble_point.standing.evaluate(malaysia)
    lean = (malaysia["rsb_scf_stb"] < 600).to_numpy()
    errors = {}
    for baseline in ("standing", None):
        fitted = ResidualRegressor("pb", ANNRegressor(), baseline).fit(malaysia[lean], y[lean])
        errors[baseline] = score(y[~lean], fitted.predict(malaysia[~lean])).aape_pct
    assert errors["standing"] < 0.01 < 10 < errors[None]
