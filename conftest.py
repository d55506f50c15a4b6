"""Settings for the examples in the docstrings and the manual."""

import sys

import pytest


@pytest.fixture(autouse=True)
def tidy_examples(request):
    """An example runs in an empty folder and in no notebook. Its figures are closed after it."""
    if not isinstance(request.node, pytest.DoctestItem):
        yield
        return
    monkeypatch = request.getfixturevalue("monkeypatch")
    monkeypatch.chdir(request.getfixturevalue("tmp_path"))
    monkeypatch.setattr("pvtlib.reporting._page._record", None)
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
