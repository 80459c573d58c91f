"""Compares an answer with the columns that are no input but can show it to be too low."""

from deadhead.files.register import fields as known
from deadhead.files.register.cells import read_numbers
from deadhead.files.register.column import Column
from deadhead.files.register.figures import reads_two_ways
from deadhead.files.register.findings import Findings
from deadhead.files.register.meaning import DISCHARGE, DRIVER_SPEED, LARGEST_IMPELLER, RISE, VAPOUR_PRESSURE
from deadhead.files.register.worst_case import Chosen
from deadhead.files.table.numbers import is_blank
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Refusal
from deadhead.method.units import LEVEL, PRESSURE, STANDARD_ATMOSPHERE, Quantity, gauge

ROUNDING = 1.005  # a figure may be this much too high because it was rounded
SLIP = 1.05  # a motor's nominal speed is this much above the speed at which it runs
_ANY_PRESSURE = known.Field("", "Pressure", "", PRESSURE | LEVEL)
# For each check: how its cells are read, what it means when one is too high, and the input it may be.
_CHECKS = {
    DISCHARGE: (_ANY_PRESSURE, "is higher than the blocked-in pressure that was worked out", None),
    RISE: (_ANY_PRESSURE, "is higher than the pressure rise that was worked out", None),
    VAPOUR_PRESSURE: (
        _ANY_PRESSURE,
        "is higher than the suction pressure. A liquid is never below its vapour pressure",
        known.SUCTION,
    ),
    DRIVER_SPEED: (known.MAX_SPEED, "is higher than the speed at which the head was taken", known.MAX_SPEED),
    LARGEST_IMPELLER: (
        known.IMPELLER,
        "may be larger than the impeller at which the head was taken",
        known.IMPELLER,
    ),
}


def cross_check(result: BlockedDischarge, chosen: Chosen) -> Findings:
    row = chosen.candidates.row
    found = Findings(row)
    for column in row.register.cross_checks:
        if not (check := column.meaning.check) or is_blank(row.cell(column)):
            continue
        field, problem, role = _CHECKS[check]
        try:
            figures = read_numbers(row, column, field, found)
        except Refusal as refusal:
            problem = "could not be read, and so was not compared with the answer"
            found.ask(column, problem, *refusal.options, column.set_aside, carried=reads_two_ways(refusal))
            continue
        if any(_is_too_high(each, column, result, chosen) for each in figures.values):
            found.ask(column, problem, *(column.read_as(role) if role else ()), column.set_aside)
        elif figures.has_note:
            found.ask(
                column, "has a note mark. Read the note: it may change the number", code="cell_has_note"
            )
    return found


def _is_too_high(stated: Quantity, column: Column, result: BlockedDischarge, chosen: Chosen) -> bool:
    check = column.meaning.check
    if check == VAPOUR_PRESSURE:
        if stated.unit in PRESSURE and stated.si <= STANDARD_ATMOSPHERE:
            stated = stated._replace(unit=f"{stated.unit}a")  # a higher one with no datum is taken as gauge
        suction = min(result.suction.source, result.suction.total)
        return gauge(stated, None) + STANDARD_ATMOSPHERE > (suction + STANDARD_ATMOSPHERE) * ROUNDING
    if check in (DISCHARGE, RISE):
        # A shut-off pressure with no datum may be a rise.
        is_rise = check == RISE or (stated.unit in PRESSURE and "discharge" not in column.meaning.terms)
        answer = result.deadhead_pressure if is_rise else result.max_blocked_discharge_pressure
        return gauge(stated, None) > answer.si * ROUNDING
    fields = (
        (known.MAX_SPEED, known.CURVE_SPEED)
        if check == DRIVER_SPEED
        else (known.IMPELLER, known.CURVE_IMPELLER)
    )
    used = next((chosen.values[field] for field in fields if field in chosen.values), None)
    if not used:
        return check == LARGEST_IMPELLER
    return stated.si > used.quantity.si * ROUNDING * (SLIP if check == DRIVER_SPEED else 1)
