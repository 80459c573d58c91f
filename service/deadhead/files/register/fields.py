"""The inputs that a pump list can give. To add one, add its entry to `FIELDS`."""

from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from itertools import product

from deadhead.files.table.spelling import PERCENT
from deadhead.method.units import ABSOLUTE, DENSITY, DIAMETER, LENGTH, LEVEL, PRESSURE, SPEED


@dataclass(frozen=True, eq=False)
class Field:
    """One input: its role in the options, its title, its place in the case, and its units.

    `units` is None for text, and empty for a plain number. In `pointer`, `*` stands for whichever of
    `shutoff` and `rated` the row uses.

    `names` are the headings that match exactly. Each gives its words in turn as `a|b`, and a word with an
    empty choice may be left out. `terms` are the looser headings, in the terms of `vocabulary.py`: those
    before the `+` are needed, and those after it are allowed. A column that is found by its terms can only
    raise the answer. In both, `;` separates one heading from the next.

    `needs` names the roles of which a row must have one before this input means anything.
    """

    role: str
    title: str
    pointer: str
    units: Collection[str] | None
    names: str = ""
    terms: str = ""
    lowest_is_worst: bool = False
    needs: str = ""

    @property
    def needs_unit(self) -> bool:
        return bool(self.units) and PERCENT not in (self.units or ())


HEAD = LENGTH | PRESSURE
LEVELS = "max min normal rated operating design"

_SHUTOFF = "shutoff|deadhead|churn|shutin|shutvalve|closedvalve|zeroflow|noflow"
_IMPELLER = "impeller|imp |diameter|dia|size|trim"
_DATA = "curve|test|tested|datasheet|reference|rated"
_VESSEL = "suctionvessel|suctiondrum|suctiontank|sourcevessel|upstreamvessel"

# Where a heading fits the terms of two entries, the first of them wins.
FIELDS = (
    TAG := Field(
        "tag",
        "Tag",
        "/pump/tag",
        None,
        "|pump|equipment|item tag|id |no|number; pump|item|equipment |no|number",
        terms="tag + number equipment item",
    ),
    TYPE := Field(
        "pump_type",
        "Pump type",
        "/pump/type",
        None,
        "|pump type|kind; typeofpump",
        terms="type equipment; type api",
    ),
    SHUTOFF_HEAD := Field(
        "shutoff_head",
        "Shutoff head",
        "/pump/shutoff/head",
        HEAD,
        f"|pump {_SHUTOFF} |head|tdh|differentialhead; head|tdh |at {_SHUTOFF}; h0|soh",
        terms=f"shutoff + head differential impeller curve speed {LEVELS}; "
        "max head impeller rated + differential diameter; max head + curve",
    ),
    RATED_HEAD := Field(
        "rated_head",
        "Rated head",
        "/pump/rated/head",
        HEAD,
        "rated|design|duty head|tdh|differentialhead",
        terms=f"head + differential {LEVELS}",
        needs="shutoff_ratio",
    ),
    SHUTOFF_RATIO := Field(
        "shutoff_ratio",
        "Shutoff ratio",
        "/pump/rated/shutoff_ratio",
        (),
        f"{_SHUTOFF} |head ratio|factor",
        terms="shutoff ratio + head rated max",
    ),
    CURVE_IMPELLER := Field(
        "curve_impeller",
        "Curve impeller",
        "/pump/*/impeller_diameter",
        DIAMETER,
        f"{_DATA} {_IMPELLER}; {_DATA} diameter|dia",
        terms="impeller curve + diameter; impeller rated + diameter; impeller design + diameter",
        lowest_is_worst=True,
    ),
    CURVE_SPEED := Field(
        "curve_speed",
        "Curve speed",
        "/pump/*/speed",
        SPEED,
        f"{_DATA} speed|rpm",
        terms="speed curve + rated; speed rated; speed design",
        lowest_is_worst=True,
    ),
    IMPELLER := Field(
        "installed_impeller",
        "Installed impeller",
        "/pump/impeller_diameter",
        DIAMETER,
        f"installed|actual|fitted {_IMPELLER}; installed|actual|fitted diameter|dia; {_IMPELLER} installed",
        terms="impeller installed + diameter",
    ),
    MAX_SPEED := Field(
        "max_speed",
        "Max speed",
        "/pump/speed",
        SPEED,
        "max|maximum|highest |pump|driver|operating speed|rpm",
        terms="speed max + vfd driver continuous operating; speed vfd; speed installed",
    ),
    STAGES := Field("stage_multiplier", "Stage multiplier", "/pump/stage_multiplier", (), "stagemultiplier"),
    TOLERANCE := Field(
        "head_tolerance",
        "Head tolerance",
        "/pump/head_tolerance_percent",
        (PERCENT,),
        "|head|test|shutoff tolerance|tol",
        terms="tolerance + head shutoff curve max",
    ),
    SG := Field(
        "specific_gravity",
        "SG",
        "/fluid/specific_gravity",
        (),
        "|max|maximum |fluid|liquid "
        "sg|specificgravity|spgr|specgrav|specgravity|spgravity|relativedensity|reldensity",
        terms=f"gravity + liquid {LEVELS}",
    ),
    FLUID_DENSITY := Field(
        "density",
        "Density",
        "/fluid/density",
        DENSITY,
        "|max|maximum |fluid|liquid density|rho|ρ",
        terms=f"density + liquid {LEVELS}",
    ),
    SUCTION := Field(
        "suction_pressure",
        "Suction pressure",
        "/suction/pressure",
        LEVEL,
        "|max|maximum suction|suct|inlet|source pressure|press|pres|p; |max|maximum|p suction",
        terms=f"suction + pressure {LEVELS}; suction vessel pressure + max min normal operating",
    ),
    VESSEL_MAWP := Field(
        "suction_vessel_mawp",
        "Suction vessel MAWP",
        "/suction/relief/mawp",
        LEVEL,
        f"{_VESSEL}|suction mawp|designpressure",
        terms="suction vessel mawp + max",
        needs="relief_case accumulation",
    ),
    RELIEF_CASE := Field(
        "relief_case",
        "Relief case",
        "/suction/relief/case",
        None,
        "relief|relieving|accumulation case|scenario",
        needs="suction_vessel_mawp",
    ),
    ACCUMULATION := Field(
        "accumulation",
        "Accumulation",
        "/suction/relief/accumulation_percent",
        (PERCENT,),
        f"|allowable|{_VESSEL} accumulation",
        needs="suction_vessel_mawp",
    ),
    LIQUID_HEIGHT := Field(
        "liquid_height",
        "Liquid height",
        "/suction/liquid_height",
        LENGTH,
        "|max|maximum |suction liquid height|level|head; staticsuctionhead|suctionstatichead",
        terms="height liquid + suction vessel max above; height suction + head max",
    ),
    ATMOSPHERE := Field(
        "atmospheric_pressure",
        "Atmospheric pressure",
        "/atmospheric_pressure",
        ABSOLUTE,
        "atmospheric|barometric|atm pressure|press",
        lowest_is_worst=True,
    ),
    MAWP := Field(
        "mawp",
        "MAWP",
        "/equipment/0/mawp",
        LEVEL,
        "|equipment|discharge|downstream mawp|designpressure|designpress; "
        "mawpdesignpressure|designpressuremawp; "
        "max|maximum allowableworkingpressure",
        terms="pressure design + casing discharge piping equipment max; "
        "pressure allowable + casing discharge piping equipment max operating",
        lowest_is_worst=True,
    ),
    ELEVATION := Field(
        "elevation",
        "Elevation",
        "/equipment/0/elevation",
        LENGTH,
        "|equipment|item elevation|elev",
        lowest_is_worst=True,
        needs="mawp",
    ),
    HYDROTEST := Field(
        "hydrotest_pressure",
        "Hydrotest pressure",
        "/equipment/0/hydrotest_pressure",
        LEVEL,
        "hydrotest|hydro|hydrostatictest |pressure|press; testpressure",
        lowest_is_worst=True,
        needs="mawp",
    ),
    OVERSPEED := Field(
        "overspeed", "Overspeed", "/pump/overspeed_percent", (PERCENT,), terms="overspeed + speed driver max"
    ),
    API_GRAVITY := Field(
        "api_gravity", "API gravity", "/fluid/api_gravity", (), terms=f"api gravity + liquid {LEVELS}"
    ),
    TEST_SG := Field(
        "test_specific_gravity",
        "Test SG",
        "/pump/*/specific_gravity",
        (),
        terms="gravity curve + liquid",
        lowest_is_worst=True,
    ),
    EQUIPMENT_TAG := Field("equipment_tag", "Equipment tag", "/equipment/0/tag", None),
    # A results file adds this column for a shifted row, so that the row stays refused until it is mended.
    SPARE_CELLS := Field("", "Cells past the header", "", None, "cellspasttheheader"),
)
BY_ROLE = {field.role: field for field in FIELDS if field.role}
ROLES = {role: field.units or () for role, field in BY_ROLE.items()}
# A row needs one of each of these three groups.
HEADS, FLUIDS, SOURCES = (SHUTOFF_HEAD, RATED_HEAD), (SG, FLUID_DENSITY, API_GRAVITY), (SUCTION, VESSEL_MAWP)
ESSENTIAL = HEADS, FLUIDS, SOURCES
OF_AN_ITEM = EQUIPMENT_TAG, MAWP, ELEVATION, HYDROTEST

_BY_NAME = {
    "".join(words): field
    for field in FIELDS
    for pattern in filter(None, field.names.split(";"))
    for words in product(*(word.split("|") for word in pattern.split()))
}
_BY_TERMS = [(field, rule) for field in FIELDS for rule in field.terms.split(";") if rule]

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
    "Conclusion",
)


def field_named(words: tuple[str, ...], units: tuple[str, ...]) -> Field | None:
    """Return the input that a heading names exactly, if any.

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


def fits(terms: frozenset[str], rule: str) -> bool:
    """Return whether a heading has all the terms that a rule needs, and no others but those it allows.

    >>> fits(frozenset({"head", "max"}), "head + max min"), fits(frozenset({"max"}), "head + max min")
    (True, False)
    """
    needed, _, allowed = (part.split() for part in rule.partition("+"))
    return set(needed) <= terms <= {*needed, *allowed}


def field_with_terms(terms: frozenset[str]) -> Field | None:
    return next((field for field, rule in _BY_TERMS if fits(terms, rule)), None)


@lru_cache(maxsize=1024)
def near_field(words: tuple[str, ...]) -> Field | None:
    """Return the input whose name a heading may have misspelt."""
    near = get_close_matches("".join(words)[:40], _BY_NAME, n=1, cutoff=0.85)
    return _BY_NAME[near[0]] if near else None
