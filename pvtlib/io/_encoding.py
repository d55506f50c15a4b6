"""The encoding of a text file, which most files do not name."""

import codecs
import io
import re
from itertools import islice
from typing import Any

AS_WINDOWS = "pvtlib-as-windows-1252"  # what to do with bytes that are not UTF-8
_SAMPLE = 50_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RUSSIAN, _IBERIAN = "давлен|плотност|вязкост|температур|скважин", "presión|pressão|óleo|específic"
# Only the right code page makes words of the headers.
_OTHER_CODE_PAGES = {
    "cp1251": ("Windows-1251", _RUSSIAN),
    "cp866": ("DOS Cyrillic", _RUSSIAN),
    "cp850": ("DOS Latin", _IBERIAN),
    "mac_roman": ("Mac Roman", _IBERIAN),
}
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]+")
_WORDS_SAMPLED = 2000
_RUSSIAN_WORD = re.compile(r"[А-ЯЁ]*[а-яё]{2,}|[А-ЯЁ]{3,}")
_COMMONEST, _VOWELS = "оеаинтсрвлк", "аеёиоуыэюя"


def _as_windows(error: Any) -> tuple[str, int]:
    """The five bytes that it leaves undefined stay apart, so that different names do."""
    typed = error.object[error.start : error.end]
    return "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in typed), error.end


codecs.register_error(AS_WINDOWS, _as_windows)


def decoded(content: bytes) -> str:
    return content.decode(encoding_of(content, []), AS_WINDOWS)


def encoding_of(content: bytes, notes: list[str]) -> str:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        stream = io.TextIOWrapper(io.BytesIO(content), "utf-8")
        while stream.read(_SAMPLE):
            pass
    except UnicodeDecodeError:
        return _code_page(content, notes)
    return "utf-8-sig"


def _code_page(content: bytes, notes: list[str]) -> str:
    for name, (title, telltales) in _OTHER_CODE_PAGES.items():
        if re.search(telltales, content[:_SAMPLE].decode(name, "replace").lower()):
            notes.append(f"The file's text is not UTF-8, and was read as {title}.")
            return name
    runs = [found[0] for found in islice(_BEYOND_ASCII.finditer(content), _WORDS_SAMPLED)]
    cure = "If names look wrong, save it as CSV UTF-8 or as xlsx."
    fitting = [name for name in ("cp1251", "cp866") if _is_russian(runs, name)]
    if len(fitting) == 1:
        title = _OTHER_CODE_PAGES[fitting[0]][0]
        notes.append(f"The file's text is not UTF-8, and was read as {title}. {cure}")
        return fitting[0]
    notes.append(f"The file's text is not all UTF-8, so the rest was read as Windows-1252. {cure}")
    return "utf-8-sig"


def _is_russian(runs: list[bytes], code_page: str) -> bool:
    """Western accents come one or two at a time, and Cyrillic letters in whole words. Those of
    another script, read as Cyrillic, lack the vowels and the common letters of Russian."""
    text = b" ".join(set(runs)).decode(code_page, "replace")
    found = [word for word in re.findall(r"[^\W\d_]{3,}", text) if _RUSSIAN_WORD.fullmatch(word)]
    letters = "".join(found).lower()

    def share(of: str) -> float:
        return sum(map(letters.count, of)) / len(letters)

    is_most = len(letters) > 0.6 * len(text.replace(" ", ""))
    return is_most and share(_COMMONEST) >= 0.55 and 0.25 <= share(_VOWELS) <= 0.6
