"""The three requests, and the parts of a case around its pump."""

from typing import Any

from deadhead import limits
from deadhead.api.fields import Choice, Number, Part, Parts, RequestSchema, Text
from deadhead.api.http.problems import Fault
from deadhead.api.pumps import PumpSchema
from deadhead.api.quantities import (
    LEAST_RATING,
    AtmosphereSchema,
    DensitySchema,
    HeightSchema,
    PressureDifferenceSchema,
    PressureLevelSchema,
    RatingSchema,
    SignedHeadSchema,
)
from deadhead.method.compare import below
from deadhead.method.convert import Column
from deadhead.method.deadhead import PumpCase
from deadhead.method.discharge import Case
from deadhead.method.equipment import Equipment
from deadhead.method.fluid import HEAVIEST, LIGHTEST, Fluid
from deadhead.method.relief import DischargeRelief
from deadhead.method.suction import ACCUMULATION, Suction, VesselRelief
from deadhead.method.units import FLOW, LENGTH, PRESSURE, OutputUnits, Quantity, gauge


class FluidSchema(RequestSchema):
    """The liquid in this scenario: exactly one of `specific_gravity` and `density`."""

    model = Fluid
    exactly_one_of = "specific_gravity", "density"
    specific_gravity = Number(
        "Relative to water: pressure is 0.433 psi/ft × head × SG.",
        LIGHTEST,
        HEAVIEST,
        advice="A density goes in `density`, with its unit.",
    )
    density = Part(DensitySchema(), "Pressure is density × 9.80665 m/s² × head.")


class OutputUnitsSchema(RequestSchema):
    """The units of the result. Each one left out follows the inputs."""

    model = OutputUnits
    pressure = Choice("A difference unit: `bar` gives `bar` and `barg`.", PRESSURE)
    length = Choice("The unit of heads.", LENGTH)
    flow = Choice("The unit of flows.", FLOW)


class VesselReliefSchema(RequestSchema):
    """A suction vessel that is relieving, with exactly one of `case` and `accumulation_percent`."""

    model = VesselRelief
    exactly_one_of = "case", "accumulation_percent"
    mawp = Part(RatingSchema(), "The vessel's MAWP, not the set pressure of its device.", required=True)
    case = Choice(
        "Above MAWP: the greater of 10% and 3 psi; of 16% and 4 psi; or 21%. For a MAWP of 15 psig or more.",
        ACCUMULATION,
    )
    accumulation_percent = Number("The accumulation above MAWP that the vessel's own code allows.", 0, 100)


class SuctionSchema(RequestSchema):
    """What feeds the pump in the scenario, with exactly one of `pressure` and `relief`."""

    model = Suction
    exactly_one_of = "pressure", "relief"
    pressure = Part(PressureLevelSchema(), "The source pressure, at the liquid surface.")
    relief = Part(VesselReliefSchema(), "A source that is relieving, as in a tower overfill.")
    liquid_height = Part(HeightSchema(), "The liquid surface above the pump; negative for a lift.")
    boosters = Parts(PumpSchema(), "Centrifugal pumps in series upstream.", 0, limits.BOOSTERS)


class EquipmentSchema(RequestSchema):
    """An item between the pump and the shut valve."""

    model = Equipment
    tag = Text("The item's tag, unique in the case.", required=True)
    mawp = Part(RatingSchema(), "The item's maximum allowable working pressure.", required=True)
    elevation = Part(HeightSchema(), "Above the pump. Credit for height assumes a liquid-full line.")
    hydrotest_pressure = Part(RatingSchema(), "Not below `mawp`. Needed for the verdict `exceeds_hydrotest`.")


class DischargeReliefSchema(RequestSchema):
    """A relief device on the discharge."""

    model = DischargeRelief
    relieving_pressure = Part(PressureLevelSchema(), "Set pressure plus overpressure.", required=True)
    elevation = Part(HeightSchema(), "The device's height above the pump.")


PUMP = Part(PumpSchema(), "The pump and its head data.", required=True)
FLUID = Part(FluidSchema(), "The liquid. There is no default.", required=True)
OUTPUT_UNITS = Part(OutputUnitsSchema(), "The units of the result.")


class DeadheadRequestSchema(RequestSchema):
    """A pump on its own."""

    model = PumpCase
    pump = PUMP
    fluid = Part(FluidSchema(), "The liquid. Without it the result has a head and no pressure.")
    output_units = OUTPUT_UNITS


class ConversionRequestSchema(RequestSchema):
    """A column of liquid, with exactly one of `head` and `pressure`."""

    model = Column
    exactly_one_of = "head", "pressure"
    head = Part(SignedHeadSchema(), "The head to turn into pressure.")
    pressure = Part(PressureDifferenceSchema(), "The pressure to turn into head.")
    fluid = FLUID
    output_units = OUTPUT_UNITS


class CaseSchema(RequestSchema):
    """One pump in one scenario."""

    model = Case
    id = Text("Your own name for the case, returned with its result.")
    pump = PUMP
    fluid = FLUID
    suction = Part(SuctionSchema(), "The suction side in this scenario.", required=True)
    atmospheric_pressure = Part(AtmosphereSchema(), "Turns absolute into gauge; 101.325 kPa if left out.")
    output_units = OUTPUT_UNITS
    equipment = Parts(EquipmentSchema(), "The items to check against their ratings.", 0, limits.EQUIPMENT)
    discharge_relief = Part(DischargeReliefSchema(), "Asks for the required relief flow.")

    def check(self, data: dict[str, Any], values: dict[str, Any]) -> list[Fault]:
        """Ratings are compared here, because an absolute one needs the case's atmosphere."""
        atmosphere = values.get("atmospheric_pressure")
        faults = []
        if "suction" in values and (relief := values["suction"].relief):
            faults += _check_mawp(relief.mawp, atmosphere, "/suction/relief")
        tags = set()
        for index, item in enumerate(values.get("equipment", ())):
            at = f"/equipment/{index}"
            faults += _check_mawp(item.mawp, atmosphere, at)
            if item.tag in tags:
                faults.append(Fault(f"{at}/tag", "An earlier item has this tag. Give each item its own."))
            tags.add(item.tag)
            test = item.hydrotest_pressure
            if test and below(gauge(test, atmosphere), gauge(item.mawp, atmosphere)):
                detail = f"Send a hydrotest pressure of at least the MAWP, {item.mawp}, not {test}."
                faults.append(Fault(f"{at}/hydrotest_pressure", detail))
        return faults


def _check_mawp(mawp: Quantity, atmosphere: Quantity | None, at: str) -> list[Fault]:
    if not below(gauge(mawp, atmosphere), LEAST_RATING / 2):
        return []
    return [Fault(f"{at}/mawp", f"Send a MAWP above atmospheric pressure, not {mawp}. Is it gauge?")]
