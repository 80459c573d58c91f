"""What each item on the discharge side sees, against its rating."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.method.compare import above, equal
from deadhead.method.fluid import Gradient
from deadhead.method.steps import Working
from deadhead.method.units import NO_UNIT, Quantity, express, total

VERDICTS = WITHIN_MAWP, EXCEEDS_MAWP, EXCEEDS_HYDROTEST = "within_mawp", "exceeds_mawp", "exceeds_hydrotest"


@dataclass(frozen=True)
class Equipment:
    tag: str
    mawp: Quantity
    elevation: Quantity | None = None
    hydrotest_pressure: Quantity | None = None


class Assessment(NamedTuple):
    """One item's pressure at its own elevation, and its verdict."""

    tag: str
    pressure: Quantity
    mawp: Quantity
    margin: Quantity
    ratio: float
    verdict: str
    elevation: Quantity
    hydrotest_pressure: Quantity | None
    discharge_at_mawp: Quantity  # the pressure at the pump that puts this item at its MAWP


def assess(
    item: Equipment, number: int, discharge: float, gradient: Gradient, working: Working
) -> Assessment:
    """pressure = discharge − elevation as pressure; margin = MAWP − pressure; ratio = pressure / MAWP."""
    working = working.about(f"equipment_{number}", item.tag)
    units = working.units
    mawp = working.take_level("mawp", "MAWP", item.mawp)
    hydrotest = None
    if item.hydrotest_pressure:
        hydrotest = working.take_level("hydrotest_pressure", "Hydrotest pressure", item.hydrotest_pressure)

    elevation, formula = 0.0, working.level(discharge)
    description = "Pressure, at the pump centreline (no elevation stated)"
    if item.elevation:
        elevation = working.take_length("elevation", "Elevation", item.elevation)
        description = "Pressure: discharge pressure − elevation as pressure"
        formula += f" − {gradient.times(elevation)}"
    pressure = total(discharge, -gradient.pressure(elevation))
    if pressure < 0:
        working.warn(
            "equipment_above_reach",
            "The pump cannot hold a pressure above atmospheric at this elevation, so zero gauge is reported. "
            "Check the elevation, which is measured from the pump centreline.",
        )
        pressure, formula = 0.0, f"max(0, {formula})"
    working.step("pressure", description, formula, pressure, units.level)

    seen, rating = working.level(pressure), working.level(mawp)
    margin, description, formula = mawp - pressure, "Margin: MAWP − pressure", f"{rating} − {seen}"
    if equal(mawp, pressure):
        margin, description, formula = (
            0.0,
            "Margin: none, as the pressure equals the MAWP",
            f"{rating} − {rating}",
        )
    working.step("margin", description, formula, margin, units.pressure)
    ratio = working.step("ratio", "Ratio: pressure / MAWP", f"{seen} / {rating}", pressure / mawp, NO_UNIT)

    verdict = WITHIN_MAWP
    if above(pressure, mawp):
        verdict = EXCEEDS_HYDROTEST if hydrotest is not None and above(pressure, hydrotest) else EXCEEDS_MAWP
    return Assessment(
        item.tag,
        express(pressure, units.level),
        express(mawp, units.level),
        express(margin, units.pressure),
        ratio,
        verdict,
        express(elevation, units.length),
        None if hydrotest is None else express(hydrotest, units.level),
        express(mawp + gradient.pressure(elevation), units.level),
    )


def governing(items: tuple[Assessment, ...]) -> Assessment:
    """The item with the highest ratio; of equals, the first."""
    highest = max(item.ratio for item in items)
    equals = [item for item in items if equal(item.ratio, highest)]
    return max(equals, key=lambda item: item.verdict != WITHIN_MAWP)


def worst_verdict(items: tuple[Assessment, ...]) -> str:
    return max((item.verdict for item in items), key=VERDICTS.index)
