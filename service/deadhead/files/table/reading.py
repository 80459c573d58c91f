"""What was made of each column. Every reply shows it, a refusal too."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from deadhead import limits
from deadhead.files.table.cells import Row, Sheet
from deadhead.files.table.spelling import PERCENT, VACUUM
from deadhead.method.findings import Refusal
from deadhead.method.units import FACTOR

SAMPLE_ROWS = 5
SAMPLE_CHARACTERS = 60


class ColumnReading(NamedTuple):
    column: str
    heading: str
    role: str | None
    unit: str | None
    sample: list[str]


class TableReading(NamedTuple):
    sheet: str | None
    sheets: list[str]
    columns: list[ColumnReading]


def column_reading(
    sheet: Sheet, rows: Sequence[Row], index: int, heading: str, role: str | None, unit: str | None
) -> ColumnReading:
    sample = [row.text(index)[:SAMPLE_CHARACTERS] for row in rows[:SAMPLE_ROWS]]
    return ColumnReading(
        sheet.letter(index),
        heading[: limits.TEXT],
        role,
        unit if unit in FACTOR or unit == PERCENT or unit in VACUUM else None,
        sample,
    )


class TableRefusal(Refusal):
    """One or more faults in a file. The first gives the code."""

    def __init__(self, faults: Sequence[Refusal], reading: TableReading | None = None) -> None:
        first = faults[0]
        more = f" `errors` lists {len(faults)} faults." if len(faults) > 1 else ""
        super().__init__(first.code, first.detail + more, first.pointer)
        self.faults = list(faults[: limits.FAULTS])
        self.reading = reading


@contextmanager
def showing(reading: Callable[[], TableReading]) -> Iterator[None]:
    """Any refusal from inside carries the reading."""
    try:
        yield
    except Refusal as refusal:
        faults = refusal.faults if isinstance(refusal, TableRefusal) else [refusal]
        raise TableRefusal(faults, reading()) from None
