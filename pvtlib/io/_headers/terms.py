"""The words and symbols that headers are made of, and the ideas that each stands for."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache

Terms = frozenset[str]

# English, then Spanish and Portuguese, then Russian. A star stands for any ending.
_WORDS = {
    "pressure": "pressure pressures press pres presion pressao давлен*",
    "temperature": "temperature temperatures temp temperatura температур*",
    "gravity": "gravity grav gravedad gravidade gamma γ",
    "specific": "specific spec relative rel especifica especifico relativa относит* удельн*",
    "specific gravity": "sg spgr spgrav spg ge pesoespecifico",
    "density": "density dens den rho ρ densidad densidade плотност*",
    "specific density": "dr",
    "mass": "massa",
    "viscosity": "viscosity visc visco vis mu miu μ viscosidad viscosidade вязкост*",
    "kinematic": "kinematic kin cinematica кинематич*",
    "compressibility": "compressibility compr compresibilidad compressibilidade сжимаемост*",
    "ratio": "ratio relacion razon razao",
    "gas oil ratio": "gor rgp rga rgo гф",
    "solution": "solution soln sol dissolved solucion disuelto solucao dissolvido растворен*",
    "solubility": "solubility solubilidad solubilidade газосодержан*",
    "volume": "volume vol volumetric volumen volumetrico объемн*",
    "factor": "factor fator coefficient coeficiente коэф* фактор",
    "formation": "formation formacion formacao",
    "formation volume factor": "fvf",
    "molecular": "molecular mol molar молекулярн* молярн*",
    "weight": "weight wt peso масса вес",
    "molecular weight": "mw",
    "critical": "critical pseudocritical pseudocritica",
    "api": "api",
    "degrees": "deg degree degrees grado grados grau graus",
    "oil": "oil crude o petroleo crudo aceite oleo нефт*",
    "gas": "gas g газ газа газом газов*",
    "air": "air1 aire1 ar1 воздуху",
    "bubble": "bubble bubbl bub bp sat saturation saturated burbuja burbujeo saturacion saturado "
    "bolha saturacao насыщен*",
    "oil bubble": "ob",
    "undersaturated": "undersaturated undersat subsaturado bajosaturado",
    "dead": "dead muerto morto дегазирован* разгазирован* сепарирован*",
    "oil dead": "od",
    "tank": "stock tank stocktank tanque",
    "oil tank": "sto",
    "standard": "standard std sc surface 60f 60degf 6060 6060f 15c 20c 15с 20с "
    "стандартн* поверхностн*",
    "residual": "residual resid",
    "live": "live vivo",
    "reservoir": "reservoir res yacimiento yac reservorio reservatorio пласт*",
    "separator": "separator sep separador сепаратор* сепарации",
    "differential": "differential diff dl diferencial дифференциальн*",
    "flash": "flash adjusted",
    "stage": "stage incremental liberated evolved released liberado",
    "total": "total average avg mean promedio",
    "initial": "initial inicial начальн*",
    "measured": "measured meas experimental exp observed obs actual lab test medido medida "
    "исследован*",
    "sample": "sample muestra amostra проб* образ*",
    "fluid": "fluid fluido",
    "well": "well pozo poco скважин* скв",
    "id": "id",
    "name": "name nombre nome",
    "number": "no number numero номер",
    "gauge": "gauge gage manometrica избыточн*",
    "basis": "basis",
    "": "point pt punto ponto isothermal isotermica dynamic absolute dinamica conditions "
    "динамич* услови* symbol simbolo обозначени*",
}
_LINKS = "at of the to in de del la el en a al do da em na при в по"
_SYMBOLS = {
    "pressure": "p р",
    "pressure reservoir": "рпл pyac",
    "pressure bubble": "pb pbp bpp pbub pbubble psat рнас pнас рb приps",
    "pressure separator": "psep psp",
    "temperature": "t т",
    "temperature reservoir": "tr tres ty тпл tпл",
    "temperature separator": "tsep tsp",
    "temperature gas critical": "tcm tcgas gastc",
    "solubility": "rs rso",
    "solubility differential": "rsd",
    "solubility flash": "rsf",
    "solubility bubble": "rsb rsi rsob rsbp",
    "solubility bubble differential": "rsdb rsbd rsid rsdi",
    "solubility bubble flash": "rsfb rsbf rssb rsif",
    "oil volume factor": "bo βo ofvf",
    "oil volume factor differential": "bod",
    "oil volume factor flash": "bof",
    "oil volume factor bubble": "bob bobp",
    "oil volume factor bubble differential": "bodb bobd",
    "oil volume factor bubble flash": "bofb bobf bosb",
    "oil compressibility": "co",
    "oil viscosity": "muo μo uo",
    "oil viscosity bubble": "muob μob uob",
    "oil viscosity dead": "muod μod uod",
    "oil density": "rhoo ρo",
    "oil density bubble": "rhoob ρob",
    "gas gravity": "γg yg gammag gg",
    "gas specific gravity": "sgg",
    "oil specific gravity": "γo yo gammao sgo",
    "oil molecular weight": "mo mwo",
}
_SHORT_PARTS = {"sg", "mw", "at", "of", "to", "id", "no", "pb", "bo", "rs", "mu", "γ", "μ", "ρ"}
_QUANTITIES = {"pressure", "temperature", "solubility", "volume", "viscosity", "density"}
# The degree sign, and what it becomes in a file from Mac OS, DOS or an East Asian Windows.
_DEGREE = re.compile(r"[º˚]|(?:Â°|¡ã|¡Æ|\ufffd‹|¡|ø)(?=[FCRK]\b|API)")
# Other ways to type what the lists of words and units have.
_RESPELLED = (
    (re.compile(r"\bn\.?°"), "no "),
    (re.compile(r"(?<![\w.])(?<!\d,)0(?=[cfс]\b)"), "°"),
    (re.compile(r"(?:град\w*\.? ?)?цельси\w+"), "°с"),
    (re.compile(r"\bкуб\.? ?(с?м)\b"), r"\g<1>3"),
    (re.compile(r"\bкв\.? ?см\b"), "см2"),
    (re.compile(r"cm2/(kgf?)\b"), r"1/\1/cm2"),
)
UNIT_WORDS = {"unit", "units", "uom", "unidad", "unidade", "unidades", "ед", "единица", "изм"}
_ALIKE = 0.8  # of a misspelt word's letters
_WORD = re.compile(r"([\W_]*)([^\W_]+)")


def _spelled(table: dict[str, str]) -> dict[str, Terms]:
    return {text: Terms(ideas.split()) for ideas, texts in table.items() for text in texts.split()}


_SYMBOL_TERMS = _spelled(_SYMBOLS)
_TERMS = _spelled(_WORDS) | _spelled({"": _LINKS}) | _SYMBOL_TERMS
_STEMS = {text[:-1]: _TERMS.pop(text) for text in list(_TERMS) if text.endswith("*")}


def spaced_words(text: str) -> list[tuple[str, str]]:
    """Each word, in lower case and without accents, after the punctuation before it."""
    plain = unicodedata.normalize("NFKD", _DEGREE.sub("°", text)).lower().replace("%", " pct ")
    for pattern, usual in _RESPELLED:
        plain = pattern.sub(usual, plain)
    return _WORD.findall("".join(c for c in plain if not unicodedata.combining(c)))


def words(text: str) -> list[str]:
    return [word for _, word in spaced_words(text)]


def respelled(header: str) -> str:
    """With each long word that is nearly a known one, such as Temprerature, corrected."""

    def corrected(word: re.Match[str]) -> str:
        return next(iter(get_close_matches(word[0].lower(), _TERMS, 1, _ALIKE)), word[0])

    return re.sub(r"[^\W\d_]{5,}", corrected, header)


def terms_of(parts: Sequence[str]) -> Terms | None:
    """The ideas in these words, or None if any word is unknown."""
    pieces = _pieces(tuple(parts))
    if not pieces or pieces[-1] in _LINKS.split():
        return None
    symbols = {_SYMBOL_TERMS[piece] for piece in pieces if piece in _SYMBOL_TERMS}
    if any(sum(quantity in terms for terms in symbols) > 1 for quantity in _QUANTITIES):
        return None  # Rs_Rsb is a ratio or a difference
    return Terms().union(*(_TERMS.get(piece) or _STEMS.get(piece, ()) for piece in pieces))


@lru_cache(4096)
def _pieces(parts: tuple[str, ...]) -> tuple[str, ...] | None:
    """Known terms that spell the words. One may join words (P_b), or be part of one (GasSG)."""
    if not parts:
        return ()
    first = parts[0]
    ways = [("".join(parts[:n]), parts[n:]) for n in range(min(len(parts), 3), 0, -1)]
    ways += [(stem, parts[1:]) for stem in _STEMS if first.startswith(stem)]
    for piece, rest in ways:
        if (piece in _TERMS or piece in _STEMS) and (others := _pieces(rest)) is not None:
            return (piece, *others)
    if (inner := _run_together(first)) and (others := _pieces(parts[1:])) is not None:
        return (*inner, *others)
    return None


@lru_cache(4096)
def _run_together(word: str) -> tuple[str, ...] | None:
    if not word:
        return ()
    for end in range(len(word), 0, -1):
        piece = word[:end]
        is_part = piece in _TERMS and (end > 2 or piece in _SHORT_PARTS)
        if is_part and (others := _run_together(word[end:])) is not None:
            return (piece, *others)
    return None
