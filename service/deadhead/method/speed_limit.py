"""The highest speed at which a pump stays within a shut-off head."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import inf, sqrt
from typing import NamedTuple

from deadhead.method.basis import Basis, choose_basis, same_speed
from deadhead.method.compare import above, below, equal
from deadhead.method.findings import Refusal
from deadhead.method.pump import Pump
from deadhead.method.shutoff import scaled_quietly
from deadhead.method.steps import Working
from deadhead.method.units import Quantity

JUST_OFF = 1e-5  # of a curve's speed: far enough not to count as that speed
MOST_TRIES = 8


class _Run(NamedTuple):
    """The pump's shut-off head in metres at one speed."""

    speed: float
    head: float

    def speed_for(self, head: float) -> float:
        return self.speed * sqrt(head / self.head)


def highest_speed(
    pump: Pump, basis: Basis, head: float, most_head: float, working: Working
) -> Quantity | None:
    """N × √(highest head / head), from a speed N at which the same curves govern as at the answer."""
    today = pump.speed or basis.data.speed
    if today is None:
        return None
    run, limit = _Run(today.value, head), inf
    description = "Highest speed: head varies as speed squared"
    if any(not same_speed(curve, pump.curves[0]) for curve in pump.curves):
        with suppress(Refusal):  # the method gives no other head at that speed
            run, limit = _search(pump, today.value, most_head, working)
        if run.speed != today.value:
            description += ", on the curves that govern at that speed"
    formula = f"{Quantity(run.speed, 'rpm')} × √({working.head(most_head)} / {working.head(run.head)})"
    if limit < run.speed_for(most_head):
        description += "; past a curve's own speed, another governs and gives too much"
        formula = f"min({Quantity(limit, 'rpm')}, {formula})"
    speed = min(limit, run.speed_for(most_head))
    return Quantity(working.step("headroom_speed", description, formula, speed, "rpm"), "rpm")


def _search(pump: Pump, today: float, most_head: float, working: Working) -> tuple[_Run, float]:
    """The run to scale from, and a speed at which the head steps past the limit, if it does.

    Between two neighbouring speeds of the curves, head is in proportion to speed squared. So this walks
    from today's speed, a span at a time.
    """

    def at(speed: float) -> _Run:
        turning = replace(pump, speed=Quantity(speed, "rpm"))
        return _Run(speed, scaled_quietly(turning, choose_basis(turning, ""), working).head)

    def settled(run: _Run, highest: float) -> _Run:
        """Inside a span a slower curve may cease to count. Of the runs tried, the fastest that is safe."""
        safe = []
        with suppress(Refusal):
            for _ in range(MOST_TRIES):
                tried = at(min(highest, run.speed_for(most_head)))
                if not above(tried.head, most_head):
                    safe.append(run)
                if equal(tried.head, most_head) or above(tried.speed_for(most_head), highest):
                    break
                run = tried
        return max(safe, key=lambda each: each.speed_for(most_head), default=run)

    speeds = sorted(
        {today, *(curve.speed.value / pump.overspeed_ratio for curve in pump.curves if curve.speed)}
    )
    if not above(at(today).head, most_head):
        for low, high in pairwise([*speeds[speeds.index(today) :], inf]):
            run = at(low * (1 + JUST_OFF))
            if above(at(low).head, most_head):
                return at(low * (1 - JUST_OFF)), low * (1 - JUST_OFF)
            if below(run.speed_for(most_head), low * (1 + JUST_OFF)):
                return at(low), low
            if not above(run.speed_for(most_head), high * (1 - JUST_OFF)):
                return settled(_tidied(run, low), high), high * (1 - JUST_OFF)
    for high, low in pairwise([*speeds[speeds.index(today) :: -1], 0.0]):
        if not above(at(high).head, most_head):
            return at(high), high
        run = at(high * (1 - JUST_OFF))
        if above(run.speed_for(most_head), low * (1 + JUST_OFF)):
            return settled(_tidied(run, high), high), high * (1 - JUST_OFF)
    raise AssertionError("the last span runs down to zero")


def _tidied(run: _Run, speed: float) -> _Run:
    """The same proportion, stated at a curve's own speed."""
    return _Run(speed, run.head * (speed / run.speed) ** 2)
