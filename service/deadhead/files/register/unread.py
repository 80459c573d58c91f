"""Columns that are no input, but show an answer to be too low: a discharge pressure above it, say."""

import re

from deadhead.files.register import fields as known
from deadhead.files.register.cells import Candidates
from deadhead.files.register.figures import read_figures
from deadhead.files.register.findings import Findings
from deadhead.files.register.mapping import Column
from deadhead.files.register.meaning import DISCHARGE, DRIVER_SPEED, LARGEST_IMPELLER, RISE
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.rows import is_ditto
from deadhead.files.table.numbers import is_blank
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Refusal
from deadhead.method.units import LEVEL, PRESSURE, gauge

SLACK = 1.005  # for a figure that was rounded
SLIP = 1.05  # a motor's nominal speed is this much above the speed at which it runs
_ANY_PRESSURE = known.Field("", "Pressure", "", PRESSURE | LEVEL)
_FIELDS = {
    DISCHARGE: _ANY_PRESSURE,
    RISE: _ANY_PRESSURE,
    DRIVER_SPEED: known.MAX_SPEED,
    LARGEST_IMPELLER: known.IMPELLER,
}


def unread_columns(row: PumpRow) -> Findings:
    found = Findings()
    for column in row.register.watched:
        text = row.text(column)
        holds_value = not is_blank(text) and (
            column.unit or re.search(r"\d", text) or is_ditto(row.own, column.index)
        )
        if holds_value and not column.meaning.check:
            found.ask(column, text, "was not read, and could raise the pressure or lower the rating")
    return found


def check_against(result: BlockedDischarge, candidates: Candidates) -> Findings:
    row, found = candidates.row, Findings()
    for column in row.register.watched:
        if (check := column.meaning.check) and not is_blank(row.text(column)):
            stated = _highest(row, column, check)
            # A shut-off pressure with no datum may be a rise.
            if check == DISCHARGE and column.unit in PRESSURE and "discharge" not in column.meaning.terms:
                check = RISE
            if stated is None:
                if check == LARGEST_IMPELLER or "shutoff" in column.meaning.terms:
                    found.ask(column, row.text(column), "was not read, and could raise the pressure")
            elif stated > _used(result, candidates, check) * SLACK:
                field = _FIELDS[check]
                said = (
                    "is above what this answer comes to"
                    if field is _ANY_PRESSURE
                    else "is above what the head is taken at"
                )
                found.ask(
                    column, row.text(column), f"was not read, and {said}", field if field.role else None
                )
    return found


def _highest(row: PumpRow, column: Column, check: str) -> float | None:
    try:
        figures = read_figures(row.cell(column), _FIELDS[check], column.unit, row.register.numbers)
    except Refusal:
        return None
    return max(gauge(each, None) for each in figures.values)


def _used(result: BlockedDischarge, row: Candidates, check: str) -> float:
    if check in (DISCHARGE, RISE):
        return (result.deadhead_pressure if check == RISE else result.max_blocked_discharge_pressure).si
    is_speed = check == DRIVER_SPEED
    fields = (known.MAX_SPEED, known.CURVE_SPEED) if is_speed else (known.IMPELLER, known.CURVE_IMPELLER)
    values = next((row.of[field] for field in fields if field in row.of), [])
    if not values:
        return float("inf") if is_speed else 0.0
    return max(each.quantity.si for each in values) * (SLIP if is_speed else 1)
