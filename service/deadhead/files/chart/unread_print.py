"""Print that a person reads and we cannot, which may change what an axis means."""

from typing import NamedTuple

from deadhead.files.chart.captions import Caption
from deadhead.files.chart.drawing import Box, Shape
from deadhead.files.chart.runs import Run

LARGEST_DIGIT = 60  # pixels
LEAST_POINTS = 8  # of the outline of a digit
SIZE_RATIO = 1.6  # between the digits of two axes of one chart
SPREAD = 0.5  # of an axis's length, over which another axis's labels are spread


def outlines(shapes: list[Shape]) -> list[Box]:
    """Return the places of the filled shapes that may be digits drawn as outlines."""
    return [
        shape.box
        for shape in shapes
        if shape.style.filled
        and len(shape.points) >= LEAST_POINTS
        and shape.box.width < shape.box.height < LARGEST_DIGIT
    ]


class UnreadPrint(NamedTuple):
    overprinted: list[Box]  # hidden digits, in whose place a stamp or a picture shows something else
    outlines: list[Box]

    def spoils(self, axis: Run, frame: Box, captions: list[Caption]) -> bool:
        """Return whether the axis's labels or its unit may not be those that a person reads."""
        with_units = [each.phrase.box for each in captions if each.meaning.units]
        is_cut_off = bool(with_units) and all(self._is_cut_off(axis, box) for box in with_units)
        return is_cut_off or self._is_relabelled(axis, frame)

    def _is_relabelled(self, axis: Run, frame: Box) -> bool:
        """Return whether a stamp or a picture has replaced some of an axis's labels, and left the others."""
        band = (
            axis.box._replace(top=frame.top, bottom=frame.bottom)
            if axis.upright
            else axis.box._replace(left=frame.left, right=frame.right)
        )
        return any(band.holds(digit.x, digit.y) for digit in self.overprinted)

    def _is_cut_off(self, axis: Run, caption: Box) -> bool:
        """Return whether outlined labels stand between an axis and a caption, which is then theirs."""
        own, both = axis.box, axis.box.joined(caption)
        between = [
            digit.y if axis.upright else digit.x
            for digit in self.outlines
            if both.holds(digit.x, digit.y)
            and not own.holds(digit.x, digit.y)
            and 1 / SIZE_RATIO < digit.height / axis.size < SIZE_RATIO
        ]
        return bool(between) and max(between) - min(between) > SPREAD * max(own.width, own.height)
