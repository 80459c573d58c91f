"""A case's inputs in words, as they were sent."""

import json
from collections.abc import Iterator
from typing import Any

from deadhead.method.basis import describe
from deadhead.method.discharge import Case
from deadhead.method.pump import Pump

LINE = 96  # characters of JSON


def input_groups(case: Case) -> list[tuple[str, list[tuple[str, str]]]]:
    """Equipment has a table of its own."""
    suction, vessel, relief = case.suction, case.suction.relief, case.discharge_relief
    groups: list[tuple[str, list[tuple[str, object]]]] = [
        ("Pump", list(_pump(case.pump))),
        ("Liquid", [("Specific gravity", case.fluid.specific_gravity), ("Density", case.fluid.density)]),
        (
            "Suction",
            [
                ("Source pressure", suction.pressure),
                ("Relieving vessel's MAWP", vessel and vessel.mawp),
                ("Relief case", vessel and vessel.case and vessel.case.replace("_", " ")),
                ("Accumulation (%)", vessel and vessel.accumulation_percent),
                ("Liquid height", suction.liquid_height or "none stated"),
                ("Atmospheric pressure", case.atmospheric_pressure),
            ],
        ),
        *((f"Booster {number}", list(_pump(booster))) for number, booster in enumerate(suction.boosters, 1)),
    ]
    if relief:
        rows: list[tuple[str, object]] = [("Relieving pressure", relief.relieving_pressure)]
        groups.append(("Relief device", [*rows, ("Elevation", relief.elevation or "none stated")]))
    return [
        (
            title,
            [(name, f"{v:.10g}" if isinstance(v, float) else str(v)) for name, v in rows if v is not None],
        )
        for title, rows in groups
    ]


def _pump(pump: Pump) -> Iterator[tuple[str, object]]:
    yield "Tag", pump.tag
    for number, curve in enumerate(pump.curves, 1):
        shape = curve.shape
        span = (
            f"{len(curve.points)} points, {shape.first_flow:.6g} to {shape.last_flow:.6g} {curve.flow_unit}"
        )
        peak = f"highest head {shape.highest_head:.6g} {curve.head_unit}"
        yield f"Curve {number}", "; ".join(filter(None, [describe(curve), span, peak]))
    yield "Shut-off head", pump.shutoff and pump.shutoff.head
    yield "Rated head", pump.rated and pump.rated.head
    yield "Shut-off ratio", pump.rated and pump.rated.shutoff_ratio
    if data := pump.shutoff or pump.rated:
        yield "Impeller of the data", data.impeller_diameter
        yield "Speed of the data", data.speed
    yield "Installed impeller", pump.impeller_diameter
    yield "Highest speed", pump.speed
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
