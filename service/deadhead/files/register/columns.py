"""The columns and words of a pump register, with their everyday synonyms."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import product

from deadhead.files.table.spelling import PERCENT, plain
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT
from deadhead.method.units import ABSOLUTE, DENSITY, DIAMETER, LENGTH, LEVEL, SPEED


@dataclass(frozen=True, eq=False)
class Field:
    """`pointer` is where a column goes in a case. `units` is None for text, and empty for a plain number."""

    title: str
    pointer: str
    units: Collection[str] | None
    synonyms: str  # words in turn, each as a|b; a word may be left out if it has an empty choice


_SHUTOFF = "shutoff|deadhead|churn|shutin|shutvalve|closedvalve|zeroflow|noflow"
_IMPELLER = "impeller|imp |diameter|dia|size|trim"
_DATA = "curve|test|tested|datasheet|reference|rated"
_VESSEL = "suctionvessel|suctiondrum|suctiontank|sourcevessel|upstreamvessel"

TAG = Field(
    "Tag", "/pump/tag", None, "|pump|equipment|item tag|id |no|number; pump|item|equipment |no|number"
)
TYPE = Field("Pump type", "/pump/type", None, "|pump type|kind; typeofpump")
SHUTOFF_HEAD = Field(
    "Shutoff head",
    "/pump/shutoff/head",
    LENGTH,
    f"|pump {_SHUTOFF} |head|tdh|differentialhead; head|tdh |at {_SHUTOFF}; h0|soh",
)
RATED_HEAD = Field("Rated head", "/pump/rated/head", LENGTH, "rated|design|duty head|tdh|differentialhead")
SHUTOFF_RATIO = Field("Shutoff ratio", "/pump/rated/shutoff_ratio", (), f"{_SHUTOFF} |head ratio|factor")
# `*` stands for whichever of `shutoff` and `rated` the row uses.
CURVE_IMPELLER = Field(
    "Curve impeller", "/pump/*/impeller_diameter", DIAMETER, f"{_DATA} {_IMPELLER}; {_DATA} diameter|dia"
)
CURVE_SPEED = Field("Curve speed", "/pump/*/speed", SPEED, f"{_DATA} speed|rpm")
IMPELLER = Field(
    "Installed impeller",
    "/pump/impeller_diameter",
    DIAMETER,
    f"installed|actual|fitted {_IMPELLER}; installed|actual|fitted diameter|dia; {_IMPELLER} installed",
)
MAX_SPEED = Field("Max speed", "/pump/speed", SPEED, "max|maximum|highest |pump|driver|operating speed|rpm")
STAGES = Field("Stage multiplier", "/pump/stage_multiplier", (), "stagemultiplier")
TOLERANCE = Field(
    "Head tolerance", "/pump/head_tolerance_percent", (PERCENT,), "|head|test|shutoff tolerance|tol"
)
SG = Field(
    "SG",
    "/fluid/specific_gravity",
    (),
    "|max|maximum |fluid|liquid "
    "sg|specificgravity|spgr|specgrav|specgravity|spgravity|relativedensity|reldensity",
)
FLUID_DENSITY = Field("Density", "/fluid/density", DENSITY, "|max|maximum |fluid|liquid density|rho|ρ")
SUCTION = Field(
    "Suction pressure",
    "/suction/pressure",
    LEVEL,
    "|max|maximum suction|suct|inlet|source pressure|press|pres|p; |max|maximum|p suction",
)
VESSEL_MAWP = Field(
    "Suction vessel MAWP", "/suction/relief/mawp", LEVEL, f"{_VESSEL}|suction mawp|designpressure"
)
RELIEF_CASE = Field(
    "Relief case", "/suction/relief/case", None, "relief|relieving|accumulation case|scenario"
)
ACCUMULATION = Field(
    "Accumulation", "/suction/relief/accumulation_percent", (PERCENT,), f"|allowable|{_VESSEL} accumulation"
)
LIQUID_HEIGHT = Field(
    "Liquid height",
    "/suction/liquid_height",
    LENGTH,
    "|max|maximum |suction liquid height|level|head; staticsuctionhead|suctionstatichead",
)
ATMOSPHERE = Field(
    "Atmospheric pressure", "/atmospheric_pressure", ABSOLUTE, "atmospheric|barometric|atm pressure|press"
)
MAWP = Field(
    "MAWP",
    "/equipment/0/mawp",
    LEVEL,
    "|equipment|discharge|downstream mawp|designpressure|designpress; mawpdesignpressure|designpressuremawp; "
    "max|maximum allowableworkingpressure",
)
ELEVATION = Field("Elevation", "/equipment/0/elevation", LENGTH, "|equipment|item elevation|elev")
HYDROTEST = Field(
    "Hydrotest pressure",
    "/equipment/0/hydrotest_pressure",
    LEVEL,
    "hydrotest|hydro|hydrostatictest |pressure|press; testpressure",
)
# Written by a results file for a row that was shifted, so that it stays refused until it is mended.
SPARE_CELLS = Field("Cells past the header", "", None, "cellspasttheheader")

FIELDS = (
    *(TAG, TYPE, SHUTOFF_HEAD, RATED_HEAD, SHUTOFF_RATIO, CURVE_IMPELLER, CURVE_SPEED, IMPELLER, MAX_SPEED),
    *(STAGES, TOLERANCE, SG, FLUID_DENSITY, SUCTION, VESSEL_MAWP, RELIEF_CASE, ACCUMULATION, LIQUID_HEIGHT),
    *(ATMOSPHERE, MAWP, ELEVATION, HYDROTEST, SPARE_CELLS),
)
# A register needs one of each group.
ESSENTIAL = (SHUTOFF_HEAD, RATED_HEAD), (SG, FLUID_DENSITY), (SUCTION, VESSEL_MAWP)

_BY_NAME = {
    "".join(words): field
    for field in FIELDS
    for pattern in field.synonyms.split(";")
    for words in product(*(word.split("|") for word in pattern.split()))
}

# The columns that a results file adds. Sent in again, they are dropped and worked out afresh.
RESULTS = (
    "Max blocked discharge pressure",
    "Verdict",
    "Pressure at equipment",
    "Margin to MAWP",
    "Ratio to MAWP",
    "Calculated suction pressure",
    "Calculated deadhead pressure",
    "Calculated shutoff head",
    "Warnings",
    "Refusal",
    "File warnings",
    "Method version",
)


def field_named(words: tuple[str, ...], units: tuple[str, ...]) -> Field | None:
    """By the whole name only: "Casing design pressure" may not be the MAWP that was meant.

    >>> field_named(("shut", "off", "head"), ("ft",)).title, field_named(("max",), ("rpm",)).title
    ('Shutoff head', 'Max speed')
    """
    name = "".join(words)
    if field := _BY_NAME.get(name) or _BY_NAME.get(name + "".join(units)):
        return field
    # "Shutoff head (deadhead)" and "Specific gravity (SG)" say one thing twice.
    halves = (
        (_BY_NAME.get("".join(words[:n])), _BY_NAME.get("".join(words[n:]))) for n in range(1, len(words))
    )
    return next((first for first, second in halves if first and first is second), None)


def near_field(words: tuple[str, ...]) -> Field | None:
    near = get_close_matches("".join(words)[:40], _BY_NAME, n=1, cutoff=0.85)
    return _BY_NAME[near[0]] if near else None


_DISPLACEMENT = re.compile(
    r"\bp ?d\b|positive|displacement|gear|screw|piston|plunger|diaphragm|recip|lobe|vane|peristaltic|hose"
    r"|cavity|metering|dosing|aodd?|air operated|rotary|triplex|quintuplex"
)
_CENTRIFUGAL = re.compile(
    r"centrifugal|\bcent(rif)?\b|end suction|split case|overhung|between bearings|vertical turbine"
    r"|\b(oh[1-6]|bb[1-5]|vs[1-7])\b"
)
_NOT_RADIAL = re.compile(r"\bno[nt]\b|axial|propeller|regenerative|peripheral|side channel")
_RELIEF_CASES = {
    "single_device": r"(single|one|1)( relief)?( device| valve| psv| prv)?",
    "multiple_devices": r"(multiple|multi|several)( relief)?( devices?| valves?| psvs?| prvs?)?",
    "fire": r"(external |pool )?fire( case)?",
}


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(text[:200])))


def pump_type(text: str) -> str | None:
    """
    >>> pump_type("Twin screw"), pump_type("API OH2"), pump_type("Vertical")
    ('positive_displacement', 'centrifugal', None)
    """
    words = _words(text)
    if _DISPLACEMENT.search(words):
        return POSITIVE_DISPLACEMENT
    return CENTRIFUGAL if _CENTRIFUGAL.search(words) and not _NOT_RADIAL.search(words) else None


def relief_case(text: str) -> str | None:
    return next(
        (case for case, pattern in _RELIEF_CASES.items() if re.fullmatch(pattern, _words(text))), None
    )
