"""Give each axis the phrases that stand where its caption would.

Distances are measured in the height of the axis's digits, unless a comment says otherwise.
"""

import re
from collections.abc import Collection, Iterable
from functools import reduce
from math import hypot
from typing import NamedTuple

from deadhead.files.chart.drawing import Box, Text
from deadhead.files.chart.runs import Run
from deadhead.files.chart.vocabulary import Meaning, meaning_of
from deadhead.files.chart.words import phrases_of

TITLE_SIZE = 2.6  # Letters this large are those of a title.
PAST_LABELS = 3.5  # steps of the axis, by which a caption may stand past the last label
END_GAP = 4.0  # that is allowed on top of that
OFF_ROW = 5.0  # from a row of labels, up or down
ALONG_ROW = 20  # A gap along a row counts this many times less than a gap up or down.
ALONG_COLUMN = 4  # The same, for a gap along a column.
OFF_COLUMN_TURNED = 9.0  # from a column of labels to a caption that is turned on its side
OFF_COLUMN = 5.0  # The same, to an upright caption.
IN_CORNER = 2.5  # The same, to a caption inside the top corner of the frame.
OVER_COLUMN = 1.0  # The same, to a caption over the column.
INNER_SIDE = 2.5  # times further that a caption counts as being, if it is on the frame's side of the labels
LONGEST_HEADING = 40  # letters of a caption over a column
MOST_WORDS = 2  # of such a caption, if it has no unit
LINE_GAP = 1.0  # between two lines of one caption


class Caption(NamedTuple):
    """A phrase that names an axis. It is `in_line` if it stands in the row or column of the labels."""

    phrase: Text
    distance: float
    in_line: bool

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.phrase.text)


def may_have_chart(words: list[Text], runs: list[Run]) -> bool:
    """Return whether a page has a row of numbers, and a column of them with a unit of head beside it.

    This needs only the page's text, so it quickly passes over the other pages of a catalogue.
    """
    columns = [run for run in runs if run.upright]
    labels = {label.word for run in columns for label in run.labels}
    return len(columns) < len(runs) and any(
        any(_beside_column(phrase, column, flipped) for column in columns for flipped in (False, True))
        for phrase in phrases_of(word for word in words if word not in labels)
        if meaning_of(phrase.text).head_units
    )


def find_captions(
    runs: list[Run], phrases: Iterable[Text], flipped: Collection[Run]
) -> dict[Run, list[Caption]]:
    """Return each run's captions, the nearest first.

    A phrase goes to the nearest upright run that it could name, and to the nearest level one. Labels stand
    to the left of their frame or under it, but those of the `flipped` runs stand to its right or over it.
    """
    captions: dict[Run, list[Caption]] = {run: [] for run in runs}
    for phrase in phrases:
        if not re.search(r"[^\W\d]|[%×*]", phrase.text):
            continue
        for upright, place in ((True, _beside_column), (False, _beside_row)):
            near = [
                (caption, run)
                for run in runs
                if run.upright == upright
                and phrase.size < TITLE_SIZE * run.size
                and (caption := place(phrase, run, run in flipped))
            ]
            if near:
                caption, run = min(near, key=lambda pair: pair[0].distance)
                captions[run].append(caption)
    return {
        run: sorted(_with_lines_joined(_without_next_panel(run, own)), key=lambda each: each.distance)
        for run, own in captions.items()
    }


def _without_next_panel(run: Run, captions: list[Caption]) -> list[Caption]:
    """Drop the captions above and below an axis, if one beside its labels names it in full."""
    beside = [each for each in captions if not _gaps(run, each.phrase)[1]]
    is_named = run.upright and any(each.meaning.names_head and each.meaning.head_units for each in beside)
    return [each for each in captions if each in beside or each.meaning.is_scaled] if is_named else captions


def _gaps(run: Run, phrase: Text) -> tuple[float, float]:
    aside, apart = run.box.gaps(phrase.box)
    return max(aside, 0), max(apart, 0)


def _beside_row(phrase: Text, row: Run, flipped: bool) -> Caption | None:
    aside, apart = _gaps(row, phrase)
    if phrase.turn or aside > PAST_LABELS * row.step + END_GAP * row.size or apart > OFF_ROW * row.size:
        return None
    is_inner = (phrase.box.y < row.box.y) != flipped
    off_middle = abs(phrase.box.y - row.box.y)
    in_line = off_middle < row.size
    distance = hypot(aside / ALONG_ROW, off_middle * (INNER_SIDE if is_inner and not in_line else 1))
    return Caption(phrase, distance, in_line)


def _beside_column(phrase: Text, column: Run, flipped: bool) -> Caption | None:
    box, size = phrase.box, column.size
    aside, apart = _gaps(column, phrase)
    is_inner = (box.x > column.box.x) != flipped
    distance = aside * (INNER_SIDE if is_inner else 1) + (abs(box.x - column.box.x) + apart) / ALONG_COLUMN
    if phrase.turn % 2:
        fits = (
            aside < OFF_COLUMN_TURNED * size
            and apart < PAST_LABELS * column.step
            and box.y < column.box.bottom + column.step
        )
        return Caption(phrase, distance + apart, not aside) if fits else None
    is_over = box.y < column.box.top + size and apart < PAST_LABELS * column.step + END_GAP * size
    has_unit = aside < OFF_COLUMN * size and bool(meaning_of(phrase.text).head_units)
    if is_over and aside < OVER_COLUMN * size and len(phrase.text) < LONGEST_HEADING:
        in_plot = box.right < column.box.left if flipped else box.left > column.box.right
        fits = has_unit or (not in_plot and len(phrase.text.split()) <= MOST_WORDS)
    elif is_over:
        fits = has_unit and aside < IN_CORNER * size and apart < column.step + size
    elif aside:
        is_unit_of_label = has_unit and aside < size and " " not in phrase.text
        fits = not apart and ((aside < OFF_COLUMN * size and not is_inner) or is_unit_of_label)
    else:
        fits = not apart and (box.width < column.box.width + END_GAP * size or not is_inner)
    return Caption(phrase, distance, not aside) if fits else None


def _with_lines_joined(captions: list[Caption]) -> list[Caption]:
    """Join the lines of a caption such as "CUBIC METERS" over "PER HOUR", or "Imp." over "gpm"."""
    blocks: list[list[Caption]] = []
    for caption in sorted(captions, key=_reading_order):
        block = next((each for each in blocks if _is_next_line(each[-1], caption)), None)
        if block is None:
            blocks.append([caption])
        else:
            block.append(caption)
    return [caption for block in blocks for caption in _as_one(block)]


def _reading_order(caption: Caption) -> float:
    box = caption.phrase.box
    return (box.y, box.x, -box.y, -box.x)[caption.phrase.turn]


def _is_next_line(before: Caption, after: Caption) -> bool:
    first, second = before.phrase, after.phrase
    along, across = first.box.gaps(second.box)[:: -1 if first.turn % 2 else 1]
    return first.turn == second.turn and along < 0 and across < LINE_GAP * max(first.size, second.size)


def _as_one(block: list[Caption]) -> list[Caption]:
    """Return the lines as one caption if they spell a unit that none of them has alone."""
    text = " ".join(caption.phrase.text for caption in block)
    if set(meaning_of(text).units) <= {unit for caption in block for unit in caption.meaning.units}:
        return block
    box = reduce(Box.joined, (caption.phrase.box for caption in block))
    nearest = min(block, key=lambda caption: caption.distance)
    return [nearest._replace(phrase=nearest.phrase._replace(text=text, box=box))]
