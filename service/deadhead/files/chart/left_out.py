"""Find the charts of a page whose axes were not read: those with outlined text, and pasted pictures."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from deadhead.files.chart.deadline import Deadline
from deadhead.files.chart.drawing import CONTRAST, Box, Picture, Shape, spaced
from deadhead.files.chart.follow import Follower
from deadhead.files.chart.rules import Ruling
from deadhead.files.chart.strokes import Stroke, strokes_in

SMALLEST_CHART = 120  # pixels, each way
SAME_END = 4  # pixels between the ends of two lines of one grid
LEAST_LINES = 3  # level lines of a grid
WIDER_GAP = 1.6  # times a grid's usual gap, which parts it from the next grid
# A head curve in a grid, in shares of the grid's width and height.
LATEST_START, LEAST_SPAN, LEAST_FALL, MOST_RISE = 0.3, 0.3, 0.1, 0.1
LEAST_POINTS = 4  # A line with fewer is the edge of a drawing.
COLUMNS_CHECKED = 12  # of a pasted picture
ACROSS = 0.6  # of those columns, which a grid line crosses
LINE_GAP = 6  # pixels between the edges of two lines in a picture
PLAIN = 0.6  # of a chart's pixels, which have the colour of its paper


def has_unread_chart(
    known: list[Box],
    shapes: list[Shape],
    images: list[Box],
    ruling: Ruling,
    picture: Picture,
    deadline: Deadline,
) -> bool:
    """Return whether the page shows a chart that lies outside the `known` frames."""

    def is_new(box: Box) -> bool:
        is_known = any(each.holds(box.x, box.y) or box.holds(each.x, each.y) for each in known)
        return min(box.width, box.height) > SMALLEST_CHART and not is_known

    for box in filter(is_new, _grids(ruling)):
        lines = Follower(strokes_in(deadline.watch(shapes), box, picture), box, deadline).lines()
        if any(_is_falling_curve(line, box) for line in lines):
            return True
    return any(_shows_grid(box, picture) for box in deadline.watch(filter(is_new, images)))


def _grids(ruling: Ruling) -> Iterator[Box]:
    """Yield each stack of level lines of one length, and each pair of axes that meet in a corner."""
    stacks: dict[tuple[int, int], list[float]] = defaultdict(list)
    for rule in (each for each in ruling.level.all if each.length > SMALLEST_CHART):
        stacks[round(rule.start / SAME_END), round(rule.end / SAME_END)].append(rule.at)
        sides = ruling.upright.near(rule.start - SAME_END, rule.start + SAME_END, rule.at, rule.at + SAME_END)
        for side in (each for each in sides if abs(each.end - rule.at) < SAME_END):
            yield Box(rule.start, side.start, rule.end, rule.at)
    for (start, end), places in stacks.items():
        if len(places) >= LEAST_LINES:
            gaps = sorted(b - a for a, b in pairwise(places))
            top, widest = places[0], WIDER_GAP * gaps[len(gaps) // 2]
            for above, below in zip(places, [*places[1:], float("inf")], strict=True):
                if below - above > widest:
                    yield Box(start * SAME_END, top, end * SAME_END, above)
                    top = below


def _is_falling_curve(line: Stroke, box: Box) -> bool:
    return (
        len(line.points) >= LEAST_POINTS
        and line.left - box.left < LATEST_START * box.width
        and line.span > LEAST_SPAN * box.width
        and line.fall > LEAST_FALL * box.height
        and line.points[0][1] - line.peak < MOST_RISE * box.height
        and line.angle(line.left, line.span / 3) < line.angle(line.right, -line.span / 3)
    )


def _shows_grid(box: Box, picture: Picture) -> bool:
    """Return whether a pasted picture has level lines across plain paper, which a photograph has not."""
    xs = spaced(box.left, box.right, COLUMNS_CHECKED + 1)[1:-1]
    colours = [picture.colour(x, y) for x in xs for y in spaced(box.top, box.bottom, COLUMNS_CHECKED)]
    paper = sorted(map(sum, colours))[len(colours) // 2]
    if sum(abs(sum(colour) - paper) < CONTRAST for colour in colours) < PLAIN * len(colours):
        return False
    crossings: dict[int, int] = defaultdict(int)
    for x in xs:
        for y in picture.edges(int(x), int(box.top) + LINE_GAP, int(box.bottom) - LINE_GAP):
            crossings[y] += 1
    rows = sorted(y for y, count in crossings.items() if count >= ACROSS * len(xs))
    return sum(b - a > LINE_GAP for a, b in pairwise(rows)) >= LEAST_LINES
