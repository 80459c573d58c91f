"""Give a curve the impeller diameter or the speed of a label that plainly belongs to it."""

import re
from dataclasses import replace
from itertools import pairwise

from deadhead.files.chart.drawing import Box, Text
from deadhead.files.chart.strokes import Stroke
from deadhead.files.table.sizes import take_sizes
from deadhead.method.curve import Curve
from deadhead.method.units import Quantity

NEAR = 1.5  # of the label's size, from the label to its curve
TOUCHING = 0.2  # of the label's size: any curve this near is as near as another
CLEARLY = 2.5  # times nearer than any other curve
AFFINITY = 0.2  # by which the heads of two labelled curves may depart from the square of their sizes
LONGEST_LABEL = 23  # letters

_ONLY_A_SIZE = re.compile(r"(\W|\b(ø|φ|d|n|dia|diameter|imp|impeller|max|min|rated|trim)\b)*")


def labelled(curves: list[Curve], lines: list[Stroke], phrases: list[Text]) -> list[Curve]:
    """Return the curves, highest first as they are given, with the sizes that their labels state."""
    diameters, speeds = [], []
    for phrase in (each for each in phrases if len(each.text) <= LONGEST_LABEL and each.turn == 0):
        rest, diameter, speed, has_size = take_sizes(phrase.text)
        if has_size and _ONLY_A_SIZE.fullmatch(rest) and (at := _own_line(phrase, lines)) is not None:
            diameters += [(at, diameter)] if diameter else []
            speeds += [(at, speed)] if speed else []
    diameter_of, speed_of = _if_plausible(diameters, curves), _if_plausible(speeds, curves)
    return [
        replace(curve, impeller_diameter=diameter_of.get(at), speed=speed_of.get(at))
        for at, curve in enumerate(curves)
    ]


def _own_line(label: Text, lines: list[Stroke]) -> int | None:
    (far, at), *others = sorted((_distance(label.box, line), at) for at, line in enumerate(lines))
    is_clear = all(other > CLEARLY * max(far, TOUCHING * label.size) for other, _ in others)
    return at if far < NEAR * label.size and is_clear else None


def _distance(box: Box, line: Stroke) -> float:
    xs = (min(max(x, line.left), line.right) for x in (box.left, box.x, box.right))
    return min(box.distance(Box.around([(x, line.y_at(x))])) for x in xs)


def _if_plausible(found: list[tuple[int, Quantity]], curves: list[Curve]) -> dict[int, Quantity]:
    """Return the size of each labelled curve, or none at all unless the sizes rise with the heads."""
    sizes = dict(sorted(found))
    fits = all(
        sizes[a].si > sizes[b].si
        and abs((sizes[a].si / sizes[b].si) ** 2 * curves[b].peak / curves[a].peak - 1) < AFFINITY
        for a, b in pairwise(sizes)
    )
    # With the top curve unlabelled, each label may have gone to the curve under its own.
    return sizes if fits and 0 in sizes and len(sizes) == len(set(found)) else {}
