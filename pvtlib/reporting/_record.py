"""What it takes to repeat a report: its parameters, and the checksums of the data that it read."""

import hashlib
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pvtlib._shared.files import to_json
from pvtlib._shared.inputs import FRAME_NAME, log_frame, sha256, start_log
from pvtlib._shared.text import count
from pvtlib._shared.workbook import PACKAGE, WORKBOOK, locate_data

_BUNDLED = WORKBOOK / "data"


class Record:
    """Begins once the parameters are set, and hears of all that the library reads from then on."""

    def __init__(self, namespace: dict[str, Any], names: list[str]) -> None:
        self.namespace, self.names = namespace, names
        self._log = start_log()
        self._take_parameters()

    def _take_parameters(self) -> None:
        """Now and not at the end, since a later cell may reuse a name."""
        given = {name: self.namespace[name] for name in self.names if name in self.namespace}
        given.pop("out", None)  # where a report goes is no part of it
        self._parameters = {name: plain(_portable(value)) for name, value in given.items()}
        frames = {n: log_frame(v) for n, v in given.items() if isinstance(v, pd.DataFrame)}
        self._files = [Path(v).absolute() for v in given.values() if _is_file(v)]
        self._table: Path | str | None = frames.get("data")
        if isinstance(given.get("data"), str | Path):
            self._table = locate_data(given["data"]).absolute()

    def to_dict(self) -> dict[str, Any]:
        """The `input` and the `parameters` of metrics.json."""
        # In JupyterLab the parameters cell may have been run again, which declares them anew.
        if set(self.names) <= set(self.namespace.get("__annotations__", ())):
            self._take_parameters()
        for path in self._files:
            if path not in self._log and path.suffix != ".ipynb":  # opened by other means
                with suppress(OSError), path.open("rb") as file:
                    self._log[path] = hashlib.file_digest(file, "sha256").hexdigest()
        files = [self._entry(source) for source in self._log if not _is_code(source)]
        return {"input": self._whole(files) | {"files": files}, "parameters": self._parameters}

    def _entry(self, source: Path | str) -> dict[str, str]:
        if not isinstance(source, Path):
            name = FRAME_NAME
        elif source.is_relative_to(_BUNDLED):
            name = source.relative_to(_BUNDLED).as_posix()
        else:
            name = source.name
        return {"name": name, "sha256": self._log[source]}

    def _whole(self, files: list[dict[str, str]]) -> dict[str, str]:
        """One name and one checksum for the report's data."""
        if self._table is not None and self._table in self._log:
            return self._entry(self._table)
        if not files:
            return {"name": "the parameters", "sha256": sha256(to_json(self._parameters).encode())}
        if len(files) == 1:
            return files[0]
        checksums = "".join(sorted(f"{file['sha256']}\n" for file in files))
        name = f"{files[0]['name']} and {count(len(files) - 1, 'more file')}"
        return {"name": name, "sha256": sha256(checksums.encode())}


def _is_file(value: object) -> bool:
    # Unlike Path's, this test does not fail on a long text.
    return isinstance(value, str | Path) and os.path.isfile(value)  # noqa: PTH113


def _is_code(source: Path | str) -> bool:
    """Such as a bundled model, for which the version speaks."""
    is_ours = isinstance(source, Path) and source.is_relative_to(PACKAGE)
    return is_ours and not Path(source).is_relative_to(_BUNDLED)


def _portable(value: Any) -> Any:
    """A parameter as it can be shared: a file by its name, and never by where it lies."""
    if isinstance(value, pd.DataFrame):
        return FRAME_NAME
    if isinstance(value, Mapping):
        return {name: _portable(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_portable(item) for item in value]
    if isinstance(value, str | Path):
        is_local = Path(value).is_absolute() and os.path.lexists(value)
        return Path(value).name if is_local else str(value)
    if isinstance(value, np.generic | np.ndarray):
        return _portable(value.tolist())
    return value if isinstance(value, int | float | None) else f"a {type(value).__name__}"


def plain(value: Any) -> Any:
    """As JSON can hold it, with null for a number that is missing."""
    if hasattr(value, "items"):
        return {str(name): plain(item) for name, item in value.items()}
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
