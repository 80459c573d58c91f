"""Reads the cells of one row into candidate values for each input."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import fits
from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.figures import NO_VALUE, Figures, is_unreadable, read_figures, reads_two_ways
from deadhead.files.register.findings import Findings
from deadhead.files.register.harmless import Kind
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.table.cells import NoValue, choice
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.spelling import UNKNOWN, unit_named
from deadhead.method.findings import Option, Refusal
from deadhead.method.units import Quantity, difference_unit, gauge
from deadhead.wording import figure, quoted

NO_NUMBER = Quantity(0.0, "")
RATING_MISSING, HIDDEN = "rating_missing", "hidden_or_struck"
_FLANGE_CLASS = re.compile(r"#|class|\bcl\b|\bpn|ansi|lb")


class Value(NamedTuple):
    """One candidate for an input: a quantity, or `text`. One that the user filled in has no column.

    Only an `exact` value may lower the answer. A value is not exact if we guessed its column's role, or if a
    person who opens the sheet does not see it.
    """

    field: Field
    column: Column | None
    exact: bool
    quantity: Quantity = NO_NUMBER
    text: str = ""

    def __str__(self) -> str:
        shown = self.text or f"{figure(self.quantity.value)} {self.quantity.unit}".strip()
        return f"{shown} in {self.column}" if self.column else f"the {shown} that you gave"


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
    found = Findings(row)
    values: dict[Field, list[Value]] = {}
    stated: set[Field] = set()
    bad: list[BadCell] = []
    filled = [each for each in row.register.used if not is_blank(row.cell(each))]
    hidden = _hidden_cells(row, filled, found)
    for column in filled:
        assert column.field
        if column.index in rejected:
            found.ask(column, f"was not used. {rejected[column.index].rstrip('.')}", column.set_aside)
            continue
        try:
            quantities = _read_cell(row, column, column.field, found)
        except Refusal as refusal:
            if column.field.units is not None or (
                column.meaning.exact and column.field is not known.EQUIPMENT_TAG
            ):
                bad.append(BadCell(column.field, column, refusal))
            continue
        exact = column.meaning.exact and (column not in hidden or column.field.units is None)
        text = row.text(column) if column.field.units is None else ""
        for quantity in quantities:
            values.setdefault(column.field, []).append(Value(column.field, column, exact, quantity, text))
        if quantities or column.field is known.MAWP:
            stated.add(column.field)
    faults = _faults_among(bad, stated, found)
    if pump := row.inherited.pump:
        place = row.register.sheet.place(pump.number)
        found.note(
            "row_continued",
            f"The row has only an item, so it takes the pump's data from above. {place} has them.",
        )
    return Candidates(row, values, frozenset(stated | {each.field for each in faults}), faults), found


def read_numbers(row: PumpRow, column: Column, field: Field, found: Findings) -> Figures:
    """Read a cell in the unit of its heading, or of its column of units. If they differ, both count."""
    cell, numbers, text = row.cell(column), row.register.numbers, row.unit_text(column)
    if is_blank(text):
        return read_figures(cell, field, column.unit, numbers)
    unit = unit_named(text) or UNKNOWN
    if column.unit and unit in (column.unit, difference_unit(column.unit)):
        return read_figures(cell, field, column.unit, numbers)
    if not column.unit or column.unit == difference_unit(unit):
        return read_figures(cell, field, unit, numbers)
    found.ask(column, f"is in {column.unit} by its heading, but in {quoted(text)} by the column of units")
    figures = read_figures(cell, field, column.unit, numbers)
    if unit in (field.units or ()):
        return figures._replace(values=[*figures.values, *read_figures(cell, field, unit, numbers).values])
    return figures


def _read_cell(row: PumpRow, column: Column, field: Field, found: Findings) -> list[Quantity]:
    cell = row.cell(column)
    if field.units is None and not (isinstance(cell, NoValue) or row.text(column).endswith(NO_VALUE)):
        return [NO_NUMBER]
    try:
        quantities, has_note = read_numbers(row, column, field, found)
    except Refusal as refusal:
        is_words = not (parse_number(cell) or is_unreadable(cell)) and refusal.code == "unreadable_file"
        if not (field is known.MAWP and is_words):
            raise
        quantities, has_note = [], False
    if has_note:
        found.ask(column, "has a note mark. Read the note: it may change the number", code="cell_has_note")
    if field in known.HEADS and not any(each.value for each in quantities):
        return []  # a head of 0 means that it is not known
    if column.meaning.unqualified and len(quantities) > 1:
        found.ask(column, "does not say at which of its values the head holds", column.set_aside)
        return []
    if field is known.MAWP and not (column.meaning.exact and len(quantities) == 1):
        quantities = [each for each in quantities if gauge(each, None) > 0]  # the rest are vacuum ratings
    if not quantities:
        ask_for_rating(column, found)
        return []
    for problem, is_about_role in column.doubts:
        options = (*column.read_as(field), column.set_aside) if is_about_role else ()
        found.ask_about_heading(column, problem, *options, carried=is_about_role)
    return quantities


def ask_for_rating(column: Column, found: Findings) -> None:
    """Say that a cell stands for a rating but is no pressure, so that its item has not been checked."""
    is_class = not column.field or _FLANGE_CLASS.search(found.row.text(column).lower())
    what = "a flange or piping class, not a pressure" if is_class else "no pressure"
    found.ask(column, f"is {what}, so that item was not checked. Give its MAWP", code=RATING_MISSING)


def ask_about_bad_cell(cell: BadCell, found: Findings) -> None:
    detail = cell.refusal.detail.rstrip(".")
    why = detail.lstrip(": ") if detail[0] == ":" else f"it{detail}"
    found.ask(
        cell.column,
        f"was not read: {why}",
        *options_for(cell),
        cell.column.set_aside,
        carried=reads_two_ways(cell.refusal),
    )


def options_for(cell: BadCell) -> tuple[Option, ...]:
    """Return the options that would let a bad cell be read."""
    column, refusal = cell.column, cell.refusal
    if refusal.code != "units_missing" or column.units_from is not None:
        return refusal.options
    if cell.field.units and not cell.field.needs_unit and not column.unit:
        return (choice(f"Read {column.letter} in per cent", column=f"{column.letter}:{cell.field.role}:%"),)
    return () if fits(cell.field, column.unit) else column.read_as(cell.field)


def _faults_among(bad: list[BadCell], stated: set[Field], found: Findings) -> list[BadCell]:
    """Return the bad cells that refuse the row, and ask about the others.

    A bad cell refuses the row if its heading matched exactly, or if it is the only head, fluid or suction.
    A rated head or a ratio refuses no row that has a shut-off head.
    """
    faults = [each for each in bad if each.column.meaning.exact]
    given = stated | {each.field for each in faults}
    lacking = [field for group in known.ESSENTIAL if given.isdisjoint(group) for field in group]
    faults += [each for each in bad if each.field in lacking]
    if known.SHUTOFF_HEAD in stated | {each.field for each in faults}:
        faults = [each for each in faults if each.field not in (known.RATED_HEAD, known.SHUTOFF_RATIO)]
    for each in bad:
        if each not in faults:
            ask_about_bad_cell(each, found)
    return faults


def _hidden_cells(row: PumpRow, columns: list[Column], found: Findings) -> list[Column]:
    """Ask about the values that are hidden or struck through. Return those that must not lower the answer.

    Where the whole row is so, there are no visible values for them to lower.
    """
    sheet, hidden = row.register.sheet, []
    for column in columns if sheet.hidden or row.register.unread[Kind.HIDDEN] else ():
        places, title = (row.number, row.holder(column).number), " ".join(column.title.split())
        why = next(filter(None, (sheet.why_hidden(number, column.index) for number in places)), None)
        if why or row.lists(Kind.HIDDEN, title):
            hidden.append(column)
            found.hidden += [title] if why else []
            state = f"is {why}" if why else "was hidden or struck through in the list that this came from"
            found.ask(column, f"{state}. Check that it still holds", code=HIDDEN)
    return hidden if len(hidden) < len(columns) else []
