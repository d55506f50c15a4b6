"""Every equation that is printed gives its model's estimates, as it is printed."""

import math
import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from math_core import LatexToMathML

from pvtlib.correlations import catalog
from pvtlib.io import read_oils
from pvtlib.learning import (
    CorrelationRegressor,
    ResidualRegressor,
    StepwiseRegressor,
    equation_of,
    load_model,
    study_property,
)
from pvtlib.quantities import PROPERTIES
from pvtlib.surrogates import starting_point

QUICK = {"folds": 2, "repeats": 1, "resamples": 5}
FIXTURES = Path(__file__).parents[1] / "fixtures"
ODD = ["log", "a$b_{c} & \\input{x}", "u1"]


def evaluated(equation, table):
    """Row by row, with nothing but math's log and exp."""
    code, values = compile(equation.python, "equation", "exec"), []
    assert equation.python.splitlines()[-1].startswith(f"{equation.output.name} = ")
    for row in table.to_dict("records"):
        names = {own.name: row[own.column] for own in equation.inputs}
        exec(code, {"log": math.log, "exp": math.exp}, names)
        values.append(names[equation.output.name])
    return np.array(values)


@pytest.fixture(scope="module")
def studies(regions):
    rng, oils = np.random.default_rng(0), regions["worldwide_tuc"]
    odd = pd.DataFrame(rng.uniform(1, 3, (40, 3)), columns=ODD)
    odd["y"] = odd.prod(axis=1) + rng.normal(-6, 0.2, 40)
    formula = "a * tanh('log') + b * log10(u1) + c * sqrt(abs(u1)) - d^2 + max('log', u1, 2)"
    return [
        *(
            study_property(oils, k, start=starting_point(oils, k), **QUICK)
            for k in ("pb", "rs", "bob")
        ),
        study_property(odd, target="y", inputs=ODD, formulas=[formula], **QUICK),
    ]


@pytest.fixture(scope="module")
def cases(studies):
    """An equation, the rows that it answers, and its model's estimates of them."""
    found = {}
    for study in studies:
        problem = study.problem
        for method in (*study.scores, *(f"refit_{key}" for key in study.refits)):
            if equation := study.equation(method):
                estimates = study._estimator(method).predict(problem.X)
                rows = (estimates > 0) | (not problem.target.is_positive)
                table = problem.table.loc[problem.X.index][rows]
                found[problem.property.key, method] = equation, table, estimates[rows]
    return found


def test_only_what_has_no_closed_form_has_no_equation(studies, cases):
    lacking = {m for s in studies for m in s.scores if (s.problem.property.key, m) not in cases}
    assert lacking == {"gp", "ann", "adapted", "adapted_held", "bundled", "inverse", "liquid_z"}
    assert {("pb", "bundled"), ("pb", "blend"), ("y", "formula"), ("pb", "refit_glaso")} < set(
        cases
    )


def test_the_python_lines_give_the_estimates(cases, studies):
    for name, (equation, table, estimates) in cases.items():
        np.testing.assert_allclose(evaluated(equation, table), estimates, 1e-3, err_msg=str(name))
    assert studies[0].to_dict()["methods"]["blend"]["equation"] == cases["pb", "blend"][0].python


def test_they_hold_for_oils_that_did_not_decide_their_rounding(studies, regions):
    study, others = studies[0], regions["middle_east"]
    for method in ("equation", "refit", "blend", "gmdh", "stepwise", "refit_valko_mccain"):
        expected = study.model(method).predict(others)["pb_pred"]
        np.testing.assert_allclose(evaluated(study.equation(method), others), expected, 1e-3)


@pytest.mark.parametrize("key", PROPERTIES)
def test_every_correlation_with_a_closed_form_is_written(regions, key):
    extra = {"gas_tc_f": 20, "mu_ob_cp": 0.8, "methane_mass_fraction": 0.05}
    extra |= {"ethane_mass_fraction": 0.02, "c3_plus_density_lb_ft3": 50, "eos_pb_psia": 2000}
    oils = regions["malaysia"][::9].assign(pressure_psia=6000.0, **extra)
    X = oils.assign(pressure_psia=oils[PROPERTIES[key].table_column("pressure_psia")])
    for method in catalog.correlations(key):
        estimator = CorrelationRegressor(key, method).fit(X, None)
        if equation := equation_of(estimator, X):
            np.testing.assert_allclose(evaluated(equation, oils), estimator.predict(X), 1e-3)
            LatexToMathML().convert_with_local_state(equation.latex, displaystyle=True)
        else:  # each of these solves for a Z factor, or takes its co from one that does
            assert method in ("liquid_z", "mattar", "by_densities", "exponential", "power")


def test_a_published_value_is_printed_as_published(studies):
    assert studies[0].equation("standing").python == (
        "pb_psia = 18.2 * ((rsb_scf_stb / gas_gravity) ** 0.83 * "
        "10 ** (0.00091 * temperature_f - 0.0125 * api) - 1.4)"
    )
    assert "0.715082" in studies[0].equation("al_marhoun_1988").latex


def test_stored_models_are_written_too(regions):
    oils = regions["malaysia"]
    for name in ("pb_refit", "pb_scaled", "pb_stepwise", "rs_gmdh"):
        model = load_model(FIXTURES / "format_1" / f"{name}.json")
        np.testing.assert_allclose(
            evaluated(model.written(), oils), model.predict(oils).iloc[:, 0], 1e-3
        )


@pytest.mark.parametrize("key", ["rs", "mu_o"])
def test_a_curve_is_written_for_an_oil_whose_anchors_are_known(key):
    study = study_property(read_oils("liberations").data, key, **QUICK)
    written = {method: study.equation(method) for method in study.scores}
    assert written[study.problem.default]
    assert written["scaled"]
    table = study.problem.X.dropna()
    known = table.assign(has_mu_od=1)
    assert len(table)
    for method, equation in written.items():
        if equation:
            expected = study._estimator(method).predict(table)
            np.testing.assert_allclose(evaluated(equation, known), expected, 1e-3, err_msg=method)


def test_the_networks_table_gives_its_estimates(studies):
    study = studies[0]
    X, weights = study.problem.X, study.network_weights()
    logs = np.log(X[list(study.problem.target.inputs)].to_numpy())
    least, most, constant = (weights.loc[name].to_numpy() for name in ("least", "most", "constant"))
    neurons = weights[:-3].to_numpy()
    signals = np.tanh(np.clip(logs, least[:-2], most[:-2]) @ neurons[:, :-2].T + neurons[:, -2])
    r = np.clip(constant[-1] + signals @ neurons[:, -1], least[-1], most[-1])
    expected = study.models["ann"].estimator.predict(X)
    rows = expected > 0
    base = evaluated(study.network_equation(), X[rows])
    np.testing.assert_allclose(base * np.exp(r[rows]), expected[rows], 1e-3)


def test_lines_that_are_not_the_models_are_never_printed(malaysia):
    class Doubled(ResidualRegressor):
        def predict(self, X):
            return 2 * super().predict(X)

    X = malaysia[list(PROPERTIES["pb"].features)]
    assert (
        equation_of(Doubled("pb", StepwiseRegressor(), None).fit(X, malaysia["pb_psia"]), X) is None
    )


def test_the_line_for_excel_gives_the_estimates(cases, tmp_path, calculated):
    book, expected = openpyxl.Workbook(), []
    for equation, table, estimates in (case for case in cases.values() if case[0].excel):
        for row, estimate in zip(table[::40].to_dict("records"), estimates[::40], strict=True):
            expected.append(estimate)
            inputs = [row[own.column] for own in equation.inputs]
            formula = re.sub(r"\b([A-H])2\b", rf"\g<1>{len(expected)}", equation.excel)
            book.active.append([*inputs, *[None] * (8 - len(inputs)), formula])
    book.save(tmp_path / "lines.xlsx")
    (sheet,) = calculated(tmp_path / "lines.xlsx", form="csv")
    assert len(expected) > 300
    np.testing.assert_allclose(pd.read_csv(sheet, header=None)[8], expected, 1e-3)


def from_latex(latex):
    """Python, by rules that know nothing of how the LaTeX was made."""
    text = re.sub(r"\\\\\n&\\quad \{\}", "", latex).split("\n")[1:-1]
    lines = []
    for line in text:
        line = re.sub(r"\\(left|right)|&|\\\\$", "", line).replace(r"\log_{10}", "log10")
        line = re.sub(r"\\mathrm\{(\w+)\}", r"\1", re.sub(r"_\{(\w+)\}", r"_\1", line))
        line = line.replace(r"\times", "*").replace(r"\,", "*").replace(r"\ln", "log")
        while (brace := re.search(r"\{([^{}]*)\}", line)) is not None:
            line = f"{line[: brace.start()]}<{brace[1]}>{line[brace.end() :]}"
        lines.append(line.replace("><", ")/(").replace("^", "**"))
    return lines


def test_the_latex_says_what_the_python_says(cases):
    functions = {"log": math.log, "log10": math.log10, "exp": math.exp, "sqrt": math.sqrt}
    checked = 0
    for equation, table, estimates in cases.values():
        LatexToMathML().convert_with_local_state(equation.latex, displaystyle=True)
        if re.search(r"cases|median|\||tanh", equation.latex):
            continue
        row, names = table.iloc[5], dict(functions)
        for own in equation.inputs:
            names[re.sub(r"\\mathrm|[\\{}]", "", own.latex)] = row[own.column]
        for line in from_latex(equation.latex):
            left, right = line.replace("<", "(").replace(">", ")").split("=")
            right = re.sub(r"\\frac\(", "frac(", right).replace(")/(", ", ").replace("\\", "")
            value = eval(right, {"frac": lambda a, b: a / b}, names)
            for _ in range(left.count("log")):
                value = math.exp(value)
            names[left.strip()] = value
        assert value == pytest.approx(estimates[5], rel=1e-3), equation.latex
        checked += 1
    assert checked > 50


def test_a_users_header_stays_text(studies):
    equation = studies[-1].equation("equation")
    assert "input" not in equation.latex
    assert r"a\$b\_\{c\} \& \textbackslash{}input\{x\}" in equation.legend(latex=True)
    assert r"$T$ in °F, 122.03 to 376.03" in studies[0].equation("equation").legend(latex=True)


def test_no_line_of_latex_is_too_wide_for_a_page(cases):
    for equation, _, _ in cases.values():
        for line in equation.latex.splitlines():
            printed = re.sub(r"\\[a-z]+|[{}^_ &\\]|\\,", "", line.split(r"\text{if")[0])
            assert len(printed) < 95, line
