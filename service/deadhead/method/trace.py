"""From points marked on a picture of a chart to a curve, or to a shut-off head."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from deadhead.method.basis import RISE_NEEDS_LIQUID
from deadhead.method.curve import AT_SHUTOFF, Curve
from deadhead.method.findings import Caution, Refusal
from deadhead.method.pump import Shutoff
from deadhead.method.source import Source
from deadhead.method.units import LENGTH, Quantity
from deadhead.wording import figure

Pixel = tuple[float, float]

READING_PIXELS = 2.0
UNEVEN = 0.01  # of the axis's span
FAR_BEYOND = 0.5  # of the axis's span, past its outer tick
LEAST_SINE = 0.5  # of the angle between the axes
SLIP = 4.0  # pixels: a point this little past zero is on it
TICK_PIXELS = 1.0  # by which a tick that is marked well may still be off
FAR_ALONG = 0.25  # of the head axis's length: a point this far from that axis is not at zero flow
BY_HAND = "marked by hand on the chart"
FAR_FROM_ZERO_FLOW = Caution(
    "beyond_ticks",
    "The curve was marked only far from the head axis, and it may be higher at zero flow. Mark it there too.",
)


@dataclass(frozen=True)
class Tick:
    at: Pixel
    value: float


@dataclass(frozen=True)
class Axis:
    unit: str
    ticks: tuple[Tick, ...]


@dataclass(frozen=True)
class Tracing:
    head_axis: Axis
    points: tuple[Pixel, ...]
    flow_axis: Axis | None = None
    specific_gravity: float | None = None  # of the liquid that an axis of pressure is drawn for
    source: Source | None = None  # where the picture came from


class Traced(NamedTuple):
    """Has `curve` where there is a flow axis, and else `shutoff`."""

    curve: Curve | None
    shutoff: Shutoff | None
    warnings: list[Caution]


def _cross(a: Pixel, b: Pixel) -> float:
    return a[0] * b[1] - a[1] * b[0]


def _direction(axis: Axis, name: str) -> Pixel:
    """Return the step of one pixel from the lowest tick towards the highest."""
    low, *_, high = sorted(axis.ticks, key=lambda tick: tick.value)
    x, y = high.at[0] - low.at[0], high.at[1] - low.at[1]
    if (length := hypot(x, y)) < 1:
        raise _out_of_order(name, low, high)
    return x / length, y / length


def _out_from(head_axis: Axis, point: Pixel) -> float:
    """Return how many pixels a point lies to the right of the head axis, when that axis points up."""
    x, y = head_axis.ticks[0].at
    return _cross(_direction(head_axis, "head"), (point[0] - x, point[1] - y))


def _out_of_order(name: str, low: Tick, high: Tick) -> Refusal:
    detail = (
        f"The {name} axis's ticks at {low.value:g} and {high.value:g} are out of order, or are one tick. "
        "Check the value of each, and where it is marked."
    )
    return Refusal("invalid_request", detail, f"/{name}_axis/ticks")


class Scale:
    """Reads an axis: a point is carried to it along `across`, and read between the ticks either side.

    >>> ticks = Tick((0, 100), 0), Tick((0, 40), 10), Tick((0, 0), 20)
    >>> Scale(Axis("m", ticks), "head").value((55, 20))
    15.0
    """

    def __init__(self, axis: Axis, name: str, across: Pixel | None = None) -> None:
        self.name, self.unit = name, axis.unit
        along = _direction(axis, name)
        self._across = across or (-along[1], along[0])
        self._sine = _cross(along, self._across)
        if abs(self._sine) < LEAST_SINE:
            detail = (
                "The two axes run nearly the same way. Mark the flows along one side, "
                "and the heads up another."
            )
            raise Refusal("invalid_request", detail, "/flow_axis/ticks")
        ticks = sorted(axis.ticks, key=lambda tick: tick.value)
        self._places, self._values = [self._place(tick.at) for tick in ticks], [tick.value for tick in ticks]
        for low, high in pairwise(ticks):
            if high.value - low.value < 1e-9 or self._place(high.at) - self._place(low.at) < 1:
                raise _out_of_order(name, low, high)
        self.length = self._places[-1] - self._places[0]

    def _place(self, point: Pixel) -> float:
        return _cross(point, self._across) / self._sine

    def _span(self, point: Pixel) -> tuple[int, float]:
        """Return the lower of the two ticks that a point is read between, and a pixel's value there."""
        at = min(max(bisect_left(self._places, self._place(point)), 1), len(self._places) - 1)
        return at - 1, (self._values[at] - self._values[at - 1]) / (self._places[at] - self._places[at - 1])

    def value(self, point: Pixel) -> float:
        at, slope = self._span(point)
        return self._values[at] + slope * (self._place(point) - self._places[at])

    def per_pixel(self, point: Pixel) -> float:
        return self._span(point)[1] / abs(self._sine)

    def _worst_tick(self) -> tuple[float, float]:
        """Return how far the worst tick is off an even scale, as a share of the length, and its value."""
        span = self._values[-1] - self._values[0]
        return max(
            (abs((value - self._values[0]) / span - (place - self._places[0]) / self.length), value)
            for place, value in zip(self._places, self._values, strict=True)
        )

    def misfit(self) -> float:
        """Return the pixels by which a slip too small to be a doubt may move a reading.

        A mistyped outer tick puts the middle one off by only half as much, so the misfit is doubled.
        """
        off, _ = self._worst_tick()
        return 0.0 if off > UNEVEN else 2 * max(off * self.length - TICK_PIXELS, 0)

    def doubts(self, point: Pixel) -> list[Caution]:
        """Return the doubts about the ticks, and about the highest or last point, which is `point`."""
        off, value = self._worst_tick()
        doubts = []
        if off > UNEVEN:
            message = (
                f"The {self.name} axis is uneven: its tick at {figure(value)} {self.unit} lies {off:.1%} of "
                "the axis's length from where an even scale would put it. Check the value of each tick. "
                "If the axis is drawn that way, the ticks on each side of the curve must be marked."
            )
            doubts.append(Caution("axis_uneven", message))
        if not -FAR_BEYOND <= (self._place(point) - self._places[0]) / self.length <= 1 + FAR_BEYOND:
            message = (
                f"The curve lies far beyond the marked ticks of the {self.name} axis. "
                "Mark ticks on each side of it."
            )
            doubts.append(Caution("beyond_ticks", message))
        return doubts


def trace(tracing: Tracing, error_pixels: float = READING_PIXELS) -> Traced:
    """Read the marked points off the axes. The warnings also go into the `source` of what is read.

    >>> axis = Axis("ft", (Tick((50, 500), 0), Tick((50, 300), 50), Tick((50, 100), 100)))
    >>> shutoff = trace(Tracing(axis, ((52, 180),))).shutoff
    >>> print(shutoff.head, shutoff.reading_error)
    80 ft 0.5
    """
    axis, flow_axis, liquid = tracing.head_axis, tracing.flow_axis, tracing.specific_gravity
    head = Scale(axis, "head", _direction(flow_axis, "flow") if flow_axis else None)
    top = max(tracing.points, key=head.value)
    error, warnings = (error_pixels + head.misfit()) * head.per_pixel(top), head.doubts(top)
    if not flow_axis:
        if axis.unit not in LENGTH and not liquid:
            raise Refusal("invalid_request", RISE_NEEDS_LIQUID, "/specific_gravity")
        highest = Quantity(head.value(top), axis.unit)
        if min(_out_from(axis, point) for point in tracing.points) > FAR_ALONG * head.length:
            warnings.append(FAR_FROM_ZERO_FLOW)
        source = _with_warnings(tracing.source, warnings)
        shutoff = Shutoff(highest, specific_gravity=liquid, reading_error=error, source=source)
        return Traced(None, shutoff, list(source.warnings))

    flow = Scale(flow_axis, "flow", _direction(axis, "head"))
    last = max(tracing.points, key=flow.value)
    slack = AT_SHUTOFF * flow.value(last)
    points = sorted(
        (_from_zero(flow, at, n, slack), _from_zero(head, at, n)) for n, at in enumerate(tracing.points)
    )
    source = _with_warnings(tracing.source, warnings + flow.doubts(last))
    curve = Curve(
        tuple(points), flow_axis.unit, axis.unit, specific_gravity=liquid, reading_error=error, source=source
    )
    return Traced(curve, None, list(source.warnings))


def _with_warnings(source: Source | None, warnings: list[Caution]) -> Source:
    """Add to the caller's source. Its own warnings are kept."""
    source = source or Source()
    location = source.location or BY_HAND
    return Source.bounded(source.document, location, source.sha256, [*source.warnings, *warnings])


def _from_zero(scale: Scale, point: Pixel, index: int, slack: float = 0.0) -> float:
    value = scale.value(point)
    if value < -max(slack, SLIP * scale.per_pixel(point)):
        detail = (
            f"Point {index + 1} lies at a {scale.name} of {value:.4g} {scale.unit}, below zero. Check it, "
            "and the ticks."
        )
        raise Refusal("invalid_request", detail, f"/points/{index}")
    return max(value, 0.0)
