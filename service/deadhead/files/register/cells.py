"""Reads the cells of one row into candidate values for each input."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.figures import read_figures
from deadhead.files.register.findings import Findings
from deadhead.files.register.mapping import Column
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.table.cells import NoValue, text_of
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.method.findings import Refusal
from deadhead.method.units import Quantity, gauge
from deadhead.wording import quoted

NO_NUMBER = Quantity(0.0, "")


class Value(NamedTuple):
    """One candidate for an input: a quantity, or `text`. One that the user filled in has no column.

    Only an `exact` value may lower the answer.
    """

    field: Field
    column: Column | None
    exact: bool
    quantity: Quantity = NO_NUMBER
    text: str = ""

    def __str__(self) -> str:
        shown = self.text or str(self.quantity).strip()
        return f"{shown} in column {self.column}" if self.column else f"{shown} from `fill`"


class BadCell(NamedTuple):
    field: Field
    column: Column
    refusal: Refusal


class Candidates(NamedTuple):
    """All that a row states. `stated` also has the inputs whose cells could not be read."""

    row: PumpRow
    of: Mapping[Field, list[Value]]
    stated: frozenset[Field]
    bad_cells: list[BadCell]


def read_cells(row: PumpRow, rejected: Mapping[int, str]) -> tuple[Candidates, Findings]:
    """Read each cell of the columns that have a role.

    `rejected` gives the columns whose values the calculation would not take, each with its reason.
    """
    found = Findings()
    values: dict[Field, list[Value]] = {}
    stated: set[Field] = set()
    bad: list[BadCell] = []
    filled = [each for each in row.register.used if not is_blank(row.cell(each))]
    for column in filled:
        assert column.field
        if column.index in rejected:
            found.ask(column, row.text(column), f"was not used. {rejected[column.index]}")
            continue
        try:
            read = _read_cell(row, column, column.field, found)
        except Refusal as refusal:
            if column.field.units is not None or (
                column.meaning.exact and column.field is not known.EQUIPMENT_TAG
            ):
                bad.append(BadCell(column.field, column, refusal))
            continue
        if read:
            values.setdefault(column.field, []).extend(read)
        if read or column.field is known.MAWP:
            stated.add(column.field)
    faults = _faults_among(bad, stated, row, found)
    _note_origins(row, filled, found)
    return Candidates(row, values, frozenset(stated | {each.field for each in faults}), faults), found


def _read_cell(row: PumpRow, column: Column, field: Field, found: Findings) -> list[Value]:
    cell, exact = row.cell(column), column.meaning.exact
    if field.units is None and not isinstance(cell, NoValue):
        quantities = [NO_NUMBER]
    else:
        try:
            quantities, has_note = read_figures(cell, field, column.unit, row.register.numbers)
        except Refusal as refusal:
            is_words = isinstance(cell, str) and not parse_number(cell) and refusal.code == "unreadable_file"
            if not (field is known.MAWP and is_words):
                raise
            quantities, has_note = [], False
        if has_note:
            message = f"Column {column} has {quoted(text_of(cell))}. Read the note: it may change the number."
            found.warn("cell_has_note", message)
    if column.meaning.unqualified and len(quantities) > 1:
        found.ask(column, row.text(column), "does not say at which of its values the head holds")
        return []
    if field is known.MAWP and not (column.meaning.exact and len(quantities) == 1):
        quantities = [each for each in quantities if gauge(each, None) > 0]  # the rest are vacuum ratings
    if not quantities:
        _no_rating(row, column, found)
    elif column.doubt:
        found.ask(column, row.text(column), column.doubt)
    text = text_of(cell) if field.units is None else ""
    return [Value(field, column, exact, each, text) for each in quantities]


def _no_rating(row: PumpRow, column: Column, found: Findings) -> None:
    text = row.text(column)
    advice = " A flange class is not one." if re.search(r"#|class|\bcl\b|\bpn|ansi|lb", text.lower()) else ""
    found.warn(
        "rating_missing",
        f"Column {column} has {quoted(text)}, which is no pressure, so it gives no verdict.{advice}",
    )
    if not column.meaning.exact:
        found.ask(column, text, "could not be read")


def _faults_among(bad: list[BadCell], stated: set[Field], row: PumpRow, found: Findings) -> list[BadCell]:
    """Return the bad cells that refuse the row, and ask about the others.

    A bad cell refuses the row if its heading matched exactly, or if it is the only head, fluid or suction.
    """
    faults = [each for each in bad if each.column.meaning.exact]
    given = stated | {each.field for each in faults}
    lacking = [field for group in known.ESSENTIAL if given.isdisjoint(group) for field in group]
    for each in bad:
        if each.column.meaning.exact:
            continue
        if each.field in lacking:
            faults.append(each)
        else:
            detail = each.refusal.detail
            why = detail.lstrip(": ") if detail[0] == ":" else f"it{detail}"
            found.ask(each.column, row.text(each.column), f"was not read: {why}")
    return faults


def _note_origins(row: PumpRow, columns: list[Column], found: Findings) -> None:
    sheet = row.register.sheet
    if pump := row.inherited.pump:
        found.warn(
            "row_continued",
            "The row has only an item, so it takes the pump's data from above. "
            f"{sheet.place(pump.number)} has them.",
        )
    hidden: dict[str, list[str]] = {}
    for column in columns if sheet.hidden else ():
        for number in {row.number, row.holder(column).number}:
            if why := sheet.why_hidden(number, column.index):
                hidden.setdefault(why, []).append(column.letter)
    for why, letters in hidden.items():
        found.warn(
            "hidden_or_struck",
            f"Values that are {why} were read, in {', '.join(dict.fromkeys(letters))}. "
            "Check that they still hold.",
        )
