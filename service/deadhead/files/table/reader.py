"""The one table reader. The content decides the format, whatever the file is called."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from deadhead.files.table.cells import Sheet, ambiguous, unreadable
from deadhead.files.table.delimited import decode, read_delimited
from deadhead.files.table.xlsx import Workbook
from deadhead.method.findings import Caution
from deadhead.wording import joined, quoted

Found = TypeVar("Found")

_COPY = "Copy the table into a spreadsheet, and send that as XLSX or CSV."
_DIGITISE = "Digitise the curve, or type the table into a spreadsheet, and send CSV or XLSX."
_OTHER_KINDS = (
    (rb"\s*%PDF-", f"a PDF. {_DIGITISE}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM....\0\0|RIFF....WEBP", f"an image. {_DIGITISE}"),
    (
        rb"\xd0\xcf\x11\xe0",
        "an old Excel file (.xls), or one with a password. Save it as XLSX or CSV, with none.",
    ),
    (
        rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh[1-9]1AY|\xfd7zXZ",
        "a compressed archive. Send the CSV or XLSX inside it.",
    ),
    (rb"\{\\rtf", f"a rich-text document. {_COPY}"),
)


def read_sheets(content: bytes, sheet: str | None = None) -> list[Sheet]:
    """Every sheet, or only the one that is named."""
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        book = Workbook(content)
        return [book.read(name) for name in ([_named(book, sheet)] if sheet is not None else book.sheets)]
    for signature, kind in _OTHER_KINDS:
        if re.match(signature, content[:1024], re.DOTALL):
            raise unreadable(f"This is {kind}")
    text = decode(content)
    if not text.strip():
        raise unreadable(
            "The file is empty. Send it as the body (`curl --data-binary @file`), or as field `file`."
        )
    if re.match(r"\s*<(\?xml|!doctype|html|table|svg|head|meta)", text[:1024], re.IGNORECASE):
        raise unreadable(f"This is an HTML or XML page, whatever its name says. {_COPY}")
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', text[:1024]):
        raise unreadable(
            "This is JSON, which the other routes take. Send CSV, TSV, pasted cells or XLSX here."
        )
    if sheet is not None:
        raise ambiguous("This file is text, which has no sheets. Leave `sheet` out.", "sheet")
    return [read_delimited(text)]


def _named(book: Workbook, wanted: str) -> str:
    for name in sorted(book.sheets, key=lambda name: name != wanted):
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    names = joined(map(quoted, book.sheets)) if book.sheets else "none"
    raise ambiguous(
        f"The workbook has no sheet {quoted(wanted)}. It has {names}: send one as `sheet`.", "sheet"
    )


def the_sheet_with(
    what: str, sheets: Sequence[Sheet], find: Callable[[Sheet], Found | None]
) -> tuple[Sheet, Found, list[Caution]] | None:
    """The one sheet in which `find` finds something, what it found, and a warning that names the others."""
    holding = [(sheet, found) for sheet in sheets if (found := find(sheet))]
    if not holding:
        return None
    if len(holding) > 1:
        names = joined(quoted(sheet.name or "") for sheet, _ in holding)
        raise ambiguous(f"The sheets {names} each hold {what}. Send the one to read as `sheet`.", "sheet")
    chosen, found = holding[0]
    others = [quoted(sheet.name or "") for sheet in sheets if sheet is not chosen and sheet.rows]
    message = f"Only sheet {quoted(chosen.name or '')} was read. Left out: {joined(others or [''])}."
    return chosen, found, [Caution("sheets_left_out", message)] if others else []
