"""The flow that a relief device on the discharge must pass."""

from dataclasses import dataclass, replace
from math import sqrt
from typing import NamedTuple

from deadhead.method.basis import Basis, curve_name
from deadhead.method.compare import above, below
from deadhead.method.curve import Points, Reading, highest_points, write_reading
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Gradient
from deadhead.method.pump import Pump
from deadhead.method.scaling import Scaled, scale
from deadhead.method.shutoff import scaled_quietly
from deadhead.method.steps import Working, conversion, term
from deadhead.method.suction import refuse_vacuum
from deadhead.method.units import FLOW, Quantity, express, total

FAR_APART = 0.4  # of a curve's last flow
POINTER = "/discharge_relief/relieving_pressure"


@dataclass(frozen=True)
class DischargeRelief:
    relieving_pressure: Quantity
    elevation: Quantity | None = None
    pumps_running: int | None = None  # like pumps in parallel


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
    heads = curve.metres_per_unit * scaled.head / reading.head
    error = curve.reading_error or 0.0
    points = (
        (flow * flows, (head + error) * heads) for flow, head in highest_points(curve.points) if flow > 0
    )
    return ((0.0, scaled.head), *points)


class _Passage(NamedTuple):
    """Where one curve, scaled to `pump`, makes the head that is needed: from the point at `start` on."""

    pump: Pump | None
    basis: Basis
    reading: Reading
    scaled: Scaled
    points: Points
    start: int
    flow: float

    @property
    def name(self) -> str:
        return curve_name(self.basis.curve_number, self.reading.curve)


def _passage(pump: Pump | None, basis: Basis, scaled: Scaled, needed: float) -> _Passage:
    """Q = √(Q₁² + (Q₂² − Q₁²) × (H₁ − H) / (H₁ − H₂)), past the last point that makes the head."""
    assert basis.reading
    points = scaled_curve(basis.reading, scaled)
    start = max(i for i, (_, head) in enumerate(points) if not below(head, needed) or i == 0)
    flow, head = points[start]
    if start < len(points) - 1 and head > needed:
        next_flow, next_head = points[start + 1]
        flow = sqrt(flow**2 + (next_flow**2 - flow**2) * (head - needed) / (head - next_head))
    return _Passage(pump, basis, basis.reading, scaled, points, start, flow)


def required_relief_flow(
    relief: DischargeRelief,
    basis: Basis,
    scaled: Scaled,
    suction: float,
    gradient: Gradient,
    working: Working,
    pump: Pump | None = None,
) -> Quantity:
    """The largest flow at which the pump still makes the head that holds the relieving pressure.

    Given the `pump`, each other curve that may be its own is tried too: the highest shut-off head need not
    pass the most.
    """
    units = working.units
    relieving = working.take_level("relieving_pressure", "Relieving pressure", relief.relieving_pressure)
    refuse_vacuum(relieving, "The relieving pressure", working, POINTER)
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
        shutoff = express(scaled.head, units.length).brief
        description = f"No relief flow: the shut-off head, {shutoff}, does not exceed that"
        working.step("required_relief_flow", description, term(0, units.flow), 0.0, units.flow)
        return express(0.0, units.flow)
    if basis.reading is None:
        raise Refusal(
            "curve_required",
            "The blocked-in pressure exceeds the relieving pressure, and the flow can only be read off a "
            "curve. Give the pump's curve in place of its shut-off or rated head.",
            "/pump",
        )

    passages = [_passage(pump, basis, scaled, needed)]
    if pump:
        passages += [
            _passage(pump, each, scaled_quietly(pump, each, working), needed) for each in basis.others
        ]
    for each in passages:
        _refuse_beyond_curve(each, needed, "the curve" if len(passages) == 1 else each.name, working)
    if pump:
        # A smaller impeller's curve counts as it is, and is not scaled up.
        runs = [(pump, each) for each in basis.neighbours]
        runs += [
            (replace(pump, impeller_diameter=each.data.impeller_diameter), each) for each in basis.smaller
        ]
        passages += [_passage(run, each, scaled_quietly(run, each, working), needed) for run, each in runs]

    most = passages[0]
    for each in passages:
        most = each if above(each.flow, most.flow) else most
    if most is not passages[0] and most.pump:
        part = working.about("relief_curve", "For the relief flow")
        write_reading(most.reading, f"{most.name}, which passes the most", part)
        scale(most.pump, most.basis.data, most.basis.head, part, "/pump", most.basis.floor)
    pumps = relief.pumps_running or 1
    _write_flow("required_relief_flow" if pumps == 1 else "relief_flow_of_one_pump", most, needed, working)
    if pumps > 1:
        formula = f"{term(most.flow, units.flow)} × {pumps}"
        working.step(
            "required_relief_flow",
            "Required relief flow: that × the pumps running",
            formula,
            most.flow * pumps,
            units.flow,
        )
    _check_curve_end(most, needed, working)
    _check_far_points(passages, most.flow, needed, working)
    return express(most.flow * pumps, units.flow)


def _check_curve_end(most: _Passage, needed: float, working: Working) -> None:
    """A curve that is not the pump's own is not refused for ending too soon, but it may still govern."""
    if below(needed, most.points[-1][1]):
        working.warn(
            "relief_at_curve_end",
            f"The relief flow is the last point of {most.name}, which still makes more head there than is "
            "needed. The true flow may be greater. Give a curve that runs further out.",
        )


def _refuse_beyond_curve(passage: _Passage, needed: float, name: str, working: Working) -> None:
    (last_flow, last_head), units = passage.points[-1], working.units
    if needed < 0:
        raise Refusal(
            "relief_beyond_curve",
            "The suction pressure alone lifts the relief device, so no pump curve can bound its flow. Check "
            "both pressures, and the device's elevation.",
            POINTER,
        )
    if below(needed, last_head):
        raise Refusal(
            "relief_beyond_curve",
            f"The relieving pressure needs a head of {express(needed, units.length).brief}, but {name} ends "
            f"at {express(last_flow, units.flow).brief} with {express(last_head, units.length).brief}. The "
            "flow is greater than that. Give a curve that runs further out.",
            POINTER,
        )


def _check_far_points(passages: list[_Passage], flow: float, needed: float, working: Working) -> None:
    """On any curve that could pass more than `flow` between its two points."""
    unit = working.units.flow
    for each in passages:
        (near, head), (far, _) = (
            each.points[each.start],
            each.points[min(each.start + 1, len(each.points) - 1)],
        )
        if above(head, needed) and above(far, flow) and above(far - near, FAR_APART * each.points[-1][0]):
            working.warn(
                "relief_between_far_points",
                f"The relief flow is read between points at {express(near, unit).brief} and "
                f"{express(far, unit).brief} of {each.name}. A real curve may bulge between them, and pass a "
                "tenth more. Give more points.",
            )
            return


def _write_flow(id: str, passage: _Passage, needed: float, working: Working) -> None:
    unit, pair = working.units.flow, passage.points[passage.start : passage.start + 2]
    for number, point in enumerate(pair, start=1):
        _write_point(number, point, passage.reading, passage.scaled, working)
    if len(pair) == 1 or pair[0][1] <= needed:
        description = "Required relief flow: the head needed falls on that point"
        working.step(id, description, term(passage.flow, unit), passage.flow, unit)
        return
    (q1, h1), (q2, h2) = ((term(flow, unit), working.head(head)) for flow, head in pair)
    working.step(
        id,
        "Required relief flow, between the curve's points either side of that head, linear in flow squared",
        f"√(({q1})² + (({q2})² − ({q1})²) × ({h1} − {working.head(needed)}) / ({h1} − {h2}))",
        passage.flow,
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
