"""A register with its results, as a table: the user's own columns, then ours."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from deadhead.files.register import columns as known
from deadhead.files.register.read import Column, Register
from deadhead.files.table.cells import Cell, Row, text_of
from deadhead.files.table.numbers import written
from deadhead.method import METHOD_VERSION
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Caution
from deadhead.method.units import Quantity, Units, express, rounded

REFUSED = "refused"
LONGEST_CELL = 32_000  # characters; a spreadsheet holds no more

TEMPLATE_TITLES = [
    *("Tag", "Pump type", "Shutoff head (ft)", "Rated head (ft)", "Shutoff ratio", "Curve impeller (in)"),
    *("Curve speed (rpm)", "Installed impeller (in)", "Max speed (rpm)", "Head tolerance (%)", "SG"),
    *("Density (kg/m3)", "Suction pressure (psig)", "Suction vessel MAWP (psig)", "Relief case"),
    *("Accumulation (%)", "Liquid height (ft)", "MAWP (psig)", "Elevation (ft)", "Hydrotest pressure (psig)"),
]
TEMPLATE_ROWS = [
    "P-101,centrifugal,80,,,,,,,,1,,35,,,,,150,,",
    "P-205,centrifugal,310,,,,,,,,1.53,,12,,,,,150,,225",
    "P-310,centrifugal,250,,,,,,,,0.72,,,150,single device,,95,300,20,",
    "P-415,centrifugal,,120,1.4,11,1750,10.5,1800,10,,998,5,,,,,100,-5,",
]


class Line(NamedTuple):
    """`verdict` is what the row is marked by."""

    cells: list[Cell]
    verdict: str | None = None


class Report(NamedTuple):
    titles: list[str]
    lines: Iterable[Line]


class Answer(NamedTuple):
    """The little that a report keeps of a row's outcome: its result columns, up to the refusal."""

    cells: list[Quantity | Cell]
    verdict: str | None
    units: Units | None

    @classmethod
    def calculated(cls, result: BlockedDischarge) -> "Answer":
        item = result.equipment[0] if result.equipment else None
        cells: list[Quantity | Cell] = [result.max_blocked_discharge_pressure, result.verdict or ""]
        cells += [item.pressure, item.margin, rounded(item.ratio)] if item else ["", "", ""]
        cells += [result.suction_pressure, result.deadhead_pressure, result.shutoff_head]
        return cls([*cells, _listed(result.warnings), ""], result.verdict, result.units)

    @classmethod
    def refused(cls, code: str, details: Iterable[str]) -> "Answer":
        return cls(["", REFUSED, *[""] * 7, f"{code}: {' '.join(details)}"], REFUSED, None)


def template() -> Report:
    rows = ([float(cell) if written(cell) else cell for cell in row.split(",")] for row in TEMPLATE_ROWS)
    return Report(TEMPLATE_TITLES, [Line(list(cells)) for cells in rows])


def report(register: Register, answers: list[Answer], *, as_numbers: bool) -> Report:
    """A column has one unit: that of the first row with a result. `as_numbers` turns `"35"` into 35."""
    units = next((answer.units for answer in answers if answer.units), None)
    column_units = [""] * len(known.RESULTS)
    if units:
        level, rise = units.level, units.pressure
        column_units[:8] = level, "", level, rise, "", level, rise, units.length
    columns = register.columns
    # Sent in again, a cell with the wrong mark must still have the others to contradict it.
    as_numbers &= not register.numbers.both_marks
    spare = bool(register.shifted) and all(column.field is not known.SPARE_CELLS for column in columns)
    titles = [column.title for column in columns] + [known.SPARE_CELLS.title] * spare
    titles += [
        f"{name} ({unit})" if unit else name for name, unit in zip(known.RESULTS, column_units, strict=True)
    ]

    def lines() -> Iterator[Line]:
        about_the_file = _listed(register.warnings)
        for row, answer in zip(register.rows, answers, strict=True):
            cells = [_own(register, row, column, as_numbers) for column in columns]
            cells += [_spare_cells(register, row)] * spare
            for cell, unit in zip(answer.cells, column_units, strict=False):
                cells.append(rounded(express(cell.si, unit).value) if isinstance(cell, Quantity) else cell)
            yield Line([*cells, about_the_file, METHOD_VERSION], answer.verdict)
            about_the_file = ""

    return Report(titles, lines())


def _own(register: Register, row: Row, column: Column, as_numbers: bool) -> Cell:
    cell = row.cell(column.index)
    if column.field is known.SPARE_CELLS and row.number in register.shifted:
        return _spare_cells(register, row)
    if not (as_numbers and isinstance(cell, str)) or column.field is known.TAG:
        return cell
    try:
        value, unit = register.numbers.read(cell)
    except ValueError:
        return cell
    # In a column that is not read, `007`, `1.10` or `12E3` may be a code, which a number would change.
    as_typed = column.field or column.unit or re.sub(",", ".", cell.strip()) == f"{value:.15g}"
    return value if as_typed and not unit else cell


def _spare_cells(register: Register, row: Row) -> str:
    if row.number not in register.shifted:
        return ""
    return " | ".join(map(text_of, row.cells[register.width :])) or "(blank)"


def _listed(warnings: list[Caution]) -> str:
    return " ".join(f"{code}: {message}" for code, message in warnings)[:LONGEST_CELL]
