"""A pump list: its header, its columns and its rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from deadhead import limits
from deadhead.files.register import columns as known
from deadhead.files.register.columns import Field
from deadhead.files.register.fills import Fill, read_fills
from deadhead.files.register.header import (
    LEAST_KNOWN_COLUMNS,
    Header,
    by_meaning,
    by_position,
    by_whole_names,
    first_data_row,
)
from deadhead.files.register.layout import Column, advice, column_faults, read_columns
from deadhead.files.register.rows import Borrowed, borrowed_cells, pump_rows
from deadhead.files.table.cells import Row, Sheet, too_many_rows, unreadable
from deadhead.files.table.delimited import shifted_rows
from deadhead.files.table.numbers import Numbers
from deadhead.files.table.reader import Book, read_book, the_sheet_with
from deadhead.files.table.reading import TableReading, TableRefusal, column_reading, showing
from deadhead.files.table.told import IGNORE, ToldColumns, row_span, told_columns, transposed, within
from deadhead.method.findings import Caution, Refusal
from deadhead.wording import quoted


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
    borrowed: dict[int, Borrowed] = field(default_factory=dict)

    @cached_property
    def by_field(self) -> dict[Field, Column]:
        """Of rivals, the first that is firm."""
        ordered = sorted(self.columns, key=lambda column: not column.meaning.firm)
        return {column.field: column for column in reversed(ordered) if column.field}

    @cached_property
    def watched(self) -> list[Column]:
        """Those that are not read, but could raise an answer."""
        return [
            each for each in self.columns if not each.field and (each.meaning.raising or each.meaning.check)
        ]


def read_register(
    content: bytes,
    sheet_name: str | None = None,
    decimal: str | None = None,
    column: Sequence[str] = (),
    fill: Sequence[str] = (),
    rows: str | None = None,
) -> Register:
    """`column`, `fill` and `rows` are written as the route's options are."""
    told, fills, span = told_columns(column, known.ROLES), read_fills(fill), row_span(rows)
    book = read_book(content, sheet_name)
    header, warnings = _find(book._replace(sheets=[within(each, span) for each in book.sheets]), told, fills)
    sheet = header.sheet
    under = [row for row in sheet.rows if row.number > header.last]
    width = max(len(row.cells) for row in (*header.rows, *under))
    if sheet.separator and not sheet.transposed:
        width = max(row.fields for row in header.rows) if header.rows else _usual_width(under)
    columns, faults = read_columns(header, under, width, told.columns)

    pumps: list[Row] = under
    with showing(lambda: _reading(book, sheet, columns, pumps)):
        try:
            pumps, notes = pump_rows(header, under, columns)
        except Refusal as refusal:
            faults.append(refusal)
        if len(pumps) > limits.FILE_ROWS:
            raise too_many_rows()
        shifted = set() if sheet.transposed else shifted_rows(sheet, width, pumps)
        sound = [row for row in pumps if row.number not in shifted]
        faults += column_faults(header, columns, sound, fills)
        if sum(bool(each.field) for each in columns) < LEAST_KNOWN_COLUMNS and faults and not told.columns:
            faults = [_no_list(), *faults]
        elif not pumps:
            faults.append(
                unreadable(f"{sheet.place(header.last)} is a header with no pump under it. Add one a row.")
            )
        try:
            numbers = _numbers(sheet, sound, columns, width, decimal)
        except Refusal as refusal:
            faults.append(refusal)
        if faults:
            raise TableRefusal(faults)

    warnings += _left_out(sheet, columns, notes)
    borrowed = borrowed_cells(pumps, columns, shifted, notes)
    reading = _reading(book, sheet, columns, pumps)
    return Register(sheet, columns, pumps, numbers, width, shifted, warnings, reading, fills, borrowed)


def _no_list() -> Refusal:
    return unreadable(
        "No pump list was found. Send one pump a row, under a header such as `Tag, "
        "Shutoff head (ft), SG, Suction "
        "pressure (psig), MAWP (psig)`; or say what each column is, with `column`. "
        "GET on this route gives a template."
    )


def _find(book: Book, told: ToldColumns, fills: dict[Field, Fill]) -> tuple[Header, list[Caution]]:
    given = {*fills, *(known.BY_ROLE[each.role] for each in told.columns.values() if each.role != IGNORE)}

    def named(sheet: Sheet, *, whole: bool) -> Header | None:
        """Words that stand below the numbers of the columns that are told are no header."""
        header = by_meaning(sheet, given, whole=whole)
        first = first_data_row(sheet, told.columns) if header and told.columns else None
        if header and first is not None and sheet.rows[first].number < header.rows[0].number:
            return by_meaning(sheet, fills, whole=True)
        return header

    def across(sheet: Sheet, *, whole: bool) -> Header | None:
        turned = transposed(sheet, limits.FILE_COLUMNS)
        return named(turned, whole=whole) if turned else None

    def most(sheet: Sheet) -> Header | None:
        found = [
            each
            for each in (named(sheet, whole=False), None if told.columns else across(sheet, whole=False))
            if each
        ]
        return max(found, key=lambda header: len(header.fields()), default=None)

    by_place = partial(by_position, told=told.columns)
    if told.by_row:
        turned = (transposed(sheet, limits.FILE_COLUMNS) or replace(sheet, rows=[]) for sheet in book.sheets)
        book = book._replace(sheets=list(turned))
    finders: list[Callable[[Sheet], Header | None]] = [by_whole_names, partial(named, whole=True)]
    finders += [] if told.columns else [partial(across, whole=True)]
    found = the_sheet_with("a pump list", book, [*finders, most], by_place)
    if not found:
        with showing(lambda: TableReading(None, book.names, [])):
            raise _no_list()
    return found[1], found[2]


def _usual_width(rows: list[Row]) -> int:
    """With no header to go by, that of most rows."""
    return sorted(row.fields for row in rows)[(len(rows) - 1) // 2] if rows else 0


def _numbers(
    sheet: Sheet, rows: list[Row], columns: list[Column], width: int, decimal: str | None
) -> Numbers:
    """Other quantities may settle the decimal mark, and so may the results in a file sent in again."""
    quantities = [each for each in columns if each.field and each.field.units is not None]
    firm = {each.field for each in quantities if each.meaning.firm}
    sole = [field for group in known.ESSENTIAL if firm.isdisjoint(group) for field in group]
    read = [each.index for each in quantities if each.meaning.firm or each.field in sole]
    no_proof = {each.index for each in columns if each not in quantities and (each.field or not each.unit)}
    return Numbers(sheet, rows, read, set(range(width)) - no_proof - set(read), decimal)


def _reading(book: Book, sheet: Sheet, columns: list[Column], rows: list[Row]) -> TableReading:
    def role(column: Column) -> str | None:
        return column.field.role or None if column.field else IGNORE if column.told else None

    read = [column_reading(sheet, rows, each.index, each.title, role(each), each.unit) for each in columns]
    return TableReading(sheet.name, book.names, read)


def _left_out(sheet: Sheet, columns: list[Column], notes: list[Row]) -> list[Caution]:
    warnings = []
    if unread := [advice(column) for column in columns if not column.field]:
        message = f"These columns were carried along but not read, and change no answer: {'; '.join(unread)}."
        warnings.append(Caution("columns_left_out", message))
    if notes:
        listed = "; ".join(f"{row.number} ({quoted(row.text(row.filled()[0]))})" for row in notes[:50])
        kind = "columns, counted from 1," if sheet.transposed else "rows"
        warnings.append(
            Caution(
                "rows_left_out",
                f"{len(notes)} {kind} were taken as notes, sections or totals, not pumps: {listed}.",
            )
        )
    return warnings
