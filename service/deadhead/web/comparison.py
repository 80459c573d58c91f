"""The geometry of the chart that sets scenarios side by side. `templates/comparison.svg` draws it."""

from typing import NamedTuple

from deadhead.method.equipment import Assessment, governing
from deadhead.method.scenarios import Comparison
from deadhead.method.units import Quantity
from deadhead.web.axis import Axis

LEFT, RIGHT, TOP, PITCH = 190, 580, 8, 26


class Bar(NamedTuple):
    """The pressure at the governing item; with no item, at the pump."""

    name: str
    pressure: Quantity
    item: Assessment | None
    governs: bool


class SideBySide:
    def __init__(self, comparison: Comparison) -> None:
        self.bars = []
        for name, _, result, _ in comparison.results:
            item = governing(result.equipment) if result.equipment else None
            pressure = item.pressure if item else result.max_blocked_discharge_pressure
            self.bars.append(Bar(name, pressure, item, name == comparison.governing_scenario))
        ratings = [bar.item.mawp.value for bar in self.bars if bar.item]
        self.x = Axis([*ratings, *(bar.pressure.value for bar in self.bars)], LEFT, RIGHT, intervals=5)
        self.top, self.pitch, self.bottom = TOP, PITCH, TOP + PITCH * len(self.bars) + 2
        self.is_rated = bool(ratings)
