"""Find the runs on a page: the rows and columns of numbers that rise with their places, as axes do.

Distances are measured in the height of the digits, unless a comment says otherwise.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from math import isclose, log
from statistics import median
from typing import NamedTuple

from deadhead.files.chart.drawing import Box, Text
from deadhead.files.chart.rules import Rule, Ruling
from deadhead.files.table.numbers import parse_number

SAME_LINE = 0.35  # between the edges of two numbers that are sorted into one row or column
IN_LINE = 0.6  # between the edges of one label and the next
NEAREST_LABEL, FURTHEST_LABEL = 0.9, 60  # from one label to the next
SIZE_RATIO = 1.25  # between the digits of two labels
MOST_SKIPPED = 2  # numbers in a row that stand among the labels and are none of them
LONGEST_STEP = 4.5  # times the step before it
BEND = 1.7  # the most by which a scale changes from one pair of labels to the next
EVEN_BEND = 1.2  # The same, for a scale that has been even so far. Past that, it is the next chart's.
LOG_BEND = 1.1  # The same, for a logarithmic scale.
EVEN = 0.1  # by which a label may be off an even scale
EVEN_LABELS = 4  # that show a scale to be even
NEARLY_EVEN = 0.03  # of the axis's length, by which a label may be off a scale that is drawn carelessly
EXACTLY_EVEN = 2.0  # pixels: the same, for an end label that breaks the count and may be the next panel's
SHIFTED = 0.5  # by which a label may be moved off its place, as the zero in a corner often is
LEAST_UNEVEN = 5  # labels of an axis that is neither even nor logarithmic
EQUAL_STEPS = 1.15  # the ratio between steps that count as equal, when labels are rounded
SPINE_REACH = 4.0  # from a label to the line of its axis
SHORTEST_SPINE = 3.0
PAST_SPINE = 0.6  # by which an outer label may lie past the end of its axis's line
DECADE = 10
MOST_RUNS = 200


class Label(NamedTuple):
    word: Text
    value: float
    unit_width: float = 0.0  # in pixels, of the unit that follows it in a row, as in "100 gpm"


class Mark(NamedTuple):
    """A value of an axis, and its y on an upright axis or its x on a level one."""

    place: float
    value: float


@dataclass(frozen=True, eq=False)
class Run:
    """Labels in order of value. `ticks` is empty unless the run has been found to be an axis.

    The ticks of a `loose` axis are the middles of its labels, because the labels have no lines of their own.
    """

    labels: list[Label]
    upright: bool
    ticks: tuple[Mark, ...] = ()
    loose: bool = False

    @cached_property
    def box(self) -> Box:
        return reduce(Box.joined, (label.word.box for label in self.labels))

    @cached_property
    def size(self) -> float:
        return median(label.word.size for label in self.labels)

    @cached_property
    def marks(self) -> list[Mark]:
        """The middle of each label."""
        return [
            Mark(word.box.y if self.upright else word.box.x + unit_width / 2, value)
            for word, value, unit_width in self.labels
        ]

    @property
    def step(self) -> float:
        """The distance between the two highest labels, in pixels."""
        return abs(self.marks[-1].place - self.marks[-2].place)

    def place_of(self, value: float) -> float:
        """Return the place of a value, between the ticks on each side of it or on from the outer two."""
        pairs = list(pairwise(self.ticks))
        (p0, v0), (p1, v1) = next((pair for pair in pairs if value <= pair[1].value), pairs[-1])
        return p0 + (p1 - p0) * (value - v0) / (v1 - v0)


def is_even(marks: list[Mark], within: float) -> bool:
    """Return whether every mark is `within` so many pixels of the line through the outer two."""
    (p0, v0), (p1, v1) = marks[0], marks[-1]
    return all(abs(p0 + (p1 - p0) * (value - v0) / (v1 - v0) - place) <= within for place, value in marks)


def is_logarithmic(marks: Sequence[Mark]) -> bool:
    """Return whether the marks span a decade or more, and lie exactly on a logarithmic scale."""
    if len(marks) <= 2 or not 0 < DECADE * marks[0].value <= marks[-1].value:
        return False
    return is_even([Mark(place, log(value)) for place, value in marks], EXACTLY_EVEN)


def has_equal_steps(values: list[float]) -> bool:
    steps = [b - a for a, b in pairwise(values)]
    return max(steps) < EQUAL_STEPS * min(steps)


def is_one_scale(marks: list[Mark], upright: bool, slack: float = 0.0) -> bool:
    """Return whether the marks are those of one axis, and not of two panels that stand together."""
    if len(marks) <= 2:
        return True
    values = [mark.value for mark in marks]
    equal_steps = has_equal_steps(values)
    has_odd_end = not equal_steps and (has_equal_steps(values[1:]) or has_equal_steps(values[:-1]))
    within = max(NEARLY_EVEN * abs(marks[-1].place - marks[0].place), slack)
    if is_even(marks, EXACTLY_EVEN if upright and has_odd_end else within):
        return True
    if marks[0].value > 0 and is_even([Mark(place, log(value)) for place, value in marks], within):
        return len(marks) >= EVEN_LABELS or all(isclose(b, DECADE * a) for a, b in pairwise(values))
    return len(marks) >= LEAST_UNEVEN and (equal_steps or not upright)


def label_value(text: str) -> float | None:
    """Read a label. `1,000` and `1.000` are a thousand, but `1,125` may be either and is not read.

    >>> [label_value(text) for text in ("2,5", "1.000", "0,025", "1,125", "(30)", "40'", "Ø200", "10^2")]
    [2.5, 1000.0, 0.025, None, 30.0, 40.0, None, 100.0]
    """
    if power := re.fullmatch(r"10\^(\d)", text):
        return float(DECADE ** int(power[1]))
    digits = re.fullmatch(r"[(\[]?([\d.,' ]*\d)[)\]'′’]?[-–—]?", text)
    number = parse_number(digits[1]) if digits else None
    if digits and number and number.is_open:
        return max(number.point or 0.0, number.comma or 0.0) if digits[1].endswith("0") else None
    return number and (number.comma if number.point is None else number.point)


def find_runs(words: list[Text], ruling: Ruling | None = None) -> list[Run]:
    """Return the runs, longest first. Given the page's lines, no run passes from one frame to the next."""
    numbers = [Label(word, value) for word in words if (value := label_value(word.text)) is not None]
    candidates = [
        part
        for upright, turn, edge in (
            (True, 0, "right"),
            (True, 0, "left"),
            (True, 0, "x"),
            (True, 1, "x"),
            (False, 0, "y"),
            (False, 1, "top"),
        )
        for line in _lines([label for label in numbers if label.word.turn == turn], edge)
        for run in _runs_along(line, upright, edge)
        for part in (_cut_at_frames(run, ruling) if ruling else [run])
    ]
    runs: list[Run] = []
    taken: set[tuple[Text, bool]] = set()
    # Of two runs that share a label, the longer keeps it, or else the upper: head is drawn above NPSH.
    for run in sorted(candidates, key=lambda run: (-len(run.labels), run.box.top)):
        free = [label for label in run.labels if (label.word, run.upright) not in taken]
        if len(runs) < MOST_RUNS and len(free) >= len(run.labels) / 2 and _is_round(free):
            runs.append(Run(free, run.upright))
            taken |= {(label.word, run.upright) for label in free}
    return runs


def _lines(labels: list[Label], edge: str) -> list[list[Label]]:
    """Sort numbers into rows or columns by one edge of their boxes."""
    lines: list[list[Label]] = []
    last = 0.0
    for label in sorted(labels, key=lambda each: getattr(each.word.box, edge)):
        place = getattr(label.word.box, edge)
        if not lines or place - last > SAME_LINE * label.word.size:
            lines.append([])
        lines[-1].append(label)
        last = place
    return lines


def _runs_along(line: list[Label], upright: bool, edge: str) -> Iterator[Run]:
    """Yield the longest run that starts at each number of a row or column."""
    marks = [Mark(-word.box.y if upright else word.box.x, value) for word, value, _ in line]
    order = sorted(range(len(line)), key=marks.__getitem__)
    inner: set[int] = set()
    for position, first in enumerate(order):
        if first in inner:
            continue
        run, skipped = [first], 0
        for index in order[position + 1 :]:
            last, word = line[run[-1]].word, line[index].word
            so_far = [marks[each] for each in run[-EVEN_LABELS:]]
            if _is_alike(last, word, edge) and _continues(so_far, marks[index], last.size):
                run, skipped = [*run, index], 0
            elif (skipped := skipped + 1) > MOST_SKIPPED:
                break
        slack = SHIFTED * line[first].word.size
        while upright and not is_one_scale([marks[each] for each in run], upright, slack):
            run.pop()  # It has run on into the panel above.
        if _is_round(labels := [line[index] for index in run]):
            inner.update(run[2:-1])
            yield Run(labels, upright)


def _is_alike(last: Text, word: Text, edge: str) -> bool:
    in_line = abs(getattr(word.box, edge) - getattr(last.box, edge)) <= IN_LINE * last.size
    same_kind = (word.text[0] in "([") == (last.text[0] in "([")
    return in_line and same_kind and word.size < SIZE_RATIO * last.size and last.size < SIZE_RATIO * word.size


def _continues(run: list[Mark], mark: Mark, size: float) -> bool:
    last = run[-1]
    step = mark.place - last.place
    if mark.value <= last.value or not NEAREST_LABEL * size < step < FURTHEST_LABEL * size:
        return False
    if len(run) == 1:
        return True
    first = run[-2]
    growth = step / (last.place - first.place)
    bend = growth * (last.value - first.value) / (mark.value - last.value)
    most = EVEN_BEND if len(run) >= EVEN_LABELS and is_even(run, EVEN * size) else BEND
    fits_logarithm = first.value > 0 and (
        1 / LOG_BEND < growth * log(last.value / first.value) / log(mark.value / last.value) < LOG_BEND
    )
    return growth < LONGEST_STEP and (1 / most < bend < most or fits_logarithm)


def _is_round(labels: list[Label]) -> bool:
    """Return whether the labels count in equal steps or in round numbers. A table's column does neither."""
    values = [label.value for label in labels]
    if len(values) < 2:
        return False
    all_round = all(float(f"{value:.2g}") == value for value in values)
    if len(values) == 2:
        steps = values[0] / (values[1] - values[0])
        return all_round and isclose(steps, round(steps))
    return all_round or has_equal_steps(values)


def _cut_at_frames(run: Run, ruling: Ruling) -> list[Run]:
    """Cut a run where the line of its axis ends and the next frame's begins."""
    rules, box, size = ruling.upright if run.upright else ruling.level, run.box, run.size
    low, high = (box.left, box.right) if run.upright else (box.top, box.bottom)
    places = [mark.place for mark in run.marks]
    lines = rules.near(low - SPINE_REACH * size, high + SPINE_REACH * size, min(places), max(places))
    lines = [line for line in lines if line.length > SHORTEST_SPINE * size]
    lines.sort(key=lambda line: max(low - line.at, line.at - high))
    slack = PAST_SPINE * size
    parts: list[list[Label]] = [[]]
    spine: Rule | None = None
    for label, place in zip(run.labels, places, strict=True):
        beside = (
            line for line in (spine, *lines) if line and line.start - slack <= place <= line.end + slack
        )
        own = next(beside, None)
        if own and spine and (own.start > spine.end or spine.start > own.end):
            parts.append([])
        parts[-1].append(label)
        spine = own or spine
    return [Run(labels, run.upright) for labels in parts if len(labels) > 1]
