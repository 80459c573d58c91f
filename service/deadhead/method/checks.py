"""Checks on the head data. They warn, and never change the answer."""

from itertools import combinations, pairwise
from math import pi
from typing import NamedTuple

from deadhead.method.basis import Basis, curve_name, same_speed
from deadhead.method.compare import above, below
from deadhead.method.curve import AT_SHUTOFF, Curve, Reading, highest_points
from deadhead.method.steps import Working
from deadhead.method.units import GRAVITY, Quantity, express

LEAST_HEAD_COEFFICIENT = 0.6  # of u²/2g
HEAVIEST_TEST_LIQUID = 2.0  # SG: above that of strong sulphuric acid
FAMILY_SLACK = 0.01
LEAST_SPAN = 1.05  # of diameter, to judge growth by
STEEPEST_GROWTH = 2.8  # power of diameter
STEEPEST_RISE = 0.5  # from the highest head to the intercept, per unit of gap
MOST_SAG = 0.01
WIDEST_STEP = 0.9  # of a curve's flows


def tip_speed_head(diameter: float, speed: float) -> float:
    """u²/2g in metres, with u = π × diameter (m) × speed (rpm) / 60.

    >>> round(tip_speed_head(0.2286, 1750), 2)
    22.37
    """
    return (pi * diameter * speed / 60) ** 2 / (2 * GRAVITY)


def check_head_for_impeller(basis: Basis, working: Working) -> None:
    """Catches metres sent as feet."""
    diameter, speed = basis.data.impeller_diameter, basis.data.speed
    if not (diameter and speed):
        return
    least = LEAST_HEAD_COEFFICIENT * tip_speed_head(diameter.si, speed.value)
    if below(basis.head, least):
        unit = working.units.length
        usual, stated = express(least, unit).brief, express(basis.head, unit).brief
        working.warn(
            "head_low_for_impeller",
            f"A {diameter.brief} impeller at {speed.brief} seldom shuts off under {usual}, but the data give "
            f"{stated}. Check the units: metres given as feet make the answer too low.",
        )


def check_test_liquid(specific_gravity: float, working: Working) -> None:
    """Catches a density given as the SG of the head data. There, a heavier liquid gives a lower answer."""
    if above(specific_gravity, HEAVIEST_TEST_LIQUID):
        working.warn(
            "unusual_input",
            f"The head data are said to be measured on a liquid of SG {specific_gravity:.4g}, which is "
            "unusually heavy and lowers the answer. Check the number: 8.34 is water in lb/gal, not an SG.",
        )


def check_shape(reading: Reading, number: int, working: Working) -> None:
    """Catches a power curve, a mistyped flow, swapped columns, and a pump that is not radial."""
    shape, points = reading.shape, highest_points(reading.curve.points)
    fault = None
    if above(points[-1][1], shape.first_head):
        fault = "ends higher than it starts, as a power curve does"
    elif len(points) > 2:
        step = max(b[0] - a[0] for a, b in pairwise(points))
        if above(step, WIDEST_STEP * (shape.last_flow - shape.first_flow)):
            fault = "has one step that spans over 90% of its flows, as a mistyped flow gives"
    if fault:
        name = curve_name(number, reading.curve)
        working.warn("curve_shape_unusual", f"The data of {name} are unusual: it {fault}. Check its points.")

    if reading.line and above(shape.gap, AT_SHUTOFF):
        steep = above(reading.line.intercept / shape.highest_head - 1, STEEPEST_RISE * shape.gap)
        if steep or _sags(points):
            working.warn(
                "extrapolation_unreliable",
                f"The allowance may not cover {curve_name(number, reading.curve)}: it "
                f"{'is steep' if steep else 'sags'}, as a mixed-flow or axial pump's curve does, or one with "
                "flow and head swapped. Such a curve can climb sharply. Get the maker's head at zero flow.",
            )


def _sags(points: tuple[tuple[float, float], ...]) -> bool:
    """Whether the curve lies over 1% under its chord, at mid-range.

    >>> _sags(((100, 400), (200, 200), (400, 100))), _sags(((100, 190), (200, 170), (400, 70)))
    (True, False)
    """
    middle, chord = ((first + last) / 2 for first, last in zip(points[0], points[-1], strict=True))
    (q1, h1), (q2, h2) = next(pair for pair in pairwise(points) if pair[1][0] >= middle)
    return below(h1 + (h2 - h1) * (middle - q1) / (q2 - q1), chord * (1 - MOST_SAG))


class _Member(NamedTuple):
    diameter: float
    peak: float
    gap: float
    size: Quantity


def check_family(curves: tuple[Curve, ...], governing: Curve, working: Working) -> None:
    """Catches curves that were digitised against the wrong axis, or given each other's diameters."""
    family = []
    for curve in curves:
        if (diameter := curve.impeller_diameter) and same_speed(curve, governing):
            family.append(_Member(diameter.si, curve.peak, curve.shape.gap, diameter))
    family.sort()
    if fault := _out_of_order(family) or _too_steep(family):
        working.warn(
            "implausible_family", f"{fault} Are these all one pump's curves, read off the right axis?"
        )


def _out_of_order(family: list[_Member]) -> str | None:
    for smaller, larger in combinations(family, 2):
        if below(larger.peak, smaller.peak * (1 - FAMILY_SLACK)) and above(larger.diameter, smaller.diameter):
            return f"The {larger.size.brief} impeller peaks lower than the smaller {smaller.size.brief} one."
    return None


def _too_steep(family: list[_Member]) -> str | None:
    complete = [member for member in family if not above(member.gap, AT_SHUTOFF)]
    if not complete:
        return None
    smallest, largest = complete[0], complete[-1]
    span = largest.diameter / smallest.diameter
    if not below(span, LEAST_SPAN) and above(largest.peak, smallest.peak * span**STEEPEST_GROWTH):
        return (
            f"From the {smallest.size.brief} impeller to the {largest.size.brief} one, head grows faster "
            f"than diameter to the power {STEEPEST_GROWTH}. About 2 is usual."
        )
    return None
