"""XLSX.

openpyxl's reader is not used. It pads a sheet out to a stray formatted cell, reads a formula with no saved
value as an empty cell, and loads styles and shared text with no limit.
"""

import re
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import lru_cache
from math import isfinite
from operator import attrgetter
from xml.parsers.expat import ExpatError

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel
from openpyxl.utils.escape import unescape

from deadhead import limits
from deadhead.files.table.cells import (
    Budget,
    Cell,
    Date,
    Formatted,
    NoValue,
    Row,
    Sheet,
    over_limit,
    unreadable,
)
from deadhead.files.table.package import Attributes, Package
from deadhead.files.table.spelling import unit_named

UNCALCULATED = NoValue("#UNCALCULATED")
MOST_FORMATS = 100_000
DATE = "date"


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, ExpatError),
        *(LookupError, ValueError, OverflowError, OSError, RuntimeError),
    ):
        raise unreadable("The workbook is damaged or cut short. Save it again as XLSX, or as CSV.") from None


class Workbook:
    """`sheets` names the worksheets, hidden ones too. Each is read only when it is asked for."""

    def __init__(self, content: bytes) -> None:
        self.sheets: dict[str, str] = {}
        self.budget = Budget()
        self.texts: list[str] = []
        self.formats: list[str] = []
        self.epoch = CALENDAR_WINDOWS_1900
        self.never_calculated = False
        with _refusing_damage():
            self._package = package = Package(content)
            main = dict(package.relations("").values()).get("officeDocument", "xl/workbook.xml")
            if main not in package or not re.search(r"workbook\w*\.xml$", main, re.IGNORECASE):
                raise unreadable(f"This is {_other_kind(package)}. Send the table as XLSX or CSV.")
            relations = package.relations(main)
            self._read_index(main, relations)
            parts = dict(relations.values())
            if "sharedStrings" in parts:
                self._read_texts(parts["sharedStrings"])
            if "styles" in parts:
                self._read_formats(parts["styles"])

    def read(self, name: str) -> Sheet:
        reader = _SheetReader(self)
        with _refusing_damage():
            self._package.walk(self.sheets[name], reader.start, reader.end)
        return Sheet(reader.rows, name)

    def _read_index(self, part: str, relations: dict[str, tuple[str, str]]) -> None:
        def start(name: str, attributes: Attributes) -> None:
            if name == "sheet":
                kind, path = relations[{key.rpartition(":")[2]: id for key, id in attributes.items()}["id"]]
                if kind == "worksheet":
                    self.sheets[attributes["name"][: limits.TEXT]] = path
                if len(self.sheets) > limits.FILE_SHEETS:
                    raise over_limit(f"{limits.FILE_SHEETS} sheets")
            elif name == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self.epoch = CALENDAR_MAC_1904
            elif name == "calcPr":
                self.never_calculated = attributes.get("fullCalcOnLoad") in ("1", "true")

        self._package.walk(part, start)

    def _read_texts(self, part: str) -> None:
        runs = _Runs(Budget())

        def end(name: str, text: str) -> None:
            runs.end(name, text)
            if name == "si":
                runs.budget.spend(cells=1)
                self.texts.append(runs.take())

        self._package.walk(part, lambda name, _: runs.start(name), end)

    def _read_formats(self, part: str) -> None:
        codes = {str(id): code for id, code in BUILTIN_FORMATS.items()}
        section = ""

        def start(name: str, attributes: Attributes) -> None:
            nonlocal section
            if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = name
            elif name == "numFmt" and section == "numFmts":
                codes[attributes["numFmtId"]] = attributes["formatCode"][:255]
            elif name == "xf" and section == "cellXfs":
                self.formats.append(codes.get(attributes.get("numFmtId", "0"), "General"))
            if len(codes) + len(self.formats) > MOST_FORMATS:
                raise over_limit(f"{MOST_FORMATS:,} cell formats")

        self._package.walk(part, start)


def _other_kind(package: Package) -> str:
    kinds = {
        "xl/workbook.bin": "a binary workbook (.xlsb)",
        "word/document.xml": "a Word document",
        "ppt/presentation.xml": "a PowerPoint file",
        "content.xml": "an OpenDocument file (.ods)",
    }
    return next((kind for part, kind in kinds.items() if part in package), "a zip archive with no workbook")


class _Runs:
    """Gathers the runs of one text, leaving out its phonetic guide."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._runs: list[str] = []
        self._phonetic = False

    def start(self, name: str) -> None:
        self._phonetic |= name == "rPh"

    def end(self, name: str, text: str) -> None:
        if name == "t" and not self._phonetic:
            self.budget.spend(text=len(text))
            self._runs.append(text)
        self._phonetic &= name != "rPh"

    def take(self) -> str:
        text = "".join(self._runs)
        self._runs.clear()
        return unescape(text).encode("utf-8", "replace").decode() if "_x" in text else text


@lru_cache(maxsize=256)
def _shows(number_format: str) -> str | None:
    """What a format adds to a number: a unit, or that it is a date."""
    positive = number_format.split(";")[0]
    literal = "".join(a + b for a, b in re.findall(r'"([^"]*)"|\\(.)', positive)).strip()
    rest = re.sub(r'"[^"]*"|\\.', "", positive)
    if "%" in rest:
        return "%"
    return DATE if is_date_format(rest) else literal if unit_named(literal) else None


class _SheetReader:
    def __init__(self, book: Workbook) -> None:
        self.rows: list[Row] = []
        self._book = book
        self._runs = _Runs(book.budget)
        self._row = Row(0, [])
        self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._formula = self._inline = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._cell, self._value, self._formula, self._inline = attributes, None, False, False
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = column_index_from_string(letters) - 1 if letters else self._column + 1
        elif name == "row":
            self._row, self._column = Row(int(attributes.get("r", self._row.number + 1)), []), -1
        elif name == "mergeCell":
            self._fill_down(attributes["ref"])
        elif name != "v":
            self._formula |= name == "f"
            self._inline |= name == "is"
            self._runs.start(name)

    def end(self, name: str, text: str) -> None:
        if name == "v":
            self._value = text
        elif name == "c":
            if self._value or self._formula or self._inline:
                self._put(self._row, self._column, self._content())
        elif name == "row":
            if self._row.cells:
                self._book.budget.keep(self.rows, self._row)
        else:
            self._runs.end(name, text)

    def _put(self, row: Row, column: int, cell: Cell) -> None:
        if isinstance(cell, str) and not cell.strip():
            return
        self._book.budget.fit(column + 1)
        row.cells.extend([""] * (column + 1 - len(row.cells)))
        row.cells[column] = cell

    def _content(self) -> Cell:
        book, kind, value = self._book, self._cell.get("t", "n"), self._value
        if self._inline:
            return self._runs.take()
        if value is None or (not value and kind != "str"):
            return UNCALCULATED
        if kind != "n":
            text = book.texts[int(value)] if kind == "s" else value
            book.budget.spend(text=len(text))
            return NoValue(text) if kind == "e" else ("FALSE", "TRUE")[value == "1"] if kind == "b" else text
        number = float(value)
        if not isfinite(number):
            return NoValue("#NUM!")
        if self._formula and book.never_calculated and number == 0:
            return UNCALCULATED  # the stand-in that libraries write for a result
        style = int(self._cell.get("s", 0))
        code = book.formats[style] if style < len(book.formats) else "General"
        shows = _shows(code)
        if shows == DATE:
            return self._date(number, code)
        return Formatted(number, shows, code) if shows else number

    def _date(self, number: float, code: str) -> Cell:
        try:
            text = str(from_excel(number, self._book.epoch)).removesuffix(" 00:00:00")
        except (ValueError, OverflowError):
            return NoValue("#DATE")
        return Date(text, number + (self._book.epoch - CALENDAR_WINDOWS_1900) / timedelta(days=1), code)

    def _fill_down(self, reference: str) -> None:
        """A cell merged down over several rows belongs to each of them."""
        corners = re.fullmatch(r"([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})", reference)
        if not corners:
            return
        column, top, bottom = column_index_from_string(corners[1]) - 1, int(corners[2]), int(corners[3])
        number = attrgetter("number")
        rows = self.rows[
            bisect_left(self.rows, top, key=number) : bisect_right(self.rows, bottom, key=number)
        ]
        self._book.budget.spend(cells=len(rows))
        if rows and rows[0].number == top:
            cell = rows[0].cell(column)
            for row in rows[1:]:
                if row.cell(column) == "":
                    spare = max(0, column - len(row.cells)) if cell != "" else 0
                    self._book.budget.spend(spare, len(cell) if isinstance(cell, str) else 0)
                    self._put(row, column, cell)
