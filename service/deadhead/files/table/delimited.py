"""Reads CSV, TSV and pasted cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

from deadhead.files.table.cells import Budget, Cell, Row, Sheet, unreadable
from deadhead.files.table.numbers import parse_number
from deadhead.wording import quoted

SPACES, GAPS = " ", "  "  # any run of spaces; or only a run of two or more
SEPARATORS = "\t", ";", "|", ","  # on a tie the first wins: a comma may be a decimal mark
# A spreadsheet takes text that starts so for a formula, unless an apostrophe comes first.
FORMULA_START = re.compile(r"'*[\s\x00-\x1f]*[=+\-@＝＋－＠]|'*[\t\r]")
# A spreadsheet that splits at another separator than ours would start a cell here, even inside quotes.
_INNER_FORMULA_START = re.compile(r"([,;|\t\r\n][ \"]*+)('*+[=+\-@＝＋－＠])")

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_END = "\x00"  # follows the last line; if a cell swallows it, a quote was never closed


def decode(content: bytes) -> str:
    """Decode the file as its byte-order mark says.

    With no mark, it is UTF-16 if every other byte is zero. Otherwise it is UTF-8, or else Windows-1252.
    """
    encoding = next((name for mark, name in _MARKED if content.startswith(mark)), None)
    start = content[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if not encoding and high_bytes.count(0) > 0.7 * len(high_bytes):
            encoding = name
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise unreadable(
                f"The file starts as {encoding.upper()}, but is damaged. Save it again."
            ) from None
        text = content.decode("cp1252", "replace")
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text):
        raise unreadable("The file is neither text nor a workbook. Send CSV, TSV, XLSX, XLS or ODS.")
    return text


def read_delimited(text: str) -> Sheet:
    stated = re.match(r'"?sep=([^\w"\r\n])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    if stated:
        text = text[stated.end() :]
    separator = stated[1] if stated else _separator(text)
    rows: list[Row] = []
    budget = Budget()
    number = 0
    try:
        for number, fields in enumerate(_records(f"{text}\n{_END}", separator), 1):
            whole = "".join(fields)
            if not whole or whole == _END or whole.isspace():
                continue
            if "\n" in whole or "\r" in whole:
                _check_quotes(fields, separator, number)
            count = len(fields)
            while not fields[-1].strip():
                fields.pop()
            budget.fit(len(fields))
            cells: list[Cell] = list(map(_unguarded, fields) if "'" in whole else fields)
            budget.keep(rows, Row(number, cells, count))
    except csv.Error:
        raise unreadable(
            f"Row {number + 1} has a cell too long to be real. Look for a stray quote."
        ) from None
    if separator in (SPACES, GAPS):
        _check_aligned(rows, separator)
    return Sheet(rows, separator=separator)


def _is_of_numbers(fields: Sequence[Cell], separator: str) -> bool:
    return (
        bool(parse_number(fields[0]))
        if separator == SPACES
        else sum(map(bool, map(parse_number, fields))) > 1
    )


def _check_aligned(rows: list[Row], separator: str) -> None:
    data = [row for row in rows if len(row.cells) > 1 and _is_of_numbers(row.cells, separator)]
    for row in data:
        if len(row.cells) < len(data[0].cells):
            raise unreadable(
                f"Row {row.number} has fewer values than row {data[0].number}, "
                "and spaces cannot show which is "
                "blank. Put a dash in its place, or send CSV."
            )


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    if separator == SPACES:
        return (re.findall(r"\S+(?: [(\[][^()\[\]]{0,20}[)\]])?", line[:10_000]) for line in lines)
    if separator == GAPS:
        return (re.split(" {2,}", line[:10_000].strip()) for line in lines)
    return csv.reader(_without_comment_quotes(lines), delimiter=separator, skipinitialspace=True)


def _without_comment_quotes(lines: Iterable[str]) -> Iterator[str]:
    """A lone quote in a comment opens no cell."""
    for line in lines:
        yield line.replace('"', "″") if line[0] == "#" and line.count('"') % 2 else line


def _separator(text: str) -> str:
    """Return the separator that sets the most numbers apart."""
    sample = "".join(islice((line for line in io.StringIO(text[:200_000], newline="") if line.strip()), 300))

    def score(separator: str) -> tuple[int, int]:
        try:
            rows = [fields[:50] for fields in _records(sample, separator) if len(fields) > 1]
        except csv.Error:
            return 0, 0
        if separator in (SPACES, GAPS):  # only with no blank cell, which would shift the rest
            of_numbers = [fields for fields in rows if _is_of_numbers(fields, separator)]
            if len({len(fields) for fields in of_numbers}) > 1:
                return 0, 0
            rows = of_numbers if of_numbers or separator == SPACES else rows  # a form has one number a row
        numbers = sum(1 for fields in rows for field in fields if parse_number(field))
        return numbers, 0 if numbers or separator in (SPACES, GAPS) else len(rows)

    return max((*SEPARATORS, GAPS, SPACES), key=score)


def _check_quotes(fields: list[str], separator: str, number: int) -> None:
    """A cell may hold line breaks, but one that holds rows was opened by a stray quote."""
    for field in fields:
        if "\n" in field or "\r" in field:
            pieces = re.split(f"[\r\n{re.escape(separator)}]", field[:10_000])
            holds_rows = (
                field.count(separator) >= len(fields) - 1 and sum(map(bool, map(parse_number, pieces))) > 1
            )
            if field.endswith(_END) or holds_rows:
                raise unreadable(
                    f"Row {number} opens a quote, at {quoted(field.rstrip(_END)[:30])}, that takes in the "
                    "rows after it. Close the quote or remove it."
                )


def guarded(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet could take the text for a formula. Reading takes it off again.

    >>> guarded("=1+1"), guarded("wash;=1+1")
    ("'=1+1", "wash;'=1+1")
    """
    text = _INNER_FORMULA_START.sub(r"\1'\2", text)
    return f"'{text}" if FORMULA_START.match(text) else text


def _unguarded(field: str) -> str:
    field = field[1:] if field.startswith("'") and FORMULA_START.match(field) else field
    return _INNER_FORMULA_START.sub(lambda found: found[1] + found[2].removeprefix("'"), field)


def shifted_rows(sheet: Sheet, width: int, rows: list[Row]) -> set[int]:
    """Return the numbers of the rows that a separator inside a cell has made longer than their header.

    Spare fields that are blank are harmless, unless the row alone has them and holds what looks like a
    number cut at its comma.
    """
    if not sheet.separator:
        return set()
    usual = max(width, min((row.fields for row in rows), default=0)) if len(rows) > 1 else width

    def cut_at_a_comma(row: Row) -> bool:
        pairs = pairwise(map(str, row.cells))
        return sheet.separator == "," and any(a.lstrip("-").isdigit() and b.isdigit() for a, b in pairs)

    return {
        row.number for row in rows if len(row.cells) > width or (row.fields > usual and cut_at_a_comma(row))
    }


SHIFTED = (
    "has more cells than the header, so its values may sit under the wrong columns. Put quotes round any "
    "cell that holds the separator, as 1,250 does, or give every column a heading."
)
