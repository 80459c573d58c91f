"""The one table reader. The content decides the format, whatever the file is called."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from deadhead.files.table.cells import Sheet, ambiguous, choice, unreadable
from deadhead.files.table.delimited import decode, read_delimited
from deadhead.files.table.ods import read_ods
from deadhead.files.table.package import Package, refusing_damage
from deadhead.files.table.reading import TableReading, showing
from deadhead.files.table.xls import read_xls
from deadhead.files.table.xlsx import Workbook
from deadhead.method.findings import Caution
from deadhead.wording import joined, quoted

Found = TypeVar("Found")

EVERY_SHEET = "*"  # no spreadsheet allows this character in the name of a sheet

_COPY = "Copy the table into a spreadsheet, and send that as XLSX or CSV."
_CHART = "If it shows a pump's chart, trace the curve from it instead."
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
    """Read every sheet, or only the one that is named."""
    sheet = None if sheet == EVERY_SHEET else sheet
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
            sheets = [book.read(name) for name in (names if sheet is None else [sheet_named(names, sheet)])]
    else:
        return Book([], [_read_text(content, sheet)])
    name = sheet and sheet_named(names, sheet)
    return Book(names, [each for each in sheets if name in (None, each.name)])


def _read_text(content: bytes, sheet: str | None) -> Sheet:
    for signature, kind in _OTHER_KINDS:
        if re.match(signature, content[:1024], re.DOTALL):
            raise unreadable(f"This is {kind}")
    text = decode(content)
    if not text.strip():
        raise unreadable("The file is empty. Check that it was saved, and that it was attached.")
    if re.match(r"\s*<(\?xml|!doctype|html|table|svg|head|meta)", text[:1024], re.IGNORECASE):
        raise unreadable(f"This is an HTML or XML page, whatever its name says. {_COPY}")
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[{\]])', text[:1024]):
        raise unreadable("This is JSON, not a table. Send CSV, TSV, pasted cells or a workbook here.")
    if sheet is not None:
        raise ambiguous("This file is text, which has no sheets. Do not name a sheet.", "sheet")
    return read_delimited(text)


def sheet_named(names: list[str], wanted: str) -> str:
    """Return the name as the workbook spells it. Refuse one that the workbook does not have."""
    for name in sorted(names, key=lambda name: name != wanted):
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    has = joined(map(quoted, names)) if names else "none"
    with showing(lambda: TableReading(None, names, [])):
        raise ambiguous(
            f"The workbook has no sheet {quoted(wanted)}. It has {has}. Name one of those.", "sheet"
        )


def the_sheet_with(
    what: str,
    book: Book,
    finders: Sequence[Callable[[Sheet], Found | None]],
    last_resort: Callable[[Sheet], Found | None],
    *,
    offer_every: bool = False,
) -> tuple[Sheet, Found, list[Caution]] | None:
    """Return the one sheet that holds `what`, what was found in it, and a warning that names the others.

    The finders are tried in turn. A hidden sheet is searched only if no visible one will do. If several
    sheets hold it, the refusal offers each of them, and with `offer_every` all of them together.
    """
    visible = [sheet for sheet in book.sheets if not sheet.hidden.sheet]
    hidden = [sheet for sheet in book.sheets if sheet.hidden.sheet]
    searches = [(sheets, find) for sheets in (visible, hidden) for find in finders]
    for sheets, find in (*searches, (visible, last_resort), (hidden, last_resort)):
        holding = [(sheet, found) for sheet in sheets if (found := find(sheet))]
        if len(holding) > 1:
            names = [sheet.name or "" for sheet, _ in holding]
            options = [choice("Read every sheet", sheet=EVERY_SHEET)] if offer_every else []
            options += [choice(f"Read sheet {quoted(name)}", sheet=name) for name in names]
            detail = f"The sheets {joined(map(quoted, names))} each hold {what}. Choose which to read."
            with showing(lambda: TableReading(None, book.names, [])):
                raise ambiguous(detail, "sheet", options)
        for chosen, found in holding:
            if chosen.fault:
                raise chosen.fault
            others = [
                quoted(each.name or "") + " (hidden)" * each.hidden.sheet
                for each in book.sheets
                if each is not chosen and each.rows
            ]
            message = f"Only sheet {quoted(chosen.name or '')} was read. Left out: {joined(others or [''])}."
            return chosen, found, [Caution("sheets_left_out", message)] if others else []
    for sheet in book.sheets:
        if sheet.fault:
            raise sheet.fault
    return None
