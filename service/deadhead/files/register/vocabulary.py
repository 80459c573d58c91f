"""The trade's words for what a heading names, and the terms that they stand for."""

import re

from deadhead.files.table.spelling import FOREIGN, Heading, read_heading, unit_named

# A term, and its spellings. A spelling of several words is matched before any of its words.
_SPELLINGS = {
    "shutoff": "shutoff|shut off|deadhead|dead head|churn|shutin|shut in|shut valve|closed valve|zero flow"
    "|no flow|s o|so",
    "head": "head|hd|heads",
    "differential head": "tdh|total dynamic head|dynamic head|total head|developed head|generated head",
    "differential": "differential|diff|dif|delta|rise",
    "differential pressure": "dp|δp",
    "pressure": "pressure|press|pres|pr|p|pressures",
    "suction": "suction|suct|suc|inlet|source|upstream|intake",
    "suction pressure": "ps|psuct|pin|p1",
    "discharge": "discharge|disch|dis|outlet|downstream|delivery",
    "max": "max|maximum|highest|high|upper limit|upper|peak|worst case",
    "min": "min|minimum|lowest|low|lower limit|lower|mini|minimal|minimale|minima|minimo",
    "normal": "normal|norm|nor|nrm|typical|average|avg",
    "rated": "rated|duty|nominal|required|reqd|req|guaranteed",
    "operating": "operating|oper|op|working|running",
    "design": "design|des|dsgn",
    "curve": "curve|test|tested|datasheet|data sheet|reference|ref",
    "installed": "installed|actual|fitted|current|existing|as built|trimmed|present",
    "mawp": "mawp|mwp|design pressure|design press|design pres|des press|des pres|des pressure|dsgn press"
    "|allowable working pressure|allowable pressure|allow press|allow pressure"
    "|pressure rating|pressure limit",
    "casing": "casing|case|housing",
    "vessel": "vessel|drum|tank|column|tower|receiver|accumulator|separator",
    "piping": "piping|pipe|line|header",
    "gravity": "sg|s g|specific gravity|sp gr|spgr|spec grav|spec gravity|sp gravity|sp grav|spec gr"
    "|specific grav|relative density|rel density|rel dens|gravity",
    "density": "density|dens|rho|ρ|mass density",
    "api": "api|deg api|degrees api",
    "liquid": "liquid|liq|fluid|product|medium|slurry",
    "speed": "speed|rpm|rotational speed|rotating speed|spd",
    "overspeed": "overspeed|over speed|trip",
    "vfd": "vfd|vsd|asd|inverter|variable speed drive",
    "driver": "motor|driver|turbine|engine|synchronous|sync|full load",
    "continuous": "continuous|cont",
    "impeller": "impeller|imp|impellers|impel",
    "diameter": "diameter|dia|diam|size|trim|od|ø",
    "ratio": "ratio|factor",
    "height": "height|level|static head|static",
    "elevation": "elevation|elev|el|altitude",
    "tolerance": "tolerance|tol",
    "tag": "tag|mark|tag name|functional location|asset",
    "number": "no|number|num|id",
    "type": "type|kind|style",
    "relief": "relief|relieving|psv|prv|rv|set|setpoint",
    "booster": "booster",
    "frequency": "frequency|freq",
    "stage": "stage|stages|stg",
    "multiplier": "multiplier",
    "vapour": "vapor|vapour|vap|vp|rvp|tvp|pv|pvap",
    # A heading with one of these is about something else, so it gives no input.
    "unrelated": "npsh|npsha|npshr|npsh3|npsha3|npip|nozzle|nozzles|flange|flanges"
    "|connection|conn|nps|dn|temperature|temp|viscosity|visc|flow|flowrate|capacity|power|efficiency|eff|bep|seal"
    "|flush|barrier|buffer|jacket|cooling|steam|lube|air|weight|length|width|submergence|hydrotest|hydro"
    "|hydrostatic|material|matl|solids|solid|particle|corrosion|noise|specific speed|nss|ns|loss|losses|drop"
    "|friction|external|vacuum|shaft|eye|bearing|wear|load|voltage|critical|thickness|concentration|margin",
    "": "pump|pumps|pumped|pumping|of|at|the|for|with|w|and|or|to|value|data|process|conditions|condition"
    "|performance|hydraulic|hydraulics|total|side|point|note|hold",
}
_TERMS = {
    tuple(spelling.split()): tuple(terms.split())
    for terms, spellings in _SPELLINGS.items()
    for spelling in spellings.split("|")
}
KNOWN = {term for terms in _TERMS.values() for term in terms}
_LONGEST = max(map(len, _TERMS))
_AT_TEMPERATURE = re.compile(
    r"(@|\bat\b) ?"
    r"(-?\d+([.,]\d+)? ?(°|º|deg\.?)? ?[cf]\b|p\.? ?t\b\.?|([a-z]+\.? )?(temp\w*|cond\w*|t\b)\.?)",
    re.IGNORECASE,
)


SUPERSCRIPT_MARK = re.compile(r"(?<![⁻-])[¹⁴-⁹]|(?<!m)(?<!ft)(?<!in)[²³]")  # not as in m³ or min⁻¹
_WORD_BREAK = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?<!NPS)(?=[A-Z][a-z]{2})|(?:(?<=MAWP)|(?<=TDH)|(?<=NPSH[ar]))(?=[A-Za-z])"
)
# These words are understood in the heading of any column that is used, or in a band above it.
_NEUTRAL = {"equipment", "item", "above", "general", "mechanical", "properties", "information", "details"}
_NEUTRAL |= {
    "parameters",
    "characteristics",
    "input",
    "inputs",
    "values",
    "rating",
    "ratings",
    "limits",
    "site",
}
# A heading of a rating may also say which item it is of.
_ITEMS = {
    "exchanger",
    "heat",
    "hx",
    "cooler",
    "heater",
    "condenser",
    "reboiler",
    "filter",
    "strainer",
    "valve",
}
_ITEMS |= {
    "hose",
    "shell",
    "tube",
    "tubes",
    "reactor",
    "system",
    "weakest",
    "component",
    "meter",
    "allowable",
}
# These terms change what a number means, so they are not understood unless the column's role has used them.
_TELLING = {"stage", "booster", "relief", "unrelated", "vapour"}


def as_words(text: str) -> str:
    """Put spaces between words that run together, but never inside a unit.

    >>> [as_words(each) for each in ("ShutoffHeadFT", "MAWPkPag", "SuctionPressureBarG", "NPSHr (mmHg)")]
    ['Shutoff Head FT', 'MAWP kPag', 'Suction Pressure BarG', 'NPSHr (mmHg)']
    """

    def spaced(found: re.Match[str]) -> str:
        run = found[0]
        starts = (0, *(gap.start() for gap in _WORD_BREAK.finditer(run)))
        unit = next((at for at in starts if unit_named(run[at:])), len(run))
        return f"{_WORD_BREAK.sub(' ', run[:unit])} {run[unit:]}".strip()

    return re.sub(r"[A-Za-z][A-Za-z0-9]+", spaced, text)


def heading_of(text: str) -> Heading:
    return read_heading(as_words(SUPERSCRIPT_MARK.sub(" ", text[:200])))


def unknown_terms(
    words: tuple[str, ...],
    used: frozenset[str] | None = None,
    *,
    is_rating: bool = False,
    with_numbers: bool = False,
) -> list[str]:
    """Return the words of a heading that we do not understand. `used` are the terms that gave its role.

    >>> unknown_terms(("old", "cooler", "mawp", "e", "101"), is_rating=True, with_numbers=True)
    ['old']
    """
    if is_rating:  # the item may be named by its tag
        words = tuple(re.sub(r"\b[a-z]{1,3} ?\d{2,}[a-z]?\b|\b[a-z] ?\d\b", "", " ".join(words)).split())
    terms = terms_of(words)
    unknown = terms - KNOWN - _NEUTRAL - (_ITEMS if is_rating else set())
    telling = set() if used is None else terms & _TELLING - (set() if is_rating else used)
    dropped = [word for word in words if word in unknown or (with_numbers and word.isdigit())]
    return dropped + [word for word in words if terms_of((word,)) & telling]


def names_an_item(terms: frozenset[str]) -> bool:
    """Return whether the heading of a rating says that it is of a strainer, a cooler or the like."""
    return not terms.isdisjoint(_ITEMS)


def read_loosely(text: str) -> Heading:
    """Read a heading whose unit may stand anywhere, and drop any temperature at which it holds.

    >>> read_loosely("SG @ 60°F"), read_loosely("Suction, kg/cm2g max")
    (Heading(words=('sg',), units=()), Heading(words=('suction', 'max'), units=('kgf/cm2g',)))
    """
    words, units = heading = heading_of(_AT_TEMPERATURE.sub(" ", text[:200]))
    for size in () if units else (3, 2, 1):
        for at in range(len(words) - size + 1):
            spelled = words[at : at + size]
            if "in" not in spelled and (unit := unit_named("".join(spelled))) not in (None, FOREIGN):
                return Heading(words[:at] + words[at + size :], (unit or "",))
    return heading


def terms_of(words: tuple[str, ...]) -> frozenset[str]:
    """Return the terms of these words. An unknown word stands for itself, and a number for nothing.

    >>> sorted(terms_of(("suct", "press", "upper", "limit", "2")))
    ['max', 'pressure', 'suction']
    >>> sorted(terms_of(("cooler", "des", "press")))
    ['cooler', 'mawp']
    """
    terms: set[str] = set()
    at = 0
    while at < len(words):
        size = next(
            (n for n in range(min(_LONGEST, len(words) - at), 0, -1) if words[at : at + n] in _TERMS), 0
        )
        terms.update(_TERMS[words[at : at + size]] if size else () if words[at].isdigit() else [words[at]])
        at += size or 1
    return frozenset(terms)
