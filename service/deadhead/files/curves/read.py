"""A curve file, as curves that go into a request unchanged."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from deadhead import limits
from deadhead.files.curves.across import across_table
from deadhead.files.curves.curve import CurveOptions, curve_of, why_left_out
from deadhead.files.curves.layout import Column, Table, bare_table, headed_tables, table_by_position
from deadhead.files.curves.mapping import AS_ROLE, ROLES, apply_mapping
from deadhead.files.curves.names import Role
from deadhead.files.curves.series import Series, SeriesReader
from deadhead.files.table.cells import ROWS_BESIDE_DATA, Sheet, over_limit, too_many_rows, unreadable
from deadhead.files.table.options import (
    IGNORE,
    MappedColumns,
    bad_option,
    parse_column_options,
    row_span,
    within,
)
from deadhead.files.table.reader import Book, read_book, the_sheet_with
from deadhead.files.table.reading import ColumnReading, TableReading, column_reading, showing
from deadhead.method.curve import Curve
from deadhead.method.findings import Caution, Refusal
from deadhead.method.units import GAUGE, LENGTH, difference_unit
from deadhead.wording import joined, quoted

Found = tuple[Sheet, list[Table]]  # the sheet may have been turned


class CurveFile(NamedTuple):
    """`places` says where in the file each curve is."""

    curves: list[Curve]
    places: list[str]
    warnings: list[Caution]
    reading: TableReading | None = None


def read_curves(content: bytes, options: CurveOptions) -> CurveFile:
    mapped, span = parse_column_options(options.column, ROLES), row_span(options.rows)
    book = read_book(content, options.sheet)
    book = book._replace(sheets=[_bounded(within(sheet, span)) for sheet in book.sheets])
    (sheet, tables), warnings = _find(book, mapped)
    readers: list[SeriesReader] = []
    with showing(lambda: _reading(book, sheet, tables, readers)):
        if sum(len(table.rows) for table in tables) > limits.FILE_ROWS:
            raise too_many_rows()
        apply_mapping(sheet, tables, mapped.columns)
        readers += [SeriesReader(sheet, table, options.decimal, options.diameter_unit) for table in tables]
        curves, left_out = _curves(sheet, tables, readers, options)
    warnings += [
        Caution(
            f"{what}_left_out",
            f"These {'columns, counted from 1,' if what == 'rows' and sheet.transposed else what} "
            f"were not read as head curves: {_some(names)}.",
        )
        for what, names in left_out.items()
        if names
    ]
    if hidden := sorted({why for reader in readers for why in reader.hidden}):
        warnings.append(
            Caution(
                "hidden_or_struck",
                f"Points that are {joined(hidden, 'or')} were read. Check that they still hold.",
            )
        )
    notes = [note for table in tables for note in table.notes]
    if any(name.per_stage for _, series in curves for name in (*series.names, *notes)):
        message = (
            "The heads are per stage. Send the number of stages as the pump's `stage_multiplier`, "
            "or the answer is too low."
        )
        warnings.append(Caution("head_per_stage", message))
    places = [f"{sheet.place()}, {series}" for _, series in curves]
    return CurveFile([curve for curve, _ in curves], places, warnings, _reading(book, sheet, tables, readers))


def _bounded(sheet: Sheet) -> Sheet:
    """A sheet that is too large is refused only if its first rows show it to be the one to read."""
    if sum(len(row.cells) for row in sheet.rows) <= limits.CURVE_FILE_CELLS:
        return sheet
    fault = over_limit(f"{limits.CURVE_FILE_CELLS:,} cells, where it holds curves")
    return replace(sheet, rows=sheet.rows[:ROWS_BESIDE_DATA], fault=fault)


def _find(book: Book, mapped: MappedColumns) -> tuple[Found, list[Caution]]:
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
    with showing(lambda: _reading(book, *shown, []) if shown else TableReading(None, book.names, [])):
        raise unreadable(
            "No curve was found. Send one point a row, under a header such as `Flow (gpm), "
            "Head (ft)`; or say "
            "which columns they are, as in `column=A:flow:gpm&column=B:head:ft`."
        )


def _curves(
    sheet: Sheet, tables: list[Table], readers: list[SeriesReader], options: CurveOptions
) -> tuple[list[tuple[Curve, Series]], dict[str, list[str]]]:
    curves: list[tuple[Curve, Series]] = []
    left_out: dict[str, list[str]] = {"columns": [], "series": [], "rows": []}
    choice = _Choice(options)
    for table, reader in zip(tables, readers, strict=True):
        kept = []
        for series in reader.series(choice.among(table, titled=len(tables) > 1)):
            if not (table.header or sheet.transposed):  # with only numbers to go by, the units come first
                curve_of(series, table, sheet, options)
            if reason := why_left_out(series, sheet):
                left_out["series"].append(f"{series}: {reason}")
            else:
                kept.append((curve_of(series, table, sheet, options), series))
            if len(curves) + len(kept) + len(left_out["series"]) > limits.CURVE_FILE_SERIES:
                raise _too_many_curves()
        curves += _heads_before_pressures(kept, left_out["columns"])
        left_out["columns"] += map(str, reader.unused)
        left_out["rows"] += map(str, sorted(reader.skipped))
        if len(curves) > limits.CURVES:
            raise _too_many_curves()
    choice.check()
    if not curves:
        seen = joined(
            left_out["series"][:10] or [f"column {name}" for name in left_out["columns"][:10]] or [""]
        )
        advice = "Send head against flow, or name its column with `column=LETTER:head:UNIT`."
        if any(column.is_gauge for table in tables for column in table.columns):
            advice = "A discharge gauge reads the suction too, and is no head. Send discharge less suction."
        raise Refusal(
            "not_a_head_curve", f"{sheet.place()} holds no head curve. Left out: {seen.rstrip('.')}. {advice}"
        )
    return curves, left_out


class _Choice:
    """The option `name`."""

    def __init__(self, options: CurveOptions) -> None:
        self._wanted = {self._key(name): name for name in options.name}
        self._found: set[str] = set()
        self._others: dict[str, None] = {}

    @staticmethod
    def _key(name: str) -> str:
        return " ".join(name.casefold().split())

    def among(self, table: Table, *, titled: bool) -> Callable[[Series], bool]:
        def is_wanted(series: Series) -> bool:
            # A title names a curve where it stands over one of several tables, or over a digitiser's X and Y.
            if titled or series.is_digitised:
                series.names += table.notes[:1]
            if not self._wanted:
                return True
            labels = [
                *(name.label for name in series.names),
                series.group,
                *series.group.split(", "),
                series.head.heading,
            ]
            matches = self._wanted.keys() & map(self._key, labels)
            self._found |= matches
            self._others[next(filter(None, labels), "")] = None
            return bool(matches)

        return is_wanted

    def check(self) -> None:
        if missing := [quoted(name) for key, name in self._wanted.items() if key not in self._found]:
            labels = _some([quoted(label) for label in self._others if label]) or "none"
            raise bad_option("name", f"No curve is called {joined(missing, 'or')}. The labels are: {labels}.")


def _reading(book: Book, sheet: Sheet, tables: list[Table], readers: list[SeriesReader]) -> TableReading:
    """Of the first table, where several are stacked."""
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


def _too_many_curves() -> Refusal:
    limit = f"{limits.CURVES} curves, among {limits.CURVE_FILE_SERIES} series"
    return over_limit(limit, "Choose one pump's curves, with `name` or `rows`.")


def _some(names: list[str]) -> str:
    more = len(names) - limits.FILE_COLUMNS
    return "; ".join(name.rstrip(".") for name in names[: limits.FILE_COLUMNS]) + (
        f"; {more} more" * (more > 0)
    )


def _heads_before_pressures(
    kept: list[tuple[Curve, Series]], unused: list[str]
) -> list[tuple[Curve, Series]]:
    """Where one curve is given both ways, the head wins: a pressure depends on the test liquid."""

    def identity(curve: Curve, series: Series) -> object:
        return curve.impeller_diameter, curve.speed, series.group

    as_heads = {identity(*each) for each in kept if each[0].head_unit in LENGTH}
    curves = []
    for curve, series in kept:
        if curve.head_unit in LENGTH or identity(curve, series) not in as_heads:
            curves.append((curve, series))
        elif str(series.head) not in unused:
            unused.append(str(series.head))
    return curves
