"""What one heading says that its column is: a quantity, qualifiers and a unit, in any order."""

from functools import lru_cache
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.vocabulary import read_loosely, terms_of
from deadhead.files.table.spelling import PERCENT, VACUUM, read_heading
from deadhead.method.units import DENSITY, DIAMETER, LENGTH, LEVEL, PRESSURE, SPEED

_UNQUALIFIED = {known.CURVE_SPEED: "speed + normal operating", known.CURVE_IMPELLER: "impeller + diameter"}
# These columns are no input, but the answer must not fall below them.
DISCHARGE, RISE, DRIVER_SPEED, LARGEST_IMPELLER = "discharge", "rise", "driver speed", "largest impeller"
_CHECKS = (
    (DISCHARGE, f"discharge + pressure shutoff {known.LEVELS}"),
    (DISCHARGE, "shutoff pressure + max"),
    (RISE, f"differential pressure + shutoff {known.LEVELS}"),
    (DRIVER_SPEED, "driver speed + rated normal"),
    (LARGEST_IMPELLER, "impeller max + diameter"),
)
_RAISING_TERMS = {"pressure", "head", "gravity", "density", "speed", "overspeed", "mawp", "shutoff", "height"}
_RAISING_TERMS |= {"tolerance", "multiplier", "booster", "accumulation", "impeller"}
_RAISING_UNITS = {*PRESSURE, *LEVEL, *VACUUM, *LENGTH, *SPEED, *DENSITY, PERCENT}


class Meaning(NamedTuple):
    """A `firm` column is known by its whole name, or told. Any other may only raise the answer."""

    field: Field | None = None
    exact: bool = False
    terms: frozenset[str] = frozenset()
    unqualified: bool = False  # it does not say whether it is the curve's or the pump's
    check: str | None = None
    could_raise: bool = False  # not read, and by its name or unit it could raise the answer

    @property
    def is_lesser(self) -> bool:
        """It says that it is not the highest."""
        return "max" not in self.terms and not self.terms.isdisjoint(("min", "normal"))

    @property
    def is_casing(self) -> bool:
        return "casing" in self.terms


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    """
    >>> [meaning_of(text).field.role for text in ("Suct. press. (max)", "TDH (ft)", "Casing MAWP @ 100°F")]
    ['suction_pressure', 'rated_head', 'mawp']
    >>> [meaning_of(text).could_raise for text in ("PSV set (psig)", "NPSHa (ft)", "Suction size (in)")]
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
    for field, rule in _UNQUALIFIED.items():
        if known.fits(terms, rule):
            return Meaning(field, False, terms, unqualified=True)
    check = next((check for check, rule in _CHECKS if known.fits(terms, rule)), None)
    if check == DISCHARGE and unit not in (None, *PRESSURE, *LEVEL):
        check = None
    return Meaning(None, False, terms, check=check, could_raise=_could_raise(terms, unit))


def _field(terms: frozenset[str], unit: str | None, text: str) -> Field | None:
    if terms == {"api"} and any(sign in text.lower() for sign in ("°", "º", "deg")):
        return known.API_GRAVITY
    field = known.field_with_terms(terms)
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
