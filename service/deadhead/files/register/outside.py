"""Finds the text around a table that could change an answer: titles, section headings, notes and comments."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import checked, set_aside
from deadhead.files.register.column import Column
from deadhead.files.register.free_text import comment_concern, concern, has_amount
from deadhead.files.register.meaning import meaning_of
from deadhead.files.register.reshape import Table
from deadhead.files.register.rows import NOTE_START, is_fragment
from deadhead.files.register.selection import OTHER_SHEETS, Selection, cell_name, row_name
from deadhead.files.register.template import NOTES
from deadhead.files.register.vocabulary import read_loosely, unknown_terms
from deadhead.files.table.cells import ROWS_BESIDE_DATA, TEXT_BOX_ROW, Row, Sheet
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.method.findings import Option
from deadhead.wording import quoted

TEXT_IN_DOUBT = "text_in_doubt"
_MOST_REMARKS = 50  # that touch one row and are kept; one is enough to put it in doubt
_PROSE_CELLS = 2  # a row with more filled cells than this is part of a table
_LEAST_WORDS = 4  # in a heading over an empty column, for it to be a sentence and not a label
_HEADER_DEPTH, _HEADER_WIDTH = 10, 40  # the cells of another sheet that are searched for a heading
_ABOUT_ALL = re.compile(r"\b(above|all|every|preceding|previous)\b", re.IGNORECASE)
_PER_STAGE = re.compile(r"\b(per|each|one|single)\b.{0,12}\bstages?\b", re.IGNORECASE)
_TEMPLATE_NOTES = set(NOTES.values())


class Remark(NamedTuple):
    """A sentence about a piece of text that may matter, and the options that settle it."""

    sentence: str
    options: Sequence[Option]
    code: str = TEXT_IN_DOUBT


class Remarks(NamedTuple):
    """The text that touches every row, the rows below a section heading, and single rows."""

    of_all: Sequence[Remark] = ()
    section_starts: Sequence[int] = ()
    of_sections: Sequence[Remark] = ()
    of_rows: dict[int, list[Remark]] | None = None

    def touching(self, number: int, holders: Iterable[int]) -> list[Remark]:
        """Return the remarks on a row, the nearest first. `holders` are the rows that it takes cells from."""
        end = bisect_right(self.section_starts, number)
        own = [each for at in sorted({number, *holders}) for each in (self.of_rows or {}).get(at, ())]
        return [*own, *reversed(self.of_sections[max(end - _MOST_REMARKS, 0) : end]), *self.of_all][
            :_MOST_REMARKS
        ]


def read_remarks(
    table: Table, columns: list[Column], pumps: list[Row], ignored: Selection, seen: Selection
) -> Remarks:
    """Return all the text around the pumps that is not harmless, and that the user has not settled."""
    sheet, header = table.header.sheet, table.header
    numbers = {row.number for row in pumps}
    fragments = [row for row in pumps if not sheet.origins and is_fragment(row, columns)]
    titles = {tuple(row.text(at).casefold() for at in row.filled()) for row in header.rows}
    loose = [row for row in table.all_rows if row.number not in numbers and _is_near(row, table)]
    of_all, starts, of_sections = [], [], []
    of_rows: dict[int, list[Remark]] = {}
    for row in sorted([*loose, *fragments], key=lambda row: row.number):
        is_header = tuple(row.text(at).casefold() for at in row.filled()) in titles
        if is_header or ignored.has_row(sheet, row.number) or seen.has_row(sheet, row.number):
            continue
        text = _text_of(row, sheet, ignored)
        is_attached = row.number not in numbers and _stands_by_numbers(row, table, columns, numbers)
        if why := (comment_concern if is_attached else concern)(text):
            sentence = f"{sheet.place(row.number)} says {quoted(text)}, which {why}."
            remark = _remark(sentence, text, set_aside(row_name(sheet, row.number)))
            is_section = header.last < row.number < pumps[-1].number and row.number not in numbers
            if is_section and not (row.is_comment or NOTE_START.match(text) or _ABOUT_ALL.search(text)):
                starts.append(row.number)
                of_sections.append(remark)
                if row.number - 1 in numbers and not row.text(columns[0].index):
                    of_rows.setdefault(row.number - 1, []).append(remark)  # it may run on from that row
            else:
                of_all.append(remark)
    of_all += _headings_of_nothing(sheet, columns, pumps)
    headings = {row.number for row in header.rows}
    for number, remark in _comments(sheet, columns, numbers | headings, ignored, seen):
        (of_rows.setdefault(number, []) if number in numbers else of_all).append(remark)
    if not seen.other_sheets:
        of_all += _other_sheets(table, columns, pumps)
    return Remarks(of_all[:_MOST_REMARKS], starts, of_sections, of_rows)


def _remark(sentence: str, text: str, option: Option) -> Remark:
    """If the text says that heads are per stage, the first option applies that as it sets the text aside."""
    if not _PER_STAGE.search(text):
        return Remark(sentence, [option])
    query = f"{option.query}&fill={known.STAGES.role}:{{value}}"
    return Remark(
        sentence, [Option("Multiply every head by its stages", query, "The number of stages"), option]
    )


def _is_near(row: Row, table: Table) -> bool:
    """Outside the rows that the user chose, a title or a note still counts, but another table does not."""
    return table.span is None or row.number in table.span or len(row.filled()) <= _PROSE_CELLS


def _numeric(columns: list[Column]) -> set[int]:
    """Return the columns that hold an input's number or its unit. Text by either can change the number."""
    numbers = {each.index for each in columns if each.field and each.field.units is not None}
    return numbers | {each.units_from for each in columns if each.units_from is not None}


def _stands_by_numbers(row: Row, table: Table, columns: list[Column], pumps: set[int]) -> bool:
    """Return whether a row's text adjoins a column of inputs, as "each" does under "Shutoff head".

    A title or a section heading starts in the first column, or is merged across several.
    """
    header, filled = table.header, row.filled()
    adjoins = row.number - 1 in pumps or any(abs(row.number - each.number) == 1 for each in header.rows)
    if not (adjoins and filled) or filled[0] <= columns[0].index:
        return False
    return any((row.number, at) not in header.sheet.spans for at in _numeric(columns).intersection(filled))


def _text_of(row: Row, sheet: Sheet, ignored: Selection) -> str:
    """Join the row's cells, so that a number meets the unit beside it. A total's sums say nothing new."""
    cells = [
        at for at in row.filled() if len(row.filled()) <= _PROSE_CELLS or not ignored.has_column(sheet, at)
    ]
    if cells and "total" in row.text(cells[0]).lower():
        cells = [at for at in cells if not parse_number(row.cell(at))]
    return " ".join(row.text(at) for at in cells)


def _headings_of_nothing(sheet: Sheet, columns: list[Column], pumps: list[Row]) -> Iterator[Remark]:
    """Yield the notes that stand among the headings, as a title does in a table that runs across the page."""
    for column in columns:
        if column.mapped or not (why := concern(column.title)):
            continue
        words = read_loosely(column.title).words
        is_wordy = len(words) >= _LEAST_WORDS or (sheet.transposed and not sheet.origins)
        is_sentence = not column.field and is_wordy and bool(unknown_terms(words))
        is_note = (not column.unit and (is_sentence or column.qualifiers.per_stage)) or (
            not column.field and has_amount(column.title)
        )
        if (
            is_note
            and column.field is not known.STAGES
            and all(is_blank(row.cell(column.index)) for row in pumps)
        ):
            sentence = f"{sheet.place(column=column.index)} says {quoted(column.title)}, which {why}."
            yield _remark(sentence, column.title, column.set_aside)


def _comments(
    sheet: Sheet, columns: list[Column], of_table: set[int], ignored: Selection, seen: Selection
) -> Iterator[tuple[int, Remark]]:
    numeric = _numeric(columns)
    aside = {each.index for each in columns if each.is_set_aside}
    for (number, index), text in sheet.comments.items():
        if number == TEXT_BOX_ROW:
            if not (ignored.has_row(sheet, number) or seen.has_row(sheet, number)) and (why := concern(text)):
                option = Option("Set the text boxes aside", f"ignore={TEXT_BOX_ROW}")
                yield number, _remark(f"A text box says {quoted(text)}, which {why}.", text, option)
            continue
        is_settled = index in aside or ignored.has_row(sheet, number) or seen.has_cell(sheet, number, index)
        judge = comment_concern if number in of_table and index in numeric else concern
        if not is_settled and text not in _TEMPLATE_NOTES and (why := judge(text)):
            sentence = f"{sheet.place(number, index)} has the comment {quoted(text)}, which {why}."
            yield number, Remark(sentence, [checked(cell_name(sheet, number, index))])


def _other_sheets(table: Table, columns: list[Column], pumps: list[Row]) -> Iterator[Remark]:
    """Yield the sheet's own name, and the first note on each other sheet that a person can see.

    A table on another sheet counts only if it names one of our pumps, has heads, or states an input.
    """
    name = table.header.sheet.name
    option = checked(OTHER_SHEETS, "I have checked the workbook's sheets: the answers stand")
    if name and (why := concern(name)):
        yield Remark(f"The sheet is called {quoted(name)}, which {why}.", [option])
    tags = {row.text(each.index) for each in columns if each.field is known.TAG for row in pumps} - {""}
    for other in table.others:
        if other.hidden.sheet:
            continue
        has_ours = any(cell in tags for row in other.rows for cell in row.cells if isinstance(cell, str))
        first = (row.text(at) for row in other.rows[:_HEADER_DEPTH] for at in row.filled()[:_HEADER_WIDTH])
        has_ours = has_ours or any(meaning_of(text).field in known.HEADS for text in first)
        rows = (row for row in other.rows[:ROWS_BESIDE_DATA] if has_ours or _is_a_statement(row))
        for row in rows:
            if why := concern(text := _text_of(row, other, Selection())):
                yield _remark(f"{other.place(row.number)} says {quoted(text)}, which {why}.", text, option)
                break


def _is_a_statement(row: Row) -> bool:
    """Return whether a row on another sheet is a note, or gives an input as a label, a value and a unit."""
    filled = row.filled()
    if len(filled) <= _PROSE_CELLS:
        return True
    field = meaning_of(row.text(filled[0])).field
    return bool(field and field.units is not None and any(parse_number(row.cell(at)) for at in filled[1:3]))
