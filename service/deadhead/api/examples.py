"""The contract's example requests. The tests run each one."""

from typing import Any


def _quantity(value: float, unit: str) -> dict[str, Any]:
    return {"value": value, "unit": unit}


def _curve(inches: float, heads: list[int]) -> dict[str, Any]:
    return {
        "impeller_diameter": _quantity(inches, "in"),
        "speed": _quantity(1750, "rpm"),
        "flow_unit": "gpm",
        "head_unit": "ft",
        "points": [[100 * index, head] for index, head in enumerate(heads)],
    }


ILLUSTRATIVE = "Only the curves' heads at zero flow are reference data; the other points are illustrative."
WATER = {"specific_gravity": 1}
CURVE_PUMP = {
    "tag": "P-101",
    "curves": [_curve(9, [80, 79, 76, 70, 61, 48]), _curve(9.5, [90, 89, 86, 80, 72, 60])],
    "impeller_diameter": _quantity(9, "in"),
}
REFERENCE = {
    "pump": {"shutoff": {"head": _quantity(80, "ft")}},
    "fluid": WATER,
    "suction": {"pressure": _quantity(35, "psig")},
}
OVERFILL = {
    "id": "tower overfill",
    "pump": {"shutoff": {"head": _quantity(250, "ft")}},
    "fluid": {"specific_gravity": 0.72},
    "suction": {
        "relief": {"mawp": _quantity(150, "psig"), "case": "single_device"},
        "liquid_height": _quantity(95, "ft"),
    },
}
RELIEVED = REFERENCE | {
    "id": "P-101 blocked outlet",
    "pump": CURVE_PUMP,
    "equipment": [
        {"tag": "P-101 casing", "mawp": _quantity(275, "psig")},
        {"tag": "F-102", "mawp": _quantity(60, "psig"), "elevation": _quantity(-5, "ft")},
    ],
    "discharge_relief": {"relieving_pressure": _quantity(63, "psig")},
}

CASES = {
    "reference": {"summary": "The reference pump: 69.64 psig", "value": REFERENCE},
    "equipment": {
        "summary": "Curves, equipment and a relief flow",
        "description": ILLUSTRATIVE,
        "value": RELIEVED,
    },
    "overfill": {"summary": "A tower overfill: the suction vessel is relieving", "value": OVERFILL},
}
PUMPS = {
    "curves": {
        "summary": "The reference pump from its curves: 80 ft, 34.64 psi",
        "description": ILLUSTRATIVE,
        "value": {"pump": CURVE_PUMP, "fluid": WATER},
    },
    "rated": {
        "summary": "An estimate from the rated head",
        "value": {"pump": {"rated": {"head": _quantity(52.5, "m"), "shutoff_ratio": 1.4}}},
    },
}
COLUMNS = {
    "head": {"summary": "80 ft of water", "value": {"head": _quantity(80, "ft"), "fluid": WATER}},
    "pressure": {
        "summary": "3 bar of a light liquid",
        "value": {"pressure": _quantity(3, "bar"), "fluid": {"density": _quantity(800, "kg/m3")}},
    },
}
STUDY = {
    "base": REFERENCE | {"id": "P-101", "equipment": [{"tag": "E-103", "mawp": _quantity(75, "psig")}]},
    "scenarios": [
        {"name": "9.5 in impeller", "pump": {"shutoff": {"head": _quantity(90, "ft")}}},
        {
            "name": "turbine at its trip",
            "pump": {"shutoff": {"head": _quantity(80, "ft")}, "overspeed_percent": 10},
        },
        {
            "name": "drum full",
            "suction": {"pressure": _quantity(35, "psig"), "liquid_height": _quantity(8, "ft")},
        },
    ],
}
STUDIES = {"three": {"summary": "A larger impeller, an overspeed and a full drum", "value": STUDY}}


def _axis(unit: str, ticks: dict[float, list[int]]) -> dict[str, Any]:
    return {"unit": unit, "ticks": [{"at": at, "value": value} for value, at in ticks.items()]}


HEAD_AXIS = _axis("ft", {0: [60, 520], 50: [60, 320], 100: [60, 120]})
TRACINGS = {
    "curve": {
        "summary": "Three points along a curve",
        "value": {
            "head_axis": HEAD_AXIS,
            "flow_axis": _axis("gpm", {0: [60, 520], 500: [660, 520]}),
            "points": [[60, 200], [300, 216], [540, 276]],
        },
    },
    "shutoff": {"summary": "One point: 80 ft", "value": {"head_axis": HEAD_AXIS, "points": [[60, 200]]}},
}
BATCHES = {"two": {"summary": "Two cases", "value": {"cases": [{"id": "P-101"} | REFERENCE, OVERFILL]}}}
CURVE_FILE = "Flow (gpm),9 in head (ft),9.5 in head (ft)\n0,80,90\n200,76,86\n400,61,72\n"
REGISTER_FILE = (
    "Tag,Service,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)\n"
    "P-101,Wash water,80,1,35,150\n"
    "P-205,Caustic,310,1.53,12,150\n"
)
