"""A drawing's axis: round ticks, and the place of a value along it."""

from collections.abc import Iterable
from math import ceil, floor, log10

from deadhead.web.rounding import significant


class Axis:
    """Spans zero and all the values, from the coordinate `start` to `end`.

    >>> axis = Axis([48, 90], start=0, end=200)
    >>> [label for _, label in axis.ticks], axis.at(50)
    (['0', '20', '40', '60', '80', '100'], 100.0)
    """

    def __init__(self, values: Iterable[float], start: float, end: float, intervals: int = 6) -> None:
        spanned = [0.0, *values]
        least, most = min(spanned), max(spanned)
        most += 0.03 * (most - least) if most - least > 1e-30 else 1
        rough = (most - least) / intervals
        decade = 10.0 ** floor(log10(rough))
        step = next(decade * n for n in (1, 2, 2.5, 5, 10, 20) if decade * n >= rough)
        first, last = floor(least / step), ceil(most / step)
        self._least, self._span = first * step, (last - first) * step
        self.start, self.end = start, end
        self.ticks = [(self.at(n * step), significant(n * step)) for n in range(first, last + 1)]

    def at(self, value: float) -> float:
        return round(self.start + (value - self._least) / self._span * (self.end - self.start), 1)
