"""The one table reader. The content decides the format, whatever the file is called."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from deadhead.files.table.cells import Sheet, ambiguous, unreadable
from deadhead.files.table.delimited import decode, read_delimited
from deadhead.files.table.ods import read_ods
from deadhead.files.table.package import Package, refusing_damage
from deadhead.files.table.reading import TableReading, showing
from deadhead.files.table.xls import read_xls
from deadhead.files.table.xlsx import Workbook
from deadhead.method.findings import Caution
from deadhead.wording import joined, quoted

Found = TypeVar("Found")

_COPY = "Copy the table into a spreadsheet, and send that as XLSX or CSV."
_CHART = "For a pump's chart, use the calculator page, or `/curves/chart` and `/curves/trace`."
_OTHER_KINDS = (
    (rb"\s*%PDF-", f"a PDF. {_CHART} {_COPY}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM....\0\0|RIFF....WEBP", f"an image. {_CHART}"),
    (
        rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh[1-9]1AY|\xfd7zXZ",
        "a compressed archive. Send the CSV or XLSX inside it.",
    ),
    (rb"\{\\rtf", f"a rich-text document. {_COPY}"),
)


class Book(NamedTuple):
    """`names` are those of all a workbook's sheets, read or not."""

    names: list[str]
    sheets: list[Sheet]


def read_book(content: bytes, sheet: str | None = None) -> Book:
    """Every sheet, or only the one that is named."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        names, sheets = read_xls(content, sheet)
    elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with refusing_damage():
            package = Package(content)
        if "content.xml" in package:
            names, sheets = read_ods(package, sheet)
        else:
            book = Workbook(package)
            names = list(book.sheets)
            sheets = [book.read(name) for name in (names if sheet is None else [_named(names, sheet)])]
    else:
        return Book([], [_read_text(content, sheet)])
    name = sheet and _named(names, sheet)
    return Book(names, [each for each in sheets if name in (None, each.name)])


def _read_text(content: bytes, sheet: str | None) -> Sheet:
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
            "This is JSON, which the other routes take. Send CSV, TSV, pasted cells or a workbook here."
        )
    if sheet is not None:
        raise ambiguous("This file is text, which has no sheets. Leave `sheet` out.", "sheet")
    return read_delimited(text)


def _named(names: list[str], wanted: str) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    has = joined(map(quoted, names)) if names else "none"
    with showing(lambda: TableReading(None, names, [])):
        raise ambiguous(
            f"The workbook has no sheet {quoted(wanted)}. It has {has}: send one as `sheet`.", "sheet"
        )


def the_sheet_with(
    what: str,
    book: Book,
    finders: Sequence[Callable[[Sheet], Found | None]],
    last_resort: Callable[[Sheet], Found | None],
) -> tuple[Sheet, Found, list[Caution]] | None:
    """The one sheet in which the first finder that can finds something; that; and a warning of the others.

    A hidden sheet is searched only if no visible one will do.
    """
    visible = [sheet for sheet in book.sheets if not sheet.unseen.sheet]
    hidden = [sheet for sheet in book.sheets if sheet.unseen.sheet]
    searches = [(sheets, find) for sheets in (visible, hidden) for find in finders]
    for sheets, find in (*searches, (visible, last_resort), (hidden, last_resort)):
        holding = [(sheet, found) for sheet in sheets if (found := find(sheet))]
        if len(holding) > 1:
            names = joined(quoted(sheet.name or "") for sheet, _ in holding)
            with showing(lambda: TableReading(None, book.names, [])):
                raise ambiguous(
                    f"The sheets {names} each hold {what}. Send the one to read as `sheet`.", "sheet"
                )
        for chosen, found in holding:
            if chosen.fault:
                raise chosen.fault
            others = [
                quoted(each.name or "") + " (hidden)" * each.unseen.sheet
                for each in book.sheets
                if each is not chosen and each.rows
            ]
            message = f"Only sheet {quoted(chosen.name or '')} was read. Left out: {joined(others or [''])}."
            return chosen, found, [Caution("sheets_left_out", message)] if others else []
    for sheet in book.sheets:
        if sheet.fault:
            raise sheet.fault
    return None
