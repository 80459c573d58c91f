"""Maximum blocked-in discharge pressure = suction pressure + deadhead pressure."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.method import doubts, relief_doubts
from deadhead.method.basis import Basis, choose_basis
from deadhead.method.conclusion import Acceptance, accept, conclude
from deadhead.method.equipment import WITHIN_MAWP, Assessment, Equipment, assess, governing, worst_verdict
from deadhead.method.findings import Caution
from deadhead.method.fluid import Fluid, take_fluid
from deadhead.method.headroom import Headroom, headroom
from deadhead.method.heating import Heat, Heating, heat
from deadhead.method.pump import Pump
from deadhead.method.relief import DischargeRelief, required_relief_flow, scaled_curve
from deadhead.method.scaling import Scaled
from deadhead.method.shutoff import deadhead_pressure, estimated_head, shutoff_head
from deadhead.method.source import Figure, Source
from deadhead.method.steps import Step, Working
from deadhead.method.suction import Suction, SuctionPressure, suction_pressure
from deadhead.method.units import OutputUnits, Quantity, Units, express, result_units, total


@dataclass(frozen=True)
class Case:
    """One pump in one scenario."""

    pump: Pump
    fluid: Fluid
    suction: Suction
    id: str | None = None
    atmospheric_pressure: Quantity | None = None
    output_units: OutputUnits | None = None
    equipment: tuple[Equipment, ...] = ()
    discharge_relief: DischargeRelief | None = None
    heating: Heating | None = None
    source: Source | None = None
    accepted: tuple[Acceptance, ...] = ()
    figures: tuple[Figure, ...] = ()


class BlockedDischarge(NamedTuple):
    id: str | None
    max_blocked_discharge_pressure: Quantity
    suction_pressure: Quantity
    deadhead_pressure: Quantity
    shutoff_head: Quantity
    verdict: str | None
    governing_equipment: str | None
    equipment: tuple[Assessment, ...] | None
    headroom: Headroom | None
    required_relief_flow: Quantity | None
    steps: list[Step]
    warnings: list[Caution]
    # What a drawing of the result needs.
    units: Units
    basis: Basis
    scaled: Scaled
    suction: SuctionPressure
    heating: Heat | None = None

    @property
    def conclusion(self) -> str:
        return conclude(self.verdict, self.warnings)


def max_blocked_discharge(case: Case) -> BlockedDischarge:
    """The pressure at the pump centreline, and what follows from it.

    >>> from deadhead.method.pump import Shutoff
    >>> pump = Pump(shutoff=Shutoff(Quantity(80, "ft")))
    >>> case = Case(pump, Fluid(specific_gravity=1), Suction(pressure=Quantity(35, "psig")))
    >>> print(max_blocked_discharge(case).max_blocked_discharge_pressure)
    69.64 psig
    """
    basis = choose_basis(case.pump, "/pump")
    units = result_units(
        case.output_units, head=basis.head_unit, suction=case.suction.stated_level.unit, flow=basis.flow_unit
    )
    working = Working(units, case.atmospheric_pressure)
    if case.source:
        working.carry([case.source], stages_given=bool(case.pump.stage_multiplier))
    gradient = take_fluid(case.fluid, working)

    scaled = shutoff_head(case.pump, basis, working, "/pump")
    deadhead = deadhead_pressure(scaled.head, gradient, working)
    suction = suction_pressure(case.suction, gradient, working)
    discharge = working.step(
        "max_blocked_discharge_pressure",
        "Maximum blocked-in discharge pressure: suction pressure + deadhead pressure",
        f"{working.level(suction.total)} + {working.pressure(deadhead)}",
        total(suction.total, deadhead),
        units.level,
    )

    def heads() -> tuple[tuple[float, float], ...]:
        return (scaled.head, estimated_head(case.pump, basis, scaled, working)), *suction.estimates

    items = verdict = governing_tag = room = flow = None
    if case.equipment:
        items = tuple(
            assess(item, n, discharge, gradient, working) for n, item in enumerate(case.equipment, 1)
        )
        verdict, governing_tag = worst_verdict(items), governing(items).tag
        room = headroom(items, case.pump, basis, scaled.head, suction, gradient, working)
        doubts.check_lighter_liquid(items, suction, deadhead, gradient, working)
        if verdict == WITHIN_MAWP:
            doubts.check_estimates(items, discharge, heads(), gradient, working)
            doubts.check_elevations(items, discharge, working)
            doubts.check_atmosphere(case.equipment, items, case.suction, working)
    if relief := case.discharge_relief:
        flow = required_relief_flow(relief, basis, scaled, suction.total, gradient, working, case.pump)
        doubts.check_source_relieves(relief.relieving_pressure, suction.source, working)
        again = relief_doubts.flow_if(case.pump, basis, scaled, suction.total, gradient, working)
        if more_pressure := gradient.pressure(doubts.head_in_doubt(heads())):
            last_flow = scaled_curve(basis.reading, scaled)[-1][0] if basis.reading else 0.0
            relief_doubts.check_estimates(relief, flow, more_pressure, last_flow, again, working)
        relief_doubts.check_elevation(relief, flow, again, working)
        relief_doubts.check_atmosphere(relief, case.suction, flow, again, working)
        relief_doubts.check_ratings(relief, items or (), gradient, working)
    if items or relief:
        doubts.check_liquid_height(case.suction, working)

    return BlockedDischarge(
        id=case.id,
        max_blocked_discharge_pressure=express(discharge, units.level),
        suction_pressure=express(suction.total, units.level),
        deadhead_pressure=express(deadhead, units.pressure),
        shutoff_head=express(scaled.head, units.length),
        verdict=verdict,
        governing_equipment=governing_tag,
        equipment=items,
        headroom=room,
        required_relief_flow=flow,
        steps=working.steps,
        warnings=accept(working.warnings, case.accepted),
        units=units,
        basis=basis,
        scaled=scaled,
        suction=suction,
        heating=heat(case.heating, gradient.specific_gravity, working) if case.heating else None,
    )
