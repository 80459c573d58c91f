"""The largest impeller with which a pump stays within a shut-off head."""

from dataclasses import replace
from math import sqrt
from typing import NamedTuple

from deadhead.method.basis import Basis, choose_basis
from deadhead.method.compare import above
from deadhead.method.findings import Refusal
from deadhead.method.pump import Pump
from deadhead.method.scaling import RATIO_LIMITS, Scaled, speed_factor
from deadhead.method.shutoff import scaled_quietly
from deadhead.method.steps import Working, term
from deadhead.method.units import Quantity, express

LEAST_RATIO, MOST_RATIO = RATIO_LIMITS["impeller_diameter"]
JUST_UNDER = 1 - 1e-5  # of a diameter: far enough not to count as that diameter


class _Trial(NamedTuple):
    """The pump with an impeller of one diameter, in metres."""

    diameter: float
    pump: Pump
    basis: Basis
    scaled: Scaled


class _Limit(NamedTuple):
    """A diameter in metres, with the words and the formula of its step."""

    diameter: float
    description: str
    formula: str


def largest_impeller(pump: Pump, most_head: float, working: Working) -> Quantity | None:
    """Return the largest diameter at which the head, and that of every smaller one, is within `most_head`.

    The head only grows between the diameters that `_landmarks` gives. So this walks up through them to the
    first that makes too much, and solves for the diameter below it. The answer is None where the data state
    no diameter, or where even the smallest impeller that they can be scaled to makes too much.
    """
    stated = [data.impeller_diameter for data in pump.head_data if data.impeller_diameter]
    if not stated:
        return None
    unit = (pump.impeller_diameter or stated[0]).unit
    within = limit = None
    for diameter in _landmarks(pump):
        if not (trial := _try(pump, diameter, working)):
            continue
        if above(trial.scaled.head, most_head):
            limit = within and _solve(trial, within, most_head, unit, working)
            break
        within = diameter
    if not within:
        return None
    limit = limit or _Limit(
        within, "a larger one makes too much head, or is beyond scaling", term(within, unit)
    )
    description = f"Largest impeller: {limit.description}"
    return express(
        working.step("headroom_impeller_diameter", description, limit.formula, limit.diameter, unit), unit
    )


def _landmarks(pump: Pump) -> list[float]:
    """Return the data's diameters, the ends of their range of scaling, and both sides of any jump.

    With no pump speed, the curves of each speed are scaled separately, and so have a range of their own. The
    head jumps where a much larger impeller's curve first comes within range.
    """
    families: dict[Quantity | None, list[float]] = {}
    for data in pump.head_data:
        if data.impeller_diameter:
            families.setdefault(None if pump.speed else data.speed, []).append(data.impeller_diameter.si)
    found = set()
    for diameters in families.values():
        smallest = min(diameters)
        jumps = [LEAST_RATIO * each for each in diameters if LEAST_RATIO * each > smallest]
        found |= {*diameters, *jumps, *(JUST_UNDER * each for each in jumps), LEAST_RATIO * smallest}
        found |= {MOST_RATIO * each for each in (diameters if jumps else [max(diameters)])}
    return sorted(found)


def _try(pump: Pump, diameter: float, working: Working) -> _Trial | None:
    """Return the pump's head with this impeller, or None where the method would refuse it."""
    fitted = replace(pump, impeller_diameter=express(diameter, "mm"))
    try:
        basis = choose_basis(fitted, "")
        return _Trial(diameter, fitted, basis, scaled_quietly(fitted, basis, working))
    except Refusal:
        return None


def _solve(too_large: _Trial, within: float, most_head: float, unit: str, working: Working) -> _Limit | None:
    """Step down from an impeller that is too large, since another rule or curve may govern below it.

    The head is the highest that several rules give, and each step puts one of them at the limit for good.
    """
    trial: _Trial | None = too_large
    while trial and (limit := _inverted(trial, most_head, unit, working)):
        if not within * JUST_UNDER < limit.diameter < trial.diameter:
            break
        trial = _try(trial.pump, limit.diameter, working)
        if trial and not above(trial.scaled.head, most_head):
            return limit
    return None


def _inverted(trial: _Trial, most_head: float, unit: str, working: Working) -> _Limit | None:
    """Return the diameter at which the rule that governs this trial gives `most_head`."""
    head, floor = trial.scaled.head, trial.basis.floor
    tried, most = term(trial.diameter, unit), working.head(most_head)
    if floor:
        smaller = floor.reading.curve.impeller_diameter
        low_head = floor.reading.head * speed_factor(trial.pump, floor.reading.curve) * _on_top(trial)
        if not (smaller and floor.between and head > most_head > low_head):
            return None
        share = (most_head - low_head) / (head - low_head)
        low, lowest = term(smaller.si, unit), working.head(low_head)
        return _Limit(
            sqrt(smaller.si**2 + (trial.diameter**2 - smaller.si**2) * share),
            "between two impellers, head is linear in diameter squared",
            f"√(({low})² + (({tried})² − ({low})²) × ({most} − {lowest}) / "
            f"({working.head(head)} − {lowest}))",
        )
    ratio = trial.scaled.diameter_ratio
    own_diameter, own_head = trial.diameter / ratio, head / (ratio**2 * max(ratio, 1))
    own, at_own = term(own_diameter, unit), working.head(own_head)
    if most_head <= own_head:
        diameter = own_diameter * sqrt(most_head / own_head)
        return _Limit(diameter, "head varies as diameter squared", f"{own} × √({most} / {at_own})")
    upsize = (most_head / own_head) ** (1 / 3)
    return _Limit(
        own_diameter * upsize,
        "head varies as diameter squared, times the allowance for a larger impeller (that diameter / the "
        "data's)",
        f"{own} × √({most} / ({at_own} × {upsize:.10g}))",
    )


def _on_top(trial: _Trial) -> float:
    """Return the factor that overspeed, stages and tolerance put on a curve's head."""
    pump = trial.pump
    tolerance = 1 + (pump.head_tolerance_percent or 0) / 100
    return pump.overspeed_ratio**2 * (pump.stage_multiplier or 1) * tolerance
