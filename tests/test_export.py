"""An export must equal `predict`. The sheets are calculated by LibreOffice."""

import re
import runpy
import subprocess
import sys
import zipfile
from dataclasses import replace
from inspect import signature
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.formula import Tokenizer
from sklearn.neighbors import KNeighborsRegressor

from pvtlib import InputError, surrogates
from pvtlib._shared.tracing.steps import steps_to
from pvtlib._shared.xlsx import Workbook
from pvtlib.cli import main
from pvtlib.correlations import catalog, curve_shapes
from pvtlib.export import export_model, export_studies
from pvtlib.export._constants import Constants
from pvtlib.export._program import trace
from pvtlib.export._sheet import OilSheet
from pvtlib.io import read_oils
from pvtlib.learning import (
    CorrelationRegressor,
    CurveRegressor,
    Model,
    ResidualRegressor,
    load_model,
    study_property,
)
from pvtlib.learning._methods.base import KINDS, dump
from pvtlib.learning._models.model import training_domain
from pvtlib.learning._problems.column_names import in_an_equation
from pvtlib.quantities import CURVES, PROPERTIES
from pvtlib.regional import RegionalStudy

FIXTURES = Path(__file__).parent / "fixtures"
STORED = FIXTURES / "format_1"
pytestmark = pytest.mark.filterwarnings(
    "ignore::pvtlib.ImpossibleValueWarning", "ignore:In .* rows"
)
ODD_VALUES = {
    "api": [np.nan, 5, 90],
    "gas_gravity": [-1, np.nan, 3],
    "rsb_scf_stb": [0, 20_000],
    "temperature_f": [-20, 347.6],
    "pb_psia": [np.nan, 1, 14.7, 1e6],
    "pressure_psia": [100],
    "mu_od_cp": [np.nan],
    "Nitrogen in gas (mol %)": [0, -3, np.nan],
    "Asphaltenes (wt %)": [0],
}
MAIN_KINDS = ("format_1-pb_refit", "format_1-rs_adapted", "format_1-bob_gp", "bob", "curves_2-rs")
MAIN_KINDS += ("format_3-pb_formula", "format_3-signed_gmdh")
EVERY_SHEET_AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1"
IN_EXCEL_2007 = {
    *(
        "ABS",
        "AND",
        "COUNT",
        "COUNTA",
        "EXP",
        "IF",
        "IFERROR",
        "ISBLANK",
        "ISERROR",
        "ISNUMBER",
        "LN",
    ),
    *("LOG10", "MAX", "MEDIAN", "MIN", "NA", "NOT", "OR", "POWER", "ROUND", "SQRT", "SUMPRODUCT"),
    *("TANH", "TRUE"),
}


@pytest.fixture(scope="module")
def oils(regions):
    """Real oils, and then one of them with each blank, impossible or extreme value."""
    extra = {"gas_tc_f": 20, "mu_ob_cp": 0.8, "mu_od_cp": 3, "methane_mass_fraction": 0.05}
    extra |= {"ethane_mass_fraction": 0.02, "c3_plus_density_lb_ft3": 50}
    extra |= {"Nitrogen in gas (mol %)": 4, "Asphaltenes (wt %)": 1.5}
    real = pd.concat(
        [regions["worldwide_tuc"][::32], regions["malaysia"][::25].assign(pressure_psia=6000)]
    )
    rows = real.assign(**extra).to_dict("records")
    # Each has its own name, or `predict` would fill one's blank from the others.
    odd = [(name, value) for name, values in ODD_VALUES.items() for value in values]
    rows += [rows[1] | {name: value, "sample": f"{name} {value}"} for name, value in odd]
    rows.append(rows[1] | {"rsb_scf_stb": 0, "temperature_f": 60})  # a stock-tank oil
    for blank in (None, "pb_psia", "rsb_scf_stb", "bob_rb_stb", "mu_ob_cp"):  # on a curve
        rows.append(
            rows[1] | {"pressure_psia": 900, "sample": blank} | ({blank: np.nan} if blank else {})
        )
    rows[0]["sample"] = "=1+1"
    return pd.DataFrame(rows)


@pytest.fixture(scope="module")
def studies(regions):
    few = regions["malaysia"][:8]
    return {
        key: study_property(few, key, start=surrogates.starting_point(few, key), repeats=1)
        for key in ("pb", "rs", "bob")
    }


@pytest.fixture(scope="module")
def models(studies):
    """Every stored and bundled model, and those that a study adapts."""
    stored = (p for p in FIXTURES.glob("*/*.json") if '"pvtlib-model"' in p.read_text("utf-8"))
    found = {f"{p.parent.name}-{p.stem}": load_model(p) for p in stored}
    found |= {name: surrogates.bundled_model(name) for name in surrogates.RECIPES}
    found |= {f"{key}_curve": surrogates.bundled_curve(key) for key in CURVES}
    found |= {name: name for name in surrogates.BETTER_INFORMED}  # each row takes one of two
    return found | {f"{key}-adapted": study.models["adapted"] for key, study in studies.items()}


@pytest.fixture(scope="module")
def correlations(oils):
    found = {}
    for key, target in PROPERTIES.items():
        X = oils.assign(pressure_psia=oils[target.table_column("pressure_psia")])[:7]
        for method in set(catalog.correlations(key)) - {"recombined"}:  # an equation of state
            estimator = CorrelationRegressor(key, method).fit(X, None)
            domain = training_domain(estimator, X)
            found[f"{key}-{method}"] = Model(method, estimator, domain, 0.1, {})
    return found


def predicted(model, oils):
    return surrogates.predict(oils, model) if isinstance(model, str) else model.predict(oils)


def assert_equal(computed, expected, name=""):
    numbers = computed[expected.columns].apply(pd.to_numeric, errors="coerce").astype(float)
    np.testing.assert_allclose(numbers, expected.astype(float), rtol=1e-9, err_msg=name)


def check_python(models, oils, folder):
    for name, model in models.items():
        export_model(model, folder / "model.py")
        module, expected = runpy.run_path(str(folder / "model.py")), predicted(model, oils)
        arguments = list(signature(module["predict"]).parameters)
        rows = oils.rename(columns=in_an_equation).reindex(columns=arguments).to_dict("records")
        assert_equal(pd.DataFrame([module["predict"](**row) for row in rows]), expected, name)
        asked = PROPERTIES[model] if isinstance(model, str) else model.target.property
        function = module[in_an_equation(asked.column)]
        np.testing.assert_allclose(function(**rows[2]), expected.iloc[2, 0], rtol=1e-9)


def check_sheets(models, oils, folder, calculated):
    paths = [folder / f"{name}.xlsx" for name in models]
    for path, model in zip(paths, models.values(), strict=True):
        export_model(model, path, oils)
        assert_within_excels_limits(path)
    # CSV has 15 digits, and is the quickest to write and read.
    for path, copy in zip(paths, calculated(*paths, form="csv"), strict=True):
        sheet = pd.read_csv(copy, encoding="latin-1")
        assert_equal(sheet, predicted(models[path.stem], oils), path.stem)
        if path.stem in MAIN_KINDS:  # a workbook is slow to read
            assert_stores(path, sheet)
        assert sheet["sample"][0] == "=1+1"


def assert_stores(path, calculated, sheet=0):
    """Protected View shows the stored results. LibreOffice builds on the stored working too."""
    stored = pd.read_excel(path, sheet, nrows=len(calculated))
    (note,) = stored.filter(regex="_note$")
    assert stored[note].dropna().to_dict() == calculated[note].dropna().to_dict(), path.stem
    results = stored.filter(regex="_(pred|low|high|in_range|in_domain)")
    assert_equal(calculated, results, path.stem)
    ours, theirs = (as_numbers(t.filter(like="step ")) for t in (stored, calculated))
    # Rounding can change a search's last passes, but no column is wrong in many rows.
    differs = ~np.isclose(ours, theirs, rtol=1e-6, atol=1e-9, equal_nan=True)
    assert differs.mean(axis=0).max() < 0.2, path.stem


def as_numbers(table):
    cells = pd.Series(table.to_numpy(object).ravel()).replace({"TRUE": 1, "FALSE": 0})
    return pd.to_numeric(cells, errors="coerce").to_numpy(float).reshape(table.shape)


def assert_within_excels_limits(path, sheet=1):
    xml = zipfile.ZipFile(path).read(f"xl/worksheets/sheet{sheet}.xml").decode()
    assert not re.search(r't="shared"[^>]*>[^<]*!', xml)  # such a formula names no other sheet
    row = re.search(r'<row r="2".*?</row>', xml)[0]
    assert row.count("<c ") <= 16_384
    # The passes of a search differ only in their cells.
    for text in {re.sub(r"\b[A-Z]+2\b", "XFD1048576", f) for f in re.findall(">([^<]+)</f>", row)}:
        formula, depth = text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"), 0
        assert len(formula) <= 8192
        for token in Tokenizer(f"={formula}").items:
            if token.type == token.FUNC:
                depth += 1 if token.subtype == token.OPEN else -1
                assert depth <= 64
                assert token.subtype == token.CLOSE or token.value[:-1] in IN_EXCEL_2007


def kinds_in(state):
    if isinstance(state, dict):
        yield state.get("kind")
    for part in state.values() if isinstance(state, dict) else state:
        if isinstance(part, dict | list):
            yield from kinds_in(part)


def test_every_kind_that_can_be_saved_is_among_the_models_tested_here(models):
    """If this fails, store a model of the new kind in the newest format's fixtures."""
    whole = [surrogates.bundled_model(m) if isinstance(m, str) else m for m in models.values()]
    tested = set(kinds_in([dump(model.estimator) for model in whole]))
    assert set(KINDS) <= tested


def test_the_python_of_every_model_and_correlation_equals_predict(
    models, correlations, oils, tmp_path
):
    check_python(models | correlations, oils, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("key", CURVES)
def test_every_shape_of_a_curve_can_be_exported(key, oils, tmp_path):
    bundled, stages = replace(surrogates.bundled_curve(key), anchors=()), oils[-7:]
    for side, branch in CURVES[key].branches.items():
        for method in curve_shapes.shapes(branch):
            model = replace(bundled, estimator=CurveRegressor.published(key, **{side: method}))
            check_python({f"{branch}-{method}": model}, pd.concat([oils[:4], stages]), tmp_path)


def test_the_sheets_of_the_main_kinds_equal_predict(models, oils, tmp_path, calculated):
    check_sheets({name: models[name] for name in MAIN_KINDS}, oils, tmp_path, calculated)


@pytest.mark.slow
def test_the_sheet_of_every_other_model_equals_predict(models, oils, tmp_path, calculated):
    others = {name: model for name, model in models.items() if name not in MAIN_KINDS}
    check_sheets(others, oils, tmp_path, calculated)


@pytest.mark.slow
def test_the_sheet_of_every_correlation_equals_predict(correlations, oils, tmp_path, calculated):
    """All in one workbook, since opening one is what takes LibreOffice its time."""
    book, constants, path = Workbook(), Constants(), tmp_path / "all.xlsx"
    for number, model in enumerate(correlations.values()):
        program = trace(model)
        steps = steps_to(program.results.values())
        fixed = constants.references(constants.add_coefficients(steps, ""))
        OilSheet(program, steps, fixed, oils).write(book.add(str(number)), len(oils))
    constants.write(book)
    path.write_bytes(book.content())
    calculated(path, form=EVERY_SHEET_AS_CSV)
    for number, (name, model) in enumerate(correlations.items()):
        assert_within_excels_limits(path, number + 1)
        assert_equal(
            pd.read_csv(tmp_path / "done" / f"all-{number}.csv"), model.predict(oils), name
        )


def test_the_python_needs_no_package_and_keeps_its_released_call(tmp_path):
    assert main(["export", str(STORED / "pb_refit.json"), "--out", str(tmp_path / "m.py")]) == 0
    model = load_model(STORED / "pb_refit.json")
    oil = {"rsb_scf_stb": 600, "gas_gravity": 0.8, "api": 35, "temperature_f": 200}
    call = f"import m; print(m.pb_psia(*{[oil[name] for name in model.columns]}))"
    printed = subprocess.check_output([sys.executable, "-S", "-c", call], cwd=tmp_path)
    assert float(printed) == pytest.approx(model.predict(pd.DataFrame([oil])).iloc[0, 0], 1e-9)


def test_a_model_files_text_never_becomes_code(tmp_path):
    model = replace(load_model(STORED / "pb_refit.json"), method='"""\nraise SystemExit\n"""')
    export_model(model, tmp_path / "m.py")
    assert "raise SystemExit" in runpy.run_path(str(tmp_path / "m.py"))["__doc__"]


def test_the_command_writes_live_coefficients_in_the_released_layout(tmp_path):
    out, model = tmp_path / "m.xlsx", load_model(STORED / "pb_refit.json")
    assert (
        main(["export", str(STORED / "pb_refit.json"), "--out", str(out), "--data", "malaysia"])
        == 0
    )
    book = openpyxl.load_workbook(out)
    assert book.sheetnames == ["Oils", "About"]
    assert book["Oils"].max_row == 1 + 93
    released = ["sample", *model.columns, "pb_pred", "pb_low", "pb_high", "pb_in_range"]
    assert [cell.value for cell in book["Oils"][1]][: len(released)] == released
    assert any("About!$B$2" in str(cell.value) for cell in book["Oils"][2])
    coefficients = [("Coefficient", "Value"), *model.estimator.coefficients_.items()]
    assert [row[:2] for row in book["About"].values][: len(coefficients)] == coefficients


def test_a_bundled_model_is_exported_by_name_and_in_metric_units(tmp_path, capsys):
    assert main(["export", "pb", "--out", str(tmp_path / "pb.py"), "--units", "metric"]) == 0
    ours = runpy.run_path(str(tmp_path / "pb.py"))["pb_bara"](
        rsb_sm3_sm3=100, gas_gravity=0.8, api=35, temperature_c=100
    )
    oil = {"rsb_scf_stb": [561.4583], "gas_gravity": 0.8, "api": 35, "temperature_f": 212}
    psia = surrogates.predict(pd.DataFrame(oil), "pb")["pb_pred"][0]
    assert ours == pytest.approx(psia / 14.503774, rel=1e-6)
    assert main(["export", "pbb", "--out", str(tmp_path / "m.xlsx")]) == 2
    assert "Did you mean 'pb'?" in capsys.readouterr().err


def test_a_name_means_the_curve_for_rows_below_the_bubble_point(tmp_path):
    assert main(["export", "rs", "--out", str(tmp_path / "m.xlsx"), "--data", "liberations"]) == 0
    sheet = openpyxl.load_workbook(tmp_path / "m.xlsx", read_only=True)["Oils"]
    assert {"pressure_psia", "pb_psia", "rsb_scf_stb", "rs_pred"} <= set(next(sheet.values))


def test_a_studys_workbook_answers_for_its_oils_and_for_those_typed_in(
    studies, regions, tmp_path, calculated
):
    table = read_oils(regions["malaysia"][:8])
    assert RegionalStudy(table, studies).save(tmp_path) == []
    assert RegionalStudy(table, {"pb": studies["pb"]}).save(tmp_path / "pb", "metric") == []
    book = openpyxl.load_workbook(tmp_path / "pb" / "models.xlsx")
    sheet, oil = (
        book["pb"],
        {"rsb_sm3_sm3": 100, "gas_gravity": 0.8, "api": 35, "temperature_c": 80},
    )
    place = {cell.value: cell.column for cell in sheet[1]}
    changes = [{}, {"api": None}, {"api": "35 API"}, {"temperature_c": -300}, {"api": 150}]
    for row, change in enumerate(changes, 10):
        for name, value in (oil | change).items():
            sheet.cell(row, place[name], value)
    for name in list(place)[: place["pb_note"]]:  # a row copied without its folded working
        cell = sheet.cell(34, place[name])
        sheet.cell(35, cell.column, oil.get(name, cell.value and cell.value.replace("34", "35")))
    book.save(tmp_path / "typed.xlsx")
    in_metric = (tmp_path / "pb" / "models.xlsx").rename(tmp_path / "metric.xlsx")
    whole, typed, metric = calculated(tmp_path / "models.xlsx", tmp_path / "typed.xlsx", in_metric)
    assert_stores(in_metric, pd.read_excel(metric, "pb")[:8], "pb")

    sheets = pd.read_excel(whole, None)
    assert list(sheets) == ["New well", "About", "pb", "rs", "bob", "Constants"]
    for key, study in studies.items():
        own, spare = sheets[key][:8], sheets[key][8:].loc[:, : f"{key}_note"]
        assert_equal(own, study.models[study.recommended].predict(table.data), key)
        np.testing.assert_allclose(own[PROPERTIES[key].column], study.problem.y)
        assert_stores(tmp_path / "models.xlsx", own, key)
        assert len(spare) == 25
        assert spare.isna().all(axis=None)

    results = pd.read_excel(typed, "pb")
    new = {"rsb_scf_stb": [561.4583], "gas_gravity": 0.8, "api": 35, "temperature_f": 176}
    psia = studies["pb"].models[studies["pb"].recommended].predict(pd.DataFrame(new))["pb_pred"][0]
    assert results["pb_pred_bara"][8] == pytest.approx(psia / 14.503774, rel=1e-6)
    assert results["pb_pred_bara"][[9, 10, 11, 33]].isna().all()
    assert results["pb_note"][[9, 10, 11, 12, 33]].tolist() == [
        "Type a number for api",
        "Type a number for api",
        "No physical answer. Check the inputs and units",
        "Outside the range: api",
        "Copy a whole row: its working is folded away",
    ]


def test_a_new_well_is_typed_once_and_each_row_equals_predict(
    regions, tmp_path, calculated, monkeypatch
):
    monkeypatch.setattr("pvtlib.export._study_workbook.SPARE_ROWS", 0)  # other sheets take time
    monkeypatch.setattr(OilSheet, "rows_within", lambda self, cells: 1)
    few = regions["worldwide_tuc"][6:13]
    keys = ["co", "rho_ob", "rs", "pb"]  # each needs Pb or Rsb, and the sheet must order them
    studies = {
        key: study_property(few, key, start=surrogates.starting_point(few, key), repeats=1)
        for key in keys
    }
    models = {key: study.model() for key, study in studies.items()}
    wider = models["pb"].widening._replace(new_field_half_width=0.9)
    models["pb"] = replace(models["pb"], fields=("=Alder", "Birch"), widening=wider)
    studies["pb"] = replace(studies["pb"], models={studies["pb"].recommended: models["pb"]})
    export_studies(studies, path := tmp_path / "example.xlsx", units="metric")
    export_studies({"rho_ob": studies["rho_ob"]}, alone := tmp_path / "alone.xlsx")
    assert 't="shared"' not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml").decode()

    well = {"Solution gas": 100, "Gas gravity": 0.8, "Stock-tank": 35, "Reservoir temp": 80}
    well |= {"Pressure": 300}
    changes = {
        "studied": {"Field": " birch"},
        "measured": {"Bubble-point pressure": 150, "Solution gas": None},
        "text": {"Bubble-point pressure": "150 bar"},
    }
    for name, change in changes.items():
        book = openpyxl.load_workbook(path)
        for start, value in (well | change).items():
            (cell,) = (b for a, b in book.active["A4:B10"] if a.value.startswith(start))
            cell.value = value
        book.save(tmp_path / f"{name}.xlsx")
    done = calculated(path, alone, *(tmp_path / f"{name}.xlsx" for name in changes))
    stored, example, bundled, studied, measured, text = map(results_of_the_well, [path, *done])
    assert example[[1, 2, 3]].notna().all(axis=None)
    np.testing.assert_allclose(stored[[1, 2, 3]], example[[1, 2, 3]], rtol=1e-9)
    assert bundled[0][0] == "Bubble-point pressure, psia (bundled model)"

    bar, sm3, kg_m3 = 14.503774, 5.614583, 0.06242796
    factors = {"pb": bar, "rs": sm3, "rho_ob": kg_m3, "co": 1 / bar}
    oil = pd.DataFrame({"gas_gravity": [0.8], "api": 35, "temperature_f": 176, "field": "Birch"})
    oil = oil.assign(pressure_psia=300 * bar, rsb_scf_stb=100 * sm3)
    first = oil.assign(pb_psia=models["pb"].predict(oil)["pb_pred"])
    second = oil.assign(pb_psia=150 * bar)
    second = second.assign(rsb_scf_stb=models["rs"].predict(second)["rs_pred"])
    for sheet, known, skipped in ((studied, first, 0), (measured, second, 1)):
        for row, (key, factor) in list(enumerate(factors.items()))[skipped:]:
            found = surrogates.predict(known, key, list(models.values()))
            expected = found.iloc[0, :3].astype(float) / factor
            np.testing.assert_allclose(sheet.loc[row, [1, 2, 3]].astype(float), expected, 1e-6)
    assert example[3][0] / example[1][0] > 2 > studied[3][0] / studied[1][0]
    assert text[5][2] == "Type a number for pb_bara"


def results_of_the_well(path):
    sheet = pd.read_excel(path, header=None, usecols="A:F")
    rows = sheet[sheet.index > sheet[0].eq("Property").idxmax()].reset_index(drop=True)
    return rows.astype(dict.fromkeys([1, 2, 3], float))


@pytest.fixture
def foreign(studies):
    problem = studies["pb"].problem
    fitted = ResidualRegressor("pb", KNeighborsRegressor(2)).fit(problem.X, problem.y)
    return Model.of("neighbours", fitted, problem, problem.y)


def test_a_model_that_is_no_formula_is_refused(foreign, tmp_path):
    with pytest.raises(InputError, match="it needs a KNeighborsRegressor"):
        export_model(foreign, tmp_path / "m.py")
    assert not list(tmp_path.iterdir())


def test_the_best_model_that_a_sheet_can_hold_takes_the_place_of_one_that_it_cannot(
    studies, foreign, tmp_path
):
    study = studies["pb"]
    changed = replace(study, models=study.models | {study.recommended: foreign})
    others = {*study.models, *study.ranking.scores} - {study.recommended}
    best = min(others, key=lambda method: study.scores[method].aape_pct)
    (note,) = export_studies({"pb": changed}, tmp_path / "m.xlsx")
    assert "KNeighborsRegressor" in note
    assert f"takes its place: {study.description(best)}," in note
    book = openpyxl.load_workbook(tmp_path / "m.xlsx")
    assert note in [cell.value for cell in book["About"]["A"]]
    assert "pb" in book.sheetnames


def test_a_correlation_takes_the_place_of_an_equation_of_state(tmp_path):
    data = read_oils("gas_analyses").data
    study = study_property(data, "pb", start=surrogates.starting_point(data, "pb"), repeats=1)
    (note,) = export_studies({"pb": study}, tmp_path / "m.xlsx")
    assert "because it solves an equation of state" in note
    assert "takes its place" in note
    with pytest.raises(InputError, match="equation of state"):
        export_model(study.models[study.recommended], tmp_path / "m.py")


def test_too_many_rows_are_refused_or_said(studies, tmp_path, monkeypatch):
    many = pd.concat([studies["rs"].problem.table] * 1000)
    with pytest.raises(InputError, match="8000 rows need too many formulas"):
        export_model("rs", tmp_path / "m.xlsx", many)
    monkeypatch.setattr(OilSheet, "rows_within", lambda self, cells: 5)
    (note,) = export_studies({"pb": studies["pb"]}, tmp_path / "m.xlsx")
    assert "only the first 5 of your 8 rows" in note
