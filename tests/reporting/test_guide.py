"""The guided start, driven through its controls. tests/installed drives it in a browser."""

import base64
import io
import json
import re
import shlex
import subprocess
from datetime import UTC, datetime

import openpyxl
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from ipywidgets import HTML, Button

from pvtlib import InputError
from pvtlib._shared.workbook import locate_data
from pvtlib.io import preview_oils, read_oils
from pvtlib.learning import load_models
from pvtlib.regional import RegionalStudy
from pvtlib.reporting import _guide_text, guided_start
from pvtlib.reporting._batch import read_parameter_file
from pvtlib.reporting._choices import keep_upload
from pvtlib.reporting._guide_widgets import within
from pvtlib.reporting._new_well import NewWell
from pvtlib.surrogates import bundled_model

ROWS = "35,0.8,200,600,2400\n30,0.7,180,400,2150\n40,0.9,220,900,2800\n25,0.7,150,250,1650\n"
OILS = f"API,Gas SG,T,GOR,Pb\n{ROWS}"


class User:
    def __init__(self, folder, content=None, name="oils.csv"):
        self.guide = guided_start(folder)
        if content is not None:
            content = memoryview(content.encode() if isinstance(content, str) else content)
            file = {"name": name, "type": "", "size": len(content), "content": content}
            self["upload"].value = (file | {"last_modified": datetime.now(UTC)},)

    @property
    def controls(self):
        return within([self.guide])

    def __getitem__(self, role):
        return next(c for c in self.controls if f"pvt-{role}" in c._dom_classes)

    @property
    def buttons(self):
        return {c.description: c for c in self.controls if isinstance(c, Button)}

    @property
    def page(self):
        shown = (c.value for c in self.controls[2:] if isinstance(c, HTML))
        return BeautifulSoup(" ".join(shown), "html.parser")

    def estimate(self, **typed):
        """The rows of a new well's tables, by their symbols."""
        for name, value in typed.items():
            self[f"well-{name}"].value = value
        self.buttons["Estimate this well"].click()
        rows = ([cell.text for cell in row.select("td")] for row in self.page.select("tr"))
        return {row[0].split()[-1]: row[1:] for row in rows if len(row) == 5}

    def download(self, name):
        return base64.b64decode(self.page.find("a", download=name)["href"].split(",")[1])

    def saved_reading(self):
        """What a study would read, given nothing but the parameter file."""
        given = read_parameter_file(self.guide.choices.save())[1]
        keys = given.keys() & {"columns", "units", "constants", "sheet"}
        return read_oils(given["data"], **{key: given[key] for key in keys}).data


def test_a_corrected_unit_is_shown_run_saved_and_recalled(tmp_path):
    user = User(tmp_path, OILS)
    assert "1650 to 2800 psia" in user.page.text
    user["unit-4"].value = "psig"
    assert "1664.7 to 2814.7 psia" in user.page.text
    user["property-rs"].value = False
    user.buttons["Run the study"].click()
    assert user["source"].disabled
    user.guide.worker.join()
    assert "Pb: Use" in user.page.text
    assert not user["source"].disabled
    metrics = json.loads((tmp_path / "oils" / "metrics.json").read_bytes())
    assert (list(metrics["properties"]), metrics["input"]["columns"]["pb_psia"]["unit"]) == (
        ["pb"],
        "psig",
    )
    assert {"oils_report.html", "oils.yaml"} <= {a["download"] for a in user.page.select("a")}
    program = shlex.split(user.page.code.text)[:3]
    assert subprocess.run([*program, "--help"], cwd=tmp_path, capture_output=True).returncode == 0
    user["unit-2"].value = "°R"
    assert "Pb: Use" not in user.page.text

    later = User(tmp_path)
    later["source"].value = str(tmp_path / "oils.csv")
    assert (later["unit-4"].value, later["property-rs"].value) == ("psig", False)
    later.buttons["Undo my corrections"].click()
    assert later["unit-4"].value == "psia"


def test_a_column_can_be_named_moved_and_dropped(tmp_path):
    user = User(tmp_path, OILS.replace("Pb", "Pb,Lab value").replace("0\n", "0,2000\n"))
    user["unit-4"].value = "psig"
    user["quantity-5"].value = "pb_psia"
    assert (user["quantity-4"].value, user["unit-5"].value) == ("", "psia")
    assert set(user.saved_reading()["pb_psia"]) == {2000}
    user["quantity-5"].value = ""
    user["quantity-3"].value = ""
    assert [user[f"quantity-{place}"].value for place in (3, 4, 5)] == ["", "", ""]
    assert not {"pb_psia", "rsb_scf_stb", "rs_scf_stb"} & set(user.saved_reading())
    assert "Run the study" not in user.buttons


def test_a_refused_file_is_cured_by_clicks_and_never_by_flags(tmp_path):
    user = User(
        tmp_path,
        OILS.replace("Pb", "Pb,Psat,Dead oil viscosity (furlong)").replace("0\n", "0,2000,3\n"),
    )
    assert "could both be" in user.page.text
    assert "--" not in user.page.text
    user.buttons["Use the column Pb"].click()
    assert "Run the study" not in user.buttons
    user["unit-6"].value = "poise"
    assert "Run the study" in user.buttons
    assert user.saved_reading().iloc[0][["pb_psia", "mu_od_cp"]].tolist() == [2400, 300]


def test_what_the_table_lacks_can_be_given(tmp_path):
    user = User(tmp_path, OILS.replace("T,", "Depth,"))
    user["constant-temperature_f"].value = "warm"
    assert "Run the study" not in user.buttons
    user["constant-temperature_f"].value = "100 degC"
    assert user.saved_reading()["temperature_f"].tolist() == pytest.approx([212] * 4)


def test_another_sheet_can_be_chosen(tmp_path):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet, api in ((book.active, 30), (book.create_sheet("South"), 40)):
        sheet.append(["API", "T", "Dead oil viscosity"])
        sheet.append([api, 200, 2])
    book.save(file)
    user = User(tmp_path, file.getvalue(), "oils.xlsx")
    user["sheet"].value = "South"
    assert user.saved_reading()["api"].tolist() == [40]


def test_every_unit_on_offer_is_read_as_itself(save):
    file = save("API,P,X\n30,3000,1\n")
    preview = preview_oils(file)
    for name in preview.quantity_choices:
        for unit in preview.unit_choices(name):
            chosen = preview_oils(file, columns={name: "X"}, units={name: unit})
            assert chosen.columns[2].unit == unit, name


def test_flagged_rows_are_listed_and_a_users_text_stays_text(tmp_path):
    content = OILS.replace("Pb", "Pb,<b>Note").replace("0\n", "0,<i>x\n").replace("400,2", "<u>,2")
    page = User(tmp_path, content, "<s>.csv").page
    assert all(
        text in page.text for text in ("<b>Note", "<i>x", "'<u>', not a number", "set aside")
    )
    assert not page.select("b, i, u, s")


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [("a.csv", "", "empty"), ("a.xlsx", b"PK\x03\x04cut", ""), ("a.pdf", "%PDF", "not a table")],
)
def test_a_useless_file_is_explained_and_another_can_follow(tmp_path, name, content, words):
    user = User(tmp_path, content, name)
    assert words in user.page.blockquote.text
    assert "Error" not in user.page.text
    user["source"].value = "north_sea"
    assert "Run the study" in user.buttons


def test_an_upload_stays_in_its_folder_and_replaces_nothing(tmp_path):
    uploads = [("a.csv", "1"), ("a.csv", "1"), ("a.csv", "2"), ("A.xlsx", "3"), ("../b.csv", "4")]
    kept = [keep_upload(name, text.encode(), tmp_path) for name, text in uploads]
    assert [path.name for path in kept] == ["a.csv", "a.csv", "a-2.csv", "A-3.xlsx", "_b.csv"]
    assert [path.read_text() for path in kept] == [text for _, text in uploads]
    assert keep_upload("malaysia.csv", b"", tmp_path) == tmp_path / "malaysia-2.csv"
    with pytest.raises(InputError, match="not a table"):
        keep_upload("a.yaml", b"", tmp_path)


def test_the_template_once_filled_in_is_read_with_nothing_assumed(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(_guide_text.template()))
    book["Oils"].append(row := ["A", 35, 0.8, 200, 600, 2400, 1.35, 44, 1.9, 0.55])
    book.save(tmp_path / "filled.xlsx")
    oils = read_oils(tmp_path / "filled.xlsx")
    assert oils.data.iloc[0][list(_guide_text.TEMPLATE_HEADERS)].tolist() == row
    assert not [column for column in oils.columns if column.assumptions]


def test_a_table_of_liberations_is_offered_as_curves(tmp_path):
    user = User(tmp_path, locate_data("liberations").read_bytes())
    assert user["property-rho_o"].description == "density against pressure, ρo"
    assert "Run the study" in user.buttons


def tick(user, header):
    labelled = (c.children for c in user.controls if len(getattr(c, "children", ())) == 2)
    next(box for box, label in labelled if getattr(label, "value", "") == header).value = True


def test_a_table_with_no_known_header_is_studied_by_its_own_columns(tmp_path):
    rows = [f"oil {n},{n % 5},{n},{20 + 3 * (n % 5) - 2 * n}" for n in range(1, 16)]
    user = User(tmp_path, "\n".join(["Label,Wax,Resin,Cloud point", *rows]))
    assert [header for _, header in user["target"].options] == ["", "Wax", "Resin", "Cloud point"]
    user["target"].value = "Cloud point"
    assert "give one or more inputs" in user.page.text
    tick(user, "Wax")
    user["formulas"].value = "a + b * wax + c * resins"
    assert "Did you mean Resin?" in user.page.text
    assert "Run the study" not in user.buttons
    user["formulas"].value = "a + b * Wax + c * Resin"
    assert "Columns: Wax, Resin. Coefficients: a, b, c." in user.page.text
    user.buttons["Run the study"].click()
    user.guide.worker.join()
    assert "Cloud point: Use Formula" in user.page.text
    (study,) = json.loads((tmp_path / "oils" / "metrics.json").read_bytes())["properties"].values()
    fitted = [c["fitted"] for c in study["methods"]["formula"]["coefficients"].values()]
    assert fitted == pytest.approx([20, 3, -2])
    assert user.estimate(Wax="2", Resin="5")["point"][1] == "16.00"

    later = User(tmp_path)
    later["source"].value = str(tmp_path / "oils.csv")
    assert later["target"].value == "Cloud point"


def test_an_input_is_added_to_the_properties_and_a_formula_needs_to_know_which(tmp_path):
    rows = [f"{row},{n2}" for row, n2 in zip(ROWS.split(), (0, 2, 0, 7), strict=True)]
    user = User(tmp_path, "\n".join(["API,Gas SG,T,GOR,Pb,Inerts", *rows]))
    tick(user, "Inerts")
    user["formulas"].value = "a * rsb_scf_stb^b"
    assert "could estimate any of pb, rs" in user.page.text
    user["property-rs"].value = False
    saved = read_parameter_file(user.guide.choices.save())[1]
    assert (saved["inputs"], saved["formulas"]) == (["Inerts"], ["a * rsb_scf_stb^b"])
    assert "Run the study" in user.buttons


METRIC = "API,Gas SG,T (°C),GOR (Sm3/Sm3),Pb (bar),Bob\n" + "".join(
    f"{30 + n},{0.7 + n % 3 / 20},{80 + 7 * (n % 4)},{60 + 9 * n},{100 + 8 * n},{1.2 + n / 40}\n"
    for n in range(6)
)
WELL = {"rsb_scf_stb": "80", "gas_gravity": "0.75", "api": "33", "temperature_f": "90"}
FIELD_UNIT = re.compile(r"psi|°F|scf|STB|lb/")


def test_a_metric_table_leads_to_a_new_wells_deck_in_metric_units_alone(tmp_path):
    user = User(tmp_path, METRIC)
    assert "100 to 140 bara" in user.page.text
    assert user["unit-5"].label == "m³/Sm³"
    user["property-rs"].value = user["property-bob"].value = False
    run = user.buttons["Run the study"]
    user["result-units"].value = "field"
    user["result-units"].value = "metric"
    assert user.buttons["Run the study"] is run  # a click on its way must still arrive
    run.click()
    user.guide.worker.join()
    rows = user.estimate(**WELL, pressure_psia="25 MPa")
    oil = {"rsb_scf_stb": [449.167], "gas_gravity": 0.75, "api": 33, "temperature_f": 194}
    (model,) = load_models(tmp_path / "oils")
    pb, low, high = model.predict(pd.DataFrame(oil)).iloc[0, :3] / 14.503774
    assert rows["Pb"][:3] == ["bara", f"{pb:.1f}", f"{low:#.4g} to {high:.1f}"]
    assert "At 250 bara" in user.page.text
    assert float(rows["Rs"][1]) == 80
    assert float(rows["Bo"][1]) < float(rows["Bob"][1])
    assert not FIELD_UNIT.search(user.page.text)
    assert "p (bara)" in base64.b64decode(user.page.img["src"].split(",")[1]).decode()
    record = re.search(r"^ +80 +(\S+) +(\S+)", user.download("new_well_metric.inc").decode(), re.M)
    assert float(record[1]) == pytest.approx(pb, rel=1e-3)
    assert float(record[2]) == pytest.approx(float(rows["Bob"][1]), rel=1e-3)


def test_a_well_needs_no_table_and_keeps_what_was_measured(tmp_path):
    user = User(tmp_path)
    user["result-units"].value = "metric"
    assert "(°C)" in str(
        [*openpyxl.load_workbook(io.BytesIO(user.download("oils.xlsx")))["Oils"].values]
    )
    rows = user.estimate(**WELL, pb_psia="140", bob_rb_stb="1.26", pressure_psia="140")
    assert rows["Pb"] == ["bara", "140.0", "", "measured"]
    assert rows["Bo"][1] == "1.260"
    assert re.search(r"^ +80 +140 +1.26 ", user.download("new_well_metric.inc").decode(), re.M)
    user["well-api"].value = "34"
    assert "Download the deck" not in user.page.text


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"api": ""}, "Type the well's stock-tank oil gravity."),
        ({"gas_gravity": "0,8"}, "'0,8'. Give a number, with a decimal point"),
        ({"temperature_f": "<b>"}, "'<b>'. Give a number"),
        ({"pb_psia": "2650"}, "to 1379 bara."),
    ],
)
def test_a_wells_bad_number_is_named_in_the_users_units(tmp_path, typed, words):
    user = User(tmp_path)
    user["result-units"].value = "metric"
    assert not user.estimate(**WELL | typed)
    assert words in user.page.blockquote.text


def test_a_metric_users_bare_constant_is_read_and_told_in_metric_units(tmp_path):
    user = User(tmp_path, METRIC.replace("T (°C)", "Depth"))
    user["constant-temperature_f"].value = "100"
    assert user.saved_reading()["temperature_f"].tolist() == pytest.approx([212] * 6)
    region = RegionalStudy(user.guide.choices.preview().oils, {}, {}, {"result_units": "metric"})
    for text in (user.page.text, " ".join(region.notes())):
        assert "100 °C was set" in text


def test_a_studys_model_takes_the_estimate_of_a_value_that_the_well_lacks():
    model = bundled_model("rho_ob")  # as a study of density does, it reads Pb
    oil = {"rsb_scf_stb": 600, "gas_gravity": 0.8, "api": 35, "temperature_f": 200}
    found = {target.key: row for target, row in NewWell(oil, [model]).values.items()}
    expected = model.predict(pd.DataFrame([oil | {"pb_psia": found["pb"]["pred"]}]))
    assert found["rho_ob"]["pred"] == pytest.approx(expected["rho_ob_pred"][0])
    assert found["rho_ob"]["estimated"] == ["pb_psia"]
