"""Reading and writing files so that nothing is lost or left half written."""

import codecs
import io
import json
import math
import re
import shutil
import uuid
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import yaml

from pvtlib._shared.inputs import log_file
from pvtlib.errors import InputError

MOST_BYTES = 200_000_000
EXPONENT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$")  # YAML alone wants 1.0e+5
_MOST_ALIASES = 20  # nested ones expand exponentially
_MOST_DIGITS = 18
_LONGEST_YAML, _MOST_YAML_ITEMS, _DEEPEST_YAML = 1_000_000, 30_000, 50
# How the formats that are mistaken for ours begin.
_OTHER_FORMATS = {
    "a PDF": rb"%PDF-",
    "a web page (HTML)": rb"(?i)mime-version:|<(!doctype html|html|meta|table)\b",
    "XML": rb"<\?xml",
}
_Stored = TypeVar("_Stored")


def read_bytes(path: Path) -> bytes:
    try:
        size, content = path.stat().st_size, io.BytesIO()
        with path.open("rb") as file:
            # In blocks, since a pipe does not say how long it is.
            while size <= MOST_BYTES and content.write(file.read(1 << 20)):
                size = content.tell()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if size > MOST_BYTES:
        raise InputError(
            f"{path} is over the limit of {MOST_BYTES // 10**6} MB. Split it into parts."
        )
    whole = content.getvalue()
    log_file(path, whole)
    return whole


def other_format(start: bytes) -> str:
    """What a file that begins so is, in words, if it is of a format that we do not read."""
    start = start[:1000].removeprefix(codecs.BOM_UTF8).lstrip()
    return next((name for name, mark in _OTHER_FORMATS.items() if re.match(mark, start)), "")


class _StrictLoader(yaml.SafeLoader):
    """Safe, and refuses a repeated key, of which YAML would silently keep the last."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        keys = Counter(key.value for key, _ in node.value if isinstance(key.value, str))
        for key, times in keys.items():
            if times > 1:
                raise ValueError(f"{key} is given twice")
        return super().construct_mapping(node, deep)

    def construct_whole_number(self, node: Any) -> int:
        _finite(str(number := self.construct_yaml_int(node)))
        return number


_StrictLoader.add_constructor("tag:yaml.org,2002:int", _StrictLoader.construct_whole_number)


class ParameterLoader(_StrictLoader):
    """Reads 1e5 as a number. A date stays text, as it does under papermill."""


ParameterLoader.add_implicit_resolver("tag:yaml.org,2002:float", EXPONENT, list("+-.0123456789"))
ParameterLoader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def read_yaml(path: Path, loader: type[_StrictLoader] = _StrictLoader) -> dict[str, Any]:
    text = _yaml_text(read_bytes(path))
    try:
        _check_yaml_size(text)
        content = yaml.load(text, loader)
    except InputError as error:
        raise InputError(f"{path} cannot be used: {error}.") from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of the form `name: value`.")
    return content


def _yaml_text(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:  # as older Windows editors save it
        return content.decode("cp1252", "replace")


def _check_yaml_size(text: str) -> None:
    """As it is parsed, which is slow, and before anything is built from it."""
    if len(text) > _LONGEST_YAML:
        raise InputError(f"it has more than {_LONGEST_YAML:,} characters")
    aliases = depth = 0
    for items, event in enumerate(yaml.parse(text)):
        aliases += isinstance(event, yaml.AliasEvent)
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        for count, most, noun in (
            (aliases, _MOST_ALIASES, "aliases"),
            (depth, _DEEPEST_YAML, "levels of nesting"),
            (items, _MOST_YAML_ITEMS, "names and values"),
        ):
            if count > most:
                raise InputError(f"it has more than {most:,} {noun}")


def read_versioned(
    path: Path, tag: str, noun: str, hint: str, loaders: Mapping[int, Callable[[Any], _Stored]]
) -> _Stored:
    """A JSON file of ours, through the loader of its format version."""
    raw = read_bytes(path)
    try:
        content = json.loads(raw, parse_float=_finite, parse_int=_whole, parse_constant=_finite)
    except InputError as error:
        raise InputError(f"{path} is damaged: {error}.") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path} is not a {noun} file, or is cut short: it is not JSON.") from None
    if not isinstance(content, dict) or content.get("format") != tag:
        raise InputError(f"{path} is not a pvtlib {noun}. {hint}")
    version = content.get("format_version")
    if version not in list(loaders):
        raise InputError(
            f"{path} has format version {version}, and this pvtlib reads up to {max(loaders)}. "
            "Upgrade to a newer release."
        )
    try:
        return loaders[content["format_version"]](content)
    except InputError as error:
        raise InputError(f"{path} cannot be used: {error}") from None
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"{path} is damaged ({type(error).__name__}: {error}).") from None


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise InputError(f"it holds a number that is out of range ({text[:20]})")
    return value


def _whole(text: str) -> float:
    """NumPy takes a longer integer for an object, and not for a number."""
    return int(text) if len(text) <= _MOST_DIGITS else _finite(text)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode())


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """What is written replaces the file in one step at the end, or not at all."""
    draft = path.parent / f".pvtlib-{uuid.uuid4().hex}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


@contextmanager
def draft_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder that is removed afterwards. `tempfile`'s would be private, and on Windows
    so would every file that was moved out of it."""
    draft = parent.resolve() / f".{uuid.uuid4().hex[:8]}.draft"
    try:
        draft.mkdir(parents=True)
    except OSError as error:
        raise InputError(f"The folder {parent} cannot be written: {error.strerror}.") from None
    try:
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def to_json(content: Any) -> str:
    return json.dumps(content, indent=1, allow_nan=False) + "\n"


def names_a_workbook(output: Path) -> bool:
    """Whether to write xlsx. Text under another spreadsheet's name would not open."""
    if (ending := output.suffix.lower()) in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise InputError(f"{output}: {ending} cannot be written. Give a .xlsx or a .csv name.")
    return ending == ".xlsx"


def refuse_to_overwrite(output: Path, *inputs: Path) -> None:
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"{output} is an input and would be overwritten. Choose another name.")
