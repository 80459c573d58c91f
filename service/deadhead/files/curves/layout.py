"""Finds the tables in a curve file, and gathers what the rows around each header say of each column."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from deadhead import limits
from deadhead.files.curves.names import (
    Name,
    Role,
    is_suction_gauge,
    may_be_discharge_gauge,
    read_name,
    unknown_unit,
)
from deadhead.files.table.cells import Row, Sheet, column_called, over_limit
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.options import MappedColumn, has_number
from deadhead.files.table.sizes import plausible
from deadhead.files.table.spelling import PERCENT, UNKNOWN, unit_named
from deadhead.method.units import DIAMETER, FLOW
from deadhead.wording import quoted

BELOW_HEADER = 5  # rows that may stand between a header and its data
ABOVE_HEADER = 12


@dataclass
class Column:
    """`own` is its heading and the cells under that; `over` is what stands above it, nearest first."""

    index: int
    heading: str = ""
    own: list[Name] = field(default_factory=list)
    over: list[Name] = field(default_factory=list)
    letter: str = ""  # where it is not that of `index`
    mapped: bool = False
    is_gauge: bool = False
    first_text: str = ""  # where the points run across, the cell that starts the row

    @property
    def names(self) -> list[Name]:
        return self.own + self.over

    @property
    def role(self) -> Role:
        """Words say more than units do: under "NPSH", a column in `m` is no head."""
        if self.mapped or self.is_gauge:
            return self.own[0].role if self.mapped else Role.OTHER
        own = [name.role for name in self.own if name.named]
        over = [name.role for name in self.over if name.role in (Role.HEAD, Role.PRESSURE, Role.OTHER)]
        by_unit = [name.role for name in self.own if name.role is not Role.UNKNOWN]
        if Role.FLOW in by_unit and Role.OTHER not in own:
            return Role.FLOW
        if Role.OTHER in own:
            return Role.OTHER
        return next(iter(own + over + by_unit), Role.UNKNOWN)

    @property
    def says_head(self) -> bool:
        return any(name.role is Role.HEAD for name in self.names)

    @property
    def in_per_cent(self) -> bool:
        """Its own heading counts before the one above it."""
        units = [unit for name in self.own for unit in name.units] or [
            unit for name in self.over for unit in name.units
        ]
        return bool(units) and set(units) == {PERCENT}

    def __str__(self) -> str:
        name = next((name.label for name in self.over if name.label), "") if self.heading in "XYxy" else ""
        if self.letter:
            return f"{self.letter} ({quoted(self.heading)})"
        return column_called(self.index, name or self.heading)


@dataclass
class Table:
    """`notes` are what the titles say of the whole table."""

    header: Row | None
    rows: list[Row]
    columns: list[Column]
    notes: list[Name] = field(default_factory=list)
    width: int = 0  # a row of delimited text with more cells is shifted; 0 where that cannot be
    heading_rows: list[int] = field(default_factory=list)  # under the header, with units or names
    left_out: set[int] = field(default_factory=set)  # totals, and rows that the user set aside

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]


def headed_tables(sheet: Sheet, mapped: Mapping[int, MappedColumn]) -> list[Table]:
    """A table starts at a header that names a flow, over numbers. Tables may be stacked."""

    rows = sheet.rows
    figures = [{at for at, cell in enumerate(row.cells) if parse_number(cell)} for row in rows]
    starts: dict[int, tuple[int, list[int]]] = {}  # a header and its flows, by the first row of its data
    headings: set[str] = set()
    for index, row in enumerate(rows):
        below = range(index + 1, min(index + 1 + BELOW_HEADER, len(rows)))
        over_figures = set().union(*(figures[at] for at in below)) - figures[index]
        texts = {at: text for at in sorted(over_figures) if (text := row.text(at))}
        headings.update(texts.values())
        if len(headings) > limits.CURVE_FILE_HEADINGS:
            raise over_limit(f"{limits.CURVE_FILE_HEADINGS:,} different headings, where it holds curves")
        flows = [
            at
            for at, text in texts.items()
            if (mapped[at].role == "flow" if at in mapped else read_name(text).role is Role.FLOW)
        ]
        if flows and len(row.filled()) > 1:
            first = next((at for at in below if _is_data(rows[at], flows)), None)
            # Of several candidates the last is the header, but a row of units does not displace one of names.
            named = any(
                not unit_named(texts[at]) if at in mapped else read_name(texts[at]).named for at in flows
            )
            if first is not None and (first not in starts or named):
                starts[first] = index, flows
    tables = []
    top = 0
    for (first, (header, flows)), (_, (end, _)) in pairwise([*sorted(starts.items()), (0, (len(rows), []))]):
        data = rows[first:end]
        while data and end < len(rows) and not _is_data(data[-1], flows):
            data.pop()  # it stands above the next header
        if data:
            tables.append(
                _table(rows[top:header][-ABOVE_HEADER:], rows[header], rows[header + 1 : first], data)
            )
            top = first + len(data)
    return [table for table in tables if len(table.columns) > 1]


def bare_table(sheet: Sheet) -> list[Table]:
    """Find two columns of numbers with no header. The first is the flow, and the second the head."""
    first = next(
        (at for at, row in enumerate(sheet.rows) if not row.is_comment and _numbers_in(row) > 1), None
    )
    if first is None:
        return []
    above, data = sheet.rows[:first], sheet.rows[first:]
    filled = sorted({at for row in data if not row.is_comment and _numbers_in(row) for at in row.filled()})
    if len(filled) != 2:
        return []
    flow, head = Column(filled[0], own=[Name(Role.FLOW)]), Column(filled[1], own=[Name(Role.HEAD)])
    table = Table(None, data, [flow, head])
    for row in above[-ABOVE_HEADER:]:
        if row is above[-1] and row.filled() == filled and not row.is_comment:
            return []  # a header, and one that names no flow
        if not row.is_comment and parse_number(row.cell(head.index)) and not row.text(flow.index):
            table.rows.insert(0, row)  # a head with no flow: to be refused, not passed over
        _read_above(table, row)
    return [table]


def table_by_position(sheet: Sheet, numeric: list[int]) -> list[Table]:
    """Find any table of numbers, from its first row with one in two of these columns, or in any two."""
    rows = sheet.rows
    first = next(
        (
            at
            for at, row in enumerate(rows)
            if not row.is_comment
            and sum(bool(parse_number(row.cell(column))) for column in numeric or row.filled()) > 1
        ),
        None,
    )
    if first is None:
        return []
    while first and _is_part_of_a_point(rows[first - 1], numeric):
        first -= 1
    texts = [
        at
        for at in range(max(first - BELOW_HEADER, 0), first)
        if len(rows[at].filled()) > 1 and not has_number(rows[at])
    ]
    if texts:
        header = max(texts, key=lambda at: len(rows[at].filled()))
        return [_table(rows[:header][-ABOVE_HEADER:], rows[header], rows[header + 1 : first], rows[first:])]
    data = rows[first:]
    used = sorted({at for row in data if not row.is_comment for at in row.filled()})
    usual = sorted(row.fields for row in data)[(len(data) - 1) // 2]
    return [Table(None, data, [Column(at) for at in used], width=usual)]


def _is_part_of_a_point(row: Row, numeric: list[int]) -> bool:
    cells = [row.cell(at) for at in numeric if not is_blank(row.cell(at))]
    return bool(cells) and not row.is_comment and all(parse_number(cell) for cell in cells)


def _numbers_in(row: Row) -> int:
    return sum(1 for cell in row.cells if parse_number(cell))


def _is_data(row: Row, flows: list[int]) -> bool:
    numbers = (parse_number(row.cell(at)) for at in flows)
    return not row.is_comment and any(number and number.unit in (None, *FLOW) for number in numbers)


def _table(above: list[Row], header: Row, between: list[Row], data: list[Row]) -> Table:
    width = max(len(row.cells) for row in (header, *data))
    used = {at for row in (header, *data) if row is header or not row.is_comment for at in row.filled()}
    columns = [Column(at, header.text(at)) for at in range(width) if at in used]
    for column in columns:
        column.own += [read_name(column.heading)] if column.heading else []
    table = Table(header, data, columns, width=max(row.fields for row in (header, *above[-1:])))
    for row in between:
        if _names_columns(row, table):
            _read_below(table, row)
            table.heading_rows.append(row.number)
            table.width = max(table.width, row.fields)
        else:
            table.rows.insert(0, row)
    for row in reversed(above):
        _read_above(table, row)
    _mark_gauges(table)
    _mark_unknown_units(table)
    return table


def _mark_gauges(table: Table) -> None:
    """A discharge gauge reads the suction too: beside a suction gauge, it is never the pump's head."""
    possible = table.having(Role.HEAD, Role.PRESSURE, Role.OTHER, Role.UNKNOWN)
    if any(is_suction_gauge(column.heading) for column in possible):
        for column in possible:
            sized = column.role is not Role.PRESSURE and any(
                name.diameter or name.speed for name in column.own
            )
            discharge = column.role is not Role.OTHER and may_be_discharge_gauge(
                column.heading, Role.HEAD if sized else column.role
            )
            column.is_gauge = is_suction_gauge(column.heading) or discharge


def _mark_unknown_units(table: Table) -> None:
    """Words that differ from one column to the next are the curves' names."""
    for columns in (table.having(Role.FLOW), table.having(Role.HEAD, Role.PRESSURE)):
        bare = [column for column in columns if not any(name.units for name in column.names)]
        words = {unknown_unit(column.heading) for column in bare}
        if len(words) == 1 and None not in words:
            for column in bare:
                column.own.append(Name(Role.UNKNOWN, (UNKNOWN,)))


def _names_columns(row: Row, table: Table) -> bool:
    """Bare numbers under a header are data, unless the columns have no other names to tell them apart."""
    if row.is_comment and not any(unit_named(row.text(at).lstrip("#/ ")) for at in row.filled()):
        return False
    bare = [
        at
        for at in row.filled()
        if (n := parse_number(row.cell(at))) and n.unit not in ("rpm", "%", *DIAMETER)
    ]
    if not bare:
        return len(row.filled()) > 1 or bool(unit_named(row.text(row.filled()[0])))
    headings = {column.heading for column in table.columns if column.index in bare}
    return len(bare) > 1 and len(headings - {""}) <= 1


def _read_below(table: Table, row: Row) -> None:
    spanning: Column | None = None
    for column in table.columns:
        if column.heading:
            spanning = column
        elif spanning and spanning.role is not Role.FLOW and not column.own and row.text(column.index):
            column.own += spanning.own[:1]  # "Head (ft)", merged across the impellers under it
    heads = table.having(Role.HEAD, Role.PRESSURE)
    of_units = len(heads) == 1 and any(unit_named(row.text(each.index)) for each in table.having(Role.FLOW))
    for column in table.columns:
        if text := row.text(column.index):
            name = read_name(text)
            if of_units and column is heads[0] and not any(each.units for each in (name, *column.own)):
                name = name._replace(units=(UNKNOWN,)) if unknown_unit(f"({text.strip('()[]')})") else name
            column.own.append(name)


def _read_above(table: Table, row: Row) -> None:
    filled = row.filled()
    first = read_name(row.text(filled[0]))
    if first.role in (Role.DIAMETER, Role.SPEED) and len(filled) > 1 and parse_number(row.cell(filled[1])):
        _read_key_and_values(table, row, first)
        return
    flows = [column.index for column in table.having(Role.FLOW)]
    if (len(filled) == 1 and filled[0] <= table.columns[0].index) or row.is_comment:
        table.notes.append(first)
    elif filled[0] < table.columns[0].index or (len(flows) == 1 and _is_key_and_value(row, flows[0])):
        return  # some other fact about the pump
    else:
        for column, text in _spans(table, row, filled):
            column.over.append(read_name(text))


def _is_key_and_value(row: Row, flow: int) -> bool:
    """ "Liquid, Water" has a value but no second one; names over columns come in twos, or skip the flow."""
    filled = row.filled()
    rest = [at for at in filled[1:] if not unit_named(row.text(at))]
    return filled[0] == flow and len(rest) <= 1 and read_name(row.text(flow)).role is not Role.FLOW


def _spans(table: Table, row: Row, filled: list[int]) -> Iterator[tuple[Column, str]]:
    """A cell above the header covers the columns to its right, up to the next cell or the next flow."""
    text = ""
    for column in table.columns:
        if column.index in filled or column.role is Role.FLOW:
            text = row.text(column.index)
        if text:
            yield column, text


def _read_key_and_values(table: Table, row: Row, key: Name) -> None:
    """`RPM, 4830, , 4445` gives each series its own value; `Speed, 1750, rpm` gives one to all."""
    values = [at for at in row.filled()[1:] if parse_number(row.cell(at))]
    units = [*key.units, *(unit_named(row.text(at)) for at in row.filled()[1:])]

    def name(text: str) -> Name:
        number = parse_number(text)
        unit = (number and number.unit) or next(filter(None, units), None)
        if key.role is Role.SPEED:
            return Name(Role.UNKNOWN, speed=plausible(text, "rpm") if unit == "rpm" else None)
        if unit in DIAMETER:
            return Name(Role.UNKNOWN, diameter=plausible(text, unit))
        return Name(Role.UNKNOWN, label=text if number and number.point else "")

    if len(values) == 1:
        for column in table.columns:
            column.over.append(name(row.text(values[0])))
    else:
        for column, text in _spans(table, row, values):
            column.over.append(name(text))
