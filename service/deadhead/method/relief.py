"""The flow that a relief device on the discharge must pass."""

from dataclasses import dataclass
from math import sqrt

from deadhead.method.basis import Basis
from deadhead.method.compare import above, below
from deadhead.method.curve import METRES_PER, Points, Reading
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Gradient
from deadhead.method.scaling import Scaled
from deadhead.method.steps import Working, conversion, term
from deadhead.method.suction import refuse_vacuum
from deadhead.method.units import FLOW, Quantity, express, total


@dataclass(frozen=True)
class DischargeRelief:
    relieving_pressure: Quantity
    elevation: Quantity | None = None


def flow_factor(scaled: Scaled) -> float:
    """Speed ratio × diameter ratio, the latter squared where it is above 1.

    >>> flow_factor(Scaled(head=50, diameter_ratio=1.5, speed_ratio=2))
    4.5
    """
    return scaled.speed_ratio * scaled.diameter_ratio * max(scaled.diameter_ratio, 1.0)


def scaled_curve(reading: Reading, scaled: Scaled) -> Points:
    """The governing curve for the pump as installed, in SI, from (0, shut-off head) on.

    Where a flow is repeated its highest head counts, which errs high.
    """
    curve = reading.curve
    flows = FLOW[curve.flow_unit] * flow_factor(scaled)
    heads = METRES_PER[curve.head_unit] * scaled.head / reading.head
    highest = dict(sorted(point for point in curve.points if point[0] > 0))
    return ((0.0, scaled.head), *((flow * flows, head * heads) for flow, head in highest.items()))


def required_relief_flow(
    relief: DischargeRelief,
    basis: Basis,
    scaled: Scaled,
    suction: float,
    gradient: Gradient,
    working: Working,
) -> Quantity:
    """The largest flow at which the pump still makes the head that holds the relieving pressure."""
    units = working.units
    pointer = "/discharge_relief/relieving_pressure"
    relieving = working.take_level("relieving_pressure", "Relieving pressure", relief.relieving_pressure)
    refuse_vacuum(relieving, "The relieving pressure", working, pointer)
    description = "Head needed to hold the relieving pressure: (relieving − suction pressure) as head"
    formula = f"({working.level(relieving)} − {working.level(suction)}) / {gradient}"
    elevation = 0.0
    if relief.elevation:
        elevation = working.take_length("relief_elevation", "Relief device's elevation", relief.elevation)
        description += " + the device's elevation"
        formula += f" + {working.head(elevation)}"
    else:
        description += " (no elevation stated)"
    needed = total(gradient.head(relieving - suction), elevation)
    working.step("relief_head", description, formula, needed, units.length)

    if not above(suction + gradient.pressure(scaled.head - elevation), relieving):
        description = f"No relief flow: the shut-off head, {working.head(scaled.head)}, does not exceed that"
        working.step("required_relief_flow", description, term(0, units.flow), 0.0, units.flow)
        return express(0.0, units.flow)
    if basis.reading is None:
        raise Refusal(
            "curve_required",
            "The blocked-in pressure exceeds the relieving pressure, and the flow can only be read off a "
            "curve. Send the pump's `curves` in place of `shutoff` or `rated`.",
            "/pump",
        )

    points = scaled_curve(basis.reading, scaled)
    last_flow, last_head = points[-1]
    if below(needed, last_head):
        raise Refusal(
            "relief_beyond_curve",
            f"The relieving pressure needs a head of {working.head(needed)}, but the curve ends at "
            f"{term(last_flow, units.flow)} with {working.head(last_head)}. The flow is greater than that: "
            "send a curve that runs further out.",
            pointer,
        )
    return express(_read_flow(points, needed, basis.reading, scaled, working), units.flow)


def _read_flow(points: Points, needed: float, reading: Reading, scaled: Scaled, working: Working) -> float:
    """Q = √(Q₁² + (Q₂² − Q₁²) × (H₁ − H) / (H₁ − H₂)), past the last point that makes the head."""
    unit = working.units.flow
    index = max(i for i, (_, head) in enumerate(points) if not below(head, needed) or i == 0)
    for number, point in enumerate(points[index : index + 2], start=1):
        _write_point(number, point, reading, scaled, working)
    flow, head = points[index]
    if index == len(points) - 1 or head <= needed:
        description = "Required relief flow: the head needed falls on that point"
        return working.step("required_relief_flow", description, term(flow, unit), flow, unit)
    next_flow, next_head = points[index + 1]
    q1, q2 = term(flow, unit), term(next_flow, unit)
    h, h1, h2 = working.head(needed), working.head(head), working.head(next_head)
    return working.step(
        "required_relief_flow",
        "Required relief flow, between the curve's points either side of that head, linear in flow squared",
        f"√(({q1})² + (({q2})² − ({q1})²) × ({h1} − {h}) / ({h1} − {h2}))",
        sqrt(flow**2 + (next_flow**2 - flow**2) * (head - needed) / (head - next_head)),
        unit,
    )


def _write_point(
    number: int, point: tuple[float, float], reading: Reading, scaled: Scaled, working: Working
) -> None:
    """Show how a point of the maker's curve was scaled or converted, if it was."""
    flow, head = point
    curve, units = reading.curve, working.units
    if flow == 0:
        return
    if flow_factor(scaled) != 1 or curve.flow_unit != units.flow:
        power = "²" if scaled.diameter_ratio > 1 else ""
        stated = conversion(express(flow / flow_factor(scaled), curve.flow_unit), units.flow)
        working.step(
            f"relief_point_{number}_flow",
            "Flow of a curve point × speed ratio × diameter ratio (squared if above 1)",
            f"{stated} × {scaled.speed_ratio:.10g} × {scaled.diameter_ratio:.10g}{power}",
            flow,
            units.flow,
        )
    if scaled.head != reading.head or curve.head_unit != units.length:
        working.step(
            f"relief_point_{number}_head",
            "Head of that point, scaled as the shut-off head was",
            f"{working.head(head * reading.head / scaled.head)} × {working.head(scaled.head)} / "
            f"{working.head(reading.head)}",
            head,
            units.length,
        )
