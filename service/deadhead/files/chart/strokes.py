"""Collect the lines that a plot shows, each as a stroke that runs from left to right."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import atan2, cos, degrees, dist, inf, radians, sin
from typing import NamedTuple

from deadhead.files.chart.drawing import SAME_POINT, WHITE, Box, Picture, Shape, Style, height_at, spaced
from deadhead.files.chart.rules import STRAIGHT
from deadhead.files.chart.visible import is_inked
from deadhead.method.trace import Pixel

TOUCH = 2.0  # pixels between two strokes that touch
NO_STEP = 0.01  # pixels sideways
UPRIGHT = 0.01  # pixels sideways for each pixel up or down
PLOTTER_STEP = 60.0  # pixels: a plotter draws a curve as straight strokes no longer than this
THICKEST = 14.0  # pixels: a filled outline this thin is a line
PIECE_POINTS = 5  # of the four-sided pieces in which some programs draw a thick line
FULL_BOX = 0.94  # of the rectangle around it, which a box with rounded corners fills
GRID_SPAN = 0.9  # of the plot's width: a level line this long is the grid's
SLOPE_REACH = 3.0  # pixels over which the slope at a point is taken
LOOK_STEP = 3.7  # pixels between the points that are looked at; it keeps out of step with dashes
MOST_LOOKS = 24  # at one stroke
LEAST_SHOWN = 0.3  # of a solid stroke, which labels may cover in places
LEAST_SHOWN_DASHED = 0.12


class Stroke(NamedTuple):
    """A line whose points run from left to right."""

    points: list[Pixel]
    style: Style

    @property
    def left(self) -> float:
        return self.points[0][0]

    @property
    def right(self) -> float:
        return self.points[-1][0]

    @property
    def span(self) -> float:
        return self.right - self.left

    @property
    def fall(self) -> float:
        """How much lower it ends than it starts."""
        return self.points[-1][1] - self.points[0][1]

    @property
    def peak(self) -> float:
        """The y of its highest point."""
        return min(y for _, y in self.points)

    @property
    def is_level(self) -> bool:
        return max(y for _, y in self.points) - self.peak < SAME_POINT + STRAIGHT * self.span

    def y_at(self, x: float) -> float:
        return height_at(self.points, x)

    def angle(self, x: float, reach: float) -> float:
        """Return its slope in degrees, from `x` on by `reach`. Falling is positive."""
        a, b = max(min(x, x + reach), self.left), min(max(x, x + reach), self.right)
        return degrees(atan2(self.y_at(b) - self.y_at(a), b - a))

    def is_shown_at(self, x: float, picture: Picture) -> bool:
        slope = radians(self.angle(x - SLOPE_REACH, 2 * SLOPE_REACH))
        return is_inked(picture, (x, self.y_at(x)), (-sin(slope), cos(slope)), self.style)


def with_pieces_joined(shapes: Iterable[Shape]) -> list[Shape]:
    """Join the short strokes that a plotter draws one after another into one line."""
    joined: list[Shape] = []
    is_open = False
    for shape in shapes:
        is_piece = not shape.style.filled and max(shape.box.width, shape.box.height) < PLOTTER_STEP
        last = joined[-1] if is_open and is_piece and joined[-1].style == shape.style else None
        if last and dist(last.points[-1], shape.points[0]) < SAME_POINT:
            last.points.extend(shape.points[1:])
            joined[-1] = last._replace(box=last.box.joined(shape.box))
        else:
            joined.append(shape._replace(points=list(shape.points)))
        is_open = is_piece
    return joined


def strokes_in(shapes: Iterable[Shape], box: Box, picture: Picture) -> list[Stroke]:
    """Return the strokes that show inside a box. A level one is kept only if it may be part of a curve."""
    strokes = [
        part._replace(points=inside)
        for shape in shapes
        if shape.box.touches(box)
        for part in _parts(shape)
        for inside in _inside(part.points, box)
    ]
    curved = {each.style for each in strokes if not each.is_level}
    colours = {style.colour for style in curved}

    def may_be_curve(stroke: Stroke) -> bool:
        is_dash = stroke.span < PLOTTER_STEP and stroke.style.colour in colours
        return (
            not stroke.is_level or is_dash or (stroke.style in curved and stroke.span < GRID_SPAN * box.width)
        )

    return [each for each in strokes if may_be_curve(each) and _is_shown(each, picture)]


def _is_shown(stroke: Stroke, picture: Picture) -> bool:
    looks = min(int(stroke.span / LOOK_STEP) + 1, MOST_LOOKS)
    shown = sum(stroke.is_shown_at(x, picture) for x in spaced(stroke.left, stroke.right, looks + 1)[1:-1])
    return shown >= looks * (LEAST_SHOWN_DASHED if stroke.style.dashed else LEAST_SHOWN)


def _parts(shape: Shape) -> list[Stroke]:
    if _is_marker(shape) or _is_label_box(shape):
        return []
    if shape.style.filled:
        return _of_filled(shape)
    return [Stroke(part, shape.style) for part in _one_way(shape.points)]


def _is_marker(shape: Shape) -> bool:
    """Return whether a shape is a dot or another marker, and not a short piece of a thick line."""
    if not (shape.is_marker_sized and shape.style.filled):
        return shape.is_marker_sized
    return len(shape.points) > PIECE_POINTS and _area(shape.points) > shape.box.width * shape.box.height / 2


def _is_label_box(shape: Shape) -> bool:
    """Return whether a shape is a box with rounded corners, as a legend or a label may have."""
    box = shape.box
    is_large = min(box.width, box.height) > THICKEST and len(shape.points) > PIECE_POINTS
    return is_large and shape.is_closed and _area(shape.points) > FULL_BOX * box.width * box.height


def _area(ring: list[Pixel]) -> float:
    return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(ring))) / 2


def _one_way(points: list[Pixel]) -> Iterator[list[Pixel]]:
    """Yield the parts that keep going right, or keep going left, each from left to right."""
    part, way = [points[0]], 0
    for point in points[1:]:
        dx, dy = point[0] - part[-1][0], point[1] - part[-1][1]
        if abs(dx) < NO_STEP and abs(dy) < TOUCH:
            continue
        now = 0 if abs(dx) < NO_STEP + UPRIGHT * abs(dy) else 1 if dx > 0 else -1
        if now != way:
            if len(part) > 1:
                yield part[::way]
            part, way = [part[-1]], now
        part = part if now else []
        part.append(point)
    if len(part) > 1:
        yield part[::way]


def _of_filled(shape: Shape) -> list[Stroke]:
    """Return the middle of a line that is drawn as its outline, or the top edge of an area."""
    first = shape.points.index(min(shape.points))
    ring = [*shape.points[first:], *shape.points[: first + 1]]
    sides = sorted(_one_way(ring), key=lambda side: side[0][0] - side[-1][0])[:2]
    if len(sides) < 2:
        return []
    middle = (max(side[0][0] for side in sides) + min(side[-1][0] for side in sides)) / 2
    upper, lower = sorted(sides, key=lambda side: height_at(side, middle))
    thickness = _area(ring) / sum(dist(a, b) for a, b in pairwise(upper))
    if thickness > THICKEST:
        return [] if shape.style.colour == WHITE else [Stroke(upper, shape.style)]
    points = [(x, (y + height_at(lower, x)) / 2) for x, y in upper]
    return [Stroke(points, shape.style._replace(width=round(thickness)))]


def _inside(points: list[Pixel], box: Box) -> Iterator[list[Pixel]]:
    """Yield the parts within a box. One that leaves at the top or bottom ends at its last point inside."""
    left, right = max(box.left, points[0][0]), min(box.right + TOUCH, points[-1][0])
    if right - left < NO_STEP:
        return
    ends = [(x, height_at(points, x)) for x in (left, right)]
    part: list[Pixel] = []
    for point in (ends[0], *(each for each in points if left < each[0] < right), ends[1], (0.0, inf)):
        if box.top - TOUCH <= point[1] <= box.bottom + TOUCH:
            part.append(point)
        else:
            if len(part) > 1:
                yield part
            part = []
