"""Join letters into words, and words into phrases. Gaps are measured in the size of the letters."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import reduce
from itertools import pairwise
from statistics import median

from deadhead.files.chart.drawing import Box, Text

WORD_GAP = 0.62  # between two letters of a word
THOUSANDS_GAP = 0.7  # inside "1 500"
NOUGHTS_GAP = 1.6  # inside "1 000", even in a typewriter font, because "000" is no number by itself
PHRASE_GAP = 1.3  # between two words of a phrase
NO_SPACE = 0.25  # two words of a phrase that are this close have no space between them
MOST_OVERLAP = 0.4
OFF_LINE = 0.1
LINE = 16  # pixels: phrases are sorted into bands this high
PHRASES_TRIED = 8  # of each band, the latest
EXPONENT_SIZE, EXPONENT_RISE = 0.85, 0.3  # An exponent is smaller than its number, and stands above it.
STACK_OFFSET = 0.5  # sideways, between two letters that stand one under the other
STACK_GAP = 3.5  # between two such letters, with a space between them
STACK_SPACE = 1.4  # times the usual step from one such letter to the next, which is a space
LEAST_STACKED = 4  # letters of a caption that is written downwards
LEAST_DIGITS = 5  # on a page that has a chart


def ways_up(letters: list[Text]) -> list[int]:
    """Return the turns that would stand the page's numbers upright, the likeliest first."""
    counts = Counter(each.turn for each in letters if each.text.isdigit())
    return [turn for turn, count in counts.most_common(2) if count >= LEAST_DIGITS]


def _follows(before: Text, after: Text, gap: float) -> bool:
    if before.turn != after.turn:
        return False
    a, b, size = before.box, after.box, max(before.size, after.size)
    if before.text[-1] == "f" and after.text in "fil" and a.holds(b.x, b.y):  # A ligature has one box.
        return True
    step = (b.left - a.right, a.top - b.bottom, a.left - b.right, b.top - a.bottom)[before.turn]
    aside = a.gaps(b)[0 if before.turn % 2 else 1]
    return -MOST_OVERLAP * size <= step <= gap * size and aside <= OFF_LINE * size


def _is_exponent(number: Text, digit: Text) -> bool:
    a, b = number.box, digit.box
    rise = (a.bottom - b.bottom, a.right - b.right, b.top - a.top, b.left - a.left)[number.turn]
    is_raised = digit.size < EXPONENT_SIZE * number.size and rise > EXPONENT_RISE * number.size
    return number.text[-1].isdigit() and digit.text.isdigit() and is_raised


def _joined(before: Text, after: Text, between: str = "") -> Text:
    box = before.box.joined(after.box)
    # A comma hangs below the digits and an exponent stands above them. Neither is part of their height.
    if (after.text in ",." or between == "^") and before.turn == 0:
        box = box._replace(top=before.box.top, bottom=before.box.bottom)
    size = before.size if before.text[0].isdigit() else max(before.size, after.size)
    return Text(before.text + between + after.text, box, size, before.turn)


def words_of(letters: Iterable[Text]) -> list[Text]:
    """Join letters in the order in which they are written.

    A label such as "20m" becomes two words, and a 10 with a raised 2 becomes "10^2".
    """
    words: list[Text] = []
    spaced = True
    for letter in letters:
        if letter.text != " ":
            starts_unit = not spaced and words[-1].text.isdigit() and letter.text in "mf"
            if spaced or starts_unit or not _follows(words[-1], letter, WORD_GAP):
                words.append(letter)
            else:
                words[-1] = _joined(words[-1], letter, "^" if _is_exponent(words[-1], letter) else "")
        spaced = letter.text == " "
    return _with_stacks_joined(_with_thousands_joined(_without_repeats(words)))


def _without_repeats(words: list[Text]) -> list[Text]:
    """Drop a word that is printed a second time in the same place, as some programs make text bold."""
    kept: list[Text] = []
    places: dict[str, list[Text]] = {}
    for word in words:
        same = places.setdefault(word.text, [])
        if not any(other.box.holds(word.box.x, word.box.y) for other in same[-PHRASES_TRIED:]):
            same.append(word)
            kept.append(word)
    return kept


def _with_thousands_joined(words: list[Text]) -> list[Text]:
    whole = words[:1]
    for word in words[1:]:
        last = whole[-1]
        gap = NOUGHTS_GAP if word.text == "000" else THOUSANDS_GAP
        if re.fullmatch(r"[1-9]\d? \d[05]0", f"{last.text} {word.text}") and _follows(last, word, gap):
            whole[-1] = _joined(last, word, " ")
        else:
            whole.append(word)
    return whole


def _with_stacks_joined(words: list[Text]) -> list[Text]:
    """Join a caption whose letters stand one under another. The M of "DYNAMIC" would pass for a unit."""
    stacks: list[list[Text]] = []
    for word in words:
        if not (stacks and _is_letter_under(stacks[-1][-1], word)):
            stacks.append([])
        stacks[-1].append(word)
    return [word for stack in stacks for word in (stack if len(stack) < LEAST_STACKED else [_stacked(stack)])]


def _is_letter_under(above: Text, below: Text) -> bool:
    if not all(len(each.text) == 1 and not each.text.isdigit() and not each.turn for each in (above, below)):
        return False
    a, b = above.box, below.box
    return (
        abs(a.x - b.x) < STACK_OFFSET * above.size and a.y < b.y and b.top - a.bottom < STACK_GAP * above.size
    )


def _stacked(letters: list[Text]) -> Text:
    steps = [below.box.y - above.box.y for above, below in pairwise(letters)]
    space = STACK_SPACE * median(steps)
    rest = (" " * (step > space) + letter.text for step, letter in zip(steps, letters[1:], strict=True))
    box = reduce(Box.joined, (letter.box for letter in letters))
    return Text(letters[0].text + "".join(rest), box, letters[0].size, turn=3)


def phrases_of(words: Iterable[Text]) -> list[Text]:
    """Join words by where they stand, because a superscript is often written long after its word."""

    def start(word: Text) -> float:
        return (word.box.left, -word.box.bottom, -word.box.right, word.box.top)[word.turn]

    phrases: list[Text] = []
    bands: dict[tuple[int, int], list[int]] = {}
    for word in sorted(words, key=start):
        band = round((word.box.x if word.turn % 2 else word.box.y) / LINE)
        near = (at for step in (0, -1, 1) for at in bands.get((word.turn, band + step), [])[-PHRASES_TRIED:])
        at = next((at for at in near if _follows(phrases[at], word, PHRASE_GAP)), None)
        if at is None:
            bands.setdefault((word.turn, band), []).append(len(phrases))
            phrases.append(word)
        else:
            phrases[at] = _joined(phrases[at], word, "" if _follows(phrases[at], word, NO_SPACE) else " ")
    return phrases
