"""The numbers in one cell of a pump list: one, a range or a pair, with any footnote mark."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import unit_advice
from deadhead.files.register.fields import Field
from deadhead.files.table.cells import Cell, Date, Disguised, NoValue
from deadhead.files.table.numbers import MARK_CHOICES, BadNumber, Numbers, is_blank, parse_number
from deadhead.files.table.spelling import PERCENT, VACUUM
from deadhead.method.findings import Refusal
from deadhead.method.units import DIAMETER, LEVEL, PRESSURE, Quantity, difference_unit
from deadhead.wording import quoted

# A results file writes these words after a cell that it cannot copy, so that the cell stays refused.
IN_FORMAT, NO_VALUE = " in the format ", " with no saved value"
LONGEST = 60  # characters
MOST_PARTS = 3  # min / normal / max

_ATMOSPHERIC = re.compile(r"atmo?s?\.?|atmospheric|atmosphere", re.IGNORECASE)
_FULL_VACUUM = re.compile(r"f\.? ?v\.?|full vac(uum|\.)?|h\.?v\.?", re.IGNORECASE)
_NOTE = re.compile(
    r"\s*([*†‡]{1,3}|[(\[](\d(, ?\d)*|(see )?notes? ?[^()\[\]]{1,12}|hold ?\d?)[)\]]"
    r"|(see )?note ?\d{1,2}"
    r"|⁽?[¹²³⁴-⁹]⁾|(?<=\d) ?¹|@ ?-?\d+ ?(°|º|deg\.?)? ?[cf])$",
    re.IGNORECASE,
)
# A date or a time, which must not be read as a range. A results file in CSV writes a workbook's dates so.
_DATE = re.compile(r"(\d{4}([-/])(0\d|1[0-2])\2[0-3]\d|[0-3]?\d([-/])[0-3]?\d\4(19|20)\d\d)([T ][\d:.]+)?")
_BETWEEN = re.compile(r"/|-|–|—|~|\bto\b|\.{2,3}|…|&|\n", re.IGNORECASE)
_FRACTION = re.compile(r"(\d{1,3})[ -](\d{1,2})/(2|4|8|16|32|64) ?(in\.?|\"|″)?")
_VULGAR = {
    ord(sign): f" {text}"
    for sign, text in zip("½¼¾⅛⅜⅝⅞", ["1/2", "1/4", "3/4", "1/8", "3/8", "5/8", "7/8"], strict=True)
}


class Figures(NamedTuple):
    """Each unit fits the field; a plain number's is empty."""

    values: list[Quantity]
    has_note: bool = False


def read_figures(cell: Cell, field: Field, unit: str | None, numbers: Numbers) -> Figures:
    """Read a cell's numbers. `unit` is the column's. A refusal's detail follows the cell's place."""
    if isinstance(cell, str) and not parse_number(cell) and len(text := cell.strip()) <= LONGEST:
        if _DATE.fullmatch(text):
            raise Refusal("unreadable_file", f": {quoted(text)} is a date. Type the number again.")
        bare = _NOTE.sub("", text)
        if parts := _parts(bare, field):
            return Figures(list(_values(parts, field, unit, numbers)), bare != text)
    return Figures([fitted(field, *_number(cell, numbers), unit)])


def is_unreadable(cell: Cell) -> bool:
    """Return whether the cell holds an error, a date or a disguised number, or a results file's copy of one.

    >>> [is_unreadable(text) for text in ("1900-05-29", "150 in the format 0,", "150#")]
    [True, True, False]
    """
    if not isinstance(cell, str):
        return isinstance(cell, Date | Disguised | NoValue)
    return IN_FORMAT in cell or cell.endswith(NO_VALUE) or bool(_DATE.fullmatch(cell.strip()))


def reads_two_ways(refusal: Refusal) -> bool:
    """Return whether a decimal mark is open. The figures of a results file would seem to settle it."""
    return MARK_CHOICES[0] in refusal.options


def _number(cell: Cell, numbers: Numbers) -> tuple[float, str | None]:
    try:
        return numbers.read(cell)
    except BadNumber as error:
        code = "ambiguous_file" if parse_number(cell) else "unreadable_file"
        raise Refusal(code, f": {error}", options=error.options) from None


def _is_atmospheric(part: Cell, field: Field) -> bool:
    return field is known.SUCTION and isinstance(part, str) and bool(_ATMOSPHERIC.fullmatch(part))


def _parts(text: str, field: Field) -> list[Cell]:
    """
    >>> _parts("-5 - 10 kg/cm2g", known.SUCTION), _parts("FV/150", known.MAWP)
    (['-5', '10 kg/cm2g'], ['150'])
    >>> _parts("9-1/2", known.IMPELLER)
    [9.5]
    """
    if field.units is DIAMETER and ("/" in (text := text.translate(_VULGAR).replace("  ", " "))):
        if found := _FRACTION.fullmatch(text):
            inches = int(found[1]) + int(found[2]) / int(found[3])
            return [f"{inches * 1e6:.0f}e-6 in" if found[4] else inches]
        if re.search(r"(?<![\d.,])\d{1,2}/(2|4|8|16|32|64)\b", text):
            return []

    def is_idle(part: str) -> bool:
        return field.units is LEVEL and bool(_FULL_VACUUM.fullmatch(part))

    def split(rest: str, most: int, used: str | None) -> list[str]:
        if (
            parse_number(rest)
            or _is_atmospheric(rest, field)
            or is_idle(rest)
            or (used == "/" and rest and is_blank(rest))
        ):
            return [rest]
        for gap in _BETWEEN.finditer(rest) if most > 1 else ():
            first = split(rest[: gap.start()].strip(), 1, gap[0]) if used in (None, gap[0]) else []
            if first and (others := split(rest[gap.end() :].strip(), most - 1, gap[0])):
                return first + others
        return []

    parts = split(text, MOST_PARTS, None)
    # With its last value missing, "20 / -" does not give its worse end.
    return (
        []
        if parts and is_blank(parts[-1])
        else [part for part in parts if not (is_idle(part) or is_blank(part))]
    )


def _values(parts: list[Cell], field: Field, unit: str | None, numbers: Numbers) -> Iterator[Quantity]:
    """In `20 / 60 psig`, the unit may be that of both, or 20 may be in the column's: both readings count."""
    last = parse_number(parts[-1])
    for part in parts:
        if _is_atmospheric(part, field):
            of = difference_unit(VACUUM.get(unit or "", unit or ""))
            yield Quantity(0.0, f"{of}g" if of in PRESSURE else "psig")
            continue
        value, own = _number(part, numbers)
        shared = last.unit if last and not own else None
        if shared:
            yield fitted(field, value, shared, unit)
        if not shared or VACUUM.get(unit or "", unit) in (field.units or ()):
            yield fitted(field, value, own, unit)


def fitted(field: Field, value: float, own: str | None, unit: str | None = None) -> Quantity:
    """Return a number in its own unit, or else in its column's.

    >>> print(fitted(known.SUCTION, 10, "inHgv", "psig"), fitted(known.OVERSPEED, 110, "%").value)
    -10 inHgg 10
    """
    if own and not (unit in LEVEL and own == difference_unit(unit)):
        unit = own
    if unit in VACUUM:
        value, unit = -abs(value), VACUUM[unit]
    if field is known.SHUTOFF_RATIO and unit == PERCENT:
        return Quantity(value / 100, "")
    if field.units and PERCENT in field.units and unit in (None, PERCENT):
        if unit is None and 0 < value < (1.5 if field is known.OVERSPEED else 1):
            detail = f": {value:g} may be a fraction or a percentage. Add % to the cell or the heading."
            raise Refusal("units_missing", detail)
        return Quantity(value - 100 if field is known.OVERSPEED and value >= 100 else value, "")
    if field.units and unit in field.units:
        return Quantity(value, unit or "")
    if field.units or unit:
        raise Refusal("units_missing", f" {unit_advice(field, unit)}")
    return Quantity(value, "")
