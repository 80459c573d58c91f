"""Headroom: how far each input may go, changed alone, with every item still within its MAWP."""

from typing import NamedTuple

from deadhead.method.basis import Basis
from deadhead.method.compare import above, below
from deadhead.method.equipment import Assessment
from deadhead.method.fluid import LIGHTEST, Gradient
from deadhead.method.impeller_limit import largest_impeller
from deadhead.method.pump import Pump
from deadhead.method.speed_limit import highest_speed
from deadhead.method.steps import Working
from deadhead.method.suction import SuctionPressure, below_vacuum
from deadhead.method.units import NO_UNIT, Quantity, express, total

NONE_WOULD_DO = ". No physical value would do"


class Headroom(NamedTuple):
    """Each is None where no physical value would do; speed and diameter also where the data state none."""

    source_pressure: Quantity | None
    specific_gravity: float | None
    shutoff_head: Quantity | None
    speed: Quantity | None
    data_head: Quantity | None = None
    impeller_diameter: Quantity | None = None


def headroom(
    items: tuple[Assessment, ...],
    pump: Pump,
    basis: Basis,
    head: float,
    suction: SuctionPressure,
    gradient: Gradient,
    working: Working,
) -> Headroom:
    tightest = min(items, key=lambda item: item.discharge_at_mawp.value)
    allowed = working.step(
        "allowable_discharge_pressure",
        f"Highest discharge pressure with every item within MAWP, set by {tightest.tag}: "
        "MAWP + elevation as pressure",
        f"{tightest.mawp} + {gradient.times(tightest.elevation.si)}",
        tightest.discharge_at_mawp.si,
        working.units.level,
    )
    rise = suction.liquid + suction.boosters + gradient.pressure(head)
    source = _source_pressure(allowed, rise, suction, working)
    specific_gravity = _specific_gravity(items, rise, suction.source, gradient, working)
    most_head = _shutoff_head(allowed, suction, gradient, working)
    if not most_head:
        return Headroom(source, specific_gravity, None, None)
    data_head = _data_head(basis, head, most_head.si, working)
    speed = highest_speed(pump, basis, head, most_head.si, working)
    return Headroom(
        source, specific_gravity, most_head, speed, data_head, largest_impeller(pump, most_head.si, working)
    )


def _source_pressure(
    allowed: float, rise: float, suction: SuctionPressure, working: Working
) -> Quantity | None:
    source = total(allowed, -rise)
    physical = not below_vacuum(source + min(suction.liquid, 0), working)
    working.step(
        "headroom_source_pressure",
        "Highest source pressure: that, less what the liquid height and the pumps add"
        + ("" if physical else NONE_WOULD_DO),
        f"{working.level(allowed)} − {working.pressure(rise)}",
        source,
        working.units.level,
    )
    return express(source, working.units.level) if physical else None


def _specific_gravity(
    items: tuple[Assessment, ...], rise: float, source: float, gradient: Gradient, working: Working
) -> float | None:
    """All that an item sees above the source pressure is a column of liquid, and so varies with SG."""
    today = gradient.specific_gravity
    columns = [(item, total(rise, -gradient.pressure(item.elevation.si))) for item in items]
    limits = [(today * (item.mawp.si - source) / column, item) for item, column in columns if column > 0]
    if not limits:
        return None  # every item stands above the liquid's reach, so no SG is the highest
    most, tightest = min(limits, key=lambda limit: limit[0])
    # An item above the liquid's reach sees less of a heavier liquid, so it may need more than `most`.
    physical = not below(most, LIGHTEST) and not any(
        above(source + column * most / today, item.mawp.si) for item, column in columns if column <= 0
    )
    working.step(
        "headroom_specific_gravity",
        f"Highest specific gravity, set by {tightest.tag}: SG × (MAWP − source pressure) / (what the liquid "
        "height and the pumps add − elevation as pressure)" + ("" if physical else NONE_WOULD_DO),
        f"{today:.10g} × ({tightest.mawp} − {working.level(source)}) / "
        f"({working.pressure(rise)} − {gradient.times(tightest.elevation.si)})",
        most,
        NO_UNIT,
    )
    return most if physical else None


def _shutoff_head(
    allowed: float, suction: SuctionPressure, gradient: Gradient, working: Working
) -> Quantity | None:
    head = gradient.head(total(allowed, -suction.total))
    working.step(
        "headroom_shutoff_head",
        "Highest shut-off head: (highest discharge pressure − suction pressure) as head"
        + ("" if head > 0 else NONE_WOULD_DO),
        f"({working.level(allowed)} − {working.level(suction.total)}) / {gradient}",
        head,
        working.units.length,
    )
    return express(head, working.units.length) if head > 0 else None


def _data_head(basis: Basis, head: float, most_head: float, working: Working) -> Quantity | None:
    """Every allowance and factor is in proportion to the head that the data state. A reading error is not."""
    stated, error, unit = basis.stated_head, basis.reading_error, working.units.length
    ratio = f"{working.head(most_head)} / {working.head(head)}"
    description = "Highest head that the head data may state: theirs × highest shut-off head / shut-off head"
    if error:
        description += ", allowing for the reading error"
        read, margin = working.head(basis.head), working.head(error)
        ratio = f"({read} × {ratio} − {margin}) / ({read} − {margin})"
    most = stated * (basis.head * most_head / head - error) / (basis.head - error)
    description += "" if most > 0 else NONE_WOULD_DO
    working.step("headroom_data_head", description, f"{working.head(stated)} × {ratio}", most, unit)
    return express(most, unit) if most > 0 else None
