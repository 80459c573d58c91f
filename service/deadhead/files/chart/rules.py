"""The level and upright lines of a page: frames, grids and ticks."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from deadhead.files.chart.drawing import Shape

STRAIGHT = 0.002  # the slope of a line that is level
THIN = 5.0  # pixels: a filled box this thin is a line


class Rule(NamedTuple):
    """It lies `at` one coordinate, and runs from `start` to `end` along the other."""

    at: float
    start: float
    end: float
    width: float
    erased: bool = False  # from the picture that is checked


class Rules:
    def __init__(self, shapes: list[Shape], *, level: bool) -> None:
        self._rules = sorted(rule for shape in shapes for rule in _rules_of(shape, level))
        self._places = [rule.at for rule in self._rules]

    def near(self, low: float, high: float, start: float, end: float) -> list[Rule]:
        """Those at `low` to `high` that have some part between `start` and `end`."""
        found = self._rules[bisect_left(self._places, low) : bisect_right(self._places, high)]
        return [rule for rule in found if rule.start <= end and rule.end >= start]

    def lines(self, low: float, high: float, start: float, end: float) -> list[Rule]:
        """The same, with the pieces of each broken line as one."""
        lines: list[Rule] = []
        for rule in self.near(low, high, start, end):
            if lines and rule.at - lines[-1].at < 0.3:
                last = lines[-1]
                lines[-1] = Rule(
                    last.at,
                    min(last.start, rule.start),
                    max(last.end, rule.end),
                    max(last.width, rule.width),
                    last.erased or rule.erased,
                )
            else:
                lines.append(rule)
        return lines


def _rules_of(shape: Shape, level: bool) -> Iterator[Rule]:
    box, (along, across) = shape.box, (0, 1) if level else (1, 0)
    if shape.style.filled:
        long, short = (box.width, box.height) if level else (box.height, box.width)
        if short <= THIN and long > 1.5 * short:
            yield (
                Rule(box.y, box.left, box.right, short) if level else Rule(box.x, box.top, box.bottom, short)
            )
        if min(long, short) <= THIN or len(shape.points) > 5:
            return
    for a, b in pairwise(shape.points):
        length = abs(b[along] - a[along])
        if length >= 1 and abs(b[across] - a[across]) <= STRAIGHT * length:
            yield Rule(
                (a[across] + b[across]) / 2,
                min(a[along], b[along]),
                max(a[along], b[along]),
                shape.style.width,
                shape.ruled,
            )
