"""The check on the rendered page. A missed top curve gives a plausible answer that is too low."""

from math import ceil, floor

from deadhead.files.chart.drawing import Box, Picture, Shape, height_at
from deadhead.files.chart.plots import Plot
from deadhead.files.chart.rules import Rules
from deadhead.files.chart.strokes import Stroke

NEAR_ZERO = 0.06  # of the plot's width
EDGE = 22  # of 255, between pixels two apart
LEAST_COLUMNS = 5
GRID = 0.6  # of the plot's width or height: a straight line this long is the grid's
MARKER = 36  # pixels: a shape this small, set on the curve, marks one of its points
STEEP = 60  # degrees
RISE = 0.1  # of the plot's height: a line that ends this much higher is power, efficiency or a system


def is_drawn(curve: Stroke, picture: Picture) -> bool:
    """A path may be clipped away, or covered."""
    left, reach = curve.points[0][0], ceil(curve.style.width / 2) + 3
    spots = [
        (round(x), round(height_at(curve.points, x)))
        for x in (left + curve.span * n / 41 for n in range(1, 41))
    ]
    seen = sum(
        any(picture.contrast(x, y + dy, y + side * reach * 2) > EDGE for dy in (-1, 0, 1) for side in (-1, 1))
        for x, y in spots
    )
    return seen >= len(spots) / 4


def highest_stray_ink(
    plot: Plot,
    top: Stroke | None,
    known: list[Stroke],
    shapes: list[Shape],
    rules: tuple[Rules, Rules],
    picture: Picture,
) -> float | None:
    """The y of ink near zero flow, above `top`, that is not the grid's."""
    box, (level, upright) = plot.box, rules
    first, last = floor(box.left) + 2, ceil(box.left + max(NEAR_ZERO * box.width, 24))
    blocked = {
        x
        for rule in upright.lines(box.left - 3, last + 3, box.top, box.bottom)
        if not rule.erased and (rule.end - rule.start > GRID * box.height or rule.start <= box.top + 2)
        for x in _covered(rule.at, rule.at, rule.width - 2)
    }
    lines = level.lines(box.top - 3, box.bottom + 3, box.left - 3, box.right)
    grid = [rule for rule in lines if rule.end - rule.start > GRID * box.width]
    ticks = [
        rule
        for rule in level.near(box.top - 3, box.bottom + 3, box.left - 3, box.left + 2)
        if rule.end < box.left + 2 * plot.letter_size
    ]
    rows = {y for rule in grid if not rule.erased for y in _covered(rule.at, rule.at, rule.width)}
    erased = [rule for rule in lines if rule.erased and rule not in grid and rule.at > box.top + 2]
    harmless = [each for each in known if each.points[0][0] < last and _is_no_head(each, plot, last)]
    markers = [each.box for each in shapes if top and each.box.left < last and _is_marker(each.box, top)]

    found = []
    for x in (x for x in range(first, last) if x not in blocked):
        end = box.bottom
        if top:
            end = min(height_at(top.points, x + dx) for dx in (-3, 0, 3)) - top.style.width / 2 - 3
        end = min([end, *(each.top - 5 for each in markers if each.left - 4 <= x <= each.right + 4)])
        crossed = rows.union(*(_covered(rule.at, rule.at, rule.width) for rule in ticks if x < rule.end + 3))
        for each in harmless:
            if each.points[0][0] - 4 <= x <= each.points[-1][0] + 4:
                reach = 2 + each.style.width
                ends = [height_at(each.points, x + dx) for dx in (-reach, reach)]
                crossed.update(_covered(min(ends), max(ends), each.style.width))
        ys = (y for y in range(ceil(box.top) + 2, floor(end)) if y not in crossed)
        found += [floor(rule.at) for rule in erased if rule.start <= x <= rule.end and rule.at < end]
        if (y := next((y for y in ys if picture.contrast(x, y - 1, y + 1) > EDGE), None)) is not None:
            found.append(y)
    return min(found) if len(found) >= LEAST_COLUMNS else None


def _is_marker(box: Box, line: Stroke) -> bool:
    return (
        max(box.width, box.height) < MARKER
        and abs(box.y - height_at(line.points, box.x)) < 1 + box.height / 4
    )


def _covered(low: float, high: float, width: float) -> range:
    return range(floor(low - width / 2 - 2), ceil(high + width / 2 + 2))


def _is_no_head(line: Stroke, plot: Plot, x: float) -> bool:
    (x0, y0), (_, y1) = line.points[0], line.points[-1]
    is_steep = abs(y1 - y0) > 2 * plot.letter_size and abs(line.angle(x0, max(x - x0, 5))) > STEEP
    return y0 - y1 > RISE * plot.box.height or is_steep
