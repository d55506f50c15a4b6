"""Moving a finished draft into the folder of a study or a report: all of it, or nothing."""

import json
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from pvtlib._shared.files import draft_folder, refuse_to_overwrite
from pvtlib.errors import InputError

_OURS = ("models/**/*.json", "figures/*.svg", "*.csv", "equations.*")


def metrics_in(folder: Path) -> dict[str, Any]:
    try:
        content = json.loads((folder / "metrics.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return content if isinstance(content, dict) else {}


def publish(draft: Path, out: Path, inputs: list[Path]) -> None:
    moves = {path: out / path.relative_to(draft) for path in draft.rglob("*") if path.is_file()}
    # An earlier report's files must not pass for this one's. Other files are the user's own.
    earlier = [name for part in ("models", "files") for name in metrics_in(out).get(part) or []]
    ours = (path for pattern in _OURS for path in out.glob(pattern))
    stale = [path for path in ours if path.relative_to(out).as_posix() in earlier]
    for target in moves.values():
        refuse_to_overwrite(target, *inputs)
        if target.is_dir():
            raise InputError(f"{target} is a folder, and the report needs that name.")
    _all_or_nothing({**dict.fromkeys(stale), **{new: old for old, new in moves.items()}}, out)


def _all_or_nothing(changes: Mapping[Path, Path | None], out: Path) -> None:
    """Move each source onto its target, or delete a target that has none. If one cannot be
    changed, as on Windows while Excel has it open, the others are put back."""
    folders = {folder for target in changes for folder in target.parents if not folder.exists()}
    changed: list[Path] = []
    with draft_folder(out) as spare:
        copies = {path: spare / str(i) for i, path in enumerate(changes) if path.exists()}
        try:
            for target, copy in copies.items():
                shutil.copy2(target, copy)
            for target, source in changes.items():
                changed.append(target)
                if source:
                    target.parent.mkdir(parents=True, exist_ok=True)
                    source.replace(target)
                else:
                    target.unlink()
        except BaseException as error:
            for path in changed:
                with suppress(OSError):  # the locked one, which has not changed
                    copies[path].replace(path) if path in copies else path.unlink()
            for folder in sorted(folders, reverse=True):
                with suppress(OSError):
                    folder.rmdir()
            if not isinstance(error, OSError):
                raise
            raise InputError(
                f"{target} cannot be written: {error.strerror}. If another program, such as "
                f"Excel, has it open, close it and run again. Nothing in {out} has changed."
            ) from None
