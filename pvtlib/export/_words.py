"""What an exported model says about itself."""

from pvtlib import __version__
from pvtlib._shared.text import capitalised
from pvtlib.export._program import Program
from pvtlib.learning._methods.formula import FormulaRegressor
from pvtlib.learning._methods.names import method_name

HOW_TO_USE = [
    "Type in the yellow cells, and copy a whole row down for more oils. Blue cells are results.",
    "If you cannot type, click Enable Editing at the top of Excel's window.",
    "#N/A means that an input is missing or that there is no physical answer. The note says which.",
    "Where in_domain is FALSE, the oil is unlike those that the model was fitted on. The estimate "
    "may be far out, and the interval may not hold.",
    "The working is in folded columns to the right of the note. Click the + above it to see them.",
]


def label(program: Program, column: str) -> str:
    """The quantity in words, with its unit."""
    if (quantity := program.quantity(column)).dimension == "as_typed":
        return column
    words = "gas gravity (air = 1)" if column == "gas_gravity" else quantity.label
    return ", ".join(filter(None, [capitalised(words), program.unit(column)]))


def fitted_range(program: Program, column: str) -> str:
    """A sentence; empty for an input that has no range."""
    if column not in program.ranges:
        return ""
    low, high = (program.shown(column, end) for end in program.ranges[column])
    verb = "Meant for" if program.model.method == "bundled" else "Fitted on"
    return f"{verb} {program.header(column)} from {low:g} to {high:g}."


def basis(program: Program) -> str:
    """For a curve of Rs or Bo, a sentence on which laboratory test its oils' values follow."""
    which = program.model.training.get("basis")
    if program.target.key not in ("rs", "bo") or not which or program.model.method == "bundled":
        return ""
    return f"The {program.target.key} curve rests on oils whose basis is {which}."


def description(program: Program) -> list[str]:
    model, target = program.model, program.target
    name = method_name(model.target, model.method)
    lines = [
        f"{label(program, target.column)}, exported from pvtlib.",
        f"Method: {name}. Written by pvtlib {__version__}.",
        *(fitted_range(program, column) for column in program.ranges),
        *(f"{program.header(n)} is optional: {text}." for n, text in program.optional.items()),
    ]
    if isinstance(model.estimator, FormulaRegressor):
        lines.append(f"The formula is {model.estimator.correlation_.equation}")
    lines += filter(None, [basis(program)])
    if model.log_half_width is None:
        return [*lines, "There is no interval: the model was tested on too few oils."]
    return [*lines, "Low to high is the 90 % interval. It is meant for oils in the domain."]
