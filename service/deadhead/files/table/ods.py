"""Reads OpenDocument spreadsheets. A cell holds both its value and the text that a person sees."""

import re
from math import isfinite

from deadhead import limits
from deadhead.files.table.cells import (
    Budget,
    Cell,
    Disguised,
    Formatted,
    NoValue,
    Row,
    Sheet,
    over_limit,
    unreadable,
)
from deadhead.files.table.formats import OR_MORE, iso_date, leaves_meaning
from deadhead.files.table.grid import UNCALCULATED, Grid
from deadhead.files.table.numbers import parse_number
from deadhead.files.table.ods_styles import Styles
from deadhead.files.table.package import Attributes, Package, refusing_damage
from deadhead.files.table.rich_text import PLAIN, Font, Run, in_font, joined_runs
from deadhead.files.table.spelling import unit_named
from deadhead.method.findings import Refusal

CELLS = "table-cell", "covered-table-cell"
DRAWINGS = "frame", "custom-shape", "rect", "ellipse", "caption", "line", "connector", "polygon", "path"
_SHOWN = re.compile(r"([^\d]*?)([.,]?\d(?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)(.*)", re.DOTALL)


def read_ods(package: Package, sheet: str | None) -> tuple[list[str], list[Sheet]]:
    """Return the names of all the sheets, and either every sheet or those that `sheet` may name."""
    reader = _Reader(sheet)
    with refusing_damage():
        for part in ("styles.xml", "content.xml"):
            if part in package:
                package.walk(part, reader.start, reader.end, reader.characters)
    if not reader.is_spreadsheet:
        raise unreadable("This OpenDocument file is no spreadsheet. Send the table as XLSX, ODS or CSV.")
    return reader.names, reader.sheets


def shown_as(number: float, text: str) -> Cell:
    """Return the number with any unit, if the text shows it as it is, to within rounding.

    >>> shown_as(79.6, "80"), shown_as(3.5, "3,5 barg").unit, type(shown_as(400000.0, "400 kPag")).__name__
    (79.6, 'barg', 'Disguised')
    """
    if not (parts := _SHOWN.fullmatch(text[:100])):
        return number if number == 0 or not text else Disguised(text, number, "General")
    before, digits, after = parts.groups()
    places = len(re.split("[.,]", digits)[-1]) if re.search("[.,]", digits) else 0
    read = parse_number(digits)
    values = [value for value in (read.point, read.comma) if value is not None] if read else []
    agrees = any(abs(value - abs(number)) <= max(0.51 * 10**-places, 0.01 * abs(number)) for value in values)
    words = (before + after).strip().lstrip("-−").strip()
    unit = next((label for label in (words, words.strip("() ")) if unit_named(label)), None)
    if unit and number < 0 and "vac" in unit.lower():
        number = -number
    elif any(values) and _shows_wrong_sign(number, before, after):
        agrees = False
    if not agrees or not (unit or leaves_meaning(words)) or OR_MORE.search(text):
        return Disguised(text, number, "General")
    return Formatted(number, unit, f'General" {unit.replace(chr(34), "in")}"') if unit else number


def _shows_wrong_sign(number: float, before: str, after: str) -> bool:
    """`before` and `after` are the text on either side of the digits. Brackets count as a minus sign."""
    minus = bool(re.search(r"[-−–]\W*$|^[-−–]", before))
    return not (minus or "(" in before or after.strip() == "-") if number < 0 else minus


class _Reader:
    def __init__(self, wanted: str | None) -> None:
        self.names: list[str] = []
        self.sheets: list[Sheet] = []
        self.is_spreadsheet = False
        self._wanted = wanted and wanted.strip().casefold()
        self._budget = Budget()
        self._styles = Styles()
        self._grid: Grid | None = None  # None in a sheet that is not wanted, or is past a limit
        self._inside = 0  # the depth in a comment or a drawing, whose text is not the cell's
        self._aside: list[str] = []  # the text of that comment or drawing
        self._cell: Attributes | None = None
        self._runs: list[Run] = []
        self._fonts: list[Font] = [PLAIN]  # the cell's, then those of the paragraph and spans that are open
        self._in_paragraph = self._has_paragraph = self._in_aside_paragraph = False

    def start(self, name: str, attributes: Attributes) -> None:
        if self._inside or name == "annotation" or name in DRAWINGS:
            self._inside += 1
            self._in_aside_paragraph |= name == "p"
            if name in ("s", "tab", "line-break"):
                self.characters(" ")
        elif name == "table":
            self._start_sheet(attributes)
        elif name == "spreadsheet":
            self.is_spreadsheet = True
        elif name in Styles.ELEMENTS:
            self._styles.read(name, attributes)
        elif self._grid:
            self._start_in_sheet(name, attributes, self._grid)

    def _start_sheet(self, attributes: Attributes) -> None:
        self.names.append(attributes.get("table:name", "")[: limits.TEXT])
        if len(self.names) > limits.FILE_SHEETS:
            raise over_limit(f"{limits.FILE_SHEETS} sheets")
        wanted = self._wanted in (None, self.names[-1].strip().casefold())
        hidden = self._styles.hides_sheet(attributes.get("table:style-name"))
        self._grid = Grid(self._budget, hidden=hidden) if wanted else None
        self._spent = self._budget.cells, self._budget.text
        self._row, self._repeats, self._hidden, self._column = Row(0, []), 1, False, 0
        self._column_styles: list[str] = []
        self._row_style: str | None = None
        self._struck: list[int] = []
        self._arrays: list[tuple[int, int, int, int]] = []
        self._merges: list[tuple[int, int, int, int]] = []

    def _start_in_sheet(self, name: str, attributes: Attributes, grid: Grid) -> None:
        if name in CELLS:
            self._cell = attributes
            self._runs.clear()
            self._has_paragraph = False
            self._fonts = [self._cell_font(attributes, self._column)]
        elif name in ("p", "span"):
            self._fonts.append(self._styles.font(attributes.get("text:style-name"), self._fonts[-1]))
            if name == "p":
                self._runs += [Run("\n", PLAIN)] * bool(self._runs)
                self._in_paragraph = self._has_paragraph = True
        elif name in ("s", "tab", "line-break"):
            self.characters(" ")
        elif name == "table-row":
            self._row = Row(self._row.number + self._repeats, [])
            self._repeats, self._column, self._struck = _count(attributes, "rows-repeated"), 0, []
            self._row_style = attributes.get("table:default-cell-style-name")
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name == "table-column":
            first = len(self._column_styles)
            count = min(_count(attributes, "columns-repeated"), limits.FILE_COLUMNS - first)
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
            if attributes.get("table:visibility", "visible") != "visible":
                grid.hide_columns(first, first + count - 1)

    def _cell_font(self, attributes: Attributes, column: int) -> Font:
        of_column = "".join(self._column_styles[column : column + 1])
        return self._styles.font(attributes.get("table:style-name") or self._row_style or of_column, PLAIN)

    def characters(self, text: str) -> None:
        if self._grid and self._in_aside_paragraph:
            self._aside.append(text)
        elif self._grid and self._in_paragraph and not self._inside:
            self._runs.append(Run(text, self._fonts[-1]))

    def _end_aside(self, name: str) -> None:
        """End an element of a comment or a drawing. Only its paragraphs count, not its author or date."""
        self._inside -= 1
        if name == "p":
            self.characters("\n")
            self._in_aside_paragraph = False
        if self._grid and not self._inside:
            text, self._aside = "".join(self._aside), []
            self._budget.spend(text=len(text))
            if name == "annotation":
                self._grid.comment(self._row.number, self._column, text)
            else:
                self._grid.text_box(text)

    def end(self, name: str, _: str) -> None:
        if self._inside:
            self._end_aside(name)
        elif name in ("p", "span"):
            self._in_paragraph &= name != "p"
            del self._fonts[max(len(self._fonts) - 1, 1) :]
        elif name == "style":
            self._styles.close()
        elif grid := self._grid:
            try:
                self._end_in_sheet(name, grid)
            except Refusal as refusal:
                if not grid.rows:
                    raise
                self.sheets.append(grid.cut_short(self.names[-1], refusal, *self._spent))
                self._grid = None

    def _end_in_sheet(self, name: str, grid: Grid) -> None:
        if name in CELLS and self._cell is not None:
            self._put(self._cell, grid)
        elif name == "table-row" and self._row.cells:
            for number in range(self._row.number, self._row.number + self._repeats):
                grid.keep(Row(number, list(self._row.cells)), hidden=self._hidden)
                grid.hidden.struck.update((number, column) for column in self._struck)
                self._budget.spend(text=sum(len(cell) for cell in self._row.cells if isinstance(cell, str)))
        elif name == "table":
            for corners in self._arrays:
                grid.check_array(*corners, zero_filled=False)
            for corners in self._merges:
                grid.merge(*corners)
            self.sheets.append(grid.sheet(self.names[-1]))
            self._grid = None

    def _put(self, attributes: Attributes, grid: Grid) -> None:
        first = self._column
        self._column += _count(attributes, "columns-repeated")
        if not (attributes or self._runs):
            return
        down, across = _count(attributes, "rows-spanned"), _count(attributes, "columns-spanned")
        if down * across > 1:
            self._budget.spend(cells=1)
            self._merges.append((self._row.number, self._row.number + down - 1, first, first + across - 1))
        down, across = _count(attributes, "matrix-rows-spanned"), _count(attributes, "matrix-columns-spanned")
        if down * across > 1:
            self._budget.spend(cells=1)
            self._arrays.append((self._row.number, self._row.number + down - 1, first, first + across - 1))
        font = self._fonts[0]
        if attributes.get("office:value-type", "string") == "string":
            text, struck = joined_runs(self._runs, font)
            cell = _content(attributes, text, self._has_paragraph)
        else:
            struck = any(run.font and run.font.struck for run in self._runs)
            text = "".join([run.text for run in self._runs])
            cell = in_font(_content(attributes, text, self._has_paragraph), font)
        if isinstance(cell, str) and not cell.strip():
            return
        for column in range(first, self._column):
            grid.put(self._row, column, cell)
            if struck or (font if column == first else self._cell_font(attributes, column)).struck:
                self._struck.append(column)


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(f"table:number-{name}", 1)))


def _content(attributes: Attributes, text: str, has_paragraph: bool) -> Cell:
    kind = attributes.get("office:value-type")
    if attributes.get("calcext:value-type") == "error":
        return NoValue(text or "#VALUE!")
    is_number = kind in ("float", "currency", "percentage")
    # A library that cannot calculate writes a formula with no value, or with a 0 that it does not show.
    no_result = kind is None or (is_number and float(attributes.get("office:value") or 0) == 0)
    if "table:formula" in attributes and no_result and not has_paragraph:
        return UNCALCULATED
    if is_number:
        if not isfinite(number := float(attributes["office:value"])):
            return NoValue("#NUM!")
        if number and has_paragraph and not text.strip() and "table:style-name" in attributes:
            return Disguised(f"{number:.15g}", number, ";;;")  # its format shows nothing
        if kind != "percentage":
            return shown_as(number, text.strip())
        if (parts := _SHOWN.fullmatch(text[:100])) and _shows_wrong_sign(number, parts[1], parts[3]):
            return Disguised(text, number, "General")
        return Formatted(number, "%", "0.0%")
    if kind in ("date", "time"):
        return iso_date(attributes.get("office:date-value", ""))
    return text or attributes.get("office:string-value", "")
