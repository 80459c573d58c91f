"""Takes each row of a pump list through the stages, and through the calculation that is passed in."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from deadhead.files.register.cells import read_cells
from deadhead.files.register.fields import Field
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.request import write_case
from deadhead.files.register.unread import check_against, unread_columns
from deadhead.files.register.worst_case import choose
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Refusal

# Works out a case, given as a request's body. It returns the result, or each fault that it found.
Calculation = Callable[[dict[str, Any]], BlockedDischarge | list[Refusal]]


class RowOutcome(NamedTuple):
    """A row has either a `result` or `faults`. `filled` are the inputs that the user's fills gave it."""

    row: PumpRow
    tag: str
    case: dict[str, Any]
    filled: Sequence[Field]
    result: BlockedDischarge | None = None
    faults: Sequence[Refusal] = ()


def evaluate(row: PumpRow, calculate: Calculation, rejected: Mapping[int, str] | None = None) -> RowOutcome:
    """Work out one row. A fault's pointer goes into the row's case, and its words name the row and column.

    If the calculation rejects a value from a column whose role was guessed, the row is tried again without
    that value, and is in doubt. `rejected` gives those columns, each with the reason.
    """
    rejected = rejected or {}
    candidates, of_cells = read_cells(row, rejected)
    chosen, of_choice = choose(candidates)
    case, faults = write_case(chosen)
    outcome = RowOutcome(row, case.tag, case.request, chosen.filled)
    if faults:
        return outcome._replace(faults=faults)
    answer = calculate(case.request)
    if isinstance(answer, BlockedDischarge):
        findings = of_cells, unread_columns(row), of_choice, check_against(answer, chosen.candidates)
        warnings = dict.fromkeys(warning for each in findings for warning in each.warnings)
        return outcome._replace(result=answer._replace(warnings=[*warnings, *answer.warnings]))
    at_fault = ((case.value_at(fault.pointer), fault.detail) for fault in answer)
    guessed = {
        value.column.index: why for value, why in at_fault if value and value.column and not value.exact
    }
    if guessed and (again := evaluate(row, calculate, {**rejected, **guessed})).result:
        return again
    faults = [
        Refusal(each.code, f"{case.place(each.pointer)}: {each.detail}", each.pointer) for each in answer
    ]
    return outcome._replace(faults=faults)
