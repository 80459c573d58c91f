"""From the head data to the pump as installed: diameter, speed, overspeed, stages, tolerance."""

from typing import NamedTuple

from deadhead.method.compare import above, below, equal
from deadhead.method.curve import Reading
from deadhead.method.findings import Refusal
from deadhead.method.pump import HeadData, Pump
from deadhead.method.steps import Working, conversion
from deadhead.method.units import Quantity
from deadhead.wording import figure

RATIO_LIMITS = {"impeller_diameter": (0.5, 1.5), "speed": (0.1, 4.0)}


class Scaled(NamedTuple):
    """The pump's shut-off head in metres, and the ratios of its diameter and speed to the data's."""

    head: float
    diameter_ratio: float
    speed_ratio: float


class Floor(NamedTuple):
    """A smaller impeller's curve. The head is at least its own, or `between` it and the governing one's."""

    reading: Reading
    curve_number: int
    between: bool
    overrules: bool = False  # see `Fit`


def stated_by(
    data: HeadData, name: str, wanted: Quantity, pointer: str, curve: int | None = None
) -> Quantity:
    """The data's own `speed` or `impeller_diameter`. The pump's is never ignored for want of it."""
    stated: Quantity | None = getattr(data, name)
    if stated is None:
        which = "the head data state" if curve is None else f"curve {curve + 1} states"
        raise Refusal(
            "cannot_scale",
            f"The pump's {name.replace('_', ' ')} is {wanted.brief}, but {which} none to scale from. "
            "Give the one at which the head data hold. If they already hold for this pump, leave the "
            "pump's out.",
            f"{pointer}/{name}",
        )
    return stated


def diameter_factor(pump: Pump, data: HeadData) -> float:
    """What `scale` does to the head for the diameter alone: D², and once more D for a larger impeller."""
    if not (pump.impeller_diameter and data.impeller_diameter):
        return 1.0
    ratio = pump.impeller_diameter.si / data.impeller_diameter.si
    return ratio * ratio * max(ratio, 1.0)


def speed_factor(pump: Pump, data: HeadData) -> float:
    """What `scale` does to the head for the pump's `speed`."""
    return (pump.speed.value / data.speed.value) ** 2 if pump.speed and data.speed else 1.0


def scales(pump: Pump, data: HeadData, name: str) -> bool:
    """Whether the data's `speed` or `impeller_diameter` is near enough to the pump's."""
    wanted, stated = getattr(pump, name), getattr(data, name)
    if not (wanted and stated):
        return True
    (least, most), ratio = RATIO_LIMITS[name], wanted.si / stated.si
    return not (below(ratio, least) or above(ratio, most))


def floor_head(pump: Pump, data: HeadData, head: float, floor: Floor) -> float:
    """H₁ + (H₂ − H₁) × (D² − D₁²) / (D₂² − D₁²), or H₁ alone; both heads at the pump's speed."""
    lower = floor.reading.head * speed_factor(pump, floor.reading.curve)
    if not floor.between:
        return lower
    d, d1, d2 = (_diameter(each).si ** 2 for each in (pump, floor.reading.curve, data))
    return lower + (head * speed_factor(pump, data) - lower) * (d - d1) / (d2 - d1)


def _diameter(of: Pump | HeadData) -> Quantity:
    assert of.impeller_diameter
    return of.impeller_diameter


def _write_floor(pump: Pump, data: HeadData, head: float, floor: Floor, working: Working) -> float:
    def at_speed(of: HeadData, metres: float) -> str:
        same = equal(speed_factor(pump, of), 1)
        return working.head(metres) if same else f"{working.head(metres)} × ({pump.speed} / {of.speed})²"

    smaller = floor.reading.curve
    lower, unit = at_speed(smaller, floor.reading.head), _diameter(data).unit
    if floor.between:
        d, d1, d2 = (f"({conversion(_diameter(each), unit)})²" for each in (pump, smaller, data))
        id, formula = "between_diameters", f"{lower} + ({at_speed(data, head)} − {lower})"
        formula += f" × ({d} − {d1}) / ({d2} − {d1})"
        description = (
            f"Head between the {_diameter(smaller).brief} and {_diameter(data).brief} impellers, linear in "
            "diameter squared: it is higher, so it governs"
        )
    else:
        id, formula = "smaller_impeller_head", lower
        description = f"Head of the smaller {_diameter(smaller).brief} impeller: it is higher, so it governs"
    return working.step(id, description, formula, floor_head(pump, data, head, floor), working.units.length)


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
            f"The pump's {name.replace('_', ' ')}, {wanted.brief}, is {figure(ratio)} times the "
            f"{stated.brief} of the head data. Scaling holds from {least:g} to {most:g} times. Check the "
            "units, or give nearer data.",
            f"{pointer}/{name}",
        )
    return ratio, f"({conversion(wanted, stated.unit)} / {stated})"


def scale(
    pump: Pump, data: HeadData, head: float, working: Working, pointer: str, floor: Floor | None = None
) -> Scaled:
    """head × (D / D data)² × [D / D data, if above 1] × (N / N data)² × stages × (1 + tolerance / 100).

    N is the pump's speed × (1 + overspeed / 100).
    """
    unit, as_read = working.units.length, head

    def times(id: str, description: str, formula: str, factor: float) -> float:
        return working.step(id, description, f"{working.head(head)} × {formula}", head * factor, unit)

    diameter, formula = _ratio(data, "impeller_diameter", pump.impeller_diameter, pointer)
    if diameter != 1:
        head = times(
            "diameter_scaling", "Head varies as impeller diameter squared", f"{formula}²", diameter**2
        )
        working.warn(
            "impeller_scaled",
            f"The head is scaled from the {_diameter(data).brief} impeller of the data to the "
            f"{_diameter(pump).brief} one installed. The maker's curve for it would replace the estimate.",
        )
    if diameter > 1:
        head = times(
            "upsize_allowance", "Allowance for an impeller larger than the data's", formula, diameter
        )
        working.warn(
            "impeller_upsized",
            f"The {_diameter(pump).brief} impeller is larger than the data's. Head often grows faster than "
            f"diameter squared, so an allowance of {diameter - 1:.1%} is added.",
        )

    speed, formula = _ratio(data, "speed", pump.speed, pointer)
    if speed != 1:
        head = times("speed_scaling", "Head varies as speed squared", f"{formula}²", speed**2)
    if pump.speed and data.speed and below(speed * pump.overspeed_ratio, 1):
        working.warn(
            "speed_below_data",
            f"The pump's {pump.speed.brief} is below the {data.speed.brief} of the head data, so the answer "
            "relies on a speed limit. Give the highest speed that the driver can reach.",
        )

    if floor:
        head = _write_floor(pump, data, as_read, floor, working)

    if overspeed := pump.overspeed_percent:
        formula = f"(1 + {overspeed:.10g} / 100)²"
        head = times("overspeed", "Overspeed: head varies as speed squared", formula, pump.overspeed_ratio**2)
        working.check_percentage("The overspeed", overspeed)

    if stages := pump.stage_multiplier:
        head = times("stages", "Head per stage × number of stages", str(stages), stages)

    tolerance = pump.head_tolerance_percent or 0.0
    description = "Shut-off head, with the test tolerance"
    if pump.head_tolerance_percent is None:
        description += " (0% by default)"
    head = times("shutoff_head", description, f"(1 + {tolerance:.10g} / 100)", 1 + tolerance / 100)
    working.check_percentage("The head tolerance", tolerance)
    return Scaled(head, diameter, speed * pump.overspeed_ratio)
