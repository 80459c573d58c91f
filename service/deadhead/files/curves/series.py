"""From a table's columns to its series of points: one curve, wide, long or paired."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from deadhead.files.curves.layout import Column, Table
from deadhead.files.curves.names import Name, Role, plausible, read_name
from deadhead.files.table.cells import Row, Sheet, ambiguous, units_missing, unreadable
from deadhead.files.table.delimited import SHIFTED, shifted_rows
from deadhead.files.table.numbers import Numbers, is_blank, written
from deadhead.method.units import DIAMETER
from deadhead.wording import quoted

MEASURED_SPREAD = 1.03  # speeds this close are readings of one test, not the speeds of several curves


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

    @property
    def is_digitised(self) -> bool:
        return self.head.heading.lower() == "y"

    def __str__(self) -> str:
        return f"{quoted(self.group)} in column {self.head}" if self.group else f"column {self.head}"


class SeriesReader:
    """`unused` and `skipped` are the columns and rows that it left out."""

    def __init__(self, sheet: Sheet, table: Table, decimal: str | None, diameter_unit: str | None) -> None:
        self._sheet, self._table, self._diameter_unit = sheet, table, diameter_unit
        self._pairs = list(_pairs(table))
        read = sorted({column.index for pair in self._pairs for column in pair})
        self._rows = [row for row in table.rows if not row.is_comment]
        self._data = [row for row in self._rows if any(_has_figure(row, at) for at in read)]
        self._keys = self._key_columns()
        used = {*read, *(column.index for column in self._keys)}
        self.unused = [
            each for each in table.columns if each.index not in used and each.heading.lower() != "x"
        ]
        kept = {row.number for row in self._data}
        others = (row for row in table.rows if row.number not in kept)
        self.skipped = [row.number for row in others if _may_be_a_point(row, read)]
        if table.header and self._pairs:
            width = max(table.header.fields, *(column.index + 1 for column in table.columns if column.names))
            if shifted := shifted_rows(sheet, width, self._data):
                raise unreadable(f"{sheet.place(min(shifted))} {SHIFTED}")
        beside = [column.index for column in table.having(Role.OTHER, Role.DIAMETER)]
        self._numbers = Numbers(sheet, self._data, read, beside, decimal)

    def series(self) -> Iterator[Series]:
        groups = self._groups()
        paired = len({flow.index for flow, _ in self._pairs}) > 1
        for flow, head in self._pairs:
            # In a pair, the flow's heading may be the one that carries the name.
            beside = [name._replace(role=Role.UNKNOWN, units=()) for name in flow.own] if paired else []
            for group, (names, rows) in groups.items():
                series = Series(flow, head, names + head.names + beside, group=group)
                for row in rows:
                    self._add_point(series, row)
                yield series

    def _add_point(self, series: Series, row: Row) -> None:
        if is_blank(row.cell(series.head.index)):
            return  # a ragged end
        point = []
        for column, units in ((series.flow, series.flow_units), (series.head, series.head_units)):
            cell = row.cell(column.index)
            if is_blank(cell):
                place = self._sheet.place(row.number, column.index)
                raise unreadable(f"{place} has no flow for the head beside it. Type it, even if it is 0.")
            try:
                value, unit = self._numbers.read(cell)
            except ValueError as error:
                refusal = ambiguous if written(cell) else unreadable
                raise refusal(f"{self._sheet.place(row.number, column.index)}: {error}") from None
            point.append(value)
            units.update([unit] if unit else [])
        series.points.append((point[0], point[1]))

    def _key_columns(self) -> list[Column]:
        """The columns that say, in a long table, which curve a row belongs to."""
        keys = [key for key in self._table.having(Role.DIAMETER, Role.SPEED, Role.NAME) if self._is_key(key)]
        if keys or not self._pairs:
            return keys
        flows = [row.text(self._pairs[0][0].index) for row in self._data]
        if len(set(flows)) == len(flows):
            return []
        heads = {head.index for _, head in self._pairs}
        unknown = (column for column in self._table.having(Role.UNKNOWN) if column.index not in heads)
        return [column for column in unknown if self._splits_evenly(column)][:1]

    def _is_key(self, column: Column) -> bool:
        counts = Counter(self._values(column))
        if column.role is not Role.DIAMETER and 2 * sum(count == 1 for count in counts.values()) > len(
            counts
        ):
            return False  # it names or numbers points, such as "duty", and not curves
        if column.role is Role.SPEED and len(counts) > 1:
            speeds = [speed.value for text in counts if (speed := plausible(text, "rpm"))]
            return len(speeds) < len(counts) or max(speeds) > MEASURED_SPREAD * min(speeds)
        return any(counts)

    def _splits_evenly(self, column: Column) -> bool:
        counts = Counter(row.text(column.index) for row in self._data)
        return len(counts) > 1 and "" not in counts and min(counts.values()) > 1

    def _values(self, column: Column) -> Iterator[str]:
        """A key that is written once holds for the rows under it."""
        text = ""
        for row in self._data:
            text = row.text(column.index) or text
            yield text

    def _groups(self) -> dict[str, tuple[list[Name], list[Row]]]:
        """Rows by their keys, and by any title among them that gives a diameter or speed."""
        keys = zip(self._data, *map(self._values, self._keys), strict=True)
        values = {row.number: texts for row, *texts in keys}
        groups: dict[tuple[object, ...], tuple[str, list[Name], list[Row]]] = {}
        section = ""
        for row in self._rows:
            if row.number not in values:
                title = row.text(row.filled()[0])
                section = title if read_name(title).diameter or read_name(title).speed else section
                continue
            texts = values[row.number]
            names = [self._key_name(key, text, row) for key, text in zip(self._keys, texts, strict=True)]
            names += [read_name(section)] if section else []
            identity = tuple((name.diameter, name.speed, name.label.casefold(), name.role) for name in names)
            groups.setdefault(identity, (", ".join(filter(None, [*texts, section])), names, []))[2].append(
                row
            )
        return {group: (names, rows) for group, names, rows in groups.values()}

    def _key_name(self, key: Column, text: str, row: Row) -> Name:
        number = written(text)
        if key.role not in (Role.DIAMETER, Role.SPEED) or not number:
            return read_name(text)
        unit = number.unit or next((unit for name in key.own for unit in name.units), None)
        if key.role is Role.SPEED:
            speed = plausible(text, "rpm") if unit == "rpm" else None
            return Name(Role.UNKNOWN, speed=speed, label="" if speed else f"{key.heading} {text}")
        if not (unit := unit or self._diameter_unit):
            raise units_missing(
                f"{self._sheet.place(row.number, key.index)} gives a diameter with no unit. Put it in the "
                "header, or send `diameter_unit=in` or `diameter_unit=mm`.",
                "diameter_unit",
            )
        diameter = plausible(text, unit) if unit in DIAMETER else None
        return Name(Role.UNKNOWN, diameter=diameter, label="" if diameter else f"{key.heading} {text}")


def _has_figure(row: Row, column: int) -> bool:
    """A number, or a cell that should have been one. A title such as `9 in` is neither."""
    cell = row.cell(column)
    if not isinstance(cell, str):
        return True
    number = written(cell)
    return number is not None and (len(row.filled()) > 1 or number.unit not in ("rpm", *DIAMETER))


def _may_be_a_point(row: Row, read: list[int]) -> bool:
    """A point that is commented out, or one in which no cell is a number."""
    if row.is_comment:
        return any(written(row.cell(at)) for at in read)
    return sum(not is_blank(row.cell(at)) for at in read) > 1


def _pairs(table: Table) -> Iterator[tuple[Column, Column]]:
    """Each column that may hold heads, with its flow: the nearest to the left, unless heads come first."""
    flows = table.having(Role.FLOW)
    named = table.having(Role.HEAD, Role.PRESSURE)
    heads = [
        column
        for column in table.having(Role.HEAD, Role.PRESSURE, Role.UNKNOWN)
        if column.role is not Role.UNKNOWN
        or any(name.diameter or name.speed for name in column.own)
        or (_is_numeric(table, column) and _may_hold_heads(column, flows, named))
    ]
    if not (flows and heads):
        return
    heads_first = len(flows) == len(heads) and all(
        h.index < f.index for h, f in zip(heads, flows, strict=True)
    )
    for number, head in enumerate(heads):
        left = [flow for flow in flows if flow.index < head.index]
        yield flows[number] if heads_first else left[-1] if left else flows[0], head


def _may_hold_heads(column: Column, flows: list[Column], named: list[Column]) -> bool:
    """A digitiser's Y; or, where no column is called a head, any to the right of the flow."""
    return column.heading.lower() == "y" or (not named and bool(flows) and column.index > flows[0].index)


def _is_numeric(table: Table, column: Column) -> bool:
    return any(written(row.cell(column.index)) for row in table.rows if not row.is_comment)
