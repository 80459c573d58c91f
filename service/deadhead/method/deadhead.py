"""A pump on its own: its shut-off head and, given a liquid, its deadhead pressure."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.method.basis import choose_basis
from deadhead.method.findings import Caution
from deadhead.method.fluid import Fluid, take_fluid
from deadhead.method.pump import Pump
from deadhead.method.shutoff import deadhead_pressure, shutoff_head
from deadhead.method.steps import Step, Working
from deadhead.method.units import OutputUnits, Quantity, express, result_units


@dataclass(frozen=True)
class PumpCase:
    pump: Pump
    fluid: Fluid | None = None
    output_units: OutputUnits | None = None


class Deadhead(NamedTuple):
    shutoff_head: Quantity
    deadhead_pressure: Quantity | None
    steps: list[Step]
    warnings: list[Caution]


def deadhead(case: PumpCase) -> Deadhead:
    """
    >>> from deadhead.method.pump import Shutoff
    >>> pump = Pump(shutoff=Shutoff(Quantity(80, "ft")))
    >>> print(deadhead(PumpCase(pump, Fluid(specific_gravity=1))).deadhead_pressure)
    34.64 psi
    """
    basis = choose_basis(case.pump, "/pump")
    units = result_units(case.output_units, head=basis.head_unit, suction=None, flow=basis.flow_unit)
    working = Working(units)
    head = shutoff_head(case.pump, basis, working, "/pump").head
    pressure = None
    if case.fluid:
        gradient = take_fluid(case.fluid, working)
        pressure = express(deadhead_pressure(head, gradient, working), units.pressure)
    return Deadhead(express(head, units.length), pressure, working.steps, working.warnings)
