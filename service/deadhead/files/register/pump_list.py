"""A pump list whose header, columns and rows have been found."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from deadhead.files.register.fields import Field
from deadhead.files.register.fills import Fill
from deadhead.files.register.mapping import Column
from deadhead.files.register.rows import Inherited
from deadhead.files.table.cells import Cell, Row, Sheet, text_of
from deadhead.files.table.numbers import Numbers
from deadhead.files.table.reading import TableReading
from deadhead.method.findings import Caution

NOTHING_INHERITED = Inherited({})


@dataclass(frozen=True)
class Register:
    """`shifted` holds the numbers of the rows that run past `width`, the header's."""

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
    sha256: str = ""
    size: int = 0  # of the file, in bytes

    @cached_property
    def by_field(self) -> dict[Field, Column]:
        """Return the first column whose heading matched exactly, when several give the same input."""
        ordered = sorted(self.columns, key=lambda column: not column.meaning.exact)
        return {column.field: column for column in reversed(ordered) if column.field}

    @cached_property
    def watched(self) -> list[Column]:
        """Those that are not read, but could raise an answer."""
        return [
            each
            for each in self.columns
            if not each.field and (each.meaning.could_raise or each.meaning.check)
        ]

    @cached_property
    def used(self) -> list[Column]:
        return [each for each in self.columns if each.field]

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

    def holder(self, column: Column) -> Row:
        """Return the row in which this pump's cell of the column stands."""
        return self.inherited.cells.get(column.index, self.own)

    def cell(self, column: Column) -> Cell:
        return self.holder(column).cell(column.index)

    def text(self, column: Column) -> str:
        return text_of(self.cell(column))
