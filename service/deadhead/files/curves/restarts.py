"""Where a column of flows starts again, and so holds more than one curve."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

JUMP = 0.25  # of the range of the flows: a smaller step back is scatter
SAME_CURVE = 0.03  # of the highest head: runs this close are tests of one curve


def restarts(flows: Sequence[float]) -> list[int]:
    """The indices at which the flows jump back, between runs of two or more.

    >>> restarts([0, 10, 20, 0, 12, 24]), restarts([20, 10, 0]), restarts([0, 10, 20, 5])
    ([3], [], [])
    """
    steps = [b - a for a, b in pairwise(flows)]
    if not steps:
        return []
    way = 1 if sum(step > 0 for step in steps) >= sum(step < 0 for step in steps) else -1
    found: list[int] = []
    start = 0
    for at, step in enumerate(steps, 1):
        if at - start > 1 and at < len(steps) and -way * step > JUMP * abs(flows[at - 1] - flows[start]) > 0:
            found.append(start := at)
    return found


def second_curve(points: Sequence[tuple[float, float]]) -> int | None:
    """The index at which the flows start again with other heads.

    >>> second_curve([(0, 20), (20, 15), (0, 27), (24, 20)])
    2
    >>> second_curve([(0, 20), (20, 15), (0, 20), (20, 15)]) is None
    True
    """
    highest = max(head for _, head in points)
    bounds = [0, *restarts([flow for flow, _ in points]), len(points)]
    runs = [sorted(points[a:b]) for a, b in pairwise(bounds)]
    for start, (before, run) in zip(bounds[1:], pairwise(runs), strict=False):
        for flow, head in run:
            at = max(bisect_left(before, (flow, 0.0)), 1)
            if before[0][0] <= flow and at < len(before):
                ends = before[at - 1][1], before[at][1]
                if flow in (before[at - 1][0], before[at][0]):
                    ends = (ends[flow == before[at][0]],) * 2
                if not min(ends) - SAME_CURVE * highest <= head <= max(ends) + SAME_CURVE * highest:
                    return start
    return None
