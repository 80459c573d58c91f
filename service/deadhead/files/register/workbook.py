"""A write-only workbook that leaves no file behind, even if its process is killed.

openpyxl writes each sheet to a named temporary file, and deletes it afterwards. A killed worker would leave
that file, with its pump data, on the disk. Here the file has no name, so the system frees it in any case.
"""

from datetime import datetime
from io import BytesIO
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

NO_TIME = datetime(1980, 1, 1)  # every date in the file, so that the same request gets the same bytes


class _SheetWriter(WorksheetWriter):
    out: Any

    def cleanup(self) -> None:
        self.out.close()


class _Sheet(WriteOnlyWorksheet):
    _writer: _SheetWriter | None

    def _get_writer(self) -> None:
        if self._writer is None:
            self._writer = _SheetWriter(self, TemporaryFile())  # noqa: SIM115 (`cleanup` closes it)
            self._writer.write_top()


class _Archive(ZipFile):
    def open(self, name: str | ZipInfo, mode: Any = "r", *args: Any, **options: Any) -> IO[bytes]:
        if isinstance(name, ZipInfo):
            name.date_time = NO_TIME.timetuple()[:6]
        return super().open(name, mode, *args, **options)

    def write(self, filename: Any, arcname: Any = None, *args: Any, **options: Any) -> None:
        """Copy a sheet into the archive. What openpyxl passes as `filename` is the sheet's open file."""
        filename.seek(0)
        with self.open(arcname, "w") as entry:
            copyfileobj(filename, entry)


def new_workbook() -> Workbook:
    book = Workbook(write_only=True)
    book.properties.creator = "Deadhead"
    book.properties.created = book.properties.modified = NO_TIME
    return book


def add_sheet(book: Any, title: str) -> Any:
    sheet = _Sheet(book, title)
    book._add_sheet(sheet)
    return sheet


def saved(book: Workbook) -> bytes:
    out = BytesIO()
    ExcelWriter(book, _Archive(out, "w", ZIP_DEFLATED)).save()
    return out.getvalue()
