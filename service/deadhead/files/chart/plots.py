"""A head axis with its flow axis, and the part of the page that they measure."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from deadhead.files.chart.axes import Run, set_on_lines
from deadhead.files.chart.drawing import Box
from deadhead.files.chart.rules import Rules
from deadhead.method.curve import METRES_PER
from deadhead.method.trace import Axis, Scale, Tick
from deadhead.method.units import FOOT, LENGTH

AGREE = 0.04  # of the head: two axes of one chart may be drawn for liquids this unlike


@dataclass(frozen=True)
class Plot:
    """`box` starts at zero flow. One that is not `sure` has axes that disagree."""

    head: Axis
    flow: Axis
    box: Box
    letter_size: float
    sure: bool = True

    @cached_property
    def _scale(self) -> Scale:
        return Scale(self.head, "head")

    def metres(self, y: float) -> float:
        return self._scale.value((self.box.left, y)) * METRES_PER[self.head.unit]


def has_both_axes(runs: list[Run]) -> bool:
    return {run.upright for run in runs if run.unit} == {True, False}


def find_plots(runs: list[Run], level: Rules, upright: Rules) -> Iterator[Plot]:
    for run in runs:
        set_on_lines(run, level if run.upright else upright)
    runs = [run for run in runs if run.ticks]
    flows = [(run, unit) for run in runs if not run.upright and (unit := run.unit)]
    heads = [(run, unit) for run in runs if run.upright and (unit := run.unit)]
    done: list[Box] = []
    for head, unit in sorted(heads, key=lambda each: (each[1] not in LENGTH, -len(each[0].ticks))):
        fitting = [
            (far, at) for at, (flow, _) in enumerate(flows) if (far := _distance(head, flow)) is not None
        ]
        if not fitting:
            continue
        flow, of_flow = flows[min(fitting)[1]]
        box = _box(head, flow, runs, level, upright)
        if any(box.gaps(Box(each.x, each.y, each.x, each.y)) == (0, 0) for each in done):
            continue
        done.append(box)
        head_axis = Axis(unit, tuple(Tick((box.left, place), value) for place, value in head.ticks))
        flow_axis = Axis(
            of_flow, tuple(Tick((place, head.ticks[0][0]), value) for place, value in flow.ticks)
        )
        twins = [run for run in runs if run.upright and run is not head and _is_beside(run, head, flow)]
        yield Plot(head_axis, flow_axis, box, head.size, all(_agrees(head, unit, twin) for twin in twins))


def _is_at_an_end(head: Run, flow: Run) -> bool:
    zero, last = flow.place_of(0), flow.ticks[-1][0]
    if head.box.x < (zero + last) / 2:
        return -4 * head.size < zero - head.box.right < 16 * head.size and flow.ticks[0][0] > head.box.x
    return -head.size < head.box.left - last < 0.4 * (last - zero) + 10 * head.size


def _distance(head: Run, flow: Run) -> float | None:
    """A flow axis serves every chart that is stacked above it, or the one right under it."""
    (_, v0), (_, v1) = flow.ticks[:2]
    if not _is_at_an_end(head, flow) or v0 > 2.01 * (v1 - v0):
        return None
    below, above = flow.box.y - head.box.bottom, head.box.top - flow.box.y
    if below > -head.size:
        return below
    return 3 * above + head.box.height if 0 < above < head.box.height else None


def _is_beside(other: Run, head: Run, flow: Run) -> bool:
    overlap = min(other.box.bottom, head.box.bottom) - max(other.box.top, head.box.top)
    return overlap > 0.6 * min(other.box.height, head.box.height) and _is_at_an_end(other, flow)


def _agrees(head: Run, unit: str, twin: Run) -> bool:
    """A caption given to the wrong one of two scales would read feet for metres."""
    value = next(
        (value for place, value in reversed(head.ticks) if place >= twin.ticks[-1][0] - 1), head.ticks[-1][1]
    )
    (p0, v0), (p1, v1) = twin.ticks[0], twin.ticks[-1]
    theirs = v0 + (v1 - v0) * (head.place_of(value) - p0) / (p1 - p0)
    if their_unit := twin.unit:
        ours, others = value * METRES_PER[unit], theirs * METRES_PER[their_unit]
        return (
            their_unit not in LENGTH
            or others <= ours * (1 + AGREE)
            or twin.box.height < 0.5 * head.box.height
        )
    return not (unit == "ft" and abs(theirs * FOOT - value) < AGREE * value)


def _box(head: Run, flow: Run, runs: list[Run], level: Rules, upright: Rules) -> Box:
    """As far past the outer labels as the frame goes."""
    left, last = flow.place_of(0), flow.ticks[-1][0]
    (lowest, least), (highest, _) = head.ticks[0], head.ticks[-1]
    step = head.ticks[-2][0] - highest
    top = highest
    for rule in sorted(
        upright.near(left - 3, left + 3, highest - 4 * step, highest), key=lambda rule: -rule.end
    ):
        top = min(top, rule.start) if rule.end >= top - 6 else top
    top = max(
        top if top < highest - 3 or upright.near(left - 3, left + 3, highest, lowest) else highest - step,
        highest - 4 * step,
    )
    above = (
        run.ticks[0][0]
        for run in runs
        if run.upright and run.box.bottom < head.box.top and _is_at_an_end(run, flow)
    )
    top = min(max([top, *above]), highest)
    bottom = min(head.place_of(0), lowest + 2 * (lowest - head.ticks[1][0])) if least > 0 else lowest
    below = (
        run.ticks[-1][0]
        for run in runs
        if run.upright and run.box.top > head.box.bottom and _is_at_an_end(run, flow)
    )
    bottom = max(min([bottom, *below]), lowest)
    ends = [rule.end for rule in level.lines(top - 1, bottom + 1, last - 1, last + 1)]
    right = min(max([last, *ends]), last + 4 * (last - flow.ticks[-2][0]))
    return Box(left, top, right, bottom)
