"""Reads XLSX workbooks.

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
from deadhead.files.table.formats import ISO_DATE, LOCAL_DATE_FORMATS, as_shown, iso_date, text_as_shown
from deadhead.files.table.grid import UNCALCULATED, Grid
from deadhead.files.table.package import Attributes, Package, refusing_damage
from deadhead.files.table.rich_text import PLAIN, Font, Run, in_font, joined_runs
from deadhead.files.table.xlsx_comments import read_comments

MOST_FORMATS = 100_000
YES, NO = ("1", "true"), ("0", "false")
NARROWEST_COLUMN, LOWEST_ROW = 0.5, 2.0  # in characters and in points: nothing can be read in less

Text = str | tuple[Run, ...]  # a plain string where no run has a font of its own


class Workbook:
    """`sheets` names the worksheets, hidden ones too. Each is read only when it is asked for."""

    def __init__(self, package: Package) -> None:
        self.sheets: dict[str, str] = {}
        self.hidden: set[str] = set()
        self.budget = Budget()
        self.texts: list[Text] = []
        self.formats: list[tuple[str, Font]] = []  # each cell style's number format and font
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

        def fill() -> None:
            read_comments(self._package, self.sheets[name], grid)
            self._package.walk(self.sheets[name], reader.start, reader.end)

        with refusing_damage():
            return grid.read(name, fill)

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
                self.texts.append(runs.take())

        self._package.walk(part, runs.start, end)

    def _read_formats(self, part: str) -> None:
        codes = {str(id): code for id, code in BUILTIN_FORMATS.items()}
        codes |= {str(id): ISO_DATE for id in LOCAL_DATE_FORMATS}
        section = ""
        fonts: list[Font] = []

        def start(name: str, attributes: Attributes) -> None:
            nonlocal section
            if name in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = name
            elif name == "numFmt" and section == "numFmts":
                codes[attributes["numFmtId"]] = attributes["formatCode"][:255]
            elif name == "xf" and section == "cellXfs":
                font = int(attributes.get("fontId") or 0)
                code = codes.get(attributes.get("numFmtId", "0"), "General")
                self.formats.append((code, fonts[font] if font < len(fonts) else PLAIN))
            elif name == "font" and section == "fonts":
                fonts.append(PLAIN)
            elif fonts and section == "fonts":
                fonts[-1] = _with_property(fonts[-1], name, attributes)
            if len(codes) + len(self.formats) + len(fonts) > MOST_FORMATS:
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


def _with_property(font: Font, name: str, attributes: Attributes) -> Font:
    if name == "strike":
        return font._replace(struck=attributes.get("val") not in NO)
    if name == "vertAlign" and attributes.get("val", "baseline") != "baseline":
        return font._replace(script=attributes["val"])
    return font


def _is_too_small(size: str | None, least: float) -> bool:
    return bool(size and float(size) < least)


class _Runs:
    """Gathers the runs of one text, without its phonetic guide."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._runs: list[Run] = []
        self._font: Font | None = None
        self._phonetic = False

    def start(self, name: str, attributes: Attributes) -> None:
        self._phonetic |= name == "rPh"
        if name == "rPr":
            self._font = PLAIN
        elif self._font:
            self._font = _with_property(self._font, name, attributes)

    def end(self, name: str, text: str) -> None:
        if name == "t" and not self._phonetic:
            self.budget.spend(cells=bool(self._font), text=len(text))
            self._runs.append(Run(_unescaped(text), self._font))
        elif name == "r":
            self._font = None
        self._phonetic &= name != "rPh"

    def take(self) -> Text:
        runs, self._runs = self._runs, []
        return tuple(runs) if any(run.font for run in runs) else "".join([run.text for run in runs])


def _corners(reference: str) -> tuple[int, int, int, int] | None:
    """Return the top and bottom rows, and the left and right columns, of a range of cells.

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
            self._hidden = attributes.get("hidden") in YES or _is_too_small(attributes.get("ht"), LOWEST_ROW)
        elif name == "f":
            self._formula = True
            if attributes.get("t") in ("array", "dataTable") and (
                corners := _corners(attributes.get("ref", ""))
            ):
                self._book.budget.spend(cells=1)
                self._arrays.append(corners)
        elif name == "mergeCell":
            if corners := _corners(attributes["ref"]):
                self._grid.merge(*corners)
        elif name == "col":
            if attributes.get("hidden") in YES or _is_too_small(attributes.get("width"), NARROWEST_COLUMN):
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
                self._grid.check_array(*corners, zero_filled=self._book.never_calculated)
        else:
            self._runs.end(name, text)

    def _put(self) -> None:
        book, style = self._book, int(self._cell.get("s") or 0)
        code, font = book.formats[style] if style < len(book.formats) else ("General", PLAIN)
        text: Text | None = None
        if self._inline:
            text = self._runs.take()
        elif self._cell.get("t") == "s" and self._value:
            text = book.texts[int(self._value)]
            book.budget.spend(text=len(text) if isinstance(text, str) else sum(len(run.text) for run in text))
        cell: Cell
        if isinstance(text, tuple):
            book.budget.spend(cells=len(text) - 1)
            cell, struck = joined_runs(text, font)
        else:
            cell, struck = in_font(self._content(code) if text is None else text, font), font.struck
        if text is not None or self._cell.get("t") == "str":
            written, cell = cell, text_as_shown(cell, code)
            book.budget.spend(text=0 if cell == written else len(code))
        self._grid.put(self._row, self._column, cell, struck=struck)

    def _content(self, number_format: str) -> Cell:
        """Return the value of a cell that holds neither shared nor inline text."""
        book, kind, value = self._book, self._cell.get("t", "n"), self._value
        if value is None or (not value and (kind != "str" or book.never_calculated)):
            return UNCALCULATED
        if kind == "d":
            return iso_date(value)
        if kind != "n":
            text = _unescaped(value)
            book.budget.spend(text=len(text))
            return NoValue(text) if kind == "e" else ("FALSE", "TRUE")[value == "1"] if kind == "b" else text
        number = float(value)
        if not isfinite(number):
            return NoValue("#NUM!")
        if self._formula and book.never_calculated and number == 0:
            return UNCALCULATED  # the stand-in that libraries write for a result
        return as_shown(number, number_format, book.epoch)
