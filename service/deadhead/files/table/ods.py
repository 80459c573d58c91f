"""OpenDocument spreadsheets. A cell holds both its value and the text that a person sees."""

import re
from datetime import datetime, timedelta
from math import isfinite

from openpyxl.utils.datetime import CALENDAR_WINDOWS_1900

from deadhead import limits
from deadhead.files.table.cells import (
    Budget,
    Cell,
    Date,
    Disguised,
    Formatted,
    NoValue,
    Row,
    Sheet,
    over_limit,
    unreadable,
)
from deadhead.files.table.formats import HARMLESS
from deadhead.files.table.grid import UNCALCULATED, Grid
from deadhead.files.table.numbers import parse_number
from deadhead.files.table.package import Attributes, Package, refusing_damage
from deadhead.files.table.spelling import unit_named
from deadhead.method.findings import Refusal

MOST_STYLES = 100_000
CELLS = "table-cell", "covered-table-cell"
_SHOWN = re.compile(r"([^\d]*?)([.,]?\d(?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)(.*)", re.DOTALL)


def read_ods(package: Package, sheet: str | None) -> tuple[list[str], list[Sheet]]:
    """The names of all the sheets; and the sheets, or only those that `sheet` may name."""
    reader = _Reader(sheet)
    with refusing_damage():
        for part in ("styles.xml", "content.xml"):
            if part in package:
                package.walk(part, reader.start, reader.end, reader.characters)
    if not reader.is_spreadsheet:
        raise unreadable("This OpenDocument file is no spreadsheet. Send the table as XLSX, ODS or CSV.")
    return reader.names, reader.sheets


def shown_as(number: float, text: str) -> Cell:
    """The number, if the text shows it as it is, to within rounding.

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
    if not agrees or not (unit or set(re.findall(r"[^\W_]+", words.lower())) <= HARMLESS):
        return Disguised(text, number, "General")
    if unit and number < 0 and "vac" in unit.lower():
        number = -number
    return Formatted(number, unit, f'General" {unit.replace(chr(34), "in")}"') if unit else number


class _Reader:
    def __init__(self, wanted: str | None) -> None:
        self.names: list[str] = []
        self.sheets: list[Sheet] = []
        self.is_spreadsheet = False
        self._wanted = wanted and wanted.strip().casefold()
        self._budget = Budget()
        self._style = ""
        self._struck_styles: set[str] = set()
        self._hiding_styles: set[str] = set()
        self._grid: Grid | None = None  # None in a sheet that is not wanted, or is past a limit
        self._inside = 0  # the depth in a comment or a drawing, whose text is not the cell's
        self._cell: Attributes | None = None
        self._runs: list[tuple[str, bool]] = []
        self._spans: list[bool] = []
        self._in_paragraph = self._has_paragraph = False

    def start(self, name: str, attributes: Attributes) -> None:
        if self._inside or name in ("annotation", "frame", "shapes", "custom-shape"):
            self._inside += 1
        elif name == "table":
            self._start_sheet(attributes)
        elif name == "spreadsheet":
            self.is_spreadsheet = True
        elif name in ("style", "text-properties", "table-properties"):
            self._note_style(name, attributes)
        elif self._grid:
            self._start_in_sheet(name, attributes, self._grid)

    def _note_style(self, name: str, attributes: Attributes) -> None:
        if name == "style":
            self._style = attributes.get("style:name", "")
            struck = attributes.get("style:parent-style-name") in self._struck_styles
        else:
            struck = attributes.get("style:text-line-through-style", "none") != "none"
        if struck:
            self._struck_styles.add(self._style)
        if attributes.get("table:display") == "false":
            self._hiding_styles.add(self._style)
        if len(self._struck_styles) + len(self._hiding_styles) > MOST_STYLES:
            raise over_limit(f"{MOST_STYLES:,} cell formats")

    def _start_sheet(self, attributes: Attributes) -> None:
        self.names.append(attributes.get("table:name", "")[: limits.TEXT])
        if len(self.names) > limits.FILE_SHEETS:
            raise over_limit(f"{limits.FILE_SHEETS} sheets")
        wanted = self._wanted in (None, self.names[-1].strip().casefold())
        hidden = attributes.get("table:style-name") in self._hiding_styles
        self._grid = Grid(self._budget, hidden=hidden) if wanted else None
        self._spent = self._budget.cells, self._budget.text
        self._row, self._repeats, self._hidden, self._column = Row(0, []), 1, False, 0
        self._column_styles: list[str] = []
        self._struck: list[int] = []
        self._merges: list[tuple[int, int, int, int]] = []

    def _start_in_sheet(self, name: str, attributes: Attributes, grid: Grid) -> None:
        if name in CELLS:
            self._cell = attributes
            self._runs.clear()
            self._has_paragraph = False
        elif name == "p":
            self._runs += [("\n", False)] * bool(self._runs)
            self._in_paragraph = self._has_paragraph = True
        elif name == "span":
            self._spans.append(attributes.get("text:style-name") in self._struck_styles)
        elif name in ("s", "tab", "line-break"):
            self.characters(" ")
        elif name == "table-row":
            self._row = Row(self._row.number + self._repeats, [])
            self._repeats, self._column, self._struck = _count(attributes, "rows-repeated"), 0, []
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name == "table-column":
            first = len(self._column_styles)
            count = min(_count(attributes, "columns-repeated"), limits.FILE_COLUMNS - first)
            self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
            if attributes.get("table:visibility", "visible") != "visible":
                grid.hide_columns(first, first + count - 1)

    def characters(self, text: str) -> None:
        if self._in_paragraph and self._grid and not self._inside:
            self._runs.append((text, any(self._spans)))

    def end(self, name: str, _: str) -> None:
        if self._inside:
            self._inside -= 1
        elif name == "p":
            self._in_paragraph = False
        elif name == "span":
            del self._spans[-1:]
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
        standing = "".join([text for text, struck in self._runs if not struck])
        cell = _content(
            attributes,
            standing if standing.strip() else "".join([text for text, _ in self._runs]),
            self._has_paragraph,
        )
        if isinstance(cell, str) and not cell.strip():
            return
        for column in range(first, self._column):
            grid.put(self._row, column, cell)
            style = attributes.get("table:style-name") or "".join(self._column_styles[column : column + 1])
            if style in self._struck_styles or any(struck for _, struck in self._runs):
                self._struck.append(column)


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(f"table:number-{name}", 1)))


def _content(attributes: Attributes, text: str, has_paragraph: bool) -> Cell:
    kind = attributes.get("office:value-type")
    if attributes.get("calcext:value-type") == "error":
        return NoValue(text or "#VALUE!")
    if kind in ("float", "currency", "percentage"):
        if not isfinite(number := float(attributes["office:value"])):
            return NoValue("#NUM!")
        return Formatted(number, "%", "0.0%") if kind == "percentage" else shown_as(number, text.strip())
    if kind in ("date", "time"):
        return _date(attributes.get("office:date-value", ""), text)
    if kind is None and "table:formula" in attributes and not has_paragraph:
        return UNCALCULATED
    return text or attributes.get("office:string-value", "")


def _date(iso: str, text: str) -> Cell:
    try:
        days = (datetime.fromisoformat(iso) - CALENDAR_WINDOWS_1900) / timedelta(days=1)
    except (ValueError, TypeError):
        return NoValue(text or "#DATE")
    return Date(iso, days, "yyyy-mm-dd")
