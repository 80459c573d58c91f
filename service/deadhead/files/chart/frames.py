"""Find the plot frame that each upright axis measures, and the level axes that belong to that frame.

Distances are measured in the height of the digits, unless a comment says otherwise.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

from deadhead.files.chart.drawing import Box
from deadhead.files.chart.rules import Ruling
from deadhead.files.chart.runs import Run, is_logarithmic

ON_LINE = 3.0  # pixels
STEPS_TO_ZERO = 2.01  # An axis reaches zero if its first label is at most this many steps from it.
SMALL_GAP = 0.06  # of the highest flow: a flat curve that starts below this still shows its shut-off head
STEPS_PAST_LABELS = 4  # that a frame may go on for
INSIDE = 4.0  # by which labels may stand inside their frame
OUTSIDE = 26.0  # by which the outermost of several axes may stand away from its frame
AXIS_LINE = 4.0  # from labels to the line of their axis
RIGHT_SIDE = 2.0  # times further that an axis counts as being from a frame on its left
ABOVE = 3.0  # times further that a row counts as being from a frame below it
SAME_EDGE = 0.03  # of a frame's width, between the zeros of two axes of that frame
ROW_GAP = 7.0  # between a frame and a row of labels, or between two rows
OWN_ROW = 3.0  # A row this close under a frame belongs to it, whatever lies below.
SAME_FRAME = 0.5  # of the shorter frame's height, which two axes of one frame have in common


class Span(NamedTuple):
    """A row of labels, and the left and right edges of its frame."""

    row: Run
    left: float
    right: float


@dataclass(frozen=True, eq=False)
class Frame:
    """The part of the page that one upright axis measures."""

    axis: Run
    box: Box

    @property
    def is_axis_on_left(self) -> bool:
        return self.axis.box.x < self.box.x

    def has_edge_at(self, left: float) -> bool:
        return abs(left - self.box.left) <= SAME_EDGE * self.box.width

    def is_same(self, other: "Frame") -> bool:
        return self.has_edge_at(other.box.left) and self.box.shared_height(other.box) > SAME_FRAME


def reaches_zero(row: Run) -> bool:
    first, second = row.ticks[:2]
    if is_logarithmic(row.ticks):
        return first.value < SMALL_GAP * row.ticks[-1].value
    return first.value <= STEPS_TO_ZERO * (second.value - first.value)


def left_edge(row: Run) -> float:
    """Return the place of zero flow, or else of the first tick. A logarithmic axis has no zero."""
    return row.place_of(0) if reaches_zero(row) and not is_logarithmic(row.ticks) else row.ticks[0].place


def find_frames(runs: list[Run], ruling: Ruling) -> list[Frame]:
    """Return a frame for each upright run that has ticks and stands at one end of a level run."""
    axes = [run for run in runs if run.ticks and run.upright]
    spans = [_span(run, ruling) for run in runs if run.ticks and not run.upright]
    return [
        Frame(axis, _box(axis, span, axes, spans, ruling))
        for axis in axes
        if (span := _own_span(axis, spans, axes, ruling))
    ]


def _span(row: Run, ruling: Ruling) -> Span:
    """Find the right edge from the line of the row's axis. With no such line, it is one step further on."""
    left, last, reach = left_edge(row), row.ticks[-1].place, AXIS_LINE * row.size
    lines = ruling.level.near(row.box.top - reach, row.box.bottom + reach, last - ON_LINE, last)
    right = max((line.end for line in lines if line.start < left + reach), default=last + row.step)
    return Span(row, left, min(max(right, last), last + STEPS_PAST_LABELS * row.step))


def _own_span(axis: Run, spans: list[Span], axes: list[Run], ruling: Ruling) -> Span | None:
    """Return the row under or over this axis's frame. Between two charts, the axis goes to the nearer."""
    choices = []
    for on_left in (True, False):
        fitting = [span for span in spans if _stands_beside(axis, span, on_left, ruling)]
        if span := min(fitting, key=lambda each: _rows_away(axis, each.row), default=None):
            gap = _widest_gap(axis, span.left if on_left else span.right, axes)
            choices.append((gap if on_left else RIGHT_SIDE * gap + axis.size, span))
    return min(choices, key=lambda choice: choice[0])[1] if choices else None


def _rows_away(axis: Run, row: Run) -> float:
    """Return how far a row is from an axis, or infinity if it runs through the axis's labels."""
    below, above = row.box.y - axis.box.bottom, axis.box.top - row.box.y
    if below > -axis.size:
        return below
    return ABOVE * above + axis.box.height if 0 < above < axis.box.height else inf


def _stands_beside(axis: Run, span: Span, on_left: bool, ruling: Ruling) -> bool:
    gap = span.left - axis.box.right if on_left else axis.box.left - span.right
    if not on_left and gap < 0:  # The frame's right edge may be only a guess, past its last label.
        gap = min(axis.box.left - span.row.ticks[-1].place, 0)
    away = _rows_away(axis, span.row)
    if not -INSIDE * axis.size < gap < OUTSIDE * axis.size or away == inf:
        return False
    # A row that is far away serves this axis only if the frame's own lines reach the row's left edge.
    low, high, top, bottom = span.left - ON_LINE, span.left + ON_LINE, axis.box.top, axis.box.bottom
    across = ruling.level.near(top - axis.step, bottom + axis.step, low, high)
    has_edge = across or ruling.upright.near(low, high, top, bottom)
    return bool(has_edge) or away < STEPS_TO_ZERO * axis.step


def _widest_gap(axis: Run, edge: float, axes: list[Run]) -> float:
    """Return the widest empty stretch between an axis and a frame's edge. Other axes may stand in between."""
    low, high = sorted((axis.box.x, edge))
    between = [
        (other.box.left, other.box.right)
        for other in axes
        if low <= other.box.x <= high and other.box.shared_height(axis.box) > SAME_FRAME
    ]
    return max(abs(after[0] - before[1]) for before, after in pairwise(sorted([*between, (edge, edge)])))


def _box(axis: Run, span: Span, axes: list[Run], spans: list[Span], ruling: Ruling) -> Box:
    """Return the frame. It goes past the outer ticks as far as its lines do, but not into the next panel."""
    lowest, highest = axis.ticks[0].place, axis.ticks[-1].place
    top, bottom = _ends_of_lines(axis, span, ruling)
    column = [other for other in axes if other.box.gaps(axis.box)[0] < 0]
    rows = [each.row.box for each in spans if abs(each.left - span.left) < ON_LINE]
    tops = [other.ticks[0].place for other in column if other.box.bottom < axis.box.top]
    bottoms = [other.ticks[-1].place for other in column if other.box.top > axis.box.bottom]
    bottoms += [row.top for row in rows if row.y > lowest]
    top = max([top, highest - STEPS_PAST_LABELS * axis.step, *tops])
    bottom = min([bottom, axis.place_of(0), *bottoms])
    return Box(span.left, min(top, highest), span.right, max(bottom, lowest))


def _ends_of_lines(axis: Run, span: Span, ruling: Ruling) -> tuple[float, float]:
    """Return the top and bottom of the frame's left edge, or one step past the labels if it has no edge."""
    lowest, highest = axis.ticks[0].place, axis.ticks[-1].place
    reach = AXIS_LINE * axis.size
    lines = ruling.upright.near(span.left - ON_LINE, span.left + ON_LINE, highest, lowest)
    edges = [line for line in lines if line.length > axis.step] or [
        line
        for line in ruling.upright.near(axis.box.left - reach, axis.box.right + reach, highest, lowest)
        if line.start < highest + ON_LINE and line.end > lowest - ON_LINE
    ]
    if not edges:
        return highest - axis.step, lowest + axis.step
    return min(edge.start for edge in edges), max(edge.end for edge in edges)


def rows_beside(frame: Frame, rows: list[Run], frames: list[Frame], *, below: bool) -> list[Run]:
    """Return the level axes that stand right under a frame, or right over it, the nearest first."""
    way, box = 1 if below else -1, frame.box
    edge = box.bottom if below else box.top
    next_frames = (
        way * ((other.box.top if below else other.box.bottom) - edge)
        for other in frames
        if frame.has_edge_at(other.box.left) and not frame.is_same(other) and way * (other.box.y - box.y) > 0
    )
    room = min(next_frames, default=inf)
    between = [
        row
        for row in rows
        if frame.has_edge_at(left_edge(row)) and -row.size < way * (row.box.y - edge) < room
    ]
    between.sort(key=lambda row: way * row.box.y)
    if not between:
        return []
    size = between[0].size
    gaps = [b - a for a, b in pairwise([0, *(way * (row.box.y - edge) for row in between), room])]
    # The widest gap parts this frame's rows from the next frame's, but a row right under a frame is its own.
    under_a_frame = 0 if below else len(gaps) - 1
    if gaps[under_a_frame] < OWN_ROW * size:
        gaps[under_a_frame] = -inf
    too_wide = (at for at, gap in enumerate(gaps) if gap > ROW_GAP * size)
    return between[: next(too_wide, gaps.index(max(gaps)))]
