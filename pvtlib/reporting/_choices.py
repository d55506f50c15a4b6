"""What a user has chosen in the guided start, kept as a parameter file beside their table."""

import re
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any, Self

import yaml

from pvtlib._shared.files import ParameterLoader, read_bytes, read_yaml, write_bytes, write_text
from pvtlib._shared.workbook import REGIONS
from pvtlib.errors import InputError
from pvtlib.io import ColumnProposal, Preview, ReadingProblem, preview_oils
from pvtlib.learning._problems.question import as_list
from pvtlib.reporting._batch import DEFAULT_NOTEBOOK

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
_READING = ("columns", "units", "constants")
_QUESTION = ("target", "inputs", "formulas")


def tables_in(folder: Path) -> list[Path]:
    """Without the lock files, such as ~$oils.xlsx, that a spreadsheet leaves."""
    files = (path for path in folder.glob("[!.~]*") if path.is_file())
    return sorted(path for path in files if path.suffix.lower() in TABLE_SUFFIXES)


def keep_upload(name: str, content: bytes, folder: Path) -> Path:
    """Under a new name if its own is taken, so that no earlier table or report is lost."""
    path = Path(re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name))
    if path.suffix.lower() not in TABLE_SUFFIXES:
        raise InputError(f"{name} is not a table. Save it as xlsx, xls, ods or CSV.")
    stem = path.stem.strip(".~ ") or "oils"
    taken = {*REGIONS, *(file.stem.casefold() for file in folder.glob("*"))}
    for number in count(1):
        path = folder / f"{stem}{f'-{number}' * (number > 1)}{path.suffix}"
        if path.is_file() and path.read_bytes() == content:
            break
        if path.stem.casefold() not in taken:
            write_bytes(path, content)
            break
    return path


@dataclass
class Choices:
    """`source` is a file in `folder` or a bundled region. `parameters` are the notebook's."""

    source: str
    folder: Path
    parameters: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def recalled(cls, source: str, folder: Path) -> Self:
        """As they were when this table was last studied. One from elsewhere is copied in."""
        path = Path(source)
        if source and source not in REGIONS and path.resolve().parent != folder.resolve():
            source = str(keep_upload(path.name, read_bytes(path), folder))
        choices = cls(source, folder)
        if source and choices.file.is_file():
            choices.parameters = read_yaml(choices.file, ParameterLoader)
        return choices

    @property
    def name(self) -> str:
        """Of the parameter file and the report's folder. Tables that share a stem stay apart."""
        path = Path(self.source)
        others = [table.stem for table in tables_in(self.folder) if table.name != path.name]
        is_shared = path.suffix and path.stem in (*others, *REGIONS)
        return f"{path.stem}_{path.suffix[1:]}" if is_shared else path.stem

    @property
    def file(self) -> Path:
        return self.folder / f"{self.name}.yaml"

    def part(self, name: str) -> dict[str, Any]:
        """The `columns`, `units` or `constants`."""
        if not isinstance(chosen := self.parameters.setdefault(name, {}), dict):
            raise InputError(f"{self.file}: {name} must hold lines of the form `name: value`.")
        return chosen

    @property
    def question(self) -> dict[str, Any]:
        """The user's own `target`, `inputs` and `formulas`."""
        lists = {name: as_list(self.parameters.get(name) or []) for name in ("inputs", "formulas")}
        return {"target": self.parameters.get("target") or "", **lists}

    def preview(self) -> Preview:
        reading: dict[str, Any] = {name: self.part(name) for name in _READING}
        reading["keep"] = [self.question["target"], *self.question["inputs"]]
        return preview_oils(self.source, sheet=self.parameters.get("sheet") or None, **reading)

    def set_target(self, header: str) -> None:
        self.parameters |= {"target": header, "properties": []}
        self.set_input(header, False)

    def set_input(self, header: str, is_on: bool) -> None:
        others = [name for name in self.question["inputs"] if name != header]
        self.parameters["inputs"] = [*others, header] if is_on else others

    def set_formulas(self, text: str) -> None:
        self.parameters["formulas"] = [line.strip() for line in text.splitlines() if line.strip()]

    def read_as(self, column: ColumnProposal, name: str) -> None:
        """Read a column as that standard name, or with "" not at all."""
        columns, units = self.part("columns"), self.part("units")
        for earlier in [key for key, header in columns.items() if header == column.reference]:
            del columns[earlier]
            units.pop(earlier, None)
        units.pop(column.name, None)
        if name:
            columns[name] = column.reference
            units.pop(name, None)
            return
        # Left to itself, its header may be understood in more than one way.
        now, offered = column.name, self.preview().quantity_choices
        for _ in range(3):
            if now:  # a gas's components go together, under the name of what they give
                columns[now if now in offered else "gas_tc_f"] = ""
                now = {c.reference: c.name for c in self.preview().columns}.get(
                    column.reference, ""
                )

    def accept(self, problem: ReadingProblem) -> None:
        self.part("columns").update(problem.columns)
        self.part("units").update(problem.units)

    def set_constant(self, name: str, text: str) -> None:
        self.part("constants")[name] = text.strip()
        if not text.strip():
            del self.part("constants")[name]

    def forget(self, sheet: str = "") -> None:
        """Go back to the reader's own proposals, for that sheet."""
        is_other_sheet = sheet != self.parameters.get("sheet", "")
        for name in (*_READING, "properties", *(_QUESTION if is_other_sheet else ())):
            self.parameters.pop(name, None)
        self.parameters["sheet"] = sheet

    def save(self) -> Path:
        """Write the parameter file, which can be moved together with its table."""
        data = Path(self.source).name
        content = {"notebook": DEFAULT_NOTEBOOK, "data": data, "title": data}
        content |= {k: v for k, v in self.parameters.items() if v not in ("", {}, [])}
        write_text(
            self.file,
            "# To repeat this study: pvtlib run THIS_FILE --out reports\n"
            "# After `make lab`, that command is .venv/bin/pvtlib, in the repository's folder.\n"
            + yaml.safe_dump(content | {"data": data}, allow_unicode=True, sort_keys=False),
        )
        return self.file
