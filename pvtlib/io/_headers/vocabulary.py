"""The columns that one kind of table may have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from pvtlib.io._headers.terms import Terms, terms_of, words
from pvtlib.units import UNITS, Unit


class Meaning(NamedTuple):
    """Of two headers for one column, the one with less `doubt` is read."""

    name: str
    doubt: int = 0
    terms: Terms = Terms()


def spelled_unit(units: Sequence[Unit], spelling: str) -> Unit | None:
    return next((unit for unit in units if f" {spelling} " in f" {unit.spellings} "), None)


@dataclass(frozen=True)
class Vocabulary:
    """`aliases` are each column's headers: lower case, without spaces or punctuation. The same
    words in another order, abbreviated or translated are understood too.

    `second_choices` are read only if the table has none of the more exact headers. A column with
    no entry in `dimensions` holds names. `example` and `cures` word the errors.
    """

    aliases: Mapping[str, str]
    dimensions: Mapping[str, str]
    example: str
    second_choices: Mapping[str, str] = field(default_factory=dict)
    column_cure: str = '--column "{name}={header}"'
    unit_cure: str = "--unit {name}=UNIT"

    @cached_property
    def _spelled(self) -> dict[str, Meaning]:
        return {
            alias: Meaning(column, doubt)
            for doubt, table in ((1, self.second_choices), (0, self.aliases))
            for column, aliases in table.items()
            for alias in aliases.split()
        }

    @cached_property
    def _reworded(self) -> dict[Terms, Meaning]:
        ideas = ((terms_of([alias]), meaning) for alias, meaning in self._spelled.items())
        return {terms: Meaning(m.name, m.doubt + 2, terms) for terms, m in ideas if terms}

    def meaning(self, parts: Sequence[str]) -> Meaning | None:
        """Of the words of a header, without its unit."""
        return self._spelled.get("".join(parts)) or self._reworded.get(terms_of(parts) or Terms())

    def units(self, name: str) -> tuple[Unit, ...]:
        return UNITS[self.dimensions[name]] if name in self.dimensions else ()

    def find_unit(self, name: str, spelling: str) -> Unit | None:
        return spelled_unit(self.units(name), spelling)

    def typed_unit(self, name: str, text: str) -> Unit | None:
        """Whatever its case, spaces and punctuation."""
        return self.find_unit(name, "".join(words(text)))
