"""Finds the sheet that holds the pumps, and gives it one pump a row, whatever its layout."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from deadhead import limits
from deadhead.files.register import fields as known
from deadhead.files.register.advice import which_column
from deadhead.files.register.datasheets import read_data_sheet, read_every_sheet
from deadhead.files.register.fields import Field
from deadhead.files.register.header import (
    Header,
    by_meaning,
    by_position,
    by_whole_names,
    first_data_row,
    is_whole,
)
from deadhead.files.register.meaning import meaning_of
from deadhead.files.register.selection import Selection
from deadhead.files.table.cells import Row, Sheet, unreadable
from deadhead.files.table.options import IGNORE, MappedColumns, bad_option, transposed, within
from deadhead.files.table.reader import Book, the_sheet_with
from deadhead.files.table.reading import TableReading, showing
from deadhead.method.findings import Caution, Refusal
from deadhead.wording import joined, quoted

Finder = Callable[[Sheet], Header | None]


class Table(NamedTuple):
    """A header and its sheet, with all that lies around them.

    `all_rows` also has the rows that are set aside or outside `span`. `others` are the sheets not read.
    """

    header: Header
    all_rows: list[Row]
    span: range | None
    others: list[Sheet]
    warnings: list[Caution]


def no_list() -> Refusal:
    return unreadable(
        'No pump list was found. Send one pump a row, under a header such as "Tag, Shutoff head (ft), SG, '
        'Suction pressure (psig), MAWP (psig)", or say what each column is. The service has a template.',
        [which_column(first) for first, *_ in known.ESSENTIAL],
    )


def read_all_sheets(book: Book, mapped: MappedColumns, span: range | None, ignored: Selection) -> Table:
    """Return one table of the pumps on every sheet of a workbook."""
    with showing(lambda: TableReading(None, book.names, [])):
        if mapped.columns and not mapped.by_row:
            detail = "The sheets are read as one table, so name each column by its number in the reading."
            raise bad_option("column", detail)
        sheet, others = read_every_sheet([within(each, span) for each in book.sheets], _is_input)
        if not sheet:
            raise no_list()
    warnings = []
    if others:
        names = joined(quoted(each.name or "") for each in others)
        warnings.append(Caution("sheets_left_out", f"No pump was found on {names}."))
    return Table(_reshaped_header(sheet, ignored), [], None, others, warnings)


def find_table(
    book: Book, mapped: MappedColumns, filled: Collection[Field], span: range | None, ignored: Selection
) -> Table:
    """Return the one table of pumps in the book. The surest way of finding a header is tried first."""
    given = {*filled, *(known.BY_ROLE[each.role] for each in mapped.columns.values() if each.role != IGNORE)}

    def named(sheet: Sheet, *, whole: bool) -> Header | None:
        """Find a header by its words. Words below the numbers of the mapped columns are no header."""
        header = by_meaning(sheet, given, whole=whole)
        first = first_data_row(sheet, mapped.columns) if header and mapped.columns else None
        if header and first is not None and sheet.rows[first].number < header.rows[0].number:
            return by_meaning(sheet, filled, whole=True)
        return header

    chosen = book._replace(sheets=[within(each, span) for each in book.sheets])
    data_sheets = {
        sheet.name: _reshaped_header(table, ignored)
        for sheet in (chosen.sheets if mapped.by_row or not mapped.columns else ())
        if (table := read_data_sheet(sheet, _is_input))
    }

    def turned(find: Finder, *, across: bool, whole: bool = True) -> Finder:
        def search(sheet: Sheet) -> Header | None:
            if header := data_sheets.get(sheet.name):
                return header if not whole or is_whole({*header.fields(), *given}) else None
            table = transposed(sheet, limits.FILE_COLUMNS) if across else sheet
            return find(_without(table, ignored)) if table else None

        return search

    # Mapped columns show which way the table runs: they are named by number if it runs across the page.
    ways = [mapped.by_row] if mapped.columns else [False, True]

    def with_most_inputs(sheet: Sheet) -> Header | None:
        found = (turned(partial(named, whole=False), across=way, whole=False)(sheet) for way in ways)
        return max(filter(None, found), key=lambda header: len(header.fields()), default=None)

    finders = [turned(by_whole_names, across=ways[0])]
    finders += [turned(partial(named, whole=True), across=way) for way in ways]
    by_place = turned(partial(by_position, mapped=mapped.columns), across=ways[0])
    found = the_sheet_with("a pump list", chosen, [*finders, with_most_inputs], by_place, offer_every=True)
    if not found:
        with showing(lambda: TableReading(None, book.names, [])):
            raise no_list()
    sheet, header, warnings = found
    source = next(each for each in book.sheets if each.name == sheet.name)
    others = [each for each in book.sheets if each is not source]
    if header.sheet.origins:
        return Table(header, [], None, others, warnings)
    if header.sheet.transposed:
        return Table(header, (transposed(sheet, limits.FILE_COLUMNS) or sheet).rows, None, others, warnings)
    return Table(header, source.rows, span, others, warnings)


def _is_input(label: str) -> bool:
    return meaning_of(label).field is not None


def _reshaped_header(sheet: Sheet, ignored: Selection) -> Header:
    """Return the header of a reshaped table. A letter that is set aside names a column of the file itself."""
    rows = [row._replace(cells=list(row.cells)) for row in sheet.rows]
    for row in rows[1:] if ignored.lines.columns else ():
        for at in row.filled():
            if (origin := sheet.origins.get((row.number, at))) and origin.column in ignored.lines.columns:
                row.cells[at] = ""
    return Header(replace(sheet, rows=rows), rows[:1], rows[0])


def _without(sheet: Sheet, ignored: Selection) -> Sheet:
    return replace(sheet, rows=[row for row in sheet.rows if not ignored.has_row(sheet, row.number)])
