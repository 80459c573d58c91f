"""A report as CSV."""

import codecs
import csv
import io
import re

from deadhead.files.register.report import Report
from deadhead.files.table.cells import Cell, Formatted, text_of
from deadhead.files.table.delimited import FORMULA_START
from deadhead.files.table.numbers import COMMA, POINT

_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+|-+")


def write_csv(report: Report, separator: str | None = ",", mark: str = POINT) -> bytes:
    """In the dialect of the file that came in, so that the same spreadsheet opens it."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if separator == ";" or mark == COMMA else ",")
    writer.writerow([_field(title, mark) for title in report.titles])
    writer.writerows([_field(cell, mark) for cell in line.cells] for line in report.lines)
    text = out.getvalue()
    # Without the mark, Excel reads anything past ASCII in the local code page.
    return (b"" if text.isascii() else codecs.BOM_UTF8) + text.encode()


def _field(cell: Cell, mark: str) -> str:
    """
    >>> _field("=1+1", POINT), _field("-5", POINT), _field(69.64, COMMA)
    ("'=1+1", '-5', '69,64')
    """
    text = cell if isinstance(cell, str) else text_of(cell)
    if isinstance(cell, float | Formatted) and mark == COMMA:
        text = text.replace(".", ",")
    is_formula = not isinstance(cell, float) and FORMULA_START.match(text) and not _NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text
