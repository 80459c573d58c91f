"""A register with its results, as a table: the user's own columns, then ours."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.column import Column
from deadhead.files.register.evaluate import RowOutcome
from deadhead.files.register.fields import Field
from deadhead.files.register.figures import IN_FORMAT, NO_VALUE, reads_two_ways
from deadhead.files.register.fills import Fill
from deadhead.files.register.harmless import CARRIED, Kind
from deadhead.files.register.header import FILLED_IN
from deadhead.files.register.pump_list import NOTHING_INHERITED, SEPARATOR, Register
from deadhead.files.register.rows import APART, inherited_cells
from deadhead.files.register.template import NOTES, ROWS
from deadhead.files.table.cells import Cell, Disguised, NoValue, Row, text_of
from deadhead.files.table.numbers import parse_number
from deadhead.method import METHOD_VERSION
from deadhead.method.conclusion import IN_DOUBT
from deadhead.method.equipment import Assessment, governing
from deadhead.method.findings import Caution
from deadhead.method.units import Quantity, Units, express, rounded

REFUSED = "refused"
_MOST_CARRIED = 10  # open questions in one cell
LONGEST_CELL = 32_000  # characters; a spreadsheet holds no more


class Line(NamedTuple):
    """`verdict` is what the row is marked by."""

    cells: list[Cell]
    verdict: str | None = None


class Report(NamedTuple):
    titles: list[str]
    lines: Iterable[Line]


class Answer(NamedTuple):
    """What a results file keeps of a row's outcome. `cells` are its result columns, up to the refusal."""

    cells: list[Quantity | Cell]
    conclusion: str
    standing: str | None  # its verdict, or that it was refused, or that it is within its MAWP but in doubt
    units: Units | None
    tag: str
    item: Assessment | None
    filled: Sequence[Field]
    notes: Sequence[str]  # its warnings or faults, in words
    carried: dict[Kind, str]  # the cells that let the file be read again to the same conclusion

    @classmethod
    def of(cls, outcome: RowOutcome) -> "Answer":
        carried = _carried(outcome)
        # A row that only continues the pump above takes that pump's fills too, when it is read again.
        filled = [
            each for each in outcome.filled if each in known.OF_AN_ITEM or not outcome.row.inherited.pump
        ]
        cells: list[Quantity | Cell]
        if not (result := outcome.result):
            details = [fault.detail for fault in outcome.faults]
            cells = ["", REFUSED, *[""] * 7, f"{outcome.faults[0].code}: {' '.join(details)}"]
            return cls(cells, IN_DOUBT, REFUSED, None, outcome.tag, None, filled, details, carried)
        item = governing(result.equipment) if result.equipment else None
        cells = [result.max_blocked_discharge_pressure, result.verdict or ""]
        cells += [item.pressure, item.margin, rounded(item.ratio)] if item else ["", "", ""]
        cells += [result.suction_pressure, result.deadhead_pressure, result.shutoff_head]
        cells += [_listed(result.warnings), ""]
        standing = IN_DOUBT if result.verdict and result.conclusion == IN_DOUBT else result.verdict
        notes = [each.message for each in result.warnings]
        return cls(
            cells,
            result.conclusion,
            standing,
            result.units,
            outcome.tag,
            item,
            filled,
            notes,
            carried,
        )


def _carried(outcome: RowOutcome) -> dict[Kind, str]:
    findings = outcome.findings
    lost = [fault.detail for fault in outcome.faults if reads_two_ways(fault)]
    lost += [question.sentence for each in findings for question in each.questions if question.carried]
    return {
        Kind.OPEN_QUESTIONS: " ".join(list(dict.fromkeys(lost))[:_MOST_CARRIED]),
        Kind.HIDDEN: SEPARATOR.join(title for each in findings for title in each.hidden),
        Kind.CHECKED: SEPARATOR.join(dict.fromkeys(entry for each in findings for entry in each.settled)),
    }


def report(register: Register, answers: list[Answer], *, as_numbers: bool) -> Report:
    """Return the table. Its units are those of the first result. `as_numbers` turns `"35"` into 35."""
    units = next((answer.units for answer in answers if answer.units), None)
    column_units = [""] * len(known.RESULTS)
    if units:
        level, rise = units.level, units.pressure
        column_units[:8] = level, "", level, rise, "", level, rise, units.length
    columns = register.columns
    spare = bool(register.shifted) and all(column.field is not known.SPARE_CELLS for column in columns)
    regrouped = _regrouped(register)
    answers = [
        _with_open_question(answer, APART) if regrouped.get(row.number) else answer
        for row, answer in zip(register.rows, answers, strict=True)
    ]
    carried = {title: kind for title, kind in CARRIED.items() if any(each.carried[kind] for each in answers)}
    titles = [column.title + column.mark for column in columns] + [known.SPARE_CELLS.title] * spare
    titles += [*(_fill_title(field, fill) for field, fill in register.fills.items()), *carried]
    titles += [
        f"{name} ({unit})" if unit else name for name, unit in zip(known.RESULTS, column_units, strict=True)
    ]

    def lines() -> Iterator[Line]:
        about_the_file = _listed(register.warnings)
        for row, answer in zip(register.rows, answers, strict=True):
            holders = register.pump_row(row).inherited.cells if row.number in regrouped else {}
            cells = [_own(register, holders.get(each.index, row), each, as_numbers) for each in columns]
            cells += [_spare_cells(register, row)] * spare
            cells += [fill.value if field in answer.filled else "" for field, fill in register.fills.items()]
            cells += [answer.carried[kind][:LONGEST_CELL] for kind in carried.values()]
            for cell, unit in zip(answer.cells, column_units, strict=False):
                cells.append(rounded(express(cell.si, unit).value) if isinstance(cell, Quantity) else cell)
            yield Line([*cells, about_the_file, METHOD_VERSION, answer.conclusion], answer.standing)
            about_the_file = ""

    return Report(titles, lines())


def _regrouped(register: Register) -> dict[int, bool]:
    """Return the rows that would inherit other cells in a results file, which has only the list's pumps.

    The cells that such a row did inherit are written out. The value is True if it must also be kept apart.
    """
    again, regrouped = inherited_cells(register.rows, register.columns, register.shifted, []), {}
    for row in register.rows:
        before, after = (each.get(row.number, NOTHING_INHERITED) for each in (register.inherited, again))
        if before != after:
            regrouped[row.number] = bool(before.pump or after.cells.keys() - before.cells.keys())
    return regrouped


def _with_open_question(answer: Answer, sentence: str) -> Answer:
    questions = f"{sentence} {answer.carried[Kind.OPEN_QUESTIONS]}".strip()
    return answer._replace(carried=answer.carried | {Kind.OPEN_QUESTIONS: questions})


def template() -> Report:
    rows = ([float(cell) if parse_number(cell) else cell for cell in row.split(",")] for row in ROWS)
    return Report(list(NOTES), [Line(list(cells)) for cells in rows])


def _fill_title(field: Field, fill: Fill) -> str:
    unit = fill.unit or ("%" if field.units else None)
    return f"{field.title}{FILLED_IN} {{{field.role}{f':{unit}' if unit else ''}}}"


def _own(register: Register, row: Row, column: Column, as_numbers: bool) -> Cell:
    cell = row.cell(column.index)
    if column.field is known.SPARE_CELLS and row.number in register.shifted:
        return _spare_cells(register, row)
    if isinstance(cell, Disguised) and not as_numbers and column.field is not known.TAG:
        return f"{cell.text}{IN_FORMAT}{cell.number_format}"
    if isinstance(cell, NoValue) and column.field:
        return f"{cell.text}{NO_VALUE}"
    if not (as_numbers and isinstance(cell, str)) or column.field is known.TAG:
        return cell
    if register.numbers.both_marks:
        return cell  # sent in again, a cell with the wrong mark must still have the others to contradict it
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
