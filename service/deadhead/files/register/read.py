"""A pump register: its header, its columns and its rows."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from deadhead import limits
from deadhead.files.register import columns as known
from deadhead.files.register.columns import Field
from deadhead.files.table.cells import (
    ROWS_BESIDE_DATA,
    Row,
    Sheet,
    ambiguous,
    column_called,
    too_many_rows,
    units_missing,
    unreadable,
)
from deadhead.files.table.delimited import shifted_rows
from deadhead.files.table.numbers import Numbers, is_blank, written
from deadhead.files.table.reader import read_sheets, the_sheet_with
from deadhead.files.table.spelling import Heading, read_heading, unit_named
from deadhead.method.findings import Caution
from deadhead.method.units import PRESSURE
from deadhead.wording import joined, quoted

LEAST_KNOWN_COLUMNS = 2  # in a header
MOST_CELLS_ABOVE = 1000  # a header
_RESULT_NAMES = {read_heading(title).words for title in known.RESULTS}


@dataclass(frozen=True)
class Column:
    """`title` has the unit from any row under the header. `field` is None for one that is carried along."""

    index: int
    title: str
    unit: str | None
    field: Field | None

    def __str__(self) -> str:
        return column_called(self.index, self.title)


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

    @cached_property
    def by_field(self) -> dict[Field, Column]:
        return {column.field: column for column in self.columns if column.field}


def read_register(content: bytes, sheet_name: str | None = None, decimal: str | None = None) -> Register:
    sheets = read_sheets(content, sheet_name)
    found = the_sheet_with("a pump list", sheets, lambda sheet: _header(sheet, whole=True))
    found = found or the_sheet_with("part of a pump list", sheets, lambda sheet: _header(sheet, whole=False))
    if not found:
        raise unreadable(
            "No pump list was found. Send one pump a row, under a header such as `Tag, Shutoff head (ft), "
            "SG, Suction pressure (psig), MAWP (psig)`. GET on this route gives a template."
        )
    sheet, header, warnings = found
    rows = [row for row in sheet.rows if row.number > header.number]
    unit_row = rows.pop(0) if rows and _gives_units(rows[0], header) else None
    width = header.fields if sheet.separator else max(len(row.cells) for row in (header, *rows))
    columns = _columns(sheet, header, unit_row, rows, width)
    rows, notes = _pump_rows(sheet, rows, columns, [header, *filter(None, [unit_row])])
    if len(rows) > limits.FILE_ROWS:
        raise too_many_rows()
    if not rows:
        raise unreadable(f"{sheet.place(header.number)} is a header with no pump under it. Add one a row.")
    shifted = shifted_rows(sheet, width, rows)
    sound = [row for row in rows if row.number not in shifted]
    _check_columns(sheet, header, columns, sound)

    read = [column.index for column in columns if column.field and column.field.units is not None]
    # Other quantities may settle the decimal mark, and so may the results in a file that is sent in again.
    others = set(range(width)) - {column.index for column in columns if column.field or not column.unit}
    if unread := [_advice(column) for column in columns if not column.field]:
        message = f"These columns were carried along but not read, and change no answer: {'; '.join(unread)}."
        warnings.append(Caution("columns_left_out", message))
    if notes:
        listed = "; ".join(f"{row.number} ({quoted(row.text(row.filled()[0]))})" for row in notes[:50])
        warnings.append(
            Caution("rows_left_out", f"{len(notes)} rows were taken as notes, not pumps: {listed}.")
        )
    return Register(
        sheet, columns, rows, Numbers(sheet, sound, read, others, decimal), width, shifted, warnings
    )


def _heading(row: Row, index: int) -> Heading:
    return read_heading(row.text(index))


def _header(sheet: Sheet, *, whole: bool) -> Row | None:
    """The first row that names all that a pump needs; or, if not `whole`, the one that names the most."""
    best, most, searched = None, LEAST_KNOWN_COLUMNS - 1, 0
    for row in sheet.rows[:ROWS_BESIDE_DATA]:
        if searched > MOST_CELLS_ABOVE:
            break
        searched += len(row.filled())
        texts = [at for at in row.filled() if not written(row.cell(at))]
        fields = {known.field_named(*_heading(row, at)) for at in texts} - {None}
        if whole and all(fields.intersection(group) for group in known.ESSENTIAL):
            return row
        if not whole and len(fields) > most:
            best, most = row, len(fields)
    return best


def _gives_units(row: Row, header: Row) -> bool:
    """No numbers, and units under columns that are read. A cell may repeat a heading merged down over it."""
    texts = {at: row.text(at) for at in row.filled() if row.text(at) != header.text(at)}
    read = [at for at in texts if (field := known.field_named(*_heading(header, at))) and field.units]
    return any(unit_named(texts[at]) for at in read) and not any(written(row.cell(at)) for at in read)


def _columns(sheet: Sheet, header: Row, unit_row: Row | None, rows: list[Row], width: int) -> list[Column]:
    headings = [_heading(header, index) for index in range(width)]
    used = {at for row in (header, *rows) for at in row.filled()}
    results = _earlier_results(headings)
    columns = []
    for index, (words, units) in enumerate(headings):
        if index in results or index not in used:
            continue
        title, field = header.text(index), known.field_named(words, units)
        under = unit_row.text(index) if unit_row and unit_row.text(index) != title else ""
        if (unit := unit_named(under)) and unit not in units:
            title, units = f"{title} ({under.strip('()[]') if under[0] in '([' else under})", (*units, unit)
        if field and len(set(units)) > 1:
            raise ambiguous(
                f"{sheet.place(header.number, index)} states two units: {quoted(title)}. Keep one."
            )
        columns.append(Column(index, title, units[0] if units else None, field))
    return _with_one_tag(columns)


def _with_one_tag(columns: list[Column]) -> list[Column]:
    """Of "Item", "Tag" and "Equipment", the likeliest names the pump. No number turns on the choice."""

    def rank(column: Column) -> tuple[bool, bool]:
        words = read_heading(column.title).words
        return "tag" not in words, "equipment" in words or "item" in words

    tag = min((column for column in columns if column.field is known.TAG), key=rank, default=None)
    return [
        replace(each, field=None) if each.field is known.TAG and each is not tag else each for each in columns
    ]


def _earlier_results(headings: list[Heading]) -> set[int]:
    """The columns that a results file added. Before them, "Warnings" or "Verdict" is the user's own."""
    named = [index for index, heading in enumerate(headings) if heading.words in _RESULT_NAMES]
    ours = [index for index in named if len(headings[index].words) > 1]
    if len(ours) < 3:
        return set()
    last = {headings[index].words: index for index in named}
    return {index for index in last.values() if index >= min(last[headings[at].words] for at in ours)}


def _pump_rows(
    sheet: Sheet, rows: list[Row], columns: list[Column], headers: list[Row]
) -> tuple[list[Row], list[Row]]:
    """The pumps, and the notes among them. A row with only a tag is a pump: it must not vanish."""
    numeric = [column.index for column in columns if column.field and column.field.units is not None]
    own = {column.index for column in columns}
    repeats = [[row.text(at).casefold() for at in sorted(own)] for row in headers]
    pumps: list[Row] = []
    notes: list[Row] = []
    for row in rows:
        if any(written(row.cell(at)) for at in numeric):
            pumps.append(row)
            continue
        cells = (at for at in row.filled() if at in own or at >= len(headers[0].cells))
        filled = [at for at in cells if not is_blank(row.cell(at)) and row.text(at).strip("-=_:")]
        if not filled or row.is_comment or [row.text(at).casefold() for at in sorted(own)] in repeats:
            continue
        if any(unit_named(row.text(at)) for at in numeric) or _names_columns(row, numeric):
            raise ambiguous(
                f"{sheet.place(row.number)} starts a table with other columns or units than row "
                f"{headers[0].number}. Send each table on its own."
            )
        text = row.text(filled[0])
        like_a_tag = len(text) <= 24 and text.count(" ") <= 1 and re.search(r"\d", text) and ":" not in text
        holds_more = len(filled) > 1 and not text.endswith(":")
        (pumps if like_a_tag or holds_more else notes).append(row)
    return pumps, notes


def _names_columns(row: Row, numeric: list[int]) -> bool:
    fields = (known.field_named(*_heading(row, at)) for at in numeric)
    return sum(field is not None for field in fields) >= LEAST_KNOWN_COLUMNS


def _check_columns(sheet: Sheet, header: Row, columns: list[Column], rows: list[Row]) -> None:
    """Faults that would spoil every row are the file's."""
    seen: dict[Field, Column] = {}
    for column in columns:
        if not (field := column.field):
            continue
        if field in seen:
            raise ambiguous(
                f"{sheet.place(header.number)}: columns {seen[field]} and {column} both give the "
                f"{field.title}. Rename or remove one."
            )
        seen[field] = column
        if not field.units or "%" in field.units or column.unit in field.units:
            continue
        numbers = [number for row in rows if (number := written(row.cell(column.index)))]
        if numbers and not any(number.unit for number in numbers):
            place = f"{sheet.place(header.number, column.index)} ({quoted(column.title)})"
            raise units_missing(f"{place} {unit_advice(field, column.unit)}")
    for group in known.ESSENTIAL:
        if not any(field in seen for field in group):
            unread = [_advice(column) for column in columns if not column.field][:20]
            raise unreadable(
                f"{sheet.place(header.number)} has no column `{group[0].title}` or `{group[1].title}`, and "
                "there is no default. Add one." + (f" Not recognised: {joined(unread)}." if unread else "")
            )


def unit_advice(field: Field, unit: str | None) -> str:
    units = list(field.units or ())
    if unit in PRESSURE and f"{unit}a" in units:
        choices = " or ".join(level for level in (f"{unit}g", f"{unit}a") if level in units)
        return f"is neither gauge nor absolute: say {choices}."
    if not units:
        return "takes a plain number, with no unit."
    fault = "is in a unit that does not fit" if unit else "states no unit"
    return f"{fault}. Use one of {', '.join(units)}, in the header or the cell: `{field.title} ({units[0]})`."


def _advice(column: Column) -> str:
    near = known.near_field(read_heading(column.title).words)
    return f"{column}, perhaps meant as `{near.title}`" if near and near is not known.TAG else str(column)
