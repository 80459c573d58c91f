"""Reads a curve file, stage by stage, into curves that carry their source and their warnings."""

from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from deadhead import limits
from deadhead.files.curves import unread
from deadhead.files.curves.curve import CurveOptions
from deadhead.files.curves.find import bounded, find_tables, reading_of
from deadhead.files.curves.head_curves import Kept, head_curves
from deadhead.files.curves.mapping import ROLES, apply_mapping, parse_checked, without_rows_set_aside
from deadhead.files.curves.series import SeriesReader
from deadhead.files.curves.statements import Known
from deadhead.files.curves.texts import holds_a_table, texts_beside_curves, texts_on
from deadhead.files.table.cells import Sheet, too_many_rows
from deadhead.files.table.options import parse_column_options, parse_ignore, row_span, within
from deadhead.files.table.reader import EVERY_SHEET, Book, read_book, sheet_named
from deadhead.files.table.reading import TableReading, showing
from deadhead.method.curve import Curve
from deadhead.method.findings import Caution, Refusal
from deadhead.method.source import Source

PER_STAGE = Caution(
    "head_per_stage",
    "The heads are per stage. Give the number of stages as the pump's stage multiplier, "
    "or the answer is too low.",
)


class CurveFile(NamedTuple):
    """`places` says where in the file each curve is. `warnings` are those of all the curves together."""

    curves: list[Curve]
    places: list[str]
    warnings: list[Caution]
    reading: TableReading | None = None


def read_curves(content: bytes, options: CurveOptions) -> CurveFile:
    """Return the head curves in a file. Raise a `Refusal` if it has none, or leaves their meaning open."""
    mapped, span = parse_column_options(options.column, ROLES), row_span(options.rows)
    aside, checked = parse_ignore(options.ignore), parse_checked(options.checked)
    is_chosen = options.sheet not in (None, EVERY_SHEET)
    book, other_sheets = _read_sheets(content, options.sheet if is_chosen else None)
    narrowed = book._replace(sheets=[bounded(within(sheet, span)) for sheet in book.sheets])
    (sheet, tables), notes = find_tables(narrowed, mapped)
    readers: list[SeriesReader] = []
    with showing(lambda: reading_of(book, sheet, tables, readers)):
        if sum(len(table.rows) for table in tables) > limits.FILE_ROWS:
            raise too_many_rows()
        apply_mapping(sheet, tables, mapped.columns, aside)
        readers += [
            SeriesReader(sheet, table, options.decimal, options.diameter_unit)
            for table in without_rows_set_aside(sheet, tables, aside)
        ]
        found = head_curves(sheet, readers, options)

    whole = next(each for each in book.sheets if each.name == sheet.name)
    other_sheets += [each for each in book.sheets if each is not whole]
    texts = texts_beside_curves(whole, sheet, found, span)
    texts += [text for each in other_sheets if not holds_a_table(each) for text in texts_on(each)]
    known = Known.of([each.curve for each in found.curves])
    of_all = notes + unread.left_out_notes(sheet, found) + unread.column_doubts(sheet, found, known)
    of_all += [] if is_chosen else unread.other_tables_doubt(sheet, other_sheets)
    of_all += unread.text_doubts(texts, known, sheet, checked, aside)
    all_per_stage = unread.says_per_stage(sheet, texts) or any(
        note.per_stage for each in tables for note in each.notes
    )

    def warnings_of(kept: list[Kept]) -> list[Caution]:
        per_stage = all_per_stage or any(name.per_stage for each in kept for name in each.series.names)
        return of_all + unread.hidden_doubt(sheet, kept, checked) + [PER_STAGE] * per_stage

    checksum = sha256(content).hexdigest()
    curves = [
        replace(
            each.curve,
            source=Source.bounded(options.document, _location(sheet, each), checksum, warnings_of([each])),
        )
        for each in found.curves
    ]
    places = [each.series.place(sheet) for each in found.curves]
    return CurveFile(curves, places, warnings_of(found.curves), reading_of(book, sheet, tables, readers))


def _read_sheets(content: bytes, name: str | None) -> tuple[Book, list[Sheet]]:
    """Return the sheets to search, and those that the user's choice of a sheet leaves over.

    A note on one of the latter may still be about the curves. But a workbook that is too large or too damaged
    to be read whole does not stop the chosen sheet from being read.
    """
    if name is None:
        return read_book(content), []
    try:
        book = read_book(content)
    except Refusal as refusal:
        if refusal.code not in ("too_large", "unreadable_file"):
            raise
        return read_book(content, name), []
    chosen = sheet_named(book.names, name) if book.names else None
    sheets = [each for each in book.sheets if each.name == chosen]
    if not book.names or any(each.fault for each in sheets):
        sheets = read_book(content, name).sheets
    return book._replace(sheets=sheets), [each for each in book.sheets if each.name != chosen]


def _location(sheet: Sheet, kept: Kept) -> str:
    series = kept.series
    first, last = min(series.rows), max(series.rows)
    if sheet.transposed:
        return series.place(sheet)
    return f"{series.place(sheet)}, {f'row {first}' if first == last else f'rows {first} to {last}'}"
