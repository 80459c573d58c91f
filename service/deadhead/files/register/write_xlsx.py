"""A report as a workbook."""

import io
import re
from copy import copy
from datetime import datetime
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.writer.excel import ExcelWriter

from deadhead.files.register.report import LONGEST_CELL, REFUSED, Report
from deadhead.files.table.cells import Cell, Date, Formatted, column_letters, text_of
from deadhead.method.equipment import EXCEEDS_HYDROTEST, EXCEEDS_MAWP

NO_TIME = datetime(1980, 1, 1)  # the same request gets the same bytes
FILLS = {EXCEEDS_MAWP: "FFC7CE", EXCEEDS_HYDROTEST: "FF9AA5", REFUSED: "FFEB9C"}
WIDE_COLUMNS = {"Warnings": 50, "Refusal": 50, "File warnings": 50, "Verdict": 19}

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class _TimelessZip(ZipFile):
    def open(self, name: str | ZipInfo, mode: Any = "r", *args: Any, **options: Any) -> IO[bytes]:
        if isinstance(name, ZipInfo):
            name.date_time = NO_TIME.timetuple()[:6]
        return super().open(name, mode, *args, **options)


def write_xlsx(report: Report) -> bytes:
    """The header and the first column stay in view. Exceeded rows are red and bold, refused ones amber."""
    book = Workbook(write_only=True)
    book.properties.creator = "Deadhead"
    book.properties.created = book.properties.modified = NO_TIME
    sheet = book.create_sheet("Pumps")
    sheet.freeze_panes = "B2"
    sheet.row_dimensions[1].height = 48
    for index, title in enumerate(report.titles):
        sheet.column_dimensions[column_letters(index)].width = WIDE_COLUMNS.get(title, 15)

    def style(fill: str, *, bold: bool, wrap: bool = False) -> Any:
        """Made once and shared: openpyxl is slow to look a style up for each cell."""
        cell: Any = WriteOnlyCell(sheet)
        cell.fill = PatternFill("solid", fgColor=fill)
        cell.font = Font(name="Calibri", size=11, bold=bold)
        cell.alignment = Alignment(wrap_text=wrap, vertical="top" if wrap else None)
        return cell._style

    def written(content: Cell, shared_style: Any) -> Any:
        if shared_style is None and (isinstance(content, float) or content == ""):
            return None if content == "" else content
        cell: Any = WriteOnlyCell(sheet)
        if shared_style is not None:
            cell._style = copy(shared_style)
        if isinstance(content, Formatted | Date):
            cell.value, cell.number_format = content.value, content.number_format
        elif isinstance(content, float):
            cell.value = content
        elif content != "":
            text = content if isinstance(content, str) else text_of(content)
            cell.value = _NOT_XML.sub("\ufffd", text[:LONGEST_CELL])
            cell.data_type = "s"  # else openpyxl makes a formula of `=1+1`
        return cell

    heading = style("DDE3EA", bold=True, wrap=True)
    marks = {verdict: style(fill, bold=verdict != REFUSED) for verdict, fill in FILLS.items()}
    sheet.append([written(title, heading) for title in report.titles])
    rows = 1
    for line in report.lines:
        sheet.append([written(cell, marks.get(line.verdict or "")) for cell in line.cells])
        rows += 1
    sheet.auto_filter.ref = f"A1:{column_letters(len(report.titles) - 1)}{rows}"
    out = io.BytesIO()
    ExcelWriter(book, _TimelessZip(out, "w", ZIP_DEFLATED)).save()
    return out.getvalue()
