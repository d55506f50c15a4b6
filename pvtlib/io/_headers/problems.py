"""Why a table is refused, and the choices that would let it be read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadingProblem:
    """`columns`, `units` and `constants` are arguments of `read_oils` that would cure it.

    The words HEADER, UNIT and VALUE stand for what only the user can know.
    """

    text: str
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.text

    @property
    def flags(self) -> list[str]:
        """The cure, as arguments of a command."""
        cures = {"--column": self.columns, "--unit": self.units, "--set": self.constants}
        return [
            argument
            for flag, pairs in cures.items()
            for name, value in pairs.items()
            for argument in (flag, f"{name}={value}")
        ]

    @property
    def blanks(self) -> list[str]:
        """The words in the cure that the user must replace."""
        values = {*self.columns.values(), *self.units.values(), *self.constants.values()}
        return [word for word in ("HEADER", "UNIT", "VALUE") if word in values]

    @staticmethod
    def listed(problems: Iterable["ReadingProblem"]) -> str:
        texts = list(dict.fromkeys(map(str, problems)))
        return "\n- ".join([f"it has {len(texts)} problems."] * (len(texts) > 1) + texts)
