import json
import re
import secrets
import shutil
import socket
import subprocess
import time
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.installed
ROOT = Path(__file__).parents[2]
PATIENCE_MS = 120_000
OFFLINE = {
    "news_url": None,
    "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "extension_manager": "readonly",
}
ERRORS = '[data-mime-type="application/vnd.jupyter.stderr"]'


@pytest.fixture(scope="module")
def lab(from_wheel):
    """The address of `pvtlib lab`, started where there is no workbook yet, and its token."""
    settings = from_wheel.folder / "settings"
    settings.mkdir()
    (settings / "jupyter_lab_config.json").write_text(
        json.dumps({"LabApp": OFFLINE, "ServerApp": {"ip": "127.0.0.1", "port_retries": 0}})
    )
    with socket.create_server(("127.0.0.1", 0)) as free:
        port, token = free.getsockname()[1], secrets.token_hex()
    options = ["--no-browser", "--allow-root", f"--port={port}"]
    server = subprocess.Popen(
        from_wheel.command("pvtlib", "lab", "à ouvrir", *options),
        cwd=from_wheel.folder,
        env=from_wheel.environment | {"JUPYTER_TOKEN": token, "JUPYTER_CONFIG_DIR": str(settings)},
    )
    try:
        for _ in range(PATIENCE_MS // 200):
            with socket.socket() as probe:
                if server.poll() is not None or not probe.connect_ex(("127.0.0.1", port)):
                    break
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}", token
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture
def page(require, tmp_path):
    require(chromium := shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1400, "height": 2400})
        page.set_default_timeout(PATIENCE_MS)
        yield page
        page.screenshot(path=tmp_path / "last.png")


def test_the_guided_start_leads_from_a_misread_file_to_a_deck(from_wheel, lab, page, tmp_path):
    oils = pd.read_csv(ROOT / "data" / "malaysia.csv")
    columns = {"api": "API", "gas_gravity": "Gas SG", "temperature_f": "T (°F)"}
    table = oils[list(columns)].rename(columns=columns)
    table["GOR"], table["<img src=x> $a$"] = oils["rsb_scf_stb"], "<b>note</b>"
    table["Lab value"] = oils["pb_psia"]  # no reader could know that this is Pb
    table.to_excel(upload := tmp_path / "mes huiles.xlsx", index=False)

    def downloaded(words):
        with page.expect_download() as download:
            page.get_by_role("link", name=words).click()
        download.value.save_as(path := tmp_path / download.value.suggested_filename)
        return path

    page.goto("{}/?token={}".format(*lab))
    page.get_by_text("| Idle").wait_for()
    page.screenshot(path=tmp_path / "1 opened.png")
    page.get_by_role("button", name="Start", exact=True).click()
    assert openpyxl.load_workbook(downloaded("blank template")).sheetnames[0] == "Oils"
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(upload)
    form = page.locator(".pvt-guide")
    expect(form).to_contain_text("nothing can be studied", timeout=PATIENCE_MS)
    expect(form).to_contain_text("<img src=x> $a$")
    assert form.locator("img, b").count() == 0
    page.screenshot(path=tmp_path / "2 uploaded.png")

    page.locator(".pvt-quantity-5 select").select_option(label="bubble-point pressure, Pb")
    expect(form).to_contain_text("Pb (psia)", timeout=PATIENCE_MS)
    page.locator(".pvt-result-units select").select_option(label="Metric units")
    page.get_by_role("button", name="Run the study").click()  # while the form is drawn anew
    expect(form).to_contain_text("s left", timeout=PATIENCE_MS)
    page.screenshot(path=tmp_path / "3 running.png")
    expect(form).to_contain_text("Pb: Use", timeout=PATIENCE_MS)
    page.get_by_text("Show the whole report here").click()
    expect(page.frame_locator(".pvt-guide iframe").locator("h1")).to_have_text("Regional study")
    page.screenshot(path=tmp_path / "4 done.png")
    well = {"rsb_scf_stb": "110", "gas_gravity": "0.8", "api": "38", "temperature_f": "95"}
    for name, value in well.items():
        page.locator(f".pvt-well-{name} input").fill(value)
    page.get_by_role("button", name="Estimate this well").click()
    assert re.search(r"(?s)METRIC.*PVTO.*\n +110 ", downloaded("the deck").read_text("ascii"))
    page.screenshot(path=tmp_path / "5 new well.png")
    assert page.locator(ERRORS).count() == 0

    assert "Lab value" in downloaded("the report").read_text(encoding="utf-8")
    sheets = openpyxl.load_workbook(downloaded("the Excel model"), read_only=True)
    assert any(cell.data_type == "f" for sheet in sheets for row in sheet for cell in row)
    sheets.close()
    choices = yaml.safe_load(downloaded("your choices").read_bytes())
    assert choices["columns"] == {"pb_psia": "Lab value"}

    studies = from_wheel.folder / "à ouvrir" / "notebooks" / "studies"
    from_wheel.run("pvtlib", "run", studies / "mes huiles.yaml", "--out", tmp_path)
    first, again = (
        json.loads((folder / "mes huiles" / "metrics.json").read_bytes())
        for folder in (studies, tmp_path)
    )
    assert first == again
    standing = first["properties"]["pb"]["methods"]["standing"]
    assert standing["aape_pct"] == pytest.approx(11.8, abs=0.02)


def test_the_explorer_runs_and_its_sliders_redraw(lab, page, tmp_path):
    page.goto("{}/lab/workspaces/other/tree/notebooks/explorer.ipynb?token={}".format(*lab))
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    words, picture = page.locator(".widget-html-content"), page.locator(".widget-image")
    expect(words).to_contain_text("correlations give Pb", timeout=PATIENCE_MS)
    spread = re.search(r"from (\d+) to (\d+)", words.inner_text())
    assert int(spread[1]) <= 2434 <= int(spread[2])  # Standing's
    before = picture.get_attribute("src")
    readout = page.locator(".widget-readout").last
    readout.fill("300")
    readout.press("Enter")
    expect(words).not_to_contain_text(spread[0], timeout=PATIENCE_MS)
    assert picture.get_attribute("src") != before
    assert page.locator(ERRORS).count() == 0
    page.screenshot(path=tmp_path / "explorer.png")
