"""A page's axes: runs of numbers that rise with their places, set on ticks, and named by a caption."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import pairwise
from math import hypot, log
from statistics import median
from typing import NamedTuple

from deadhead.files.chart.drawing import Box, Text
from deadhead.files.chart.rules import Rule, Rules
from deadhead.files.chart.words import flow_unit, head_unit, phrases_of
from deadhead.files.table.numbers import written

LEAST_LABELS = 3
BEND = 1.7  # the most by which a scale changes from one pair of labels to the next
EVEN_BEND = 1.2  # and one that has been even so far: past that, it is the next chart's
MOST_RUNS = 200


class Label(NamedTuple):
    word: Text
    value: float


@dataclass
class Run:
    """`ticks` are (place, value) in order of value, once it has been set on the page's lines."""

    labels: list[Label]
    upright: bool
    captions: list[tuple[float, str]] = field(default_factory=list)
    ticks: list[tuple[float, float]] = field(default_factory=list)

    @cached_property
    def box(self) -> Box:
        return reduce(Box.joined, (label.word.box for label in self.labels))

    @cached_property
    def size(self) -> float:
        return median(label.word.size for label in self.labels)

    @property
    def said(self) -> list[str]:
        return [text for _, text in sorted(self.captions)]

    @property
    def unit(self) -> str | None:
        """Of head if it is upright, and of flow if it is level."""
        return (head_unit if self.upright else flow_unit)(self.said)

    @property
    def places(self) -> list[float]:
        return [label.word.box.y if self.upright else label.word.box.x for label in self.labels]

    def place_of(self, value: float) -> float:
        """Between the ticks either side, or on from the outer two."""
        pairs = list(pairwise(self.ticks))
        (p0, v0), (p1, v1) = next((pair for pair in pairs if value <= pair[1][1]), pairs[-1])
        return p0 + (p1 - p0) * (value - v0) / (v1 - v0)


def _value(text: str) -> float | None:
    """Of an axis's label, in which `1,000` and `1.000` are a thousand only if they end in round hundreds."""
    number = written(text) if re.fullmatch(r"[\d.,' ]*\d", text) else None
    if number and number.is_open:
        readings = number.point or 0.0, number.comma or 0.0
        return max(readings) if text.endswith("0") else None
    return number and (number.comma if number.point is None else number.point)


def find_runs(words: list[Text]) -> list[Run]:
    """With their captions."""
    numbers = [Label(word, value) for word in words if (value := _value(word.text)) is not None]
    upright = [label for label in numbers if label.word.turn == 0]
    found = [
        *(
            Run(run, True)
            for edge in ("right", "left", "x")
            for run in _runs(upright, edge, lambda box: -box.y)
        ),
        *(
            Run(run, True)
            for run in _runs([each for each in numbers if each.word.turn == 1], "x", lambda box: -box.y)
        ),
        *(Run(run, False) for run in _runs(upright, "y", lambda box: box.x)),
    ]
    runs: list[Run] = []
    taken: set[tuple[Text, bool]] = set()
    for run in sorted(found, key=lambda run: -len(run.labels))[:MOST_RUNS]:
        own = {(label.word, run.upright) for label in run.labels}
        if taken.isdisjoint(own):
            runs.append(run)
            taken |= own
    labels = {word for word, _ in taken}
    for phrase in phrases_of(word for word in words if word not in labels) if runs else ():
        if re.search(r"[^\W\d]|%", phrase.text):
            _give_caption(phrase, runs)
    return runs


def _runs(labels: list[Label], edge: str, place: Callable[[Box], float]) -> Iterator[list[Label]]:
    lines: list[list[Label]] = []
    for label in sorted(labels, key=lambda each: getattr(each.word.box, edge)):
        last = lines[-1][-1].word if lines else None
        if not last or getattr(label.word.box, edge) - getattr(last.box, edge) > 0.35 * label.word.size:
            lines.append([])
        lines[-1].append(label)
    for line in lines:
        rest = sorted(line, key=lambda each: place(each.word.box))
        while len(rest) >= LEAST_LABELS:
            run, missed = [rest[0]], 0
            for label in rest[1:]:
                missed = 0 if _continues(run, label, place, edge) else missed + 1
                if missed > 2 or (missed and len(run) == 1):
                    break
                run += [] if missed else [label]
            if len(run) >= LEAST_LABELS and _is_round(run):
                yield run
                rest = [label for label in rest if label not in run]
            else:
                rest = rest[1:]


def _continues(run: list[Label], label: Label, place: Callable[[Box], float], edge: str) -> bool:
    last, size = run[-1], run[-1].word.size
    step = place(label.word.box) - place(last.word.box)
    in_line = abs(getattr(label.word.box, edge) - getattr(last.word.box, edge)) <= 0.6 * size
    if not (
        in_line
        and label.value > last.value
        and 0.9 * size < step < 45 * size
        and 0.8 < label.word.size / size < 1.25
    ):
        return False
    if len(run) < 2:
        return True
    before, first = place(last.word.box) - place(run[-2].word.box), run[-2].value
    bends = [(step / (label.value - last.value)) / (before / (last.value - first))]
    if first > 0:
        bends.append((step / log(label.value / last.value)) / (before / log(last.value / first)))
    so_far = [(place(each.word.box), each.value) for each in run[-4:]]
    most = EVEN_BEND if len(run) > 3 and _is_even(so_far, 0.1 * size) else BEND
    return step < 4.5 * before and (1 / most < bends[0] < most or 0.9 < bends[-1] < 1.1)


def _is_round(run: list[Label]) -> bool:
    """An axis counts in equal steps, or in round numbers. A table's column does neither."""
    steps = [b.value - a.value for a, b in pairwise(run)]
    return max(steps) < 1.15 * min(steps) or all(float(f"{each.value:.2g}") == each.value for each in run)


def _give_caption(phrase: Text, runs: list[Run]) -> None:
    """To the nearest upright run that it could name, and the nearest level one."""
    for upright in (True, False):
        near = [
            (far, at)
            for at, run in enumerate(runs)
            if run.upright == upright and (far := _distance(phrase, run)) is not None
        ]
        if near:
            far, at = min(near)
            runs[at].captions.append((far, phrase.text))


def _distance(phrase: Text, run: Run) -> float | None:
    box, size, places = phrase.box, run.size, run.places
    aside, apart = run.box.gaps(box)
    step = abs(places[-1] - places[-2])
    if not run.upright:
        if phrase.turn or aside > 3.5 * step + 4 * size or apart > 5 * size:
            return None
        return hypot(aside / 20, apart * (2 if box.y < run.box.top else 1))
    if phrase.turn % 2:
        return aside + apart if aside < 8 * size and apart < step + size else None
    beside = not apart and aside < 5 * size and box.right < run.box.left
    on_top = (
        box.y < run.box.y
        and apart < 3.5 * step + 4 * size
        and aside < size
        and box.left < run.box.right + 0.3 * size
    )
    inside = (
        aside < 2 * size and box.y < run.box.top + size and apart < step + size and head_unit([phrase.text])
    )
    among = inside or (not (apart or aside) and box.width < run.box.width + 4 * size)
    return (
        aside + abs(box.x - run.box.x) / 4 + apart / 4
        if beside or among or (on_top and len(phrase.text) < 40)
        else None
    )


def set_on_lines(run: Run, rules: Rules) -> None:
    """Labels may sit off their lines, but all by the same amount. A run with no line keeps no ticks."""
    size, box = run.size, run.box
    sides = (box.left, box.right) if run.upright else (box.top, box.bottom)
    reach = sides[0] - 3.5 * size, sides[1] + 3.5 * size
    near = [rules.lines(place - 1.1 * size, place + 1.1 * size, *reach) for place in run.places]
    every = [rule for rules_near in near for rule in rules_near]
    if not every:
        return

    def gap(rule: Rule) -> float:
        return max(rule.start - sides[1], sides[0] - rule.end, 0)

    least_gap, widest = min(map(gap, every)), max(rule.width for rule in every)

    def nearest(offset: float, within: float) -> list[Rule | None]:
        best = (
            min(lines, key=lambda rule: abs(rule.at - place - offset), default=None)
            for place, lines in zip(run.places, near, strict=True)
        )
        return [
            rule if rule and abs(rule.at - place - offset) <= within else None
            for place, rule in zip(run.places, best, strict=True)
        ]

    def score(offset: float) -> float:
        """Among a fine grid's lines, a label's own is the one with a tick, or the bolder."""
        met = [rule for rule in nearest(offset, 0.2 * size) if rule]
        marks = sum(
            1 + 0.4 * (gap(rule) < least_gap + 1) + 0.2 * (rule.width >= 0.9 * widest) for rule in met
        )
        return marks - 0.3 * len(near) * abs(offset) / size * (len(met) > 1)

    offsets = sorted(
        {round(rule.at - place, 1) for place, lines in zip(run.places, near, strict=True) for rule in lines},
        key=abs,
    )
    offset = max(offsets[:60], key=score)
    met = nearest(offset, 0.45 * size if run.upright else 0.8 * size)
    on_lines = [(rule.at, label.value) for rule, label in zip(met, run.labels, strict=True) if rule]
    if len(on_lines) >= max(LEAST_LABELS, len(met) / 2):
        run.ticks = _without_stray_end(on_lines)
    elif _is_even(
        shifted := [
            (place + offset, label.value) for place, label in zip(run.places, run.labels, strict=True)
        ],
        0.3 * size,
    ):
        run.ticks = shifted if abs(offset) < 0.4 * size else []


def _is_even(ticks: list[tuple[float, float]], within: float) -> bool:
    (p0, v0), (p1, v1) = ticks[0], ticks[-1]
    return all(abs(p0 + (p1 - p0) * (value - v0) / (v1 - v0) - place) <= within for place, value in ticks)


def _without_stray_end(ticks: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """An even axis whose run has taken in the nearest label of the chart next to it."""
    for kept in (ticks, ticks[1:], ticks[:-1]):
        if len(kept) > LEAST_LABELS and _is_even(kept, 1.5):
            return kept
    return ticks
