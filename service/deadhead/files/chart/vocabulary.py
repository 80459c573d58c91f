"""The words of captions in English, Spanish, Portuguese, French, German and Italian, and what a phrase says.

Every word in the tables is in lower case, with no accents, spaces or stops.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from deadhead.files.table.spelling import FOREIGN, plain, unit_named
from deadhead.method.curve import METRES_PER
from deadhead.method.units import FLOW, GAUGE, difference_unit

LENGTHS = {
    "m": "m mt mts metr meter meters metre metres metro metros metri metern м",
    "ft": "ft feet foot pie pies pes pied pieds fuss piede piedi",
}
GALLONS = "gal gals gall gallon gallons galon galones galao galoes gallonen gallone galloni"
VOLUMES = {
    "L": "l lt lts ltr ltrs lit lits liter liters litre litres litro litros litri л",
    "m3": "m3 mc cbm cum м3 cubicmeter cubicmeters cubicmetre cubicmetres cumeters cumetres metroscubicos "
    "metrocubico metrescubes metrecube kubikmeter metricubi metrocubo",
    "ft3": "ft3 cuft cubicfeet piescubicos pescubicos piedscubes kubikfuss piedicubi",
    "gal": GALLONS,
    "bbl": "bbl barrels barriles barris barils barili",
}
PER = "per por par pro je al all alla a p"
PER_IN_A_WORD = "", "p", "per", "por"
TIMES = {
    "s": "s sec secs second seconds seg segundo seconde sek sekunde secondo с",
    "min": "min mins mn minute minutes minuto minuti мин",
    "h": "h hr hrs hour hours hora heure std stunde ora ч",
    "d": "day dia jour tag giorno",
}
# Each flow unit, by its volume and its time. Gallons per hour are read, and then given as gallons per minute.
FLOW_UNITS = {
    ("L", "s"): "L/s", ("L", "min"): "L/min", ("L", "h"): "L/h",
    ("m3", "s"): "m3/s", ("m3", "min"): "m3/min", ("m3", "h"): "m3/h", ("m3", "d"): "m3/d",
    ("gal", "min"): "gpm", ("gal", "h"): "gph", ("ft3", "s"): "ft3/s", ("bbl", "d"): "bbl/d",
}  # fmt: skip
ABBREVIATIONS = {"gph": "gph usgph", "igph": "igph impgph", "L/min": "lm l1", FOREIGN: "ms fts fps"}
IMPERIAL = "imp im imperial imperiales imperiais imperiaux imperiali uk brit british engl"
PER_HOUR = {"gph": "gpm", "igph": "igpm"}

HEAD = (
    "head heads height tdh h hmt hm ht dh δh altura carga cdt adt amt hauteur hohe forderhohe "
    "gesamtforderhohe prevalenza altezza opvoerhoogte напор"
)
PRESSURE = "pressure p dp δp presion pressao pression druck forderdruck differenzdruck pressione"
FLOW_RATE = (
    "q flow flowrate capacity discharge delivery output rate volume caudal capacidad gasto flujo vazao "
    "capacidade debit forderstrom fordermenge volumenstrom durchfluss portata debiet подача расход"
)
# These may stand in a caption without making it a title.
FILLER = (
    "in en em of de di da del the us u s total totale totales dynamic dinamica dynamique manometric "
    "manometrica manometrique water agua eau wasser acqua h2o column columna coluna colonne colonna c w"
)
# The beginnings of words, as patterns.
NEVER_HEAD = (
    r"nps|anpa|suction|succion|succao|saug|aspira|halte|loss|verlust|perte|perdi[dt]|perda|drop|friction"
    r"|lift|submerg|depth|length"
)
OTHER_QUANTITY = (
    r"eff|efic|eta\b|η|rend|wirkungs|power|poten|puissance|leistung|\w*leistung|k?w\b|b?hp\b|cv\b|p ?[12]\b"
    r"|mm\b|amp"
)
TITLE = (
    r"curv|courbe|\w*kurve|kennlini|kennfeld|perform|prestazion|desempe|characteris|caracteris|caratteris"
    r"|chart|diagram|grafic|seri[ea]|baureihe|model|table|tabla|tabel|range|max|min(imum|imo|imal)"
    r"|rated|nominal|duty|up to|end[ -]suction"
)
STAGE = "(stage|bowl|etapa|estagio|paso|etage|stufe|stadio)"
ONE = "(one|1|(a )?single|un[ao]?( sol[ao]| seul| singolo)?|um( unico)?|einer?|singolo)"
PER_STAGE = (
    rf"(/|\b(per|por|par|pro|je|each|cada|chaque|jeder?|ogni)) ?(single |singolo )?{STAGE}\b"
    rf"|\b(for|on|para|pour|fur|per|(curv|courbe|perf|head)\w* (of|de|di)) {ONE}[ -]{STAGE}\b(?! pump)"
    rf"|\b{ONE}[ -]{STAGE} (?!pump)(\w+ )?(perf|curve|head|data|rating|charac)|stufen(forderhohe|kennlinie)"
    rf"|\bm[uo]ltipl\w* (\S+ ){{0,8}}({STAGE}[sn]?|stadi|stufenzahl)\b"
)
OF_POWER = r"\b(k?w|b?hp|cv|p ?2)[\])]? ?(/|per|por|par|pro|je) ?\w+"  # as in "kW/stage"
SCALED = (
    r"(?<!\d)(?<!\d )[x×*·] ?10+\^?[2-6]?\b|\b10+ ?[x×](?! ?\d)|\b1e\d|\b10\^\d"
    r"|\btens\b|hundred|thousand|\b(de[cz]en|dizain|decin|centen|centain|centinai)[ae]|hundert"
    r"|\bmil(es|hares|liers|le)?\b|migliaia|tausend"
)
FACTOR = r"(?<![^\W\d])[x×*] ?\d|\d ?[x×](?!\w)"  # beside a unit, as in "Head (m) × 5"
# These stand by themselves at the end of an axis: "× 10", "1e3", "×10^3", or an offset such as "+1000".
MULTIPLIER = r"([x×*·] ?10+(\^?\d)?|10+ ?[x×]|1e\+?\d+| ?\+ ?\d[\d.]*(00|e\d+))+"
MULTIPLY = r"\bm[uo]ltipl\w* (\S+ ){0,8}10([,. ]?0)*\b(?![,.]\d)"
ROUND_NUMBER = r"\b(1[,. ]?000|100|10\^?[23])s?\b"  # beside a unit, as in "gpm / 1000"

_VOLUME_WORDS = set(" ".join(VOLUMES.values()).split())

LONGEST_PHRASE = 160  # letters
MOST_TOKENS = 4  # of an abbreviated unit, such as "kg f / cm 2"
MOST_UNKNOWN_WORDS = 3  # beside a unit in brackets, in a caption that names no quantity that we know
LETTER_SPACED = re.compile(r"(\b[a-z] ){5}")
# Some fonts give no character, or a wrong one, for the superscript of m³.
LOST_CUBE = re.compile(r"\bm(?:[^\w\s/] ?(?=/ ?[hsmd])| ?(?=/ ?h))")


class Meaning(NamedTuple):
    """What a phrase says. A title names no axis, so nothing else is taken from it."""

    units: tuple[str, ...] = ()
    is_title: bool = False
    names_head: bool = False
    names_pressure: bool = False
    names_other: bool = False  # It names efficiency or power, which may share an axis with the head.
    is_never_head: bool = False
    is_scaled: bool = False  # Its numbers are to be multiplied, as in "gpm × 1000".

    @property
    def head_units(self) -> list[str]:
        return [unit for unit in self.units if unit in METRES_PER]

    @property
    def flow_units(self) -> list[str]:
        return [unit for unit in self.units if unit in FLOW or unit in PER_HOUR]


@cache
def _spellings() -> dict[str, str]:
    spellings = {word: unit for unit, words in (LENGTHS | ABBREVIATIONS).items() for word in words.split()}
    for (volume, volumes), (time, times) in product(VOLUMES.items(), TIMES.items()):
        for parts in product(volumes.split(), PER_IN_A_WORD, times.split()):
            spellings.setdefault("".join(parts), FLOW_UNITS.get((volume, time), FOREIGN))
    return spellings


@cache
def _beginnings() -> set[str]:
    return {spelling[:length] for spelling in _spellings() for length in range(1, len(spelling) + 1)}


def _unit_at(tokens: list[str], start: int) -> tuple[str | None, int]:
    """Return the longest unit that the tokens spell from `start` on, and how many tokens it takes."""
    found: tuple[str | None, int] = None, 1
    spelled = ""
    for count, token in enumerate(tokens[start:], 1):
        if spelled in _VOLUME_WORDS and token in f"{PER} {IMPERIAL} us".split():
            continue
        spelled += token
        is_short = count <= MOST_TOKENS
        if not is_short and spelled not in _beginnings():
            break
        unit = _spellings().get(spelled) or (is_short and tokens[start] != "in" and unit_named(spelled))
        if unit and not (count == 1 and token in _VOLUME_WORDS):  # "Liters" is not "liter/s".
            found = difference_unit(unit) if unit in GAUGE else unit, count
    return found


def _split(tokens: list[str]) -> Iterator[tuple[str, bool]]:
    """Yield each unit and each other word, with whether it is a unit."""
    at = 0
    while at < len(tokens):
        unit, count = _unit_at(tokens, at)
        yield unit or tokens[at], bool(unit)
        at += count


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"(?<![^\W\d])(?:{pattern})", text))


def _tokens(text: str) -> list[str]:
    text = re.sub(r"\b([^\W\d])\. ?(?=[^\W\d]\b)", r"\1", LOST_CUBE.sub("m3", text))  # U.S. g.p.m.
    text = re.sub(r"(?<=\d)[.,](?=\d)", "", text)  # 1.0 is one number.
    return re.findall(r"[^\W_]+", re.sub(r"\bq(?=(m3|l) ?/)", "q ", text))


@lru_cache(maxsize=4096)
def meaning_of(phrase: str) -> Meaning:
    """Read a phrase as a caption.

    >>> [meaning_of(text).units for text in ("CUBIC METERS PER HOUR", "PIES", "litri al minuto", "Q/m³/h")]
    [('m3/h',), ('ft',), ('L/min',), ('m3/h',)]
    >>> [meaning_of(text).units for text in ("U.S. g.p.m.", "Imp. gallons per minute", "v [m/s]")]
    [('gpm',), ('igpm',), ()]
    >>> [meaning_of(text).is_title for text in ("CURVAS DE RENDIMIENTO", "35 LPM", "Rendimiento (%)")]
    [True, True, False]
    """
    text = plain(phrase[:LONGEST_PHRASE])
    tokens = _tokens(text)
    parts = list(_split(tokens))
    words = [part for part, is_unit in parts if not is_unit]
    units = [part for part, is_unit in parts if is_unit]
    if LETTER_SPACED.search(text):  # The M of "D Y N A M I C" is no unit.
        units = [unit for unit in units if unit != "m" or "met" in text.replace(" ", "")]
        words = []
    if _has_one_of(IMPERIAL, tokens):
        both = ["gpm"] if _has_one_of("us", tokens) else []  # One caption names two axes.
        units = [f"i{unit}" if unit in ("gpm", "gph") else unit for unit in units] + both
    is_never_head = _has(NEVER_HEAD, text)
    is_whole_chart = not set(units).isdisjoint(METRES_PER) and not set(units).isdisjoint(FLOW)
    if is_whole_chart or _has(TITLE, text) or _states_a_value(parts) or (units and _is_prose(words, text)):
        return Meaning(is_title=True, is_never_head=is_never_head and "nps" in text)
    return Meaning(
        tuple(dict.fromkeys(unit for unit in units if unit != FOREIGN)),
        names_head=_has_one_of(HEAD, words),
        names_pressure=_has_one_of(PRESSURE, words),
        names_other="%" in text or _has(OTHER_QUANTITY, text),
        is_never_head=is_never_head,
        is_scaled=bool(re.search(SCALED, text) or (units and re.search(f"{ROUND_NUMBER}|{FACTOR}", text))),
    )


def _has_one_of(table: str, words: list[str]) -> bool:
    return not set(table.split()).isdisjoint(words)


def _states_a_value(parts: list[tuple[str, bool]]) -> bool:
    """Return whether a number stands before a head or a flow unit, as in "Head 45 m" or "35LPM"."""
    for (part, is_unit), (following, _) in pairwise([*parts, ("", False)]):
        if not is_unit and (number := re.fullmatch(r"0*[1-9]\d*(\D.*)?", part)):
            unit = _unit_at([number[1], following], 0)[0] if number[1] else following
            if unit in METRES_PER or unit in FLOW or unit in PER_HOUR:
                return True
    return False


def _is_prose(words: list[str], text: str) -> bool:
    """Return whether a phrase with a unit in it has too many other words to be a caption."""
    if _has_one_of(f"{HEAD} {PRESSURE} {FLOW_RATE}", words) or _has(f"{NEVER_HEAD}|{OTHER_QUANTITY}", text):
        return False
    known = f"{FILLER} {IMPERIAL} {PER}".split()
    unknown = [word for word in words if word not in known and not re.fullmatch(r"\D|0|x?100+", word)]
    return len(unknown) > (MOST_UNKNOWN_WORDS if re.search(r"[(\[]", text) else 0)


def says_per_stage(text: str, *, of_power: bool = True) -> bool:
    """Return whether a text speaks of one stage. The power of one stage counts only if `of_power`."""
    return bool(re.search(PER_STAGE, plain(text) if of_power else re.sub(OF_POWER, "", plain(text))))


def says_us(phrase: str) -> bool:
    return _has(r"u\.? ?s", plain(phrase[:LONGEST_PHRASE]))


def says_imperial_gallons(text: str) -> bool:
    imperial = IMPERIAL.replace(" ", "|")
    return _has(rf"({imperial})\.? ?(gal|g\.?p\.?[mh])|igp[mh]|gal\w* ({imperial})\b", plain(text))


def is_multiplier(phrase: str) -> bool:
    return bool(re.fullmatch(MULTIPLIER, plain(phrase[:LONGEST_PHRASE]).strip("()[]")))


def says_to_multiply(phrase: str) -> bool:
    """Return whether a note says to multiply by a power of ten. Other factors only convert a unit."""
    return bool(re.search(MULTIPLY, plain(phrase[:LONGEST_PHRASE])))


def time_named(phrase: str) -> str | None:
    """Return the "per minute" of a caption such as "FLOW PER MINUTE", which leaves the volume to another."""
    times = "|".join(" ".join(TIMES.values()).split())
    found = re.search(rf"\b({PER.replace(' ', '|')}) ({times})\b", plain(phrase[:LONGEST_PHRASE]))
    return found[0] if found and not meaning_of(phrase).units and not meaning_of(phrase).is_title else None
