"""From a table's columns to its series of points: one curve, wide, long, paired or one a row."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product

from deadhead.files.curves.groups import KEYS, Grouping, rough
from deadhead.files.curves.layout import Column, Table
from deadhead.files.curves.names import Name, Role
from deadhead.files.curves.statements import head_unit_of, names_the_shutoff
from deadhead.files.table.cells import Row, Sheet, ambiguous, choice, column_letters, unreadable
from deadhead.files.table.delimited import SHIFTED, shifted_rows
from deadhead.files.table.numbers import BadNumber, Numbers, is_blank, parse_number
from deadhead.method.findings import Option
from deadhead.method.units import DIAMETER
from deadhead.wording import joined, quoted

Point = tuple[Row, Column, Column]  # where its flow and its head are


@dataclass
class Series:
    """Points, and all that names them, nearest first. The units are those found in the cells."""

    flow: Column
    head: Column
    names: list[Name]
    points: list[tuple[float, float]] = field(default_factory=list)
    flow_units: set[str] = field(default_factory=set)
    head_units: set[str] = field(default_factory=set)
    group: str = ""
    rows: list[int] = field(default_factory=list)  # of the points
    hidden: set[tuple[str, int]] = field(default_factory=set)  # why a cell is hidden, and its column
    owns_rows: bool = False  # no other series has points in them
    owns_column: bool = False
    is_alone: bool = False  # the file has no other series

    def place(self, sheet: Sheet) -> str:
        """Say where the series is, as the start of a sentence."""
        place = str(self) if sheet.name is None else f"{sheet.place()}, {self}"
        return place[0].upper() + place[1:]

    @property
    def is_digitised(self) -> bool:
        return self.head.heading.lower() == "y"

    @property
    def head_unit(self) -> str | None:
        """The unit of its heads, where it states one."""
        stated = [*self.head_units, *(unit for name in self.head.names for unit in name.units)]
        return next(filter(None, map(head_unit_of, stated)), None)

    def __str__(self) -> str:
        place = f"{'row' if self.head.letter else 'column'} {self.head}"
        return f"{quoted(self.group)} in {place}" if self.group else place


class SeriesReader:
    """`unused` are the columns that it left out, and `skipped` the rows, once its series have been read."""

    def __init__(self, sheet: Sheet, table: Table, decimal: str | None, diameter_unit: str | None) -> None:
        self._sheet, self.table, self._decimal = sheet, table, decimal
        self.pairs = list(_pairs(table))
        self._read = sorted({column.index for pair in self.pairs for column in pair})
        flows = {flow.index for flow, _ in self.pairs}
        self.data = [
            row
            for row in table.rows
            if not row.is_comment
            and any(_has_figure(row, at) for at in self._read)
            and not any(_states_the_shutoff(row, at) for at in flows)
        ]
        self._grouping = Grouping(
            sheet, table, self.data, self.pairs[0][0].index if self.pairs else 0, diameter_unit
        )
        self._by_row = _is_one_pump_a_row(table, self.pairs, self.data)
        if self._by_row:
            texts = (each for each in table.having(Role.UNKNOWN) if not _is_numeric(table, each))
            self.keys = table.having(*KEYS) or list(texts)[:1]
        else:
            self.pairs = [pair for pair in self.pairs if not self._is_no_head(pair[1])] or self.pairs
            self._read = sorted({column.index for pair in self.pairs for column in pair})
            self.keys = self._grouping.keys(self._read) if self.pairs else []
        used = self.columns_read = {*self._read, *(column.index for column in self.keys)}
        self.unused = [
            each for each in table.columns if each.index not in used and each.heading.lower() != "x"
        ]
        kept = self.data_rows = {row.number for row in self.data}
        self.skipped = {
            row.number for row in table.rows if row.number not in kept and _may_be_a_point(row, self._read)
        }

    @cached_property
    def rows_of_numbers(self) -> set[int]:
        """The numbers of the table's rows that hold no words."""
        rows = self.table.rows
        return {row.number for row in rows if all(is_blank(cell) or parse_number(cell) for cell in row.cells)}

    def _is_no_head(self, column: Column) -> bool:
        """One with no name that changes at most from one curve to the next holds a size or a setting."""
        if column.role is not Role.UNKNOWN or any(name.diameter or name.speed for name in column.own):
            return False
        constant = len(self.data) > 2 and len({row.text(column.index) for row in self.data}) == 1
        return constant or self._grouping.steps_with_the_flows(column)

    def series(self, wanted: Callable[[Series], bool], *, stacked: bool) -> Iterator[Series]:
        """Yield the series that are wanted. A table that is `stacked` shares its columns with others."""
        table = self.table
        if table.width and self.pairs and (shifted := shifted_rows(self._sheet, table.width, self.data)):
            raise unreadable(f"{self._sheet.place(min(shifted))} {SHIFTED}")
        beside = [column.index for column in table.having(Role.OTHER, Role.DIAMETER)]
        numbers = Numbers(self._sheet, self.data, self._read, beside, self._decimal)
        for series, cells in self._one_a_row() if self._by_row else self._down_the_rows():
            series.owns_rows = not self._sheet.transposed and (self._by_row or len(self.pairs) == 1)
            series.owns_column = not (stacked or series.group)
            series.is_alone = series.owns_column and len(self.pairs) == 1
            if wanted(series):
                self._read_points(series, cells, numbers)
                yield series

    def _down_the_rows(self) -> Iterator[tuple[Series, Iterable[Point]]]:
        groups = self._grouping.groups(self.keys)
        paired = len({flow.index for flow, _ in self.pairs}) > 1
        for flow, head in self.pairs:
            # In a pair, the flow's heading may be the one that carries the name.
            beside = [name._replace(role=Role.UNKNOWN, units=()) for name in flow.own] if paired else []
            for group, (names, rows) in groups.items():
                yield (
                    Series(flow, head, names + head.names + beside, group=group),
                    product(rows, [flow], [head]),
                )

    def _one_a_row(self) -> Iterator[tuple[Series, Iterable[Point]]]:
        flow, head = self.pairs[0]
        for row in self.data:
            texts = [(key, text) for key in self.keys if (text := row.text(key.index))]
            names = [self._grouping.key_name(key, text, row) for key, text in texts]
            names += [name._replace(label="") for name in head.names]
            group = ", ".join(text for _, text in texts) or f"row {row.number}"
            yield Series(flow, head, names, group=group), [(row, *pair) for pair in self.pairs]

    def _read_points(self, series: Series, cells: Iterable[Point], numbers: Numbers) -> None:
        headless: list[int] = []
        for row, flow, head in cells:
            if is_blank(row.cell(head.index)):
                headless += [row.number] if parse_number(row.cell(flow.index)) else []
                continue
            self.skipped.update(headless)
            headless = []
            series.points.append(
                (
                    self._number(row, flow, series, numbers),
                    self._number(row, head, series, numbers, is_head=True),
                )
            )
            series.rows.append(row.number)
        if series.points and len(self.pairs) == 1:  # beside other curves, a ragged end is no loss
            self.skipped.update(headless)

    def _number(
        self, row: Row, column: Column, series: Series, numbers: Numbers, *, is_head: bool = False
    ) -> float:
        sheet, cell = self._sheet, row.cell(column.index)
        if is_blank(cell):
            detail = f"{sheet.place(row.number, column.index)} has no flow for the head beside it."
            raise unreadable(f"{detail} Type it, even if it is 0.", [point_aside(sheet, row.number)])
        try:
            value, unit = numbers.read(cell)
        except BadNumber as error:
            detail = f"{sheet.place(row.number, column.index)}: {error}"
            refusal = ambiguous if parse_number(cell) else unreadable
            raise refusal(detail, options=error.options or [point_aside(sheet, row.number)]) from None
        units = series.head_units if is_head else series.flow_units
        units.update([unit] if unit else [])
        if self._by_row:
            units.update(unit for name in column.own for unit in name.units)
        if sheet.hidden and (why := sheet.why_hidden(row.number, column.index)):
            series.hidden.add((why, column.index))
        return value


def point_aside(sheet: Sheet, *rows: int) -> Option:
    """Return the option that sets aside the points in these rows of the table."""
    names = [column_letters(row - 1) if sheet.transposed else str(row) for row in dict.fromkeys(rows)]
    line = ("column" if sheet.transposed else "row") + "s" * (len(names) > 1)
    return choice(f"Set {line} {joined(names)} aside", ignore=",".join(names))


def _is_one_pump_a_row(table: Table, pairs: list[tuple[Column, Column]], data: list[Row]) -> bool:
    """`q1 q2 q3 h1 h2 h3`: each row is a curve, and the columns are none, or the rows have names."""
    if len(pairs) < 2 or len({flow.index for flow, _ in pairs}) < len(pairs) or not data:
        return False
    if not all(
        re.search(r"\d", column.heading) and not any(name.diameter or name.speed for name in column.names)
        for pair in pairs
        for column in pair
    ):
        return False

    def is_curve(cells: Iterable[Point]) -> bool:
        found = [(rough(row, flow.index), rough(row, head.index)) for row, flow, head in cells]
        points = [(flow, head) for flow, head in found if flow is not None and head is not None]
        return (
            len(points) > 1
            and all(a[0] < b[0] for a, b in pairwise(points))
            and points[-1][1] <= points[0][1]
        )

    if not all(is_curve((row, *pair) for pair in pairs) for row in data):
        return False
    named = any(not _is_numeric(table, column) for column in table.having(Role.NAME))
    return named or not all(
        is_curve((row, *pair) for row in data) or is_curve((row, *pair) for row in reversed(data))
        for pair in pairs
    )


def _has_figure(row: Row, column: int) -> bool:
    """A number, or a cell that should have been one. A title such as `9 in` is neither."""
    cell = row.cell(column)
    if not isinstance(cell, str):
        return True
    number = parse_number(cell)
    return number is not None and (len(row.filled()) > 1 or number.unit not in ("rpm", *DIAMETER))


def _states_the_shutoff(row: Row, flow: int) -> bool:
    """A row such as `Shutoff, 250` is judged as text, so that setting it aside is not the only way on."""
    cell = row.cell(flow)
    return isinstance(cell, str) and cell[:1].isalpha() and names_the_shutoff(cell[:200])


def _may_be_a_point(row: Row, read: list[int]) -> bool:
    """A point that is commented out, or one in which no cell is a number."""
    if row.is_comment:
        return any(parse_number(row.cell(at)) for at in read)
    return sum(not is_blank(row.cell(at)) for at in read) > 1


def _pairs(table: Table) -> Iterator[tuple[Column, Column]]:
    """Yield each column that may hold heads, with its flow: the nearest to the left, unless heads lead."""
    flows = table.having(Role.FLOW)
    named = table.having(Role.HEAD, Role.PRESSURE)
    heads = [
        column
        for column in table.having(Role.HEAD, Role.PRESSURE, Role.UNKNOWN)
        if column.role is not Role.UNKNOWN
        or any(name.diameter or name.speed for name in column.own)
        or (_is_numeric(table, column) and _may_hold_heads(column, flows, named))
    ]
    if 1 < len(flows) < len(heads):  # in `Hmax, q1, h1, q2, h2`, the first is no point's head
        heads = [head for head in heads if not names_the_shutoff(head.heading)]
    if not (flows and heads):
        return
    heads_first = len(flows) == len(heads) and all(
        h.index < f.index for h, f in zip(heads, flows, strict=True)
    )
    in_blocks = (
        len(flows) == len(heads)
        and flows[-1].index < heads[0].index
        and len({each.own[0].units for each in flows}) == 1
    )
    for number, head in enumerate(heads):
        left = [flow for flow in flows if flow.index < head.index]
        yield flows[number] if heads_first or in_blocks else left[-1] if left else flows[0], head


def _may_hold_heads(column: Column, flows: list[Column], named: list[Column]) -> bool:
    """A digitiser's Y; or, where no column is called a head, any to the right of the flow."""
    return column.heading.lower() == "y" or (not named and bool(flows) and column.index > flows[0].index)


def _is_numeric(table: Table, column: Column) -> bool:
    return any(parse_number(row.cell(column.index)) for row in table.rows if not row.is_comment)
