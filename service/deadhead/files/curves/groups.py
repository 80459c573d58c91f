"""Which curve each row of a long table belongs to."""

from collections import Counter
from collections.abc import Collection

from deadhead.files.curves.layout import Column, Table
from deadhead.files.curves.names import Name, Role, read_name
from deadhead.files.curves.restarts import restarts
from deadhead.files.table.cells import Row, Sheet, choice, units_missing
from deadhead.files.table.numbers import parse_number
from deadhead.files.table.sizes import plausible
from deadhead.method.units import DIAMETER

MEASURED_SPREAD = 1.03  # a column of speeds this close holds the readings of one test
ONE_SPEED = 1.01  # and a speed this close to the row above's is that of the same curve
KEYS = Role.DIAMETER, Role.SPEED, Role.NAME

Group = tuple[list[Name], list[Row]]


def rough(row: Row, column: int) -> float | None:
    """Return a cell's number under either decimal mark, which is good enough to find a table's layout by."""
    number = parse_number(row.cell(column))
    return number and (number.comma if number.point is None else number.point)


class Grouping:
    """`data` are the rows with points; `flow` is the column of their flows."""

    def __init__(
        self, sheet: Sheet, table: Table, data: list[Row], flow: int, diameter_unit: str | None
    ) -> None:
        self._sheet, self._table, self._data, self._diameter_unit = sheet, table, data, diameter_unit
        self._flows = [rough(row, flow) or 0.0 for row in data]
        self._flow_texts = [row.text(flow) for row in data]
        self._restarts = set(restarts(self._flows))

    def steps_with_the_flows(self, column: Column) -> bool:
        """It changes only where the flows start again."""
        return bool(changes := self._changes(column)) and changes <= self._restarts

    def keys(self, heads: Collection[int]) -> list[Column]:
        """The columns that say which curve a row belongs to."""
        keys = [key for key in self._table.having(*KEYS) if key.mapped or self._is_key(key)]
        others = [each for each in self._table.columns if each.index not in heads and not each.mapped]
        if not keys and len(set(self._flow_texts)) < len(self._data):
            keys = [each for each in others if each.role is Role.UNKNOWN and self._splits_evenly(each)][:1]
        unsplit = self._restarts.difference(*map(self._changes, keys))
        for column in sorted(others, key=lambda each: each.role is Role.OTHER):
            if unsplit and self.steps_with_the_flows(column) and unsplit & self._changes(column):
                keys.append(column)
                unsplit -= self._changes(column)
        return keys

    def _changes(self, column: Column) -> set[int]:
        values = self._values(column)
        return {at for at in range(1, len(values)) if values[at] != values[at - 1]}

    def _is_key(self, column: Column) -> bool:
        counts = Counter(self._values(column))
        if column.role is not Role.DIAMETER and 2 * sum(count == 1 for count in counts.values()) > len(
            counts
        ):
            return False  # it names or numbers points, such as "duty", and not curves
        texts = {row.text(column.index) for row in self._data} - {""}
        if column.role is Role.SPEED and len(texts) > 1:
            speeds = [speed.value for text in texts if (speed := plausible(text, "rpm"))]
            return len(speeds) < len(texts) or max(speeds) > MEASURED_SPREAD * min(speeds)
        return any(counts)

    def _splits_evenly(self, column: Column) -> bool:
        counts = Counter(row.text(column.index) for row in self._data)
        return len(counts) > 1 and "" not in counts and min(counts.values()) > 1

    def _values(self, column: Column) -> list[str]:
        """A key that is written once holds for the rows under it."""
        texts: list[str] = []
        for row in self._data:
            texts.append(row.text(column.index) or (texts[-1] if texts else ""))
        return self._steadied(texts) if column.role is Role.SPEED else texts

    def _steadied(self, texts: list[str]) -> list[str]:
        """Each run of measured speeds as its lowest, from which a head is scaled the furthest up."""
        runs: list[list[tuple[float, str]]] = []
        for at, text in enumerate(texts):
            speed = found.value if (found := plausible(text, "rpm")) else 0.0
            goes_on = at and at not in self._restarts and self._flows[at] != self._flows[at - 1]
            if (
                goes_on
                and speed
                and 1 / ONE_SPEED <= runs[-1][-1][0] / speed <= ONE_SPEED
                and 1 / MEASURED_SPREAD <= runs[-1][0][0] / speed <= MEASURED_SPREAD
            ):
                runs[-1].append((speed, text))
            else:
                runs.append([(speed, text)])
        return [text for run in runs for text in [min(run)[1]] * len(run)]

    def groups(self, columns: list[Column]) -> dict[str, Group]:
        """Rows by their keys, and by any title among them that gives a diameter or speed."""
        keys = zip(self._data, *map(self._values, columns), strict=True)
        values = {row.number: texts for row, *texts in keys}
        groups: dict[tuple[object, ...], tuple[str, list[Name], list[Row]]] = {}
        section = ""
        for row in self._table.rows:
            if row.is_comment:
                continue
            if row.number not in values:
                title = row.text(row.filled()[0])
                section = title if read_name(title).diameter or read_name(title).speed else section
                continue
            texts = values[row.number]
            names = [self.key_name(key, text, row) for key, text in zip(columns, texts, strict=True)]
            names += [read_name(section)] if section else []
            identity = tuple((name.diameter, name.speed, name.label.casefold(), name.role) for name in names)
            groups.setdefault(identity, (", ".join(filter(None, [*texts, section])), names, []))[2].append(
                row
            )
        return {group: (names, rows) for group, names, rows in groups.values()}

    def key_name(self, key: Column, text: str, row: Row) -> Name:
        number = parse_number(text)
        if key.role not in (Role.DIAMETER, Role.SPEED) or not number:
            return read_name(text)
        unit = number.unit or next((unit for name in key.own for unit in name.units), None)
        if key.role is Role.SPEED:
            speed = plausible(text, "rpm") if unit == "rpm" else None
            return Name(Role.UNKNOWN, speed=speed, label="" if speed else f"{key.heading} {text}")
        if not (unit := unit or self._diameter_unit):
            raise units_missing(
                f"{self._sheet.place(row.number, key.index)} gives a diameter with no unit. Put it in the "
                "header, or say which it is.",
                "diameter_unit",
                [choice(f"The diameters are in {each}", diameter_unit=each) for each in DIAMETER],
            )
        diameter = plausible(text, unit) if unit in DIAMETER else None
        return Name(Role.UNKNOWN, diameter=diameter, label="" if diameter else f"{key.heading} {text}")
