"""Join strokes into curves: dashes, pieces, and a thin line that a thick one overlaps.

Strokes are sorted into squares of the page, so that the time grows in proportion to their number.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import atan2, degrees, dist, inf, radians, sqrt, tan

from deadhead.files.chart.deadline import Deadline
from deadhead.files.chart.drawing import Box, Picture, Style, spaced
from deadhead.files.chart.strokes import LOOK_STEP, TOUCH, Stroke
from deadhead.method.curve import AT_SHUTOFF
from deadhead.method.trace import Pixel

CELL = 8  # pixels
AT_AXIS = 3.0  # pixels from the axis, within which a curve starts at zero flow
WIDEST_GAP = 0.08  # of the plot's width: between dashes, or where a label sits on the line
GAP_TO_OTHER_PEN = 0.025  # The same, where a dashed end goes on as a line of another width or colour.
HEADING_REACH = 10.0  # pixels over which the direction of a line's end is taken
RUN_TOGETHER = 60.0  # pixels before a line's end, where a stroke that overlaps it must still lie on it
SPARE_PIECE = 12.0  # pixels: a line this short that runs into a followed one is a spare piece of it
STEEPEST = 80.0  # degrees
# By how many degrees a curve may turn where one stroke meets the next. Downwards is positive.
TURN_AT_JOINT = -25.0, 75.0  # The curve of a speed-controlled pump has a knee.
TURN_ACROSS_GAP = 20.0
TURN_AT_OVERLAP = 10.0
OFF_COURSE = 3.0  # degrees by which the far side of a gap may lie off the curve's course
# What counts against a stroke, where each degree of turn counts 1.
FOR_OTHER_PEN, FOR_A_GAP, FOR_GAP_LENGTH = 30.0, 10.0, 4.0
SHOWN_RUN = 12  # points in a row, of which some must show at each end of a curve
LEAST_IN_RUN = 3
UNDER_LABEL = 0.15  # of a line's span, which a label may cover


class Follower:
    def __init__(self, strokes: list[Stroke], box: Box, deadline: Deadline) -> None:
        self._strokes = sorted(strokes, key=lambda each: each.points[0])
        self._box, self._deadline = box, deadline
        self._used: set[int] = set()
        self._from_point: dict[Pixel, list[int]] = defaultdict(list)
        self._starting: dict[tuple[int, int], list[int]] = defaultdict(list)
        self._passing: dict[tuple[int, int], list[int]] = defaultdict(list)
        for index, stroke in enumerate(deadline.watch(self._strokes)):
            self._from_point[stroke.points[0]].append(index)
            self._starting[_cell(stroke.points[0])].append(index)
            xs = spaced(stroke.left, stroke.right, int(2 * stroke.span / CELL) + 1)
            for cell in {_cell((x, stroke.y_at(x))) for x in xs}:
                self._passing[cell].append(index)

    def lines(self) -> list[Stroke]:
        """Follow every stroke that is not already part of a line, from left to right."""
        return [self._follow(index) for index in range(len(self._strokes)) if index not in self._used]

    def _follow(self, index: int) -> Stroke:
        longest = last = self._strokes[index]
        line = Stroke(list(last.points), last.style)
        while (found := self._next(line, last.style)) is not None:
            if found in self._used and line.span < SPARE_PIECE:
                break
            last, end = self._strokes[found], line.right
            if last.left > end - HEADING_REACH:  # A stroke that we join midway is also a line of its own.
                self._used.add(found)
            line.points.extend([point for point in last.points if point[0] > end])
            longest = max(longest, last, key=lambda each: each.span)
        return line._replace(style=longest.style)

    def _next(self, line: Stroke, style: Style) -> int | None:
        """Return the stroke that best continues a line, whose last stroke has this style."""
        self._deadline.check()
        end, heading = line.points[-1], line.angle(line.right, -HEADING_REACH)
        match self._from_point.get(end):
            case [only] if self._cost(line, heading, style, self._strokes[only]) < FOR_A_GAP:
                return only
        best, least = None, inf
        for least_cost, candidates in self._candidates(end, heading):
            if least_cost > least:
                break
            for index in candidates:
                stroke = self._strokes[index]
                if stroke.right > end[0] and (cost := self._cost(line, heading, style, stroke)) < least:
                    best, least = index, cost
        return best

    def _candidates(self, end: Pixel, heading: float) -> Iterator[tuple[float, list[int]]]:
        """Yield the strokes near a line's end and then those further ahead, with the least they can cost."""
        column, row = _cell(end)
        around = ((column + dx, row + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1))
        yield 0, sorted({index for cell in around for index in self._passing.get(cell, ())})
        slopes = [
            tan(radians(min(max(heading + turn, -STEEPEST), STEEPEST)))
            for turn in (-TURN_ACROSS_GAP, TURN_ACROSS_GAP)
        ]
        for ahead in range(int(WIDEST_GAP * self._box.width / CELL) + 1):
            rows = [row + round(slope * steps) for slope in slopes for steps in (ahead, ahead + 1)]
            cells = ((column + ahead, each) for each in range(min(rows) - 1, max(rows) + 2))
            least_cost = _cost_of_gap(max(ahead - 1, 0) * CELL)
            yield least_cost, [index for cell in cells for index in self._starting.get(cell, ())]

    def _cost(self, line: Stroke, heading: float, style: Style, stroke: Stroke) -> float:
        """Return how badly a stroke continues a line, or infinity if it does not."""
        end, start = line.points[-1], stroke.points[0]
        apart = dist(end, start) if start[0] >= end[0] else abs(stroke.y_at(end[0]) - end[1])
        same_pen = stroke.style == style
        widest = (WIDEST_GAP if same_pen else GAP_TO_OTHER_PEN) * self._box.width
        if apart > TOUCH and (start[0] <= end[0] or start[0] - end[0] > widest or apart > 2 * widest):
            return inf
        turn = stroke.angle(max(end[0], start[0]), HEADING_REACH) - heading
        if apart > TOUCH:
            course = degrees(atan2(start[1] - end[1], start[0] - end[0])) - heading
            leeway = OFF_COURSE + degrees(atan2(1, apart))
            fits = abs(turn) < TURN_ACROSS_GAP and abs(course - turn / 2) < leeway
        elif dist(end, start) <= TOUCH:
            fits = TURN_AT_JOINT[0] < turn < TURN_AT_JOINT[1]
        else:
            back = max(start[0], line.left, end[0] - RUN_TOGETHER)
            fits = abs(turn) < TURN_AT_OVERLAP and abs(stroke.y_at(back) - line.y_at(back)) <= TOUCH
        return abs(turn) + FOR_OTHER_PEN * (not same_pen) + _cost_of_gap(apart) if fits else inf


def _cell(point: Pixel) -> tuple[int, int]:
    return int(point[0] // CELL), int(point[1] // CELL)


def _cost_of_gap(apart: float) -> float:
    return FOR_A_GAP + FOR_GAP_LENGTH * sqrt(apart - TOUCH) if apart > TOUCH else 0.0


def starts_at_zero(line: Stroke, box: Box) -> bool:
    return line.left - box.left <= max(AT_SHUTOFF * (line.right - box.left), AT_AXIS)


def shown_part(line: Stroke, picture: Picture) -> Stroke:
    """Return a line without an end that is clipped away or covered for more than a label's width."""
    xs = spaced(line.left, line.right, int(line.span / LOOK_STEP) + 1)
    least = 1 if line.style.dashed else LEAST_IN_RUN

    def first_shown(places: list[float]) -> float:
        runs = (places[start : start + SHOWN_RUN] for start in range(0, len(places), SHOWN_RUN))
        first = next(
            (run[0] for run in runs if sum(line.is_shown_at(x, picture) for x in run) >= least),
            places[0],
        )
        return first if abs(first - places[0]) > UNDER_LABEL * line.span else places[0]

    left, right = first_shown(xs), first_shown(xs[::-1])
    if right <= left:
        return line
    inner = [point for point in line.points if left < point[0] < right]
    return line._replace(points=[(left, line.y_at(left)), *inner, (right, line.y_at(right))])
