"""Reading the shut-off head off one curve."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, linear_regression
from typing import NamedTuple

from deadhead.method.compare import above, below, equal
from deadhead.method.findings import Refusal
from deadhead.method.fluid import WATER_GRADIENT, head_formula, metres_per_unit
from deadhead.method.source import Source
from deadhead.method.steps import Working
from deadhead.method.units import LENGTH, PRESSURE, Quantity
from deadhead.wording import figure

AT_SHUTOFF = 0.02  # a gap up to this counts as zero flow, and a digitised flow may be this far below zero
WIDEST_GAP = 0.70
LEAST_START = 0.70  # of the highest head: a curve that starts lower is no head curve
DROOP = 0.01
NEAR_SHUTOFF_RISE = 0.005  # across a gap of up to 2%, a smaller rise is the noise of digitising
ALLOWANCE_PER_GAP = 0.2
MOST_ALLOWANCE = 0.05

METRES_PER = LENGTH | {unit: factor / WATER_GRADIENT for unit, factor in PRESSURE.items()}

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Curve:
    """Head against flow. Points are (flow, head) in the curve's own units, in any order."""

    points: Points
    flow_unit: str
    head_unit: str
    impeller_diameter: Quantity | None = None
    speed: Quantity | None = None
    label: str | None = None
    specific_gravity: float | None = None  # where the heads are pressures: of the liquid they are for
    reading_error: float | None = None  # in `head_unit`
    source: Source | None = None

    @property
    def shape(self) -> "Shape":
        return self.points.shape if isinstance(self.points, SurveyedPoints) else shape_of(self.points)

    @cached_property
    def low_flow_line(self) -> "Line":
        """A low reading at a repeated flow must not flatten the line, so it is tried without them too."""
        lines = (_low_flow_line(points, self.shape) for points in (self.points, highest_points(self.points)))
        return max(lines, key=lambda line: line.intercept)

    @property
    def metres_per_unit(self) -> float:
        return metres_per_unit(self.head_unit, self.specific_gravity)

    @property
    def peak(self) -> float:
        """The highest head, in metres."""
        return self.shape.highest_head * self.metres_per_unit


class Shape(NamedTuple):
    """The landmarks of a curve, in its own units."""

    first_flow: float
    last_flow: float
    first_head: float
    highest_head: float

    @property
    def gap(self) -> float:
        """Lowest flow / highest flow: how far the curve stops short of shut-off."""
        return self.first_flow / self.last_flow

    @property
    def is_head_curve(self) -> bool:
        return not below(self.first_head, LEAST_START * self.highest_head)


class SurveyedPoints(tuple[tuple[float, float], ...]):
    """Points whose landmarks are found once, however many checks and rules ask for them."""

    def __init__(self, points: Iterable[tuple[float, float]]) -> None:
        self.shape = shape_of(self)


class Line(NamedTuple):
    """A least-squares line through the points up to `last_flow`, in the curve's own units."""

    points: int
    last_flow: float
    mean_flow: float
    mean_head: float
    slope: float

    @property
    def intercept(self) -> float:
        return self.mean_head - self.slope * self.mean_flow


class Reading(NamedTuple):
    """A curve's shut-off head in metres, and how it was found. `line` is set where it is extrapolated."""

    curve: Curve
    shape: Shape
    line: Line | None
    head: float


def shape_of(points: Points) -> Shape:
    """Where the lowest flow is repeated, its highest head counts.

    >>> shape_of(((100, 200), (0, 190), (300, 130)))
    Shape(first_flow=0, last_flow=300, first_head=190, highest_head=200)
    """
    first_flow, first_head = points[0]
    last_flow, highest_head = points[0]
    for flow, head in points:
        if flow > last_flow:
            last_flow = flow
        elif flow < first_flow or (flow == first_flow and head > first_head):
            first_flow, first_head = flow, head
        if head > highest_head:
            highest_head = head
    return Shape(first_flow, last_flow, first_head, highest_head)


def highest_points(points: Points) -> Points:
    """In order of flow, each flow at its highest head.

    >>> highest_points(((9, 70), (0, 80), (0, 50)))
    ((0, 80), (9, 70))
    """
    return tuple(dict(sorted(points)).items())


def why_no_head_curve(shape: Shape) -> str:
    return (
        f"It starts at {figure(shape.first_head)} and rises to {figure(shape.highest_head)}, as an "
        "efficiency, power or NPSH curve does. A head curve starts within 70% of its highest head."
    )


def read_curve(curve: Curve, pointer: str) -> Reading:
    """The highest head; or, short of zero flow, max(highest head, intercept) × (1 + min(5%, 0.2 × gap)).

    Across a gap of up to 2%, first head − slope × first flow counts if it is over 0.5% above the highest.

    >>> short = Curve(((100, 190), (200, 170), (300, 130), (400, 70)), "m3/h", "m")
    >>> round(read_curve(short, "").head, 6)
    220.5
    """
    shape = curve.shape
    gap = shape.gap
    if not shape.is_head_curve:
        raise Refusal(
            "not_a_head_curve",
            f"This is not a head curve. {why_no_head_curve(shape)} Give each point as a flow and its head.",
            f"{pointer}/points",
        )
    if above(gap, WIDEST_GAP):
        raise Refusal(
            "curve_far_from_shutoff",
            f"The curve starts at {gap:.0%} of its last flow, too far from zero flow to bound the shut-off "
            "head (the limit is 70%). Give points nearer zero flow, or a rated head with a shut-off ratio. "
            "A near-vertical curve suggests a positive-displacement pump, which has no shut-off head.",
            f"{pointer}/points",
        )
    line, head = None, shape.highest_head
    if above(gap, AT_SHUTOFF):
        line = curve.low_flow_line
        head = max(head, line.intercept) * (1 + _allowance(gap))
    elif gap > 0:
        at_zero = shape.first_head - curve.low_flow_line.slope * shape.first_flow
        if above(at_zero, head * (1 + NEAR_SHUTOFF_RISE)):
            line, head = curve.low_flow_line, at_zero
    return Reading(curve, shape, line, (head + (curve.reading_error or 0.0)) * curve.metres_per_unit)


def _allowance(gap: float) -> float:
    return min(MOST_ALLOWANCE, ALLOWANCE_PER_GAP * gap)


def _low_flow_line(points: Points, shape: Shape) -> Line:
    """Through the lowest quarter of the flow range, and at least the two lowest distinct flows."""
    quarter = shape.first_flow + (shape.last_flow - shape.first_flow) / 4
    second_flow = min(flow for flow, _ in points if not equal(flow, shape.first_flow))
    reach = max(quarter, second_flow)
    flows, heads = zip(*sorted(point for point in points if not above(point[0], reach)), strict=True)
    return Line(len(flows), flows[-1], fmean(flows), fmean(heads), linear_regression(flows, heads).slope)


def write_reading(reading: Reading, name: str, working: Working) -> None:
    """The steps and warnings behind a reading."""
    curve, shape, line = reading.curve, reading.shape, reading.line
    unit, metres = working.units.length, curve.metres_per_unit
    highest = Quantity(shape.highest_head, curve.head_unit)
    description = f"Highest head on {name}"
    formula = head_formula(highest, curve.specific_gravity, working)
    if curve.specific_gravity:
        description += ", as head of the liquid that it is drawn for"
    elif curve.head_unit not in LENGTH:
        description += ", its pressure taken as measured on water (SG 1, 0.433 psi/ft)"
        working.warn(
            "curve_in_pressure_units",
            f"The curve gives its heads in {curve.head_unit}; they are taken as measured on water (SG 1). "
            "If it was drawn for a lighter liquid, the answer is too low. Give that specific gravity.",
        )
    peak = working.step("curve_head", description, formula, shape.highest_head * metres, unit)

    if above(shape.highest_head, shape.first_head * (1 + DROOP)):
        working.warn(
            "drooping_curve",
            f"The curve peaks at {highest.brief}, above the {figure(shape.first_head)} {curve.head_unit} at "
            "its lowest flow. The pump passes through that peak as the valve closes, so the peak counts.",
        )
    error = (curve.reading_error or 0.0) * metres
    if line:
        _write_extrapolation(reading._replace(head=reading.head - error), line, peak, working)
    write_reading_error(reading.head, error, working)


def write_reading_error(head: float, error: float, working: Working) -> None:
    """`head` has the error in it."""
    if error:
        formula = f"{working.head(head - error)} + {working.head(error)}"
        working.step(
            "reading_error", "Plus the error of reading it off a chart", formula, head, working.units.length
        )


def _write_extrapolation(reading: Reading, line: Line, peak: float, working: Working) -> None:
    curve, shape = reading.curve, reading.shape
    unit, metres = working.units.length, curve.metres_per_unit
    first, last = Quantity(shape.first_flow, curve.flow_unit), Quantity(shape.last_flow, curve.flow_unit)
    slope = line.slope * metres / LENGTH[unit]
    if not above(shape.gap, AT_SHUTOFF):
        working.step(
            "zero_flow_head",
            "Head at zero flow: first head − slope of the low-flow line × first flow",
            f"{working.head(shape.first_head * metres)} − ({slope:.10g}) × {first}",
            reading.head,
            unit,
        )
        working.warn(
            "curve_extrapolated",
            f"The curve starts at {first.brief} and is still rising there, so it is carried on to zero flow. "
            "The maker's head at zero flow would replace the estimate.",
        )
        return
    intercept = working.step(
        "zero_flow_intercept",
        f"Zero-flow head of the least-squares line through the {line.points} points from {first.brief} to "
        f"{figure(line.last_flow)} {curve.flow_unit}: mean head − slope × mean flow",
        f"{working.head(line.mean_head * metres)} − ({slope:.10g}) × {line.mean_flow:.10g} {curve.flow_unit}",
        line.intercept * metres,
        unit,
    )
    working.step(
        "extrapolation_allowance",
        "The greater of the two, with an allowance of 0.2 × lowest flow / highest flow, at most 5%",
        f"max({working.head(peak)}, {working.head(intercept)}) × "
        f"(1 + min({MOST_ALLOWANCE}, {ALLOWANCE_PER_GAP} × {first} / {last}))",
        reading.head,
        unit,
    )
    working.warn(
        "curve_extrapolated",
        f"The curve starts at {first.brief}, {shape.gap:.0%} of its last flow, so its shut-off head is "
        f"extrapolated, with an allowance of {_allowance(shape.gap):.1%}. "
        "The maker's head at zero flow would replace the estimate.",
    )
