"""Checking a notebook's parameters against the annotations in its parameters cell."""

import ast
import inspect
import os
from collections.abc import Mapping
from contextlib import suppress
from difflib import get_close_matches
from itertools import dropwhile, takewhile
from typing import Any

from IPython import get_ipython
from IPython.core.inputtransformer2 import TransformerManager

from pvtlib._shared.files import EXPONENT
from pvtlib.errors import InputError, unknown_name
from pvtlib.reporting._kernel import ALREADY_CHECKED

# What each annotation takes from YAML, which has no tuples. Any other annotation takes anything.
_TAKES: dict[str, list[type]] = {kind.__name__: [kind] for kind in (bool, dict, int, list, str)}
_TAKES |= {"float": [float, int], "tuple": [list], "none": [type(None)]}


def check_parameters(namespace: dict[str, Any]) -> None:
    """Check a notebook's parameters, in the cell after them. `start_page` does this too.

    Papermill alone only warns of a misspelt name, never looks at a type, and passes `1e5` as text,
    which becomes a number here. A value that no parameter file could hold, such as a DataFrame, is
    left alone.

    Parameters
    ----------
    namespace : dict
        The notebook's `globals()`.

    Examples
    --------
    >>> from pvtlib import reporting
    >>> reporting.check_parameters(globals())  # doctest: +SKIP
    """
    declared = namespace.get("__annotations__", {})
    # Variables stand in the order of their making: these run from the parameters to the imports.
    names = dropwhile(lambda name: name not in declared, list(namespace))
    for name in takewhile(lambda name: name not in ("check_parameters", "start_page"), names):
        if not isinstance(value := namespace[name], str | int | float | list | dict | None):
            continue
        if name in declared:
            namespace[name] = _checked(name, value, inspect.formatannotation(declared[name]))
        elif _is_plain_papermill() and name[0] != "_" and get_close_matches(name, declared):
            cure = f"If {name} is a variable of your own, give it a type, as the parameters have."
            raise InputError(f"{unknown_name('parameter', name, declared)} {cure}")
    declared.clear()  # later cells may reuse the names, until the parameters cell runs again


def _is_plain_papermill() -> bool:
    """Unlike JupyterLab, it tells the kernel that nobody is at the keyboard."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent().get("content", {}) if kernel else {}
    return request.get("allow_stdin") is False and ALREADY_CHECKED not in os.environ


def declared_in(parameters_cell: str) -> dict[str, str]:
    """Each name that the cell sets, with its annotation or else "object"."""
    nodes = list(ast.walk(ast.parse(TransformerManager().transform_cell(parameters_cell))))
    names = (n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    typed = (node for node in nodes if isinstance(node, ast.AnnAssign))
    annotations = {ast.unparse(line.target): ast.unparse(line.annotation) for line in typed}
    return {name: annotations.get(name, "object") for name in names}


def check_values(parameters_cell: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values as the notebook should get them. One that declares nothing takes any."""
    declared = declared_in(parameters_cell) or dict.fromkeys(values, "object")
    if unknown := [name for name in values if name not in declared]:
        raise unknown_name("parameter", unknown[0], declared)
    return {name: _checked(name, value, declared[name]) for name, value in values.items()}


def _checked(name: str, value: Any, annotation: str) -> Any:
    try:
        return _conformed(value, ast.parse(annotation.strip("'"), mode="eval").body)
    except SyntaxError:  # an annotation may be any remark
        return value
    except ValueError:
        listed = isinstance(value, str) and value.lstrip().startswith(("[", "{"))
        hint = " Papermill's -p passes it as text: use -y or a YAML file." if listed else ""
        hint = " Put it in quotes." if annotation == "str" else hint
        raise InputError(f"Parameter {name!r} must be {annotation}, not {value!r}.{hint}") from None


def _conformed(value: Any, annotation: ast.expr) -> Any:
    """The value, with 1e5 as the kind of number that is asked for. A misfit is a ValueError."""
    kind, inner = _parts(annotation)
    if kind in ("union", "optional"):
        for choice in inner + [ast.Constant(None)] * (kind == "optional"):
            with suppress(ValueError):
                return _conformed(value, choice)
        raise ValueError
    if kind in ("float", "int") and isinstance(value, str) and EXPONENT.match(value):
        value = float(value)
    if kind == "int" and isinstance(value, float) and value.is_integer():
        return int(value)
    if kind not in _TAKES or not any(type(value) in types for types in _TAKES.values()):
        return value
    if type(value) not in _TAKES[kind]:
        raise ValueError
    if kind == "dict" and len(inner) == 2:
        return {_conformed(k, inner[0]): _conformed(v, inner[1]) for k, v in value.items()}
    if kind in ("list", "tuple") and inner:
        if kind == "list" or ast.unparse(inner[-1]) == "...":
            inner = inner[:1] * len(value)
        return [_conformed(item, part) for item, part in zip(value, inner, strict=True)]
    return value


def _parts(annotation: ast.expr) -> tuple[str, list[ast.expr]]:
    """Of `typing.Dict[str, int]`: "dict", and the two annotations in its brackets."""
    match annotation:
        case ast.BinOp(left, ast.BitOr(), right):
            return "union", [left, right]
        case ast.Subscript(outer, ast.Tuple(inner)):
            return _parts(outer)[0], inner
        case ast.Subscript(outer, only):
            return _parts(outer)[0], [only]
    return ast.unparse(annotation).removeprefix("typing.").lower(), []
