"""Writes to a console or a pipe, whatever its encoding, and never lets users' text steer a terminal."""

import codecs
import errno
import io
import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple, TextIO

from deadhead.ops.settings import SettingError

WIDEST_TEXT = 110  # characters
NARROWEST_TEXT = 60
# A reader such as `head` has seen enough, which is no error. Windows reports it as the second of these.
READER_GONE = errno.EPIPE, errno.EINVAL
# Our own signs, for an encoding that lacks them. A minus sign must never be lost.
PLAIN_SIGNS = {"−": "-", "–": "-", "—": "-", "×": "x", "≥": ">=", "≤": "<=", "²": "^2", "³": "^3", "…": "..."}


class Paragraph(NamedTuple):
    """Text that is wrapped to the terminal's width, with every line under the end of `lead`."""

    text: str
    lead: str = ""


Line = str | Paragraph


def tolerate_any_encoding() -> None:
    """Make the standard streams spell out a character that their encoding lacks, instead of failing."""
    codecs.register_error("deadhead.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="deadhead.spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(PLAIN_SIGNS.get(each, ascii(each)[1:-1]) for each in lacking), error.end


def printable(text: str) -> str:
    r"""Turn line breaks into spaces, and spell out control characters and those that reorder text.

    >>> print(printable("P-1\x1b[2J\r\nPASS\u202e"))
    P-1\x1b[2J  PASS\u202e
    """
    if text.isprintable():
        return text
    return "".join(
        " " if each.isspace() else each if each.isprintable() else ascii(each)[1:-1] for each in text
    )


def table(rows: list[list[str]]) -> list[str]:
    """Line the cells up in columns. The first row holds the headings, and an empty column is left out.

    >>> table([["Pump", "Item", "Conclusion"], ["P-101 A", "", "pass"]])
    ['Pump     Conclusion', 'P-101 A  pass']
    """
    columns = [list(map(printable, column)) for column in zip(*rows, strict=True) if any(column[1:])]
    padded = []
    for column in columns:
        widest = max(map(_width, column))
        padded.append([cell + " " * (widest - _width(cell)) for cell in column])
    return ["  ".join(cells).rstrip() for cells in zip(*padded, strict=True)]


def _width(text: str) -> int:
    """Count a Chinese or Japanese character as two places, as a terminal does."""
    return len(text) + sum(unicodedata.east_asian_width(each) in "WF" for each in text)


def write(lines: Iterable[Line], stream: TextIO | None) -> None:
    """Print the lines. All that the command prints goes through here, so nothing escapes `printable`."""
    if stream is None:  # the caller closed it, and wants only the files and the exit status
        return
    width = max(NARROWEST_TEXT, min(WIDEST_TEXT, shutil.get_terminal_size((WIDEST_TEXT, 0)).columns - 1))
    try:
        for line in lines:
            # In a log or a pipe a paragraph stays on one line, so that it can be searched.
            if isinstance(line, Paragraph) and stream.isatty():
                print(_wrapped(line, width), file=stream)
            else:
                print(printable(line if isinstance(line, str) else line.lead + line.text), file=stream)
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python would fail again as it exits
        if error.errno not in READER_GONE and stream is not sys.stderr:
            raise SettingError(f"Cannot print the answer: {error.strerror}.") from None


def _wrapped(paragraph: Paragraph, width: int) -> str:
    return textwrap.fill(
        printable(paragraph.text),
        width,
        initial_indent=paragraph.lead,
        subsequent_indent=" " * len(paragraph.lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
