"""Shows what was made of each column of a list, and names what was left out."""

from collections.abc import Collection
from itertools import islice

from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.file_faults import MOST_NAMED, called
from deadhead.files.register.harmless import Kind
from deadhead.files.register.pump_list import Register
from deadhead.files.register.unread import options_for_unread
from deadhead.files.table.cells import Row, Sheet
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.options import IGNORE
from deadhead.files.table.reading import SAMPLE_ROWS, ColumnReading, TableReading, column_reading
from deadhead.method.findings import Caution
from deadhead.wording import quoted

STATUSES = USED, SET_ASIDE, HARMLESS, IN_DOUBT = "used", "set_aside", "harmless", "in_doubt"


def table_reading(sheet: Sheet, names: list[str], columns: list[Column], rows: list[Row]) -> TableReading:
    """Return the reading as it stands before any row is worked out. An unknown column is already in doubt."""
    return TableReading(sheet.name, names, [_column_reading(sheet, each, rows) for each in columns])


def _column_reading(sheet: Sheet, column: Column, rows: list[Row]) -> ColumnReading:
    if column.field:
        reading = column_reading(
            sheet, rows, column.index, column.title, column.field.role or None, column.unit
        )
        return reading._replace(status=USED)
    filled = list(islice((row for row in rows if not is_blank(row.cell(column.index))), SAMPLE_ROWS))
    role = IGNORE if column.mapped else None
    reading = column_reading(sheet, filled, column.index, column.title, role, column.unit)
    if column.mapped or column.kind is Kind.UNITS:
        return reading._replace(status=SET_ASIDE if column.mapped else USED)
    if filled and column.kind is Kind.UNKNOWN and not column.meaning.check:
        return reading._replace(status=IN_DOUBT, options=options_for_unread(column))
    return reading._replace(status=HARMLESS)


def final_reading(register: Register, asked: Collection[Column]) -> TableReading:
    """Return the reading once the rows are worked out, with the columns that were `asked` about in doubt."""
    assert register.reading
    columns = []
    for column, reading in zip(register.columns, register.reading.columns, strict=True):
        if reading.status in (HARMLESS, IN_DOUBT):
            status, options = (IN_DOUBT, options_for_unread(column)) if column in asked else (HARMLESS, ())
            reading = reading._replace(status=status, options=options)
        columns.append(reading)
    return register.reading._replace(columns=columns)


def left_out(sheet: Sheet, columns: list[Column], rows: list[Row]) -> list[Caution]:
    """Return the notes that name the columns that gave no input, and these rows, which gave no pump."""
    warnings = []
    if unread := [column for column in columns if not column.field and column.kind is not Kind.UNITS]:
        named = _some([called(column) for column in unread[:MOST_NAMED]], len(unread))
        message = (
            f"No input was taken from {named}. A row has a doubt if any of these could change its answer."
        )
        warnings.append(Caution("columns_left_out", message))
    if rows := sorted({row.number: row for row in rows}.values()):
        places = [
            f"{sheet.place(row.number).rpartition(', ')[2].lower()} ({quoted(row.text(row.filled()[0]))})"
            for row in rows[:MOST_NAMED]
        ]
        named = _some(places, len(rows))
        message = f"These are notes, sections or totals, or you left them out, so they give no pump: {named}."
        warnings.append(Caution("rows_left_out", message))
    return warnings


def fills_not_needed(fills: Collection[Field], columns: list[Column], pumps: list[Row]) -> list[Caution]:
    """Return a note for each fill that no row takes, because every row has a number of its own."""
    return [
        Caution(
            "fill_not_needed", f"Every row has its own {field.title}, so the one that you gave was not used."
        )
        for field in fills
        if (own := [each.index for each in columns if each.field is field and each.meaning.exact])
        and all(
            any((number := parse_number(row.cell(at))) and number.point != 0 for at in own) for row in pumps
        )
    ]


def _some(names: list[str], count: int) -> str:
    return "; ".join(names) + (f"; and {count - len(names):,} more" if count > len(names) else "")
