"""The options in which the user says which rows hold a table, what its columns are, and what to set aside."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string

from deadhead import limits
from deadhead.files.table.cells import TEXT_BOX_ROW, Row, Sheet, ambiguous
from deadhead.files.table.numbers import parse_number
from deadhead.files.table.spelling import UNKNOWN, unit_named
from deadhead.method.findings import Refusal
from deadhead.method.units import PRESSURE, difference_unit
from deadhead.wording import listed, quoted

IGNORE = "ignore"
HEADER_ROWS = 4

Roles = Mapping[str, Collection[str]]  # the units that each role takes


class MappedColumn(NamedTuple):
    """The role that the user gave to a column, and its unit if they gave one."""

    role: str
    unit: str | None


class MappedColumns(NamedTuple):
    """The keys are columns, counted from 0. With `by_row` they are the rows of a transposed sheet."""

    columns: dict[int, MappedColumn]
    by_row: bool = False


class SetAside(NamedTuple):
    """The file's columns (counted from 0) and rows (counted from 1) that the user has set aside."""

    columns: frozenset[int] = frozenset()
    rows: tuple[range, ...] = ()

    def has_row(self, number: int) -> bool:
        return any(number in span for span in self.rows)


def bad_option(name: str, detail: str) -> Refusal:
    return Refusal("invalid_request", detail, f"/query/{name}")


def parse_role(option: str, text: str, role: str, unit: str, roles: Roles) -> MappedColumn:
    if role not in roles:
        raise bad_option(option, f"{quoted(text)} names no role. The roles are {listed(roles, 'and')}.")
    known = unit if unit in roles[role] else unit_named(unit)
    if unit and known not in roles[role]:
        takes = listed(roles[role]) if roles[role] else "no unit"
        raise bad_option(option, f"{quoted(text)} has a unit that does not fit: `{role}` takes {takes}.")
    return MappedColumn(role, known if unit else None)


def parse_column_options(texts: Sequence[str], roles: Roles) -> MappedColumns:
    """
    >>> parse_column_options(["b:head:feet"], {"head": ("ft",)})
    MappedColumns(columns={1: MappedColumn(role='head', unit='ft')}, by_row=False)
    """
    columns: dict[int, MappedColumn] = {}
    kinds = set()
    for text in texts:
        if not (parts := re.fullmatch(r" *([A-Za-z]{1,2}|[1-9][0-9]{0,4}) *: *(\w+) *(?::(.*))?", text)):
            raise bad_option(
                "column", f"Send LETTER:role or LETTER:role:unit, as in `B:head:ft`; not {quoted(text)}."
            )
        kinds.add(by_row := parts[1].isdigit())
        index = (int(parts[1]) if by_row else column_index_from_string(parts[1].upper())) - 1
        if index in columns or len(kinds) > 1:
            raise bad_option(
                "column", "Name each column once: all by letter, or in a transposed sheet all by number."
            )
        columns[index] = parse_role(
            "column", text, parts[2].lower(), (parts[3] or "").strip(), {**roles, IGNORE: ()}
        )
    return MappedColumns(columns, True in kinds)


def parse_ignore(texts: Sequence[str]) -> SetAside:
    """Parse the option `ignore`, which names columns by letter and rows by number. Row 0 is the text boxes.

    >>> aside = parse_ignore(["B,d-E,4"])
    >>> sorted(aside.columns), aside.rows
    ([1, 3, 4], (range(4, 5),))
    """
    columns: set[int] = set()
    rows = []
    for part in (part.strip().upper() for text in texts for part in text.split(",")):
        ends = [end.strip() for end in part.split("-", 1)]
        span = range(0)
        if all(re.fullmatch("[0-9]{1,7}", end) for end in ends):
            rows.append(span := range(int(ends[0]), int(ends[-1]) + 1))
        elif all(re.fullmatch("[A-Z]{1,2}", end) for end in ends):
            span = range(column_index_from_string(ends[0]) - 1, column_index_from_string(ends[-1]))
            columns.update(span[: limits.FILE_COLUMNS])
        if not span:
            detail = f"Name columns by letter and rows by number, as in `F,K-P,4`; not {quoted(part)}."
            raise bad_option("ignore", detail)
    return SetAside(frozenset(columns), tuple(rows))


def completed_unit(stated: str | None, mapped: str | None, place: str) -> str | None:
    """Return the heading's unit, as the user's mapping completes it. The mapping may not contradict it.

    >>> completed_unit("bar", "barg", ""), completed_unit("m", None, "")
    ('barg', 'm')
    """
    if (
        mapped
        and stated not in (None, UNKNOWN, mapped)
        and not (stated in PRESSURE and difference_unit(mapped) == stated)
    ):
        raise ambiguous(
            f"{place} states another unit than the {mapped} that you gave it. Leave your unit out.", "column"
        )
    return mapped or stated


def no_such_column(sheet: Sheet, index: int) -> Refusal:
    return bad_option(
        "column", f"{sheet.place(column=index)} is empty, but you gave it a role. Check the letter."
    )


def row_span(text: str | None) -> range | None:
    """
    >>> row_span("5-40")
    range(5, 41)
    """
    if text is None:
        return None
    parts = re.fullmatch(r" *([0-9]{1,7}) *- *([0-9]{1,7}) *", text)
    if not (parts and 1 <= int(parts[1]) <= int(parts[2])):
        raise bad_option("rows", f"Send FIRST-LAST, as in `5-40`; not {quoted(text)}.")
    return range(int(parts[1]), int(parts[2]) + 1)


def has_number(row: Row) -> bool:
    return any(parse_number(cell) for cell in row.cells)


def within(sheet: Sheet, span: range | None) -> Sheet:
    """Keep only those rows. If they start with numbers, keep the nearest header above them too."""
    if span is None:
        return sheet
    rows = [row for row in sheet.rows if row.number in span]
    header: list[Row] = []
    if rows and has_number(rows[0]):
        for row in reversed([row for row in sheet.rows if row.number < span.start]):
            if not has_number(row) and (header or len(row.filled()) > 1) and len(header) < HEADER_ROWS:
                header.insert(0, row)
            elif header:
                break
    kept = {TEXT_BOX_ROW, *(row.number for row in header)}
    comments = {at: text for at, text in sheet.comments.items() if at[0] in span or at[0] in kept}
    return replace(sheet, rows=header + rows, comments=comments)


def transposed(sheet: Sheet, most_rows: int) -> Sheet | None:
    """Turn the columns into rows. Return None if the sheet has too many rows for that."""
    if not sheet.rows or sheet.rows[-1].number > most_rows:
        return None
    by_number = {row.number: row for row in sheet.rows}
    lines = [by_number.get(number, Row(number, [])) for number in range(1, sheet.rows[-1].number + 1)]
    rows = []
    for column in range(max(len(row.cells) for row in sheet.rows)):
        row = Row(column + 1, [line.cell(column) for line in lines], len(lines))
        if filled := row.filled():
            rows.append(row._replace(cells=row.cells[: filled[-1] + 1]))
    comments = {
        (number, column) if number == TEXT_BOX_ROW else (column + 1, number - 1): text
        for (number, column), text in sheet.comments.items()
    }
    return replace(sheet, rows=rows, spans={}, transposed=True, comments=comments)
