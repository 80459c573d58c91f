"""Writes a pump list with its outcomes as a results file."""

from collections.abc import Iterable, Mapping
from typing import Any

from deadhead.files.register.column import Column
from deadhead.files.register.evaluate import RowOutcome
from deadhead.files.register.pump_list import Register
from deadhead.files.register.reading import final_reading
from deadhead.files.register.record import record
from deadhead.files.register.report import Answer, report
from deadhead.files.register.write_csv import write_csv
from deadhead.files.register.write_xlsx import write_xlsx


def results_csv(register: Register, outcomes: Iterable[RowOutcome]) -> bytes:
    results = report(register, [Answer.of(each) for each in outcomes], as_numbers=False)
    return write_csv(results, register.sheet.separator, register.numbers.mark)


def results_xlsx(register: Register, outcomes: Iterable[RowOutcome], options: Mapping[str, Any]) -> bytes:
    """Return the workbook. Its sheet Basis lists the `options` with which the list was read."""
    answers, asked = [], set[Column]()
    for outcome in outcomes:
        answers.append(Answer.of(outcome))
        asked.update(outcome.asked)
    return write_xlsx(
        report(register, answers, as_numbers=True),
        record(register, answers, final_reading(register, asked), options),
    )
