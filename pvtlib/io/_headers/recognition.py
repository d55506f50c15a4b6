"""Which quantity a header names, and in which unit."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import TypeVar

from pvtlib.io._files.numbers import NumberStyle
from pvtlib.io._headers.terms import Terms, spaced_words, terms_of, words
from pvtlib.io._headers.vocabulary import Meaning, Vocabulary
from pvtlib.units import DENSITY_UNITS, UNITS, Unit

_LONGEST_HEADER = 200
_MOST_WORDS = 20
_ALL_SPELLINGS = {
    spelling
    for units in (*UNITS.values(), *DENSITY_UNITS.values())
    for unit in units
    for spelling in unit.spellings.split()
}
# What units are made of, so that one that we do not know is still seen to be a unit.
_UNIT_PART = re.compile(
    r"x?\d+(e\d*)?|per|micro|milli|kilo|mega|"
    r"([kmcdnuμg]?(g|m|s|l|n|pa|bar|psi|st|p|t|mol)|mm?(scf|cf|stb|bbl)|kgf|lb[mfs]?|ft|in|sec|"
    r"hg|h2o|torr|dyn|dynes?|ksi|psf|sm|scf|stb|bbl|gal|ppg|ppm|pct|ton|tonne|oz|slug|hr?|atm|"
    r"ssu|sus|ssf|sfs|saybolt|redwood|engler|stokes?|poise|reyn|baume|reaumur|"
    r"[кмс]?(г|м|т|па|с|л)|рт|ст){1,3}\d?"
)
_OPENS_UNIT = re.compile(r"[(\[{,°]")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{3})(?=[A-Z])")
_FOOTNOTE = re.compile(r"[(\[⁽（]\s*(?:[1-9A-E¹²³⁴-⁹](?:\s*,\s*[1-9A-E])*)\s*[)\]⁾）]")
_FOOTNOTED = "its footnote is not read, so check its unit and basis"
_OPERATOR = re.compile(r"[/*×+^]| - ")


@dataclass(frozen=True)
class Column:
    """How one column of the user's table was read. `unit` is None until it is known."""

    position: int
    header: str
    name: str
    unit: Unit | None = None
    unknown_unit: str = ""
    second_choice: bool = False
    assumptions: tuple[str, ...] = ()
    doubt: int = 0
    terms: Terms = frozenset()

    def assuming(self, assumption: str) -> "Column":
        return replace(self, assumptions=(*self.assumptions, assumption))


_Read = TypeVar("_Read", Column, Column | None)


def is_unit(text: str) -> bool:
    return "".join(words(text)) in _ALL_SPELLINGS


def is_surely_unit(text: str) -> bool:
    """In a row of values, "atm" may be the pressure of a residual oil."""
    return is_unit(text) and text.lower() != "atm"


def may_be_unit(text: str) -> bool:
    """Also one that we do not know."""
    parts = words(text)
    has_known = any(len(part) > 2 and part in _ALL_SPELLINGS for part in parts)
    is_missing = NumberStyle().parse(text) is not None
    return not is_missing and (is_unit(text) or has_known or _looks_like_a_unit(parts))


def agrees(unit: Unit, meant: Unit) -> bool:
    """A bare psi agrees with psia and with psig."""
    return unit.name == meant.name or (unit.ambiguous and unit.factor == meant.factor)


def recognise(vocabulary: Vocabulary, position: int, header: str) -> Column | None:
    """Read a header as words and symbols that name one quantity, with a unit anywhere among them.

    A single unknown word is enough to leave it unread, unless it stands where a unit would.
    """
    return _past_footnotes(partial(_recognised, vocabulary, position), header)


def _past_footnotes(read: Callable[[str], _Read], header: str) -> _Read:
    """A mark such as (2) is dropped only if the header needs that: (C) may be its unit."""
    column = read(header)
    if (column and not column.unknown_unit) or not _FOOTNOTE.search(header):
        return column
    unmarked = read(_FOOTNOTE.sub(" ", header).strip())
    return replace(unmarked, header=header).assuming(_FOOTNOTED) if unmarked else column


def _recognised(vocabulary: Vocabulary, position: int, header: str) -> Column | None:
    spaced = spaced_words(header) if len(header) <= _LONGEST_HEADER else []
    if not 0 < len(spaced) <= _MOST_WORDS:
        return None
    parts = [word for _, word in spaced]

    def named(start: int, end: int) -> Meaning | None:
        rest = spaced[:start] + spaced[end:]
        return None if _is_arithmetic(rest) else vocabulary.meaning([word for _, word in rest])

    def column(meaning: Meaning, unit: Unit | None = None, unknown: str = "") -> Column:
        name, doubt, terms = meaning
        # After a pressure or its unit, g is not the gas.
        if parts[-1] == "g" and "gas" in terms and vocabulary.dimensions.get(name) == "pressure":
            terms |= {"gauge"}
        if "gauge" in terms and not unknown:
            factor = unit.factor if unit else 1
            unit = next(
                (u for u in vocabulary.units(name) if u.offset and u.factor == factor), None
            )
            unknown = "" if unit else "gauge"
        return Column(position, header, name, unit, unknown, doubt > 0, (), doubt, terms)

    for start, end in _places_for_a_unit(spaced):
        spelling = _spelling(parts[start:end])
        if (not spelling or spelling in _ALL_SPELLINGS) and (meaning := named(start, end)):
            unit = vocabulary.find_unit(meaning.name, spelling)
            if unit or not spelling:
                return column(meaning, unit)
    for start in range(len(parts) - 1, 0, -1):
        is_marked = re.search(r"[(\[{,]", spaced[start][0])
        if (is_marked or _looks_like_a_unit(parts[start:])) and (found := named(start, len(parts))):
            if vocabulary.units(found.name):
                return column(found, unknown=_as_typed(header, start))
            break
    parted = _CAMEL_CASE.sub(" ", header)
    if parted != header and (other := _recognised(vocabulary, position, parted)):
        return replace(other, header=header)
    return None


def read_as(vocabulary: Vocabulary, position: int, header: str, name: str) -> Column:
    """A column whose quantity the user has named. Its header may still give the unit."""
    return _past_footnotes(partial(_named, vocabulary, position, name), header)


def _named(vocabulary: Vocabulary, position: int, name: str, header: str) -> Column:
    spaced = spaced_words(header)[-_MOST_WORDS:]
    parts, column = [word for _, word in spaced], Column(position, header, name)
    known = recognise(vocabulary, position, header)
    column = replace(column, terms=known.terms if known else Terms())
    if not vocabulary.units(name):
        return column
    if known and known.unit in vocabulary.units(name):
        return replace(column, unit=known.unit)
    for start in range(1, len(parts)):
        if unit := vocabulary.find_unit(name, _spelling(parts[start:])):
            return replace(column, unit=unit)
        is_word = terms_of(parts[start : start + 1]) is not None
        # As in "Pb 2 (psia)", where the number is not part of the unit.
        is_label = parts[start].isdigit() and any(
            _OPENS_UNIT.search(m) for m, _ in spaced[start + 1 : start + 2]
        )
        if _looks_like_a_unit(parts[start:]) and not is_word and not is_label:
            return replace(column, unknown_unit=_as_typed(header, start))
    is_all_name = (
        known and not known.unknown_unit and vocabulary.units(known.name) == vocabulary.units(name)
    )
    for start in range(1, len(parts)):
        if re.search(r"[(\[{,]", spaced[start][0]) and not is_all_name:
            return replace(column, unknown_unit=_as_typed(header, start))
    if known and known.unit:  # a unit of some other quantity
        return replace(column, unknown_unit=known.unit.name)
    return column


def known_names(
    vocabulary: Vocabulary, headers: Iterable[str], chosen: Mapping[str, str]
) -> list[str]:
    named = {header.strip(): name for name, header in chosen.items() if header}
    found = (named.get(text.strip()) or recognise(vocabulary, 0, text) for text in headers if text)
    return [each if isinstance(each, str) else each.name for each in found if each]


def count_quantities(
    vocabulary: Vocabulary, headers: Iterable[str], chosen: Mapping[str, str]
) -> int:
    """How many different ones the headers name. A well's name is none."""
    return len(set(known_names(vocabulary, headers, chosen)) & set(vocabulary.dimensions))


def _spelling(parts: list[str]) -> str:
    """As `Unit.spellings` has it, whether typed m3/m3 or m3_per_m3."""
    return "".join(part for i, part in enumerate(parts) if not i or part != "per")


def _places_for_a_unit(spaced: list[tuple[str, str]]) -> Iterator[tuple[int, int]]:
    """Likeliest first. A bracket or a degree sign comes before all: "T (°R)" is not "Tr"."""
    count = len(spaced)
    yield from ((i, count) for i in range(1, count) if _OPENS_UNIT.search(spaced[i][0]))
    yield count, count
    yield from ((i, count) for i in range(count - 1, 0, -1))
    for start in range(count - 1):
        for end in range(count - 1, start, -1):
            # A lone letter before the name is more likely part of it, as in K_T.
            if end > start + 1 or len(spaced[start][1]) > 1 or _OPENS_UNIT.search(spaced[start][0]):
                yield start, end


def _is_arithmetic(spaced: list[tuple[str, str]]) -> bool:
    """As in Bo/Pb. Gas/oil is a name."""
    return any(
        _OPERATOR.search(mark)
        and terms_of([before]) not in ({"gas"}, {"standard"})
        and not word.startswith("60")
        and (mark != " - " or word == "pb")
        for (_, before), (mark, word) in pairwise(spaced)
    )


def _looks_like_a_unit(parts: list[str]) -> bool:
    text = "".join(parts)
    if len(text) < 2 or text.isdigit() or re.fullmatch(r"\D\d+|\d+\D", text):
        return False
    return text in _ALL_SPELLINGS or all(map(_UNIT_PART.fullmatch, parts))


def _as_typed(header: str, start: int) -> str:
    """The header from one of its words on."""
    cut = next(i for i in range(len(header) + 1) if len(words(header[: i + 1])) > start)
    return header[cut:].strip(" ()[]{}")
