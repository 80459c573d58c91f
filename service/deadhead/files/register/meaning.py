"""What one heading says that its column is: a quantity, qualifiers and a unit, in any order."""

from functools import lru_cache
from typing import NamedTuple

from deadhead.files.register import columns as known
from deadhead.files.register.columns import Field
from deadhead.files.register.vocabulary import read_loosely, terms_of
from deadhead.files.table.spelling import PERCENT, VACUUM, read_heading
from deadhead.method.units import DENSITY, DIAMETER, LENGTH, LEVEL, PRESSURE, SPEED

_LEVELS = "max min normal rated operating design"
# A field, the terms that its heading must have, and those that it may have. The first that fits wins.
_RULES = (
    (known.TAG, "tag", "number equipment item"),
    (known.TYPE, "type equipment", ""),
    (known.SHUTOFF_RATIO, "shutoff ratio", "head rated max"),
    (known.SHUTOFF_HEAD, "shutoff", f"head differential impeller curve speed {_LEVELS}"),
    (known.SHUTOFF_HEAD, "max head impeller rated", "differential diameter"),
    (known.SHUTOFF_HEAD, "max head", "curve"),
    (known.RATED_HEAD, "head", f"differential {_LEVELS}"),
    (known.TOLERANCE, "tolerance", "head shutoff curve max"),
    (known.TEST_SG, "gravity curve", "liquid"),
    (known.API_GRAVITY, "api gravity", f"liquid {_LEVELS}"),
    (known.SG, "gravity", f"liquid {_LEVELS}"),
    (known.FLUID_DENSITY, "density", f"liquid {_LEVELS}"),
    (known.SUCTION, "suction", f"pressure {_LEVELS}"),
    (known.SUCTION, "suction vessel pressure", "max min normal operating"),
    (known.VESSEL_MAWP, "suction vessel mawp", "max"),
    (known.LIQUID_HEIGHT, "height liquid", "suction vessel max above"),
    (known.LIQUID_HEIGHT, "height suction", "head max"),
    (known.OVERSPEED, "overspeed", "speed driver max"),
    (known.MAX_SPEED, "speed max", "vfd driver continuous operating"),
    (known.MAX_SPEED, "speed vfd", ""),
    (known.MAX_SPEED, "speed installed", ""),
    (known.CURVE_SPEED, "speed curve", "rated"),
    (known.CURVE_SPEED, "speed rated", ""),
    (known.CURVE_SPEED, "speed design", ""),
    (known.IMPELLER, "impeller installed", "diameter"),
    (known.CURVE_IMPELLER, "impeller curve", "diameter"),
    (known.CURVE_IMPELLER, "impeller rated", "diameter"),
    (known.CURVE_IMPELLER, "impeller design", "diameter"),
    (known.MAWP, "pressure design", "casing discharge piping equipment max"),
)
_BARE_RULES = (
    (known.CURVE_SPEED, "speed", "normal operating"),
    (known.CURVE_IMPELLER, "impeller", "diameter"),
)
# Columns that are no input, but that the answer must not fall below.
DISCHARGE, RISE, DRIVER_SPEED, LARGEST_IMPELLER = "discharge", "rise", "driver speed", "largest impeller"
_CHECK_RULES = (
    (DISCHARGE, "discharge", f"pressure shutoff {_LEVELS}"),
    (DISCHARGE, "shutoff pressure", "max"),
    (RISE, "differential pressure", f"shutoff {_LEVELS}"),
    (DRIVER_SPEED, "driver speed", "rated normal"),
    (LARGEST_IMPELLER, "impeller max", "diameter"),
)
_RAISING_TERMS = {"pressure", "head", "gravity", "density", "speed", "overspeed", "mawp", "shutoff", "height"}
_RAISING_TERMS |= {"tolerance", "multiplier", "booster", "accumulation", "impeller"}
_RAISING_UNITS = {*PRESSURE, *LEVEL, *VACUUM, *LENGTH, *SPEED, *DENSITY, PERCENT}


class Meaning(NamedTuple):
    """A `firm` column is known by its whole name, or told. Any other may only raise the answer."""

    field: Field | None = None
    firm: bool = False
    terms: frozenset[str] = frozenset()
    bare: bool = False  # a speed or an impeller that does not say whether it is the curve's or the pump's
    check: str | None = None
    raising: bool = False  # not read, and by its name or unit it could raise the answer

    @property
    def is_lesser(self) -> bool:
        """It says that it is not the highest."""
        return "max" not in self.terms and not self.terms.isdisjoint(("min", "normal"))

    @property
    def is_casing(self) -> bool:
        return "casing" in self.terms


def _fits(terms: frozenset[str], needs: str, allows: str) -> bool:
    return set(needs.split()) <= terms <= {*needs.split(), *allows.split()}


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    """
    >>> [meaning_of(text).field.role for text in ("Suct. press. (max)", "TDH (ft)", "Casing MAWP @ 100°F")]
    ['suction_pressure', 'rated_head', 'mawp']
    >>> [meaning_of(text).raising for text in ("PSV set (psig)", "NPSHa (ft)", "Suction size (in)")]
    [True, False, False]
    """
    words, units = read_loosely(text)
    unit = units[0] if units else None
    terms = terms_of(words) | ({"speed"} if unit in SPEED else set())
    if field := known.field_named(*read_heading(text)):
        if field is known.MAX_SPEED and unit == PERCENT:
            field = known.OVERSPEED
        return Meaning(field, True, terms)
    if field := _field(terms, unit, text):
        return Meaning(field, False, terms)
    for field, needs, allows in _BARE_RULES:
        if _fits(terms, needs, allows):
            return Meaning(field, False, terms, bare=True)
    check = next((check for check, needs, allows in _CHECK_RULES if _fits(terms, needs, allows)), None)
    if check == DISCHARGE and unit not in (None, *PRESSURE, *LEVEL):
        check = None
    return Meaning(None, False, terms, check=check, raising=_could_raise(terms, unit))


def _field(terms: frozenset[str], unit: str | None, text: str) -> Field | None:
    if terms == {"api"} and any(sign in text.lower() for sign in ("°", "º", "deg")):
        return known.API_GRAVITY
    field = next((field for field, needs, allows in _RULES if _fits(terms, needs, allows)), None)
    if field is known.OVERSPEED and unit in SPEED:
        return known.MAX_SPEED
    if field is known.MAX_SPEED and unit == PERCENT:
        return known.OVERSPEED
    if field is known.SG and unit in DENSITY:
        return known.FLUID_DENSITY
    if field in known.HEADS and unit not in (None, *LENGTH):
        return None  # a shut-off pressure may be a rise or a level, on water or on the liquid
    if (
        len(terms) == 1
        and field in (known.SUCTION, known.OVERSPEED)
        and unit not in (*PRESSURE, *LEVEL, PERCENT)
    ):
        return field if "overspeed" in text.lower() else None  # "Suction (in)" is a nozzle
    if (
        not field
        and "mawp" in terms
        and terms.isdisjoint(("suction", "harmless", "min", "booster", "relief"))
    ):
        return known.MAWP if "vessel" not in terms or "discharge" in terms else None
    return field


def _could_raise(terms: frozenset[str], unit: str | None) -> bool:
    if "harmless" in terms and terms.isdisjoint(("shutoff", "mawp", "gravity", "density")):
        return "head" in terms and "min" in terms  # the head at minimum flow
    if "mawp" in terms:
        return terms.isdisjoint(("harmless", "min"))
    if "min" in terms and "max" not in terms:
        return False
    if "elevation" in terms:
        return not terms.isdisjoint(("suction", "vessel", "liquid", "height", "discharge", "piping"))
    if "impeller" in terms:
        return unit in DIAMETER or "diameter" in terms
    if "frequency" in terms:
        return not terms.isdisjoint(("max", "vfd"))
    if unit in DIAMETER:
        return terms.isdisjoint(("suction", "discharge", "piping"))
    return unit in _RAISING_UNITS or not terms.isdisjoint(_RAISING_TERMS) or {"suction", "relief"} <= terms
