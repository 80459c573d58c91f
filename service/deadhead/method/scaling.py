"""From the head data to the pump as installed: diameter, speed, stages, tolerance."""

from typing import NamedTuple

from deadhead.method.compare import above, below, equal
from deadhead.method.findings import Refusal
from deadhead.method.pump import HeadData, Pump
from deadhead.method.steps import Working, conversion
from deadhead.method.units import Quantity

RATIO_LIMITS = {"impeller_diameter": (0.5, 1.5), "speed": (0.1, 4.0)}


class Scaled(NamedTuple):
    """The pump's shut-off head in metres, and the ratios of its diameter and speed to the data's."""

    head: float
    diameter_ratio: float
    speed_ratio: float


def stated_by(
    data: HeadData, name: str, wanted: Quantity, pointer: str, curve: int | None = None
) -> Quantity:
    """The data's own `speed` or `impeller_diameter`. The pump's is never ignored for want of it."""
    stated: Quantity | None = getattr(data, name)
    if stated is None:
        which = "the head data state" if curve is None else f"curve {curve + 1} states"
        raise Refusal(
            "cannot_scale",
            f"The pump's {name.replace('_', ' ')} is {wanted}, but {which} none to scale from. Add `{name}` "
            "to the head data; or, if they already hold for this pump, leave the pump's out.",
            f"{pointer}/{name}",
        )
    return stated


def diameter_factor(pump: Pump, data: HeadData) -> float:
    """What `scale` does to the head for the diameter alone: D², and once more D for a larger impeller."""
    if not (pump.impeller_diameter and data.impeller_diameter):
        return 1.0
    ratio = pump.impeller_diameter.si / data.impeller_diameter.si
    return ratio * ratio * max(ratio, 1.0)


def _ratio(data: HeadData, name: str, wanted: Quantity | None, pointer: str) -> tuple[float, str]:
    """Pump's value / data's value, and its formula."""
    if wanted is None:
        return 1.0, ""
    stated = stated_by(data, name, wanted, pointer)
    ratio = wanted.si / stated.si
    if equal(ratio, 1):
        return 1.0, ""
    least, most = RATIO_LIMITS[name]
    if below(ratio, least) or above(ratio, most):
        raise Refusal(
            "cannot_scale",
            f"The pump's {name.replace('_', ' ')}, {wanted}, is {ratio:.3g} times the {stated} of the head "
            f"data; scaling holds from {least:g} to {most:g} times. Check the units, or send nearer data.",
            f"{pointer}/{name}",
        )
    return ratio, f"({conversion(wanted, stated.unit)} / {stated})"


def scale(pump: Pump, data: HeadData, head: float, working: Working, pointer: str) -> Scaled:
    """head × (D / D data)² × [D / D data, if above 1] × (N / N data)² × stages × (1 + tolerance / 100)."""
    unit = working.units.length

    def times(id: str, description: str, formula: str, factor: float) -> float:
        return working.step(id, description, f"{working.head(head)} × {formula}", head * factor, unit)

    diameter, formula = _ratio(data, "impeller_diameter", pump.impeller_diameter, pointer)
    if diameter != 1:
        head = times(
            "diameter_scaling", "Head varies as impeller diameter squared", f"{formula}²", diameter**2
        )
        working.warn(
            "impeller_scaled",
            f"The head is scaled from the {data.impeller_diameter} impeller of the data to the "
            f"{pump.impeller_diameter} one installed. The maker's curve for it would replace the estimate.",
        )
    if diameter > 1:
        head = times(
            "upsize_allowance", "Allowance for an impeller larger than the data's", formula, diameter
        )
        working.warn(
            "impeller_upsized",
            f"The {pump.impeller_diameter} impeller is larger than the data's. Head often grows faster than "
            f"diameter squared, so an allowance of {diameter - 1:.1%} is added.",
        )

    speed, formula = _ratio(data, "speed", pump.speed, pointer)
    if speed != 1:
        head = times("speed_scaling", "Head varies as speed squared", f"{formula}²", speed**2)
    if speed < 1:
        working.warn(
            "speed_below_data",
            f"The pump's {pump.speed} is below the {data.speed} of the head data, so the answer relies on "
            "a speed limit. Send the highest speed that the driver can reach.",
        )

    if stages := pump.stage_multiplier:
        head = times("stages", "Head per stage × number of stages", str(stages), stages)

    tolerance = pump.head_tolerance_percent or 0.0
    description = "Shut-off head, with the test tolerance"
    if pump.head_tolerance_percent is None:
        description += " (0% by default)"
    head = times("shutoff_head", description, f"(1 + {tolerance:.10g} / 100)", 1 + tolerance / 100)
    return Scaled(head, diameter, speed)
