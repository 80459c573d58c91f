"""Check what the PDF holds against what its page shows.

A PDF may hold text and lines that nobody sees. They may lie under a stamp or a pasted picture, be on a layer
that is switched off, be clipped away, or have the colour of the paper.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import compress, product
from typing import NamedTuple

from deadhead.files.chart.drawing import CONTRAST, Box, Letter, Picture, Style, Text, difference, spaced
from deadhead.method.trace import Pixel

CELL = 32  # pixels: letters are sorted into squares of this size, to find those that overlap
MOST_NEIGHBOURS = 32  # in one square, that a letter is compared with
LARGEST_LETTER = 256  # pixels
OVERLAP = 0.25  # of the smaller letter's width and height
MOST_LAYERS = 4  # of text that overlaps other text
ROWS_CHECKED = 8  # of each letter
LEAST_ROWS_SHOWN = 3
PRINT = 100  # of 255, between print and paper
BESIDE = 2.0  # pixels from the edge of a line, where the paper is looked at
FAINTEST_LINE = 6  # of 255


class Lettering(NamedTuple):
    shown: list[Text]
    overprinted: list[Box]  # hidden digits, in whose place a stamp or a picture shows something else


def visible_letters(letters: list[Letter], blank: Picture, draw: Callable[[set[int]], Picture]) -> Lettering:
    """Find the letters that change the page when they are drawn.

    `blank` is the page with no text, and `draw` gives it with only these text objects. Objects that overlap
    are drawn in separate pictures, so that a new label does not vouch for the old one that it covers.
    """
    shown = [letter.text.text == " " for letter in letters]
    for layer in _layers(letters)[:MOST_LAYERS]:
        picture = draw(layer)
        for index, letter in enumerate(letters):
            if letter.drawn_by in layer and not shown[index]:
                shown[index] = _differs(letter.text, picture, blank)
    hidden = (letter.text for letter, is_shown in zip(letters, shown, strict=True) if not is_shown)
    return Lettering(
        [letter.text for letter in compress(letters, shown)],
        [each.box for each in hidden if each.text.isdigit() and _is_overprinted(each.box, blank)],
    )


def _layers(letters: list[Letter]) -> list[set[int]]:
    """Sort the text objects into sets in which no two overlap."""
    layers: list[set[int]] = []
    for text_object, overlapped in _overlaps(letters).items():
        free = next((layer for layer in layers if layer.isdisjoint(overlapped)), None)
        if free is None:
            layers.append({text_object})
        else:
            free.add(text_object)
    return layers


def _overlaps(letters: list[Letter]) -> dict[int, set[int]]:
    """Return, for each text object, the other objects that it overlaps."""
    overlaps: dict[int, set[int]] = {}
    cells: dict[tuple[int, int], list[Letter]] = defaultdict(list)
    for letter in (each for each in letters if each.text.text != " "):
        overlapped = overlaps.setdefault(letter.drawn_by, set())
        for cell in _cells(letter.text.box):
            for other in cells[cell][-MOST_NEIGHBOURS:]:
                if other.drawn_by != letter.drawn_by and _overlap(letter.text.box, other.text.box):
                    overlapped.add(other.drawn_by)
                    overlaps[other.drawn_by].add(letter.drawn_by)
            cells[cell].append(letter)
    return overlaps


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    """Yield the squares that a letter touches. Of a vast letter, only those near its middle are given."""

    def covered(middle: float, length: float) -> range:
        reach = min(length / 2, LARGEST_LETTER / 2)
        return range(int((middle - reach) // CELL), int((middle + reach) // CELL) + 1)

    return product(covered(box.x, box.width), covered(box.y, box.height))


def _overlap(first: Box, second: Box) -> bool:
    aside, apart = first.gaps(second)
    return -aside > OVERLAP * min(first.width, second.width) and -apart > OVERLAP * min(
        first.height, second.height
    )


def _rows(box: Box) -> list[float]:
    return spaced(box.top, box.bottom, ROWS_CHECKED + 1)[1:-1]


def _differs(letter: Text, picture: Picture, blank: Picture) -> bool:
    """Return whether enough of a letter shows for it to be read. Any trace will do for a stop or a sign."""
    box, wanted = letter.box, LEAST_ROWS_SHOWN if letter.text.isalnum() else 1
    for y in _rows(box):
        drawn, paper = picture.row(y, box.left, box.right), blank.row(y, box.left, box.right)
        wanted -= drawn != paper and difference(drawn, paper) > CONTRAST
        if not wanted:
            return True
    return False


def _is_overprinted(box: Box, blank: Picture) -> bool:
    """Return whether something other than text is printed in the place of a letter."""
    greens = (blank.row(y, box.left, box.right)[1::3] for y in _rows(box))
    return sum(max(row) - min(row) > PRINT for row in greens if row) >= LEAST_ROWS_SHOWN


def is_inked(picture: Picture, point: Pixel, across: Pixel, style: Style) -> bool:
    """Return whether a line shows at this point, by being nearer to its own colour than the paper beside it.

    `across` is a step of one pixel at right angles to the line.
    """
    (x, y), (dx, dy), reach = point, across, style.width / 2 + BESIDE

    def off_colour(step: float) -> int:
        return difference(picture.colour(x + step * dx, y + step * dy), style.colour)

    paper = max(off_colour(-reach), off_colour(reach))
    return any(paper - off_colour(step) > FAINTEST_LINE for step in (0, -1, 1))
