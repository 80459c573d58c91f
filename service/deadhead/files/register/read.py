"""Runs the stages that read a whole list, from its bytes to its columns, pumps and notes."""

from collections.abc import Sequence
from hashlib import sha256

from deadhead import limits
from deadhead.files.register import fields as known
from deadhead.files.register.column import Column
from deadhead.files.register.earlier import result_columns, with_recorded_doubts, without_our_reports
from deadhead.files.register.file_faults import check_size, column_faults
from deadhead.files.register.fills import read_fills
from deadhead.files.register.findings import Question, as_warnings
from deadhead.files.register.header import LEAST_KNOWN_COLUMNS, Header
from deadhead.files.register.mapping import read_columns
from deadhead.files.register.other_rows import read_other_rows
from deadhead.files.register.outside import read_remarks
from deadhead.files.register.pump_list import Register
from deadhead.files.register.reading import fills_not_needed, left_out, table_reading
from deadhead.files.register.reshape import find_table, no_list, read_all_sheets
from deadhead.files.register.rows import inherited_cells, pump_rows
from deadhead.files.register.selection import Selection, parse_checked
from deadhead.files.table.cells import Row, Sheet, too_many_rows, unreadable
from deadhead.files.table.delimited import shifted_rows
from deadhead.files.table.numbers import Numbers
from deadhead.files.table.options import (
    IGNORE,
    MappedColumn,
    bad_option,
    parse_column_options,
    parse_ignore,
    row_span,
)
from deadhead.files.table.reader import EVERY_SHEET, read_book
from deadhead.files.table.reading import TableRefusal, showing
from deadhead.method.findings import Refusal


def read_register(
    content: bytes,
    sheet_name: str | None = None,
    decimal: str | None = None,
    column: Sequence[str] = (),
    fill: Sequence[str] = (),
    rows: str | None = None,
    ignore: Sequence[str] = (),
    checked: Sequence[str] = (),
) -> Register:
    """Read a pump list, or raise a `Refusal`. The arguments are written as the route's options are."""
    mapped, fills = parse_column_options(column, known.ROLES), read_fills(fill)
    span, ignored, seen = row_span(rows), Selection(parse_ignore(ignore)), parse_checked(checked)
    book = without_our_reports(read_book(content, sheet_name))
    if span and not any(row.number in span for sheet in book.sheets for row in sheet.rows):
        raise bad_option("rows", f"Rows {span.start} to {span.stop - 1} are empty. Check their numbers.")
    if sheet_name == EVERY_SHEET and len(book.sheets) > 1:
        table = read_all_sheets(book, mapped, span, ignored)
    else:
        table = find_table(book, mapped, fills, span, ignored)
    header, sheet = table.header, table.header.sheet
    under = [row for row in sheet.rows if row.number > header.last]
    width = _width(header, under)
    aside = {at: MappedColumn(IGNORE, None) for at in range(width) if ignored.has_column(sheet, at)}
    results = result_columns(header, width)
    columns, faults = read_columns(header, under, width, aside | mapped.columns, results.indexes.values())

    pumps, notes = under, list[Row]()
    with showing(lambda: table_reading(sheet, book.names, columns, pumps)):
        try:
            pumps, notes = pump_rows(header, under, columns, results.indexes.get("Method version"))
        except Refusal as refusal:
            faults.append(refusal)
        if len(pumps) > limits.FILE_ROWS:
            raise too_many_rows()
        check_size(columns, pumps)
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

    rows_aside = [
        row for row in table.all_rows if row.number > header.last and ignored.has_row(sheet, row.number)
    ]
    beyond = [row for row in table.all_rows if table.span and row.number not in table.span]
    inherited = (
        {} if sheet.origins else inherited_cells(sorted([*pumps, *rows_aside]), columns, shifted, notes)
    )
    remarks = read_remarks(table, columns, list(map(results.blanked, pumps)), ignored, seen)
    remarks = with_recorded_doubts(remarks, sheet, results, columns, pumps, inherited, (ignored, seen))
    doubts = as_warnings(Question(code, sentence, options) for sentence, options, code in remarks.of_all)
    return Register(
        sheet,
        columns,
        pumps,
        numbers,
        width,
        shifted,
        warnings=[
            *doubts,
            *table.warnings,
            *left_out(sheet, columns, [*notes, *rows_aside, *beyond]),
            *fills_not_needed(() if sheet.hidden else fills, columns, pumps),
        ],
        reading=table_reading(sheet, book.names, columns, pumps),
        fills=fills,
        inherited=inherited,
        remarks=remarks,
        other_rows=read_other_rows(pumps, columns, inherited),
        checked=seen,
        header_row=header.main.number if header.main else 1,
        sha256=sha256(content).hexdigest(),
        size=len(content),
    )


def _width(header: Header, rows: list[Row]) -> int:
    """Return how many cells a row may have. In delimited text with no header, most rows show how many."""
    if not header.sheet.separator or header.sheet.transposed:
        return max(len(row.cells) for row in (*header.rows, *rows))
    if header.rows:
        return max(row.fields for row in header.rows)
    return sorted(row.fields for row in rows)[(len(rows) - 1) // 2] if rows else 0


def _numbers(
    sheet: Sheet, rows: list[Row], columns: list[Column], width: int, decimal: str | None
) -> Numbers:
    """Find the decimal mark. Other quantities may settle it, and so may the figures of a results file."""
    quantities = [each for each in columns if each.field and each.field.units is not None]
    exact = {each.field for each in quantities if each.meaning.exact}
    sole = [field for group in known.ESSENTIAL if exact.isdisjoint(group) for field in group]
    read = [each.index for each in quantities if each.meaning.exact or each.field in sole]
    no_proof = {each.index for each in columns if each not in quantities and (each.field or not each.unit)}
    return Numbers(sheet, rows, read, set(range(width)) - no_proof - set(read), decimal)
