"""Pair each head axis with a flow axis of its frame, and check both against the chart's other axes."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from deadhead.files.chart.captions import Caption, find_captions
from deadhead.files.chart.deadline import Deadline
from deadhead.files.chart.drawing import Box, Text
from deadhead.files.chart.frames import Frame, find_frames, left_edge, reaches_zero, rows_beside
from deadhead.files.chart.neighbours import whole_runs
from deadhead.files.chart.rules import Ruling
from deadhead.files.chart.runs import Mark, Run, find_runs, is_logarithmic
from deadhead.files.chart.ticks import LEAST_LABELS, log_ticks, set_on_lines
from deadhead.files.chart.units import (
    AGREE,
    MINUTES,
    WATER,
    Named,
    agrees,
    excess,
    flow_units,
    head_units,
    is_same_quantity,
    may_be_imperial,
    named_axes,
)
from deadhead.files.chart.unread_print import UnreadPrint
from deadhead.files.chart.vocabulary import PER_HOUR, is_multiplier, says_per_stage, says_to_multiply
from deadhead.files.chart.words import phrases_of
from deadhead.method.curve import METRES_PER
from deadhead.method.trace import Axis, Scale, Tick
from deadhead.method.units import LENGTH

SHORT_AXIS = 0.5  # of the head axis's length: a shorter axis that is not called head is for NPSH
NO_ROOM_FOR_LABELS = 2.0  # digits' heights between two panels that share one flow axis
AROUND = 8.0  # digits' heights around a frame, within which a note is about its chart
USUAL_UNITS = "m", "ft", "kPa", "bar", "psi"  # of a second axis of head


@dataclass(frozen=True)
class Plot:
    """A chart of head against flow. Its `box` starts at zero flow, or where a logarithmic axis starts."""

    head: Axis
    flow: Axis
    box: Box
    letter_size: float
    axes_agree: bool
    excess: float  # the share by which the chart's other head axis reads higher
    is_per_stage: bool
    has_multiplier: bool
    has_unknown_axis: bool  # Some of its curves may belong to another axis of head, which reads higher.

    @cached_property
    def _scale(self) -> Scale:
        return Scale(self.head, "head")

    def metres(self, y: float) -> float:
        return self._scale.value((self.box.left, y)) * METRES_PER[self.head.unit]

    @cached_property
    def _flow_scale(self) -> Scale:
        return Scale(self.flow, "flow")

    def flow_at(self, x: float) -> float:
        return self._flow_scale.value((x, self.box.bottom))


class Layout(NamedTuple):
    """The charts of a page, and the phrases that are not labels of their axes."""

    plots: list[Plot]
    unread: list[Box]  # frames that have a head axis, but cannot be read
    other: list[Box]  # frames of NPSH, power or efficiency
    phrases: list[Text]


class _Axes(NamedTuple):
    frames: list[Frame]
    rows: list[Run]
    captions: dict[Run, list[Caption]]
    notes: list[Text]
    text: str  # all the page's words as they are written, so that a note runs on from line to line

    def has_head(self, frame: Frame) -> bool:
        return bool(head_units(self.captions[frame.axis]))

    def names_other(self, run: Run) -> bool:
        """Return whether an axis is called NPSH, power or efficiency."""
        return any(each.meaning.is_never_head or each.meaning.names_other for each in self.captions[run])

    def rows_beside(self, frame: Frame, *, below: bool) -> list[Run]:
        return rows_beside(frame, self.rows, self.frames, below=below)

    def named_flows(self, rows: list[Run]) -> list[Named]:
        of_chart = [caption for row in rows for caption in self.captions[row]]
        return named_axes({row: flow_units(self.captions[row], of_chart) for row in rows})


def find_layout(words: list[Text], unread: UnreadPrint, ruling: Ruling, deadline: Deadline) -> Layout:
    """Find the charts of a page from the words that it shows."""
    axes = _find_axes(words, ruling, deadline)
    layout = Layout([], [], [], axes.notes)
    done: list[Frame] = []
    for frame in sorted(axes.frames, key=lambda each: -each.axis.box.height):
        if not axes.has_head(frame):
            if axes.names_other(frame.axis):
                layout.other.append(frame.box)
        elif not any(frame.is_same(other) for other in done):
            done.append(frame)
            if plot := _plot([other for other in axes.frames if frame.is_same(other)], axes, unread):
                layout.plots.append(plot)
            else:
                layout.unread.append(frame.box)
    return layout


def _find_axes(words: list[Text], ruling: Ruling, deadline: Deadline) -> _Axes:
    runs = [set_on_lines(run, ruling) for run in deadline.watch(whole_runs(find_runs(words, ruling), words))]
    frames = find_frames(runs, ruling)
    rows = [run for run in runs if run.ticks and not run.upright]
    over, under = (
        {row for frame in frames for row in rows_beside(frame, rows, frames, below=below)}
        for below in (False, True)
    )
    flipped = (over - under) | {frame.axis for frame in frames if not frame.is_axis_on_left}
    # A longer run takes its captions even if it cannot be read, so that they do not go to its neighbour.
    framed = over | under | {frame.axis for frame in frames}
    runs = [run for run in runs if len(run.labels) >= LEAST_LABELS or run in framed]
    runs = [run for run in runs if run in framed or not any(_is_inside(run, frame) for frame in frames)]
    captions = find_captions(runs, deadline.watch(_phrases_without(runs, words)), flipped)
    notes = _phrases_without(
        [run for run in runs if not any(_is_inside(run, frame) for frame in frames)], words
    )
    text = " ".join(word.text for word in words)
    return _Axes(frames, [row for row in rows if row in runs], captions, notes, text)


def _phrases_without(runs: list[Run], words: list[Text]) -> list[Text]:
    labels = {label.word for run in runs for label in run.labels}
    return phrases_of(word for word in words if word not in labels)


def _is_inside(run: Run, frame: Frame) -> bool:
    """Return whether a run stands inside a frame, as the numbers of impellers or efficiencies do."""
    return frame.box.holds(run.box.left, run.box.top) and frame.box.holds(run.box.right, run.box.bottom)


def _plot(frames: list[Frame], axes: _Axes, unread: UnreadPrint) -> Plot | None:
    """Return the plot that the upright axes of one frame measure, if it has a head axis and a flow axis."""
    heads = _head_axes(frames, axes)
    if not heads:
        return None
    head, *other_heads = heads
    frame = next(each for each in frames if each.axis is head.run)
    flows = axes.named_flows(_flow_rows(frame, axes))
    flow = min(
        (each for each in flows if reaches_zero(each.run)),
        key=lambda each: (each.run.loose, each.unit in PER_HOUR),
        default=None,
    )
    if not flow or any(unread.spoils(run, frame.box, axes.captions[run]) for run, _ in (head, flow)):
        return None
    if len(flows) == 1 and may_be_imperial(flow, axes.captions[flow.run], axes.text):
        return None
    box = frame.box._replace(left=left_edge(flow.run))
    unnamed = [each.axis for each in frames if not (axes.has_head(each) or axes.names_other(each.axis))]
    curve_names = {each.axis for each in frames if each.is_axis_on_left and _is_inside(each.axis, frame)}
    unused = {each.axis for each in frames} - {each.run for each in heads} - curve_names
    near = [note.text for note in axes.notes if note.box.distance(box) < AROUND * head.run.size]
    return Plot(
        _head_axis(head, box),
        _flow_axis(flow, box, head.run.ticks[0].place),
        box,
        head.run.size,
        all(agrees(head, other) for other in other_heads)
        and all(agrees(flow, other) for other in flows)
        and not any(_has_caption_of(run, head) for run in unnamed),
        max([0, *(excess(head, other) for other in other_heads if is_same_quantity(head, other))]),
        says_per_stage(axes.text, of_power=False) or any(map(says_per_stage, near)),
        any(map(is_multiplier, near)) or any(says_to_multiply(note.text) for note in axes.notes),
        any(_may_be_higher_head(run, head) for run in unused if not axes.names_other(run)),
    )


def _head_axes(frames: list[Frame], axes: _Axes) -> list[Named]:
    """Return the axes of head or pressure of one frame. The first is the one to read the curves by.

    An axis that only gives a unit is taken for NPSH if it is short, or if it repeats the head axis's unit.
    """

    def is_called_head(run: Run) -> bool:
        return any(each.meaning.names_head or each.meaning.names_pressure for each in axes.captions[run])

    units = {frame.axis: head_units(axes.captions[frame.axis]) for frame in frames}
    named = named_axes({run: own for run, own in units.items() if own or not axes.names_other(run)})
    longest = max((run.box.height for run, _ in named), default=0)
    named = [each for each in named if is_called_head(each.run) or each.run.box.height > SHORT_AXIS * longest]
    taken = {each.unit for each in named if is_called_head(each.run)}
    named = [each for each in named if is_called_head(each.run) or each.unit not in taken]
    edge = frames[0].box.left
    named.sort(key=lambda each: (each.run.loose, each.unit not in LENGTH, abs(each.run.box.right - edge)))
    if not named or named[0].run.loose:  # Labels alone do not show to the pixel where their values lie.
        return []
    is_head = any(each.unit in LENGTH for each in named) or any(map(is_called_head, units))
    return named if is_head else []


def _may_be_higher_head(run: Run, head: Named) -> bool:
    """Return whether another upright axis has higher numbers than the head's, and no unit explains them."""
    is_converted = any(agrees(head, Named(run, unit), liquid=WATER) for unit in USUAL_UNITS)
    return not is_converted and excess(head, Named(run, head.unit)) > AGREE


def _has_caption_of(unnamed: Run, head: Named) -> bool:
    """Return whether "feet" went to the wrong axis: the one with no caption has 3.28 times the numbers."""
    return head.unit == "ft" and abs(excess(Named(head.run, "m"), Named(unnamed, "ft"))) < 2 * AGREE


def _flow_rows(frame: Frame, axes: _Axes) -> list[Run]:
    """Return the level axes of a frame. Panels that stand one over another may share those at the bottom."""
    rows = axes.rows_beside(frame, below=True)
    over = axes.rows_beside(frame, below=False)
    stack = [
        other
        for other in axes.frames
        if frame.has_edge_at(other.box.left) and other.box.y > frame.box.bottom and not frame.is_same(other)
    ]
    bottom = frame.box.bottom
    for panel in sorted(stack, key=lambda each: each.box.top):
        is_another_pump = (
            axes.has_head(panel) and panel.box.top - bottom > NO_ROOM_FOR_LABELS * panel.axis.size
        )
        if is_another_pump or axes.named_flows(rows):
            return [*rows, *over]
        rows += [row for row in axes.rows_beside(panel, below=True) if row not in rows]
        bottom = max(bottom, panel.box.bottom)
    if not rows and not over:  # The panel below has no axis that we found, such as one with a single label.
        lower = [row for row in axes.rows if frame.has_edge_at(left_edge(row)) and row.box.y > bottom]
        rows = sorted(
            (row for row in lower if row.box.y - bottom < frame.box.height), key=lambda row: row.box.y
        )[:1]
    return [*rows, *over]


def _ticks_up_to(edge: float, axis: Run) -> list[Mark]:
    """Return an axis's ticks. Those of a logarithmic one go on to the frame's edge, or it would read low."""
    return log_ticks(axis.ticks, edge) if is_logarithmic(axis.ticks) else list(axis.ticks)


def _head_axis(head: Named, box: Box) -> Axis:
    """Return the axis as `trace` takes it. That needs three ticks, so two get another halfway."""
    ticks = _ticks_up_to(box.top, head.run)
    if len(ticks) < LEAST_LABELS:
        low, high = ticks
        ticks.insert(1, Mark((low.place + high.place) / 2, (low.value + high.value) / 2))
    return Axis(head.unit, tuple(Tick((box.left, place), value) for place, value in ticks))


def _flow_axis(flow: Named, box: Box, y: float) -> Axis:
    unit, divisor = (PER_HOUR[flow.unit], MINUTES) if flow.unit in PER_HOUR else (flow.unit, 1)
    ticks = _ticks_up_to(box.right, flow.run)
    return Axis(unit, tuple(Tick((place, y), value / divisor) for place, value in ticks))
