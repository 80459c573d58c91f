"""Find the level and upright lines that a page shows: its frames, grids and ticks."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from deadhead.files.chart.deadline import Deadline
from deadhead.files.chart.drawing import MARKER, Picture, Shape, Style
from deadhead.files.chart.visible import is_inked

STRAIGHT = 0.002  # the greatest slope of a line that is level
SHORTEST = 1.0  # pixels
SHORTEST_IN_A_CURVE = 20.0  # pixels: a shorter level piece of a curved line is no tick
THIN = 5.0  # pixels: a filled box this thin is a line
OBLONG = 1.5  # A filled box must be this many times longer than wide to be a line, and not a dot.
IN_LINE = 0.3  # pixels between two pieces of one line, sideways
DASH_GAP = 7.0  # pixels between two pieces of one line, lengthways
LOOKED_AT = 0.5, 0.13, 0.87, 0.31, 0.69, 0.03, 0.97, 0.41, 0.59  # shares of a line's length


class Rule(NamedTuple):
    """A straight line that lies `at` one coordinate, and runs from `start` to `end` along the other."""

    at: float
    start: float
    end: float
    style: Style
    erased: bool = False  # It is left out of the picture in which `ink` looks for missed curves.
    of_marker: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start


class Rules:
    """The level lines of a page, or its upright ones. Pieces that continue one another are one line."""

    def __init__(self, pieces: Iterable[Rule]) -> None:
        lines = (line for group in _in_line(sorted(pieces)) for line in _joined(group))
        # Small squares make lines only where they stand side by side, as the cells of a grid do.
        self.all = sorted(line for line in lines if not line.of_marker or line.length > 2 * MARKER)
        self._places = [rule.at for rule in self.all]

    def near(self, low: float, high: float, start: float, end: float) -> list[Rule]:
        """Return the lines at `low` to `high` that have some part between `start` and `end`."""
        found = self.all[bisect_left(self._places, low) : bisect_right(self._places, high)]
        return [rule for rule in found if rule.start <= end and rule.end >= start]

    def bridged(self, low: float, high: float, start: float, end: float) -> list[Rule]:
        """Return the same lines, but join all that are in line, however far apart they are."""
        return [_spanning(group) for group in _in_line(self.near(low, high, start, end))]


class Ruling(NamedTuple):
    level: Rules
    upright: Rules


def find_ruling(shapes: list[Shape], picture: Picture, deadline: Deadline) -> Ruling:
    """Return the lines of these shapes that show in this picture."""

    def rules(level: bool) -> Rules:
        found = (rule for shape in shapes for rule in _rules_of(shape, level))
        return Rules(rule for rule in deadline.watch(found) if _is_shown(rule, picture, level))

    return Ruling(rules(level=True), rules(level=False))


def _in_line(rules: list[Rule]) -> list[list[Rule]]:
    groups: list[list[Rule]] = []
    for rule in rules:
        if not groups or rule.at - groups[-1][0].at > IN_LINE:
            groups.append([])
        groups[-1].append(rule)
    return groups


def _joined(group: list[Rule]) -> Iterator[Rule]:
    first, *others = sorted(group, key=lambda rule: rule.start)
    pieces, end = [first], first.end
    for rule in others:
        if rule.start > end + DASH_GAP:
            yield _spanning(pieces)
            pieces = []
        pieces.append(rule)
        end = max(end, rule.end)
    yield _spanning(pieces)


def _spanning(pieces: list[Rule]) -> Rule:
    longest = max(pieces, key=lambda rule: rule.length)
    return Rule(
        longest.at,
        min(rule.start for rule in pieces),
        max(rule.end for rule in pieces),
        longest.style._replace(width=max(rule.style.width for rule in pieces)),
        longest.erased,
        all(rule.of_marker for rule in pieces),
    )


def _is_shown(rule: Rule, picture: Picture, level: bool) -> bool:
    places = (rule.start + share * rule.length for share in LOOKED_AT)
    if level:
        return any(is_inked(picture, (x, rule.at), (0, 1), rule.style) for x in places)
    return any(is_inked(picture, (rule.at, y), (1, 0), rule.style) for y in places)


def _rules_of(shape: Shape, level: bool) -> Iterator[Rule]:
    box, (along, across) = shape.box, (0, 1) if level else (1, 0)
    if shape.style.filled:
        long, short = (box.width, box.height) if level else (box.height, box.width)
        if short <= THIN and long > OBLONG * short:
            style = shape.style._replace(width=round(short, 1))
            yield (
                Rule(box.y, box.left, box.right, style) if level else Rule(box.x, box.top, box.bottom, style)
            )
        if min(long, short) <= THIN:
            return
    shortest = SHORTEST if _is_square(shape) else SHORTEST_IN_A_CURVE
    for a, b in pairwise(shape.points):
        start, end = sorted((a[along], b[along]))
        if end - start >= shortest and abs(b[across] - a[across]) <= STRAIGHT * (end - start):
            yield Rule(
                (a[across] + b[across]) / 2, start, end, shape.style, shape.ruled, shape.is_marker_sized
            )


def _is_square(shape: Shape) -> bool:
    """Return whether all of a shape's lines are level or upright."""
    steps = (sorted((abs(b[0] - a[0]), abs(b[1] - a[1]))) for a, b in pairwise(shape.points))
    return all(short <= STRAIGHT * long for short, long in steps)
