"""Units and headings, as people write them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from deadhead.method.units import PRESSURE

PERCENT = "%"
FOREIGN = "?"  # plainly a unit, but none of ours: no option may stand in for it
UNKNOWN = "??"  # stands where a unit would: only `column` may say which it is

# Each spelling is as `_key` leaves it: lower case, with no spaces, dots, slashes or brackets.
_SPELLINGS = {
    "ft": "ft feet foot ' ′ ’ fthd ftlc ftwc fth2o fthead feethead ftofhead feetofhead ftliquid "
    "ftofliquid feetofliquid ftofwater feetofwater",
    "m": "m meter meters metre metres metros mtr mtrs mlc mwc mwk mh2o mca mce mcl mws mhead mliquid",
    "in": "in inch inches \" '' ′′ ” “ zoll",
    "mm": "mm millimeter millimeters millimetre millimetres",
    "gpm": "gpm usgpm gpmus galmin usgalmin usgalpermin gallonsperminute usgallonsperminute gallonsmin",
    "igpm": "igpm impgpm ukgpm gpmuk gpmimp impgalmin ukgalmin imperialgpm",
    "bbl/d": "bbld bblday bpd barrelsperday barrelsday",
    "m3/h": "m3h m3hr m3hour m3ph m3u m3uur m3std cmh cumh cumhr cbmh m3h-1 m3perhour m3perh",
    "m3/s": "m3s m3sec m3ps cumecs m3s-1 m3pers",
    "L/s": "ls lsec lps ltrs litress literss litrespersecond literspersecond ls-1 dm3s",
    "L/min": "lmin lpm ltrmin litresmin litersmin litresperminute litersperminute lmin-1 dm3min",
    "m3/d": "m3d m3day m3perday m3d-1 cmd",
    "m3/min": "m3min m3permin m3min-1",
    "L/h": "lh lhr lph ltrh ltrhr litresh litersh lh-1 litresperhour litersperhour",
    "MGD": "mgd usmgd mgald",
    "ft3/s": "ft3s ft3sec cfs cusec cusecs",
    "rpm": "rpm rmin revmin revsmin 1min min-1 umin upm trmin",
    "kg/m3": "kgm3 kgcum kgm-3 kgperm3",
    "lb/ft3": "lbft3 lbsft3 lbmft3 lbcuft lbscuft pcf lbperft3",
    "g/cm3": "gcm3 gcc gml kgl kgdm3 tm3",
    "lb/gal": "lbgal lbsgal lbusgal ppg",
    "mbar": "mbar millibar hpa",
    "mmHg": "mmhg",
    "mmHga": "torr",
    "inHg": "inhg incheshg ''hg ′′hg \"hg",
    "mmH2O": "mmh2o mmwc mmwg mmws",
    "inH2O": 'inh2o inwc inwg "wc "h2o',
    "psi": "psi lbfin2 lbin2",
    "bar": "bar bars",
    "kPa": "kpa",
    "MPa": "mpa",
    "Pa": "pa pascal",
    "kgf/cm2": "kgfcm2 kgcm2 kpcm2 kgsqcm ksc",
    PERCENT: "% pct percent",
    FOREIGN: "mld gph gpd galh galhr cfm ft3min bblh bph kgh kgs th tph lbh lbhr cm yd yards km atm ata jkg "
    "kjkg hz rps rads kw hp bhp °c °f",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_DATUM = {"g": "g", "ga": "g", "gauge": "g", "gage": "g", "a": "a", "abs": "a", "absolute": "a", "d": ""}
_DATUM |= {"u": "g", "vac": "v", "vacuum": "v"}  # barü; and so much below the atmosphere
VACUUM = {f"{unit}v": f"{unit}g" for unit in PRESSURE}
_UNITS |= {
    spelling + written: unit + datum
    for unit in PRESSURE
    for spelling in _SPELLINGS[unit].split()
    for written, datum in _DATUM.items()
}
del _UNITS["pad"], _UNITS["pau"]  # words

_BRACKETED_DATUM = re.compile(
    r"(psi|bar|pa|cm2|cm\^2|hg|h2o) ?[(\[] ?(g|a|abs|gauge|gage|absolute|vac) ?[)\]]"
)
_QUALIFIERS = re.compile(r"\b(max|min|rated|norm|design)[a-z]*\.?/(max|min|rated|norm|design)")
_WATER_COLUMN = re.compile(r"(?<![a-z])(m|ft|feet) ?\.?(w\.? ?[cgks]|h2o|c\.? ?[ae]\b|of water|water)")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


def plain(text: str) -> str:
    """Return the text in lower case, with no accents, superscripts or runs of space.

    >>> plain(" Débit  (M³/h)")
    'debit (m3/h)'
    """
    if text.isascii():
        return " ".join(text.lower().split())
    text = re.sub(r"(?<=10)(?=[⁻⁰¹²³⁴-⁹])", "^", text)  # 10³ is not 103
    letters = unicodedata.normalize(
        "NFKD", text.replace("½", " 1/2").replace("¼", " 1/4").replace("¾", " 3/4")
    )
    kept = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(kept.casefold().replace("−", "-").replace("⁄", "/").split())


@lru_cache(maxsize=1024)
def _unit(text: str) -> str | None:
    key = re.sub(r"[\s./^_*·,()\[\]{}]", "", plain(text))
    return _UNITS.get(key) or _UNITS.get(key.replace("-", "")) or _UNITS.get(key.removeprefix("in"))


def unit_named(text: str) -> str | None:
    """Return the unit that the whole of the text spells.

    >>> [unit_named(text) for text in ("m³/h", "US gpm", "Feet", "bar(g)", "kg/cm²g", "gph", "design")]
    ['m3/h', 'gpm', 'ft', 'barg', 'kgf/cm2g', '?', None]
    """
    return _unit(text) if len(text) <= 40 else None


def is_water_column(text: str) -> bool:
    """Say whether the text names a water column. Such a head may not be of the liquid pumped.

    >>> is_water_column("Head (mWC)"), is_water_column("80 ft H2O"), is_water_column("Head (mLC)")
    (True, True, False)
    """
    return bool(_WATER_COLUMN.search(plain(text[:200])))


class Heading(NamedTuple):
    """A heading's words, and the units that it states."""

    words: tuple[str, ...]
    units: tuple[str, ...]


def read_heading(text: str) -> Heading:
    """Split a heading into its words and its units.

    >>> read_heading("Suction pressure [bar(g)]")
    Heading(words=('suction', 'pressure'), units=('barg',))
    >>> [read_heading(text).units for text in ("head_ft", "Head in m", "Q/m3/h", "Vdot_m3ph", "Flow")]
    [('ft',), ('m',), ('m3/h',), ('m3/h',), ()]
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])  # ShutoffHead
    units: list[str] = []

    def take_bracketed(found: re.Match[str]) -> str:
        inside = found[1]
        if unit := unit_named(inside):
            units.append(unit)
            return " "
        if re.search(r"\b10+\b|\bx ?10", inside):  # 1000 gpm, x10
            units.append(FOREIGN)
            return " "
        if re.search(r"[^\W\d]\d?/[^\W\d]", inside) and not _QUALIFIERS.search(inside):  # l/d
            units.append(UNKNOWN)
            return " "
        words, unit = _split_unit(inside)
        units.extend([unit] if unit else [])
        return f" {words} "

    name = _BRACKETS.sub(take_bracketed, _BRACKETED_DATUM.sub(r"\1\2", plain(text)))
    if not units:
        name, unit = _split_unit(name)
        units.extend([unit] if unit else [])
    words = re.findall(r"[^\W_]+", name)
    if units and words[-1:] == ["in"]:
        words.pop()
    return Heading(tuple(words), tuple(units))


def _split_unit(text: str) -> tuple[str, str | None]:
    """Split off the longest ending that spells a unit."""
    for start in (0, *(gap.end() for gap in re.finditer(r"[\s_,:/-]+|(?=[%\"])", text))):
        if unit := unit_named(text[start:]):
            # "kg/m" is no length, nor "x1000 gpm" gpm.
            scaled = re.search(r"((\b|\bx ?)10+(\^-?\d+)?|\b(kg|lb|l|kj|j)/)\s*$", text[:start])
            return text[:start], FOREIGN if scaled else unit
    return text, None
