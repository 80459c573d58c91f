"""The head curves on a page of vector drawing. No proposal is always better than a low one."""

from collections.abc import Callable
from typing import NamedTuple

from deadhead.files.chart.axes import Run
from deadhead.files.chart.drawing import Picture, Shape, Text, height_at
from deadhead.files.chart.ink import highest_stray_ink, is_drawn
from deadhead.files.chart.labels import labelled
from deadhead.files.chart.plots import Plot, find_plots
from deadhead.files.chart.rules import Rules
from deadhead.files.chart.strokes import Follower, Stroke, strokes_in
from deadhead.method.curve import AT_SHUTOFF, LEAST_START, Curve
from deadhead.method.findings import Caution, Refusal
from deadhead.method.trace import Axis, Pixel, Tracing, trace

POINTS = 24
ERROR_PIXELS = 1.0
LEAST_SPAN = 0.15  # of the plot's width
SAME = 0.006  # of the head
MOST_PROPOSALS = 30


class Proposal(NamedTuple):
    curve: Curve
    path: list[Pixel]
    head_axis: Axis
    flow_axis: Axis

    @property
    def warnings(self) -> tuple[Caution, ...]:
        return self.curve.source.warnings if self.curve.source else ()


def propose(
    runs: list[Run], phrases: list[Text], shapes: list[Shape], picture: Callable[[], Picture]
) -> list[Proposal]:
    """Highest first. `picture` gives the page without its text and its ruled shapes."""
    level, upright = Rules(shapes, level=True), Rules(shapes, level=False)
    proposals: list[Proposal] = []
    missed = 0.0  # metres: the highest head that a chart may hold, and that is not proposed
    for plot in find_plots(runs, level, upright):
        strokes = strokes_in(shapes, plot.box)
        follower = Follower(strokes, plot.box)
        followed = list(follower.from_zero())
        lines = _distinct(
            [each for each in followed if _is_head_curve(each, plot) and is_drawn(each, picture())]
        )
        top = min(lines, key=lambda each: each.points[0][1], default=None)
        stray = highest_stray_ink(plot, top, [*followed, *strokes], shapes, (level, upright), picture())
        higher = [
            y
            for y in (stray, lines and _late_starter(strokes, follower, lines, plot))
            if isinstance(y, int | float)
        ]
        if higher or not plot.sure:
            missed = max([missed, *map(plot.metres, [*higher, *map(_peak, lines)])])
        elif lines:
            proposals += _proposals(lines, plot, phrases)
    proposals.sort(key=lambda each: -each.curve.peak)
    if not proposals or missed > proposals[0].curve.peak * 1.01:
        return []
    kept: list[Proposal] = []
    for each in proposals:
        if not any(_is_repeat(each.curve, other.curve) for other in kept):
            kept.append(each)
    return kept[:MOST_PROPOSALS]


def _peak(line: Stroke) -> float:
    return min(y for _, y in line.points)


def _is_head_curve(line: Stroke, plot: Plot) -> bool:
    (x0, y0), (x1, y1) = line.points[0], line.points[-1]
    if line.span < LEAST_SPAN * plot.box.width or y1 - y0 < 0.015 * plot.box.height:
        return False
    starts_at_zero = x0 - plot.box.left <= max(AT_SHUTOFF * (x1 - plot.box.left), 3)
    return starts_at_zero and plot.metres(y0) > max(LEAST_START * plot.metres(_peak(line)), 0)


def _distinct(lines: list[Stroke]) -> list[Stroke]:
    """Highest first. Of two that lie together, as a stroke and the edge of its fill do, the longer."""
    kept: list[Stroke] = []
    for line in sorted(lines, key=lambda each: (-round(each.span / 10), each.style.filled)):
        xs = [line.points[0][0] + line.span * n / 4 for n in range(5)]
        if not any(
            all(abs(height_at(line.points, x) - height_at(other.points, x)) < 1.5 for x in xs)
            for other in kept
        ):
            kept.append(line)
    return sorted(kept, key=_peak)


def _late_starter(strokes: list[Stroke], follower: Follower, lines: list[Stroke], plot: Plot) -> float | None:
    """The y of a curve above them all that does not reach zero flow, or leaves the plot before it."""
    box, styles = plot.box, {line.style for line in lines}
    for stroke in strokes:
        x, y = stroke.points[0]
        early = x - box.left < 0.45 * box.width or (
            stroke.style in styles and y < box.top + 0.05 * box.height
        )
        if early and y < min(height_at(each.points, x) for each in lines) - 4 - stroke.style.width:
            line = follower.follow(stroke)
            falls = line.span > LEAST_SPAN * box.width and line.points[-1][1] > y + 0.03 * box.height
            clear = all(
                height_at(line.points, at) < height_at(lines[0].points, at)
                for at in (x + line.span * n / 8 for n in range(5))
            )
            gentle = line.angle(x, 0.1 * box.width) < 25
            if falls and clear and (gentle or stroke.style in styles):
                return min(_peak(line), _peak(lines[0]))
    return None


def _proposals(lines: list[Stroke], plot: Plot, phrases: list[Text]) -> list[Proposal]:
    paths = [_path(line, plot) for line in lines]
    try:
        traced = [trace(Tracing(plot.head, tuple(path), plot.flow), ERROR_PIXELS).curve for path in paths]
    except Refusal:
        return []
    curves = labelled([curve for curve in traced if curve], lines, phrases)
    return [Proposal(curve, path, plot.head, plot.flow) for curve, path in zip(curves, paths, strict=True)]


def _path(line: Stroke, plot: Plot) -> list[Pixel]:
    """Even steps, with the peak and any knee among them."""
    left = line.points[0][0]
    path = [
        (x, height_at(line.points, x)) for x in (left + line.span * n / POINTS for n in range(POINTS + 1))
    ]
    path = sorted({*path, min(line.points, key=lambda point: point[1])})
    for _ in range(4):
        furthest = max(line.points, key=lambda point: abs(height_at(path, point[0]) - point[1]))
        if abs(height_at(path, furthest[0]) - furthest[1]) > 1:
            path = sorted([*path, furthest])
    if left - plot.box.left <= 3:
        path[0] = plot.box.left, path[0][1]
    return sorted({(round(x, 2), round(y, 2)) for x, y in path})


def _is_repeat(curve: Curve, other: Curve) -> bool:
    """One pump is often drawn on several charts of a page."""
    if (curve.flow_unit, curve.head_unit) != (other.flow_unit, other.head_unit):
        return False
    spots = (*curve.points[::6], curve.points[-1])
    near = all(
        abs(height_at(list(other.points), flow) - head) <= 2 * SAME * curve.shape.highest_head
        for flow, head in spots
    )
    return near and abs(curve.peak - other.peak) <= SAME * other.peak
