"""The three requests, and the parts of a case around its pump."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, validates_schema

from deadhead import limits
from deadhead.api.fields import Among, Between, Characters, Number, Objects, Text, WholeNumber, about
from deadhead.api.pumps import PumpSchema
from deadhead.api.quantities import (
    LEAST_RATING,
    AtmosphereSchema,
    DensitySchema,
    HeightSchema,
    Measured,
    PowerSchema,
    PressureDifferenceSchema,
    PressureLevelSchema,
    RatingSchema,
    SignedHeadSchema,
    SpecificHeatSchema,
    TemperatureRiseSchema,
    VolumeSchema,
)
from deadhead.api.schemas import OneOfSchema, RequestSchema
from deadhead.api.sources import MOST_FIGURES, FigureSchema, accepted_field, source_field
from deadhead.method.compare import below
from deadhead.method.convert import Column
from deadhead.method.deadhead import PumpCase
from deadhead.method.discharge import Case
from deadhead.method.equipment import Equipment
from deadhead.method.fluid import HEAVIEST, LIGHTEST, Fluid
from deadhead.method.heating import Heating
from deadhead.method.relief import DischargeRelief
from deadhead.method.suction import ACCUMULATION, Suction, VesselRelief
from deadhead.method.units import FLOW, LENGTH, PRESSURE, OutputUnits, Quantity, gauge


class FluidSchema(OneOfSchema):
    """The liquid in this scenario: exactly one of `specific_gravity`, `density` and `api_gravity`."""

    model = Fluid
    exactly_one_of = "specific_gravity", "density", "api_gravity"
    specific_gravity = Number(
        validate=Between(LIGHTEST, HEAVIEST, advice="A density goes in `density`, with its unit."),
        metadata=about("Relative to water: pressure is 0.433 psi/ft × head × SG."),
    )
    density = Measured(DensitySchema(), metadata=about("Pressure is density × 9.80665 m/s² × head."))
    api_gravity = Number(validate=Between(-100, 400), metadata=about("SG = 141.5 / (131.5 + API), at 60 °F."))


class OutputUnitsSchema(RequestSchema):
    """The units of the result. Each one left out follows the inputs."""

    model = OutputUnits
    pressure = Text(
        validate=Among(PRESSURE), metadata=about("A difference unit: `bar` gives `bar` and `barg`.")
    )
    length = Text(validate=Among(LENGTH), metadata=about("The unit of heads."))
    flow = Text(validate=Among(FLOW), metadata=about("The unit of flows."))


class VesselReliefSchema(OneOfSchema):
    """A suction vessel that is relieving, with exactly one of `case` and `accumulation_percent`."""

    model = VesselRelief
    exactly_one_of = "case", "accumulation_percent"
    mawp = Measured(
        RatingSchema(),
        required=True,
        metadata=about("The vessel's MAWP, not the set pressure of its device."),
    )
    case = Text(
        validate=Among(ACCUMULATION),
        metadata=about(
            "Above MAWP: the greater of 10% and 3 psi; of 16% and 4 psi; or 21%. "
            "For a MAWP of 15 psig or more."
        ),
    )
    accumulation_percent = Number(
        validate=Between(0, 100),
        metadata=about("The accumulation above MAWP that the vessel's own code allows."),
    )


class SuctionSchema(RequestSchema):
    """What feeds the pump in the scenario. It has `pressure`, `relief` or both, and the higher governs."""

    model = Suction
    pressure = Measured(PressureLevelSchema(), metadata=about("The source pressure, at the liquid surface."))
    relief = fields.Nested(
        VesselReliefSchema(), metadata=about("A source that is relieving, as in a tower overfill.")
    )
    liquid_height = Measured(
        HeightSchema(), metadata=about("The liquid surface above the pump; negative for a lift.")
    )
    boosters = Objects(
        PumpSchema(), 0, limits.BOOSTERS, metadata=about("Centrifugal pumps in series upstream.")
    )

    @property
    def wanted(self) -> str:
        return "an object with `pressure`, `relief` or both"

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def has_a_source(self, values: dict[str, Any], sent: Mapping[str, Any], **options: Any) -> None:
        if sent.get("pressure") is None and sent.get("relief") is None:
            raise ValidationError("Give a suction pressure, a relieving vessel or both. There is no default.")


class EquipmentSchema(RequestSchema):
    """An item between the pump and the shut valve."""

    model = Equipment
    tag = Text(required=True, validate=Characters(1), metadata=about("The item's tag, unique in the case."))
    mawp = Measured(
        RatingSchema(), required=True, metadata=about("The item's maximum allowable working pressure.")
    )
    elevation = Measured(
        HeightSchema(), metadata=about("Above the pump. Credit for height assumes a liquid-full line.")
    )
    hydrotest_pressure = Measured(
        RatingSchema(), metadata=about("Not below `mawp`. Needed for the verdict `exceeds_hydrotest`.")
    )


class DischargeReliefSchema(RequestSchema):
    """A relief device on the discharge."""

    model = DischargeRelief
    relieving_pressure = Measured(
        PressureLevelSchema(), required=True, metadata=about("Set pressure plus overpressure.")
    )
    elevation = Measured(HeightSchema(), metadata=about("The device's height above the pump."))
    pumps_running = WholeNumber(
        validate=Between(1, 20, noun="a whole number"),
        metadata=about("Like pumps in parallel: the flow is that of one, times this."),
    )


class HeatingSchema(RequestSchema):
    """What it takes to tell how fast the blocked pump heats its liquid."""

    model = Heating
    shutoff_power = Measured(
        PowerSchema(), required=True, metadata=about("At zero flow, in this scenario: it is not scaled.")
    )
    specific_heat = Measured(SpecificHeatSchema(), required=True, metadata=about("Of the liquid."))
    allowed_rise = Measured(
        TemperatureRiseSchema(), required=True, metadata=about("The rise in temperature that is allowed.")
    )
    liquid_volume = Measured(
        VolumeSchema(), metadata=about("The liquid in the casing. Asks for the rate and the time.")
    )


PUMP = fields.Nested(PumpSchema(), required=True, metadata=about("The pump and its head data."))
FLUID = fields.Nested(FluidSchema(), required=True, metadata=about("The liquid. There is no default."))
OUTPUT_UNITS = fields.Nested(OutputUnitsSchema(), metadata=about("The units of the result."))


class DeadheadRequestSchema(RequestSchema):
    """A pump on its own."""

    model = PumpCase
    pump = PUMP
    fluid = fields.Nested(
        FluidSchema(), metadata=about("The liquid. Without it the result has a head and no pressure.")
    )
    output_units = OUTPUT_UNITS


class ConversionRequestSchema(OneOfSchema):
    """A column of liquid, with exactly one of `head` and `pressure`."""

    model = Column
    exactly_one_of = "head", "pressure"
    head = Measured(SignedHeadSchema(), metadata=about("The head to turn into pressure."))
    pressure = Measured(PressureDifferenceSchema(), metadata=about("The pressure to turn into head."))
    fluid = FLUID
    output_units = OUTPUT_UNITS


class CaseSchema(RequestSchema):
    """One pump in one scenario."""

    model = Case
    id = Text(validate=Characters(), metadata=about("Your own name for the case, returned with its result."))
    pump = PUMP
    fluid = FLUID
    suction = fields.Nested(
        SuctionSchema(), required=True, metadata=about("The suction side in this scenario.")
    )
    atmospheric_pressure = Measured(
        AtmosphereSchema(), metadata=about("Turns absolute into gauge; 101.325 kPa if left out.")
    )
    output_units = OUTPUT_UNITS
    equipment = Objects(
        EquipmentSchema(), 0, limits.EQUIPMENT, metadata=about("The items to check against their ratings.")
    )
    discharge_relief = fields.Nested(
        DischargeReliefSchema(), metadata=about("Asks for the required relief flow.")
    )
    heating = fields.Nested(HeatingSchema(), metadata=about("Asks for the minimum flow against heating."))
    source = source_field("Where the case came from, and any warnings that came with it.")
    accepted = accepted_field("The doubts that the engineer has looked into. Accepting never undoes a fail.")
    figures = Objects(FigureSchema(), 0, MOST_FIGURES, metadata=about("Pictures to print on the sheet."))

    @validates_schema(skip_on_field_errors=False)
    def ratings_are_sound(self, values: dict[str, Any], **options: Any) -> None:
        if errors := rating_errors(values, values.get("atmospheric_pressure")):
            raise ValidationError(errors)


def rating_errors(parts: dict[str, Any], atmosphere: Quantity | None) -> dict[str, Any]:
    """Ratings are compared here, because an absolute one needs the case's atmosphere."""
    errors: dict[str, Any] = {}
    suction = parts.get("suction")
    if (
        isinstance(suction, Suction)
        and suction.relief
        and (fault := _check_mawp(suction.relief.mawp, atmosphere))
    ):
        errors["suction"] = {"relief": fault}
    tags = set()
    for index, item in enumerate(parts.get("equipment") or ()):
        faults = _check_mawp(item.mawp, atmosphere)
        if item.tag in tags:
            faults["tag"] = ["An earlier item has this tag. Give each item its own."]
        tags.add(item.tag)
        test = item.hydrotest_pressure
        if test and below(gauge(test, atmosphere), gauge(item.mawp, atmosphere)):
            detail = f"Give a hydrotest pressure of at least the MAWP, {item.mawp.brief}, not {test.brief}."
            faults["hydrotest_pressure"] = [detail]
        if faults:
            errors.setdefault("equipment", {})[index] = faults
    return errors


def _check_mawp(mawp: Quantity, atmosphere: Quantity | None) -> dict[str, list[str]]:
    if not below(gauge(mawp, atmosphere), LEAST_RATING / 2):
        return {}
    return {"mawp": [f"Give a MAWP above atmospheric pressure, not {mawp.brief}. Is it gauge?"]}
