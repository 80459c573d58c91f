"""A pump, and its head data."""

from dataclasses import dataclass

from deadhead.method.curve import Curve
from deadhead.method.source import Source
from deadhead.method.units import Quantity

CENTRIFUGAL = "centrifugal"
POSITIVE_DISPLACEMENT = "positive_displacement"


@dataclass(frozen=True)
class Shutoff:
    """A data sheet's shut-off head, and the diameter and speed at which it holds."""

    head: Quantity
    impeller_diameter: Quantity | None = None
    speed: Quantity | None = None
    specific_gravity: float | None = None  # where `head` is a pressure rise: of the liquid it was measured on
    reading_error: float | None = None  # in the unit of `head`
    source: Source | None = None


@dataclass(frozen=True)
class Rated:
    """A rated head, with the caller's ratio of shut-off head to it."""

    head: Quantity
    shutoff_ratio: float
    impeller_diameter: Quantity | None = None
    speed: Quantity | None = None
    specific_gravity: float | None = None
    source: Source | None = None


HeadData = Curve | Shutoff | Rated


@dataclass(frozen=True)
class Pump:
    """Has exactly one of `curves`, `shutoff` and `rated`. Diameter and speed are the scenario's."""

    tag: str | None = None
    type: str = CENTRIFUGAL
    curves: tuple[Curve, ...] = ()
    shutoff: Shutoff | None = None
    rated: Rated | None = None
    impeller_diameter: Quantity | None = None
    speed: Quantity | None = None
    stage_multiplier: int | None = None
    head_tolerance_percent: float | None = None
    overspeed_percent: float | None = None

    @property
    def head_data(self) -> tuple[HeadData, ...]:
        """Return the data-sheet head, the rated head or the curves, whichever the pump has."""
        data = self.shutoff or self.rated
        return (data,) if data else self.curves

    @property
    def overspeed_ratio(self) -> float:
        return 1 + (self.overspeed_percent or 0.0) / 100
