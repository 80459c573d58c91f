"""Head to pressure, or pressure to head."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.method.findings import Caution
from deadhead.method.fluid import Fluid, take_fluid
from deadhead.method.steps import Step, Working, conversion
from deadhead.method.units import OutputUnits, Quantity, express, result_units


@dataclass(frozen=True)
class Column:
    """A column of liquid. Has exactly one of `head` and `pressure`."""

    fluid: Fluid
    head: Quantity | None = None
    pressure: Quantity | None = None
    output_units: OutputUnits | None = None


class Conversion(NamedTuple):
    head: Quantity
    pressure: Quantity
    steps: list[Step]
    warnings: list[Caution]


def convert_head(column: Column) -> Conversion:
    """
    >>> print(convert_head(Column(Fluid(specific_gravity=0.75), head=Quantity(100, "ft"))).pressure)
    32.475 psi
    """
    stated = column.head or column.pressure
    assert stated is not None
    units = result_units(column.output_units, head=stated.unit, suction=None, flow=None)
    working = Working(units)
    gradient = take_fluid(column.fluid, working)
    if column.head:
        head = working.take_length("head", "Head", stated)
        description = f"Head as pressure: {gradient.rule}"
        pressure = working.step(
            "pressure", description, gradient.times(head), gradient.pressure(head), units.pressure
        )
    else:
        pressure = stated.si
        description = f"Pressure as head, from pressure = {gradient.rule}"
        formula = f"{conversion(stated, units.pressure)} / {gradient}"
        head = working.step("head", description, formula, gradient.head(pressure), units.length)
    return Conversion(
        express(head, units.length), express(pressure, units.pressure), working.steps, working.warnings
    )
