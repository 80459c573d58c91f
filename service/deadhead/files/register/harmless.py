"""The short list of columns that cannot change an answer. Any other column that is not used is a doubt.

A heading is on the list only as a whole: it needs one of the subjects below, and every other word of it must
be one that can go with that subject. So `Motor power (kW)` is harmless, and `Power turbine trip` is not.
"""

import re
from enum import Enum, auto
from functools import lru_cache

from deadhead.files.register.qualifiers import read_qualifiers
from deadhead.files.register.vocabulary import as_words, read_loosely
from deadhead.files.table.spelling import FOREIGN, PERCENT, UNKNOWN, plain
from deadhead.method.units import DIAMETER, FLOW, LENGTH, LEVEL, PRESSURE


class Kind(Enum):
    """What an unused column holds, and so what must be asked about its cells."""

    UNKNOWN = auto()  # every filled cell is a doubt
    HARMLESS = auto()  # such as a flow, a size or a model: only text about something else is a doubt
    SPARE_PRESSURE = auto()  # a pressure that is never reached in service, such as an NPSH or a hydrotest
    TEXT = auto()  # free text
    PART = auto()  # such as "Source" or "Liquid": free text, but a number alone may be its pressure or SG
    DRIVER = auto()  # anything but a motor at a fixed speed is a doubt
    SWITCH = auto()  # such as "VFD?": anything but "no" is a doubt
    FREQUENCY = auto()  # anything but the mains is a doubt
    FLANGE_CLASS = auto()  # it stands for a rating that we do not know
    UNITS = auto()  # it gives the unit of another column
    OPEN_QUESTIONS = auto()  # a results file's own: the doubts of the list that it came from
    HIDDEN = auto()  # a results file's own: the columns whose cells were hidden or struck through
    CHECKED = auto()  # a results file's own: the cells that the engineer has checked


# The titles of the columns that let a results file be read again to the same conclusion.
CARRIED = {
    "Open questions from the source file": Kind.OPEN_QUESTIONS,
    "Hidden or struck through in the source file": Kind.HIDDEN,
    "Checked by the engineer": Kind.CHECKED,
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_QUANTITIES = _words(
    "flow flows flowrate capacity q qmin qmax mcsf bep power bhp whp hp kw efficiency eff effy temperature "
    "temp viscosity visc voltage volts volt amps amperage fla phase phases weight noise cost price ph "
    "solids concentration chlorides nss stages quantity qty hours year date life flc consistency"
)
_SIZES = _words("size sizes nozzle nozzles connection connections conn nps dn corrosion particle")
_LENGTHS = _words("length width submergence")
_RECORDS = _words(
    "inspection maintenance overhaul commissioned center centre part parts warranty responsible abc kks "
    "lubricant grease finish package kit barcode contract budget sound corrosive erosive flammable toxic "
    "siteid"
)
_NPSH = _words("npsh npsha npshr npsh3 npsha3 npshreq npip")
_NAMES = _words(
    "manufacturer maker make mfr mfg manuf vendor supplier oem brand model serial sn drawing drawings dwg "
    "pid pfd datasheet sheet document doc rev revision po order requisition sap asset tag item number no "
    "num nr id pos position ref reference code material materials matl moc metallurgy construction seal "
    "seals sealing plan bearing bearings coupling lubrication lube enclosure frame insulation protection "
    "paint painting coating baseplate gasket elastomer standard orientation mounting rotation index row sr "
    "sl page job wbs inquiry enquiry applicable hersteller werkstoff fabricant fabricante modelo"
)
_TEXTS = _words(
    "service description desc name title remark remarks comment comments note notes location loc area unit "
    "plant site facility system building room zone section train status criticality priority duty standby "
    "spare spared sparing fluid liquid product medium chemical application function purpose owner engineer "
    "by client project department discipline category hazardous classification from to source destination "
    "vessel tank drum customer purchaser company contractor equipment pump motor casing impeller indoor "
    "outdoor designation"
)
_JOINING = _words(
    "of at the for and or in per with w type no number num pump pumps pumped pumping motor driver equipment "
    "process data general information details handled checked prepared approved updated last issue issued "
    "changed created on installed installation install purchase operating suction discharge functional s n"
)
_DESCRIBING = _JOINING | _words(
    "max maximum min minimum rated normal norm nor design des nominal duty oper op required req reqd "
    "available avail actual ambient continuous cont stable thermal absorbed hydraulic brake shaft nameplate "
    "rating rate mass volumetric volume total dry wet net shipping casing case impeller wear ring rings "
    "sleeve inlet outlet suct disch flange line pipe piping fluid liquid product mechanical mech api flush "
    "class dynamic kinematic margin allowance content supply electrical elec full load level overall part "
    "spec specification shutoff built commissioning commissioned manufacture inspection maintenance "
    "overhaul next running run service curve a r f c k v deg degf degc cp cst ssu mpa pa kg lb lbs t h hr "
    "db dba ppm wt usd eur gpm usgpm ip work indicator due de nde surface liner lining gland oil delivery"
)
_OF_A_FLANGE = _words(
    "flange flanges nozzle nozzles piping pipe line suction discharge disch suct inlet outlet casing "
    "pressure ansi asme pn downstream and facing size lb lbs pump connection class rating spec "
    "specification material"
)
_CLASS = _words("class rating spec specification pn")
_PIPEWORK = _words("flange flanges nozzle nozzles piping pipe line pressure ansi asme pn discharge suction")
_PARTS = _words("source vessel tank drum liquid fluid medium casing impeller")
_DRIVER = _words("driver drive driven prime mover speed control starter starting")
_SWITCH = _words("vfd vsd inverter variable")
_FREQUENCY = _words("frequency freq hz supply mains line motor power electrical voltage volts v phase ph")
_ELECTRICAL = _words("motor enclosure insulation protection")
_HYDROTEST = _words("hydrotest hydro hydrostatic")
_HARMLESS_UNIT = re.compile(r"(?<![a-z])(kw|b?hp|°[cf]|gp[hd]|(kg|t|lb|gal|bbl)/hr?|tph)\b")
_JOINED = {
    r"\bp ?(&|and|n) ?id'?s?\b": "pid",
    r"\bs/n\b": "sn",
    r"\(?\by(es)?/no?\b\)?": "",
    r"(load|rated|motor) current|current(?= \(a\))": "amps",
    r"\bp\.o\.?": "po",
    r"specific (speed|heat)": "nss",
    r"\bip (rating|class)\b": "enclosure",
    r"^(production )?line$": "area",
    r"service factor": "power",
    r"^(shaft|wear rings?|gland water)$": "material",
}

_MOTOR = re.compile(
    r"motor|elec|induction|tefc|direct|fixed|constant|\bdol\b|soft[ -]?start|star[ /-]delta|\d ?(kw|hp)\b"
    r"|^(e|m|em|no|n)$"
)
_NO_MOTOR = re.compile(r"steam|diesel|gas|hydraulic|pneumatic|variable|servo|\b(air|var|st|dc|ecm?|pm)\b")
_NO = re.compile(r"no?|false|0|dol|fixed( speed)?|constant( speed)?")
_MAINS = re.compile(r"(?!.*\b50 ?(hz)? ?(/|-|or) ?60\b)(.*[/ ,])?[56]0(\.0+)? ?(hz)?")


@lru_cache(maxsize=1024)
def kind_of(heading: str) -> Kind:
    """Return the kind of a column that gives no input.

    >>> [kind_of(each).name for each in ("P&ID", "NPSHr (ft)", "Remarks", "Seal (psig)", "Piping class")]
    ['HARMLESS', 'SPARE_PRESSURE', 'TEXT', 'UNKNOWN', 'FLANGE_CLASS']
    """
    if heading in CARRIED:
        return CARRIED[heading]
    qualifiers = read_qualifiers(heading)
    text = plain(as_words(heading[:200] if qualifiers.per_stage else qualifiers.rest))
    for spelling, word in _JOINED.items():
        text = re.sub(spelling, word, text)
    spelled, units = read_loosely(text)
    words, unit = frozenset(word for word in spelled if not word.isdigit()), units[0] if units else None
    if text == "#":
        return Kind.HARMLESS
    if words <= _FREQUENCY and (words & {"frequency", "freq", "hz"} or re.search(r"\bhz\b", text)):
        return Kind.FREQUENCY
    if not unit and (kind := _kind_without_unit(words)):
        return kind
    if words <= _DESCRIBING | _NPSH | _HYDROTEST | {"test", "pressure", "press"} and words & (
        _NPSH | _HYDROTEST
    ):
        return Kind.SPARE_PRESSURE if unit in (None, *LENGTH, *PRESSURE, *LEVEL) else Kind.UNKNOWN
    return Kind.HARMLESS if _is_harmless(words, unit, text) else Kind.UNKNOWN


def _kind_without_unit(words: frozenset[str]) -> Kind | None:
    if words <= _OF_A_FLANGE and words & _CLASS and (words & _PIPEWORK or len(words) == 1):
        return Kind.FLANGE_CLASS
    if words & _SWITCH and words <= _SWITCH | _DRIVER | {"frequency", "fitted"}:
        return Kind.SWITCH
    if words & _DRIVER and words <= _DRIVER | {"type", "of", "by", "pump", "method"}:
        return Kind.DRIVER
    is_text = words <= _TEXTS | _JOINING and words & _TEXTS and not words & {"no", "number", "num"}
    if is_text and words & _PARTS and words <= _PARTS | _JOINING:
        return Kind.PART
    return Kind.TEXT if is_text else None


def _is_harmless(words: frozenset[str], unit: str | None, text: str) -> bool:
    if "impeller" in words and (words & (_SIZES | {"dia", "diameter"}) or unit in DIAMETER):
        return bool(words & {"min", "minimum", "eye"}) and not words & {"max", "maximum"}
    subjects = _QUANTITIES | _SIZES | _LENGTHS | _NAMES | _RECORDS
    if not words <= subjects | _DESCRIBING | _TEXTS | {"dia", "diameter"}:
        return False
    if unit in FLOW or (unit == FOREIGN and _HARMLESS_UNIT.search(text)):
        return True
    if unit in DIAMETER:
        return bool(words & (_SIZES | _LENGTHS | {"suction", "discharge", "inlet", "outlet", "shaft"}))
    if unit in LENGTH:
        return bool(words & _LENGTHS)
    if unit == PERCENT:
        return bool(words & _QUANTITIES - {"stages"})
    if "rating" in words and words.isdisjoint(_QUANTITIES | _ELECTRICAL):
        return False  # the rating of a seal or a package may be a pressure
    if unit in (None, UNKNOWN) or (unit in ("Pa", "MPa") and words & {"viscosity", "visc"}):
        return bool(words & subjects) and (not words & {"dia", "diameter"} or bool(words & _SIZES))
    return False


def is_reassuring(kind: Kind, cell: str) -> bool:
    """Return whether a cell about the drive says that the pump runs at one speed.

    >>> [is_reassuring(Kind.DRIVER, each) for each in ("Electric motor", "Motor / diesel", "T")]
    [True, False, False]
    """
    text = plain(cell[:200])
    if kind is Kind.DRIVER:
        return bool(_MOTOR.search(text)) and not _NO_MOTOR.search(text)
    return bool((_NO if kind is Kind.SWITCH else _MAINS).fullmatch(text))
