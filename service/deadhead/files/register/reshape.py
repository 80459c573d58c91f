"""Finds the sheet that holds the pumps, and turns it so that it has one pump a row."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from deadhead import limits
from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.fills import Fill
from deadhead.files.register.header import (
    Header,
    by_meaning,
    by_position,
    by_whole_names,
    first_data_row,
)
from deadhead.files.table.cells import Sheet, unreadable
from deadhead.files.table.options import IGNORE, MappedColumns, transposed
from deadhead.files.table.reader import Book, the_sheet_with
from deadhead.files.table.reading import TableReading, showing
from deadhead.method.findings import Caution, Refusal


def no_list() -> Refusal:
    return unreadable(
        "No pump list was found. Send one pump a row, under a header such as `Tag, "
        "Shutoff head (ft), SG, Suction "
        "pressure (psig), MAWP (psig)`; or say what each column is, with `column`. "
        "GET on this route gives a template."
    )


def find_table(book: Book, mapped: MappedColumns, fills: dict[Field, Fill]) -> tuple[Header, list[Caution]]:
    given = {*fills, *(known.BY_ROLE[each.role] for each in mapped.columns.values() if each.role != IGNORE)}

    def named(sheet: Sheet, *, whole: bool) -> Header | None:
        """Words that stand below the numbers of the columns that are mapped are no header."""
        header = by_meaning(sheet, given, whole=whole)
        first = first_data_row(sheet, mapped.columns) if header and mapped.columns else None
        if header and first is not None and sheet.rows[first].number < header.rows[0].number:
            return by_meaning(sheet, fills, whole=True)
        return header

    def across(sheet: Sheet, *, whole: bool) -> Header | None:
        turned = transposed(sheet, limits.FILE_COLUMNS)
        return named(turned, whole=whole) if turned else None

    def most(sheet: Sheet) -> Header | None:
        found = [
            each
            for each in (named(sheet, whole=False), None if mapped.columns else across(sheet, whole=False))
            if each
        ]
        return max(found, key=lambda header: len(header.fields()), default=None)

    by_place = partial(by_position, mapped=mapped.columns)
    if mapped.by_row:
        turned = (transposed(sheet, limits.FILE_COLUMNS) or replace(sheet, rows=[]) for sheet in book.sheets)
        book = book._replace(sheets=list(turned))
    finders: list[Callable[[Sheet], Header | None]] = [by_whole_names, partial(named, whole=True)]
    finders += [] if mapped.columns else [partial(across, whole=True)]
    found = the_sheet_with("a pump list", book, [*finders, most], by_place)
    if not found:
        with showing(lambda: TableReading(None, book.names, [])):
            raise no_list()
    return found[1], found[2]
