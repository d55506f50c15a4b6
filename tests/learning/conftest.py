from pathlib import Path

import pytest

from pvtlib.io import read_oils
from pvtlib.learning import study_property
from pvtlib.surrogates import starting_point


@pytest.fixture(scope="session")
def case():
    return lambda name: read_oils(Path(__file__).parent / "cases" / f"{name}.csv").data


@pytest.fixture(scope="session")
def quick_study():
    """As the report runs it, but with one repeat."""

    def study(table, key="pb", **settings):
        settings = {"repeats": 1, "resamples": 5, "start": starting_point(table, key)} | settings
        return study_property(table, key, **settings)

    return study
