"""From a series of points to a curve, with its units, impeller and speed."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from deadhead import limits
from deadhead.files.curves.layout import Table
from deadhead.files.curves.names import Name, Role, is_contour
from deadhead.files.curves.restarts import second_curve
from deadhead.files.curves.series import Series
from deadhead.files.table.cells import Sheet, ambiguous, over_limit, units_missing, unreadable
from deadhead.files.table.sizes import plausible
from deadhead.files.table.spelling import FOREIGN, PERCENT, UNKNOWN
from deadhead.method.curve import METRES_PER, Curve, shape_of, why_no_head_curve
from deadhead.method.findings import Refusal
from deadhead.method.units import FLOW, GAUGE, LENGTH, Quantity, difference_unit
from deadhead.wording import joined

HEADS = Role.HEAD, Role.PRESSURE
_LEADING_NUMBER = re.compile(
    r"(?:(?:ø|d|dia|diameter|impeller|imp|head|h(?!\d))[ _=.:]*)?(\d+(?:[.,]\d+)?)"
    r"(?![\d.,]| ?(?:hz|%|stage|kw|hp))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class CurveOptions:
    """ParsedNumber as the route's options are."""

    sheet: str | None = None
    decimal: str | None = None
    flow_unit: str | None = None
    head_unit: str | None = None
    diameter_unit: str | None = None
    column: Sequence[str] = ()
    rows: str | None = None
    name: Sequence[str] = ()


def why_left_out(series: Series, sheet: Sheet) -> str | None:
    """Points that the file calls heads are never left out: they may be the highest. They are refused."""
    if not series.points:
        return "it has no values."
    roles = [name.role for name in series.names if name.named]
    role = next((role for role in roles if role in (*HEADS, Role.OTHER)), None)
    contour = series.is_digitised and any(is_contour(name.label) for name in series.names)
    if role is Role.OTHER or contour or PERCENT in series.head_units:
        return "it is named as something else."
    shape = shape_of(tuple(series.points))
    if len(series.points) < 2:
        raise unreadable(
            f"{sheet.place()}, {series} has one point. A curve needs two; or send it as `shutoff`."
        )
    if (role in HEADS or max(series.points)[1] <= shape.first_head) and (at := second_curve(series.points)):
        raise ambiguous(
            f"{sheet.place(series.rows[at], series.flow.index)}: the flows start again, "
            f"so {series} holds more than "
            "one curve. Name the column that tells them apart, as in `column=C:name`; "
            "or send one with `rows`.",
            "column",
        )
    if role in HEADS and not shape.is_head_curve:
        detail = f"{sheet.place()}, {series} is no head curve. {why_no_head_curve(shape)} Check its points."
        raise Refusal("not_a_head_curve", detail)
    if not shape.is_head_curve:
        return why_no_head_curve(shape)
    if max(series.points)[1] <= shape.first_head:
        return None
    if role in HEADS:
        raise Refusal(
            "not_a_head_curve",
            f"{sheet.place()}, {series} ends higher than it starts, so it is no pump's curve. "
            "It may be a system "
            "curve, or the duties of several pumps. Check its points, "
            "or leave it out with `column=LETTER:ignore`.",
        )
    return "it ends higher than it starts, as power or NPSH does."


def curve_of(series: Series, table: Table, sheet: Sheet, options: CurveOptions) -> Curve:
    if len(series.points) > limits.POINTS:
        raise over_limit(f"{limits.POINTS:,} points a curve", f"{sheet.place()}, {series} has more. Thin it.")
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
    )
    head_unit = _unit(
        "head",
        {difference_unit(unit) if unit in GAUGE else unit for unit in of_head - {PERCENT, *FLOW}}
        or beside & set(METRES_PER),
        METRES_PER,
        options.head_unit,
        sheet.place(header, series.head.index),
    )
    if head_unit in LENGTH and not of_head and series.head.role is Role.PRESSURE:
        detail = f"{sheet.place(header, series.head.index)} is a pressure, so `head_unit` must be one too."
        raise ambiguous(detail, "head_unit")

    names = series.names
    label = next((name.label for name in names if name.label), "")
    speed = next((name.speed for name in names if name.speed), None)
    diameter = _diameter(names, options.diameter_unit, f"{sheet.place()}, {series}")
    if diameter and re.fullmatch(r"[\d.,]+", label):
        label = ""
    return Curve(tuple(series.points), flow_unit, head_unit, diameter, speed, label or None)


def _units(names: Iterable[Name]) -> set[str]:
    return {unit for name in names for unit in name.units}


def _unit(what: str, stated: set[str], known: Collection[str], option: str | None, place: str) -> str:
    name = f"{what}_unit"
    if UNKNOWN in stated:
        raise units_missing(
            f"{place} gives the {what} in a unit that is not known, "
            f"and `{name}` does not overrule it. If it is "
            f"one of {', '.join(known)}, say which with `column=LETTER:{what}:UNIT`.",
            "column",
        )
    if FOREIGN in stated or stated - set(known):
        raise units_missing(
            f"{place} gives the {what} in a unit that is not taken. Convert it to one of {', '.join(known)}."
        )
    if len(stated) > 1:
        raise ambiguous(
            f"{place} gives the {what} in both {joined(sorted(stated))}. Use one unit for a curve."
        )
    if not stated and not option:
        both = "`flow_unit` and `head_unit`" if what == "flow" else f"`{name}`"
        raise units_missing(
            f"{place} states no unit for the {what}. Put the units in the header, as in "
            f"`Flow (gpm), Head (ft)`, or send {both}.",
            name,
        )
    (unit,) = stated or {option or ""}
    if option and option != unit:
        raise ambiguous(
            f"{place} is in {unit}, which contradicts `{name}={option}`. Leave the option out.", name
        )
    return unit


def _diameter(names: list[Name], option: str | None, place: str) -> Quantity | None:
    """Stated with its unit; or, given `diameter_unit`, the number that a name starts with."""
    if stated := next((name.diameter for name in names if name.diameter), None):
        if option and option != stated.unit:
            detail = f"{place} has a diameter of {stated}, which contradicts `diameter_unit={option}`."
            raise ambiguous(f"{detail} Leave the option out.", "diameter_unit")
        return stated
    for name in names:
        if option and (found := _LEADING_NUMBER.match(name.label)):
            return plausible(found[1], option)
    return None
