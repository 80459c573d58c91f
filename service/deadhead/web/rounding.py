"""Numbers for people. Rounding never makes an exceeded item look within its rating."""

import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

from deadhead.method.equipment import EXCEEDS_HYDROTEST, WITHIN_MAWP, Assessment
from deadhead.method.units import Quantity, difference_unit

UP, DOWN, NEAREST = ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP
# Each is about a hundredth of a psi, or of a foot. Any other unit gets four significant digits.
PLACES = {"psi": 2, "bar": 3, "kgf/cm2": 3, "kPa": 1, "MPa": 4, "Pa": 0, "ft": 2, "m": 2, "rpm": 0}
MOST_PLACES = 16
DIGITS = 6  # significant, of the inputs and the steps
# A number as a program writes it: with an exponent, or with five decimals or more.
_MACHINE_NUMBER = re.compile(r"(?<![\w.])\d+(\.\d{5,}|(\.\d+)?e[-+]\d\d)(?!\w|\.\d)")
_WIDE = Context(prec=400)


def _round(value: float, places: int, way: str = NEAREST) -> Decimal:
    return Decimal(f"{value:.10g}").quantize(Decimal(1).scaleb(-places), way, _WIDE)


def number(value: float, places: int, way: str = NEAREST) -> str:
    """
    >>> number(69.64, 2, UP), number(150, 2), number(-4.899, 2, DOWN), number(-0.001, 2)
    ('69.64', '150', '−4.9', '0')
    """
    rounded = _round(value, places, way)
    return f"{rounded.normalize(_WIDE):f}".replace("-", "−") if rounded else "0"


def significant(value: float, digits: int = DIGITS, way: str = NEAREST) -> str:
    """Return the number to so many significant digits, with all its whole digits and no exponent.

    >>> significant(0.09794717546), significant(2413165.053), significant(362.6202649, way=UP)
    ('0.0979472', '2413165', '362.621')
    """
    return number(value, places_at(value, digits), way)


def places_at(value: float, digits: int) -> int:
    """Return the decimal places that show the value to so many significant digits."""
    return max(digits - 1 - Decimal(f"{value:.10g}").adjusted(), 0)


def stated(quantity: Quantity) -> str:
    """Return an input in its own unit. What a person typed keeps its digits; what a program read does not.

    >>> stated(Quantity(101.325, "kPa")), stated(Quantity(26.62176166, "m"))
    ('101.325 kPa', '26.6218 m')
    """
    return f"{significant(quantity.value)} {quantity.unit}"


def readable(text: str) -> str:
    """Return a message for print, with no long number, exponent or backtick in it.

    >>> readable("`head` is 26.62176166 m at 1e-05 m3/s.")
    'head is 26.6218 m at 0.00001 m3/s.'
    """
    return _MACHINE_NUMBER.sub(lambda found: significant(float(found[0])), text).replace("`", "")


def places_for(quantity: Quantity) -> int:
    """The unit's usual places, and at least three significant digits."""
    magnitude = Decimal(f"{quantity.value:.10g}").adjusted()
    return min(MOST_PLACES, max(PLACES.get(difference_unit(quantity.unit), 3 - magnitude), 2 - magnitude, 0))


def show(quantity: Quantity, way: str = NEAREST, places: int = 0) -> str:
    """
    >>> show(Quantity(217.3719, "psig")), show(Quantity(362.6202, "gpm"), UP)
    ('217.37 psig', '362.7 gpm')
    """
    return f"{number(quantity.value, max(places, places_for(quantity)), way)} {quantity.unit}".strip()


def pressure_places(items: Sequence[Assessment]) -> int:
    """Enough for every exceeded pressure to read higher than the rating that it exceeds."""
    pairs = [(item.pressure, item.mawp) for item in items if item.verdict != WITHIN_MAWP]
    pairs += [
        (item.pressure, item.hydrotest_pressure)
        for item in items
        if item.verdict == EXCEEDS_HYDROTEST and item.hydrotest_pressure
    ]

    def reads_higher(pressure: Quantity, rating: Quantity, places: int) -> bool:
        seen, rated = (_round(each.value, max(places, places_for(each))) for each in (pressure, rating))
        return seen > rated

    enough = (places for places in range(MOST_PLACES) if all(reads_higher(*pair, places) for pair in pairs))
    return next(enough, MOST_PLACES)


def ratio(item: Assessment) -> str:
    """To three places; or to more, where an exceeded item would read 1.000."""
    exceeded = item.verdict != WITHIN_MAWP
    places = next(places for places in range(3, 10) if not exceeded or _round(item.ratio, places) > 1)
    return str(_round(item.ratio, places))
