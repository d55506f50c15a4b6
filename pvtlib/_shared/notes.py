"""Notes on a whole table and findings on its rows. Code branches on their kind, not their words."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Self


class Kind(StrEnum):
    OTHER = auto()
    UNUSUAL_VALUE = auto()
    METRIC_UNITS = auto()
    LOST_DIGIT = auto()
    UNKNOWN_BASIS = auto()
    NO_BUBBLE_POINT = auto()
    WARNING = auto()
    FAILED_CHECK = auto()
    UNUSED_MODEL = auto()
    REPAIR = auto()
    LIMIT = auto()


class Note(str):
    """A sentence with a kind. `flags` is an ending that only a user of the command can follow."""

    kind: Kind
    without_flags: str

    def __new__(cls, text: str, kind: Kind = Kind.OTHER, flags: str = "") -> Self:
        note = super().__new__(cls, text + flags)
        note.kind, note.without_flags = kind, text
        return note

    def __str__(self) -> str:
        return self  # so that `str(error)` keeps the kind of an error's message


def kind_of(text: str) -> Kind:
    return text.kind if isinstance(text, Note) else Kind.OTHER


def without_flags(text: str) -> str:
    return text.without_flags if isinstance(text, Note) else text


def prefixed(start: str, text: str) -> Note:
    plain = without_flags(text)
    return Note(start + plain, kind_of(text), text[len(plain) :])


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong with a row. A value that is set aside reads as missing."""

    row: int
    column: str
    reason: str
    set_aside: bool
    kind: str = field(default=Kind.OTHER, compare=False, repr=False)

    def __str__(self) -> str:
        return f"row {self.row}{' set aside' if self.set_aside else ''}: {self.reason}"
