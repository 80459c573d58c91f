"""What a page holds, in the pixels of its picture: x to the right, y down."""

from bisect import bisect_left
from collections.abc import Iterable
from math import dist, hypot, inf
from operator import sub
from typing import NamedTuple

from deadhead.method.trace import Pixel

Colour = tuple[int, int, int]

WHITE = 255, 255, 255
CONTRAST = 22  # of 255: two pixels that differ by more than this look different
SAME_POINT = 0.05  # pixels
MARKER = 45.0  # pixels: a shape this small may mark a point of a curve
ROUND = 0.8  # the least ratio between a marker's two sides


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Pixel]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def joined(self, other: "Box") -> "Box":
        return Box(
            min(self.left, other.left),
            min(self.top, other.top),
            max(self.right, other.right),
            max(self.bottom, other.bottom),
        )

    def gaps(self, other: "Box") -> Pixel:
        """Return the gap sideways and the gap up or down. Each is negative where the boxes overlap."""
        return (
            max(other.left - self.right, self.left - other.right),
            max(other.top - self.bottom, self.top - other.bottom),
        )

    def distance(self, other: "Box") -> float:
        return hypot(*(max(gap, 0) for gap in self.gaps(other)))

    def touches(self, other: "Box") -> bool:
        return max(self.gaps(other)) <= 0

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def shared_height(self, other: "Box") -> float:
        """Return the share of the shorter box's height that lies level with the other box."""
        overlap = min(self.bottom, other.bottom) - max(self.top, other.top)
        return overlap / max(min(self.height, other.height), 1)


class Text(NamedTuple):
    """A letter, a word or a phrase.

    `size` is the height of its capitals, and `turn` is in quarter turns, 0 if it is upright.
    """

    text: str
    box: Box
    size: float
    turn: int


class Letter(NamedTuple):
    """A letter, and the address of the PDF's text object that draws it."""

    text: Text
    drawn_by: int


class Style(NamedTuple):
    colour: Colour
    width: float
    filled: bool = False
    dashed: bool = False


class Shape(NamedTuple):
    """One stroked line, or one filled outline. A `ruled` one has only long level and upright lines."""

    points: list[Pixel]
    style: Style
    box: Box
    ruled: bool = False

    @property
    def is_closed(self) -> bool:
        return dist(self.points[0], self.points[-1]) < SAME_POINT

    @property
    def is_marker_sized(self) -> bool:
        """Whether it is a small closed figure, about as wide as it is high."""
        short, long = sorted((self.box.width, self.box.height))
        return self.is_closed and long < MARKER and short > ROUND * long


class Picture(NamedTuple):
    """Rows of red, green and blue bytes."""

    width: int
    height: int
    stride: int
    pixels: bytes

    def colour(self, x: float, y: float) -> bytes:
        """Return the pixel at a point, or the nearest one if the point is off the page."""
        column, row = min(max(int(x), 0), self.width - 1), min(max(int(y), 0), self.height - 1)
        start = row * self.stride + 3 * column
        return self.pixels[start : start + 3]

    def row(self, y: float, left: float, right: float) -> bytes:
        """Return the pixels of one row from `left` to `right`."""
        start = min(max(int(y), 0), self.height - 1) * self.stride
        return self.pixels[start + 3 * max(int(left), 0) : start + 3 * min(int(right) + 1, self.width)]

    def edges(self, x: int, top: int, bottom: int) -> list[int]:
        """Return each y of a column at which the pixel above and the pixel below look different."""
        top, bottom = max(top, 1), min(bottom, self.height - 1)
        if not (0 <= x < self.width and top < bottom):
            return []
        found: set[int] = set()
        for channel in range(3 * x, 3 * x + 3):
            column = self.pixels[(top - 1) * self.stride + channel : (bottom + 1) * self.stride : self.stride]
            found.update(
                y for y, step in enumerate(map(sub, column, column[2:]), top) if abs(step) > CONTRAST
            )
        return sorted(found)


def difference(first: Iterable[int], second: Iterable[int]) -> int:
    """Return the greatest difference between two colours, or between two rows of pixels."""
    return max((abs(a - b) for a, b in zip(first, second, strict=True)), default=0)


def height_at(points: list[Pixel], x: float) -> float:
    """Return the y of a line that runs left to right. Past either end, return the y of that end."""
    at = bisect_left(points, (x, -inf))
    if at in (0, len(points)):
        return points[0 if at == 0 else -1][1]
    (x0, y0), (x1, y1) = points[at - 1], points[at]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def spaced(start: float, end: float, steps: int) -> list[float]:
    """Return both ends, and the places that divide the way between them into equal steps."""
    return [start + (end - start) * n / steps for n in range(steps + 1)]
