"""Checks on the head data. They warn, and never change the answer."""

from itertools import combinations
from math import pi
from typing import NamedTuple

from deadhead.method.basis import Basis, same_speed
from deadhead.method.compare import above, below
from deadhead.method.curve import AT_SHUTOFF, METRES_PER, Curve, shape_of
from deadhead.method.steps import Working
from deadhead.method.units import GRAVITY, Quantity, express

LEAST_HEAD_COEFFICIENT = 0.6  # of u²/2g
FAMILY_SLACK = 0.01
LEAST_SPAN = 1.05  # of diameter, to judge growth by
STEEPEST_GROWTH = 2.8  # power of diameter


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
        usual, stated = express(least, unit).value, express(basis.head, unit).value
        working.warn(
            "head_low_for_impeller",
            f"A {diameter} impeller at {speed} seldom shuts off under {usual:.4g} {unit}, but the data give "
            f"{stated:.4g} {unit}. Check the units: metres sent as feet make the answer too low.",
        )


class _Member(NamedTuple):
    diameter: float
    peak: float
    gap: float
    name: Quantity


def check_family(curves: tuple[Curve, ...], governing: Curve, working: Working) -> None:
    """Catches curves that were digitised against the wrong axis, or given each other's diameters."""
    family = []
    for curve in curves:
        if (diameter := curve.impeller_diameter) and same_speed(curve, governing):
            shape = shape_of(curve.points)
            family.append(
                _Member(diameter.si, shape.highest_head * METRES_PER[curve.head_unit], shape.gap, diameter)
            )
    family.sort()
    if fault := _out_of_order(family) or _too_steep(family):
        working.warn("implausible_family", f"{fault} Check the curves against the maker's chart.")


def _out_of_order(family: list[_Member]) -> str | None:
    for smaller, larger in combinations(family, 2):
        if below(larger.peak, smaller.peak * (1 - FAMILY_SLACK)) and above(larger.diameter, smaller.diameter):
            return f"The {larger.name} impeller peaks lower than the smaller {smaller.name} one."
    return None


def _too_steep(family: list[_Member]) -> str | None:
    complete = [member for member in family if not above(member.gap, AT_SHUTOFF)]
    if not complete:
        return None
    smallest, largest = complete[0], complete[-1]
    span = largest.diameter / smallest.diameter
    if not below(span, LEAST_SPAN) and above(largest.peak, smallest.peak * span**STEEPEST_GROWTH):
        return (
            f"From the {smallest.name} impeller to the {largest.name} one, head grows faster than diameter "
            f"to the power {STEEPEST_GROWTH}; about 2 is usual."
        )
    return None
