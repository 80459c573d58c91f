"""The lines inside a plot, and those that can be followed from zero flow as one curve."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from math import atan2, degrees, hypot
from typing import NamedTuple

from deadhead.files.chart.drawing import Box, Shape, Style, height_at
from deadhead.method.trace import Pixel

TOUCH = 2.0  # pixels
THICKEST = 14.0  # pixels: a filled outline this thin is a line
AT_ZERO = 0.012  # of the plot's width
WIDEST_GAP = 0.08  # of the plot's width: between dashes, or where a label sits on the line
MOST_SEEDS = 300


class Stroke(NamedTuple):
    """It runs from left to right."""

    points: list[Pixel]
    style: Style

    @property
    def span(self) -> float:
        return self.points[-1][0] - self.points[0][0]

    @property
    def is_level(self) -> bool:
        return max(y for _, y in self.points) - min(y for _, y in self.points) < 0.05 + 0.002 * self.span

    def angle(self, x: float, reach: float) -> float:
        """In degrees, from `x` on by `reach`. Falling is positive."""
        a, b = max(min(x, x + reach), self.points[0][0]), min(max(x, x + reach), self.points[-1][0])
        return degrees(atan2(height_at(self.points, b) - height_at(self.points, a), b - a))


def strokes_in(shapes: list[Shape], box: Box) -> list[Stroke]:
    strokes = []
    for shape in shapes:
        if shape.box.gaps(box) == (0, 0):
            parts = (
                _filled(shape)
                if shape.style.filled
                else [Stroke(part, shape.style) for part in _one_way(shape.points)]
            )
            strokes += [
                part._replace(points=inside) for part in parts for inside in _inside(part.points, box)
            ]
    styles = {each.style for each in strokes if not each.is_level}
    return [
        each
        for each in strokes
        if not each.is_level or (each.style in styles and each.span < 0.9 * box.width)
    ]


def _one_way(points: list[Pixel]) -> Iterator[list[Pixel]]:
    """The parts that keep going right, or keep going left; each from left to right."""
    part, way = [points[0]], 0
    for point in points[1:]:
        dx, dy = point[0] - part[-1][0], point[1] - part[-1][1]
        if abs(dx) < 0.01 and abs(dy) < TOUCH:
            continue
        now = 0 if abs(dx) < 0.01 + 0.01 * abs(dy) else 1 if dx > 0 else -1
        if now != way:
            if len(part) > 1:
                yield part[::way]
            part, way = [part[-1]], now
        if now:
            part.append(point)
        else:
            part = [point]
    if len(part) > 1:
        yield part[::way]


def _filled(shape: Shape) -> list[Stroke]:
    """The middle of a line that is drawn as its outline; the top edge of an area."""
    if shape.style.colour == (255, 255, 255):
        return []
    first = shape.points.index(min(shape.points))
    ring = [*shape.points[first:], *shape.points[: first + 1]]
    sides = sorted(_one_way(ring), key=lambda side: side[0][0] - side[-1][0])[:2]
    if len(sides) < 2:
        return []
    middle = (max(side[0][0] for side in sides) + min(side[-1][0] for side in sides)) / 2
    upper, lower = sorted(sides, key=lambda side: height_at(side, middle))
    area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(ring))) / 2
    length = sum(hypot(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(upper))
    if area / length > THICKEST:
        return [Stroke(upper, shape.style)]
    points = [(x, (y + height_at(lower, x)) / 2) for x, y in upper]
    return [Stroke(points, shape.style._replace(width=round(area / length)))]


def _inside(points: list[Pixel], box: Box) -> Iterator[list[Pixel]]:
    """The parts within the plot. One that leaves at the top or the bottom is cut at its last point inside."""
    left, right = max(box.left, points[0][0]), min(box.right + TOUCH, points[-1][0])
    if right - left < 0.01:
        return
    ends = [(x, height_at(points, x)) for x in (left, right)]
    part: list[Pixel] = []
    for point in (ends[0], *(each for each in points if left < each[0] < right), ends[1], (0.0, 1e9)):
        if box.top - TOUCH <= point[1] <= box.bottom + TOUCH:
            part.append(point)
        else:
            if len(part) > 1:
                yield part
            part = []


class Follower:
    """Joins dashes, pieces, and a thin stroke that a thick one overlaps."""

    def __init__(self, strokes: list[Stroke], box: Box) -> None:
        self._strokes = sorted(strokes, key=lambda each: each.points[0])
        self._starts = [each.points[0][0] for each in self._strokes]
        self._long = [each for each in self._strokes if each.span > 0.05 * box.width]
        self._box = box

    def from_zero(self) -> Iterator[Stroke]:
        seeds = self._strokes[
            : bisect_right(self._starts, self._box.left + max(AT_ZERO * self._box.width, 3))
        ]
        for seed in sorted(seeds, key=lambda each: each.points[0][1])[:MOST_SEEDS]:
            yield self.follow(seed)

    def follow(self, seed: Stroke) -> Stroke:
        line, style = Stroke(list(seed.points), seed.style), seed.style
        while found := self._next(line, style):
            end = line.points[-1][0]
            line.points.extend(point for point in found.points if point[0] > end)
            style = found.style
        return line

    def _next(self, line: Stroke, style: Style) -> Stroke | None:
        (x, y), gap = line.points[-1], WIDEST_GAP * self._box.width
        heading = line.angle(x, -10)
        starting = self._strokes[bisect_left(self._starts, x - 10) : bisect_right(self._starts, x + gap)]
        best, least = None, 1e9
        for each in (*starting, *(each for each in self._long if each.points[0][0] < x - 10)):
            (x0, y0), same = each.points[0], each.style == style
            if each.points[-1][0] <= x + 0.01:
                continue
            apart = hypot(x0 - x, y0 - y) if x0 >= x else abs(height_at(each.points, x) - y)
            if apart > 2 * gap or (apart > TOUCH and not (same and x0 > x)):
                continue
            turn = each.angle(max(x, x0), 10) - heading
            if apart > TOUCH:
                bridge = degrees(atan2(y0 - y, x0 - x)) - heading
                fits = abs(turn) < 20 and abs(bridge - turn / 2) < 3 + degrees(atan2(1, apart))
            elif hypot(x0 - x, y0 - y) <= TOUCH:
                fits = -25 < turn < 75  # a speed-controlled pump's curve has a knee
            else:
                fits = abs(turn) < 10
            cost = abs(turn) + 30 * (not same) + 4 * max(apart - TOUCH, 0) ** 0.5 + 10 * (apart > TOUCH)
            if fits and cost < least:
                best, least = each, cost
        return best
