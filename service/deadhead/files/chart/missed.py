"""Tell head curves from the other lines of a plot, and find the head curves that cannot be proposed.

A top curve that is missed gives a plausible answer that is too low. Lengths are shares of the plot's width,
and rises and falls are shares of its height, unless a comment says otherwise.
"""

from deadhead.files.chart.drawing import spaced
from deadhead.files.chart.follow import starts_at_zero
from deadhead.files.chart.frames import SMALL_GAP
from deadhead.files.chart.plots import Plot
from deadhead.files.chart.strokes import Stroke
from deadhead.method.curve import LEAST_START, NEAR_SHUTOFF_RISE

LEAST_SPAN = 0.1
HOOK = 0.15  # of a line's span
LEAST_FALL = 0.015
DROOPING_START = 0.85  # of its peak: a curve that ends above its start must start at least this high
CLEAR_FALL = 0.03
RISE = 0.1  # A line that ends this much higher than it starts is power, efficiency or a system curve.
SLIGHT_RISE = 0.02
STEEP = 60  # degrees
GENTLE = 25  # degrees: lines of equal power or efficiency start more steeply than this
START_REACH = 0.1  # over which the slope at a line's start is taken
EARLY = 0.45  # A head curve that is drawn from its least allowed flow starts before this.
NEAR_TOP = 0.05
TOGETHER = 1.5  # pixels between two lines that are drawn as one
CLEAR_OF = 4.0  # pixels between two lines that are plainly two
SAME_SPAN = 10  # pixels
CHECKED_STEPS = 8


def is_head_curve(line: Stroke, plot: Plot) -> bool:
    """Return whether a line starts at zero flow, near its highest head, and then falls."""
    if line.span < LEAST_SPAN * plot.box.width or not _shows_shutoff(line, plot):
        return False
    start, peak, least = plot.metres(line.points[0][1]), plot.metres(line.peak), LEAST_FALL * plot.box.height
    droops = line.points[-1][1] - line.peak > least and start > DROOPING_START * peak
    falls = (line.fall > least or droops) and not (_is_steep(line, plot) or _is_hooked(line))
    return falls and start > max(LEAST_START * peak, 0)


def _shows_shutoff(line: Stroke, plot: Plot) -> bool:
    """Return whether a line starts at zero flow, or starts so near it and so flat that the head is plain."""
    gap, (x, y) = line.left - plot.box.left, line.points[0]
    carried_back = y - (line.y_at(x + gap) - y)
    is_flat = plot.metres(carried_back) < (1 + NEAR_SHUTOFF_RISE) * plot.metres(y)
    is_near = plot.flow_at(line.left) < SMALL_GAP * plot.flow_at(line.right)
    return is_near and (is_flat or starts_at_zero(line, plot.box))


def _is_hooked(line: Stroke) -> bool:
    """Return whether a line is level until its very end, as the edge of a box or a leader is."""
    return abs(line.y_at(line.right - HOOK * line.span) - line.peak) < TOGETHER


def _is_steep(line: Stroke, plot: Plot) -> bool:
    return line.angle(line.left, line.span) > STEEP and line.span < 2 * LEAST_SPAN * plot.box.width


def is_no_head(line: Stroke, plot: Plot) -> bool:
    """Return whether a line plainly shows something else, because it rises or starts steeply."""
    is_long = abs(line.fall) > 2 * plot.letter_size
    starts_steeply = abs(line.angle(line.left, START_REACH * plot.box.width / 2)) > STEEP
    return -line.fall > RISE * plot.box.height or (is_long and starts_steeply)


def distinct(lines: list[Stroke]) -> list[Stroke]:
    """Return the lines, highest first. Of a stroke and the edge of its fill, only the longer is kept."""
    kept: list[Stroke] = []
    for line in sorted(lines, key=lambda each: (-round(each.span / SAME_SPAN), each.style.filled)):
        xs = spaced(line.left, line.right, CHECKED_STEPS)
        if not any(all(abs(line.y_at(x) - other.y_at(x)) < TOGETHER for x in xs) for other in kept):
            kept.append(line)
    return sorted(kept, key=lambda each: each.peak)


def _is_drawn_alike(line: Stroke, curves: list[Stroke]) -> bool:
    return any(line.style == curve.style for curve in curves)


def _is_bold(line: Stroke, curves: list[Stroke]) -> bool:
    """Return whether a line is drawn as boldly as a head curve, whatever its colour."""
    return any(
        line.style.width >= each.style.width and line.style.dashed <= each.style.dashed for each in curves
    )


def _starts_gently(line: Stroke, plot: Plot) -> bool:
    return abs(line.angle(line.left, START_REACH * plot.box.width)) < GENTLE


def is_above(line: Stroke, curves: list[Stroke], plot: Plot) -> bool:
    """Return whether a line is a head curve above all of `curves`, which does not reach zero flow.

    It may start at the pump's least allowed flow, or come down into the plot from above its top.
    """
    box, (x, y) = plot.box, line.points[0]
    if line.span < LEAST_SPAN * box.width or line.points[-1][1] - line.peak < CLEAR_FALL * box.height:
        return False
    alike = _is_drawn_alike(line, curves)
    from_top = y < box.top + NEAR_TOP * box.height and _is_bold(line, curves)
    if not (from_top or (x - box.left < EARLY * box.width and (alike or _starts_gently(line, plot)))):
        return False
    top = curves[0]
    first_half = spaced(x, x + line.span / 2, CHECKED_STEPS)
    is_clear = y < min(curve.y_at(x) for curve in curves) - CLEAR_OF - line.style.width
    return is_clear and all(line.y_at(at) < top.y_at(at) for at in first_half) and not _climbs(line, plot)


def _climbs(line: Stroke, plot: Plot) -> bool:
    """Return whether a line rises far above its start, as efficiency does."""
    return line.points[0][1] - line.peak > RISE * plot.box.height


def is_left_out(line: Stroke, curves: list[Stroke], plot: Plot) -> bool:
    """Return whether a line looks like a head curve, and is none of the proposed `curves`."""
    box = plot.box
    if line.span < LEAST_SPAN * box.width or line.is_level:
        return False
    x, y = line.points[0]
    is_higher = all(y < curve.y_at(x) - CLEAR_OF for curve in curves)
    if _climbs(line, plot):
        return is_higher and starts_at_zero(line, box) and _is_drawn_alike(line, curves)
    xs = spaced(line.left, line.right, CHECKED_STEPS)
    near = [
        any(
            curve.left <= x <= curve.right + CLEAR_OF and abs(curve.y_at(x) - line.y_at(x)) < CLEAR_OF
            for curve in curves
        )
        for x in xs
    ]
    if sum(near) > len(near) / 2 and (near[0] or not starts_at_zero(line, box)):
        return False
    alike, falls = _is_drawn_alike(line, curves), line.fall > CLEAR_FALL * box.height
    if starts_at_zero(line, box):
        return falls or (alike and -line.fall < SLIGHT_RISE * box.height)
    is_early = line.left - box.left < EARLY * box.width
    is_gentle = _starts_gently(line, plot)
    return falls and (
        (is_early or is_gentle)
        if alike
        else (is_gentle and _is_bold(line, curves) and (is_early or y < curves[0].peak))
    )
