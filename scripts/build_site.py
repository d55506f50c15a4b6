"""Build the manual, the stored notebooks and the API reference into one offline site.

The pages are first gathered in a folder laid out as the repository is, so that a relative link
works in both.
"""

import importlib
import inspect
import pkgutil
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

import nbformat

import pvtlib

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
GROUPS = ("start here", "your data", "the publications")
WIDGET = "application/vnd.jupyter.widget-view+json"


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def listed_files(text: str) -> list[str]:
    """The files that the first column of a page's tables links to."""
    return re.findall(r"^\| \[[^]]*\]\((?:\.\./)?([^)]*)\)", text, re.MULTILINE)


def manual_sections() -> dict[str, list[str]]:
    """The pages that are listed under each heading of the README."""
    sections = (section.partition("\n") for section in README.split("\n## ")[1:])
    return {heading: pages for heading, _, text in sections if (pages := listed_files(text))}


def notebooks_in_order() -> list[str]:
    """Those that docs/notebooks.md does not list come last."""
    listed = listed_files((ROOT / "docs" / "notebooks.md").read_text(encoding="utf-8"))
    found = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("notebooks/*.ipynb"))
    return list(dict.fromkeys([*listed, *found]))


def with_home_link(text: str) -> str:
    """The README is the site's first page."""
    return text.replace("](../README.md", "](../index.md")


def copy_notebook(name: str, source: Path) -> str:
    """Without what needs a running kernel. Returns its group."""
    notebook = nbformat.read(ROOT / name, 4)
    notebook.cells = [
        c for c in notebook.cells if "not-in-report" not in c.metadata.get("tags", [])
    ]
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        cell.source = with_home_link(cell.source)
        if "outputs" in cell:
            cell.outputs = [out for out in cell.outputs if WIDGET not in out.get("data", {})]
    write(source / name, nbformat.writes(notebook))
    return notebook.metadata.get("pvtlib", {}).get("group", "more")


def public_modules() -> dict[str, ModuleType]:
    found = (module.name for module in pkgutil.walk_packages(pvtlib.__path__, "pvtlib."))
    return {name: importlib.import_module(name) for name in ("pvtlib", *found) if "._" not in name}


def public_names(module: ModuleType) -> list[str]:
    """Its `__all__`, or else the functions, classes and constants that it defines."""
    definition = r"^(?:def |class |(?=[A-Z][A-Z_\d]*(?::| =)))([A-Za-z]\w*)"
    defined = re.findall(definition, inspect.getsource(module), re.MULTILINE)
    return getattr(module, "__all__", [name for name in defined if hasattr(module, name)])


def api_page(module: ModuleType, children: Iterable[str], described: set[type]) -> str:
    title = module.__name__
    parts = [f"{title}\n{'=' * len(title)}", f".. automodule:: {title}"]
    if listed := "\n".join(f"   {name.rpartition('.')[2]} <{name}>" for name in children):
        parts.append(f".. toctree::\n   :maxdepth: 1\n\n{listed}")
    for name in public_names(module):
        thing = getattr(module, name)
        if inspect.isclass(thing):
            foreign = (b.__name__ for b in thing.__mro__ if not b.__module__.startswith("pvtlib"))
            options = f":members:\n   :undoc-members:\n   :inherited-members: {','.join(foreign)}"
            options += "\n   :no-index:" * (thing in described)  # two packages export it
            described.add(thing)
            parts.append(f".. autoclass:: {name}\n   {options}")
        elif inspect.isroutine(thing):
            parts.append(f".. autofunction:: {name}")
        elif not inspect.ismodule(thing):
            parts.append(f".. py:data:: {name}\n\n   {describe_constant(thing)}")
    return "\n\n".join(parts) + "\n"


def describe_constant(value: object) -> str:
    if isinstance(value, dict):
        return "A dict with the keys " + ", ".join(f"``{key}``" for key in value) + "."
    text = repr(value)
    return f"``{text}``" if len(text) < 200 and "\n" not in text else f"A {type(value).__name__}."


def contents(caption: str, pages: Iterable[str]) -> str:
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n" + "\n".join(pages) + "\n```\n"


def gather(source: Path) -> None:
    for folder in ("docs", "data", "examples", "papermill_params"):
        shutil.copytree(ROOT / folder, source / folder)
    index = README
    for heading, pages in manual_sections().items():
        for name in pages:
            write(source / name, with_home_link((ROOT / name).read_text(encoding="utf-8")))
        index += contents(f'"{heading}"', pages)

    groups = {name: copy_notebook(name, source) for name in notebooks_in_order()}
    for group in dict.fromkeys((*GROUPS, *groups.values())):
        if notebooks := [name for name in groups if groups[name] == group]:
            index += contents(f'"Notebooks: {group}"', notebooks)

    modules, described = public_modules(), set[type]()
    nested = [name for name in modules if name.count(".") > 1]
    for name, module in modules.items():
        children = [child for child in nested if child.rpartition(".")[0] == name]
        write(source / "api" / f"{name}.rst", api_page(module, children, described))
    top = [name for name in modules if name not in nested or name.rpartition(".")[0] not in modules]
    write(source / "index.md", index + contents("API reference", (f"api/{name}" for name in top)))


def build(site: Path) -> int:
    """A failed build leaves the last good site in place."""
    with tempfile.TemporaryDirectory() as folder:
        source, html, cache = (Path(folder, name) for name in ("source", "html", "cache"))
        gather(source)
        options = ["--quiet", "--fail-on-warning", "--conf-dir", ROOT / "docs", "-d", cache]
        status = subprocess.call([sys.executable, "-m", "sphinx", *map(str, options), source, html])
        if status == 0:
            shutil.rmtree(site, ignore_errors=True)
            shutil.copytree(html, site)
            print(f"Open {site / 'index.html'}")
        return status


if __name__ == "__main__":
    sys.exit(build(ROOT / "build" / "docs"))
