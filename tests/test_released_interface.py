"""A program that was written against a release keeps working."""

import json
import runpy
from itertools import takewhile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
RELEASES = sorted(ROOT.glob("tests/fixtures/interface_*.json"))


@pytest.fixture(scope="module")
def now():
    return runpy.run_path(str(ROOT / "scripts" / "record_release.py"))["interface"]()


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def accepts(new, old):
    """Whether every call that suited the old arguments means the same with the new."""

    def in_order(arguments):
        return [text.rstrip("=") for text in takewhile("*".__ne__, arguments)]

    return (
        in_order(new)[: len(in_order(old))] == in_order(old)
        and all(text in new or f"{text}=" in new or text == "*" for text in old)
        and all(text[-1] == "=" or text[0] == "*" or text in old for text in new)
    )


@pytest.mark.parametrize(
    ("new", "verdict"),
    [
        ("a b= c= * d=", True),
        ("a= b= d=", True),
        ("b= a * d=", False),
        ("a b * d=", False),
        ("a b=", False),
        ("a b= * d= e", False),
    ],
)
def test_a_change_of_arguments_is_judged_rightly(new, verdict):
    assert accepts(new.split(), ["a", "b=", "*", "d="]) == verdict


def test_every_name_takes_the_same_arguments(released, now):
    assert not released["names"].keys() - now["names"].keys()
    changed = {
        name: (old, now["names"][name])
        for name, old in released["names"].items()
        if old is not None and not accepts(now["names"][name], old)
    }
    assert not changed


def test_every_flag_remains_and_no_other_is_required(released, now):
    assert not released["flags"].keys() - now["flags"].keys()
    commands = {flag.split()[0] for flag in released["flags"]}
    required = [f for f, needed in now["flags"].items() if needed and f.split()[0] in commands]
    assert [flag for flag in required if not released["flags"].get(flag)] == []


def test_every_notebook_keeps_its_parameters(released, now):
    for notebook, parameters in released["notebooks"].items():
        assert set(parameters) <= set(now["notebooks"][notebook]), notebook
