"""A pump list whose header, columns and rows have been found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.fills import Fill
from deadhead.files.register.harmless import Kind
from deadhead.files.register.other_rows import OtherRows
from deadhead.files.register.outside import Remarks
from deadhead.files.register.rows import Inherited
from deadhead.files.register.selection import Selection
from deadhead.files.table.cells import Cell, Place, Row, Sheet, text_of
from deadhead.files.table.numbers import Numbers
from deadhead.files.table.reading import TableReading
from deadhead.method.findings import Caution

NOTHING_INHERITED = Inherited({})
SEPARATOR = " | "  # between the entries in a cell of a results file


@dataclass(frozen=True)
class Register:
    """`rows` are the pumps. `shifted` holds the numbers of those that run past the header's `width`.

    `warnings` are about the whole file. Each doubt among them is repeated on every row.
    """

    sheet: Sheet
    columns: list[Column]
    rows: list[Row]
    numbers: Numbers
    width: int
    shifted: set[int]
    warnings: list[Caution]
    reading: TableReading | None = None
    fills: dict[Field, Fill] = field(default_factory=dict)
    inherited: dict[int, Inherited] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)
    other_rows: OtherRows = field(default_factory=OtherRows)
    checked: Selection = field(default_factory=Selection)
    header_row: int = 1
    sha256: str = ""
    size: int = 0  # of the file, in bytes

    @cached_property
    def by_field(self) -> dict[Field, Column]:
        """Return the first column whose heading matched exactly, when several give the same input."""
        ordered = sorted(self.columns, key=lambda column: not column.meaning.exact)
        return {column.field: column for column in reversed(ordered) if column.field}

    @cached_property
    def used(self) -> list[Column]:
        return [each for each in self.columns if each.field]

    @cached_property
    def cross_checks(self) -> list[Column]:
        """Return the columns that are no input, but that an answer must not fall below."""
        return [each for each in self.columns if each.meaning.check and not (each.field or each.mapped)]

    @cached_property
    def unread(self) -> Mapping[Kind, list[Column]]:
        """Return the other columns that the user has not set aside, by kind."""
        rest = [each for each in self.columns if not (each.field or each.mapped or each.meaning.check)]
        return {kind: [each for each in rest if each.kind is kind] for kind in Kind}

    def pump_row(self, row: Row) -> "PumpRow":
        return PumpRow(self, row, self.inherited.get(row.number, NOTHING_INHERITED))


class PumpRow(NamedTuple):
    """One pump's row, with the cells that it inherits from the rows above."""

    register: Register
    own: Row
    inherited: Inherited

    @property
    def number(self) -> int:
        return self.own.number

    @property
    def place(self) -> Place:
        """Return the pump's sheet and row. A pump that has no row of its own has its number in the table."""
        sheet = self.register.sheet
        origin = sheet.origins.get((self.number, None), Place(sheet.name))
        return Place(origin.sheet, origin.row or self.number)

    def holder(self, column: Column) -> Row:
        """Return the row in which this pump's cell of the column stands."""
        return self.inherited.cells.get(column.index, self.own)

    def cell(self, column: Column) -> Cell:
        return self.inherited.cells.get(column.index, self.own).cell(column.index)

    def text(self, column: Column) -> str:
        return text_of(self.cell(column))

    def lists(self, kind: Kind, entry: str) -> bool:
        """Return whether this is a results file, and its column of that kind has the entry for this row."""
        cells = (self.text(each) for each in self.register.unread[kind])
        return any(f"{SEPARATOR}{entry}{SEPARATOR}" in f"{SEPARATOR}{each}{SEPARATOR}" for each in cells)

    def unit_text(self, column: Column) -> str:
        """Return what a column of units says of this pump's cell, if there is such a column."""
        at = column.units_from
        return "" if at is None else self.inherited.cells.get(at, self.own).text(at)
