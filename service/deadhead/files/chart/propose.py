"""Propose the head curves of a page. It is always better to propose nothing than a head that is too low."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

from deadhead import limits
from deadhead.files.chart.deadline import Deadline
from deadhead.files.chart.drawing import Box, Picture, Shape, Text, height_at, spaced
from deadhead.files.chart.follow import AT_AXIS, Follower, shown_part
from deadhead.files.chart.ink import Ink, flat_starts, level_curves, markers_at_zero
from deadhead.files.chart.labels import labelled
from deadhead.files.chart.left_out import has_unread_chart
from deadhead.files.chart.missed import (
    CLEAR_FALL,
    CLEAR_OF,
    distinct,
    is_above,
    is_head_curve,
    is_left_out,
    is_no_head,
)
from deadhead.files.chart.plots import Layout, Plot
from deadhead.files.chart.rules import Ruling
from deadhead.files.chart.strokes import Stroke, strokes_in
from deadhead.method.curve import Curve
from deadhead.method.findings import Caution, Refusal
from deadhead.method.source import Source
from deadhead.method.trace import Axis, Pixel, Tracing, trace

STEPS = 24  # along a proposed curve
MOST_KNEES = 4  # points that are added where the curve bends between two steps
ERROR_PIXELS = 1.0
SAME_PEAK = 0.006  # of the head, between two drawings of one curve
SAME_HEAD = 0.012  # The same, along the rest of the curve.
HIGHER = 1.01  # times the highest proposal: a missed curve above this stops all proposals
LONG_LINE = 0.05  # of the plot's width
ABOVE_FRAME = 0.15  # of the plot's height
LEGEND = 0.2  # of the plot's height: ink this near the bottom is taken for a legend

NO_AXES = "No chart was found whose captions and units show its axes to be head and flow."
AXES_DISAGREE = "Two axes of the chart differ by more than 2%, so one of them is mislabelled or misread."
MULTIPLIER = "The numbers of an axis may have to be multiplied or added to, as with × 1000 at its end."
TOP_CURVE_MISSED = "The chart may have a higher curve than those that could be followed from zero flow."
NO_CURVE = "No curve of the chart could be followed from zero flow."
CURVES_LEFT_OUT = Caution(
    "curves_left_out",
    "The page has curves or charts that were not proposed. Check that the proposed curve is your pump's. "
    "If it is not, mark the right one by hand.",
)
UNKNOWN_AXIS = Caution(
    "curves_left_out",
    "The chart has another upright axis with higher numbers, which was not understood. Check that your "
    "pump's curve does not belong to that axis. If it does, mark the curve by hand.",
)
PER_STAGE = Caution(
    "head_per_stage", "The chart says that its heads are for one stage. Give the pump's number of stages."
)


class Proposal(NamedTuple):
    curve: Curve
    path: list[Pixel]
    head_axis: Axis
    flow_axis: Axis

    @property
    def warnings(self) -> tuple[Caution, ...]:
        return self.curve.source.warnings if self.curve.source else ()


class Drawing(NamedTuple):
    """What a page shows besides its text. The `bare` picture also lacks the ruled shapes."""

    shapes: list[Shape]
    images: list[Box]
    ruling: Ruling
    picture: Picture
    bare: Picture
    bare_ruling: Ruling


class Found(NamedTuple):
    """What a plot or a page gives. Where there are no proposals, `reason` says why."""

    proposals: list[Proposal]
    reason: str = ""
    left_out: bool = False
    missed_metres: float = 0.0  # the highest head that it may have and that is not proposed


class _Lines(NamedTuple):
    inside: list[Stroke]  # the long lines that end within the frame
    overhead: list[Stroke]  # those that end above it and fall; any other there belongs to the panel above
    harmless: list[Stroke]  # all the lines and strokes that are plainly no head curves


def propose(layout: Layout, drawing: Drawing, deadline: Deadline) -> Found:
    """Return the proposals of a page, highest first."""
    plots = [_read_plot(plot, layout.phrases, drawing, deadline) for plot in layout.plots]
    proposals = sorted((each for plot in plots for each in plot.proposals), key=lambda each: -each.curve.peak)
    worst = max(plots, key=lambda plot: plot.missed_metres, default=Found([], NO_AXES))
    if not proposals or worst.missed_metres > HIGHER * proposals[0].curve.peak:
        return Found([], worst.reason)
    kept: list[Proposal] = []
    for each in deadline.watch(proposals):
        if not any(_is_repeat(each, other) for other in kept):
            kept.append(each)
    known = [*(plot.box for plot in layout.plots), *layout.other]
    left_out = (
        len(kept) > limits.CURVES
        or bool(layout.unread)
        or any(plot.left_out or not plot.proposals for plot in plots)
        or has_unread_chart(known, drawing.shapes, drawing.images, drawing.ruling, drawing.picture, deadline)
    )
    return Found(kept[: limits.CURVES], left_out=left_out)


def _read_plot(plot: Plot, phrases: list[Text], drawing: Drawing, deadline: Deadline) -> Found:
    if plot.has_multiplier:
        return Found([], MULTIPLIER, missed_metres=inf)
    lines, overhead, harmless = _lines_of(plot, drawing, deadline)
    curves = distinct([line for line in lines if is_head_curve(line, plot)])
    starts = [
        *deadline.watch(_ink(plot, [*curves, *harmless], drawing).trails()),
        *flat_starts(plot, drawing.ruling),
        *markers_at_zero(plot, drawing.shapes, drawing.picture),
    ]
    top = min((curve.points[0][1] for curve in curves), default=plot.box.bottom)
    higher = [y for y in starts if y < top - CLEAR_OF]
    higher += [min(line.peak, curves[0].peak) for line in lines if curves and is_above(line, curves, plot)]
    if higher or not plot.axes_agree or not curves:
        reason = AXES_DISAGREE if not plot.axes_agree else TOP_CURVE_MISSED if curves else NO_CURVE
        heads = [plot.metres(y) for y in (*higher, *(curve.peak for curve in curves))]
        return Found([], reason, missed_metres=max(heads, default=0))
    other_ink = _ink(plot, [*lines, *harmless], drawing).trails(only_long=True) if starts else ()
    left_out = any(is_left_out(line, curves, plot) for line in (*lines, *overhead)) or any(
        y < plot.box.bottom - LEGEND * plot.box.height for y in deadline.watch(other_ink)
    )
    left_out = left_out or any(y < top - CLEAR_OF for y in level_curves(plot, drawing.ruling, curves))
    return Found(_proposals(curves, plot, phrases), NO_CURVE, left_out)


def _lines_of(plot: Plot, drawing: Drawing, deadline: Deadline) -> _Lines:
    """Return the lines of a plot, grouped by where they end.

    A curve may start a little above the frame, and come down into it.
    """
    box = plot.box._replace(top=plot.box.top - ABOVE_FRAME * plot.box.height)
    strokes = strokes_in(deadline.watch(drawing.shapes), box, drawing.picture)
    lines = Follower(strokes, box, deadline).lines()
    long_lines = [
        shown_part(line, drawing.picture)
        for line in deadline.watch(lines)
        if line.span > LONG_LINE * box.width
    ]
    inside, overhead = [], []
    for line in long_lines:
        if line.points[-1][1] > plot.box.top + CLEAR_OF:
            inside.append(line)
        elif line.fall > CLEAR_FALL * plot.box.height:
            overhead.append(line)
    return _Lines(inside, overhead, [line for line in (*lines, *strokes) if is_no_head(line, plot)])


def _ink(plot: Plot, known: list[Stroke], drawing: Drawing) -> Ink:
    return Ink(plot, known, drawing.shapes, drawing.bare_ruling, drawing.bare)


def _proposals(lines: list[Stroke], plot: Plot, phrases: list[Text]) -> list[Proposal]:
    paths = [_path(line, plot) for line in lines]
    doubts = {PER_STAGE: plot.is_per_stage, UNKNOWN_AXIS: plot.has_unknown_axis}
    source = Source(warnings=tuple(doubt for doubt, applies in doubts.items() if applies))
    try:
        traced = [
            trace(Tracing(plot.head, tuple(path), plot.flow, source=source), ERROR_PIXELS) for path in paths
        ]
    except Refusal:
        return []
    curves = labelled([_with_excess(each.curve, plot) for each in traced if each.curve], lines, phrases)
    return [Proposal(curve, path, plot.head, plot.flow) for curve, path in zip(curves, paths, strict=True)]


def _with_excess(curve: Curve, plot: Plot) -> Curve:
    """Widen the reading error to reach the chart's other head axis, if that one reads higher."""
    return replace(curve, reading_error=max(curve.reading_error or 0, plot.excess * curve.shape.highest_head))


def _path(line: Stroke, plot: Plot) -> list[Pixel]:
    """Return points at even steps along a line, with its peak and any knee among them."""
    path = [(x, line.y_at(x)) for x in spaced(line.left, line.right, STEPS)]
    path = sorted({*path, min(line.points, key=lambda point: point[1])})
    for _ in range(MOST_KNEES):
        furthest = max(line.points, key=lambda point: abs(height_at(path, point[0]) - point[1]))
        if abs(height_at(path, furthest[0]) - furthest[1]) > ERROR_PIXELS:
            path = sorted([*path, furthest])
    if line.left - plot.box.left <= AT_AXIS:
        path[0] = plot.box.left, path[0][1]
    return sorted({(round(x, 2), round(y, 2)) for x, y in path})


def _is_repeat(proposal: Proposal, kept: Proposal) -> bool:
    """Return whether two proposals are one curve, as when a pump is drawn on several charts of a page."""
    curve, other = proposal.curve, kept.curve
    if (curve.flow_unit, curve.head_unit) != (other.flow_unit, other.head_unit):
        return False
    within, points = SAME_HEAD * curve.shape.highest_head, list(other.points)
    return abs(curve.peak - other.peak) <= SAME_PEAK * other.peak and all(
        abs(height_at(points, flow) - head) <= within for flow, head in curve.points
    )
