"""Which of a pump's curves contend to govern: by speed for each impeller, then by diameter."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from deadhead.method.compare import above, below, equal
from deadhead.method.curve import Curve, Reading, read_curve
from deadhead.method.findings import Refusal
from deadhead.method.pump import Pump
from deadhead.method.scaling import Floor, diameter_factor, floor_head, scales, speed_factor, stated_by
from deadhead.method.units import Quantity

Item = TypeVar("Item")

FASTER_CURVE_LEAD = 0.05  # by which a faster curve, scaled down, must beat the chosen one to govern


class Fit(NamedTuple):
    """A curve that has been read. `head` is its shut-off head in metres, at the pump's speed."""

    number: int  # counted from 1
    reading: Reading
    head: float
    diameter: float  # 0 where the curve states none; speed likewise
    speed: float
    overrules: bool = False  # it is a faster curve that was taken in place of nearer ones

    @property
    def curve(self) -> Curve:
        return self.reading.curve


class Contender(NamedTuple):
    """A curve that may be the pump's own. `head` is at the pump's speed and diameter."""

    fit: Fit
    head: float
    floor: Floor | None = None


class Choice(NamedTuple):
    """`contenders` come highest first. The other curves cannot govern the head, but may pass more flow.

    The neighbours are a contender's impeller at other speeds, and are scaled as it is. The curves of smaller
    impellers count at their own diameters.
    """

    contenders: list[Contender]
    neighbours: list[Fit]
    passed_over: list[str]  # why, for each curve that could not be used and may be higher
    smaller: Sequence[Fit] = ()


def choose_curves(pump: Pump, pointer: str) -> Choice:
    if any(
        (pump.speed and not curve.speed) or (pump.impeller_diameter and not curve.impeller_diameter)
        for curve in pump.curves
    ):
        _nearest_curves(pump, pointer)  # refuses, if one of the nearest has nothing to scale from
    fits: list[Fit] = []
    too_far: list[Fit] = []
    unused: dict[int, str] = {}
    for index, curve in enumerate(pump.curves):
        try:
            reading = read_curve(curve, f"{pointer}/curves/{index}")
        except Refusal:
            if index in _nearest_curves(pump, pointer):
                raise
            unused[index] = "its shut-off head cannot be read"
            continue
        size, speed = curve.impeller_diameter, curve.speed
        head = reading.head * speed_factor(pump, curve)
        fit = Fit(index + 1, reading, head, size.si if size else 0.0, speed.value if speed else 0.0)
        if pump.impeller_diameter and not size:
            unused[index] = "it states no impeller diameter"
        elif scales(pump, curve, "speed"):
            fits.append(fit)
        else:
            unused[index] = "its speed is too far from the pump's to scale"
            too_far += [fit] * (index in _nearest_curves(pump, pointer))
    fits = fits or too_far  # with none left, scaling refuses the nearest

    neighbours: list[Fit] = []
    smaller: list[Fit] = []
    if pump.speed:
        speeds: list[list[Fit]] = [[]]
        for impeller in _grouped(fits, lambda fit: fit.diameter):
            standing, others = _at_speed(impeller, pump.speed.value)
            speeds[0] += standing
            neighbours += others
    else:
        speeds = _grouped(fits, lambda fit: fit.speed)

    if not pump.impeller_diameter:
        contenders = [Contender(fit, fit.head) for speed in speeds for fit in speed]
    else:
        contenders = [each for speed in speeds for each in _at_diameter(pump, speed, unused)]
        # The pump's impeller passes no less than a smaller one does.
        wanted, taken = pump.impeller_diameter.si, [each.fit.diameter for each in contenders]
        smaller = [fit for speed in (*speeds, neighbours) for fit in speed if below(fit.diameter, wanted)]
        neighbours = [fit for fit in neighbours if any(equal(fit.diameter, each) for each in taken)]
    contenders.sort(key=lambda each: (-each.head, each.fit.number))
    passed_over = [
        f"Curve {index + 1} was passed over, because {reason}"
        for index, reason in sorted(unused.items())
        if _may_be_higher(pump, pump.curves[index], contenders)
    ]
    return Choice(contenders, neighbours, passed_over, smaller)


def _grouped(items: Iterable[Item], value: Callable[[Item], float]) -> list[list[Item]]:
    """Those of equal value together, the lowest first."""
    groups: list[list[Item]] = []
    for item in sorted(items, key=value):
        if groups and equal(value(groups[-1][0]), value(item)):
            groups[-1].append(item)
        else:
            groups.append([item])
    return groups


def _at_speed(impeller: list[Fit], speed: float) -> tuple[list[Fit], list[Fit]]:
    """Of one impeller's curves: those that stand for it at this speed, and the others that were taken."""
    own = [fit for fit in impeller if equal(fit.speed, speed)]
    slower = [fit for fit in impeller if below(fit.speed, speed)]
    faster = [fit for fit in impeller if above(fit.speed, speed)]
    sides = [*_grouped(slower, lambda fit: fit.speed)[-1:], *_grouped(faster, lambda fit: fit.speed)[:1]]
    taken = own or [fit for side in sides for fit in side]
    highest = max(fit.head for fit in taken)
    numbers = {fit.number for fit in taken}
    # The pump can run at a slower curve's speed, and make that head.
    taken = taken + [fit for fit in slower if fit.number not in numbers and above(fit.reading.head, highest)]
    best = max(taken, key=lambda fit: fit.head)
    # Speed alone cannot explain a faster curve that is still much higher once it is scaled down.
    bar = best.head * (1 + FASTER_CURVE_LEAD)
    higher = [fit._replace(overrules=True) for fit in faster if above(fit.head, bar)]
    kept_speeds = [speed, best.speed, *([max(higher, key=lambda fit: fit.head).speed] if higher else [])]
    taken = taken + higher
    standing = [fit for fit in taken if any(equal(fit.speed, each) for each in kept_speeds)]
    numbers = {fit.number for fit in standing}
    return standing, [fit for fit in taken if fit.number not in numbers]


def _at_diameter(pump: Pump, fits: list[Fit], unused: dict[int, str]) -> list[Contender]:
    """The nearest impeller at or above the pump's, else the largest; and never less than a smaller one."""
    assert pump.impeller_diameter
    wanted = pump.impeller_diameter.si
    impellers = _grouped(fits, lambda fit: fit.diameter)
    within = [each for each in impellers if scales(pump, each[0].curve, "impeller_diameter")] or impellers
    chosen = next((each for each in within if not below(each[0].diameter, wanted)), within[-1])
    if below(chosen[0].diameter, wanted):
        too_large = (fit for fit in fits if above(fit.diameter, wanted))
        unused |= {fit.number - 1: "its impeller is too far from the pump's to scale" for fit in too_large}

    smaller = [
        max(each, key=lambda fit: fit.head)
        for each in impellers
        if below(each[0].diameter, min(wanted, chosen[0].diameter))
    ]
    floors = [Floor(fit.reading, fit.number, between=False, overrules=fit.overrules) for fit in smaller]
    if smaller and above(chosen[0].diameter, wanted):
        floors.append(floors[-1]._replace(between=True))

    def contender(fit: Fit) -> Contender:
        best = Contender(fit, fit.head * diameter_factor(pump, fit.curve))
        for floor in floors:
            if above(head := floor_head(pump, fit.curve, fit.reading.head, floor), best.head):
                best = Contender(fit, head, floor)
        return best

    return [contender(fit) for fit in chosen]


def _may_be_higher(pump: Pump, curve: Curve, contenders: list[Contender]) -> bool:
    """A curve that stops far short of zero flow may shut off at any head."""
    best, size, wanted = contenders[0], curve.impeller_diameter, pump.impeller_diameter
    if wanted and size and not below(best.fit.diameter, wanted.si) and above(size.si, best.fit.diameter):
        return False  # a nearer impeller bounds the pump's
    if above(curve.peak * speed_factor(pump, curve) * min(1.0, diameter_factor(pump, curve)), best.head):
        return True
    larger = size is not None and all(above(size.si, each.fit.diameter) for each in contenders)
    return larger and curve.shape.is_head_curve and curve.shape.gap > 0


def _nearest_curves(pump: Pump, pointer: str) -> Sequence[int]:
    """The nearest by speed, then by diameter. These must be fit to use; any other is only a neighbour."""
    indices: Sequence[int] = range(len(pump.curves))
    if pump.speed:
        indices = _nearest(pump, indices, "speed", pump.speed, pointer)
    if not (wanted := pump.impeller_diameter):
        return indices
    speeds = _grouped(indices, lambda index: (pump.curves[index].speed or Quantity(0, "rpm")).value)
    return [i for speed in speeds for i in _nearest(pump, speed, "impeller_diameter", wanted, pointer)]


def _nearest(pump: Pump, indices: Sequence[int], name: str, wanted: Quantity, pointer: str) -> list[int]:
    """The curves at the lowest value that is not below the pump's; if all are below, at the highest."""
    values = [stated_by(pump.curves[i], name, wanted, pointer, i).si for i in indices]
    target = wanted.si
    enough = [value for value in values if not below(value, target)]
    nearest = min(enough) if enough else max(values)
    return [i for i, value in zip(indices, values, strict=True) if equal(value, nearest)]
