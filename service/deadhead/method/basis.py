"""The head data that govern, and the curves beside them that still count."""

from dataclasses import replace
from typing import NamedTuple

from deadhead.method.choice import Fit, choose_curves
from deadhead.method.compare import equal
from deadhead.method.curve import Curve, Reading
from deadhead.method.findings import Refusal
from deadhead.method.fluid import metres_per_unit
from deadhead.method.pump import POSITIVE_DISPLACEMENT, HeadData, Pump, Rated
from deadhead.method.scaling import Floor, scales
from deadhead.method.units import LENGTH, Quantity

RISE_NEEDS_LIQUID = (
    "A head given as a pressure rise needs the specific gravity of the liquid that it was measured on. "
    "That is 1 for a test on water. There is no default."
)


class Basis(NamedTuple):
    """The governing head data, and their shut-off head in metres before any scaling."""

    data: HeadData
    head: float
    reading: Reading | None = None
    curve_number: int = 0  # counted from 1
    rivals: int = 0  # other curves that fitted the pump as well
    floor: Floor | None = None  # a smaller impeller's curve, where it raises the head
    others: "tuple[Basis, ...]" = ()  # the rivals that can be scaled to the pump
    neighbours: "tuple[Basis, ...]" = ()  # curves that count only towards a relief flow
    passed_over: tuple[str, ...] = ()
    smaller: "tuple[Basis, ...]" = ()  # smaller impellers' curves, which count towards it as they are
    overrules: bool = False  # this is a faster curve that was taken in place of nearer ones

    @property
    def stated_head(self) -> float:
        """In metres: the data-sheet head, the rated head or the curve's peak."""
        return self.data.peak if isinstance(self.data, Curve) else _in_metres(self.data, self.data.head.value)

    @property
    def reading_error(self) -> float:
        """In metres. `head` has it in it."""
        return 0.0 if isinstance(self.data, Rated) else _in_metres(self.data, self.data.reading_error or 0.0)

    @property
    def head_unit(self) -> str:
        return self.data.head_unit if isinstance(self.data, Curve) else self.data.head.unit

    @property
    def flow_unit(self) -> str | None:
        return self.data.flow_unit if isinstance(self.data, Curve) else None


def no_shutoff_head(pointer: str) -> Refusal:
    return Refusal(
        "positive_displacement_pump",
        "A positive-displacement pump has no shut-off head: against a shut discharge its pressure rises "
        "until something opens or breaks. It needs a relief device, which then sets the pressure.",
        f"{pointer}/type",
    )


def choose_basis(pump: Pump, pointer: str) -> Basis:
    if pump.type == POSITIVE_DISPLACEMENT:
        raise no_shutoff_head(pointer)
    if (data := pump.shutoff or pump.rated) and not (data.head.unit in LENGTH or data.specific_gravity):
        where = f"{pointer}/{'shutoff' if pump.shutoff else 'rated'}/specific_gravity"
        raise Refusal("invalid_request", RISE_NEEDS_LIQUID, where)
    if pump.shutoff:
        stated = pump.shutoff.head.value + (pump.shutoff.reading_error or 0.0)
        return Basis(pump.shutoff, _in_metres(pump.shutoff, stated))
    if pump.rated:
        return Basis(pump.rated, _in_metres(pump.rated, pump.rated.head.value) * pump.rated.shutoff_ratio)

    if pump.speed and pump.overspeed_percent:  # the curves are those of the speed that it reaches
        pump = replace(pump, speed=Quantity(pump.speed.value * pump.overspeed_ratio, "rpm"))
    (best, *rivals), neighbours, passed_over, smaller = choose_curves(pump, pointer)
    basis = _of_curve(best.fit, best.floor)
    if not (rivals or neighbours or passed_over or smaller):
        return basis
    return basis._replace(
        rivals=len(rivals),
        others=tuple(
            _of_curve(each.fit, each.floor)
            for each in rivals
            if scales(pump, each.fit.curve, "impeller_diameter")
        ),
        neighbours=tuple(map(_of_curve, neighbours)),
        passed_over=tuple(passed_over),
        smaller=tuple(map(_of_curve, smaller)),
    )


def _in_metres(data: HeadData, value: float) -> float:
    return value * metres_per_unit(
        data.head_unit if isinstance(data, Curve) else data.head.unit, data.specific_gravity
    )


def _of_curve(fit: Fit, floor: Floor | None = None) -> Basis:
    return Basis(fit.curve, fit.reading.head, fit.reading, fit.number, floor=floor, overrules=fit.overrules)


def same_speed(a: Curve, b: Curve) -> bool:
    return a.speed == b.speed or bool(a.speed and b.speed and equal(a.speed.value, b.speed.value))


def describe(curve: Curve) -> str:
    """
    >>> describe(Curve((), "gpm", "ft", Quantity(9, "in"), Quantity(1750, "rpm")))
    '9 in, 1750 rpm'
    """
    sizes = [size.brief for size in (curve.impeller_diameter, curve.speed) if size]
    return ", ".join([curve.label, *sizes] if curve.label else sizes)


def curve_name(number: int, curve: Curve) -> str:
    """
    >>> curve_name(2, Curve((), "gpm", "ft", Quantity(9, "in")))
    'curve 2 (9 in)'
    """
    return f"curve {number} ({stated})" if (stated := describe(curve)) else f"curve {number}"
