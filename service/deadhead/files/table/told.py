"""What the caller says of a table: which rows hold it, which way it runs, and what its columns are."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string

from deadhead.files.table.cells import Row, Sheet, ambiguous
from deadhead.files.table.numbers import written
from deadhead.files.table.spelling import UNKNOWN, unit_named
from deadhead.method.findings import Refusal
from deadhead.method.units import PRESSURE, difference_unit
from deadhead.wording import listed, quoted

IGNORE = "ignore"
HEADER_ROWS = 4

Roles = Mapping[str, Collection[str]]  # the units that each role takes


class Told(NamedTuple):
    role: str
    unit: str | None


class ToldColumns(NamedTuple):
    """By column, counted from 0. In a transposed sheet, by row."""

    columns: dict[int, Told]
    by_row: bool = False


def bad_option(name: str, detail: str) -> Refusal:
    return Refusal("invalid_request", detail, f"/query/{name}")


def told_role(option: str, text: str, role: str, unit: str, roles: Roles) -> Told:
    if role not in roles:
        raise bad_option(option, f"{quoted(text)} names no role. The roles are {listed(roles, 'and')}.")
    known = unit if unit in roles[role] else unit_named(unit)
    if unit and known not in roles[role]:
        takes = listed(roles[role]) if roles[role] else "no unit"
        raise bad_option(option, f"{quoted(text)} has a unit that does not fit: `{role}` takes {takes}.")
    return Told(role, known if unit else None)


def told_columns(texts: Sequence[str], roles: Roles) -> ToldColumns:
    """
    >>> told_columns(["b:head:feet"], {"head": ("ft",)})
    ToldColumns(columns={1: Told(role='head', unit='ft')}, by_row=False)
    """
    columns: dict[int, Told] = {}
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
        columns[index] = told_role(
            "column", text, parts[2].lower(), (parts[3] or "").strip(), {**roles, IGNORE: ()}
        )
    return ToldColumns(columns, True in kinds)


def completed(stated: str | None, told: str | None, place: str) -> str | None:
    """The heading's unit, as the option completes it. It may not contradict it.

    >>> completed("bar", "barg", ""), completed("m", None, "")
    ('barg', 'm')
    """
    if (
        told
        and stated not in (None, UNKNOWN, told)
        and not (stated in PRESSURE and difference_unit(told) == stated)
    ):
        raise ambiguous(
            f"{place} states another unit than the {told} of `column`. Leave that unit out.", "column"
        )
    return told or stated


def no_such_column(sheet: Sheet, index: int) -> Refusal:
    return bad_option(
        "column", f"{sheet.place(column=index)} is empty, but `column` names it. Check the letter."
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
    return any(written(cell) for cell in row.cells)


def within(sheet: Sheet, span: range | None) -> Sheet:
    """Only those rows. If they start with numbers, the nearest header above them is theirs."""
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
    return replace(sheet, rows=header + rows)


def transposed(sheet: Sheet, most_rows: int) -> Sheet | None:
    """Its columns as rows; None if it has too many rows for that."""
    if not sheet.rows or sheet.rows[-1].number > most_rows:
        return None
    by_number = {row.number: row for row in sheet.rows}
    lines = [by_number.get(number, Row(number, [])) for number in range(1, sheet.rows[-1].number + 1)]
    rows = []
    for column in range(max(len(row.cells) for row in sheet.rows)):
        row = Row(column + 1, [line.cell(column) for line in lines], len(lines))
        if filled := row.filled():
            rows.append(row._replace(cells=row.cells[: filled[-1] + 1]))
    return replace(sheet, rows=rows, spans={}, transposed=True)
