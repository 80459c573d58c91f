"""What a page holds, in the pixels of its picture: x to the right, y down."""

from bisect import bisect_left
from typing import NamedTuple

from deadhead.method.trace import Pixel


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: list[Pixel]) -> "Box":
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
        """Sideways and up or down; 0 where they overlap."""
        return max(other.left - self.right, self.left - other.right, 0), max(
            other.top - self.bottom, self.top - other.bottom, 0
        )


class Text(NamedTuple):
    """A word or a phrase. `size` is the height of its capitals; `turn` is in quarter turns, 0 if upright."""

    text: str
    box: Box
    size: float
    turn: int


class Style(NamedTuple):
    colour: tuple[int, int, int]
    width: float
    filled: bool = False


class Shape(NamedTuple):
    """One stroked line, or one filled outline. A `ruled` one is of long level and upright lines alone."""

    points: list[Pixel]
    style: Style
    box: Box
    ruled: bool = False


class Picture(NamedTuple):
    """Rows of red, green and blue bytes."""

    width: int
    height: int
    stride: int
    pixels: bytes

    def contrast(self, x: int, y: int, other_y: int) -> int:
        """Between two pixels of a column, in the colour where it is greatest."""
        if not (0 <= x < self.width and min(y, other_y) >= 0 and max(y, other_y) < self.height):
            return 0
        a, b, pixels = y * self.stride + 3 * x, other_y * self.stride + 3 * x, self.pixels
        return max(
            abs(pixels[a] - pixels[b]), abs(pixels[a + 1] - pixels[b + 1]), abs(pixels[a + 2] - pixels[b + 2])
        )


def height_at(points: list[Pixel], x: float) -> float:
    """The y of a line that runs left to right; past an end, that end's."""
    at = bisect_left(points, (x, -1e9))
    if at in (0, len(points)):
        return points[0 if at == 0 else -1][1]
    (x0, y0), (x1, y1) = points[at - 1], points[at]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
