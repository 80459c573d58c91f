"""What was made of each column. Every answer shows it, and so does a refusal."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from deadhead import limits
from deadhead.files.table.cells import Row, Sheet
from deadhead.files.table.spelling import PERCENT, VACUUM
from deadhead.method.findings import Option, Refusal
from deadhead.method.units import FACTOR

SAMPLE_ROWS = 5
SAMPLE_CHARACTERS = 60


class ColumnReading(NamedTuple):
    column: str
    heading: str
    role: str | None
    unit: str | None
    sample: list[str]
    status: str | None = None  # in a pump list: whether it was used, is harmless, or is in doubt
    options: tuple[Option, ...] = ()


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
    """One or more faults in a file. The first gives the code, and the options are those of them all."""

    def __init__(self, faults: Sequence[Refusal], reading: TableReading | None = None) -> None:
        first = faults[0]
        more = f" The file has {len(faults)} faults in all." if len(faults) > 1 else ""
        self.faults = list(faults[: limits.FAULTS])
        options = {option.query: option for fault in self.faults for option in fault.options}
        super().__init__(first.code, first.detail + more, first.pointer, tuple(options.values()))
        self.reading = reading


@contextmanager
def showing(reading: Callable[[], TableReading]) -> Iterator[None]:
    """Add the reading to any refusal that is raised inside the block."""
    try:
        yield
    except Refusal as refusal:
        faults = refusal.faults if isinstance(refusal, TableRefusal) else [refusal]
        raise TableRefusal(faults, reading()) from None
