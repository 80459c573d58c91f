"""Each kind of quantity that a request may hold: its units, and a generous physical range."""

from collections.abc import Mapping
from typing import Any, ClassVar

from marshmallow import ValidationError, fields, validates_schema

from deadhead.api.fields import Among, Number, Text, about
from deadhead.api.schemas import RequestSchema
from deadhead.method.fluid import HEAVIEST, LIGHTEST, WATER_DENSITY, WATER_GRADIENT
from deadhead.method.units import (
    ABSOLUTE,
    DENSITY,
    DIAMETER,
    FACTOR,
    GAUGE,
    LENGTH,
    LEVEL,
    POWER,
    PRESSURE,
    SPECIFIC_HEAT,
    SPEED,
    TEMPERATURE_RISE,
    VOLUME,
    Quantity,
)
from deadhead.wording import shown

LEAST_HEAD, MOST_HEAD = 0.001, 30_000.0  # m
LEAST_RATING, MOST_LEVEL = 1.0, 1e9  # Pa


class UnitAmong(Among):
    def __call__(self, value: Any) -> Any:
        if value in PRESSURE and value not in self.choices and "psia" in self.choices:
            advice = f"say {value}g or {value}a" if "psig" in self.choices else f"say {value}a"
            raise ValidationError(f"`{value}` is neither gauge nor absolute: {advice}.")
        return super().__call__(value)


def unit_among(units: Mapping[str, float]) -> Text:
    return Text(required=True, validate=UnitAmong(units), metadata=about("The unit, spelt exactly so."))


class Measure(RequestSchema):
    """`{"value": 80, "unit": "ft"}`. Each kind adds its `unit` field, and its `span` in SI."""

    span: ClassVar[tuple[float, float]]
    value = Number(required=True, post_load=(), metadata=about("The number."))

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        (among,) = self.declared_fields["unit"].validators
        assert isinstance(among, Among)
        self.ranges = {
            unit: tuple(float(f"{limit / FACTOR[unit]:.6g}") for limit in self.span_in(unit))
            for unit in among.choices
        }

    def span_in(self, unit: str) -> tuple[float, float]:
        return self.span

    @staticmethod
    def model(value: float, unit: str) -> Quantity:
        return Quantity(float(value), unit)

    @property
    def wanted(self) -> str:
        return f'a number with its unit, as in {{"value": …, "unit": "{next(iter(self.ranges))}"}}'

    @validates_schema(skip_on_field_errors=False)
    def within_range(self, values: dict[str, Any], **options: Any) -> None:
        if len(values) < 2:
            return
        value, unit = values["value"], values["unit"]
        least, most = self.ranges[unit]
        if not least <= value <= most:
            detail = f"Send {least:g} to {most:g} {unit}, not {shown(value)}. Check the sign and the unit."
            raise ValidationError(detail, "value")


class Measured(fields.Nested):
    """A nested `Measure`. A sound one is read in one step; its schema names the faults of any other."""

    def deserialize(self, value: Any, attr: Any = None, data: Any = None, **options: Any) -> Any:
        if type(value) is dict and len(value) == 2 and not self.validators:
            number: Any = value.get("value")
            unit = value.get("unit")
            if type(number) in (int, float) and type(unit) is str:
                least, most = self.schema.ranges.get(unit, (1, 0))  # type: ignore[attr-defined]
                if least <= number <= most:
                    return Quantity(float(number), unit)
        try:
            return super().deserialize(value, attr, data, **options)
        except ValidationError as error:
            raise ValidationError(error.messages) from None  # half a quantity is of no use to other checks


class HeadSchema(Measure):
    """A pump's head, or its pressure rise."""

    unit = unit_among(LENGTH | PRESSURE)
    span = LEAST_HEAD, MOST_HEAD

    def span_in(self, unit: str) -> tuple[float, float]:
        per_metre = 1.0 if unit in LENGTH else WATER_GRADIENT
        return LEAST_HEAD * per_metre, MOST_HEAD * per_metre


class HeightSchema(Measure):
    """A height above the pump centreline; negative below it."""

    unit = unit_among(LENGTH)
    span = -10_000, 10_000


class SignedHeadSchema(Measure):
    """A head, which may be negative."""

    unit = unit_among(LENGTH)
    span = -1e7, 1e7


class DiameterSchema(Measure):
    """An impeller's diameter."""

    unit = unit_among(DIAMETER)
    span = 0.00254, 25.4


class SpeedSchema(Measure):
    """A shaft speed."""

    unit = unit_among(SPEED)
    span = 1, 200_000


class DensitySchema(Measure):
    """A liquid's density."""

    unit = unit_among(DENSITY)
    span = LIGHTEST * WATER_DENSITY, HEAVIEST * WATER_DENSITY


class PressureLevelSchema(Measure):
    """A pressure, gauge or absolute."""

    unit = unit_among(LEVEL)
    span = -MOST_LEVEL, MOST_LEVEL


class RatingSchema(Measure):
    """A pressure rating, gauge or absolute. It must lie above zero gauge."""

    unit = unit_among(LEVEL)
    span = LEAST_RATING, MOST_LEVEL


class AtmosphereSchema(Measure):
    """An atmospheric pressure, absolute."""

    unit = unit_among(ABSOLUTE)
    span = 30e3, 200e3


class PressureDifferenceSchema(Measure):
    """A pressure difference, which may be negative. A gauge pressure is read as one."""

    unit = unit_among(PRESSURE | GAUGE)
    span = -1e10, 1e10


class PowerSchema(Measure):
    """A shaft power."""

    unit = unit_among(POWER)
    span = 0.1, 1e9


class SpecificHeatSchema(Measure):
    """A liquid's specific heat."""

    unit = unit_among(SPECIFIC_HEAT)
    span = 100, 20_000


class TemperatureRiseSchema(Measure):
    """A difference of temperature."""

    unit = unit_among(TEMPERATURE_RISE)
    span = 0.01, 1000


class VolumeSchema(Measure):
    """A volume of liquid. `gal` is US."""

    unit = unit_among(VOLUME)
    span = 1e-6, 1e5
