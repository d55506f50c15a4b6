import json
import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.installed
ROOT = Path(__file__).parents[2]
WHERE = "import os, pvtlib; print(os.access(pvtlib.__path__[0], os.W_OK), ascii(pvtlib.__file__))"


def checksums(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {file.filename: file.CRC for file in archive.infolist()}


def test_a_git_url_installs_the_same_files_as_the_wheel(wheel, wheel_from_git):
    assert checksums(wheel_from_git) == checksums(wheel)


def test_init_analyze_and_run(from_wheel):
    user = from_wheel
    writable, location = user.run("python", "-c", WHERE).split(maxsplit=1)
    assert (writable, "site-packages" in location) == ("False", True)

    user.run("pvtlib", "init", "mon étude")
    copy = user.folder / "mon étude"
    for pattern in ("notebooks/*.ipynb", "papermill_params/*.yaml", "data/**/*.csv"):
        assert {p.name for p in copy.glob(pattern)} == {p.name for p in ROOT.glob(pattern)}

    options = ["--property", "pb", "--repeats", "1", "--out", "résultats 1", "--json"]
    metrics = json.loads(user.run("pvtlib", "analyze", copy / "data" / "malaysia.csv", *options))
    standing = metrics["properties"]["pb"]["methods"]["standing"]
    assert standing["aape_pct"] == pytest.approx(11.8, abs=0.02)

    # The second needs the compiled equation of state, which cannot be cached in the package.
    names = ["aut", "differential_liberation"]
    files = (copy / "papermill_params" / f"{name}.yaml" for name in names)
    user.run("pvtlib", "run", *files, "--out", "résultats 2")
    for name in names:
        page = (user.folder / "résultats 2" / name / "report.html").read_text(encoding="utf-8")
        assert "data:image/png" in page
        assert "<style>body" in page
