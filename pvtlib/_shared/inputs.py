"""A log of the data that the library reads, from which a report says what it rests on."""

import hashlib
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

FRAME_NAME = "table"  # of a DataFrame, which has no name of its own

# A file's SHA-256 is under its path. A DataFrame's is under itself, since there may be several.
Log = dict[Path | str, str]
_log: Log | None = None  # until a report begins, so that a command pays for no checksums


def start_log() -> Log:
    """A new log, which from now on gains each file and DataFrame that is read."""
    global _log
    _log = {}
    return _log


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def log_file(path: Path, content: bytes) -> None:
    if _log is not None:
        _log[path.absolute()] = sha256(content)


def log_frame(frame: "pd.DataFrame") -> str:
    """Returns its SHA-256, which is that of its CSV text on any system."""
    checksum = sha256(frame.to_csv(index=False, lineterminator="\n").encode())
    if _log is not None:
        _log[checksum] = checksum
    return checksum
