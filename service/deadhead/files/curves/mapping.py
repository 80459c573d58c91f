"""The options `column`, `ignore` and `checked`, laid over the tables of a curve file."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from deadhead.files.curves.layout import Column, Table
from deadhead.files.curves.names import Name, Role, is_total
from deadhead.files.table.cells import Row, Sheet
from deadhead.files.table.options import (
    IGNORE,
    MappedColumn,
    Roles,
    SetAside,
    bad_option,
    completed_unit,
    no_such_column,
)
from deadhead.files.table.reading import TableRefusal
from deadhead.method.curve import METRES_PER
from deadhead.method.findings import Refusal
from deadhead.method.units import DIAMETER, FLOW, GAUGE, SPEED, difference_unit
from deadhead.wording import quoted

ROLES: Roles = {"flow": FLOW, "head": METRES_PER, "diameter": DIAMETER, "speed": SPEED, "name": ()}
AS_ROLE = {
    "flow": Role.FLOW,
    "head": Role.HEAD,
    "diameter": Role.DIAMETER,
    "speed": Role.SPEED,
    "name": Role.NAME,
}


class Checked(NamedTuple):
    """The cells whose text the user has read, and the columns whose hidden points they have checked."""

    cells: frozenset[str]
    whole: frozenset[str]

    def has(self, cell: str) -> bool:
        return cell.upper() in self.cells


def parse_checked(texts: Sequence[str]) -> Checked:
    """Parse the option `checked`. A cell on another sheet stands alone, as its sheet's name may have a comma.

    >>> parse_checked(["b2", "Notes, old!A1"]).cells == {"B2", "NOTES, OLD!A1"}, parse_checked(["C"]).whole
    (True, frozenset({'C'}))
    """
    parts = {part.strip().upper() for text in texts for part in ([text] if "!" in text else text.split(","))}
    whole = {part for part in parts if re.fullmatch("[A-Z]{1,3}|[0-9]{1,7}", part)}
    for part in sorted(parts - whole):
        if not re.fullmatch("(.+!)?[A-Z]{1,4}[0-9]{1,7}", part):
            raise bad_option("checked", f"Name cells, as in `A1,B7` or `Notes!A1`; not {quoted(part)}.")
    return Checked(frozenset(parts - whole), frozenset(whole))


def without_rows_set_aside(sheet: Sheet, tables: list[Table], aside: SetAside) -> list[Table]:
    """Return the tables without their totals, and without the points that the user has set aside."""
    kept = []
    for table in tables:
        totals = set() if sheet.transposed else _total_rows(table.rows)
        left_out = totals | {
            row.number
            for row in table.rows
            if (row.number - 1 in aside.columns if sheet.transposed else aside.has_row(row.number))
        }
        if rows := [row for row in table.rows if row.number not in left_out]:
            kept.append(replace(table, rows=rows, left_out=left_out))
    if not kept:
        raise bad_option("ignore", "Every point of the file has been set aside.")
    return kept


def _total_rows(rows: list[Row]) -> set[int]:
    """A curve that is called "Total" has several rows in a run. A total has one."""
    named = [
        (index, row)
        for index, row in enumerate(rows)
        if any(isinstance(cell, str) and is_total(cell) for cell in row.cells)
    ]
    runs = Counter((row.text(row.filled()[0]), index - count) for count, (index, row) in enumerate(named))
    return {
        row.number
        for count, (index, row) in enumerate(named)
        if runs[row.text(row.filled()[0]), index - count] == 1
    }


def apply_mapping(
    sheet: Sheet, tables: list[Table], mapped: Mapping[int, MappedColumn], aside: SetAside
) -> None:
    """Give the columns the roles that the user chose. A column that is set aside gets the role `ignore`."""
    present = {column.index for table in tables for column in table.columns}
    ignored = {at for at in present if (aside.has_row(at + 1) if sheet.transposed else at in aside.columns)}
    mapped = {**mapped, **dict.fromkeys(ignored, MappedColumn(IGNORE, None))}
    faults = [
        no_such_column(sheet, at) for at, each in mapped.items() if at not in present and each.role != IGNORE
    ]
    for table in tables:
        for column in table.columns:
            try:
                if column.index in mapped:
                    _map(column, mapped[column.index], sheet.place(column=column.index))
            except Refusal as refusal:
                faults.append(refusal)
    if faults:
        raise TableRefusal(faults)


def _map(column: Column, mapped: MappedColumn, place: str) -> None:
    """Give the column its role. Its names keep what they say of the impeller, the speed and the stages."""
    stated = [unit for name in column.own for unit in name.units] or [
        unit for name in column.over for unit in name.units
    ]
    stated = [difference_unit(unit) if unit in GAUGE else unit for unit in stated]
    fitting = [unit for unit in stated if unit in ROLES.get(mapped.role, ())] or stated
    units = [completed_unit(unit, mapped.unit, place) for unit in fitting] or [mapped.unit]

    def plain(names: list[Name]) -> list[Name]:
        return [name._replace(role=Role.UNKNOWN, units=(), named=False) for name in names]

    first = Name(AS_ROLE.get(mapped.role, Role.OTHER), tuple(filter(None, units)), named=True)
    column.own, column.over, column.mapped = [first, *plain(column.own)], plain(column.over), True
