"""A report as a workbook."""

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from datetime import datetime
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from deadhead import limits
from deadhead.files.register.earlier import REPORT_TITLE
from deadhead.files.register.record import Record
from deadhead.files.register.report import LONGEST_CELL, REFUSED, Report, template
from deadhead.files.register.template import CHOICES, NOTES
from deadhead.files.register.workbook import add_sheet, new_workbook, saved
from deadhead.files.table.cells import Cell, Date, Disguised, Formatted, column_letters, text_of
from deadhead.method.conclusion import IN_DOUBT
from deadhead.method.equipment import EXCEEDS_HYDROTEST, EXCEEDS_MAWP

NO_TIME = datetime(1980, 1, 1)  # the same request gets the same bytes
FILLS = {EXCEEDS_MAWP: "FFC7CE", EXCEEDS_HYDROTEST: "FF9AA5", REFUSED: "FFEB9C", IN_DOUBT: "FFF6D5"}
MARKED_COLUMNS = 20  # at each end of a row. To colour all of a very wide row would double the time.
HEADING = "DDE3EA"
REPORT_WIDTHS = 6, 15, 20, 16, 13, 11, 11, 10, 7, 75
HIGHEST_ROW = 409  # points
WIDE_COLUMNS = {"Warnings": 50, "Refusal": 50, "File warnings": 50, "Verdict": 19}

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A spreadsheet reads `_x0041_` as the letter A, unless the first underscore is itself written that way.
_ESCAPE_START = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class _Writer:
    """One workbook, written row by row."""

    def __init__(self) -> None:
        self.book = new_workbook()

    def start(self, name: str, widths: Iterable[float], *, landscape: bool = True) -> Any:
        """The next sheet. It prints one page wide."""
        sheet = self.sheet = add_sheet(self.book, name)
        for index, width in enumerate(widths):
            sheet.column_dimensions[column_letters(index)].width = width
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToHeight = 0
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.7, footer=0.3)
        sheet.oddFooter.center.text = "&A, page &P of &N"
        return sheet

    def style(
        self,
        fill: str | None = None,
        *,
        bold: bool = False,
        wrap: bool = False,
        size: int = 11,
        ruled: bool = False,
    ) -> Any:
        """Made once and shared: openpyxl is slow to look a style up for each cell."""
        cell: Any = WriteOnlyCell(self.sheet)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)
        if ruled:
            line = Side("thin", color="BBBBBB")
            cell.border = Border(left=line, right=line, top=line, bottom=line)
        cell.font = Font(name="Calibri", size=size, bold=bold)
        cell.alignment = Alignment(wrap_text=wrap, vertical="top" if wrap else None)
        return cell._style

    def cell(self, content: Cell, shared_style: Any) -> Any:
        if shared_style is None and (isinstance(content, float) or content == ""):
            return None if content == "" else content
        cell: Any = WriteOnlyCell(self.sheet)
        if shared_style is not None:
            cell._style = copy(shared_style)
        if isinstance(content, Formatted | Date | Disguised):
            cell.value, cell.number_format = content.value, content.number_format
        elif isinstance(content, float):
            cell.value = content
        elif content != "":
            text = content if isinstance(content, str) else text_of(content)
            cell.value = _ESCAPE_START.sub("_x005F_", _NOT_XML.sub("\ufffd", text[:LONGEST_CELL]))
            cell.data_type = "s"  # else openpyxl makes a formula of `=1+1`
        return cell

    def line(self, cells: Iterable[Cell], shared_style: Any = None) -> None:
        self.sheet.append([self.cell(each, shared_style) for each in cells])


def write_xlsx(report: Report, record: Record) -> bytes:
    writer = _Writer()
    _pumps(writer, report)
    _report(writer, record)
    _basis(writer, record)
    return saved(writer.book)


def write_template() -> bytes:
    writer = _Writer()
    sheet = _pumps(writer, template(), NOTES)
    for title, choices in CHOICES.items():
        letter = column_letters(list(NOTES).index(title))
        cells = f"{letter}2:{letter}{limits.FILE_ROWS + 1}"
        offered = f'"{",".join(choices)}"'
        sheet.data_validations.append(DataValidation("list", offered, allow_blank=True, sqref=cells))
    return saved(writer.book)


def _pumps(writer: _Writer, report: Report, notes: Mapping[str, str] | None = None) -> Any:
    """The header and the first column stay in view. Exceeded rows are red and bold, refused ones amber."""
    sheet = writer.start("Pumps", (WIDE_COLUMNS.get(title, 15) for title in report.titles))
    sheet.freeze_panes = "B2"
    sheet.print_title_rows = "1:1"
    sheet.row_dimensions[1].height = 48
    heading = writer.style(HEADING, bold=True, wrap=True)
    marks = {each: writer.style(fill, bold=each not in (REFUSED, IN_DOUBT)) for each, fill in FILLS.items()}
    titles = [writer.cell(title, heading) for title in report.titles]
    for cell in titles if notes else ():
        cell.comment = Comment((notes or {})[cell.value], "Deadhead", height=90, width=260)
    sheet.append(titles)
    rows = 1
    for line in report.lines:
        mark, plain = marks.get(line.verdict or ""), range(MARKED_COLUMNS, len(line.cells) - MARKED_COLUMNS)
        sheet.append([writer.cell(cell, None if at in plain else mark) for at, cell in enumerate(line.cells)])
        rows += 1
    sheet.auto_filter.ref = f"A1:{column_letters(len(report.titles) - 1)}{rows}"
    return sheet


def _report(writer: _Writer, record: Record) -> None:
    sheet = writer.start("Report", REPORT_WIDTHS)
    sheet.freeze_panes = "A4"
    sheet.print_title_rows = "3:3"
    writer.line([REPORT_TITLE], writer.style(bold=True, size=14))
    writer.line([record.counts], writer.style(size=10))
    sheet.row_dimensions[3].height = _height(record.report.titles, REPORT_WIDTHS)
    writer.line(record.report.titles, writer.style(HEADING, bold=True, wrap=True, size=10, ruled=True))
    fills = FILLS | {"": None}
    marks = {each: writer.style(fill, wrap=True, size=10, ruled=True) for each, fill in fills.items()}
    for number, line in enumerate(record.report.lines, 4):
        sheet.row_dimensions[number].height = _height(line.cells, REPORT_WIDTHS)
        writer.line(line.cells, marks.get(line.verdict or "", marks[""]))


def _height(cells: Sequence[Cell], widths: Sequence[int]) -> float:
    """In points. A spreadsheet does not fit a row to its wrapped text until someone edits it."""
    texts = zip(map(text_of, cells), widths, strict=True)
    lines = max(sum(1 + len(line) // width for line in text.split("\n")) for text, width in texts)
    return min(3 + 13 * lines, HIGHEST_ROW)


def _basis(writer: _Writer, record: Record) -> None:
    writer.start("Basis", (40, 75), landscape=False)
    heading, text = writer.style(HEADING, bold=True), writer.style(wrap=True, size=10)
    for cells in record.basis:
        writer.line(cells if len(cells) > 1 else [*cells, ""], text if len(cells) > 1 else heading)
