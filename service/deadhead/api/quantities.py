"""Each kind of quantity that a request may hold: its units, and a generous physical range."""

from collections.abc import Mapping
from typing import Any, ClassVar

from deadhead.api.fields import Choice, Input, Invalid, RequestSchema, shown
from deadhead.api.http.problems import Fault
from deadhead.api.output import JsonSchema, Refer
from deadhead.method.fluid import HEAVIEST, LIGHTEST, WATER_DENSITY
from deadhead.method.units import (
    ABSOLUTE,
    DENSITY,
    DIAMETER,
    FACTOR,
    GAUGE,
    LENGTH,
    LEVEL,
    PRESSURE,
    SPEED,
    Quantity,
)

LEAST_HEAD, MOST_HEAD = 0.001, 30_000.0  # m
LEAST_RATING, MOST_LEVEL = 1.0, 1e9  # Pa


class Value(Input):
    wanted = "a number"

    def __init__(self) -> None:
        super().__init__("The number. Its range depends on the unit.", required=True)

    def read(self, value: Any) -> Any:
        if type(value) not in (int, float):
            raise self.wrong(value)
        return value

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "number"}


class Unit(Choice):
    def __init__(self, units: Mapping[str, float]) -> None:
        super().__init__("The unit, spelt exactly so.", units, required=True)

    def read(self, value: Any) -> str:
        if type(value) is str and value in PRESSURE and value not in self.choices and "psia" in self.choices:
            advice = f"say {value}g or {value}a" if "psig" in self.choices else f"say {value}a"
            raise Invalid.because(f"`{value}` is neither gauge nor absolute: {advice}.")
        return super().read(value)


class Measure(RequestSchema):
    """`{"value": 80, "unit": "ft"}`. Each kind adds its `unit` field, and its `span` in SI."""

    span: ClassVar[tuple[float, float]]
    value = Value()

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        unit = self.fields["unit"]
        assert isinstance(unit, Unit)
        least, most = (
            {name: float(f"{limit / FACTOR[name]:.6g}") for name in unit.choices} for limit in self.span
        )
        self.ranges = {name: (least[name], most[name]) for name in unit.choices}
        self.wanted = f'a number with its unit, as in {{"value": …, "unit": "{unit.choices[0]}"}}'

    def read(self, data: Any) -> Quantity:
        """The sound case in one step. Anything else goes the long way, which names every fault."""
        try:
            value, unit = data["value"], data["unit"]
            least, most = self.ranges[unit]
            if least <= value <= most and len(data) == 2 and type(value) is not bool:
                return Quantity(float(value), unit)
        except (KeyError, TypeError):
            pass
        return Quantity(**super().read(data))

    def check(self, data: dict[str, Any], values: dict[str, Any]) -> list[Fault]:
        if len(values) < 2:
            return []
        least, most = self.ranges[values["unit"]]
        if least <= values["value"] <= most:
            return []
        wanted = f"{least:g} to {most:g} {values['unit']}"
        return [Fault("/value", f"Send {wanted}, not {shown(values['value'])}. Check the sign and the unit.")]

    def rules(self) -> list[JsonSchema]:
        ranges = [
            {"properties": {"unit": {"const": unit}, "value": {"minimum": least, "maximum": most}}}
            for unit, (least, most) in self.ranges.items()
        ]
        return [{"anyOf": ranges}]


class HeadSchema(Measure):
    """A pump's head."""

    unit = Unit(LENGTH)
    span = LEAST_HEAD, MOST_HEAD


class HeightSchema(Measure):
    """A height above the pump centreline; negative below it."""

    unit = Unit(LENGTH)
    span = -10_000, 10_000


class SignedHeadSchema(Measure):
    """A head, which may be negative."""

    unit = Unit(LENGTH)
    span = -1e7, 1e7


class DiameterSchema(Measure):
    """An impeller's diameter."""

    unit = Unit(DIAMETER)
    span = 0.00254, 25.4


class SpeedSchema(Measure):
    """A shaft speed."""

    unit = Unit(SPEED)
    span = 1, 200_000


class DensitySchema(Measure):
    """A liquid's density."""

    unit = Unit(DENSITY)
    span = LIGHTEST * WATER_DENSITY, HEAVIEST * WATER_DENSITY


class PressureLevelSchema(Measure):
    """A pressure, gauge or absolute."""

    unit = Unit(LEVEL)
    span = -MOST_LEVEL, MOST_LEVEL


class RatingSchema(Measure):
    """A pressure rating, gauge or absolute. It must lie above zero gauge."""

    unit = Unit(LEVEL)
    span = LEAST_RATING, MOST_LEVEL


class AtmosphereSchema(Measure):
    """An atmospheric pressure, absolute."""

    unit = Unit(ABSOLUTE)
    span = 30e3, 200e3


class PressureDifferenceSchema(Measure):
    """A pressure difference, which may be negative. A gauge pressure is read as one."""

    unit = Unit(PRESSURE | GAUGE)
    span = -1e10, 1e10
