"""All that one row of a pump list states, field by field, and what must be said of its cells."""

import re
from collections.abc import Collection
from typing import NamedTuple

from deadhead.files.register import columns as known
from deadhead.files.register.columns import Field
from deadhead.files.register.figures import fitted, read_figures
from deadhead.files.register.layout import Column
from deadhead.files.register.read import Register
from deadhead.files.register.rows import Borrowed, is_ditto
from deadhead.files.table.cells import NoValue, Row, text_of
from deadhead.files.table.numbers import is_blank, written
from deadhead.method.findings import Caution, Refusal
from deadhead.method.units import Quantity, gauge
from deadhead.wording import quoted

IN_DOUBT = "column_in_doubt"
NOTHING_BORROWED = Borrowed({})
NO_NUMBER = Quantity(0.0, "")


class Value(NamedTuple):
    """One candidate for a field: a number, or `text`. One that was filled in has no column."""

    field: Field
    column: Column | None
    quantity: Quantity = NO_NUMBER
    text: str = ""

    @property
    def firm(self) -> bool:
        return not self.column or self.column.meaning.firm

    def __str__(self) -> str:
        shown = self.text or str(self.quantity).strip()
        return f"{shown} in column {self.column}" if self.column else f"{shown} from `fill`"


class RowValues:
    """`faults` are those of firm columns, and of others where they alone give what a pump needs."""

    def __init__(self, register: Register, row: Row, set_aside: dict[int, str]) -> None:
        """`set_aside` gives, for a column that is not to be read, why."""
        self.register, self.row = register, row
        self.borrowed = register.borrowed.get(row.number, NOTHING_BORROWED)
        self.of: dict[Field, list[Value]] = {}
        self.stated: set[Field] = set()  # with a value, or with a fault
        self.faults: list[tuple[Column, Refusal]] = []
        self.warnings: list[Caution] = []
        self.filled: list[Field] = []
        self._unsure: list[tuple[Column, Refusal]] = []
        self._read = [
            each
            for each in register.columns
            if each.field and not is_blank(self.source(each).cell(each.index))
        ]
        for column in self._read:
            if column.index in set_aside:
                self.doubt(column, f"was not used. {set_aside[column.index]}")
            elif column.field:
                self._take(column, column.field)
        self._settle_unsure()
        self._note_cells()

    def source(self, column: Column) -> Row:
        return self.borrowed.cells.get(column.index, self.row)

    def text(self, column: Column) -> str:
        return self.source(column).text(column.index)

    def warn(self, code: str, message: str) -> None:
        if (caution := Caution(code, message)) not in self.warnings:
            self.warnings.append(caution)

    def doubt(self, column: Column, said: str, field: Field | None = None) -> None:
        """`said` follows the column's name."""
        settle = f"Settle it with {column.option(field)} or `column={column.letter}:ignore`."
        self.warn(
            IN_DOUBT, f"Column {column}, with {quoted(self.text(column))}, {said.rstrip('.')}. {settle}"
        )

    def fill(self, fields: Collection[Field]) -> None:
        """From the option, if the row states none of these."""
        if not (self.register.fills and self.stated.isdisjoint(fields)):
            return
        for field in fields:
            if fill := self.register.fills.get(field):
                if isinstance(fill.value, str):
                    self.of[field] = [Value(field, None, text=fill.value)]
                else:
                    unit = fill.unit or ("%" if field.units else None)
                    self.of[field] = [Value(field, None, fitted(field, fill.value, unit))]
                self.stated.add(field)
                self.filled.append(field)
                self.warn("value_filled", f"The row has no {field.title}: it comes from `fill={fill.text}`.")

    def _take(self, column: Column, field: Field) -> None:
        cell = self.source(column).cell(column.index)
        if field.units is None and not isinstance(cell, NoValue):
            values = [Value(field, column, text=text_of(cell))]
        else:
            try:
                figures = read_figures(cell, field, column.unit, self.register.numbers)
            except Refusal as refusal:
                self._refused(column, field, refusal, is_words=isinstance(cell, str) and not written(cell))
                return
            if figures.has_note:
                self.warn(
                    "cell_has_note",
                    f"Column {column} has {quoted(text_of(cell))}. Read the note: it may change the number.",
                )
            if column.meaning.bare and len(figures.values) > 1:
                self.doubt(column, "does not say at which of its values the head holds")
                return
            values = [Value(field, column, each) for each in figures.values]
        if field is known.MAWP and not (column.meaning.firm and len(values) == 1):
            values = [each for each in values if gauge(each.quantity, None) > 0]  # the rest are for vacuum
        if not values:
            self._no_rating(column)
            return
        self.of.setdefault(field, []).extend(values)
        self.stated.add(field)
        if column.doubt:
            self.doubt(column, column.doubt)

    def _refused(self, column: Column, field: Field, refusal: Refusal, *, is_words: bool) -> None:
        if field is known.MAWP and is_words and refusal.code == "unreadable_file":
            self._no_rating(column)
        elif column.meaning.firm and field is not known.EQUIPMENT_TAG:
            self.faults.append((column, refusal))
            self.stated.add(field)
        elif field.units is not None:
            self._unsure.append((column, refusal))

    def _no_rating(self, column: Column) -> None:
        self.stated.add(known.MAWP)
        text = self.text(column)
        advice = (
            " A flange class is not one." if re.search(r"#|class|\bcl\b|\bpn|ansi|lb", text.lower()) else ""
        )
        self.warn(
            "rating_missing",
            f"Column {column} has {quoted(text)}, which is no pressure, so it gives no verdict.{advice}",
        )
        if not column.meaning.firm:
            self.doubt(column, "could not be read")

    def _settle_unsure(self) -> None:
        lacking = [field for group in known.ESSENTIAL if self.stated.isdisjoint(group) for field in group]
        for column, refusal in self._unsure:
            if column.field and column.field in lacking:
                self.faults.append((column, refusal))
                self.stated.add(column.field)
            else:
                why = refusal.detail.lstrip(": ") if refusal.detail[0] == ":" else f"it{refusal.detail}"
                self.doubt(column, f"was not read: {why}")

    def _note_cells(self) -> None:
        sheet = self.register.sheet
        if pump := self.borrowed.pump:
            self.warn(
                "row_continued",
                "The row has only an item, so it takes the pump's data from above. "
                f"{sheet.place(pump.number)} has them.",
            )
        if sheet.unseen:
            unseen: dict[str, list[str]] = {}
            for column in self._read:
                for row in {self.row.number, self.source(column).number}:
                    if why := sheet.why_unseen(row, column.index):
                        unseen.setdefault(why, []).append(column.letter)
            for why, letters in unseen.items():
                self.warn(
                    "hidden_or_struck",
                    f"Values that are {why} were read, in {', '.join(dict.fromkeys(letters))}. "
                    "Check that they still hold.",
                )
        for column in self.register.watched:
            text = self.text(column)
            holds_value = not is_blank(text) and (
                column.unit or re.search(r"\d", text) or is_ditto(self.row, column.index)
            )
            if holds_value and not column.meaning.check:
                self.doubt(column, "was not read, and could raise the pressure or lower the rating")
