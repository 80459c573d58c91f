"""Choosing the head data that govern: among curves, the one nearest the pump and not below it."""

from collections.abc import Sequence
from typing import NamedTuple

from deadhead.method.compare import below, equal
from deadhead.method.curve import Curve, Reading, read_curve
from deadhead.method.findings import Refusal
from deadhead.method.pump import POSITIVE_DISPLACEMENT, HeadData, Pump
from deadhead.method.scaling import diameter_factor, stated_by
from deadhead.method.units import Quantity


class Basis(NamedTuple):
    """The governing head data, and their shut-off head in metres before any scaling."""

    data: HeadData
    head: float
    reading: Reading | None = None
    curve_number: int = 0  # counted from 1
    rivals: int = 0  # other curves that fitted the pump as well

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
    if pump.shutoff:
        return Basis(pump.shutoff, pump.shutoff.head.si)
    if pump.rated:
        return Basis(pump.rated, pump.rated.head.si * pump.rated.shutoff_ratio)

    candidates = _candidates(pump, pointer)
    readings = {index: read_curve(pump.curves[index], f"{pointer}/curves/{index}") for index in candidates}
    governing = candidates[0]
    if len(candidates) > 1:
        governing = max(candidates, key=lambda i: readings[i].head * diameter_factor(pump, pump.curves[i]))
    reading = readings[governing]
    return Basis(reading.curve, reading.head, reading, governing + 1, len(candidates) - 1)


def _candidates(pump: Pump, pointer: str) -> Sequence[int]:
    """Narrow by speed, then by diameter.

    The diameter narrows each speed's curves apart. With no pump speed, a match of diameter at a low speed
    must not hide the curves of a higher speed at which the pump may run.
    """
    indices: Sequence[int] = range(len(pump.curves))
    if pump.speed:
        indices = _nearest(pump, indices, "speed", pump.speed, pointer)
    if not pump.impeller_diameter:
        return indices
    kept: list[int] = []
    while indices:
        first = pump.curves[indices[0]]
        group = [i for i in indices if same_speed(pump.curves[i], first)]
        kept += _nearest(pump, group, "impeller_diameter", pump.impeller_diameter, pointer)
        indices = [i for i in indices if i not in group]
    return kept


def _nearest(pump: Pump, indices: Sequence[int], name: str, wanted: Quantity, pointer: str) -> list[int]:
    """The curves at the lowest value that is not below the pump's; if all are below, at the highest."""
    values = [stated_by(pump.curves[i], name, wanted, pointer, i).si for i in indices]
    target = wanted.si
    enough = [value for value in values if not below(value, target)]
    nearest = min(enough) if enough else max(values)
    return [i for i, value in zip(indices, values, strict=True) if equal(value, nearest)]


def same_speed(a: Curve, b: Curve) -> bool:
    return a.speed == b.speed or bool(a.speed and b.speed and equal(a.speed.value, b.speed.value))


def describe(curve: Curve) -> str:
    """
    >>> describe(Curve((), "gpm", "ft", Quantity(9, "in"), Quantity(1750, "rpm")))
    '9 in, 1750 rpm'
    """
    return ", ".join([str(part) for part in (curve.label, curve.impeller_diameter, curve.speed) if part])
