"""What makes a results workbook fit to file: a report for people, and the basis that it stands on."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from deadhead import __version__
from deadhead.files.register.findings import sentence_case
from deadhead.files.register.pump_list import Register
from deadhead.files.register.reading import IN_DOUBT as COLUMN_IN_DOUBT
from deadhead.files.register.reading import SET_ASIDE, USED
from deadhead.files.register.report import REFUSED, Answer, Line, Report
from deadhead.files.table.cells import Cell
from deadhead.files.table.reading import TableReading
from deadhead.method import METHOD_VERSION
from deadhead.method.conclusion import IN_DOUBT
from deadhead.method.equipment import EXCEEDS_HYDROTEST, EXCEEDS_MAWP, WITHIN_MAWP
from deadhead.method.units import Quantity, express

# Worst first. A row with no answer, or none that is sure, may be over its rating too.
STANDINGS = {
    EXCEEDS_HYDROTEST: "Exceeds hydrotest",
    EXCEEDS_MAWP: "Exceeds MAWP",
    REFUSED: "Refused",
    IN_DOUBT: "Within MAWP, in doubt",
    None: "No rating",
    WITHIN_MAWP: "Within MAWP",
}


_WHY_NOT_READ = {
    SET_ASIDE: "Set aside, as you said",
    COLUMN_IN_DOUBT: "In doubt: see the rows' warnings",
    USED: "Gives the units of another column",
}


class Record(NamedTuple):
    counts: str
    report: Report
    basis: list[list[str]]  # a line of one cell is a heading


def record(
    register: Register, answers: list[Answer], reading: TableReading, options: Mapping[str, Any]
) -> Record:
    tally = Counter(answer.standing for answer in answers)
    counts = "; ".join(
        f"{words}: {tally[standing]:,}" for standing, words in STANDINGS.items() if tally[standing]
    )
    if register.warnings:
        counts += ". Parts of the file were not read: see the sheet Basis"
    return Record(
        f"Rows: {len(answers):,}. {counts}.",
        _worst_first(register, answers),
        list(_basis(register, reading, options)),
    )


def _for_people(value: float) -> float:
    return float(f"{value:.5g}") if abs(value) < 1e5 else round(value) + 0.0


def _worst_first(register: Register, answers: list[Answer]) -> Report:
    units = next((answer.units for answer in answers if answer.units), None)
    level, rise = (units.level, units.pressure) if units else ("", "")
    figures = {"Max blocked discharge": level, "At the item": level, "Its rating": level, "Margin": rise}
    titles = [
        "Row",
        "Pump",
        "Verdict",
        "Item",
        *(f"{name} ({unit})" if unit else name for name, unit in figures.items()),
    ]
    order = list(STANDINGS)

    def rank(at: int) -> tuple[int, float]:
        item = answers[at].item
        return order.index(answers[at].standing), -item.ratio if item else 0.0

    def lines() -> Iterator[Line]:
        for at in sorted(range(len(answers)), key=rank):
            answer, item = answers[at], answers[at].item
            standing = answer.standing
            cells: list[Cell] = [
                float(register.pump_row(register.rows[at]).place.row or 0),
                answer.tag,
                STANDINGS[standing],
            ]
            cells.append(item.tag if item and item.tag != answer.tag else "")
            amounts = [answer.cells[0], *((item.pressure, item.mawp, item.margin) if item else ("", "", ""))]
            for amount, unit in zip(amounts, figures.values(), strict=True):
                cells.append(
                    _for_people(express(amount.si, unit).value) if isinstance(amount, Quantity) else ""
                )
            yield Line([*cells, round(item.ratio, 3) if item else "", "\n".join(answer.notes)], standing)

    return Report([*titles, "Ratio", "Warnings, or why it was refused"], lines())


def _basis(register: Register, reading: TableReading, options: Mapping[str, Any]) -> Iterator[list[str]]:
    yield ["Source"]
    yield ["SHA-256", register.sha256]
    yield ["Size", f"{register.size:,} bytes"]
    if register.sheet.name is not None:
        yield ["Sheet", register.sheet.name]
    yield ["Versions", f"Deadhead {__version__}, method {METHOD_VERSION}"]
    yield ["Options"]
    sent = [
        [name, each]
        for name, value in options.items()
        for each in (value if isinstance(value, list) else [value])
        if isinstance(each, str)
    ]
    yield from sent or [["None", "No option was sent."]]
    yield ["Columns read"]
    for column in register.columns:
        if column.field:
            unit = f" ({column.unit})" if column.unit in (column.field.units or ()) else ""
            yield [
                sentence_case(str(column)),
                f"{column.field.title}{unit}{', as you said' if column.mapped else ''}",
            ]
    yield ["Columns not read"]
    unread = [
        (column, each)
        for column, each in zip(register.columns, reading.columns, strict=True)
        if not column.field
    ]
    for column, each in unread:
        yield [sentence_case(str(column)), _WHY_NOT_READ.get(each.status or "", "Carried along")]
    if not unread:
        yield ["None", "Every column was read."]
    yield ["Warnings about the file"]
    yield from [[code, message] for code, message in register.warnings] or [["None", "There are none."]]
