"""The steps as an engineer would set them out: under headings, to six digits."""

import re
from typing import NamedTuple

from deadhead.method.compare import equal
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.equipment import Assessment
from deadhead.method.steps import Step
from deadhead.web.rounding import DIGITS, DOWN, NEAREST, UP, readable, significant

MOST_DIGITS = 10
PUMP, DISCHARGE, HEADROOM, RELIEF = "Pump", "Blocked-in discharge", "Headroom", "Relief flow"
# How the id of a step starts, where that step starts a group.
_STARTS = {
    "Suction": ("source_pressure", "stated_pressure", "vessel_mawp", "accumulation"),
    DISCHARGE: ("max_blocked_discharge_pressure",),
    HEADROOM: ("allowable_discharge_pressure", "headroom_"),
    RELIEF: ("relieving_pressure", "relief_"),
    "Heating": ("heating_",),
}
_NUMBER = re.compile(r"(?<![\w.])\d+(\.\d+)?(e[-+]\d+)?")


class Line(NamedTuple):
    """`formula` is empty where it would only repeat the result."""

    description: str
    formula: str
    result: str


class Group(NamedTuple):
    title: str
    lines: list[Line]
    first: int  # the number of its first step


def _digits(item: Assessment) -> int:
    """Return six, or more where a pressure would otherwise read the same as a rating that it differs from."""
    pairs = [
        (item.ratio, 1.0),
        *((item.pressure.value, each.value) for each in (item.mawp, item.hydrotest_pressure) if each),
    ]
    apart = [pair for pair in pairs if not equal(*pair)]
    enough = (
        n for n in range(DIGITS, MOST_DIGITS) if all(significant(a, n) != significant(b, n) for a, b in apart)
    )
    return next(enough, MOST_DIGITS)


def _line(step: Step, subject: str, digits: int, way: str) -> Line:
    formula = _NUMBER.sub(lambda found: significant(float(found[0]), digits), step.formula)
    result = f"{significant(step.result.value, digits, way)} {step.result.unit}".strip()
    repeats = step.formula == str(step.result).strip()
    description = readable(step.description.removeprefix(subject))
    return Line(description, "" if repeats else re.sub(r"-(?=\d)", "−", formula), result)


def grouped_steps(result: BlockedDischarge) -> list[Group]:
    """Return the steps under their headings. A limit is rounded down, and the relief flow up."""
    items = result.equipment or ()
    digits = [_digits(item) for item in items]
    most = max(digits, default=DIGITS)
    groups: list[Group] = []
    title, last_key = PUMP, ""
    for count, step in enumerate(result.steps, 1):
        if of_item := re.match(r"equipment_(\d+)\.", step.id):
            index = int(of_item[1]) - 1
            key, title = of_item[0], f"Item: {items[index].tag}"
            line = _line(step, f"{items[index].tag}: ", digits[index], NEAREST)
        else:
            key = title = next((name for name, ids in _STARTS.items() if step.id.startswith(ids)), title)
            way = DOWN if title == HEADROOM else UP if step.id == "required_relief_flow" else NEAREST
            line = _line(step, "", most if title == DISCHARGE else DIGITS, way)
        if key != last_key:
            groups.append(Group(title, [], count))
        groups[-1].lines.append(line)
        last_key = key
    return groups
