"""Suction pressure: source + liquid height + the deadhead pressure of each booster."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.method.basis import choose_basis
from deadhead.method.compare import above, below
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Gradient
from deadhead.method.pump import Pump
from deadhead.method.shutoff import deadhead_pressure, estimated_head, shutoff_head
from deadhead.method.steps import Working
from deadhead.method.units import PSI, Quantity, Units, atmospheric, express, gauge, total

# Above MAWP: the greater of a percentage and a floor in psi.
ACCUMULATION = {"single_device": (10, 3), "multiple_devices": (16, 4), "fire": (21, 0)}
LEAST_CODE_MAWP = 15 * PSI  # these figures do not cover vessels rated lower


@dataclass(frozen=True)
class VesselRelief:
    """A suction vessel that is relieving. Has exactly one of `case` and `accumulation_percent`."""

    mawp: Quantity
    case: str | None = None
    accumulation_percent: float | None = None


@dataclass(frozen=True)
class Suction:
    """Has `pressure`, `relief` or both. With both, the higher governs."""

    pressure: Quantity | None = None
    relief: VesselRelief | None = None
    liquid_height: Quantity | None = None
    boosters: tuple[Pump, ...] = ()

    @property
    def stated_level(self) -> Quantity:
        level = self.pressure or (self.relief.mawp if self.relief else None)
        assert level is not None
        return level


class SuctionPressure(NamedTuple):
    """The suction pressure and its parts, in Pa."""

    source: float
    liquid: float
    boosters: float
    total: float
    estimates: tuple[tuple[float, float], ...] = ()  # each booster's head, and its `estimated_head`


def suction_pressure(suction: Suction, gradient: Gradient, working: Working) -> SuctionPressure:
    source = _source(suction, working)
    description, formula = "Suction pressure: source", working.level(source)

    liquid = 0.0
    if suction.liquid_height:
        height = working.take_length("liquid_height", "Liquid height", suction.liquid_height)
        liquid = working.step(
            "liquid_pressure",
            f"Liquid height above the pump, as pressure: {gradient.rule}",
            gradient.times(height),
            gradient.pressure(height),
            working.units.pressure,
        )
        refuse_vacuum(source + liquid, "The source pressure less the lift", working, "/suction/liquid_height")
        description += " + liquid height"
        formula += f" + {working.pressure(liquid)}"

    boosters, estimates = 0.0, []
    for index, booster in enumerate(suction.boosters):
        rise, heads = _booster_pressure(booster, index, gradient, working)
        estimates.append(heads)
        boosters += rise
        description += f" + booster {index + 1}"
        formula += f" + {working.pressure(rise)}"

    if not suction.liquid_height:
        description += " (no liquid height stated)"
    pressure = total(source, liquid + boosters)
    working.step("suction_pressure", description, formula, pressure, working.units.level)
    return SuctionPressure(source, liquid, boosters, pressure, tuple(estimates))


def source_pressure(suction: Suction, atmosphere: Quantity | None = None) -> float:
    """Return the stated or the relieving pressure, whichever is higher, in Pa gauge.

    >>> round(source_pressure(Suction(relief=VesselRelief(Quantity(50, "psig"), "fire"))) / PSI, 9)
    60.5
    """
    levels = [gauge(suction.pressure, atmosphere)] if suction.pressure else []
    if suction.relief:
        levels.append(
            _relieving_pressure(suction.relief, Working(Units("Pa", "Pag", "m", "m3/s"), atmosphere))
        )
    return max(levels)


def _source(suction: Suction, working: Working) -> float:
    """Write down the source pressure, and return it in Pa gauge."""
    if not suction.pressure:
        assert suction.relief
        return _relieving_pressure(suction.relief, working)
    id, name = (
        ("stated_pressure", "Stated pressure") if suction.relief else ("source_pressure", "Source pressure")
    )
    stated = working.take_level(id, name, suction.pressure, always=True)
    refuse_vacuum(stated, "The source pressure", working, "/suction/pressure")
    if not suction.relief:
        return stated
    relieving = _relieving_pressure(suction.relief, working, "vessel_pressure", "Relieving vessel's pressure")
    if above(stated, relieving):
        working.warn(
            "suction_above_relief",
            f"The stated suction pressure, {suction.pressure.brief}, is above the "
            f"{express(relieving, working.units.level).brief} at which the suction vessel relieves, so the "
            "stated pressure is used. They cannot both be right. Check both, and their units.",
        )
    return working.step(
        "source_pressure",
        "Source pressure: the higher of the stated pressure and the relieving vessel's",
        f"max({working.level(stated)}, {working.level(relieving)})",
        max(stated, relieving),
        working.units.level,
    )


def below_vacuum(level: float, working: Working) -> bool:
    return below(level, -atmospheric(working.atmosphere))


def refuse_vacuum(level: float, name: str, working: Working, pointer: str) -> None:
    if below_vacuum(level, working):
        raise Refusal(
            "below_vacuum",
            f"{name} is below absolute zero, at {express(level, working.units.level).brief}. Check its sign "
            "and unit, and whether it is gauge or absolute.",
            pointer,
        )


def _relieving_pressure(
    relief: VesselRelief, working: Working, id: str = "source_pressure", name: str = "Source pressure"
) -> float:
    """MAWP + accumulation. Accumulation is reckoned on the MAWP, not on the set pressure."""
    mawp = working.take_level("vessel_mawp", "Suction vessel's MAWP", relief.mawp)
    percent, floor, origin = relief.accumulation_percent or 0.0, 0.0, "as stated"
    if relief.case:
        if below(mawp, LEAST_CODE_MAWP):
            raise Refusal(
                "accumulation_unknown",
                "The accumulations of the relief cases hold for vessels of 15 psig and above, and this one's "
                f"MAWP is {relief.mawp.brief}. Give the accumulation that the vessel's own code allows.",
                "/suction/relief/case",
            )
        percent, floor_psi = ACCUMULATION[relief.case]
        floor, origin = floor_psi * PSI, f"for the {relief.case.replace('_', ' ')} case"
    working.check_percentage("The accumulation", percent)
    formula = f"{working.level(mawp)} × {percent:.10g} / 100"
    accumulation = working.step(
        "accumulation",
        f"Accumulation above the suction vessel's MAWP, {origin}",
        f"max({formula}, {working.pressure(floor)})" if floor else formula,
        max(mawp * percent / 100, floor),
        working.units.pressure,
    )
    return working.step(
        id,
        f"{name}: MAWP + accumulation",
        f"{working.level(mawp)} + {working.pressure(accumulation)}",
        mawp + accumulation,
        working.units.level,
    )


def _booster_pressure(
    booster: Pump, index: int, gradient: Gradient, working: Working
) -> tuple[float, tuple[float, float]]:
    name = f"Booster {index + 1} ({booster.tag})" if booster.tag else f"Booster {index + 1}"
    pointer = f"/suction/boosters/{index}"
    part = working.about(f"booster_{index + 1}", name)
    try:
        basis = choose_basis(booster, pointer)
        scaled = shutoff_head(booster, basis, part, pointer)
    except Refusal as refusal:
        raise Refusal(refusal.code, f"{name}: {refusal.detail}", refusal.pointer) from None
    heads = scaled.head, estimated_head(booster, basis, scaled, working)
    return deadhead_pressure(scaled.head, gradient, part), heads
