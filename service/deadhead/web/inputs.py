"""A case's inputs in words, and what a scenario changes in them."""

from collections.abc import Iterator
from typing import NamedTuple

from deadhead.method.curve import Curve
from deadhead.method.discharge import Case
from deadhead.method.pump import Pump
from deadhead.method.source import Source
from deadhead.method.units import Quantity
from deadhead.web.rounding import number, places_at, significant, stated

NONE = "none stated"
MOST_POINTS = 48  # that are printed of one curve
FIRST_POINTS = 12  # of a longer curve: the shut-off head is read from the lowest flows
POINT_DIGITS = 5  # of a curve's largest flow, and of its largest head

Rows = list[tuple[str, object]]


class Group(NamedTuple):
    """The inputs under one heading, each with its name. One that was left out has no row."""

    title: str
    rows: Rows

    @property
    def in_words(self) -> list[tuple[str, str]]:
        return [(name, _in_words(value)) for name, value in self.rows]


class PrintedCurve(NamedTuple):
    """The points of one curve as they are printed, which may be fewer than it has."""

    name: str
    curve: Curve
    points: list[tuple[str, str]]


def describe(curve: Curve) -> str:
    """Return a curve's label, impeller and speed, as far as it has them."""
    return ", ".join(_in_words(part) for part in (curve.label, curve.impeller_diameter, curve.speed) if part)


def pumps_of(case: Case) -> list[tuple[str, Pump]]:
    """Return the pump and its boosters, each with the name that it has on the sheet."""
    return [("Pump", case.pump), *((f"Booster {n}", each) for n, each in enumerate(case.suction.boosters, 1))]


def input_groups(case: Case) -> list[Group]:
    """Return the inputs, but for the equipment and the sources, which have tables of their own."""
    suction, vessel, fluid = case.suction, case.suction.relief, case.fluid
    pump, *boosters = (Group(name, list(_pump_rows(each))) for name, each in pumps_of(case))
    liquid_rows: Rows = [
        ("Specific gravity", fluid.specific_gravity),
        ("Density", fluid.density),
        ("API gravity", fluid.api_gravity),
    ]
    suction_rows: Rows = [
        ("Source pressure", suction.pressure),
        ("Relieving vessel's MAWP", vessel and vessel.mawp),
        ("Relief case", vessel and vessel.case and vessel.case.replace("_", " ")),
        ("Accumulation (%)", vessel and vessel.accumulation_percent),
        ("Liquid height", suction.liquid_height or NONE),
        ("Atmospheric pressure", case.atmospheric_pressure),
    ]
    groups = [pump, Group("Liquid", liquid_rows), Group("Suction", suction_rows), *boosters]
    if relief := case.discharge_relief:
        relief_rows: Rows = [
            ("Relieving pressure", relief.relieving_pressure),
            ("Elevation", relief.elevation or NONE),
            ("Pumps running", relief.pumps_running),
        ]
        groups.append(Group("Relief device", relief_rows))
    if heating := case.heating:
        heating_rows: Rows = [
            ("Power at shut-off", heating.shutoff_power),
            ("Specific heat", heating.specific_heat),
            ("Allowed rise", heating.allowed_rise),
            ("Liquid volume", heating.liquid_volume),
        ]
        groups.append(Group("Heating", heating_rows))
    return [Group(title, [row for row in rows if row[1] is not None]) for title, rows in groups]


def _pump_rows(pump: Pump) -> Iterator[tuple[str, object]]:
    yield "Tag", pump.tag
    yield "Type", pump.type
    for count, curve in enumerate(pump.curves, 1):
        yield f"Curve {count}", curve
    yield "Shut-off head", pump.shutoff and pump.shutoff.head
    if pump.shutoff and pump.shutoff.reading_error:
        yield "Reading error", Quantity(pump.shutoff.reading_error, pump.shutoff.head.unit)
    yield "Rated head", pump.rated and pump.rated.head
    yield "Shut-off ratio", pump.rated and pump.rated.shutoff_ratio
    if data := pump.shutoff or pump.rated:
        yield "SG it was measured on", data.specific_gravity
        yield "Impeller of the data", data.impeller_diameter
        yield "Speed of the data", data.speed
    yield "Installed impeller", pump.impeller_diameter
    yield "Highest speed", pump.speed
    yield "Overspeed (%)", pump.overspeed_percent
    yield "Stage multiplier", pump.stage_multiplier
    yield "Head tolerance (%)", pump.head_tolerance_percent


def _in_words(value: object) -> str:
    match value:
        case Quantity():
            return stated(value)
        case float():
            return significant(value)
        case Curve():
            return "; ".join(filter(None, _curve_facts(value)))
        case Source():
            return ", ".join(filter(None, (value.document, value.location))) or "not named"
    return str(value)


def _curve_facts(curve: Curve) -> Iterator[str]:
    yield describe(curve)
    yield f"{len(curve.points)} points"
    yield f"highest head {stated(Quantity(curve.shape.highest_head, curve.head_unit))}"
    if curve.specific_gravity:
        yield f"measured on SG {significant(curve.specific_gravity)}"
    if curve.reading_error:
        yield f"reading error {stated(Quantity(curve.reading_error, curve.head_unit))}"


def printed_curves(case: Case) -> list[PrintedCurve]:
    """Return the points of every curve of the pump and its boosters."""
    return [
        PrintedCurve(f"{name}, curve {count}", curve, _printed_points(curve))
        for name, pump in pumps_of(case)
        for count, curve in enumerate(pump.curves, 1)
    ]


def _printed_points(curve: Curve) -> list[tuple[str, str]]:
    """Of a long curve, return the first points, the highest, and an even choice of the others."""
    points = sorted(curve.points)
    if len(points) > MOST_POINTS:
        others = MOST_POINTS - FIRST_POINTS - 1
        stride = (len(points) - FIRST_POINTS) / others
        chosen = {*range(FIRST_POINTS), *(FIRST_POINTS - 1 + round(stride * n) for n in range(1, others + 1))}
        chosen.add(max(range(len(points)), key=lambda index: points[index][1]))
        points = [points[index] for index in sorted(chosen)]
    flow_places = places_at(curve.shape.last_flow, POINT_DIGITS)
    head_places = places_at(curve.shape.highest_head, POINT_DIGITS)
    return [(number(flow, flow_places), number(head, head_places)) for flow, head in points]


def differences(base: Case, case: Case) -> list[str]:
    """Return a line for each input of a scenario's case that is not as it is in the base."""
    old, new = _named_inputs(base), _named_inputs(case)
    lines = []
    for name in new | old:
        if old.get(name) != new.get(name):
            before, now = (_in_words(inputs.get(name, "none")) for inputs in (old, new))
            lines.append(f"{name}: {now} (base: {before})" if now != before else f"{name}: changed in detail")
    return lines


def _named_inputs(case: Case) -> dict[str, object]:
    """Return every input that can change the answer, under a name that says which part it belongs to."""
    groups = input_groups(case)
    for item in case.equipment:
        rows: Rows = [("MAWP", item.mawp), ("Elevation", item.elevation)]
        groups.append(Group(f"Item {item.tag}", [*rows, ("Hydrotest", item.hydrotest_pressure)]))
    for name, pump in pumps_of(case):
        if data := pump.shutoff or pump.rated:
            groups.append(Group(name, [("Source of the head", data.source)]))
    groups.append(Group("Case", [("Source", case.source)]))
    return {
        name if title in ("Pump", "Liquid", "Suction") else f"{title}, {_within_sentence(name)}": value
        for title, rows in groups
        for name, value in rows
        if value is not None and value is not NONE and name != "Type"
    }


def _within_sentence(name: str) -> str:
    return name if name[:2].isupper() else name[0].lower() + name[1:]


def left_out(base: Case, pointer: str) -> str:
    """Return in words what a pointer of a scenario's `without` names in the base."""
    tags_in: dict[str, list[str | None]] = {
        "equipment": [item.tag for item in base.equipment],
        "boosters": [booster.tag for booster in base.suction.boosters],
    }
    words: list[str] = []
    for part in pointer.split("/")[1:]:
        name = part.replace("~1", "/").replace("~0", "~")
        tags = tags_in.pop(words[-1], []) if words else []
        by_index = {str(index): tag or f"number {index + 1}" for index, tag in enumerate(tags)}
        words.append(name if name in tags else by_index.get(name, name.replace("_", " ")))
    return ", ".join(words)
