"""A curve file, as curves that go into a request unchanged."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from deadhead import limits
from deadhead.files.curves.layout import Table, bare_table, headed_tables
from deadhead.files.curves.names import Name, Role, is_contour, plausible
from deadhead.files.curves.series import Series, SeriesReader
from deadhead.files.table.cells import Sheet, ambiguous, over_limit, too_many_rows, units_missing, unreadable
from deadhead.files.table.reader import read_sheets, the_sheet_with
from deadhead.files.table.spelling import FOREIGN, PERCENT
from deadhead.method.curve import METRES_PER, Curve, shape_of, why_no_head_curve
from deadhead.method.findings import Caution, Refusal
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
    sheet: str | None = None
    decimal: str | None = None
    flow_unit: str | None = None
    head_unit: str | None = None
    diameter_unit: str | None = None


class CurveFile(NamedTuple):
    """`places` says where in the file each curve is."""

    curves: list[Curve]
    places: list[str]
    warnings: list[Caution]


def read_curves(content: bytes, options: CurveOptions) -> CurveFile:
    sheets = read_sheets(content, options.sheet)
    if sum(len(row.cells) for sheet in sheets for row in sheet.rows) > limits.CURVE_FILE_CELLS:
        raise over_limit(f"{limits.CURVE_FILE_CELLS:,} cells, where it holds curves")
    found = the_sheet_with("curves", sheets, headed_tables) or the_sheet_with("curves", sheets, bare_table)
    if not found:
        raise unreadable(
            "No curve was found. Send one point a row, under a header such as `Flow (gpm), Head (ft)`; or "
            "two bare columns, flow first, with `flow_unit` and `head_unit`."
        )
    sheet, tables, warnings = found
    if sum(len(table.rows) for table in tables) > limits.FILE_ROWS:
        raise too_many_rows()

    curves: list[tuple[Curve, Series]] = []
    left_out: dict[str, list[str]] = {"columns": [], "series": [], "rows": []}
    for table in tables:
        reader = SeriesReader(sheet, table, options.decimal, options.diameter_unit)
        kept = []
        for series in reader.series():
            # A title names a curve where it stands over one of several tables, or over a digitiser's X and Y.
            if len(tables) > 1 or series.is_digitised:
                series.names += table.notes[:1]
            if not table.header:  # with nothing but numbers to go by, the units come first
                _curve(series, table, sheet, options)
            if reason := _why_left_out(series, sheet):
                left_out["series"].append(f"{series}: {reason}")
            else:
                kept.append((_curve(series, table, sheet, options), series))
            if len(curves) + len(kept) + len(left_out["series"]) > limits.CURVE_FILE_SERIES:
                raise _too_many_curves()
        curves += _heads_before_pressures(kept, left_out["columns"])
        left_out["columns"] += map(str, reader.unused)
        left_out["rows"] += map(str, reader.skipped)
        if len(curves) > limits.CURVES:
            raise _too_many_curves()

    if not curves:
        seen = joined(
            left_out["series"][:10] or [f"column {name}" for name in left_out["columns"][:10]] or [""]
        )
        detail = f"{sheet.place()} holds no head curve. Left out: {seen.rstrip('.')}. Send head against flow."
        raise Refusal("not_a_head_curve", detail)
    warnings += [
        Caution(f"{what}_left_out", f"These {what} were not read as head curves: {_some(names)}.")
        for what, names in left_out.items()
        if names
    ]
    return CurveFile([curve for curve, _ in curves], [f"{sheet.place()}, {at}" for _, at in curves], warnings)


def _too_many_curves() -> Refusal:
    limit = f"{limits.CURVES} curves, among {limits.CURVE_FILE_SERIES} series"
    return over_limit(limit, "Send one pump's curves at a time.")


def _some(names: list[str]) -> str:
    more = len(names) - limits.FILE_COLUMNS
    return "; ".join(name.rstrip(".") for name in names[: limits.FILE_COLUMNS]) + (
        f"; {more} more" * (more > 0)
    )


def _why_left_out(series: Series, sheet: Sheet) -> str | None:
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
    if role in HEADS and not shape.is_head_curve:
        detail = f"{sheet.place()}, {series} is no head curve. {why_no_head_curve(shape)} Check its points."
        raise Refusal("not_a_head_curve", detail)
    if not shape.is_head_curve:
        return why_no_head_curve(shape)
    if role is None and max(series.points)[1] > shape.first_head:
        return "it ends higher than it starts, as power or NPSH does. If it is a head, name it so."
    return None


def _curve(series: Series, table: Table, sheet: Sheet, options: CurveOptions) -> Curve:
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


def _heads_before_pressures(
    kept: list[tuple[Curve, Series]], unused: list[str]
) -> list[tuple[Curve, Series]]:
    """Where one curve is given both ways, the head wins: a pressure depends on the test liquid."""

    def identity(curve: Curve, series: Series) -> object:
        return curve.impeller_diameter, curve.speed, series.group

    as_heads = {identity(*each) for each in kept if each[0].head_unit in LENGTH}
    curves = []
    for curve, series in kept:
        if curve.head_unit in LENGTH or identity(curve, series) not in as_heads:
            curves.append((curve, series))
        elif str(series.head) not in unused:
            unused.append(str(series.head))
    return curves
