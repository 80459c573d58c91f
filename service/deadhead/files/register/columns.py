"""The columns of a pump list, and the whole names that leave no doubt about one."""

from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import product

from deadhead.files.table.spelling import PERCENT
from deadhead.method.units import ABSOLUTE, DENSITY, DIAMETER, LENGTH, LEVEL, PRESSURE, SPEED


@dataclass(frozen=True, eq=False)
class Field:
    """`pointer` is where a column goes in a case. `units` is None for text, and empty for a plain number."""

    role: str
    title: str
    pointer: str
    units: Collection[str] | None
    synonyms: str = ""  # words in turn, each as a|b; a word may be left out if it has an empty choice


HEAD = LENGTH | PRESSURE

_SHUTOFF = "shutoff|deadhead|churn|shutin|shutvalve|closedvalve|zeroflow|noflow"
_IMPELLER = "impeller|imp |diameter|dia|size|trim"
_DATA = "curve|test|tested|datasheet|reference|rated"
_VESSEL = "suctionvessel|suctiondrum|suctiontank|sourcevessel|upstreamvessel"

TAG = Field(
    "tag", "Tag", "/pump/tag", None, "|pump|equipment|item tag|id |no|number; pump|item|equipment |no|number"
)
TYPE = Field("pump_type", "Pump type", "/pump/type", None, "|pump type|kind; typeofpump")
SHUTOFF_HEAD = Field(
    "shutoff_head",
    "Shutoff head",
    "/pump/shutoff/head",
    HEAD,
    f"|pump {_SHUTOFF} |head|tdh|differentialhead; head|tdh |at {_SHUTOFF}; h0|soh",
)
RATED_HEAD = Field(
    "rated_head", "Rated head", "/pump/rated/head", HEAD, "rated|design|duty head|tdh|differentialhead"
)
SHUTOFF_RATIO = Field(
    "shutoff_ratio", "Shutoff ratio", "/pump/rated/shutoff_ratio", (), f"{_SHUTOFF} |head ratio|factor"
)
# `*` stands for whichever of `shutoff` and `rated` the row uses.
CURVE_IMPELLER = Field(
    "curve_impeller",
    "Curve impeller",
    "/pump/*/impeller_diameter",
    DIAMETER,
    f"{_DATA} {_IMPELLER}; {_DATA} diameter|dia",
)
CURVE_SPEED = Field("curve_speed", "Curve speed", "/pump/*/speed", SPEED, f"{_DATA} speed|rpm")
IMPELLER = Field(
    "installed_impeller",
    "Installed impeller",
    "/pump/impeller_diameter",
    DIAMETER,
    f"installed|actual|fitted {_IMPELLER}; installed|actual|fitted diameter|dia; {_IMPELLER} installed",
)
MAX_SPEED = Field(
    "max_speed", "Max speed", "/pump/speed", SPEED, "max|maximum|highest |pump|driver|operating speed|rpm"
)
STAGES = Field("stage_multiplier", "Stage multiplier", "/pump/stage_multiplier", (), "stagemultiplier")
TOLERANCE = Field(
    "head_tolerance",
    "Head tolerance",
    "/pump/head_tolerance_percent",
    (PERCENT,),
    "|head|test|shutoff tolerance|tol",
)
SG = Field(
    "specific_gravity",
    "SG",
    "/fluid/specific_gravity",
    (),
    "|max|maximum |fluid|liquid "
    "sg|specificgravity|spgr|specgrav|specgravity|spgravity|relativedensity|reldensity",
)
FLUID_DENSITY = Field(
    "density", "Density", "/fluid/density", DENSITY, "|max|maximum |fluid|liquid density|rho|ρ"
)
SUCTION = Field(
    "suction_pressure",
    "Suction pressure",
    "/suction/pressure",
    LEVEL,
    "|max|maximum suction|suct|inlet|source pressure|press|pres|p; |max|maximum|p suction",
)
VESSEL_MAWP = Field(
    "suction_vessel_mawp",
    "Suction vessel MAWP",
    "/suction/relief/mawp",
    LEVEL,
    f"{_VESSEL}|suction mawp|designpressure",
)
RELIEF_CASE = Field(
    "relief_case", "Relief case", "/suction/relief/case", None, "relief|relieving|accumulation case|scenario"
)
ACCUMULATION = Field(
    "accumulation",
    "Accumulation",
    "/suction/relief/accumulation_percent",
    (PERCENT,),
    f"|allowable|{_VESSEL} accumulation",
)
LIQUID_HEIGHT = Field(
    "liquid_height",
    "Liquid height",
    "/suction/liquid_height",
    LENGTH,
    "|max|maximum |suction liquid height|level|head; staticsuctionhead|suctionstatichead",
)
ATMOSPHERE = Field(
    "atmospheric_pressure",
    "Atmospheric pressure",
    "/atmospheric_pressure",
    ABSOLUTE,
    "atmospheric|barometric|atm pressure|press",
)
MAWP = Field(
    "mawp",
    "MAWP",
    "/equipment/0/mawp",
    LEVEL,
    "|equipment|discharge|downstream mawp|designpressure|designpress; mawpdesignpressure|designpressuremawp; "
    "max|maximum allowableworkingpressure",
)
ELEVATION = Field(
    "elevation", "Elevation", "/equipment/0/elevation", LENGTH, "|equipment|item elevation|elev"
)
HYDROTEST = Field(
    "hydrotest_pressure",
    "Hydrotest pressure",
    "/equipment/0/hydrotest_pressure",
    LEVEL,
    "hydrotest|hydro|hydrostatictest |pressure|press; testpressure",
)
OVERSPEED = Field("overspeed", "Overspeed", "/pump/overspeed_percent", (PERCENT,))
API_GRAVITY = Field("api_gravity", "API gravity", "/fluid/api_gravity", ())
TEST_SG = Field("test_specific_gravity", "Test SG", "/pump/*/specific_gravity", ())
EQUIPMENT_TAG = Field("equipment_tag", "Equipment tag", "/equipment/0/tag", None)
# Written by a results file for a row that was shifted, so that it stays refused until it is mended.
SPARE_CELLS = Field("", "Cells past the header", "", None, "cellspasttheheader")

FIELDS = (
    *(TAG, TYPE, SHUTOFF_HEAD, RATED_HEAD, SHUTOFF_RATIO, CURVE_IMPELLER, CURVE_SPEED, IMPELLER, MAX_SPEED),
    *(STAGES, TOLERANCE, SG, FLUID_DENSITY, SUCTION, VESSEL_MAWP, RELIEF_CASE, ACCUMULATION, LIQUID_HEIGHT),
    *(ATMOSPHERE, MAWP, ELEVATION, HYDROTEST, OVERSPEED, API_GRAVITY, TEST_SG, EQUIPMENT_TAG, SPARE_CELLS),
)
BY_ROLE = {field.role: field for field in FIELDS if field.role}
ROLES = {role: field.units or () for role, field in BY_ROLE.items()}
# A register needs one of each group.
HEADS, FLUIDS, SOURCES = (SHUTOFF_HEAD, RATED_HEAD), (SG, FLUID_DENSITY, API_GRAVITY), (SUCTION, VESSEL_MAWP)
ESSENTIAL = HEADS, FLUIDS, SOURCES
OF_AN_ITEM = EQUIPMENT_TAG, MAWP, ELEVATION, HYDROTEST

_BY_NAME = {
    "".join(words): field
    for field in FIELDS
    for pattern in filter(None, field.synonyms.split(";"))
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
    """By the whole name only.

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
