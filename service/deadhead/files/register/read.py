"""A pump list: its header, its columns and its rows."""

from collections.abc import Sequence
from hashlib import sha256

from deadhead import limits
from deadhead.files.register import fields as known
from deadhead.files.register.fills import read_fills
from deadhead.files.register.header import (
    LEAST_KNOWN_COLUMNS,
)
from deadhead.files.register.mapping import Column, advice, column_faults, read_columns
from deadhead.files.register.pump_list import Register
from deadhead.files.register.reshape import find_table, no_list
from deadhead.files.register.rows import inherited_cells, pump_rows
from deadhead.files.table.cells import Row, Sheet, too_many_rows, unreadable
from deadhead.files.table.delimited import shifted_rows
from deadhead.files.table.numbers import Numbers
from deadhead.files.table.options import IGNORE, parse_column_options, row_span, within
from deadhead.files.table.reader import Book, read_book
from deadhead.files.table.reading import TableReading, TableRefusal, column_reading, showing
from deadhead.method.findings import Caution, Refusal
from deadhead.wording import quoted


def read_register(
    content: bytes,
    sheet_name: str | None = None,
    decimal: str | None = None,
    column: Sequence[str] = (),
    fill: Sequence[str] = (),
    rows: str | None = None,
) -> Register:
    """`column`, `fill` and `rows` are written as the route's options are."""
    mapped, fills, span = parse_column_options(column, known.ROLES), read_fills(fill), row_span(rows)
    book = read_book(content, sheet_name)
    header, warnings = find_table(
        book._replace(sheets=[within(each, span) for each in book.sheets]), mapped, fills
    )
    sheet = header.sheet
    under = [row for row in sheet.rows if row.number > header.last]
    width = max(len(row.cells) for row in (*header.rows, *under))
    if sheet.separator and not sheet.transposed:
        width = max(row.fields for row in header.rows) if header.rows else _usual_width(under)
    columns, faults = read_columns(header, under, width, mapped.columns)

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
        if sum(bool(each.field) for each in columns) < LEAST_KNOWN_COLUMNS and faults and not mapped.columns:
            faults = [no_list(), *faults]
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
    inherited = inherited_cells(pumps, columns, shifted, notes)
    reading = _reading(book, sheet, columns, pumps)
    return Register(
        sheet,
        columns,
        pumps,
        numbers,
        width,
        shifted,
        warnings,
        reading,
        fills,
        inherited,
        sha256(content).hexdigest(),
        len(content),
    )


def _usual_width(rows: list[Row]) -> int:
    """With no header to go by, that of most rows."""
    return sorted(row.fields for row in rows)[(len(rows) - 1) // 2] if rows else 0


def _numbers(
    sheet: Sheet, rows: list[Row], columns: list[Column], width: int, decimal: str | None
) -> Numbers:
    """Other quantities may settle the decimal mark, and so may the results in a file sent in again."""
    quantities = [each for each in columns if each.field and each.field.units is not None]
    firm = {each.field for each in quantities if each.meaning.exact}
    sole = [field for group in known.ESSENTIAL if firm.isdisjoint(group) for field in group]
    read = [each.index for each in quantities if each.meaning.exact or each.field in sole]
    no_proof = {each.index for each in columns if each not in quantities and (each.field or not each.unit)}
    return Numbers(sheet, rows, read, set(range(width)) - no_proof - set(read), decimal)


def _reading(book: Book, sheet: Sheet, columns: list[Column], rows: list[Row]) -> TableReading:
    def role(column: Column) -> str | None:
        return column.field.role or None if column.field else IGNORE if column.mapped else None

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
