"""A case's inputs in words, as they were sent."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from deadhead.method.basis import describe
from deadhead.method.discharge import Case
from deadhead.method.pump import Pump
from deadhead.method.units import Quantity

NONE = "none stated"
LINE = 96  # characters of JSON


Rows = list[tuple[str, object]]


def input_groups(case: Case) -> list[tuple[str, list[tuple[str, str]]]]:
    """Equipment has a table of its own."""
    suction, vessel, fluid = case.suction, case.suction.relief, case.fluid
    groups: list[tuple[str, Rows]] = [
        ("Pump", list(_pump(case.pump))),
        (
            "Liquid",
            [
                ("Specific gravity", fluid.specific_gravity),
                ("Density", fluid.density),
                ("API gravity", fluid.api_gravity),
            ],
        ),
        (
            "Suction",
            [
                ("Source pressure", suction.pressure),
                ("Relieving vessel's MAWP", vessel and vessel.mawp),
                ("Relief case", vessel and vessel.case and vessel.case.replace("_", " ")),
                ("Accumulation (%)", vessel and vessel.accumulation_percent),
                ("Liquid height", suction.liquid_height or NONE),
                ("Atmospheric pressure", case.atmospheric_pressure),
            ],
        ),
        *((f"Booster {number}", list(_pump(booster))) for number, booster in enumerate(suction.boosters, 1)),
    ]
    if relief := case.discharge_relief:
        rows: Rows = [
            ("Relieving pressure", relief.relieving_pressure),
            ("Elevation", relief.elevation or NONE),
        ]
        groups.append(("Relief device", [*rows, ("Pumps running", relief.pumps_running)]))
    if heating := case.heating:
        rows = [("Power at shut-off", heating.shutoff_power), ("Specific heat", heating.specific_heat)]
        groups.append(
            (
                "Heating",
                [*rows, ("Allowed rise", heating.allowed_rise), ("Liquid volume", heating.liquid_volume)],
            )
        )
    return [(title, _in_words(rows)) for title, rows in groups]


def _in_words(rows: Rows) -> list[tuple[str, str]]:
    return [(name, f"{v:.10g}" if isinstance(v, float) else str(v)) for name, v in rows if v is not None]


def differences(base: Case, case: Case) -> list[str]:
    """Each input that is not the base's, in words."""

    def inputs(of: Case) -> dict[str, str]:
        groups, seen = input_groups(of), Counter[str]()
        for item in of.equipment:
            seen[item.tag] += 1
            rows: Rows = [
                ("MAWP", item.mawp),
                ("Elevation", item.elevation),
                ("Hydrotest", item.hydrotest_pressure),
            ]
            groups.append(
                (f"Item {item.tag}" + f" ({seen[item.tag]})" * (seen[item.tag] > 1), _in_words(rows))
            )
        return {
            name
            if title in ("Pump", "Liquid", "Suction")
            else f"{title}, {name if name.isupper() else name.lower()}": value
            for title, rows in groups
            for name, value in rows
            if value != NONE
        }

    old, new = inputs(base), inputs(case)
    said = [
        f"{name}: {value} (base: {old.get(name, 'none')})"
        for name, value in new.items()
        if old.get(name) != value
    ]
    said += [f"{name}: none (base: {value})" for name, value in old.items() if name not in new]
    pumps = zip((base.pump, *base.suction.boosters), (case.pump, *case.suction.boosters), strict=False)
    if any(a.curves != b.curves for a, b in pumps) and not any("curve " in each.lower() for each in said):
        said.append("Other points on a curve")
    return said


def _pump(pump: Pump) -> Iterator[tuple[str, object]]:
    yield "Tag", pump.tag
    for number, curve in enumerate(pump.curves, 1):
        shape = curve.shape
        span = (
            f"{len(curve.points)} points, {shape.first_flow:.6g} to {shape.last_flow:.6g} {curve.flow_unit}"
        )
        peak = f"highest head {shape.highest_head:.6g} {curve.head_unit}"
        liquid = curve.specific_gravity and f"measured on SG {curve.specific_gravity:.10g}"
        error = curve.reading_error and f"reading error {curve.reading_error:.6g} {curve.head_unit}"
        yield (
            f"Curve {number}",
            "; ".join(
                each
                for each in (describe(curve), span, peak, liquid, error)
                if isinstance(each, str) and each
            ),
        )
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


def request_text(value: Any, indent: str = "") -> str:
    """JSON in as few lines as read well.

    >>> print(request_text({"head": {"value": 80, "unit": "ft"}}))
    {"head": {"value": 80, "unit": "ft"}}
    """
    line = json.dumps(value, ensure_ascii=False)
    if len(indent + line) <= LINE or not (isinstance(value, dict) or line.startswith("[{")):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        members = [f"{inner}{json.dumps(key)}: {request_text(each, inner)}" for key, each in value.items()]
    else:
        members = [inner + request_text(each, inner) for each in value]
    return f"{line[0]}\n" + ",\n".join(members) + f"\n{indent}{line[-1]}"
