"""What a heading or a series' name in a curve file says: its role, its units, its impeller and speed."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from deadhead.files.table.sizes import take_sizes
from deadhead.files.table.spelling import PERCENT, plain, read_heading, unit_named
from deadhead.method.units import ABSOLUTE, FLOW, GAUGE, LENGTH, PRESSURE, Quantity


class Role(Enum):
    FLOW = auto()
    HEAD = auto()
    PRESSURE = auto()
    DIAMETER = auto()
    SPEED = auto()
    NAME = auto()
    OTHER = auto()  # known to be something else: power, efficiency, NPSH
    UNKNOWN = auto()


_OTHER = re.compile(
    r"npsh|npsr|power|\beff(?!ective head)|effic|\beta ?\d?\b|η|\bbhp\b|\bhp\b|\bkw\b"
    r"|\bp[12]\b|\bbkw\b|current"
    r"|\bamps?\b|torque|\btemp|potencia|puissance|leistung|vermogen|potenza|rendim|rendement"
    r"|wirkungsgrad|eficien|\bsystem|suction|inlet|static|\bloss|friction|velocity|elevation|\blevel"
    r"|length|submergence|\bmass\b|viscosity|density|\btime\b|frequency|(discharge|outlet) press"
)
_HEAD = re.compile(
    r"head(?!er|ing)|\b(h|h ?(\d+|max|min|tot)|tdh|dh|δh|hmt)\b|altura|hauteur|hohe\b|prevalenza|hoogte"
)
_PRESSURE = re.compile(r"press|presion|druck|\bdruk|\b(dp|δp|delta p)\b")
_FLOW = re.compile(
    r"flow|capacit|\bq ?v?\d*\b|\bvdot|caudal|vazao|debit|debiet|portata|(forder|volumen)strom|fordermenge"
    r"|^discharge$|^(vol |volume |pumping )?rate$"
)
_FLOW_LIMIT = re.compile(r"\bq? ?(min|max|minimum|maximum|rated|bep|duty)\b")
_KEYS = {
    Role.DIAMETER: re.compile(
        r"(impeller|imp|trim|rotor|wheel)( (diameter|dia|diam|size|trim|od|ø|d))?|diameter|dia|diam|d|d2|ø|φ"
        r"|laufrad(durchmesser)?|diametro|diametre"
    ),
    Role.SPEED: re.compile(
        r"((pump|shaft|rotational|curve|test) )?speed|n|revolutions|drehzahl|vitesse|rotacao"
    ),
    Role.NAME: re.compile(
        r"((curve|series|pump|data ?set) )?(name|label|id)|curve|series|pump|model|data ?set"
    ),
}
# Words that say what a column is, and so nothing about which series it belongs to.
_PLAIN_WORDS = re.compile(
    r"head|h|tdh|dh|δh|hmt|total|dynamic|differential|diff|developed|discharge|pump|pressure|p|dp|δp|delta|x|y"
    r"|flow|flowrate|rate|capacity|q|vdot|volume|volumetric|at|of|for|in|impeller|imp|dia|diameter|d|ø|φ|n|speed"
    r"|altura|manometrica|hauteur|forderhohe|prevalenza|opvoerhoogte|value"
)
# Further words that a head's heading may have, and still give the head of the whole pump as it runs.
_OF_THE_WHOLE_PUMP = re.compile(
    r"heads|max|maximum|full|upper|rated|design|test|tested|measured|actual|calc\w*|new|gross|net|water|liquid"
    r"|curve|certified|published|catalog(ue)?|vendor|oem|performance|delivery|delivered|generated|rise|trim|size"
    r"|as|shop|factory|predicted|guaranteed|nominal|effective|fitted|installed|dyn|tot|us|metric|imperial"
    r"|model|type|column|manometri\w+|totale?|\w*hohe|presion|pression|druck|de|la|en|the|and|data|[a-z]|\w*\d\w*"
)
_SEVERAL_STAGES = re.compile(r"\b([2-9]|[1-9]\d)[ -]?(stages?|stg)\b")
_A_CODE = re.compile(r"\b[a-z]{1,4}-\d[\w-]*")  # a tag or a model
_ARITHMETIC = re.compile(r"(?<=[a-z )\]])[/÷] ?\d+|(?<!\w)[-+] ?\d[\d.]* ?%")
# "7.5 kW" or "50 Hz" names a series. It is not the unit of a column.
_RATING = re.compile(r"(?<![a-z\d.,])\d[\d.,]* ?(%|hp\b|kw\b|hz\b)")
_PER_CENT = re.compile(
    r"(%|\bper ?cent|\bpct\b)(?! ?(of )?(full |rated )?speed)|\bp\.u\b|per unit|normali[sz]ed"
    r"|\bratio\b|\brelative\b|\bfraction\b|dimensionless|[(\[]-[)\]]|\b(h|head) ?/ ?(h|head|rated|bep)"
)
_TOTAL = re.compile(r"\s*((grand |sub[ -]?)?totals?|sum|summe|average|avg|mean|count)[\s.:]*", re.IGNORECASE)
_PER_STAGE = re.compile(
    r"(per|/|each|single|one|first|1st)[ _-]?(stage|stg|bowl)\b"
    r"(?!,? (end|double|overhung|centrifugal|split|in-?line|close)\b)"  # that is the pump's type
    r"|per impeller|^stage(?=[ _]head)"
)
_SUCTION_GAUGE = re.compile(r"suct|inlet|vacuum|\bvac\b|saug|aspira|succ|\b[ph] ?(s|v|in|suc)\b")
_NO_GAUGE = re.compile(r"nps|net pos|size|dia|temp|velocity|specific|nozzle|pipe|power|flow")
_DISCHARGE_GAUGE = re.compile(r"disch|outlet|deliver|\b[ph] ?(d|out|dis)\b|press|druck|refoul|descarga")
_DIFFERENCE = re.compile(r"total|diff|\b(tdh|dp|dh|δp|δh|hmt)\b|delta|rise|developed|dynamic")
_LAST_BRACKET = re.compile(r"[(\[] ?([^\W\d][^()\[\]]{0,15}?) ?[)\]]$")
# Words that stand in brackets after a heading, and are plainly no unit.
_NO_UNIT = re.compile(
    r"[a-z]|design|rated|max|min|test|tested|measured|actual|calc\w*|new|old|gross|net|water|curve|corrected"
    r"|(pump|curve|trim|model|run|test) .*"
)


class Name(NamedTuple):
    """`label` is the text as written, where it says more than the other fields do."""

    role: Role
    units: tuple[str, ...] = ()
    diameter: Quantity | None = None
    speed: Quantity | None = None
    label: str = ""
    named: bool = False  # the role is in the words, not only in the unit
    per_stage: bool = False


def qualifiers_of(heading: str) -> set[str]:
    """Return the words of a head's heading that are not known to leave the heads as they are.

    >>> sorted(qualifiers_of("Min head at 2900 rpm, P-101 (ft)")), qualifiers_of("H/10 (m)")
    (['min'], {'/10'})
    """
    rest = _SEVERAL_STAGES.sub(" ", _PER_STAGE.sub(" ", take_sizes(heading[:200].lstrip("#/ "))[0]))
    words = read_heading(_RATING.sub(" ", _A_CODE.sub(" ", rest))).words
    known = _PLAIN_WORDS, _OF_THE_WHOLE_PUMP, _HEAD
    unknown = {
        word for word in words if not (any(each.fullmatch(word) for each in known) or unit_named(word))
    }
    return unknown | set(_ARITHMETIC.findall(rest))


def is_contour(label: str) -> bool:
    """Say whether a digitised series is named as a chart's lines of equal efficiency or power are.

    >>> is_contour("70%"), is_contour("7.5 kW"), is_contour("90% speed"), is_contour("50 Hz")
    (True, True, False, False)
    """
    return bool(re.fullmatch(r"[\d.,]+ ?(%|hp|kw)", plain(label)))


def is_total(text: str) -> bool:
    """Say whether the text names a total or an average of other rows. "Total head" does not.

    >>> [is_total(text) for text in ("Grand total", "Average:", "Total head")]
    [True, True, False]
    """
    return len(text) < 20 and bool(_TOTAL.fullmatch(text))


def is_suction_gauge(heading: str) -> bool:
    """Say whether the heading names the reading of a suction gauge.

    >>> [is_suction_gauge(text) for text in ("P_suction", "ps [bar]", "Net positive suction head")]
    [True, True, False]
    """
    words = " ".join(read_heading(heading).words)
    return bool(_SUCTION_GAUGE.search(words)) and not _NO_GAUGE.search(words)


def may_be_discharge_gauge(heading: str, role: Role) -> bool:
    """Judge a heading beside a suction gauge, where only a plain head or a difference is the pump's own.

    >>> [may_be_discharge_gauge(text, Role.HEAD) for text in ("Discharge head", "Total discharge head", "H")]
    [True, True, False]
    """
    words = " ".join(read_heading(heading).words)
    if _DIFFERENCE.search(words):
        return "disch" in words and "diff" not in words
    return role is not Role.HEAD or bool(_DISCHARGE_GAUGE.search(words))


def unknown_unit(heading: str) -> str | None:
    """Return a word that stands where a unit would.

    >>> unknown_unit("Head (fathoms)"), unknown_unit("Head (design)"), unknown_unit("H (TDH)")
    ('fathoms', None, None)
    """
    found = _LAST_BRACKET.search(plain(heading[:200]))
    if (
        not found
        or _NO_UNIT.fullmatch(found[1])
        or _PLAIN_WORDS.fullmatch(found[1])
        or _PER_STAGE.search(found[1])
    ):
        return None
    return found[1]


def read_name(text: str) -> Name:
    """Read a heading or a series' name.

    >>> name = read_name('Head at 9 1/2" and 1,750 rpm (ft)')
    >>> print(name.role, name.units, name.diameter, name.speed)
    Role.HEAD ('ft',) 9.5 in 1750 rpm
    """
    return _read_name(text[:200].lstrip("#/ "))


@lru_cache(maxsize=2048)
def _read_name(text: str) -> Name:
    rest, diameter, speed, sized = take_sizes(text)
    rest, stages = _PER_STAGE.subn("", rest)
    rest, ratings = _RATING.subn(" ", rest)
    words, units = read_heading(rest)
    if _PER_CENT.search(rest) and _HEAD.search(" ".join(words)):
        units = (PERCENT,)  # even in "Head (% of 200 ft)"
    role, named = _role(" ".join(words), units, sized or ratings > 0)
    says_more = any(not _PLAIN_WORDS.fullmatch(word) for word in words) or (sized and not (diameter or speed))
    return Name(
        role,
        units,
        diameter,
        speed,
        text.strip() if says_more or ratings or stages else "",
        named,
        stages > 0,
    )


def _role(name: str, units: tuple[str, ...], sized: bool) -> tuple[Role, bool]:
    if _OTHER.search(name) or any(unit in ABSOLUTE for unit in units):
        return Role.OTHER, True
    if any(unit in FLOW for unit in units):
        return Role.OTHER if _FLOW_LIMIT.search(name) else Role.FLOW, bool(_FLOW.search(name))
    in_pressure = any(unit in PRESSURE or unit in GAUGE for unit in units)
    if _HEAD.search(name):
        return Role.PRESSURE if in_pressure else Role.HEAD, True
    if _PRESSURE.search(name) or (name == "p" and in_pressure):
        return Role.PRESSURE, True
    if _FLOW.search(name):
        return Role.OTHER if _FLOW_LIMIT.search(name) else Role.FLOW, True
    for role, key in _KEYS.items():
        if not sized and key.fullmatch(name):
            return role, True
    if name == "p" or PERCENT in units:
        return Role.OTHER, True
    if units == ("rpm",) and not name:
        return Role.SPEED, True
    if any(unit in LENGTH for unit in units):
        return Role.HEAD, False
    return Role.PRESSURE if in_pressure else Role.FLOW if name == "x" else Role.UNKNOWN, name == "x"
