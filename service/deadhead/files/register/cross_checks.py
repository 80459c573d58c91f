"""Compares an answer with the columns that are no input but can show it to be too low."""

import re
from functools import lru_cache

from deadhead.files.register import fields as known
from deadhead.files.register.advice import fill_options
from deadhead.files.register.cells import read_numbers
from deadhead.files.register.column import Column
from deadhead.files.register.figures import reads_two_ways
from deadhead.files.register.findings import Findings
from deadhead.files.register.harmless import Kind
from deadhead.files.register.meaning import DISCHARGE, DRIVER_SPEED, LARGEST_IMPELLER, RISE, VAPOUR_PRESSURE
from deadhead.files.register.worst_case import Chosen
from deadhead.files.table.numbers import is_blank
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Refusal
from deadhead.method.units import LEVEL, PRESSURE, STANDARD_ATMOSPHERE, Quantity, gauge

ROUNDING = 1.005  # a figure may be this much too high because it was rounded
SLIP = 1.05  # a motor's nominal speed is this much above the speed at which it runs
WARMER = 10  # kelvin above a rating's temperature, over which we take the rating to hold
_ON_50_HZ = [Quantity(rpm, "rpm") for rpm in (3000, 1500, 1000)]  # the synchronous speeds
_TEMPERATURE = re.compile(r"((?<!\d)-?\d+(?:\.\d+)?) ?(?:(?:°|º|deg\.?)? ?([cf])\b)?")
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
    _check_mains(chosen, found)
    _check_temperature(found)
    return found


def _check_mains(chosen: Chosen, found: Findings) -> None:
    """Ask if the head holds at the speed of a motor on 50 Hz, but the row's supply is 60 Hz."""
    speed = chosen.values.get(known.CURVE_SPEED)
    if not speed or known.MAX_SPEED in chosen.values:
        return
    if any(1 <= each.si / speed.quantity.si <= SLIP for each in _ON_50_HZ):
        for column in found.row.register.unread[Kind.FREQUENCY]:
            if re.search(r"\b60(?!\d)", found.row.text(column)):
                problem = f"would turn the pump faster than {speed}, which is the speed of a motor on 50 Hz"
                found.ask(column, problem, *fill_options(known.MAX_SPEED))


def _check_temperature(found: Findings) -> None:
    """Ask if a rating holds at a stated temperature, as in "MAWP @ 100 °F", but the row is hotter."""
    row = found.row
    limits = [
        (limit, each)
        for each in row.register.used
        if each.field is known.MAWP
        for limit in _celsius(each.title, "")
        if not is_blank(row.cell(each))
    ]
    if not limits:
        return
    limit, rating = min(limits, key=lambda pair: pair[0])
    for column in row.register.unread[Kind.HARMLESS]:
        stated = _celsius(row.text(column)[:200], column.title) if "temp" in column.title.lower() else ()
        if any(each > limit + WARMER for each in stated):
            found.ask(column, f"is hotter than the temperature at which {rating} holds")


@lru_cache(maxsize=1024)
def _celsius(text: str, heading: str) -> tuple[float, ...]:
    """Return the temperatures in a text. Under a heading that names no scale, a number is in Celsius.

    >>> _celsius("MAWP 2 @ 212°F", ""), _celsius("32 / 212", "Temp (deg F)"), _celsius("90", "Temp")
    ((100.0,), (0.0, 100.0), (90.0,))
    """
    usual = heading and ("f" if re.search(r"(\b|deg|º)f\b", heading.lower()) else "c")
    found = ((float(number), scale or usual) for number, scale in _TEMPERATURE.findall(text[:200].lower()))
    return tuple((number - 32) / 1.8 if scale == "f" else number for number, scale in found if scale)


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
