"""What the methods are called in figures and tables."""

from pvtlib.learning._methods.base import learners
from pvtlib.learning._problems.target import Target, as_target

FITTED_NAMES = {
    "scaled": "Constant correction",
    "bundled": "Bundled model",
    "adapted": "Adapted model",
    "blend": "Blend",
    "refit": "Refit",
    **{learner._key: learner._title for learner in learners()},
}


def method_name(asked: str | Target, method: str) -> str:
    """A user's own method is called what the user called it."""
    known = as_target(asked).correlations
    return known[method].name if method in known else FITTED_NAMES.get(method, method)
