"""Check each run against what is written right beside its labels. Gaps are in the height of the digits."""

from bisect import bisect_left, bisect_right
from dataclasses import replace

from deadhead.files.chart.drawing import Text
from deadhead.files.chart.runs import Run
from deadhead.files.chart.vocabulary import meaning_of

WIDEST_SPACE = 1.6  # inside one label
OFF_LINE = 0.4  # between the middles of two words of one line


class _Lines:
    """The upright words of a page, sorted so that those of one line are found quickly."""

    def __init__(self, words: list[Text]) -> None:
        self._words = sorted((word for word in words if not word.turn), key=lambda word: word.box.y)
        self._places = [word.box.y for word in self._words]

    def beside(self, label: Text) -> list[Text]:
        low, high = label.box.y - OFF_LINE * label.size, label.box.y + OFF_LINE * label.size
        line = self._words[bisect_left(self._places, low) : bisect_right(self._places, high)]
        return [word for word in line if 0 < label.box.gaps(word.box)[0] < WIDEST_SPACE * label.size]


def whole_runs(runs: list[Run], words: list[Text]) -> list[Run]:
    """Return the runs whose labels are whole numbers.

    Widely spaced labels such as "1 0" and "2 0" fall apart, and their first digits would make an axis that
    reads ten times too low. The digits that are left over give this away, because they are in no such run.
    """
    lines = _Lines(words)
    labels = {(label.word, run.upright) for run in runs for label in run.labels}

    def is_in_pieces(run: Run) -> bool:
        broken = sum(
            any(
                word.text.isdigit() and (word, run.upright) not in labels for word in lines.beside(label.word)
            )
            for label in run.labels
        )
        return broken > len(run.labels) / 2

    return [run if run.upright else _with_units(run, lines) for run in runs if not is_in_pieces(run)]


def _with_units(row: Run, lines: _Lines) -> Run:
    """Widen the labels of a row if each has a unit after it, since the two are centred on the tick as one."""
    labels = []
    for label in row.labels:
        right = label.word.box.right
        after = (word for word in lines.beside(label.word) if word.box.left > right)
        unit = next((word for word in after if meaning_of(word.text).flow_units), None)
        if not unit:
            return row
        labels.append(label._replace(unit_width=unit.box.right - right))
    return replace(row, labels=labels)
