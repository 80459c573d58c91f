"""A blocked pump turns its power into heat. All of it is taken to go into the liquid."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.method.fluid import WATER_DENSITY
from deadhead.method.steps import Working
from deadhead.method.units import FACTOR, Quantity, express


@dataclass(frozen=True)
class Heating:
    """The power is the scenario's own, and is not scaled."""

    shutoff_power: Quantity
    specific_heat: Quantity
    allowed_rise: Quantity
    liquid_volume: Quantity | None = None


class Heat(NamedTuple):
    minimum_flow: Quantity
    rise_rate: Quantity | None = None
    time_to_allowed_rise: Quantity | None = None


def heat(heating: Heating, specific_gravity: float, working: Working) -> Heat:
    """minimum flow = P / (ρ cp ΔT); rate of rise = P / (ρ V cp); with ρ = SG × 1000 kg/m³.

    >>> from deadhead.method.units import Units
    >>> heating = Heating(Quantity(8, "kW"), Quantity(4, "kJ/kg/K"), Quantity(10, "K"), Quantity(20, "L"))
    >>> print(*heat(heating, 1, Working(Units("bar", "barg", "m", "L/s"))), sep=", ")
    0.2 L/s, 6 K/min, 1.666666667 min
    """
    power, rise, flow_unit = heating.shutoff_power.si, heating.allowed_rise, working.units.flow
    density = specific_gravity * WATER_DENSITY
    # Kelvin a second, for each cubic metre of liquid.
    warming = power / (density * heating.specific_heat.si)
    divisor = f"{density:.10g} kg/m3 × {heating.specific_heat.si:.10g} J/kg/K"

    flow = working.step(
        "heating_minimum_flow",
        "Least flow that holds the allowed rise: power / (density × specific heat × rise)",
        f"{power:.10g} W / ({divisor} × {rise.si:.10g} K) × {1 / FACTOR[flow_unit]:.10g}",
        warming / rise.si,
        flow_unit,
    )
    if not (volume := heating.liquid_volume):
        return Heat(express(flow, flow_unit))
    rate_unit = f"{rise.unit}/min"
    rate = working.step(
        "heating_rise_rate",
        "Rate of heating with no flow: power / (density × specific heat × volume)",
        f"{power:.10g} W / ({divisor} × {volume.si:.10g} m3) × {1 / FACTOR[rate_unit]:.10g}",
        warming / volume.si,
        rate_unit,
    )
    seconds = working.step(
        "heating_time",
        "Time to the allowed rise",
        f"{rise} / {express(rate, rate_unit)}",
        rise.si / rate,
        "min",
    )
    return Heat(express(flow, flow_unit), express(rate, rate_unit), express(seconds, "min"))
