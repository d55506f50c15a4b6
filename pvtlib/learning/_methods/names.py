"""What the methods are called in figures and tables."""

from pvtlib.learning._methods.base import learners
from pvtlib.learning._problems.target import Target, as_target

HELD = "_held"  # after a method's key, is the key of that method held to the trends
INVERSE, INVERSE_IN_A_NEW_FIELD = "inverse", "inverse_new_field"
FITTED_NAMES = {
    "scaled": "Constant correction",
    "bundled": "Bundled model",
    "adapted": "Adapted model",
    "blend": "Blend",
    "equation": "Searched equation",
    "refit": "Refit",
    "matched": "Match to this oil",
    INVERSE: "Inverse of the Pb model",
    INVERSE_IN_A_NEW_FIELD: "Inverse of the new-field Pb",
    **{learner._key: learner._title for learner in learners()},
}
# A study's report is read by those who have not met the bundled models, so it says what they are.
PLAIN_NAMES = {"bundled": "Median of correlations", "adapted": "Calibrated median"}


def method_name(asked: str | Target, method: str) -> str:
    """A user's own method is called what the user called it."""
    names, free = method_names(as_target(asked)), method.removesuffix(HELD)
    return names.get(free, free) + (", held to the trends" if free != method else "")


def method_names(target: Target) -> dict[str, str]:
    names = dict(FITTED_NAMES)
    if target.sides:
        names |= {"paired": "Best shape on each side", "scaled": "Constant bend"}
    if target.is_own:
        names["scaled"] = "Constant"
    if not target.is_positive:
        names["stepwise"] = "Stepwise line"
    names |= {f"refit_{key}": f"{own.name} refitted" for key, own in target.correlations.items()}
    return names | {
        key: own.name for key, own in {**target.correlations, **target.formulas}.items()
    }
