"""Set each label of a run on its tick or grid line. Distances are in the height of the digits."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import floor, log10
from statistics import fmean, median

from deadhead.files.chart.rules import Rule, Rules, Ruling
from deadhead.files.chart.runs import Mark, Run, has_equal_steps, is_even, is_logarithmic, is_one_scale

REACH = 3.5  # from a label to the nearer end of its line
FAR_REACH = 14.0  # The same, for labels that are all level with lines.
MOST_OFFSET = 1.1  # by which all labels may sit to one side of their lines
SMALL_OFFSET = 0.45  # The same, where there is little else to show that the lines are theirs.
SAME_OFFSET = 0.2  # between the offsets of two labels that sit alike
OWN_OFFSET_UPRIGHT, OWN_OFFSET_LEVEL = 0.45, 0.8  # by which one label may sit differently from the others
OFFSETS_TRIED = 60
LEAST_SHARE = 0.5  # of the labels, which must meet lines
# What counts for a set of lines, and what counts against them for each digit's height of offset.
FOR_ALL_LABELS, FOR_TICKS, FOR_BOLD_LINES, AGAINST_OFFSET = 0.5, 0.4, 0.2, 0.3
BOLD = 0.9  # of the widest line's width
EVEN_LABELS = 0.3  # by which labels with no lines may be off an even scale
EVEN_TICKS = 1.5  # pixels by which ticks may be off an even scale
LEAST_LABELS = 3  # of an axis whose labels are not all on lines
SAME_GRID = 1.25  # the ratio between the widest and narrowest gaps of one grid
DOUBLED = 3.0  # pixels between two lines that are drawn as one
# The ticks of each decade of a logarithmic axis. A straight line between two reads at most 0.6% high.
LOG_STEPS = 1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9
PAST_END = 0.01  # of a decade
MOST_DECADES = 6


def set_on_lines(run: Run, ruling: Ruling) -> Run:
    """Return the run with its ticks. It gets none if its labels do not sit as those of an axis do."""
    rules = ruling.level if run.upright else ruling.upright
    ticks = _on_near_lines(run, rules) or _on_far_lines(run, rules)
    if ticks and all((b.place - a.place) * (-1 if run.upright else 1) >= 1 for a, b in pairwise(ticks)):
        return replace(
            run, ticks=tuple(log_ticks(ticks, ticks[-1].place) if is_logarithmic(ticks) else ticks)
        )
    is_regular = len(run.labels) >= LEAST_LABELS and is_even(run.marks, EVEN_LABELS * run.size)
    if is_regular and not _is_in_table(run, rules):
        return replace(run, ticks=tuple(run.marks), loose=True)
    return run


def log_ticks(ticks: Sequence[Mark], end: float) -> list[Mark]:
    """Return close ticks for a logarithmic axis, up to the place `end`. Between two, it is read as even."""
    (p0, v0), (p1, v1) = ticks[0], ticks[-1]
    decade = (p1 - p0) / log10(v1 / v0)  # in pixels
    first = floor(log10(v0))
    values = (float(f"{step}e{first + n}") for n in range(MOST_DECADES) for step in LOG_STEPS)
    marks = [Mark(p0 + decade * log10(value / v0), value) for value in values if value > v0]
    return [ticks[0], *(mark for mark in marks if (mark.place - end) / decade < PAST_END)]


def _is_in_table(run: Run, rules: Rules) -> bool:
    """Return whether a line runs between every two labels, as it does between the cells of a table."""
    near, far = _sides(run)
    gaps = (sorted((a.place, b.place)) for a, b in pairwise(run.marks))
    return all(
        any(rule.start < near and rule.end > far for rule in rules.near(low, high, near, far))
        for low, high in gaps
    )


def _on_near_lines(run: Run, rules: Rules) -> list[Mark]:
    lines = _lines_of_labels(run, rules, REACH)
    offset = _offset(run, lines)
    ticks = _ticks_met(run, lines, offset, OWN_OFFSET_UPRIGHT if run.upright else OWN_OFFSET_LEVEL)
    sits_close = abs(offset) < SMALL_OFFSET * run.size
    if len(run.labels) < LEAST_LABELS:
        return (
            ticks if len(ticks) == len(run.labels) and sits_close and _has_one_grid(run, rules, ticks) else []
        )
    if len(ticks) < max(LEAST_LABELS, LEAST_SHARE * len(run.labels)):
        return _by_lowest_line(run, lines) if sits_close else []
    ticks = _without_stray_end(ticks)
    return ticks if is_one_scale(ticks, run.upright) and not _meets_by_chance(run, lines, ticks) else []


def _meets_by_chance(run: Run, lines: list[list[Rule]], ticks: list[Mark]) -> bool:
    """Return whether evenly spaced labels have only come near the grid lines of another axis."""
    places = {mark.value: mark.place for mark in run.marks}
    offsets = [tick.place - places[tick.value] for tick in ticks]
    has_own_lines = all(len(own) == 1 for own in lines)
    return (
        is_even(run.marks, EVEN_TICKS) and max(offsets) - min(offsets) > 2 * EVEN_TICKS and not has_own_lines
    )


def _on_far_lines(run: Run, rules: Rules) -> list[Mark]:
    """Return ticks for labels that stand well away from their frame, if each is level with a grid line."""
    ticks = _ticks_met(run, _lines_of_labels(run, rules, FAR_REACH), 0, SAME_OFFSET)
    return ticks if len(ticks) == len(run.labels) >= LEAST_LABELS and is_even(ticks, EVEN_TICKS) else []


def _by_lowest_line(run: Run, lines: list[list[Rule]]) -> list[Mark]:
    """Return ticks for an even axis with no grid, whose lowest label sits on the edge of the frame."""
    lowest = run.marks[0]
    edge = _lines_met(run, lines, 0, SMALL_OFFSET * run.size)[0]
    if not (edge and is_even(run.marks, EVEN_LABELS * run.size)):
        return []
    return [Mark(place + edge.at - lowest.place, value) for place, value in run.marks]


def _sides(run: Run) -> tuple[float, float]:
    return (run.box.left, run.box.right) if run.upright else (run.box.top, run.box.bottom)


def _lines_between(run: Run, rules: Rules, low: float, high: float, reach: float = REACH) -> list[Rule]:
    near, far = _sides(run)
    return rules.bridged(low, high, near - reach * run.size, far + reach * run.size)


def _lines_of_labels(run: Run, rules: Rules, reach: float) -> list[list[Rule]]:
    """Return, for each label, the lines that may be its own."""
    offset = MOST_OFFSET * run.size
    return [_lines_between(run, rules, place - offset, place + offset, reach) for place, _ in run.marks]


def _ticks_met(run: Run, lines: list[list[Rule]], offset: float, within: float) -> list[Mark]:
    met = _lines_met(run, lines, offset, within * run.size)
    return [Mark(rule.at, mark.value) for rule, mark in zip(met, run.marks, strict=True) if rule]


def _lines_met(run: Run, lines: list[list[Rule]], offset: float, within: float) -> list[Rule | None]:
    """Return the line that each label meets when it is moved by `offset`."""
    met = []
    for (place, _), own in zip(run.marks, lines, strict=True):
        close = [(off, rule) for rule in own if (off := abs(rule.at - place - offset)) <= within]
        met.append(min(close)[1] if close else None)
    return met


def _offset(run: Run, lines: list[list[Rule]]) -> float:
    """Return how far the lines lie from their labels. Labels may sit off their lines, but all alike.

    Among the lines of a fine grid, a label's own is the one with a tick, or the bolder one.
    """
    if not any(lines):
        return 0.0
    near, far = _sides(run)

    def gap(rule: Rule) -> float:
        return max(rule.start - far, near - rule.end, 0)

    least_gap = median(min(map(gap, own)) for own in lines if own)
    widest = median(max(rule.style.width for rule in own) for own in lines if own)

    def score(offset: float) -> float:
        met = [rule for rule in _lines_met(run, lines, offset, SAME_OFFSET * run.size) if rule]
        share = len(met) / len(lines)
        if share < LEAST_SHARE or len(met) == 1:
            return share - 1 - abs(offset) / run.size
        ticks = fmean(gap(rule) < least_gap + 1 for rule in met)
        bold = fmean(rule.style.width >= BOLD * widest for rule in met)
        against = AGAINST_OFFSET * abs(offset) / run.size
        return FOR_ALL_LABELS * share + FOR_TICKS * ticks + FOR_BOLD_LINES * bold - against

    offsets = {
        round(rule.at - mark.place, 1) for mark, own in zip(run.marks, lines, strict=True) for rule in own
    }
    best = max(sorted(offsets, key=abs)[:OFFSETS_TRIED], key=score)
    met = zip(_lines_met(run, lines, best, SAME_OFFSET * run.size + 1), run.marks, strict=True)
    return median(rule.at - mark.place for rule, mark in met if rule)


def _has_one_grid(run: Run, rules: Rules, ticks: list[Mark]) -> bool:
    """Return whether the lines between two ticks are evenly spaced, as they are within one frame."""
    low, high = sorted(tick.place for tick in ticks)
    places = [rule.at for rule in _lines_between(run, rules, low - 1, high + 1)]
    gaps = [b - a for a, b in pairwise(places) if b - a > DOUBLED]
    return bool(gaps) and max(gaps) < SAME_GRID * min(gaps)


def _without_stray_end(ticks: list[Mark]) -> list[Mark]:
    """Drop an outer tick that is off an even scale, because it belongs to the next chart."""
    for kept in (ticks, ticks[1:], ticks[:-1]):
        if len(kept) >= LEAST_LABELS and is_even(kept, EVEN_TICKS):
            return (
                kept if len(kept) > LEAST_LABELS or has_equal_steps([tick.value for tick in kept]) else ticks
            )
    return ticks
