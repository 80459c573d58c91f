"""From a series of points to a curve, with its units, impeller and speed."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from deadhead import limits
from deadhead.files.curves.layout import Table
from deadhead.files.curves.names import Name, Role, is_contour
from deadhead.files.curves.restarts import second_curve
from deadhead.files.curves.series import Series, point_aside
from deadhead.files.table.cells import Sheet, ambiguous, choice, over_limit, units_missing, unreadable
from deadhead.files.table.sizes import plausible
from deadhead.files.table.spelling import FOREIGN, PERCENT, UNKNOWN
from deadhead.method.compare import below
from deadhead.method.curve import AT_SHUTOFF, METRES_PER, Curve, shape_of, why_no_head_curve
from deadhead.method.findings import Option, Refusal
from deadhead.method.units import FLOW, GAUGE, LENGTH, Quantity, difference_unit
from deadhead.wording import joined

HEADS = Role.HEAD, Role.PRESSURE
# A refusal offers these by name.
COMMON_UNITS = {"flow": ("gpm", "m3/h", "L/s"), "head": ("ft", "m"), "pressure": ("psi", "bar", "kPa")}
MOST_RUNS = 50  # of rows, in one option
# Reasons to leave a series out.
NO_VALUES = "it has no values."
NAMED_OTHERWISE = "it is named as something else."
IN_PER_CENT = "it is in per cent."
ONE_POINT = "it has only one point, as a duty point does."

_LEADING_NUMBER = re.compile(
    r"(?:(?:ø|d|dia|diameter|impeller|imp|head|h(?!\d))[ _=.:]*)?(\d+(?:[.,]\d+)?)"
    r"(?![\d.,]| ?(?:hz|%|stage|kw|hp))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class CurveOptions:
    """The user's options. Each is written as it is in the query of the route."""

    sheet: str | None = None
    decimal: str | None = None
    flow_unit: str | None = None
    head_unit: str | None = None
    diameter_unit: str | None = None
    column: Sequence[str] = ()
    rows: str | None = None
    name: Sequence[str] = ()
    ignore: Sequence[str] = ()
    checked: Sequence[str] = ()
    document: str | None = None


def why_left_out(series: Series, sheet: Sheet) -> str | None:
    """Say why the series is no head curve, or return None if it is one.

    A series that the file calls heads is refused if its shape is wrong, because it may be the highest.
    """
    if not series.points:
        return NO_VALUES
    roles = [name.role for name in series.names if name.named]
    role = next((role for role in roles if role in (*HEADS, Role.OTHER)), None)
    contour = series.is_digitised and any(is_contour(name.label) for name in series.names)
    if role is Role.OTHER or contour:
        return NAMED_OTHERWISE
    if PERCENT in series.head_units or series.head.in_per_cent:
        return IN_PER_CENT
    if len(series.points) < 2:
        return ONE_POINT
    shape = shape_of(tuple(series.points))
    if (role in HEADS or max(series.points)[1] <= shape.first_head) and (at := second_curve(series.points)):
        raise ambiguous(
            f"{sheet.place(series.rows[at], series.flow.index)}: the flows start again, so {series} holds "
            "more than one curve. Name the column that tells them apart, or choose the rows of one.",
            "column",
            _ways_to_split(series, at, sheet),
        )
    if role in HEADS and not shape.is_head_curve:
        detail = f"{series.place(sheet)} is no head curve. {why_no_head_curve(shape)} Check its points."
        raise Refusal("not_a_head_curve", detail, "", set_aside(series, sheet))
    if not shape.is_head_curve:
        return why_no_head_curve(shape)
    if max(series.points)[1] <= shape.first_head:
        return None
    if role in HEADS:
        raise Refusal(
            "not_a_head_curve",
            f"{series.place(sheet)} ends higher than it starts, so it is no pump's curve. It may be a "
            "system curve, or the duties of several pumps. Check its points.",
            "",
            set_aside(series, sheet),
        )
    return "it ends higher than it starts, as power or NPSH does."


def set_aside(series: Series, sheet: Sheet) -> list[Option]:
    """Return the option that sets a series aside, by its column or its rows, if no other goes with it."""
    if series.is_alone:
        return []
    if series.owns_column:
        return [choice(f"Set {series} aside", ignore=sheet.letter(series.head.index))]
    if not series.owns_rows:
        return []
    in_a_run = groupby(enumerate(dict.fromkeys(series.rows)), key=lambda each: each[1] - each[0])
    runs = [[row for _, row in run] for _, run in in_a_run]
    return [choice(f"Set {series} aside", ignore=[f"{run[0]}-{run[-1]}" for run in runs[:MOST_RUNS]])]


def _ways_to_split(series: Series, at: int, sheet: Sheet) -> list[Option]:
    """`at` is the index of the point at which the flows start again."""
    options = [choice("Name the column that tells them apart", "Which column is it?", column="{value}:name")]
    for rows in () if sheet.transposed else (series.rows[:at], series.rows[at:]):
        options.append(choice(f"Read rows {rows[0]} to {rows[-1]} only", rows=f"{rows[0]}-{rows[-1]}"))
    return options


def curve_of(series: Series, table: Table, sheet: Sheet, options: CurveOptions) -> Curve:
    """Give the series its units, impeller and speed. Refuse it if the file leaves a unit open."""
    if len(series.points) > limits.POINTS:
        raise over_limit(f"{limits.POINTS:,} points a curve", f"{series.place(sheet)} has more. Thin it.")
    header = table.header.number if table.header else table.rows[0].number
    of_flow = _units(series.flow.own) | series.flow_units
    of_head = (_units(series.head.own) or _units(series.head.over)) | series.head_units
    # A corner heading such as `Q (gpm) \ H (ft)`, or a title, may give the unit for the columns beside it.
    beside = _units([*series.flow.own, *(note for note in table.notes if note.role in (*HEADS, Role.FLOW))])
    flow_unit = _unit(
        "flow",
        of_flow - set(METRES_PER) or (of_flow if len(of_flow) == 1 else set()) or beside & set(FLOW),
        FLOW,
        options.flow_unit,
        sheet.place(header, series.flow.index),
        sheet.letter(series.flow.index),
    )
    head_unit = _unit(
        "head",
        {difference_unit(unit) if unit in GAUGE else unit for unit in of_head - {PERCENT, *FLOW}}
        or beside & set(METRES_PER)
        or _units(note for note in table.notes if note.role in HEADS) & {PERCENT},
        METRES_PER,
        options.head_unit,
        sheet.place(header, series.head.index),
        sheet.letter(series.head.index),
        is_pressure=series.head.role is Role.PRESSURE,
    )
    if head_unit in LENGTH and not of_head and series.head.role is Role.PRESSURE:
        detail = f"{sheet.place(header, series.head.index)} is a pressure, so its unit must be one too."
        raise ambiguous(detail, "head_unit")
    for (_, head), row in zip(series.points, series.rows, strict=True):
        if head < 0:
            detail = f"{sheet.place(row, series.head.index)} has a head below zero."
            raise unreadable(f"{detail} Correct it, or set it aside.", [point_aside(sheet, row)])
    _refuse_reverse_flows(series, sheet)

    names = series.names
    label = next((name.label for name in names if name.label), "")
    speed = next((name.speed for name in names if name.speed), None)
    diameter = _diameter(names, options.diameter_unit, series.place(sheet))
    if diameter and re.fullmatch(r"[\d.,]+", label):
        label = ""
    return Curve(tuple(series.points), flow_unit, head_unit, diameter, speed, label or None)


def _refuse_reverse_flows(series: Series, sheet: Sheet) -> None:
    """A digitised flow may be a little below zero. One that is further below is no point of the curve."""
    last = max(flow for flow, _ in series.points)
    points = zip(series.points, series.rows, strict=True)
    if last > 0 and (rows := [row for (flow, _), row in points if below(flow / last, -AT_SHUTOFF)]):
        raise unreadable(
            f"{sheet.place(rows[0], series.flow.index)} has a flow that is below zero by more than "
            f"{AT_SHUTOFF:.0%} of the last flow. Correct it, or set it aside.",
            [point_aside(sheet, *rows[:MOST_RUNS])],
        )


def _units(names: Iterable[Name]) -> set[str]:
    return {unit for name in names for unit in name.units}


def _unit(
    what: str,
    stated: set[str],
    known: Collection[str],
    option: str | None,
    place: str,
    letter: str,
    *,
    is_pressure: bool = False,
) -> str:
    """Return the unit of the flows or the heads. `letter` is that of their column."""
    name, units = f"{what}_unit", ", ".join(known)
    ask = f"Which is it: {units}?"
    if UNKNOWN in stated:
        raise units_missing(
            f"{place} gives the {what} in a unit that is not known. If it is one of {units}, say which.",
            "column",
            [choice(f"Give the unit of the {what}", ask, column=f"{letter}:{what}:{{value}}")],
        )
    if FOREIGN in stated or stated - set(known):
        unit = "per cent" if PERCENT in stated else "a unit that is not taken"
        raise units_missing(f"{place} gives the {what} in {unit}. Convert it to one of {units}.")
    if len(stated) > 1:
        raise ambiguous(
            f"{place} gives the {what} in both {joined(sorted(stated))}. Use one unit for a curve."
        )
    if not stated and not option:
        common = COMMON_UNITS["pressure" if is_pressure else what]
        options = [choice(f"The {what} is in {unit}", None, **{name: unit}) for unit in common]
        raise units_missing(
            f'{place} states no unit for the {what}. Put it in the header, as in "Flow (gpm), Head (ft)", '
            "or say which it is.",
            name,
            [*options, choice(f"The {what} is in another unit", ask, **{name: "{value}"})],
        )
    (unit,) = stated or {option or ""}
    if option and option != unit:
        raise ambiguous(
            f"{place} is in {unit}, which contradicts the {option} that you chose. Undo that choice.", name
        )
    return unit


def _diameter(names: list[Name], option: str | None, place: str) -> Quantity | None:
    """Return a diameter that is stated with its unit. Given `diameter_unit`, a leading number will do."""
    if stated := next((name.diameter for name in names if name.diameter), None):
        if option and option != stated.unit:
            detail = f"{place} has a diameter of {stated}, which contradicts the {option} that you chose."
            raise ambiguous(f"{detail} Undo that choice.", "diameter_unit")
        return stated
    for name in names:
        if option and (found := _LEADING_NUMBER.match(name.label)):
            return plausible(found[1], option)
    return None
