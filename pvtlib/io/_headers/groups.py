"""Headers in several rows: the halves of one, or a group's heading over those of its columns."""

import re
from itertools import zip_longest

from pvtlib.io._headers.recognition import is_unit, recognise
from pvtlib.io._headers.terms import terms_of, words
from pvtlib.io._headers.vocabulary import Vocabulary

_WATER = re.compile(r"\b(water|brine|agua|salmuera|salmoura|вод[аы])\b")
_GAS = re.compile(r"(свойства )?(gas|газа?)( properties| phase| data)?|propr?iedades d\w+ gas")
_CALCULATED = re.compile(
    r"\b(calc|predict|estima|correla|model|simula|eos\b|расчет|standing|glaso|va[sz]quez|beggs|"
    r"marhoun|petrosky|lasater)"
)
_GIVEN = re.compile(r"input|target|entrada|measur|medid|исходн")
_OF_ANY_FLUID = {"viscosity", "kinematic", "density", "compressibility", "volume", "factor"}
_NEVER_CALCULATED = {"api", "gravity", "temperature", "well", "sample"}
_MOST_WORDS = 5
_NAME_AND_UNIT = re.compile(r"(.*?)\s*[(\[,]\s*(.+?)[)\]]?", re.S)


def _names_water(group: str) -> bool:
    return bool(_WATER.search(" ".join(words(group))))


def _is_no_group(text: str) -> bool:
    """But a title, or a label such as "Model:"."""
    return len(words(text)) > _MOST_WORDS or text.endswith(":")


def disowns(vocabulary: Vocabulary, group: str, header: str) -> bool:
    """Whether the group says that the column is no measurement of the oil, as "Water" does."""
    text, column = " ".join(words(group)), recognise(vocabulary, 0, header)
    if column is None or not column.terms or _is_no_group(group):
        return False
    if _names_water(group) or _GAS.fullmatch(text):
        return column.terms - {"formation"} <= _OF_ANY_FLUID
    is_result = not column.terms & _NEVER_CALCULATED and column.name != "pressure_psia"
    return bool(is_result and _CALCULATED.search(text) and not _GIVEN.search(text))


def over_their_columns(vocabulary: Vocabulary, upper: list[str], lower: list[str]) -> list[str]:
    """A CSV file keeps a group's heading only over its first column. But a blank may also lie over
    a header of one line, so the heading is carried on only where the header calls for it."""
    tops, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        group = top or group * bool(bottom)
        both = recognise(vocabulary, 0, _together(vocabulary, group, bottom))
        is_carried = (
            disowns(vocabulary, group, bottom)
            or lower.count(bottom) > 1
            or (both and ("separator" in both.terms or not recognise(vocabulary, 0, bottom)))
        )
        tops.append(top or group * bool(is_carried and not (both and both.unknown_unit)))
    return tops


def joined(
    vocabulary: Vocabulary, upper: list[str], lower: list[str], plain: list[str], named: set[str]
) -> list[str]:
    """Each header with its other half, where that is understood or tells two headers apart."""
    headers = []
    for top, bottom, alone in zip_longest(upper, lower, plain, fillvalue=""):
        both = _as_one(top, bottom)
        both = both if both in named else _together(vocabulary, top, bottom)
        is_needed = (
            recognise(vocabulary, 0, both)
            or (bottom and plain is not lower and not recognise(vocabulary, 0, alone))
            or max(upper.count(top) * (plain is not lower), lower.count(bottom)) > 1
            or terms_of(words(top))
            or _names_water(top)
            or disowns(vocabulary, top, bottom)
        )
        is_kept = not bottom or (alone in named and plain.count(alone) == 1)
        headers.append(both if is_needed and not is_kept else alone)
    return headers


def _as_one(top: str, bottom: str) -> str:
    return f"{top} {bottom}".strip() if top != bottom else top


def _together(vocabulary: Vocabulary, top: str, bottom: str) -> str:
    """A group's unit holds for its columns, as in "Pressures (psig)" over "Bubble point"."""
    both = _as_one(top, bottom)
    parts, column = _NAME_AND_UNIT.fullmatch(top), recognise(vocabulary, 0, both)
    if not parts or not is_unit(parts[2]) or both == top or (column and not column.unknown_unit):
        return both
    name, unit = parts.groups()
    if terms_of(words(name)) or _names_water(name):
        return f"{name} {bottom} ({unit})"
    own = recognise(vocabulary, 0, f"{bottom} ({unit})")
    return own.header if own and own.unit and not disowns(vocabulary, name, bottom) else both
