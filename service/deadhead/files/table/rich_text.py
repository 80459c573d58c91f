"""What a person reads in a cell whose text is partly struck through, raised or lowered.

A workbook stores such text as runs, each with its own font. Simply joined, the runs would turn 150 with the
footnote 1 into 1501, and a struck 90 beside a new 150 into 90150.
"""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from deadhead.files.table.cells import Cell, text_of

SUPERSCRIPT, SUBSCRIPT = "superscript", "subscript"

_RAISED = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
# These match the text before a superscript, then a caret, then the superscript.
_UNIT_POWER = re.compile(
    r"(?<![a-z])(([cdm]?m|ft|in|n?m|sm)\^[-−]?[23]|(min|h|hr|s|d)\^[-−]1)$", re.IGNORECASE
)
_POWER_OF_TEN = re.compile(r"(?<![\d.,])10\^[-−]?\d{1,2}$")
_ORDINAL = re.compile(r"\d\^(st|nd|rd|th)$", re.IGNORECASE)
_MARK = re.compile(r"[(\[]?(\d{1,2}(, ?\d{1,2})*|[a-z])[)\]]?")


class Font(NamedTuple):
    struck: bool = False
    script: str = ""  # SUPERSCRIPT, SUBSCRIPT, or empty for text on the line


PLAIN = Font()


class Run(NamedTuple):
    """A stretch of text. If it has no font of its own, it is in the font of its cell."""

    text: str
    font: Font | None = None


def joined_runs(runs: Sequence[Run], cell_font: Font = PLAIN) -> tuple[str, bool]:
    """Return the text that a person reads, and whether any part of the cell is struck through.

    >>> joined_runs([Run("90"), Run("150", PLAIN)], Font(struck=True))
    ('150', True)
    >>> raised = Font(script=SUPERSCRIPT)
    >>> joined_runs([Run("150"), Run("1", raised)])[0], joined_runs([Run("kg/m"), Run("3", raised)])[0]
    ('150 (note 1)', 'kg/m³')
    """
    by_font = groupby((run for run in runs if run.text), key=lambda run: run.font or cell_font)
    parts = [("".join(run.text for run in group), font) for font, group in by_font]
    standing = [font for text, font in parts if text.strip() and not font.struck]
    struck = cell_font.struck or any(font.struck for _, font in parts)
    if len({font.script for _, font in parts}) == 1 and not (standing and struck):
        whole = "".join(text for text, _ in parts)
        return (_as_lone_mark(whole) or whole) if parts[0][1].script == SUPERSCRIPT else whole, struck
    pieces: list[str] = []
    dropped = ""
    for index, (text, font) in enumerate(parts):
        before = "".join(pieces[-8:])[-20:]
        if font.struck and standing:
            dropped += text
            continue
        if dropped and re.search(r"[\d.,] ?$", before) and re.match(r" ?[\d.,]", text):
            pieces.append(f"[{dropped}]")  # the digits on either side of it do not make one number
        dropped = ""
        after = parts[index + 1][0] if index + 1 < len(parts) else ""
        pieces.append(_off_the_line(before, text, after, font.script))
    return "".join(pieces), struck


def in_font(cell: Cell, font: Font) -> Cell:
    """Return a cell that is all in one font. One that holds only a raised mark is a note, not a number."""
    return (font.script == SUPERSCRIPT and _as_lone_mark(text_of(cell))) or cell


def _as_lone_mark(text: str) -> str | None:
    found = _MARK.fullmatch(text.strip())
    return f"(note {found[1]})" if found else None


def _off_the_line(before: str, text: str, after: str, script: str) -> str:
    """Write a superscript or subscript so that it cannot be taken for part of a number or a word."""
    mark = text.strip()
    if not script or not mark or (script == SUBSCRIPT and not re.search(r"[\d.,] ?$", before)):
        return text  # a subscript after a letter belongs to the name, as in H0
    space = text[len(text.rstrip()) :]
    if script == SUPERSCRIPT:
        both = f"{before}^{mark}"
        if _UNIT_POWER.search(both) or (after and _POWER_OF_TEN.search(both)):
            return mark.translate(_RAISED) + space
        if mark == "o" and after:
            return "°" + space
        if _ORDINAL.search(both) or not re.search(r"\w", mark):
            return text
    note = re.sub(r"(?i)^notes? ?", "", mark.strip("()[] "))
    return f"{' ' * bool(before[-1:].strip())}(note {note}){space or ' ' * bool(after[:1].strip())}"
