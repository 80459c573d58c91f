"""The geometry of the bar that builds the pressure up. `templates/buildup.svg` draws it."""

from typing import NamedTuple

from deadhead.method.discharge import BlockedDischarge, Case
from deadhead.method.equipment import Assessment
from deadhead.method.units import Quantity, express
from deadhead.web.axis import Axis

LEFT, RIGHT, TOP, PITCH = 150, 560, 26, 26


class Bar(NamedTuple):
    """A total runs from zero. A part runs from where the one before it ended."""

    name: str
    amount: Quantity
    start: float
    end: float
    is_total: bool = False


class Buildup:
    def __init__(self, case: Case, result: BlockedDischarge, governing: Assessment | None) -> None:
        suction, units = result.suction, result.units
        parts = [("Source", express(suction.source, units.level))]
        if case.suction.liquid_height:
            parts.append(("Liquid height", express(suction.liquid, units.pressure)))
        if case.suction.boosters:
            parts.append(("Boosters", express(suction.boosters, units.pressure)))
        parts.append(("Deadhead", result.deadhead_pressure))

        self.bars: list[Bar] = []
        for name, amount in parts:
            start = self.bars[-1].end if self.bars else 0.0
            self.bars.append(Bar(name, amount, start, start + amount.value))
        discharge = result.max_blocked_discharge_pressure
        self.bars.append(Bar("At the pump", discharge, 0, discharge.value, is_total=True))
        if governing and governing.elevation.value:
            seen = governing.pressure
            change = Quantity(seen.value - discharge.value, units.pressure)
            self.bars.append(Bar("Item's elevation", change, discharge.value, seen.value))
            self.bars.append(Bar("At the item", seen, 0, seen.value, is_total=True))

        ends = [bar.end for bar in self.bars] + ([governing.mawp.value] if governing else [])
        self.x = Axis(ends, LEFT, RIGHT, intervals=5)
        self.top, self.pitch = TOP, PITCH
        self.bottom = TOP + PITCH * len(self.bars) + 4
