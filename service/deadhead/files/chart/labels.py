"""An impeller or a speed, for a curve whose label plainly belongs to it."""

import re
from dataclasses import replace
from itertools import pairwise
from math import hypot

from deadhead.files.chart.drawing import Box, Text, height_at
from deadhead.files.chart.strokes import Stroke
from deadhead.files.table.sizes import take_sizes
from deadhead.method.curve import Curve
from deadhead.method.units import Quantity

NEAR = 1.5  # of the label's size
CLEARLY = 2.5  # times nearer than any other curve
AFFINITY = 0.2  # by which the heads of two labelled curves may depart from the square of their sizes

_ONLY_A_SIZE = re.compile(r"(\W|\b(ø|φ|d|n|dia|diameter|imp|impeller|max|min|rated|trim)\b)*")


def _distance(box: Box, line: Stroke) -> float:
    xs = (min(max(x, line.points[0][0]), line.points[-1][0]) for x in (box.left, box.x, box.right))
    spots = [(x, height_at(line.points, x)) for x in xs]
    return min(hypot(*box.gaps(Box(x, y, x, y))) for x, y in spots)


def labelled(curves: list[Curve], lines: list[Stroke], phrases: list[Text]) -> list[Curve]:
    """The highest curve comes first. If the sizes do not rise with the heads, none is given."""
    named = [
        (phrase, take_sizes(phrase.text)) for phrase in phrases if len(phrase.text) < 24 and phrase.turn == 0
    ]
    named = [(phrase, sizes) for phrase, sizes in named if sizes[3] and _ONLY_A_SIZE.fullmatch(sizes[0])]
    for attribute in ("impeller_diameter", "speed"):
        found: dict[int, set[Quantity]] = {}
        for phrase, (_, diameter, speed, _) in named:
            if value := speed if attribute == "speed" else diameter:
                (far, at), *others = sorted(
                    (_distance(phrase.box, line), at) for at, line in enumerate(lines)
                )
                if far < NEAR * phrase.size and all(
                    other > CLEARLY * max(far, 0.2 * phrase.size) for other, _ in others
                ):
                    found.setdefault(at, set()).add(value)
        sizes = {at: min(values) for at, values in sorted(found.items()) if len(values) == 1}
        fits = (
            sizes[a].si > sizes[b].si
            and abs((sizes[a].si / sizes[b].si) ** 2 * curves[b].peak / curves[a].peak - 1) < AFFINITY
            for a, b in pairwise(sizes)
        )
        # With the top curve unlabelled, each label may have gone to the curve under its own.
        if len(sizes) == len(found) and 0 in sizes and all(fits):
            curves = [replace(curve, **{attribute: sizes.get(at)}) for at, curve in enumerate(curves)]  # type: ignore[arg-type]
    return curves
