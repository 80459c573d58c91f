"""Accounts for all that a curve file holds besides its curves.

What cannot raise the head is listed in a note. Anything else is a doubt, with the options that settle it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from deadhead import limits
from deadhead.files.curves.curve import HEADS, set_aside
from deadhead.files.curves.groups import rough
from deadhead.files.curves.head_curves import HeadCurves, Kept, LeftOut
from deadhead.files.curves.layout import Column
from deadhead.files.curves.mapping import Checked
from deadhead.files.curves.names import Role
from deadhead.files.curves.statements import (
    NOTE_MARK,
    PER_STAGE,
    Known,
    names_the_shutoff,
    stated_diameters,
    stated_speeds,
    unsettling_word,
    why_in_doubt,
)
from deadhead.files.curves.texts import Text, holds_a_table
from deadhead.files.table.cells import Sheet, choice, column_letters
from deadhead.files.table.options import SetAside
from deadhead.files.table.spelling import plain
from deadhead.method.findings import Caution, Option
from deadhead.wording import joined, quoted

MOST_NAMED = 5  # in one doubt; the rest are counted, and are named once these have been settled
MOST_CHARACTERS = 300_000  # of different texts that are judged; a file with more is in doubt

# Columns of numbers that are plainly no head, besides those that `names.py` knows.
_HARMLESS = re.compile(
    r"\b(load|point|pt|no|nr|number|index|id|row|item|reading|run|volt\w*|v|noise|db\w?|vibration|thrust|price"
    r"|date|year|cos|pf|weight|opening|position|sg|gravity|rho|kva|amp\w*|hours?|degree|b?hp|kw)\b|°[cf]"
)


class Doubt(NamedTuple):
    sentence: str
    options: Sequence[Option]


def _caution(code: str, doubts: Sequence[Doubt], advice: str) -> list[Caution]:
    if not doubts:
        return []
    named = doubts[:MOST_NAMED]
    more = [f"There are {len(doubts) - len(named):,} more."] if len(doubts) > len(named) else []
    options = dict.fromkeys(option for doubt in named for option in doubt.options)
    return [Caution(code, " ".join([*(doubt.sentence for doubt in named), *more, advice]), options)]


def _some(names: Sequence[str]) -> str:
    """List the names for a message."""
    more = len(names) - limits.FILE_COLUMNS
    return "; ".join(name.rstrip(".") for name in names[: limits.FILE_COLUMNS]) + f"; {more} more" * (
        more > 0
    )


def left_out_notes(sheet: Sheet, found: HeadCurves) -> list[Caution]:
    """Return the notes that list the columns, series and rows which were not read as head curves."""
    unused = [str(column) for reader in found.readers for column in reader.unused]
    lists = {
        "columns": list(dict.fromkeys([str(each.series.head) for each in found.as_pressures] + unused)),
        "series": [f"{each.series}: {each.reason}" for each in found.left_out],
        "rows": [str(n) for reader in found.readers for n in sorted(reader.skipped | reader.table.left_out)],
    }
    words = {"columns": "rows", "rows": "columns, counted from 1,"} if sheet.transposed else {}
    return [
        Caution(
            f"{what}_left_out", f"These {words.get(what, what)} were not read as head curves: {_some(names)}."
        )
        for what, names in lists.items()
        if names
    ]


def column_doubts(sheet: Sheet, found: HeadCurves, known: Known) -> list[Caution]:
    """Return a doubt for the columns and series of numbers that were left out, and could be higher heads."""
    doubts = [
        Doubt(
            f"{each.series.place(sheet)} was left out, but {why}.",
            set_aside(each.series, sheet),
        )
        for each in found.left_out
        if (why := _why_it_matters(each, known))
    ]
    for each in found.as_pressures:
        (peak,) = Known.of([each.curve]).peaks
        if Known.of([each.head_curve]).all_below(peak.value / 1.05, peak.unit):
            sentence = (
                f"{each.series.place(sheet)} was left out, but as a head of water it is above the curve."
            )
            doubts.append(Doubt(sentence, set_aside(each.series, sheet)))
    for reader in found.readers:
        for column in filter(_is_unknown, reader.unused):
            values = [value for row in reader.data if (value := rough(row, column.index)) is not None]
            if values and (why := _why_numbers_matter(values, known)):
                place = f"{sheet.place(column=column.index)} ({quoted(column.heading)})"
                doubts.append(Doubt(f"{place} was not read, {why}.", _options(sheet, column, found)))
    return _caution("column_in_doubt", doubts, "If these give the pump more head, the answer is too low.")


def _why_numbers_matter(values: list[float], known: Known) -> str | None:
    """Numbers that only count the rows are harmless, and so is a factor or a number of stages of 1."""
    if values[0] > values[-1] or known.any_below(max(values)):
        return "but it could hold heads"
    counts_rows = len(values) > 1 and all(b - a == 1 for a, b in pairwise(values)) and values[0] <= 1
    return None if counts_rows or set(values) <= {0, 1} else "and we cannot tell that it is harmless"


def _is_unknown(column: Column) -> bool:
    """A column of shut-off heads is known. Its values are judged with the free text."""
    words = plain(column.heading[:200]).replace("_", " ")
    if column.in_per_cent and not column.mapped and unsettling_word(words):  # such as a tolerance
        return True
    return column.role is Role.UNKNOWN and not (_HARMLESS.search(words) or names_the_shutoff(column.heading))


def _why_it_matters(left_out: LeftOut, known: Known) -> str | None:
    series = left_out.series
    if left_out.is_harmless or (
        _HARMLESS.search(plain(series.head.heading[:200])) and series.head.role not in HEADS
    ):
        return None
    if any(name.diameter or name.speed for name in series.names[:1]):
        return "it is named as the curve of an impeller or a speed"
    highest = max(head for _, head in series.points)
    return "it has a value above the curves" if known.all_below(highest, series.head_unit) else None


def _options(sheet: Sheet, column: Column, found: HeadCurves) -> list[Option]:
    """An option applies to every table, so none is offered for a column that another table uses."""
    if any(column.index in (each.series.head.index, each.series.flow.index) for each in found.curves):
        return []
    letter = sheet.letter(column.index)
    name = f"{'row' if sheet.transposed else 'column'} {letter}"
    return [
        choice(f"Set {name} aside", ignore=letter),
        choice(f"Read {name} as heads", "What is their unit?", column=f"{letter}:head:{{value}}"),
    ]


def hidden_doubt(sheet: Sheet, kept: Sequence[Kept], checked: Checked) -> list[Caution]:
    """Return a doubt if a point of these curves is hidden or struck through."""
    cells = {
        (why, sheet.letter(column))
        for each in kept
        for why, column in each.series.hidden
        if sheet.letter(column) not in checked.whole
    }
    if not cells:
        return []
    reasons, letters = (sorted(set(part)) for part in zip(*cells, strict=True))
    message = f"Points that are {joined(reasons, 'or')} were read. Check that they still hold."
    return [Caution("hidden_or_struck", message, [choice("They still hold", checked=",".join(letters[:40]))])]


def says_per_stage(sheet: Sheet, texts: Sequence[Text]) -> bool:
    """Say whether the sheet's name or any free text gives the heads per stage. A heading does not count."""
    free = [sheet.name or "", *(each.text for each in texts if not each.is_heading)]
    return any(PER_STAGE.search(plain(text)) for text in free)


def text_doubts(
    texts: Sequence[Text], known: Known, sheet: Sheet, checked: Checked, aside: SetAside
) -> list[Caution]:
    """Return a doubt for the texts that could mean a higher head, unless the user has settled them."""
    open_texts: dict[tuple[str, int], tuple[Text, list[str]]] = {}  # each different text, and its cells
    for each in texts:
        row, column = each.at
        is_here = each.sheet == sheet.name
        cell = f"{'' if is_here else f'{each.sheet}!'}{column_letters(column)}{row}"
        if not (checked.has(cell) or (is_here and (aside.has_row(row) or column in aside.columns))):
            open_texts.setdefault((each.text, id(each.known)), (each, []))[1].append(cell)
    if sum(len(text) for text, _ in open_texts) > MOST_CHARACTERS:
        too_much = Doubt("The file has more text beside its curves than can be checked.", [])
        return _caution("text_in_doubt", [too_much], "Send only the table.")
    if not known.speed:  # the curves are then taken to be for the lowest speed that the file names
        speeds = (speed for text, _ in open_texts for speed in stated_speeds(text))
        known = known._replace(speed=min(speeds, key=lambda speed: speed.si, default=None))
    if not known.diameter:  # and for the smallest impeller
        sizes = (size for text, _ in open_texts for size in stated_diameters(text))
        known = known._replace(diameter=min(sizes, key=lambda size: size.si, default=None))
    doubts = []
    for each, cells in open_texts.values():
        if (
            why := _why_heading_is_in_doubt(each)
            if each.is_heading
            else why_in_doubt(each.text, each.known or known)
        ):
            option = choice(f"I have read {cells[0]}, and the curves stand", checked=cells[: limits.FAULTS])
            doubts.append(
                Doubt(f"{each.place} has {quoted(each.text)}, which was not applied: {why}.", [option])
            )
    return _caution("text_in_doubt", doubts, "If that holds for this pump, correct the curves in the file.")


def _why_heading_is_in_doubt(heading: Text) -> str | None:
    if NOTE_MARK.search(plain(heading.text[:200])):
        return "it has a note mark"
    if word := unsettling_word(heading.text):
        return f'it says "{word}"'
    if heading.qualifiers:
        return f"with {joined(map(quoted, heading.qualifiers))}, these may not be the pump's highest heads"
    return None


def other_tables_doubt(sheet: Sheet, others: Sequence[Sheet]) -> list[Caution]:
    """Return a doubt for the other sheets that hold tables of numbers, if the user has not chosen a sheet."""
    doubts = [
        Doubt(
            f"{other.place()}{' is hidden, and' * other.hidden.sheet} holds numbers that were not read.",
            [choice(f"Read only sheet {quoted(sheet.name or '')}", sheet=sheet.name or "")],
        )
        for other in others
        if holds_a_table(other)
    ]
    return _caution("column_in_doubt", doubts, "If it holds higher heads, the answer is too low.")
