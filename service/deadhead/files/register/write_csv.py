"""Writes a report as CSV."""

import codecs
import re
from collections.abc import Iterable, Sequence
from itertools import chain

from deadhead.files.register.report import Report
from deadhead.files.table.cells import Cell, Formatted, text_of
from deadhead.files.table.delimited import guarded
from deadhead.files.table.numbers import COMMA, POINT

_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+|-+")
_NEEDS_QUOTES = re.compile(r'[,;|\t\r\n"]| [=+\-@]')  # any separator that a spreadsheet might choose


def write_csv(report: Report, separator: str | None = ",", mark: str = POINT) -> bytes:
    """Write in the dialect of the file that came in, so that the same spreadsheet opens the results."""
    delimiter = ";" if separator == ";" or mark == COMMA else ","
    rows: Iterable[Sequence[Cell]] = chain([report.titles], (line.cells for line in report.lines))
    text = "".join(delimiter.join([_field(cell, mark) for cell in cells]) + "\r\n" for cells in rows)
    # Without the mark, Excel reads anything past ASCII in the local code page.
    return (b"" if text.isascii() else codecs.BOM_UTF8) + text.encode()


def _field(cell: Cell, mark: str) -> str:
    """Return one cell as it stands in the file. The `csv` module would quote only for our own separator.

    >>> print(_field("=1+1", POINT), _field("-5", POINT), _field(69.64, COMMA), _field("a;=1", POINT))
    '=1+1 -5 69,64 "a;'=1"
    """
    text = cell if isinstance(cell, str) else text_of(cell)
    if isinstance(cell, float | Formatted) and mark == COMMA:
        text = text.replace(".", ",")
    if isinstance(cell, float):
        return text
    text = text if _NUMBER.fullmatch(text) else guarded(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
