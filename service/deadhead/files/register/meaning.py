"""What one heading says that its column is: a quantity, qualifiers and a unit, in any order."""

from functools import lru_cache
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.qualifiers import read_qualifiers
from deadhead.files.register.vocabulary import heading_of, read_loosely, terms_of
from deadhead.files.table.spelling import PERCENT
from deadhead.method.units import DENSITY, LENGTH, LEVEL, PRESSURE, SPEED

_UNQUALIFIED = {known.CURVE_SPEED: "speed + normal operating", known.CURVE_IMPELLER: "impeller + diameter"}
# These columns are no input, but the answer must not fall below them.
DISCHARGE, RISE, DRIVER_SPEED, LARGEST_IMPELLER = "discharge", "rise", "driver speed", "largest impeller"
VAPOUR_PRESSURE = "vapour pressure"
_CHECKS = (
    (VAPOUR_PRESSURE, f"vapour + pressure liquid true reid abs absolute {known.LEVELS}"),
    (DISCHARGE, f"discharge + pressure shutoff {known.LEVELS}"),
    (DISCHARGE, "shutoff pressure + max"),
    (RISE, f"differential pressure + shutoff {known.LEVELS}"),
    (DRIVER_SPEED, "driver speed + rated normal"),
    (LARGEST_IMPELLER, "impeller max + diameter"),
)


class Meaning(NamedTuple):
    """An `exact` heading is a whole known name, or was mapped. Any other can only raise the answer."""

    field: Field | None = None
    exact: bool = False
    terms: frozenset[str] = frozenset()
    unqualified: bool = False  # it does not say whether it is the curve's or the pump's
    check: str | None = None

    @property
    def is_lesser(self) -> bool:
        """Return whether the heading says that its value is not the highest."""
        return "max" not in self.terms and not self.terms.isdisjoint(("min", "normal"))

    @property
    def is_operating_suction(self) -> bool:
        """Return whether this is the suction in service. It is a normal one, unless it is one of several."""
        return (
            self.field is known.SUCTION
            and not self.exact
            and self.terms & {"operating", "max"} == {"operating"}
        )

    @property
    def is_casing(self) -> bool:
        return "casing" in self.terms


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    """Return what a heading means. A head keeps its role when it is per stage, or at a speed or diameter.

    >>> [meaning_of(text).field.role for text in ("Suct. press. (max)", "TDH @ 9 in (ft)", "Casing MAWP")]
    ['suction_pressure', 'rated_head', 'mawp']
    """
    rest = read_qualifiers(text).rest
    if rest != text[:200] and (head := _meaning(rest)).field in known.HEADS:
        return head._replace(exact=False)
    return _meaning(text)


def _meaning(text: str) -> Meaning:
    words, units = read_loosely(text)
    unit = units[0] if units else None
    terms = terms_of(words) | ({"speed"} if unit in SPEED else set())
    if field := known.field_named(*heading_of(text)):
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
    return Meaning(None, False, terms, check=check)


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
        and terms.isdisjoint(("suction", "unrelated", "vapour", "min", "booster", "relief"))
    ):
        return known.MAWP if "vessel" not in terms or "discharge" in terms else None
    return field
