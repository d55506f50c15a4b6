"""Follow the tutorials, and take their pictures. It needs Chromium, and the `test` extra."""

import io
import json
import os
import re
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, sync_playwright

ROOT = Path(__file__).parents[1]
PICTURES = ROOT / "docs" / "pictures"
PVTLIB = [sys.executable, "-m", "pvtlib"]
MARGIN_PX = 6
PATIENCE_S = 180
NEW_WELL = {"rsb_scf_stb": "131.3", "gas_gravity": "0.707", "api": "34.6", "temperature_f": "115"}
LAB_SETTINGS = {
    "LabApp": {
        "news_url": None,
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "extension_manager": "readonly",
    },
    "ServerApp": {"ip": "127.0.0.1", "port_retries": 0, "log_level": "ERROR"},
}


def run_study(reader: str, folder: Path) -> None:
    """Run a tutorial's `analyze` command, as the page gives it."""
    text = (ROOT / "docs" / f"tutorial-{reader}.md").read_text(encoding="utf-8")
    (arguments,) = re.findall(r"^pvtlib (analyze .*)", text, re.MULTILINE)
    subprocess.run([*PVTLIB, *shlex.split(arguments)], cwd=folder, check=True)


def take(page: Page, name: str, first: Locator, last: Locator) -> None:
    """Save the page from the top of one element to the foot of another, in few colours."""
    top, foot = first.bounding_box(), last.bounding_box()
    assert top and foot
    left, upper = top["x"] - MARGIN_PX, top["y"] - MARGIN_PX
    right, lower = top["x"] + top["width"], foot["y"] + foot["height"]
    whole = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    part = whole.crop((left, upper, right + MARGIN_PX, lower + MARGIN_PX))
    part.quantize(128, Image.Quantize.MAXCOVERAGE).save(PICTURES / f"{name}.png", optimize=True)


def draw_reports(page: Page, folder: Path) -> None:
    page.goto((folder / "out" / "basin" / "report.html").as_uri())
    card = page.locator("section.card").first
    take(page, "engineer_recommendation", card, card)
    heading = page.get_by_role("heading", name="How the table was read")
    take(page, "engineer_reading", heading, heading.locator("xpath=following::table[1]"))

    page.goto((folder / "out" / "paper" / "report.html").as_uri())
    take(page, "student_recommendation", card, card)
    heading = page.get_by_role("heading", name="Each property")
    take(page, "student_evidence", heading, page.locator("table", has_text="determined").first)


@contextmanager
def jupyterlab(folder: Path) -> Iterator[str]:
    """Run `pvtlib lab` in a folder, which also takes Jupyter's settings. Gives its address."""
    (folder / "jupyter_lab_config.json").write_text(json.dumps(LAB_SETTINGS))
    with socket.create_server(("127.0.0.1", 0)) as free:
        port, token = free.getsockname()[1], secrets.token_hex()
    own = {"JUPYTER_CONFIG_DIR": str(folder), "JUPYTER_DATA_DIR": str(folder)}
    server = subprocess.Popen(
        [*PVTLIB, "lab", "--no-browser", "--allow-root", f"--port={port}"],
        cwd=folder,
        env=os.environ | own | {"JUPYTER_TOKEN": token},
    )
    try:
        for _ in range(PATIENCE_S):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(1)
        yield f"http://127.0.0.1:{port}/?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE_S)


def draw_guided_start(page: Page, address: str) -> None:
    page.set_viewport_size({"width": 1400, "height": 4000})
    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("button", name="Start", exact=True).click()
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(ROOT / "examples" / "basin.csv")
    page.get_by_role("button", name="Run the study").click()
    page.get_by_text("Show the whole report here").wait_for()
    for name, value in NEW_WELL.items():
        page.locator(f".pvt-well-{name} input").fill(value)
    page.get_by_role("button", name="Estimate this well").click()
    deck = page.get_by_role("link", name="Download the deck")
    deck.wait_for()
    take(page, "engineer_new_well", page.get_by_text("5. Estimate a new well"), deck)


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        shutil.copytree(ROOT / "examples", folder / "examples")
        for reader in ("engineer", "student"):
            run_study(reader, folder)
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 920, "height": 4000})
        page.set_default_timeout(1000 * PATIENCE_S)
        draw_reports(page, folder)
        with jupyterlab(folder) as address:
            draw_guided_start(page, address)


if __name__ == "__main__":
    main()
