"""What a scenario loses when it replaces a whole part of the base.

Only an input whose loss could hide a higher pressure, a greater relief flow or a lower rating counts.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from deadhead.method.basis import curve_name
from deadhead.method.compare import below
from deadhead.method.discharge import Case
from deadhead.method.equipment import Equipment
from deadhead.method.findings import in_doubt
from deadhead.method.pump import HeadData, Pump
from deadhead.method.relief import DischargeRelief
from deadhead.method.suction import Suction, source_pressure
from deadhead.method.units import Quantity


class Dropped(NamedTuple):
    """An input of the base: a JSON Pointer to it, and its name for a message."""

    pointer: str
    name: str


def dropped_inputs(base: Case, case: Case, replaced: Mapping[str, Any]) -> Iterator[Dropped]:
    """Yield what the base has and `case` lacks, in the parts that are named in `replaced`."""
    if "pump" in replaced:
        yield from _of_pump(base.pump, case.pump, "/pump", "the pump's")
    if "suction" in replaced:
        yield from _of_suction(base, case)
        yield from _of_boosters(base.suction, case.suction)
    if "equipment" in replaced:
        yield from _of_equipment(base.equipment, case.equipment)
    if "discharge_relief" in replaced and base.discharge_relief and case.discharge_relief:
        yield from _of_relief(base.discharge_relief, case.discharge_relief)


def _of_pump(old: Pump, new: Pump, at: str, whose: str) -> Iterator[Dropped]:
    if (old.stage_multiplier or 1) > 1 and new.stage_multiplier is None:
        yield Dropped(f"{at}/stage_multiplier", f"{whose} stage multiplier of {old.stage_multiplier}")
    for field, name in (("head_tolerance_percent", "head tolerance"), ("overspeed_percent", "overspeed")):
        if (percent := getattr(old, field)) and getattr(new, field) is None:
            yield Dropped(f"{at}/{field}", f"{whose} {name} of {percent:.4g}%")
    for field in ("speed", "impeller_diameter"):
        stated: Quantity | None = getattr(old, field)
        if stated and not getattr(new, field) and not _data_reach(new, field, stated):
            yield Dropped(f"{at}/{field}", f"{whose} {field.replace('_', ' ')} of {stated.brief}")
    yield from _of_head_data(old, new, at, whose)


def _data_reach(pump: Pump, field: str, wanted: Quantity) -> bool:
    """Return whether the head data, as they stand, are for at least this speed or diameter."""
    stated = (getattr(data, field) for data in pump.head_data)
    return any(each and not below(each.si, wanted.si) for each in stated)


def _of_head_data(old: Pump, new: Pump, at: str, whose: str) -> Iterator[Dropped]:
    """New head data are a change. The same data without their error, doubts or higher curves are a loss."""
    kept = {_numbers(data): data for data in new.head_data}
    only_old_curves = bool(new.curves) and kept.keys() <= {_numbers(curve) for curve in old.curves}
    for index, data in enumerate(old.head_data):
        pointer = f"{at}/curves/{index}" if old.curves else f"{at}/{'shutoff' if old.shutoff else 'rated'}"
        if same := kept.get(_numbers(data)):
            if getattr(data, "reading_error", None) and getattr(same, "reading_error", 0) is None:
                yield Dropped(f"{pointer}/reading_error", f"the reading error of {whose} head")
            if data.source and in_doubt(data.source.warnings) and not (same.source and same.source.warnings):
                yield Dropped(f"{pointer}/source", f"the warnings that came with {whose} head data")
        elif only_old_curves and old.curves[index].peak > max(curve.peak for curve in new.curves):
            yield Dropped(pointer, f"{whose} {curve_name(index + 1, old.curves[index])}")


def _numbers(data: HeadData) -> HeadData:
    """Return head data without what is said about them, so that a copy can be recognised."""
    said: dict[str, Any] = {name: None for name in ("source", "reading_error", "label") if name in vars(data)}
    return replace(data, **said)


def _of_suction(base: Case, case: Case) -> Iterator[Dropped]:
    old, new = base.suction, case.suction
    if old.liquid_height and old.liquid_height.value > 0 and not new.liquid_height:
        yield Dropped("/suction/liquid_height", f"the liquid height of {old.liquid_height.brief}")
    source, atmosphere = source_pressure(new, case.atmospheric_pressure), base.atmospheric_pressure
    if (
        old.relief
        and not new.relief
        and below(source, source_pressure(Suction(None, old.relief), atmosphere))
    ):
        yield Dropped("/suction/relief", "the relieving suction vessel")
    if (
        old.pressure
        and not new.pressure
        and below(source, source_pressure(Suction(old.pressure), atmosphere))
    ):
        yield Dropped("/suction/pressure", f"the suction pressure of {old.pressure.brief}")


def _of_boosters(old: Suction, new: Suction) -> Iterator[Dropped]:
    """Boosters are paired by tag, or by being alike. The rest are paired in order, unless both have tags."""
    unpaired, left = dict(enumerate(old.boosters)), list(new.boosters)
    pairs: dict[int, Pump] = {}
    for index, booster in enumerate(old.boosters):
        same = (each for each in left if each == booster or (each.tag and each.tag == booster.tag))
        if twin := next(same, None):
            pairs[index] = twin
            left.remove(twin)
            del unpaired[index]
    for index, booster in unpaired.items():
        if twin := next((each for each in left if not (each.tag and booster.tag)), None):
            pairs[index] = twin
            left.remove(twin)
    for index, booster in enumerate(old.boosters):
        pointer, name = f"/suction/boosters/{index}", f"booster {booster.tag or index + 1}"
        if index in pairs:
            yield from _of_pump(booster, pairs[index], pointer, f"{name}'s")
        else:
            yield Dropped(pointer, name)


def _of_equipment(old: tuple[Equipment, ...], new: tuple[Equipment, ...]) -> Iterator[Dropped]:
    by_tag = {item.tag: item for item in new}
    for index, item in enumerate(old):
        if item.tag not in by_tag:
            yield Dropped(f"/equipment/{index}", f"the item {item.tag}")
        elif item.elevation and item.elevation.value < 0 and not by_tag[item.tag].elevation:
            yield Dropped(f"/equipment/{index}/elevation", f"the elevation of {item.tag}, below the pump")


def _of_relief(old: DischargeRelief, new: DischargeRelief) -> Iterator[Dropped]:
    if (old.pumps_running or 1) > 1 and new.pumps_running is None:
        yield Dropped("/discharge_relief/pumps_running", f"the {old.pumps_running} pumps that are running")
    if old.elevation and old.elevation.value < 0 and not new.elevation:
        yield Dropped("/discharge_relief/elevation", "the relief device's elevation, below the pump")
