"""Finds the sheet that holds the curves and the tables on it, and reports what was made of their columns."""

from dataclasses import replace

from deadhead import limits
from deadhead.files.curves.across import across_table
from deadhead.files.curves.layout import Column, Table, bare_table, headed_tables, table_by_position
from deadhead.files.curves.mapping import AS_ROLE, ROLES
from deadhead.files.curves.names import Role
from deadhead.files.curves.series import SeriesReader
from deadhead.files.table.cells import ROWS_BESIDE_DATA, Sheet, choice, over_limit, unreadable
from deadhead.files.table.options import IGNORE, MappedColumns
from deadhead.files.table.reader import Book, the_sheet_with
from deadhead.files.table.reading import ColumnReading, TableReading, column_reading, showing
from deadhead.method.findings import Caution, Option
from deadhead.method.units import GAUGE, difference_unit

MOST_OFFERED = 6  # columns that a refusal offers as the heads

Found = tuple[Sheet, list[Table]]  # the sheet may have been transposed


def bounded(sheet: Sheet) -> Sheet:
    """A sheet that is too large is refused only if its first rows show it to be the one to read."""
    if sum(len(row.cells) for row in sheet.rows) <= limits.CURVE_FILE_CELLS:
        return sheet
    fault = over_limit(f"{limits.CURVE_FILE_CELLS:,} cells, where it holds curves")
    return replace(sheet, rows=sheet.rows[:ROWS_BESIDE_DATA], fault=fault)


def find_tables(book: Book, mapped: MappedColumns) -> tuple[Found, list[Caution]]:
    """Return the sheet with its tables, and a note that names the other sheets."""
    by_letter = {} if mapped.by_row else mapped.columns
    numeric = [at for at, each in by_letter.items() if each.role in ("flow", "head")]

    def headed(sheet: Sheet) -> Found | None:
        tables = headed_tables(sheet, by_letter)
        if tables and len(numeric) > 1:  # words among the points are no header
            above = table_by_position(sheet, numeric)
            tables = above if above and above[0].rows[0].number < tables[0].rows[0].number else tables
        return (sheet, tables) if tables else None

    def across(sheet: Sheet) -> Found | None:
        return across_table(sheet, mapped.columns if mapped.by_row else {})

    def bare(sheet: Sheet) -> Found | None:
        tables = (
            table_by_position(sheet, numeric if len(numeric) > 1 else []) if by_letter else bare_table(sheet)
        )
        return (sheet, tables) if tables else None

    finders = [across] if mapped.by_row else [headed] if by_letter else [headed, across]
    if found := the_sheet_with("curves", book, finders, across if mapped.by_row else bare):
        return found[1], found[2]
    tables = (
        (sheet, table_by_position(sheet, []))
        for sheet in sorted(book.sheets, key=lambda each: each.hidden.sheet)
    )
    shown = next((each for each in tables if each[1]), None)
    with showing(lambda: reading_of(book, *shown, []) if shown else TableReading(None, book.names, [])):
        raise unreadable(
            'No curve was found. Put one point in each row, under a header such as "Flow (gpm), Head (ft)", '
            "or say which columns hold the flow and the head.",
            _pairs_to_offer(*shown) if shown and not mapped.columns else [],
        )


def _pairs_to_offer(sheet: Sheet, tables: list[Table]) -> list[Option]:
    """Offer the first column as the flows, with each of the next few as the heads."""
    flow, *others = (sheet.letter(column.index) for column in tables[0].columns)
    return [
        choice(f"Column {flow} is the flow, and {head} is the head", column=[f"{flow}:flow", f"{head}:head"])
        for head in others[:MOST_OFFERED]
    ]


def reading_of(book: Book, sheet: Sheet, tables: list[Table], readers: list[SeriesReader]) -> TableReading:
    """Say what was made of each column. Where several tables are stacked, this is about the first."""
    table = tables[0]
    names = {role: name for name, role in AS_ROLE.items()} | {Role.PRESSURE: "head"}
    roles = {column.index: names.get(column.role) for column in table.columns}
    for reader in readers[:1]:
        roles |= {column.index: None for column in reader.unused if reader.pairs}
        roles |= {head.index: "head" for _, head in reader.pairs}
        roles |= {key.index: names.get(key.role, "name") for key in reader.keys}

    def read(column: Column) -> ColumnReading:
        role = roles[column.index] or (IGNORE if column.mapped else None)
        units = [
            difference_unit(unit) if unit in GAUGE and role else unit
            for name in column.names
            for unit in name.units
        ]
        unit = next((unit for unit in units if not role or unit in ROLES.get(role, ())), None)
        return column_reading(sheet, table.rows, column.index, column.heading, role, unit)

    return TableReading(
        sheet.name, book.names, [read(column) for column in table.columns[: limits.FILE_COLUMNS]]
    )
