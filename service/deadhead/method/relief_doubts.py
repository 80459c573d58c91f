"""What a relief flow rests on. These checks warn, and never change the answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from deadhead.method.basis import Basis
from deadhead.method.compare import above
from deadhead.method.doubts import ESTIMATE_ERROR, THIN_AIR, gain_in_thin_air, named
from deadhead.method.equipment import Assessment
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Gradient
from deadhead.method.pump import Pump
from deadhead.method.relief import DischargeRelief, required_relief_flow
from deadhead.method.scaling import Scaled
from deadhead.method.steps import Working
from deadhead.method.suction import ACCUMULATION, Suction
from deadhead.method.units import ABSOLUTE, PSI, STANDARD_ATMOSPHERE, Quantity, express, gauge

MORE_FLOW = 0.10  # a flow that would grow by less is not questioned

# The flow in m³/s for a device, when the suction pressure is higher by so many Pa.
FlowIf = Callable[[DischargeRelief, float], float]


def flow_if(
    pump: Pump, basis: Basis, scaled: Scaled, suction: float, gradient: Gradient, working: Working
) -> FlowIf:
    """Return a way to work out this pump's relief flow again, with nothing written down."""

    def flow(relief: DischargeRelief, more_suction: float) -> float:
        quiet = Working(working.units, working.atmosphere)
        try:
            return required_relief_flow(
                relief, basis, scaled, suction + more_suction, gradient, quiet, pump
            ).si
        except Refusal:  # the device lifts, and the data cannot bound its flow
            return inf

    return flow


def check_elevation(relief: DischargeRelief, flow: Quantity, again: FlowIf, working: Working) -> None:
    if not (relief.elevation and relief.elevation.value > 0):
        return
    if outcome := _outcome(flow, again(replace(relief, elevation=None), 0.0)):
        working.warn(
            "relief_rests_on_elevation",
            f"With no credit for its height of {relief.elevation.brief}, the relief device would {outcome}. "
            "Check that the height is measured from the pump centreline, not from a plant datum, and that "
            "the line is full of liquid.",
        )


def check_atmosphere(
    relief: DischargeRelief, suction: Suction, flow: Quantity, again: FlowIf, working: Working
) -> None:
    """An absolute suction pressure is more in gauge at altitude, and a gauge relieving pressure is not."""
    gain = gain_in_thin_air(suction, working)
    if relief.relieving_pressure.unit in ABSOLUTE:
        gain -= STANDARD_ATMOSPHERE - THIN_AIR
    if gain > 0 and (outcome := _outcome(flow, again(relief, gain))):
        working.warn(
            "relief_rests_on_atmosphere",
            "The suction pressure is absolute, and was turned into gauge at sea level. At a site 1,900 m up, "
            f"the relief device would {outcome}. Give the site's atmospheric pressure.",
        )


def check_estimates(
    relief: DischargeRelief,
    flow: Quantity,
    more_pressure: float,
    last_flow: float,
    again: FlowIf,
    working: Working,
) -> None:
    """`more_pressure` is what the estimated heads would add, in Pa, if they were as low as they can be.

    Almost any flow would grow by a tenth with that, so only one that would double is questioned. Such a flow
    is read where the curve is flat, close to shut-off.
    """
    other = again(relief, more_pressure)
    if other == inf and flow.value:  # it is past the end of the curve, so it is at least the last flow
        other = last_flow * (relief.pumps_running or 1)
    if above(other, 2 * flow.si):
        working.warn(
            "relief_rests_on_estimate",
            f"The relief flow rests on an estimated shut-off head. If the head were {ESTIMATE_ERROR:.0%} "
            f"higher, the device would {'pass over twice as much' if flow.value else 'lift'}. "
            "Get the maker's curve for this pump.",
        )


def check_ratings(
    relief: DischargeRelief, items: Sequence[Assessment], gradient: Gradient, working: Working
) -> None:
    """Warn where an item sees more than the accumulation of several devices while this one relieves."""
    percent, least_psi = ACCUMULATION["multiple_devices"]
    relieving = gauge(relief.relieving_pressure, working.atmosphere)
    height = relief.elevation.si if relief.elevation else 0.0
    unprotected = [
        item.tag
        for item in items
        if above(
            relieving + gradient.pressure(height - item.elevation.si),
            item.mawp.si + max(item.mawp.si * percent / 100, least_psi * PSI),
        )
    ]
    if unprotected:
        working.warn(
            "relief_above_rating",
            f"The device relieves at {relief.relieving_pressure.brief}, which would put {named(unprotected)} "
            f"more than {percent}% above MAWP. A device set low enough to give protection may have to pass "
            "more. Check the relieving pressure and the heights.",
        )


def _outcome(flow: Quantity, other: float) -> str | None:
    """Return what the device would do, if the other flow is enough greater to matter."""
    if not above(other, flow.si * (1 + MORE_FLOW)):
        return None
    if other == inf:
        return "pass more than the curve covers" if flow.value else "lift"
    return f"pass {express(other, flow.unit).brief}, not {flow.brief}"
