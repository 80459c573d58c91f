"""Numbers, as people write them. A decimal mark is taken from evidence or an option, never guessed."""

import re
from collections.abc import Iterable
from math import isfinite
from typing import NamedTuple

from deadhead.files.table.cells import (
    Cell,
    Date,
    Disguised,
    Formatted,
    NoValue,
    Row,
    Sheet,
    ambiguous,
    choice,
    text_of,
)
from deadhead.files.table.spelling import unit_named
from deadhead.method.findings import Option
from deadhead.wording import quoted

MARKS = POINT, COMMA = "point", "comma"
MARK_CHOICES = (
    choice("The decimal mark is a point, as in 1,250.5", decimal=POINT),
    choice("The decimal mark is a comma, as in 1.250,5", decimal=COMMA),
)
NOTHING = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null"}

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_SPACERS = " '’\u00a0\u2009\u202f"
_WRITTEN = re.compile(
    rf"([-+−–]?) ?([.,]?[0-9](?:[0-9.,]|[{_SPACERS}](?=[0-9]{{3}}))*)([eE][-+]?[0-9]+)?(.*)"
)


def _digits(decimal: str, group: str) -> re.Pattern[str]:
    grouped = (rf"[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}})+" for mark in (group, f"[{_SPACERS}]"))
    return re.compile(rf"(?:[0-9]*|{'|'.join(grouped)})(?:{decimal}[0-9]*)?")


_DIGITS = {POINT: _digits(r"\.", ","), COMMA: _digits(",", r"\.")}
_TO_PLAIN = {
    POINT: str.maketrans("", "", "," + _SPACERS),
    COMMA: str.maketrans(",", ".", "." + _SPACERS),
}


class ParsedNumber(NamedTuple):
    """A number's value under each decimal mark, or None under a mark that it cannot have; and its unit."""

    point: float | None
    comma: float | None
    unit: str | None = None

    def under(self, mark: str) -> float | None:
        return self.point if mark == POINT else self.comma

    @property
    def evidence(self) -> str | None:
        """The mark that this number proves."""
        return POINT if self.comma is None else COMMA if self.point is None else None

    @property
    def is_open(self) -> bool:
        return not self.evidence and self.point != self.comma


def parse_number(cell: Cell) -> ParsedNumber | None:
    """Read a number, alone or with a unit. Return None for anything else.

    >>> parse_number("1,250")
    ParsedNumber(point=1250.0, comma=1.25, unit=None)
    >>> parse_number("-2,5 bar(g)"), parse_number("8O")
    (ParsedNumber(point=None, comma=-2.5, unit='barg'), None)
    """
    if isinstance(cell, float):
        return ParsedNumber(cell, cell)
    if isinstance(cell, Formatted):
        return ParsedNumber(cell.shown, cell.shown, unit_named(cell.unit))
    if not isinstance(cell, str) or len(text := cell.strip()) > 60:
        return None
    whole, point, fraction = text.partition(".")
    if len(fraction) != 3 and text.isascii() and (whole + fraction).isdigit():  # most cells, quickly
        return ParsedNumber(float(text), None if point else float(text))
    if not (parts := _WRITTEN.fullmatch(text if text.isascii() else text.translate(_FULL_WIDTH))):
        return None
    sign, digits, exponent, rest = parts.groups("")
    unit = unit_named(rest) if rest else None
    if rest and not unit:
        return None
    number = ParsedNumber(_value(sign, digits, exponent, POINT), _value(sign, digits, exponent, COMMA), unit)
    return None if number.point is None and number.comma is None else number


def _value(sign: str, digits: str, exponent: str, mark: str) -> float | None:
    if not _DIGITS[mark].fullmatch(digits) or (exponent and (",." if mark == POINT else ".,")[0] in digits):
        return None
    value = float(digits.translate(_TO_PLAIN[mark]) + exponent)
    return (value if sign in "+" else -value) + 0.0 if isfinite(value) else None


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in NOTHING


class BadNumber(ValueError):
    """Says what is wrong with a cell that should hold a number. `options` are the ways to settle it."""

    def __init__(self, message: str, options: tuple[Option, ...] = ()) -> None:
        super().__init__(message)
        self.options = options


class Numbers:
    """Reads one table's numbers, all under the one decimal mark that its cells or the option give it."""

    def __init__(
        self, sheet: Sheet, rows: list[Row], read: Iterable[int], others: Iterable[int], option: str | None
    ) -> None:
        """`read` are the columns whose numbers count. Other columns of quantities may settle an open mark."""
        proofs = _proofs(rows, list(read))
        point, comma, unsettled = proofs[POINT], proofs[COMMA], proofs[None]
        if not (point or comma or option):
            beside = _proofs(rows, list(others))
            if bool(beside[POINT]) != bool(beside[COMMA]):
                point, comma = beside[POINT], beside[COMMA]

        def cite(cells: list[tuple[Row, int]]) -> str:
            row, column = cells[0]
            return f"{sheet.place(row.number, column)} has {quoted(row.text(column))}"

        self.both_marks = bool(point and comma)
        self.mixed = self.both_marks and not option
        # A spreadsheet that separates with commas writes a decimal point.
        self._settled, self._by_commas = bool(point or comma or option), sheet.separator == ","
        self.mark = option or (COMMA if len(comma) > len(point) else POINT)
        ours, theirs = (point, comma) if self.mark == POINT else (comma, point)
        if option and len(theirs) > len(ours):
            detail = (
                f"{cite(theirs)}, which contradicts the decimal {option} that you chose. Undo that choice."
            )
            raise ambiguous(detail, "decimal")
        if self.mixed and len(point) == len(comma):
            raise ambiguous(
                f"The file mixes decimal marks. {cite(point)}; {cite(comma).replace('Row', 'row', 1)}. "
                "Use one mark throughout, or say which is the decimal mark.",
                "decimal",
                MARK_CHOICES,
            )
        if unsettled := [(row, at) for row, at in unsettled if self._is_open(row.text(at))]:
            raise ambiguous(
                f"{cite(unsettled)}, and nothing in the file says whether that mark is decimal or "
                "separates thousands. Say which is the decimal mark.",
                "decimal",
                MARK_CHOICES,
            )

    def _is_open(self, text: str) -> bool:
        """Say whether the file leaves it open how to read a number that has two readings."""
        return not self._settled and (not self._by_commas or "," in text)

    def read(self, cell: Cell) -> tuple[float, str | None]:
        """Return the number and any unit beside it, or raise `BadNumber`."""

        def wrong(fault: str, options: tuple[Option, ...] = ()) -> BadNumber:
            return BadNumber(f"{quoted(text_of(cell))} {fault}", options)

        if isinstance(cell, NoValue):
            raise BadNumber(
                f"the cell has no saved value ({cell.text}). Save it from a spreadsheet, or type it."
            )
        if isinstance(cell, Date):
            raise wrong("is a date. Type the number again, in a cell formatted as a number.")
        if isinstance(cell, Disguised):
            raise wrong(
                "has a number format that scales it, hides it or its sign, or adds unknown words. "
                "Format it as a plain number."
            )
        if not (number := parse_number(cell)):
            raise wrong("is not a number, or a number with a known unit.")
        if (value := number.under(self.mark if self._settled else number.evidence or POINT)) is None:
            raise wrong(f"does not fit the decimal {self.mark} of the file. Use one mark throughout.")
        if self.mixed and number.is_open:
            raise wrong(
                "reads two ways, as the file mixes decimal marks. Say which is the decimal mark.",
                MARK_CHOICES,
            )
        if number.is_open and self._is_open(text_of(cell)):
            raise wrong("reads two ways. Say which is the decimal mark.", MARK_CHOICES)
        return value, number.unit


def _proofs(rows: list[Row], columns: list[int]) -> dict[str | None, list[tuple[Row, int]]]:
    """Return the cells that prove each mark. Those that read two ways are under None."""
    proofs: dict[str | None, list[tuple[Row, int]]] = {POINT: [], COMMA: [], None: []}
    for row in rows:
        for column in columns:
            cell = row.cell(column)
            if isinstance(cell, str) and ("." in cell or "," in cell):
                number = parse_number(cell)
                if number and number.point != number.comma:
                    proofs[number.evidence].append((row, column))
    return proofs
