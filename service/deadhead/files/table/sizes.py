"""An impeller's diameter or a speed, where it stands in a name."""

import re

from deadhead.files.table.numbers import parse_number
from deadhead.files.table.spelling import plain, unit_named
from deadhead.method.units import DIAMETER, Quantity

# In SI. Wide enough for any pump, and under a factor of 1000, so that `1,750 rpm` has one reading.
PLAUSIBLE = {"in": (0.01, 8.0), "mm": (0.01, 8.0), "rpm": (100.0, 99_000.0)}
_SIZE = re.compile(
    r"(?<![\d.,/])(\d[\d.,]*(?: \d{3}(?!\d))?)(?:[ -](\d{1,2})/(\d{1,2}))?[ _-]?"
    r"(inch(?:es)?|in\b\.?|in(?=_)|\"|''|′′|”|mm|rpm|r/min|rev/min|1/min|/min|min\^?-1|u/min)(?![a-z])"
)


def plausible(text: str, unit: str, fraction: float = 0) -> Quantity | None:
    """The one reading of a diameter or speed that a pump could have.

    >>> print(plausible("1,750", "rpm"), plausible("9,125", "in"), plausible("2", "mm"))
    1750 rpm 9.125 in None
    """
    number = parse_number(text)
    least, most = PLAUSIBLE[unit]
    for value in (number.point, number.comma) if number and number.unit in (None, unit) else ():
        if value is not None and least <= (size := Quantity(value + fraction, unit)).si <= most:
            return size
    return None


def take_sizes(text: str) -> tuple[str, Quantity | None, Quantity | None, bool]:
    """The rest of the text; its diameter and its speed, where it has one of each; and whether it has any.

    >>> print(*take_sizes('Ø9½" at 1,750 rpm')[1:])
    9.5 in 1750 rpm True
    """
    sizes: dict[bool, set[Quantity]] = {True: set(), False: set()}

    def take(found: re.Match[str]) -> str:
        unit = unit_named(found[4]) or "rpm"
        size = plausible(found[1], unit, int(found[2]) / max(int(found[3]), 1) if found[2] else 0)
        if size:
            sizes[unit in DIAMETER].add(size)
        return " " if size else found[0]

    rest = _SIZE.sub(take, plain(text))
    diameter, speed = (next(iter(found)) if len(found) == 1 else None for found in sizes.values())
    return rest, diameter, speed, any(sizes.values())
