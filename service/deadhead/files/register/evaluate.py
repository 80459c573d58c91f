"""Takes each row of a pump list through the stages, and through the calculation that is passed in."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import fill_options
from deadhead.files.register.cells import read_cells
from deadhead.files.register.column import Column
from deadhead.files.register.cross_checks import cross_check
from deadhead.files.register.fields import Field
from deadhead.files.register.findings import Findings, as_warnings, checked_note
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.request import RowCase, in_place_of, write_case
from deadhead.files.register.selection import row_name
from deadhead.files.register.unread import ask_about_unread
from deadhead.files.register.worst_case import Chosen, choose
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Caution, Option, Refusal
from deadhead.method.source import Source

# Works out a case, given as a request's body. It returns the result, or each fault that it found.
Calculation = Callable[[dict[str, Any]], BlockedDischarge | list[Refusal]]

_SCALED_FROM = {known.MAX_SPEED: known.CURVE_SPEED, known.IMPELLER: known.CURVE_IMPELLER}


class RowOutcome(NamedTuple):
    """A row has either a `result` or `faults`.

    `warnings` are the reader's own, and the result has them too. `filled` are the inputs that the user's
    fills gave the row.
    """

    row: PumpRow
    tag: str
    case: dict[str, Any]
    filled: Sequence[Field]
    findings: Sequence[Findings]
    warnings: Sequence[Caution]
    result: BlockedDischarge | None
    faults: Sequence[Refusal]

    @property
    def asked(self) -> list[Column]:
        """Return the columns that this row was asked about."""
        return [
            column for each in self.findings for question in each.questions for column in question.columns
        ]

    def request(self, document: str | None = None) -> dict[str, Any]:
        """Return the row as a request. Its `source` makes it come to the same conclusion on its own."""
        register = self.row.register
        codes = {each.code for each in self.warnings}
        of_file = (each for each in register.warnings if each.code not in codes)
        place = register.sheet.place(self.row.number)
        source = Source.bounded(document, place, register.sha256, [*self.warnings, *of_file])
        warnings = [{"code": code, "message": message} for code, message in source.warnings]
        named = {"document": source.document} if document else {}
        about = {**named, "location": source.location, "sha256": source.sha256, "warnings": warnings}
        return {**self.case, "source": about}


def evaluate(row: PumpRow, calculate: Calculation, rejected: Mapping[int, str] | None = None) -> RowOutcome:
    """Work out one row. A fault's pointer goes into the row's case, and its words name the row and column.

    If the calculation rejects a value from a column whose role was guessed, the row is tried again without
    that value, and is in doubt. `rejected` gives those columns, each with the reason.
    """
    rejected = rejected or {}
    candidates, of_cells = read_cells(row, rejected)
    chosen, of_choice = choose(candidates)
    case, faults = write_case(chosen)
    findings = [of_cells, of_choice, ask_about_unread(row)]
    answer = [] if faults else calculate(case.request)
    if isinstance(answer, BlockedDischarge):
        findings.append(cross_check(answer, chosen))
    elif answer:
        at_fault = ((case.value_at(fault.pointer), fault.detail) for fault in answer)
        guessed = {
            value.column.index: why for value, why in at_fault if value and value.column and not value.exact
        }
        if (
            guessed.keys() - rejected.keys()
            and (again := evaluate(row, calculate, {**rejected, **guessed})).result
        ):
            return again
        faults = [_placed(fault, case) for fault in answer]

    questions = [question for each in findings for question in each.questions]
    warnings = [*as_warnings(questions), *dict.fromkeys(note for each in findings for note in each.notes)]
    warnings += checked_note(findings)
    result = None
    if isinstance(answer, BlockedDischarge):
        result = answer._replace(warnings=[*warnings, *answer.warnings])
    else:
        # The case lacks whatever could not be read, so it must not pass if it is sent on its own.
        warnings.append(Caution("source_warning", f"The list refused this row. {faults[0].detail}"))
        faults = [*faults[:-1], _with_way_out(faults[-1], case, chosen)]
    return RowOutcome(row, case.tag, case.request, chosen.filled, findings, warnings, result, faults)


def _placed(fault: Refusal, case: RowCase) -> Refusal:
    """Say a fault of the calculation in the list's own terms."""
    value, place = case.value_at(fault.pointer), case.place(fault.pointer)
    of_curve = _SCALED_FROM.get(value.field) if value else None
    if fault.code == "cannot_scale" and of_curve and case.pointer(of_curve) not in case.values:
        detail = f"{place}: the row has no {of_curve.title} from which to scale the head. Give one."
        return Refusal(fault.code, detail, fault.pointer, fill_options(of_curve))
    return Refusal(fault.code, f"{place}: {fault.detail}", fault.pointer)


def _with_way_out(fault: Refusal, case: RowCase, chosen: Chosen) -> Refusal:
    """Add the last resort for a cell that no option can mend.

    One pump of many can be left out. Where there is only one, the user can give a value in the cell's place.
    """
    register, options = case.row.register, list(fault.options)
    if len(register.rows) > 1 and not register.sheet.origins:
        options.append(Option("Leave this pump out", f"ignore={row_name(register.sheet, case.row.number)}"))
    elif len(register.rows) == 1 and not options:
        bad = (
            each.column for each in chosen.candidates.bad_cells if case.pointer(each.field) == fault.pointer
        )
        column = value.column if (value := case.value_at(fault.pointer)) else next(bad, None)
        if column and column.field and column.field.units is not None:
            options += in_place_of(column, column.field)
    return Refusal(fault.code, fault.detail, fault.pointer, options)
