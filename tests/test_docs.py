"""The examples in the manual that are not doctests, its links, and the site."""

import importlib
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from pvtlib.cli import _parser, main
from pvtlib.io import read_lab_report
from pvtlib.quantities import WELL_TEST

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
REFERENCE = [page for page in PAGES if "tutorial" not in page.name]  # test_tutorials.py has those
WELLS = ROOT / "tests" / "learning" / "cases" / "own_columns.csv"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = (line for block in blocks(page, "sh") for line in block.splitlines())
    return [shlex.split(line.removeprefix(".venv/bin/"), comments=True) for line in lines]


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in REFERENCE if commands(p)], ids=lambda page: page.name)
def test_the_commands_run_in_order(page, malaysia, save, tmp_path, monkeypatch, launches):
    monkeypatch.chdir(tmp_path)
    save(malaysia[::6].to_csv(index=False), "oils.csv")
    save(pd.read_csv(WELLS)[:20].to_csv(index=False), "wells.csv")
    for program, *arguments in commands(page):
        if program == "make":
            assert re.search(f"^{arguments[0]}:", (ROOT / "Makefile").read_text(), re.MULTILINE)
        elif program == "papermill":
            subprocess.run([sys.executable, "-m", program, *arguments], check=True)
        elif program == "pvtlib" and arguments != ["--version"]:
            # Every report at once takes minutes, and nbval runs their notebooks.
            is_everything = getattr(_parser().parse_args(arguments), "files", None) == []
            assert is_everything or main(arguments) == 0, arguments


def test_a_correlation_of_ones_own_is_ranked():
    (example,) = (b for b in blocks(ROOT / "docs" / "library.md", "python") if ">>>" not in b)
    use = "from pvtlib import cli; cli.main(['rank', 'malaysia', '--property', 'pb'])"
    result = subprocess.run([sys.executable, "-c", example + use], capture_output=True, text=True)
    assert "our_basin" in result.stdout


@pytest.mark.slow
def test_a_new_learner_takes_one_file_and_one_line(malaysia, save, tmp_path):
    file, line = blocks(ROOT / "docs" / "contributing.md", "python")
    shutil.copytree(ROOT / "pvtlib", tmp_path / "pvtlib")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    methods = tmp_path / "pvtlib" / "learning" / "_methods"
    (methods / "ridge.py").write_text(file, encoding="utf-8")
    with (methods / "__init__.py").open("a", encoding="utf-8") as imports:
        imports.write(line)
    save(malaysia[::6].to_csv(index=False))
    model = "study/models/alternatives/pb_ridge.json"
    for command in (
        "analyze oils.csv --property pb --out study",
        f"predict oils.csv --model {model} --out estimates.csv",
        f"export {model} --out ridge.py",
    ):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        arguments = [sys.executable, "-m", "pvtlib", *command.split()]
        subprocess.run(arguments, cwd=tmp_path, env=environment, check=True)
    assert "Ridge on " in (tmp_path / "study" / "report.html").read_text(encoding="utf-8")
    oil = pd.read_csv(tmp_path / "estimates.csv").iloc[0]
    exported = runpy.run_path(str(tmp_path / "ridge.py"))["pb_psia"](**oil[list(WELL_TEST)])
    assert exported == pytest.approx(oil["pb_pred"])
    assert exported == pytest.approx(oil["pb_psia"], rel=0.3)


def test_the_fluid_file_is_read(save, tmp_path):
    save("Component,Mol %,MW\nC1,40,\nC7+,60,220\n", "composition.csv")
    save("Pressure (psig),Rsd,Bod\n2500,600,1.4\n0,0,1.06\n", "dl.csv")
    stages = pd.DataFrame({"Pressure": [7, 0], "Temperature (C)": 20, "GOR": [500, 50]})
    stages.to_excel(tmp_path / "report.xlsx", sheet_name="Separator", index=False)
    report = read_lab_report(save(blocks(ROOT / "docs" / "fluids.md", "yaml")[0], "oil.yaml"))
    assert report.separator_stages[0] == pytest.approx((116.2, 68), abs=0.1)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.fixture(scope="module")
def gathered(tmp_path_factory):
    script = runpy.run_path(str(ROOT / "scripts" / "build_site.py"))
    script["gather"](source := tmp_path_factory.mktemp("site"))
    return source


def test_the_site_lists_every_page_notebook_and_public_name(gathered):
    index = (gathered / "index.md").read_text(encoding="utf-8").splitlines()
    for path in (*PAGES[1:], *ROOT.glob("notebooks/*.ipynb")):
        assert path.relative_to(ROOT).as_posix() in index
    for path in ROOT.glob("pvtlib/**/*.py"):
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if "._" not in name:
            for public in getattr(importlib.import_module(name), "__all__", []):
                page = (gathered / "api" / f"{name}.rst").read_text(encoding="utf-8")
                assert re.search(rf":: {public}\n|<{name}\.{public}>", page), (name, public)


def test_the_site_leaves_out_the_cells_that_a_report_does(gathered):
    for path in gathered.glob("notebooks/*.ipynb"):
        assert '"not-in-report"' not in path.read_text(encoding="utf-8")


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [
        page for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme
    ] == []


def test_the_built_site_needs_no_network(require):
    site = ROOT / "build" / "docs"
    require((site / "searchindex.js").exists(), "The site, from `make docs`,")
    remote = r"""(src=|<link[^>]*href=|url\(|@import )["']?(https?:)?//"""
    for path in (*site.rglob("*.html"), *site.rglob("*.css")):
        assert not re.search(remote, path.read_text(encoding="utf-8")), path
