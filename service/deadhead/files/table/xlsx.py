"""XLSX.

openpyxl's reader is not used. It pads a sheet out to a stray formatted cell, reads a formula with no saved
value as an empty cell, and loads styles and shared text with no limit.
"""

import re
from math import isfinite

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from openpyxl.utils.escape import unescape

from deadhead import limits
from deadhead.files.table.cells import Budget, Cell, NoValue, Row, Sheet, over_limit, unreadable
from deadhead.files.table.formats import as_shown
from deadhead.files.table.grid import UNCALCULATED, Grid
from deadhead.files.table.package import Attributes, Package, refusing_damage

MOST_FORMATS = 100_000
YES, NO = ("1", "true"), ("0", "false")


class Workbook:
    """`sheets` names the worksheets, hidden ones too. Each is read only when it is asked for."""

    def __init__(self, package: Package) -> None:
        self.sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        self.budget = Budget()
        self.texts: list[str] = []
        self.struck_texts: set[int] = set()
        self.formats: list[tuple[str, bool]] = []  # the number format, and whether the font is struck through
        self.epoch = CALENDAR_WINDOWS_1900
        self.never_calculated = False
        self._package = package
        with refusing_damage():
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
        grid = Grid(self.budget, hidden=name in self.hidden)
        reader = _SheetReader(self, grid)
        with refusing_damage():
            return grid.read(name, lambda: self._package.walk(self.sheets[name], reader.start, reader.end))

    def _read_index(self, part: str, relations: dict[str, tuple[str, str]]) -> None:
        def start(name: str, attributes: Attributes) -> None:
            if name == "sheet":
                relation = {key.rpartition(":")[2]: id for key, id in attributes.items()}["id"]
                kind, path = relations[relation] if relation else ("macros", "")
                if kind == "worksheet":
                    self.sheets[title := attributes["name"][: limits.TEXT]] = path
                    if attributes.get("state", "visible") != "visible":
                        self.hidden.add(title)
                if len(self.sheets) > limits.FILE_SHEETS:
                    raise over_limit(f"{limits.FILE_SHEETS} sheets")
            elif name == "workbookPr" and attributes.get("date1904") in YES:
                self.epoch = CALENDAR_MAC_1904
            elif name == "calcPr":
                self.never_calculated = (
                    attributes.get("fullCalcOnLoad") in YES or attributes.get("calcOnSave") in NO
                )

        self._package.walk(part, start)

    def _read_texts(self, part: str) -> None:
        runs = _Runs(Budget())

        def end(name: str, text: str) -> None:
            runs.end(name, text)
            if name == "si":
                runs.budget.spend(cells=1)
                if runs.has_struck:
                    self.struck_texts.add(len(self.texts))
                self.texts.append(runs.take())

        self._package.walk(part, runs.start, end)

    def _read_formats(self, part: str) -> None:
        codes = {str(id): code for id, code in BUILTIN_FORMATS.items()}
        section = ""
        struck_fonts: list[bool] = []

        def start(name: str, attributes: Attributes) -> None:
            nonlocal section
            if name in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = name
            elif name == "numFmt" and section == "numFmts":
                codes[attributes["numFmtId"]] = attributes["formatCode"][:255]
            elif name == "xf" and section == "cellXfs":
                font = int(attributes.get("fontId") or 0)
                code = codes.get(attributes.get("numFmtId", "0"), "General")
                self.formats.append((code, font < len(struck_fonts) and struck_fonts[font]))
            elif name == "font" and section == "fonts":
                struck_fonts.append(False)
            elif name == "strike" and section == "fonts":
                struck_fonts[-1] = attributes.get("val") not in NO
            if len(codes) + len(self.formats) + len(struck_fonts) > MOST_FORMATS:
                raise over_limit(f"{MOST_FORMATS:,} cell formats")

        self._package.walk(part, start)


def _other_kind(package: Package) -> str:
    kinds = {
        "xl/workbook.bin": "a binary workbook (.xlsb)",
        "word/document.xml": "a Word document",
        "ppt/presentation.xml": "a PowerPoint file",
    }
    return next((kind for part, kind in kinds.items() if part in package), "a zip archive with no workbook")


def _unescaped(text: str) -> str:
    return unescape(text).encode("utf-8", "replace").decode() if "_x" in text else text


class _Runs:
    """Gathers the runs of one text, less its phonetic guide and any struck run beside one that stands."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._runs: list[tuple[str, bool]] = []
        self._phonetic = self._struck = False

    @property
    def has_struck(self) -> bool:
        return any(struck for _, struck in self._runs)

    def start(self, name: str, attributes: Attributes) -> None:
        self._phonetic |= name == "rPh"
        self._struck |= name == "strike" and attributes.get("val") not in NO

    def end(self, name: str, text: str) -> None:
        if name == "t":
            if not self._phonetic:
                self.budget.spend(text=len(text))
                self._runs.append((text, self._struck))
            self._struck = False
        self._phonetic &= name != "rPh"

    def take(self) -> str:
        standing = "".join([text for text, struck in self._runs if not struck])
        text = standing if standing.strip() else "".join([text for text, _ in self._runs])
        self._runs.clear()
        return _unescaped(text)


def _corners(reference: str) -> tuple[int, int, int, int] | None:
    """
    >>> _corners("B2:C9")
    (2, 9, 1, 2)
    """
    if not (found := re.fullmatch(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})", reference)):
        return None
    left, right = (column_index_from_string(letters) - 1 for letters in (found[1], found[3]))
    return int(found[2]), int(found[4]), left, right


class _SheetReader:
    def __init__(self, book: Workbook, grid: Grid) -> None:
        self._book, self._grid = book, grid
        self._runs = _Runs(book.budget)
        self._row = Row(0, [])
        self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._formula = self._inline = self._hidden = False
        self._arrays: list[tuple[int, int, int, int]] = []

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._cell, self._value, self._formula, self._inline = attributes, None, False, False
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = column_index_from_string(letters) - 1 if letters else self._column + 1
        elif name == "row":
            self._row, self._column = Row(int(attributes.get("r", self._row.number + 1)), []), -1
            self._hidden = attributes.get("hidden") in YES or attributes.get("ht") == "0"
        elif name == "f":
            self._formula = True
            if attributes.get("t") == "array" and (corners := _corners(attributes.get("ref", ""))):
                self._book.budget.spend(cells=1)
                self._arrays.append(corners)
        elif name == "mergeCell":
            if corners := _corners(attributes["ref"]):
                self._grid.merge(*corners)
        elif name == "col":
            if attributes.get("hidden") in YES or attributes.get("width") == "0":
                self._book.budget.spend(cells=10)
                self._grid.hide_columns(int(attributes["min"]) - 1, int(attributes["max"]) - 1)
        elif name != "v":
            self._inline |= name == "is"
            self._runs.start(name, attributes)

    def end(self, name: str, text: str) -> None:
        if name == "v":
            self._value = text
        elif name == "c":
            if self._value or self._formula or self._inline:
                self._put()
        elif name == "row":
            self._grid.keep(self._row, hidden=self._hidden)
        elif name == "sheetData":
            for corners in self._arrays:
                self._check_array(*corners)
        else:
            self._runs.end(name, text)

    def _put(self) -> None:
        book, style = self._book, int(self._cell.get("s") or 0)
        code, struck = book.formats[style] if style < len(book.formats) else ("General", False)
        if self._inline:
            struck |= self._runs.has_struck
        elif book.struck_texts and self._cell.get("t") == "s" and self._value:
            struck |= int(self._value) in book.struck_texts
        self._grid.put(self._row, self._column, self._content(code), struck=struck)

    def _content(self, number_format: str) -> Cell:
        book, kind, value = self._book, self._cell.get("t", "n"), self._value
        if self._inline:
            return self._runs.take()
        if value is None or (not value and kind != "str"):
            return UNCALCULATED
        if kind != "n":
            text = book.texts[int(value)] if kind == "s" else _unescaped(value)
            book.budget.spend(text=len(text))
            return NoValue(text) if kind == "e" else ("FALSE", "TRUE")[value == "1"] if kind == "b" else text
        number = float(value)
        if not isfinite(number):
            return NoValue("#NUM!")
        if self._formula and book.never_calculated and number == 0:
            return UNCALCULATED  # the stand-in that libraries write for a result
        return as_shown(number, number_format, book.epoch)

    def _check_array(self, top: int, bottom: int, left: int, right: int) -> None:
        """Only an array's first cell has its formula. If that was never calculated, nor were the others."""
        rows = self._grid.between(top, bottom)
        if rows and rows[0].cell(left) == UNCALCULATED:
            for row in rows:
                self._book.budget.spend(cells=max(0, right + 1 - min(left, len(row.cells))))
                for column in range(left, right + 1):
                    self._grid.put(row, column, UNCALCULATED)
