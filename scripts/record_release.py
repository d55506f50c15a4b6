"""Print what a program may rely on: public names, their arguments, flags and notebook parameters.

At a release, keep the output as tests/fixtures/interface_N.json. A test holds every later version
to it.
"""

import argparse
import dataclasses
import inspect
import json
import pkgutil
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from papermill import inspect_notebook

import pvtlib
from pvtlib.cli import _parser


def arguments_of(thing: Any) -> list[str] | None:
    """With "=" after each that is optional, and "*" before those that are given only by name.
    None for what cannot be called."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    texts = []
    for parameter in parameters:
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in texts:
            texts.append("*")
        stars = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}.get(parameter.kind.name, "")
        texts.append(stars + parameter.name + ("" if parameter.default is parameter.empty else "="))
    return texts


def public_names() -> Iterator[tuple[str, Any]]:
    found = (module.name for module in pkgutil.walk_packages(pvtlib.__path__, "pvtlib."))
    for path in ["pvtlib", *(name for name in found if "._" not in name)]:
        module = import_module(path)
        own = [n for n, v in vars(module).items() if n.isupper() or _home(v) == path]
        for name in getattr(module, "__all__", [name for name in own if name[0] != "_"]):
            yield f"{path}.{name}", (thing := getattr(module, name))
            if inspect.isclass(thing):
                for member in _members(thing):
                    yield f"{path}.{name}.{member}", getattr(thing, member, None)


def _home(thing: Any) -> str:
    return getattr(thing, "__module__", "")


def _members(kind: type) -> list[str]:
    ours = (base for base in kind.__mro__ if _home(base).startswith("pvtlib"))
    names = [name for base in ours for name in vars(base)]
    if dataclasses.is_dataclass(kind):
        names += [field.name for field in dataclasses.fields(kind)]
    # scikit-learn adds the set_fit_request and such.
    return sorted({n for n in names if n[0] != "_" and not n.endswith("_request")})


def flags() -> Iterator[tuple[str, bool]]:
    """Each command's flags, and whether it is required."""
    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in commands.choices.items():
        for action in parser._actions:
            for flag in action.option_strings or [action.dest]:
                yield f"{command} {flag}", action.required


def interface() -> dict[str, dict[str, Any]]:
    notebooks = sorted((Path(pvtlib.__file__).parents[1] / "notebooks").glob("*.ipynb"))
    return {
        "names": {name: arguments_of(thing) for name, thing in public_names()},
        "flags": dict(flags()),
        "notebooks": {path.stem: list(inspect_notebook(path)) for path in notebooks},
    }


if __name__ == "__main__":
    parts = []
    for part, entries in interface().items():  # an entry to a line
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        parts.append(f'"{part}": {{\n' + ",\n".join(lines) + "\n}")
    print("{\n" + ",\n".join(parts) + "\n}")
