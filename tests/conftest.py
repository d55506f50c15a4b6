import os
import re
import shutil
import subprocess
import zipfile

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

from pvtlib.io import REGIONS, read_oils

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def one_thread():
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def regions():
    return {name: read_oils(name).data for name in REGIONS}


@pytest.fixture(scope="session")
def require():
    """Skip a test that lacks its tool, but never in CI."""

    def check(is_there, what):
        if not is_there:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")

    return check


def without_stored_results(path):
    """A copy of a workbook. A stored result would hide a wrong formula from the tests."""
    copy = path.parent / "bare" / path.name
    copy.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(copy, "w") as changed:
        for name in book.namelist():
            changed.writestr(name, re.sub(rb"(</f>|/>)<v>[^<]*</v>", rb"\1", book.read(name)))
    return copy


@pytest.fixture(scope="session")
def calculated(tmp_path_factory, require):
    """Has LibreOffice open workbooks, and gives the paths of the copies that it saves."""
    require(shutil.which("soffice"), "LibreOffice")
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def calculate(*paths, form="xlsx"):
        out = paths[0].parent / "done"
        command = ["soffice", profile, "--headless", "--convert-to", form, "--outdir", out]
        bare = map(without_stored_results, paths)
        subprocess.run([*command, *bare], check=True, capture_output=True)
        return [out / f"{path.stem}.{form}" for path in paths]

    return calculate


@pytest.fixture
def malaysia(regions):
    return regions["malaysia"].copy()


@pytest.fixture
def save(tmp_path):
    def write(content, name="oils.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def launches(monkeypatch, tmp_path_factory):
    """The options that JupyterLab would have been started with. Its own files are kept apart."""
    options = []
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", options.append)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.mktemp("jupyter")))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    return options
