"""Look in the rendered page for curves that were not followed, such as a row of dots or a pasted picture.

Lengths are shares of the plot's width, unless a comment says otherwise.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import ceil, floor, inf

from deadhead.files.chart.drawing import MARKER, Box, Picture, Shape
from deadhead.files.chart.plots import Plot
from deadhead.files.chart.rules import Rule, Ruling
from deadhead.files.chart.strokes import Stroke

NEAR_ZERO = 0.06  # Ink is looked for this far from zero flow.
AT_ZERO = 0.015
LONG_FROM_ZERO = 0.025  # Ink that starts at zero flow may be a curve if it is this long.
LONG = 0.12  # The same, for ink that starts further on. A label is shorter.
WIDEST_GAP = 0.03  # in a trail of ink
LEAST_COLUMNS = 5  # that have ink, in a trail
DRIFT = 0.7  # pixels up or down for each pixel along, in a trail
HALO = 2.0  # pixels that a line's ink spreads beyond its width
GRID = 0.6  # of the plot's width or height: a straight line this long is the grid's
TICK = 2.0  # digits' heights: the longest tick
ON_LINE = 3.0  # pixels
SMALLEST_MARKER = 3.0  # pixels
BELOW_ARROW = 3.0  # digits' heights from the top of the axis, where it may end in an arrowhead


class Ink:
    """The ink of a plot that is neither its grid nor one of the `known` lines.

    `picture` is the page without its text and its ruled shapes, which could hide a curve. `ruling`
    has the straight lines that are left in it.
    """

    def __init__(
        self, plot: Plot, known: list[Stroke], shapes: list[Shape], ruling: Ruling, picture: Picture
    ) -> None:
        box = plot.box
        self._box, self._picture = box, picture
        self._end = box.left + (NEAR_ZERO + LONG + WIDEST_GAP) * box.width
        self._known = [line for line in known if line.left < self._end]
        self._level = list(_level_rules(plot, ruling, self._end))
        self._upright = [
            rule
            for rule in ruling.upright.bridged(box.left - ON_LINE, self._end, box.top, box.bottom)
            if rule.length > GRID * box.height
        ]
        markers = (shape.box for shape in shapes if _is_small(shape.box) and shape.box.left < self._end)
        self._markers = [each for each in markers if any(_is_on(each, line) for line in self._known)]
        self._column = cache(self._unexplained)

    def trails(self, *, only_long: bool = False) -> Iterator[float]:
        """Yield the y at which each trail of ink starts, if it starts near zero flow and is long enough."""
        box = self._box
        followed: set[tuple[int, int]] = set()
        for x in range(floor(box.left + HALO), ceil(box.left + NEAR_ZERO * box.width)):
            is_at_zero = x - box.left < AT_ZERO * box.width
            least = (LONG_FROM_ZERO if is_at_zero and not only_long else LONG) * box.width
            for y in self._column(x):
                trail = [] if (x, y) in followed else self._trail(x, y)
                followed.update(trail)
                if len(trail) >= LEAST_COLUMNS and trail[-1][0] - x >= least:
                    yield y

    def _trail(self, x: int, y: int) -> list[tuple[int, int]]:
        trail = [(x, y)]
        for ahead in range(x + 1, ceil(self._end)):
            last_x, last_y = trail[-1]
            if ahead - last_x > WIDEST_GAP * self._box.width:
                break
            column = self._column(ahead)
            at = bisect_left(column, last_y)
            off, nearest = min(
                ((abs(y - last_y), y) for y in column[max(at - 1, 0) : at + 1]), default=(inf, 0)
            )
            if off <= HALO + DRIFT * (ahead - last_x):
                trail.append((ahead, nearest))
        return trail

    def _unexplained(self, x: int) -> list[int]:
        if any(abs(x + 0.5 - rule.at) <= rule.style.width / 2 + 1 for rule in self._upright):
            return []
        edges = self._picture.edges(x, ceil(self._box.top + HALO), floor(self._box.bottom - HALO))
        explained = list(self._explained(x)) if edges else []
        return [y for y in edges if not any(low <= y <= high for low, high in explained)]

    def _explained(self, x: int) -> Iterator[tuple[float, float]]:
        """Yield the top and bottom of each thing that we know to cross this column."""
        for rule in self._level:
            reach = rule.style.width / 2 + HALO
            if rule.start - reach <= x <= rule.end + reach:
                yield rule.at - reach - 1, rule.at + reach
        for line in self._known:
            reach = line.style.width / 2 + HALO + 1
            if line.left - 2 * reach <= x <= line.right + 2 * reach:
                ends = line.y_at(x - reach), line.y_at(x + reach)
                yield min(ends) - reach - 1, max(ends) + reach
        for marker in self._markers:
            reach = 2 * HALO + 1
            if marker.left - reach <= x <= marker.right + reach:
                yield marker.top - reach, marker.bottom + reach


def _level_rules(plot: Plot, ruling: Ruling, end: float) -> Iterator[Rule]:
    """Yield the grid lines, the ticks and the edges of boxes, but not the level dashes of a curve."""
    box, tick = plot.box, TICK * plot.letter_size
    top, bottom, left = box.top - ON_LINE, box.bottom + ON_LINE, box.left - ON_LINE
    yield from (
        rule for rule in ruling.level.bridged(top, bottom, left, box.right) if rule.length > GRID * box.width
    )
    for rule in ruling.level.near(top, bottom, left, end):
        is_at_axis = rule.start < box.left + ON_LINE
        is_tick = is_at_axis and rule.end < box.left + tick
        if is_tick or (rule.length > tick and (not is_at_axis or _ends_in_corner(rule, ruling))):
            yield rule


def _ends_in_corner(rule: Rule, ruling: Ruling) -> bool:
    """Return whether a level line turns a corner, as the edge of a box or the line to a duty point does."""
    uprights = ruling.upright.near(
        rule.end - ON_LINE, rule.end + ON_LINE, rule.at - ON_LINE, rule.at + ON_LINE
    )
    return any(min(abs(each.start - rule.at), abs(each.end - rule.at)) < ON_LINE for each in uprights)


def flat_starts(plot: Plot, ruling: Ruling) -> Iterator[float]:
    """Yield the y of each level line from zero flow that may be the flat start of a curve.

    Such a line is erased from the picture along with the grid, so `Ink` cannot see it.
    """
    box = plot.box
    lines = ruling.level.bridged(box.top + ON_LINE, box.bottom, box.left - ON_LINE, box.right)
    grid = [rule for rule in lines if rule.length > GRID * box.width]
    pens = {rule.style for rule in grid}
    for rule in ruling.level.near(box.top + ON_LINE, box.bottom, box.left, box.left + ON_LINE):
        is_grid = rule.style in pens or any(abs(rule.at - each.at) < 1 for each in grid)
        if rule.erased and not is_grid and not _ends_in_corner(rule, ruling):
            yield rule.at


def level_curves(plot: Plot, ruling: Ruling, curves: list[Stroke]) -> list[float]:
    """Return the y of each long level line from zero flow that is as bold as the curves, and is not the grid.

    A pump that holds its head constant has such a curve.
    """
    box, boldness = plot.box, min(curve.style.width for curve in curves)
    lines = ruling.level.near(box.top + ON_LINE, box.bottom - ON_LINE, box.left, box.left + ON_LINE)
    bold = [rule for rule in lines if rule.style.width >= boldness and rule.length > GRID * box.width]
    ends = Counter((round(rule.end / ON_LINE), rule.style.width) for rule in bold)
    return [
        rule.at
        for rule in bold
        if ends[round(rule.end / ON_LINE), rule.style.width] == 1 and not _ends_in_corner(rule, ruling)
    ]


def markers_at_zero(plot: Plot, shapes: list[Shape], picture: Picture) -> Iterator[float]:
    """Yield the y of each marker on the head axis. It may be the first point of a curve that has no line."""
    box = plot.box
    for own in (shape.box for shape in shapes if shape.is_marker_sized and shape.box.width > SMALLEST_MARKER):
        is_on_axis = (
            abs(own.x - box.left) < ON_LINE and box.top + BELOW_ARROW * plot.letter_size < own.y < box.bottom
        )
        if is_on_axis and picture.edges(floor(own.right - 1), floor(own.top - HALO), ceil(own.bottom + HALO)):
            yield own.y


def _is_small(box: Box) -> bool:
    return max(box.width, box.height) < MARKER


def _is_on(marker: Box, line: Stroke) -> bool:
    within = 1 + marker.height / 4
    return line.left - ON_LINE <= marker.x <= line.right and abs(marker.y - line.y_at(marker.x)) < within
